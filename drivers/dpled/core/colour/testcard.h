/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_TESTCARD_H
#define DPLED_TESTCARD_H

#include "canvas.h"
#include "core/panel/geometry.h"

enum dpled_testcard {
	DPLED_TESTCARD_OFF,
	DPLED_TESTCARD_WHITE,
	DPLED_TESTCARD_RED,
	DPLED_TESTCARD_GREEN,
	DPLED_TESTCARD_BLUE,
	DPLED_TESTCARD_RAMPS,
	DPLED_TESTCARD_GRID,
	DPLED_TESTCARD_MODULES,
	DPLED_TESTCARD_GHOSTING,
	DPLED_TESTCARD_BLANKING,
	DPLED_TESTCARD_GREYS,
	DPLED_TESTCARD_CHECKERS,
	DPLED_TESTCARDS,
};

/* Ends with NULL. */
extern const char *const dpled_testcard_names[DPLED_TESTCARDS + 1];

/* Whether @card needs more of the geometry than its size. */
static inline bool dpled_testcard_is_per_module(enum dpled_testcard card)
{
	return card == DPLED_TESTCARD_MODULES || card == DPLED_TESTCARD_BLANKING;
}

/* Draws a test pattern over the whole canvas, which it leaves shallow. */
void dpled_testcard_draw(struct dpled_canvas *canvas, const struct dpled_geometry *geometry,
			 enum dpled_testcard card);

#endif

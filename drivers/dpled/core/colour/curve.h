/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CURVE_H
#define DPLED_CURVE_H

#include "core/panel/settings_types.h"

/* Light is counted so that this is fully on. */
#define DPLED_LIGHT_SHIFT	31
#define DPLED_LIGHT_ONE		((u32)BIT(DPLED_LIGHT_SHIFT))

/* A 16-bit input is this many times its 8-bit equal. */
#define DPLED_DEEPEN		257U

/* Every 8-bit input is a knot, and between knots a line is within 0.01 of a code. */
#define DPLED_KNOTS_PER_STEP	16U
#define DPLED_KNOTS		(255 * DPLED_KNOTS_PER_STEP + 1)

struct dpled_curve_table {
	/* The last is repeated, so that interpolation needs no special case. */
	u32 knots[DPLED_KNOTS + 1];
};

/* @gamma is in thousandths. */
void dpled_curve_fill(struct dpled_curve_table *table, enum dpled_curve curve, u32 gamma);

static inline u32 dpled_curve_light(const struct dpled_curve_table *table, u32 input)
{
	u32 position = input * DPLED_KNOTS_PER_STEP;
	const u32 *knot = &table->knots[position / DPLED_DEEPEN];

	return knot[0] + (knot[1] - knot[0]) * (position % DPLED_DEEPEN) / DPLED_DEEPEN;
}

#endif

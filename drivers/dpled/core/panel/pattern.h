/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PATTERN_H
#define DPLED_PATTERN_H

#include "geometry_types.h"

/* A pixel of a line, within its region. */
struct dpled_spot {
	u32 band;
	u32 x;
};

/* Turns a number up to DPLED_MAX_MULTIPLEX_ALIAS into one up to DPLED_MAX_MULTIPLEX. */
u32 dpled_pattern_unalias(u32 multiplex);

/* The name that goes with a number from 0 to DPLED_MAX_MULTIPLEX. */
const char *dpled_pattern_name(u32 multiplex);

/* How many rows of a colour set one line lights. */
u32 dpled_pattern_bands(u32 multiplex);

/* Whether modules with that pattern have only one colour set, unless told otherwise. */
bool dpled_pattern_has_one_set(u32 multiplex);

/* How many rows of such a module one line lights, over all its colour sets. */
u32 dpled_pattern_rows_a_line(u32 multiplex);

/* Reads the runs, if any, and refuses a pattern that does not cover the region exactly once. */
int dpled_pattern_parse(struct dpled_geometry *geometry, const struct dpled_props *props,
			struct dpled_error *err);

/* Where the @nth of the dpled_line_pixels() that are sent belongs. */
struct dpled_spot dpled_pattern_spot(const struct dpled_geometry *geometry, u32 nth);

/* The module's row that @line lights in @band of the regions in @tier, from 0 at the top. */
u32 dpled_pattern_row(const struct dpled_geometry *geometry, u32 tier, u32 band, u32 line);

#endif

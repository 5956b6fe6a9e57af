/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_LAYOUT_H
#define DPLED_LAYOUT_H

#include "geometry.h"

/* In tile_of[], for a pixel in a gap between modules. */
#define DPLED_NO_TILE		U32_MAX

#define DPLED_TRIM_SHIFT	15
#define DPLED_TRIM_ONE		((u32)BIT(DPLED_TRIM_SHIFT))

/**
 * struct dpled_layout - a geometry resolved into tables
 * @pixels: canvas width times height
 * @lanes: colour sets, rounded up to a whole number of pairs
 * @tiles: scan times chips. A tile is what one position in the chain shows on
 *	one row, over all colour sets; its number is row * chips + chip, and
 *	chip 0 gets the first word of a latch.
 * @pixel_of: canvas index (y * width + x) by tile, latch and lane. Where there
 *	is no LED it holds @pixels, the index of a spare black pixel.
 * @tile_of: tile by canvas index
 * @trim: share of full light by canvas index and colour, with an entry for
 *	the spare pixel too; NULL while all are DPLED_TRIM_ONE
 * @pin_of: by canvas index, the pin of that pixel's module for the colour that module 0
 *	has on each pin; NULL if all modules have one colour order
 */
struct dpled_layout {
	u32 pixels;
	u32 lanes;
	u32 tiles;
	u32 *pixel_of;
	u32 *tile_of;
	u16 (*trim)[DPLED_COLOURS];
	u8 (*pin_of)[DPLED_COLOURS];
};

/* Fails only with -ENOMEM. */
int dpled_layout_init(struct dpled_layout *layout, const struct dpled_geometry *geometry);
/* Also safe on a zeroed layout, and after dpled_layout_init() has failed. */
void dpled_layout_fini(struct dpled_layout *layout);

/* Makes sure that there is a trim table; a new one is all DPLED_TRIM_ONE. */
int dpled_layout_need_trim(struct dpled_layout *layout);

#endif

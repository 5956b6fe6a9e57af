/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_COLOUR_H
#define DPLED_COLOUR_H

#include "canvas.h"
#include "core/panel/layout.h"
#include "curve.h"

#define DPLED_LUT_SIZE		256
#define DPLED_MATRIX_SHIFT	20

/**
 * struct dpled_correction - KMS's colour properties, which act before the curve
 * @has_matrix: @matrix is in use
 * @has_lut: @lut is in use
 * @matrix: by output and input, with DPLED_MATRIX_SHIFT bits of fraction
 * @lut: by input and colour
 */
struct dpled_correction {
	bool has_matrix;
	bool has_lut;
	s32 matrix[DPLED_COLOURS][DPLED_COLOURS];
	u16 lut[DPLED_LUT_SIZE][DPLED_COLOURS];
};

/**
 * struct dpled_colour - tables that take a pixel to its grey codes
 * @spread8: spread code by colour and 8-bit input, for the common case
 * @light8: light by colour and 8-bit input
 * @spread_high: by colour, a code's high byte, spread for that colour's pin
 * @spread_low: its low byte, likewise
 * @full_code: the code for full light, in units of 1 / DPLED_ONE
 * @bias: added to a code before it is rounded down, in the units of its product
 * @levels: of the codes
 * @skipped_codes: see dpled_code_bits()
 * @matrix: the correction's, for 8-bit inputs and for 16-bit ones
 * @correction: from KMS
 * @curve: from input to light
 */
struct dpled_colour {
	u64 spread8[DPLED_COLOURS][256];
	u32 light8[DPLED_COLOURS][256];
	u64 spread_high[DPLED_COLOURS][256];
	u64 spread_low[DPLED_COLOURS][256];
	u32 full_code[DPLED_COLOURS];
	u64 bias;
	u32 levels;
	u32 skipped_codes;
	s64 matrix[2][DPLED_COLOURS][DPLED_COLOURS];
	struct dpled_correction correction;
	struct dpled_curve_table curve;
};

/*
 * A spread pixel holds its three codes already interleaved, three bits for
 * each of the 16 clocks that send it. Clock t is at bit dpled_spread_shift(t).
 * The order is the one that dpled_pack() takes apart in the fewest steps.
 */
static inline u32 dpled_spread_shift(u32 clock)
{
	return (clock % 4) * 16 + (clock / 8) * 8 + (clock / 4 % 2) * DPLED_COLOURS;
}

/* The R pin's bit of every clock. */
#define DPLED_SPREAD_FIRST_PIN	0x0909090909090909ULL

/*
 * The bits that are sent for @code. Where the top bit weighs @skipped less than a power
 * of two, the codes that have it are that much higher.
 */
static inline u32 dpled_code_bits(u32 code, u32 skipped, u32 levels)
{
	return code + (code >= (levels + skipped) / 2 ? skipped : 0);
}

void dpled_colour_init(struct dpled_colour *colour, const struct dpled_geometry *geometry);

/* Call after changing the curve or the correction. After either of these, set the scale. */
void dpled_colour_update(struct dpled_colour *colour);
void dpled_colour_set_levels(struct dpled_colour *colour, u32 levels, u32 skipped_codes,
			     bool round_down);
void dpled_colour_set_scale(struct dpled_colour *colour, const u32 scale[DPLED_COLOURS]);

/* Whether dpled_spread_direct() gives all that dpled_colour_spread() would. */
static inline bool dpled_colour_is_direct(const struct dpled_colour *colour,
					  const struct dpled_canvas *canvas,
					 const struct dpled_layout *layout)
{
	return !canvas->is_deep && !colour->correction.has_matrix && !layout->trim &&
	       !layout->pin_of;
}

static inline u64 dpled_spread_direct(const struct dpled_colour *colour, u32 pixel)
{
	return colour->spread8[DPLED_RED][(u8)(pixel >> 16)] |
	       colour->spread8[DPLED_GREEN][(u8)(pixel >> 8)] |
	       colour->spread8[DPLED_BLUE][(u8)pixel];
}

/* Spreads the @count pixels whose canvas indices are at @indices. */
void dpled_colour_spread(const struct dpled_colour *colour, const struct dpled_canvas *canvas,
			 const struct dpled_layout *layout, const u32 *indices, u32 count,
			 u64 *spread);

/* Sums the light of the LEDs in @rect before any scale, with DPLED_ONE for fully on. */
void dpled_colour_measure(const struct dpled_colour *colour, const struct dpled_canvas *canvas,
			  const struct dpled_layout *layout, const struct dpled_rect *rect,
			  u64 load[DPLED_COLOURS]);

#endif

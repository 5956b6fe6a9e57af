// SPDX-License-Identifier: GPL-2.0
/* From a pixel to its grey codes: matrix, look-up table, curve, trim, scale. */

#include "colour.h"

/* The bits of fraction in the product of a light and a scaled code. */
#define DPLED_CODE_SHIFT	(DPLED_LIGHT_SHIFT + DPLED_ONE_SHIFT)

/* Spreads @code for the R pin. */
static u64 dpled_spread_code(u16 code)
{
	u64 spread = 0;
	u32 clock;

	for (clock = 0; clock < 2 * BITS_PER_BYTE; clock++)
		if (code & (0x8000 >> clock))
			spread |= BIT_ULL(dpled_spread_shift(clock));

	return spread;
}

void dpled_colour_init(struct dpled_colour *colour, const struct dpled_geometry *geometry)
{
	u32 pin, byte;

	/* A colour that the module lacks has no bits. */
	memset(colour, 0, sizeof(*colour));
	for (pin = 0; pin < DPLED_COLOURS; pin++) {
		u32 c = geometry->pin_colour[pin];

		for (byte = 0; byte < 256 && c != DPLED_NO_COLOUR; byte++) {
			colour->spread_high[c][byte] = dpled_spread_code(byte << 8) << pin;
			colour->spread_low[c][byte] = dpled_spread_code(byte) << pin;
		}
	}
}

static u32 dpled_colour_look_up(const struct dpled_correction *correction, u32 c, u32 input)
{
	u32 step = input / DPLED_DEEPEN, past = input % DPLED_DEEPEN;
	u32 below = correction->lut[step][c], above = correction->lut[step + !!past][c];

	return DIV_ROUND_CLOSEST(below * (DPLED_DEEPEN - past) + above * past, DPLED_DEEPEN);
}

/* The steps that a pixel goes through. A loop in which they are constant has no branches. */
#define DPLED_STEP_DEEP		BIT(0)
#define DPLED_STEP_MATRIX	BIT(1)
#define DPLED_STEP_LUT		BIT(2)
#define DPLED_STEP_TRIM		BIT(3)
#define DPLED_STEP_SKIP		BIT(4)

static u32 dpled_colour_steps(const struct dpled_colour *colour, const struct dpled_canvas *canvas,
			      const struct dpled_layout *layout)
{
	u32 steps = (canvas->is_deep ? DPLED_STEP_DEEP : 0) |
		    (colour->correction.has_matrix ? DPLED_STEP_MATRIX : 0);

	/* Otherwise light8 has it built in. */
	if (steps && colour->correction.has_lut)
		steps |= DPLED_STEP_LUT;

	return steps | (layout->trim ? DPLED_STEP_TRIM : 0);
}

static __always_inline u32 dpled_colour_deep_light(const struct dpled_colour *colour, u32 c,
						   u32 input, bool has_lut)
{
	if (has_lut)
		input = dpled_colour_look_up(&colour->correction, c, input);

	return dpled_curve_light(&colour->curve, input);
}

static __always_inline u32 dpled_colour_mix(const s64 row[DPLED_COLOURS],
					    const u32 input[DPLED_COLOURS])
{
	s64 sum = row[0] * input[0] + row[1] * input[1] + row[2] * input[2];

	sum = (sum + (1 << (DPLED_MATRIX_SHIFT - 1))) >> DPLED_MATRIX_SHIFT;

	return clamp_t(s64, sum, 0, U16_MAX);
}

static __always_inline void dpled_colour_light(const struct dpled_colour *colour,
					       const struct dpled_canvas *canvas, u32 index,
					       u32 steps, u32 light[DPLED_COLOURS])
{
	const bool deep = steps & DPLED_STEP_DEEP;
	u32 input[DPLED_COLOURS], c;

#pragma GCC unroll 16
	for (c = 0; c < DPLED_COLOURS; c++)
		input[c] = deep ? canvas->deep[index].colour[c] :
				  (u8)(canvas->shallow[index] >> (DPLED_BLUE - c) * BITS_PER_BYTE);

#pragma GCC unroll 16
	for (c = 0; c < DPLED_COLOURS; c++) {
		u32 mixed = input[c];

		if (steps & DPLED_STEP_MATRIX)
			mixed = dpled_colour_mix(colour->matrix[deep][c], input);
		if (steps & (DPLED_STEP_DEEP | DPLED_STEP_MATRIX))
			light[c] =
				dpled_colour_deep_light(colour, c, mixed, steps & DPLED_STEP_LUT);
		else
			light[c] = colour->light8[c][mixed];
	}
}

static __always_inline u64 dpled_colour_spread_light(const struct dpled_colour *colour, u32 c,
						     u32 light, u32 steps)
{
	u32 code = (mul_u32_u32(light, colour->full_code[c]) + colour->bias) >> DPLED_CODE_SHIFT;

	if (steps & DPLED_STEP_SKIP)
		code = dpled_code_bits(code, colour->skipped_codes, colour->levels);

	return colour->spread_high[c][(u8)(code >> 8)] | colour->spread_low[c][(u8)code];
}

void dpled_colour_update(struct dpled_colour *colour)
{
	const struct dpled_correction *correction = &colour->correction;
	u32 c, input;

	for (c = 0; c < DPLED_COLOURS; c++) {
		for (input = 0; input < DPLED_COLOURS; input++) {
			colour->matrix[true][c][input] = correction->matrix[c][input];
			colour->matrix[false][c][input] =
				(s64)correction->matrix[c][input] * DPLED_DEEPEN;
		}
		for (input = 0; input < 256; input++)
			colour->light8[c][input] = dpled_colour_deep_light(colour, c,
									   input * DPLED_DEEPEN,
									   correction->has_lut);
	}
}

void dpled_colour_set_levels(struct dpled_colour *colour, u32 levels, u32 skipped_codes,
			     bool round_down)
{
	colour->levels = levels;
	colour->skipped_codes = skipped_codes;
	colour->bias = round_down ? 0 : BIT_ULL(DPLED_CODE_SHIFT - 1);
}

void dpled_colour_set_scale(struct dpled_colour *colour, const u32 scale[DPLED_COLOURS])
{
	u32 c, input;

	for (c = 0; c < DPLED_COLOURS; c++) {
		colour->full_code[c] = (colour->levels - 1) * scale[c];
		for (input = 0; input < 256; input++)
			colour->spread8[c][input] =
				dpled_colour_spread_light(colour, c, colour->light8[c][input],
							  DPLED_STEP_SKIP);
	}
}

/* Moves each pin's bits to the pin on which this pixel's own module has that colour. */
static u64 dpled_colour_reorder(u64 pixel, const u8 pin_of[DPLED_COLOURS])
{
	u64 moved = 0;
	u32 pin;

	for (pin = 0; pin < DPLED_COLOURS; pin++)
		moved |= (pixel >> pin & DPLED_SPREAD_FIRST_PIN) << pin_of[pin];

	return moved;
}

static __always_inline void dpled_colour_run(const struct dpled_colour *colour,
					     const struct dpled_canvas *canvas,
					     const struct dpled_layout *layout, const u32 *indices,
					     u32 count, u64 *spread, u32 steps)
{
	u32 light[DPLED_COLOURS], i, c;

	for (i = 0; i < count; i++) {
		u64 pixel = 0;

		dpled_colour_light(colour, canvas, indices[i], steps, light);
#pragma GCC unroll 16
		for (c = 0; c < DPLED_COLOURS; c++) {
			if (steps & DPLED_STEP_TRIM)
				light[c] = mul_u32_u32(light[c], layout->trim[indices[i]][c]) >>
					   DPLED_TRIM_SHIFT;
			pixel |= dpled_colour_spread_light(colour, c, light[c], steps);
		}
		spread[i] = pixel;
	}
}

/* The usual steps get loops of their own. @skip is DPLED_STEP_SKIP or 0. */
static __always_inline void dpled_colour_run_any(const struct dpled_colour *colour,
						 const struct dpled_canvas *canvas,
						 const struct dpled_layout *layout,
						 const u32 *indices, u32 count, u64 *spread,
						 u32 steps, u32 skip)
{
	const u32 trim = DPLED_STEP_TRIM, matrix = DPLED_STEP_MATRIX;

	if (steps == trim)
		dpled_colour_run(colour, canvas, layout, indices, count, spread, trim | skip);
	else if (steps == matrix)
		dpled_colour_run(colour, canvas, layout, indices, count, spread, matrix | skip);
	else if (steps == (matrix | trim))
		dpled_colour_run(colour, canvas, layout, indices, count, spread,
				 matrix | trim | skip);
	else
		dpled_colour_run(colour, canvas, layout, indices, count, spread, steps | skip);
}

void dpled_colour_spread(const struct dpled_colour *colour, const struct dpled_canvas *canvas,
			 const struct dpled_layout *layout, const u32 *indices, u32 count,
			 u64 *spread)
{
	u32 steps = dpled_colour_steps(colour, canvas, layout), i;

	if (!steps)
		for (i = 0; i < count; i++)
			spread[i] = dpled_spread_direct(colour, canvas->shallow[indices[i]]);
	else if (colour->skipped_codes)
		dpled_colour_run_any(colour, canvas, layout, indices, count, spread, steps,
				     DPLED_STEP_SKIP);
	else
		dpled_colour_run_any(colour, canvas, layout, indices, count, spread, steps, 0);

	for (i = 0; layout->pin_of && i < count; i++)
		spread[i] = dpled_colour_reorder(spread[i], layout->pin_of[indices[i]]);
}

/* Trim only ever dims, so leaving it out errs on the safe side. */
void dpled_colour_measure(const struct dpled_colour *colour, const struct dpled_canvas *canvas,
			  const struct dpled_layout *layout, const struct dpled_rect *rect,
			  u64 load[DPLED_COLOURS])
{
	u32 steps = dpled_colour_steps(colour, canvas, layout), light[DPLED_COLOURS], x, y, c;

	memset(load, 0, DPLED_COLOURS * sizeof(*load));
	for (y = rect->y1; y < rect->y2; y++) {
		for (x = rect->x1; x < rect->x2; x++) {
			u32 index = y * canvas->width + x;

			if (layout->tile_of[index] == DPLED_NO_TILE)
				continue;
			dpled_colour_light(colour, canvas, index, steps, light);
			for (c = 0; c < DPLED_COLOURS; c++)
				load[c] += DIV_ROUND_UP(light[c], DPLED_LIGHT_ONE / DPLED_ONE);
		}
	}
}

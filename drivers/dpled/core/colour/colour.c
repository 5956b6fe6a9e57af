// SPDX-License-Identifier: GPL-2.0
/* From a pixel to its grey codes: matrix, look-up table, curve, trim, scale. */

#include "colour.h"

void dpled_colour_init(struct dpled_colour *colour)
{
	u32 byte, clock;

	memset(colour, 0, sizeof(*colour));
	for (byte = 0; byte < 256; byte++) {
		for (clock = 0; clock < BITS_PER_BYTE; clock++) {
			if (!(byte & (0x80 >> clock)))
				continue;
			colour->spread_high[byte] |= BIT_ULL(dpled_spread_shift(clock));
			colour->spread_low[byte] |= BIT_ULL(dpled_spread_shift(clock + 8));
		}
	}
}

static u32 dpled_colour_look_up(const struct dpled_correction *correction, u32 c, u32 input)
{
	u32 step = input / DPLED_DEEPEN, past = input % DPLED_DEEPEN;
	u32 below = correction->lut[step][c], above = correction->lut[step + !!past][c];

	return DIV_ROUND_CLOSEST(below * (DPLED_DEEPEN - past) + above * past, DPLED_DEEPEN);
}

static __always_inline u32 dpled_colour_deep_light(const struct dpled_colour *colour, u32 c,
						   u32 input)
{
	if (colour->correction.has_lut)
		input = dpled_colour_look_up(&colour->correction, c, input);

	return dpled_curve_light(&colour->curve, input);
}

static __always_inline u32 dpled_colour_mix(const struct dpled_colour *colour, u32 c,
					    const u32 input[DPLED_COLOURS])
{
	const s32 *row = colour->correction.matrix[c];
	s64 sum = (s64)row[0] * input[0] + (s64)row[1] * input[1] + (s64)row[2] * input[2];

	sum = (sum + (1 << (DPLED_MATRIX_SHIFT - 1))) >> DPLED_MATRIX_SHIFT;

	return clamp_t(s64, sum, 0, U16_MAX);
}

static __always_inline void dpled_colour_light(const struct dpled_colour *colour,
					       const struct dpled_canvas *canvas, u32 index,
					       u32 light[DPLED_COLOURS])
{
	u32 input[DPLED_COLOURS], c;

	if (canvas->is_deep) {
#pragma GCC unroll 16
		for (c = 0; c < DPLED_COLOURS; c++)
			input[c] = canvas->deep[index].colour[c];
	} else {
		u32 pixel = canvas->shallow[index];

		if (!colour->correction.has_matrix) {
			light[DPLED_RED] = colour->light8[DPLED_RED][(u8)(pixel >> 16)];
			light[DPLED_GREEN] = colour->light8[DPLED_GREEN][(u8)(pixel >> 8)];
			light[DPLED_BLUE] = colour->light8[DPLED_BLUE][(u8)pixel];
			return;
		}
		input[DPLED_RED] = (u8)(pixel >> 16) * DPLED_DEEPEN;
		input[DPLED_GREEN] = (u8)(pixel >> 8) * DPLED_DEEPEN;
		input[DPLED_BLUE] = (u8)pixel * DPLED_DEEPEN;
	}

#pragma GCC unroll 16
	for (c = 0; c < DPLED_COLOURS; c++) {
		u32 mixed = colour->correction.has_matrix ? dpled_colour_mix(colour, c, input) :
							    input[c];

		light[c] = dpled_colour_deep_light(colour, c, mixed);
	}
}

static __always_inline u64 dpled_colour_spread_light(const struct dpled_colour *colour, u32 c,
						     u32 light)
{
	const u32 shift = DPLED_LIGHT_SHIFT + DPLED_ONE_SHIFT;
	u32 code = (mul_u32_u32(light, colour->full_code[c]) + BIT_ULL(shift - 1)) >> shift;

	return (colour->spread_high[(u8)(code >> 8)] | colour->spread_low[(u8)code]) <<
	       colour->pin[c];
}

void dpled_colour_update(struct dpled_colour *colour)
{
	u32 c, input;

	for (c = 0; c < DPLED_COLOURS; c++)
		for (input = 0; input < 256; input++)
			colour->light8[c][input] =
				dpled_colour_deep_light(colour, c, input * DPLED_DEEPEN);
}

void dpled_colour_set_scale(struct dpled_colour *colour, const struct dpled_geometry *geometry,
			    u32 levels, const u32 scale[DPLED_COLOURS])
{
	u32 c, pin, input;

	/* A colour that the module lacks stays at code 0, whichever pin that lands on. */
	memset(colour->full_code, 0, sizeof(colour->full_code));
	for (pin = 0; pin < DPLED_COLOURS; pin++) {
		c = geometry->pin_colour[pin];
		if (c == DPLED_NO_COLOUR)
			continue;
		colour->pin[c] = pin;
		colour->full_code[c] = (levels - 1) * scale[c];
	}

	for (c = 0; c < DPLED_COLOURS; c++)
		for (input = 0; input < 256; input++)
			colour->spread8[c][input] =
				dpled_colour_spread_light(colour, c, colour->light8[c][input]);
}

/* Moves each pin's bits to the pin on which this pixel's own module has that colour. */
static u64 dpled_colour_reorder(const struct dpled_colour *colour, u64 pixel,
				const u8 pin_of[DPLED_COLOURS])
{
	u64 first_pin = colour->spread_high[U8_MAX] | colour->spread_low[U8_MAX], moved = 0;
	u32 pin;

	for (pin = 0; pin < DPLED_COLOURS; pin++)
		moved |= (pixel >> pin & first_pin) << pin_of[pin];

	return moved;
}

void dpled_colour_spread(const struct dpled_colour *colour, const struct dpled_canvas *canvas,
			 const struct dpled_layout *layout, const u32 *indices, u32 count,
			 u64 *spread)
{
	u32 light[DPLED_COLOURS], i, c;

	if (dpled_colour_is_plain(colour, canvas, layout)) {
		for (i = 0; i < count; i++)
			spread[i] = dpled_spread_plain(colour, canvas->shallow[indices[i]]);
		return;
	}

	for (i = 0; i < count; i++) {
		u64 pixel = 0;

		dpled_colour_light(colour, canvas, indices[i], light);
#pragma GCC unroll 16
		for (c = 0; c < DPLED_COLOURS; c++) {
			if (layout->trim)
				light[c] = mul_u32_u32(light[c], layout->trim[indices[i]][c]) >>
					   DPLED_TRIM_SHIFT;
			pixel |= dpled_colour_spread_light(colour, c, light[c]);
		}
		spread[i] = pixel;
	}

	for (i = 0; layout->pin_of && i < count; i++)
		spread[i] = dpled_colour_reorder(colour, spread[i], layout->pin_of[indices[i]]);
}

/* Trim only ever dims, so leaving it out errs on the safe side. */
void dpled_colour_measure(const struct dpled_colour *colour, const struct dpled_canvas *canvas,
			  const struct dpled_layout *layout, const struct dpled_rect *rect,
			  u64 load[DPLED_COLOURS])
{
	u32 light[DPLED_COLOURS], x, y, c;

	memset(load, 0, DPLED_COLOURS * sizeof(*load));
	for (y = rect->y1; y < rect->y2; y++) {
		for (x = rect->x1; x < rect->x2; x++) {
			u32 index = y * canvas->width + x;

			if (layout->tile_of[index] == DPLED_NO_TILE)
				continue;
			dpled_colour_light(colour, canvas, index, light);
			for (c = 0; c < DPLED_COLOURS; c++)
				load[c] += DIV_ROUND_UP(light[c], DPLED_LIGHT_ONE / DPLED_ONE);
		}
	}
}

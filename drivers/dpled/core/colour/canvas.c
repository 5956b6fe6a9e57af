// SPDX-License-Identifier: GPL-2.0
/* The copy of the picture, and the pixel formats that it is read from. */

#include "canvas.h"

static size_t dpled_canvas_bytes(const struct dpled_canvas *canvas)
{
	return ((size_t)canvas->width * canvas->height + 1) * sizeof(*canvas->deep);
}

int dpled_canvas_init(struct dpled_canvas *canvas, u32 width, u32 height)
{
	canvas->width = width;
	canvas->height = height;
	canvas->is_deep = false;
	canvas->deep = kvzalloc(dpled_canvas_bytes(canvas), GFP_KERNEL);

	return canvas->deep ? 0 : -ENOMEM;
}

void dpled_canvas_fini(struct dpled_canvas *canvas)
{
	kvfree(canvas->deep);
	canvas->deep = NULL;
}

void dpled_canvas_clear(struct dpled_canvas *canvas, bool deep)
{
	memset(canvas->deep, 0, dpled_canvas_bytes(canvas));
	canvas->is_deep = deep;
}

/* Repeats a field's top bits below it, so that its largest value stays the largest. */
static u32 dpled_widen(u32 field, u32 bits, u32 wide_bits)
{
	field &= BIT(bits) - 1;

	return field << (wide_bits - bits) | field >> (2 * bits - wide_bits);
}

static void dpled_copy_shallow(u32 *to, const u8 *from, const struct dpled_image *image, u32 count)
{
	if (image->format == DPLED_RGB565) {
		for (; count--; from += image->x_step) {
			u32 pixel = get_unaligned_le16(from);

			*to++ = dpled_widen(pixel >> 11, 5, 8) << 16 |
				dpled_widen(pixel >> 5, 6, 8) << 8 | dpled_widen(pixel, 5, 8);
		}
	} else if (image->x_step == sizeof(*to) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__) {
		memcpy(to, from, count * sizeof(*to));
	} else {
		for (; count--; from += image->x_step)
			*to++ = get_unaligned_le32(from);
	}
}

static void dpled_copy_deep(struct dpled_deep_pixel *to, const u8 *from,
			    const struct dpled_image *image, u32 count)
{
	for (; count--; from += image->x_step, to++) {
		if (image->format == DPLED_XRGB2101010) {
			u32 pixel = get_unaligned_le32(from);

			to->colour[DPLED_RED] = dpled_widen(pixel >> 20, 10, 16);
			to->colour[DPLED_GREEN] = dpled_widen(pixel >> 10, 10, 16);
			to->colour[DPLED_BLUE] = dpled_widen(pixel, 10, 16);
		} else {
			u64 pixel = get_unaligned_le64(from);
			bool red_first = image->format == DPLED_XBGR16161616;

			to->colour[DPLED_RED] = red_first ? pixel : pixel >> 32;
			to->colour[DPLED_GREEN] = pixel >> 16;
			to->colour[DPLED_BLUE] = red_first ? pixel >> 32 : pixel;
		}
	}
}

void dpled_canvas_copy(struct dpled_canvas *canvas, const struct dpled_image *image,
		       const struct dpled_rect *rect)
{
	u32 count = rect->x2 - rect->x1, y;

	for (y = rect->y1; y < rect->y2; y++) {
		const u8 *from = (const u8 *)image->origin + (long)y * image->y_step +
				 (long)rect->x1 * image->x_step;
		u32 index = y * canvas->width + rect->x1;

		if (canvas->is_deep)
			dpled_copy_deep(&canvas->deep[index], from, image, count);
		else
			dpled_copy_shallow(&canvas->shallow[index], from, image, count);
	}
}

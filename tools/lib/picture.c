// SPDX-License-Identifier: GPL-2.0
/* Pictures in memory, and fitting them to a display. */

#include <math.h>

#include "picture.h"

/* Averages are taken over light, or fine detail would come out too dark. */
#define DPLED_PICTURE_GAMMA	2.2

int dpled_picture_init(struct dpled_picture *picture, u32 width, u32 height, bool deep,
		       struct dpled_error *err)
{
	*picture = (struct dpled_picture){ .width = width, .height = height, .is_deep = deep };
	if (!width || !height || max(width, height) > DPLED_PICTURE_MAX_SIDE ||
	    mul_u32_u32(width, height) > DPLED_PICTURE_MAX_PIXELS)
		return dpled_fail(err, -ERANGE,
				  "the picture is %ux%u; allowed: 1 to %u pixels a side and %u in all",
				  width, height, DPLED_PICTURE_MAX_SIDE, DPLED_PICTURE_MAX_PIXELS);

	picture->pixels = calloc(width * height, dpled_picture_pixel_bytes(picture));

	return picture->pixels ? 0 : dpled_fail(err, -ENOMEM, "out of memory");
}

void dpled_picture_fini(struct dpled_picture *picture)
{
	free(picture->pixels);
	picture->pixels = NULL;
}

static u8 *dpled_picture_at(const struct dpled_picture *picture, u32 x, u32 y)
{
	return picture->pixels + (y * picture->width + x) * dpled_picture_pixel_bytes(picture);
}

void dpled_picture_get(const struct dpled_picture *picture, u32 x, u32 y, u16 rgb[DPLED_COLOURS])
{
	const u8 *pixel = dpled_picture_at(picture, x, y);
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		rgb[c] = picture->is_deep ? get_unaligned_le16(pixel + 2 * c) : pixel[2 - c];
}

void dpled_picture_put(struct dpled_picture *picture, u32 x, u32 y, const u16 rgb[DPLED_COLOURS])
{
	u8 *pixel = dpled_picture_at(picture, x, y);
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++) {
		if (picture->is_deep)
			put_unaligned_le16(rgb[c], pixel + 2 * c);
		else
			pixel[2 - c] = rgb[c];
	}
}

struct dpled_image dpled_picture_image(const struct dpled_picture *picture)
{
	return (struct dpled_image){
		.origin = picture->pixels,
		.x_step = dpled_picture_pixel_bytes(picture),
		.y_step = dpled_picture_pixel_bytes(picture) * picture->width,
		.format = picture->is_deep ? DPLED_XBGR16161616 : DPLED_XRGB8888,
	};
}

/* How much of old pixel @from lies in new pixel @to, when @old pixels become @new. */
static u32 dpled_picture_overlap(u32 from, u32 to, u32 old, u32 new)
{
	return min((from + 1) * new, (to + 1) * old) - max(from * new, to * old);
}

/* The mean of the area that becomes pixel (@x, @y) at a size of @width by @height. */
static void dpled_picture_sample(const struct dpled_picture *picture, const float *light, u32 x,
				 u32 y, u32 width, u32 height, u16 rgb[DPLED_COLOURS])
{
	double sum[DPLED_COLOURS] = {}, area = (double)picture->width * picture->height;
	u32 row, column, c;

	for (row = y * picture->height / height; row * height < (y + 1) * picture->height; row++) {
		double down = dpled_picture_overlap(row, y, picture->height, height) / area;

		for (column = x * picture->width / width; column * width < (x + 1) * picture->width;
		     column++) {
			u32 across = dpled_picture_overlap(column, x, picture->width, width);

			dpled_picture_get(picture, column, row, rgb);
			for (c = 0; c < DPLED_COLOURS; c++)
				sum[c] += down * across * light[rgb[c]];
		}
	}

	for (c = 0; c < DPLED_COLOURS; c++)
		rgb[c] = lround(pow(sum[c], 1 / DPLED_PICTURE_GAMMA));
}

int dpled_picture_fit(struct dpled_picture *picture, u32 width, u32 height, struct dpled_error *err)
{
	u32 values = (picture->is_deep ? U16_MAX : U8_MAX) + 1, across, down, i;
	struct dpled_picture fitted;
	float *light;
	int ret;

	if (picture->width == width && picture->height == height)
		return 0;

	ret = dpled_picture_init(&fitted, width, height, picture->is_deep, err);
	if (ret)
		return ret;
	light = calloc(values, sizeof(*light));
	if (!light) {
		dpled_picture_fini(&fitted);
		return dpled_fail(err, -ENOMEM, "out of memory");
	}
	for (i = 0; i < values; i++)
		light[i] = pow(i, DPLED_PICTURE_GAMMA);

	across = clamp(DIV_ROUND_CLOSEST(picture->width * height, picture->height), 1U, width);
	down = clamp(DIV_ROUND_CLOSEST(picture->height * width, picture->width), 1U, height);
	for (i = 0; i < across * down; i++) {
		u32 x = i % across, y = i / across;
		u16 rgb[DPLED_COLOURS];

		dpled_picture_sample(picture, light, x, y, across, down, rgb);
		dpled_picture_put(&fitted, x + (width - across) / 2, y + (height - down) / 2, rgb);
	}

	free(light);
	dpled_picture_fini(picture);
	*picture = fitted;

	return 0;
}

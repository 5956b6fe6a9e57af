// SPDX-License-Identifier: GPL-2.0
/* Pictures in memory. */

#include "picture.h"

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

/* SPDX-License-Identifier: GPL-2.0 */
/* Pictures in memory. */
#ifndef DPLED_PICTURE_H
#define DPLED_PICTURE_H

#include "core/colour/canvas.h"

#define DPLED_PICTURE_MAX_SIDE		16384U
#define DPLED_PICTURE_MAX_PIXELS	(64U << 20)

/* @pixels are XRGB8888 or XBGR16161616 as DRM defines them, in rows without padding. */
struct dpled_picture {
	u32 width;
	u32 height;
	bool is_deep;
	u8 *pixels;
};

/* It starts black. */
int dpled_picture_init(struct dpled_picture *picture, u32 width, u32 height, bool deep,
		       struct dpled_error *err);
void dpled_picture_fini(struct dpled_picture *picture);

static inline size_t dpled_picture_pixel_bytes(const struct dpled_picture *picture)
{
	return picture->is_deep ? sizeof(u64) : sizeof(u32);
}

static inline size_t dpled_picture_bytes(const struct dpled_picture *picture)
{
	return picture->width * picture->height * dpled_picture_pixel_bytes(picture);
}

static inline u8 *dpled_picture_at(const struct dpled_picture *picture, u32 x, u32 y)
{
	return picture->pixels + (y * picture->width + x) * dpled_picture_pixel_bytes(picture);
}

/* Values go up to 255, or to 65535 in a deep picture. */
void dpled_picture_get(const struct dpled_picture *picture, u32 x, u32 y, u16 rgb[DPLED_COLOURS]);
void dpled_picture_put(struct dpled_picture *picture, u32 x, u32 y, const u16 rgb[DPLED_COLOURS]);

/* For dpled_encoder_draw(). */
struct dpled_image dpled_picture_image(const struct dpled_picture *picture);

#endif

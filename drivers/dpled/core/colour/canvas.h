/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CANVAS_H
#define DPLED_CANVAS_H

#include "core/base/base.h"

/* As the DRM formats of the same names. */
enum dpled_format {
	DPLED_XRGB8888,
	DPLED_RGB565,
	DPLED_XRGB2101010,
	DPLED_XRGB16161616,
	DPLED_XBGR16161616,
};

/**
 * struct dpled_image - someone else's pixels, seen in the canvas's directions
 * @origin: the pixel that belongs at the canvas's top left
 * @x_step: bytes to the pixel that belongs to the right of it
 * @y_step: bytes to the pixel that belongs below it
 * @format: of the pixels
 *
 * The steps are signed, which is all that rotation and reflection need.
 */
struct dpled_image {
	const void *origin;
	long x_step;
	long y_step;
	enum dpled_format format;
};

struct dpled_deep_pixel {
	u16 colour[DPLED_COLOURS];
};

/**
 * struct dpled_canvas - our own copy of the picture
 * @width: in pixels
 * @height: in pixels
 * @is_deep: which of the two forms it is in
 * @shallow: XRGB8888 in the CPU's byte order
 * @deep: 16 bits a colour
 *
 * It outlives the framebuffer, so a change of settings can encode it again, and
 * it cannot change between measuring its power and encoding it. One spare black
 * pixel follows the last.
 */
struct dpled_canvas {
	u32 width;
	u32 height;
	bool is_deep;
	union {
		u32 *shallow;
		struct dpled_deep_pixel *deep;
	};
};

static inline bool dpled_format_is_deep(enum dpled_format format)
{
	return format >= DPLED_XRGB2101010;
}

/* The canvas starts black. */
int dpled_canvas_init(struct dpled_canvas *canvas, u32 width, u32 height);
void dpled_canvas_fini(struct dpled_canvas *canvas);
void dpled_canvas_clear(struct dpled_canvas *canvas, bool deep);

/* The canvas must be as deep as the image, and hold @rect. */
void dpled_canvas_copy(struct dpled_canvas *canvas, const struct dpled_image *image,
		       const struct dpled_rect *rect);

#endif

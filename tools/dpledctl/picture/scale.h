/* SPDX-License-Identifier: GPL-2.0 */
/* Turns a picture upright, and scales it to a display. */
#ifndef DPLED_SCALE_H
#define DPLED_SCALE_H

#include "picture.h"

/* Each keeps the proportions, and centres the picture on black. */
enum dpled_scaling {
	DPLED_SCALE_FIT,	/* as large as shows all of it */
	DPLED_SCALE_FILL,	/* as small as covers the display */
	DPLED_SCALE_EXACT,	/* one pixel to an LED */
};

struct dpled_target {
	u32 width;
	u32 height;
	enum dpled_scaling scaling;
};

/* @typed is the value of --scale, or NULL for the default. */
int dpled_parse_scaling(const char *typed, enum dpled_scaling *scaling, struct dpled_error *err);

/* @orientation is EXIF's. @to must be zeroed or hold a picture, which is replaced. */
int dpled_picture_scale(struct dpled_picture *to, const struct dpled_picture *from, u32 orientation,
			const struct dpled_target *target, struct dpled_error *err);

#endif

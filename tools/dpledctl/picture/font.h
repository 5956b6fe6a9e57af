/* SPDX-License-Identifier: GPL-2.0 */
/* Glyphs for LEDs: each pixel is on or off, as grey edges blur small text. */
#ifndef DPLED_FONT_H
#define DPLED_FONT_H

#include "file.h"

#define DPLED_FONT_MIN_SIZE	4U
#define DPLED_FONT_MAX_SIZE	1024U
#define DPLED_FONT_MAX_BYTES	(64U << 20)

/* The built-in font's line height, and the least at which most others can be read. */
#define DPLED_FONT_SMALL_SIZE	8U

#define DPLED_REPLACEMENT_CHARACTER	0xfffd

/**
 * struct dpled_glyph - one character's bitmap
 * @pixels: a byte each, in rows; not 0 where lit
 * @width: of @pixels
 * @height: likewise
 * @scale: LEDs to a pixel, each way. What follows is in LEDs.
 * @left: from the pen to the first column
 * @top: from the baseline up to the first row
 * @advance: of the pen
 */
struct dpled_glyph {
	u8 *pixels;
	u32 width;
	u32 height;
	u32 scale;
	int left;
	int top;
	int advance;
};

/* @ascent is the rows above the baseline. */
struct dpled_font_metrics {
	int ascent;
	int height;
};

struct dpled_font;

/* A NULL @path gives the default: DejaVu Sans if it is installed, and a built-in font. */
struct dpled_font *dpled_font_open(const char *path, struct dpled_error *err);
/* @data must outlive the font. With NULL, there is only the built-in font. */
struct dpled_font *dpled_font_from_memory(const void *data, size_t length, struct dpled_error *err);
void dpled_font_close(struct dpled_font *font);

/* The size that a bitmap font was drawn for; 0 for one that scales, and for the default. */
u32 dpled_font_native_size(const struct dpled_font *font);

/* @size is the em, in pixels. A bitmap font takes the largest whole multiple up to that. */
struct dpled_font_metrics dpled_font_set_size(struct dpled_font *font, u32 size);

/*
 * A character that the font lacks comes from another that is installed, or else is a box.
 * The glyph lasts until the next call.
 */
const struct dpled_glyph *dpled_font_glyph(struct dpled_font *font, u32 code);

/* The last character that was given as a box, or 0. */
u32 dpled_font_missing(const struct dpled_font *font);

/* The built-in font has a byte for each column, whose bit 0 is at the top. */
#define DPLED_BUILTIN_COLUMNS	5
#define DPLED_BUILTIN_ASCENT	7

/* NULL if it lacks the character. */
const u8 *dpled_builtin_glyph(u32 code);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Between the reader and the decoder of each file format. */
#ifndef DPLED_FORMAT_H
#define DPLED_FORMAT_H

#include "reader.h"

/**
 * struct dpled_file_format - a decoder
 * @matches: whether the file starts as this format does
 * @open: sets the reader's frames, plays and orientation, and makes its canvas. It may
 *	decode a still picture at once.
 * @decode: draws frame number reader->index and sets its delay; may be NULL. Frames are
 *	asked for in order, and the canvas is black before frame 0.
 * @close: frees reader->state; may be NULL if free() does that
 */
struct dpled_file_format {
	bool (*matches)(const struct dpled_reader *reader);
	int (*open)(struct dpled_reader *reader, struct dpled_error *err);
	int (*decode)(struct dpled_reader *reader, struct dpled_error *err);
	void (*close)(struct dpled_reader *reader);
};

extern const struct dpled_file_format dpled_bmp_format;
extern const struct dpled_file_format dpled_gif_format;
extern const struct dpled_file_format dpled_jpeg_format;
extern const struct dpled_file_format dpled_png_format;
extern const struct dpled_file_format dpled_ppm_format;
extern const struct dpled_file_format dpled_webp_format;

/* Whether the file has the characters of @magic at @offset. */
bool dpled_reader_has(const struct dpled_reader *reader, size_t offset, const char *magic);

/* These need reader->frames, which decides the limit. The second makes the canvas. */
int dpled_reader_check_size(const struct dpled_reader *reader, u32 width, u32 height,
			    struct dpled_error *err);
int dpled_reader_set_size(struct dpled_reader *reader, u32 width, u32 height, bool deep,
			  struct dpled_error *err);

/* Disposes of the last frame, and notes the area of the next, which may overhang the canvas. */
int dpled_reader_start_frame(struct dpled_reader *reader, const struct dpled_frame_area *area,
			     struct dpled_error *err);

/*
 * Draws @from, whose X channel holds alpha, at @x, @y: over what is there, or else over
 * black. It must fit, and have the same depth. The two may be one picture.
 */
void dpled_picture_blend(struct dpled_picture *to, const struct dpled_picture *from, u32 x, u32 y,
			 bool over);

/* The orientation in an EXIF block, or 1 if it has none that is valid. */
u32 dpled_exif_orientation(const u8 *data, size_t length);

static inline int dpled_fail_damaged(struct dpled_error *err, const char *format, const char *why)
{
	return dpled_fail(err, -EINVAL, "the %s is damaged or cut short: %s", format, why);
}

/* A big-endian number of up to four bytes. */
static inline u32 dpled_get_be(const u8 *at, u32 bytes)
{
	u32 value = 0;

	while (bytes--)
		value = value << 8 | *at++;

	return value;
}

#endif

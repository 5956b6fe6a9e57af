/* SPDX-License-Identifier: GPL-2.0 */
/* Reads picture files, still or animated, one frame at a time. */
#ifndef DPLED_READER_H
#define DPLED_READER_H

#include "file.h"
#include "scale.h"

/* These keep a reader under 300 MB. An animation needs up to three copies of its canvas. */
#define DPLED_READER_MAX_BYTES			(64U << 20)
#define DPLED_READER_MAX_PIXELS			(4096U * 4096)
#define DPLED_READER_MAX_ANIMATED_PIXELS	(2048U * 2048)

#define DPLED_READER_FORMATS	"PNG, JPEG, GIF, WebP, BMP, PPM or PGM"

/* What becomes of a frame's area before the next frame is drawn. */
enum dpled_disposal {
	DPLED_DISPOSE_NONE,
	DPLED_DISPOSE_BACKGROUND,
	DPLED_DISPOSE_PREVIOUS,
};

struct dpled_frame_area {
	u32 x;
	u32 y;
	u32 width;
	u32 height;
	enum dpled_disposal disposal;
};

/**
 * struct dpled_reader - a picture file being read
 * @canvas: the current frame over black, not yet turned upright
 * @orientation: as in EXIF, 1 to 8
 * @frames: how many the file has
 * @plays: how often the file asks to be played, or 0 for ever
 * @index: of the frame that is decoded next
 * @delay_ms: how long the current frame lasts
 * @least_side: a JPEG may be decoded smaller, down to this; 0 asks for every pixel
 * @data: the file
 * @length: in bytes
 * @owned: @data, if the reader is to free it
 * @format: its decoder
 * @state: the decoder's own
 * @area: of the current frame, for GIF and APNG
 * @previous: the canvas before that frame, if its disposal needs it
 */
struct dpled_reader {
	struct dpled_picture canvas;
	u32 orientation;
	u32 frames;
	u32 plays;
	u32 index;
	u32 delay_ms;

	u32 least_side;
	const u8 *data;
	size_t length;
	void *owned;
	const struct dpled_file_format *format;
	void *state;
	struct dpled_frame_area area;
	struct dpled_picture previous;
};

/*
 * Tells the format by content, and decodes the first frame. @target is what it will be scaled
 * to. @data must outlive the reader. A reader that did not open may still be closed.
 */
int dpled_reader_init(struct dpled_reader *reader, const void *data, size_t length,
		      const struct dpled_target *target, struct dpled_error *err);

/* The same from a file, where "-" is standard input. Refusals start with the path. */
int dpled_reader_open(struct dpled_reader *reader, const char *path,
		      const struct dpled_target *target, struct dpled_error *err);

/* Decodes the next frame of an animation. The first follows the last. */
int dpled_reader_next(struct dpled_reader *reader, struct dpled_error *err);

void dpled_reader_close(struct dpled_reader *reader);

/* Makes @picture a file's first frame, upright and scaled. */
int dpled_picture_load(struct dpled_picture *picture, const char *path,
		       const struct dpled_target *target, struct dpled_error *err);

/* Whether the name ends as those of picture files do. */
bool dpled_is_picture_name(const char *path);

/* If it ends as those of videos or other pictures do: what it is and what reads it. Else NULL. */
const char *dpled_unread_format(const char *path);

#endif

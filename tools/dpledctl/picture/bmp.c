// SPDX-License-Identifier: GPL-2.0
/* BMP: palettes, run lengths and bit fields. Debian has no small library for it. */

#include "format.h"

#define DPLED_BMP_FILE_HEADER	14
/* Sizes of the second header: OS/2's, the usual one, and the first that has an alpha mask. */
#define DPLED_BMP_CORE_HEADER	12
#define DPLED_BMP_INFO_HEADER	40
#define DPLED_BMP_ALPHA_HEADER	56
#define DPLED_BMP_MASKS		(DPLED_BMP_FILE_HEADER + DPLED_BMP_INFO_HEADER)

enum dpled_bmp_compression {
	DPLED_BMP_PLAIN,
	DPLED_BMP_RLE8,
	DPLED_BMP_RLE4,
	DPLED_BMP_BITFIELDS,
};

/* What follows a zero in run-length data. Larger values count literal pixels. */
enum dpled_bmp_escape {
	DPLED_BMP_END_OF_LINE,
	DPLED_BMP_END_OF_BITMAP,
	DPLED_BMP_DELTA,
};

/* @masks are for red, green, blue and alpha. */
struct dpled_bmp {
	struct dpled_picture *canvas;
	bool is_top_down;
	u32 depth;
	u32 compression;
	u32 masks[DPLED_COLOURS + 1];
	u16 palette[256][DPLED_COLOURS];
};

/* A little-endian number, which is 0 beyond the file's end. */
static u32 dpled_bmp_get(const struct dpled_reader *reader, u64 offset, u32 bytes)
{
	u32 value = 0;

	if (offset + bytes > reader->length)
		return 0;
	while (bytes--)
		value = value << 8 | reader->data[offset + bytes];

	return value;
}

static u32 dpled_bmp_field(u32 value, u32 mask)
{
	u64 full;

	if (!mask)
		return 0;
	full = mask >> __ffs(mask);

	return DIV_ROUND_CLOSEST((u64)((value & mask) >> __ffs(mask)) * U8_MAX, full);
}

/* Pixel @x of a row whose depth is up to 8. */
static u32 dpled_bmp_index(const u8 *row, u32 x, u32 depth)
{
	return row[x * depth / 8] >> (8 - depth - x * depth % 8) & (BIT(depth) - 1);
}

static void dpled_bmp_put(const struct dpled_bmp *bmp, u32 x, u32 row, u32 value)
{
	u32 opacity = bmp->masks[DPLED_COLOURS] ?
			      dpled_bmp_field(value, bmp->masks[DPLED_COLOURS]) :
			      U8_MAX;
	u16 rgb[DPLED_COLOURS];
	u32 c;

	if (x >= bmp->canvas->width || row >= bmp->canvas->height)
		return;

	for (c = 0; c < DPLED_COLOURS; c++)
		rgb[c] = bmp->depth <= 8 ? bmp->palette[value][c] :
			 DIV_ROUND_CLOSEST(dpled_bmp_field(value, bmp->masks[c]) * opacity, U8_MAX);
	dpled_picture_put(bmp->canvas, x, bmp->is_top_down ? row : bmp->canvas->height - 1 - row,
			  rgb);
}

static int dpled_bmp_read_rows(const struct dpled_reader *reader, const struct dpled_bmp *bmp,
			       u64 offset, struct dpled_error *err)
{
	u32 width = bmp->canvas->width, height = bmp->canvas->height, bytes = bmp->depth / 8;
	u32 used = DIV_ROUND_UP(width * bmp->depth, 8), pitch = roundup(used, 4), x, y;

	if (offset + (u64)pitch * (height - 1) + used > reader->length)
		return dpled_fail_damaged(err, "BMP", "rows are missing");

	for (y = 0; y < height; y++, offset += pitch)
		for (x = 0; x < width; x++)
			dpled_bmp_put(bmp, x, y, bytes ?
				      dpled_bmp_get(reader, offset + x * bytes, bytes) :
				      dpled_bmp_index(reader->data + offset, x, bmp->depth));

	return 0;
}

static int dpled_bmp_read_runs(const struct dpled_reader *reader, const struct dpled_bmp *bmp,
			       u64 offset, struct dpled_error *err)
{
	u32 x = 0, y = 0, i;

	while (y < bmp->canvas->height && offset + 2 <= reader->length) {
		const u8 *pair = reader->data + offset;

		offset += 2;
		if (pair[0]) {
			for (i = 0; i < pair[0] && x < bmp->canvas->width; i++)
				dpled_bmp_put(bmp, x++, y,
					      dpled_bmp_index(pair + 1, i % (8 / bmp->depth),
							      bmp->depth));
		} else if (pair[1] == DPLED_BMP_END_OF_BITMAP) {
			return 0;
		} else if (pair[1] == DPLED_BMP_END_OF_LINE) {
			x = 0;
			y++;
		} else if (pair[1] == DPLED_BMP_DELTA) {
			x += dpled_bmp_get(reader, offset++, 1);
			y += dpled_bmp_get(reader, offset++, 1);
		} else {
			offset += 2 * DIV_ROUND_UP(pair[1] * bmp->depth, 16);
			for (i = 0; i < pair[1] && offset <= reader->length; i++)
				dpled_bmp_put(bmp, x++, y,
					      dpled_bmp_index(pair + 2, i, bmp->depth));
		}
	}

	return y < bmp->canvas->height ? dpled_fail_damaged(err, "BMP", "rows are missing") : 0;
}

static bool dpled_bmp_is_known(const struct dpled_bmp *bmp)
{
	u32 depth = bmp->depth;

	switch (bmp->compression) {
	case DPLED_BMP_PLAIN:
		return depth == 24 || (depth <= 32 && hweight32(depth) == 1);
	case DPLED_BMP_RLE8:
		return depth == 8;
	case DPLED_BMP_RLE4:
		return depth == 4;
	case DPLED_BMP_BITFIELDS:
		return depth == 16 || depth == 32;
	default:
		return false;
	}
}

static void dpled_bmp_read_colours(const struct dpled_reader *reader, struct dpled_bmp *bmp,
				   u32 header)
{
	u32 entry = header == DPLED_BMP_CORE_HEADER ? 3 : 4, bits = bmp->depth == 16 ? 5 : 8, i, c;

	for (c = 0; c < DPLED_COLOURS; c++) {
		bmp->masks[c] = (BIT(bits) - 1) << (2 - c) * bits;
		for (i = 0; i < ARRAY_SIZE(bmp->palette); i++)
			bmp->palette[i][c] = dpled_bmp_get(reader, DPLED_BMP_FILE_HEADER +
							   (u64)header + i * entry + 2 - c, 1);
	}

	if (bmp->compression == DPLED_BMP_BITFIELDS)
		for (c = 0; c < DPLED_COLOURS + (header >= DPLED_BMP_ALPHA_HEADER ? 1U : 0); c++)
			bmp->masks[c] = dpled_bmp_get(reader, DPLED_BMP_MASKS + 4 * c, 4);
}

static int dpled_bmp_open(struct dpled_reader *reader, struct dpled_error *err)
{
	u32 offset = dpled_bmp_get(reader, 10, 4), header = dpled_bmp_get(reader, 14, 4);
	/* The width and height come first, and OS/2 has them in 16 bits. */
	u32 side = header == DPLED_BMP_CORE_HEADER ? 2 : 4;
	u32 width = dpled_bmp_get(reader, 18, side),
	    height = dpled_bmp_get(reader, 18 + side, side);
	struct dpled_bmp bmp = {
		.canvas = &reader->canvas,
		.is_top_down = (s32)height < 0,
		.depth = dpled_bmp_get(reader, 20 + 2 * side, 2),
		.compression = header >= DPLED_BMP_INFO_HEADER ? dpled_bmp_get(reader, 30, 4) : 0,
	};
	int ret;

	if (header < DPLED_BMP_CORE_HEADER ||
	    (u64)DPLED_BMP_FILE_HEADER + header > reader->length ||
	    (u64)DPLED_BMP_FILE_HEADER + header > offset)
		return dpled_fail_damaged(err, "BMP", "its header is wrong");
	if (!dpled_bmp_is_known(&bmp))
		return dpled_fail(err, -EINVAL,
				  "the BMP has compression %u at %u bits; allowed: none, RLE or bit fields, at up to 32",
				  bmp.compression, bmp.depth);

	ret = dpled_reader_set_size(reader, width, bmp.is_top_down ? -height : height, false, err);
	if (ret)
		return ret;

	dpled_bmp_read_colours(reader, &bmp, header);
	if (bmp.compression == DPLED_BMP_RLE8 || bmp.compression == DPLED_BMP_RLE4)
		return dpled_bmp_read_runs(reader, &bmp, offset, err);

	return dpled_bmp_read_rows(reader, &bmp, offset, err);
}

static bool dpled_bmp_matches(const struct dpled_reader *reader)
{
	return dpled_reader_has(reader, 0, "BM");
}

const struct dpled_file_format dpled_bmp_format = {
	.matches = dpled_bmp_matches,
	.open = dpled_bmp_open,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * PNG through libpng. That knows no APNG, so each frame of an animation is handed to it as a
 * PNG of its own: the file's header and palette, with the frame's size and data.
 */

#include <png.h>

#include "format.h"

#define DPLED_PNG_MAGIC		"\x89PNG\r\n\x1a\n"
#define DPLED_PNG_MAGIC_BYTES	8
/* A chunk's length, type and CRC. */
#define DPLED_PNG_CHUNK_BYTES	12
#define DPLED_PNG_IHDR_BYTES	13
#define DPLED_PNG_ACTL_BYTES	8
#define DPLED_PNG_FCTL_BYTES	26
#define DPLED_PNG_SEQUENCE_BYTES	4

struct dpled_png_chunk {
	const u8 *type;
	const u8 *data;
	u32 length;
};

/* @next is where to look for the next frame's fcTL. */
struct dpled_apng {
	struct dpled_png_chunk header;
	struct dpled_png_chunk palette;
	struct dpled_png_chunk transparency;
	size_t next;
};

static void dpled_png_error(png_structp png, png_const_charp message)
{
	dpled_fail_damaged(png_get_error_ptr(png), "PNG", message);
	png_longjmp(png, 1);
}

static void dpled_png_warning(png_structp png, png_const_charp message)
{
}

/* Values are taken as they stand: gamma chunks would undo the display's own curve. */
static int dpled_png_read_rows(const struct dpled_reader *reader, struct dpled_picture *picture,
			       png_structp png, png_infop info, struct dpled_error *err)
{
	u32 width, height, y;
	int passes, ret;

	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	/* The chunks that are made for a frame have no CRC. */
	if (reader->state)
		png_set_crc_action(png, PNG_CRC_QUIET_USE, PNG_CRC_QUIET_USE);
	png_read_info(png, info);

	width = png_get_image_width(png, info);
	height = png_get_image_height(png, info);
	ret = dpled_reader_check_size(reader, width, height, err) ?:
	      dpled_picture_init(picture, width, height, png_get_bit_depth(png, info) > 8, err);
	if (ret)
		return ret;

	png_set_expand(png);
	png_set_gray_to_rgb(png);
	png_set_add_alpha(png, U16_MAX, PNG_FILLER_AFTER);
	if (picture->is_deep)
		png_set_swap(png);
	else
		png_set_bgr(png);
	passes = png_set_interlace_handling(png);
	png_read_update_info(png, info);

	while (passes--)
		for (y = 0; y < height; y++)
			png_read_row(png, dpled_picture_at(picture, 0, y), NULL);

	return 0;
}

static int dpled_png_guard(const struct dpled_reader *reader, struct dpled_picture *picture,
			   png_structp png, png_infop info, struct dpled_error *err)
{
	if (setjmp(png_jmpbuf(png)))
		return -EINVAL;

	return dpled_png_read_rows(reader, picture, png, info, err);
}

/* Leaves the alpha in the X channel. */
static int dpled_png_read(const struct dpled_reader *reader, struct dpled_picture *picture,
			  const void *data, size_t length, struct dpled_error *err)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, err, dpled_png_error,
						 dpled_png_warning);
	png_infop info = png_create_info_struct(png);
	FILE *file = fmemopen((void *)data, length, "r");
	int ret;

	if (info && file) {
		png_init_io(png, file);
		ret = dpled_png_guard(reader, picture, png, info, err);
	} else {
		ret = dpled_fail(err, -ENOMEM, "out of memory");
	}
	png_destroy_read_struct(&png, &info, NULL);
	if (file)
		fclose(file);

	return ret;
}

/* Takes the chunk at @offset and moves on, unless the file ends first. */
static bool dpled_png_next_chunk(const struct dpled_reader *reader, size_t *offset,
				 struct dpled_png_chunk *chunk)
{
	const u8 *at = reader->data + *offset;
	size_t left = reader->length - *offset;

	if (left < DPLED_PNG_CHUNK_BYTES || dpled_get_be(at, 4) > left - DPLED_PNG_CHUNK_BYTES)
		return false;

	*chunk = (struct dpled_png_chunk){ at + 4, at + 8, dpled_get_be(at, 4) };
	*offset += DPLED_PNG_CHUNK_BYTES + chunk->length;

	return true;
}

static bool dpled_png_is(const struct dpled_png_chunk *chunk, const char *type, u32 least_length)
{
	return !memcmp(chunk->type, type, 4) && chunk->length >= least_length;
}

static void dpled_png_put_chunk(FILE *out, const char *type, const void *data, u32 length)
{
	u32 big = htobe32(length), crc = 0;

	if (!length)
		return;
	fwrite(&big, sizeof(big), 1, out);
	fputs(type, out);
	fwrite(data, 1, length, out);
	fwrite(&crc, sizeof(crc), 1, out);
}

/* Writes the frame that follows @control as a PNG. */
static void dpled_apng_put_frame(struct dpled_reader *reader, const u8 *control, FILE *out)
{
	const struct dpled_apng *apng = reader->state;
	u8 header[DPLED_PNG_IHDR_BYTES];
	struct dpled_png_chunk chunk;
	size_t offset = apng->next;

	memcpy(header, apng->header.data, sizeof(header));
	memcpy(header, control + DPLED_PNG_SEQUENCE_BYTES, 2 * sizeof(u32));
	fputs(DPLED_PNG_MAGIC, out);
	dpled_png_put_chunk(out, "IHDR", header, sizeof(header));
	dpled_png_put_chunk(out, "PLTE", apng->palette.data, apng->palette.length);
	dpled_png_put_chunk(out, "tRNS", apng->transparency.data, apng->transparency.length);

	while (dpled_png_next_chunk(reader, &offset, &chunk) && !dpled_png_is(&chunk, "fcTL", 0)) {
		if (dpled_png_is(&chunk, "IDAT", 0))
			dpled_png_put_chunk(out, "IDAT", chunk.data, chunk.length);
		if (dpled_png_is(&chunk, "fdAT", DPLED_PNG_SEQUENCE_BYTES))
			dpled_png_put_chunk(out, "IDAT", chunk.data + DPLED_PNG_SEQUENCE_BYTES,
					    chunk.length - DPLED_PNG_SEQUENCE_BYTES);
	}
}

/* @control is the frame's fcTL. */
static int dpled_apng_draw(struct dpled_reader *reader, const u8 *control, struct dpled_error *err)
{
	const struct dpled_frame_area area = {
		.width = dpled_get_be(control + 4, 4),
		.height = dpled_get_be(control + 8, 4),
		.x = dpled_get_be(control + 12, 4),
		.y = dpled_get_be(control + 16, 4),
		.disposal = control[24],
	};
	struct dpled_picture frame = {};
	char *data = NULL;
	size_t length;
	FILE *out;
	int ret;

	if ((u64)area.x + area.width > reader->canvas.width ||
	    (u64)area.y + area.height > reader->canvas.height)
		return dpled_fail_damaged(err, "PNG", "a frame lies outside the picture");
	reader->delay_ms = MSEC_PER_SEC * dpled_get_be(control + 20, 2) /
			   (dpled_get_be(control + 22, 2) ?: 100);

	out = open_memstream(&data, &length);
	if (!out)
		return dpled_fail(err, -ENOMEM, "out of memory");
	dpled_apng_put_frame(reader, control, out);

	ret = (fclose(out) ? dpled_fail(err, -ENOMEM, "out of memory") : 0) ?:
	      dpled_png_read(reader, &frame, data, length, err) ?:
	      dpled_reader_start_frame(reader, &area, err);
	if (!ret)
		dpled_picture_blend(&reader->canvas, &frame, area.x, area.y, control[25]);
	dpled_picture_fini(&frame);
	free(data);

	return ret;
}

static int dpled_png_decode(struct dpled_reader *reader, struct dpled_error *err)
{
	struct dpled_apng *apng = reader->state;
	struct dpled_png_chunk chunk;
	int ret;

	if (!apng) {
		dpled_picture_fini(&reader->canvas);
		ret = dpled_png_read(reader, &reader->canvas, reader->data, reader->length, err);
		if (!ret)
			dpled_picture_blend(&reader->canvas, &reader->canvas, 0, 0, false);
		return ret;
	}

	if (!reader->index)
		apng->next = DPLED_PNG_MAGIC_BYTES;
	while (dpled_png_next_chunk(reader, &apng->next, &chunk))
		if (dpled_png_is(&chunk, "fcTL", DPLED_PNG_FCTL_BYTES))
			return dpled_apng_draw(reader, chunk.data, err);

	return dpled_fail_damaged(err, "PNG", "a frame is missing");
}

static int dpled_png_open(struct dpled_reader *reader, struct dpled_error *err)
{
	size_t offset = DPLED_PNG_MAGIC_BYTES;
	const u8 *animation = NULL, *header;
	struct dpled_png_chunk chunk;
	struct dpled_apng apng = {};
	bool ended = false;

	while (!ended && dpled_png_next_chunk(reader, &offset, &chunk)) {
		if (dpled_png_is(&chunk, "IHDR", DPLED_PNG_IHDR_BYTES))
			apng.header = chunk;
		else if (dpled_png_is(&chunk, "PLTE", 0))
			apng.palette = chunk;
		else if (dpled_png_is(&chunk, "tRNS", 0))
			apng.transparency = chunk;
		else if (dpled_png_is(&chunk, "acTL", DPLED_PNG_ACTL_BYTES))
			animation = chunk.data;
		else if (dpled_png_is(&chunk, "eXIf", 0))
			reader->orientation = dpled_exif_orientation(chunk.data, chunk.length);
		ended = dpled_png_is(&chunk, "IEND", 0);
	}

	header = apng.header.data;
	if (!header || !animation || dpled_get_be(animation, 4) < 2)
		return 0;
	if (!ended)
		return dpled_fail_damaged(err, "PNG", "the animation has no end");

	reader->frames = dpled_get_be(animation, 4);
	reader->plays = dpled_get_be(animation + 4, 4);
	reader->state = malloc(sizeof(apng));
	if (!reader->state)
		return dpled_fail(err, -ENOMEM, "out of memory");
	memcpy(reader->state, &apng, sizeof(apng));

	return dpled_reader_set_size(reader, dpled_get_be(header, 4), dpled_get_be(header + 4, 4),
				     header[8] > 8, err);
}

static bool dpled_png_matches(const struct dpled_reader *reader)
{
	return dpled_reader_has(reader, 0, "\x89PNG") && reader->length >= DPLED_PNG_MAGIC_BYTES;
}

const struct dpled_file_format dpled_png_format = {
	.matches = dpled_png_matches,
	.open = dpled_png_open,
	.decode = dpled_png_decode,
};

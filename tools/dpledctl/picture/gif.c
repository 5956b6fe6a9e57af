// SPDX-License-Identifier: GPL-2.0
/* GIF through giflib, a frame at a time: DGifSlurp() would hold every frame in memory. */

#include <gif_lib.h>

#include "format.h"

#define DPLED_GIF_TICK_MS	10
#define DPLED_GIF_LOOP_NAME	"NETSCAPE2.0"

/* @control is for the next image, and @offset is how far giflib has read. */
struct dpled_gif {
	GifFileType *file;
	size_t offset;
	GraphicsControlBlock control;
	GifPixelType line[DPLED_PICTURE_MAX_SIDE];
};

static int dpled_gif_input(GifFileType *file, GifByteType *to, int wanted)
{
	struct dpled_reader *reader = file->UserData;
	struct dpled_gif *gif = reader->state;
	size_t count = min_t(size_t, wanted, reader->length - gif->offset);

	memcpy(to, reader->data + gif->offset, count);
	gif->offset += count;

	return count;
}

static int dpled_gif_fail(int code, struct dpled_error *err)
{
	return dpled_fail_damaged(err, "GIF", GifErrorString(code) ?: "a frame is missing");
}

static int dpled_gif_rewind(struct dpled_reader *reader, struct dpled_error *err)
{
	struct dpled_gif *gif = reader->state;
	int code = 0;

	if (gif->file)
		DGifCloseFile(gif->file, NULL);
	gif->offset = 0;
	gif->file = DGifOpen(reader, dpled_gif_input, &code);

	return gif->file ? 0 : dpled_gif_fail(code, err);
}

/* Each block starts with its length. */
static bool dpled_gif_read_extension(struct dpled_reader *reader)
{
	struct dpled_gif *gif = reader->state;
	GifByteType *block;
	bool is_loop;
	int code;

	if (!DGifGetExtension(gif->file, &code, &block))
		return false;
	if (block && code == GRAPHICS_EXT_FUNC_CODE)
		DGifExtensionToGCB(block[0], block + 1, &gif->control);
	is_loop = block && code == APPLICATION_EXT_FUNC_CODE &&
		  block[0] == strlen(DPLED_GIF_LOOP_NAME) &&
		  !memcmp(block + 1, DPLED_GIF_LOOP_NAME, block[0]);

	while (block) {
		if (!DGifGetExtensionNext(gif->file, &block))
			return false;
		/* The file counts the repeats, where 0 is for ever. */
		if (is_loop && block && block[0] >= 3 && block[1] == 1) {
			u32 repeats = get_unaligned_le16(block + 2);

			reader->plays = repeats ? repeats + 1 : 0;
		}
	}

	return true;
}

/* Reads up to the pixels of the next image. Returns 1 if there is one, and 0 at the end. */
static int dpled_gif_next_image(struct dpled_reader *reader, struct dpled_error *err)
{
	struct dpled_gif *gif = reader->state;
	GifRecordType type;

	gif->control = (GraphicsControlBlock){ .TransparentColor = NO_TRANSPARENT_COLOR };
	/* Many files lack the trailer. */
	while (gif->offset < reader->length) {
		if (!DGifGetRecordType(gif->file, &type))
			return dpled_gif_fail(gif->file->Error, err);
		if (type == TERMINATE_RECORD_TYPE)
			break;

		if (type == IMAGE_DESC_RECORD_TYPE)
			return DGifGetImageHeader(gif->file) ? 1 :
			       dpled_gif_fail(gif->file->Error, err);
		if (!dpled_gif_read_extension(reader))
			return dpled_gif_fail(gif->file->Error, err);
	}

	return 0;
}

static void dpled_gif_put_line(struct dpled_reader *reader, const ColorMapObject *map, u32 y)
{
	const struct dpled_frame_area *area = &reader->area;
	const struct dpled_gif *gif = reader->state;
	u32 x;

	for (x = 0; x < area->width && area->x + x < reader->canvas.width; x++) {
		GifColorType colour = {};

		if (gif->line[x] == gif->control.TransparentColor)
			continue;
		if (gif->line[x] < map->ColorCount)
			colour = map->Colors[gif->line[x]];
		dpled_picture_put(&reader->canvas, area->x + x, y,
				  (u16[]){ colour.Red, colour.Green, colour.Blue });
	}
}

static int dpled_gif_draw(struct dpled_reader *reader, struct dpled_error *err)
{
	/* The first pass is for a plain image, and the other four for an interlaced one. */
	static const u8 starts[] = { 0, 0, 4, 2, 1 }, steps[] = { 1, 8, 8, 4, 2 };
	const struct dpled_frame_area *area = &reader->area;
	struct dpled_gif *gif = reader->state;
	const ColorMapObject *map = gif->file->Image.ColorMap ?: gif->file->SColorMap;
	bool interlaced = gif->file->Image.Interlace;
	u32 pass, y;

	if (!map)
		return dpled_gif_fail(D_GIF_ERR_NO_COLOR_MAP, err);

	for (pass = interlaced; pass < (interlaced ? ARRAY_SIZE(starts) : 1); pass++) {
		for (y = starts[pass]; y < area->height; y += steps[pass]) {
			if (!DGifGetLine(gif->file, gif->line, area->width))
				return dpled_gif_fail(gif->file->Error, err);
			if (area->y + y < reader->canvas.height)
				dpled_gif_put_line(reader, map, area->y + y);
		}
	}

	return 0;
}

static int dpled_gif_decode(struct dpled_reader *reader, struct dpled_error *err)
{
	struct dpled_gif *gif = reader->state;
	struct dpled_frame_area area = {};
	int ret;

	ret = (reader->index ? 0 : dpled_gif_rewind(reader, err)) ?:
	      dpled_gif_next_image(reader, err);
	if (ret <= 0)
		return ret ?: dpled_gif_fail(0, err);

	area.x = gif->file->Image.Left;
	area.y = gif->file->Image.Top;
	area.width = gif->file->Image.Width;
	area.height = gif->file->Image.Height;
	if (gif->control.DisposalMode == DISPOSE_BACKGROUND)
		area.disposal = DPLED_DISPOSE_BACKGROUND;
	if (gif->control.DisposalMode == DISPOSE_PREVIOUS)
		area.disposal = DPLED_DISPOSE_PREVIOUS;
	reader->delay_ms = gif->control.DelayTime * DPLED_GIF_TICK_MS;

	return dpled_reader_check_size(reader, area.width, area.height, err) ?:
	       dpled_reader_start_frame(reader, &area, err) ?: dpled_gif_draw(reader, err);
}

/* Counts the frames without decompressing them, which also finds a file that is cut short. */
static int dpled_gif_open(struct dpled_reader *reader, struct dpled_error *err)
{
	struct dpled_gif *gif = calloc(1, sizeof(*gif));
	GifByteType *block;
	u32 width, height;
	int ret;

	reader->state = gif;
	ret = gif ? dpled_gif_rewind(reader, err) : dpled_fail(err, -ENOMEM, "out of memory");
	if (ret)
		return ret;

	width = gif->file->SWidth;
	height = gif->file->SHeight;
	for (reader->frames = 0; (ret = dpled_gif_next_image(reader, err)) > 0; reader->frames++) {
		const GifImageDesc *image = &gif->file->Image;

		/* As in browsers, the canvas grows to hold the first frame, and clips the rest. */
		if (!reader->frames) {
			width = max_t(u32, width, image->Left + image->Width);
			height = max_t(u32, height, image->Top + image->Height);
		}
		do {
			if (!DGifGetCodeNext(gif->file, &block))
				return dpled_gif_fail(gif->file->Error, err);
		} while (block);
	}

	return ret ?: (reader->frames ? 0 : dpled_gif_fail(0, err)) ?:
	       dpled_reader_set_size(reader, width, height, false, err);
}

static void dpled_gif_close(struct dpled_reader *reader)
{
	struct dpled_gif *gif = reader->state;

	if (gif->file)
		DGifCloseFile(gif->file, NULL);
	free(gif);
}

static bool dpled_gif_matches(const struct dpled_reader *reader)
{
	return dpled_reader_has(reader, 0, "GIF8");
}

const struct dpled_file_format dpled_gif_format = {
	.matches = dpled_gif_matches,
	.open = dpled_gif_open,
	.decode = dpled_gif_decode,
	.close = dpled_gif_close,
};

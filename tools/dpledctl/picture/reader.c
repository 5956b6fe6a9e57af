// SPDX-License-Identifier: GPL-2.0
/* What the formats share: choosing the decoder, limits, and composing an animation's frames. */

#include "core/base/text.h"
#include "format.h"

/* As in browsers, which many files rely on: a delay up to the first means the second. */
#define DPLED_UNSET_DELAY_MS	10
#define DPLED_USUAL_DELAY_MS	100

/* Source pixels to a target pixel, each way, that leave the averaging in light to the scaler. */
#define DPLED_OVERSAMPLING	4

static const struct dpled_file_format *const dpled_formats[] = {
	&dpled_png_format, &dpled_jpeg_format, &dpled_gif_format, &dpled_webp_format,
	&dpled_bmp_format, &dpled_ppm_format,
};

/* Bytes of XML and comments that may come before the svg element. */
#define DPLED_SVG_PROLOGUE	1024

#define DPLED_IS_VIDEO	"this is a video, which mpv --vo=drm can play"
#define DPLED_IS_HEIF	"this is HEIC or AVIF, which heif-convert turns into JPEG"
#define DPLED_IS_SVG	"this is SVG, which rsvg-convert turns into PNG"

static bool dpled_has_suffix(const char *path, const char *suffixes)
{
	struct dpled_text rest = dpled_text_of(suffixes), suffix;
	const char *dot = strrchr(path, '.');

	while (dot && (suffix = dpled_text_word(&rest, " ")).length)
		if (dpled_text_is(suffix, dot + 1))
			return true;

	return false;
}

bool dpled_is_picture_name(const char *path)
{
	return dpled_has_suffix(path, "png apng jpg jpeg jfif gif webp bmp ppm pgm pnm");
}

const char *dpled_unread_format(const char *path)
{
	if (dpled_has_suffix(path, "mp4 m4v mov mkv webm avi mpg mpeg wmv flv ogv 3gp"))
		return DPLED_IS_VIDEO;
	if (dpled_has_suffix(path, "heic heif avif"))
		return DPLED_IS_HEIF;
	if (dpled_has_suffix(path, "svg svgz"))
		return DPLED_IS_SVG;
	if (dpled_has_suffix(path, "tif tiff jxl psd tga ico pdf"))
		return "this is a format that ImageMagick can turn into PNG";

	return NULL;
}

bool dpled_reader_has(const struct dpled_reader *reader, size_t offset, const char *magic)
{
	return reader->length >= offset + strlen(magic) &&
	       !memcmp(reader->data + offset, magic, strlen(magic));
}

int dpled_reader_check_size(const struct dpled_reader *reader, u32 width, u32 height,
			    struct dpled_error *err)
{
	bool moves = reader->frames > 1;
	u32 most = moves ? DPLED_READER_MAX_ANIMATED_PIXELS : DPLED_READER_MAX_PIXELS;

	if (!width || !height || max(width, height) > DPLED_PICTURE_MAX_SIDE ||
	    width * height > most)
		return dpled_fail(err, -ERANGE,
				  "the %s is %ux%u; allowed: 1 to %u pixels a side and %u in all",
				  moves ? "animation" : "picture", width, height,
				  DPLED_PICTURE_MAX_SIDE, most);

	return 0;
}

int dpled_reader_set_size(struct dpled_reader *reader, u32 width, u32 height, bool deep,
			  struct dpled_error *err)
{
	return dpled_reader_check_size(reader, width, height, err) ?:
	       dpled_picture_init(&reader->canvas, width, height, deep, err);
}

int dpled_reader_start_frame(struct dpled_reader *reader, const struct dpled_frame_area *area,
			     struct dpled_error *err)
{
	const struct dpled_frame_area *last = &reader->area;
	struct dpled_picture *canvas = &reader->canvas;
	u32 y;

	if (last->disposal == DPLED_DISPOSE_PREVIOUS)
		swap(canvas->pixels, reader->previous.pixels);
	if (last->disposal == DPLED_DISPOSE_BACKGROUND && last->x < canvas->width)
		for (y = last->y; y < min(last->y + last->height, canvas->height); y++)
			memset(dpled_picture_at(canvas, last->x, y), 0,
			       min(last->width, canvas->width - last->x) *
			       dpled_picture_pixel_bytes(canvas));

	reader->area = *area;
	if (reader->frames == 1 || area->disposal != DPLED_DISPOSE_PREVIOUS)
		return 0;

	if (!reader->previous.pixels &&
	    dpled_picture_init(&reader->previous, canvas->width, canvas->height, canvas->is_deep,
			       err))
		return -ENOMEM;
	memcpy(reader->previous.pixels, canvas->pixels, dpled_picture_bytes(canvas));

	return 0;
}

/* The canvas needs no alpha of its own: colours over black are the premultiplied ones. */
void dpled_picture_blend(struct dpled_picture *to, const struct dpled_picture *from, u32 x, u32 y,
			 bool over)
{
	u32 full = from->is_deep ? U16_MAX : U8_MAX, row, column, c;

	for (row = 0; row < from->height; row++) {
		for (column = 0; column < from->width; column++) {
			const u8 *pixel = dpled_picture_at(from, column, row);
			u32 alpha = from->is_deep ? get_unaligned_le16(pixel + 6) : pixel[3];
			u16 rgb[DPLED_COLOURS], below[DPLED_COLOURS] = {};

			if (alpha == full && to == from)
				continue;

			dpled_picture_get(from, column, row, rgb);
			if (over)
				dpled_picture_get(to, x + column, y + row, below);
			for (c = 0; c < DPLED_COLOURS; c++)
				rgb[c] = DIV_ROUND_CLOSEST(rgb[c] * alpha +
							   below[c] * (full - alpha), full);
			dpled_picture_put(to, x + column, y + row, rgb);
		}
	}
}

int dpled_reader_next(struct dpled_reader *reader, struct dpled_error *err)
{
	int ret;

	if (reader->index == reader->frames) {
		reader->index = 0;
		reader->area = (struct dpled_frame_area){};
		memset(reader->canvas.pixels, 0, dpled_picture_bytes(&reader->canvas));
	}

	ret = reader->format->decode ? reader->format->decode(reader, err) : 0;
	if (reader->delay_ms <= DPLED_UNSET_DELAY_MS)
		reader->delay_ms = DPLED_USUAL_DELAY_MS;
	reader->index++;

	return ret;
}

static const char *dpled_reader_guess(const struct dpled_reader *reader)
{
	if (!reader->length)
		return "the file is empty";
	if (dpled_reader_has(reader, 0, "\xff\xfe") || dpled_reader_has(reader, 0, "\xfe\xff"))
		return "this is UTF-16 text";
	if (dpled_reader_has(reader, 4, "ftyphei") || dpled_reader_has(reader, 4, "ftypavi") ||
	    dpled_reader_has(reader, 4, "ftypmif1"))
		return DPLED_IS_HEIF;
	/* MP4 and QuickTime, Matroska and WebM, and AVI. */
	if (dpled_reader_has(reader, 4, "ftyp") || dpled_reader_has(reader, 8, "AVI ") ||
	    dpled_reader_has(reader, 0, "\x1a\x45\xdf\xa3"))
		return DPLED_IS_VIDEO;
	if (memmem(reader->data, min_t(size_t, reader->length, DPLED_SVG_PROLOGUE), "<svg", 4))
		return DPLED_IS_SVG;

	return "line 1: this does not start as a picture does";
}

int dpled_reader_init(struct dpled_reader *reader, const void *data, size_t length,
		      const struct dpled_target *target, struct dpled_error *err)
{
	size_t i;
	int ret;

	*reader = (struct dpled_reader){
		.orientation = 1,
		.frames = 1,
		.plays = 1,
		.data = data,
		.length = length,
	};
	if (target->scaling != DPLED_SCALE_EXACT)
		reader->least_side = DPLED_OVERSAMPLING * max(target->width, target->height);

	for (i = 0; i < ARRAY_SIZE(dpled_formats) && !reader->format; i++)
		if (dpled_formats[i]->matches(reader))
			reader->format = dpled_formats[i];
	if (!reader->format)
		return dpled_fail(err, -EINVAL, "%s; allowed: " DPLED_READER_FORMATS,
				  dpled_reader_guess(reader));

	ret = reader->format->open(reader, err) ?: dpled_reader_next(reader, err);
	if (ret)
		dpled_reader_close(reader);

	return ret;
}

int dpled_reader_open(struct dpled_reader *reader, const char *path,
		      const struct dpled_target *target, struct dpled_error *err)
{
	struct dpled_bytes bytes;
	int ret;

	*reader = (struct dpled_reader){};
	ret = dpled_file_read(&bytes, path, DPLED_READER_MAX_BYTES, err);
	if (!ret) {
		ret = dpled_reader_init(reader, bytes.data, bytes.length, target, err);
		if (ret) {
			dpled_error_prefix(err, "%s: ", path);
			free(bytes.data);
		} else {
			reader->owned = bytes.data;
		}
	}

	/* A video is often refused for its size, before its content is seen. */
	if ((ret == -EFBIG || ret == -EINVAL) && dpled_unread_format(path))
		dpled_fail(err, ret, "%s: %s; allowed: " DPLED_READER_FORMATS, path,
			   dpled_unread_format(path));

	return ret;
}

void dpled_reader_close(struct dpled_reader *reader)
{
	if (reader->state && reader->format->close)
		reader->format->close(reader);
	else
		free(reader->state);
	dpled_picture_fini(&reader->canvas);
	dpled_picture_fini(&reader->previous);
	free(reader->owned);
	*reader = (struct dpled_reader){};
}

int dpled_picture_load(struct dpled_picture *picture, const char *path,
		       const struct dpled_target *target, struct dpled_error *err)
{
	struct dpled_reader reader;
	int ret;

	*picture = (struct dpled_picture){};
	ret = dpled_reader_open(&reader, path, target, err) ?:
	      dpled_picture_scale(picture, &reader.canvas, reader.orientation, target, err);
	dpled_reader_close(&reader);

	return ret;
}

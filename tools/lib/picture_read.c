// SPDX-License-Identifier: GPL-2.0
/* PNG through libpng, and PPM with its grey sibling PGM. */

#include <png.h>

#include "file.h"
#include "picture.h"

/* Blanks and comments before a number; more than this is no picture. */
#define DPLED_PPM_MAX_GAP	1000000

static void dpled_png_error(png_structp png, png_const_charp message)
{
	dpled_fail(png_get_error_ptr(png), -EINVAL, "the PNG is damaged or cut short: %s", message);
	png_longjmp(png, 1);
}

static void dpled_png_warning(png_structp png, png_const_charp message)
{
}

/* Scales each colour by the alpha, which is in the place of the X. */
static void dpled_png_flatten(struct dpled_picture *picture)
{
	u32 full = picture->is_deep ? U16_MAX : U8_MAX, i, c;

	for (i = 0; i < picture->width * picture->height; i++) {
		u8 *pixel = picture->pixels + i * dpled_picture_pixel_bytes(picture);
		u32 alpha = picture->is_deep ? get_unaligned_le16(pixel + 6) : pixel[3];
		u16 rgb[DPLED_COLOURS];

		dpled_picture_get(picture, i % picture->width, i / picture->width, rgb);
		for (c = 0; c < DPLED_COLOURS; c++)
			rgb[c] = DIV_ROUND_CLOSEST(rgb[c] * alpha, full);
		memset(pixel, 0, dpled_picture_pixel_bytes(picture));
		dpled_picture_put(picture, i % picture->width, i / picture->width, rgb);
	}
}

/* Values are taken as they stand: gamma chunks would undo the display's own curve. */
static int dpled_png_decode(struct dpled_picture *picture, png_structp png, png_infop info,
			    struct dpled_error *err)
{
	int passes, ret;
	u32 y;

	png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
	png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
	png_read_info(png, info);
	ret = dpled_picture_init(picture, png_get_image_width(png, info),
				 png_get_image_height(png, info), png_get_bit_depth(png, info) > 8,
				 err);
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
		for (y = 0; y < picture->height; y++)
			png_read_row(png, picture->pixels + y * png_get_rowbytes(png, info), NULL);
	dpled_png_flatten(picture);

	return 0;
}

static int dpled_png_guard(struct dpled_picture *picture, png_structp png, png_infop info,
			   struct dpled_error *err)
{
	if (setjmp(png_jmpbuf(png)))
		return -EINVAL;

	return dpled_png_decode(picture, png, info, err);
}

static int dpled_png_read(struct dpled_picture *picture, FILE *file, int consumed,
			  struct dpled_error *err)
{
	png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, err, dpled_png_error,
						 dpled_png_warning);
	png_infop info = png_create_info_struct(png);
	int ret;

	if (info) {
		png_init_io(png, file);
		png_set_sig_bytes(png, consumed);
		ret = dpled_png_guard(picture, png, info, err);
	} else {
		ret = dpled_fail(err, -ENOMEM, "out of memory");
	}
	png_destroy_read_struct(&png, &info, NULL);

	return ret;
}

/**
 * struct dpled_ppm - a PPM or PGM being read
 * @file: it
 * @line: for messages
 * @after: the character that ended the last number
 * @crlf: the header's first line ends with CR LF
 * @is_text: its samples are decimal
 * @is_grey: it has one sample a pixel
 * @full: its maxval
 */
struct dpled_ppm {
	FILE *file;
	u32 line;
	int after;
	bool crlf;
	bool is_text;
	bool is_grey;
	u32 full;
};

static int dpled_ppm_getc(struct dpled_ppm *ppm)
{
	int c = getc(ppm->file), before = ppm->after;

	if (c == '\n' && ppm->line == 1)
		ppm->crlf = before == '\r';
	ppm->line += c == '\n';
	ppm->after = c;

	return c;
}

static int dpled_ppm_skip(struct dpled_ppm *ppm, bool blanks)
{
	bool comment = false;
	int c = ppm->after;
	u32 gap;

	for (gap = 0; gap < DPLED_PPM_MAX_GAP && c != EOF; gap++, c = dpled_ppm_getc(ppm)) {
		comment = c == '#' || (comment && c != '\n' && c != '\r');
		if (!comment && !(blanks && isspace(c)))
			break;
	}

	return c;
}

static int dpled_ppm_number(struct dpled_ppm *ppm, const char *what, u32 least, u32 most,
			    u32 *value, struct dpled_error *err)
{
	int c = dpled_ppm_skip(ppm, true);
	u32 digits, line = ppm->line;
	u64 number = 0;

	for (digits = 0; digits < 18 && isdigit(c); digits++, c = dpled_ppm_getc(ppm))
		number = number * 10 + c - '0';
	*value = number;

	if (!digits && c == EOF)
		return dpled_fail(err, -EINVAL, "line %u: the PPM ends where %s should be", line,
				  what);
	if (!digits || number < least || number > most || !(isspace(c) || c == '#' || c == EOF))
		return dpled_fail(err, -EINVAL,
				  "line %u: %s is wrong; allowed: %u to %u",
				  line, what, least, most);

	return 0;
}

static int dpled_ppm_sample(struct dpled_ppm *ppm, u32 *value, struct dpled_error *err)
{
	int high, low;

	if (ppm->is_text)
		return dpled_ppm_number(ppm, "a sample", 0, ppm->full, value, err);

	high = ppm->full > U8_MAX ? getc(ppm->file) : 0;
	low = getc(ppm->file);
	if (low == EOF)
		return dpled_fail(err, -EINVAL, "the PPM is cut short");

	*value = high << 8 | low;
	if (*value > ppm->full)
		return dpled_fail(err, -ERANGE, "the PPM has a sample of %u; allowed: 0 to %u",
				  *value, ppm->full);

	return 0;
}

static int dpled_ppm_read(struct dpled_picture *picture, FILE *file, int kind,
			  struct dpled_error *err)
{
	struct dpled_ppm ppm = {
		.file = file,
		.line = 1,
		.after = ' ',
		.is_text = kind < '4',
		.is_grey = kind == '2' || kind == '5',
	};
	u32 width, height, value = 0, i, c;
	int ret;

	ret = dpled_ppm_number(&ppm, "the width", 1, DPLED_PICTURE_MAX_SIDE, &width, err) ?:
	      dpled_ppm_number(&ppm, "the height", 1, DPLED_PICTURE_MAX_SIDE, &height, err) ?:
	      dpled_ppm_number(&ppm, "the greatest value", 1, U16_MAX, &ppm.full, err) ?:
	      dpled_picture_init(picture, width, height, ppm.full > U8_MAX, err);
	if (ret)
		return ret;

	/* One blank comes before raw samples, or two from a program that ends its lines so. */
	if (dpled_ppm_skip(&ppm, false) == '\r' && ppm.crlf && !ppm.is_text) {
		int next = getc(file);

		if (next != '\n')
			ungetc(next, file);
	}

	for (i = 0; i < width * height && !ret; i++) {
		u16 rgb[DPLED_COLOURS] = {};

		for (c = 0; c < DPLED_COLOURS && !ret; c++) {
			if (!c || !ppm.is_grey)
				ret = dpled_ppm_sample(&ppm, &value, err);
			rgb[c] = DIV_ROUND_CLOSEST(value * (picture->is_deep ? U16_MAX : U8_MAX),
						   ppm.full);
		}
		dpled_picture_put(picture, i % width, i / width, rgb);
	}

	return ret;
}

static int dpled_picture_dispatch(struct dpled_picture *picture, FILE *file,
				  struct dpled_error *err)
{
	int first = getc(file), second = getc(file);

	/* An editor may have put a byte-order mark before a plain PPM. */
	if (first == 0xef && second == 0xbb && getc(file) == 0xbf) {
		first = getc(file);
		second = getc(file);
	}

	if (ferror(file))
		return dpled_fail(err, -errno, "%s", strerror(errno));
	if (first == 0x89 && second == 'P')
		return dpled_png_read(picture, file, 2, err);
	if (toupper(first) == 'P' && second > 0 && strchr("2356", second))
		return dpled_ppm_read(picture, file, second, err);

	return dpled_fail(err, -EINVAL, "%s; allowed: PNG, or PPM or PGM (P2, P3, P5, P6)",
			  first == EOF ? "the file is empty" :
			  first == 0xff && second == 0xd8 ? "this is a JPEG" :
			  first == 'G' && second == 'I' ? "this is a GIF" :
			  first == 'B' && second == 'M' ? "this is a BMP" :
			  first + second == 0xff + 0xfe ? "this is UTF-16 text" :
			  "line 1: this does not start as a picture does");
}

int dpled_picture_read(struct dpled_picture *picture, FILE *file, struct dpled_error *err)
{
	int ret;

	*picture = (struct dpled_picture){};
	ret = dpled_picture_dispatch(picture, file, err);
	if (ret)
		dpled_picture_fini(picture);

	return ret;
}

int dpled_picture_load(struct dpled_picture *picture, const char *path, struct dpled_error *err)
{
	FILE *file = strcmp(path, "-") ? fopen(path, "re") : stdin;
	int ret;

	*picture = (struct dpled_picture){};
	if (!file)
		return dpled_fail_errno(err, path);

	ret = dpled_picture_read(picture, file, err);
	if (ret)
		dpled_error_prefix(err, "%s: ", path);
	if (file != stdin)
		fclose(file);

	return ret;
}

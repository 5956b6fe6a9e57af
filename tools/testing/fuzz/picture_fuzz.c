// SPDX-License-Identifier: GPL-2.0
/* A picture file of any format, played and scaled. */

#include <png.h>

#include "dpledctl/picture/reader.h"
#include "fuzz.h"

#define FUZZ_MAX_SIDE	16
#define FUZZ_MAX_FRAMES	8
/* Larger canvases only make a run slow. */
#define FUZZ_MAX_PIXELS	0x10000U

/* No change to a PNG gets past its checksums, so the input also describes a sound one. */
struct fuzz_png {
	u8 form;
	u8 options;
	u8 width;
	u8 height;
	/* Each row starts one further in. These are the palette and the transparency too. */
	u8 samples[256 * DPLED_COLOURS];
};

static const struct fuzz_png_form {
	u8 type;
	u8 depth;
} fuzz_png_forms[] = {
	{ PNG_COLOR_TYPE_GRAY, 1 }, { PNG_COLOR_TYPE_GRAY, 2 }, { PNG_COLOR_TYPE_GRAY, 4 },
	{ PNG_COLOR_TYPE_GRAY, 8 }, { PNG_COLOR_TYPE_GRAY, 16 },
	{ PNG_COLOR_TYPE_PALETTE, 1 }, { PNG_COLOR_TYPE_PALETTE, 2 },
	{ PNG_COLOR_TYPE_PALETTE, 4 }, { PNG_COLOR_TYPE_PALETTE, 8 },
	{ PNG_COLOR_TYPE_GRAY_ALPHA, 8 }, { PNG_COLOR_TYPE_GRAY_ALPHA, 16 },
	{ PNG_COLOR_TYPE_RGB, 8 }, { PNG_COLOR_TYPE_RGB, 16 },
	{ PNG_COLOR_TYPE_RGB_ALPHA, 8 }, { PNG_COLOR_TYPE_RGB_ALPHA, 16 },
};

static void fuzz_write_png(FILE *out, struct fuzz_png *wanted)
{
	const struct fuzz_png_form *form = &fuzz_png_forms[wanted->form %
							   ARRAY_SIZE(fuzz_png_forms)];
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	bool palette = form->type == PNG_COLOR_TYPE_PALETTE;
	u32 height = wanted->height % FUZZ_MAX_SIDE + 1, y;
	png_color_16 black = {};
	u8 *rows[FUZZ_MAX_SIDE];

	png_init_io(png, out);
	png_set_compression_level(png, 0);
	png_set_IHDR(png, info, wanted->width % FUZZ_MAX_SIDE + 1, height, form->depth, form->type,
		     wanted->options & 1 ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE,
		     PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
	if (palette)
		png_set_PLTE(png, info, (png_color *)wanted->samples, BIT(form->depth));
	if (wanted->options & 2 && !(form->type & PNG_COLOR_MASK_ALPHA))
		png_set_tRNS(png, info, wanted->samples, palette ? BIT(form->depth) : 1, &black);

	for (y = 0; y < height; y++)
		rows[y] = wanted->samples + y;
	png_write_info(png, info);
	png_write_image(png, rows);
	png_write_end(png, info);
	png_destroy_write_struct(&png, &info);
}

static int fuzz_picture(const void *data, size_t size, struct dpled_error *err)
{
	const struct dpled_target target = { 7, 5, size % (DPLED_SCALE_EXACT + 1) };
	struct dpled_picture picture = {};
	struct dpled_reader reader;
	int ret, i;

	ret = dpled_reader_init(&reader, data, size, &target, err);
	for (i = 0; i < FUZZ_MAX_FRAMES && !ret; i++) {
		if (reader.canvas.width * reader.canvas.height > FUZZ_MAX_PIXELS)
			break;
		fuzz_expect(!dpled_picture_scale(&picture, &reader.canvas, reader.orientation,
						 &target, err), "%s", err->text);
		if (reader.frames == 1)
			break;
		ret = dpled_reader_next(&reader, err);
	}
	dpled_picture_fini(&picture);
	dpled_reader_close(&reader);

	return fuzz_refused(ret, err->text);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct dpled_error err = {};
	struct fuzz_png wanted = {};
	size_t length;
	char *png;
	FILE *out;

	fuzz_picture(data, size, &err);

	memcpy(&wanted, data, min(size, sizeof(wanted)));
	out = open_memstream(&png, &length);
	fuzz_write_png(out, &wanted);
	fclose(out);
	fuzz_expect(!fuzz_picture(png, length, &err), "a sound PNG was refused: %s", err.text);
	fuzz_picture(png, size % length, &err);
	free(png);

	return 0;
}

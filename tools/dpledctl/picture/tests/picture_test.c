// SPDX-License-Identifier: GPL-2.0
/* Pictures in every form that programs save them in. */

#include "kselftest_harness.h"

#include <png.h>

#include "dpledctl/picture/reader.h"

#define WIDTH	9
#define HEIGHT	10

#define READ(picture, literal)	read_bytes(picture, literal, sizeof(literal) - 1)

struct form {
	int type;
	int depth;
	bool keyed;
	bool interlaced;
};

static struct dpled_error err;

static int read_bytes(struct dpled_picture *picture, const void *bytes, size_t length)
{
	const struct dpled_target target = { .scaling = DPLED_SCALE_EXACT };
	struct dpled_reader reader;
	int ret = dpled_reader_init(&reader, bytes, length, &target, &err);

	*picture = reader.canvas;
	reader.canvas.pixels = NULL;
	dpled_reader_close(&reader);

	return ret;
}

static int scale(struct dpled_picture *picture, u32 width, u32 height, enum dpled_scaling scaling)
{
	const struct dpled_target target = { width, height, scaling };
	struct dpled_picture from = *picture;
	int ret;

	picture->pixels = NULL;
	ret = dpled_picture_scale(picture, &from, 1, &target, &err);
	dpled_picture_fini(&from);

	return ret;
}

static const char *pixel(const struct dpled_picture *picture, u32 x, u32 y)
{
	static char text[32];
	u16 rgb[DPLED_COLOURS];

	dpled_picture_get(picture, x, y, rgb);
	snprintf(text, sizeof(text), "%u %u %u", rgb[0], rgb[1], rgb[2]);

	return text;
}

static u32 sample(const struct form *form, u32 index, u32 channel)
{
	return (index * 40503 + channel * 12345) % (1U << form->depth);
}

static u32 palette(u32 entry, u32 channel)
{
	return (entry * 37 + channel * 91 + 5) % 256;
}

static void write_colours(png_structp png, png_infop info, const struct form *form)
{
	png_color_16 key = { 0, sample(form, 3, 0), sample(form, 3, 1), sample(form, 3, 2),
			     sample(form, 3, 0) };
	png_color colours[256];
	u8 alphas[256];
	u32 i;

	for (i = 0; i < 256; i++) {
		colours[i].red = palette(i, 0);
		colours[i].green = palette(i, 1);
		colours[i].blue = palette(i, 2);
		alphas[i] = palette(i, 3);
	}
	if (form->type == PNG_COLOR_TYPE_PALETTE)
		png_set_PLTE(png, info, colours, 1 << form->depth);
	if (form->keyed && form->type == PNG_COLOR_TYPE_PALETTE)
		png_set_tRNS(png, info, alphas, 1 << form->depth, NULL);
	else if (form->keyed)
		png_set_tRNS(png, info, NULL, 0, &key);
	png_set_gAMA(png, info, 1.0);
}

static size_t write_png(const struct form *form, char **bytes)
{
	png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
	png_infop info = png_create_info_struct(png);
	u8 data[HEIGHT][WIDTH * 8], *rows[HEIGHT];
	size_t length;
	FILE *file = open_memstream(bytes, &length);
	u32 channels, x, y;

	png_init_io(png, file);
	png_set_IHDR(png, info, WIDTH, HEIGHT, form->depth, form->type, form->interlaced, 0, 0);
	write_colours(png, info, form);
	png_write_info(png, info);
	png_set_packing(png);

	channels = png_get_channels(png, info);
	for (y = 0; y < HEIGHT; y++) {
		u8 *at = data[y];

		rows[y] = at;
		for (x = 0; x < WIDTH * channels; x++) {
			u32 value = sample(form, y * WIDTH + x / channels, x % channels);

			if (form->depth == 16)
				*at++ = value >> 8;
			*at++ = value;
		}
	}
	png_write_image(png, rows);
	png_write_end(png, info);
	png_destroy_write_struct(&png, &info);
	fclose(file);

	return length;
}

static u32 expected(const struct form *form, u32 index, u32 colour)
{
	bool coloured = form->type & PNG_COLOR_MASK_COLOR;
	double top = (1 << form->depth) - 1, alpha = 1;
	u32 first = sample(form, index, 0);

	if (form->type == PNG_COLOR_TYPE_PALETTE)
		return palette(first, colour) * (form->keyed ? palette(first, 3) / 255.0 : 1) + 0.5;

	if (form->type & PNG_COLOR_MASK_ALPHA)
		alpha = sample(form, index, coloured ? 3 : 1) / top;
	else if (form->keyed && first == sample(form, 3, 0))
		alpha = 0;

	return sample(form, index, coloured ? colour : 0) / top * alpha *
	       (form->depth == 16 ? 65535 : 255) + 0.5;
}

static bool form_exists(const struct form *form)
{
	if (form->type == PNG_COLOR_TYPE_PALETTE)
		return form->depth <= 8;
	if (form->type & PNG_COLOR_MASK_ALPHA)
		return form->depth >= 8 && !form->keyed;

	return form->type == PNG_COLOR_TYPE_GRAY || form->depth >= 8;
}

TEST(every_png_form)
{
	static const int types[] = {
		PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GA, PNG_COLOR_TYPE_PALETTE, PNG_COLOR_TYPE_RGB,
		PNG_COLOR_TYPE_RGBA,
	};
	u32 forms = 0, n, i;

	for (n = 0; n < 100; n++) {
		const struct form form = { types[n % 5], 1 << (n / 5 % 5), n / 25 % 2, n / 50 };
		struct dpled_picture picture;
		size_t length;
		char *bytes;

		if (!form_exists(&form))
			continue;
		forms++;
		length = write_png(&form, &bytes);
		ASSERT_EQ(0, read_bytes(&picture, bytes, length));
		ASSERT_EQ(form.depth == 16, picture.is_deep);
		for (i = 0; i < WIDTH * HEIGHT; i++) {
			char text[32];

			snprintf(text, sizeof(text), "%u %u %u", expected(&form, i, 0),
				 expected(&form, i, 1), expected(&form, i, 2));
			ASSERT_STREQ(text, pixel(&picture, i % WIDTH, i / WIDTH))
				TH_LOG("type %d, depth %d, pixel %u", form.type, form.depth, i);
		}
		dpled_picture_fini(&picture);
		free(bytes);
	}
	EXPECT_EQ(52U, forms);
}

TEST(damaged_png)
{
	const struct form form = { .type = PNG_COLOR_TYPE_RGB, .depth = 8 };
	struct dpled_picture picture;
	char *bytes;
	size_t length = write_png(&form, &bytes);

	EXPECT_EQ(-EINVAL, read_bytes(&picture, bytes, length - 30));
	EXPECT_NE(NULL, strstr(err.text, "damaged or cut short"));
	EXPECT_EQ(NULL, picture.pixels);
	bytes[20] ^= 1;
	EXPECT_EQ(-EINVAL, read_bytes(&picture, bytes, length));
	free(bytes);
}

TEST(ppm_forms)
{
	static const char *const forms[] = {
		"P6\n2 1\n255\n\n #xyz",
		"P6 2 1 255\t\n #xyz",
		"P6# a\n#b\n\n2#c\n\t1\n# 9 9\n255#d\n\n #xyz",
		"P6\r\n# from Windows\r\n2 1\r\n255\r\n\n #xyz",
		"P6\n2 1\n255\r\n #xyz",
		"P6\r2 1\r# from a Mac\r255\r\n #xyz",
		"P3\n2 1\n255\n10 32 35 # first\n120 121 122",
		"\xef\xbb\xbfp3\r\n2 1 255\r\n\r\n010 32 35\r\n120 121 122\r\n",
	};
	struct dpled_picture picture;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(forms); i++) {
		ASSERT_EQ(0, read_bytes(&picture, forms[i], strlen(forms[i])))
			TH_LOG("form %zu: %s", i, err.text);
		EXPECT_STREQ("10 32 35", pixel(&picture, 0, 0));
		EXPECT_STREQ("120 121 122", pixel(&picture, 1, 0));
		dpled_picture_fini(&picture);
	}
}

TEST(ppm_depths)
{
	struct dpled_picture picture;

	ASSERT_EQ(0, READ(&picture, "P6 1 1 65535\n\x01\x02\x00\x01\xff\xff"));
	EXPECT_STREQ("258 1 65535", pixel(&picture, 0, 0));
	ASSERT_EQ(0, READ(&picture, "P3 1 1 1023 0 512 1023"));
	EXPECT_STREQ("0 32800 65535", pixel(&picture, 0, 0));
	ASSERT_EQ(0, READ(&picture, "P5 1 1 15\n\x05"));
	EXPECT_STREQ("85 85 85", pixel(&picture, 0, 0));
}

TEST(refusals)
{
	static const char *const cases[][2] = {
		{ "", "the file is empty" },
		{ "\xff\xd8\xff", "the JPEG is damaged" },
		{ "....ftypisom", "a video, which mpv" },
		{ "\x1a\x45\xdf\xa3", "a video, which mpv" },
		{ "....ftypheic", "HEIC or AVIF" },
		{ "....ftypavif", "HEIC or AVIF" },
		{ "<?xml version=\"1.0\"?>\n<svg", "SVG, which" },
		{ "P6\n#\n0 1 255\n", "line 3: the width is wrong; allowed: 1 to 16384" },
		{ "P6 1 4294967297 255\n", "the height is wrong" },
		{ "P6 1 1 65536\n", "the greatest value is wrong" },
		{ "P6 1 1 255\nab", "cut short" },
		{ "P6 1 1 100\nabz", "a sample of 122; allowed: 0 to 100" },
		{ "P3 1 1 255\n1\n2,5\n3", "line 3: a sample is wrong" },
		{ "P3 1 1 255\n1 2\n", "ends where a sample should be" },
	};
	struct dpled_picture picture;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_GT(0, read_bytes(&picture, cases[i][0], strlen(cases[i][0])));
		EXPECT_NE(NULL, strstr(err.text, cases[i][1]))
			TH_LOG("%s", err.text);
	}
}

TEST(fitting)
{
	struct dpled_picture picture;

	/* Whole multiples stay sharp. */
	ASSERT_EQ(0, READ(&picture, "P3 2 1 255 1 2 3 254 100 0"));
	ASSERT_EQ(0, scale(&picture, 4, 4, DPLED_SCALE_FIT));
	EXPECT_STREQ("0 0 0", pixel(&picture, 1, 0));
	EXPECT_STREQ("1 2 3", pixel(&picture, 1, 1));
	EXPECT_STREQ("254 100 0", pixel(&picture, 2, 2));
	EXPECT_STREQ("0 0 0", pixel(&picture, 2, 3));

	/* Half the light is 255 * 0.5^(1 / 2.2). */
	ASSERT_EQ(0, READ(&picture, "P2 2 2 255 0 255 255 0"));
	ASSERT_EQ(0, scale(&picture, 1, 1, DPLED_SCALE_FIT));
	EXPECT_STREQ("186 186 186", pixel(&picture, 0, 0));

	ASSERT_EQ(0, READ(&picture, "P2 7 1 65535 9 9 9 9 9 9 9"));
	ASSERT_EQ(0, scale(&picture, 3, 1, DPLED_SCALE_FIT));
	EXPECT_STREQ("9 9 9", pixel(&picture, 1, 0));
}

TEST(filling_and_exact)
{
	struct dpled_picture picture;

	ASSERT_EQ(0, READ(&picture, "P2 3 1 255 10 20 30"));
	ASSERT_EQ(0, scale(&picture, 2, 2, DPLED_SCALE_FILL));
	EXPECT_STREQ("20 20 20", pixel(&picture, 0, 0));
	EXPECT_STREQ("20 20 20", pixel(&picture, 1, 1));

	/* Cropped across, and with a margin down. */
	ASSERT_EQ(0, READ(&picture, "P2 4 1 255 10 20 30 40"));
	ASSERT_EQ(0, scale(&picture, 2, 3, DPLED_SCALE_EXACT));
	EXPECT_STREQ("0 0 0", pixel(&picture, 0, 0));
	EXPECT_STREQ("20 20 20", pixel(&picture, 0, 1));
	EXPECT_STREQ("30 30 30", pixel(&picture, 1, 1));
}

TEST_HARNESS_MAIN

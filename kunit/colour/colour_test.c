// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static struct dpled_test_display *start(struct kunit *test, const char *settings)
{
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3254, "module-size 16 2; scan 1");

	KUNIT_ASSERT_EQ(test, dpled_test_set(display, "groups 128\nline_levels 512"), 0);
	KUNIT_ASSERT_EQ(test, dpled_test_set(display, settings), 0);
	dpled_test_start(test, display);

	return display;
}

static void expect_codes(struct kunit *test, struct dpled_test_display *display, u32 red, u32 green,
			 u32 blue)
{
	dpled_test_render(display);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 0, 0), red);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_GREEN, 0, 0), green);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_BLUE, 0, 0), blue);
}

/* 65535 x (128 / 255)^2.2 is 14386.2, and for 2 it is 1.53. */
static void gamma_gives_the_nearest_code(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "");

	dpled_test_fill(display, DPLED_XRGB8888, 0xff8002, NULL);
	expect_codes(test, display, 65535, 14386, 2);
}

static void every_one_of_65536_levels_is_reached(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "curve linear");
	u64 code;

	for (code = 0; code <= U16_MAX; code++) {
		dpled_test_fill(display, DPLED_XRGB16161616, code, NULL);
		dpled_test_render(display);
		if (dpled_test_code(display, DPLED_BLUE, 0, 0) != code)
			break;
	}
	KUNIT_EXPECT_EQ(test, code, 65536);
}

static void white_balance_scales_each_colour(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "white_balance 100 25 0");

	dpled_test_fill(display, DPLED_XRGB8888, 0xffffff, NULL);
	expect_codes(test, display, 65535, 16384, 0);
}

static void matrix_clamps_and_comes_before_the_table(struct kunit *test)
{
	struct dpled_correction *correction = dpled_test_alloc(test, sizeof(*correction));
	struct dpled_test_display *display = start(test, "curve linear");
	u32 i, c;

	correction->has_matrix = true;
	correction->matrix[DPLED_RED][DPLED_BLUE] = 1 << DPLED_MATRIX_SHIFT;
	correction->matrix[DPLED_GREEN][DPLED_RED] = 2 << DPLED_MATRIX_SHIFT;
	correction->matrix[DPLED_BLUE][DPLED_RED] = -(1 << DPLED_MATRIX_SHIFT);
	dpled_encoder_correct(&display->encoder, correction);
	dpled_test_fill(display, DPLED_XRGB8888, 0xc00010, NULL);
	expect_codes(test, display, 0x1010, 0xffff, 0);

	correction->has_lut = true;
	for (i = 0; i < DPLED_LUT_SIZE; i++)
		for (c = 0; c < DPLED_COLOURS; c++)
			correction->lut[i][c] = U16_MAX - i * 257;
	dpled_encoder_correct(&display->encoder, correction);
	expect_codes(test, display, 0xefef, 0, 0xffff);
}

DPLED_TEST_SUITE(colour,
		 KUNIT_CASE(gamma_gives_the_nearest_code),
		 KUNIT_CASE(every_one_of_65536_levels_is_reached),
		 KUNIT_CASE(white_balance_scales_each_colour),
		 KUNIT_CASE(matrix_clamps_and_comes_before_the_table));

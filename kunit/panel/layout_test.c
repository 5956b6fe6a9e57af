// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

#define NO_LED	U16_MAX

/* The coordinates follow from the modules' descriptions, not from the code. */
static const struct {
	const char *node;
	u16 set, line, word, latch, x, y;
} cases[] = {
	{ "", 0, 0, 0, 0, 0, 0 },
	{ "", 1, 3, 2, 5, 37, 19 },
	{ "reverse-channels", 0, 3, 2, 5, 42, 3 },
	{ "colour-set-order 1 0", 0, 3, 2, 5, 37, 19 },
	{ "chain-length 3; parallel-chains 2", 3, 15, 9, 1, 145, 63 },
	{ "module-size 64 16; colour-sets side-by-side", 0, 7, 1, 2, 50, 7 },
	{ "module-size 64 16; colour-sets side-by-side", 1, 7, 1, 2, 18, 7 },
	{ "colour-sets quadrants", 0, 1, 0, 2, 34, 1 },
	{ "colour-sets quadrants", 1, 1, 0, 2, 34, 17 },
	{ "colour-sets quadrants", 2, 1, 0, 2, 2, 1 },
	{ "colour-sets quadrants", 3, 1, 0, 2, 2, 17 },
	{ "module-size 64 16", 1, 0, 0, 0, NO_LED },
	{ "module-size 40 32; chain-length 2", 0, 0, 2, 8, NO_LED },
	{ "module-size 40 32; chain-length 2", 0, 0, 3, 0, 40, 0 },
	{ "module-size 104 32; unconnected-channels 48 4 60 4", 0, 0, 3, 3, NO_LED },
	{ "module-size 104 32; unconnected-channels 48 4 60 4", 0, 0, 3, 4, 48, 0 },
	{ "module-size 104 32; unconnected-channels 48 4 60 4", 0, 0, 3, 12, NO_LED },
	{ "module-size 104 32; unconnected-channels 48 4 60 4", 0, 0, 6, 15, 103, 0 },
	{ "chain-length 2; wall-size 1 2; wall-order serpentine-rows", 0, 1, 4, 2, 61, 62 },
};

static void slots_hold_their_pixels(struct kunit *test)
{
	struct dpled_layout layout;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct dpled_geometry *geometry =
			&dpled_test_display(test, DPLED_DP3264S, cases[i].node)->panel.geometry;
		u32 tile = cases[i].line * geometry->chips + cases[i].word;
		u32 slot = tile * DPLED_CHANNELS + cases[i].latch;
		u32 pixel = cases[i].y * geometry->width + cases[i].x;

		KUNIT_ASSERT_EQ(test, dpled_layout_init(&layout, geometry), 0);
		if (cases[i].x == NO_LED)
			pixel = layout.pixels;
		else
			KUNIT_EXPECT_EQ_MSG(test, layout.tile_of[pixel], tile, "case %zu", i);
		KUNIT_EXPECT_EQ_MSG(test, layout.pixel_of[slot * layout.lanes + cases[i].set],
				    pixel,
				    "case %zu", i);
		KUNIT_EXPECT_NULL(test, layout.trim);
		dpled_layout_fini(&layout);
	}
}

static void gain_dims_one_module_and_gaps_have_no_tile(struct kunit *test)
{
	const char *node = "chain-length 2; wall-gap 1 0; module-gains 1 50 100 0";
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, node);
	struct dpled_layout layout;

	KUNIT_ASSERT_EQ(test, dpled_layout_init(&layout, &display->panel.geometry), 0);
	KUNIT_EXPECT_EQ(test, layout.tile_of[64], DPLED_NO_TILE);
	KUNIT_EXPECT_EQ(test, layout.trim[63][DPLED_RED], DPLED_TRIM_ONE);
	KUNIT_EXPECT_EQ(test, layout.trim[65][DPLED_RED], DPLED_TRIM_ONE / 2);
	KUNIT_EXPECT_EQ(test, layout.trim[65][DPLED_GREEN], DPLED_TRIM_ONE);
	KUNIT_EXPECT_EQ(test, layout.trim[layout.pixels - 1][DPLED_BLUE], 0);
	dpled_layout_fini(&layout);
}

DPLED_TEST_SUITE(layout,
		 KUNIT_CASE(slots_hold_their_pixels),
		 KUNIT_CASE(gain_dims_one_module_and_gaps_have_no_tile));

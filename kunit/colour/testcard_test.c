// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/colour/testcard.h"

static const struct dpled_canvas *draw(struct kunit *test, const char *node,
				       enum dpled_testcard card)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, node);

	dpled_test_start(test, display);
	dpled_canvas_clear(&display->encoder.picture, true);
	dpled_testcard_draw(&display->encoder.picture, &display->panel.geometry, card);
	KUNIT_EXPECT_FALSE(test, display->encoder.picture.is_deep);

	return &display->encoder.picture;
}

static u32 at(const struct dpled_canvas *canvas, u32 x, u32 y)
{
	return canvas->shallow[y * canvas->width + x];
}

static void ramps_run_from_black_to_full(struct kunit *test)
{
	const struct dpled_canvas *canvas = draw(test, "chain-length 4", DPLED_TESTCARD_RAMPS);
	u32 x;

	for (x = 0; x < 256; x++) {
		KUNIT_EXPECT_EQ(test, at(canvas, x, 7), x << 16);
		KUNIT_EXPECT_EQ(test, at(canvas, x, 8), x << 8);
		KUNIT_EXPECT_EQ(test, at(canvas, x, 16), x);
		KUNIT_EXPECT_EQ(test, at(canvas, x, 31), x * 0x010101);
	}
}

static void grid_has_border_lines_and_diagonal(struct kunit *test)
{
	const struct dpled_canvas *canvas = draw(test, "", DPLED_TESTCARD_GRID);

	KUNIT_EXPECT_EQ(test, at(canvas, 63, 5), 0xffffff);
	KUNIT_EXPECT_EQ(test, at(canvas, 5, 5), 0xff0000);
	KUNIT_EXPECT_EQ(test, at(canvas, 8, 5), 0x00ff00);
	KUNIT_EXPECT_EQ(test, at(canvas, 5, 8), 0x0000ff);
	KUNIT_EXPECT_EQ(test, at(canvas, 6, 5), 0);
}

static void ghosting_leaves_neighbours_dark(struct kunit *test)
{
	const struct dpled_canvas *canvas = draw(test, "", DPLED_TESTCARD_GHOSTING);
	u32 lit = 0, x, y;

	for (y = 0; y < 32; y++) {
		for (x = 0; x < 64; x++) {
			lit += !!at(canvas, x, y);
			KUNIT_ASSERT_FALSE(test, at(canvas, x, y) && at(canvas, x, (y + 1) % 32));
		}
	}
	KUNIT_EXPECT_EQ(test, lit, 4 * 32);
}

/* Module 12 is the first of the second row, which runs back upside down. */
static void module_numbers_stand_upright(struct kunit *test)
{
	static const char *const rows[] = {
		"bbbbbbbbbbb",
		"b..#..###.b",
		"b.##....#.b",
		"b..#..###.b",
		"b..#..#...b",
		"b.###.###.b",
		"bbbbbbbbbbr",
	};
	const char *node = "module-size 11 7; scan 7; chain-length 24; wall-size 12 2; "
			   "wall-order serpentine-rows";
	const struct dpled_canvas *canvas = draw(test, node, DPLED_TESTCARD_MODULES);
	char row[12] = {};
	u32 x, y;

	for (y = 0; y < 7; y++) {
		for (x = 0; x < 11; x++) {
			u32 pixel = at(canvas, 11 * 11 + x, 7 + y);

			row[x] = pixel == 0xffffff ? '#' : ".br"[!!pixel + (pixel == 0xff0000)];
		}
		KUNIT_EXPECT_STREQ(test, row, rows[y]);
	}
}

static void every_card_fits_one_pixel(struct kunit *test)
{
	static const u32 pixels[DPLED_TESTCARDS] = {
		0, 0xffffff, 0xff0000, 0x00ff00, 0x0000ff, 0xff0000, 0xffffff, 0xff0000, 0xffffff,
		0xffffff, 0x080808, 0x808080,
	};
	enum dpled_testcard card;

	for (card = 0; card < DPLED_TESTCARDS; card++) {
		const struct dpled_canvas *canvas = draw(test, "module-size 1 1; scan 1", card);

		KUNIT_EXPECT_EQ_MSG(test, canvas->shallow[0], pixels[card], "%s",
				    dpled_testcard_names[card]);
		KUNIT_EXPECT_EQ(test, canvas->shallow[1], 0);
	}
}

DPLED_TEST_SUITE(testcard,
		 KUNIT_CASE(ramps_run_from_black_to_full),
		 KUNIT_CASE(grid_has_border_lines_and_diagonal),
		 KUNIT_CASE(ghosting_leaves_neighbours_dark),
		 KUNIT_CASE(module_numbers_stand_upright),
		 KUNIT_CASE(every_card_fits_one_pixel));

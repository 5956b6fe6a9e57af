// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/panel/wall.h"

static const struct dpled_geometry *parse(struct kunit *test, const char *node)
{
	return &dpled_test_display(test, DPLED_DP3264S, node)->panel.geometry;
}

static void presets_place_six_modules(struct kunit *test)
{
	static const struct {
		const char *order;
		u8 columns[6];
		u8 rows[6];
		u8 upside_down;
	} presets[] = {
		{ "rows", { 0, 1, 2, 0, 1, 2 }, { 0, 0, 0, 1, 1, 1 } },
		{ "serpentine-rows", { 0, 1, 2, 2, 1, 0 }, { 0, 0, 0, 1, 1, 1 }, GENMASK(5, 3) },
		{ "columns", { 0, 0, 1, 1, 2, 2 }, { 0, 1, 0, 1, 0, 1 } },
		{ "serpentine-columns", { 0, 0, 1, 1, 2, 2 }, { 0, 1, 1, 0, 0, 1 } },
	};
	const char *wall = "chain-length 6; wall-size 3 2; wall-gap 2 5";
	size_t i, m;

	for (i = 0; i < ARRAY_SIZE(presets); i++) {
		const struct dpled_geometry *geometry =
			parse(test,
			      dpled_test_format(test, "%s; wall-order %s", wall, presets[i].order));

		KUNIT_EXPECT_EQ(test, geometry->width, 3 * 64 + 2 * 2);
		KUNIT_EXPECT_EQ(test, geometry->height, 2 * 32 + 5);
		for (m = 0; m < 6; m++) {
			KUNIT_EXPECT_EQ(test, geometry->modules[m].x, presets[i].columns[m] * 66);
			KUNIT_EXPECT_EQ(test, geometry->modules[m].y, presets[i].rows[m] * 37);
			KUNIT_EXPECT_EQ(test, geometry->modules[m].rotation,
					presets[i].upside_down & BIT(m) ? 180 : 0);
		}
	}
}

/* Follows the pixel 2 from the left and 1 from the top, on a module at 10, 20. */
static void mirror_comes_before_a_clockwise_turn(struct kunit *test)
{
	static const struct {
		u32 rotation, mirror, x, y;
	} cases[] = {
		{ 0, 0, 2, 1 }, { 90, 0, 30, 2 }, { 180, 0, 61, 30 }, { 270, 0, 1, 61 },
		{ 0, 1, 61, 1 }, { 90, 1, 30, 61 }, { 180, 1, 2, 30 }, { 270, 1, 1, 2 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct dpled_geometry *geometry =
			parse(test, dpled_test_format(test, "module-positions 10 20 %u %u",
						      cases[i].rotation, cases[i].mirror));
		u32 index = dpled_wall_index(geometry, 0, 2, 1);

		KUNIT_EXPECT_EQ(test, geometry->width + geometry->height, 10 + 20 + 64 + 32);
		KUNIT_EXPECT_EQ(test, geometry->width == 10 + 64, !(cases[i].rotation % 180));
		KUNIT_EXPECT_EQ(test, index % geometry->width, 10 + cases[i].x);
		KUNIT_EXPECT_EQ(test, index / geometry->width, 20 + cases[i].y);
	}
}

static void canvas_reaches_its_limits(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, parse(test, "chain-length 128")->width, 8192);
	KUNIT_EXPECT_EQ(test, parse(test, "module-positions 1984 2016 0 0")->height, 2048);
}

static void impossible_walls_are_refused(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "chain-length 4; wall-size 3 1", "depuw,wall-size: 3 by 1", "allowed: 4" },
		{ "chain-length 129", "depuw,chain-length: module 128", "8192" },
		{ "chain-length 9; wall-gap 1024 0", "depuw,wall-gap: module 8", "8192" },
		{ "wall-size 1 1; module-positions 0 0 0 0", "depuw,module-positions",
		  "wall-size" },
		{ "chain-length 2; module-positions 0 0 0 0", "depuw,module-positions",
		  "allowed: 2" },
		{ "module-positions 0 0 45 0", "depuw,module-positions: module 0",
		  "90, 180 or 270" },
		{ "module-positions 0 0 0 2", "depuw,module-positions: module 0", "0 or 1" },
		{ "module-positions 65536 0 0 0", "depuw,module-positions: module 0", "8192" },
		{ "module-positions 1985 2016 0 0", "depuw,module-positions: module 0", "4194304" },
		{ "chain-length 2; module-positions 0 0 90 0 31 63 0 0",
		  "depuw,module-positions: module 1", "overlaps module 0" },
		{ "module-gains 1 90 90 90", "depuw,module-gains: module 1", "0 to 0" },
		{ "module-gains 0 90 101 90", "depuw,module-gains: module 0", "0 to 100" },
		{ "module-gains 0 1 1 1 0 2 2 2", "depuw,module-gains: module 0", "twice" },
	};

	dpled_test_refuse_nodes(test, DPLED_DP3264S, refusals, ARRAY_SIZE(refusals));
}

DPLED_TEST_SUITE(wall,
		 KUNIT_CASE(presets_place_six_modules),
		 KUNIT_CASE(mirror_comes_before_a_clockwise_turn),
		 KUNIT_CASE(canvas_reaches_its_limits),
		 KUNIT_CASE(impossible_walls_are_refused));

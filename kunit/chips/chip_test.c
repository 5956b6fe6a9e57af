// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static void table_matches_the_datasheets(struct kunit *test)
{
	static const struct {
		const char *name;
		u32 scan, levels, most_ma;
		bool double_edge, internal;
	} sheets[] = {
		{ "dp3252", 16, 65536, 40, true, true },
		{ "dp3254", 32, 65536, 25, true, true },
		{ "DP3264S", 64, 16384, 20, false, false },
		{ "dp3265s", 64, 16384, 20, false, false },
		{ "dp3364s", 64, 16384, 20, true, false },
		{ "dp3369s", 64, 65536, 25, true, true },
	};
	struct dpled_error err;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(sheets); i++) {
		const struct dpled_chip *chip = dpled_chip_find(sheets[i].name, &err);
		const struct dpled_depuw_traits *traits;

		KUNIT_ASSERT_NOT_NULL(test, chip);
		traits = dpled_depuw_traits(chip);
		KUNIT_EXPECT_EQ(test, chip->max_scan, sheets[i].scan);
		KUNIT_EXPECT_EQ(test, traits->max_groups * traits->max_line_levels,
				sheets[i].levels);
		KUNIT_EXPECT_EQ(test, traits->knee_max_ma[traits->knees - 1], sheets[i].most_ma);
		KUNIT_EXPECT_EQ(test, !!(chip->features & DPLED_HAS_DOUBLE_EDGE),
				sheets[i].double_edge);
		KUNIT_EXPECT_EQ(test, !!(chip->features & DPLED_HAS_INTERNAL_SOURCE),
				sheets[i].internal);
	}
}

static void defaults_are_those_that_work(struct kunit *test)
{
	u32 chip, c;

	for (chip = 0; chip < DPLED_DEPUW_CHIPS; chip++) {
		for (c = 0; c < DPLED_COLOURS; c++) {
			KUNIT_EXPECT_EQ(test, dpled_test_chip(chip)->tuning->value[0x08][c], 0x7f);
			KUNIT_EXPECT_TRUE(test,
					  dpled_test_chip(chip)->tuning->value[0x0c][c] & BIT(3));
		}
	}
}

static void unknown_name_lists_the_known(struct kunit *test)
{
	struct dpled_error err;

	KUNIT_EXPECT_NULL(test, dpled_chip_find("fm6999", &err));
	KUNIT_EXPECT_NOT_NULL(test, strstr(err.text, "allowed: dp3252, dp3254"));
}

DPLED_TEST_SUITE(chip,
		 KUNIT_CASE(table_matches_the_datasheets),
		 KUNIT_CASE(defaults_are_those_that_work),
		 KUNIT_CASE(unknown_name_lists_the_known));

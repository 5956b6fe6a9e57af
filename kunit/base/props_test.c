// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

#define NODE	"one 5; two 5 6; three 5 6 7; word five; flag"

static void numbers_are_checked_for_count_and_range(struct kunit *test)
{
	const struct dpled_props *props = dpled_test_props(test, NODE);
	struct dpled_error err;
	u32 value = 9;

	KUNIT_EXPECT_EQ(test, dpled_prop_u32(props, "depuw,none", 0, 5, &value, &err), 0);
	KUNIT_EXPECT_EQ(test, dpled_prop_u32(props, "depuw,two", 0, 5, &value, &err), -EINVAL);
	KUNIT_EXPECT_EQ(test, dpled_prop_u32(props, "depuw,word", 0, 5, &value, &err), -EINVAL);
	KUNIT_EXPECT_EQ(test, dpled_prop_u32(props, "depuw,one", 0, 4, &value, &err), -ERANGE);
	KUNIT_EXPECT_STREQ(test, err.text, "depuw,one: 5 is out of range; allowed: 0 to 4");
	KUNIT_EXPECT_EQ(test, value, 9);
	KUNIT_EXPECT_EQ(test, dpled_prop_u32(props, "depuw,one", 5, 5, &value, &err), 0);
	KUNIT_EXPECT_EQ(test, value, 5);
}

static void one_number_serves_all_colours(struct kunit *test)
{
	const struct dpled_props *props = dpled_test_props(test, NODE);
	struct dpled_error err;
	u32 values[DPLED_COLOURS];

	KUNIT_EXPECT_EQ(test, dpled_prop_colours(props, "depuw,one", 0, 9, values, &err), 0);
	KUNIT_EXPECT_EQ(test, values[DPLED_BLUE], 5);
	KUNIT_EXPECT_EQ(test, dpled_prop_colours(props, "depuw,three", 0, 9, values, &err), 0);
	KUNIT_EXPECT_EQ(test, values[DPLED_BLUE], 7);
	KUNIT_EXPECT_EQ(test, dpled_prop_colours(props, "depuw,two", 0, 9, values, &err), -EINVAL);
}

static void lists_hold_whole_entries_and_do_not_overflow(struct kunit *test)
{
	const struct dpled_props *props = dpled_test_props(test, NODE);
	struct dpled_error err;
	u32 cells[2];

	KUNIT_EXPECT_EQ(test, dpled_prop_list(props, "depuw,none", cells, 1, 2, &err), 0);
	KUNIT_EXPECT_EQ(test, dpled_prop_list(props, "depuw,two", cells, 1, 2, &err), 2);
	KUNIT_EXPECT_EQ(test, dpled_prop_list(props, "depuw,three", cells, 1, 2, &err), -EINVAL);
	KUNIT_EXPECT_EQ(test, dpled_prop_list(props, "depuw,one", cells, 2, 1, &err), -EINVAL);
	KUNIT_EXPECT_EQ(test, dpled_prop_list(props, "depuw,flag", cells, 1, 2, &err), -EINVAL);
}

DPLED_TEST_SUITE(props,
		 KUNIT_CASE(numbers_are_checked_for_count_and_range),
		 KUNIT_CASE(one_number_serves_all_colours),
		 KUNIT_CASE(lists_hold_whole_entries_and_do_not_overflow));

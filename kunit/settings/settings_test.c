// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static void chip_refuses_what_it_lacks_by_name(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "mode low-grey", "mode", "the dp3264s has no low-grey" },
		{ "clock_edge double", "clock_edge", "the dp3264s has no double-edge" },
		{ "current_source internal", "current_source", "the dp3264s has no internal" },
		{ "groups 65", "groups", "1 to 64" },
		{ "line_levels 260", "line_levels", "up to 256" },
		{ "line_levels 30", "line_levels", "multiples of 4" },
		{ "register_06 0x47", "multiplier", "1 to 4" },
		{ "repeats 2", "repeats", "1 to 1" },
		{ "row_order interlaced", "row_order", "binary rows" },
		{ "row_blanking_volts 2", "row_blanking_volts", "binary rows" },
	};

	dpled_test_refuse_settings(test, dpled_test_display(test, DPLED_DP3264S, ""), refusals,
				   ARRAY_SIZE(refusals));
}

static void raw_registers_cannot_break_the_scan(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "register_01 0", "line 1: register 0x01", "0x02 to 0x17" },
		{ "register_18 0", "line 1: register 0x18", "0x02 to 0x17" },
		{ "register_07 0x100", "line 1: register 0x07", "0x00 to 0xff" },
		{ "register_02 0x1f", "line 1: register 0x02", "the scan of 16" },
		{ "register_0c 0x09", "line 1: register 0x0c", "open-circuit" },
		{ "register_04 1 2 3", "line 1: register 0x04", "the colours differ" },
	};

	dpled_test_refuse_settings(test, dpled_test_display(test, DPLED_DP3264S, ""), refusals,
				   ARRAY_SIZE(refusals));
}

static void raw_values_pin_the_plan(struct kunit *test)
{
	const char *text = "register_03 0x0f\nregister_04 0x1f\nregister_06 0x42\nregister_0c 0x8c";
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, "");

	KUNIT_ASSERT_EQ(test, dpled_test_set(display, text), 0);
	KUNIT_EXPECT_EQ(test, display->plan.pwm.groups, 16);
	KUNIT_EXPECT_EQ(test, display->plan.pwm.line_levels, 128);
	KUNIT_EXPECT_EQ(test, display->plan.pwm.multiplier, 3);
	KUNIT_EXPECT_EQ(test, to_depuw(&display->settings)->mode, DPLED_MODE_HIGH_GREY_SYNC);
}

DPLED_TEST_SUITE(settings,
		 KUNIT_CASE(chip_refuses_what_it_lacks_by_name),
		 KUNIT_CASE(raw_registers_cannot_break_the_scan),
		 KUNIT_CASE(raw_values_pin_the_plan));

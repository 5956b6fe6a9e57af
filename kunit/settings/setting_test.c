// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/settings/setting.h"

static void values_are_read_as_people_type_them(struct kunit *test)
{
	static const char *const cases[][3] = {
		{ "line_change", "30\n", "30" },
		{ "Line-Change", " \t0X1e \r\n", "30" },
		{ "line_change", "+020", "20" },
		{ "groups", "AUTO", "auto" },
		{ "mode", "High_Grey_Async\n", "high-grey-async" },
		{ "gamma", "2,4", "2.4" },
		{ "gain_green", "75 %", "75" },
		{ "gain", "25 50  100", "25 50 100" },
		{ "gain_red", "33", "32.813" },
		{ "blanking_enable", "Off", "0 0 0" },
		{ "row_order", "Interlaced", "interlaced" },
		{ "row_order", "3, 1 2;0", "3,1,2,0" },
		{ "row_order", "0,2,1,3", "interlaced" },
	};
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S, "module-size 64 8; scan 4");
	struct dpled_settings *settings = &display->settings;
	char text[32];
	u32 i, colour;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_text name = dpled_text_of(cases[i][0]);
		struct dpled_text value = dpled_text_of(cases[i][1]);
		const struct dpled_setting *setting = dpled_setting_find(name, &colour);
		int ret;

		KUNIT_ASSERT_NOT_NULL(test, setting);
		ret = dpled_setting_parse(setting, settings, &display->panel, colour, value,
					  &display->err);
		KUNIT_EXPECT_EQ_MSG(test, ret, 0, "%s", display->err.text);
		dpled_setting_print(setting, settings, &display->panel, colour, text, sizeof(text));
		KUNIT_EXPECT_STREQ(test, text, cases[i][2]);
	}
}

static void refusals_say_what_is_allowed(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "line_change 7", "line 1: line_change", "17 to 1000" },
		{ "line_change -25", "line 1: line_change", "out of range" },
		{ "line_change 25.5", "line 1: line_change", "not understood" },
		{ "line_change", "line 1: line_change", "17 to 1000" },
		{ "groups 99999999999999999999999", "line 1: groups", "1 to 128, or auto" },
		{ "gamma 0.5", "line 1: gamma", "1 to 5" },
		{ "gain 50 60", "line 1: gain", "12.5 to 200" },
		{ "curve log", "line 1: curve", "gamma, srgb, cie1931, linear" },
		{ "row_order 0 1 2", "line 1: row_order", "0 to 15 once" },
		{ "current_trim 3", "line 1: current_trim", "the dp3264s has no such" },
		{ "gamma_red 2", "line 1: \"gamma_red\"", "not a setting" },
	};

	dpled_test_refuse_settings(test, dpled_test_display(test, DPLED_DP3264S, ""), refusals,
				   ARRAY_SIZE(refusals));
}

DPLED_TEST_SUITE(setting,
		 KUNIT_CASE(values_are_read_as_people_type_them),
		 KUNIT_CASE(refusals_say_what_is_allowed));

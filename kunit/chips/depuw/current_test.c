// SPDX-License-Identifier: GPL-2.0

#include "../../helper.h"

static u32 microamp(struct dpled_test_display *display)
{
	return dpled_current_microamp(&display->settings.registers, &display->panel, DPLED_RED);
}

static void gain_register_is_not_monotonic(struct kunit *test)
{
	static const u16 cases[][2] = {
		{ 0x0f, 16 }, { 0x3f, 64 }, { 0x40, 2 }, { 0x7f, 128 }, { 0xbf, 192 },
		{ 0xff, 256 },
	};
	struct dpled_registers registers = {};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		registers.value[0x08][DPLED_RED] = cases[i][0];
		KUNIT_EXPECT_EQ(test, dpled_depuw_gain(&registers, DPLED_RED), cases[i][1]);
	}
	for (i = 1; i <= 256; i++) {
		dpled_depuw_set_gain(&registers, DPLED_RED, i);
		KUNIT_EXPECT_LE(test, abs((int)(dpled_depuw_gain(&registers, DPLED_RED) - i)),
				DIV_ROUND_UP(i, 64) / 2);
	}
}

static void example_1_kilohm_gives_18_ma(struct kunit *test)
{
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S, "resistor-ohms 1000");

	KUNIT_EXPECT_EQ(test, microamp(display), 18000);
	KUNIT_ASSERT_EQ(test, dpled_test_set(display, "gain 50"), 0);
	KUNIT_EXPECT_EQ(test, microamp(display), 9000);
}

/* (70 + 0.4 x (trim - 16)) microamps x register 08, and half as much again at an odd knee. */
static void no_resistor_formula(struct kunit *test)
{
	const char *node = "current-source internal; current-trim 16; knee 0";
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3254, node);

	KUNIT_EXPECT_EQ(test, microamp(display), 70 * 128);
	KUNIT_ASSERT_EQ(test, dpled_test_set(display, "current_trim 26\nregister_08 100"), 0);
	KUNIT_EXPECT_EQ(test, microamp(display), 74 * 100);
	KUNIT_ASSERT_EQ(test, dpled_test_set(display, "knee 1"), 0);
	KUNIT_EXPECT_EQ(test, microamp(display), 11100);

	/* The trim ends at 7.5% over its middle, whatever the register can hold. */
	KUNIT_ASSERT_EQ(test, dpled_test_set(display, "current_trim 63\nknee 0"), 0);
	KUNIT_EXPECT_EQ(test, microamp(display), 7520);
}

static void refuse(struct kunit *test, enum dpled_chip_id chip, const char *node,
		   struct dpled_test_refusal refusal)
{
	dpled_test_refuse_settings(test, dpled_test_display(test, chip, node), &refusal, 1);
}

static void no_setting_overdrives_an_led(struct kunit *test)
{
	refuse(test, DPLED_DP3264S, "resistor-ohms 1000",
	       (struct dpled_test_refusal){ "gain 125", "gain_red", "500 to 20000" });
	refuse(test, DPLED_DP3264S, "resistor-ohms 1000",
	       (struct dpled_test_refusal){ "register_08 0xff", "gain_red", "500 to 20000" });
	refuse(test, DPLED_DP3264S, "resistor-ohms 2000; max-current-microamp 9000",
	       (struct dpled_test_refusal){ "gain_blue 105", "gain_blue", "up to the 9000" });
	refuse(test, DPLED_DP3264S, "gain-percent 50",
	       (struct dpled_test_refusal){ "gain 51", "gain_red", "12.5 to 50" });
	refuse(test, DPLED_DP3264S, "max-gain-percent 150",
	       (struct dpled_test_refusal){ "gain 160", "gain_red", "12.5 to 150" });
	refuse(test, DPLED_DP3254, "",
	       (struct dpled_test_refusal){ "gain 15", "gain_red", "allowed: 20" });
	refuse(test, DPLED_DP3254, "",
	       (struct dpled_test_refusal){ "register_09 0xe0", "current_source", "max-current" });
}

static void backlight_is_monotonic_and_spends_gain_first(struct kunit *test)
{
	static const char *const nodes[] = { "", "gain-percent 200", "resistor-ohms 20000" };
	u32 i;

	for (i = 0; i < ARRAY_SIZE(nodes) * DPLED_DEPUW_CHIPS; i++) {
		struct dpled_test_display *display =
			dpled_test_display(test, i % DPLED_DEPUW_CHIPS,
					   nodes[i / DPLED_DEPUW_CHIPS]);
		u32 full = dpled_depuw_gain(&display->settings.registers, DPLED_RED) * DPLED_ONE;
		u32 last = 0, level, light;
		struct dpled_setpoint setpoint;

		KUNIT_ASSERT_EQ(test, dpled_test_set(display, ""), 0);
		for (level = 0; level <= DPLED_MAX_BRIGHTNESS; level++, last = light) {
			display->settings.brightness = level;
			dpled_setpoint_init(&setpoint, &display->panel, &display->settings,
					    &display->plan);
			light = dpled_depuw_gain(&setpoint.registers, DPLED_RED) *
				setpoint.scale[DPLED_RED];

			KUNIT_ASSERT_TRUE(test, level ? light > last : !light);
			KUNIT_ASSERT_LE(test, abs((int)(light - full / 1000 * level)), full / 5000);
			if (level >= 600)
				KUNIT_ASSERT_GE(test, setpoint.scale[DPLED_RED],
						DPLED_ONE * 97 / 100);
		}
		KUNIT_EXPECT_EQ(test, last, full);
	}
}

DPLED_TEST_SUITE(current,
		 KUNIT_CASE(gain_register_is_not_monotonic),
		 KUNIT_CASE(example_1_kilohm_gives_18_ma),
		 KUNIT_CASE(no_resistor_formula),
		 KUNIT_CASE(no_setting_overdrives_an_led),
		 KUNIT_CASE(backlight_is_monotonic_and_spends_gain_first));

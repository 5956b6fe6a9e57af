// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static void every_chip_has_its_compatible(struct kunit *test)
{
	static const char *const compatibles[] = {
#define DPLED_CHIP(chip, vendor, ...)	(#vendor "," #chip)
#include "core/chips/compatibles.h"
	};
	const struct dpled_chip *chip;
	u32 i;

	for (i = 0; (chip = dpled_chip_at(i)); i++) {
		KUNIT_ASSERT_LT(test, i, ARRAY_SIZE(compatibles));
		KUNIT_EXPECT_STREQ(test, compatibles[i],
				   dpled_test_format(test, "%s,%s", chip->vendor, chip->name));
	}
	KUNIT_EXPECT_EQ(test, i, ARRAY_SIZE(compatibles));
}

static void properties_of_another_family_are_refused(struct kunit *test)
{
	static const struct dpled_test_refusal plain[] = {
		{ "resistor-ohms 1000", "depuw,resistor-ohms: ", "depuw,led-current-microamp" },
		{ "max-gain-percent 50", "depuw,max-gain-percent: ", "icn2037" },
		{ "gain-percent 50", "depuw,gain-percent: ", "icn2037" },
		{ "min-pulse-ns 10", "depuw,min-pulse-ns: ", "20 to 3000" },
		{ "registers 11 1 1 1", "depuw,registers: ", "icn2037" },
		{ "supply-limit-microamp 4000000", "depuw,supply-limit", "depuw,led-current" },
	}, depuw[] = {
		{ "led-current-microamp 9000", "depuw,led-current-microamp: ", "resistor-ohms" },
		{ "grey-bits 8", "depuw,grey-bits: ", "dp3264s" },
	};

	dpled_test_refuse_nodes(test, DPLED_ICN2037, plain, ARRAY_SIZE(plain));
	dpled_test_refuse_nodes(test, DPLED_DP3264S, depuw, ARRAY_SIZE(depuw));
}

static void an_unknown_current_cannot_be_raised(struct kunit *test)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_FM6373, "");
	const struct dpled_panel *panel = &display->panel;

	KUNIT_EXPECT_EQ(test, 0, dpled_current_microamp(&display->settings.registers, panel, 0));
	KUNIT_EXPECT_EQ(test, 0, dpled_test_set(display, "register_1c 0x29"));
	KUNIT_EXPECT_EQ(test, -ERANGE, dpled_test_set(display, "register_1c 0x2b"));

	display = dpled_test_display(test, DPLED_FM6373, "registers 0x1c 0xc1 0xc1 0xc1");
	KUNIT_EXPECT_EQ(test, 0, dpled_test_set(display, "register_1c 0x2b"));
}

/* OE is active low, so its pulses lie between those that dpled_test_next_pulse() finds. */
static void plain_pulses_keep_to_the_shortest(struct kunit *test)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_ICN2037, "");
	struct dpled_test_pulse dark = {};
	u32 shortest = U32_MAX, end = 0;

	KUNIT_ASSERT_EQ(test, 0, dpled_test_set(display, "min_pulse_ns 1000"));
	dpled_test_start(test, display);
	dpled_test_render(display);
	while (dpled_test_next_pulse(display, DPLED_SIGNAL_ROW, &dark)) {
		if (end)
			shortest = min(shortest, dark.start - end);
		end = dark.start + dark.length;
	}

	KUNIT_EXPECT_GE(test, shortest * 80, 1000);
	KUNIT_EXPECT_LT(test, shortest * 80, 4000);
}

static void fm6373_white_is_the_cards(struct kunit *test)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_FM6373, "");

	KUNIT_ASSERT_EQ(test, 0, dpled_test_set(display, ""));
	dpled_test_start(test, display);
	dpled_test_fill(display, DPLED_XRGB8888, 0xffffff, NULL);
	dpled_test_render(display);
	KUNIT_EXPECT_EQ(test, 0x1fff, dpled_test_code(display, DPLED_SIGNAL_R1, 3, 17));
}

DPLED_TEST_SUITE(families,
		 KUNIT_CASE(every_chip_has_its_compatible),
		 KUNIT_CASE(properties_of_another_family_are_refused),
		 KUNIT_CASE(an_unknown_current_cannot_be_raised),
		 KUNIT_CASE(plain_pulses_keep_to_the_shortest),
		 KUNIT_CASE(fm6373_white_is_the_cards));

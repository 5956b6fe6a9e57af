// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/wire/rows.h"

static void named_property_overrides_a_pasted_set(struct kunit *test)
{
	const char *node = "registers 0x03 31 31 31 0x0b 0x28 0x2b 0x31; blanking-level 1 2 3";
	const struct dpled_panel *panel = &dpled_test_display(test, DPLED_DP3264S, node)->panel;
	static const u8 knee[] = { 0x21, 0x22, 0x23 };

	KUNIT_EXPECT_MEMEQ(test, panel->defaults.registers.value[0x0b], knee, sizeof(knee));
	KUNIT_EXPECT_EQ(test, to_depuw(&panel->defaults)->groups, 32);
}

static void properties_have_the_devicetree_units(struct kunit *test)
{
	const char *node = "row-driver dp32129; row-blanking-microvolt 2250000; gamma-milli 1800; "
			   "resistor-ohms 2200; supply-limit-microamp 4000000";
	const struct dpled_panel *panel = &dpled_test_display(test, DPLED_DP3264S, node)->panel;

	KUNIT_EXPECT_EQ(test, panel->frame_rate, 60);
	KUNIT_EXPECT_EQ(test, panel->defaults.row_blanking_mv, 2250);
	KUNIT_EXPECT_EQ(test, panel->defaults.gamma, 1800);
	KUNIT_EXPECT_EQ(test, panel->defaults.supply_limit_ma, 4000);
}

static void refusals_blame_the_property_that_was_written(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "module-size 64 128; scan 64", "depuw,row-driver", "token or dp32129" },
		{ "pwm-mode low-grey", "depuw,pwm-mode", "the dp3264s has no" },
		{ "groups 65", "depuw,groups", "1 to 64" },
		{ "registers 3 127 127 127", "depuw,registers", "1 to 64" },
		{ "registers 2 31 31 31", "depuw,registers", "allowed: 0x0f" },
		{ "module-size 64 4; scan 2; row-sequence 1 0", "depuw,row-sequence",
		  "progressive" },
		{ "resistor-ohms 500", "depuw,gain-percent", "depuw,resistor-ohms" },
		{ "supply-limit-microamp 4000000", "depuw,supply-limit-microamp", "resistor-ohms" },
	};

	dpled_test_refuse_nodes(test, DPLED_DP3264S, refusals, ARRAY_SIZE(refusals));
}

static void chip_and_scan_are_read_or_assumed(struct kunit *test)
{
	const struct dpled_panel *panel;

	panel = &dpled_test_display(test, DPLED_DP3264S, "chip DP3364; row-driver SM5368PF")->panel;
	KUNIT_EXPECT_STREQ(test, panel->chip->name, "dp3364s");
	KUNIT_EXPECT_STREQ(test, panel->rows->name, "token");
	KUNIT_EXPECT_FALSE(test, panel->chip_assumed || panel->geometry.scan_assumed);

	panel = &dpled_test_display(test, DPLED_DP3264S, "chip unknown; -scan; multiplex 1")->panel;
	KUNIT_EXPECT_STREQ(test, panel->chip->name, "dp3264s");
	KUNIT_EXPECT_EQ(test, panel->geometry.scan, 8);
	KUNIT_EXPECT_TRUE(test, panel->chip_assumed && panel->geometry.scan_assumed);
}

DPLED_TEST_SUITE(panel,
		 KUNIT_CASE(chip_and_scan_are_read_or_assumed),
		 KUNIT_CASE(named_property_overrides_a_pasted_set),
		 KUNIT_CASE(properties_have_the_devicetree_units),
		 KUNIT_CASE(refusals_blame_the_property_that_was_written));

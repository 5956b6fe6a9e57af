// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static int parse(struct kunit *test, struct dpled_test_display *display, const char *node)
{
	struct dpled_spi_bus bus;

	node = dpled_test_format(test, "spi-max-frequency 50000000; %s", node);

	return dpled_wire_parse_spi(&display->wire, &bus, &display->panel,
				    dpled_test_props(test, node), &display->err);
}

static void dclk_follows_lanes_and_word(struct kunit *test)
{
	static const struct {
		const char *node;
		u32 dclk;
	} cases[] = {
		{ "", 3125000 },
		{ "spi-tx-bus-width 8", 25000000 },
		{ "spi-tx-bus-width 4; word-length 32", 6250000 },
		{ "spi-tx-bus-width 2; word-per-edge", 3125000 },
	};
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, "");
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		KUNIT_ASSERT_EQ(test, parse(test, display, cases[i].node), 0);
		KUNIT_EXPECT_EQ(test, dpled_wire_dclk(&display->wire), cases[i].dclk);
	}
}

static void pin_map_need_only_hold_what_the_panel_uses(struct kunit *test)
{
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S, "module-size 8 4; scan 4; colour-order xg");
	static const u8 word[] = { 0x01, 0x80 };

	KUNIT_ASSERT_EQ(test, parse(test, display, "pin-map 255 15 255 255 255 255 3 2 1 0"), 0);
	KUNIT_EXPECT_EQ(test, dpled_wire_to_trace(&display->wire, word),
			BIT(1) | BIT(DPLED_SIGNAL_B));
}

static void impossible_adapters_are_refused(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "word-length 16", "depuw,pin-map: R4 has no bit", "0 to 15" },
		{ "word-length 24", "depuw,word-length", "16 or 32" },
		{ "spi-tx-bus-width 3", "spi-tx-bus-width", "1, 2, 4 or 8" },
		{ "spi-max-frequency 1000", "spi-max-frequency", "3200000 to 800000000" },
		{ "pin-map 0 1 2 3 4 32", "depuw,pin-map: B2 is out of range", "0 to 31" },
		{ "pin-map 0 1 2 3 4 5 6 6", "depuw,pin-map: ROW shares", "0 to 31" },
		{ "pin-map 0 1 2 3 4 5 6 7 8 9 10", "depuw,pin-map: D has no bit", "0 to 31" },
	};
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S, "parallel-chains 2");
	size_t i;

	for (i = 0; i < ARRAY_SIZE(refusals); i++)
		dpled_test_expect_refusal(test, parse(test, display, refusals[i].input),
					  display->err.text, &refusals[i]);
}

DPLED_TEST_SUITE(wire,
		 KUNIT_CASE(dclk_follows_lanes_and_word),
		 KUNIT_CASE(pin_map_need_only_hold_what_the_panel_uses),
		 KUNIT_CASE(impossible_adapters_are_refused));

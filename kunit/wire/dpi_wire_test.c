// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/wire/dpi_wire.h"

static int parse(struct kunit *test, struct dpled_test_display *display, const char *node)
{
	struct dpled_dpi_host host;

	return dpled_wire_parse_dpi(&display->wire, &host, NULL, &display->panel,
				    dpled_test_props(test, node), &display->err);
}

/* Data bit n is GPIO n + 4. */
static void boards_use_their_gpios(struct kunit *test)
{
	static const u8 hat[] = { 1, 9, 2, 8, 12, 19, 17, 0, 18, 22, 23, 16, 20, DPLED_NO_PIN };
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, "");

	KUNIT_ASSERT_EQ(test, parse(test, display, "board adafruit-hat; dclk-hz 10000000"), 0);
	KUNIT_EXPECT_MEMEQ(test, display->wire.pins, hat, sizeof(hat));
	KUNIT_EXPECT_EQ(test, display->wire.clock_pin, 13);
	KUNIT_EXPECT_EQ(test, display->wire.rate, 20000000);
}

static void default_clocks_divide_the_crystal(struct kunit *test)
{
	static const struct {
		const char *soc;
		const char *node;
		u32 rate;
	} cases[] = {
		{ "brcm,bcm2837", "board regular", 19200000 },
		{ "brcm,bcm2837", "board regular; word-per-edge", 19200000 },
		{ "brcm,bcm2837", "board regular; dclk-hz 12500000", 25000000 },
		{ "brcm,bcm2711", "board regular", 54000000 / 2 },
		{ "brcm,bcm2711", "board regular; word-per-edge", 54000000 },
	};
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, "");
	const struct dpled_dpi_host *vc4 = dpled_dpi_host_find("brcm,bcm2835-dpi");
	struct dpled_dpi_host host;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		int ret = dpled_wire_parse_dpi(&display->wire, &host,
					       dpled_dpi_host_on_soc(vc4, cases[i].soc),
					       &display->panel,
					       dpled_test_props(test, cases[i].node),
					       &display->err);

		KUNIT_ASSERT_EQ(test, ret, 0);
		KUNIT_EXPECT_EQ(test, display->wire.rate, cases[i].rate);
	}
}

static void impossible_ports_are_refused(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "", "depuw,board: missing", "regular" },
		{ "board regular; clock-pin 3", "depuw,board", "depuw,clock-pin" },
		{ "board adafruit-hat", "depuw,parallel-chains", "allowed: the 2" },
		{ "board regular; dclk-hz 25000001", "depuw,dclk-hz", "100000 to 25000000" },
		{ "pin-map 24", "depuw,pin-map: R1", "0 to 23" },
		{ "pin-map 0; clock-pin 0", "depuw,pin-map: R1 shares", "0 to 23" },
	};
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S, "parallel-chains 2");
	size_t i;

	for (i = 0; i < ARRAY_SIZE(refusals); i++)
		dpled_test_expect_refusal(test, parse(test, display, refusals[i].input),
					  display->err.text, &refusals[i]);
}

DPLED_TEST_SUITE(dpi_wire,
		 KUNIT_CASE(boards_use_their_gpios),
		 KUNIT_CASE(default_clocks_divide_the_crystal),
		 KUNIT_CASE(impossible_ports_are_refused));

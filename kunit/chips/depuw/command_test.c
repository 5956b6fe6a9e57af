// SPDX-License-Identifier: GPL-2.0

#include "../../helper.h"
#include "core/chips/depuw/command.h"

/* Returns the end of the WR_CFG that carries @address, or 0. */
static u32 find_write(struct kunit *test, struct dpled_test_display *display, u32 address)
{
	struct dpled_test_pulse le = {};
	u32 lengths = 0;

	while (dpled_test_next_pulse(display, DPLED_SIGNAL_LE, &le)) {
		lengths = lengths << 8 | le.length;
		if (le.length != 5)
			continue;

		KUNIT_EXPECT_EQ_MSG(test, lengths & 0xffffff, 0x030e05, "VSYNC, PRE_ACT, WR_CFG");
		if (dpled_test_bits(display, DPLED_RED, le.start + 5) >> 8 == address)
			return le.start + 5;
	}

	return 0;
}

static u32 written(struct kunit *test, struct dpled_test_display *display, u32 address, u32 signal)
{
	u32 end = find_write(test, display, address);

	KUNIT_ASSERT_NE(test, end, 0);

	return dpled_test_bits(display, signal, end) & 0xff;
}

static struct dpled_test_display *render(struct kunit *test, enum dpled_chip_id chip,
					 const char *node)
{
	struct dpled_test_display *display = dpled_test_display(test, chip, node);

	dpled_test_start(test, display);
	dpled_test_fill(display, DPLED_XRGB8888, 0xffffff, NULL);
	dpled_test_render(display);

	return display;
}

static void example_9d_reaches_register_07_of_every_chip(struct kunit *test)
{
	struct dpled_test_display *display =
		render(test, DPLED_DP3254, "chain-length 2; registers 0x07 0x9d 0x9d 0x9d");
	u32 end = find_write(test, display, 0x07), chip, signal;

	KUNIT_ASSERT_NE(test, end, 0);
	for (chip = 0; chip < 8; chip++)
		for (signal = 0; signal < 6; signal++)
			KUNIT_EXPECT_EQ(test, dpled_test_bits(display, signal, end - 16 * chip),
					0x079d);
}

static void example_128_levels_is_1f(struct kunit *test)
{
	struct dpled_test_display *display = render(test, DPLED_DP3264S, "line-levels 128");

	KUNIT_EXPECT_EQ(test, written(test, display, 0x04, DPLED_RED), 0x1f);
	KUNIT_EXPECT_EQ(test, written(test, display, 0x02, DPLED_RED), 16 - 1);
}

static void example_7f_and_7f_reach_65535(struct kunit *test)
{
	const char *node = "module-size 64 4; scan 2; registers 3 127 127 127 4 127 127 127";
	struct dpled_test_display *display = render(test, DPLED_DP3254, node);

	KUNIT_EXPECT_EQ(test, written(test, display, 0x03, DPLED_RED), 0x7f);
	KUNIT_EXPECT_EQ(test, written(test, display, 0x04, DPLED_RED), 0x7f);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 0, 0), 65535);
}

static void example_3f_and_3f_reach_16383(struct kunit *test)
{
	struct dpled_test_display *display =
		render(test, DPLED_DP3264S, "registers 3 63 63 63 4 63 63 63");

	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 0, 0), 16383);
}

static void registers_follow_their_colour_to_its_pin(struct kunit *test)
{
	struct dpled_test_display *display =
		render(test, DPLED_DP3264S, "colour-order gbr; registers 0x0d 1 2 3");

	KUNIT_EXPECT_EQ(test, written(test, display, 0x0d, 0), 2);
	KUNIT_EXPECT_EQ(test, written(test, display, 0x0d, 1), 3);
	KUNIT_EXPECT_EQ(test, written(test, display, 0x0d, 5), 1);
}

/* An even number would leave the wrong memory on show if VSYNC swaps the two. */
static void number_of_writes_is_odd(struct kunit *test)
{
	struct dpled_registers registers = { .written = BIT(0x02) | BIT(0x11) };

	KUNIT_EXPECT_EQ(test, dpled_write_count(&registers), 3);
	KUNIT_EXPECT_EQ(test, dpled_write_slot(&registers, 1), 0x11);
	KUNIT_EXPECT_EQ(test, dpled_write_slot(&registers, 2), 0x02);
}

DPLED_TEST_SUITE(command,
		 KUNIT_CASE(example_9d_reaches_register_07_of_every_chip),
		 KUNIT_CASE(example_128_levels_is_1f),
		 KUNIT_CASE(example_7f_and_7f_reach_65535),
		 KUNIT_CASE(example_3f_and_3f_reach_16383),
		 KUNIT_CASE(registers_follow_their_colour_to_its_pin),
		 KUNIT_CASE(number_of_writes_is_odd));

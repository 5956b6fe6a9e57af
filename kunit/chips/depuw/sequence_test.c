// SPDX-License-Identifier: GPL-2.0

#include "../../helper.h"

static struct dpled_test_display *start(struct kunit *test, enum dpled_chip_id chip,
					const char *node, bool word_per_edge)
{
	struct dpled_test_display *display = dpled_test_display(test, chip, node);

	display->wire.word_per_edge = word_per_edge;
	dpled_test_start(test, display);

	return display;
}

/* The pulses of @signal in a whole sequence that are @length words long. */
static u32 count(struct dpled_test_display *display, enum dpled_sequence sequence, u32 signal,
		 u32 length)
{
	u32 pulses = 0, piece = 0;
	bool more;

	do {
		struct dpled_test_pulse pulse = {};

		more = dpled_test_sequence(display, sequence, piece++);
		while (dpled_test_next_pulse(display, signal, &pulse))
			pulses += pulse.length == length;
	} while (more);

	return pulses;
}

static u32 commands(struct dpled_test_display *display, enum dpled_sequence sequence, u32 length)
{
	return count(display, sequence, DPLED_SIGNAL_LE, length);
}

static void sdr_goes_once_to_the_chips_that_have_it(struct kunit *test)
{
	struct dpled_test_display *display = start(test, DPLED_DP3364S, "", false);

	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_START, 15), 1);
	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_START, 5), display->plan.writes);
	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_RESTART, 15), 0);

	display = start(test, DPLED_DP3364S, "sdr-command none", false);
	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_START, 15), 0);
	display = start(test, DPLED_DP3264S, "", false);
	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_START, 15), 0);
}

/* With a word for each edge, a clock is two words. */
static void edge_commands_have_their_lengths(struct kunit *test)
{
	struct dpled_test_display *display = start(test, DPLED_DP3254, "sdr-command edges", true);

	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_START, 15), 1);

	display = start(test, DPLED_DP3254, "clock-edge double", true);
	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_START, 2 * 15), 1);
	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_START, 2 * 2), 1);
	KUNIT_EXPECT_EQ(test, commands(display, DPLED_SEQUENCE_STOP, 15), 1);
}

/* 500 ns is 7 clocks. */
static void stop_clears_the_row_chain_and_parks_the_pins(struct kunit *test)
{
	struct dpled_test_display *display = start(test, DPLED_DP3264S, "row-driver token", false);
	struct dpled_test_pulse data = {};

	KUNIT_EXPECT_EQ(test, count(display, DPLED_SEQUENCE_STOP, DPLED_SIGNAL_A, 7), 16);
	KUNIT_EXPECT_FALSE(test, dpled_test_next_pulse(display, DPLED_SIGNAL_C, &data));
	KUNIT_EXPECT_EQ(test, dpled_test_trace(display, dpled_test_words(display) - 1), 0);
}

static void detection_lights_each_row_for_400_us_unbroken(struct kunit *test)
{
	struct dpled_test_display *display = start(test, DPLED_DP3264S, "", false);

	KUNIT_EXPECT_EQ(test, count(display, DPLED_SEQUENCE_DETECT, DPLED_SIGNAL_ROW, 5000), 16);
	KUNIT_EXPECT_EQ(test, 0,
			dpled_depuw_check_detect(&display->wire, &display->plan, &display->err));
	display->wire.max_transfer = 5000 * sizeof(u16);
	KUNIT_EXPECT_EQ(test, -EINVAL,
			dpled_depuw_check_detect(&display->wire, &display->plan, &display->err));
}

DPLED_TEST_SUITE(sequence,
		 KUNIT_CASE(sdr_goes_once_to_the_chips_that_have_it),
		 KUNIT_CASE(edge_commands_have_their_lengths),
		 KUNIT_CASE(stop_clears_the_row_chain_and_parks_the_pins),
		 KUNIT_CASE(detection_lights_each_row_for_400_us_unbroken));

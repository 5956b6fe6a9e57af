// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

/* No pause, which comes before word @at, may fall between a ROW pulse and the line's end. */
static bool splits_line(struct dpled_test_display *display, u32 row, u32 at)
{
	return at > row && at < row + display->plan.pwm.display_clocks;
}

static void transfers_are_cut_in_the_dark(struct kunit *test)
{
	u32 limit, i;

	for (limit = 200; limit < 70000; limit = limit * 3 + 1) {
		struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, "");
		struct dpled_test_pulse row = {};
		const struct dpled_frame *frame;
		u32 start = 0;

		display->wire.max_transfer = limit;
		dpled_test_start(test, display);
		frame = dpled_test_render(display);

		for (i = 0; i < frame->transfer_count; start = frame->transfer_ends[i++])
			KUNIT_ASSERT_LE(test, frame->transfer_ends[i] - start, limit);
		KUNIT_EXPECT_EQ(test, start, frame->body + frame->write_bytes);

		for (i = 0; dpled_test_next_pulse(display, DPLED_SIGNAL_ROW, &row);) {
			while (i < frame->transfer_count - 1 &&
			       frame->transfer_ends[i] / 2 <= row.start)
				i++;
			KUNIT_ASSERT_FALSE(test, splits_line(display, row.start,
							     frame->transfer_ends[i] / 2));
		}
	}
}

static void transfers_start_aligned(struct kunit *test)
{
	u32 limit, odd_lines = 0, i;

	for (limit = 2000; limit < 70000; limit = limit * 3 + 4) {
		struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, "");
		const struct dpled_frame *frame;

		/* Some of these rates give a line an odd number of clocks. */
		dpled_wire_init(&display->wire, 16, 12000000 + limit * 8);
		display->wire.max_transfer = limit;
		dpled_test_start(test, display);
		frame = dpled_test_render(display);
		odd_lines += display->plan.pwm.line_clocks % 2;

		KUNIT_EXPECT_GT(test, frame->transfer_count, 0);
		for (i = 0; i < frame->transfer_count; i++)
			KUNIT_ASSERT_EQ(test, frame->transfer_ends[i] % 4, 0);
	}
	KUNIT_EXPECT_GT(test, odd_lines, 0);
}

static void blanking_falls_in_the_dark_and_between_latches(struct kunit *test)
{
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S, "module-size 80 32");
	struct dpled_test_pulse row = {}, le = {};
	u32 width, latches = 0;

	dpled_wire_init(&display->wire, 24, 12500000);
	display->wire.raster = (struct dpled_raster_limits){
		.max_width = 1024, .max_height = 768, .width_step = 16, .hblank = 10, .vblank = 3,
	};
	dpled_test_start(test, display);
	dpled_test_render(display);
	width = display->plan.timing.width;

	while (dpled_test_next_pulse(display, DPLED_SIGNAL_ROW, &row))
		KUNIT_ASSERT_FALSE(test,
				   splits_line(display, row.start, roundup(row.start + 1, width)));
	for (; dpled_test_next_pulse(display, DPLED_SIGNAL_LE, &le) && le.length == 1; latches++)
		KUNIT_ASSERT_GE(test, le.start % width, 80 - 1);
	KUNIT_EXPECT_EQ(test, latches, 16 * 16);
}

DPLED_TEST_SUITE(writer,
		 KUNIT_CASE(transfers_are_cut_in_the_dark),
		 KUNIT_CASE(transfers_start_aligned),
		 KUNIT_CASE(blanking_falls_in_the_dark_and_between_latches));

// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static struct dpled_test_display *start(struct kunit *test, const char *node)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3254, node);

	dpled_test_start(test, display);

	return display;
}

static void each_cycle_opens_with_one_wide_row_pulse(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "pwm-mode low-grey; repeats 3; groups 5");
	const struct dpled_frame *frame = dpled_test_render(display);
	struct dpled_test_pulse row = {};
	u32 pulses, last = 0;

	for (pulses = 0; dpled_test_next_pulse(display, DPLED_SIGNAL_ROW, &row); pulses++) {
		KUNIT_ASSERT_EQ(test, row.length, pulses % (5 * 16) ? 4 : 12);
		if (pulses)
			KUNIT_ASSERT_EQ(test, row.start - last, display->plan.pwm.line_clocks);
		last = row.start;
	}
	KUNIT_EXPECT_EQ(test, pulses, 3 * 5 * 16);
	KUNIT_EXPECT_LE(test, last + display->plan.pwm.display_clocks, frame->body / sizeof(u16));
}

static void upload_shares_the_clocks_and_latches_on_the_last_bit(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "");
	struct dpled_test_pulse le = {}, row = {};
	u32 head = dpled_test_render(display)->head / sizeof(u16), latch;

	for (latch = 1; latch <= 16 * 16; latch++) {
		KUNIT_ASSERT_TRUE(test, dpled_test_next_pulse(display, DPLED_SIGNAL_LE, &le));
		KUNIT_ASSERT_EQ(test, le.start, head + DPLED_UPLOAD_OFFSET + latch * 4 * 16 - 1);
		KUNIT_ASSERT_EQ(test, le.length, 1);
	}
	KUNIT_EXPECT_TRUE(test, dpled_test_next_pulse(display, DPLED_SIGNAL_ROW, &row));
	KUNIT_EXPECT_LT(test, row.start, 64);

	dpled_test_next_pulse(display, DPLED_SIGNAL_LE, &le);
	KUNIT_EXPECT_EQ_MSG(test, le.length, 3, "VSYNC");
}

static void upload_starts_late_and_with_a_transfer(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "");
	const struct dpled_frame *frame = dpled_test_render(display);
	u32 line = display->plan.pwm.line_clocks, upload = 16 * 16 * 4 * 16, i;
	u32 spare = (frame->body - frame->head) / sizeof(u16) - upload;

	KUNIT_EXPECT_GE(test, spare, line);
	KUNIT_EXPECT_LE(test, spare, (2 + DPLED_TRANSFER_ALIGN) * line);
	for (i = 0; i < frame->transfer_count && frame->transfer_ends[i] != frame->head; i++)
		;
	KUNIT_EXPECT_LT(test, i, frame->transfer_count);
}

static void upload_that_fills_the_frame_has_no_head(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "chain-length 16");

	KUNIT_ASSERT_EQ(test, display->plan.timing.limit, DPLED_LIMIT_UPLOAD);
	KUNIT_EXPECT_EQ(test, dpled_test_render(display)->head, 0);
}

static void frame_fits_its_period(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "");
	const struct dpled_frame *frame = dpled_test_render(display);

	KUNIT_EXPECT_GT(test, frame->writes, 1);
	KUNIT_EXPECT_LE(test, (frame->body + frame->write_bytes) / sizeof(u16) * 80,
			NSEC_PER_SEC / 60 - display->wire.gap_ns);
}

static void unlit_frame_has_no_row_pulse(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "");
	struct dpled_frame *frame = dpled_test_render(display);
	struct dpled_test_pulse row = {};

	dpled_encoder_render(&display->encoder, frame, DPLED_FRAME_UNLIT, 0);
	KUNIT_EXPECT_FALSE(test, dpled_test_next_pulse(display, DPLED_SIGNAL_ROW, &row));
	KUNIT_EXPECT_EQ(test, frame->writes, 0);
	KUNIT_EXPECT_FALSE(test, frame->repeats);
}

DPLED_TEST_SUITE(stream,
		 KUNIT_CASE(each_cycle_opens_with_one_wide_row_pulse),
		 KUNIT_CASE(upload_shares_the_clocks_and_latches_on_the_last_bit),
		 KUNIT_CASE(upload_starts_late_and_with_a_transfer),
		 KUNIT_CASE(upload_that_fills_the_frame_has_no_head),
		 KUNIT_CASE(frame_fits_its_period),
		 KUNIT_CASE(unlit_frame_has_no_row_pulse));

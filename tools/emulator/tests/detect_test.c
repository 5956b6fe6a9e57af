// SPDX-License-Identifier: GPL-2.0
/* Open-circuit detection and bad-pixel removal. */
#include "check.h"

enum slip {
	NO_SLIP, LATE_PAUSE, NOT_ARMED, HIGH_KNEE, FULL_GAIN, SHORT_WAIT, NO_SWEEP, SHORT_ROW,
	SHORT_GAP, LE_BETWEEN_ROWS, PAUSED, ROW_LEFT_OUT, ROW_NOT_CHANGED,
};

/* At 1 MHz, so that a clock is a microsecond. */
static void detect(struct host *host, enum slip slip, bool remove)
{
	unsigned int scan = host->config.scan;

	host_change(host, 0x02, (slip == NOT_ARMED ? 0 : 0x80) | (scan - 1));
	host_change(host, 0x0b, slip == HIGH_KNEE ? 0x28 : 0x08);
	host_change(host, 0x08, slip == FULL_GAIN ? 0x3f : 0x7f >> 2);
	host_select(host, 0);
	host_hold(host, host->row_pins, slip == SHORT_WAIT ? 59000 : 60000);
	for (unsigned int line = 1; slip != NO_SWEEP && line <= scan; line++)
		host_select(host, line % scan);
	host_align(host);
	host_change(host, 0x0c, 0x09);

	for (unsigned int line = 0; line < scan - (slip == ROW_LEFT_OUT); line++) {
		if (line && slip != ROW_NOT_CHANGED)
			host_select(host, line);
		host_row(host, slip == SHORT_ROW ? 399 : 400);
		host_hold(host, host->row_pins, slip == SHORT_GAP ? 8 : 16);
		if (slip == PAUSED || slip == LATE_PAUSE)
			host_hold(host, host->row_pins, 128 - 16 - (slip == PAUSED));
		host_send(host);
		if (slip == PAUSED || slip == LATE_PAUSE)
			emu_pause(host->emu);
		if (slip == LE_BETWEEN_ROWS)
			host_command(host, 3);
	}
	host_align(host);
	host_change(host, 0x0c, remove ? 0x0a : 0x08);
	host_change(host, 0x02, scan - 1);
	host_change(host, 0x0b, 0x28);
	host_change(host, 0x08, 0x7f);
	host_frame(host, 1);
	host_frame(host, 1);
}

static const char *detect_with(enum slip slip)
{
	struct host *host = running_host(PANEL(.dclk_hz = 1000000));

	detect(host, slip, true);
	return host_finish(host);
}

TEST(open_led_glows_until_found_and_removed)
{
	static const char *const names[] = { "binary", "token", "sm5266", "dp32129" };

	for (unsigned int i = 0; i < 2 * ARRAY_SIZE(names); i++) {
		struct host *host = running_host(PANEL(.dclk_hz = 1000000, .rows = names[i / 2]));
		unsigned int led = (6 * host->width + 21) * 3 + 1;
		bool remove = i % 2;

		ASSERT_EQ(0, emu_set_open_led(host->emu, 21, 6, 1));
		EXPECT_EQ(0U, emu_light(host->emu)[led]);
		EXPECT_EQ(4U, host_wrong_light(host));
		EXPECT_FALSE(emu_open_led_found(host->emu, 21, 6, 1));

		detect(host, NO_SLIP, remove);
		EXPECT_STREQ("none", host_finish(host));
		EXPECT_EQ(1U, emu_counters(host->emu)->detections);
		EXPECT_TRUE(emu_open_led_found(host->emu, 21, 6, 1));
		EXPECT_FALSE(emu_open_led_found(host->emu, 21, 6, 0));
		EXPECT_EQ(remove ? 1U : 4U, host_wrong_light(host));

		emu_power_loss(host->emu);
		EXPECT_FALSE(emu_open_led_found(host->emu, 21, 6, 1));
	}
}

TEST(every_step_is_needed)
{
	EXPECT_STREQ("detect-setup", detect_with(NOT_ARMED));
	EXPECT_STREQ("detect-setup", detect_with(HIGH_KNEE));
	EXPECT_STREQ("detect-setup", detect_with(FULL_GAIN));
	for (enum slip slip = SHORT_WAIT; slip <= ROW_NOT_CHANGED; slip++)
		EXPECT_STREQ("detect-sequence", detect_with(slip));
}

TEST(clock_may_pause_128_clocks_after_a_row)
{
	EXPECT_STREQ("none", detect_with(LATE_PAUSE));
}

TEST(only_a_fitted_led_can_break)
{
	struct host *host = new_host(PANEL(.colour_order = "rgx"));

	EXPECT_EQ(-EINVAL, emu_set_open_led(host->emu, host->width, 0, 0));
	EXPECT_EQ(-ENOENT, emu_set_open_led(host->emu, 0, 0, 2));
}

TEST_HARNESS_MAIN

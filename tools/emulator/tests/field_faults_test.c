// SPDX-License-Identifier: GPL-2.0
/* Each fault that owners of real panels have reported is named, shown, or both. */
#include "check.h"

static uint32_t light_at(struct host *host, unsigned int x, unsigned int y)
{
	return emu_light(host->emu)[(y * host->width + x) * 3];
}

static void one_red_pixel(struct host *host, unsigned int x, unsigned int y, uint16_t code)
{
	memset(host->picture, 0, host->leds * sizeof(*host->picture));
	host->picture[(y * host->width + x) * 3] = code;
}

TEST(rows_overlaid_when_register_02_is_wrong)
{
	struct host *host = new_host(PANEL(.scan = 4));

	host_set(host, 0x02, 1);
	host_set(host, 0x0c, 0x88);
	one_red_pixel(host, 3, 0, 200);
	EXPECT_STREQ("scan-lines", run(host));
	EXPECT_GT(light_at(host, 3, 2), 0U);
}

TEST(gradient_folds_over)
{
	struct host *host = new_host(PANEL(.scan = 4));

	one_red_pixel(host, 5, 1, HOST_LEVELS + 9);
	EXPECT_STREQ("code-range", run(host));
	EXPECT_TRUE(says(emu_first_fault(host->emu)->text, "pixel 5,1"));
	EXPECT_EQ(9U, light_at(host, 5, 1));
}

TEST(far_fewer_levels_than_the_data_assumes)
{
	struct host *host = new_host(PANEL(.chip = "dp3264s"));

	host_noise(host, 16384);
	EXPECT_STREQ("code-range", run(host));
	EXPECT_EQ(0U, host_wrong_codes(host, emu_shown_codes(host->emu)));
	EXPECT_GT(host_wrong_light(host), host->leds * 9 / 10);
}

TEST(dark_after_a_power_glitch)
{
	struct host *host = running_host(PANEL(.chip = "dp3264s"));

	emu_power_loss(host->emu);
	for (int i = 0; i < 70; i++) {
		host_command(host, 3);
		host_align(host);
		host_upload(host);
		host_cycle(host);
		host_align(host);
	}
	EXPECT_STREQ("unconfigured", host_finish(host));
	EXPECT_EQ(0U, total_light(host));
}

TEST(blank_when_sdr_is_repeated)
{
	struct host *host = new_host(PANEL(.chip = "dp3364s"));

	host_start(host);
	for (int i = 0; i < 3; i++) {
		host_command(host, 15);
		host_frame(host, 1);
	}
	EXPECT_STREQ("sdr-repeat", host_finish(host));
	EXPECT_EQ(0U, total_light(host));
}

TEST(dark_with_row_two_clocks_wide)
{
	struct host *host = new_host(PANEL(.scan = 4));

	host->narrow = 2;
	host->wide = 2;
	EXPECT_STREQ("row-width", run(host));
	EXPECT_EQ(0U, total_light(host));
}

TEST(dark_while_row_is_stopped_for_the_upload)
{
	struct host *host = running_host(PANEL(.scan = 4));

	host_frame(host, 0);
	EXPECT_STREQ("none", host_finish(host));
	EXPECT_EQ(0U, emu_last_frame(host->emu)->row_pulses);
	EXPECT_EQ(0U, total_light(host));
}

TEST(dark_in_mode_0_without_vsync)
{
	struct host *host = running_host(PANEL(.scan = 4));
	double once;

	one_red_pixel(host, 0, 0, 200);
	host_frame(host, 1);
	host_frame(host, 1);
	host_frame(host, 10);
	host_send(host);
	once = emu_brightness(host->emu)[0] * emu_last_frame(host->emu)->clocks;
	EXPECT_STREQ("vsync-missing", host_finish(host));
	EXPECT_TRUE(close_to(once / emu_last_frame(host->emu)->clocks,
			     emu_brightness(host->emu)[0]));
}

TEST(vsync_before_the_cycle_has_ended)
{
	struct host *host = running_host(PANEL(.scan = 4));

	host_frame(host, 0);
	for (unsigned int i = 0; i < 4 * HOST_GROUPS - 1; i++)
		host_line(host, i % 4, i ? 4 : 12);
	EXPECT_STREQ("vsync-early", host_finish(host));
	EXPECT_GT(host_wrong_light(host), 0U);
}

TEST(last_line_echoes_on_line_0)
{
	struct host *host = new_host(PANEL(.scan = 4));

	one_red_pixel(host, 7, 3, 255);
	host->lit_clocks -= 8;
	host->dark_clocks += 8;
	EXPECT_STREQ("row-change", run(host));
	/* Three of the four groups lose 16 of their 64 steps to row 0. */
	EXPECT_EQ(48U, light_at(host, 7, 0));
	EXPECT_EQ(207U, light_at(host, 7, 3));
}

TEST(binary_address_sent_to_token_rows)
{
	struct host *host = new_host(PANEL(.scan = 8, .rows = "token"));

	host->rows = "binary";
	run(host);
	EXPECT_GT(emu_fault_count(host->emu, "row-waveform"), 0U);
	EXPECT_GT(emu_fault_count(host->emu, "row-select"), 0U);
	EXPECT_GT(host_wrong_light(host), host->leds / 2);
}

TEST(clock_rate_follows_the_load)
{
	struct host *host = running_host(PANEL(.scan = 4));
	float steady;

	host_frame(host, 1);
	host_send(host);
	steady = emu_brightness(host->emu)[0];
	emu_idle(host->emu, emu_last_frame(host->emu)->clocks * 100.0);
	host_frame(host, 0);
	host_line(host, 0, 12);
	EXPECT_EQ(0, host_send(host));
	EXPECT_TRUE(close_to(steady / 2, emu_brightness(host->emu)[0]));

	emu_set_dclk(host->emu, 8000000);
	EXPECT_STREQ("clock-rate", host_finish(host));
}

TEST(brightness_changed_in_mid_frame)
{
	struct host *host = new_host(PANEL(.scan = 4));

	host_set(host, 0x0c, 0xc8);
	host_start(host);
	host_frame(host, 1);
	host_frame(host, 1);
	host_line(host, 0, 12);
	host_align(host);
	host_change(host, 0x08, 0x3f);
	EXPECT_STREQ("mid-frame-write", host_finish(host));
}

TEST(fixed_chip_count_in_a_chain)
{
	struct host *host = new_host(PANEL(.chain = 2));

	host_start(host);
	host->chips = 2;
	host_frame(host, 1);
	host_frame(host, 1);
	EXPECT_STREQ("word-count", host_finish(host));
	EXPECT_GT(host_wrong_light(host), host->leds / 2);

	host = running_host(PANEL(.chain = 2));
	host_write(host, 0x02);
	host->chips = 3;
	host_upload(host);
	EXPECT_STREQ("word-count", host_finish(host));
	EXPECT_TRUE(says(emu_first_fault(host->emu)->text, "DATA_LATCH"));
}

TEST(relying_on_what_other_firmware_left)
{
	struct host *host = new_host(PANEL(.chip = "dp3264s"));

	for (unsigned int address = 0x02; address <= 0x0d; address++)
		if (address != 0x07)
			host_write(host, address);
	host_frame(host, 1);
	EXPECT_STREQ("unconfigured", host_finish(host));
	EXPECT_TRUE(says(emu_first_fault(host->emu)->text, "0x07"));

	host = new_host(PANEL(.chip = "dp3264s"));
	for (unsigned int address = 0x02; address <= 0x0d; address++)
		host_write(host, address);
	host_frame(host, 1);
	EXPECT_STREQ("stale-memory", host_finish(host));
}

TEST_HARNESS_MAIN

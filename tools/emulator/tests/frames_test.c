// SPDX-License-Identifier: GPL-2.0
/* Frame memory, the PWM modes, pauses, cuts and power loss. */
#include "check.h"

static struct host *host_in_mode(unsigned int mode)
{
	struct host *host = new_host(PANEL(.chip = "dp3364s", .rows = "token"));

	host_set(host, 0x0c, mode << 6 | 0x08);
	host_start(host);
	return host;
}

static const char *cycles_in_a_frame(unsigned int mode, unsigned int cycles)
{
	struct host *host = host_in_mode(mode);
	const char *rule;

	host_frame(host, cycles);
	rule = host_finish(host);
	if (!strcmp(rule, "none") &&
	    (host_wrong_light(host) || emu_last_frame(host->emu)->cycles != cycles))
		return "wrong light";
	return rule;
}

TEST(each_mode_allows_its_own_number_of_cycles)
{
	EXPECT_STREQ("none", cycles_in_a_frame(0, 1));
	EXPECT_STREQ("vsync-missing", cycles_in_a_frame(0, 2));
	EXPECT_STREQ("none", cycles_in_a_frame(1, 8));
	EXPECT_STREQ("vsync-missing", cycles_in_a_frame(1, 9));
	EXPECT_STREQ("none", cycles_in_a_frame(2, 2));
	EXPECT_STREQ("none", cycles_in_a_frame(3, 20));
}

TEST(vsync_may_fall_inside_a_cycle_only_in_modes_2_and_3)
{
	for (unsigned int mode = 0; mode < 4; mode++) {
		struct host *host = host_in_mode(mode);

		host_frame(host, 1);
		host_frame(host, 0);
		host_command(host, 3);
		host_align(host);
		host_cycle(host);
		host->data_at += 300;
		host_command(host, 3);
		EXPECT_STREQ(mode < 2 ? "vsync-early" : "none", host_finish(host));
	}
}

TEST(only_the_first_row_of_a_cycle_is_wide)
{
	struct host *host = host_in_mode(3);

	host->wide = 4;
	host_frame(host, 1);
	EXPECT_STREQ("row-width", host_finish(host));

	host = host_in_mode(3);
	host->narrow = 12;
	host_frame(host, 1);
	EXPECT_STREQ("row-width", host_finish(host));
	EXPECT_GT(host_wrong_light(host), host->leds / 2);
}

TEST(line_change_and_clock_limits)
{
	struct host *host = new_host(PANEL(.scan = 4));

	host->dark_clocks = 16;
	EXPECT_STREQ("line-time", run(host));
	host = new_host(PANEL(.least_line_change = 25));
	host->dark_clocks = 24;
	EXPECT_STREQ("line-time", run(host));
	host = new_host(PANEL(.scan = 4));
	host->reg[0x05][2] = 0x05;
	EXPECT_STREQ("row-change", run(host));
	EXPECT_STREQ("clock-rate", run(new_host(PANEL(.dclk_hz = 26000000))));
	EXPECT_STREQ("none", run(new_host(PANEL(.dclk_hz = 25000000))));
}

static struct host *two_vsyncs_after_a_new_picture(enum emu_memory memory)
{
	struct host *host = running_host(PANEL(.memory = memory));

	host_noise(host, HOST_LEVELS);
	host_frame(host, 0);
	host_write(host, 0x08);
	host_frame(host, 1);
	host_finish(host);
	return host;
}

TEST(vsync_as_swap_and_as_copy)
{
	struct host *host = two_vsyncs_after_a_new_picture(EMU_MEMORY_COPY);

	EXPECT_EQ(0U, emu_fault_count(host->emu, NULL));
	EXPECT_EQ(0U, host_wrong_light(host));
	host = two_vsyncs_after_a_new_picture(EMU_MEMORY_SWAP);
	EXPECT_EQ(0U, emu_fault_count(host->emu, NULL));
	EXPECT_GT(host_wrong_light(host), host->leds / 2);
	host = two_vsyncs_after_a_new_picture(EMU_MEMORY_BOTH);
	EXPECT_EQ(1U, emu_fault_count(host->emu, "stale-memory"));
}

TEST(a_run_of_writes_needs_a_dark_panel)
{
	for (unsigned int levels = 1; levels <= 2; levels++) {
		struct host *host = running_host(PANEL(.scan = 4));
		const struct emu_frame *frame = emu_last_frame(host->emu);

		EXPECT_EQ(1U, frame->vsyncs);
		EXPECT_EQ(1U, frame->register_writes);
		EXPECT_TRUE(frame->lit);
		host_noise(host, levels);
		host_frame(host, 1);
		host_frame(host, 1);
		host_write(host, 0x08);
		host_write(host, 0x09);
		host_frame(host, 1);
		EXPECT_STREQ(levels == 1 ? "none" : "vsync-extra", host_finish(host));
		EXPECT_EQ(3U, frame->vsyncs);
		EXPECT_EQ(3U, frame->register_writes);
	}
}

TEST(row_may_rest_inside_a_cycle_only_in_modes_0_and_1)
{
	for (unsigned int mode = 0; mode < 4; mode++) {
		struct host *host = host_in_mode(mode);

		host_frame(host, 1);
		host_hold(host, host->row_pins, 5000);
		host_align(host);
		host_frame(host, 0);
		EXPECT_EQ(0, host_send(host));
		for (unsigned int i = 0; i < 4 * HOST_GROUPS; i++) {
			host_line(host, i % 4, i ? 4 : 12);
			host_hold(host, host->row_pins, i == 5 ? 2500 : 0);
		}
		EXPECT_STREQ(mode < 2 ? "none" : "row-gap", host_finish(host));
	}
}

TEST(uploads_must_be_whole)
{
	struct host *host = running_host(PANEL(.scan = 4));

	host_upload(host);
	EXPECT_STREQ("upload-length", host_finish(host));

	host = running_host(PANEL(.scan = 4));
	host_write(host, 0x02);
	host->config.scan--;
	host_upload(host);
	EXPECT_STREQ("upload-length", host_finish(host));
	EXPECT_EQ(3U, emu_counters(host->emu)->uploads);
}

TEST(codes_are_judged_by_the_registers_that_show_them)
{
	struct host *host = running_host(PANEL(.scan = 4));

	host_noise(host, 2 * HOST_LEVELS);
	host_frame(host, 0);
	host_change(host, 0x08, 0x3f);
	host_change(host, 0x03, 2 * HOST_GROUPS - 1);
	host_frame(host, 1);
	EXPECT_STREQ("none", host_finish(host));
	EXPECT_EQ(0U, host_wrong_light(host));
}

static unsigned int wrong_frames, pulses;

static void check_frame(struct emu *emu, const struct emu_frame *frame, void *data)
{
	const uint16_t *codes = emu_shown_codes(emu);

	for (unsigned int i = 0; i < ((struct host *)data)->leds; i++)
		wrong_frames += frame->row_pulses && emu_light(emu)[i] != codes[i];
	pulses += frame->row_pulses;
}

TEST(frames_are_reported_however_the_words_are_split)
{
	struct host *host = new_host(PANEL(.rows = "sm5266"));
	size_t part;

	emu_on_frame(host->emu, check_frame, host);
	host_start(host);
	for (int i = 0; i < 20; i++) {
		host_noise(host, HOST_LEVELS);
		host_frame(host, 1);
	}
	for (; host->sent < host->data_at; host->sent += part) {
		uint16_t words[3000];

		part = 1 + (host->sent * 7919) % ARRAY_SIZE(words);
		if (part > host->data_at - host->sent)
			part = host->data_at - host->sent;
		for (size_t i = 0; i < part; i++)
			words[i] = host->words[host->sent + i];
		ASSERT_EQ(0, emu_feed16(host->emu, words, part));
	}
	EXPECT_STREQ("none", host_finish(host));
	EXPECT_EQ(0U, wrong_frames);
	EXPECT_EQ(20U * 4 * HOST_GROUPS, pulses);
	EXPECT_EQ(21U, emu_counters(host->emu)->frames);
	EXPECT_EQ(21U, emu_counters(host->emu)->uploads);
	EXPECT_EQ(4U * HOST_GROUPS, emu_counters(host->emu)->row_pulses);
	EXPECT_EQ(host->sent, emu_counters(host->emu)->clocks);
}

TEST(the_clock_may_pause_only_in_dark_time)
{
	struct host *host = running_host(PANEL(.scan = 4));

	host_frame(host, 0);
	host_row(host, 12);
	host_hold(host, host->row_pins, HOST_LIT_CLOCKS - 13);
	host_send(host);
	emu_clear_faults(host->emu);
	EXPECT_EQ(-EPROTO, emu_pause(host->emu));
	EXPECT_STREQ("pause-lit", emu_first_fault(host->emu)->rule);
	host_hold(host, host->row_pins, 1);
	host_send(host);
	EXPECT_EQ(0, emu_pause(host->emu));
}

TEST(power_loss_is_dark_until_the_registers_come_round)
{
	for (unsigned int mode = 0; mode < 4; mode++) {
		struct host *host = host_in_mode(mode);

		host_frame(host, 1);
		host_frame(host, 1);
		emu_feed32(host->emu, host->words, host->data_at - 1700);
		host->sent = host->data_at - 1700;
		emu_power_loss(host->emu);
		host_frame(host, 1);
		host_frame(host, 1);
		EXPECT_EQ(0, host_send(host));
		EXPECT_FALSE(emu_last_frame(host->emu)->configured);
		EXPECT_EQ(0U, total_light(host));

		for (int i = 0; i < HOST_REGISTERS; i++)
			host_frame(host, 1);
		EXPECT_STREQ("none", host_finish(host));
		EXPECT_TRUE(emu_last_frame(host->emu)->configured);
		EXPECT_EQ(0U, host_wrong_light(host));

		host_line(host, 0, 2);
		EXPECT_STREQ("row-width", host_finish(host));
	}
}

static const char *const row_drivers[] = { "binary", "token", "sm5266", "dp32129" };

TEST(a_stream_can_be_joined_anywhere)
{
	for (unsigned int i = 0; i < 200; i++) {
		struct host *host = new_host(PANEL(.rows = row_drivers[i % 4]));

		host_set(host, 0x0c, i / 4 % 4 << 6);
		host_start(host);
		host->sent = host->data_at + (i < 100 ? i : i * 11);
		for (int frame = 0; frame < HOST_REGISTERS + 1; frame++)
			host_frame(host, 1);
		emu_resync(host->emu);
		ASSERT_STREQ("none", host_finish(host));
		ASSERT_EQ(0U, host_wrong_light(host));
		ASSERT_EQ(0xbe, emu_register(host->emu, 5, 1, 0x0a));
	}
}

TEST(a_known_cut_breaks_no_rule)
{
	for (unsigned int i = 0; i < 200; i++) {
		struct host *host = running_host(PANEL(.rows = row_drivers[i % 4]));

		host_frame(host, 1);
		emu_feed32(host->emu, host->words + host->sent, i * 5);
		host->sent = host->data_at;
		emu_resync(host->emu);
		host_noise(host, HOST_LEVELS);
		host_frame(host, 1);
		host_frame(host, 1);
		ASSERT_STREQ("none", host_finish(host));
		ASSERT_EQ(0U, host_wrong_light(host));
	}
}

TEST(garbage_is_refused_and_leaves_no_mark)
{
	for (unsigned int i = 0; i < 64; i++) {
		struct host *host = running_host(PANEL(.rows = row_drivers[i % 4],
						       .word_per_edge = i & 4));
		uint32_t seed = i, spread = i * 4 + 9;

		for (int frame = 0; frame < 30; frame++)
			host_frame(host, 1);
		for (size_t at = host->sent; at < host->data_at; at += 1 + (seed >> 16) % spread) {
			seed = seed * 1664525 + 1013904223;
			host->words[at] ^= 1U << (seed >> 8) % 13;
		}
		EXPECT_EQ(-EPROTO, host_send(host));
		emu_light(host->emu);

		emu_power_loss(host->emu);
		emu_clear_faults(host->emu);
		host->needs_sdr = true;
		ASSERT_STREQ("none", run(host));
		ASSERT_EQ(0U, host_wrong_light(host));
	}
}

/* On DPI, a still picture is one buffer that repeats, with one register in it. */
TEST(a_joined_stream_need_not_repeat_its_registers)
{
	for (int lost_power = 0; lost_power < 2; lost_power++) {
		struct host *host = new_host(PANEL());

		if (lost_power)
			emu_power_loss(host->emu);
		emu_resync(host->emu);
		for (int frame = 0; frame < 70; frame++) {
			host->next_register = 0x08;
			host_frame(host, 1);
			host_send(host);
		}
		EXPECT_STREQ(lost_power ? "unconfigured" : "none", host_finish(host));
	}
}

TEST_HARNESS_MAIN

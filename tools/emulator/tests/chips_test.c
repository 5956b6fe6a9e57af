// SPDX-License-Identifier: GPL-2.0
/* Commands, registers, current and edge modes. */
#include "check.h"

static const char *run_with(const char *chip, unsigned int address, uint8_t value)
{
	struct host *host = new_host(PANEL(.chip = chip));

	host_set(host, address, value);
	host->lit_clocks = 300;
	return run(host);
}

TEST(every_chip_shows_noise_exactly)
{
	static const char *const chips[] = {
		"dp3252", "dp3254", "DP3264S", "dp3265s", "dp3364s", "dp3369s",
	};

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		struct host *host = new_host(PANEL(.chip = chips[i], .chain = 3, .parallel = 4));

		EXPECT_STREQ("none", run(host));
		EXPECT_EQ(0U, host_wrong_codes(host, emu_uploaded_codes(host->emu)));
		EXPECT_EQ(0U, host_wrong_codes(host, emu_shown_codes(host->emu)));
		EXPECT_EQ(0U, host_wrong_light(host));
	}
}

TEST(all_16_bits_are_shown)
{
	struct host *host = new_host(PANEL(.chip = "dp3369s"));

	host_set(host, 0x03, 0x7f);
	host_set(host, 0x04, 0x7f);
	host->lit_clocks = (12 + 512) / 2;
	host_noise(host, 65536);
	host->picture[0] = 65535;
	EXPECT_STREQ("none", run(host));
	EXPECT_EQ(65536U, emu_last_frame(host->emu)->levels);
	EXPECT_EQ(0U, host_wrong_light(host));
}

TEST(a_chip_refuses_what_it_lacks)
{
	EXPECT_STREQ("none", run_with("dp3264s", 0x0c, 0x48));
	EXPECT_STREQ("none", run_with("dp3364s", 0x0c, 0x48));
	EXPECT_STREQ("chip-lacks", run_with("dp3265s", 0x03, 0x40));
	EXPECT_STREQ("none", run_with("dp3265s", 0x03, 0x3f));
	EXPECT_STREQ("chip-lacks", run_with("dp3264s", 0x04, 0x40));
	EXPECT_STREQ("none", run_with("dp3264s", 0x04, 0x3f));
	EXPECT_STREQ("chip-lacks", run_with("dp3364s", 0x04, 0x20));
	EXPECT_STREQ("none", run_with("dp3364s", 0x04, 0x3f));
	EXPECT_EQ(128U * HOST_GROUPS, emu_last_frame(the_host.emu)->levels);
	EXPECT_STREQ("chip-lacks", run_with("dp3364s", 0x09, 0xe0));
	EXPECT_STREQ("none", run_with("dp3252", 0x09, 0xe0));
	EXPECT_STREQ("chip-lacks", run_with("dp3254", 0x06, 0x44));
	EXPECT_STREQ("gain-range", run_with("dp3254", 0x08, 0x18));
	EXPECT_STREQ("none", run_with("dp3254", 0x08, 0x19));
	EXPECT_STREQ("gain-range", run_with("dp3264s", 0x08, 0x0e));
	EXPECT_STREQ("none", run_with("dp3264s", 0x08, 0x0f));
}

TEST(each_colour_has_its_own_registers_and_fields)
{
	struct host *host = new_host(PANEL(.chip = "dp3254"));

	host->reg[0x0b][1] = 0x30;
	host->reg[0x0b][2] = 0x11;
	host_set(host, 0x07, 0xd3);
	host_set(host, 0x0e, 0x25);
	EXPECT_STREQ("none", run(host));
	EXPECT_EQ(0x28, emu_register(host->emu, 3, 1, 0x0b));
	EXPECT_EQ(0x30, emu_register(host->emu, 4, 0, 0x0b));
	EXPECT_EQ(-1, emu_register(host->emu, 0, 0, 0x11));
	EXPECT_EQ(-1, emu_register(host->emu, 6, 0, 0x0b));
	EXPECT_EQ(17, emu_field(host->emu, 2, 0, "blanking-level"));
	EXPECT_EQ(0, emu_field(host->emu, 2, 0, "knee"));
	EXPECT_EQ(5, emu_field(host->emu, 0, 0, "gamma-coarse"));
	EXPECT_EQ(3, emu_field(host->emu, 0, 0, "gamma-fine"));
	EXPECT_EQ(5, emu_field(host->emu, 0, 0, "coupling-2"));
	for (unsigned int i = 0; emu_field_name(i); i++)
		EXPECT_GE(emu_field(host->emu, 0, 0, emu_field_name(i)), 0);

	host = running_host(PANEL(.chip = "dp3264s"));
	EXPECT_EQ(-1, emu_field(host->emu, 0, 0, "coupling-2"));
	EXPECT_EQ(-1, emu_field(host->emu, 0, 0, "no-resistor"));
}

TEST(brightness_follows_gain_and_resistor)
{
	struct host *host = new_host(PANEL(.resistor_ohms = 2000));
	const float *brightness;
	double lit_share;

	host->reg[0x08][1] = 0xbf;
	host->reg[0x08][2] = 0x3f;
	for (unsigned int i = 0; i < host->leds; i++)
		host->picture[i] = 200;
	EXPECT_STREQ("none", run(host));
	EXPECT_TRUE(close_to(1.5, emu_gain(host->emu, 1, 0)));
	EXPECT_TRUE(close_to(9000, emu_current_ua(host->emu, 0, 0)));

	/* 200 steps at two steps a clock. */
	lit_share = 100.0 / emu_last_frame(host->emu)->clocks;
	brightness = emu_brightness(host->emu);
	EXPECT_TRUE(close_to(9000 * lit_share, brightness[0]));
	EXPECT_TRUE(close_to(13500 * lit_share, brightness[1]));
	EXPECT_TRUE(close_to(4500 * lit_share, brightness[2]));
}

TEST(current_past_the_rating)
{
	struct host *host = new_host(PANEL(.chip = "dp3254", .resistor_ohms = 1000));

	host->reg[0x08][2] = 0xbf;
	EXPECT_STREQ("overcurrent", run(host));
	host = new_host(PANEL(.chip = "dp3252", .resistor_ohms = 1000));
	host_set(host, 0x08, 0xff);
	EXPECT_STREQ("none", run(host));
	EXPECT_STREQ("none", run_with("dp3264s", 0x08, 0xff));
}

TEST(current_without_a_resistor)
{
	struct host *host = new_host(PANEL(.chip = "dp3254"));

	host_set(host, 0x09, 0xe0);
	host_set(host, 0x0f, 26);
	host_set(host, 0x08, 100);
	host->reg[0x0b][1] = 0x08;
	EXPECT_STREQ("none", run(host));
	EXPECT_TRUE(close_to(11100, emu_current_ua(host->emu, 0, 0)));
	EXPECT_TRUE(close_to(7400, emu_current_ua(host->emu, 1, 0)));

	host_change(host, 0x08, 255);
	host_cycle(host);
	EXPECT_STREQ("overcurrent", host_finish(host));

	for (unsigned int trim = 29; trim <= 30; trim++) {
		host = new_host(PANEL(.chip = "dp3254"));
		host_set(host, 0x09, 0xe0);
		host_set(host, 0x0f, trim);
		EXPECT_STREQ(trim == 29 ? "none" : "chip-lacks", run(host));
	}
}

TEST(malformed_commands)
{
	uint16_t words[6] = { 0x0801, 0x0801, 0x0801, 0x0801, 0x0801, 0x0801 };
	struct host *host = running_host(PANEL(.scan = 4));

	host_command(host, 4);
	EXPECT_EQ(-EPROTO, host_send(host));
	EXPECT_STREQ("command", emu_first_fault(host->emu)->rule);
	EXPECT_EQ(host->sent - 8, emu_first_fault(host->emu)->clock);

	host = running_host(PANEL(.scan = 4));
	host_command(host, 3);
	host_words(host, words, 0);
	host_words(host, words, 5);
	host->data_at++;
	EXPECT_STREQ("write-order", host_finish(host));
	EXPECT_EQ(0x7f, emu_register(host->emu, 0, 0, 0x08));

	host = running_host(PANEL(.scan = 4));
	host_command(host, 14);
	EXPECT_STREQ("write-order", host_finish(host));

	host = running_host(PANEL(.scan = 4));
	host_write(host, 0x01);
	EXPECT_STREQ("register-address", host_finish(host));

	host = new_host(PANEL(.scan = 4));
	host->reg[0x03][1]++;
	EXPECT_STREQ("register-mismatch", run(host));
}

static void count_call(const struct emu_fault *fault, void *calls)
{
	*(int *)calls += fault->warning;
}

TEST(lenient_mode_warns_once_for_each_rule)
{
	struct host *host = new_host(PANEL(.lenient = true));
	int calls = 0;

	emu_on_fault(host->emu, count_call, &calls);
	host_command(host, 4);
	host_command(host, 6);
	host_command(host, 14);
	EXPECT_EQ(0, host_send(host));
	EXPECT_EQ(2, calls);
	EXPECT_EQ(2U, emu_fault_count(host->emu, "command"));
	EXPECT_EQ(3U, emu_fault_count(host->emu, NULL));
	emu_clear_faults(host->emu);
	EXPECT_EQ(NULL, emu_first_fault(host->emu));
}

TEST(sdr_once_for_each_start)
{
	struct host *host = new_host(PANEL(.chip = "dp3254"));

	for (int start = 0; start < 2; start++) {
		host_noise(host, HOST_LEVELS);
		host->needs_sdr = true;
		EXPECT_STREQ("none", run(host));
		EXPECT_EQ(0U, host_wrong_light(host));
		host_noise(host, 1);
		host_frame(host, 0);
		host_frame(host, 1);
	}
	EXPECT_EQ(2U, emu_counters(host->emu)->sdr_commands);

	host = new_host(PANEL(.chip = "dp3264s"));
	host_command(host, 15);
	EXPECT_STREQ("chip-lacks", host_finish(host));
}

TEST(some_chips_are_dark_without_sdr)
{
	static const char *const chips[] = { "dp3252", "dp3254", "dp3369s", "dp3364s" };
	struct host *host;

	for (size_t i = 0; i < ARRAY_SIZE(chips); i++) {
		host = new_host(PANEL(.chip = chips[i]));
		host->needs_sdr = false;
		EXPECT_STREQ(i < 3 ? "sdr-missing" : "none", run(host));
		EXPECT_EQ(i < 3, !total_light(host));
	}

	host = running_host(PANEL(.chip = "dp3254"));
	emu_power_loss(host->emu);
	for (int i = 0; i < 70; i++)
		host_frame(host, 1);
	EXPECT_STREQ("sdr-missing", host_finish(host));
	emu_clear_faults(host->emu);
	host->needs_sdr = true;
	EXPECT_STREQ("none", run(host));
	EXPECT_EQ(0U, host_wrong_light(host));
}

TEST(double_edge_and_back)
{
	struct host *host = new_host(PANEL(.word_per_edge = true, .rows = "token"));

	host->needs_sdr = false;
	host_le(host, 15);
	EXPECT_STREQ("none", run(host));
	EXPECT_EQ(0U, host_wrong_light(host));

	host_command(host, 2);
	host->double_edge = true;
	host_noise(host, HOST_LEVELS);
	EXPECT_STREQ("none", run(host));
	EXPECT_TRUE(emu_double_edge(host->emu));
	EXPECT_EQ(0U, host_wrong_light(host));

	host_le(host, 15);
	host->double_edge = false;
	host_noise(host, HOST_LEVELS);
	EXPECT_STREQ("none", run(host));
	EXPECT_FALSE(emu_double_edge(host->emu));
	EXPECT_EQ(0U, host_wrong_light(host));
	EXPECT_EQ(2U, emu_counters(host->emu)->sdr_commands);
	EXPECT_EQ(1U, emu_counters(host->emu)->ddr_commands);
}

TEST(double_edge_misused)
{
	struct host *host = new_host(PANEL(.word_per_edge = true));

	host->double_edge = true;
	EXPECT_STRNE("none", run(host));

	host = new_host(PANEL(.word_per_edge = false));
	host_command(host, 2);
	EXPECT_STREQ("edge-mode", host_finish(host));

	host = new_host(PANEL(.chip = "dp3265s", .word_per_edge = true));
	host_command(host, 2);
	EXPECT_STREQ("chip-lacks", host_finish(host));
}

TEST_HARNESS_MAIN

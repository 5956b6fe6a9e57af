// SPDX-License-Identifier: GPL-2.0
/* The row drivers. */
#include "check.h"

TEST(every_row_driver_at_every_clock)
{
	static const char *const names[] = { "binary", "token", "sm5266", "dp32129" };
	static const uint32_t rates[] = { 1000000, 12500000, 16666666, 25000000 };
	static const unsigned int scans[] = { 1, 5, 13, 32, 64 };

	for (unsigned int i = 0; i < 4 * 4 * 5; i++) {
		struct host *host;

		if (scans[i / 16] > 32 && !(i % 2))
			continue;
		host = new_host(PANEL(.chip = "dp3264s", .rows = names[i % 4],
				      .dclk_hz = rates[i / 4 % 4], .scan = scans[i / 16]));
		host->dark_clocks = 20;
		ASSERT_STREQ("none", run(host));
		ASSERT_EQ(0U, host_wrong_light(host));
		host_clear_rows(host);
		host_send(host);
		ASSERT_EQ(0, emu_stop(host->emu));
		EXPECT_EQ(i % 4 ? 0 : 1ULL << (scans[i / 16] - 1), emu_rows_on(host->emu));
	}
}

TEST(least_times_hold_in_nanoseconds)
{
	struct host *host = new_host(PANEL(.rows = "token", .dclk_hz = 25000000));

	host->pulse_clocks = 12;
	EXPECT_STREQ("row-timing", run(host));
	host = new_host(PANEL(.rows = "token", .dclk_hz = 24000000));
	host->pulse_clocks = 12;
	EXPECT_STREQ("none", run(host));
	host = new_host(PANEL(.rows = "dp32129", .dclk_hz = 25000000));
	host->pulse_clocks = 12;
	EXPECT_STREQ("row-timing", run(host));
	host = new_host(PANEL(.rows = "dp32129", .dclk_hz = 25000000));
	host->setup_clocks = 1;
	EXPECT_STREQ("row-timing", run(host));
}

/* Two pulses at 25 MHz, of 40 ns a clock. Returns the fault's text. */
static const char *two_pulses(const char *rows, unsigned int clock, unsigned int data,
			      unsigned int also, unsigned int high, unsigned int hold,
			      unsigned int setup)
{
	struct host *host = new_host(PANEL(.rows = rows, .dclk_hz = 25000000));

	for (unsigned int pins = also | data, i = 0; i < 2; i++, pins = also) {
		host_hold(host, pins, setup);
		host_hold(host, pins | clock, high);
		host_hold(host, pins, hold);
	}
	host_finish(host);

	return emu_first_fault(host->emu) ? emu_first_fault(host->emu)->text : "none";
}

TEST(serial_rows_need_their_pulse_and_hold)
{
	static const struct {
		const char *rows;
		unsigned int clock, data, also, high;
	} kinds[] = {
		{ "token", HOST_A, HOST_C, HOST_B, 13 },
		{ "token-no-blank", HOST_A, HOST_C, 0, 13 },
		{ "ac-reload", HOST_A, HOST_C, 0, 4 }, { "ab-shift", HOST_A, HOST_B, 0, 4 },
		{ "sm5266", HOST_A, HOST_B, HOST_C, 4 }, { "latched-595", HOST_A, HOST_C, 0, 4 },
		{ "dp32129", HOST_B, HOST_C, 0, 4 },
	};

	for (unsigned int i = 0; i < ARRAY_SIZE(kinds); i++) {
		const char *rows = kinds[i].rows;
		unsigned int clock = kinds[i].clock, data = kinds[i].data, also = kinds[i].also;
		unsigned int high = kinds[i].high;

		EXPECT_STREQ("none", two_pulses(rows, clock, data, also, high, 1, 3));
		EXPECT_TRUE(says(two_pulses(rows, clock, data, also, high - 1, 1, 3), "time high"));
		EXPECT_TRUE(says(two_pulses(rows, clock, data, also, high, 1, 2), "time low"));
		EXPECT_TRUE(says(two_pulses(rows, clock, data, also, high, 0, 4), "the row data"));
		EXPECT_TRUE(says(two_pulses(rows, clock, data, also, high, 3, 1), "set-up"));
	}
}

TEST(the_chain_is_cleared_at_start_and_stop)
{
	struct host *host = new_host(PANEL(.rows = "token"));

	host->rows = "binary";
	host_start(host);
	host->rows = "token";
	host_frame(host, 1);
	EXPECT_STREQ("row-chain", host_finish(host));

	host = running_host(PANEL(.rows = "token"));
	EXPECT_EQ(0, emu_pause(host->emu));
	EXPECT_EQ(-EPROTO, emu_stop(host->emu));
	EXPECT_STREQ("row-chain", emu_first_fault(host->emu)->rule);
}

TEST(two_tokens_light_two_rows)
{
	struct host *host = running_host(PANEL(.rows = "token"));

	host_frame(host, 0);
	host_select(host, 0);
	host_cycle(host);
	EXPECT_STREQ("row-select", host_finish(host));
	EXPECT_GT(host_wrong_light(host), 0U);
}

TEST(rows_change_before_row_rises)
{
	struct host *host = running_host(PANEL(.rows = "binary"));

	host_frame(host, 0);
	host->row_pins = 0;
	host_row(host, 12);
	EXPECT_STREQ("row-change", host_finish(host));
}

TEST(sm5266_shifts_only_while_c_is_high)
{
	struct host *host = running_host(PANEL(.rows = "sm5266"));

	host_hold(host, HOST_A, 1);
	EXPECT_STREQ("row-waveform", host_finish(host));
	EXPECT_EQ(1U << 3, emu_rows_on(host->emu));
}

TEST(dp32129_scans_in_any_order)
{
	static const uint8_t order[] = { 4, 0, 5, 2, 1, 3 }, twice[] = { 4, 0, 5, 2, 4, 3 };
	struct host *host = new_host(PANEL(.rows = "dp32129", .scan = 6));

	host->order = order;
	EXPECT_STREQ("none", run(host));
	EXPECT_EQ(0U, host_wrong_light(host));
	EXPECT_EQ(0U, host_wrong_codes(host, emu_uploaded_codes(host->emu)));
	EXPECT_EQ(5, emu_line_row(host->emu, 2));

	host->order = twice;
	EXPECT_STREQ("row-select", run(host));
}

static void bare_latch(struct host *host, bool sck)
{
	host_hold(host, sck ? HOST_B : 0, host->setup_clocks);
	host_hold(host, (sck ? HOST_B : 0) | HOST_A, host->setup_clocks);
	host_hold(host, sck ? HOST_B : 0, host->setup_clocks);
}

static void write_dp32129(struct host *host, unsigned int value)
{
	for (unsigned int pulse = 0; pulse < 4 + 8 + 1; pulse++)
		bare_latch(host, value << 4 >> pulse & 1);
}

TEST(dp32129_register)
{
	struct host *host = running_host(PANEL(.rows = "dp32129"));

	EXPECT_EQ(-1, emu_row_register(host->emu));
	write_dp32129(host, 0x0a);
	EXPECT_STREQ("none", run(host));
	EXPECT_EQ(0x0a, emu_row_register(host->emu));
	EXPECT_EQ(0U, host_wrong_light(host));

	write_dp32129(host, 0x50);
	EXPECT_STREQ("row-waveform", host_finish(host));

	host = running_host(PANEL(.rows = "dp32129"));
	bare_latch(host, false);
	EXPECT_STREQ("row-waveform", run(host));
}

TEST_HARNESS_MAIN

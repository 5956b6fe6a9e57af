// SPDX-License-Identifier: GPL-2.0
/* What the devicetree has the chips and row drivers do at start-up, and changes to the rows. */

#include <unistd.h>

#include "lib/selftest.h"

RIG_PANEL(sdr_none, RIG_SMALL "--chip dp3364s --sdr-command none");
RIG_PANEL(needs_sdr, RIG_SMALL "--chip dp3254");
RIG_PANEL(sdr_edges, RIG_SMALL "--chip dp3252 --sdr-command edges --word-per-edge");
RIG_PANEL(ddr, RIG_SMALL "--chip dp3369s --clock-edge double --word-per-edge");
/* Unlike the DP3369S, this chip does not take any long LE pulse for SDR. */
RIG_PANEL(strict_ddr, RIG_SMALL "--chip dp3254 --clock-edge double --word-per-edge");
RIG_PANEL(detects, RIG_SMALL "--rows token --detect-open");
RIG_PANEL(serial_rows, RIG_SMALL "--rows dp32129");

#define FACTORY_TIMING	"2,7,7,7,3,0x3f,0x3f,0x3f,4,0x1f,0x1f,0x1f,5,5,4,4,6,0x42,0x42,0x42,"
#define FACTORY_TUNING	"8,0xbf,0xbf,0xbf,0xb,0x28,0x2b,0x31,0xc,0x8c,0x8c,0x8c,0x15,0,4,9"

RIG_PANEL(factory, RIG_SMALL "--dclk 4000000 --registers " FACTORY_TIMING FACTORY_TUNING);

FIXTURE(startup) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_SETUP(startup)
{
}

FIXTURE_TEARDOWN(startup)
{
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

static bool start(FIXTURE_DATA(startup) * self, const struct rig_panel *panel)
{
	rig_start(&self->rig, panel);

	return rig_show_noise(&self->rig, &self->client, &self->buffer, 1);
}

TEST_F(startup, sdr_left_out)
{
	ASSERT_TRUE(start(self, &sdr_none));
	EXPECT_EQ(0, rig_counters(&self->rig).sdr_commands);
	EXPECT_TRUE(rig_refuses(&self->rig, "sdr_command", "edges", EINVAL, "word-per-edge"));
	EXPECT_TRUE(rig_refuses(&self->rig, "clock_edge", "double", EINVAL, "word-per-edge"));
}

/* Counts the pulses on LE by their length in words. */
struct le_pulses {
	u32 of_length[64];
	u32 length;
};

static void count_le_pulses(const struct dpled_virt_record *record, void *data)
{
	const u16 *words = (const u16 *)(record + 1);
	struct le_pulses *pulses = data;

	for (size_t i = 0; i < record->length / sizeof(*words); i++) {
		if (words[i] & BIT(DPLED_SIGNAL_LE)) {
			pulses->length++;
			continue;
		}
		if (pulses->length < ARRAY_SIZE(pulses->of_length))
			pulses->of_length[pulses->length]++;
		pulses->length = 0;
	}
}

TEST_F(startup, sdr_in_edges_is_sent_at_each_enable)
{
	static struct le_pulses pulses;

	rig_start_controller(&self->rig, &sdr_edges);
	rig_hook(&self->rig, NULL, count_le_pulses, &pulses);
	ASSERT_EQ(0, rig_bind(&self->rig));
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));
	EXPECT_TRUE(rig_refuses(&self->rig, "detect_open", "1", EINVAL, "display is on"));
	ASSERT_EQ(0, rig_client_dpms(&self->client, true));
	EXPECT_EQ(2, rig_counters(&self->rig).sdr_commands);

	/* The emulator takes either form. A word is an edge here. */
	EXPECT_EQ(2, pulses.of_length[15]);
	EXPECT_EQ(0, pulses.of_length[2 * 15]);
}

/* A DP3254 stays dark without SDR, which cannot be sent unasked. */
TEST_F(startup, restart_lights_a_panel_that_was_switched_on_late)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(start(self, &needs_sdr));
	rig_set(rig, "virt/power_loss", "1");
	/* Every register has had its turn by then. */
	ASSERT_TRUE(rig_wait_frames(rig, 40));
	EXPECT_FALSE(emu_last_frame(rig_hold(rig))->configured);
	rig_release(rig);

	rig_set(rig, "restart", "1");
	EXPECT_TRUE(rig_wait_buffer(rig, &self->buffer));
}

TEST_F(startup, dpms_lights_a_panel_that_lost_power_meanwhile)
{
	ASSERT_TRUE(start(self, &needs_sdr));
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));
	rig_set(&self->rig, "virt/power_loss", "1");
	ASSERT_EQ(0, rig_client_dpms(&self->client, true));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
}

TEST_F(startup, double_edge)
{
	ASSERT_TRUE(start(self, &ddr));
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));
	ASSERT_EQ(0, rig_client_dpms(&self->client, true));
	EXPECT_TRUE(emu_double_edge(rig_hold(&self->rig)));
	rig_release(&self->rig);
}

TEST_F(startup, sdr_that_was_lost_is_sent_again)
{
	struct rig *rig = &self->rig;

	rig_start(rig, &sdr_edges);
	ASSERT_EQ(0, rig_unbind(rig));
	/* The word that measures the clock gets through, and the start sequence does not. */
	rig_set(rig, "virt/fail_skip", "1");
	rig_set(rig, "virt/fail", "1");
	ASSERT_EQ(0, rig_bind(rig));
	ASSERT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
	EXPECT_EQ(1, rig_counter(rig, "link_errors"));
	EXPECT_EQ(2, rig_counters(rig).sdr_commands);
}

TEST_F(startup, stop_that_was_lost_is_sent_again)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(start(self, &strict_ddr));
	/* Each message around a switching off fails in turn. */
	for (int skip = 0; skip < 10; skip++) {
		rig_set(rig, "virt/fail_skip", "%d", skip);
		rig_set(rig, "virt/fail", "1");
		ASSERT_EQ(0, rig_client_dpms(&self->client, false));
		rig_set(rig, "virt/fail", "0");
		EXPECT_FALSE(emu_double_edge(rig_hold(rig)));
		rig_release(rig);

		ASSERT_EQ(0, rig_client_dpms(&self->client, true));
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	}
}

TEST_F(startup, stop_that_was_held_up_is_sent_again)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(start(self, &strict_ddr));
	/* Longer than the driver waits for one frame. */
	rig_set(rig, "virt/stall_ms", "330");
	usleep(30000);
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));
	EXPECT_FALSE(emu_double_edge(rig_hold(rig)));
	rig_release(rig);
	ASSERT_EQ(0, rig_client_dpms(&self->client, true));
}

TEST_F(startup, change_to_single_edges_survives_a_lost_message)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(start(self, &strict_ddr));
	for (int skip = 0; skip < 10; skip++) {
		rig_set(rig, "clock_edge", "double");
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
		rig_set(rig, "virt/fail_skip", "%d", skip);
		rig_set(rig, "virt/fail", "1");
		rig_set(rig, "clock_edge", "single");
		ASSERT_TRUE(rig_wait_frames(rig, 12));
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
		EXPECT_FALSE(emu_double_edge(rig_hold(rig)));
		rig_release(rig);
	}
}

/* Fails every message, and returns once the driver has tried a few. */
static void cut_link(struct rig *rig)
{
	rig_set(rig, "virt/fail", "1000000");
	usleep(300000);
}

/* Chips that are still on double edges would misread the start sequence. */
TEST_F(startup, fault_on_double_edges_is_followed_by_a_stop)
{
	struct rig *rig = &self->rig;
	struct emu_counters before;

	ASSERT_TRUE(start(self, &strict_ddr));
	cut_link(rig);
	before = rig_counters(rig);
	rig_set(rig, "virt/fail", "0");
	ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	EXPECT_EQ(before.sdr_commands + 1, rig_counters(rig).sdr_commands);
	EXPECT_EQ(before.ddr_commands + 1, rig_counters(rig).ddr_commands);
}

TEST_F(startup, that_stop_is_sent_though_the_setting_has_changed)
{
	struct rig *rig = &self->rig;

	ASSERT_TRUE(start(self, &strict_ddr));
	for (int on = 0; on < 2; on++) {
		rig_set(rig, "clock_edge", "double");
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
		cut_link(rig);
		ASSERT_EQ(0, rig_client_dpms(&self->client, on));
		rig_set(rig, "clock_edge", "single");
		EXPECT_TRUE(emu_double_edge(rig_hold(rig)));
		rig_release(rig);

		rig_set(rig, "virt/fail", "0");
		ASSERT_EQ(0, rig_client_dpms(&self->client, true));
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
		EXPECT_FALSE(emu_double_edge(rig_hold(rig)));
		rig_release(rig);
	}
}

static bool has_detected(struct emu *emu, void *data)
{
	return emu_counters(emu)->detections;
}

TEST_F(startup, detection_after_three_seconds)
{
	u64 before = rig_now_ns();

	ASSERT_TRUE(start(self, &detects));
	ASSERT_TRUE(rig_wait(&self->rig, has_detected, NULL));
	EXPECT_LE(3ULL * NSEC_PER_SEC, rig_now_ns() - before);
	EXPECT_TRUE(rig_refuses(&self->rig, "row_order", "interlaced", EINVAL, "token"));
	EXPECT_TRUE(rig_refuses(&self->rig, "row_blanking_volts", "2", EINVAL, "token"));
}

static bool scans_in_order(struct emu *emu, void *data)
{
	const char *rows = data;
	u32 line;

	for (line = 0; rows[line]; line++)
		if (emu_line_row(emu, line) != rows[line] - '0')
			return false;

	return true;
}

TEST_F(startup, dp32129_orders)
{
	static char *const orders[][2] = {
		{ "interlaced", "02461357" },
		{ "5, 0, 7, 2, 1, 6, 3, 4", "50721634" },
		{ "progressive", "01234567" },
	};
	struct rig *rig = &self->rig;
	u32 i;

	ASSERT_TRUE(start(self, &serial_rows));
	for (i = 0; i < ARRAY_SIZE(orders); i++) {
		rig_set(rig, "row_order", "%s", orders[i][0]);
		ASSERT_TRUE(rig_wait(rig, scans_in_order, orders[i][1]));
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	}
	EXPECT_TRUE(rig_refuses(rig, "row_order", "0 1 2 3 4 5 6 6", EINVAL, "0 to 7 once"));
}

TEST_F(startup, dp32129_blanking_voltage)
{
	static const struct {
		const char *volts;
		int bits;
	} steps[] = { { "1.75", 0x0 }, { "2.5", 0x3 }, { "2.75", 0x8 }, { "3.5", 0xb } };
	struct rig *rig = &self->rig;
	u32 i;

	ASSERT_TRUE(start(self, &serial_rows));
	EXPECT_EQ(0, rig_counters(rig).row_register_writes);

	for (i = 0; i < ARRAY_SIZE(steps); i++) {
		rig_set(rig, "row_blanking_volts", "%s", steps[i].volts);
		EXPECT_EQ(steps[i].bits, emu_row_register(rig_hold(rig)));
		rig_release(rig);
	}
	EXPECT_TRUE(rig_refuses(rig, "row_blanking_volts", "2.6", ERANGE, "steps of 0.25"));
}

TEST_F(startup, factory_registers)
{
	static const u8 expected[][1 + DPLED_COLOURS] = {
		{ 0x03, 0x3f, 0x3f, 0x3f }, { 0x04, 0x1f, 0x1f, 0x1f }, { 0x05, 0x05, 0x04, 0x04 },
		{ 0x06, 0x42, 0x42, 0x42 }, { 0x08, 0xbf, 0xbf, 0xbf }, { 0x0b, 0x28, 0x2b, 0x31 },
		{ 0x0c, 0x8c, 0x8c, 0x8c }, { 0x15, 0x00, 0x04, 0x09 },
	};
	struct rig *rig = &self->rig;
	u32 i, c;

	ASSERT_TRUE(start(self, &factory));
	for (i = 0; i < ARRAY_SIZE(expected); i++)
		for (c = 0; c < DPLED_COLOURS; c++)
			ASSERT_TRUE(rig_wait_register(rig, c, expected[i][0], 0xff,
						      expected[i][1 + c]));

	EXPECT_EQ(64 * 128, rig_read_number(rig, "grey_levels"));
	EXPECT_STREQ("high-grey-sync", rig_read(rig, "mode"));

	/* The pasted gain is the most, as nothing else is known of the board. */
	EXPECT_STREQ("150", rig_read(rig, "gain_red"));
	EXPECT_TRUE(rig_refuses(rig, "gain_red", "153", ERANGE, "to 150"));
}

TEST_HARNESS_MAIN

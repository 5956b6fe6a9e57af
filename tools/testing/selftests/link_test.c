// SPDX-License-Identifier: GPL-2.0
/* Transfers that fail, stall or finish late, and a panel that loses power. */

#include <sys/syscall.h>
#include <unistd.h>

#include "lib/selftest.h"

/* What the kernel's rate limit lets through in five seconds. */
#define LOG_BURST	10

RIG_PANEL(binary, RIG_SMALL "--fps 60");
RIG_PANEL(token, RIG_SMALL "--chip dp3364s --rows token --mode high-grey-sync");
RIG_PANEL(ddr, RIG_SMALL "--chip dp3369s --clock-edge double --word-per-edge");
RIG_PANEL(switched, RIG_SMALL "--chip dp3254 --rows token", .supply = true);

FIXTURE(link) {
	struct rig rig;
	struct rig_flipper flipper;
	u16 *codes;
	u64 start_ns;
	int log;
};

FIXTURE_VARIANT(link) {
	const struct rig_panel *panel;
	bool flipping;
};

FIXTURE_VARIANT_ADD(link, still) { &binary };
FIXTURE_VARIANT_ADD(link, flipping) { &binary, true };
FIXTURE_VARIANT_ADD(link, still_token) { &token };
FIXTURE_VARIANT_ADD(link, flipping_token) { &token, true };
FIXTURE_VARIANT_ADD(link, double_edge) { &ddr };

FIXTURE_SETUP(link)
{
	/* That resets its rate limits. */
	syscall(SYS_delete_module, "dpled", 0);
	self->log = rig_log_open();
	self->start_ns = rig_now_ns();
	rig_start(&self->rig, variant->panel);
	rig_flipper_start(&self->flipper, &self->rig);
	if (!variant->flipping)
		ASSERT_TRUE(rig_flipper_stop(&self->flipper));
	self->codes = rig_codes(&self->rig, &self->flipper.buffers[0]);
	ASSERT_TRUE(rig_wait_shown(&self->rig, self->codes));
}

FIXTURE_TEARDOWN(link)
{
	if (variant->flipping)
		EXPECT_TRUE(rig_flipper_stop(&self->flipper));
	EXPECT_EQ(0, self->flipper.error);
	EXPECT_TRUE(rig_wait_shown(&self->rig, self->codes));
	rig_flipper_close(&self->flipper);
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* @fault returns once it is over. */
static bool recovers_in_a_second(FIXTURE_DATA(link) * self, void (*fault)(struct rig *rig))
{
	u64 took;

	fault(&self->rig);
	took = rig_now_ns();
	/* A frame that was queued before the fault is no proof. */
	if (!rig_wait_frames(&self->rig, 3) || !rig_wait_shown(&self->rig, self->codes))
		return false;
	took = rig_now_ns() - took;
	if (took >= NSEC_PER_SEC)
		return rig_complain("the picture took %llu ms to come back", took / NSEC_PER_MSEC);

	return rig_is_clean(&self->rig);
}

static bool logged_sparingly(FIXTURE_DATA(link) * self, const char *text)
{
	int most = LOG_BURST * (1 + (rig_now_ns() - self->start_ns) / (5 * NSEC_PER_SEC));
	int lines = rig_log_count(self->log, text);

	return (lines && lines <= most) ||
	       rig_complain("%d lines say \"%s\", not 1 to %d", lines, text, most);
}

static void fail_once(struct rig *rig)
{
	rig_set(rig, "virt/fail", "1");
	rig_wait_zero(rig, "virt/fail");
}

static void fail_often(struct rig *rig)
{
	rig_set(rig, "virt/fail", "40");
	rig_wait_zero(rig, "virt/fail");
}

TEST_F(link, failed_transfers)
{
	ASSERT_TRUE(recovers_in_a_second(self, fail_often));
	EXPECT_GE(rig_counter(&self->rig, "link_errors"), 40);
	EXPECT_GE(rig_counter(&self->rig, "restarts"), 1);
	EXPECT_TRUE(logged_sparingly(self, "SPI transfer failed"));
}

TEST_F(link, transfers_that_fail_part_way)
{
	/* In a word, in the upload, in a line, after the upload, and with all sent. */
	static const u32 bytes[] = { 1, 700, 2345, 20002, 1000000 };

	for (size_t i = 0; i < ARRAY_SIZE(bytes); i++) {
		rig_set(&self->rig, "virt/fail_after", "%u", bytes[i]);
		ASSERT_TRUE(recovers_in_a_second(self, fail_once))
			TH_LOG("after %u bytes", bytes[i]);
	}
	EXPECT_GE(rig_counter(&self->rig, "link_errors"), ARRAY_SIZE(bytes));
}

/* A new plan needs new messages. The link then stops, perhaps with half of a frame sent. */
static void refuse_new_plan(struct rig *rig)
{
	rig_set(rig, "virt/refuse", "1");
	rig_set(rig, "min_refresh_rate", "3000");
	rig_wait_zero(rig, "virt/refuse");
	rig_set(rig, "min_refresh_rate", "400");
}

TEST_F(link, messages_that_cannot_be_prepared)
{
	for (int quarter = 0; quarter < 4; quarter++) {
		usleep(USEC_PER_SEC / rig_read_number(&self->rig, "frame_rate") * quarter / 4);
		ASSERT_TRUE(recovers_in_a_second(self, refuse_new_plan));
	}
	EXPECT_EQ(4, rig_counter(&self->rig, "restarts"));
	EXPECT_TRUE(logged_sparingly(self, "cannot send a frame"));
}

static void stall(struct rig *rig)
{
	rig_set(rig, "virt/stall_ms", "900");
	rig_wait_zero(rig, "virt/stall_ms");
}

TEST_F(link, stalled_transfer)
{
	u64 counted = rig_counter(&self->rig, "late_frames");
	u64 flips = self->flipper.client.flips;

	stall(&self->rig);
	/* Flips go on getting their events while nothing can be sent. */
	if (variant->flipping)
		EXPECT_GT(self->flipper.client.flips, flips);

	ASSERT_TRUE(recovers_in_a_second(self, stall));
	EXPECT_GE(rig_counter(&self->rig, "link_errors") + rig_counter(&self->rig, "late_frames"),
		  counted + 10);
	EXPECT_TRUE(logged_sparingly(self, "SPI transfers are late"));
}

static void finish_late(struct rig *rig)
{
	rig_set(rig, "virt/late_us", "25000");
	rig_wait_frames(rig, 20);
	rig_set(rig, "virt/late_us", "0");
}

TEST_F(link, late_transfers)
{
	u64 late = rig_counter(&self->rig, "late_frames");

	ASSERT_TRUE(recovers_in_a_second(self, finish_late));
	EXPECT_GE(rig_counter(&self->rig, "late_frames"), late + 20);
	EXPECT_TRUE(logged_sparingly(self, "SPI transfers are late"));
}

static void lose_power(struct rig *rig)
{
	rig_set(rig, "virt/power_loss", "1");
}

static void count_dark_frames(struct emu *emu, const struct emu_frame *frame, void *data)
{
	*(int *)data += !frame->configured;
}

TEST_F(link, panel_loses_power)
{
	static int dark;

	rig_hook(&self->rig, count_dark_frames, NULL, &dark);
	for (int round = 1; round <= 3; round++) {
		ASSERT_TRUE(recovers_in_a_second(self, lose_power));
		EXPECT_GE(dark, round);
	}
}

/* When the supply changed, starting with the time that it went off. */
static struct {
	u64 ms[8];
	u32 count;
} switchings;

static void note_supply(const struct dpled_virt_record *record, void *data)
{
	if (record->type == DPLED_VIRT_SUPPLY && switchings.count < ARRAY_SIZE(switchings.ms))
		switchings.ms[switchings.count++] = record->time_ns / NSEC_PER_MSEC;
}

TEST(dead_link_switches_the_supply_off_for_ever_longer)
{
	struct rig_client client;
	struct rig_buffer buffer;
	struct rig rig;
	u64 cut_ms;

	rig_start(&rig, &switched);
	ASSERT_TRUE(rig_show_noise(&rig, &client, &buffer, 1));
	rig_hook(&rig, NULL, note_supply, NULL);
	cut_ms = rig_now_ns() / NSEC_PER_MSEC;
	rig_set(&rig, "virt/fail", "1000000");
	sleep(8);
	rig_set(&rig, "virt/fail", "0");
	ASSERT_TRUE(rig_wait_buffer(&rig, &buffer));

	/* Twenty attempts at ten a second, and then rests of one, two and four seconds. */
	ASSERT_EQ(6, switchings.count);
	EXPECT_LE(1800, switchings.ms[0] - cut_ms);
	EXPECT_GE(3000, switchings.ms[0] - cut_ms);
	for (u32 rest = 0; rest < 3; rest++)
		EXPECT_EQ(1 << rest, DIV_ROUND_CLOSEST(switchings.ms[2 * rest + 1] -
						       switchings.ms[2 * rest], 1000));

	rig_client_close(&client);
	EXPECT_TRUE(rig_stop(&rig));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Transfers that fail, stall or finish late, a panel that loses power, and a busy CPU. */

#include <signal.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/selftest.h"

/* The host may take the CPU away at any time, so the best of a few tries counts. */
#define RECOVERY_TRIES	5
/* What the kernel's rate limit lets through in five seconds. */
#define LOG_BURST	10

RIG_PANEL(binary, RIG_SMALL "--fps 60");
RIG_PANEL(token, RIG_SMALL "--chip dp3254 --rows token --mode high-grey-sync");
RIG_PANEL(ddr, RIG_SMALL "--chip dp3369s --clock-edge double --word-per-edge");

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

static void wait_for_zero(struct rig *rig, const char *file)
{
	u64 deadline = rig_now_ns() + RIG_PATIENCE_MS * NSEC_PER_MSEC;

	while (rig_read_number(rig, file) > 0) {
		if (rig_now_ns() > deadline)
			rig_die("%s is still %s", file, rig_read(rig, file));
		usleep(2000);
	}
}

/* @fault returns once it is over. */
static bool recovers_in_a_second(FIXTURE_DATA(link) * self, void (*fault)(struct rig *rig))
{
	u64 took = 0;

	for (int try = 0; try < RECOVERY_TRIES; try++) {
		fault(&self->rig);
		took = rig_now_ns();
		/* A frame that was queued before the fault is no proof. */
		if (!rig_wait_frames(&self->rig, 3) || !rig_wait_shown(&self->rig, self->codes))
			return false;
		took = rig_now_ns() - took;
		if (took < NSEC_PER_SEC)
			return rig_is_clean(&self->rig);
	}

	return rig_complain("the picture took %llu ms to come back", took / NSEC_PER_MSEC);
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
	wait_for_zero(rig, "virt/fail");
}

static void fail_often(struct rig *rig)
{
	rig_set(rig, "virt/fail", "40");
	wait_for_zero(rig, "virt/fail");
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

static void stall(struct rig *rig)
{
	rig_set(rig, "virt/stall_ms", "900");
	wait_for_zero(rig, "virt/stall_ms");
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

struct pulses {
	u32 least;
	u32 most;
};

static void count_pulses(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct pulses *pulses = data;

	pulses->least = min(pulses->least, frame->row_pulses);
	pulses->most = max(pulses->most, frame->row_pulses);
}

/* One that stays in user space, or one that keeps the kernel busy. */
static pid_t start_hog(bool in_kernel)
{
	pid_t hog = fork();

	while (!hog)
		if (in_kernel)
			rig_read(NULL, "/proc/self/maps");

	return hog;
}

TEST_F(link, row_pulses_ignore_a_saturated_cpu)
{
	static struct pulses pulses = { .least = U32_MAX };
	u32 idle = emu_last_frame(rig_hold(&self->rig))->row_pulses;
	pid_t hogs[4];

	rig_release(&self->rig);
	for (size_t i = 0; i < ARRAY_SIZE(hogs); i++)
		hogs[i] = start_hog(i % 2);
	rig_hook(&self->rig, count_pulses, NULL, &pulses);
	EXPECT_TRUE(rig_wait_frames(&self->rig, 80));
	rig_hook(&self->rig, NULL, NULL, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(hogs); i++) {
		ASSERT_GT(hogs[i], 0);
		kill(hogs[i], SIGKILL);
		waitpid(hogs[i], NULL, 0);
	}

	EXPECT_GE(idle, self->rig.spec->panel.geometry.scan);
	EXPECT_EQ(idle, pulses.least);
	EXPECT_EQ(idle, pulses.most);
}

TEST_HARNESS_MAIN

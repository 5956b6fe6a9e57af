// SPDX-License-Identifier: GPL-2.0
/* Flips that meet the frame timer, failed transfers and a busy CPU at any moment. */

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/selftest.h"

RIG_PANEL(binary, RIG_SMALL "--fps 60");
RIG_PANEL(token, RIG_SMALL "--chip dp3254 --rows token --mode high-grey-sync");
RIG_PANEL(ddr, RIG_SMALL "--chip dp3369s --clock-edge double --word-per-edge");

FIXTURE(race) {
	struct rig rig;
	struct rig_flipper flipper;
	u16 *codes[2];
};

FIXTURE_VARIANT(race) {
	const struct rig_panel *panel;
};

FIXTURE_VARIANT_ADD(race, binary) { &binary };
FIXTURE_VARIANT_ADD(race, token) { &token };
FIXTURE_VARIANT_ADD(race, double_edge) { &ddr };

FIXTURE_SETUP(race)
{
	rig_start(&self->rig, variant->panel);
	rig_flipper_start(&self->flipper, &self->rig);
	for (size_t i = 0; i < ARRAY_SIZE(self->codes); i++)
		self->codes[i] = rig_codes(&self->rig, &self->flipper.buffers[i]);
	ASSERT_TRUE(rig_wait_shown(&self->rig, self->codes[0]));
}

FIXTURE_TEARDOWN(race)
{
	EXPECT_TRUE(rig_flipper_stop(&self->flipper));
	EXPECT_EQ(0, self->flipper.error);
	EXPECT_TRUE(rig_wait_shown(&self->rig, self->codes[0]));
	rig_flipper_close(&self->flipper);
	EXPECT_TRUE(rig_stop(&self->rig));
}

struct two_pictures {
	u16 **codes;
	int last;
	int changes;
	int torn;
};

static bool changed_often(struct emu *emu, void *data)
{
	struct two_pictures *seen = data;
	int which = rig_shows(emu, seen->codes[1]);

	seen->torn += !rig_shows(emu, seen->codes[which]);
	seen->changes += which != seen->last;
	seen->last = which;

	return seen->changes >= 60;
}

TEST_F(race, flips_do_not_tear)
{
	struct two_pictures seen = { .codes = self->codes };

	EXPECT_TRUE(rig_wait(&self->rig, changed_often, &seen));
	EXPECT_EQ(0, seen.torn);
}

TEST_F(race, transfers_fail_at_any_moment)
{
	struct rig *rig = &self->rig;
	u32 seed = 1, failed = 0;

	for (int round = 0; round < 20; round++) {
		u32 messages = 1 + rand_r(&seed) % 3;

		usleep(rand_r(&seed) % 20000);
		rig_set(rig, "virt/fail_after", "%d", rand_r(&seed) % 20000);
		rig_set(rig, "virt/fail", "%u", messages);
		rig_wait_zero(rig, "virt/fail");
		failed += messages;
	}
	ASSERT_TRUE(rig_wait_frames(rig, 3));
	ASSERT_TRUE(rig_wait_shown(rig, self->codes[1]));
	EXPECT_GE(rig_counter(rig, "link_errors"), failed);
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

TEST_F(race, row_pulses_ignore_a_saturated_cpu)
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

	EXPECT_GE(idle, self->rig.desc->panel.geometry.scan);
	EXPECT_EQ(idle, pulses.least);
	EXPECT_EQ(idle, pulses.most);
}

TEST_HARNESS_MAIN

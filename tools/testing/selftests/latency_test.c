// SPDX-License-Identifier: GPL-2.0
/* In which frame a flip is lit, and which frames count as late. */

#include <unistd.h>

#include "lib/selftest.h"

#define PERIOD_US	20000
/* A test aims at so many moments in a frame. */
#define PHASES		50

RIG_PANEL(roomy, RIG_SMALL "--fps 50");
/* The upload takes nearly all of this one's frame. */
RIG_PANEL(full, RIG_SMALL "--fps 50 --chain 2 --dclk 500000 --refresh 200");

FIXTURE(latency) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

/* At the first @early_phases, a flip must be lit in the very next frame. */
FIXTURE_VARIANT(latency) {
	const struct rig_panel *panel;
	int early_phases;
};

FIXTURE_VARIANT_ADD(latency, roomy) { &roomy, PHASES * 2 / 3 };
FIXTURE_VARIANT_ADD(latency, full) { &full, 0 };

FIXTURE_SETUP(latency)
{
	rig_start(&self->rig, variant->panel);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 0));
}

FIXTURE_TEARDOWN(latency)
{
	rig_buffer_unmap(&self->buffer);
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* Two periods after any moment in a frame, the frame after the next has begun. */
TEST_F(latency, flip_is_lit_within_two_periods)
{
	struct rig *rig = &self->rig;

	for (int phase = 0; phase < PHASES; phase++) {
		u64 asked_in;

		rig_buffer_noise(&self->buffer, 1 + phase);
		ASSERT_TRUE(rig_wait_frames(rig, 1));
		usleep(PERIOD_US * phase / PHASES);
		asked_in = rig->watch.frames + 1;
		ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffer));
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));

		EXPECT_LE(rig->watch.frames - asked_in, phase < variant->early_phases ? 1 : 2)
			TH_LOG("at phase %d", phase);
	}
}

/* Holds one frame up by so much, and returns how many were late for it. */
static u64 late_after_stall(struct rig *rig, int ms)
{
	u64 before = rig_counter(rig, "late_frames");

	rig_wait_frames(rig, 1);
	rig_set(rig, "virt/stall_ms", "%d", ms);
	rig_wait_frames(rig, 30);

	return rig_counter(rig, "late_frames") - before;
}

TEST_F(latency, frame_is_late_from_an_eighth_of_a_period)
{
	/* That is 2.5 ms, and the pause between two frames hides a little more. */
	EXPECT_EQ(0, late_after_stall(&self->rig, 2));
	EXPECT_LT(0, late_after_stall(&self->rig, 4));
	EXPECT_EQ(0, rig_counter(&self->rig, "link_errors"));
}

TEST_HARNESS_MAIN

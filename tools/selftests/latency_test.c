// SPDX-License-Identifier: GPL-2.0
/* How many frames a flip takes to be lit, counted on the wire. */

#include <unistd.h>

#include "lib/selftest.h"

/* Frames so long that a test can aim at a part of one. */
#define PERIOD_US	(1000000 / 12)
/* The host may take the CPU away at any time, so the best of a few tries counts. */
#define TRIES		10

RIG_PANEL(slow, RIG_SMALL "--dclk 1000000 --fps 12");

FIXTURE(latency) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_SETUP(latency)
{
	rig_start(&self->rig, &slow);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 0));
}

FIXTURE_TEARDOWN(latency)
{
	rig_buffer_unmap(&self->buffer);
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

struct race {
	u16 *codes;
	struct rig *rig;
	u64 lit_in;
};

static bool is_lit(struct emu *emu, void *data)
{
	struct race *race = data;

	race->lit_in = race->rig->watch.frames;

	return rig_shows(emu, race->codes);
}

TEST_F(latency, flip_in_mid_frame_is_lit_in_the_next)
{
	struct rig *rig = &self->rig;
	struct race race = { .rig = rig };
	u64 asked_in = 0;

	for (u32 try = 1; try <= TRIES && race.lit_in != asked_in + 1; try++) {
		rig_buffer_noise(&self->buffer, try);
		race.codes = rig_codes(rig, &self->buffer);
		ASSERT_TRUE(rig_wait_frames(rig, 1));
		asked_in = rig->watch.frames + 1;

		usleep(PERIOD_US / 2);
		ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffer));
		ASSERT_TRUE(rig_wait(rig, is_lit, &race));
		free(race.codes);
	}
	EXPECT_EQ(asked_in + 1, race.lit_in);
}

TEST_HARNESS_MAIN

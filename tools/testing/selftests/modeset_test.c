// SPDX-License-Identifier: GPL-2.0
/* Modes that a program makes up, and the frame count across a modeset. */

#include <unistd.h>

#include "lib/selftest.h"

RIG_PANEL(small, RIG_SMALL);

FIXTURE(modeset) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_SETUP(modeset)
{
	rig_start(&self->rig, &small);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
}

FIXTURE_TEARDOWN(modeset)
{
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

TEST_F(modeset, modes_larger_than_the_wall_are_refused)
{
	struct rig_client *client = &self->client;
	drmModeModeInfo modes[] = { client->mode, client->mode, client->mode };
	struct rig_buffer large;

	modes[0].hdisplay++;
	modes[1].vdisplay++;
	/* This one is more than twice as high as it says. */
	modes[2].flags |= DRM_MODE_FLAG_3D_FRAME_PACKING;

	rig_buffer_create_sized(&large, client, DRM_FORMAT_XRGB16161616, 256, 256);
	for (size_t i = 0; i < ARRAY_SIZE(modes); i++)
		EXPECT_EQ(-EINVAL, drmModeSetCrtc(client->fd, client->crtc, large.id, 0, 0,
						  &client->connector, 1, &modes[i]));
	rig_buffer_unmap(&large);
}

TEST_F(modeset, time_switched_off_counts_no_frames)
{
	double period_ns = 1e9 / rig_read_number(&self->rig, "frame_rate");
	struct rig_client *client = &self->client;
	u64 before_ns, off_ns;
	u32 before;

	ASSERT_EQ(0, rig_client_flip(client, &self->buffer));
	before = client->sequence;
	before_ns = client->time_ns;

	ASSERT_EQ(0, rig_client_dpms(client, false));
	off_ns = rig_now_ns();
	usleep(20 * period_ns / 1000);
	off_ns = rig_now_ns() - off_ns;
	ASSERT_EQ(0, rig_client_dpms(client, true));

	ASSERT_EQ(0, rig_client_flip(client, &self->buffer));
	EXPECT_GT(client->sequence, before);
	EXPECT_LT(client->sequence - before,
		  (client->time_ns - before_ns - off_ns) / period_ns + 3);
}

TEST_HARNESS_MAIN

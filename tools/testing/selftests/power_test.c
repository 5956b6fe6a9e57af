// SPDX-License-Identifier: GPL-2.0
/* The order of supply, enable line and data; suspend and resume; a client that is killed. */

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/power_order.h"
#include "lib/selftest.h"

RIG_PANEL(always_on, RIG_SMALL "--chip dp3254 --rows token");
RIG_PANEL(switched, RIG_SMALL "--chip dp3254 --rows token", .supply = true);

FIXTURE(power) {
	struct rig rig;
	struct rig_power_order order;
};

FIXTURE_VARIANT(power) {
	const struct rig_panel *panel;
	const char *on;
	const char *off;
	const char *off_and_on;
};

FIXTURE_VARIANT_ADD(power, always_on) { &always_on, "", "", "" };
FIXTURE_VARIANT_ADD(power, switched) { &switched, "SEd", "es", "esSEd" };

FIXTURE_SETUP(power)
{
	rig_start_controller(&self->rig, variant->panel);
	rig_hook(&self->rig, NULL, rig_note_power, &self->order);
	ASSERT_EQ(0, rig_bind(&self->rig));
	ASSERT_TRUE(rig_wait_frames(&self->rig, 1));
	EXPECT_STREQ(variant->on, rig_take_power_order(&self->rig, &self->order));
}

FIXTURE_TEARDOWN(power)
{
	EXPECT_EQ(0, rig_unbind(&self->rig));
	EXPECT_STREQ(variant->off, rig_take_power_order(&self->rig, &self->order));
	EXPECT_TRUE(rig_stop(&self->rig));
}

TEST_F(power, dpms)
{
	struct rig *rig = &self->rig;
	struct rig_client client;
	struct rig_buffer buffer;

	ASSERT_TRUE(rig_show_noise(rig, &client, &buffer, 1));
	ASSERT_EQ(0, rig_client_dpms(&client, false));
	EXPECT_STREQ(variant->off, rig_take_power_order(rig, &self->order));
	EXPECT_TRUE(rig_is_stopped(rig));

	ASSERT_EQ(0, rig_client_dpms(&client, true));
	EXPECT_TRUE(rig_wait_buffer(rig, &buffer));
	EXPECT_STREQ(variant->on, rig_take_power_order(rig, &self->order));
}

static int black_frames;

static void count_black(struct emu *emu, const struct emu_frame *frame, void *data)
{
	static const u16 black[32 * 16 * DPLED_COLOURS];

	black_frames += rig_shows(emu, black);
}

TEST_F(power, suspend_and_resume)
{
	struct rig *rig = &self->rig;
	struct rig_flipper flipper;

	/* The devices go down and come straight back. */
	rig_set(rig, "/sys/power/pm_test", "devices");
	rig_set(rig, "/sys/module/suspend/parameters/pm_test_delay", "0");
	rig_set(rig, "gamma", "1.8");
	rig_flipper_start(&flipper, rig);
	rig_hook(rig, count_black, rig_note_power, &self->order);

	for (int round = 0; round < 10; round++) {
		ASSERT_TRUE(rig_wait_buffer(rig, &flipper.buffers[0]));
		black_frames = 0;
		ASSERT_EQ(0, rig_write(rig, "/sys/power/state", "mem"));
		ASSERT_TRUE(rig_wait_buffer(rig, &flipper.buffers[1]));
		EXPECT_GE(black_frames, 1);
		EXPECT_STREQ(variant->off_and_on, rig_take_power_order(rig, &self->order));
	}
	EXPECT_TRUE(rig_flipper_stop(&flipper));
	EXPECT_STREQ("1.8", rig_read(rig, "gamma"));
	EXPECT_EQ(0, rig_counter(rig, "link_errors"));

	/* A still picture comes back by itself, and a display that was off stays off. */
	ASSERT_EQ(0, rig_write(rig, "/sys/power/state", "mem"));
	EXPECT_TRUE(rig_wait_buffer(rig, &flipper.buffers[0]));
	ASSERT_EQ(0, rig_client_dpms(&flipper.client, false));
	rig_take_power_order(rig, &self->order);
	ASSERT_EQ(0, rig_write(rig, "/sys/power/state", "mem"));
	rig_hold(rig);
	EXPECT_STREQ("", self->order.events);
	rig_release(rig);

	ASSERT_EQ(0, rig_client_dpms(&flipper.client, true));
	EXPECT_TRUE(rig_wait_buffer(rig, &flipper.buffers[0]));
	rig_take_power_order(rig, &self->order);
}

/* Queues a flip, says so, and is killed before or just after its event. */
static void flip_until_killed(struct rig *rig, int queued)
{
	struct rig_client client;
	struct rig_buffer buffer;

	rig_client_open(&client, rig);
	rig_buffer_create(&buffer, &client, DRM_FORMAT_XRGB8888);
	rig_buffer_noise(&buffer, 1);
	while (!rig_client_queue(&client, &buffer) && write(queued, "", 1) == 1 &&
	       !rig_client_finish(&client))
		;
	_exit(1);
}

TEST_F(power, client_killed_in_mid_flip)
{
	struct rig *rig = &self->rig;
	struct rig_client client;
	struct rig_buffer buffer;

	for (int round = 0; round < 20; round++) {
		int queued[2], status;
		pid_t child;
		char byte;

		ASSERT_EQ(0, pipe(queued));
		child = fork();
		ASSERT_GE(child, 0);
		if (!child)
			flip_until_killed(rig, queued[1]);
		close(queued[1]);
		ASSERT_EQ(1, read(queued[0], &byte, 1));
		usleep(round * 600);
		kill(child, SIGKILL);
		ASSERT_EQ(child, waitpid(child, &status, 0));
		ASSERT_TRUE(WIFSIGNALED(status));
		close(queued[0]);
	}

	close(rig_buffer_map_fbdev(&buffer, rig));
	EXPECT_TRUE(rig_wait_buffer(rig, &buffer));
	EXPECT_TRUE(rig_show_noise(rig, &client, &buffer, 2));
	rig_take_power_order(rig, &self->order);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Out-fences, of a flip and of a commit that is held up. */

#include <poll.h>
#include <unistd.h>

#include "lib/selftest.h"

#define PERIOD_MS	10
#define DEADLINE_MS	3000
#define SUPPLY_MS	8000
/* The wait for this supply stands for any in a commit, such as one for memory. */
#define SLOW_SUPPLY	.supply = true, .controller = "regulator-enable-ramp-delay = <8000000>;"
#define OVERDUE		"its event goes ahead of its picture"

RIG_PANEL(small, RIG_SMALL);
RIG_PANEL(slow_supply, RIG_SMALL, SLOW_SUPPLY);
RIG_PANEL(slow_too, RIG_SMALL, SLOW_SUPPLY);

FIXTURE(fence) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffers[2];
	int log;
};

FIXTURE_SETUP(fence)
{
	self->log = rig_log_open();
}

FIXTURE_TEARDOWN(fence)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

static bool shows_first_buffer(FIXTURE_DATA(fence) * self, const struct rig_panel *panel)
{
	rig_start(&self->rig, panel);
	if (!rig_show_noise(&self->rig, &self->client, &self->buffers[0], 1))
		return false;
	rig_buffer_create(&self->buffers[1], &self->client, DRM_FORMAT_XRGB8888);
	rig_buffer_noise(&self->buffers[1], 2);
	rig_log_count(self->log, OVERDUE);

	return true;
}

/* Has the display on and showing @buffer after @in_fence, if not -1. Returns the out-fence. */
static int commit_after(struct rig_client *client, const struct rig_buffer *buffer, int in_fence)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	u32 crtc = client->crtc, plane = client->plane;
	int fence = -1;

	drmModeAtomicAddProperty(request, plane, rig_client_property(client, plane, "FB_ID"),
				 buffer->id);
	drmModeAtomicAddProperty(request, plane, rig_client_property(client, plane, "IN_FENCE_FD"),
				 in_fence);
	drmModeAtomicAddProperty(request, crtc, rig_client_property(client, crtc, "ACTIVE"), 1);
	drmModeAtomicAddProperty(request, crtc, rig_client_property(client, crtc, "OUT_FENCE_PTR"),
				 (uintptr_t)&fence);
	if (drmModeAtomicCommit(client->fd, request, DRM_MODE_ATOMIC_NONBLOCK |
				DRM_MODE_ATOMIC_ALLOW_MODESET | DRM_MODE_PAGE_FLIP_EVENT, NULL))
		rig_die("cannot ask for a fence: %m");
	drmModeAtomicFree(request);

	return fence;
}

static int commit(struct rig_client *client, const struct rig_buffer *buffer)
{
	return commit_after(client, buffer, -1);
}

static bool is_ready(int fd, int ms)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, ms) == 1;
}

TEST_F(fence, comes_at_the_vblank)
{
	ASSERT_TRUE(shows_first_buffer(self, &small));
	ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffers[0]));

	for (int i = 1; i <= 3; i++) {
		int fence = commit(&self->client, &self->buffers[i % 2]);

		EXPECT_FALSE(is_ready(fence, PERIOD_MS - 1));
		EXPECT_TRUE(is_ready(fence, 2));
		ASSERT_EQ(0, rig_client_finish(&self->client));
		close(fence);
	}

	/* No deadline is left running. */
	EXPECT_FALSE(is_ready(self->client.fd, DEADLINE_MS + 100));
	EXPECT_EQ(0, rig_log_count(self->log, OVERDUE));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffers[1]));
}

TEST_F(fence, does_not_wait_for_a_commit_that_is_held_up)
{
	int fence;

	ASSERT_TRUE(shows_first_buffer(self, &slow_supply));
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));

	fence = commit(&self->client, &self->buffers[1]);
	EXPECT_FALSE(is_ready(fence, DEADLINE_MS - 100));
	EXPECT_TRUE(is_ready(fence, 200));
	ASSERT_EQ(0, rig_client_finish(&self->client));
	EXPECT_EQ(1, rig_log_count(self->log, OVERDUE));

	/* The picture follows, with no second event. */
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffers[1]));
	EXPECT_FALSE(is_ready(self->client.fd, 2 * PERIOD_MS));
	close(fence);
}

TEST_F(fence, is_not_handed_out_behind_a_commit_that_is_held_up)
{
	u64 start_ns;
	int fence;

	ASSERT_TRUE(shows_first_buffer(self, &slow_supply));
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));

	start_ns = rig_now_ns();
	close(commit(&self->client, &self->buffers[0]));
	ASSERT_EQ(0, rig_client_finish(&self->client));
	EXPECT_LT(rig_now_ns() - start_ns, SUPPLY_MS * NSEC_PER_MSEC);

	fence = commit(&self->client, &self->buffers[1]);
	EXPECT_TRUE(is_ready(fence, 2 * PERIOD_MS));
	ASSERT_EQ(0, rig_client_finish(&self->client));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffers[1]));
	close(fence);
}

/* Here it is another display's fence that keeps the commit from starting. */
TEST_F(fence, deadline_runs_from_the_request)
{
	FIXTURE_DATA(fence) other = { .log = self->log };
	int in_fence, fence;

	ASSERT_TRUE(shows_first_buffer(self, &slow_supply));
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));
	ASSERT_TRUE(shows_first_buffer(&other, &slow_too));
	ASSERT_EQ(0, rig_client_dpms(&other.client, false));

	in_fence = commit(&other.client, &other.buffers[1]);
	usleep(USEC_PER_SEC);
	fence = commit_after(&self->client, &self->buffers[1], in_fence);
	EXPECT_TRUE(is_ready(fence, DEADLINE_MS + 100));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffers[1]));

	close(fence);
	close(in_fence);
	rig_client_close(&other.client);
	EXPECT_TRUE(rig_stop(&other.rig));
}

TEST_HARNESS_MAIN

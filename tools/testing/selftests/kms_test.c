// SPDX-License-Identifier: GPL-2.0
/* Flips, damage, vblanks, DPMS and fbdev, as programs use them. */

#include <math.h>
#include <sys/resource.h>
#include <unistd.h>

#include "lib/selftest.h"

/* So many frames in a row must each have a new picture. */
#define FULL_RATE_FRAMES	60
/* After its first picture, a program has so many frames to get going. */
#define RUN_UP_FRAMES		5
#define MOTION_FRAMES		(RUN_UP_FRAMES + FULL_RATE_FRAMES)

RIG_PANEL(usual_rate, RIG_SMALL "--size 64x32 --scan 16 --fps 60 --rows token");

FIXTURE(kms) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
	u32 values;
};

FIXTURE_SETUP(kms)
{
	rig_start(&self->rig, &usual_rate);
	self->values = self->rig.width * self->rig.height * DPLED_COLOURS;
}

FIXTURE_TEARDOWN(kms)
{
	rig_buffer_unmap(&self->buffer);
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* The corners of two rectangles that lie on no boundary of chips or tiles. */
static struct drm_mode_rect damage[] = { { 3, 5, 10, 7 }, { 45, 20, 50, 21 } };

static u16 *codes_with_damage(struct rig *rig, u16 *codes, const struct rig_buffer *buffer)
{
	u16 *fresh = rig_codes(rig, buffer);

	for (size_t i = 0; i < ARRAY_SIZE(damage); i++)
		for (int y = damage[i].y1; y < damage[i].y2; y++) {
			size_t at = (y * rig->width + damage[i].x1) * DPLED_COLOURS;

			memcpy(codes + at, fresh + at,
			       (damage[i].x2 - damage[i].x1) * DPLED_COLOURS * sizeof(*codes));
		}
	free(fresh);

	return codes;
}

TEST_F(kms, only_damage_is_copied_and_encoded)
{
	struct rig_client *client = &self->client;
	drmModeClip clips[ARRAY_SIZE(damage)];
	struct rig *rig = &self->rig;
	u64 tiles, whole;
	u16 *codes;
	u32 blob;

	ASSERT_TRUE(rig_show_noise(rig, client, &self->buffer, 1));
	/* Each of the driver's buffers has to catch up with the picture once. */
	tiles = rig_counter(rig, "tiles_encoded");
	ASSERT_EQ(0, drmModeDirtyFB(client->fd, self->buffer.id, NULL, 0));
	whole = rig_counter(rig, "tiles_encoded") - tiles;
	codes = rig_codes(rig, &self->buffer);

	for (size_t i = 0; i < ARRAY_SIZE(damage); i++)
		clips[i] = (drmModeClip) { damage[i].x1, damage[i].y1, damage[i].x2, damage[i].y2 };
	for (u32 seed = 2; seed < 6; seed++) {
		tiles = rig_counter(rig, "tiles_encoded");
		rig_buffer_noise(&self->buffer, seed);
		ASSERT_EQ(0, drmModeDirtyFB(client->fd, self->buffer.id, clips, ARRAY_SIZE(clips)));
		ASSERT_TRUE(rig_wait_shown(rig, codes_with_damage(rig, codes, &self->buffer)));
	}
	EXPECT_LT(rig_counter(rig, "tiles_encoded") - tiles, whole / 4);

	rig_buffer_noise(&self->buffer, 6);
	ASSERT_EQ(0, drmModeCreatePropertyBlob(client->fd, damage, sizeof(damage), &blob));
	ASSERT_EQ(0, rig_client_set(client, client->plane, "FB_DAMAGE_CLIPS", blob));
	EXPECT_TRUE(rig_wait_shown(rig, codes_with_damage(rig, codes, &self->buffer)));
}

TEST_F(kms, still_picture_is_not_encoded_again)
{
	struct rig *rig = &self->rig;
	u64 tiles, frames;

	ASSERT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
	tiles = rig_counter(rig, "tiles_encoded");
	frames = rig_counter(rig, "frames");
	ASSERT_TRUE(rig_wait_frames(rig, 40));

	EXPECT_GT(tiles, 0);
	EXPECT_EQ(tiles, rig_counter(rig, "tiles_encoded"));
	EXPECT_EQ(frames + 40, rig_counter(rig, "frames"));
	EXPECT_TRUE(rig_wait_buffer(rig, &self->buffer));
}

/* How soon after a vblank, at best, a message was on the wire. */
struct phase {
	u64 origin_ns;
	double period_ns;
	double least_ns;
	bool inside;
};

static void note_phase(const struct dpled_virt_record *record, void *data)
{
	struct phase *phase = data;

	if (!phase->inside && record->time_ns > phase->origin_ns)
		phase->least_ns = fmin(phase->least_ns, fabs(remainder(record->time_ns -
								       phase->origin_ns,
								       phase->period_ns)));
	phase->inside = !(record->flags & DPLED_VIRT_MESSAGE_END);
}

static int next_vblank(struct rig_client *client, u64 *sequence, u64 *time_ns)
{
	struct drm_event_crtc_sequence event;

	if (drmCrtcQueueSequence(client->fd, client->crtc, DRM_CRTC_SEQUENCE_RELATIVE, 1, NULL,
				 0) ||
	    read(client->fd, &event, sizeof(event)) != sizeof(event))
		return -1;
	*sequence = event.sequence;
	*time_ns = event.time_ns;

	return 0;
}

TEST_F(kms, vblanks_keep_the_wire_s_time)
{
	struct rig_client *client = &self->client;
	drmModeModeInfo *mode = &client->mode;
	u64 first, sequence, last, time_ns;
	struct rig *rig = &self->rig;
	static struct phase phase;

	ASSERT_TRUE(rig_show_noise(rig, client, &self->buffer, 1));
	phase.period_ns = 1e6 * mode->htotal * mode->vtotal / mode->clock;
	phase.least_ns = phase.period_ns;
	EXPECT_LT(fabs(1e9 / phase.period_ns - 60), 0.01);
	EXPECT_LT(fabs(rig_read_number(rig, "frame_rate") - 60), 0.01);

	ASSERT_EQ(0, next_vblank(client, &first, &phase.origin_ns));
	rig_hook(rig, NULL, note_phase, &phase);

	/* However late an event is delivered, its time is that of its frame boundary. */
	for (last = first; last < first + 60; last = sequence) {
		ASSERT_EQ(0, next_vblank(client, &sequence, &time_ns));
		ASSERT_GT(sequence, last);
		ASSERT_LE(time_ns, rig_now_ns());
		ASSERT_LT(fabs((double)(time_ns - phase.origin_ns) / (sequence - first) -
			       phase.period_ns), phase.period_ns / 10000);
	}
	EXPECT_LT(phase.least_ns, phase.period_ns / 8);

	time_ns = rig_now_ns();
	ASSERT_EQ(0, rig_client_flip(client, &self->buffer));
	EXPECT_GT(client->sequence, sequence);
	EXPECT_LE(client->time_ns, rig_now_ns());
	EXPECT_LT(fabs((client->time_ns - phase.origin_ns) / phase.period_ns -
		       (client->sequence - first)), 0.05);
}

TEST_F(kms, dpms_stops_safely_and_brings_the_picture_back)
{
	struct rig *rig = &self->rig;
	double messages;

	ASSERT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
	for (int round = 0; round < 3; round++) {
		ASSERT_EQ(0, rig_client_dpms(&self->client, false));
		messages = rig_read_number(rig, "virt/messages");
		EXPECT_TRUE(rig_is_stopped(rig));
		EXPECT_EQ(0, emu_rows_on(rig_hold(rig)));
		rig_release(rig);
		EXPECT_NE(0, rig_client_queue(&self->client, &self->buffer));
		usleep(100000);
		EXPECT_EQ(messages, rig_read_number(rig, "virt/messages"));

		ASSERT_EQ(0, rig_client_dpms(&self->client, true));
		ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	}
}

TEST_F(kms, fbdev_write_is_exact)
{
	struct rig_buffer noise;
	int fd = rig_buffer_map_fbdev(&self->buffer, &self->rig);

	noise = self->buffer;
	noise.map = malloc(noise.size);
	rig_buffer_noise(&noise, 1);
	ASSERT_EQ((ssize_t)noise.size, write(fd, noise.map, noise.size));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &noise));

	/* From the middle of one row into the next. */
	memset(noise.map + noise.pitch * 7 / 2, 0xc0, noise.pitch);
	ASSERT_EQ(noise.pitch, pwrite(fd, noise.map + noise.pitch * 7 / 2, noise.pitch,
				      noise.pitch * 7 / 2));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &noise));
	close(fd);
}

TEST_F(kms, fbdev_mmap_is_exact_and_returns_after_a_kms_program)
{
	int fd = rig_buffer_map_fbdev(&self->buffer, &self->rig);
	struct rig_buffer other;

	for (u32 seed = 1; seed < 4; seed++) {
		rig_buffer_noise(&self->buffer, seed);
		ASSERT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
	}

	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &other, 9));
	rig_buffer_unmap(&other);
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
	close(fd);
}

/* @frames counts from the first new picture, and @fresh those after the run-up with one. */
struct motion {
	u32 *light;
	size_t bytes;
	atomic_int frames;
	int fresh;
};

static void note_motion(struct emu *emu, const struct emu_frame *frame, void *data)
{
	struct motion *motion = data;
	bool fresh = memcmp(motion->light, emu_light(emu), motion->bytes);

	if ((fresh || motion->frames) && motion->frames < MOTION_FRAMES)
		motion->fresh += ++motion->frames > RUN_UP_FRAMES && fresh;
	memcpy(motion->light, emu_light(emu), motion->bytes);
}

/* The panel must be black. */
static struct motion *watch_motion(struct rig *rig, u32 values)
{
	static struct motion motion;

	motion.bytes = values * sizeof(*motion.light);
	motion.light = calloc(1, motion.bytes);
	rig_hook(rig, note_motion, NULL, &motion);

	return &motion;
}

static bool has_moved_enough(struct emu *emu, void *data)
{
	struct motion *motion = data;

	return motion->frames == MOTION_FRAMES;
}

TEST_F(kms, modetest_flips_at_the_mode_s_rate)
{
	struct motion *motion = watch_motion(&self->rig, self->values);
	char command[100];
	FILE *modetest;

	rig_client_open(&self->client, &self->rig);
	snprintf(command, sizeof(command), "modetest -M dpled -s %u:%s -v >/dev/null 2>&1",
		 self->client.connector, self->client.mode.name);
	rig_client_close(&self->client);

	/* It flips until its input ends. */
	modetest = popen(command, "w");
	ASSERT_NE(NULL, modetest);
	EXPECT_TRUE(rig_wait(&self->rig, has_moved_enough, motion));
	EXPECT_EQ(FULL_RATE_FRAMES, motion->fresh);
	EXPECT_EQ(0, pclose(modetest));
}

static long page_faults(void)
{
	struct rusage usage;

	getrusage(RUSAGE_THREAD, &usage);

	return usage.ru_minflt + usage.ru_majflt;
}

TEST_F(kms, mapped_fbdev_is_flushed_once_in_every_frame)
{
	struct motion *motion = watch_motion(&self->rig, self->values);
	u64 deadline = rig_now_ns() + RIG_PATIENCE_MS * NSEC_PER_MSEC;
	int fd = rig_buffer_map_fbdev(&self->buffer, &self->rig);
	long faults = page_faults();

	for (u32 step = 0; motion->frames < MOTION_FRAMES && rig_now_ns() < deadline; step++) {
		memset(self->buffer.map, 128 + step % 128, sizeof(u32));
		usleep(1000);
	}
	EXPECT_EQ(FULL_RATE_FRAMES, motion->fresh);
	/* Each flush costs the writer a fault, and one that follows at once can starve it. */
	EXPECT_LE(page_faults() - faults, MOTION_FRAMES + 10);
	close(fd);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* The rotation property, several displays at once, and calibration files. */

#include <math.h>
#include <unistd.h>

#include "core/panel/calibration.h"
#include "lib/selftest.h"

#define CALIBRATION	"/run/firmware/wall.cal"

RIG_PANEL(plain, RIG_SMALL);
RIG_PANEL(other, RIG_SMALL "--chip dp3254 --chain 2 --fps 75 --rows token");
RIG_PANEL(twin, RIG_SMALL);
RIG_PANEL(calibrated, RIG_SMALL "--calibration wall.cal");

FIXTURE(wall) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_SETUP(wall)
{
	unlink(CALIBRATION);
}

FIXTURE_TEARDOWN(wall)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

static int show_rotated(struct rig_client *client, const struct rig_buffer *buffer, u32 rotation)
{
	const struct {
		const char *name;
		u64 value;
	} properties[] = {
		{ "FB_ID", buffer->id },
		{ "SRC_W", buffer->width << 16 },
		{ "SRC_H", buffer->height << 16 },
		{ "rotation", rotation },
	};
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret;

	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		drmModeAtomicAddProperty(request, client->plane,
					 rig_client_property(client, client->plane,
							     properties[i].name),
					 properties[i].value);
	ret = drmModeAtomicCommit(client->fd, request, 0, NULL);
	drmModeAtomicFree(request);

	return ret;
}

/* KMS reflects first, and then turns anticlockwise. */
static u16 *rotated_codes(struct rig *rig, const struct rig_buffer *buffer, u32 turns, u32 reflect)
{
	u16 *source = rig_codes(rig, buffer), *codes = rig_codes(rig, buffer);

	for (u32 i = 0; i < buffer->width * buffer->height; i++) {
		u32 width = buffer->width, height = buffer->height, x = i % width, y = i / width;

		if (reflect & DRM_MODE_REFLECT_X)
			x = width - 1 - x;
		if (reflect & DRM_MODE_REFLECT_Y)
			y = height - 1 - y;
		for (u32 turn = 0; turn < turns; turn++) {
			u32 from_right = width - 1 - x;

			x = y;
			y = from_right;
			swap(width, height);
		}
		memcpy(codes + (y * width + x) * DPLED_COLOURS, source + i * DPLED_COLOURS,
		       DPLED_COLOURS * sizeof(*codes));
	}
	free(source);

	return codes;
}

TEST_F(wall, every_rotation_and_reflection)
{
	struct rig_client *client = &self->client;
	struct rig *rig = &self->rig;
	struct rig_buffer upright;

	rig_start(rig, &plain);
	ASSERT_TRUE(rig_show_noise(rig, client, &self->buffer, 1));
	rig_buffer_create_sized(&upright, client, DRM_FORMAT_XRGB8888, rig->height, rig->width);
	rig_buffer_noise(&upright, 2);

	for (u32 i = 0; i < 16; i++) {
		const struct rig_buffer *buffer = i % 2 ? &upright : &self->buffer;
		u32 turns = i % 4, reflect = i / 4 * DRM_MODE_REFLECT_X;

		ASSERT_EQ(0, show_rotated(client, buffer, DRM_MODE_ROTATE_0 << turns | reflect));
		ASSERT_TRUE(rig_wait_shown(rig, rotated_codes(rig, buffer, turns, reflect)))
			TH_LOG("%u turns, reflection %#x", turns, reflect);
	}

	/* That would need scaling. */
	EXPECT_NE(0, show_rotated(client, &self->buffer, DRM_MODE_ROTATE_90));
}

TEST_F(wall, several_displays_keep_apart)
{
	struct rig_client clients[2];
	struct rig_buffer buffers[2];
	struct rig rigs[2];

	rig_start(&self->rig, &plain);
	rig_start(&rigs[0], &other);
	rig_start(&rigs[1], &twin);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
	ASSERT_TRUE(rig_show_noise(&rigs[0], &clients[0], &buffers[0], 2));
	ASSERT_TRUE(rig_show_noise(&rigs[1], &clients[1], &buffers[1], 3));
	EXPECT_EQ(64, clients[0].mode.hdisplay);
	EXPECT_EQ(75, clients[0].mode.vrefresh);

	rig_set(&rigs[1], "gamma", "1");
	EXPECT_TRUE(rig_wait_buffer(&rigs[1], &buffers[1]));
	EXPECT_STREQ("2.2", rig_read(&self->rig, "gamma"));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));

	EXPECT_TRUE(rig_stop(&rigs[1]));
	EXPECT_TRUE(rig_wait_buffer(&rigs[0], &buffers[0]));
	EXPECT_TRUE(rig_stop(&rigs[0]));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
}

#define WIDTH	32
#define HEIGHT	16
#define VALUES	(WIDTH * HEIGHT * DPLED_COLOURS)

static u16 factors[VALUES];

/* Returns the bytes of a file with random factors. */
static u8 *make_calibration(u32 width, u32 height)
{
	u8 *file = calloc(2, dpled_calibration_size(width, height));
	u32 seed = 5;

	for (size_t i = 0; i < VALUES; i++)
		factors[i] = rand_r(&seed) % (DPLED_TRIM_ONE + 1);
	dpled_calibration_write(file, width, height, factors);

	return file;
}

static void save_calibration(const u8 *file, size_t size)
{
	FILE *out = fopen(CALIBRATION, "we");

	if (!out || fwrite(file, 1, size, out) != size || fclose(out))
		rig_die(CALIBRATION ": %m");
}

/* The driver rounds twice. */
static bool shows_calibrated(struct emu *emu, void *data)
{
	const u16 *codes = data;

	for (size_t i = 0; i < VALUES; i++)
		if (fabs(emu_light(emu)[i] - (double)codes[i] * factors[i] / DPLED_TRIM_ONE) > 1)
			return false;

	return true;
}

TEST_F(wall, calibration_scales_each_led)
{
	int log = rig_log_open();

	save_calibration(make_calibration(WIDTH, HEIGHT), dpled_calibration_size(WIDTH, HEIGHT));
	rig_start(&self->rig, &calibrated);
	EXPECT_EQ(0, rig_log_count(log, "uncalibrated"));

	rig_client_open(&self->client, &self->rig);
	rig_buffer_create(&self->buffer, &self->client, DRM_FORMAT_XRGB8888);
	rig_buffer_noise(&self->buffer, 1);
	ASSERT_EQ(0, rig_client_show(&self->client, &self->buffer));
	EXPECT_TRUE(rig_wait(&self->rig, shows_calibrated, rig_codes(&self->rig, &self->buffer)));
}

enum flaw { MISSING, EMPTY, SHORT, LONG, OTHER_SIZE, NO_MAGIC, FLIPPED_BIT, FLAWS };

static void save_flawed_calibration(enum flaw flaw)
{
	u8 *file = flaw == OTHER_SIZE ? make_calibration(HEIGHT, WIDTH) :
					make_calibration(WIDTH, HEIGHT);
	size_t size = dpled_calibration_size(WIDTH, HEIGHT);

	file[0] ^= flaw == NO_MAGIC;
	file[size / 2] ^= flaw == FLIPPED_BIT;
	if (flaw != MISSING)
		save_calibration(file, flaw == EMPTY ? 0 : size - (flaw == SHORT) + (flaw == LONG));
	free(file);
}

TEST_F(wall, bad_calibration_is_reported_and_left_out)
{
	int log = rig_log_open();

	rig_start_controller(&self->rig, &calibrated);
	for (enum flaw flaw = 0; flaw < FLAWS; flaw++) {
		save_flawed_calibration(flaw);
		ASSERT_EQ(0, rig_bind(&self->rig));
		EXPECT_EQ(1, rig_log_count(log, "firmware-name: wall.cal: "))
			TH_LOG("flaw %d", flaw);
		ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1))
			TH_LOG("flaw %d", flaw);
		rig_buffer_unmap(&self->buffer);
		rig_client_close(&self->client);
		ASSERT_EQ(0, rig_unbind(&self->rig));
	}
}

TEST_HARNESS_MAIN

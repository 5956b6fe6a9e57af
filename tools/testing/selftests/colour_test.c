// SPDX-License-Identifier: GPL-2.0
/* Curves, KMS colour properties, deep formats and CRCs, against figures from libm. */

#include <fcntl.h>
#include <math.h>

#include "lib/selftest.h"

RIG_PANEL(colour, RIG_SMALL "--chip dp3254");
RIG_PANEL(all_levels,
	  "--chip dp3254 --size 128x16 --scan 8 --dclk 4200000 --fps 25 --refresh 400 --limits datasheet");

FIXTURE(colour) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_SETUP(colour)
{
	rig_start(&self->rig, &colour);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
}

FIXTURE_TEARDOWN(colour)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* Gives the light of @colour, from 0 to 1, for a pixel's three values from 0 to 1. */
typedef double (*model_fn)(const double pixel[DPLED_COLOURS], u32 colour);

struct expectation {
	double *codes;
	size_t count;
	double tolerance;
};

static bool is_near(struct emu *emu, void *data)
{
	const struct expectation *expected = data;
	const u32 *light = emu_light(emu);
	size_t i;

	for (i = 0; i < expected->count; i++)
		if (fabs(light[i] - expected->codes[i]) > expected->tolerance)
			return false;

	return true;
}

/* @slack is how far a code may be from the nearest one, where values are rounded on the way. */
static bool follows(struct rig *rig, const struct rig_buffer *buffer, model_fn model, double slack)
{
	struct expectation expected = {
		.count = rig->width * rig->height * DPLED_COLOURS,
		.tolerance = 0.5001 + slack,
	};
	double top = rig_read_number(rig, "grey_levels") - 1;
	bool near;
	size_t i;

	expected.codes = calloc(expected.count, sizeof(*expected.codes));
	for (i = 0; i < expected.count; i++) {
		const u8 *bgr = rig_buffer_pixel(buffer, i / 3 % rig->width, i / 3 / rig->width);
		const double pixel[] = { bgr[2] / 255.0, bgr[1] / 255.0, bgr[0] / 255.0 };

		expected.codes[i] = top * model(pixel, i % 3);
	}
	near = rig_wait(rig, is_near, &expected);
	free(expected.codes);

	return near;
}

static double srgb(const double *pixel, u32 c)
{
	return pixel[c] <= 0.04045 ? pixel[c] / 12.92 : pow((pixel[c] + 0.055) / 1.055, 2.4);
}

static double cie1931(const double *pixel, u32 c)
{
	return pixel[c] <= 0.08 ? pixel[c] * 100 / 903.3 : pow((pixel[c] + 0.16) / 1.16, 3);
}

static double linear(const double *pixel, u32 c)
{
	return pixel[c];
}

static double balanced(const double *pixel, u32 c)
{
	static const double white[] = { 1, 0.805, 0.5 };

	return pow(pixel[c], 2.8) * white[c];
}

TEST_F(colour, curves_and_white_balance)
{
	struct rig *rig = &self->rig;

	rig_set(rig, "curve", "sRGB");
	ASSERT_TRUE(follows(rig, &self->buffer, srgb, 0));
	rig_set(rig, "curve", "cie1931");
	ASSERT_TRUE(follows(rig, &self->buffer, cie1931, 0.001));
	rig_set(rig, "curve", "linear");
	ASSERT_TRUE(follows(rig, &self->buffer, linear, 0));

	rig_set(rig, "curve", "gamma");
	rig_set(rig, "gamma", "2.8");
	ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	rig_set(rig, "white_balance_green", "80.5");
	rig_set(rig, "white_balance_blue", "50");
	ASSERT_TRUE(follows(rig, &self->buffer, balanced, 0.2));
}

static int set_blob(struct rig_client *client, const char *name, const void *data, size_t size)
{
	u32 blob = 0;

	if (data && drmModeCreatePropertyBlob(client->fd, data, size, &blob))
		rig_die("cannot make a blob for %s", name);

	return rig_client_set(client, client->crtc, name, blob);
}

static const double matrix[DPLED_COLOURS][DPLED_COLOURS] = {
	{ 0, 1, 0 }, { 1.5, -0.25, 0 }, { 0.25, 0.25, 0.5 },
};

static double mix(const double *pixel, u32 c)
{
	double sum = matrix[c][0] * pixel[0] + matrix[c][1] * pixel[1] + matrix[c][2] * pixel[2];

	return clamp(sum, 0.0, 1.0);
}

/* Red is inverted, green is halved and blue is left alone. */
static double look_up(double value, u32 c)
{
	return c == DPLED_RED ? 1 - value : c == DPLED_GREEN ? value / 2 : value;
}

static double with_lut(const double *pixel, u32 c)
{
	return pow(look_up(pixel[c], c), 2.2);
}

static double with_ctm(const double *pixel, u32 c)
{
	return pow(mix(pixel, c), 2.2);
}

static double with_both(const double *pixel, u32 c)
{
	return pow(look_up(mix(pixel, c), c), 2.2);
}

TEST_F(colour, gamma_lut_and_ctm)
{
	struct rig_client *client = &self->client;
	struct rig *rig = &self->rig;
	struct drm_color_lut lut[256];
	struct drm_color_ctm ctm;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(lut); i++)
		lut[i] = (struct drm_color_lut){ 65535 - i * 257, i * 257 / 2, i * 257, 0 };
	for (i = 0; i < ARRAY_SIZE(ctm.matrix); i++) {
		double value = matrix[i / 3][i % 3];

		ctm.matrix[i] = (u64)ldexp(fabs(value), 32) | (value < 0 ? BIT_ULL(63) : 0);
	}

	EXPECT_EQ(-EINVAL, set_blob(client, "GAMMA_LUT", lut, sizeof(lut) / 2));
	ASSERT_EQ(0, set_blob(client, "GAMMA_LUT", lut, sizeof(lut)));
	ASSERT_TRUE(follows(rig, &self->buffer, with_lut, 0.2));
	ASSERT_EQ(0, set_blob(client, "CTM", &ctm, sizeof(ctm)));
	ASSERT_TRUE(follows(rig, &self->buffer, with_both, 0.5));
	ASSERT_EQ(0, set_blob(client, "GAMMA_LUT", NULL, 0));
	ASSERT_TRUE(follows(rig, &self->buffer, with_ctm, 0.2));

	/* What a desktop loads when it starts changes nothing. */
	for (i = 0; i < ARRAY_SIZE(lut); i++)
		lut[i] = (struct drm_color_lut){ i * 257, i * 257, i * 257, 0 };
	ASSERT_EQ(0, set_blob(client, "GAMMA_LUT", lut, sizeof(lut)));
	ASSERT_EQ(0, set_blob(client, "CTM", NULL, 0));
	ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
}

/* Ten bits are widened to 16 first, and the curve is interpolated, so a code may be one off. */
TEST_F(colour, deep_formats)
{
	static const u32 formats[] = {
		DRM_FORMAT_XRGB2101010, DRM_FORMAT_XRGB16161616, DRM_FORMAT_XBGR16161616,
		DRM_FORMAT_XRGB8888,
	};
	double near[32 * 16 * DPLED_COLOURS];
	struct expectation expected = { near, ARRAY_SIZE(near), 1 };
	u32 format, i;

	for (format = 0; format < ARRAY_SIZE(formats); format++) {
		u16 *codes;

		rig_buffer_create(&self->buffer, &self->client, formats[format]);
		rig_buffer_noise(&self->buffer, 2 + format);
		codes = rig_codes(&self->rig, &self->buffer);
		for (i = 0; i < ARRAY_SIZE(near); i++)
			near[i] = codes[i];
		free(codes);

		ASSERT_EQ(0, rig_client_show(&self->client, &self->buffer));
		ASSERT_TRUE(rig_wait(&self->rig, is_near, &expected));
	}
}

/* The CRC of @buffer, from a frame that started after it was lit. */
static u32 crc_of(struct rig *rig, struct rig_client *client, const struct rig_buffer *buffer)
{
	u32 frame = 0, crc = 0;
	char line[64] = "";
	int data;

	if (rig_client_flip(client, buffer))
		rig_die("cannot flip");
	data = open(rig_path(rig, "debug/crtc-0/crc/data"), O_RDONLY);
	while (frame <= client->sequence + 1)
		if (read(data, line, sizeof(line) - 1) <= 0 ||
		    sscanf(line, "%x %x", &frame, &crc) != 2)
			rig_die("cannot read a CRC: %m");
	close(data);

	return crc;
}

TEST_F(colour, crc)
{
	struct rig *rig = &self->rig;
	struct rig_buffer other;
	u32 first;

	EXPECT_EQ(-EINVAL, rig_write(rig, "debug/crtc-0/crc/control", "nowhere"));
	rig_set(rig, "debug/crtc-0/crc/control", "auto");
	first = crc_of(rig, &self->client, &self->buffer);

	rig_buffer_create(&other, &self->client, DRM_FORMAT_XRGB8888);
	rig_buffer_noise(&other, 1);
	EXPECT_EQ(first, crc_of(rig, &self->client, &other));
	*(u32 *)rig_buffer_pixel(&other, 31, 15) ^= 0x80;
	EXPECT_NE(first, crc_of(rig, &self->client, &other));
	EXPECT_EQ(first, crc_of(rig, &self->client, &self->buffer));
}

TEST(every_one_of_65536_levels)
{
	static u16 codes[128 * 16 * DPLED_COLOURS];
	struct rig_client client;
	struct rig_buffer buffer;
	u32 next = 0, i;
	struct rig rig;

	rig_start(&rig, &all_levels);
	ASSERT_EQ(65536, rig_read_number(&rig, "grey_levels"));
	rig_set(&rig, "curve", "linear");
	rig_client_open(&client, &rig);
	rig_buffer_create(&buffer, &client, DRM_FORMAT_XBGR16161616);

	while (next < 65536) {
		for (i = 0; i < ARRAY_SIZE(codes); i++) {
			u16 *pixel = rig_buffer_pixel(&buffer, i / 3 % 128, i / 3 / 128);

			codes[i] = next++;
			pixel[i % 3] = codes[i];
		}
		ASSERT_EQ(0, rig_client_show(&client, &buffer));
		ASSERT_TRUE(rig_wait_shown(&rig, codes));
	}

	rig_client_close(&client);
	EXPECT_TRUE(rig_stop(&rig));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* The backlight and the supply limit, judged by the current through the LEDs in every frame. */

#include <math.h>

#include "lib/selftest.h"

RIG_PANEL(dimmed, RIG_SMALL "--resistor 1000");

#define LEDS		(32 * 16 * DPLED_COLOURS)
#define PERIOD_CLOCKS	20000.0
/* Twelve chips of 5.2 mA. */
#define IDLE_AMPS	0.0624

/**
 * struct meter - the LEDs' mean current in each frame since it was reset
 * @amps: by frame
 * @frames: in @amps
 */
struct meter {
	double amps[8192];
	u32 frames;
};

static struct meter meter;

/* The emulator's mean is over the clocks that it saw, but a period also has its pause. */
static double amps_of(struct emu *emu)
{
	const float *microamps = emu_brightness(emu);
	double sum = 0;
	u32 i;

	for (i = 0; i < LEDS; i++)
		sum += microamps[i];

	return sum / 1e6 * emu_last_frame(emu)->clocks / PERIOD_CLOCKS;
}

static void measure(struct emu *emu, const struct emu_frame *frame, void *data)
{
	if (meter.frames < ARRAY_SIZE(meter.amps))
		meter.amps[meter.frames++] = amps_of(emu);
}

static void start_meter(struct rig *rig)
{
	rig_hold(rig);
	meter.frames = 0;
	rig->watch.on_frame = measure;
	rig_release(rig);
}

static void stop_meter(struct rig *rig)
{
	rig_hold(rig);
	rig->watch.on_frame = NULL;
	rig_release(rig);
}

static bool draws(struct emu *emu, void *data)
{
	const double *amps = data;

	return fabs(amps_of(emu) - amps[0]) <= amps[1];
}

static bool wait_amps(struct rig *rig, double amps, double tolerance)
{
	return rig_wait(rig, draws, (double []){ amps, tolerance });
}

FIXTURE(dimming) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer white;
	double full;
};

FIXTURE_SETUP(dimming)
{
	rig_start(&self->rig, &dimmed);
	rig_client_open(&self->client, &self->rig);
	rig_buffer_create(&self->white, &self->client, DRM_FORMAT_XRGB8888);
	memset(self->white.map, 0xff, self->white.size);
	ASSERT_EQ(0, rig_client_show(&self->client, &self->white));
	ASSERT_TRUE(rig_wait_buffer(&self->rig, &self->white));
	self->full = amps_of(rig_hold(&self->rig));
	rig_release(&self->rig);
}

FIXTURE_TEARDOWN(dimming)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

TEST_F(dimming, fade_is_monotonic_in_every_frame)
{
	double levels = rig_read_number(&self->rig, "grey_levels");
	struct rig *rig = &self->rig;
	int brightness;
	u32 i;

	EXPECT_STREQ("1000", rig_read(rig, "backlight/max_brightness"));
	start_meter(rig);
	for (brightness = 988; brightness >= 0; brightness -= 13) {
		rig_set(rig, "backlight/brightness", "%d", brightness);
		ASSERT_TRUE(wait_amps(rig, self->full * brightness / 1000, self->full / 2000));

		/* Down to the least gain, nearly every grey level is left. */
		if (brightness >= 125) {
			EXPECT_LE(0.94 * levels, emu_light(rig_hold(rig))[0]);
			rig_release(rig);
		}
	}
	stop_meter(rig);

	for (i = 1; i < meter.frames; i++)
		ASSERT_GE(meter.amps[i - 1] * 1.0001, meter.amps[i]);
	EXPECT_EQ(0, meter.amps[meter.frames - 1]);
}

TEST_F(dimming, backlight_power)
{
	rig_set(&self->rig, "backlight/bl_power", "4");
	ASSERT_TRUE(wait_amps(&self->rig, 0, 0));
	rig_set(&self->rig, "backlight/bl_power", "0");
	ASSERT_TRUE(rig_wait_buffer(&self->rig, &self->white));
}

TEST_F(dimming, backlight_stays_off_through_a_new_plan_and_a_restart)
{
	struct rig *rig = &self->rig;

	rig_set(rig, "backlight/bl_power", "4");
	ASSERT_TRUE(wait_amps(rig, 0, 0));
	start_meter(rig);
	rig_set(rig, "groups", "2");
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));
	ASSERT_EQ(0, rig_client_dpms(&self->client, true));
	ASSERT_TRUE(rig_wait_frames(rig, 5));
	stop_meter(rig);

	ASSERT_GE(meter.frames, 5);
	for (u32 i = 0; i < meter.frames; i++)
		ASSERT_EQ(0, meter.amps[i] > 0);
}

TEST_F(dimming, backlight_power_is_no_setting)
{
	struct rig *rig = &self->rig;
	char saved[4096];

	rig_set(rig, "backlight/bl_power", "4");
	snprintf(saved, sizeof(saved), "%s", rig_read(rig, "settings"));
	EXPECT_NE(NULL, strstr(saved, "brightness = 1000"));

	rig_set(rig, "backlight/brightness", "300");
	rig_set(rig, "settings", "%s", saved);
	EXPECT_STREQ("1000", rig_read(rig, "backlight/brightness"));
	EXPECT_STREQ("0", rig_read(rig, "backlight/actual_brightness"));
	ASSERT_TRUE(rig_wait_frames(rig, 10));
	ASSERT_TRUE(wait_amps(rig, 0, 0));

	rig_set(rig, "backlight/bl_power", "0");
	ASSERT_TRUE(rig_wait_buffer(rig, &self->white));
}

TEST_F(dimming, supply_limit)
{
	const double limit = 1.0, budget = limit - IDLE_AMPS;
	struct rig *rig = &self->rig;
	double dim, least = limit;
	struct rig_buffer grey;
	u32 i;

	ASSERT_LT(1.3 * limit, self->full);
	rig_buffer_create(&grey, &self->client, DRM_FORMAT_XRGB8888);
	memset(grey.map, 0x80, grey.size);
	dim = self->full * pow(0x80 / 255.0, 2.2);

	EXPECT_TRUE(rig_refuses(rig, "supply_limit_amps", "0.05", ERANGE, "0.063"));
	rig_set(rig, "supply_limit_amps", "1");
	ASSERT_TRUE(wait_amps(rig, budget, budget / 200));

	/* Under a flashing picture, neither the white nor the grey frames change. */
	start_meter(rig);
	for (i = 0; i < 60; i++)
		ASSERT_EQ(0, rig_client_flip(&self->client, i % 2 ? &self->white : &grey));
	stop_meter(rig);
	for (i = 0; i < meter.frames; i++) {
		ASSERT_GE(budget * 1.001, meter.amps[i]);
		least = min(least, meter.amps[i]);
	}
	for (i = 0; i < meter.frames; i++)
		ASSERT_TRUE(meter.amps[i] > budget * 0.995 || meter.amps[i] < least * 1.001);
	EXPECT_GT(0.005, fabs(least / dim - budget / self->full));

	/* A still picture that fits comes back by itself, in small steps, and exact. */
	ASSERT_EQ(0, rig_client_flip(&self->client, &grey));
	ASSERT_TRUE(wait_amps(rig, least, least / 1000));
	start_meter(rig);
	ASSERT_TRUE(rig_wait_buffer(rig, &grey));
	stop_meter(rig);
	for (i = 1; i < meter.frames; i++)
		ASSERT_GE(meter.amps[i - 1] * 1.045, meter.amps[i]);

	/* Not even the first frame of a bright picture is over the limit. */
	start_meter(rig);
	ASSERT_EQ(0, rig_client_flip(&self->client, &self->white));
	ASSERT_TRUE(wait_amps(rig, budget, budget / 200));
	stop_meter(rig);
	for (i = 0; i < meter.frames; i++)
		ASSERT_GE(budget * 1.001, meter.amps[i]);
}

TEST_F(dimming, supply_limit_counts_damage)
{
	const double budget = 1.0 - IDLE_AMPS;
	struct rig *rig = &self->rig;
	struct rig_buffer buffer;

	rig_set(rig, "supply_limit_amps", "1");
	rig_buffer_create(&buffer, &self->client, DRM_FORMAT_XRGB8888);
	ASSERT_EQ(0, rig_client_flip(&self->client, &buffer));
	/* Forgets the white picture at once. */
	rig_set(rig, "supply_limit_amps", "none");
	rig_set(rig, "supply_limit_amps", "1");
	ASSERT_TRUE(wait_amps(rig, 0, 0));

	/* White again, as a console would draw it: a line at a time. */
	start_meter(rig);
	for (u32 y = 0; y < rig->height; y++) {
		drmModeClip line = { 0, y, rig->width, y + 1 };

		memset(rig_buffer_pixel(&buffer, 0, y), 0xff, buffer.pitch);
		ASSERT_EQ(0, drmModeDirtyFB(self->client.fd, buffer.id, &line, 1));
	}
	EXPECT_TRUE(wait_amps(rig, budget, budget / 200));
	stop_meter(rig);
	for (u32 i = 0; i < meter.frames; i++)
		ASSERT_GE(budget * 1.001, meter.amps[i]);
}

TEST_HARNESS_MAIN

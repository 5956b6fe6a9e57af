// SPDX-License-Identifier: GPL-2.0
/* When the light of plain chips comes, and how much of it: all measured at the pins. */

#include <math.h>

#include "kselftest_harness.h"

#include "desc/desc.h"
#include "rig.h"

#define LONG_ENOUGH	3600
#define NIGHT_HZ	110

static struct rig rig;
static struct emu_steadiness seen;

static const struct dpled_plan *plan(void)
{
	return &rig.recorder.encoder.plan;
}

static __printf(1, 0) struct dpled_desc *describe(const char *format, va_list args)
{
	struct dpled_desc *desc;
	struct dpled_error err;
	char options[256];

	vsnprintf(options, sizeof(options), format, args);
	desc = dpled_desc_from_string(options, &err);
	if (!desc)
		printf("# %s: %s\n", options, err.text);

	return desc;
}

static __printf(1, 2) struct dpled_plan plan_of(const char *format, ...)
{
	struct dpled_plan found;
	struct dpled_desc *desc;
	va_list args;

	va_start(args, format);
	desc = describe(format, args);
	va_end(args);
	if (!desc)
		abort();
	found = desc->plan;
	dpled_desc_free(desc);

	return found;
}

static __printf(1, 2) bool start(const char *format, ...)
{
	struct dpled_desc *desc;
	va_list args;

	va_start(args, format);
	desc = describe(format, args);
	va_end(args);
	if (!desc)
		return false;

	rig_free(&rig);
	rig_adopt(&rig, desc);
	rig.timed = true;
	dpled_desc_free(desc);
	rig_connect(&rig, EMU_MEMORY_COPY);

	return rig_ok(&rig);
}

static u32 grey_of(u32 led)
{
	return lround(rig.input[led] * 255);
}

/* Changes the settings, and shows every grey. */
static bool measure(const char *settings)
{
	u8 *rgb = malloc(rig.leds);
	bool ok;
	u32 led;

	ok = !rig_change(&rig, settings);
	rig_draw_ramp(&rig, 0, 255);
	for (led = 0; led < rig.leds; led++)
		rgb[led] = grey_of(led);
	ok = ok && rig_show(&rig) && !emu_steadiness(rig.emu, rgb, NIGHT_HZ, &seen);
	free(rgb);

	return rig_ok(&rig) && ok;
}

static const struct wall {
	const char *size;
	u32 chain;
	u32 hz;
	u32 bits;
	u32 lit_percent;
} walls[] = {
	{ "64x32", 1, 220, 11, 80 },
	{ "64x64", 1, 140, 10, 78 },
	{ "128x64", 1, 120, 10, 65 },
	{ "64x32", 4, 140, 10, 50 },
	{ "64x64", 4, 95, 9, 40 },
	{ "64x32", 12, 75, 8, 18 },
};

/* The greatest distance of an LED's time from the curve, as a share of undimmed white's. */
static double worst_error(double brightness)
{
	const struct emu_led_timing *leds = emu_led_timings(rig.emu, NIGHT_HZ);
	double white_ns = plan()->lit_ppm * 1e3 / seen.frame_hz / rig.panel.geometry.scan;
	double worst = 0;
	u32 led;

	for (led = 0; led < rig.leds; led++)
		worst = fmax(worst, fabs(leds[led].lit_ns / white_ns -
					 brightness * pow(rig.input[led], 2.2)));

	return worst;
}

FIXTURE(planes) {};

FIXTURE_SETUP(planes)
{
	setlinebuf(stdout);
}

FIXTURE_TEARDOWN(planes)
{
	rig_free(&rig);
}

/* Its lines are the table in Documentation/internals/performance.rst. */
TEST_F_TIMEOUT(planes, the_usual_walls_reach_their_floors, LONG_ENOUGH)
{
	const struct wall *wall;

	for (wall = walls; wall < walls + ARRAY_SIZE(walls); wall++) {
		ASSERT_TRUE(start("--chip icn2037 --host pi4 --size %s --chain %u", wall->size,
				  wall->chain));
		ASSERT_TRUE(measure(""));
		printf("# %u of %s: %.0f Hz, %u levels, %.1f%% lit; bright greys %u Hz\n",
		       wall->chain, wall->size, seen.low_grey_hz, plan()->levels,
		       seen.lit_share * 100, plan()->refresh_hz);

		EXPECT_LE(wall->hz, (u32)seen.low_grey_hz);
		EXPECT_LE(wall->lit_percent, (u32)(seen.lit_share * 100));
		EXPECT_LT(BIT(wall->bits) - 2, emu_light(rig.emu)[255 * DPLED_COLOURS]);
		EXPECT_EQ(plan()->levels - 1, emu_light(rig.emu)[255 * DPLED_COLOURS]);
		if (wall->hz >= 95)
			EXPECT_LE(240, (u32)emu_led_timings(rig.emu, 0)[255 * 3].slowest_hz);
	}
}

static bool start_at_random(u32 seed)
{
	static const char *const hosts[] = {
		"--host pi3", "--host pi4", "--host pi5", "--link spi",
	};
	static const char *const sizes[] = { "32x16", "32x32", "64x32", "64x64", "128x64" };
	static const char *const others[] = {
		"", "", "", "", "--fps 60", "--fps 100", "--grey-bits 8", "--refresh 1000",
		"--dead-time-ns 2000", "--rows token",
	};

	srandom(seed);

	return start("--chip plain %s --size %s --chain %ld %s", hosts[seed % ARRAY_SIZE(hosts)],
		     sizes[random() % ARRAY_SIZE(sizes)], 1 + random() % 3,
		     others[random() % ARRAY_SIZE(others)]);
}

/* An SPI link's pause between frames is not on the pins, so this counts in frames. */
TEST_F_TIMEOUT(planes, the_plan_gives_the_measured_rate, LONG_ENOUGH)
{
	static const char *const dimmed[] = { "brightness 500", "brightness 100", "brightness 10" };
	u32 cases = atoi(getenv("DPLED_CASES") ?: "24"), first = atoi(getenv("DPLED_SEED") ?: "70");
	u32 seed, i;

	for (seed = first; seed < first + cases; seed++) {
		ASSERT_TRUE(start_at_random(seed));
		for (i = 0; i < 2; i++) {
			ASSERT_TRUE(measure(i ? dimmed[seed % ARRAY_SIZE(dimmed)] : ""));
			EXPECT_EQ(lround(plan()->low_grey_hz * 1e3 / plan()->frame_millihz),
				  lround(seen.low_grey_hz / seen.frame_hz))
				TH_LOG("seed %u at brightness %u: %u levels, %u passes", seed,
				       rig.settings.brightness, plan()->levels,
				       plan()->planes.passes);
		}
	}
}

TEST_F_TIMEOUT(planes, every_led_is_near_the_curve, LONG_ENOUGH)
{
	const struct wall *wall;

	for (wall = walls; wall < walls + ARRAY_SIZE(walls); wall++) {
		ASSERT_TRUE(start("--chip fm6126a --host pi4 --size %s --chain %u", wall->size,
				  wall->chain));
		ASSERT_TRUE(measure(""));
		EXPECT_TRUE(worst_error(1) < 0.004);
		ASSERT_TRUE(measure("brightness 370"));
		EXPECT_TRUE(worst_error(0.37) < 0.004 * 0.37);
	}
}

static bool greys_are_in_order(void)
{
	const struct emu_led_timing *leds = emu_led_timings(rig.emu, NIGHT_HZ);
	u32 led;

	for (led = DPLED_COLOURS; led < rig.leds; led++)
		if (grey_of(led) && leds[led].lit_ns + 1 < leds[led - DPLED_COLOURS].lit_ns)
			return false;

	return true;
}

TEST_F_TIMEOUT(planes, the_night_keeps_its_greys, LONG_ENOUGH)
{
	static const struct {
		const char *size;
		const char *setting;
		u32 greys;
	} nights[] = {
		{ "64x32", "brightness 100", 200 }, { "64x32", "brightness 10", 50 },
		{ "128x64", "brightness 100", 175 }, { "128x64", "brightness 10", 22 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(nights); i++) {
		ASSERT_TRUE(start("--chip plain --host pi4 --size %s", nights[i].size));
		ASSERT_TRUE(measure(nights[i].setting));
		printf("# %s at %s: %u greys, %.0f Hz\n", nights[i].size, nights[i].setting,
		       seen.greys, seen.low_grey_hz);
		EXPECT_LE(nights[i].greys, seen.greys);
		EXPECT_LE(NIGHT_HZ, (u32)seen.low_grey_hz);
		EXPECT_TRUE(greys_are_in_order());
	}
}

TEST_F_TIMEOUT(planes, a_fade_has_no_dark_frame, LONG_ENOUGH)
{
	u32 brightness, frames;
	char setting[32];

	ASSERT_TRUE(start("--chip fm6126a --host pi4 --size 32x16"));
	ASSERT_TRUE(measure(""));
	frames = rig.recorder.back;

	for (brightness = 950; brightness; brightness -= 50) {
		sprintf(setting, "brightness %u", brightness);
		ASSERT_TRUE(measure(setting));
		EXPECT_EQ(++frames, rig.recorder.back);
		EXPECT_TRUE(worst_error(brightness / 1e3) < 0.004 * brightness / 1e3);
	}
}

TEST_F_TIMEOUT(planes, rows_change_in_the_dead_time, LONG_ENOUGH)
{
	static const char *const nodes[] = {
		"--host pi4 --size 32x16", "--host pi3 --size 64x32 --rows token",
		"--link spi --size 32x16 --grey-bits 4",
	};
	static const u32 times_ns[] = { 1000, 8000, 20000 };
	char setting[32];
	size_t i, j;

	for (i = 0; i < ARRAY_SIZE(nodes); i++) {
		ASSERT_TRUE(start("--chip icn2037 %s", nodes[i]));
		ASSERT_TRUE(measure(""));
		EXPECT_LE(500, lround(seen.row_change_ns));

		for (j = 0; j < ARRAY_SIZE(times_ns); j++) {
			sprintf(setting, "dead_time_ns %u", times_ns[j]);
			ASSERT_TRUE(measure(setting));
			EXPECT_LE(times_ns[j], (u32)lround(seen.row_change_ns));
			if (rig.dpi)
				EXPECT_LE(times_ns[j], (u32)lround(seen.after_pause_ns));
		}
	}
}

/* Of the LEDs, at 10 mA each, and the 48 chips of a 128x64 module. */
static double amps_drawn(void)
{
	const struct emu_led_timing *leds = emu_led_timings(rig.emu, NIGHT_HZ);
	double amps = 48 * DPLED_ASSUMED_SUPPLY_MICROAMP / 1e6;
	u32 led;

	for (led = 0; led < rig.leds; led++)
		amps += 0.01 * leds[led].lit_ns / plan()->timing.period_ns;

	return amps;
}

/* Grey 187 has half of white's light, so one bit would round it up to white. */
TEST_F_TIMEOUT(planes, few_bits_keep_the_supply_limit, LONG_ENOUGH)
{
	static const u32 bits[] = { 1, 2, 4, 7, 8, 10 }, greys[] = { 255, 187, 150, 100 };
	size_t i, j;

	for (i = 0; i < ARRAY_SIZE(bits); i++) {
		ASSERT_TRUE(start("--chip icn2037 --host pi4 --size 128x64 --grey-bits %u %s",
				  bits[i], "--led-current 10000 --supply-limit-amps 0.8"));
		/* The rig's own judge knows nothing of a limit. */
		emu_on_frame(rig.emu, NULL, NULL);

		for (j = 0; j < ARRAY_SIZE(greys); j++) {
			rig_draw_ramp(&rig, greys[j], greys[j]);
			dpled_limiter_reset(&rig.recorder.encoder.limiter);
			dpled_recorder_frames(&rig.recorder, DPLED_FRAME_LIT, 1);
			EXPECT_TRUE(amps_drawn() <= 0.8 && (j || amps_drawn() > 0.75))
				TH_LOG("%u bits, grey %u: %.3f A", bits[i], greys[j], amps_drawn());
		}
		EXPECT_TRUE(rig_ok(&rig));
	}
}

TEST_F_TIMEOUT(planes, registers_come_back_after_a_loss_of_power, LONG_ENOUGH)
{
	static const char *const chips[] = { "fm6126a", "icn2038s", "fm6127", "dp3246", "rul6024" };
	size_t i;

	for (i = 0; i < 2 * ARRAY_SIZE(chips); i++) {
		ASSERT_TRUE(start("--chip %s %s --size 32x16", chips[i / 2],
				  i % 2 ? "--host pi4" : "--link spi"));
		ASSERT_TRUE(measure(""));

		emu_on_frame(rig.emu, NULL, NULL);
		emu_power_loss(rig.emu);
		dpled_recorder_frames(&rig.recorder, DPLED_FRAME_LIT, 3);
		EXPECT_EQ(plan()->levels - 1, emu_light(rig.emu)[255 * DPLED_COLOURS]);
		EXPECT_LT(0, emu_register(rig.emu, 0, 0, 12));
		EXPECT_TRUE(rig_ok(&rig));
	}
}

TEST_F_TIMEOUT(planes, what_the_node_names_is_kept, LONG_ENOUGH)
{
	static const char wall[] = "--chip icn2037 --host pi4 --size 128x64";

	EXPECT_EQ(60, plan_of("%s --fps 60", wall).frame_millihz / 1000);
	EXPECT_LE(120, plan_of("%s --fps 60", wall).low_grey_hz);
	EXPECT_EQ(2048, plan_of("%s --grey-bits 11", wall).levels);
	EXPECT_EQ(4096, plan_of("%s --grey-bits 12", wall).levels);
	EXPECT_LE(1500, plan_of("%s --refresh 1500", wall).refresh_hz);
	EXPECT_LE(240, plan_of("%s --chain 3 --refresh 240", wall).refresh_hz);
	EXPECT_LE(2, plan_of("%s --min-pulse-ns 130", wall).planes.unit_clocks);
}

/* These settings fitted the frame of 60 Hz that the panel had with dpled 0.1.0. */
TEST_F_TIMEOUT(planes, saved_bits_still_load, LONG_ENOUGH)
{
	ASSERT_TRUE(start("--chip icn2037 --host pi3 --size 64x32"));
	ASSERT_TRUE(measure("grey_bits 12"));
	EXPECT_EQ(2048, plan()->levels);
	EXPECT_EQ(DPLED_LIMIT_SHIFTING, dpled_plan_limit(plan()));
	EXPECT_EQ(-ERANGE, rig_change(&rig, "grey_bits 13"));
}

TEST_F_TIMEOUT(planes, only_a_long_chain_gets_an_unproven_raster, LONG_ENOUGH)
{
	static const char wall[] = "--host pi4 --size 64x32 --chain";

	EXPECT_GE(2048, plan_of("--chip plain %s 3", wall).timing.width);
	EXPECT_LT(2048, plan_of("--chip plain %s 4", wall).timing.width);
	EXPECT_GE(2048, plan_of("--chip plain %s 4 --max-raster-size 2048x2048",
				wall).timing.width);
	EXPECT_GE(2048, plan_of("--chip fm6373 %s 4", wall).timing.width);
}

/* A raster's lines are whole, so a frame may be up to a few percent faster than it must. */
static bool is_no_worse(const struct dpled_plan *a, const struct dpled_plan *b)
{
	if (a->low_grey_hz * 1.05 < b->low_grey_hz)
		return false;

	return a->low_grey_hz > b->low_grey_hz || fls(a->levels) > fls(b->levels) ||
	       (fls(a->levels) == fls(b->levels) && a->lit_ppm * 1.03 >= b->lit_ppm);
}

TEST_F_TIMEOUT(planes, a_faster_clock_is_never_worse, LONG_ENOUGH)
{
	static const char *const hosts[] = { "--host pi4", "--host pi5", "--link spi" };
	struct dpled_plan slower, faster;
	const struct wall *wall;
	u32 host, mhz;

	for (host = 0; host < ARRAY_SIZE(hosts); host++) {
		for (wall = walls; wall < walls + ARRAY_SIZE(walls); wall++) {
			for (mhz = 4, slower = (struct dpled_plan){}; mhz <= 25; mhz += 3) {
				faster = plan_of("--chip plain %s --size %s --chain %u --dclk %uM",
						 hosts[host], wall->size, wall->chain, mhz);
				EXPECT_TRUE(is_no_worse(&faster, &slower))
					TH_LOG("%s, %u of %s at %u MHz", hosts[host], wall->chain,
					       wall->size, mhz);
				slower = faster;
			}
		}
	}
}

TEST_F_TIMEOUT(planes, one_more_module_never_halves_the_rate, LONG_ENOUGH)
{
	static const char *const walls[] = {
		"--host pi4 --size 64x32", "--host pi4 --size 64x64", "--host pi5 --size 64x32",
		"--link spi --size 64x32",
	};
	struct dpled_plan shorter, longer;
	u32 i, chain;

	for (i = 0; i < ARRAY_SIZE(walls); i++) {
		for (chain = 1, shorter = (struct dpled_plan){}; chain <= 20; chain++) {
			longer = plan_of("--chip plain %s --chain %u", walls[i], chain);
			EXPECT_LT(shorter.low_grey_hz, 2 * longer.low_grey_hz)
				TH_LOG("%s, a chain of %u", walls[i], chain);
			shorter = longer;
		}
	}
}

TEST_HARNESS_MAIN

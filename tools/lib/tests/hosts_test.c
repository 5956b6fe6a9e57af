// SPDX-License-Identifier: GPL-2.0
/*
 * Every chip on the real hosts' rasters, at random clocks. The emulator refuses blanking inside
 * a pulse, or while an LED is lit. DPLED_CASES says how many clocks each chip gets.
 */

#include "kselftest_harness.h"

#include "desc/desc.h"
#include "rig.h"

#define LONG_ENOUGH	3600

static struct rig rig;
static char options[256];
static void (*play)(void *context, const void *words, size_t bytes);
static u32 shortest_oe_pixels;

/* OE is active low, so a stretch that touches the blanking is no pulse. */
static void measure_oe(void *context, const void *words, size_t bytes)
{
	u32 width = rig.recorder.encoder.plan.timing.width, low = 0;
	const u32 *pixels = words;

	for (size_t i = 0; i < bytes / sizeof(*pixels); i++) {
		bool high = pixels[i] & BIT(rig.wire.pins[DPLED_SIGNAL_ROW]);

		if (high && low && low < i % width)
			shortest_oe_pixels = min(shortest_oe_pixels, low);
		low = high ? 0 : low + 1;
	}
	play(context, words, bytes);
}

static bool start(const struct dpled_chip *chip, u32 min_pulse_ns)
{
	static const char *const sizes[] = { "32x16", "32x32", "64x32" };
	struct dpled_desc *desc;
	struct dpled_error err;
	int length;

	rig_free(&rig);
	rig.seed = random();
	length = sprintf(options, "--chip %s --host pi%ld ", chip->name, 3 + random() % 3);
	length += sprintf(options + length, "--size %s ", sizes[random() % ARRAY_SIZE(sizes)]);
	length += sprintf(options + length, "--dclk %ld", 4000000 + random() % 21000000);
	if (min_pulse_ns)
		sprintf(options + length, " --min-pulse-ns %u", min_pulse_ns);

	desc = dpled_desc_from_string(options, &err);
	if (!desc) {
		rig.err = err;
		return false;
	}
	rig_adopt(&rig, desc);
	dpled_desc_free(desc);

	return !rig_connect(&rig, EMU_MEMORY_COPY);
}

/* Dimming moves the ends of a plain chip's pulses. */
static bool shows_noise_at_any_brightness(void)
{
	char dimmed[32];

	play = rig.recorder.transfer;
	rig.recorder.transfer = measure_oe;
	shortest_oe_pixels = U32_MAX;
	sprintf(dimmed, "brightness %ld", 1 + random() % 999);
	rig_draw(&rig, DPLED_XRGB8888, NULL);

	return rig_show(&rig) && !rig_change(&rig, dimmed) && rig_show(&rig);
}

static u32 cases_per_chip(void)
{
	return atoi(getenv("DPLED_CASES") ?: "4");
}

FIXTURE(hosts) {};

FIXTURE_SETUP(hosts)
{
	setlinebuf(stdout);
}

FIXTURE_TEARDOWN(hosts)
{
	rig_free(&rig);
}

TEST_F_TIMEOUT(hosts, pulses_are_whole_at_any_clock, LONG_ENOUGH)
{
	u32 cases = cases_per_chip();
	const struct dpled_chip *chip;

	for (u32 seed = 0; seed < cases; seed++) {
		srandom(seed + 1);
		for (u32 i = 0; (chip = dpled_chip_at(i)); i++) {
			u32 min_ns = 0;

			if (chip->family == &dpled_plain_family)
				min_ns = 20 + random() % 300;
			EXPECT_TRUE(start(chip, min_ns) && shows_noise_at_any_brightness())
				TH_LOG("%s: %s", options, rig.err.text);
			if (!min_ns || *rig.err.text)
				continue;
			EXPECT_NE(U32_MAX, shortest_oe_pixels);
			EXPECT_LE(min_ns, shortest_oe_pixels * (u64)NSEC_PER_SEC / rig.wire.rate)
				TH_LOG("%s", options);
		}
	}
}

TEST_HARNESS_MAIN

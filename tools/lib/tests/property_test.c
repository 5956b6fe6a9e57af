// SPDX-License-Identifier: GPL-2.0
/*
 * Random displays go through the core and the strict emulator, and must come
 * back exact. DPLED_SEED picks other cases, and DPLED_CASES says how many.
 */

#include "kselftest_harness.h"

#include "rig.h"

#define LONG_ENOUGH	3600

static const struct dpled_family *family;
static struct rig rig;
static char node[RIG_TEXT], settings[RIG_TEXT];

static u32 from_environment(const char *name, u32 usual)
{
	return getenv(name) ? strtoul(getenv(name), NULL, 0) : usual;
}

/* Returns -ERANGE if the planner finds the display too much for the link. */
static int invent_display(u32 seed)
{
	const struct dpled_chip *chip;
	struct dpled_error err;

	rig_free(&rig);
	rig.seed = seed * 2654435761U;
	for (chip = family->chips; chip[1].name; chip++)
		;
	chip = &family->chips[rig_random(&rig, 0, chip - family->chips)];
	rig_invent_node(&rig, chip, node);
	if (!rig_describe(&rig, chip->name, node))
		return -EINVAL;

	rig_invent_wire(&rig);
	rig_invent_settings(&rig, 3, settings);
	if (dpled_settings_read(&rig.settings, &rig.panel, dpled_text_of(settings), &err)) {
		rig.err = err;
		return -EINVAL;
	}

	return rig_connect(&rig, seed % 2 ? EMU_MEMORY_SWAP : EMU_MEMORY_COPY);
}

static void report(u32 seed)
{
	const struct dpled_wire *wire = &rig.wire;
	char *newline;

	while ((newline = strchr(settings, '\n')))
		*newline = ';';
	printf("# DPLED_SEED=%u: %s\n#   %s; %s\n#   %s\n", seed, rig.err.text,
	       rig.panel.chip ? rig.panel.chip->name : "", node, settings);
	printf("#   rate %u, %u pins, clock %u, word per edge %u, transfer %u, blanking %u %u\n",
	       wire->rate, wire->pin_count, wire->clock_pin, wire->word_per_edge,
	       wire->max_transfer,
	       wire->raster.hblank, wire->raster.vblank);
}

/* Returns how many cases failed. Too many refusals would leave nothing tested, so that fails. */
static u32 try_displays(u32 first, u32 cases, bool (*property)(void))
{
	u32 failed = 0, refused = 0, seed;

	first = from_environment("DPLED_SEED", first);
	cases = from_environment("DPLED_CASES", cases);
	for (seed = first; seed < first + cases; seed++) {
		int ret = invent_display(seed);

		if (ret == -ERANGE) {
			refused++;
		} else if (ret || !property()) {
			report(seed);
			failed++;
		}
	}
	printf("# %u displays, of which the planner refused %u\n", cases, refused);

	return failed + (refused > cases / 5 + 1);
}

static bool show_noise(void)
{
	rig_draw(&rig, rig_random(&rig, DPLED_XRGB8888, DPLED_XBGR16161616), NULL);

	return rig_show(&rig);
}

static bool noise_comes_back(void)
{
	if (!rig_random(&rig, 0, 4) && !rig_calibrate(&rig))
		return false;

	return show_noise() && show_noise() && rig_stop(&rig);
}

static struct dpled_rect invent_rect(void)
{
	const struct dpled_geometry *geometry = &rig.panel.geometry;
	struct dpled_rect rect;

	rect.x1 = rig_random(&rig, 0, geometry->width - 1);
	rect.y1 = rig_random(&rig, 0, geometry->height - 1);
	rect.x2 = rig_random(&rig, rect.x1 + 1, geometry->width);
	rect.y2 = rig_random(&rig, rect.y1 + 1, geometry->height);

	return rect;
}

/* The two frames take turns, so each must also catch up with the other's damage. */
static bool damage_comes_back(void)
{
	enum dpled_format format = rig_random(&rig, DPLED_XRGB8888, DPLED_XBGR16161616);
	u32 round, clips;

	rig_draw(&rig, format, NULL);
	for (round = 0; round < 4 && rig_show(&rig); round++) {
		for (clips = rig_random(&rig, 1, 2); clips; clips--) {
			struct dpled_rect rect = invent_rect();

			rig_draw(&rig, format, &rect);
		}
	}

	return rig_show(&rig);
}

static bool changes_break_no_frame(void)
{
	u32 round;

	rig_draw(&rig, DPLED_XRGB8888, NULL);
	for (round = 0; round < 5 && rig_show(&rig); round++) {
		rig_invent_settings(&rig, round % 2 ? 4 : 16, settings);
		if (rig_change(&rig, settings) == -EINVAL)
			return false;
	}

	return !*rig.err.text && rig_show(&rig) && rig_stop(&rig);
}

static bool restarts_after_a_stop(void)
{
	if (!show_noise() || !rig_stop(&rig))
		return false;

	rig_draw(&rig, DPLED_XRGB8888, NULL);
	dpled_recorder_sequence(&rig.recorder, DPLED_SEQUENCE_RESTART);
	dpled_recorder_frames(&rig.recorder, DPLED_FRAME_UNLIT, 1);

	return rig_show(&rig);
}

static u32 detections;

static bool picture_survives_detection(void)
{
	struct dpled_error err;

	if (dpled_check_detect(&rig.panel, &rig.wire, &rig.recorder.encoder.plan, &err))
		return true;
	if (!show_noise())
		return false;

	dpled_recorder_sequence(&rig.recorder, DPLED_SEQUENCE_DETECT);
	dpled_recorder_frames(&rig.recorder, DPLED_FRAME_UNLIT, 1);
	rig.frames_right = 0;
	detections++;

	return rig_show(&rig) && emu_counters(rig.emu)->detections == 1;
}

FIXTURE(random) {};

/* Frames of other makers' chips are longer, so they get only a part of the cases. */
FIXTURE_VARIANT(random) {
	const struct dpled_family *family;
	u32 part;
};

FIXTURE_VARIANT_ADD(random, depuw) { &dpled_depuw_family, 1 };
FIXTURE_VARIANT_ADD(random, plain) { &dpled_plain_family, 2 };
FIXTURE_VARIANT_ADD(random, row_pulse) { &dpled_row_pulse_family, 10 };
FIXTURE_VARIANT_ADD(random, gclk) { &dpled_gclk_family, 5 };

FIXTURE_SETUP(random)
{
	family = variant->family;
	setlinebuf(stdout);
}

FIXTURE_TEARDOWN(random)
{
	rig_free(&rig);
}

TEST_F_TIMEOUT(random, noise, LONG_ENOUGH)
{
	EXPECT_EQ(0, try_displays(0, 300 / variant->part, noise_comes_back));
}

TEST_F_TIMEOUT(random, damage, LONG_ENOUGH)
{
	EXPECT_EQ(0, try_displays(1000, 40 / variant->part, damage_comes_back));
}

TEST_F_TIMEOUT(random, changes, LONG_ENOUGH)
{
	EXPECT_EQ(0, try_displays(2000, 100 / variant->part, changes_break_no_frame));
}

TEST_F_TIMEOUT(random, restart, LONG_ENOUGH)
{
	EXPECT_EQ(0, try_displays(3000, 40 / variant->part, restarts_after_a_stop));
}

static unsigned int fast_displays;

static bool fast_loops_match_the_reference(void)
{
	struct dpled_encoder *encoder = &rig.recorder.encoder;
	struct dpled_frame *fast = &encoder->frames[0], *reference = &encoder->frames[1];

	rig_draw(&rig, rig_random(&rig, DPLED_XRGB8888, DPLED_XBGR16161616), NULL);
	dpled_encoder_render(encoder, fast, DPLED_FRAME_LIT, 0);
	fast_displays += encoder->packer->has_own_loop;

	encoder->packer->has_own_loop = false;
	bitmap_fill(reference->stale, encoder->layout.tiles);
	dpled_encoder_render(encoder, reference, DPLED_FRAME_LIT, 0);

	return !memcmp(fast->words, reference->words, fast->body);
}

/* A port's memory is write-combined, and a part of a line would cost a read of it. */
static bool runs_start_on_cache_lines(void)
{
	const struct dpled_encoder *encoder = &rig.recorder.encoder;
	const u32 *latch_at = encoder->waveform.data_at;
	u32 starts = 0, i;

	if (!show_noise())
		return false;
	if (!dpled_wire_has_clock_pin(&rig.wire) || rig.wire.word_per_edge)
		return true;

	for (i = 0; i < rig.panel.geometry.scan * DPLED_CHANNELS; i++)
		starts |= latch_at[i];

	return starts * encoder->packer->word_bytes % 64 == 0;
}

TEST_F_TIMEOUT(random, cache_lines, LONG_ENOUGH)
{
	if (!family->pwm)
		SKIP(return, "bit planes do not wait for a cache line, as that costs light");

	EXPECT_EQ(0, try_displays(9500, 60 / variant->part, runs_start_on_cache_lines));
}

TEST_F_TIMEOUT(random, fast_loops, LONG_ENOUGH)
{
	EXPECT_EQ(0, try_displays(9000, 400 / variant->part, fast_loops_match_the_reference));
	EXPECT_LT(0U, fast_displays);
}

TEST_F_TIMEOUT(random, detection, LONG_ENOUGH)
{
	EXPECT_EQ(0, try_displays(4000, 40 / variant->part, picture_survives_detection));
	EXPECT_EQ(!!family->check_detect, detections > 0);
}

TEST_HARNESS_MAIN

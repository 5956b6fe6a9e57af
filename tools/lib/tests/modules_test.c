// SPDX-License-Identifier: GPL-2.0
/* Modules that people own, at full size, from their description alone. */

#include "kselftest_harness.h"

#include "rig.h"

#define LONG_ENOUGH	600

static struct rig rig;

FIXTURE(module) {};

FIXTURE_SETUP(module)
{
	setlinebuf(stdout);
}

FIXTURE_TEARDOWN(module)
{
	rig_free(&rig);
}

static bool shows_noise(const char *chip, const char *node)
{
	rig_free(&rig);
	if (rig_describe(&rig, chip, node) && !rig_connect(&rig, EMU_MEMORY_BOTH)) {
		rig_draw(&rig, DPLED_XRGB8888, NULL);
		if (rig_show(&rig) && rig_stop(&rig))
			return true;
	}
	printf("# %s: %s\n", chip, node);

	return rig_ok(&rig);
}

TEST_F_TIMEOUT(module, reported_to_work, LONG_ENOUGH)
{
	static const struct {
		const char *chip;
		const char *node;
		u32 chips;
		u32 sets;
	} modules[] = {
		{ "dp3364s", "module-size 128 64; scan 32", 8, 2 },
		{ "dp3364s", "module-size 128 64; scan 32; row-driver token", 8, 2 },
		{ "dp3364s",
		  "module-size 128 64; scan 64; row-driver token; colour-sets side-by-side",
		  4, 2 },
		{ "dp3364s", "module-size 160 80; scan 40; row-driver token; colour-order bgr", 10,
		  2 },
		{ "dp3364s", "module-size 64 32; scan 16", 4, 2 },
		{ "dp3265s", "module-size 64 32; scan 8; multiplex 1", 8, 2 },
		{ "dp3264s",
		  "module-size 256 128; scan 64; row-driver token; colour-sets quadrants",
		  8, 4 },
		{ "dp3264s", "module-size 104 52; scan 26; unconnected-channels 48 4 60 4", 7, 2 },
		{ "dp3264s", "module-size 104 52; scan 13; multiplex 1", 13, 2 },
		{ "dp3264s", "module-size 80 40; scan 20", 5, 2 },
		{ "dp3264s", "module-size 64 64; scan 16; multiplex 20", 8, 2 },
		{ "dp3264s", "module-size 256 128; scan 64; row-driver token", 16, 2 },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(modules); i++) {
		ASSERT_TRUE(shows_noise(modules[i].chip, modules[i].node));
		EXPECT_EQ(modules[i].chips, emu_line_chips(rig.emu));
		EXPECT_EQ(modules[i].sets * DPLED_COLOURS, emu_colour_lines(rig.emu));
	}
}

TEST_F_TIMEOUT(module, every_scan, LONG_ENOUGH)
{
	static const char *const rows[] = { "token", "dp32129", "binary", "sm5266" };
	char node[128];
	u32 scan, i;

	for (scan = 1; scan <= DPLED_MAX_SCAN; scan++) {
		for (i = 0; i < (scan <= 32 ? 4 : 2); i++) {
			snprintf(node, sizeof(node),
				 "module-size 13 %u; scan %u; row-driver %s; frame-rate-hz 480",
				 2 * scan, scan, rows[i]);
			ASSERT_TRUE(shows_noise("dp3369s", node));
		}
	}
}

TEST_F_TIMEOUT(module, every_pattern, LONG_ENOUGH)
{
	static const u8 sizes[DPLED_MAX_MULTIPLEX][3] = {
		{ 64, 32, 8 }, { 64, 32, 8 }, { 64, 32, 8 }, { 32, 16, 4 }, { 32, 16, 4 },
		{ 32, 32, 8 }, { 32, 16, 2 }, { 32, 16, 4 }, { 32, 16, 2 }, { 40, 20, 5 },
		{ 32, 16, 4 }, { 16, 16, 4 }, { 16, 16, 4 }, { 16, 16, 4 }, { 32, 16, 2 },
		{ 40, 20, 5 }, { 64, 32, 8 }, { 32, 16, 2 }, { 32, 16, 4 }, { 64, 64, 16 },
		{ 64, 32, 8 }, { 80, 40, 10 },
	};
	char node[128];
	u32 i;

	for (i = 0; i < ARRAY_SIZE(sizes); i++) {
		snprintf(node, sizeof(node),
			 "module-size %u %u; scan %u; multiplex %u; chain-length 2; frame-rate-hz 240",
			 sizes[i][0], sizes[i][1], sizes[i][2], i + 1);
		ASSERT_TRUE(shows_noise("dp3264s", node));
	}
}

TEST_F_TIMEOUT(module, wall_of_forty, LONG_ENOUGH)
{
	const char *node = "module-size 64 32; scan 16; chain-length 10; parallel-chains 4; "
			   "wall-size 5 8; wall-order serpentine-rows";

	ASSERT_TRUE(shows_noise("dp3254", node));
	EXPECT_EQ(320, emu_width(rig.emu));
	EXPECT_EQ(256, emu_height(rig.emu));
}

TEST_F_TIMEOUT(module, open_led_is_found_and_removed, LONG_ENOUGH)
{
	ASSERT_TRUE(rig_describe(&rig, "dp3264s", "module-size 64 32; scan 16; row-driver token"));
	ASSERT_EQ(0, rig_connect(&rig, EMU_MEMORY_BOTH));
	ASSERT_EQ(0, emu_set_open_led(rig.emu, 37, 21, DPLED_GREEN));

	dpled_recorder_sequence(&rig.recorder, DPLED_SEQUENCE_DETECT);
	dpled_recorder_frames(&rig.recorder, DPLED_FRAME_UNLIT, 1);
	EXPECT_TRUE(emu_open_led_found(rig.emu, 37, 21, DPLED_GREEN));
	EXPECT_FALSE(emu_open_led_found(rig.emu, 37, 20, DPLED_GREEN));

	/* With a factor of 0 for the dead LED, the rest of the picture must be exact. */
	rig.factors[(21 * 64 + 37) * DPLED_COLOURS + DPLED_GREEN] = 0;
	ASSERT_EQ(0, rig_change(&rig, "remove_bad_pixels = on"));
	rig_draw(&rig, DPLED_XRGB8888, NULL);
	dpled_recorder_frames(&rig.recorder, DPLED_FRAME_LIT, 2);
	EXPECT_TRUE(rig_ok(&rig));
	EXPECT_LT(0, rig.frames_right);
}

/* The registers go round one a frame, so the chips get them all back unasked. */
TEST_F_TIMEOUT(module, recovers_from_power_loss, LONG_ENOUGH)
{
	ASSERT_TRUE(rig_describe(&rig, "dp3364s", "module-size 64 32; scan 16"));
	rig.wire.rate = 2000000;
	ASSERT_EQ(0, rig_connect(&rig, EMU_MEMORY_BOTH));
	rig_draw(&rig, DPLED_XRGB8888, NULL);
	ASSERT_TRUE(rig_show(&rig));

	emu_power_loss(rig.emu);
	rig.frames_right = 0;
	dpled_recorder_frames(&rig.recorder, DPLED_FRAME_LIT, rig.panel.frame_rate);
	EXPECT_TRUE(rig_ok(&rig));
	EXPECT_LT(0, rig.frames_right);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* The wiring, against coordinates that were worked out apart from it. */
#include "check.h"

#define MODULE(w, h, s, ...)								\
	PANEL(.chip = "dp3264s", .rows = "token", .dclk_hz = 1000000, .module_width = (w),	\
	      .module_height = (h), .scan = (s), __VA_ARGS__)

static struct emu *emu;
static struct emu_error error;

static bool wire(struct emu_config config)
{
	emu_destroy(emu);
	emu = emu_create(&config, &error);
	return emu;
}

static const char *at(unsigned int set, unsigned int line, unsigned int position)
{
	static char text[32];
	unsigned int x, y;

	if (!emu_locate(emu, set, line, position, &x, &y))
		return "unconnected";
	snprintf(text, sizeof(text), "%u,%u", x, y);
	return text;
}

/*
 * Where rpi-rgb-led-matrix puts position 0 of line 0 and position 13 of line 1,
 * and the sum over all pixels of (slot + 1)^2 * (pixel + 1), where slots are
 * numbered by set, line and position.
 */
static const struct {
	unsigned int number, width, height, scan;
	const char *first, *later;
	uint32_t sum;
} patterns[] = {
	{ 1, 64, 32, 8, "0,8", "13,9", 0xf9b00000 },
	{ 2, 64, 32, 8, "0,8", "13,9", 0x3a380000 },
	{ 3, 64, 32, 8, "15,0", "2,1", 0x45b3f600 },
	{ 4, 32, 16, 4, "0,0", "5,5", 0xdd2da000 },
	{ 5, 32, 16, 4, "0,0", "5,1", 0xd933a800 },
	{ 6, 32, 32, 8, "0,0", "13,1", 0xb3690000 },
	{ 7, 32, 16, 2, "7,4", "5,7", 0xa2fbe980 },
	{ 8, 32, 16, 4, "0,4", "5,1", 0xd529a000 },
	{ 9, 32, 16, 2, "24,15", "26,12", 0x8e718180 },
	{ 10, 40, 20, 5, "0,5", "5,1", 0xe0768a80 },
	{ 11, 32, 16, 4, "0,4", "2,1", 0xd5144180 },
	{ 12, 16, 16, 4, "7,4", "2,1", 0x3d428580 },
	{ 13, 16, 16, 4, "7,0", "5,5", 0x3e48f4c0 },
	{ 14, 16, 16, 4, "0,0", "2,5", 0x3e48a0c0 },
	{ 15, 32, 16, 2, "0,6", "5,5", 0x9f0ea000 },
	{ 16, 40, 20, 5, "32,19", "34,13", 0xec72f458 },
	{ 17, 64, 32, 8, "0,0", "13,1", 0xfbb00000 },
	{ 18, 32, 16, 2, "0,6", "2,5", 0xb9868180 },
	{ 19, 32, 16, 4, "0,12", "5,9", 0xef36e000 },
	{ 20, 64, 64, 16, "0,16", "6,1", 0x2ac55400 },
	{ 21, 64, 32, 8, "0,8", "13,9", 0x4a7a0000 },
	{ 22, 80, 40, 10, "7,0", "5,11", 0xba9e1360 },
	/* Patterns with a fixed band height, on modules of another size */
	{ 4, 32, 32, 8, "0,0", "5,5", 0x84dd4000 },
	{ 5, 32, 8, 2, "0,0", "5,1", 0x35c59400 },
	{ 7, 32, 32, 4, "7,4", "5,7", 0x9c4fd300 },
	{ 8, 64, 32, 8, "0,4", "5,1", 0xd2aa8000 },
	{ 11, 32, 32, 8, "0,4", "2,1", 0x64808300 },
	{ 12, 32, 32, 8, "7,4", "2,1", 0x642d1600 },
	{ 13, 32, 32, 8, "7,0", "5,5", 0x8489d300 },
	{ 14, 32, 32, 8, "0,0", "2,5", 0x84888300 },
	{ 15, 32, 32, 4, "0,6", "5,5", 0x8c9f4000 },
	{ 22, 80, 80, 20, "7,0", "5,11", 0x84c9a6c0 },
};

TEST(all_22_scan_patterns)
{
	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		unsigned int width = patterns[i].width, scan = patterns[i].scan, length, x, y;
		enum emu_layout layout = patterns[i].number == 19 ? EMU_LAYOUT_SINGLE :
								    EMU_LAYOUT_STACKED;
		uint32_t sum = 0;

		ASSERT_TRUE(wire(MODULE(width, patterns[i].height, scan,
					.multiplex = patterns[i].number, .layout = layout)));
		EXPECT_STREQ(patterns[i].first, at(0, 0, 0));
		EXPECT_STREQ(patterns[i].later, at(0, 1, 13));

		length = 16 * emu_line_chips(emu);
		for (uint32_t slot = 0; slot < width * patterns[i].height; slot++) {
			ASSERT_TRUE(emu_locate(emu, slot / length / scan, slot / length % scan,
					       slot % length, &x, &y));
			sum += (slot + 1) * (slot + 1) * (y * width + x + 1);
		}
		EXPECT_EQ(patterns[i].sum, sum);
	}
}

TEST(colour_set_layouts)
{
	ASSERT_TRUE(wire(MODULE(128, 64, 32, .layout = EMU_LAYOUT_STACKED)));
	EXPECT_STREQ("17,35", at(1, 3, 17));
	ASSERT_TRUE(wire(MODULE(128, 64, 32, .set_order = { 1, 0 })));
	EXPECT_STREQ("17,3", at(1, 3, 17));
	ASSERT_TRUE(wire(MODULE(128, 64, 64, .layout = EMU_LAYOUT_SIDE_BY_SIDE)));
	EXPECT_EQ(4U, emu_line_chips(emu));
	EXPECT_STREQ("65,63", at(0, 63, 1));
	EXPECT_STREQ("1,63", at(1, 63, 1));
	ASSERT_TRUE(wire(MODULE(256, 128, 64, .layout = EMU_LAYOUT_QUADRANTS, .parallel = 2)));
	EXPECT_STREQ("128,0", at(0, 0, 0));
	EXPECT_STREQ("128,64", at(1, 0, 0));
	EXPECT_STREQ("0,0", at(2, 0, 0));
	EXPECT_STREQ("0,64", at(3, 0, 0));
	EXPECT_STREQ("127,255", at(7, 63, 127));
}

TEST(holes_runs_and_reversed_channels)
{
	static const struct emu_range holes[] = { { 48, 4 }, { 60, 4 } };
	static const struct emu_run runs[] = { { 1, 9, -10 }, { 0, 0, 10 } };

	ASSERT_TRUE(wire(MODULE(104, 52, 26, .unconnected = holes, .num_unconnected = 2)));
	EXPECT_EQ(7U, emu_line_chips(emu));
	EXPECT_STREQ("47,0", at(0, 0, 47));
	EXPECT_STREQ("unconnected", at(0, 0, 51));
	EXPECT_STREQ("48,0", at(0, 0, 52));
	EXPECT_STREQ("103,0", at(0, 0, 111));

	ASSERT_TRUE(wire(MODULE(10, 8, 2, .runs = runs, .num_runs = 2, .chain = 2)));
	EXPECT_STREQ("9,3", at(0, 1, 0));
	EXPECT_STREQ("9,5", at(1, 1, 19));
	EXPECT_STREQ("unconnected", at(0, 0, 20));
	EXPECT_STREQ("19,2", at(0, 0, 32));
}

TEST(modules_are_mirrored_then_rotated)
{
	static const struct emu_placement places[] = {
		{ .x = 0, .rotation = 90 },
		{ .x = 10, .rotation = 180 },
		{ .x = 50, .y = 1, .rotation = 270 },
		{ .x = 60, .rotation = 90, .mirror = true },
	};

	ASSERT_TRUE(wire(MODULE(32, 8, 4, .chain = 2, .parallel = 2, .modules = places)));
	EXPECT_EQ(68U, emu_width(emu));
	EXPECT_EQ(33U, emu_height(emu));
	EXPECT_STREQ("6,2", at(0, 1, 2));
	EXPECT_STREQ("39,6", at(0, 1, 34));
	EXPECT_STREQ("51,30", at(2, 1, 2));
	EXPECT_STREQ("66,29", at(2, 1, 34));
}

TEST(colour_order_channel_order_and_gaps_in_the_light)
{
	struct host *host = new_host(PANEL(.colour_order = "BxR", .reverse_channels = true,
					   .width = 40, .height = 8));
	const uint32_t *light;

	host_noise(host, 1);
	host->picture[18 * 3] = 11;
	host->picture[18 * 3 + 1] = 22;
	host->picture[18 * 3 + 2] = 33;
	host->reg[0x02][1] = 0x3f;
	EXPECT_STREQ("none", run(host));
	light = emu_light(host->emu);
	for (unsigned int led = 0; led < 40 * 8 * 3; led++)
		ASSERT_EQ(led == 29 * 3 ? 33U : led == 29 * 3 + 2 ? 11U : 0U, light[led]);
}

static bool refused(struct emu_config config, const char *why)
{
	return !wire(config) && says(error.text, why);
}

TEST(impossible_panels_are_refused_by_name)
{
	static const struct emu_placement overlap[] = { { .x = 0 }, { .x = 31, .y = 7 } };
	static const struct emu_placement askew = { .x = 0, .rotation = 45 };
	static const struct emu_run twice[] = { { 0, 0, 8 }, { 0, 9, -3 } }, off = { 0, 3, -5 };
	static const struct emu_range beyond = { 48, 1 };

	EXPECT_TRUE(refused(PANEL(.chip = "fm6999"), "dp3264s"));
	EXPECT_TRUE(refused(PANEL(.chip = "dp3252", .rows = "abc"), "token"));
	EXPECT_TRUE(refused(PANEL(.chip = "dp3252", .dclk_hz = 1, .scan = 17), "1 to 16"));
	EXPECT_TRUE(refused(PANEL(.chip = "dp3264s", .dclk_hz = 1, .scan = 33), "binary"));
	EXPECT_TRUE(refused(MODULE(32, 10, 4, .chain = 1), "32x10"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .multiplex = 23), "0 to 22"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .multiplex = 1), "multiplex 1"));
	EXPECT_TRUE(refused(MODULE(36, 16, 4, .multiplex = 4), "multiple of 8"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .parallel = 5), "1 to 4"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .chain = -1), "chain"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .colour_order = "rrb"), "rrb"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .colour_order = "xxx"), "xxx"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .set_order = { 1, 1 }), "set order"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .chain = 2, .modules = overlap), "module 1"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .chain = 2, .width = 63), "module 1"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .modules = &askew), "rotation 45"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .runs = twice, .num_runs = 2), "run 1"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .runs = &off, .num_runs = 1), "run 0"));
	EXPECT_TRUE(refused(MODULE(32, 8, 4, .unconnected = &beyond, .num_unconnected = 1),
			    "range 0"));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/*
 * The flags of rpi-rgb-led-matrix. The places were worked out from what that
 * library does to a visible pixel, the opposite direction to the code under test.
 */

#include "kselftest_harness.h"

#include "core/panel/layout.h"
#include "core/wire/rows.h"
#include "desc/desc.h"

#define MODULES	"--led-cols=64 --led-rows=32 "

/* A pixel of the picture, and where the library's frame buffer has it. */
struct landmark {
	u32 x, y;
	u32 matrix_x, matrix_y;
};

static const struct {
	const char *flags;
	u32 width, height;
	struct landmark landmarks[3];
} walls[] = {
	{
		MODULES "--led-chain 3 --led-parallel 2", 192, 64,
		{ { 0, 0, 0, 0 }, { 130, 20, 130, 20 }, { 70, 50, 70, 50 } },
	}, {
		MODULES "--led-chain=4 --led-pixel-mapper=U-mapper", 128, 64,
		{ { 0, 0, 128, 0 }, { 5, 33, 122, 30 }, { 127, 63, 0, 0 } },
	}, {
		MODULES "--led-chain=2 --led-parallel=2 --led-pixel-mapper=u-mapper", 64, 128,
		{ { 1, 2, 65, 2 }, { 3, 66, 67, 34 }, { 3, 100, 60, 59 } },
	}, {
		MODULES "--led-chain=3 --led-parallel=2 --led-pixel-mapper=V-mapper", 128, 96,
		{ { 1, 2, 1, 2 }, { 70, 2, 6, 34 }, { 3, 70, 131, 6 } },
	}, {
		MODULES "--led-chain=2 --led-pixel-mapper=V-mapper:Z", 64, 64,
		{ { 1, 2, 62, 29 }, { 1, 34, 65, 2 }, { 63, 31, 0, 0 } },
	}, {
		MODULES "--led-chain=3 --led-pixel-mapper=V-mapper:z", 64, 96,
		{ { 1, 2, 1, 2 }, { 1, 34, 126, 29 }, { 1, 66, 129, 2 } },
	}, {
		MODULES "--led-chain=2 --led-pixel-mapper=Rotate:90", 32, 128,
		{ { 0, 0, 127, 0 }, { 5, 1, 126, 5 }, { 31, 100, 27, 31 } },
	}, {
		MODULES "--led-chain=2 --led-pixel-mapper=Rotate:-90", 32, 128,
		{ { 0, 0, 0, 31 }, { 5, 1, 1, 26 }, { 31, 100, 100, 0 } },
	}, {
		MODULES "--led-chain=2 --led-pixel-mapper=Rotate:180", 128, 32,
		{ { 0, 0, 127, 31 }, { 5, 1, 122, 30 }, { 100, 20, 27, 11 } },
	}, {
		MODULES "--led-chain=2 --led-pixel-mapper=Mirror", 128, 32,
		{ { 0, 0, 127, 0 }, { 5, 1, 122, 1 }, { 100, 20, 27, 20 } },
	}, {
		MODULES "--led-parallel=2 --led-pixel-mapper=Mirror:V", 64, 64,
		{ { 0, 0, 0, 63 }, { 5, 1, 5, 62 }, { 60, 40, 60, 23 } },
	}, {
		MODULES "--led-parallel=3 --led-pixel-mapper=StackToRow:Z", 192, 32,
		{ { 1, 2, 1, 2 }, { 65, 2, 62, 61 }, { 129, 2, 1, 66 } },
	}, {
		MODULES "--led-parallel=3 --led-pixel-mapper=StackToRow:Z,F", 192, 32,
		{ { 1, 2, 1, 2 }, { 65, 2, 1, 34 }, { 129, 2, 62, 93 } },
	}, {
		MODULES "--led-chain=3 --led-pixel-mapper=Remap:140,64|0,0e|32,10s|108,0w", 140, 64,
		{ { 30, 2, 130, 1 }, { 33, 12, 126, 29 }, { 109, 2, 61, 1 } },
	}, {
		MODULES "--led-chain=4 --led-pixel-mapper=U-mapper;Rotate:90", 64, 128,
		{ { 0, 0, 255, 0 }, { 40, 1, 1, 23 }, { 2, 100, 155, 2 } },
	}, {
		MODULES "--led-chain=2 --led-pixel-mapper=Rotate:90;Mirror:H;", 32, 128,
		{ { 0, 0, 127, 31 }, { 5, 1, 126, 26 }, { 31, 100, 27, 0 } },
	}, {
		MODULES "--led-chain=2 --led-pixel-mapper=Mirror:H;Rotate:90", 32, 128,
		{ { 0, 0, 0, 0 }, { 5, 1, 1, 5 }, { 31, 100, 100, 31 } },
	}, {
		MODULES "--led-chain=2 --rotate 90", 32, 128,
		{ { 0, 0, 127, 0 }, { 5, 1, 126, 5 }, { 31, 100, 27, 31 } },
	}, {
		MODULES "--led-chain=4 --led-pixel-mapper=U-mapper --rotate 90", 64, 128,
		{ { 0, 0, 255, 0 }, { 40, 1, 1, 23 }, { 2, 100, 155, 2 } },
	}, {
		/* The second chain is one module short, so the first words sent to it are lost. */
		MODULES "--chain 2 --parallel 2 --wall 1x3", 64, 96,
		{ { 1, 2, 1, 2 }, { 1, 34, 65, 2 }, { 1, 66, 65, 34 } },
	}, {
		/* Stripe: the upper band of each half comes a module's width later. */
		MODULES "--led-chain=2 --led-multiplexing=1 --led-pixel-mapper=V-mapper", 64, 64,
		{ { 1, 2, 65, 2 }, { 1, 10, 1, 2 }, { 1, 50, 193, 10 } },
	},
};

/* The library clocks a row out from x = 0, and puts each chain's lower half on its second set. */
static u32 pixel_at(const struct dpled_geometry *geometry, const struct dpled_layout *layout,
		    const struct landmark *landmark)
{
	u32 line = landmark->matrix_y % geometry->scan, set = landmark->matrix_y / geometry->scan;
	u32 position = line * geometry->chips * DPLED_CHANNELS + landmark->matrix_x;

	return layout->pixel_of[position * layout->lanes + set];
}

TEST(pixels_land_where_the_library_puts_them)
{
	size_t i, j;

	for (i = 0; i < ARRAY_SIZE(walls); i++) {
		const struct dpled_geometry *geometry;
		struct dpled_layout layout;
		struct dpled_error err;
		struct dpled_desc *desc;

		desc = dpled_desc_from_string(walls[i].flags, &err);
		ASSERT_NE(NULL, desc)
			TH_LOG("%s: %s", walls[i].flags, err.text);
		geometry = &desc->panel.geometry;
		ASSERT_EQ(0, dpled_layout_init(&layout, geometry));
		EXPECT_EQ(walls[i].width, geometry->width);
		EXPECT_EQ(walls[i].height, geometry->height);

		for (j = 0; j < ARRAY_SIZE(walls[i].landmarks); j++) {
			const struct landmark *landmark = &walls[i].landmarks[j];

			EXPECT_EQ(landmark->y * walls[i].width + landmark->x,
				  pixel_at(geometry, &layout, landmark))
				TH_LOG("%s: landmark %zu", walls[i].flags, j);
		}
		dpled_layout_fini(&layout);
		dpled_desc_free(desc);
	}
}

TEST(flags_imply_size_scan_and_rows)
{
	static const struct {
		const char *flags;
		u32 width, height, scan, sets;
		const char *rows;
	} cases[] = {
		{ "--led-chain=1", 32, 32, 16, 2, "binary" },
		{ "--led-cols 64", 64, 32, 16, 2, "binary" },
		{ "--led-rows=64 --led-row-addr-type=3", 32, 64, 32, 2, "token" },
		{ "--led-panel-type=FM6126A --led-row-addr-type=3", 32, 32, 16, 2,
		  "token-no-blank" },
		{ "--led-panel-type=FM6127 --led-row-addr-type=1", 32, 32, 16, 2, "ab-shift" },
		{ "--chip icn2037 --led-rows=8 --led-row-addr-type=2", 32, 8, 4, 2, "direct" },
		{ "--led-multiplexing=2 --led-row-addr-type 4", 32, 32, 8, 2, "sm5266" },
		{ "--led-multiplexing=7 --led-rows=16 --led-row-addr-type=5",
		  32, 16, 2, 2, "token" },
		{ "--led-multiplexing=19 --led-rows=16", 32, 16, 4, 1, "binary" },
		{ "--led-multiplexing=22 --led-rows=40 --led-cols=80", 80, 40, 10, 2, "binary" },
		{ "--size 64x64 --led-multiplexing=20", 64, 64, 16, 2, "binary" },
		{ "--led-chain=2 --preset 128x64-s64", 128, 64, 64, 2, "token" },
		{ "--led-rows=16 --scan 16", 32, 16, 16, 1, "binary" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_error err;
		struct dpled_desc *desc = dpled_desc_from_string(cases[i].flags, &err);

		ASSERT_NE(NULL, desc)
			TH_LOG("%s: %s", cases[i].flags, err.text);
		EXPECT_EQ(cases[i].width, desc->panel.geometry.module_width);
		EXPECT_EQ(cases[i].height, desc->panel.geometry.module_height);
		EXPECT_EQ(cases[i].scan, desc->panel.geometry.scan);
		EXPECT_EQ(cases[i].sets, desc->panel.geometry.sets);
		EXPECT_STREQ(cases[i].rows, desc->panel.rows->name);
		dpled_desc_free(desc);
	}
}

/* The library sends red on the pin that stands where R stands in the sequence. */
TEST(rgb_sequence_names_the_led_on_each_pin)
{
	struct dpled_error err;
	struct dpled_desc *desc = dpled_desc_from_string("--led-rgb-sequence=GbR", &err);

	ASSERT_NE(NULL, desc);
	EXPECT_EQ(DPLED_GREEN, desc->panel.geometry.pin_colour[0]);
	EXPECT_EQ(DPLED_BLUE, desc->panel.geometry.pin_colour[1]);
	EXPECT_EQ(DPLED_RED, desc->panel.geometry.pin_colour[2]);
	dpled_desc_free(desc);
}

TEST(flags_for_light_and_speed_have_the_librarys_meaning)
{
	static const struct {
		const char *flags;
		const char *property;
		u32 value;
	} cases[] = {
		{ "--host pi4 --led-brightness=100", "default-brightness", 1000 },
		{ "--host pi4 --led-brightness=50", "default-brightness", 184 },
		{ "--host pi4 --led-brightness=1", "default-brightness", 1 },
		{ "--host pi4 --chip plain --led-slowdown-gpio=2", "depuw,dclk-hz", 13500000 },
		{ "--host pi4 --chip plain --led-slowdown-gpio=3", "depuw,dclk-hz", 9000000 },
		{ "--host pi4 --chip plain --led-slowdown-gpio=4", "depuw,dclk-hz", 6750000 },
		{ "--host pi3 --chip plain --led-slowdown-gpio=3", "depuw,dclk-hz", 4800000 },
		{ "--host pi5 --chip plain --led-slowdown-gpio=4", "depuw,dclk-hz", 6250000 },
		{ "--host pi4 --chip dp3264s --led-slowdown-gpio=4", "depuw,dclk-hz", 13500000 },
		{ "--host pi4 --chip plain --led-slowdown-gpio=4 --dclk 9M", "depuw,dclk-hz",
		  9000000 },
		{ "--host pi4 --link spi --chip plain --led-slowdown-gpio=4", "spi-max-frequency",
		  50000000 },
		{ "--host pi4 --chip plain --led-pwm-bits=7", "depuw,grey-bits", 7 },
		{ "--host pi4 --chip plain --led-chain=24 --led-pwm-bits=11", "depuw,grey-bits",
		  0 },
		{ "--host pi4 --chip fm6373 --led-pwm-bits=7", "depuw,grey-bits", 0 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_error err;
		struct dpled_desc *desc = dpled_desc_from_string(cases[i].flags, &err);
		const struct dpled_node *node;

		ASSERT_NE(NULL, desc)
			TH_LOG("%s: %s", cases[i].flags, err.text);
		node = desc->is_dpi ? &desc->display : &desc->adapter;
		EXPECT_EQ(cases[i].value, dpled_node_cell(node, cases[i].property, 0, 0))
			TH_LOG("%s", cases[i].flags);
		dpled_desc_free(desc);
	}
}

TEST(line_e_is_taken_only_where_the_rows_need_it)
{
	static const struct {
		const char *flags;
		bool taken;
	} cases[] = {
		{ "--host pi4 --size 64x32", false },
		{ "--host pi4 --size 64x64 --rows token", false },
		{ "--host pi4 --size 80x40", true },
		{ "--host pi4 --size 64x64 --rows sm5266", true },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_error err;
		struct dpled_desc *desc = dpled_desc_from_string(cases[i].flags, &err);

		ASSERT_NE(NULL, desc);
		EXPECT_EQ(cases[i].taken,
			  !!(dpled_wire_used_pins(&desc->wire) & BIT(15 - DPLED_DPI_FIRST_GPIO)));
		dpled_desc_free(desc);
	}
}

TEST(too_many_chains_get_an_offer_that_runs)
{
	static const struct {
		const char *flags;
		const char *offer;
		u32 width, height;
	} cases[] = {
		{ "--chain 7 --parallel 3", "two chains of 11 and 10, as --chain 11 ", 448, 96 },
		{ "--chain 2 --parallel 3", "two chains, as --chain 3 ", 128, 96 },
		{ "--chain 2 --parallel 2 --board adafruit-hat", "one chain, as --chain 4 ",
		  128, 64 },
	};
	char flags[256], rate[32];
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_error refusal, err;
		struct dpled_desc *desc;
		const char *options;

		snprintf(flags, sizeof(flags), "--host pi4 --chip plain --size 64x32 %s",
			 cases[i].flags);
		ASSERT_EQ(NULL, dpled_desc_from_string(flags, &refusal));
		ASSERT_NE(NULL, strstr(refusal.text, cases[i].offer))
			TH_LOG("%s", refusal.text);

		options = strstr(refusal.text, " --chain");
		strncat(flags, options, strcspn(options, "("));
		desc = dpled_desc_from_string(flags, &err);
		ASSERT_NE(NULL, desc)
			TH_LOG("%s: %s", flags, err.text);
		EXPECT_EQ(cases[i].width, desc->panel.geometry.width);
		EXPECT_EQ(cases[i].height, desc->panel.geometry.height);
		snprintf(rate, sizeof(rate), " %u Hz", desc->plan.refresh_hz);
		EXPECT_NE(NULL, strstr(options, rate));
		dpled_desc_free(desc);
	}
}

TEST(what_cannot_be_honoured_is_named)
{
	static const char *const cases[][3] = {
		{ "--led-rows=0", "--led-rows: \"0\"", "1 to 1024" },
		{ "--led-rows=33", "--led-rows: 33 rows", "multiple of 2" },
		{ "--led-cols=wide", "--led-cols: \"wide\"", "1 to 1024" },
		{ "--led-chain=-1", "--led-chain: \"-1\"", "1 to 256" },
		{ "--led-chain=2 --chain 3", "--led-chain", "clashes with --chain" },
		{ "--led-parallel=3 --led-gpio-mapping=regular", "--led-parallel",
		  "regular board" },
		{ "--led-parallel=2 --led-gpio-mapping=Adafruit-HAT", "--led-parallel",
		  "adafruit-hat" },
		{ "--led-multiplexing=25", "--led-multiplexing: \"25\"", "0 to 24" },
		{ "--led-multiplexing=7 --led-rows=20", "--led-multiplexing: 20 rows", "of 8" },
		{ "--led-multiplexing=19 --led-parallel=2", "--led-multiplexing: 19", "one chain" },
		{ "--led-row-addr-type=6", "--led-row-addr-type: \"6\"", "0 to 5" },
		{ "--chip fm6124 --led-pwm-lsb-nanoseconds=10", "--led-pwm-lsb-nanoseconds: \"10\"",
		  "50 to 3000" },
		{ "--led-rgb-sequence=RGG", "--led-rgb-sequence: \"RGG\"", "any order" },
		{ "--led-gpio-mapping=classic", "--led-gpio-mapping: \"classic\"",
		  "adafruit-hat-pwm" },
		{ "--led-pixel-mapper=Spiral", "--led-pixel-mapper: \"Spiral\"", "StackToRow" },
		{ "--led-pixel-mapper=Mirror;Rotate:45", "\"Rotate:45\"", "multiple of 90" },
		{ "--rotate 45", "--rotate: ", "0, 90, 180 or 270" },
		{ "--rotate 90 --led-pixel-mapper=Rotate:90", "--led-pixel", "with --rotate" },
		{ "--chain 2 --parallel 2 --wall 2x1", "--wall: 2 by 1", "allowed: 4" },
		{ "--chain 2 --parallel 2 --wall 5x1", "--wall: 5 by 1", "allowed: 4" },
		{ "--led-pixel-mapper=Mirror:X", "\"Mirror:X\"", "H or V" },
		{ "--led-pixel-mapper=U-mapper --led-chain=3", "\"U-mapper\"", "even length" },
		{ "--led-pixel-mapper=Rotate:90;V-mapper --led-chain=2",
		  "\"V-mapper\"", "cut a module" },
		{ "--led-pixel-mapper=Remap:32,32|0,0x", "a 32x32 picture", "modules end" },
		{ "--led-pixel-mapper=Remap:32,32|0,0", "Remap:32,32|0,0", "n, e, s, w or x" },
		{ "--led-pixel-mapper=Remap:32,32|-1,0n", "Remap:32,32|-1,0n", "outside" },
		{ "--led-pixel-mapper=Remap:40,32|0,0n", "--led-pixel-mapper: a 40x32", "32x32" },
		{ "--led-pixel-mapper=Remap:64,32|0,0n --led-chain=2", "Remap", "each of the 2" },
		{ "--led-pixel-mapper=Remap:40,32|0,0n|8,0n --led-chain=2",
		  "--led-pixel", "overlap" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_error err = {};

		EXPECT_EQ(NULL, dpled_desc_from_string(cases[i][0], &err));
		EXPECT_TRUE(strstr(err.text, cases[i][1]) && strstr(err.text, cases[i][2]))
			TH_LOG("%s: %s", cases[i][0], err.text);
	}
}

TEST_HARNESS_MAIN

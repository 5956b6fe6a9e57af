// SPDX-License-Identifier: GPL-2.0

#include <linux/hash.h>

#include "../helper.h"

#define WIDTH	48

/* Every LED gets another code, and each is read back from its own pin. */
static void check_words(struct kunit *test, struct dpled_test_display *display, bool deep)
{
	const char *settings = "curve linear\ngroups 128\nline_levels 512";
	u32 sets = display->panel.geometry.sets, x, set, c;

	KUNIT_ASSERT_EQ(test, dpled_test_set(display, settings), 0);
	dpled_test_start(test, display);
	dpled_test_fill(display, deep ? DPLED_XRGB16161616 : DPLED_XRGB8888, 0, NULL);

	for (set = 0; set < sets; set++)
		for (x = 0; x < WIDTH; x++)
			dpled_test_fill(display, deep ? DPLED_XRGB16161616 : DPLED_XRGB8888,
					(set * WIDTH + x + 1) * GOLDEN_RATIO_64,
					&(struct dpled_rect){ x, set, x + 1, set + 1 });
	dpled_test_render(display);

	for (set = 0; set < sets; set++) {
		for (x = 0; x < WIDTH; x++) {
			u64 pixel = (set * WIDTH + x + 1) * GOLDEN_RATIO_64;

			for (c = 0; c < DPLED_COLOURS; c++) {
				u32 signal = dpled_colour_signal(set, c);
				u16 code = deep ? pixel >> (32 - 16 * c) :
						  (u8)(pixel >> (16 - 8 * c)) * 257;

				KUNIT_ASSERT_EQ(test, dpled_test_code(display, signal, 0, x), code);
			}
		}
	}
}

static struct dpled_test_display *one_line(struct kunit *test, u32 sets)
{
	const char *node = dpled_test_format(test, "module-size %u 1; scan 1; parallel-chains %u",
					     WIDTH, sets);

	return dpled_test_display(test, DPLED_DP3254, node);
}

static void any_number_of_sets(struct kunit *test)
{
	u32 sets;

	for (sets = 1; sets <= DPLED_MAX_SETS; sets++) {
		check_words(test, one_line(test, sets), false);
		check_words(test, one_line(test, sets), true);
	}
}

static void any_pin_map(struct kunit *test)
{
	struct dpled_test_display *display = one_line(test, 2);
	u32 signal;

	for (signal = 0; signal < 16; signal++)
		display->wire.pins[signal] = signal * 7 % 16;
	check_words(test, display, true);
}

static void clock_pin_rises_between_two_equal_pixels(struct kunit *test)
{
	struct dpled_test_display *display = one_line(test, 2);
	const __le32 *pixels;
	u32 word;

	dpled_wire_init(&display->wire, 24, 25000000);
	display->wire.pins[23] = DPLED_NO_PIN;
	display->wire.clock_pin = 23;
	display->wire.raster = (struct dpled_raster_limits){
		.max_width = 2048, .max_height = 2048,
	};
	check_words(test, display, false);

	pixels = display->encoder.frames->words;
	for (word = 0; word < dpled_test_words(display); word++, pixels += 2)
		if (le32_to_cpu(pixels[1]) != le32_to_cpu(pixels[0]) + BIT(23) ||
		    (le32_to_cpu(pixels[0]) & BIT(23)))
			break;
	KUNIT_EXPECT_EQ(test, word, dpled_test_words(display));
}

DPLED_TEST_SUITE(pack,
		 KUNIT_CASE(any_number_of_sets),
		 KUNIT_CASE(any_pin_map),
		 KUNIT_CASE(clock_pin_rises_between_two_equal_pixels));

// SPDX-License-Identifier: GPL-2.0
/* Light in time, on streams whose figures can be worked out by hand. */
#include "by_hand.h"

#define DCLK_HZ		1000000
#define FRAME_CLOCKS	10000
#define PASSES		4
#define SHIFT_CLOCKS	(16 + 8)
#define LED(x, y)	(((y) * 16 + (x)) * 3)

static struct emu *plain(bool timed)
{
	return emu_create(&PANEL(.chip = "icn2037", .module_width = 16, .module_height = 4,
				 .scan = 2, .dclk_hz = DCLK_HZ, .timed = timed), NULL);
}

static void mark(struct emu *emu)
{
	for (int i = 0; i < 3; i++)
		shift(emu, PIN_OE, 0, 1);
}

/* Columns 0, 1 and 2 are lit in every pass, every second one and the first, for 10 clocks. */
static struct emu *four_passes(bool timed)
{
	struct emu *emu = plain(timed);

	for (int frame = 0; frame < 2; frame++) {
		for (unsigned int pass = 0; pass < PASSES; pass++) {
			uint16_t bits = 0x8000 | !(pass % 2) << 14 | !pass << 13;

			for (unsigned int row = 0; row < 2; row++) {
				shift(emu, PIN_OE | PIN_ROW(row), bits, 1);
				hold(emu, PIN_ROW(row), 10);
				hold(emu, PIN_OE | PIN_ROW(row), 1);
			}
			hold(emu, PIN_OE, FRAME_CLOCKS / PASSES - 2 * (SHIFT_CLOCKS + 11) -
					  (pass == PASSES - 1 ? 3 * SHIFT_CLOCKS : 0));
		}
		mark(emu);
	}

	return emu;
}

TEST(an_leds_slowest_rate_is_that_of_its_own_pulses)
{
	struct emu *emu = four_passes(true);
	const struct emu_led_timing *led = emu_led_timings(emu, 110);

	ASSERT_NE(NULL, led);
	EXPECT_EQ(NULL, emu_first_fault(emu));
	for (unsigned int x = 0; x < 3; x++) {
		EXPECT_TRUE(close_to(400 >> x, led[LED(x, 1)].slowest_hz));
		EXPECT_TRUE(close_to(40e3 / (1 << x), led[LED(x, 1)].lit_ns));
		EXPECT_TRUE(close_to((2500e3 * (1 << x)) - 10e3, led[LED(x, 1)].longest_dark_ns));
	}
	EXPECT_LT(led[LED(1, 0)].flicker, 0.0001);
	EXPECT_TRUE(close_to(1, led[LED(2, 0)].flicker));
	EXPECT_EQ(0, led[LED(3, 0)].slowest_hz);
	emu_destroy(emu);
}

TEST(the_display_is_as_slow_as_its_greys_from_24_up)
{
	struct emu *emu = four_passes(true);
	uint8_t rgb[LED(0, 4)];
	struct emu_steadiness light;

	ASSERT_EQ(0, emu_steadiness(emu, NULL, 110, &light));
	EXPECT_TRUE(close_to(100, light.frame_hz));
	EXPECT_TRUE(close_to(100, light.low_grey_hz));
	EXPECT_TRUE(close_to(2 * 40.0 / FRAME_CLOCKS, light.lit_share));
	EXPECT_TRUE(close_to((2500 - SHIFT_CLOCKS - 21) * 1e3, light.longest_dark_ns));
	EXPECT_TRUE(close_to((SHIFT_CLOCKS + 1) * 1e3, light.row_change_ns));
	EXPECT_EQ(4U, light.greys);

	for (unsigned int i = 0; i < sizeof(rgb); i++)
		rgb[i] = i / 3 % 16 == 2 ? 23 : 24;
	ASSERT_EQ(0, emu_steadiness(emu, rgb, 110, &light));
	EXPECT_TRUE(close_to(200, light.low_grey_hz));
	EXPECT_LT(light.flicker, 0.0001);
	emu_destroy(emu);

	emu = four_passes(false);
	EXPECT_EQ(-ENODATA, emu_steadiness(emu, NULL, 110, &light));
	emu_destroy(emu);
}

TEST(a_pwm_chips_dark_gap_flickers)
{
	struct host *host = running_host(PANEL(.timed = true));
	struct emu_steadiness light;
	double gap_ns;

	host_frame(host, 1);
	host_send(host);
	ASSERT_EQ(0, emu_steadiness(host->emu, NULL, 110, &light));
	EXPECT_EQ(0, light.flicker);

	gap_ns = light.longest_dark_ns;
	emu_idle(host->emu, 10e6);
	ASSERT_STREQ("none", host_finish(host));
	ASSERT_EQ(0, emu_steadiness(host->emu, NULL, 110, &light));
	EXPECT_TRUE(close_to(10e6 + gap_ns, light.longest_dark_ns));
	EXPECT_TRUE(close_to(light.frame_hz, light.low_grey_hz));
	EXPECT_GT(light.flicker, 0.99);
}

/* One row, lit for three pixels of each raster line, which is a clock and a half. */
TEST(dpi_counts_blanking_and_half_clocks)
{
	static const uint8_t pins[] = { 0, 1, 2, 3, 4, 5, 6, 7 };
	struct emu *emu = emu_create(&PANEL(.chip = "icn2037", .module_width = 16, .scan = 1,
					    .module_height = 2, .dclk_hz = DCLK_HZ, .timed = true),
				     NULL);
	struct emu_dpi_config config = { .pin_map = pins, .num_pins = 8, .dclk_bit = 8 };
	struct emu_dpi *dpi = emu_dpi_create(emu, &config, NULL);
	uint32_t pixels[2 * 48];
	struct emu_raster raster = { .pixels = pixels, .width = 96, .height = 1, .hblank = 104 };
	struct emu_steadiness light;

	for (unsigned int i = 0; i < raster.width; i++) {
		unsigned int clock = i / 2;
		bool latch = clock == 15 || clock == 41 || clock == 43 || clock == 45;

		pixels[i] = (clock < 16 ? PIN_DATA : 0) | (latch ? PIN_LE : 0) |
			    (i >= 40 && i < 43 ? 0 : PIN_OE) | i % 2 << 8;
	}
	for (int frame = 0; frame < 3; frame++)
		EXPECT_EQ(0, emu_dpi_scan_out(dpi, &raster));

	ASSERT_EQ(0, emu_steadiness(emu, NULL, 110, &light));
	EXPECT_TRUE(close_to(2.0 * DCLK_HZ / 200, light.frame_hz));
	EXPECT_TRUE(close_to(3.0 / 200, light.lit_share));
	EXPECT_TRUE(close_to(20e3, light.after_pause_ns));
	emu_dpi_destroy(dpi);
	emu_destroy(emu);
}

TEST_HARNESS_MAIN

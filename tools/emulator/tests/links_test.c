// SPDX-License-Identifier: GPL-2.0
/* The SPI adapter and the DPI port. */
#include "check.h"

#define DCLK_BIT	13

/* R1 G1 B1 R2 G2 B2 LE ROW A B C D E */
static const uint8_t scrambled[] = { 7, 15, 3, 4, 5, 6, 0, 14, 9, 10, 11, 2, EMU_NOT_WIRED };

static uint32_t pixels[1 << 18];
static uint8_t bytes[1 << 18];
static bool hold, as_pins;
static size_t tapped, tapped_wrong;

static uint32_t wired(uint32_t word)
{
	uint32_t out = 0;

	for (size_t signal = 0; signal < ARRAY_SIZE(scrambled); signal++)
		if (scrambled[signal] != EMU_NOT_WIRED)
			out |= (word >> signal & 1) << scrambled[signal];
	return out;
}

static void compare_words(const uint32_t *words, size_t count, void *host)
{
	while (count--)
		tapped_wrong += *words++ != ((struct host *)host)->words[tapped++];
}

static struct host *unsent_frames(struct emu_config config)
{
	struct host *host = new_host(config);

	host_start(host);
	host_frame(host, 1);
	host_command(host, 3);
	host_align(host);
	tapped = 0;
	return host;
}

TEST(spi_on_every_lane_count_and_word_size)
{
	for (unsigned int i = 0; i < 8; i++) {
		unsigned int size = i % 2 ? 4 : 2;
		struct host *host = unsent_frames(PANEL(.parallel = i % 2 ? 4 : 1));
		struct emu_spi_config config = {
			.lanes = 1 << i / 2, .word_bits = 8 * size,
			.pin_map = i % 2 ? NULL : scrambled, .num_pins = ARRAY_SIZE(scrambled),
			.tap = compare_words, .tap_data = host,
		};
		struct emu_spi *spi = emu_spi_create(host->emu, &config, NULL);
		size_t length = host->data_at * size;

		for (size_t at = 0; at < length; at++) {
			uint32_t word = host->words[at / size];

			bytes[at] = (config.pin_map ? wired(word) : word) >> at % size * 8;
		}
		EXPECT_EQ(0, emu_spi_write(spi, bytes, 1001));
		EXPECT_EQ(0, emu_spi_write(spi, bytes + 1001, length - 1001));
		EXPECT_EQ(0, emu_spi_deselect(spi));
		EXPECT_EQ(0U, host_wrong_light(host));
		EXPECT_EQ(host->data_at, tapped);
		EXPECT_EQ(0U, tapped_wrong);
		emu_spi_destroy(spi);
	}
}

TEST(chip_select_resets_the_counter)
{
	struct emu_spi_config config = { .lanes = 1, .word_bits = 16 };
	struct host *host = running_host(PANEL(.scan = 4));
	struct emu_spi *spi = emu_spi_create(host->emu, &config, NULL);

	emu_spi_write(spi, "\x00\x00\x00", 3);
	EXPECT_EQ(-EPROTO, emu_spi_deselect(spi));
	EXPECT_STREQ("spi-word", emu_first_fault(host->emu)->rule);

	emu_spi_write(spi, "\x00\x02", 2);
	EXPECT_EQ(1U << 2, emu_rows_on(host->emu));
	emu_spi_write(spi, "\x80\x02", 2);
	emu_spi_deselect(spi);
	EXPECT_EQ(1U, emu_fault_count(host->emu, "pause-lit"));
	emu_spi_destroy(spi);
}

TEST(impossible_links_are_refused)
{
	static const uint8_t twice[] = { 1, 1 }, wide[] = { 16 };
	const struct emu_spi_config configs[] = {
		{ .lanes = 3, .word_bits = 16 },
		{ .lanes = 1, .word_bits = 8 },
		{ .lanes = 1, .word_bits = 16, .pin_map = twice, .num_pins = 2 },
		{ .lanes = 1, .word_bits = 16, .pin_map = wide, .num_pins = 1 },
	};
	struct emu_dpi_config clash = { .pin_map = twice, .num_pins = 1, .dclk_bit = 1 };
	struct host *host = new_host(PANEL(.scan = 4));

	for (size_t i = 0; i < ARRAY_SIZE(configs); i++)
		EXPECT_EQ(NULL, emu_spi_create(host->emu, &configs[i], NULL));
	EXPECT_EQ(NULL, emu_dpi_create(host->emu, &clash, NULL));
}

/* Plays the host's words as raster lines of @clocks each; 0 puts them all on one line. */
static int play(struct host *host, unsigned int dclk_bit, unsigned int clocks, unsigned int late)
{
	struct emu_dpi_config config = {
		.pin_map = scrambled, .num_pins = ARRAY_SIZE(scrambled), .dclk_bit = dclk_bit,
		.hold_in_blanking = hold,
	};
	unsigned int each = dclk_bit == EMU_DPI_PIXEL_CLOCK ? 1 : 2;
	unsigned int length = clocks ?: host->data_at;
	struct emu_dpi *dpi = emu_dpi_create(host->emu, &config, NULL);
	struct emu_raster raster = {
		.pixels = pixels + each * host->sent, .width = length * each,
		.height = (host->data_at - host->sent) / length, .hblank = 3, .vblank = 2,
	};
	static const uint32_t zeros[3];
	int ret = 0;

	for (size_t i = 0; i < each * host->data_at; i++)
		pixels[i] = 0xff000000 | wired(host->words[(i + late) / each]) |
			    (i % each) << DCLK_BIT;
	for (unsigned int y = 0; as_pins && y < raster.height; y++) {
		ret |= emu_dpi_feed_pins(dpi, raster.pixels + y * raster.width, raster.width);
		ret |= emu_dpi_feed_pins(dpi, zeros, ARRAY_SIZE(zeros));
	}
	if (!as_pins)
		ret = emu_dpi_scan_out(dpi, &raster);
	emu_dpi_destroy(dpi);
	host->sent = host->data_at;
	return ret;
}

TEST(dpi_with_either_clock)
{
	struct host *host = unsent_frames(PANEL(.rows = "token"));

	EXPECT_EQ(0, play(host, DCLK_BIT, 0, 0));
	EXPECT_EQ(0U, host_wrong_light(host));
	EXPECT_EQ(host->data_at, emu_counters(host->emu)->clocks);

	host = unsent_frames(PANEL(.rows = "token"));
	EXPECT_EQ(0, play(host, EMU_DPI_PIXEL_CLOCK, 0, 0));
	EXPECT_EQ(0U, host_wrong_light(host));
	EXPECT_EQ(3 * (host->data_at + 3), emu_counters(host->emu)->clocks);

	host = unsent_frames(PANEL(.rows = "token"));
	EXPECT_EQ(-EPROTO, play(host, DCLK_BIT, 0, 1));
	EXPECT_STREQ("dpi-setup", emu_first_fault(host->emu)->rule);
}

/* One PWM cycle, with the blanking @shift clocks after the end of each line's light. */
static const char *blanking_at(const char *rows, int shift)
{
	struct host *host = running_host(PANEL(.rows = rows));

	host_frame(host, 0);
	host_hold(host, host->row_pins, 8);
	host_send(host);
	host_cycle(host);
	host_hold(host, host->row_pins, 8);
	host_align(host);
	emu_feed32(host->emu, host->words + host->sent, shift > 0 ? shift : 0);
	host->sent += shift;
	play(host, DCLK_BIT, HOST_LIT_CLOCKS + host->dark_clocks, 0);
	return host_finish(host);
}

TEST(dpi_blanking_belongs_in_dark_time)
{
	EXPECT_STREQ("none", blanking_at("binary", 0));
	EXPECT_STREQ("pause-lit", blanking_at("binary", -1));
	EXPECT_STREQ("none", blanking_at("token", 0));
	/* The row drivers see the pins fall, though DCLK is still. */
	EXPECT_STREQ("row-timing", blanking_at("token", 3));
	as_pins = true;
	EXPECT_STREQ("none", blanking_at("token", 0));
	EXPECT_STREQ("pause-lit", blanking_at("binary", -1));
	EXPECT_STREQ("row-timing", blanking_at("token", 3));
	as_pins = false;
	hold = true;
	EXPECT_STREQ("none", blanking_at("token", 3));
}

/* VSYNC and PRE_ACT, the second of which has clocks 11 to 24, in lines of @clocks. */
static uint64_t pulses_split(unsigned int dclk_bit, unsigned int clocks)
{
	struct host *host = new_host(PANEL(.chip = "dp3264s"));

	host_command(host, 3);
	host_command(host, 14);
	host->data_at = 3 * clocks;
	play(host, dclk_bit, clocks, 0);
	return emu_fault_count(host->emu, "split-pulse");
}

TEST(no_boundary_may_fall_inside_a_pulse)
{
	struct emu_spi_config config = { .lanes = 1, .word_bits = 16 };
	struct emu_spi *spi;

	for (unsigned int i = 0; i < 5; i++) {
		unsigned int dclk_bit = i < 3 ? DCLK_BIT : EMU_DPI_PIXEL_CLOCK;

		hold = i % 2;
		as_pins = i == 2;
		EXPECT_EQ(0U, pulses_split(dclk_bit, 26));
		EXPECT_NE(0U, pulses_split(dclk_bit, 13));
		EXPECT_NE(0U, pulses_split(dclk_bit, 24));
		/* The pixel clock goes on in blanking, so a held LE grows longer. */
		EXPECT_EQ(i == 3, !!pulses_split(dclk_bit, 25));
	}

	spi = emu_spi_create(new_host(PANEL(.scan = 4))->emu, &config, NULL);
	emu_spi_write(spi, "\x40\x00", 2);
	EXPECT_EQ(0, emu_spi_deselect(spi));
	EXPECT_EQ(-EPROTO, emu_spi_write(spi, "\x40\x00", 2));
	EXPECT_STREQ("split-pulse", emu_first_fault(the_host.emu)->rule);
	emu_spi_destroy(spi);
}

TEST_HARNESS_MAIN

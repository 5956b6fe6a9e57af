// SPDX-License-Identifier: GPL-2.0
/* A parallel display port, wired straight to the panel. */
#include <errno.h>
#include <stdlib.h>

#include "../model.h"

#define DATA_BITS	24
#define EDGE_PIXELS	2

struct emu_dpi {
	struct emu *emu;
	struct emu_dpi_config config;
	struct emu_pin_map map;
	uint32_t word;		/* what the last pixel put on the pins */
	bool dclk;
	int64_t owed;		/* pixels whose time the model has not had */
	uint64_t rest;		/* pixels since the last DCLK edge */
	uint32_t pixel;		/* the last one */
	size_t count;
	uint32_t words[2048];
};

static int check_dclk(const struct emu_dpi *dpi, struct emu_error *error)
{
	unsigned int bit = dpi->config.dclk_bit;

	if (bit == EMU_DPI_PIXEL_CLOCK)
		return 0;
	if (bit >= DATA_BITS || dpi->map.signals[bit / 8][1U << bit % 8])
		return emu_fail(error, -EINVAL, "DCLK is on bit %u; it needs a free bit, 0 to %u",
				bit, DATA_BITS - 1);
	return 0;
}

struct emu_dpi *emu_dpi_create(struct emu *emu, const struct emu_dpi_config *config,
			       struct emu_error *error)
{
	struct emu_dpi *dpi = calloc(1, sizeof(*dpi));

	if (!dpi) {
		emu_fail(error, -ENOMEM, "out of memory");
		return NULL;
	}
	dpi->emu = emu;
	dpi->config = *config;
	if (emu_pin_map_init(&dpi->map, config->pin_map, config->num_pins, DATA_BITS, error) ||
	    check_dclk(dpi, error)) {
		free(dpi);
		return NULL;
	}
	return dpi;
}

void emu_dpi_destroy(struct emu_dpi *dpi)
{
	free(dpi);
}

static void flush(struct emu_dpi *dpi)
{
	if (dpi->config.tap && dpi->count)
		dpi->config.tap(dpi->words, dpi->count, dpi->config.tap_data);
	emu_feed32(dpi->emu, dpi->words, dpi->count);
	dpi->count = 0;
}

static void clock_edge(struct emu_dpi *dpi, uint32_t word)
{
	dpi->words[dpi->count++] = word;
	if (dpi->count == EMU_COUNT(dpi->words))
		flush(dpi);
}

/* Gives the model the time of @pixels, in which it sees only @pins of the last one. */
static void pass_time(struct emu_dpi *dpi, int64_t pixels, uint32_t pins)
{
	struct emu *emu = dpi->emu;

	if (!pixels)
		return;
	flush(dpi);
	emu_hold_pins(emu, (emu->pins & ~pins) | (dpi->word & pins),
		      pixels * emu->period_ns / (emu->config.word_per_edge ? 4 : 2));
	dpi->owed -= pixels;
}

/*
 * With DCLK on a data bit, an edge needs one pixel to set the pins up and one to clock.
 * The row drivers see their pins whether DCLK runs or not.
 */
static void take_data_bit_pixel(struct emu_dpi *dpi, uint32_t word, bool dclk)
{
	struct emu *emu = dpi->emu;
	bool edge = dclk != dpi->dclk && (dclk || emu->config.word_per_edge);
	uint32_t unclocked = EMU_ROW_PINS, changed = word ^ dpi->word;

	if (edge && emu->family->oe_is_unclocked && dpi->rest < EDGE_PIXELS)
		unclocked |= EMU_ROW;
	if (changed & unclocked)
		pass_time(dpi, dpi->owed, unclocked);
	dpi->owed++;
	if (++dpi->rest == EDGE_PIXELS + 1) {
		flush(dpi);
		emu_rest(emu, dpi->word, 0);
	}

	if (edge) {
		if (changed & ~unclocked) {
			flush(dpi);
			if (dclk || emu->double_edge)
				emu_broke(emu, EMU_RULE_DPI_SETUP,
					  "data, LE or ROW changed in the pixel that clocks it in");
		}
		if (dpi->owed > EDGE_PIXELS)
			pass_time(dpi, dpi->owed - EDGE_PIXELS, EMU_ROW_PINS);
		clock_edge(dpi, word);
		/* A word takes the time of two pixels, even if one has had its own. */
		dpi->owed -= EDGE_PIXELS;
		pass_time(dpi, dpi->owed, 0);
		dpi->rest = 0;
	}
	dpi->word = word;
	dpi->dclk = dclk;
}

static void take_pixel(struct emu_dpi *dpi, uint32_t pixel)
{
	const struct emu_pin_map *map = &dpi->map;
	uint32_t word = map->signals[0][pixel & 0xff] | map->signals[1][pixel >> 8 & 0xff] |
			map->signals[2][pixel >> 16 & 0xff];

	dpi->pixel = pixel;
	if (dpi->config.dclk_bit != EMU_DPI_PIXEL_CLOCK) {
		take_data_bit_pixel(dpi, word, pixel >> dpi->config.dclk_bit & 1);
		return;
	}
	clock_edge(dpi, word);
	if (dpi->emu->config.word_per_edge)
		clock_edge(dpi, word);
}

static void blank(struct emu_dpi *dpi, uint64_t pixels)
{
	uint32_t pixel = dpi->config.hold_in_blanking ? dpi->pixel : 0;

	if (!pixels)
		return;
	if (dpi->config.dclk_bit == EMU_DPI_PIXEL_CLOCK) {
		uint32_t pulses;

		flush(dpi);
		pulses = dpi->emu->pins & (EMU_LE | EMU_ROW);
		dpi->emu->paused_pulses = pulses;
		while (pixels--)
			take_pixel(dpi, pixel);
		flush(dpi);
		dpi->emu->paused_pulses = pulses;
		return;
	}
	take_pixel(dpi, pixel);
	dpi->owed += pixels - 1;
	dpi->rest += pixels + EDGE_PIXELS;
	flush(dpi);
	emu_rest(dpi->emu, dpi->word, 0);
}

int emu_dpi_scan_out(struct emu_dpi *dpi, const struct emu_raster *raster)
{
	size_t stride = raster->stride ?: raster->width;
	uint64_t faults = dpi->emu->faults;

	for (unsigned int y = 0; y < raster->height; y++) {
		for (unsigned int x = 0; x < raster->width; x++)
			take_pixel(dpi, raster->pixels[y * stride + x]);
		blank(dpi, raster->hblank);
	}
	blank(dpi, raster->vblank * ((uint64_t)raster->width + raster->hblank));
	flush(dpi);
	return emu_verdict(dpi->emu, faults);
}

int emu_dpi_feed_pins(struct emu_dpi *dpi, const uint32_t *pins, size_t count)
{
	uint64_t faults = dpi->emu->faults;

	while (count--)
		take_pixel(dpi, *pins++);
	flush(dpi);
	return emu_verdict(dpi->emu, faults);
}

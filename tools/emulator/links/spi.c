// SPDX-License-Identifier: GPL-2.0
/*
 * The SPI adapter: shift registers, and a counter that strobes their outputs
 * and makes DCLK. Each SCK takes as many bits as there are lanes, highest
 * first, and the registers are wired to match, so a byte lands on the same
 * outputs at every lane count and the counter can count bytes.
 */
#include <errno.h>
#include <stdlib.h>

#include "../model.h"

struct emu_spi {
	struct emu *emu;
	struct emu_spi_config config;
	struct emu_pin_map map;
	uint32_t word;
	unsigned int bytes;	/* of the word so far */
	uint32_t words[2048];
};

struct emu_spi *emu_spi_create(struct emu *emu, const struct emu_spi_config *config,
			       struct emu_error *error)
{
	struct emu_spi *spi;

	if (!emu_one_bit(config->lanes) || config->lanes > 8) {
		emu_fail(error, -EINVAL, "%u lanes: allowed 1, 2, 4, 8", config->lanes);
		return NULL;
	}
	if (config->word_bits != 16 && config->word_bits != 32) {
		emu_fail(error, -EINVAL, "words of %u bits: allowed 16, 32", config->word_bits);
		return NULL;
	}
	spi = calloc(1, sizeof(*spi));
	if (!spi) {
		emu_fail(error, -ENOMEM, "out of memory");
		return NULL;
	}
	spi->emu = emu;
	spi->config = *config;
	if (emu_pin_map_init(&spi->map, config->pin_map, config->num_pins, config->word_bits,
			     error)) {
		free(spi);
		return NULL;
	}
	return spi;
}

void emu_spi_destroy(struct emu_spi *spi)
{
	free(spi);
}

static void strobe(struct emu_spi *spi, const uint32_t *words, size_t count)
{
	if (spi->config.tap)
		spi->config.tap(words, count, spi->config.tap_data);
	emu_feed32(spi->emu, words, count);
}

static void take_byte(struct emu_spi *spi, uint8_t byte)
{
	spi->word |= spi->map.signals[spi->bytes][byte];
	if (++spi->bytes < spi->config.word_bits / 8)
		return;
	strobe(spi, &spi->word, 1);
	spi->word = 0;
	spi->bytes = 0;
}

static void take_words(struct emu_spi *spi, const uint8_t *at, size_t count)
{
	const struct emu_pin_map *map = &spi->map;

	if (spi->config.word_bits == 16) {
		for (size_t i = 0; i < count; i++, at += 2)
			spi->words[i] = map->signals[0][at[0]] | map->signals[1][at[1]];
	} else {
		for (size_t i = 0; i < count; i++, at += 4)
			spi->words[i] = map->signals[0][at[0]] | map->signals[1][at[1]] |
					map->signals[2][at[2]] | map->signals[3][at[3]];
	}
	strobe(spi, spi->words, count);
}

int emu_spi_write(struct emu_spi *spi, const void *bytes, size_t length)
{
	size_t word_bytes = spi->config.word_bits / 8;
	uint64_t faults = spi->emu->faults;
	const uint8_t *at = bytes;

	while (length) {
		size_t count = spi->bytes ? 0 : length / word_bytes, taken;

		if (count > EMU_COUNT(spi->words))
			count = EMU_COUNT(spi->words);
		if (count)
			take_words(spi, at, count);
		else
			take_byte(spi, *at);
		taken = count ? count * word_bytes : 1;
		at += taken;
		length -= taken;
	}
	return emu_verdict(spi->emu, faults);
}

int emu_spi_deselect(struct emu_spi *spi)
{
	uint64_t faults = spi->emu->faults;

	if (spi->bytes)
		emu_broke(spi->emu, EMU_RULE_SPI_WORD,
			  "chip select ended after %u of a word's %u bits", spi->bytes * 8,
			  spi->config.word_bits);
	spi->word = 0;
	spi->bytes = 0;
	emu_pause(spi->emu);
	return emu_verdict(spi->emu, faults);
}

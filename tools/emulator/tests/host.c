// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <string.h>

#include "host.h"

#define MAX_WORDS	0x800000

static unsigned int clocks_in(const struct host *host, unsigned int ns)
{
	return ((uint64_t)ns * host->config.dclk_hz + 999999999) / 1000000000;
}

void host_init(struct host *host, struct emu_config config)
{
	static const uint8_t values[HOST_REGISTERS] = {
		[0x03] = HOST_GROUPS - 1, 0x0f, 0x04, 0x41, 0x00, 0x7f,
		[0x09] = 0x60, 0xbe, 0x28, 0x08, 0x12,
	};
	struct emu_error error;

	memset(host, 0, sizeof(*host));
	config.chip = config.chip ?: "dp3254";
	config.rows = config.rows ?: "binary";
	config.dclk_hz = config.dclk_hz ?: 10000000;
	config.scan = config.scan ?: 4;
	config.module_width = config.module_width ?: 32;
	config.module_height = 2 * config.scan;
	host->config = config;
	host->emu = emu_create(&config, &error);
	if (!host->emu) {
		printf("# %s\n", error.text);
		abort();
	}

	host->width = config.module_width * (config.chain ?: 1);
	host->sets = 2 * (config.parallel ?: 1);
	host->height = host->sets * config.scan;
	host->leds = host->width * host->height * 3;
	host->chips = host->width / 16;
	host->picture = calloc(host->leds, sizeof(*host->picture));
	host->words = calloc(MAX_WORDS, sizeof(*host->words));
	host->needs_sdr = strstr("dp3252 dp3254 dp3369s", config.chip);
	host->narrow = 4;
	host->wide = 12;
	host->lit_clocks = HOST_LIT_CLOCKS;
	host->dark_clocks = 17;
	host->pulse_clocks = clocks_in(host, 500);
	host->setup_clocks = clocks_in(host, 150);
	host->rows = config.rows;
	for (unsigned int address = 0; address < HOST_REGISTERS; address++)
		host_set(host, address, values[address]);
	host_set(host, 0x02, config.scan - 1);
	host_noise(host, HOST_LEVELS);
}

void host_free(struct host *host)
{
	emu_destroy(host->emu);
	free(host->picture);
	free(host->words);
}

void host_set(struct host *host, unsigned int address, uint8_t value)
{
	memset(host->reg[address], value, sizeof(host->reg[address]));
}

void host_noise(struct host *host, unsigned int levels)
{
	for (unsigned int i = 0; i < host->leds; i++) {
		host->seed = host->seed * 1664525 + 1013904223;
		host->picture[i] = (host->seed >> 12) % levels;
	}
}

static unsigned int clock_words(const struct host *host)
{
	return host->config.word_per_edge ? 2 : 1;
}

static void put_bit(struct host *host, uint32_t word)
{
	for (unsigned int i = host->double_edge ? 1 : clock_words(host); i; i--)
		host->words[host->data_at++] |= word;
}

/* LE for so many trace words, whatever the edge mode, then a gap. */
void host_le(struct host *host, unsigned int words)
{
	while (words--)
		host->words[host->data_at++] |= HOST_LE;
	host->data_at += 8 + host->data_at % clock_words(host);
}

void host_command(struct host *host, unsigned int length)
{
	host_le(host, host->double_edge ? length : length * clock_words(host));
}

/* One 16-bit word on each colour line, with LE over the last @le bits. */
void host_words(struct host *host, const uint16_t *by_line, unsigned int le)
{
	for (unsigned int bit = 16; bit--;) {
		uint32_t word = bit < le ? HOST_LE : 0;

		for (unsigned int line = 0; line < 3 * host->sets; line++)
			word |= (by_line[line] >> bit & 1U) << (line < 6 ? line : line + 7);
		put_bit(host, word);
	}
}

void host_write(struct host *host, unsigned int address)
{
	uint16_t words[3 * EMU_MAX_SETS];

	for (unsigned int line = 0; line < 3 * host->sets; line++)
		words[line] = address << 8 | host->reg[address][line % 3];
	host_command(host, 3);
	host_command(host, 14);
	for (unsigned int chip = 1; chip <= host->chips; chip++)
		host_words(host, words, chip == host->chips ? 5 : 0);
	host->data_at += 8;
	host_align(host);
}

void host_change(struct host *host, unsigned int address, uint8_t value)
{
	host_set(host, address, value);
	host_write(host, address);
}

static void latch(struct host *host, unsigned int row, unsigned int channel)
{
	uint16_t words[3 * EMU_MAX_SETS];

	for (unsigned int chip = 0; chip < host->chips; chip++) {
		for (unsigned int line = 0; line < 3 * host->sets; line++) {
			unsigned int x = 16 * chip + channel;
			unsigned int y = line / 3 * host->config.scan + row;

			words[line] = host->picture[(y * host->width + x) * 3 + line % 3];
		}
		host_words(host, words, chip == host->chips - 1);
	}
}

void host_upload(struct host *host)
{
	for (unsigned int line = 0; line < host->config.scan; line++)
		for (unsigned int channel = 0; channel < 16; channel++)
			latch(host, host->order ? host->order[line] : line, channel);
	host->data_at += 8;
}

void host_hold(struct host *host, unsigned int pins, unsigned int clocks)
{
	host->row_pins = pins;
	for (unsigned int i = clocks * clock_words(host); i; i--)
		host->words[host->scan_at++] |= pins << EMU_BIT_A;
}

void host_row(struct host *host, unsigned int clocks)
{
	for (unsigned int i = 0; i < clocks * clock_words(host); i++)
		host->words[host->scan_at + i] |= HOST_ROW;
	host_hold(host, host->row_pins, clocks);
}

void host_align(struct host *host)
{
	while (host->scan_at < host->data_at)
		host_hold(host, host->row_pins, 1);
	host->data_at = host->scan_at;
}

static void token_step(struct host *host, bool token)
{
	unsigned int pins = HOST_B | (token ? HOST_C : 0);

	host_hold(host, pins, host->setup_clocks);
	host_hold(host, pins | HOST_A, host->pulse_clocks);
	host_hold(host, pins, 1);
	host_hold(host, 0, 1);
}

static void sm5266_load(struct host *host, unsigned int bits, unsigned int group)
{
	for (unsigned int bit = 8; bit--;) {
		unsigned int pins = HOST_C | (bits >> bit & 1 ? HOST_B : 0);

		host_hold(host, pins, host->setup_clocks);
		host_hold(host, pins | HOST_A, host->setup_clocks);
		host_hold(host, pins, 1);
	}
	host_hold(host, group << 3, 1);
}

/* Shifts in the low @count bits, highest first, and latches them. */
static void dp32129_load(struct host *host, uint64_t bits, unsigned int count)
{
	while (count--) {
		unsigned int pins = bits >> count & 1 ? HOST_C : 0;

		host_hold(host, pins, host->setup_clocks);
		host_hold(host, pins | HOST_B, host->setup_clocks);
		host_hold(host, pins, 1);
	}
	host_hold(host, host->row_pins | HOST_A, host->pulse_clocks);
	host_hold(host, 0, 1);
}

void host_select(struct host *host, unsigned int line)
{
	if (!strcmp(host->rows, "binary"))
		host_hold(host, line, 1);
	else if (!strcmp(host->rows, "token"))
		token_step(host, !line);
	else if (!strcmp(host->rows, "sm5266"))
		sm5266_load(host, 1U << line % 8, line / 8);
	else if (host->order)
		dp32129_load(host, 1ULL << host->order[line], host->config.scan);
	else
		dp32129_load(host, !line, 1);
}

void host_clear_rows(struct host *host)
{
	if (!strcmp(host->rows, "token"))
		for (unsigned int line = 0; line < host->config.scan; line++)
			token_step(host, false);
	else if (!strcmp(host->rows, "sm5266"))
		sm5266_load(host, 0, 0);
	else if (!strcmp(host->rows, "dp32129"))
		dp32129_load(host, 0, host->config.scan);
	host_align(host);
}

void host_line(struct host *host, unsigned int line, unsigned int row_clocks)
{
	size_t end = host->scan_at + host->dark_clocks * clock_words(host);

	host_select(host, line);
	while (host->scan_at < end)
		host_hold(host, host->row_pins, 1);
	host_row(host, row_clocks);
	host_hold(host, host->row_pins, host->lit_clocks - row_clocks);
}

void host_cycle(struct host *host)
{
	for (unsigned int i = 0; i < ((host->reg[0x03][0] & 0x7f) + 1) * host->config.scan; i++)
		host_line(host, i % host->config.scan, i ? host->narrow : host->wide);
}

void host_start(struct host *host)
{
	if (host->needs_sdr)
		host_command(host, 15);
	host->needs_sdr = false;
	host_clear_rows(host);
	for (unsigned int address = 0x02; address < HOST_REGISTERS; address++)
		host_write(host, address);
	host_upload(host);
	host_align(host);
}

void host_frame(struct host *host, unsigned int cycles)
{
	host_write(host, 0x02 + host->next_register++ % (HOST_REGISTERS - 0x02));
	host_upload(host);
	while (cycles--)
		host_cycle(host);
	host_align(host);
}

int host_send(struct host *host)
{
	size_t first = host->sent;

	host_align(host);
	host->sent = host->data_at;
	return emu_feed32(host->emu, host->words + first, host->sent - first);
}

const char *host_finish(struct host *host)
{
	const struct emu_fault *fault;

	host_align(host);
	host_command(host, 3);
	host_send(host);
	fault = emu_first_fault(host->emu);
	if (fault)
		printf("# %s\n", fault->text);
	return fault ? fault->rule : "none";
}

unsigned int host_wrong_light(struct host *host)
{
	const uint32_t *light = emu_light(host->emu);
	unsigned int wrong = 0;

	for (unsigned int i = 0; i < host->leds; i++)
		wrong += light[i] != host->picture[i];
	return wrong;
}

unsigned int host_wrong_codes(const struct host *host, const uint16_t *codes)
{
	unsigned int wrong = 0;

	for (unsigned int i = 0; i < host->leds; i++)
		wrong += !codes || codes[i] != host->picture[i];
	return wrong;
}

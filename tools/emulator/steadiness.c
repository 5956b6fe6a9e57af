// SPDX-License-Identifier: GPL-2.0
/* When each LED's light came, from the flashes of the last frame. */
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

#define SLOWEST_SHARE	0.25
#define MAX_HARMONIC	1024
#define LOW_GREY	24
#define GAMMA		2.2

/* A complex number; sparse does not take those of C. */
struct phasor {
	double re, im;
};

/* A flash's two edges as turns of the frame, and raised to the power of a harmonic. */
struct edges {
	struct phasor start, end;
	struct phasor start_power, end_power;
	const struct emu_flash *flash;
};

/* LEDs of a row that share their flashes share their timing, which is dear to work out. */
struct known_timing {
	uint64_t flashes;	/* a hash; 0 if the place is free */
	struct emu_led_timing timing;
};

/* The part of a flash for which the LED on @channel was lit. */
static double lit_part(const struct emu *emu, const struct emu_flash *flash, size_t channel)
{
	unsigned int lines = emu->wiring.lines, chip = channel % emu_chip_count(emu);
	unsigned int bit = chip / lines * EMU_CHANNELS + channel / emu_chip_count(emu);
	unsigned int levels = emu->last_drive[chip].levels, code;

	if (flash->latched)
		return flash->latched[bit] >> emu_line_bit(chip % lines) & 1;
	if (!emu->store.framed)
		return 0;
	code = emu->store.framed->codes[flash->line * emu_line_codes(emu) + channel];

	return (double)(code % (1U << emu->type->grey_bits) % levels) / levels;
}

static struct phasor multiply(struct phasor a, struct phasor b)
{
	return (struct phasor){ a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re };
}

static double next_component(struct edges *lit, size_t count, unsigned int harmonic)
{
	struct phasor sum = {};

	for (size_t i = 0; i < count; i++) {
		lit[i].start_power = multiply(lit[i].start_power, lit[i].start);
		lit[i].end_power = multiply(lit[i].end_power, lit[i].end);
		sum.re += lit[i].end_power.re - lit[i].start_power.re;
		sum.im += lit[i].end_power.im - lit[i].start_power.im;
	}

	return hypot(sum.re, sum.im) / (2 * M_PI * harmonic);
}

static struct emu_led_timing time_led(struct edges *lit, size_t count, double frame_ns,
				      double flicker_hz)
{
	struct emu_led_timing timing = { .slowest_hz = INFINITY };
	const struct emu_flash *last = lit[count - 1].flash;
	double end_ns = last->start_ns + last->ns - frame_ns, whole = 0;

	for (size_t i = 0; i < count; i++) {
		const struct emu_flash *flash = lit[i].flash;

		timing.longest_dark_ns = fmax(timing.longest_dark_ns, flash->start_ns - end_ns);
		end_ns = flash->start_ns + flash->ns;
		whole += flash->ns / frame_ns;
	}

	for (unsigned int harmonic = 1; harmonic <= MAX_HARMONIC; harmonic++) {
		double hz = harmonic * 1e9 / frame_ns, share;

		if (hz >= flicker_hz && hz > timing.slowest_hz)
			break;
		share = next_component(lit, count, harmonic) / whole;
		if (hz < flicker_hz)
			timing.flicker = fmax(timing.flicker, share);
		if (share > SLOWEST_SHARE)
			timing.slowest_hz = fmin(timing.slowest_hz, hz);
	}

	return timing;
}

static size_t find_row_flashes(const struct emu *emu, unsigned int row, struct edges *found)
{
	const struct emu_exposure *exposure = emu->scan.last;
	double turn = 2 * M_PI / emu->scan.last_frame.ns;
	size_t count = 0;

	for (size_t i = 0; i < exposure->num_flashes; i++) {
		const struct emu_flash *flash = &exposure->flashes[i];
		double start = turn * (flash->start_ns - exposure->flashes[0].start_ns);
		double end = start + turn * flash->ns;

		if (flash->row == row)
			found[count++] = (struct edges){
				{ cos(start), sin(start) }, { cos(end), sin(end) },
				{ 1, 0 }, { 1, 0 }, flash,
			};
	}

	return count;
}

/* @all and @lit have room for every flash, and @known for twice the channels. */
static void time_row(struct emu *emu, unsigned int row, double flicker_hz, struct edges *all,
		     struct edges *lit, struct known_timing *known)
{
	size_t count = find_row_flashes(emu, row, all), places = 2 * emu_line_codes(emu);

	memset(known, 0, places * sizeof(*known));
	for (size_t channel = 0; channel < emu_line_codes(emu); channel++) {
		size_t led = emu_led_at(emu, row, channel), used = 0, at;
		uint64_t hash = 1;
		double lit_ns = 0;

		for (size_t i = 0; i < count && led != SIZE_MAX; i++) {
			double part = lit_part(emu, all[i].flash, channel);

			if (!part)
				continue;
			lit[used++] = all[i];
			lit_ns += part * all[i].flash->ns;
			hash = (hash ^ hash >> 29 ^ i << 1) * 0x9e3779b97f4a7c15ULL | 1;
		}
		if (!used)
			continue;

		for (at = (hash >> 32) % places; known[at].flashes && known[at].flashes != hash;)
			at = (at + 1) % places;
		if (!known[at].flashes)
			known[at] = (struct known_timing){
				hash, time_led(lit, used, emu->scan.last_frame.ns, flicker_hz),
			};
		emu->led_timings[led] = known[at].timing;
		emu->led_timings[led].lit_ns = lit_ns;
	}
}

const struct emu_led_timing *emu_led_timings(struct emu *emu, double flicker_hz)
{
	size_t flashes = emu->scan.last->num_flashes;
	struct known_timing *known;
	struct edges *edges;
	bool has_memory;

	if (!emu->config.timed || !emu->counters.frames || !emu->scan.last_frame.ns ||
	    emu->scan.last->flashes_lost)
		return NULL;

	known = calloc(2 * emu_line_codes(emu), sizeof(*known));
	edges = calloc(2 * flashes + 1, sizeof(*edges));
	has_memory = known && edges;
	memset(emu->led_timings, 0, emu_led_count(emu) * sizeof(*emu->led_timings));
	for (unsigned int row = 0; has_memory && row < emu->wiring.scan; row++)
		time_row(emu, row, flicker_hz, edges, edges + flashes, known);
	free(edges);
	free(known);

	return has_memory ? emu->led_timings : NULL;
}

static bool lights_an_led(const struct emu *emu, const struct emu_flash *flash)
{
	for (size_t channel = 0; channel < emu_line_codes(emu); channel++)
		if (lit_part(emu, flash, channel) &&
		    emu_led_at(emu, flash->row, channel) != SIZE_MAX)
			return true;

	return false;
}

/* Goes round twice, as the last flash of a frame is followed by the first of the next. */
static void find_dark_times(const struct emu *emu, struct emu_steadiness *out)
{
	const struct emu_exposure *exposure = emu->scan.last;
	double frame_ns = emu->scan.last_frame.ns, end_ns = 0;
	const struct emu_flash *last = NULL;

	for (size_t i = 0; i < 2 * exposure->num_flashes; i++) {
		const struct emu_flash *flash = &exposure->flashes[i % exposure->num_flashes];
		double start_ns = flash->start_ns + (i < exposure->num_flashes ? 0 : frame_ns);

		if (!lights_an_led(emu, flash))
			continue;
		if (last)
			out->longest_dark_ns = fmax(out->longest_dark_ns, start_ns - end_ns);
		if (last && last->row != flash->row)
			out->row_change_ns = fmin(out->row_change_ns, start_ns - end_ns);
		out->after_pause_ns = fmin(out->after_pause_ns, flash->after_pause_ns);
		last = flash;
		end_ns = start_ns + flash->ns;
	}
	if (!last)
		out->longest_dark_ns = frame_ns;
}

static unsigned int count_greys(struct emu *emu, unsigned int colour)
{
	uint64_t seen[(UINT16_MAX + 1) / 64] = {};
	const uint32_t *light = emu_light(emu);
	unsigned int greys = 0;

	for (size_t led = colour; led < emu_led_count(emu); led += 3) {
		uint16_t steps = light[led];

		greys += !(seen[steps / 64] >> steps % 64 & 1);
		seen[steps / 64] |= 1ULL << steps % 64;
	}

	return greys;
}

int emu_steadiness(struct emu *emu, const uint8_t *rgb, double flicker_hz,
		   struct emu_steadiness *out)
{
	const struct emu_led_timing *timings = emu_led_timings(emu, flicker_hz);
	const uint32_t *light = emu_light(emu);
	double white_ns = 0, white = 0, low_grey;

	if (!timings)
		return -ENODATA;
	*out = (struct emu_steadiness){
		.frame_hz = 1e9 / emu->scan.last_frame.ns,
		.row_change_ns = INFINITY,
		.after_pause_ns = INFINITY,
	};

	for (size_t led = 0; led < emu_led_count(emu); led++) {
		white_ns = fmax(white_ns, timings[led].lit_ns);
		white = fmax(white, light[led]);
	}
	low_grey = round(white * pow(LOW_GREY / 255.0, GAMMA));
	for (size_t led = 0; led < emu_led_count(emu); led++) {
		if (!timings[led].lit_ns || (rgb ? rgb[led] < LOW_GREY : light[led] < low_grey))
			continue;
		out->low_grey_hz = fmin(out->low_grey_hz ?: INFINITY, timings[led].slowest_hz);
		out->flicker = fmax(out->flicker, timings[led].flicker);
	}

	out->lit_share = white_ns * emu->wiring.scan / emu->scan.last_frame.ns;
	for (unsigned int colour = 0; colour < 3; colour++)
		out->greys = fmax(out->greys, count_greys(emu, colour));
	find_dark_times(emu, out);

	return 0;
}

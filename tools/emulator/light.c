// SPDX-License-Identifier: GPL-2.0
/* Codes and light by pixel, worked out only when somebody asks. */
#include <math.h>
#include <string.h>

#include "model.h"

/* The share of an open LED's drive that leaks into each other LED on its channel. */
#define GLOW_DIVISOR	32

static unsigned int code_mask(const struct emu *emu)
{
	return (1U << emu->type->grey_bits) - 1;
}

static const uint32_t *row_pixels(const struct emu *emu, unsigned int row)
{
	return emu->wiring.pixel + row * emu_line_codes(emu) / 3;
}

static const uint16_t *by_pixel(const struct emu *emu, const struct emu_image *image,
				unsigned int mask, uint16_t *out)
{
	size_t codes = emu_line_codes(emu);

	memset(out, 0, emu_led_count(emu) * sizeof(*out));
	for (unsigned int line = 0; image && line < emu->wiring.scan; line++) {
		int seen = emu->rows.driver->any_order ? emu->scan.line_row[line] : -1;
		const uint32_t *pixel = row_pixels(emu, seen < 0 ? line : (unsigned int)seen);
		const uint16_t *code = image->codes + line * codes;

		for (size_t i = 0; i < codes; i += 3, pixel++) {
			const uint8_t *colours =
				emu->wiring.led_colour + i % (codes / EMU_CHANNELS);

			if (*pixel == EMU_NO_PIXEL)
				continue;
			for (unsigned int pin = 0; pin < 3; pin++)
				if (colours[pin] != EMU_NO_COLOUR)
					out[*pixel * 3 + colours[pin]] = code[i + pin] & mask;
		}
	}
	return out;
}

const uint16_t *emu_uploaded_codes(struct emu *emu)
{
	if (!emu->store.uploaded)
		return NULL;

	return by_pixel(emu, emu->store.uploaded, UINT16_MAX, emu->uploaded_codes);
}

const uint16_t *emu_shown_codes(struct emu *emu)
{
	return by_pixel(emu, emu_front(emu), code_mask(emu), emu->shown_codes);
}

/* The ROW pulses that one line needs to show its codes in full. */
static unsigned int full_pulses(const struct emu_exposure *exposure, unsigned int line)
{
	unsigned int pulses = exposure->line_pulses[line];

	if (exposure->timing.mode >= EMU_MODE_HIGH_GREY_SYNC || pulses > exposure->timing.groups)
		return pulses;
	return exposure->timing.groups;
}

/* A code is taken to be spread evenly over the groups; the sheets do not say how it is. */
static void expose(struct emu *emu, unsigned int line, unsigned int row)
{
	const struct emu_exposure *exposure = emu->scan.last;
	const uint16_t *code = emu->store.framed->codes + line * emu_line_codes(emu);
	const uint32_t *pixel = row_pixels(emu, row);
	unsigned int chips = emu->wiring.chips * emu->wiring.lines, mask = code_mask(emu);
	double share = (double)exposure->pulses[line][row] / full_pulses(exposure, line);
	float rate = exposure->pulses[line][row] / exposure->clocks;

	for (unsigned int latch = 0; latch < EMU_CHANNELS; latch++, code += chips) {
		for (unsigned int chip = 0; chip < chips; chip += 3, pixel++) {
			const uint8_t *colours = emu->wiring.led_colour + chip;

			for (unsigned int pin = 0; pin < 3 && *pixel != EMU_NO_PIXEL; pin++) {
				const struct emu_drive *drive = &emu->last_drive[chip + pin];
				unsigned int steps = code[chip + pin] & mask;
				size_t led = *pixel * 3 + colours[pin];

				if (colours[pin] == EMU_NO_COLOUR)
					continue;
				if (steps >= drive->levels)
					steps %= drive->levels;
				emu->light[led] += (uint32_t)(steps * share + 0.5);
				emu->brightness[led] += steps * drive->charge * rate;
			}
		}
	}
}

static void leak(struct emu *emu, const struct emu_open_led *open)
{
	unsigned int chip = open->channel % (emu->wiring.chips * emu->wiring.lines);
	uint32_t light = (emu->light[open->led] + GLOW_DIVISOR - 1) / GLOW_DIVISOR;
	float brightness = emu->brightness[open->led] / GLOW_DIVISOR;

	if (open->found && emu->last_drive[chip].remove_open)
		return;
	for (unsigned int row = 0; row < emu->wiring.scan; row++) {
		size_t led = emu_led_at(emu, row, open->channel);

		emu->light[led] += light;
		emu->brightness[led] += brightness;
	}
}

static void work_out_light(struct emu *emu)
{
	const struct emu_detection *detection = &emu->detection;

	if (emu->light_fresh)
		return;
	emu->light_fresh = true;
	memset(emu->light, 0, emu_led_count(emu) * sizeof(*emu->light));
	memset(emu->brightness, 0, emu_led_count(emu) * sizeof(*emu->brightness));

	for (unsigned int line = 0; emu->store.framed && line < emu->wiring.scan; line++)
		for (uint64_t rows = emu->scan.last->rows[line]; rows; rows &= rows - 1)
			expose(emu, line, __builtin_ctzll(rows));

	for (unsigned int i = 0; i < detection->num_open; i++)
		leak(emu, &detection->open[i]);
	for (unsigned int i = 0; i < detection->num_open; i++) {
		emu->light[detection->open[i].led] = 0;
		emu->brightness[detection->open[i].led] = 0;
	}
}

const uint32_t *emu_light(struct emu *emu)
{
	work_out_light(emu);
	return emu->light;
}

const float *emu_brightness(struct emu *emu)
{
	work_out_light(emu);
	return emu->brightness;
}

void emu_picture(struct emu *emu, double gamma, uint8_t *rgb)
{
	unsigned int levels = emu->scan.last_frame.levels;
	const uint32_t *light = emu_light(emu);
	uint32_t least[256];

	/* The least light that rounds to each value, so that no LED costs a pow(). */
	for (unsigned int value = 1; value < 256; value++)
		least[value] = fmax(1, ceil(pow((value - 0.5) / 255, gamma) * (levels - 1.0)));

	for (size_t led = 0; led < emu_led_count(emu); led++) {
		unsigned int value = 0;

		for (unsigned int step = 128; step; step /= 2)
			value += light[led] >= least[value + step] ? step : 0;
		rgb[led] = value;
	}
}

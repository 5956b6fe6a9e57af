/* SPDX-License-Identifier: GPL-2.0 */
/* Drives a model clock by clock, with the same data on every colour line. */
#ifndef EMU_TESTS_BY_HAND_H
#define EMU_TESTS_BY_HAND_H

#include "check.h"

#define PIN_DATA	0x3f
#define PIN_LE		0x40
#define PIN_OE		0x80
#define PIN_ROW(row)	((row) << 8)

static inline void hold(struct emu *emu, uint16_t pins, unsigned int clocks)
{
	while (clocks--)
		emu_feed16(emu, &pins, 1);
}

static inline void command(struct emu *emu, unsigned int le)
{
	hold(emu, PIN_LE, le);
	hold(emu, 0, 8);
}

/* Sends @value to every chip, with LE over the last @le clocks. */
static inline void shift(struct emu *emu, uint16_t pins, uint16_t value, unsigned int le)
{
	for (unsigned int left = 16 * emu_line_chips(emu); left--;) {
		uint16_t data = value >> left % 16 & 1 ? PIN_DATA : 0;

		hold(emu, pins | data | (left < le ? PIN_LE : 0), 1);
	}
	hold(emu, pins, 8);
}

/* The first @count of a ROW-pulse chip's five writes, and the commands before them. */
static inline void row_pulse_write(struct emu *emu, uint16_t word, unsigned int count)
{
	const uint16_t words[] = { 0x00aa, 0x01aa, word, 0x0055, 0x0155 };

	command(emu, 3);
	command(emu, 11);
	command(emu, 14);
	for (unsigned int i = 0; i < count; i++)
		shift(emu, 0, words[i], 5);
}

#endif

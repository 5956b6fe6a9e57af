// SPDX-License-Identifier: GPL-2.0
/* Commands, as waveforms on LE and the colour lines. */

#include "command.h"

#define DPLED_LE	BIT(DPLED_SIGNAL_LE)

static void dpled_command_bits(struct dpled_writer *writer, u32 signals, u32 bits)
{
	dpled_writer_words(writer, signals, bits * dpled_writer_bit_words(writer));
}

void dpled_command_gap(struct dpled_writer *writer, u32 bits)
{
	dpled_command_bits(writer, 0, bits);
}

/* The next @bits end with @command. */
static void dpled_command_guard(struct dpled_writer *writer, u32 bits, u32 command)
{
	u32 words = dpled_writer_bit_words(writer);

	dpled_writer_guard_pulse(writer, (bits - command) * words, command * words);
}

void dpled_command_send(struct dpled_writer *writer, u32 command, u32 gap)
{
	dpled_writer_pulse(writer, DPLED_LE, command * dpled_writer_bit_words(writer));
	dpled_command_gap(writer, gap);
}

u32 dpled_command_latch(struct dpled_writer *writer, u32 command)
{
	u32 bits = dpled_latch_bits(writer->panel), start;

	dpled_writer_no_stray_clock(writer, bits / writer->waveform->bits_per_clock + 1);
	dpled_command_guard(writer, bits, command);
	start = writer->at;

	/* LE goes with the last bits. One clock later would double every value. */
	dpled_command_gap(writer, bits - command);
	dpled_command_bits(writer, DPLED_LE, command);

	return start;
}

void dpled_command_word(struct dpled_writer *writer, const u16 words[DPLED_COLOURS], u32 command,
			u32 gap)
{
	const struct dpled_geometry *geometry = &writer->panel->geometry;
	u32 left = dpled_latch_bits(writer->panel), pin;

	dpled_command_guard(writer, left, command);

	while (left--) {
		u32 signals = left < command ? DPLED_LE : 0;

		for (pin = 0; pin < DPLED_COLOURS; pin++) {
			u32 colour = geometry->pin_colour[pin];
			u32 word = words[colour == DPLED_NO_COLOUR ? pin : colour];

			signals |= (word >> left % DPLED_CODE_BITS & 1) << pin;
		}
		dpled_command_bits(writer, signals, 1);
	}

	dpled_command_gap(writer, gap);
}

/* Each write has a VSYNC. An odd number shows the upload even if VSYNC swaps two memories. */
u32 dpled_write_count(const struct dpled_registers *registers)
{
	return hweight64(registers->written) | 1;
}

u32 dpled_write_slot(const struct dpled_registers *registers, u32 write)
{
	u32 slot;

	for (slot = 0; slot < DPLED_REGISTER_SLOTS; slot++)
		if ((registers->written & BIT_ULL(slot)) && !write--)
			return slot;

	return __ffs64(registers->written);
}

void dpled_command_register(struct dpled_writer *writer, const struct dpled_registers *registers,
			    u32 slot, u32 command, u32 gap)
{
	u16 words[DPLED_COLOURS];
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		words[c] = dpled_register_address(slot) << 8 | registers->value[slot][c];

	dpled_command_word(writer, words, command, gap);
}

// SPDX-License-Identifier: GPL-2.0
/* The chips' commands, as waveforms on LE and the colour lines. */

#include "command.h"

#define DPLED_LE		BIT(DPLED_SIGNAL_LE)

/* Idle bits around the commands. With VSYNC they add up to whole double-edge clocks. */
#define DPLED_BEFORE_VSYNC	9
#define DPLED_AFTER_VSYNC	16
#define DPLED_COMMAND_GAP	8

static u32 dpled_bits_to_clocks(u32 bits, bool double_edge)
{
	return double_edge ? bits / 2 : bits;
}

u32 dpled_latch_clocks(const struct dpled_panel *panel, bool double_edge)
{
	return dpled_bits_to_clocks(panel->geometry.chips * DPLED_CODE_BITS, double_edge);
}

u32 dpled_write_clocks(const struct dpled_panel *panel, bool double_edge)
{
	u32 framing = DPLED_BEFORE_VSYNC + DPLED_CMD_VSYNC + DPLED_AFTER_VSYNC +
		      DPLED_CMD_PRE_ACT + 2 * DPLED_COMMAND_GAP;

	return dpled_bits_to_clocks(framing, double_edge) + dpled_latch_clocks(panel, double_edge);
}

u32 dpled_write_slack(const struct dpled_wire *wire)
{
	if (!dpled_wire_has_clock_pin(wire))
		return 0;

	return DPLED_CMD_VSYNC + DPLED_CMD_PRE_ACT + DPLED_CMD_WR_CFG;
}

u32 dpled_write_count(const struct dpled_registers *registers)
{
	return hweight32(registers->written) | 1;
}

u32 dpled_write_address(const struct dpled_registers *registers, u32 write)
{
	u32 address;

	for (address = DPLED_REG_FIRST; address <= DPLED_REG_LAST; address++)
		if ((registers->written & BIT(address)) && !write--)
			return address;

	return DPLED_REG_SCAN;
}

static void dpled_command_bits(struct dpled_writer *writer, u32 signals, u32 bits)
{
	dpled_writer_words(writer, signals, bits * dpled_writer_bit_words(writer));
}

/* The next @bits end with @command. */
static void dpled_command_guard(struct dpled_writer *writer, u32 bits, enum dpled_command command)
{
	u32 words = dpled_writer_bit_words(writer);

	dpled_writer_guard_pulse(writer, (bits - command) * words, command * words);
}

static void dpled_command_send(struct dpled_writer *writer, enum dpled_command command)
{
	dpled_writer_pulse(writer, DPLED_LE, command * dpled_writer_bit_words(writer));
}

u32 dpled_command_latch(struct dpled_writer *writer)
{
	u32 clocks = dpled_latch_clocks(writer->panel, writer->settings->double_edge);
	u32 bits = writer->panel->geometry.chips * DPLED_CODE_BITS, start;

	dpled_writer_no_stray_clock(writer, clocks + 1);
	dpled_command_guard(writer, bits, DPLED_CMD_DATA_LATCH);
	start = writer->at;

	/* LE goes with the last bit. One clock later would double every value. */
	dpled_command_bits(writer, 0, bits - DPLED_CMD_DATA_LATCH);
	dpled_command_bits(writer, DPLED_LE, DPLED_CMD_DATA_LATCH);

	return start;
}

/* One bit of the register word for each of a set's pins. */
static u32 dpled_command_register_bits(const struct dpled_geometry *geometry,
				       const struct dpled_registers *registers, u32 address,
				       u32 bit)
{
	u32 signals = 0, pin;

	for (pin = 0; pin < DPLED_COLOURS; pin++) {
		u32 colour = geometry->pin_colour[pin];
		u32 word = address << 8 |
			   registers->value[address][colour == DPLED_NO_COLOUR ? pin : colour];

		signals |= (word >> bit & 1) << pin;
	}

	return signals;
}

void dpled_command_write(struct dpled_writer *writer, const struct dpled_registers *registers,
			 u32 address)
{
	u32 clocks = dpled_write_clocks(writer->panel, writer->settings->double_edge);
	const struct dpled_geometry *geometry = &writer->panel->geometry;
	u32 left = geometry->chips * DPLED_CODE_BITS;

	dpled_writer_no_stray_clock(writer, clocks + dpled_write_slack(writer->wire));
	dpled_command_bits(writer, 0, DPLED_BEFORE_VSYNC);
	dpled_command_send(writer, DPLED_CMD_VSYNC);
	dpled_command_bits(writer, 0, DPLED_AFTER_VSYNC);
	dpled_command_send(writer, DPLED_CMD_PRE_ACT);
	dpled_command_bits(writer, 0, DPLED_COMMAND_GAP);

	dpled_command_guard(writer, left, DPLED_CMD_WR_CFG);
	while (left--) {
		u32 signals = dpled_command_register_bits(geometry, registers, address,
							  left % DPLED_CODE_BITS);

		dpled_command_bits(writer, signals | (left < DPLED_CMD_WR_CFG ? DPLED_LE : 0), 1);
	}
	dpled_command_bits(writer, 0, DPLED_COMMAND_GAP);
}

void dpled_command_write_all(struct dpled_writer *writer, const struct dpled_registers *registers)
{
	u32 write;

	for (write = 0; write < dpled_write_count(registers); write++)
		dpled_command_write(writer, registers, dpled_write_address(registers, write));
}

void dpled_command_edge_mode(struct dpled_writer *writer, enum dpled_command command, bool edges)
{
	dpled_writer_no_stray_clock(writer, command + 2 * DPLED_COMMAND_GAP +
					    dpled_write_slack(writer->wire));
	dpled_writer_clocks(writer, 0, DPLED_COMMAND_GAP);
	if (edges) {
		dpled_writer_pulse(writer, DPLED_LE, command);
		dpled_writer_words(writer, 0, command % 2);
	} else {
		dpled_writer_pulse(writer, DPLED_LE,
				   command * dpled_wire_words_per_clock(writer->wire));
	}
	dpled_writer_clocks(writer, 0, DPLED_COMMAND_GAP);
}

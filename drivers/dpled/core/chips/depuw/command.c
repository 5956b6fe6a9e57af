// SPDX-License-Identifier: GPL-2.0
/* The commands of Depuw's chips. */

#include "command.h"

/* Idle bits around the commands. With VSYNC they add up to whole double-edge clocks. */
#define DPLED_BEFORE_VSYNC	9
#define DPLED_AFTER_VSYNC	16

u32 dpled_depuw_write_bits(const struct dpled_panel *panel)
{
	return DPLED_BEFORE_VSYNC + DPLED_CMD_VSYNC + DPLED_AFTER_VSYNC + DPLED_CMD_PRE_ACT +
	       2 * DPLED_COMMAND_GAP + dpled_latch_bits(panel);
}

u32 dpled_depuw_slack(const struct dpled_wire *wire)
{
	if (!dpled_wire_has_clock_pin(wire))
		return 0;

	return DPLED_CMD_VSYNC + DPLED_CMD_PRE_ACT + DPLED_CMD_WR_CFG;
}

void dpled_depuw_wr_cfg(struct dpled_writer *writer, const struct dpled_registers *registers,
			u32 address)
{
	u32 clocks = dpled_depuw_write_bits(writer->panel) / writer->waveform->bits_per_clock;

	dpled_writer_no_stray_clock(writer, clocks + dpled_depuw_slack(writer->wire));

	dpled_command_gap(writer, DPLED_BEFORE_VSYNC);
	dpled_command_send(writer, DPLED_CMD_VSYNC, DPLED_AFTER_VSYNC);
	dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_COMMAND_GAP);
	dpled_command_register(writer, registers, address, DPLED_CMD_WR_CFG, DPLED_COMMAND_GAP);
}

void dpled_depuw_edge_mode(struct dpled_writer *writer, u32 command, bool edges)
{
	dpled_writer_no_stray_clock(writer, command + 2 * DPLED_COMMAND_GAP +
					    dpled_depuw_slack(writer->wire));
	dpled_writer_clocks(writer, 0, DPLED_COMMAND_GAP);
	if (edges) {
		dpled_writer_pulse(writer, BIT(DPLED_SIGNAL_LE), command);
		dpled_writer_words(writer, 0, command % 2);
	} else {
		dpled_writer_pulse(writer, BIT(DPLED_SIGNAL_LE),
				   command * dpled_wire_words_per_clock(writer->wire));
	}
	dpled_writer_clocks(writer, 0, DPLED_COMMAND_GAP);
}

// SPDX-License-Identifier: GPL-2.0
/* The commands of Depuw's chips. */

#include "command.h"

/* Idle bits around the commands. With VSYNC they add up to whole double-edge clocks. */
#define DPLED_BEFORE_VSYNC	9
#define DPLED_AFTER_VSYNC	16

u32 dpled_write_clocks(const struct dpled_panel *panel, bool double_edge)
{
	u32 framing = DPLED_BEFORE_VSYNC + DPLED_CMD_VSYNC + DPLED_AFTER_VSYNC +
		      DPLED_CMD_PRE_ACT + 2 * DPLED_COMMAND_GAP;

	return framing / (double_edge ? 2 : 1) + dpled_latch_clocks(panel, double_edge);
}

u32 dpled_write_slack(const struct dpled_wire *wire)
{
	if (!dpled_wire_has_clock_pin(wire))
		return 0;

	return DPLED_CMD_VSYNC + DPLED_CMD_PRE_ACT + DPLED_CMD_WR_CFG;
}

void dpled_command_write(struct dpled_writer *writer, const struct dpled_registers *registers,
			 u32 address)
{
	u32 clocks = dpled_write_clocks(writer->panel, writer->settings->double_edge);

	dpled_writer_no_stray_clock(writer, clocks + dpled_write_slack(writer->wire));

	dpled_command_gap(writer, DPLED_BEFORE_VSYNC);
	dpled_command_send(writer, DPLED_CMD_VSYNC, DPLED_AFTER_VSYNC);
	dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_COMMAND_GAP);
	dpled_command_register(writer, registers, address, DPLED_CMD_WR_CFG, DPLED_COMMAND_GAP);
}

void dpled_command_edge_mode(struct dpled_writer *writer, u32 command, bool edges)
{
	dpled_writer_no_stray_clock(writer, command + 2 * DPLED_COMMAND_GAP +
					    dpled_write_slack(writer->wire));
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

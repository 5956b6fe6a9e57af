/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_COMMAND_H
#define DPLED_COMMAND_H

#include "core/wire/writer.h"

/* A command is the number of bits for which LE stays high. */
enum dpled_command {
	DPLED_CMD_DATA_LATCH = 1,
	DPLED_CMD_DDR = 2,
	DPLED_CMD_VSYNC = 3,
	DPLED_CMD_WR_CFG = 5,
	DPLED_CMD_PRE_ACT = 14,
	DPLED_CMD_SDR = 15,
};

/* Every register, and one again to make their number odd. */
#define DPLED_MAX_WRITES	((DPLED_REG_COUNT - DPLED_REG_FIRST) | 1)

/* Lengths, in clocks. */
u32 dpled_latch_clocks(const struct dpled_panel *panel, bool double_edge);
u32 dpled_write_clocks(const struct dpled_panel *panel, bool double_edge);
/* The most by which a write grows when its commands make way for blanking. */
u32 dpled_write_slack(const struct dpled_wire *wire);

/* The writes that send a register set once, and the address in each. */
u32 dpled_write_count(const struct dpled_registers *registers);
u32 dpled_write_address(const struct dpled_registers *registers, u32 write);

/* The LE of one latch. Returns the word at which its data starts. */
u32 dpled_command_latch(struct dpled_writer *writer);
/* VSYNC, PRE_ACT and WR_CFG. */
void dpled_command_write(struct dpled_writer *writer, const struct dpled_registers *registers,
			 u32 address);
void dpled_command_write_all(struct dpled_writer *writer, const struct dpled_registers *registers);

/* DDR or SDR. Its length is in clocks, or in edges of either direction if @edges. */
void dpled_command_edge_mode(struct dpled_writer *writer, enum dpled_command command, bool edges);

#endif

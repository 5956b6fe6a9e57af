/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DEPUW_COMMAND_H
#define DPLED_DEPUW_COMMAND_H

#include "depuw.h"

#define DPLED_CMD_DDR		2U
#define DPLED_CMD_WR_CFG	5U
#define DPLED_CMD_SDR		15U

u32 dpled_depuw_write_bits(const struct dpled_panel *panel);
/* The most by which a write grows when its commands make way for blanking. */
u32 dpled_depuw_slack(const struct dpled_wire *wire);

/* VSYNC, PRE_ACT and WR_CFG. */
void dpled_depuw_wr_cfg(struct dpled_writer *writer, const struct dpled_registers *registers,
			u32 address);

/* DDR or SDR. Its length is in clocks, or in edges of either direction if @edges. */
void dpled_depuw_edge_mode(struct dpled_writer *writer, u32 command, bool edges);

#endif

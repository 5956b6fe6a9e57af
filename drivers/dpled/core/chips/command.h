/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_COMMAND_H
#define DPLED_COMMAND_H

#include "chip.h"

/* A command is the number of bits for which LE stays high. Chips with memory share these. */
#define DPLED_CMD_DATA_LATCH	1U
#define DPLED_CMD_VSYNC		3U
#define DPLED_CMD_PRE_ACT	14U

/* Idle clocks after a command, unless a family has its own. */
#define DPLED_COMMAND_GAP	8U

/* The length of one word for each chip on a data line. */
static inline u32 dpled_latch_bits(const struct dpled_panel *panel)
{
	return panel->geometry.chips * DPLED_CODE_BITS;
}

/* Idles for @bits. */
void dpled_command_gap(struct dpled_writer *writer, u32 bits);

/* LE alone, and then @gap idle bits. */
void dpled_command_send(struct dpled_writer *writer, u32 command, u32 gap);

/* Room for one word for each chip, ending in @command. Returns the word at which it starts. */
u32 dpled_command_latch(struct dpled_writer *writer, u32 command);

/* Sends every chip the word for its colour, ending in @command, and then @gap idle bits. */
void dpled_command_word(struct dpled_writer *writer, const u16 words[DPLED_COLOURS], u32 command,
			u32 gap);

/*
 * For chips that take one register after each VSYNC: the writes that send a set once,
 * and the slot in each.
 */
u32 dpled_write_count(const struct dpled_registers *registers);
u32 dpled_write_slot(const struct dpled_registers *registers, u32 write);

/* The same as dpled_command_word(), for the address and the 8-bit value in @slot. */
void dpled_command_register(struct dpled_writer *writer, const struct dpled_registers *registers,
			    u32 slot, u32 command, u32 gap);

#endif

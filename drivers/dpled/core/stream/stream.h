/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_STREAM_H
#define DPLED_STREAM_H

#include "plan.h"

/* Beside the signals in a control word: DCLK falls during this word. */
#define DPLED_CONTROL_FALLING	BIT(DPLED_SIGNAL_E + 1)

/* Dark clocks after a line's display time before anything else may happen. */
#define DPLED_TAIL_CLOCKS	2U
#define DPLED_ROW_CLOCKS	4U
#define DPLED_FIRST_ROW_CLOCKS	12U

/*
 * Latches, and the lines of a raster, are multiples of 16 words. An upload that
 * starts this many words in never has a latch's LE next to blanking. On SPI it
 * never has one at the ends of two scan lines in a row.
 */
#define DPLED_LATCH_ALIGN	16U
#define DPLED_UPLOAD_OFFSET	(DPLED_LATCH_ALIGN / 2)
/* The offset, and an idle clock after the last latch. */
#define DPLED_UPLOAD_MARGIN	(DPLED_UPLOAD_OFFSET + 1)

/**
 * struct dpled_stream - a frame's worth of every signal but the picture's bits
 * @panel: the display
 * @wire: its link
 * @settings: in force
 * @plan: in force
 * @control: trace words. Their first three bits go to every colour set.
 * @capacity: words in @control
 * @no_pause: one bit for each word before which a transfer must not end
 * @latch_at: the word at which each latch starts, by row and latch
 * @head: words ahead of the upload
 * @body: words ahead of the register writes
 * @cuts: the end of each transfer, in bytes
 * @cut_count: entries in @cuts
 * @lit: @control holds a lit frame
 * @serial: counts the times that it was laid out; never 0
 */
struct dpled_stream {
	const struct dpled_panel *panel;
	const struct dpled_wire *wire;
	const struct dpled_settings *settings;
	const struct dpled_plan *plan;
	__le16 *control;
	u32 capacity;
	unsigned long *no_pause;
	u32 *latch_at;
	u32 head;
	u32 body;
	u32 *cuts;
	u32 cut_count;
	bool lit;
	u32 serial;
};

u32 dpled_stream_capacity(const struct dpled_panel *panel, const struct dpled_wire *wire,
			  const struct dpled_timing *timing);

/* Leaves nothing but clocks. */
void dpled_stream_erase(struct dpled_stream *stream);

/* Ends the body at the word @end, and divides it into transfers. */
void dpled_stream_finish(struct dpled_stream *stream, u32 end);

/* Lays out the upload's LE and then every register write, with no scan. */
void dpled_stream_unlit(struct dpled_stream *stream, const struct dpled_registers *registers);
/* Lays out scan and upload. Call dpled_stream_registers() next. */
void dpled_stream_lit(struct dpled_stream *stream, const struct dpled_registers *registers);
/* Ends a lit frame: on a raster with that one @write, on SPI with all for the link to pick from. */
void dpled_stream_registers(struct dpled_stream *stream, const struct dpled_registers *registers,
			    u32 write);

#endif

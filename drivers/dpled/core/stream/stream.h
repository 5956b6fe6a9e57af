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

enum dpled_stream_content {
	DPLED_STREAM_OTHER,
	DPLED_STREAM_LIT,
	DPLED_STREAM_UNLIT,
};

/**
 * struct dpled_stream - a frame's worth of every signal but the picture's bits
 * @panel: the display
 * @wire: its link
 * @settings: in force
 * @plan: in force
 * @control: trace words. Their first three bits go to every colour set.
 * @capacity: words in @control
 * @latch_at: the word at which each latch starts, by row and latch
 * @head: words ahead of the upload
 * @body: words ahead of the register writes
 * @cuts: bytes into the body at which a transfer must start
 * @cut_count: entries in @cuts
 * @content: what @control holds
 * @serial: counts the times that it was laid out; never 0
 */
struct dpled_stream {
	const struct dpled_panel *panel;
	const struct dpled_wire *wire;
	const struct dpled_settings *settings;
	const struct dpled_plan *plan;
	__le16 *control;
	u32 capacity;
	u32 *latch_at;
	u32 head;
	u32 body;
	u32 *cuts;
	u32 cut_count;
	enum dpled_stream_content content;
	u32 serial;
};

u32 dpled_stream_capacity(const struct dpled_panel *panel, const struct dpled_wire *wire,
			  const struct dpled_timing *timing);
u32 dpled_stream_max_cuts(const struct dpled_stream *stream);

/* Leaves nothing but clocks. */
void dpled_stream_erase(struct dpled_stream *stream);

/* Lays out the body of a frame: the upload's LE, and the scan if @lit. */
void dpled_stream_frame(struct dpled_stream *stream, bool lit);
/* Puts the register writes after that body. */
void dpled_stream_registers(struct dpled_stream *stream, const struct dpled_registers *registers);

#endif

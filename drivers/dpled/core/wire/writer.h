/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_WRITER_H
#define DPLED_WRITER_H

#include "waveform.h"

/**
 * struct dpled_writer - adds pulses to a waveform, from start to end
 * @panel: the display
 * @wire: its link
 * @settings: in force
 * @waveform: drawn on; NULL only measures
 * @at: the next word, counted from the start of the first piece
 * @piece_start: the word at which @waveform starts; what lies outside is dropped
 * @piece_words: words in a piece
 * @line_words: words in a line of the raster; 0 on SPI
 * @held: address lines that stay up from one row change to the next
 *
 * Signals are added to what is there, so scan and upload are drawn in turn.
 */
struct dpled_writer {
	const struct dpled_panel *panel;
	const struct dpled_wire *wire;
	const struct dpled_settings *settings;
	struct dpled_waveform *waveform;
	u32 at;
	u32 piece_start;
	u32 piece_words;
	u32 line_words;
	u32 held;
};

void dpled_writer_init(struct dpled_writer *writer, struct dpled_waveform *waveform, u32 piece);

/* For a frame, which is one piece as long as the waveform. Starts at the word @at. */
void dpled_writer_init_frame(struct dpled_writer *writer, struct dpled_waveform *waveform, u32 at);

void dpled_writer_words(struct dpled_writer *writer, u32 signals, u32 words);
void dpled_writer_clocks(struct dpled_writer *writer, u32 signals, u32 clocks);
void dpled_writer_ns(struct dpled_writer *writer, u32 signals, u32 ns);

/* Words in one bit of data or LE. */
u32 dpled_writer_bit_words(const struct dpled_writer *writer);

/* The next @clocks have an LED lit or a row waveform, so no pause may fall in them. */
void dpled_writer_no_pause(struct dpled_writer *writer, u32 clocks);
/* The next @clocks shift data, so no stray clock may fall in them. */
void dpled_writer_no_stray_clock(struct dpled_writer *writer, u32 clocks);

/*
 * A pulse of @words is to start @lead words from now. Keeps the link's pauses out
 * of it, and away from its end, where a link that holds its pins would stretch
 * it. On a raster that may take idle words, at most the pulse's length.
 */
void dpled_writer_guard_pulse(struct dpled_writer *writer, u32 lead, u32 words);
/* Guards a pulse and draws it. */
void dpled_writer_pulse(struct dpled_writer *writer, u32 signals, u32 words);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_WAVEFORM_H
#define DPLED_WAVEFORM_H

#include "timing.h"
#include "wire.h"

/* Beside the signals in a control word: DCLK falls during this word. */
#define DPLED_CONTROL_FALLING	BIT(DPLED_SIGNAL_E + 1)

/**
 * struct dpled_waveform - a frame's worth of every signal but the picture's bits
 * @panel: the display
 * @wire: its link
 * @settings: in force
 * @timing: of a frame
 * @control: trace words. Their first three bits go to every colour set.
 * @capacity: words in @control
 * @no_pause: one bit for each word before which a transfer must not end
 * @bits_per_clock: of data and LE; as in &struct dpled_plan
 * @data_at: where the picture's bits go, in a form that only the modulator knows
 * @head: words ahead of the upload
 * @body: words ahead of the register writes
 * @transfer_ends: the end of each transfer, in bytes
 * @transfer_count: entries in @transfer_ends
 * @lit: @control holds a lit frame
 * @serial: counts the times that it was laid out; never 0
 */
struct dpled_waveform {
	const struct dpled_panel *panel;
	const struct dpled_wire *wire;
	const struct dpled_settings *settings;
	const struct dpled_timing *timing;
	__le16 *control;
	u32 capacity;
	unsigned long *no_pause;
	u32 bits_per_clock;
	void *data_at;
	u32 head;
	u32 body;
	u32 *transfer_ends;
	u32 transfer_count;
	bool lit;
	u32 serial;
};

/* Leaves nothing but clocks. */
void dpled_waveform_erase(struct dpled_waveform *waveform);

/* The same, but only from the word @at on. */
void dpled_waveform_erase_from(struct dpled_waveform *waveform, u32 at);

/* Divides the words from the last transfer's end up to @end into transfers. */
void dpled_waveform_divide(struct dpled_waveform *waveform, u32 end);

/* Ends the body at the word @end, and divides it into transfers. */
void dpled_waveform_finish(struct dpled_waveform *waveform, u32 end);

#endif

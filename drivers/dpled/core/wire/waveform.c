// SPDX-License-Identifier: GPL-2.0
/* Clearing a waveform, and dividing it into transfers. */

#include "waveform.h"

/* The last word after @start, and up to @limit, before which the link may pause; or 0. */
static u32 dpled_waveform_last_pause(const struct dpled_waveform *waveform, u32 start, u32 limit,
				     u32 step)
{
	u32 at = rounddown(limit, step);

	while (at > start && test_bit(at, waveform->no_pause))
		at -= step;

	return at > start ? at : 0;
}

void dpled_waveform_divide(struct dpled_waveform *waveform, u32 end)
{
	u32 bytes = dpled_wire_word_bytes(waveform->wire),
	    most = waveform->wire->max_transfer / bytes;
	u32 clock = dpled_wire_words_per_clock(waveform->wire);
	u32 aligned = max(clock, DPLED_TRANSFER_ALIGN / bytes);
	u32 at = waveform->transfer_count ?
			 waveform->transfer_ends[waveform->transfer_count - 1] / bytes :
			 0;

	while (at < end) {
		/* The planner leaves room for a pause in each transfer, if not an aligned one. */
		if (most && end - at > most)
			at = dpled_waveform_last_pause(waveform, at, at + most, aligned) ?:
			     dpled_waveform_last_pause(waveform, at, at + most, clock) ?: at + most;
		else
			at = end;
		waveform->transfer_ends[waveform->transfer_count++] = at * bytes;
	}
}

void dpled_waveform_finish(struct dpled_waveform *waveform, u32 end)
{
	waveform->body = end;
	dpled_waveform_divide(waveform, waveform->head);
	dpled_waveform_divide(waveform, end);
}

void dpled_waveform_erase_from(struct dpled_waveform *waveform, u32 at)
{
	const struct dpled_wire *wire = waveform->wire;

	memset(&waveform->control[at], 0, (waveform->capacity - at) * sizeof(*waveform->control));
	if (wire->word_per_edge && dpled_wire_has_clock_pin(wire))
		for (at |= 1; at < waveform->capacity; at += 2)
			waveform->control[at] = cpu_to_le16(DPLED_CONTROL_FALLING);
}

void dpled_waveform_erase(struct dpled_waveform *waveform)
{
	dpled_waveform_erase_from(waveform, 0);
	bitmap_zero(waveform->no_pause, waveform->capacity);
	waveform->head = 0;
	waveform->transfer_count = 0;
	waveform->lit = false;
	waveform->serial = (waveform->serial + 1) ?: 1;
}

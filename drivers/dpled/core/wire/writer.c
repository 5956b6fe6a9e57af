// SPDX-License-Identifier: GPL-2.0
/* Drawing waveforms, and keeping them clear of the places where a link pauses. */

#include "writer.h"

void dpled_writer_init(struct dpled_writer *writer, struct dpled_waveform *waveform, u32 piece)
{
	const struct dpled_wire *wire = waveform->wire;
	const struct dpled_timing *timing = waveform->timing;
	u32 words_per_clock = dpled_wire_words_per_clock(wire);

	*writer = (struct dpled_writer){
		.panel = waveform->panel,
		.wire = wire,
		.settings = waveform->settings,
		.waveform = waveform,
		.piece_words = timing->clocks * words_per_clock,
		.line_words = timing->width / dpled_wire_ticks_per_clock(wire) * words_per_clock,
	};
	writer->piece_start = piece * writer->piece_words;
}

void dpled_writer_init_frame(struct dpled_writer *writer, struct dpled_waveform *waveform, u32 at)
{
	dpled_writer_init(writer, waveform, 0);
	writer->piece_words = waveform->capacity;
	writer->at = at;
}

void dpled_writer_words(struct dpled_writer *writer, u32 signals, u32 words)
{
	u32 at = max(writer->at, writer->piece_start);
	u32 end;

	writer->at += words;
	signals |= writer->held;
	if (!writer->waveform || !signals)
		return;

	end = min(writer->at, writer->piece_start + writer->piece_words);
	for (; at < end; at++)
		writer->waveform->control[at - writer->piece_start] |= cpu_to_le16(signals);
}

void dpled_writer_clocks(struct dpled_writer *writer, u32 signals, u32 clocks)
{
	dpled_writer_words(writer, signals, clocks * dpled_wire_words_per_clock(writer->wire));
}

void dpled_writer_ns(struct dpled_writer *writer, u32 signals, u32 ns)
{
	dpled_writer_clocks(writer, signals, dpled_wire_clocks(writer->wire, ns));
}

u32 dpled_writer_bit_words(const struct dpled_writer *writer)
{
	return dpled_wire_words_per_clock(writer->wire) / writer->waveform->bits_per_clock;
}

/* Idles up to the next multiple of @period if @words would reach across it. */
static void dpled_writer_stay_within(struct dpled_writer *writer, u32 period, u32 words)
{
	if (period && words <= period && writer->at % period + words > period)
		dpled_writer_words(writer, 0, period - writer->at % period);
}

/* Forbids a pause before each of the words from @first up to, but not including, @end. */
static void dpled_writer_forbid_pause(struct dpled_writer *writer, u32 first, u32 end)
{
	u32 at;

	end = min(end, writer->piece_start + writer->piece_words);
	for (at = max(first, writer->piece_start); at < end; at++)
		__set_bit(at - writer->piece_start, writer->waveform->no_pause);
}

void dpled_writer_no_pause(struct dpled_writer *writer, u32 clocks)
{
	u32 words = clocks * dpled_wire_words_per_clock(writer->wire);

	if (!writer->waveform)
		return;

	dpled_writer_stay_within(writer, writer->line_words, words);
	dpled_writer_stay_within(writer, writer->piece_words, words);
	if (!writer->line_words)
		dpled_writer_forbid_pause(writer, writer->at + 1, writer->at + words);
}

void dpled_writer_no_stray_clock(struct dpled_writer *writer, u32 clocks)
{
	u32 words = clocks * dpled_wire_words_per_clock(writer->wire);

	if (dpled_wire_clock_free_runs(writer->wire))
		dpled_writer_stay_within(writer, writer->line_words, words);
	dpled_writer_stay_within(writer, writer->piece_words, words);
}

void dpled_writer_guard_pulse(struct dpled_writer *writer, u32 lead, u32 words)
{
	u32 start = writer->at + lead, to_line_end;

	if (!writer->line_words) {
		dpled_writer_forbid_pause(writer, start + 1, start + words + 1);
		return;
	}

	to_line_end = writer->line_words - start % writer->line_words;
	if (to_line_end <= words)
		dpled_writer_words(writer, 0, roundup(to_line_end,
						      dpled_wire_words_per_clock(writer->wire)));
}

void dpled_writer_pulse(struct dpled_writer *writer, u32 signals, u32 words)
{
	dpled_writer_guard_pulse(writer, 0, words);
	dpled_writer_words(writer, signals, words);
}

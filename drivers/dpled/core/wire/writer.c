// SPDX-License-Identifier: GPL-2.0
/* Drawing waveforms, and keeping them clear of the places where a link pauses. */

#include "writer.h"

void dpled_writer_init(struct dpled_writer *writer, struct dpled_stream *stream, u32 piece)
{
	const struct dpled_wire *wire = stream->wire;
	const struct dpled_timing *timing = &stream->plan->timing;
	u32 words_per_clock = dpled_wire_words_per_clock(wire);

	*writer = (struct dpled_writer){
		.panel = stream->panel,
		.wire = wire,
		.settings = stream->settings,
		.stream = stream,
		.piece_words = timing->clocks * words_per_clock,
		.line_words = timing->width / dpled_wire_ticks_per_clock(wire) * words_per_clock,
		.transfer_words = wire->max_transfer / dpled_wire_clock_bytes(wire) *
				  words_per_clock,
	};
	writer->piece_start = piece * writer->piece_words;
	writer->transfer_start = writer->piece_start;
}

void dpled_writer_words(struct dpled_writer *writer, u32 signals, u32 words)
{
	u32 at = max(writer->at, writer->piece_start);
	u32 end;

	writer->at += words;
	signals |= writer->held;
	if (!writer->stream || !signals)
		return;

	end = min(writer->at, writer->piece_start + writer->piece_words);
	for (; at < end; at++)
		writer->stream->control[at - writer->piece_start] |= cpu_to_le16(signals);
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
	return writer->settings->double_edge ? 1 : dpled_wire_words_per_clock(writer->wire);
}

/* Idles up to the next multiple of @period if @words would reach across it. */
static void dpled_writer_stay_within(struct dpled_writer *writer, u32 period, u32 words)
{
	if (period && words <= period && writer->at % period + words > period)
		dpled_writer_words(writer, 0, period - writer->at % period);
}

static void dpled_writer_cut_at(struct dpled_writer *writer, u32 at)
{
	struct dpled_stream *stream = writer->stream;

	writer->transfer_start = at;
	stream->cuts[stream->cut_count++] = (at - writer->piece_start) *
					    dpled_wire_word_bytes(writer->wire);
}

void dpled_writer_cut(struct dpled_writer *writer)
{
	dpled_writer_cut_at(writer, writer->at);
}

/* All before @at may be cut anywhere, back to the end of the last call's @end. */
static void dpled_writer_cut_for(struct dpled_writer *writer, u32 at, u32 end)
{
	u32 word_bytes = dpled_wire_word_bytes(writer->wire);
	u32 aligned, cut;

	if (!writer->transfer_words || at < writer->piece_start)
		return;

	aligned = at - (at - writer->piece_start) * word_bytes % DPLED_TRANSFER_ALIGN / word_bytes;
	if (aligned >= writer->unbroken_end)
		writer->aligned_cut = aligned;
	writer->unbroken_end = end;

	while (end > writer->transfer_start + writer->transfer_words &&
	       at > writer->transfer_start) {
		/* Alignment gives way only where transfers are too short for it. */
		if (writer->aligned_cut > writer->transfer_start &&
		    end - writer->aligned_cut <= writer->transfer_words)
			cut = writer->aligned_cut;
		else
			cut = at;
		dpled_writer_cut_at(writer,
				    min(cut, writer->transfer_start + writer->transfer_words));
	}
}

void dpled_writer_no_pause(struct dpled_writer *writer, u32 clocks)
{
	u32 words = clocks * dpled_wire_words_per_clock(writer->wire);

	if (!writer->stream)
		return;

	dpled_writer_stay_within(writer, writer->line_words, words);
	dpled_writer_stay_within(writer, writer->piece_words, words);
	if (writer->at < writer->piece_start + writer->piece_words)
		dpled_writer_cut_for(writer, writer->at, writer->at + words);
}

void dpled_writer_no_stray_clock(struct dpled_writer *writer, u32 clocks)
{
	u32 words = clocks * dpled_wire_words_per_clock(writer->wire);

	if (dpled_wire_clock_free_runs(writer->wire))
		dpled_writer_stay_within(writer, writer->line_words, words);
	dpled_writer_stay_within(writer, writer->piece_words, words);
}

void dpled_writer_finish(struct dpled_writer *writer, u32 end)
{
	writer->stream->body = end;
	dpled_writer_cut_for(writer, writer->piece_start + end, writer->piece_start + end);
}

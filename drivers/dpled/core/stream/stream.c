// SPDX-License-Identifier: GPL-2.0
/*
 * The layout of a frame. Scan and upload share its clocks; the register write
 * comes last, in the dark, so that new grey codes and the gain that they were
 * made for take effect at the same VSYNC.
 */

#include "core/chips/depuw/command.h"
#include "core/wire/rows.h"

/* A shorter head than this part of the scan is not worth a message of its own. */
#define DPLED_LEAST_HEAD_PARTS	16

u32 dpled_stream_capacity(const struct dpled_panel *panel, const struct dpled_wire *wire,
			  const struct dpled_timing *timing)
{
	u32 clocks = timing->clocks;

	/* SPI keeps every write at hand, though it mostly sends one. */
	if (!dpled_wire_is_raster(wire))
		clocks += DPLED_MAX_WRITES * dpled_write_clocks(panel, false);

	return clocks * dpled_wire_words_per_clock(wire);
}

/* The last word after @start, and up to @limit, before which the link may pause; or 0. */
static u32 dpled_stream_last_pause(const struct dpled_stream *stream, u32 start, u32 limit,
				   u32 step)
{
	u32 at = rounddown(limit, step);

	while (at > start && test_bit(at, stream->no_pause))
		at -= step;

	return at > start ? at : 0;
}

/* Divides the words from the last transfer's end up to @end into transfers. */
static void dpled_stream_divide(struct dpled_stream *stream, u32 end)
{
	u32 bytes = dpled_wire_word_bytes(stream->wire), most = stream->wire->max_transfer / bytes;
	u32 clock = dpled_wire_words_per_clock(stream->wire);
	u32 aligned = max(clock, DPLED_TRANSFER_ALIGN / bytes);
	u32 at = stream->cut_count ? stream->cuts[stream->cut_count - 1] / bytes : 0;

	while (at < end) {
		/* The planner leaves room for a pause in each transfer, if not an aligned one. */
		if (most && end - at > most)
			at = dpled_stream_last_pause(stream, at, at + most, aligned) ?:
			     dpled_stream_last_pause(stream, at, at + most, clock) ?: at + most;
		else
			at = end;
		stream->cuts[stream->cut_count++] = at * bytes;
	}
}

void dpled_stream_finish(struct dpled_stream *stream, u32 end)
{
	stream->body = end;
	dpled_stream_divide(stream, stream->head);
	dpled_stream_divide(stream, end);
}

static void dpled_stream_erase_from(struct dpled_stream *stream, u32 at)
{
	const struct dpled_wire *wire = stream->wire;

	memset(&stream->control[at], 0, (stream->capacity - at) * sizeof(*stream->control));
	if (wire->word_per_edge && dpled_wire_has_clock_pin(wire))
		for (at |= 1; at < stream->capacity; at += 2)
			stream->control[at] = cpu_to_le16(DPLED_CONTROL_FALLING);
}

void dpled_stream_erase(struct dpled_stream *stream)
{
	dpled_stream_erase_from(stream, 0);
	bitmap_zero(stream->no_pause, stream->capacity);
	stream->head = 0;
	stream->cut_count = 0;
	stream->lit = false;
	stream->serial = (stream->serial + 1) ?: 1;
}

static void dpled_stream_line(struct dpled_writer *writer, u32 line, u32 row_clocks)
{
	const struct dpled_plan *plan = writer->stream->plan;

	dpled_writer_no_pause(writer, plan->line_clocks);
	dpled_rows_lead_in(writer, line);
	dpled_writer_clocks(writer, BIT(DPLED_SIGNAL_ROW), row_clocks);
	dpled_writer_clocks(writer, 0, plan->line_clocks - plan->lead_clocks - row_clocks);
}

/*
 * How many of the @lines go ahead of the upload. The later it starts, the newer
 * the picture that it can take. A raster's picture is fixed with its buffer.
 */
static u32 dpled_stream_head_lines(const struct dpled_stream *stream, u32 lines)
{
	u32 upload = stream->panel->geometry.scan * DPLED_CHANNELS *
		     dpled_latch_clocks(stream->panel, stream->settings->double_edge) +
		     DPLED_UPLOAD_MARGIN;
	/* One more, in case the chips need time to store the last latch. */
	u32 shared = DIV_ROUND_UP(upload, stream->plan->line_clocks) + 1;

	if (dpled_wire_is_raster(stream->wire) || shared + lines / DPLED_LEAST_HEAD_PARTS > lines)
		return 0;

	return rounddown(lines - shared, DPLED_TRANSFER_ALIGN);
}

static void dpled_stream_scan(struct dpled_writer *writer)
{
	struct dpled_stream *stream = writer->stream;
	u32 scan = writer->panel->geometry.scan, cycle = stream->plan->groups * scan;
	u32 lines = stream->plan->cycles * cycle, i;
	u32 head_lines = dpled_stream_head_lines(stream, lines);

	for (i = 0; i < lines; i++) {
		if (i && i == head_lines)
			stream->head = writer->at;
		dpled_stream_line(writer, i % scan,
				  i % cycle ? DPLED_ROW_CLOCKS : DPLED_FIRST_ROW_CLOCKS);
	}
}

static void dpled_stream_upload(struct dpled_writer *writer)
{
	struct dpled_stream *stream = writer->stream;
	u32 line, latch;

	if (!dpled_wire_clock_free_runs(writer->wire))
		dpled_writer_words(writer, 0, DPLED_UPLOAD_OFFSET);
	for (line = 0; line < stream->panel->geometry.scan; line++) {
		u32 *latch_at = &stream->latch_at[stream->settings->row_order[line] *
						  DPLED_CHANNELS];

		for (latch = 0; latch < DPLED_CHANNELS; latch++)
			latch_at[latch] = dpled_command_latch(writer);
	}
	dpled_writer_clocks(writer, 0, 1);
}

static void dpled_stream_writer(struct dpled_writer *writer, struct dpled_stream *stream, u32 at)
{
	dpled_writer_init(writer, stream, 0);
	writer->piece_words = stream->capacity;
	writer->at = at;
}

void dpled_stream_unlit(struct dpled_stream *stream, const struct dpled_registers *registers)
{
	struct dpled_writer writer;

	dpled_stream_erase(stream);
	dpled_stream_writer(&writer, stream, 0);
	dpled_stream_upload(&writer);
	dpled_command_write_all(&writer, registers);
	dpled_stream_finish(stream, writer.at);
}

void dpled_stream_lit(struct dpled_stream *stream, const struct dpled_registers *registers)
{
	u32 words_per_clock = dpled_wire_words_per_clock(stream->wire);
	struct dpled_writer upload, scan;

	dpled_stream_erase(stream);
	dpled_stream_writer(&scan, stream, 0);
	dpled_stream_scan(&scan);
	dpled_stream_writer(&upload, stream, stream->head);
	dpled_stream_upload(&upload);
	stream->lit = true;

	if (dpled_wire_is_raster(stream->wire)) {
		dpled_stream_finish(stream, stream->plan->body_clocks * words_per_clock);
	} else {
		dpled_stream_finish(stream, max(upload.at, scan.at));
		dpled_stream_registers(stream, registers, 0);
		dpled_stream_divide(stream,
				    stream->body + stream->plan->write_clocks * words_per_clock);
	}
}

void dpled_stream_registers(struct dpled_stream *stream, const struct dpled_registers *registers,
			    u32 write)
{
	struct dpled_writer writer;

	dpled_stream_erase_from(stream, stream->body);
	dpled_stream_writer(&writer, stream, stream->body);
	if (dpled_wire_is_raster(stream->wire))
		dpled_command_write(&writer, registers, dpled_write_address(registers, write));
	else
		dpled_command_write_all(&writer, registers);
}

// SPDX-License-Identifier: GPL-2.0
/*
 * The frame of chips that store a picture and make the PWM themselves. Scan and
 * upload share its clocks. The register write comes last, in the dark, so that new
 * grey codes and the gain that they were made for take effect at the same VSYNC.
 */

#include "core/wire/rows.h"
#include "pwm.h"

/* A shorter head than this part of the scan is not worth a message of its own. */
#define DPLED_LEAST_HEAD_PARTS	16

/*
 * How many scan lines go ahead of the upload. The later it starts, the newer the
 * picture that it can take. A raster's picture is fixed with its buffer.
 */
static u32 dpled_pwm_head_lines(const struct dpled_waveform *waveform,
				const struct dpled_plan *plan)
{
	u32 upload = dpled_pwm_upload_clocks(waveform->panel, plan);
	u32 lines = dpled_pwm_scan_lines(waveform->panel, plan);
	/* One more, in case the chips need time to store the last latch. */
	u32 shared = DIV_ROUND_UP(upload, plan->pwm.line_clocks) + 1;

	if (dpled_wire_is_raster(waveform->wire) || shared + lines / DPLED_LEAST_HEAD_PARTS > lines)
		return 0;

	return rounddown(lines - shared, DPLED_TRANSFER_ALIGN);
}

/*
 * The clock at which the scan line @index starts. A raster's lines share the scan evenly,
 * as whatever the scan left over in one piece would be a dark gap in every frame.
 */
static u32 dpled_pwm_line_start(const struct dpled_plan *plan, u32 lines, u32 index)
{
	u32 spans = plan->pwm.spans, span_clocks, span, first, end;

	if (!spans)
		return index * plan->pwm.line_clocks;

	span_clocks = plan->timing.clocks / plan->timing.height;
	span = div_u64(mul_u32_u32(index, spans), lines);
	first = DIV_ROUND_UP_ULL(mul_u32_u32(span, lines), spans);
	end = DIV_ROUND_UP_ULL(mul_u32_u32(span + 1, lines), spans);

	return span * span_clocks + (index - first) * span_clocks / (end - first);
}

/* Draws the scan lines from @first up to, but not including, @end. */
static void dpled_pwm_draw_lines(struct dpled_writer *writer, const struct dpled_plan *plan,
				 u32 first, u32 end)
{
	u32 words_per_clock = dpled_wire_words_per_clock(writer->wire);
	u32 lines = dpled_pwm_scan_lines(writer->panel, plan), index, used;
	u32 origin = writer->at - dpled_pwm_line_start(plan, lines, first) * words_per_clock;

	for (index = first; index < end; index++) {
		u32 start = origin + dpled_pwm_line_start(plan, lines, index) * words_per_clock;

		dpled_writer_words(writer, 0, start - min(start, writer->at));
		dpled_writer_no_pause(writer, plan->pwm.line_clocks);
		dpled_rows_lead_in(writer, index % writer->panel->geometry.scan,
				   plan->pwm.lead_clocks);
		used = writer->panel->chip->family->pwm->line(writer, plan, index);
		dpled_writer_clocks(writer, 0,
				    plan->pwm.line_clocks - plan->pwm.lead_clocks - used);
	}
}

void dpled_pwm_upload(struct dpled_writer *writer)
{
	u32 line, latch;

	if (!dpled_wire_clock_free_runs(writer->wire))
		dpled_writer_words(writer, 0, DPLED_UPLOAD_OFFSET);

	for (line = 0; line < writer->panel->geometry.scan; line++) {
		u32 *latch_at = writer->waveform->data_at;

		latch_at += writer->settings->row_order[line] * DPLED_CHANNELS;
		for (latch = 0; latch < DPLED_CHANNELS; latch++)
			latch_at[latch] = dpled_command_latch(writer, DPLED_CMD_DATA_LATCH);
	}

	dpled_writer_clocks(writer, 0, 1);
}

static void dpled_pwm_scan_from(struct dpled_writer *writer, const struct dpled_plan *plan,
				u32 first)
{
	struct dpled_writer upload = *writer;

	upload.held = 0;
	upload.at += plan->pwm.opening_clocks * dpled_wire_words_per_clock(writer->wire);
	dpled_pwm_upload(&upload);
	dpled_pwm_draw_lines(writer, plan, first, dpled_pwm_scan_lines(writer->panel, plan));

	writer->held = 0;
	writer->at = max(writer->at, upload.at);
}

void dpled_pwm_scan(struct dpled_writer *writer, const struct dpled_plan *plan)
{
	dpled_pwm_scan_from(writer, plan, 0);
}

void dpled_pwm_write_all(struct dpled_writer *writer, const struct dpled_plan *plan,
			 const struct dpled_registers *registers)
{
	u32 write;

	for (write = 0; write < plan->writes; write++)
		writer->panel->chip->family->pwm->write(writer, registers, write);
}

/* For chips that take nothing without a scan: registers, picture and VSYNC in every frame. */
static void dpled_pwm_whole_frame(struct dpled_writer *writer, const struct dpled_plan *plan,
				  const struct dpled_registers *registers)
{
	const struct dpled_pwm_ops *ops = writer->panel->chip->family->pwm;
	struct dpled_writer opening = *writer;

	/* The writes wait for the first line's pulses. */
	dpled_writer_clocks(&opening, 0, plan->pwm.lead_clocks + DPLED_FIRST_ROW_CLOCKS);
	ops->opening(&opening, registers);
	dpled_pwm_scan(writer, plan);
	if (dpled_wire_is_raster(writer->wire))
		writer->at = plan->pwm.body_clocks * dpled_wire_words_per_clock(writer->wire);
	ops->write(writer, registers, 0);
}

static void dpled_pwm_unlit(struct dpled_writer *writer, const struct dpled_plan *plan,
			    const struct dpled_registers *registers)
{
	u32 write;

	if (plan->pwm.opening_clocks) {
		dpled_pwm_whole_frame(writer, plan, registers);
		return;
	}

	dpled_pwm_upload(writer);
	for (write = 0; write < plan->unlit_writes; write++)
		writer->panel->chip->family->pwm->write(writer, registers, write);
}

/* A raster gets that one @write. SPI gets all, for the link to pick from. */
static void dpled_pwm_rewrite(struct dpled_waveform *waveform, const struct dpled_plan *plan,
			      const struct dpled_registers *registers, u32 write)
{
	struct dpled_writer writer;

	dpled_waveform_erase_from(waveform, waveform->body);
	dpled_writer_init_frame(&writer, waveform, waveform->body);

	if (dpled_wire_is_raster(waveform->wire))
		waveform->panel->chip->family->pwm->write(&writer, registers, write);
	else
		dpled_pwm_write_all(&writer, plan, registers);
}

static void dpled_pwm_lit(struct dpled_waveform *waveform, const struct dpled_plan *plan,
			  const struct dpled_registers *registers)
{
	u32 words_per_clock = dpled_wire_words_per_clock(waveform->wire);
	u32 head_lines = dpled_pwm_head_lines(waveform, plan);
	struct dpled_writer writer;

	dpled_writer_init_frame(&writer, waveform, 0);
	if (plan->pwm.opening_clocks) {
		dpled_pwm_whole_frame(&writer, plan, registers);
		dpled_waveform_finish(waveform, dpled_wire_is_raster(waveform->wire) ?
						waveform->capacity : writer.at);
		return;
	}

	dpled_pwm_draw_lines(&writer, plan, 0, head_lines);
	waveform->head = writer.at;
	dpled_pwm_scan_from(&writer, plan, head_lines);

	if (dpled_wire_is_raster(waveform->wire)) {
		dpled_waveform_finish(waveform, plan->pwm.body_clocks * words_per_clock);
	} else {
		dpled_waveform_finish(waveform, writer.at);
		dpled_pwm_rewrite(waveform, plan, registers, 0);
		dpled_waveform_divide(waveform,
				      waveform->body + plan->write_clocks * words_per_clock);
	}
}

/* The word at which each latch starts, by row and latch. */
static size_t dpled_pwm_data_at_size(const struct dpled_panel *panel,
				     const struct dpled_timing *timing)
{
	return panel->geometry.scan * DPLED_CHANNELS * sizeof(u32);
}

/* SPI keeps every write at hand, though it mostly sends one. */
static u32 dpled_pwm_spare_clocks(const struct dpled_panel *panel, const struct dpled_wire *wire)
{
	if (dpled_wire_is_raster(wire))
		return 0;

	return (hweight64(panel->chip->slots) | 1) * panel->chip->family->pwm->write_bits(panel);
}

const struct dpled_modulator dpled_pwm_modulator = {
	.prepare = dpled_pwm_prepare,
	.shortest = dpled_pwm_shortest,
	.fit = dpled_pwm_fit,
	.choose_rate = dpled_pwm_choose_rate,
	.data_at_size = dpled_pwm_data_at_size,
	.spare_clocks = dpled_pwm_spare_clocks,
	.lit = dpled_pwm_lit,
	.unlit = dpled_pwm_unlit,
	.rewrite = dpled_pwm_rewrite,
	.pack = dpled_pwm_pack,
};

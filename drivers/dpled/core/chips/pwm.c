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

/* A row change this far ahead of ROW is well tried. */
#define DPLED_BEST_LEAD_CLOCKS	28U

static u32 dpled_pwm_upload_clocks(const struct dpled_panel *panel, bool double_edge)
{
	return panel->geometry.scan * DPLED_CHANNELS * dpled_latch_clocks(panel, double_edge) +
	       DPLED_UPLOAD_MARGIN;
}

void dpled_pwm_prepare(struct dpled_planner *p)
{
	p->latch = dpled_latch_clocks(p->panel, p->settings->double_edge);
	p->upload = dpled_pwm_upload_clocks(p->panel, p->settings->double_edge);
	p->write = p->panel->chip->family->write_clocks(p->panel, p->settings->double_edge);
}

u64 dpled_pwm_least_scan(const struct dpled_planner *p, u32 span_clocks)
{
	if (!span_clocks)
		return mul_u32_u32(p->least_lines, p->shortest_line);

	return DIV_ROUND_UP(p->least_lines, span_clocks / p->shortest_line);
}

u32 dpled_pwm_line_clocks(const struct dpled_planner *p, const struct dpled_plan *plan, u32 spans,
			  u32 span_clocks)
{
	u32 lines = plan->groups * plan->cycles * p->panel->geometry.scan;

	return min(span_clocks / DIV_ROUND_UP(lines, spans), dpled_wire_longest_run(p->wire));
}

void dpled_pwm_set_lead(const struct dpled_planner *p, struct dpled_plan *plan)
{
	u32 spare = plan->line_clocks - plan->display_clocks - DPLED_TAIL_CLOCKS;

	plan->lead_clocks = max(p->select, min(spare, DPLED_BEST_LEAD_CLOCKS));
}

void dpled_pwm_prepare_fixed(struct dpled_planner *p, const struct dpled_fixed_line *line)
{
	dpled_pwm_prepare(p);
	p->shortest_line = max(line->line_clocks,
			       p->select + line->display_clocks + DPLED_TAIL_CLOCKS);
	p->least_lines = line->groups * p->panel->geometry.scan;
	p->unlit_writes = 1;
	p->line_culprit = "depuw,row-driver";
	p->scan_culprit = "depuw,scan";
	p->scan_terms = "the chip's groups and lines";
}

/* Takes as many cycles as fit, which gives both the most light and the highest refresh rate. */
void dpled_pwm_search_fixed(const struct dpled_planner *p, const struct dpled_fixed_line *line,
			    struct dpled_plan *plan, u32 spans, u32 span_clocks)
{
	plan->groups = line->groups;
	plan->cycles = spans * (span_clocks / p->shortest_line) / p->least_lines;
	if (!plan->cycles)
		return;

	plan->levels = line->levels;
	plan->line_clocks = dpled_pwm_line_clocks(p, plan, spans, span_clocks);
	plan->display_clocks = line->display_clocks;
	dpled_pwm_set_lead(p, plan);
	dpled_plan_set_refresh(plan);
	dpled_plan_set_lit(plan, mul_u32_u32(plan->cycles * p->least_lines, line->lit_clocks),
			   dpled_wire_dclk(p->wire));

	plan->light_limit = DPLED_LIMIT_CHIP;
	if (plan->refresh_hz < p->settings->min_refresh)
		plan->refresh_limit = DPLED_LIMIT_LINE_TIME;
	plan->merit[0] = plan->cycles;
	plan->merit[1] = U32_MAX - (plan->line_clocks - p->shortest_line);
}

/*
 * How many scan lines go ahead of the upload. The later it starts, the newer the
 * picture that it can take. A raster's picture is fixed with its buffer.
 */
static u32 dpled_pwm_head_lines(const struct dpled_waveform *waveform,
				const struct dpled_plan *plan)
{
	u32 upload = dpled_pwm_upload_clocks(waveform->panel, waveform->settings->double_edge);
	u32 lines = plan->cycles * plan->groups * waveform->panel->geometry.scan;
	/* One more, in case the chips need time to store the last latch. */
	u32 shared = DIV_ROUND_UP(upload, plan->line_clocks) + 1;

	if (dpled_wire_is_raster(waveform->wire) || shared + lines / DPLED_LEAST_HEAD_PARTS > lines)
		return 0;

	return rounddown(lines - shared, DPLED_TRANSFER_ALIGN);
}

/* Draws the scan lines from @first up to, but not including, @end. */
static void dpled_pwm_lines(struct dpled_writer *writer, const struct dpled_plan *plan, u32 first,
			    u32 end)
{
	u32 index, used;

	for (index = first; index < end; index++) {
		dpled_writer_no_pause(writer, plan->line_clocks);
		dpled_rows_lead_in(writer, index % writer->panel->geometry.scan, plan->lead_clocks);
		used = writer->panel->chip->family->line(writer, plan, index);
		dpled_writer_clocks(writer, 0, plan->line_clocks - plan->lead_clocks - used);
	}
}

void dpled_pwm_upload(struct dpled_writer *writer)
{
	u32 line, latch;

	if (!dpled_wire_clock_free_runs(writer->wire))
		dpled_writer_words(writer, 0, DPLED_UPLOAD_OFFSET);

	for (line = 0; line < writer->panel->geometry.scan; line++) {
		u32 *latch_at = &writer->waveform->latch_at[writer->settings->row_order[line] *
							    DPLED_CHANNELS];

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
	dpled_pwm_upload(&upload);
	dpled_pwm_lines(writer, plan, first,
			plan->cycles * plan->groups * writer->panel->geometry.scan);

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
		writer->panel->chip->family->write(writer, registers, write);
}

void dpled_pwm_unlit(struct dpled_writer *writer, const struct dpled_plan *plan,
		     const struct dpled_registers *registers)
{
	dpled_pwm_upload(writer);
	dpled_pwm_write_all(writer, plan, registers);
}

void dpled_pwm_lit(struct dpled_waveform *waveform, const struct dpled_plan *plan,
		   const struct dpled_registers *registers)
{
	u32 words_per_clock = dpled_wire_words_per_clock(waveform->wire);
	u32 head_lines = dpled_pwm_head_lines(waveform, plan);
	struct dpled_writer writer;

	dpled_writer_init_frame(&writer, waveform, 0);
	dpled_pwm_lines(&writer, plan, 0, head_lines);
	waveform->head = writer.at;
	dpled_pwm_scan_from(&writer, plan, head_lines);

	if (dpled_wire_is_raster(waveform->wire)) {
		dpled_waveform_finish(waveform, plan->body_clocks * words_per_clock);
	} else {
		dpled_waveform_finish(waveform, writer.at);
		dpled_pwm_registers(waveform, plan, registers, 0);
		dpled_waveform_divide(waveform,
				      waveform->body + plan->write_clocks * words_per_clock);
	}
}

void dpled_pwm_registers(struct dpled_waveform *waveform, const struct dpled_plan *plan,
			 const struct dpled_registers *registers, u32 write)
{
	struct dpled_writer writer;

	dpled_waveform_erase_from(waveform, waveform->body);
	dpled_writer_init_frame(&writer, waveform, waveform->body);

	if (dpled_wire_is_raster(waveform->wire))
		waveform->panel->chip->family->write(&writer, registers, write);
	else
		dpled_pwm_write_all(&writer, plan, registers);
}

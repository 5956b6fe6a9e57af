// SPDX-License-Identifier: GPL-2.0
/* How long the parts of a frame are on chips that make their own PWM, and whether they fit. */

#include "pwm.h"

/* A row change this far ahead of ROW is well tried. */
#define DPLED_BEST_LEAD_CLOCKS	28U

int dpled_pwm_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	const struct dpled_pwm_ops *ops = p->panel->chip->family->pwm;
	u32 write_bits = ops->write_bits(p->panel), latch_bits = dpled_latch_bits(p->panel);
	int ret = ops->prepare(p, err);

	p->upload = dpled_pwm_upload_clocks(p->panel, &p->base);
	p->base.write_clocks = write_bits / p->base.bits_per_clock;
	p->framing = (write_bits - latch_bits) / p->base.bits_per_clock + DPLED_UPLOAD_MARGIN;

	return ret;
}

/* The planner's lengths, in raster lines of @width clocks. */
struct dpled_spans {
	u32 upload;
	u32 one_write;
	u32 all_writes;
};

static struct dpled_spans dpled_raster_spans(const struct dpled_planner *p, u32 width)
{
	u32 latches = p->panel->geometry.scan * DPLED_CHANNELS;
	u32 write = p->base.write_clocks, longest = write + p->write_slack;

	/* Where blanking has clocks, it must not fall in a run of data, or right after one. */
	if (dpled_wire_clock_free_runs(p->wire))
		return (struct dpled_spans){
			.upload = DIV_ROUND_UP(latches, (width - 1) / dpled_latch_bits(p->panel)),
			.one_write = 1,
			.all_writes = DIV_ROUND_UP(p->base.unlit_writes, width / write),
		};

	return (struct dpled_spans){
		.upload = DIV_ROUND_UP(p->upload, width),
		.one_write = DIV_ROUND_UP(longest, width),
		.all_writes = DIV_ROUND_UP(p->base.unlit_writes * longest, width),
	};
}

u64 dpled_pwm_shortest(const struct dpled_planner *p, u32 line_clocks, enum dpled_limit *limit)
{
	u64 upload, scan;

	if (line_clocks) {
		struct dpled_spans lines = dpled_raster_spans(p, line_clocks);

		upload = lines.upload + lines.all_writes;
		scan = DIV_ROUND_UP(p->least_lines, line_clocks / p->shortest_line) +
		       lines.one_write;
	} else {
		upload = p->upload + p->base.write_clocks;
		scan = mul_u32_u32(p->least_lines, p->shortest_line) + p->base.write_clocks;
	}
	*limit = upload > scan ? DPLED_LIMIT_UPLOAD : DPLED_LIMIT_LINE_TIME;

	return max(upload, scan);
}

enum dpled_limit dpled_pwm_fit(const struct dpled_planner *p, struct dpled_plan *plan)
{
	const struct dpled_timing *timing = &plan->timing;
	u32 spans = 1, span_clocks;
	struct dpled_spans lines;

	if (dpled_wire_is_raster(p->wire)) {
		span_clocks = timing->clocks / timing->height;
		if (dpled_wire_clock_free_runs(p->wire) && plan->write_clocks > span_clocks)
			return DPLED_LIMIT_UPLOAD;
		/* The same raster carries the unlit frame, which may have every write. */
		lines = dpled_raster_spans(p, span_clocks);
		if (lines.upload + lines.all_writes > timing->height)
			return DPLED_LIMIT_UPLOAD;
		spans = timing->height - lines.one_write;
	} else {
		if (p->upload + plan->write_clocks > timing->clocks)
			return DPLED_LIMIT_UPLOAD;
		span_clocks = timing->clocks - plan->write_clocks;
	}

	plan->pwm.body_clocks = spans * span_clocks;
	p->panel->chip->family->pwm->search(p, plan, spans, span_clocks);

	return plan->levels ? DPLED_LIMIT_NONE : DPLED_LIMIT_LINE_TIME;
}

u32 dpled_pwm_line_clocks(const struct dpled_planner *p, const struct dpled_plan *plan, u32 spans,
			  u32 span_clocks)
{
	u32 lines = dpled_pwm_scan_lines(p->panel, plan);

	return min(span_clocks / DIV_ROUND_UP(lines, spans), dpled_wire_longest_run(p->wire));
}

void dpled_pwm_set_lead(const struct dpled_planner *p, struct dpled_plan *plan)
{
	u32 spare = plan->pwm.line_clocks - plan->pwm.display_clocks - DPLED_TAIL_CLOCKS;

	plan->pwm.lead_clocks = max(p->select, min(spare, DPLED_BEST_LEAD_CLOCKS));
}

void dpled_pwm_prepare_fixed(struct dpled_planner *p, const struct dpled_fixed_line *line)
{
	p->shortest_line = max(line->line_clocks,
			       p->select + line->display_clocks + DPLED_TAIL_CLOCKS);
	p->least_lines = line->groups * p->panel->geometry.scan;
	p->base.unlit_writes = 1;
	p->line_cause = "depuw,row-driver";
	p->scan_cause = "depuw,scan";
	p->scan_terms = "the chip's groups and lines";
}

/* Takes as many cycles as fit, which gives both the most light and the highest refresh rate. */
void dpled_pwm_search_fixed(const struct dpled_planner *p, const struct dpled_fixed_line *line,
			    struct dpled_plan *plan, u32 spans, u32 span_clocks)
{
	plan->pwm.groups = line->groups;
	plan->pwm.cycles = spans * (span_clocks / p->shortest_line) / p->least_lines;
	if (!plan->pwm.cycles)
		return;

	plan->levels = line->levels;
	plan->pwm.line_clocks = dpled_pwm_line_clocks(p, plan, spans, span_clocks);
	plan->pwm.display_clocks = line->display_clocks;
	dpled_pwm_set_lead(p, plan);
	dpled_plan_set_refresh(plan, plan->pwm.groups * plan->pwm.cycles);
	dpled_plan_set_lit(plan, mul_u32_u32(plan->pwm.cycles * p->least_lines, line->lit_clocks),
			   dpled_wire_dclk(p->wire));

	plan->light_limit = DPLED_LIMIT_CHIP;
	if (plan->refresh_hz < p->settings->min_refresh)
		plan->refresh_limit = DPLED_LIMIT_LINE_TIME;
	plan->merit[0] = plan->pwm.cycles;
	plan->merit[1] = U32_MAX - (plan->pwm.line_clocks - p->shortest_line);
}

// SPDX-License-Identifier: GPL-2.0
/* How long the parts of a frame are on chips that make their own PWM, and whether they fit. */

#include "pwm.h"

/* A row change this far ahead of ROW is well tried. */
#define DPLED_BEST_LEAD_CLOCKS	28U
/* Less than this part more light is not worth a rate at which video plays unevenly. */
#define DPLED_LEAST_GAIN_PARTS	8
/* A dark gap of this part of a frame flickers by 4% of the light, which nobody sees. */
#define DPLED_GAP_PARTS		25
/* Nor does anybody see a gap that comes this often. */
#define DPLED_FLICKER_HZ	110U

int dpled_pwm_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	const struct dpled_pwm_ops *ops = p->panel->chip->family->pwm;
	u32 write_bits = ops->write_bits(p->panel), latch_bits = dpled_latch_bits(p->panel);
	int ret;

	/* Every line opens with its row change, so this time also follows a blanking. */
	p->select = max(p->select, dpled_wire_clocks(p->wire, p->settings->dead_time_ns));
	ret = ops->prepare(p, err);

	p->upload = dpled_pwm_upload_clocks(p->panel, &p->base);
	p->base.write_clocks = write_bits / p->base.bits_per_clock;
	p->framing = (write_bits - min(write_bits, latch_bits)) / p->base.bits_per_clock +
		     DPLED_UPLOAD_MARGIN;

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
		plan->pwm.spans = spans;
	} else {
		if (p->upload + plan->write_clocks > timing->clocks)
			return DPLED_LIMIT_UPLOAD;
		span_clocks = timing->clocks - plan->write_clocks;
	}

	plan->pwm.body_clocks = spans * span_clocks;
	p->panel->chip->family->pwm->search(p, plan, spans, span_clocks);

	return plan->levels ? DPLED_LIMIT_NONE : DPLED_LIMIT_LINE_TIME;
}

/* Takes the plan for the planner's rate if it gives more than @least_ppm of light. */
static bool dpled_pwm_try_rate(const struct dpled_planner *p, struct dpled_plan *plan,
			       dpled_plan_fn plan_at_rate, u32 least_ppm)
{
	struct dpled_plan faster;
	struct dpled_error err;

	if (p->frame_rate > DPLED_MAX_FRAME_RATE || plan_at_rate(p, &faster, &err) ||
	    faster.lit_ppm <= least_ppm || faster.refresh_hz < plan->refresh_hz)
		return false;

	*plan = faster;
	plan->timing.limit = DPLED_LIMIT_NONE;
	plan->timing.raised = true;

	return true;
}

/* A PWM cycle may end well before the frame does, and only a VSYNC starts the next. */
int dpled_pwm_choose_rate(struct dpled_planner *p, struct dpled_plan *plan,
			  dpled_plan_fn plan_at_rate, struct dpled_error *err)
{
	int ret = plan_at_rate(p, plan, err);

	if (ret)
		return ret;

	/* Lines that are lit for a fixed time give most light in a frame that they just fill. */
	if (plan->light_limit == DPLED_LIMIT_CHIP) {
		p->least_lines = dpled_pwm_scan_lines(p->panel, plan);
		p->frame_rate = DPLED_MAX_FRAME_RATE;
		dpled_pwm_try_rate(p, plan, plan_at_rate,
				   plan->lit_ppm + plan->lit_ppm / DPLED_LEAST_GAIN_PARTS);
		return 0;
	}

	/* Others take the least multiple of the rate that is bright enough. */
	while (p->may_raise_rate && plan->lit_ppm < DPLED_BRIGHT_PPM &&
	       plan->light_limit == DPLED_LIMIT_CYCLE) {
		p->frame_rate += p->panel->frame_rate;
		if (!dpled_pwm_try_rate(p, plan, plan_at_rate, plan->lit_ppm))
			break;
	}

	return 0;
}

/* The register write and the link's pause are one dark gap in each frame. */
bool dpled_pwm_is_steady(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	u64 write_ns = div_u64(mul_u32_u32(plan->timing.clocks - plan->pwm.body_clocks,
					   NSEC_PER_SEC), dpled_wire_dclk(p->wire));

	return plan->frame_millihz > DPLED_FLICKER_HZ * DPLED_MILLI ||
	       write_ns + plan->pause_ns < plan->timing.period_ns / DPLED_GAP_PARTS;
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
	p->least_lines = line->least_groups * p->panel->geometry.scan;
	p->base.unlit_writes = 1;
	p->line_cause = p->settings->dead_time_ns ? "dead_time_ns" : "depuw,row-driver";
	p->scan_cause = "depuw,scan";
	p->scan_terms = "the chip's groups and lines";
}

/* Takes as many cycles as fit, which gives both the most light and the highest refresh rate. */
void dpled_pwm_search_fixed(const struct dpled_planner *p, const struct dpled_fixed_line *line,
			    struct dpled_plan *plan, u32 spans, u32 span_clocks)
{
	u32 scans = spans * (span_clocks / p->shortest_line) / p->panel->geometry.scan;

	/* A frame that was shortened for the sake of light is no reason to refuse more groups. */
	if (scans < (plan->timing.raised && p->panel->chip->groups_field.mask ? 1 :
									       line->least_groups))
		return;

	plan->pwm.groups = min(scans, line->groups);
	plan->pwm.cycles = scans / plan->pwm.groups;
	plan->may_draw_more = plan->pwm.groups < line->groups;
	plan->levels = min_t(u32, BIT(min(p->settings->grey_bits ?: line->bits, line->bits)),
			     plan->pwm.groups * line->group_levels);
	plan->pwm.line_clocks = dpled_pwm_line_clocks(p, plan, spans, span_clocks);
	plan->pwm.display_clocks = line->display_clocks;
	dpled_pwm_set_lead(p, plan);
	dpled_plan_set_refresh(plan, plan->pwm.groups * plan->pwm.cycles);
	dpled_plan_set_lit(plan, mul_u32_u32(dpled_pwm_scan_lines(p->panel, plan),
					     line->lit_clocks),
			   dpled_wire_dclk(p->wire));

	plan->light_limit = DPLED_LIMIT_CHIP;
	if (plan->refresh_hz < p->settings->min_refresh)
		plan->refresh_limit = DPLED_LIMIT_LINE_TIME;
	plan->merit[0] = dpled_pwm_is_steady(p, plan);
	plan->merit[1] = plan->pwm.groups * plan->pwm.cycles;
	plan->merit[2] = U32_MAX - (plan->pwm.line_clocks - p->shortest_line);
}

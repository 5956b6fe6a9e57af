// SPDX-License-Identifier: GPL-2.0
/*
 * The planner. It meets the frame rate, then the refresh rate, then keeps to what
 * has lit real panels, then takes the most grey levels, then the most time lit.
 */

#include "core/chips/depuw/command.h"
#include "core/wire/rows.h"

/* A row change this far ahead of ROW is well tried. */
#define DPLED_BEST_LEAD_CLOCKS	28U
#define DPLED_MAX_PERIOD_NS	(NSEC_PER_SEC / DPLED_MIN_FRAME_RATE)
#define DPLED_MAX_PERIOD_MS	(DPLED_MAX_PERIOD_NS / NSEC_PER_MSEC)
/* Rasters whose rates are this close to the wanted one count as meeting it. */
#define DPLED_RATE_PARTS	500
#define DPLED_RASTER_WIDTHS	128
/* A plan that is lit for less of the time counts as dim. */
#define DPLED_BRIGHT_PPM	600000

struct dpled_range {
	u32 min;
	u32 max;
};

/* What every candidate has in common. All lengths are in clocks. */
struct dpled_planner {
	const struct dpled_panel *panel;
	const struct dpled_wire *wire;
	const struct dpled_settings *settings;
	struct dpled_range groups;
	struct dpled_range line_levels;
	struct dpled_range multiplier;
	struct dpled_range cycles;
	u32 frame_rate;
	u32 blanking_gclks;
	u32 select;
	u32 dark;
	u32 shortest_line;
	u32 latch;
	u32 upload;
	u32 write;
	u32 writes;
};

static const struct {
	const char *name;
	const char *reason;
} dpled_limits[] = {
	[DPLED_LIMIT_NONE] = { "none", "the wanted rates are met" },
	[DPLED_LIMIT_UPLOAD] = {
		"upload", "sending the picture takes longer; raise DCLK or shorten the chain"
	},
	[DPLED_LIMIT_LINE_TIME] = {
		"line-time", "the lines cannot be made shorter; raise DCLK"
	},
	[DPLED_LIMIT_GROUPS] = {
		"groups", "no more PWM groups fit this mode; try high-grey-async"
	},
	[DPLED_LIMIT_RASTER] = {
		"raster-size", "the host's largest picture takes less time; lower DCLK"
	},
	[DPLED_LIMIT_CYCLE] = {
		"pwm-cycle", "the PWM cycle is shorter than the frame; raise the frame rate"
	},
	[DPLED_LIMIT_LINE_CHANGE] = {
		"line-change", "the LEDs are dark between lines; raise DCLK or lower line_change"
	},
};

const char *dpled_limit_name(enum dpled_limit limit)
{
	return dpled_limits[limit].name;
}

const char *dpled_limit_reason(enum dpled_limit limit)
{
	return dpled_limits[limit].reason;
}

static struct dpled_range dpled_range(u32 pinned, u32 min, u32 max)
{
	return (struct dpled_range){ pinned ?: min, pinned ?: max };
}

/* The slowest colour decides. */
static u32 dpled_blanking_gclks(const struct dpled_registers *registers)
{
	u32 longest = 0, c;

	for (c = 0; c < DPLED_COLOURS; c++) {
		u32 value = registers->value[DPLED_REG_BLANKING][c];

		longest = max_t(u32, longest, 2 * (FIELD_GET(DPLED_BLANKING_START, value) + 1) +
					      2 * (FIELD_GET(DPLED_BLANKING_TIME, value) + 1));
	}

	return longest;
}

static u32 dpled_display_clocks(const struct dpled_planner *p, u32 line_levels, u32 multiplier)
{
	return max(DIV_ROUND_UP(p->blanking_gclks + line_levels, multiplier),
		   DPLED_FIRST_ROW_CLOCKS);
}

static void dpled_planner_init(struct dpled_planner *p, const struct dpled_panel *panel,
			       const struct dpled_wire *wire, const struct dpled_settings *settings)
{
	u32 most_multiplier = DPLED_MAX_MULTIPLIER;

	if (settings->limits == DPLED_LIMITS_PROVEN)
		most_multiplier = clamp(DPLED_PROVEN_PWM_CLOCK_HZ / (dpled_wire_dclk(wire) ?: 1),
					1U, DPLED_PROVEN_MULTIPLIER);

	*p = (struct dpled_planner){
		.panel = panel,
		.wire = wire,
		.settings = settings,
		.groups = dpled_range(settings->groups, 1, panel->chip->max_groups),
		.line_levels = dpled_range(settings->line_levels, DPLED_LEVEL_STEP,
					   panel->chip->max_line_levels),
		.multiplier = dpled_range(settings->multiplier, 1, most_multiplier),
		.cycles = dpled_range(settings->repeats, 1, dpled_mode_max_cycles(settings->mode)),
		.frame_rate = panel->frame_rate,
		.blanking_gclks = dpled_blanking_gclks(&settings->registers),
		.select = dpled_rows_select_clocks(panel, wire, settings),
		.latch = dpled_latch_clocks(panel, settings->double_edge),
		.write = dpled_write_clocks(panel, settings->double_edge),
		.writes = dpled_write_count(&settings->registers),
	};
	/* A width that the chip takes as a lesser one may still take its whole time. */
	if (settings->registers.value[DPLED_REG_WIDTH][DPLED_RED] == DPLED_WIDE_WIDTH &&
	    p->line_levels.max == panel->chip->max_line_levels)
		p->blanking_gclks += (DPLED_WIDE_WIDTH + 1) * DPLED_LEVEL_STEP - p->line_levels.max;
	p->upload = panel->geometry.scan * DPLED_CHANNELS * p->latch + DPLED_UPLOAD_MARGIN;
	p->dark = max(settings->line_change, p->select + DPLED_TAIL_CLOCKS);
	p->shortest_line = p->dark + dpled_display_clocks(p, p->line_levels.min, p->multiplier.max);
}

static u32 dpled_least_lines(const struct dpled_planner *p)
{
	return p->groups.min * p->cycles.min * p->panel->geometry.scan;
}

/* The same lengths, in raster lines of @width clocks. */
struct dpled_spans {
	u32 upload;
	u32 one_write;
	u32 all_writes;
};

static struct dpled_spans dpled_raster_spans(const struct dpled_planner *p, u32 width)
{
	u32 latches = p->panel->geometry.scan * DPLED_CHANNELS;
	u32 longest = p->write + dpled_write_slack(p->wire);

	/* Where blanking has clocks, it must not fall in a run of data, or right after one. */
	if (dpled_wire_clock_free_runs(p->wire))
		return (struct dpled_spans){
			.upload = DIV_ROUND_UP(latches, (width - 1) / p->latch),
			.one_write = 1,
			.all_writes = DIV_ROUND_UP(p->writes, width / p->write),
		};

	return (struct dpled_spans){
		.upload = DIV_ROUND_UP(p->upload, width),
		.one_write = DIV_ROUND_UP(longest, width),
		.all_writes = DIV_ROUND_UP(p->writes * longest, width),
	};
}

/* A higher rank is nearer to what has lit real panels. Enough light comes before that. */
static u32 dpled_plan_rank(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	u32 lines = plan->groups * plan->cycles * p->panel->geometry.scan;

	if (p->settings->limits != DPLED_LIMITS_PROVEN)
		return 0;

	return (plan->lit_ppm >= DPLED_BRIGHT_PPM) << 3 | dpled_plan_has_proven_groups(plan) << 2 |
	       (plan->pause_ns <= DPLED_PROVEN_PAUSE_NS) << 1 |
	       (dpled_line_is_proven(plan->line_clocks) &&
		/* Short lines are no gain if a long dark stretch makes up for them. */
		dpled_line_is_proven(plan->body_clocks / lines));
}

static u32 dpled_plan_lit_ppm(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	u64 lit_gclks = mul_u32_u32(plan->levels * plan->cycles, p->panel->geometry.scan);
	u64 lit_ns = div_u64(lit_gclks * NSEC_PER_SEC, dpled_wire_dclk(p->wire) * plan->multiplier);

	return div_u64(lit_ns * 1000000, plan->timing.period_ns);
}

static bool dpled_plan_is_better(const struct dpled_planner *p, const struct dpled_plan *a,
				 const struct dpled_plan *b)
{
	u32 wanted = p->settings->min_refresh;

	if (min(a->refresh_hz, wanted) != min(b->refresh_hz, wanted))
		return a->refresh_hz > b->refresh_hz;
	if (dpled_plan_rank(p, a) != dpled_plan_rank(p, b))
		return dpled_plan_rank(p, a) > dpled_plan_rank(p, b);
	if (a->levels != b->levels)
		return a->levels > b->levels;
	if (a->cycles * b->multiplier != b->cycles * a->multiplier)
		return a->cycles * b->multiplier > b->cycles * a->multiplier;

	return a->refresh_hz > b->refresh_hz;
}

/* Tries each multiplier with the groups, cycles and line length in @candidate. */
static void dpled_plan_try(const struct dpled_planner *p, struct dpled_plan *candidate,
			   struct dpled_plan *best)
{
	u32 m;

	candidate->refresh_hz = div_u64(mul_u32_u32(candidate->frame_millihz,
						    candidate->groups * candidate->cycles),
					DPLED_MILLI);

	for (m = p->multiplier.min; m <= p->multiplier.max; m++) {
		u32 gclks = (candidate->line_clocks - p->dark) * m;

		if (gclks < p->blanking_gclks + p->line_levels.min)
			continue;

		candidate->multiplier = m;
		candidate->line_levels = min(rounddown(gclks - p->blanking_gclks, DPLED_LEVEL_STEP),
					     p->line_levels.max);
		candidate->levels = candidate->line_levels * candidate->groups;
		candidate->lit_ppm = dpled_plan_lit_ppm(p, candidate);
		if (!best->levels || dpled_plan_is_better(p, candidate, best))
			*best = *candidate;
	}
}

/* A transfer must hold two lines, as a latch may forbid the pause after one of them. */
static u32 dpled_longest_line(const struct dpled_wire *wire)
{
	return wire->max_transfer ? wire->max_transfer / dpled_wire_clock_bytes(wire) / 2 : U32_MAX;
}

/* Lines are stretched to fill @spans of @span_clocks, which keeps the light even. */
static void dpled_plan_search(const struct dpled_planner *p, struct dpled_plan *plan, u32 spans,
			      u32 span_clocks)
{
	u32 longest = dpled_longest_line(p->wire);
	struct dpled_plan c = *plan;

	for (c.cycles = p->cycles.min; c.cycles <= p->cycles.max; c.cycles++) {
		for (c.groups = p->groups.min; c.groups <= p->groups.max; c.groups++) {
			u32 lines = c.groups * c.cycles * p->panel->geometry.scan;

			c.line_clocks = min(span_clocks / DIV_ROUND_UP(lines, spans), longest);
			if (c.line_clocks < p->shortest_line)
				break;
			dpled_plan_try(p, &c, plan);
		}
	}
}

static void dpled_plan_complete(const struct dpled_planner *p, struct dpled_plan *plan)
{
	u32 lines = plan->groups * plan->cycles * p->panel->geometry.scan, spare;

	plan->display_clocks = dpled_display_clocks(p, plan->line_levels, plan->multiplier);
	spare = plan->line_clocks - plan->display_clocks - DPLED_TAIL_CLOCKS;
	plan->lead_clocks = max(p->select, min(spare, DPLED_BEST_LEAD_CLOCKS));

	if (plan->body_clocks / lines > plan->display_clocks + 2 * p->dark)
		plan->light_limit = DPLED_LIMIT_CYCLE;
	else
		plan->light_limit = DPLED_LIMIT_LINE_CHANGE;

	if (plan->refresh_hz >= p->settings->min_refresh)
		plan->refresh_limit = DPLED_LIMIT_NONE;
	else if (plan->groups == p->groups.max && plan->cycles == p->cycles.max)
		plan->refresh_limit = DPLED_LIMIT_GROUPS;
	else
		plan->refresh_limit = DPLED_LIMIT_LINE_TIME;
}

static u32 dpled_pause_ns(const struct dpled_wire *wire, const struct dpled_timing *timing)
{
	if (!dpled_wire_is_raster(wire))
		return wire->gap_ns;
	if (dpled_wire_clock_free_runs(wire))
		return 0;

	return div_u64(mul_u32_u32(timing->period_ns, wire->raster.vblank),
		       timing->height + wire->raster.vblank);
}

/* Returns what does not fit into @timing, if anything. */
static enum dpled_limit dpled_plan_fit(const struct dpled_planner *p, struct dpled_plan *plan,
				       const struct dpled_timing *timing)
{
	u32 spans = 1, span_clocks;
	struct dpled_spans lines;

	*plan = (struct dpled_plan){
		.timing = *timing,
		.writes = p->writes,
		.write_clocks = p->write,
		.pause_ns = dpled_pause_ns(p->wire, timing),
		.frame_millihz = DIV_ROUND_CLOSEST_ULL((u64)NSEC_PER_SEC * DPLED_MILLI,
						       timing->period_ns),
	};

	if (dpled_wire_is_raster(p->wire)) {
		span_clocks = timing->width / dpled_wire_ticks_per_clock(p->wire);
		if (dpled_wire_clock_free_runs(p->wire) && p->write > span_clocks)
			return DPLED_LIMIT_UPLOAD;
		/* The same raster carries the unlit frame, which has every write. */
		lines = dpled_raster_spans(p, span_clocks);
		if (lines.upload + lines.all_writes > timing->height)
			return DPLED_LIMIT_UPLOAD;
		spans = timing->height - lines.one_write;
	} else {
		if (p->upload + p->write > timing->clocks)
			return DPLED_LIMIT_UPLOAD;
		span_clocks = timing->clocks - p->write;
	}

	plan->body_clocks = spans * span_clocks;
	dpled_plan_search(p, plan, spans, span_clocks);
	if (!plan->levels)
		return DPLED_LIMIT_LINE_TIME;
	dpled_plan_complete(p, plan);

	return DPLED_LIMIT_NONE;
}

/* The setting that most likely keeps the scan from being made shorter. */
static const char *dpled_scan_culprit(const struct dpled_settings *settings)
{
	if (settings->repeats > 1)
		return "repeats";
	if (settings->groups > 1)
		return "groups";

	return settings->line_levels ? "line_levels" : "line_change";
}

/* The pauses and the framing of the writes do not shrink with the chain. */
static u64 dpled_modules_that_fit(const struct dpled_planner *p, u64 period_ns)
{
	u64 framing = mul_u32_u32(p->write - p->latch + DPLED_UPLOAD_MARGIN, NSEC_PER_SEC);
	u64 fixed_ns = DIV_ROUND_UP_ULL(framing, dpled_wire_dclk(p->wire)) + p->wire->gap_ns;

	return div64_u64(p->panel->geometry.chain * (DPLED_MAX_PERIOD_NS - fixed_ns),
			 period_ns - fixed_ns);
}

static int dpled_fail_too_slow(const struct dpled_planner *p, enum dpled_limit limit, u64 period_ns,
			       struct dpled_error *err)
{
	const struct dpled_geometry *geometry = &p->panel->geometry;
	u64 ms = DIV_ROUND_UP_ULL(period_ns, NSEC_PER_MSEC);

	if (limit == DPLED_LIMIT_LINE_TIME)
		return dpled_fail(err, -ERANGE,
				  "%s: groups, line levels, repeats and line change make a frame of %llu ms at a DCLK of %u Hz; allowed: up to %ld ms",
				  dpled_scan_culprit(p->settings), ms, dpled_wire_dclk(p->wire),
				  DPLED_MAX_PERIOD_MS);

	return dpled_fail(err, -ERANGE,
			  "depuw,chain-length: up to module %u, a frame takes %llu ms at a DCLK of %u Hz; allowed: up to %ld ms, which is %llu modules",
			  geometry->chain - 1, ms, dpled_wire_dclk(p->wire),
			  DPLED_MAX_PERIOD_MS, dpled_modules_that_fit(p, period_ns));
}

static int dpled_time_spi(const struct dpled_planner *p, struct dpled_timing *timing,
			  struct dpled_error *err)
{
	u64 upload = p->upload;
	u64 scan = mul_u32_u32(dpled_least_lines(p), p->shortest_line);
	u32 wanted_ns = NSEC_PER_SEC / p->frame_rate, gap_ns = p->wire->gap_ns;
	u32 dclk = dpled_wire_dclk(p->wire);
	u64 clocks = max(upload, scan) + p->write;
	u64 least_ns = DIV_ROUND_UP_ULL(clocks * NSEC_PER_SEC, dclk) + gap_ns;

	if (least_ns <= wanted_ns) {
		*timing = (struct dpled_timing){
			.period_ns = wanted_ns,
			.clocks = div_u64(mul_u32_u32(wanted_ns - gap_ns, dclk), NSEC_PER_SEC),
		};
		return 0;
	}

	*timing = (struct dpled_timing){
		.period_ns = least_ns,
		.clocks = clocks,
		.limit = upload > scan ? DPLED_LIMIT_UPLOAD : DPLED_LIMIT_LINE_TIME,
	};
	if (least_ns > DPLED_MAX_PERIOD_NS)
		return dpled_fail_too_slow(p, timing->limit, least_ns, err);

	return 0;
}

/* The height that comes nearest to the wanted rate at this @width. */
static int dpled_time_raster(const struct dpled_planner *p, struct dpled_timing *timing, u32 width,
			     struct dpled_error *err)
{
	const struct dpled_raster_limits *raster = &p->wire->raster;
	u32 clocks = width / dpled_wire_ticks_per_clock(p->wire), total = width + raster->hblank;
	u32 wanted = p->wire->rate / p->frame_rate / total;
	struct dpled_spans lines;
	u32 upload, scan, least;
	u64 period_ns;

	if (p->shortest_line > clocks)
		return dpled_fail(err, -ERANGE,
				  "%s: a scan line takes %u clocks; allowed: the %u in a line of the host",
				  p->settings->line_levels ? "line_levels" : "line_change",
				  p->shortest_line, clocks);
	if (dpled_wire_clock_free_runs(p->wire) && p->write > clocks)
		return dpled_fail(err, -ERANGE,
				  "depuw,chain-length: up to module %u, a write takes %u clocks; allowed: the %u in a line of the host",
				  p->panel->geometry.chain - 1, p->write, clocks);

	lines = dpled_raster_spans(p, clocks);
	upload = lines.upload + lines.all_writes;
	scan = DIV_ROUND_UP(dpled_least_lines(p), clocks / p->shortest_line) + lines.one_write;
	least = max(upload, scan);
	if (least > raster->max_height)
		return dpled_fail(err, -ERANGE,
				  "depuw,chain-length: up to module %u, a frame takes %u lines; allowed: the host's %u",
				  p->panel->geometry.chain - 1, least, raster->max_height);

	*timing = (struct dpled_timing){ .width = width };
	if (least + raster->vblank > wanted) {
		timing->height = least;
		timing->limit = upload > scan ? DPLED_LIMIT_UPLOAD : DPLED_LIMIT_LINE_TIME;
	} else if (wanted > raster->max_height + raster->vblank) {
		timing->height = raster->max_height;
		timing->limit = DPLED_LIMIT_RASTER;
	} else {
		timing->height = wanted - raster->vblank;
	}

	period_ns = DIV_ROUND_CLOSEST_ULL(mul_u32_u32(total, timing->height + raster->vblank) *
					  NSEC_PER_SEC, p->wire->rate);
	if (period_ns > DPLED_MAX_PERIOD_NS + NSEC_PER_MSEC)
		return dpled_fail_too_slow(p, timing->limit, period_ns, err);
	timing->period_ns = period_ns;
	timing->clocks = clocks * timing->height;

	return 0;
}

static u32 dpled_rate_error(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	u32 wanted = p->frame_rate * DPLED_MILLI;
	u32 error = max(wanted, plan->frame_millihz) - min(wanted, plan->frame_millihz);

	return div_u64(mul_u32_u32(error, DPLED_RATE_PARTS), wanted);
}

/* Widths differ in how well lines pack into them, so each gets a plan of its own. */
static int dpled_plan_raster(const struct dpled_planner *p, struct dpled_plan *best,
			     struct dpled_error *err)
{
	const struct dpled_raster_limits *raster = &p->wire->raster;
	u32 unit = raster->width_step ?: 1, step, width;
	struct dpled_timing timing;
	struct dpled_plan plan;
	int ret = 0;

	/* With DCLK on a data bit, a word is two pixels. */
	while (dpled_wire_has_clock_pin(p->wire) && unit % (2 * DPLED_LATCH_ALIGN))
		unit *= 2;
	step = roundup(DIV_ROUND_UP(raster->max_width, DPLED_RASTER_WIDTHS), unit);
	if (step > raster->max_width)
		return dpled_fail(err, -ERANGE, "the host's lines of %u pixels are too short",
				  raster->max_width);

	/* The widest comes last, as its reason for failing is the one to report. */
	best->levels = 0;
	for (width = rounddown(raster->max_width, unit) % step ?: step; width <= raster->max_width;
	     width += step) {
		ret = dpled_time_raster(p, &timing, width, err);
		if (ret || dpled_plan_fit(p, &plan, &timing))
			continue;

		if (!best->levels || dpled_rate_error(p, &plan) < dpled_rate_error(p, best) ||
		    (dpled_rate_error(p, &plan) == dpled_rate_error(p, best) &&
		     !dpled_plan_is_better(p, best, &plan)))
			*best = plan;
	}

	return best->levels ? 0 : ret;
}

static int dpled_plan_check_link(const struct dpled_planner *p, struct dpled_error *err)
{
	const struct dpled_wire *wire = p->wire;

	if (dpled_wire_dclk(wire) < DPLED_MIN_DCLK_HZ || dpled_wire_dclk(wire) > DPLED_MAX_DCLK_HZ)
		return dpled_fail(err, -ERANGE, "the link makes a DCLK of %u Hz; allowed: %u to %u",
				  dpled_wire_dclk(wire), DPLED_MIN_DCLK_HZ, DPLED_MAX_DCLK_HZ);
	if (p->settings->double_edge && !wire->word_per_edge)
		return dpled_fail(err, -EINVAL,
				  "clock_edge: double needs a link with depuw,word-per-edge; allowed: single");
	if (p->settings->sdr_command == DPLED_SDR_EDGES && !wire->word_per_edge)
		return dpled_fail(err, -EINVAL,
				  "sdr_command: edges needs a link with depuw,word-per-edge; allowed: clocks, none");
	if (p->shortest_line > dpled_longest_line(wire))
		return dpled_fail(err, -ERANGE,
				  "%s: a scan line takes %u clocks; allowed: the %u in half a transfer",
				  p->settings->line_levels ? "line_levels" : "line_change",
				  p->shortest_line, dpled_longest_line(wire));

	return 0;
}

static int dpled_plan_in(const struct dpled_planner *p, struct dpled_plan *plan,
			 const struct dpled_timing *timing, struct dpled_error *err)
{
	switch (dpled_plan_fit(p, plan, timing)) {
	case DPLED_LIMIT_NONE:
		return 0;
	case DPLED_LIMIT_UPLOAD:
		return dpled_fail(err, -ERANGE,
				  "picture and registers take %u clocks or more; allowed: what fits a frame of %u",
				  p->upload + p->write, timing->clocks);
	default:
		return dpled_fail(err, -ERANGE,
				  "groups, line levels, repeats and line change make %u lines of %u clocks; allowed: what fits a frame of %u",
				  dpled_least_lines(p), p->shortest_line, timing->clocks);
	}
}

static int dpled_plan_at_rate(const struct dpled_planner *p, struct dpled_plan *plan,
			      struct dpled_error *err)
{
	struct dpled_timing timing;

	if (dpled_wire_is_raster(p->wire))
		return dpled_plan_raster(p, plan, err);

	return dpled_time_spi(p, &timing, err) ?: dpled_plan_in(p, plan, &timing, err);
}

/*
 * At a low scan the longest PWM cycle ends well before the frame does, and only a
 * VSYNC starts the next. Takes the least multiple of the rate that is bright enough.
 */
static void dpled_plan_raise_rate(struct dpled_planner *p, struct dpled_plan *plan)
{
	struct dpled_plan faster;
	struct dpled_error err;

	while (plan->lit_ppm < DPLED_BRIGHT_PPM && plan->light_limit == DPLED_LIMIT_CYCLE) {
		p->frame_rate += p->panel->frame_rate;
		if (p->frame_rate > DPLED_MAX_FRAME_RATE || dpled_plan_at_rate(p, &faster, &err) ||
		    faster.lit_ppm <= plan->lit_ppm || faster.refresh_hz < plan->refresh_hz)
			return;

		*plan = faster;
		plan->timing.limit = DPLED_LIMIT_NONE;
		plan->timing.raised = true;
	}
}

int dpled_plan_make(struct dpled_plan *plan, const struct dpled_panel *panel,
		    const struct dpled_wire *wire, const struct dpled_settings *settings,
		    const struct dpled_timing *timing, struct dpled_error *err)
{
	struct dpled_planner p;
	int ret;

	ret = dpled_settings_check(settings, panel, err);
	if (ret)
		return ret;

	dpled_planner_init(&p, panel, wire, settings);
	ret = dpled_plan_check_link(&p, err);
	if (ret)
		return ret;
	if (timing)
		return dpled_plan_in(&p, plan, timing, err);

	ret = dpled_plan_at_rate(&p, plan, err);
	if (!ret && !panel->frame_rate_given && settings->limits == DPLED_LIMITS_PROVEN &&
	    !settings->groups && !settings->line_levels && !settings->multiplier)
		dpled_plan_raise_rate(&p, plan);

	return ret;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * The planner. It finds the frame that comes nearest to the wanted rate on this link,
 * and the chips' modulator decides how that frame is spent.
 */

#include "core/wire/rows.h"
#include "plan.h"

#define DPLED_MAX_PERIOD_NS	(NSEC_PER_SEC / DPLED_MIN_FRAME_RATE)
#define DPLED_MAX_PERIOD_MS	(DPLED_MAX_PERIOD_NS / NSEC_PER_MSEC)
/* Rasters whose rates are this close to the wanted one count as meeting it. */
#define DPLED_RATE_PARTS	500
#define DPLED_RASTER_WIDTHS	128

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
		"line-change", "the LEDs are dark between lines; raise DCLK or shorten that"
	},
	[DPLED_LIMIT_CHIP] = { "chip", "it lights a line for a fixed number of clocks" },
	[DPLED_LIMIT_SHIFTING] = {
		"shifting", "short bit planes take long to send; raise DCLK or lower grey_bits"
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

static const struct dpled_modulator *dpled_modulator(const struct dpled_planner *p)
{
	return p->panel->chip->family->modulator;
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
	enum dpled_limit limit;

	*plan = p->base;
	plan->timing = *timing;
	plan->pause_ns = dpled_pause_ns(p->wire, timing);
	plan->frame_millihz = DIV_ROUND_CLOSEST_ULL((u64)NSEC_PER_SEC * DPLED_MILLI,
						    timing->period_ns);
	if (!timing->nominal_hz)
		plan->timing.nominal_hz = timing->limit ? plan->frame_millihz / DPLED_MILLI :
							  p->frame_rate;

	limit = dpled_modulator(p)->fit(p, plan);
	plan->low_grey_hz = plan->low_grey_hz ?: plan->refresh_hz;

	return limit;
}

/* The pauses and the framing of the writes do not shrink with the chain. */
static u64 dpled_modules_that_fit(const struct dpled_planner *p, u64 period_ns)
{
	u64 framing = mul_u32_u32(p->framing, NSEC_PER_SEC);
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
				  "%s: %s make a frame of %llu ms at a DCLK of %u Hz; allowed: up to %ld ms",
				  p->scan_cause, p->scan_terms, ms, dpled_wire_dclk(p->wire),
				  DPLED_MAX_PERIOD_MS);

	return dpled_fail(err, -ERANGE,
			  "depuw,chain-length: up to module %u, a frame takes %llu ms at a DCLK of %u Hz; allowed: up to %ld ms, which is %llu modules",
			  geometry->chain - 1, ms, dpled_wire_dclk(p->wire),
			  DPLED_MAX_PERIOD_MS, dpled_modules_that_fit(p, period_ns));
}

static int dpled_time_spi(const struct dpled_planner *p, struct dpled_timing *timing,
			  struct dpled_error *err)
{
	u32 wanted_ns = NSEC_PER_SEC / p->frame_rate, gap_ns = p->wire->gap_ns;
	u32 dclk = dpled_wire_dclk(p->wire);
	enum dpled_limit limit;
	u64 clocks = dpled_modulator(p)->shortest(p, 0, &limit);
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
		.limit = limit,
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
	enum dpled_limit limit;
	u64 period_ns;
	u32 least;

	if (p->shortest_line > clocks)
		return dpled_fail(err, -ERANGE,
				  "%s: a scan line takes %u clocks; allowed: the %u in a line of the host",
				  p->line_cause, p->shortest_line, clocks);
	if (dpled_wire_clock_free_runs(p->wire) && p->base.write_clocks > clocks)
		return dpled_fail(err, -ERANGE,
				  "depuw,chain-length: up to module %u, a write takes %u clocks; allowed: the %u in a line of the host",
				  p->panel->geometry.chain - 1, p->base.write_clocks, clocks);

	least = dpled_modulator(p)->shortest(p, clocks, &limit);
	if (least > raster->max_height)
		return dpled_fail(err, -ERANGE,
				  "depuw,chain-length: up to module %u, a frame takes %u lines; allowed: the host's %u",
				  p->panel->geometry.chain - 1, least, raster->max_height);

	*timing = (struct dpled_timing){ .width = width };
	if (least + raster->vblank > wanted) {
		timing->height = least;
		timing->limit = limit;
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

static bool dpled_raster_is_no_worse(const struct dpled_planner *p, const struct dpled_plan *plan,
				     const struct dpled_plan *best)
{
	int order = dpled_plan_compare(plan, best, p->firm_merits);

	if (order)
		return order > 0;
	if (p->exact_rate && dpled_rate_error(p, plan) != dpled_rate_error(p, best))
		return dpled_rate_error(p, plan) < dpled_rate_error(p, best);

	return !dpled_plan_is_better(best, plan);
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
	while (dpled_wire_has_clock_pin(p->wire) && unit % (2 * DPLED_CODE_BITS))
		unit *= 2;
	step = roundup(DIV_ROUND_UP(p->max_width, DPLED_RASTER_WIDTHS), unit);
	if (step > p->max_width)
		return dpled_fail(err, -ERANGE, "the host's lines of %u pixels are too short",
				  p->max_width);

	/* The widest comes last, as its reason for failing is the one to report. */
	best->levels = 0;
	for (width = rounddown(p->max_width, unit) % step ?: step; width <= p->max_width;
	     width += step) {
		if (p->widths && width + p->widths * step <= p->max_width)
			continue;

		ret = dpled_time_raster(p, &timing, width, err);
		if (ret || dpled_plan_fit(p, &plan, &timing))
			continue;

		if (!best->levels || dpled_raster_is_no_worse(p, &plan, best))
			*best = plan;
	}

	return best->levels ? 0 : ret;
}

static int dpled_planner_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	const struct dpled_wire *wire = p->wire;
	int ret;

	if (dpled_wire_dclk(wire) < DPLED_MIN_DCLK_HZ || dpled_wire_dclk(wire) > DPLED_MAX_DCLK_HZ)
		return dpled_fail(err, -ERANGE, "the link makes a DCLK of %u Hz; allowed: %u to %u",
				  dpled_wire_dclk(wire), DPLED_MIN_DCLK_HZ, DPLED_MAX_DCLK_HZ);
	if (p->panel->rows->low_lights_all && dpled_wire_is_raster(wire))
		return dpled_fail(err, -EINVAL,
				  "depuw,row-driver: %s rows are all on while a DPI port's pins are low; allowed: only with an SPI adapter",
				  p->panel->rows->name);

	p->select = dpled_rows_select_clocks(p->panel, wire, p->settings);
	ret = dpled_modulator(p)->prepare(p, err);
	if (ret)
		return ret;

	if (p->shortest_line > dpled_wire_longest_run(wire))
		return dpled_fail(err, -ERANGE,
				  "%s: a scan line takes %u clocks; allowed: the %u in half a transfer",
				  p->line_cause,
				  p->shortest_line, dpled_wire_longest_run(wire));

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
				  p->upload + p->base.write_clocks, timing->clocks);
	default:
		return dpled_fail(err, -ERANGE,
				  "%s make %u lines of %u clocks; allowed: what fits a frame of %u",
				  p->scan_terms, p->least_lines, p->shortest_line, timing->clocks);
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

int dpled_plan_make(struct dpled_plan *plan, const struct dpled_panel *panel,
		    const struct dpled_wire *wire, const struct dpled_settings *settings,
		    const struct dpled_timing *timing, struct dpled_error *err)
{
	struct dpled_planner p = {
		.panel = panel,
		.wire = wire,
		.settings = settings,
		.frame_rate = panel->frame_rate,
		.exact_rate = true,
		.max_width = wire->raster.max_width,
		.base.bits_per_clock = 1,
	};
	int ret;

	ret = dpled_settings_check(settings, panel, err) ?: dpled_planner_prepare(&p, err);
	if (ret)
		return ret;

	if (timing)
		return dpled_plan_in(&p, plan, timing, err);

	if (!panel->frame_rate_given && dpled_modulator(&p)->choose_rate)
		return dpled_modulator(&p)->choose_rate(&p, plan, dpled_plan_at_rate, err);

	return dpled_plan_at_rate(&p, plan, err);
}

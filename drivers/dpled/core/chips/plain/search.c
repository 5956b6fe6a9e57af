// SPDX-License-Identifier: GPL-2.0
/*
 * Chooses the frame rate, the passes and the grey levels for bit planes. A plane that is
 * shorter than a shift costs a whole shift each time that it is shown, so the low-grey
 * refresh rate is paid for in bits and in light. One table says what each rate is worth.
 */

#include "schedule.h"

/* With this many bits, every LED is within 0.2% of white from its wanted light. */
#define DPLED_LEAST_BITS	8U
/* The planner does not pay for more bits than this, unless grey_bits asks for them. */
#define DPLED_MOST_BITS		11U
#define DPLED_MAX_PASSES	64U
/* A frame rate within 0.2% of a multiple of the default is worth this part of the light. */
#define DPLED_EVEN_PARTS	200
/* Below the table's rates, a plan must be lit for this much of what its link allows. */
#define DPLED_LEAST_LIT_PERCENT	30

/**
 * struct dpled_grade - a low-grey refresh rate, and what a plan must keep to be allowed it
 * @hz: the rate
 * @bits: of grey
 * @lit_percent: of the time
 * @white_clocks: for which white is lit in a frame. Dimming ends at a unit of one clock,
 *	so this decides how many greys are left at night.
 */
struct dpled_grade {
	u16 hz;
	u8 bits;
	u8 lit_percent;
	u16 white_clocks;
};

static const struct dpled_grade dpled_grades[] = {
	{ .hz = 360, .bits = 11, .lit_percent = 85 },
	{ .hz = 240, .bits = 11, .lit_percent = 75 },
	{ .hz = 144, .bits = 10, .lit_percent = 50, .white_clocks = 2047 },
	{ .hz = 120, .bits = 9, .lit_percent = 40 },
};

/* Light that a plan with so many bits counts for, as each bit more is worth less of it. */
static const u8 dpled_bits_worth_percent[] = {
	[DPLED_LEAST_BITS] = 100, 125, 140, [DPLED_MOST_BITS] = 143,
};

enum dpled_merit {
	DPLED_MERIT_LEAST_BITS,
	DPLED_MERIT_NAMED_REFRESH,
	DPLED_MERIT_LOW_GREY,
	DPLED_MERIT_REFRESH,
	DPLED_MERIT_LIGHT,
};

int dpled_planes_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	struct dpled_schedule s = dpled_schedule_of(p, 0, 0);
	const struct dpled_raster_limits *raster = &p->wire->raster;

	if (dpled_wire_clock_free_runs(p->wire))
		return dpled_fail(err, -EINVAL,
				  "depuw,clock-pin: missing, but the %s needs DCLK to rest in blanking; allowed: depuw,board, or a pin map with a clock pin",
				  p->panel->chip->name);

	/* The zeros at the end of each line must cost a quarter of it, to be worth that risk. */
	if (4 * s.shift * dpled_wire_ticks_per_clock(p->wire) >= raster->max_width)
		p->max_width = max(raster->max_width, raster->unproven_width);

	/* dpled 0.1.0 left up to half of the time unused, in a way that follows no simple rule. */
	p->base.may_draw_more = true;
	p->shortest_line = dpled_schedule_shortest_line(&s);
	p->least_lines = s.scan * (p->settings->grey_bits ?: DPLED_LEAST_BITS);
	p->widths = 8;
	p->firm_merits = DPLED_MERIT_LIGHT;
	p->line_cause = 2 * s.least_pulse > s.shift || !s.has_blanking ? "min_pulse_ns" :
									   "depuw,chain-length";
	if (s.has_blanking && s.dead > s.shift)
		p->line_cause = "dead_time_ns";
	p->scan_cause = p->settings->grey_bits ? "grey_bits" : p->line_cause;
	p->scan_terms = "the bit planes";

	return 0;
}

u64 dpled_planes_shortest(const struct dpled_planner *p, u32 span_clocks, enum dpled_limit *limit)
{
	u32 span = span_clocks ?: DPLED_ENDLESS;
	struct dpled_schedule s = dpled_schedule_of(p, DPLED_ENDLESS / span, span);
	const struct dpled_plan plan = {
		.planes = { .passes = 1, .cycles = 1, .unit_clocks = s.least_pulse },
		.levels = BIT(p->least_lines / s.scan),
	};
	u32 clocks = dpled_schedule_measure(&s, &plan, s.least_pulse) ?: DPLED_ENDLESS;

	*limit = DPLED_LIMIT_LINE_TIME;

	return DIV_ROUND_UP(clocks, span_clocks ?: 1);
}

/* Raises *@value, a member of @plan with which it fits, to the most below @too_much that does. */
static void dpled_planes_grow(const struct dpled_schedule *s, struct dpled_plan *plan, u32 *value,
			      u32 too_much)
{
	u32 fits = *value;

	while (fits + 1 < too_much) {
		*value = (fits + too_much) / 2;
		if (dpled_schedule_measure(s, plan, plan->planes.unit_clocks))
			fits = *value;
		else
			too_much = *value;
	}
	*value = fits;
}

/* Takes the longest unit with which @bits fit, and then more levels for the time that is left. */
static bool dpled_planes_fill(const struct dpled_schedule *s, struct dpled_plan *plan, u32 bits,
			      bool exactly)
{
	u32 row_clocks = s->limit / s->scan, *unit = &plan->planes.unit_clocks;

	/* Each part of the heaviest plane must be a pulse too. */
	*unit = s->least_pulse * DIV_ROUND_UP(plan->planes.passes, BIT(bits - 1));
	plan->levels = BIT(bits);
	if (*unit > row_clocks / (plan->levels - 1) || !dpled_schedule_measure(s, plan, *unit))
		return false;

	dpled_planes_grow(s, plan, unit, row_clocks / (plan->levels - 1) + 1);
	if (!exactly)
		dpled_planes_grow(s, plan, &plan->levels,
				  min_t(u32, row_clocks / *unit + 2, BIT(bits + 1)));
	plan->skipped_codes = BIT(dpled_plane_count(plan->levels)) - plan->levels;

	return true;
}

/* The fastest low-grey refresh rate that @plan's bits and light allow it. */
static u32 dpled_planes_allowed_hz(const struct dpled_planner *p, const struct dpled_schedule *s,
				   const struct dpled_plan *plan)
{
	u32 bits = p->settings->grey_bits ? DPLED_CODE_BITS : fls(plan->levels) - 1;
	u32 ceiling = s->has_blanking ? 10000 - 10000 * s->shift / s->span : 10000;
	const struct dpled_grade *grade;

	for (grade = dpled_grades; grade < dpled_grades + ARRAY_SIZE(dpled_grades); grade++)
		if (bits >= grade->bits && plan->lit_ppm >= grade->lit_percent * 10000U &&
		    dpled_white_clocks(plan) >= grade->white_clocks)
			return grade->hz;

	return bits >= DPLED_LEAST_BITS && plan->lit_ppm >= DPLED_LEAST_LIT_PERCENT * ceiling ?
	       DPLED_STEADY_HZ : 0;
}

/*
 * A refresh rate that the owner asks for comes before the light, which the default does not.
 * But it is no reason for the planner to choose a frame that flickers more than the usual one.
 */
static bool dpled_refresh_comes_first(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	if (p->settings->min_refresh != p->panel->defaults.min_refresh)
		return true;

	return p->panel->refresh_given &&
	       (p->panel->frame_rate_given || plan->timing.nominal_hz >= p->panel->frame_rate);
}

static bool dpled_refresh_falls_short(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	return plan->refresh_limit && dpled_refresh_comes_first(p, plan);
}

static bool dpled_plays_video_evenly(const struct dpled_plan *plan)
{
	u32 excess = plan->frame_millihz % (DPLED_DEFAULT_FRAME_RATE * DPLED_MILLI);

	return excess < plan->frame_millihz / 500;
}

static void dpled_planes_rate(const struct dpled_planner *p, const struct dpled_schedule *s,
			      struct dpled_plan *plan)
{
	static const u32 full[DPLED_COLOURS] = { DPLED_ONE, DPLED_ONE, DPLED_ONE };
	u32 wanted = p->settings->min_refresh, bits = fls(plan->levels) - 1;
	u32 frame_hz = plan->timing.nominal_hz, hz = frame_hz * plan->planes.cycles;
	u32 refresh = min(frame_hz * plan->planes.passes, wanted), allowed;

	dpled_plan_set_refresh(plan, plan->planes.passes);
	dpled_plan_set_lit(plan, mul_u32_u32(dpled_white_clocks(plan), s->scan),
			   dpled_wire_dclk(p->wire));
	plan->refresh_limit = refresh < wanted ? DPLED_LIMIT_LINE_TIME : DPLED_LIMIT_NONE;
	plan->light_limit = DPLED_LIMIT_SHIFTING;
	allowed = dpled_planes_allowed_hz(p, s, plan);

	/* A plane of one unit cannot be split, which tells on a plan with few bits. */
	if (plan->planes.cycles == 1)
		hz = min(hz, allowed);
	else if (hz > allowed ||
		 dpled_low_grey_multiple(s, plan, p->wire, full) < plan->planes.cycles)
		hz = 0;

	plan->merit[DPLED_MERIT_LEAST_BITS] = min(bits, DPLED_LEAST_BITS);
	plan->merit[DPLED_MERIT_NAMED_REFRESH] = dpled_refresh_comes_first(p, plan) ? refresh : 0;
	plan->merit[DPLED_MERIT_LOW_GREY] = hz;
	plan->merit[DPLED_MERIT_REFRESH] = hz ? refresh : 0;
	plan->merit[DPLED_MERIT_LIGHT] =
		plan->lit_ppm * dpled_bits_worth_percent[clamp(bits, DPLED_LEAST_BITS,
							       DPLED_MOST_BITS)];
	if (dpled_plays_video_evenly(plan))
		plan->merit[DPLED_MERIT_LIGHT] += plan->merit[DPLED_MERIT_LIGHT] / DPLED_EVEN_PARTS;
}

/* Tries the @pinned bits, or else each depth, with the passes and cycles of @c. */
static bool dpled_planes_try(const struct dpled_planner *p, const struct dpled_schedule *s,
			     u32 pinned, struct dpled_plan *c, struct dpled_plan *best)
{
	bool fitted = false;
	u32 bits;

	for (bits = pinned ?: DPLED_MOST_BITS; bits >= (pinned ?: 1); bits--) {
		if (bits < DPLED_LEAST_BITS && !pinned && (fitted || c->planes.passes > 1))
			break;
		if (!dpled_planes_fill(s, c, bits, pinned))
			continue;

		fitted = true;
		dpled_planes_rate(p, s, c);
		if (dpled_plan_is_better(c, best))
			*best = *c;
	}

	return fitted;
}

/* Leaves the levels of @plan at 0 if nothing fits. */
static void dpled_planes_search(const struct dpled_planner *p, const struct dpled_schedule *s,
				u32 pinned, struct dpled_plan *plan)
{
	u32 frame_hz = plan->timing.nominal_hz, cycles;
	u32 wanted = min(DIV_ROUND_UP(p->settings->min_refresh, frame_hz), DPLED_MAX_PASSES);
	struct dpled_plan c = *plan;

	c.planes.select_clocks = p->select;

	/* Each cycle more costs light, so once one is not allowed, no more are. */
	for (cycles = 1; cycles == 1 || cycles * frame_hz <= dpled_grades[0].hz; cycles++) {
		c.planes.cycles = cycles;
		for (c.planes.passes = roundup(wanted, cycles); c.planes.passes;
		     c.planes.passes -= cycles)
			if (dpled_planes_try(p, s, pinned, &c, plan) &&
			    (dpled_refresh_comes_first(p, plan) ||
			     plan->merit[DPLED_MERIT_LOW_GREY] == cycles * frame_hz))
				break;

		if (plan->merit[DPLED_MERIT_LOW_GREY] < cycles * frame_hz)
			break;
	}
}

/*
 * A frame that the planner has shortened may hold one bit less than the default one.
 * Saved settings that ask for that bit must still load.
 */
static bool dpled_may_drop_a_bit(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	return p->settings->grey_bits > max(p->panel->defaults.grey_bits, 1U) &&
	       !p->panel->frame_rate_given && plan->timing.nominal_hz > p->panel->frame_rate;
}

enum dpled_limit dpled_planes_fit(const struct dpled_planner *p, struct dpled_plan *plan)
{
	u32 spans = plan->timing.height ?: 1, multiple;
	const struct dpled_schedule s = dpled_schedule_of(p, spans, plan->timing.clocks / spans);
	struct dpled_setpoint setpoint;

	dpled_planes_search(p, &s, p->settings->grey_bits, plan);
	if (!plan->levels && dpled_may_drop_a_bit(p, plan)) {
		dpled_planes_search(p, &s, p->settings->grey_bits - 1, plan);
		plan->refresh_limit = DPLED_LIMIT_SHIFTING;
	}
	if (!plan->levels)
		return DPLED_LIMIT_LINE_TIME;

	dpled_setpoint_init(&setpoint, p->panel, p->settings, plan);
	multiple = dpled_low_grey_multiple(&s, plan, p->wire, setpoint.scale);
	plan->low_grey_hz = DIV_ROUND_CLOSEST(multiple * plan->frame_millihz, DPLED_MILLI);

	return DPLED_LIMIT_NONE;
}

/* Plans at @hz, and takes that for @best if it is steadier. Returns whether it is allowed. */
static bool dpled_planes_try_rate(struct dpled_planner *p, struct dpled_plan *best, u32 hz,
				  dpled_plan_fn plan_at_rate)
{
	struct dpled_error ignored;
	struct dpled_plan plan;

	p->frame_rate = hz;
	if (plan_at_rate(p, &plan, &ignored))
		return false;

	if (plan.merit[DPLED_MERIT_LOW_GREY] < plan.timing.nominal_hz)
		plan.merit[DPLED_MERIT_LOW_GREY] = 0;
	if (!best->levels || dpled_plan_compare(&plan, best, DPLED_MERIT_REFRESH) > 0)
		*best = plan;

	return plan.merit[DPLED_MERIT_LOW_GREY] && plan.timing.limit != DPLED_LIMIT_LINE_TIME &&
	       !dpled_refresh_falls_short(p, &plan);
}

/*
 * Of equally steady plans the first is kept. Frames of 120 Hz play video evenly, and
 * leave the most greys at night without flicker, so faster rates are cycles in such a
 * frame if they can be. Where no rate of the table is allowed, it seeks the fastest that is.
 */
int dpled_planes_choose_rate(struct dpled_planner *p, struct dpled_plan *plan,
			     dpled_plan_fn plan_at_rate, struct dpled_error *err)
{
	u32 allowed = DPLED_MIN_FRAME_RATE - 1, too_fast = DPLED_STEADY_HZ + 1, hz;
	size_t i = ARRAY_SIZE(dpled_grades);

	p->exact_rate = false;
	plan->levels = 0;
	while (i--)
		if (plan->merit[DPLED_MERIT_LOW_GREY] < dpled_grades[i].hz || !plan->levels)
			dpled_planes_try_rate(p, plan, dpled_grades[i].hz, plan_at_rate);

	if (plan->levels && plan->merit[DPLED_MERIT_LOW_GREY] > DPLED_STEADY_HZ &&
	    !dpled_refresh_falls_short(p, plan))
		return 0;

	for (hz = DPLED_STEADY_HZ; allowed + 1 < too_fast; hz = (allowed + too_fast) / 2) {
		if (dpled_planes_try_rate(p, plan, hz, plan_at_rate))
			allowed = hz;
		else
			too_fast = hz;
	}

	/* A longer frame has more time left for the passes that a named refresh rate needs. */
	dpled_planes_try_rate(p, plan, p->panel->frame_rate, plan_at_rate);
	if (!plan->levels)
		return plan_at_rate(p, plan, err);

	if (plan->timing.nominal_hz < p->panel->frame_rate)
		plan->timing.limit = DPLED_LIMIT_LINE_TIME;
	else if (plan->timing.limit == DPLED_LIMIT_LINE_TIME)
		plan->timing.limit = DPLED_LIMIT_NONE;

	return 0;
}

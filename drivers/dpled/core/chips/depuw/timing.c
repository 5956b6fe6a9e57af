// SPDX-License-Identifier: GPL-2.0
/*
 * How Depuw's chips spend a frame. A plan meets the refresh rate, then keeps to what has
 * lit real panels, then takes the most grey levels, then the most time lit.
 */

#include "command.h"

/* Every multiplier divides this. */
#define DPLED_MULTIPLIER_LCM	12
/* The known line of the DP3364S is lit for 59% at best, so less has to count as bright. */
#define DPLED_KNOWN_BRIGHT_PPM	450000

struct dpled_range {
	u32 min;
	u32 max;
};

/* What the settings leave to the planner, and the dark time that they ask of each line. */
struct dpled_choices {
	struct dpled_range groups;
	struct dpled_range line_levels;
	struct dpled_range multiplier;
	struct dpled_range cycles;
	u32 blanking_gclks;
	u32 dark_clocks;
	bool known_line;
};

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

static u32 dpled_display_clocks(const struct dpled_choices *choices, u32 line_levels,
				u32 multiplier)
{
	return max(DIV_ROUND_UP(choices->blanking_gclks + line_levels, multiplier),
		   DPLED_FIRST_ROW_CLOCKS);
}

static u32 dpled_shortest_line(const struct dpled_choices *choices)
{
	return choices->dark_clocks +
	       dpled_display_clocks(choices, choices->line_levels.min, choices->multiplier.max);
}

static void dpled_choices_init(struct dpled_choices *choices, const struct dpled_planner *p)
{
	const struct dpled_depuw_traits *traits = dpled_depuw_traits(p->panel->chip);
	const struct dpled_depuw_settings *settings = to_depuw(p->settings);
	u32 least_multiplier = 1, most_multiplier = DPLED_MAX_MULTIPLIER;

	if (settings->limits == DPLED_LIMITS_PROVEN) {
		least_multiplier = traits->known_multiplier ?: 1;
		most_multiplier = clamp(DPLED_PROVEN_PWM_CLOCK_HZ / dpled_wire_dclk(p->wire), 1U,
					DPLED_PROVEN_MULTIPLIER);
	}

	*choices = (struct dpled_choices){
		.groups = dpled_range(settings->groups, 1, traits->max_groups),
		.line_levels = dpled_range(settings->line_levels, DPLED_LEVEL_STEP,
					   traits->max_line_levels),
		.multiplier = dpled_range(settings->multiplier, least_multiplier, most_multiplier),
		.cycles = dpled_range(settings->repeats, 1, dpled_mode_max_cycles(settings->mode)),
		.blanking_gclks = dpled_blanking_gclks(&p->settings->registers),
		.dark_clocks = max(settings->line_change, p->select + DPLED_TAIL_CLOCKS),
		.known_line = settings->limits == DPLED_LIMITS_PROVEN && !settings->line_levels &&
			      traits->known_line_levels,
	};

	/* A width that the chip takes as a lesser one may still take its whole time. */
	if (p->settings->registers.value[DPLED_REG_WIDTH][DPLED_RED] == DPLED_WIDE_WIDTH &&
	    choices->line_levels.max == traits->max_line_levels)
		choices->blanking_gclks += (DPLED_WIDE_WIDTH + 1) * DPLED_LEVEL_STEP -
					   choices->line_levels.max;
}

/* The setting that most likely keeps the scan from being made shorter. */
static const char *dpled_scan_cause(const struct dpled_depuw_settings *settings)
{
	if (settings->repeats > 1)
		return "repeats";
	if (settings->groups > 1)
		return "groups";

	return settings->line_levels ? "line_levels" : "line_change";
}

int dpled_depuw_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	const struct dpled_depuw_settings *settings = to_depuw(p->settings);
	const struct dpled_wire *wire = p->wire;
	struct dpled_choices choices;

	if (settings->double_edge && !wire->word_per_edge)
		return dpled_fail(err, -EINVAL,
				  "clock_edge: double needs a link with depuw,word-per-edge; allowed: single");
	if (settings->sdr_command == DPLED_SDR_EDGES && !wire->word_per_edge)
		return dpled_fail(err, -EINVAL,
				  "sdr_command: edges needs a link with depuw,word-per-edge; allowed: clocks, none");

	dpled_choices_init(&choices, p);
	p->base.bits_per_clock = settings->double_edge ? 2 : 1;
	p->base.needs_stop = settings->double_edge;
	p->shortest_line = dpled_shortest_line(&choices);
	p->least_lines = choices.groups.min * choices.cycles.min * p->panel->geometry.scan;
	p->write_slack = dpled_depuw_slack(wire);
	p->base.writes = dpled_write_count(&p->settings->registers);
	p->base.unlit_writes = p->base.writes;
	p->may_raise_rate = settings->limits == DPLED_LIMITS_PROVEN && !settings->groups &&
			    !settings->line_levels && !settings->multiplier;
	p->line_cause = settings->line_levels ? "line_levels" : "line_change";
	p->scan_cause = dpled_scan_cause(settings);
	p->scan_terms = "groups, line levels, repeats and line change";

	return 0;
}

/*
 * A higher rank is nearer to what has lit real panels. Steady light comes first, then the
 * chip's own known line, then enough light, and then what has lit chips like it.
 */
static u32 dpled_plan_rank(const struct dpled_planner *p, const struct dpled_plan *plan)
{
	const struct dpled_depuw_traits *traits = dpled_depuw_traits(p->panel->chip);
	u32 lines = dpled_pwm_scan_lines(p->panel, plan);
	bool known = plan->pwm.line_levels == traits->known_line_levels &&
		     plan->pwm.multiplier == traits->known_multiplier;
	u32 rank = dpled_pwm_is_steady(p, plan) << 5;

	if (to_depuw(p->settings)->limits != DPLED_LIMITS_PROVEN)
		return rank;

	return rank | known << 4 |
	       (plan->lit_ppm >= (known ? DPLED_KNOWN_BRIGHT_PPM : DPLED_BRIGHT_PPM)) << 3 |
	       dpled_plan_has_proven_groups(plan) << 2 |
	       (plan->pause_ns <= DPLED_PROVEN_PAUSE_NS) << 1 |
	       (dpled_line_is_proven(plan->pwm.line_clocks) &&
		/* Short lines are no gain if a long dark stretch makes up for them. */
		dpled_line_is_proven(plan->pwm.body_clocks / lines));
}

/* Tries each multiplier with the groups, cycles and line length in @candidate. */
static void dpled_plan_try(const struct dpled_planner *p, const struct dpled_choices *choices,
			   struct dpled_plan *candidate, struct dpled_plan *best)
{
	const struct dpled_depuw_traits *traits = dpled_depuw_traits(p->panel->chip);
	u32 showings = candidate->pwm.cycles * p->panel->geometry.scan, m;

	dpled_plan_set_refresh(candidate, candidate->pwm.groups * candidate->pwm.cycles);

	for (m = choices->multiplier.min; m <= choices->multiplier.max; m++) {
		u32 gclks = (candidate->pwm.line_clocks - choices->dark_clocks) * m;

		if (gclks < choices->blanking_gclks + choices->line_levels.min)
			continue;

		gclks = rounddown(gclks - choices->blanking_gclks, DPLED_LEVEL_STEP);
		if (choices->known_line && m == traits->known_multiplier)
			gclks = min(gclks, traits->known_line_levels);
		candidate->pwm.multiplier = m;
		candidate->pwm.line_levels = min(gclks, choices->line_levels.max);
		candidate->levels = candidate->pwm.line_levels * candidate->pwm.groups;
		dpled_plan_set_lit(candidate, mul_u32_u32(candidate->levels, showings),
				   dpled_wire_dclk(p->wire) * m);

		candidate->merit[0] = min(candidate->refresh_hz, p->settings->min_refresh);
		candidate->merit[1] = dpled_plan_rank(p, candidate);
		candidate->merit[2] = candidate->levels;
		candidate->merit[3] = candidate->pwm.cycles * DPLED_MULTIPLIER_LCM / m;
		candidate->merit[4] = candidate->refresh_hz;
		if (dpled_plan_is_better(candidate, best))
			*best = *candidate;
	}
}

static void dpled_plan_complete(const struct dpled_planner *p, const struct dpled_choices *choices,
				struct dpled_plan *plan)
{
	u32 lines = dpled_pwm_scan_lines(p->panel, plan);

	plan->pwm.display_clocks = dpled_display_clocks(choices, plan->pwm.line_levels,
							plan->pwm.multiplier);
	dpled_pwm_set_lead(p, plan);

	/* dpled 0.1.0 kept to the proven groups instead, however short and dim the lines became. */
	plan->may_draw_more = choices->known_line && !dpled_plan_has_proven_groups(plan);

	/* These modes want ROW steady, and spreading varies a line by up to its own length. */
	if (to_depuw(p->settings)->mode >= DPLED_MODE_HIGH_GREY_SYNC &&
	    (lines < plan->pwm.spans ||
	     plan->pwm.line_clocks > dpled_wire_clocks(p->wire, DPLED_PROVEN_PAUSE_NS / 2)))
		plan->pwm.spans = 0;

	if (plan->pwm.body_clocks / lines > plan->pwm.display_clocks + 2 * choices->dark_clocks)
		plan->light_limit = DPLED_LIMIT_CYCLE;
	else
		plan->light_limit = DPLED_LIMIT_LINE_CHANGE;

	if (plan->refresh_hz >= p->settings->min_refresh)
		plan->refresh_limit = DPLED_LIMIT_NONE;
	else if (plan->pwm.groups == choices->groups.max && plan->pwm.cycles == choices->cycles.max)
		plan->refresh_limit = DPLED_LIMIT_GROUPS;
	else
		plan->refresh_limit = DPLED_LIMIT_LINE_TIME;
}

static void dpled_plan_try_all(const struct dpled_planner *p, const struct dpled_choices *choices,
			       struct dpled_plan *plan, u32 spans, u32 span_clocks)
{
	struct dpled_plan c = *plan;
	u32 cycles, groups;

	for (cycles = choices->cycles.min; cycles <= choices->cycles.max; cycles++) {
		for (groups = choices->groups.min; groups <= choices->groups.max; groups++) {
			c.pwm.cycles = cycles;
			c.pwm.groups = groups;
			c.pwm.line_clocks = dpled_pwm_line_clocks(p, &c, spans, span_clocks);
			if (c.pwm.line_clocks < dpled_shortest_line(choices))
				break;

			dpled_plan_try(p, choices, &c, plan);
		}
	}
}

void dpled_depuw_search(const struct dpled_planner *p, struct dpled_plan *plan, u32 spans,
			u32 span_clocks)
{
	const struct dpled_depuw_settings *settings = to_depuw(p->settings);
	struct dpled_choices choices;

	dpled_choices_init(&choices, p);
	dpled_plan_try_all(p, &choices, plan, spans, span_clocks);

	/* Saved settings that pin the line may rely on the line change that other chips have. */
	if (!plan->levels && settings->line_levels &&
	    settings->line_change == dpled_depuw_traits(p->panel->chip)->line_change) {
		choices.dark_clocks = max(DPLED_LINE_CHANGE, p->select + DPLED_TAIL_CLOCKS);
		dpled_plan_try_all(p, &choices, plan, spans, span_clocks);
	}

	if (plan->levels)
		dpled_plan_complete(p, &choices, plan);
}

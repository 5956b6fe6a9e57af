// SPDX-License-Identifier: GPL-2.0
/* Where a plan goes beyond what has lit real panels. */

#include "core/chips/depuw/depuw.h"
#include "unproven.h"

#define ctl_unproven(format, ...)	printf("unproven: " format "\n", ##__VA_ARGS__)

#define CTL_ROW_PULSE_LINE_CLOCKS	232U
#define CTL_PLAIN_PULSE_NS		50U
/* The most that one showing of a line can tell apart on a GCLK chip. */
#define CTL_GCLK_LINE_LEVELS		128U

static void ctl_unproven_depuw(const struct dpled_panel *panel, const struct dpled_wire *wire,
			       const struct dpled_plan *plan)
{
	const struct dpled_depuw_traits *traits = dpled_depuw_traits(panel->chip);
	/* The DP3364S has had only the first three. */
	static const u8 modes[] = { 0x08, 0x58, 0x88, 0x18, 0x8c, 0x98 };
	const struct dpled_depuw_settings *settings = to_depuw(&panel->defaults);
	u32 pwm_clock = dpled_wire_dclk(wire) * plan->pwm.multiplier;
	struct dpled_setpoint setpoint;
	u8 mode, width;

	dpled_setpoint_init(&setpoint, panel, &panel->defaults, plan);
	mode = setpoint.registers.value[DPLED_REG_MODE][DPLED_RED];
	width = setpoint.registers.value[DPLED_REG_WIDTH][DPLED_RED];

	if (plan->pwm.multiplier > DPLED_PROVEN_MULTIPLIER)
		ctl_unproven("multiplier %u (proven: up to %u)", plan->pwm.multiplier,
			     DPLED_PROVEN_MULTIPLIER);
	if (pwm_clock > DPLED_PROVEN_PWM_CLOCK_HZ)
		ctl_unproven("multiplied clock of %u Hz (proven: up to %u)", pwm_clock,
			     DPLED_PROVEN_PWM_CLOCK_HZ);
	if (!memchr(modes, mode & ~DPLED_MODE_REMOVE_BAD_PIXELS,
		    traits->known_multiplier ? 3 : sizeof(modes)))
		ctl_unproven("register 0c = %02x (proven: 08, 58%s)", mode,
			     traits->known_multiplier ? " or 88" : ", 88, 18, 8c or 98");
	if (plan->pwm.multiplier < traits->known_multiplier)
		ctl_unproven("multiplier %u (proven on this chip: 2 or 3)", plan->pwm.multiplier);
	if (traits->known_line_levels && width != DPLED_WIDE_WIDTH &&
	    plan->pwm.line_levels != traits->known_line_levels)
		ctl_unproven("register 04 = %02x (proven on this chip: 1a or 3f)", width);
	if (plan->pwm.line_clocks - plan->pwm.display_clocks < traits->line_change)
		ctl_unproven("a line change of %u clocks (proven on this chip: %u or more)",
			     plan->pwm.line_clocks - plan->pwm.display_clocks, traits->line_change);
	if (!dpled_plan_has_proven_groups(plan))
		ctl_unproven("%u groups (proven: 64 or 128)", plan->pwm.groups);
	if (!dpled_line_is_proven(plan->pwm.line_clocks))
		ctl_unproven("lines of %u clocks (proven: %u to %u)", plan->pwm.line_clocks,
			     DPLED_PROVEN_MIN_LINE_CLOCKS, DPLED_PROVEN_MAX_LINE_CLOCKS);
	if (plan->pause_ns > DPLED_PROVEN_PAUSE_NS)
		ctl_unproven("a pause of %u us in each frame (proven: about %u)",
			     plan->pause_ns / 1000, DPLED_PROVEN_PAUSE_NS / 1000);
	if (settings->double_edge)
		ctl_unproven("double edge, with which the one known attempt stayed dark");
	if (settings->mode >= DPLED_MODE_HIGH_GREY_SYNC)
		ctl_unproven("ROW rests at the end of each frame, %s",
			     "where this mode's datasheet wants it steady");
}

void ctl_print_unproven(const struct dpled_panel *panel, const struct dpled_wire *wire,
			const struct dpled_plan *plan)
{
	const struct dpled_family *family = panel->chip->family;

	if (!panel->chip->proven)
		ctl_unproven("chip %s, for which no working driver is known", panel->chip->name);

	if (family == &dpled_depuw_family)
		ctl_unproven_depuw(panel, wire, plan);
	if (family == &dpled_row_pulse_family && plan->pwm.line_clocks > CTL_ROW_PULSE_LINE_CLOCKS)
		ctl_unproven("lines of %u clocks (proven: up to %u)", plan->pwm.line_clocks,
			     CTL_ROW_PULSE_LINE_CLOCKS);
	if (family == &dpled_gclk_family && plan->pwm.cycles * CTL_GCLK_LINE_LEVELS < plan->levels)
		ctl_unproven("%u scans a frame, which may show only %u of the grey levels",
			     plan->pwm.cycles, plan->pwm.cycles * CTL_GCLK_LINE_LEVELS);
	if (family == &dpled_plain_family &&
	    plan->planes.unit_clocks < dpled_wire_clocks(wire, CTL_PLAIN_PULSE_NS))
		ctl_unproven("a shortest pulse of one clock (proven: %u ns)", CTL_PLAIN_PULSE_NS);
	if (plan->timing.width > wire->raster.max_width)
		ctl_unproven("a raster %u wide (proven: %u); --max-raster-size %ux%u avoids it",
			     plan->timing.width, wire->raster.max_width, wire->raster.max_width,
			     wire->raster.max_height);
}

// SPDX-License-Identifier: GPL-2.0
/* What an owner should know about a plan for Depuw's chips. */

#include "current.h"

void dpled_depuw_warn(const struct dpled_panel *panel, dpled_remark_fn warn, void *context)
{
	const struct dpled_registers *registers = &panel->defaults.registers;
	u32 c;

	for (c = 0; c < DPLED_COLOURS && dpled_source_is_internal(registers); c++)
		if (dpled_trim_get(registers, c) > DPLED_MAX_TRIM)
			dpled_remark(warn, context,
				     "current_trim_%s: %u is past the chip's range of 7.5%%, and is sent as %u",
				     dpled_colour_names[c], dpled_trim_get(registers, c),
				     DPLED_MAX_TRIM);

	if (panel->max_microamp[DPLED_RED] && !dpled_current_microamp(registers, panel, DPLED_RED))
		warn(context,
		     "depuw,max-current-microamp: this limit cannot be kept, as the current is unknown without depuw,resistor-ohms");
}

/* The values of the mode register that working modules have, less the bit for bad pixels. */
static bool dpled_mode_register_is_proven(u8 value)
{
	static const u8 proven[] = { 0x08, 0x18, 0x58, 0x88, 0x8c, 0x98 };

	return memchr(proven, value & ~DPLED_MODE_REMOVE_BAD_PIXELS, sizeof(proven));
}

void dpled_depuw_unproven(const struct dpled_plan *plan, const struct dpled_panel *panel,
			  const struct dpled_wire *wire, const struct dpled_settings *settings,
			  dpled_remark_fn report, void *context)
{
	u32 pwm_clock = dpled_wire_dclk(wire) * plan->multiplier;
	struct dpled_drive drive;
	u8 mode;

	dpled_drive_init(&drive, panel, settings, plan);
	mode = drive.registers.value[DPLED_REG_MODE][DPLED_RED];

	if (plan->multiplier > DPLED_PROVEN_MULTIPLIER)
		dpled_remark(report, context, "multiplier %u (proven: up to %u)", plan->multiplier,
			     DPLED_PROVEN_MULTIPLIER);
	if (pwm_clock > DPLED_PROVEN_PWM_CLOCK_HZ)
		dpled_remark(report, context, "multiplied clock of %u Hz (proven: up to %u)",
			     pwm_clock, DPLED_PROVEN_PWM_CLOCK_HZ);
	if (!dpled_mode_register_is_proven(mode))
		dpled_remark(report, context,
			     "register 0c = %02x (proven: 08, 18, 58, 88, 8c or 98)", mode);
	if (!dpled_plan_has_proven_groups(plan))
		dpled_remark(report, context, "%u groups (proven: 64 or 128)", plan->groups);
	if (!dpled_line_is_proven(plan->line_clocks))
		dpled_remark(report, context, "lines of %u clocks (proven: %u to %u)",
			     plan->line_clocks, DPLED_PROVEN_MIN_LINE_CLOCKS,
			     DPLED_PROVEN_MAX_LINE_CLOCKS);
	if (plan->pause_ns > DPLED_PROVEN_PAUSE_NS)
		dpled_remark(report, context, "a pause of %u us in each frame (proven: about %u)",
			     plan->pause_ns / 1000, DPLED_PROVEN_PAUSE_NS / 1000);
	if (settings->double_edge)
		report(context, "double edge, with which the one known attempt stayed dark");
	if (settings->mode >= DPLED_MODE_HIGH_GREY_SYNC)
		report(context,
		       "ROW rests at the end of each frame, where this mode's datasheet wants it steady");
}

int dpled_depuw_print_planned(const struct dpled_plan *plan, const struct dpled_panel *panel,
			      const struct dpled_settings *settings, u32 address, char *buf,
			      size_t size)
{
	switch (address) {
	case DPLED_REG_SCAN:
		return scnprintf(buf, size, "scan: %u", panel->geometry.scan);
	case DPLED_REG_GROUPS:
		return scnprintf(buf, size, "groups: %u", plan->groups);
	case DPLED_REG_WIDTH:
		return scnprintf(buf, size, "line_levels: %u", plan->line_levels);
	case DPLED_REG_PLL:
		return scnprintf(buf, size, "multiplier: %u", plan->multiplier);
	case DPLED_REG_MODE:
		return scnprintf(buf, size, "mode: %s", dpled_mode_names[settings->mode]);
	default:
		return 0;
	}
}

// SPDX-License-Identifier: GPL-2.0
/* dpledctl plan: what the driver would make of a panel. */

#include "core/chips/depuw/depuw.h"
#include "core/chips/power.h"
#include "core/settings/setting.h"
#include "core/wire/rows.h"
#include "dpledctl/ctl.h"
#include "unproven.h"

/* 10 mA at a gain of 100%. */
#define CTL_ASSUMED_OHMS	1800
#define CTL_ASSUMED_SUPPLY_MV	5000
#define CTL_MAX_MV		(12 * DPLED_MILLI)

static const char *const ctl_led_options[DPLED_COLOURS] = {
	"red-volts", "green-volts", "blue-volts"
};

static void ctl_print_milli(const char *key, u32 milli, const char *unit)
{
	char number[16];

	dpled_text_print_milli(number, sizeof(number), milli);
	printf("%s: %s %s\n", key, number, unit);
}

static void ctl_print_limit(const char *key, enum dpled_limit limit)
{
	if (limit == DPLED_LIMIT_NONE)
		printf("%s: none\n", key);
	else
		printf("%s: %s (%s)\n", key, dpled_limit_name(limit), dpled_limit_reason(limit));
}

/* A PWM chip's scan takes a fixed number of clocks. */
static void ctl_print_needed_clock(const struct dpled_desc *desc)
{
	double hz = 1e3 * dpled_wire_dclk(&desc->wire) * desc->panel.frame_rate /
		    desc->plan.frame_millihz;

	printf("frame-rate-needs: %.1f MHz of DCLK for %u frames a second%s\n", hz / 1e6 + 0.05,
	       desc->panel.frame_rate, hz > DPLED_MAX_DCLK_HZ ?
	       ", which is more than the chips take; or a register set with fewer groups" : "");
}

static void ctl_print_rates(const struct dpled_desc *desc)
{
	const struct dpled_plan *plan = &desc->plan;

	ctl_print_milli("frame-rate", plan->frame_millihz, "Hz");
	printf("refresh-rate: %u Hz\n", plan->refresh_hz);
	printf("low-grey-refresh-rate: %u Hz\n", plan->low_grey_hz);
	printf("grey-levels: %u\n", plan->levels);
	printf("lit: %.1f %% of the time\n", plan->lit_ppm / 1e4);
	ctl_print_limit("frame-rate-limit", plan->timing.limit);
	if (desc->panel.chip->family->pwm && plan->timing.limit == DPLED_LIMIT_LINE_TIME)
		ctl_print_needed_clock(desc);
	ctl_print_limit("refresh-rate-limit", plan->refresh_limit);
	ctl_print_limit("light-limit", plan->light_limit);
}

/* Prints nothing for a setting that the chip lacks. */
static void ctl_print_setting(const struct dpled_panel *panel, const char *name)
{
	const struct dpled_setting *setting;
	char value[32];
	u32 colour;

	setting = dpled_setting_find(dpled_text_of(name), &colour);
	if (!dpled_chip_has_setting(panel->chip, setting))
		return;

	dpled_setting_print(setting, &panel->defaults, panel, colour, value, sizeof(value));
	printf("%s: %s\n", name, value);
}

static void ctl_print_pwm(const struct dpled_family *family, const struct dpled_plan *plan)
{
	if (!family->pwm) {
		printf("bit-planes: %u\n", dpled_plane_count(plan->levels));
		printf("passes: %u\n", plan->planes.passes);
		printf("lightest-plane-clocks: %u\n", plan->planes.unit_clocks);
		return;
	}

	printf("groups: %u\n", plan->pwm.groups);
	if (plan->pwm.multiplier) {
		printf("line-levels: %u\n", plan->pwm.line_levels);
		printf("multiplier: %u\n", plan->pwm.multiplier);
	}
	printf("repeats: %u\n", plan->pwm.cycles);
	printf("line-clocks: %u\n", plan->pwm.line_clocks);
}

static void ctl_print_frame(const struct dpled_desc *desc)
{
	const struct dpled_panel *panel = &desc->panel;
	const struct dpled_plan *plan = &desc->plan;

	printf("chip: %s\n", panel->chip->name);
	printf("size: %ux%u\n", panel->geometry.width, panel->geometry.height);
	printf("scan: %u\n", panel->geometry.scan);
	printf("rows: %s\n", panel->rows->name);
	printf("data-lines: %u\n", panel->geometry.sets * DPLED_COLOURS);
	printf("chips-a-line: %u\n", panel->geometry.chips);
	printf("family: %s\n", panel->chip->family->name);
	ctl_print_setting(panel, "mode");
	ctl_print_pwm(panel->chip->family, plan);
	printf("frame-clocks: %u\n", plan->timing.clocks);
}

static void ctl_print_remarks(const struct dpled_desc *desc)
{
	const struct dpled_panel *panel = &desc->panel;

	ctl_print_setting(panel, "limits");
	ctl_print_unproven(panel, &desc->wire, &desc->plan);
	dpled_desc_warn(desc, ctl_warn, NULL);
}

static void ctl_print_link(const struct dpled_desc *desc)
{
	printf("link: %s\n", desc->is_dpi ? "dpi" : "spi");
	printf("dclk: %u Hz\n", dpled_wire_dclk(&desc->wire));
	if (desc->is_dpi) {
		printf("pixel-clock: %u Hz\n", desc->wire.rate);
		printf("raster: %ux%u\n", desc->plan.timing.width, desc->plan.timing.height);
	} else {
		printf("sclk: %u Hz\n", desc->bus.speed_hz);
		printf("lanes: %u\n", desc->bus.lanes);
		printf("word-length: %u\n", desc->wire.pin_count);
		if (!desc->link && !desc->machine)
			ctl_say("note: no stock board has SPI; give --host for a Raspberry Pi");
	}
}

static u64 ctl_white_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
			      const struct dpled_setpoint *setpoint)
{
	const struct dpled_geometry *geometry = &panel->geometry;
	u64 leds = mul_u32_u32(geometry->module_width * geometry->module_height,
			       geometry->chain * geometry->parallel) * DPLED_ONE;
	const u64 load[DPLED_COLOURS] = { leds, leds, leds };

	return dpled_power_idle_microamp(panel) +
	       dpled_power_led_microamp(panel, plan, setpoint, load);
}

/* The heat in a chip that drives @colour at white, from @supply_mv into LEDs of @led_mv. */
static u32 ctl_chip_microwatt(const struct dpled_panel *panel, const struct dpled_plan *plan,
			      const struct dpled_setpoint *setpoint, u32 colour, u32 supply_mv,
			      u32 led_mv)
{
	u64 load[DPLED_COLOURS] = {}, microamp;

	load[colour] = (u64)DPLED_CHANNELS * panel->geometry.scan * DPLED_ONE;
	microamp = dpled_power_led_microamp(panel, plan, setpoint, load);

	return (panel->chip->supply_microamp * supply_mv + microamp * (supply_mv - led_mv)) / 1000;
}

static void ctl_print_power(const struct ctl_args *args, u32 supply_mv,
			    const u32 led_mv[DPLED_COLOURS])
{
	const struct dpled_plan *plan = &args->desc->plan;
	struct dpled_panel *panel = &args->desc->panel;
	bool assumed = !dpled_current_microamp(&panel->defaults.registers, panel, DPLED_RED);
	u32 microwatt[DPLED_COLOURS], most = 0, c;
	struct dpled_setpoint setpoint;

	if (assumed && panel->chip->family != &dpled_depuw_family) {
		printf("worst-case-current: unknown (measure it, and give --led-current)\n");
		return;
	}

	/* The worst case is full brightness, which a running display can be turned up to. */
	panel->defaults.brightness = DPLED_MAX_BRIGHTNESS;
	for (c = 0; c < DPLED_COLOURS && assumed; c++)
		to_depuw_board(panel)->resistor_ohms[c] = CTL_ASSUMED_OHMS;
	dpled_setpoint_init(&setpoint, panel, &panel->defaults, plan);

	printf("worst-case-current: %.3f A (all white, at full brightness)\n",
	       ctl_white_microamp(panel, plan, &setpoint) / 1e6);
	printf("idle-current: %.3f A\n", dpled_power_idle_microamp(panel) / 1e6);
	if (panel->defaults.supply_limit_ma)
		ctl_print_milli("supply-limit", panel->defaults.supply_limit_ma, "A");

	for (c = 0; c < DPLED_COLOURS; c++) {
		printf("led-current-%s: %.2f mA\n", dpled_colour_names[c],
		       dpled_current_microamp(&setpoint.registers, panel, c) / 1e3);
		microwatt[c] = ctl_chip_microwatt(panel, plan, &setpoint, c, supply_mv,
						  min(led_mv[c], supply_mv));
		most = max(most, microwatt[c]);
	}

	printf("chip-dissipation: %.0f mW (the hottest chip, all white)\n", most / 1e3);
	for (c = 0; c < DPLED_COLOURS; c++)
		printf("chip-dissipation-%s: %.0f mW (with %g V across each LED%s)\n",
		       dpled_colour_names[c], microwatt[c] / 1e3, led_mv[c] / 1e3,
		       ctl_value(args, ctl_led_options[c]) ? "" : ", assumed");

	ctl_print_milli("supply", supply_mv,
			ctl_value(args, "supply-volts") ? "V" : "V (assumed; see --supply-volts)");
	if (assumed)
		printf("resistor: %u ohms (assumed; give --resistor for true currents)\n",
		       CTL_ASSUMED_OHMS);
}

static int ctl_plan(const struct ctl_args *args, struct dpled_error *err)
{
	u32 supply_mv = CTL_ASSUMED_SUPPLY_MV, led_mv[DPLED_COLOURS] = { 2000, 3000, 3000 }, c;
	int ret;

	ret = ctl_decimal(args, "supply-volts", DPLED_MILLI, CTL_MAX_MV, &supply_mv, err);
	for (c = 0; c < DPLED_COLOURS && !ret; c++)
		ret = ctl_decimal(args, ctl_led_options[c], 0, supply_mv, &led_mv[c], err);
	if (ret)
		return ret;

	ctl_print_rates(args->desc);
	ctl_print_frame(args->desc);
	ctl_print_link(args->desc);
	ctl_print_remarks(args->desc);
	ctl_print_power(args, supply_mv, led_mv);

	return 0;
}

const struct ctl_command ctl_plan_command = {
	.name = "plan",
	.usage = "PANEL",
	.summary = "print the rates, grey levels, current and heat of a panel",
	.details = "Prints \"key: value\" lines, with the number first. Where a rate cannot be\n"
		   "met, the plan takes the nearest and says what limits it.\n",
	.panel = CTL_PANEL,
	.options = {
		{ "supply-volts", 0, "V", "the modules' supply, for the heat (5)" },
		{ "red-volts", 0, "V", "across a lit red LED (2)" },
		{ "green-volts", 0, "V", "across a lit green LED (3)" },
		{ "blue-volts", 0, "V", "across a lit blue LED (3)" },
	},
	.run = ctl_plan,
};

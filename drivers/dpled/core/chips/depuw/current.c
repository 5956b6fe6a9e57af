// SPDX-License-Identifier: GPL-2.0
/* LED current: the gain register, its limits, and dimming with it. */

#include "current.h"

#define DPLED_GAIN_STEPS	64U
/* At 100% gain, the current in microamps times the resistor in ohms. */
#define DPLED_REFERENCE_UV	18000000U
#define DPLED_MIN_MICROAMP	500U

const char *const dpled_depuw_properties[] = {
	"depuw,resistor-ohms", "depuw,max-current-microamp", "depuw,max-gain-percent", NULL
};

int dpled_depuw_parse(struct dpled_panel *panel, const struct dpled_props *props,
		      struct dpled_error *err)
{
	struct dpled_depuw_board *board = to_depuw_board(panel);
	const char *const *names = dpled_depuw_properties;

	return dpled_prop_colours(props, names[0], 100, 100000, board->resistor_ohms, err) ?:
	       dpled_prop_colours(props, names[1], 500, 100000, board->max_microamp, err) ?:
	       dpled_prop_colours(props, names[2], 13, 200, board->max_gain_percent, err);
}

bool dpled_depuw_no_resistor(const struct dpled_registers *registers)
{
	return registers->value[DPLED_REG_SOURCE][DPLED_RED] & DPLED_SOURCE_INTERNAL;
}

u32 dpled_depuw_gain(const struct dpled_registers *registers, u32 colour)
{
	u32 raw = registers->value[DPLED_REG_GAIN][colour];

	if (dpled_depuw_no_resistor(registers))
		return raw;

	return (FIELD_GET(DPLED_GAIN_STEP, raw) + 1) * (FIELD_GET(DPLED_GAIN_RANGE, raw) + 1);
}

void dpled_depuw_set_gain(struct dpled_registers *registers, u32 colour, u32 gain)
{
	u32 range, raw;

	gain = clamp(gain, 1U, 2 * DPLED_GAIN_ONE);
	range = DIV_ROUND_UP(gain, DPLED_GAIN_STEPS);
	if (dpled_depuw_no_resistor(registers))
		raw = min_t(u32, gain, U8_MAX);
	else
		raw = FIELD_PREP(DPLED_GAIN_RANGE, range - 1) |
		      FIELD_PREP(DPLED_GAIN_STEP, DIV_ROUND_CLOSEST(gain, range) - 1);
	registers->value[DPLED_REG_GAIN][colour] = raw;
}

u32 dpled_depuw_trim(const struct dpled_registers *registers, u32 colour)
{
	return FIELD_GET(DPLED_TRIM_CURRENT, registers->value[DPLED_REG_TRIM][colour]);
}

u32 dpled_depuw_microamp(const struct dpled_registers *registers, const struct dpled_panel *panel,
			 u32 colour)
{
	u32 ohms = to_depuw_board(panel)->resistor_ohms[colour];
	u32 gain = dpled_depuw_gain(registers, colour);

	if (dpled_depuw_no_resistor(registers)) {
		u32 trim = min(dpled_depuw_trim(registers, colour), DPLED_MAX_TRIM);
		u32 knee = FIELD_GET(DPLED_KNEE_LEVEL, registers->value[DPLED_REG_KNEE][colour]);
		u32 step_na = 70000 + 400 * trim - 400 * 16;

		return DIV_ROUND_CLOSEST(step_na * gain * (2 + knee % 2), 2 * 1000);
	}

	if (!ohms)
		return 0;

	return DIV_ROUND_CLOSEST_ULL(mul_u32_u32(DPLED_REFERENCE_UV, gain), ohms * DPLED_GAIN_ONE);
}

static int dpled_current_check_source(const struct dpled_registers *registers,
				      const struct dpled_panel *panel, struct dpled_error *err)
{
	bool internal = dpled_depuw_no_resistor(registers);

	if (internal && !(panel->chip->features & DPLED_HAS_INTERNAL_SOURCE))
		return dpled_fail(err, -EINVAL,
				  "current_source: the %s has no internal source; allowed: resistor",
				  panel->chip->name);
	if (internal == dpled_depuw_no_resistor(&panel->defaults.registers))
		return 0;

	/* The same gain may be any current with the other source. */
	if (internal && !to_depuw_board(panel)->max_microamp[DPLED_RED])
		return dpled_fail(err, -EINVAL,
				  "current_source: internal needs depuw,max-current-microamp in the devicetree; allowed: resistor");
	if (!internal && !to_depuw_board(panel)->resistor_ohms[DPLED_RED])
		return dpled_fail(err, -EINVAL,
				  "current_source: resistor needs depuw,resistor-ohms in the devicetree; allowed: internal");

	return 0;
}

static int dpled_current_check_gain(const struct dpled_registers *registers,
				    const struct dpled_panel *panel, u32 c, struct dpled_error *err)
{
	bool known = dpled_depuw_microamp(registers, panel, c);
	u32 gain = dpled_depuw_gain(registers, c), most = 2 * DPLED_GAIN_ONE;
	u32 percent = to_depuw_board(panel)->max_gain_percent[c];
	char text[3][16];

	if (percent) {
		struct dpled_registers limit = *registers;

		dpled_depuw_set_gain(&limit, c, dpled_gain_from_percent(percent * DPLED_MILLI));
		most = dpled_depuw_gain(&limit, c);
	} else if (!known) {
		most = dpled_depuw_gain(&panel->defaults.registers, c);
	}

	if (gain >= dpled_depuw_traits(panel->chip)->min_gain && gain <= most)
		return 0;

	dpled_text_print_milli(text[0], sizeof(text[0]), dpled_gain_to_percent(gain));
	dpled_text_print_milli(text[1], sizeof(text[1]),
			       dpled_gain_to_percent(dpled_depuw_traits(panel->chip)->min_gain));
	dpled_text_print_milli(text[2], sizeof(text[2]), dpled_gain_to_percent(most));
	dpled_fail(err, -ERANGE, "gain_%s: %s%% is out of range for the %s; allowed: %s to %s",
		   dpled_colour_names[c], text[0], panel->chip->name, text[1], text[2]);
	if (gain > most)
		dpled_error_append(err, ", unless depuw,max-gain-percent says more");

	return -ERANGE;
}

static int dpled_current_check_colour(const struct dpled_registers *registers,
				      const struct dpled_panel *panel, u32 c,
				      struct dpled_error *err)
{
	u32 knee = FIELD_GET(DPLED_KNEE_LEVEL, registers->value[DPLED_REG_KNEE][c]);
	u32 microamp = dpled_depuw_microamp(registers, panel, c), most;
	const struct dpled_chip *chip = panel->chip;
	int ret;

	if (knee >= dpled_depuw_traits(chip)->knees)
		return dpled_fail(err, -ERANGE, "knee_%s: the %s has no level %u; allowed: 0 to %u",
				  dpled_colour_names[c], chip->name, knee,
				  dpled_depuw_traits(chip)->knees - 1);

	ret = dpled_current_check_gain(registers, panel, c, err);
	if (ret || !microamp)
		return ret;

	most = dpled_depuw_traits(chip)->knee_max_ma[knee] * 1000;
	if (microamp < DPLED_MIN_MICROAMP || microamp > most)
		return dpled_fail(err, -ERANGE,
				  "gain_%s: gives %u uA with this %s; allowed: %u to %u for the %s at knee level %u",
				  dpled_colour_names[c], microamp,
				  dpled_depuw_no_resistor(registers) ? "current_trim" :
									"depuw,resistor-ohms",
				  DPLED_MIN_MICROAMP, most, chip->name, knee);
	most = to_depuw_board(panel)->max_microamp[c];
	if (most && microamp > most)
		return dpled_fail(err, -ERANGE,
				  "gain_%s: gives %u uA; allowed: up to the %u of depuw,max-current-microamp",
				  dpled_colour_names[c], microamp, most);

	return 0;
}

int dpled_depuw_check_current(const struct dpled_settings *settings,
			      const struct dpled_panel *panel,
			      struct dpled_error *err)
{
	int ret = dpled_current_check_source(&settings->registers, panel, err);
	u32 c;

	for (c = 0; c < DPLED_COLOURS && !ret; c++)
		ret = dpled_current_check_colour(&settings->registers, panel, c, err);

	/* Every module gets the registers in module 0's colour order. */
	for (c = 1; c < DPLED_COLOURS && !ret && panel->geometry.mixed_orders; c++)
		if (dpled_depuw_gain(&settings->registers, c) !=
		    dpled_depuw_gain(&settings->registers, 0))
			ret = dpled_fail(err, -EINVAL,
					 "gain: the modules differ in colour order; allowed: one gain for all colours, and white_balance for the rest");

	return ret;
}

void dpled_depuw_warn(const struct dpled_panel *panel, dpled_remark_fn warn, void *context)
{
	const struct dpled_registers *registers = &panel->defaults.registers;
	u32 c;

	for (c = 0; c < DPLED_COLOURS && dpled_depuw_no_resistor(registers); c++)
		if (dpled_depuw_trim(registers, c) > DPLED_MAX_TRIM)
			dpled_remark(warn, context,
				     "current_trim_%s: %u is past the chip's range of 7.5%%, and is sent as %u",
				     dpled_colour_names[c], dpled_depuw_trim(registers, c),
				     DPLED_MAX_TRIM);

	if (to_depuw_board(panel)->max_microamp[DPLED_RED] &&
	    !dpled_current_microamp(registers, panel, DPLED_RED))
		warn(context,
		     "depuw,max-current-microamp: this limit cannot be kept, as the current is unknown without depuw,resistor-ohms");
}

/* Lowers the gain as far as it goes without passing @share. Returns what is left to do. */
static u32 dpled_depuw_dim(struct dpled_registers *registers, const struct dpled_panel *panel,
			   u32 c, u32 share)
{
	u32 full = dpled_depuw_gain(registers, c), wanted = full * share, gain;
	u8 raw = registers->value[DPLED_REG_GAIN][c];

	for (gain = max(wanted / DPLED_ONE, dpled_depuw_traits(panel->chip)->min_gain); gain < full;
	     gain++) {
		u32 microamp, real;

		dpled_depuw_set_gain(registers, c, gain);
		real = dpled_depuw_gain(registers, c);
		microamp = dpled_depuw_microamp(registers, panel, c) ?: DPLED_MIN_MICROAMP;
		if (real < full && real * DPLED_ONE >= wanted && microamp >= DPLED_MIN_MICROAMP)
			return wanted / real;
	}
	registers->value[DPLED_REG_GAIN][c] = raw;

	return share;
}

/* Sets the field under @mask to @bits, unless it holds another spelling of them. */
static void dpled_depuw_field(struct dpled_setpoint *setpoint, const struct dpled_panel *panel,
			      u32 address, u32 c, u8 mask, u8 bits)
{
	u8 *raw = &setpoint->registers.value[address][c];

	if ((dpled_depuw_meaning(panel->chip, address, *raw) & mask) != bits)
		*raw = (*raw & ~mask) | bits;
}

void dpled_depuw_setpoint(struct dpled_setpoint *setpoint, const struct dpled_panel *panel,
			  const struct dpled_settings *settings, const struct dpled_plan *plan)
{
	u8 (*value)[DPLED_COLOURS] = setpoint->registers.value;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++) {
		setpoint->scale[c] = dpled_depuw_dim(&setpoint->registers, panel, c,
						     setpoint->scale[c]);

		if (dpled_depuw_no_resistor(&setpoint->registers) &&
		    dpled_depuw_trim(&setpoint->registers, c) > DPLED_MAX_TRIM)
			value[DPLED_REG_TRIM][c] = DPLED_MAX_TRIM;

		value[DPLED_REG_SCAN][c] |= FIELD_PREP(DPLED_SCAN_LINES, panel->geometry.scan - 1);
		value[DPLED_REG_GROUPS][c] |= FIELD_PREP(DPLED_GROUPS_COUNT, plan->pwm.groups - 1);
		dpled_depuw_field(setpoint, panel, DPLED_REG_WIDTH, c, DPLED_WIDTH_STEPS,
				  plan->pwm.line_levels / DPLED_LEVEL_STEP - 1);
		value[DPLED_REG_PLL][c] |= FIELD_PREP(DPLED_PLL_MULTIPLIER,
						      plan->pwm.multiplier - 1);
		dpled_depuw_field(setpoint, panel, DPLED_REG_MODE, c, DPLED_MODE_PWM,
				  FIELD_PREP(DPLED_MODE_PWM, to_depuw(settings)->mode));
	}
}

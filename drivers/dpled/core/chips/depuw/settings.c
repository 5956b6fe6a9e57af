// SPDX-License-Identifier: GPL-2.0
/* Raw values for the registers of Depuw's chips, and the rules between their settings. */

#include "current.h"

/* Bits that the planner fills in. */
static const u8 dpled_planned_bits[DPLED_REG_COUNT] = {
	[DPLED_REG_SCAN] = DPLED_SCAN_LINES,
	[DPLED_REG_GROUPS] = DPLED_GROUPS_COUNT,
	[DPLED_REG_WIDTH] = DPLED_WIDTH_STEPS,
	[DPLED_REG_PLL] = DPLED_PLL_MULTIPLIER,
	[DPLED_REG_MODE] = DPLED_MODE_PWM,
};

/* Bits that only the detection sequence may set. */
static const u8 dpled_detect_bits[DPLED_REG_COUNT] = {
	[DPLED_REG_SCAN] = DPLED_SCAN_DETECT_ARM,
	[DPLED_REG_GROUPS] = DPLED_GROUPS_DETECT_BLOCK,
	[DPLED_REG_MODE] = DPLED_MODE_DETECT,
};

/* Bits that are one setting for all three colours. */
static u32 dpled_depuw_shared_bits(u32 address)
{
	const struct dpled_setting *setting;
	u8 bits = dpled_planned_bits[address];

	for (setting = dpled_depuw_settings; setting->name; setting++)
		if (setting->address == address && !setting->per_colour)
			bits |= setting->mask;

	return bits;
}

/* The bits of a register that not every chip has a named setting for. */
static u8 dpled_settings_unnamed_bits(u32 address)
{
	const struct dpled_setting *setting;
	u8 named = 0;

	for (setting = dpled_depuw_settings; setting->name; setting++)
		if (setting->address == address && !setting->needs)
			named |= setting->mask;

	return ~named;
}

/*
 * Some chips take a value that they lack as another. Returns that one, or else
 * @value. A user's spelling is still what is sent, as it may be why a panel works.
 */
u32 dpled_depuw_meaning(const struct dpled_chip *chip, u32 address, u32 value)
{
	if (address == DPLED_REG_WIDTH && value == DPLED_WIDE_WIDTH)
		return min(value, dpled_depuw_traits(chip)->max_line_levels / DPLED_LEVEL_STEP - 1);
	if (address == DPLED_REG_MODE && !(chip->features & DPLED_HAS_LOW_GREY) &&
	    FIELD_GET(DPLED_MODE_PWM, value) == DPLED_MODE_LOW_GREY)
		return value & ~DPLED_MODE_PWM;

	return value;
}

/* A raw value for one of the planner's fields takes that choice from it. */
static void dpled_settings_pin(struct dpled_depuw_settings *settings, u32 address, u32 value)
{
	if (address == DPLED_REG_GROUPS)
		settings->groups = FIELD_GET(DPLED_GROUPS_COUNT, value) + 1;
	else if (address == DPLED_REG_WIDTH)
		settings->line_levels = (FIELD_GET(DPLED_WIDTH_STEPS, value) + 1) *
					DPLED_LEVEL_STEP;
	else if (address == DPLED_REG_PLL)
		settings->multiplier = FIELD_GET(DPLED_PLL_MULTIPLIER, value) + 1;
	else if (address == DPLED_REG_MODE)
		settings->mode = FIELD_GET(DPLED_MODE_PWM, value);
}

/* Bits that the colours share are set for all of them. */
static int dpled_depuw_set_colour(struct dpled_settings *settings, const struct dpled_panel *panel,
				  u32 address, u32 colour, u32 value, struct dpled_error *err)
{
	u32 meaning = dpled_depuw_meaning(panel->chip, address, value);
	u32 scan = panel->geometry.scan, c;

	if (value & dpled_detect_bits[address])
		return dpled_fail(err, -EINVAL,
				  "register 0x%02x: 0x%02x has a bit of open-circuit detection; allowed: values without 0x%02x",
				  address, value, dpled_detect_bits[address]);
	if (address == DPLED_REG_SCAN && FIELD_GET(DPLED_SCAN_LINES, value) != scan - 1)
		return dpled_fail(err, -EINVAL,
				  "register 0x%02x: 0x%02x does not match the scan of %u; allowed: 0x%02x",
				  address, value, scan, scan - 1);

	dpled_settings_pin(to_depuw(settings), address, meaning);
	for (c = 0; c < DPLED_COLOURS; c++) {
		u8 *raw = &settings->registers.value[address][c];
		u8 bits = c == colour ? U8_MAX : dpled_depuw_shared_bits(address);

		*raw = (*raw & ~bits) | (value & bits);
		if (meaning == value)
			*raw &= ~dpled_planned_bits[address];
	}
	settings->registers.written |= BIT(address);

	return 0;
}

static int dpled_depuw_set(struct dpled_settings *settings, const struct dpled_panel *panel,
			   u32 address, u32 colour, const u32 values[DPLED_COLOURS],
			   struct dpled_error *err)
{
	u32 differ = (values[0] ^ values[1]) | (values[0] ^ values[2]);
	u32 shared = dpled_depuw_shared_bits(address), c;
	int ret = 0;

	for (c = 0; c < DPLED_COLOURS && !ret; c++)
		if (colour == c || colour == DPLED_ALL_COLOURS)
			ret = dpled_depuw_set_colour(settings, panel, address, c, values[c], err);
	if (!ret && (differ & shared))
		return dpled_fail(err, -EINVAL,
				  "register 0x%02x: the colours differ in bits 0x%02x; allowed: the same 0x%02x for all",
				  address, differ & shared, shared);

	return ret;
}

/* Whether a gain byte is another than the one that its percentage would give. */
static bool dpled_settings_has_raw_gain(const struct dpled_registers *registers)
{
	struct dpled_registers named = *registers;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		dpled_depuw_set_gain(&named, c, dpled_depuw_gain(registers, c));

	return memcmp(&named, registers, sizeof(named));
}

/* Whether the named settings alone would not bring this register back. */
static bool dpled_settings_needs_raw(const struct dpled_registers *registers,
				     const struct dpled_registers *defaults, u32 address)
{
	u32 differ = 0, c;

	/* The source goes with the gain, as it says what the byte means. */
	if ((address == DPLED_REG_GAIN || address == DPLED_REG_SOURCE) &&
	    (dpled_settings_has_raw_gain(registers) || dpled_settings_has_raw_gain(defaults)))
		return true;

	for (c = 0; c < DPLED_COLOURS; c++)
		differ |= registers->value[address][c] ^ defaults->value[address][c];

	return (differ & dpled_settings_unnamed_bits(address)) ||
	       (registers->written & ~defaults->written & BIT(address));
}

static bool dpled_depuw_save(const struct dpled_settings *settings, const struct dpled_panel *panel,
			     u32 address, u32 values[DPLED_COLOURS])
{
	u32 c;

	for (c = 0; c < DPLED_COLOURS && address == DPLED_REG_SCAN; c++)
		values[c] |= panel->geometry.scan - 1;

	return dpled_settings_needs_raw(&settings->registers, &panel->defaults.registers, address);
}

static int dpled_settings_check_pwm(const struct dpled_depuw_settings *settings,
				    const struct dpled_chip *chip, struct dpled_error *err)
{
	if (settings->mode == DPLED_MODE_LOW_GREY && !(chip->features & DPLED_HAS_LOW_GREY))
		return dpled_fail(err, -EINVAL,
				  "mode: the %s has no low-grey mode; allowed: frame-sync, high-grey-sync, high-grey-async",
				  chip->name);
	if (settings->double_edge && !(chip->features & DPLED_HAS_DOUBLE_EDGE))
		return dpled_fail(err, -EINVAL,
				  "clock_edge: the %s has no double-edge mode; allowed: single",
				  chip->name);
	if (settings->groups > dpled_depuw_traits(chip)->max_groups)
		return dpled_fail(err, -ERANGE,
				  "groups: the %s cannot do %u; allowed: 1 to %u, or auto",
				  chip->name, settings->groups,
				  dpled_depuw_traits(chip)->max_groups);
	if (settings->line_levels > dpled_depuw_traits(chip)->max_line_levels ||
	    settings->line_levels % DPLED_LEVEL_STEP)
		return dpled_fail(err, -ERANGE,
				  "line_levels: the %s cannot do %u; allowed: multiples of %u up to %u, or auto",
				  chip->name, settings->line_levels, DPLED_LEVEL_STEP,
				  dpled_depuw_traits(chip)->max_line_levels);
	if (settings->multiplier > DPLED_MAX_MULTIPLIER)
		return dpled_fail(err, -ERANGE,
				  "multiplier: the %s cannot do %u; allowed: 1 to %u, or auto",
				  chip->name, settings->multiplier, DPLED_MAX_MULTIPLIER);
	if (settings->repeats > dpled_mode_max_cycles(settings->mode))
		return dpled_fail(err, -ERANGE,
				  "repeats: %u is too many for this mode; allowed: 1 to %u, or auto",
				  settings->repeats, dpled_mode_max_cycles(settings->mode));

	return 0;
}

static int dpled_depuw_check(const struct dpled_settings *settings, const struct dpled_panel *panel,
			     struct dpled_error *err)
{
	return dpled_settings_check_pwm(to_depuw(settings), panel->chip, err) ?:
	       dpled_depuw_check_current(settings, panel, err);
}

static int dpled_depuw_print_planned(const struct dpled_plan *plan, const struct dpled_panel *panel,
				     const struct dpled_settings *settings, u32 address, char *buf,
				     size_t size)
{
	switch (address) {
	case DPLED_REG_SCAN:
		return scnprintf(buf, size, "scan: %u", panel->geometry.scan);
	case DPLED_REG_GROUPS:
		return scnprintf(buf, size, "groups: %u", plan->pwm.groups);
	case DPLED_REG_WIDTH:
		return scnprintf(buf, size, "line_levels: %u", plan->pwm.line_levels);
	case DPLED_REG_PLL:
		return scnprintf(buf, size, "multiplier: %u", plan->pwm.multiplier);
	case DPLED_REG_MODE:
		return scnprintf(buf, size, "mode: %s",
				 dpled_depuw_modes[to_depuw(settings)->mode]);
	default:
		return 0;
	}
}

const struct dpled_register_map dpled_depuw_map = {
	.properties = dpled_depuw_properties,
	.parse = dpled_depuw_parse,
	.set = dpled_depuw_set,
	.save = dpled_depuw_save,
	.check = dpled_depuw_check,
	.microamp = dpled_depuw_microamp,
	.setpoint = dpled_depuw_setpoint,
	.print_planned = dpled_depuw_print_planned,
	.warn = dpled_depuw_warn,
};

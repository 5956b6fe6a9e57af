// SPDX-License-Identifier: GPL-2.0
/* The settings as a whole: defaults, raw registers, and the rules between values. */

#include "core/colour/power.h"
#include "core/wire/rows.h"
#include "setting.h"

void dpled_settings_init(struct dpled_settings *settings, const struct dpled_panel *panel)
{
	u32 c;

	memset(settings, 0, sizeof(*settings));
	settings->registers = *panel->chip->tuning;
	settings->mode = DPLED_MODE_FRAME_SYNC;
	settings->min_refresh = 1920;
	settings->line_change = 25;
	settings->curve = DPLED_CURVE_GAMMA;
	settings->gamma = 2200;
	settings->brightness = DPLED_MAX_BRIGHTNESS;
	for (c = 0; c < DPLED_COLOURS; c++)
		settings->white_balance[c] = 100 * DPLED_MILLI;
	dpled_row_order_fill(settings->row_order, panel->geometry.scan, DPLED_ORDER_PROGRESSIVE);
}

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
static u8 dpled_shared_bits(u32 address)
{
	u8 bits = dpled_planned_bits[address];
	u32 i;

	for (i = 0; i < DPLED_SETTING_COUNT; i++)
		if (dpled_setting_table[i].address == address && !dpled_setting_table[i].per_colour)
			bits |= dpled_setting_table[i].mask;

	return bits;
}

u8 dpled_settings_unnamed_bits(u32 address)
{
	u8 named = 0;
	u32 i;

	for (i = 0; i < DPLED_SETTING_COUNT; i++)
		if (dpled_setting_table[i].address == address && !dpled_setting_table[i].needs)
			named |= dpled_setting_table[i].mask;

	return ~named;
}

/*
 * Some chips take a value that they lack as another. Returns that one, or else
 * @value. A user's spelling is still what is sent, as it may be why a panel works.
 */
u32 dpled_register_meaning(const struct dpled_chip *chip, u32 address, u32 value)
{
	if (address == DPLED_REG_WIDTH && value == DPLED_WIDE_WIDTH)
		return min(value, chip->max_line_levels / DPLED_LEVEL_STEP - 1);
	if (address == DPLED_REG_MODE && !(chip->features & DPLED_HAS_LOW_GREY) &&
	    FIELD_GET(DPLED_MODE_PWM, value) == DPLED_MODE_LOW_GREY)
		return value & ~DPLED_MODE_PWM;

	return value;
}

/* A raw value for one of the planner's fields takes that choice from it. */
static void dpled_settings_pin(struct dpled_settings *settings, u32 address, u32 value)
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

static int dpled_settings_check_address(u32 address, struct dpled_error *err)
{
	if (address < DPLED_REG_FIRST || address > DPLED_REG_LAST)
		return dpled_fail(err, -ERANGE,
				  "register 0x%02x: no such address; allowed: 0x%02x to 0x%02x",
				  address, DPLED_REG_FIRST, DPLED_REG_LAST);

	return 0;
}

/* Bits that the colours share are set for all of them. */
int dpled_settings_set_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				u32 address, u32 colour, u32 value, struct dpled_error *err)
{
	u32 meaning = dpled_register_meaning(panel->chip, address, value);
	u32 scan = panel->geometry.scan, c;
	int ret;

	ret = dpled_settings_check_address(address, err);
	if (ret)
		return ret;
	if (value > U8_MAX)
		return dpled_fail(err, -ERANGE,
				  "register 0x%02x: 0x%x is out of range; allowed: 0x00 to 0xff",
				  address, value);
	if (value & dpled_detect_bits[address])
		return dpled_fail(err, -EINVAL,
				  "register 0x%02x: 0x%02x has a bit of open-circuit detection; allowed: values without 0x%02x",
				  address, value, dpled_detect_bits[address]);
	if (address == DPLED_REG_SCAN && FIELD_GET(DPLED_SCAN_LINES, value) != scan - 1)
		return dpled_fail(err, -EINVAL,
				  "register 0x%02x: 0x%02x does not match the scan of %u; allowed: 0x%02x",
				  address, value, scan, scan - 1);

	dpled_settings_pin(settings, address, meaning);
	for (c = 0; c < DPLED_COLOURS; c++) {
		u8 *raw = &settings->registers.value[address][c];
		u8 bits = c == colour || colour == DPLED_ALL_COLOURS ? U8_MAX :
								       dpled_shared_bits(address);

		*raw = (*raw & ~bits) | (value & bits);
		if (meaning == value)
			*raw &= ~dpled_planned_bits[address];
	}
	settings->registers.written |= BIT(address);

	return 0;
}

int dpled_settings_set_registers(struct dpled_settings *settings, const struct dpled_panel *panel,
				 u32 address, const u32 values[DPLED_COLOURS],
				 struct dpled_error *err)
{
	u32 differ = (values[0] ^ values[1]) | (values[0] ^ values[2]), c;
	int ret = 0;

	for (c = 0; c < DPLED_COLOURS && !ret; c++)
		ret = dpled_settings_set_register(settings, panel, address, c, values[c], err);

	if (!ret && (differ & dpled_shared_bits(address)))
		return dpled_fail(err, -EINVAL,
				  "register 0x%02x: the colours differ in bits 0x%02x; allowed: the same 0x%02x for all",
				  address, differ & dpled_shared_bits(address),
				  dpled_shared_bits(address));

	return ret;
}

static int dpled_settings_check_pwm(const struct dpled_settings *settings,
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
	if (settings->groups > chip->max_groups)
		return dpled_fail(err, -ERANGE,
				  "groups: the %s cannot do %u; allowed: 1 to %u, or auto",
				  chip->name, settings->groups, chip->max_groups);
	if (settings->line_levels > chip->max_line_levels ||
	    settings->line_levels % DPLED_LEVEL_STEP)
		return dpled_fail(err, -ERANGE,
				  "line_levels: the %s cannot do %u; allowed: multiples of %u up to %u, or auto",
				  chip->name, settings->line_levels, DPLED_LEVEL_STEP,
				  chip->max_line_levels);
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

static int dpled_settings_check_rows(const struct dpled_settings *settings,
				     const struct dpled_panel *panel, struct dpled_error *err)
{
	const struct dpled_row_driver *rows = panel->rows;

	if (!rows->programmable && dpled_row_order_kind(settings->row_order, panel->geometry.scan))
		return dpled_fail(err, -EINVAL,
				  "row_order: %s rows have no other order; allowed: progressive",
				  rows->name);
	if (!rows->programmable && settings->row_blanking_mv)
		return dpled_fail(err, -EINVAL,
				  "row_blanking_volts: %s rows have no such register; allowed: unset",
				  rows->name);
	if (settings->row_blanking_mv % DPLED_ROW_BLANKING_STEP_MV)
		return dpled_fail(err, -ERANGE,
				  "row_blanking_volts: allowed: 1.75 to 3.5 in steps of 0.25, or unset");

	return 0;
}

static int dpled_settings_check_supply(const struct dpled_settings *settings,
				       const struct dpled_panel *panel, struct dpled_error *err)
{
	u32 idle_ma = DIV_ROUND_UP_ULL(dpled_power_idle_microamp(panel), 1000);

	if (!settings->supply_limit_ma)
		return 0;

	if (!dpled_current_microamp(&settings->registers, panel, DPLED_RED))
		return dpled_fail(err, -EINVAL,
				  "supply_limit_amps: needs depuw,resistor-ohms in the devicetree; allowed: none");
	if (settings->supply_limit_ma <= idle_ma)
		return dpled_fail(err, -ERANGE,
				  "supply_limit_amps: leaves nothing for the LEDs; allowed: more than the %u.%03u that the chips draw, or none",
				  idle_ma / DPLED_MILLI, idle_ma % DPLED_MILLI);

	return 0;
}

int dpled_settings_check(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 struct dpled_error *err)
{
	return dpled_settings_check_pwm(settings, panel->chip, err) ?:
	       dpled_settings_check_rows(settings, panel, err) ?:
	       dpled_current_check(settings, panel, err) ?:
	       dpled_settings_check_supply(settings, panel, err);
}

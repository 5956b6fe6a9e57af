// SPDX-License-Identifier: GPL-2.0
/* The settings as a whole: defaults, raw registers, and the rules between values. */

#include "core/chips/power.h"
#include "core/wire/rows.h"
#include "setting.h"

void dpled_settings_init(struct dpled_settings *settings, const struct dpled_panel *panel)
{
	u32 c;

	memset(settings, 0, sizeof(*settings));
	settings->registers = *panel->chip->tuning;
	settings->min_refresh = 1920;
	settings->curve = DPLED_CURVE_GAMMA;
	settings->gamma = 2200;
	settings->brightness = DPLED_MAX_BRIGHTNESS;
	for (c = 0; c < DPLED_COLOURS; c++)
		settings->white_balance[c] = 100 * DPLED_MILLI;
	dpled_row_order_fill(settings->row_order, panel->geometry.scan, DPLED_ORDER_PROGRESSIVE);

	if (panel->chip->family->init_settings)
		panel->chip->family->init_settings(settings, panel->chip);
}

static int dpled_fail_address(const struct dpled_chip *chip, u32 address, struct dpled_error *err)
{
	const char *separator = "";
	u32 other;

	if (!chip->slots)
		return dpled_fail(err, -ERANGE, "register 0x%02x: the %s has no registers", address,
				  chip->name);

	dpled_fail(err, -ERANGE, "register 0x%02x: no such address; allowed:", address);
	for (other = 0; other <= U8_MAX; other++) {
		if (dpled_register_slot(chip, other) < 0)
			continue;

		if (dpled_register_slot(chip, other - 1) < 0)
			dpled_error_append(err, "%s 0x%02x", separator, other);
		else if (dpled_register_slot(chip, other + 1) < 0)
			dpled_error_append(err, " to 0x%02x", other);
		separator = ",";
	}

	return -ERANGE;
}

static int dpled_settings_put_register(struct dpled_settings *settings,
				       const struct dpled_panel *panel, u32 address, u32 colour,
				       const u32 values[DPLED_COLOURS], struct dpled_error *err)
{
	u32 most = dpled_register_max(panel->chip), c;

	if (dpled_register_slot(panel->chip, address) < 0)
		return dpled_fail_address(panel->chip, address, err);
	for (c = 0; c < DPLED_COLOURS; c++)
		if (values[c] > most)
			return dpled_fail(err, -ERANGE,
					  "register 0x%02x: 0x%x is out of range; allowed: 0x00 to 0x%x",
					  address, values[c], most);

	return panel->chip->family->map->set(settings, panel, address, colour, values, err);
}

int dpled_settings_set_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				u32 address, u32 colour, u32 value, struct dpled_error *err)
{
	const u32 values[DPLED_COLOURS] = DPLED_ALL(value);

	return dpled_settings_put_register(settings, panel, address, colour, values, err);
}

int dpled_settings_set_registers(struct dpled_settings *settings, const struct dpled_panel *panel,
				 u32 address, const u32 values[DPLED_COLOURS],
				 struct dpled_error *err)
{
	return dpled_settings_put_register(settings, panel, address, DPLED_ALL_COLOURS, values,
					   err);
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
				  "supply_limit_amps: needs %s, to know the LEDs' current; allowed: with that, or none",
				  panel->chip->family->map->properties[0]);
	if (settings->supply_limit_ma <= idle_ma)
		return dpled_fail(err, -ERANGE,
				  "supply_limit_amps: leaves nothing for the LEDs; allowed: more than the %u.%03u that the chips draw, or none",
				  idle_ma / DPLED_MILLI, idle_ma % DPLED_MILLI);

	return 0;
}

int dpled_settings_check(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 struct dpled_error *err)
{
	return dpled_settings_check_rows(settings, panel, err) ?:
	       panel->chip->family->map->check(settings, panel, err) ?:
	       dpled_settings_check_supply(settings, panel, err);
}

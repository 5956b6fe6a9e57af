// SPDX-License-Identifier: GPL-2.0
/*
 * Registers whose fields are mostly unknown. A set that has lit a panel is sent whole,
 * with only the scan changed. Dimming is left to the grey codes.
 */

#include "known_set.h"

int dpled_known_set_register(struct dpled_settings *settings, const struct dpled_panel *panel,
			     u32 address, u32 colour, u32 value, struct dpled_error *err)
{
	u32 slot = dpled_register_slot(panel->chip, address), c;

	for (c = 0; c < DPLED_COLOURS; c++)
		if (colour == c || colour == DPLED_ALL_COLOURS)
			dpled_register_put(panel->chip, &settings->registers, slot, c, value);
	settings->registers.written |= BIT_ULL(slot);

	return 0;
}

bool dpled_known_set_save(const struct dpled_settings *settings, const struct dpled_panel *panel,
			  u32 address, u32 values[DPLED_COLOURS])
{
	const struct dpled_registers *defaults = &panel->defaults.registers;
	u32 slot = dpled_register_slot(panel->chip, address), c;

	for (c = 0; c < DPLED_COLOURS; c++)
		if (values[c] != dpled_register_get(panel->chip, defaults, slot, c))
			return true;

	return settings->registers.written & ~defaults->written & BIT_ULL(slot);
}

/* With no formula for the current, the devicetree's gain is the only one known to be safe. */
int dpled_known_set_check(const struct dpled_settings *settings, const struct dpled_panel *panel,
			  struct dpled_error *err)
{
	const struct dpled_chip *chip = panel->chip;
	struct dpled_field field = chip->gain_field;
	u32 c;

	for (c = 0; c < DPLED_COLOURS && field.mask; c++) {
		u32 value = dpled_register_get(chip, &settings->registers, field.address, c);
		u32 most = dpled_register_get(chip, &panel->defaults.registers, field.address, c);

		if ((value & field.mask) > (most & field.mask))
			return dpled_fail(err, -ERANGE,
					  "register 0x%02x: 0x%02x may raise the %s current; allowed: up to 0x%02x in bits 0x%02x, unless depuw,registers says more",
					  field.address, value, dpled_colour_names[c],
					  most & field.mask, field.mask);
	}

	return 0;
}

void dpled_known_set_drive(struct dpled_drive *drive, const struct dpled_panel *panel,
			   const struct dpled_settings *settings, const struct dpled_plan *plan)
{
	struct dpled_field field = panel->chip->scan_field;
	u32 value, c;

	for (c = 0; c < DPLED_COLOURS && field.mask; c++) {
		value = dpled_register_get(panel->chip, &drive->registers, field.address, c);
		value = (value & ~field.mask) | (panel->geometry.scan - 1) << __ffs(field.mask);
		dpled_register_put(panel->chip, &drive->registers, field.address, c, value);
	}
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Registers whose fields are mostly unknown. A set that has lit a panel is sent whole,
 * with only the scan and the groups changed. Dimming is left to the grey codes.
 */

#include "opaque_registers.h"

#define DPLED_CURRENT_PROPERTY	"depuw,led-current-microamp"

/* The panel's private part is the current of a lit LED, by colour; 0 if it is not known. */
static int dpled_opaque_parse(struct dpled_panel *panel, const struct dpled_props *props,
			      struct dpled_error *err)
{
	return dpled_prop_colours(props, DPLED_CURRENT_PROPERTY, 500, 100000, panel->family, err);
}

static u32 dpled_opaque_microamp(const struct dpled_registers *registers,
				 const struct dpled_panel *panel, u32 colour)
{
	return panel->family[colour];
}

static int dpled_opaque_set(struct dpled_settings *settings, const struct dpled_panel *panel,
			    u32 address, u32 colour, const u32 values[DPLED_COLOURS],
			    struct dpled_error *err)
{
	u32 slot = dpled_register_slot(panel->chip, address), c;

	for (c = 0; c < DPLED_COLOURS; c++)
		if (colour == c || colour == DPLED_ALL_COLOURS)
			dpled_register_put(panel->chip, &settings->registers, slot, c, values[c]);
	settings->registers.written |= BIT_ULL(slot);

	return 0;
}

static bool dpled_opaque_save(const struct dpled_settings *settings,
			      const struct dpled_panel *panel, u32 address,
			      u32 values[DPLED_COLOURS])
{
	const struct dpled_registers *defaults = &panel->defaults.registers;
	u32 slot = dpled_register_slot(panel->chip, address), c;

	for (c = 0; c < DPLED_COLOURS; c++)
		if (values[c] != dpled_register_get(panel->chip, defaults, slot, c))
			return true;

	return settings->registers.written & ~defaults->written & BIT_ULL(slot);
}

/* Chips that expect another waveform show other light, which the supply limit would not know. */
static int dpled_opaque_check_fixed(const struct dpled_settings *settings,
				    const struct dpled_chip *chip, struct dpled_error *err)
{
	struct dpled_field field = chip->fixed_field;
	u32 c;

	for (c = 0; c < DPLED_COLOURS && field.mask; c++) {
		u32 value = dpled_register_get(chip, &settings->registers, field.address, c);
		u32 needed = dpled_register_get(chip, chip->tuning, field.address, c) & field.mask;

		if ((value & field.mask) != needed)
			return dpled_fail(err, -EINVAL,
					  "register 0x%02x: 0x%02x does not suit the driver's waveform; allowed: 0x%02x in bits 0x%02x",
					  field.address, value, needed, field.mask);
	}

	return 0;
}

/* With no formula for the current, the devicetree's gain is the only one known to be safe. */
static int dpled_opaque_check(const struct dpled_settings *settings,
			      const struct dpled_panel *panel, struct dpled_error *err)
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

	return dpled_opaque_check_fixed(settings, chip, err);
}

static void dpled_opaque_put_field(const struct dpled_chip *chip, struct dpled_registers *registers,
				   struct dpled_field field, u32 value)
{
	u32 raw, c;

	for (c = 0; c < DPLED_COLOURS && field.mask; c++) {
		raw = dpled_register_get(chip, registers, field.address, c) & ~field.mask;
		dpled_register_put(chip, registers, field.address, c,
				   raw | value << __ffs(field.mask));
	}
}

static void dpled_opaque_setpoint(struct dpled_setpoint *setpoint, const struct dpled_panel *panel,
				  const struct dpled_settings *settings,
				  const struct dpled_plan *plan)
{
	const struct dpled_chip *chip = panel->chip;

	dpled_opaque_put_field(chip, &setpoint->registers, chip->scan_field,
			       panel->geometry.scan - 1);
	dpled_opaque_put_field(chip, &setpoint->registers, chip->groups_field,
			       plan->pwm.groups - 1);
}

const struct dpled_register_map dpled_opaque_map = {
	.properties = (const char *const []){ DPLED_CURRENT_PROPERTY, NULL },
	.parse = dpled_opaque_parse,
	.set = dpled_opaque_set,
	.save = dpled_opaque_save,
	.check = dpled_opaque_check,
	.microamp = dpled_opaque_microamp,
	.setpoint = dpled_opaque_setpoint,
};

// SPDX-License-Identifier: GPL-2.0
/* The list of families, and what is the same for all of them. */

#include "chip.h"
#include "core/base/part.h"
#include "pwm/pwm.h"

const struct dpled_family *const dpled_families[] = {
	&dpled_depuw_family,
	&dpled_plain_family,
	&dpled_row_pulse_family,
	&dpled_gclk_family,
	NULL
};

const struct dpled_chip *dpled_chip_at(u32 index)
{
	const struct dpled_family *const *family;
	const struct dpled_chip *chip;

	for (family = dpled_families; *family; family++)
		for (chip = (*family)->chips; chip->name; chip++)
			if (!index--)
				return chip;

	return NULL;
}

static const char *dpled_chip_name_at(u32 index)
{
	const struct dpled_chip *chip = dpled_chip_at(index);

	return chip ? chip->name : NULL;
}

const struct dpled_chip *dpled_chip_find(const char *name, struct dpled_error *err)
{
	int index = dpled_part_find(dpled_text_of(name), "chip", dpled_chip_name_at, err);

	return index < 0 ? NULL : dpled_chip_at(index);
}

u32 dpled_register_address(u32 slot)
{
	if (slot < DPLED_SLOT_7(0))
		return slot;

	return (slot < DPLED_SLOT_F(0) ? 0x70 : 0xf0) + slot % 8;
}

int dpled_register_slot(const struct dpled_chip *chip, u32 address)
{
	int slot;

	for (slot = 0; slot < DPLED_REGISTER_SLOTS; slot++)
		if ((chip->slots & BIT_ULL(slot)) && dpled_register_address(slot) == address)
			return slot;

	return -ERANGE;
}

u32 dpled_register_get(const struct dpled_chip *chip, const struct dpled_registers *registers,
		       u32 slot, u32 colour)
{
	if (chip->family->wide_registers)
		return registers->wide[slot][colour];

	return registers->value[slot][colour];
}

void dpled_register_put(const struct dpled_chip *chip, struct dpled_registers *registers, u32 slot,
			u32 colour, u32 value)
{
	if (chip->family->wide_registers)
		registers->wide[slot][colour] = value;
	else
		registers->value[slot][colour] = value;
}

u32 dpled_current_microamp(const struct dpled_registers *registers,
			   const struct dpled_panel *panel, u32 colour)
{
	return panel->chip->family->map->microamp(registers, panel, colour);
}

void dpled_setpoint_init(struct dpled_setpoint *setpoint, const struct dpled_panel *panel,
			 const struct dpled_settings *settings, const struct dpled_plan *plan)
{
	u32 share = DIV_ROUND_CLOSEST(settings->brightness * DPLED_ONE, DPLED_MAX_BRIGHTNESS), c;

	/* Setpoints are compared as memory, padding and all. */
	memset(setpoint, 0, sizeof(*setpoint));
	setpoint->registers = settings->registers;
	for (c = 0; c < DPLED_COLOURS; c++)
		setpoint->scale[c] = share;

	panel->chip->family->map->setpoint(setpoint, panel, settings, plan);

	for (c = 0; c < DPLED_COLOURS; c++)
		setpoint->scale[c] = div_u64(mul_u32_u32(setpoint->scale[c],
							 settings->white_balance[c]),
					     100 * DPLED_MILLI);
}

u32 dpled_most_write_clocks(const struct dpled_panel *panel)
{
	const struct dpled_pwm_ops *pwm = panel->chip->family->pwm;

	return pwm ? pwm->write_bits(panel) : 0;
}

int dpled_check_detect(const struct dpled_panel *panel, const struct dpled_wire *wire,
		       const struct dpled_plan *plan, struct dpled_error *err)
{
	if (!panel->chip->family->check_detect)
		return dpled_fail(err, -EINVAL, "no open-circuit detection is known for the %s",
				  panel->chip->name);

	return panel->chip->family->check_detect(wire, plan, err);
}

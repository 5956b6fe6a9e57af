// SPDX-License-Identifier: GPL-2.0
/* Registers of any chip: which have been written, and what they mean for the LEDs. */
#include "chips.h"

/* No formula is known for most chips, so they are taken as a Depuw chip at 100%. */
#define USUAL_UA	18e3

static uint64_t missing_registers(const struct emu *emu, uint64_t needed)
{
	uint64_t missing = 0;

	for (unsigned int i = 0; i < emu_chip_count(emu); i++)
		if (emu_fitted(emu, i))
			missing |= needed & ~emu->chips[i].written[0];
	return missing;
}

void emu_need_registers(struct emu *emu, uint64_t needed, const char *why)
{
	uint64_t missing = missing_registers(emu, needed);

	if (missing)
		emu_broke(emu, EMU_RULE_UNCONFIGURED,
			  "%s, but register 0x%02x has not been written since power-on", why,
			  __builtin_ctzll(missing));
}

/* The registers without which not even black may be scanned. */
static uint64_t first_needed(const struct emu *emu)
{
	return emu->family->first_needed ?: emu->type->needed;
}

void emu_report_unconfigured(struct emu *emu)
{
	if (emu->edge_known)
		emu_need_registers(emu, first_needed(emu), "the scan is running");
	else
		emu_broke(emu, EMU_RULE_SDR_MISSING,
			  "ROW is running, but the %s has had no SDR or DDR since power-on",
			  emu->type->name);
}

/* Stores emu->words at @address. With EMU_OWN_ADDRESS, each word is an address and a byte. */
void emu_store_words(struct emu *emu, int address)
{
	for (unsigned int i = 0; i < emu_chip_count(emu); i++) {
		struct emu_chip *chip = &emu->chips[i];
		unsigned int at = address == EMU_OWN_ADDRESS ? emu->words[i] >> 8 : address;
		uint16_t value = address == EMU_OWN_ADDRESS ? emu->words[i] & 0xff : emu->words[i];

		emu->drive_stale |= chip->reg[at] != value;
		chip->reg[at] = value;
		chip->written[at / 64] |= 1ULL << at % 64;
	}
	emu->counters.register_writes++;
	emu->scan.frame.register_writes++;

	if (!emu->configured && emu->edge_known && !missing_registers(emu, first_needed(emu))) {
		emu->configured = true;
		emu->power_lost = false;
		emu->grace = 0;
		/* Otherwise the chips have missed the start of this frame. */
		emu->live = !emu->scan.frame.row_pulses;
	}
}

/* For chips whose registers tell no current: the top code lights an LED for @clocks a line. */
void emu_drive_alike(struct emu *emu, double clocks)
{
	for (unsigned int i = 0; i < emu_chip_count(emu); i++)
		emu->drive[i] = (struct emu_drive){
			.levels = emu->timing.levels,
			.charge = USUAL_UA * clocks / emu->timing.levels,
		};
}

void emu_derive(struct emu *emu)
{
	if (!emu->drive_stale)
		return;
	emu->family->derive(emu);
	emu->drive_stale = false;
	emu->drive_judged = false;
	emu->drive_kept = false;
	emu->store.judged = false;
}

static const struct emu_chip *chip_at(const struct emu *emu, unsigned int line, unsigned int chip)
{
	if (line >= emu->wiring.lines || chip >= emu->wiring.chips)
		return NULL;
	return &emu->chips[chip * emu->wiring.lines + line];
}

int emu_register(const struct emu *emu, unsigned int line, unsigned int chip, unsigned int address)
{
	const struct emu_chip *found = chip_at(emu, line, chip);

	if (!found || address >= EMU_COUNT(found->reg) || !emu_chip_written(found, address))
		return -1;
	return found->reg[address];
}

int emu_field(const struct emu *emu, unsigned int line, unsigned int chip, const char *name)
{
	const struct emu_chip *found = chip_at(emu, line, chip);

	return found && emu->family->field ? emu->family->field(emu, found, name) : -1;
}

double emu_current_ua(const struct emu *emu, unsigned int line, unsigned int chip)
{
	const struct emu_chip *found = chip_at(emu, line, chip);

	if (!found)
		return 0;

	return emu->family->current_ua ? emu->family->current_ua(emu, found) : USUAL_UA;
}

double emu_gain(const struct emu *emu, unsigned int line, unsigned int chip)
{
	const struct emu_chip *found = chip_at(emu, line, chip);

	if (!found)
		return 0;

	return emu->family->gain ? emu->family->gain(emu, found) : 1;
}

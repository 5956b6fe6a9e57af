// SPDX-License-Identifier: GPL-2.0
/*
 * Register writes, and what the registers mean. A set is written one register
 * at a time, so its values are judged only when the scan uses them.
 */
#include "../model.h"

#define FIRST_REGISTER	0x02
#define GAIN_REGISTER	0x08
#define LAST_REGISTER	0x17
/* 02 to 0D: the chips have no reset pin, so a host may rely on none of them. */
#define NEEDED		0x3ffcULL
#define MAX_MULTIPLIER	4
/* By the sheets' formula this is +7.4%, and their table ends at +7.5%. */
#define MAX_TRIM	29
#define MAX_DCLK_HZ	25000000

static unsigned int chip_count(const struct emu *emu)
{
	return emu->wiring.chips * emu->wiring.lines;
}

/* A colour line with no LEDs has no chips to judge. */
static bool fitted(const struct emu *emu, unsigned int index)
{
	return emu->wiring.colour[index % 3] != EMU_NO_COLOUR;
}

static void write_one(struct emu *emu, unsigned int index, uint8_t address, uint8_t value)
{
	struct emu_chip *chip = &emu->chips[index];
	bool known = emu_chip_written(chip, address), changes = chip->reg[address] != value;

	if (fitted(emu, index) && (address < FIRST_REGISTER || address > LAST_REGISTER))
		emu_broke(emu, EMU_RULE_REGISTER_ADDRESS,
			  "chip %u of colour line %u got address 0x%02x; allowed 0x02 to 0x17",
			  index / emu->wiring.lines, index % emu->wiring.lines, address);
	if (fitted(emu, index) && known && changes && (emu->scan.position || emu_lit(emu)))
		emu_broke(emu, EMU_RULE_MID_FRAME_WRITE,
			  "register 0x%02x changed after the PWM cycle had begun", address);

	if (address == GAIN_REGISTER && known && changes)
		chip->earlier_gain = chip->reg[address];
	chip->reg[address] = value;
	chip->written[address / 64] |= 1ULL << address % 64;
	emu->drive_stale |= changes;
}

/* The registers without which not even black may be scanned. */
static uint64_t first_needed(const struct emu *emu)
{
	if (emu->type->family == &emu_row_pulse)
		return 1ULL << 0x02 | 1ULL << 0x03;

	return emu->type->family == &emu_depuw ? NEEDED : emu->type->needed;
}

uint64_t emu_missing_registers(const struct emu *emu, uint64_t needed)
{
	uint64_t missing = 0;

	for (unsigned int i = 0; i < chip_count(emu); i++)
		if (fitted(emu, i))
			missing |= needed & ~emu->chips[i].written[0];
	return missing;
}

static void count_write(struct emu *emu)
{
	emu->counters.register_writes++;
	emu->scan.frame.register_writes++;

	if (!emu->configured && emu->edge_known && !emu_missing_registers(emu, first_needed(emu))) {
		emu->configured = true;
		emu->power_lost = false;
		emu->grace = 0;
		/* Otherwise the chips have missed the start of this frame. */
		emu->live = !emu->scan.frame.row_pulses;
	}
}

void emu_write_registers(struct emu *emu, const uint16_t *words)
{
	for (unsigned int i = 0; i < chip_count(emu); i++)
		write_one(emu, i, words[i] >> 8, words[i]);

	count_write(emu);
	emu_detect_registers(emu);
}

/* Other makers' chips: stores emu->words at @address, or at its own high byte if that is -1. */
void emu_store_word(struct emu *emu, int address)
{
	for (unsigned int i = 0; i < chip_count(emu); i++) {
		unsigned int at = address < 0 ? emu->words[i] >> 8 : address;

		emu->chips[i].reg[at] = address < 0 ? emu->words[i] & 0xff : emu->words[i];
		emu->chips[i].written[at / 64] |= 1ULL << at % 64;
	}

	emu->drive_stale = true;
	count_write(emu);
}

void emu_report_unconfigured(struct emu *emu)
{
	if (!emu->edge_known)
		emu_broke(emu, EMU_RULE_SDR_MISSING,
			  "ROW is running, but the %s has had no SDR or DDR since power-on",
			  emu->type->name);
	else if (emu_missing_registers(emu, first_needed(emu)))
		emu_broke(emu, EMU_RULE_UNCONFIGURED,
			  "ROW is running, but register 0x%02x has not been written since power-on",
			  __builtin_ctzll(emu_missing_registers(emu, first_needed(emu))));
}

static struct emu_timing chip_timing(const struct emu *emu, const struct emu_chip *chip)
{
	struct emu_timing timing = {
		.mode = emu_chip_field(chip, EMU_FIELD_MODE),
		.lines = emu_chip_field(chip, EMU_FIELD_LINES) + 1,
		.groups = emu_chip_field(chip, EMU_FIELD_GROUPS) + 1,
		.multiplier = emu_chip_field(chip, EMU_FIELD_MULTIPLIER) + 1,
		.dead_steps = 2 * (emu_chip_field(chip, EMU_FIELD_BLANK_START) + 1) +
			      2 * (emu_chip_field(chip, EMU_FIELD_BLANK_TIME) + 1),
		.width = 4 * (emu_chip_field(chip, EMU_FIELD_WIDTH) + 1),
	};

	if (timing.mode == EMU_MODE_LOW_GREY && !emu->type->low_grey)
		timing.mode = EMU_MODE_FRAME_SYNC;
	timing.levels = timing.groups *
			(timing.width < emu->type->max_width ? timing.width : emu->type->max_width);
	timing.display_clocks = (timing.dead_steps + timing.width + timing.multiplier - 1) /
				timing.multiplier;
	return timing;
}

static struct emu_timing timing_of(const struct emu *emu, const struct emu_chip *chip)
{
	return emu->type->family->timing ? emu->type->family->timing(emu) : chip_timing(emu, chip);
}

void emu_derive(struct emu *emu)
{
	if (!emu->drive_stale)
		return;
	emu->timing = timing_of(emu, &emu->chips[emu->reference]);

	for (unsigned int i = 0; i < chip_count(emu); i++) {
		const struct emu_chip *chip = &emu->chips[i];
		struct emu_timing timing = timing_of(emu, chip);

		emu->drive[i].levels = timing.levels;
		emu->drive[i].charge = emu_chip_current_ua(emu, chip) /
				       (timing.groups * timing.multiplier);
		if (emu->type->family->timing)
			emu->drive[i].charge = emu_chip_current_ua(emu, chip) * timing.width /
					       timing.levels;
		emu->drive[i].remove_open = emu_chip_field(chip, EMU_FIELD_REMOVE_OPEN);
		if (fitted(emu, i) && timing.display_clocks > emu->timing.display_clocks)
			emu->timing.display_clocks = timing.display_clocks;
	}
	emu->drive_stale = false;
	emu->drive_judged = false;
	emu->drive_kept = false;
	emu->store.judged = false;
}

static void judge_limit(struct emu *emu, const char *what, unsigned int value, unsigned int most)
{
	if (value > most)
		emu_broke(emu, EMU_RULE_CHIP_LACKS, "%s is set to %u; the %s allows %u", what,
			  value, emu->type->name, most);
}

static void judge_chip(struct emu *emu, const struct emu_chip *chip, const struct emu_timing *first)
{
	const struct emu_chip_type *type = emu->type;
	struct emu_timing timing = chip_timing(emu, chip);
	double gain = emu_gain_of(emu_chip_field(chip, EMU_FIELD_GAIN));

	if (timing.lines != emu->wiring.scan)
		emu_broke(emu, EMU_RULE_SCAN_LINES,
			  "register 0x02 is set for %u lines, but the module has %u", timing.lines,
			  emu->wiring.scan);
	if (timing.groups != first->groups || timing.mode != first->mode)
		emu_broke(emu, EMU_RULE_REGISTER_MISMATCH,
			  "chips that share ROW differ in their groups or PWM mode");

	judge_limit(emu, "the number of groups", timing.groups, type->max_groups);
	if (!type->halves_width || timing.width != 2 * type->max_width)
		judge_limit(emu, "the number of levels a line", timing.width, type->max_width);
	judge_limit(emu, "the clock multiplier", timing.multiplier, MAX_MULTIPLIER);

	if (!emu_chip_field(chip, EMU_FIELD_NO_RESISTOR)) {
		if (gain * 1000 < type->min_gain_permille)
			emu_broke(emu, EMU_RULE_GAIN_RANGE,
				  "the gain is %.1f%%; the %s allows %.1f%% to 200%%", gain * 100,
				  type->name, type->min_gain_permille / 10.0);
	} else if (!type->no_resistor) {
		emu_broke(emu, EMU_RULE_CHIP_LACKS, "the %s has no no-resistor mode", type->name);
	} else {
		judge_limit(emu, "the current trim", emu_chip_field(chip, EMU_FIELD_CURRENT_TRIM),
			    MAX_TRIM);
	}
}

void emu_judge_current(struct emu *emu)
{
	for (unsigned int i = 0; i < chip_count(emu); i++) {
		const struct emu_chip *chip = &emu->chips[i];
		bool known = emu->config.resistor_ohms || emu_without_resistor(emu, chip);
		double ua = emu_chip_current_ua(emu, chip);

		if (fitted(emu, i) && known && ua >= emu->type->max_ua + 1)
			emu_broke(emu, EMU_RULE_OVERCURRENT,
				  "chip %u of colour line %u drives %.2f mA; the %s is rated for %u",
				  i / emu->wiring.lines, i % emu->wiring.lines, ua / 1000,
				  emu->type->name, emu->type->max_ua / 1000);
	}
}

void emu_judge_registers(struct emu *emu)
{
	struct emu_timing first;

	if (emu->drive_judged)
		return;
	emu->drive_judged = true;

	if (emu->config.dclk_hz > MAX_DCLK_HZ)
		emu_broke(emu, EMU_RULE_CLOCK_RATE, "DCLK is %u Hz; the chips allow %u",
			  emu->config.dclk_hz, MAX_DCLK_HZ);
	if (emu->type->family != &emu_depuw) {
		if (emu->timing.lines != emu->wiring.scan)
			emu_broke(emu, EMU_RULE_SCAN_LINES,
				  "the chips are set for %u lines, but the module has %u",
				  emu->timing.lines, emu->wiring.scan);
		return;
	}

	first = chip_timing(emu, &emu->chips[emu->reference]);
	for (unsigned int i = 0; i < chip_count(emu); i++)
		if (fitted(emu, i))
			judge_chip(emu, &emu->chips[i], &first);
	emu_judge_current(emu);
}

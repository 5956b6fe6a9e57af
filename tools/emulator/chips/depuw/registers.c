// SPDX-License-Identifier: GPL-2.0
/*
 * What Depuw's registers mean. A set is written one register at a time, so
 * its values are judged only when the scan uses them.
 */
#include <string.h>

#include "depuw.h"

#define FIRST_REGISTER	0x02
#define GAIN_REGISTER	0x08
#define LAST_REGISTER	0x17
#define MAX_MULTIPLIER	4
/* By the sheets' formula this is +7.4%, and their table ends at +7.5%. */
#define MAX_TRIM	29

enum field_needs { ALWAYS, NO_RESISTOR, PRECHARGE };

static const struct field {
	const char *name;
	uint8_t address, shift, bits;
	enum field_needs needs;
} fields[] = {
	[EMU_FIELD_DETECT_ARM] =	{ "detect-arm", 0x02, 7, 1, ALWAYS },
	[EMU_FIELD_LINES] =		{ "lines", 0x02, 0, 6, ALWAYS },
	[EMU_FIELD_DETECT_BLOCK] =	{ "detect-block", 0x03, 7, 1, ALWAYS },
	[EMU_FIELD_GROUPS] =		{ "groups", 0x03, 0, 7, ALWAYS },
	[EMU_FIELD_WIDTH] =		{ "pwm-width", 0x04, 0, 7, ALWAYS },
	[EMU_FIELD_BLANK_START] =	{ "blanking-time-1", 0x05, 4, 4, ALWAYS },
	[EMU_FIELD_BLANK_TIME] =	{ "blanking-time-2", 0x05, 0, 4, ALWAYS },
	[EMU_FIELD_MULTIPLIER] =	{ "multiplier", 0x06, 0, 3, ALWAYS },
	[EMU_FIELD_GAIN] =		{ "gain", 0x08, 0, 8, ALWAYS },
	[EMU_FIELD_NO_RESISTOR] =	{ "no-resistor", 0x09, 7, 1, NO_RESISTOR },
	[EMU_FIELD_KNEE] =		{ "knee", 0x0b, 5, 3, ALWAYS },
	[EMU_FIELD_MODE] =		{ "mode", 0x0c, 6, 2, ALWAYS },
	[EMU_FIELD_REMOVE_OPEN] =	{ "remove-open", 0x0c, 1, 1, ALWAYS },
	[EMU_FIELD_DETECT] =		{ "detect", 0x0c, 0, 1, ALWAYS },
	[EMU_FIELD_CURRENT_TRIM] =	{ "current-trim", 0x0f, 0, 7, NO_RESISTOR },
	/* These tune analogue effects, which the model leaves out. */
	{ "coupling-ratio", 0x06, 3, 5, ALWAYS },
	{ "gamma-coarse-enable", 0x07, 7, 1, ALWAYS },
	{ "gamma-coarse", 0x07, 4, 3, ALWAYS },
	{ "gamma-fine-enable", 0x07, 3, 1, ALWAYS },
	{ "gamma-fine", 0x07, 0, 3, ALWAYS },
	{ "coupling-1", 0x09, 0, 5, ALWAYS },
	{ "coupling-enhance", 0x0a, 6, 2, ALWAYS },
	{ "blanking-enable", 0x0a, 4, 1, ALWAYS },
	{ "coupling-enable", 0x0a, 3, 1, ALWAYS },
	{ "low-grey-spots", 0x0a, 1, 2, ALWAYS },
	{ "low-grey-enhance", 0x0a, 0, 1, ALWAYS },
	{ "blanking-level", 0x0b, 0, 5, ALWAYS },
	{ "power-saving", 0x0c, 4, 2, ALWAYS },
	{ "coupling-level", 0x0d, 0, 5, ALWAYS },
	{ "coupling-2-enable", 0x0e, 5, 1, PRECHARGE },
	{ "coupling-2", 0x0e, 0, 5, PRECHARGE },
	{ "coupling-1-enable", 0x11, 7, 1, ALWAYS },
};

void emu_depuw_reset(struct emu *emu)
{
	static const struct emu_chip fresh = {
		.reg = {
			[0x02] = 0x2a, 0x3f, 0x20, 0x34, 0x42, 0x00,
			[0x08] = 0x7f, 0x60, 0xbe, 0x28, 0x90, 0x08,
		},
		.earlier_gain = -1,
	};

	for (unsigned int i = 0; i < emu_chip_count(emu); i++)
		emu->chips[i] = fresh;
}

void emu_depuw_write(struct emu *emu)
{
	for (unsigned int i = 0; i < emu_chip_count(emu); i++) {
		struct emu_chip *chip = &emu->chips[i];
		uint8_t address = emu->words[i] >> 8, value = emu->words[i];
		bool changes = emu_chip_written(chip, address) && chip->reg[address] != value;

		if (!emu_fitted(emu, i))
			continue;
		if (address < FIRST_REGISTER || address > LAST_REGISTER)
			emu_broke(emu, EMU_RULE_REGISTER_ADDRESS,
				  "chip %u of colour line %u got address 0x%02x; allowed 0x02 to 0x17",
				  i / emu->wiring.lines, i % emu->wiring.lines, address);
		if (changes && (emu->scan.position || emu_line_is_lit(emu)))
			emu_broke(emu, EMU_RULE_MID_FRAME_WRITE,
				  "register 0x%02x changed after the PWM cycle had begun", address);
		if (changes && address == GAIN_REGISTER)
			chip->earlier_gain = chip->reg[address];
	}
	emu_store_words(emu, EMU_OWN_ADDRESS);
}

unsigned int emu_chip_field(const struct emu_chip *chip, enum emu_field_id id)
{
	return chip->reg[fields[id].address] >> fields[id].shift & ((1U << fields[id].bits) - 1);
}

int emu_depuw_field(const struct emu *emu, const struct emu_chip *chip, const char *name)
{
	for (size_t i = 0; i < EMU_COUNT(fields); i++)
		if (!strcmp(name, fields[i].name) &&
		    (fields[i].needs != NO_RESISTOR || emu->type->no_resistor) &&
		    (fields[i].needs != PRECHARGE || emu->type->precharge))
			return emu_chip_field(chip, i);
	return -1;
}

const char *emu_field_name(unsigned int index)
{
	return index < EMU_COUNT(fields) ? fields[index].name : NULL;
}

static bool without_resistor(const struct emu *emu, const struct emu_chip *chip)
{
	return emu->type->no_resistor && emu_chip_field(chip, EMU_FIELD_NO_RESISTOR);
}

double emu_depuw_gain(const struct emu *emu, const struct emu_chip *chip)
{
	unsigned int value = emu_chip_field(chip, EMU_FIELD_GAIN);

	return (without_resistor(emu, chip) ? value : (value % 64 + 1) * (value / 64 + 1)) / 128.0;
}

double emu_depuw_current_ua(const struct emu *emu, const struct emu_chip *chip)
{
	double step_ua = 70 + 0.4 * ((int)emu_chip_field(chip, EMU_FIELD_CURRENT_TRIM) - 16);

	if (!without_resistor(emu, chip))
		return 18e6 * emu_depuw_gain(emu, chip) / (emu->config.resistor_ohms ?: 1000);

	return step_ua * emu_chip_field(chip, EMU_FIELD_GAIN) *
	       (emu_chip_field(chip, EMU_FIELD_KNEE) & 1 ? 1.5 : 1);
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

void emu_depuw_derive(struct emu *emu)
{
	emu->timing = chip_timing(emu, &emu->chips[emu->reference]);

	for (unsigned int i = 0; i < emu_chip_count(emu); i++) {
		const struct emu_chip *chip = &emu->chips[i];
		struct emu_timing timing = chip_timing(emu, chip);

		emu->drive[i].levels = timing.levels;
		emu->drive[i].charge = emu_depuw_current_ua(emu, chip) /
				       (timing.groups * timing.multiplier);
		emu->drive[i].remove_open = emu_chip_field(chip, EMU_FIELD_REMOVE_OPEN);
		if (emu_fitted(emu, i) && timing.display_clocks > emu->timing.display_clocks)
			emu->timing.display_clocks = timing.display_clocks;
	}
}

static void judge_limit(struct emu *emu, const char *what, unsigned int value, unsigned int most)
{
	if (value > most)
		emu_broke(emu, EMU_RULE_CHIP_LACKS, "%s is set to %u; the %s allows %u", what,
			  value, emu->type->name, most);
}

static void judge_chip(struct emu *emu, const struct emu_chip *chip)
{
	const struct emu_chip_type *type = emu->type;
	struct emu_timing timing = chip_timing(emu, chip);
	double gain = emu_depuw_gain(emu, chip);

	if (timing.lines != emu->wiring.scan)
		emu_broke(emu, EMU_RULE_SCAN_LINES,
			  "register 0x02 is set for %u lines, but the module has %u", timing.lines,
			  emu->wiring.scan);
	if (timing.groups != emu->timing.groups || timing.mode != emu->timing.mode)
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

void emu_depuw_judge_current(struct emu *emu)
{
	for (unsigned int i = 0; i < emu_chip_count(emu); i++) {
		const struct emu_chip *chip = &emu->chips[i];
		bool known = emu->config.resistor_ohms || without_resistor(emu, chip);
		double ua = emu_depuw_current_ua(emu, chip);

		if (emu_fitted(emu, i) && known && ua >= emu->type->max_ua + 1)
			emu_broke(emu, EMU_RULE_OVERCURRENT,
				  "chip %u of colour line %u drives %.2f mA; the %s is rated for %u",
				  i / emu->wiring.lines, i % emu->wiring.lines, ua / 1000,
				  emu->type->name, emu->type->max_ua / 1000);
	}
}

void emu_depuw_judge_registers(struct emu *emu)
{
	for (unsigned int i = 0; i < emu_chip_count(emu); i++)
		if (emu_fitted(emu, i))
			judge_chip(emu, &emu->chips[i]);
	emu_depuw_judge_current(emu);
}

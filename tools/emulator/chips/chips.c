// SPDX-License-Identifier: GPL-2.0
/* The six chips, their register fields and their output current. */
#include <limits.h>
#include <string.h>
#include <strings.h>

#include "../model.h"

#define REGISTERS(first, last)	((2ULL << (last)) - (1ULL << (first)))

#define PLAIN(part, least, most, registers) {					\
	.name = (part), .family = &emu_plain, .max_scan = 64, .grey_bits = 16,	\
	.least_latch = (least), .most_latch = (most), .needed = (registers),	\
}

/* The receiver card changes rows as little as 5 clocks ahead of ROW. */
#define ROW_PULSE(part, bits, clocks)						\
	.name = (part), .family = &emu_row_pulse, .max_scan = 64,		\
	.grey_bits = (bits), .lit_clocks = (clocks), .line_change = 5

static const struct emu_chip_type chip_types[] = {
	{
		.name = "dp3252", .family = &emu_depuw, .max_scan = 16,
		.max_groups = 128, .max_width = 512,
		.grey_bits = 16, .max_ua = 40000, .min_gain_permille = 200,
		.low_grey = true, .double_edge = true, .no_resistor = true, .precharge = true,
		.needs_sdr = true,
	}, {
		.name = "dp3254", .family = &emu_depuw, .max_scan = 32,
		.max_groups = 128, .max_width = 512,
		.grey_bits = 16, .max_ua = 25000, .min_gain_permille = 200,
		.low_grey = true, .double_edge = true, .no_resistor = true, .precharge = true,
		.needs_sdr = true,
	}, {
		.name = "dp3264s", .family = &emu_depuw, .max_scan = 64,
		.max_groups = 64, .max_width = 256,
		.grey_bits = 14, .max_ua = 20000, .min_gain_permille = 125,
	}, {
		.name = "dp3265s", .family = &emu_depuw, .max_scan = 64,
		.max_groups = 64, .max_width = 256,
		.grey_bits = 14, .max_ua = 20000, .min_gain_permille = 125,
	}, {
		.name = "dp3364s", .family = &emu_depuw, .max_scan = 64,
		.max_groups = 128, .max_width = 128,
		.grey_bits = 14, .max_ua = 20000, .min_gain_permille = 125,
		.low_grey = true, .double_edge = true, .long_sdr = true, .halves_width = true,
	}, {
		.name = "dp3369s", .family = &emu_depuw, .max_scan = 64,
		.max_groups = 128, .max_width = 512,
		.grey_bits = 16, .max_ua = 25000, .min_gain_permille = 125,
		.low_grey = true, .double_edge = true, .no_resistor = true, .precharge = true,
		.long_sdr = true, .needs_sdr = true,
	},
	PLAIN("icn2037", 0, UINT_MAX, 0),
	PLAIN("fm6124", 0, UINT_MAX, 0),
	PLAIN("mbi5124", 0, 1, 0),
	PLAIN("fm6126a", 3, 3, REGISTERS(11, 12)),
	PLAIN("icn2038s", 3, 3, REGISTERS(11, 12)),
	PLAIN("fm6127", 3, 3, REGISTERS(11, 12)),
	PLAIN("dp3246", 3, 3, REGISTERS(11, 12)),
	{
		ROW_PULSE("fm6373", 13, 77), .first_clocks = 12,
		.needed = REGISTERS(0x02, 0x12) | REGISTERS(0x17, 0x22),
	}, {
		ROW_PULSE("icnd2055", 13, 100), .first_clocks = 12,
		.needed = REGISTERS(0x02, 0x12) | REGISTERS(0x17, 0x22),
	}, {
		ROW_PULSE("icnd1065l", 12, 100), .first_clocks = 12,
		.needed = REGISTERS(0x02, 0x07) | REGISTERS(0x0c, 0x11) | REGISTERS(0x1c, 0x1e),
	}, {
		ROW_PULSE("sm16380sh", 13, 84), .first_clocks = 10, .is_sm16380 = true,
		.needed = REGISTERS(0x02, 0x20),
	}, {
		.name = "fm6353", .family = &emu_gclk, .max_scan = 32, .grey_bits = 14,
		.lit_clocks = 138, .line_change = 30, .needed = REGISTERS(1, 5),
	}, {
		.name = "fm6363", .family = &emu_gclk, .max_scan = 64, .grey_bits = 13,
		.lit_clocks = 74, .first_clocks = 4, .line_change = 20, .needed = REGISTERS(1, 5),
	},
};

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

const struct emu_chip_type *emu_find_chip(const char *name)
{
	for (size_t i = 0; name && i < EMU_COUNT(chip_types); i++)
		if (!strcasecmp(name, chip_types[i].name))
			return &chip_types[i];
	return NULL;
}

void emu_chip_reset(struct emu_chip *chip)
{
	static const uint16_t defaults[] = {
		0x00, 0x00, 0x2a, 0x3f, 0x20, 0x34, 0x42, 0x00, 0x7f, 0x60, 0xbe, 0x28, 0x90, 0x08,
	};

	memset(chip, 0, sizeof(*chip));
	memcpy(chip->reg, defaults, sizeof(defaults));
	chip->earlier_gain = -1;
}

bool emu_chip_written(const struct emu_chip *chip, unsigned int address)
{
	return chip->written[address / 64] >> address % 64 & 1;
}

static unsigned int field_value(const struct emu_chip *chip, const struct field *field)
{
	return chip->reg[field->address] >> field->shift & ((1U << field->bits) - 1);
}

unsigned int emu_chip_field(const struct emu_chip *chip, enum emu_field_id id)
{
	return field_value(chip, &fields[id]);
}

double emu_gain_of(unsigned int value)
{
	return (value % 64 + 1) * (value / 64 + 1) / 128.0;
}

bool emu_without_resistor(const struct emu *emu, const struct emu_chip *chip)
{
	return emu->type->no_resistor && emu_chip_field(chip, EMU_FIELD_NO_RESISTOR);
}

double emu_chip_current_ua(const struct emu *emu, const struct emu_chip *chip)
{
	unsigned int gain = emu_chip_field(chip, EMU_FIELD_GAIN);
	double step_ua;

	/* No formula is known, so brightness is that of a Depuw chip at 100%. */
	if (emu->type->family != &emu_depuw)
		return 18e3;
	if (!emu_without_resistor(emu, chip))
		return 18e6 * emu_gain_of(gain) / (emu->config.resistor_ohms ?: 1000);

	step_ua = 70 + 0.4 * ((int)emu_chip_field(chip, EMU_FIELD_CURRENT_TRIM) - 16);
	return step_ua * gain * (emu_chip_field(chip, EMU_FIELD_KNEE) & 1 ? 1.5 : 1);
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

	for (size_t i = 0; found && emu->type->family == &emu_depuw && i < EMU_COUNT(fields); i++) {
		if (strcmp(name, fields[i].name))
			continue;
		if ((fields[i].needs == NO_RESISTOR && !emu->type->no_resistor) ||
		    (fields[i].needs == PRECHARGE && !emu->type->precharge))
			break;
		return field_value(found, &fields[i]);
	}
	return -1;
}

const char *emu_field_name(unsigned int index)
{
	return index < EMU_COUNT(fields) ? fields[index].name : NULL;
}

double emu_current_ua(const struct emu *emu, unsigned int line, unsigned int chip)
{
	const struct emu_chip *found = chip_at(emu, line, chip);

	return found ? emu_chip_current_ua(emu, found) : 0;
}

double emu_gain(const struct emu *emu, unsigned int line, unsigned int chip)
{
	const struct emu_chip *found = chip_at(emu, line, chip);
	unsigned int gain;

	if (!found)
		return 0;
	if (emu->type->family != &emu_depuw)
		return 1;

	gain = emu_chip_field(found, EMU_FIELD_GAIN);
	return emu_without_resistor(emu, found) ? gain / 128.0 : emu_gain_of(gain);
}

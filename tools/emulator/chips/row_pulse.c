// SPDX-License-Identifier: GPL-2.0
/* The commands of the FM6373 and its like. They scan as Depuw's chips do, in scan.c. */

#include "chips.h"

#define AFTER_VSYNC	11
#define GROUP_LEVELS	128
/* The SM16380SH's drivers send this after the register, or command 11, and none sends both. */
#define SM16380_WORD	0xf003

/* The receiver card changes rows as little as 5 clocks ahead of ROW. */
#define PART(part, bits, lit, wide)						\
	.name = (part), .max_scan = 64, .grey_bits = (bits), .lit_clocks = (lit),	\
	.wide_row = (wide), .line_change = 5

static const struct emu_chip_type types[] = {
	{
		PART("fm6373", 13, 77, 12),
		.needed = EMU_REGISTERS(0x02, 0x12) | EMU_REGISTERS(0x17, 0x22),
	}, {
		PART("icnd2055", 13, 100, 12),
		.needed = EMU_REGISTERS(0x02, 0x12) | EMU_REGISTERS(0x17, 0x22),
	}, {
		PART("icnd1065l", 12, 100, 12),
		.needed = EMU_REGISTERS(0x02, 0x07) | EMU_REGISTERS(0x0c, 0x11) |
			  EMU_REGISTERS(0x1c, 0x1e),
	},
	{ PART("sm16380sh", 13, 84, 10), .needed = EMU_REGISTERS(0x02, 0x20), .is_sm16380 = true },
	{}
};

/* A run of writes; the third word is the register. */
static const uint16_t frame_words[] = { 0x00aa, 0x01aa, 0, 0x0055, 0x0155 };
#define REGISTER_WORD	2

static void write_word(struct emu *emu, uint64_t bits)
{
	unsigned int *done = &emu->progress.words;
	uint16_t word;

	emu_read_words(emu, "WR_CFG", bits, emu->words);
	word = emu->words[emu->reference];
	if (emu->progress.owes_word && *done == REGISTER_WORD + 1) {
		emu->progress.owes_word = false;
		if (word == SM16380_WORD)
			return;
		emu_broke(emu, EMU_RULE_WRITE_ORDER,
			  "without command 11, the register must be followed by %04x",
			  SM16380_WORD);
	}

	if (!emu->write_enabled) {
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "the five writes must follow a PRE_ACT");
	} else if (*done == REGISTER_WORD) {
		emu_store_words(emu, EMU_OWN_ADDRESS);
	} else if (word != frame_words[*done]) {
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "write %u of the five was %04x, not %04x",
			  *done + 1, word, frame_words[*done]);
		emu->write_enabled = false;
	}

	emu->write_enabled &= ++*done < EMU_COUNT(frame_words);
}

static void vsync(struct emu *emu)
{
	if (emu->synced && emu->counters.vsyncs && !emu->scan.frame_used)
		emu_broke(emu, EMU_RULE_VSYNC_EXTRA, "two VSYNCs had no picture or scan between");
	if (emu->scan.position)
		emu_broke(emu, EMU_RULE_VSYNC_EARLY, "VSYNC came %u ROW pulses into a PWM cycle",
			  emu->scan.position);

	emu_vsync(emu);
	emu->scan.position = 0;
}

static void le_falls(struct emu *emu, uint64_t edges)
{
	uint64_t bits, command = emu_take_command(emu, &bits);
	unsigned int last = emu->last_command;

	if (command == EMU_NO_COMMAND || (!emu->synced && command != EMU_VSYNC))
		return;
	if (command != EMU_WR_CFG && emu->write_enabled) {
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "only %u of the five writes came",
			  emu->progress.words);
		emu->write_enabled = false;
	}

	switch (command) {
	case EMU_DATA_LATCH:
		emu_data_latch(emu, bits);
		break;
	case EMU_VSYNC:
		vsync(emu);
		break;
	case AFTER_VSYNC:
		if (last != EMU_VSYNC)
			emu_broke(emu, EMU_RULE_WRITE_ORDER, "command 11 must follow VSYNC");
		break;
	case EMU_PRE_ACT:
		if (last != AFTER_VSYNC && !(emu->type->is_sm16380 && last == EMU_VSYNC))
			emu_broke(emu, EMU_RULE_WRITE_ORDER, "PRE_ACT must follow command 11");
		emu->write_enabled = true;
		emu->progress.words = 0;
		emu->progress.owes_word = emu->type->is_sm16380 && last == EMU_VSYNC;
		break;
	case EMU_WR_CFG:
		write_word(emu, bits);
		break;
	default:
		emu_broke(emu, EMU_RULE_COMMAND,
			  "LE was high for %ju clocks; the commands are 1, 3, 5, 11 and 14",
			  (uintmax_t)command);
	}

	emu->last_command = command;
}

/* The chips go round their cycle unaided, until a VSYNC. */
static void row_falls(struct emu *emu)
{
	emu_row_falls(emu, !emu->scan.since_vsync);
}

static void derive(struct emu *emu)
{
	const uint16_t *reg = emu->chips[emu->reference].reg;
	unsigned int groups = emu->type->is_sm16380 ? 64 : (reg[0x03] & 0x7f) + 1;
	unsigned int levels = 1U << emu->type->grey_bits;

	emu->timing = (struct emu_timing){
		.mode = EMU_MODE_HIGH_GREY_SYNC,
		.lines = (reg[0x02] & 0x3f) + 1,
		.groups = groups,
		.levels = levels < groups * GROUP_LEVELS ? levels : groups * GROUP_LEVELS,
		.multiplier = 1,
		.width = emu->type->lit_clocks,
		.display_clocks = emu->type->lit_clocks,
	};
	emu_drive_alike(emu, emu->timing.width);
}

const struct emu_family emu_row_pulse = {
	.types = types,
	.first_needed = EMU_REGISTERS(0x02, 0x03),
	.stop = emu_pwm_end_frame,
	.le_falls = le_falls,
	.oe_begins = emu_row_rises,
	.oe_ends = row_falls,
	.rows_switch = emu_pwm_rows_switch,
	.dclk_rests = emu_pwm_dclk_rests,
	.derive = derive,
};

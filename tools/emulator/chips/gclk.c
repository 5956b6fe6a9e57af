// SPDX-License-Identifier: GPL-2.0
/* The FM6353 and FM6363, which count the PWM clock on OE to find the end of each line. */

#include "chips.h"

#define OUTPUTS_ON	12
#define OUTPUTS_OFF	13
/* Of a line's GCLKs, these light nothing. */
#define DARK_GCLKS	10

static const struct emu_chip_type types[] = {
	{
		.name = "fm6353", .max_scan = 32, .grey_bits = 14, .needed = EMU_REGISTERS(1, 5),
		.lit_clocks = 138, .line_change = 30,
	}, {
		.name = "fm6363", .max_scan = 64, .grey_bits = 13, .needed = EMU_REGISTERS(1, 5),
		.lit_clocks = 74, .first_clocks = 4, .line_change = 20,
	},
	{}
};

/* Registers 1 to 5, by the clocks under LE. */
static const uint8_t register_of[] = { [4] = 1, [6] = 2, [8] = 3, [10] = 4, [2] = 5 };

static void need_pre_act(struct emu *emu, uint64_t command)
{
	if (emu->last_command != EMU_PRE_ACT)
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "command %ju must follow its own PRE_ACT",
			  (uintmax_t)command);
}

static void vsync(struct emu *emu)
{
	struct emu_progress *progress = &emu->progress;

	if (emu->synced && (progress->gclks || progress->line))
		emu_broke(emu, EMU_RULE_VSYNC_EARLY,
			  "VSYNC came after %u GCLKs of line %u; GCLK must rest before line 0",
			  progress->gclks, progress->line);
	/* The command for that may have been among the words that were lost. */
	progress->outputs_on |= !emu->synced && !emu->power_lost;
	progress->gclks = 0;
	progress->line = 0;
	emu->scan.pulse.end = 0;

	emu_vsync(emu);
}

static void le_falls(struct emu *emu, uint64_t edges)
{
	uint64_t bits, command = emu_take_command(emu, &bits);

	if (command == EMU_NO_COMMAND || (!emu->synced && command != EMU_VSYNC))
		return;

	if (command == EMU_DATA_LATCH) {
		emu_data_latch(emu, bits);
	} else if (command == EMU_VSYNC) {
		vsync(emu);
	} else if (command == OUTPUTS_ON || command == OUTPUTS_OFF) {
		need_pre_act(emu, command);
		emu->progress.outputs_on = command == OUTPUTS_ON;
	} else if (command < EMU_COUNT(register_of) && register_of[command]) {
		need_pre_act(emu, command);
		emu_read_words(emu, "WR_CFG", bits, emu->words);
		emu_store_words(emu, register_of[command]);
	} else if (command != EMU_PRE_ACT) {
		emu_broke(emu, EMU_RULE_COMMAND,
			  "LE was high for %ju clocks; the commands are 1 to 4, 6, 8, 10 and 12 to 14",
			  (uintmax_t)command);
	}

	emu->last_command = command;
}

static void begin_line(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;

	if (!emu_begin_line(emu))
		return;
	emu_judge_row(emu, emu->progress.line, emu->rows.on);
	scan->pulse.rise = emu->clock;
	scan->pulse.end = UINT64_MAX;
}

static void end_line(struct emu *emu)
{
	double gclk_ns = (emu_now_ns(emu) - emu->scan.rise_ns) / (emu->progress.gclks - 0.5);
	unsigned int line = emu->progress.line;

	emu->scan.pulse.end = emu->clock + 1;
	if (emu->live && emu->progress.outputs_on) {
		for (uint64_t rows = emu->rows.on; rows; rows &= rows - 1)
			emu_light_line(emu, line, __builtin_ctzll(rows), 1,
				       gclk_ns * (emu->type->lit_clocks - DARK_GCLKS));
		emu->scan.now->line_pulses[line]++;
	}

	emu->progress.gclks = 0;
	emu->progress.line = (line + 1) % emu->wiring.scan;
	emu->scan.frame.cycles += !emu->progress.line;
}

static void oe_rises(struct emu *emu)
{
	if (emu->synced && !emu->progress.gclks++)
		begin_line(emu);
}

static void oe_falls(struct emu *emu)
{
	unsigned int more = emu->scan.frame.row_pulses == 1 ? emu->type->first_clocks : 0;

	if (emu->synced && emu->progress.gclks == emu->type->lit_clocks + more)
		end_line(emu);
}

static void derive(struct emu *emu)
{
	emu->timing = (struct emu_timing){
		.mode = EMU_MODE_HIGH_GREY_SYNC,
		.lines = (emu->chips[emu->reference].reg[1] >> 8) % emu->type->max_scan + 1,
		.groups = 1,
		.levels = 1U << emu->type->grey_bits,
		.multiplier = 1,
		/* In DCLKs: a trace cannot hold a GCLK of less than two. */
		.width = 2 * (emu->type->lit_clocks - DARK_GCLKS),
	};
	emu_drive_alike(emu, emu->timing.width);
}

const struct emu_family emu_gclk = {
	.types = types,
	.stop = emu_pwm_end_frame,
	.le_falls = le_falls,
	.oe_begins = oe_rises,
	.oe_ends = oe_falls,
	.rows_switch = emu_pwm_rows_switch,
	.dclk_rests = emu_pwm_dclk_rests,
	.derive = derive,
};

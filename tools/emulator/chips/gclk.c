// SPDX-License-Identifier: GPL-2.0
/* The FM6353 and its like, which count the PWM clock on OE to find the end of each line. */

#include "chips.h"

#define OUTPUTS_ON	12
#define OUTPUTS_OFF	13
#define LONGEST_COMMAND	16
/* A GCLK that has rested for longer than any row change takes has stopped. */
#define STOPPED_CLOCKS	1024
/* Its start-up scans before the registers are in, as a write needs GCLK. */
#define START_FRAMES	2

struct emu_gclk_commands {
	uint8_t register_of[LONGEST_COMMAND + 1];	/* by the clocks under LE */
	const char *widths;				/* all of them, for a message */
	unsigned int scan_shift;			/* in register 1 */
	unsigned int mode_shift;	/* there, of two bits that each halve a line; 0: none */
	bool switches_outputs;
	bool needs_gclk;		/* to take a write or a latch */
};

static const struct emu_gclk_commands fm6353_commands = {
	.register_of = { [4] = 1, [6] = 2, [8] = 3, [10] = 4, [2] = 5 },
	.widths = "1 to 4, 6, 8, 10 and 12 to 14",
	.scan_shift = 8,
	.switches_outputs = true,
};

static const struct emu_gclk_commands sm16380sc_commands = {
	.register_of = { [4] = 1, [8] = 2, [16] = 3, [12] = 4, [6] = 5, [15] = 6, [11] = 7 },
	.widths = "1, 3, 4, 6, 8, 11, 12 and 14 to 16",
	.scan_shift = 7,
	.mode_shift = 13,
	.needs_gclk = true,
};

#define LIKE_FM6353(part, bits) {							\
	.name = (part), .max_scan = 32, .grey_bits = (bits), .commands = &fm6353_commands,	\
	.needed = EMU_REGISTERS(1, 5), .lit_gclks = 128, .dark_gclks = 10, .line_change = 30,	\
}

static const struct emu_chip_type types[] = {
	LIKE_FM6353("fm6353", 14),
	LIKE_FM6353("icn2053", 16),
	LIKE_FM6353("icnd2153", 16),
	{
		.name = "fm6363", .max_scan = 64, .grey_bits = 13, .commands = &fm6353_commands,
		.needed = EMU_REGISTERS(1, 5), .lit_gclks = 64, .dark_gclks = 10, .first_gclks = 4,
		.line_change = 20,
	}, {
		.name = "sm16380sc", .max_scan = 64, .grey_bits = 16,
		.commands = &sm16380sc_commands, .needed = EMU_REGISTERS(1, 7),
		.lit_gclks = 1024, .dark_gclks = 3, .line_change = 6,
	},
	{}
};

static unsigned int register_1(const struct emu *emu)
{
	const struct emu_chip *chip = &emu->chips[emu->reference];

	/* Until it has been seen, the lines are taken to be the shortest, as drivers have them. */
	return emu_chip_written(chip, 1) ? chip->reg[1] : UINT16_MAX;
}

static unsigned int lit_gclks(const struct emu *emu)
{
	unsigned int shift = emu->type->commands->mode_shift;

	return emu->type->lit_gclks >> (shift ? register_1(emu) >> shift & 3 : 0);
}

static void need_pre_act(struct emu *emu, uint64_t command)
{
	if (emu->last_command != EMU_PRE_ACT)
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "command %ju must follow its own PRE_ACT",
			  (uintmax_t)command);
}

static void need_gclk(struct emu *emu)
{
	uint64_t last = emu->progress.last_gclk;

	if (emu->type->commands->needs_gclk && (!last || emu->clock > last + STOPPED_CLOCKS))
		emu_broke(emu, EMU_RULE_GCLK_STOPPED,
			  "the %s takes registers and data only while GCLK runs", emu->type->name);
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
	progress->end_ns = 0;
	emu->scan.pulse.end = 0;

	emu_vsync(emu);
}

static void le_falls(struct emu *emu, uint64_t edges)
{
	const struct emu_gclk_commands *commands = emu->type->commands;
	uint64_t bits, command = emu_take_command(emu, &bits);

	if (command == EMU_NO_COMMAND || (!emu->synced && command != EMU_VSYNC))
		return;

	if (command == EMU_DATA_LATCH) {
		need_gclk(emu);
		emu_data_latch(emu, bits);
	} else if (command == EMU_VSYNC) {
		vsync(emu);
	} else if (commands->switches_outputs &&
		   (command == OUTPUTS_ON || command == OUTPUTS_OFF)) {
		need_pre_act(emu, command);
		emu->progress.outputs_on = command == OUTPUTS_ON;
	} else if (command <= LONGEST_COMMAND && commands->register_of[command]) {
		need_pre_act(emu, command);
		need_gclk(emu);
		emu_read_words(emu, "WR_CFG", bits, emu->words);
		emu_store_words(emu, commands->register_of[command]);
	} else if (command != EMU_PRE_ACT) {
		emu_broke(emu, EMU_RULE_COMMAND, "LE was high for %ju clocks; the commands are %s",
			  (uintmax_t)command, commands->widths);
	}

	emu->last_command = command;
}

/* DCLK may stop while GCLK runs, so the dark time is judged by the time alone. */
static void begin_line(struct emu *emu)
{
	double end_ns = emu->progress.end_ns;

	if (!emu_begin_line(emu))
		return;
	if (end_ns && emu_sooner(emu, end_ns, emu->config.least_line_change * emu->period_ns))
		emu_broke(emu, EMU_RULE_LINE_TIME, "a line changed in %.0f clocks; it needs %u",
			  (emu_now_ns(emu) - end_ns) / emu->period_ns,
			  emu->config.least_line_change);
	emu_judge_row(emu, emu->progress.line, emu->rows.on);
	emu->scan.pulse.end = UINT64_MAX;
}

static void end_line(struct emu *emu)
{
	struct emu_progress *progress = &emu->progress;
	double gclk_ns = (emu_now_ns(emu) - emu->scan.rise_ns) / (progress->gclks - 0.5);

	if (emu->live && progress->outputs_on) {
		for (uint64_t rows = emu->rows.on; rows; rows &= rows - 1)
			emu_light_line(emu, progress->line, __builtin_ctzll(rows), 1,
				       gclk_ns * lit_gclks(emu));
		emu->scan.now->line_pulses[progress->line]++;
	}
	/* The first line's GCLK stands for the frame's. */
	if (emu->live && emu->scan.frame.row_pulses == 1) {
		progress->gclk_clocks = gclk_ns / emu->period_ns;
		emu->drive_stale = true;
		emu_derive(emu);
	}

	emu->scan.pulse.end = 0;
	progress->end_ns = emu_now_ns(emu);
	progress->gclks = 0;
	progress->line = (progress->line + 1) % emu->wiring.scan;
	emu->scan.frame.cycles += !progress->line;
}

static void oe_rises(struct emu *emu)
{
	emu->progress.last_gclk = emu->clock + 1;
	if (emu->synced && !emu->progress.gclks++)
		begin_line(emu);
}

static void oe_falls(struct emu *emu)
{
	unsigned int more = emu->scan.frame.row_pulses == 1 ? emu->type->first_gclks : 0;

	if (emu->synced && emu->progress.gclks == lit_gclks(emu) + emu->type->dark_gclks + more)
		end_line(emu);
}

static void rows_switch(struct emu *emu, uint64_t on)
{
	emu_pwm_rows_switch(emu, on);
	if (emu->live && emu->progress.end_ns == emu_now_ns(emu))
		emu_broke(emu, EMU_RULE_ROW_CHANGE, "the rows changed as the last GCLK fell");
}

static void power_on(struct emu *emu)
{
	emu->progress.outputs_on = !emu->type->commands->switches_outputs;
	if (emu->type->commands->needs_gclk)
		emu->grace = START_FRAMES;
}

static void derive(struct emu *emu)
{
	unsigned int scan_field = register_1(emu) >> emu->type->commands->scan_shift;

	emu->timing = (struct emu_timing){
		.mode = EMU_MODE_HIGH_GREY_SYNC,
		.lines = scan_field % emu->type->max_scan + 1,
		.groups = 1,
		.levels = 1U << emu->type->grey_bits,
	};
	emu_drive_alike(emu, emu->progress.gclk_clocks * lit_gclks(emu));
}

const struct emu_family emu_gclk = {
	.types = types,
	.oe_is_unclocked = true,
	.power_on = power_on,
	.stop = emu_pwm_end_frame,
	.le_falls = le_falls,
	.oe_begins = oe_rises,
	.oe_ends = oe_falls,
	.rows_switch = rows_switch,
	.dclk_rests = emu_pwm_dclk_rests,
	.derive = derive,
};

// SPDX-License-Identifier: GPL-2.0
/* Depuw's chips and their commands. */
#include "depuw.h"

static const struct emu_chip_type types[] = {
	{
		.name = "dp3252", .max_scan = 16, .max_groups = 128, .max_width = 512,
		.grey_bits = 16, .max_ua = 40000, .min_gain_permille = 200,
		.low_grey = true, .double_edge = true, .no_resistor = true, .precharge = true,
		.needs_sdr = true,
	}, {
		.name = "dp3254", .max_scan = 32, .max_groups = 128, .max_width = 512,
		.grey_bits = 16, .max_ua = 25000, .min_gain_permille = 200,
		.low_grey = true, .double_edge = true, .no_resistor = true, .precharge = true,
		.needs_sdr = true,
	}, {
		.name = "dp3264s", .max_scan = 64, .max_groups = 64, .max_width = 256,
		.grey_bits = 14, .max_ua = 20000, .min_gain_permille = 125,
	}, {
		.name = "dp3265s", .max_scan = 64, .max_groups = 64, .max_width = 256,
		.grey_bits = 14, .max_ua = 20000, .min_gain_permille = 125,
	}, {
		.name = "dp3364s", .max_scan = 64, .max_groups = 128, .max_width = 128,
		.grey_bits = 14, .max_ua = 20000, .min_gain_permille = 125,
		.low_grey = true, .double_edge = true, .long_sdr = true, .halves_width = true,
	}, {
		.name = "dp3369s", .max_scan = 64, .max_groups = 128, .max_width = 512,
		.grey_bits = 16, .max_ua = 25000, .min_gain_permille = 125,
		.low_grey = true, .double_edge = true, .no_resistor = true, .precharge = true,
		.long_sdr = true, .needs_sdr = true,
	},
	{}
};

static void write_config(struct emu *emu, uint64_t bits)
{
	if (emu->last_command != EMU_PRE_ACT)
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "WR_CFG must follow its own PRE_ACT");
	if (!emu->write_enabled)
		return;
	emu_read_words(emu, "WR_CFG", bits, emu->words);
	emu_depuw_write(emu);
	emu_detect_registers(emu);
}

static bool has_edge_modes(struct emu *emu, const char *name)
{
	/* Until now the chips may have sampled on the wrong edges, so no write counts. */
	if (!emu->edge_known)
		emu_depuw_reset(emu);
	emu->edge_known = true;

	if (!emu->type->double_edge)
		emu_broke(emu, EMU_RULE_CHIP_LACKS, "the %s has no %s command", emu->type->name,
			  name);
	return emu->type->double_edge;
}

static void enter_single_edge(struct emu *emu)
{
	emu->counters.sdr_commands++;
	if (!has_edge_modes(emu, "SDR"))
		return;
	/* A host that stops scans black first, so after black this is a new start. */
	if (emu->sdr_sent && !emu->double_edge && emu->store.lit) {
		emu_broke(emu, EMU_RULE_SDR_REPEAT,
			  "SDR was sent again while a picture was on show, which blanks the panel");
		emu->scan.blanked = 2;
	}
	emu->sdr_sent = true;
	emu->double_edge = false;
}

static void enter_double_edge(struct emu *emu)
{
	emu->counters.ddr_commands++;
	if (!has_edge_modes(emu, "DDR"))
		return;
	if (emu->config.word_per_edge)
		emu->double_edge = true;
	else
		emu_broke(emu, EMU_RULE_EDGE_MODE,
			  "DDR was sent, but the trace has words for rising edges only");
}

/* @count is how often the chips sampled LE high, and @edges counts both directions. */
static uint64_t identify(const struct emu *emu, uint64_t count, uint64_t edges)
{
	if (edges == EMU_SDR || (count > EMU_SDR && emu->type->long_sdr))
		return EMU_SDR;
	/* Two whole clocks are DDR in either mode, as a host cannot know which it finds. */
	if (edges == 2 * EMU_DDR)
		return EMU_DDR;
	return count;
}

/*
 * LE that is high in the first word after a cut may be the tail of a longer
 * pulse. It is believed if a stream can begin with it, until a WR_CFG shows
 * that it was the tail of PRE_ACT.
 */
static bool is_fragment(struct emu *emu, uint64_t command)
{
	bool doubted = emu->doubted;

	emu->doubted = emu->was_cut && emu->le_edge == emu->cut_edge;
	if (doubted && command == EMU_WR_CFG) {
		emu->synced = false;
		emu_drop_frame(emu);
		return true;
	}
	return emu->doubted && command != EMU_VSYNC && command != EMU_SDR &&
	       !(command == EMU_DDR && emu->config.word_per_edge);
}

static void le_falls(struct emu *emu, uint64_t edges)
{
	uint64_t shift = emu_shifts(emu);
	uint64_t command = identify(emu, shift - emu->le_shift, edges);
	uint64_t bits = shift - emu->command_shift;

	if (command == EMU_NO_COMMAND || is_fragment(emu, command))
		return;

	switch (command) {
	case EMU_DATA_LATCH:
		emu_data_latch(emu, bits);
		break;
	case EMU_DDR:
		enter_double_edge(emu);
		break;
	case EMU_VSYNC:
		emu_vsync(emu);
		break;
	case EMU_WR_CFG:
		write_config(emu, bits);
		break;
	case EMU_PRE_ACT:
		if (emu->last_command != EMU_VSYNC)
			emu_broke(emu, EMU_RULE_WRITE_ORDER, "PRE_ACT must follow its own VSYNC");
		break;
	case EMU_SDR:
		enter_single_edge(emu);
		break;
	default:
		emu_broke(emu, EMU_RULE_COMMAND,
			  "LE was high for %ju %s; the commands are 1, 2, 3, 5, 14 and 15",
			  (uintmax_t)command, emu->double_edge ? "edges" : "clocks");
		command = EMU_NO_COMMAND;
	}
	if (command != EMU_WR_CFG)
		emu->write_enabled = command == EMU_PRE_ACT;
	emu->last_command = command;
	emu->command_shift = shift;
}

static void row_rises(struct emu *emu)
{
	emu_detect_row(emu, true);
	if (!emu->detection.running)
		emu_row_rises(emu);
}

static void row_falls(struct emu *emu)
{
	emu_detect_row(emu, false);
	emu_row_falls(emu, !emu->scan.position);
}

static void dclk_rests(struct emu *emu, uint32_t word)
{
	emu_pwm_dclk_rests(emu, word);
	emu_detect_pause(emu);
}

static void power_on(struct emu *emu)
{
	emu_depuw_reset(emu);
	emu->detection.armed = false;
	emu->detection.running = false;
}

static void cut(struct emu *emu)
{
	emu->detection.spoiled = emu->detection.armed;
}

const struct emu_family emu_depuw = {
	.types = types,
	/* The chips have no reset pin, so a host may rely on none of these. */
	.first_needed = EMU_REGISTERS(0x02, 0x0d),
	.power_on = power_on,
	.cut = cut,
	.stop = emu_pwm_end_frame,
	.le_rises = emu_detect_le,
	.le_falls = le_falls,
	.oe_begins = row_rises,
	.oe_ends = row_falls,
	.rows_select = emu_detect_selection,
	.rows_switch = emu_pwm_rows_switch,
	.dclk_rests = dclk_rests,
	.derive = emu_depuw_derive,
	.judge_registers = emu_depuw_judge_registers,
	.field = emu_depuw_field,
	.gain = emu_depuw_gain,
	.current_ua = emu_depuw_current_ua,
};

// SPDX-License-Identifier: GPL-2.0
/* What the chips do when LE falls. */
#include "../model.h"

#define WORD_BITS	16
#define GROUP_LINES	6

/* Bit @bit of each byte of @bytes, with the lowest byte's as the highest bit. */
static unsigned int gather_bits(uint64_t bytes, unsigned int bit)
{
	return (bytes >> bit & 0x0101010101010101ULL) * 0x8040201008040201ULL >> 56;
}

/* Reads every chip's shift register into @words, by chip and colour line. */
static void read_chain(const struct emu *emu, uint16_t *words)
{
	unsigned int chips = emu->wiring.chips, lines = emu->wiring.lines;
	const uint32_t *clocks = emu->history + emu->history_used - WORD_BITS * chips;

	for (unsigned int chip = 0; chip < chips; chip++, clocks += WORD_BITS) {
		for (unsigned int first = 0; first < lines; first += GROUP_LINES) {
			unsigned int shift = emu_line_bit(first);
			uint64_t high = 0, low = 0;

			for (int i = 7; i >= 0; i--) {
				high = high << 8 | (uint8_t)(clocks[i] >> shift);
				low = low << 8 | (uint8_t)(clocks[i + 8] >> shift);
			}
			for (unsigned int i = 0; i < GROUP_LINES && first + i < lines; i++)
				*words++ = gather_bits(high, i) << 8 | gather_bits(low, i);
		}
	}
}

static void check_word_count(struct emu *emu, const char *name, uint64_t bits)
{
	if (bits < WORD_BITS * emu->wiring.chips)
		emu_broke(emu, EMU_RULE_WORD_COUNT,
			  "%s came %ju bits after the last command; %u chips need %u",
			  name, (uintmax_t)bits, emu->wiring.chips,
			  WORD_BITS * emu->wiring.chips);
}

void emu_data_latch(struct emu *emu, uint64_t bits)
{
	uint16_t *target;

	/* Until a VSYNC has been seen, nobody knows where the chips put it. */
	if (!emu->synced)
		return;
	check_word_count(emu, "DATA_LATCH", bits);
	emu->scan.frame_used = true;
	target = emu_latch_target(emu);
	if (target) {
		read_chain(emu, target);
		emu_latched(emu);
	}
}

/* Fills emu->words for a register write. */
void emu_read_words(struct emu *emu, uint64_t bits)
{
	check_word_count(emu, "WR_CFG", bits);
	read_chain(emu, emu->words);
}

/*
 * For chips with no edge modes: the clocks under the LE that has just fallen, and the
 * @bits since the command before. After a cut, all but VSYNC is taken as no command.
 */
uint64_t emu_take_command(struct emu *emu, uint64_t *bits)
{
	uint64_t shift = emu->shifts_before + emu->history_used, command = shift - emu->le_shift;

	*bits = shift - emu->command_shift;
	emu->command_shift = shift;

	return emu->synced || command == EMU_VSYNC ? command : EMU_NO_COMMAND;
}

static void write_config(struct emu *emu, uint64_t bits)
{
	if (emu->last_command != EMU_PRE_ACT)
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "WR_CFG must follow its own PRE_ACT");
	if (!emu->write_enabled)
		return;
	emu_read_words(emu, bits);
	emu_write_registers(emu, emu->words);
}

void emu_vsync(struct emu *emu)
{
	emu->counters.vsyncs++;
	emu_scan_vsync(emu);
	emu_memory_vsync(emu);
	emu->synced = true;
}

static bool has_edge_modes(struct emu *emu, const char *name)
{
	/* Until now the chips may have sampled on the wrong edges, so no write counts. */
	for (unsigned int i = 0; !emu->edge_known && i < emu->wiring.chips * emu->wiring.lines; i++)
		emu_chip_reset(&emu->chips[i]);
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
		emu_scan_cut(emu);
		return true;
	}
	return emu->doubted && command != EMU_VSYNC && command != EMU_SDR &&
	       !(command == EMU_DDR && emu->config.word_per_edge);
}

void emu_run_command(struct emu *emu, uint64_t edges)
{
	uint64_t shift = emu->shifts_before + emu->history_used;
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

const struct emu_family emu_depuw = {
	.le_falls = emu_run_command,
	.oe_rises = emu_row_rises,
	.oe_falls = emu_row_falls,
};

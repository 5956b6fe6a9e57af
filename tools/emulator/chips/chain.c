// SPDX-License-Identifier: GPL-2.0
/* The chips' shift registers, as a command finds them when LE falls. */
#include "chips.h"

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

/* @bits have been shifted since the command before. */
void emu_read_words(struct emu *emu, const char *command, uint64_t bits, uint16_t *words)
{
	if (bits < WORD_BITS * emu->wiring.chips)
		emu_broke(emu, EMU_RULE_WORD_COUNT,
			  "%s came %ju bits after the last command; %u chips need %u",
			  command, (uintmax_t)bits, emu->wiring.chips,
			  WORD_BITS * emu->wiring.chips);
	read_chain(emu, words);
}

/* Returns the clocks under the LE that has just fallen, and the @bits since the command before. */
uint64_t emu_take_command(struct emu *emu, uint64_t *bits)
{
	*bits = emu_shifts(emu) - emu->command_shift;
	emu->command_shift = emu_shifts(emu);

	return emu_shifts(emu) - emu->le_shift;
}

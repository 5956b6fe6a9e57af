/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PACKER_H
#define DPLED_PACKER_H

#include "core/colour/colour.h"
#include "waveform.h"

#define DPLED_PAIR_PINS		(2 * DPLED_COLOURS)

/* In each 16 bits of a spread pixel: the clocks that are in the low bits of a byte. */
#define DPLED_LOW_CLOCKS	0x0707070707070707ULL

/**
 * struct dpled_packer - tables that put signals on a link's pins
 * @first_pair: @data and @control together, for the first pair and a rising DCLK. It
 *	comes first, as an offset would cost arm64 an instruction for each word.
 * @data: link word by pair of colour sets, and by that pair's six bits
 * @control: link word by the bits of a control word above those six
 * @broadcast: link word by three bits that go to every set
 * @pairs: of colour sets
 * @word_bytes: size of a link word
 * @is_trace: link words are trace words, so no table is needed
 * @has_own_loop: a loop is made for this kind of link
 */
struct dpled_packer {
	u64 first_pair[DPLED_CONTROL_FALLING];
	u64 data[DPLED_MAX_SETS / 2][BIT(DPLED_PAIR_PINS)];
	u64 control[2 * DPLED_CONTROL_FALLING >> DPLED_PAIR_PINS];
	u64 broadcast[BIT(DPLED_COLOURS)];
	u32 pairs;
	u32 word_bytes;
	bool is_trace;
	bool has_own_loop;
};

/**
 * struct dpled_batch - neighbouring tiles of one row
 * @words: the frame
 * @control: its control words
 * @data_at: as in its &struct dpled_waveform
 * @row: of the tiles
 * @first_chip: of the batch
 * @chips: in the batch
 * @words_per_bit: 2 where a bit lasts for both edges of a word-per-edge link
 * @colour: from pixel to codes
 * @canvas: the picture
 * @layout: its layout
 * @indices: the tiles' part of the layout's pixel_of[]
 * @spread: scratch space for the tiles' pixels
 */
struct dpled_batch {
	void *words;
	const __le16 *control;
	const void *data_at;
	u32 row;
	u32 first_chip;
	u32 chips;
	u32 words_per_bit;
	const struct dpled_colour *colour;
	const struct dpled_canvas *canvas;
	const struct dpled_layout *layout;
	const u32 *indices;
	u64 *spread;
};

void dpled_packer_init(struct dpled_packer *packer, const struct dpled_wire *wire, u32 sets,
		       u32 active_low);

/* Translates @count control words from the word @first on. */
void dpled_pack_control(const struct dpled_packer *packer, void *words, const __le16 *control,
			u32 first, u32 count);

/* Writes the word, or the two, for one clock of the codes of one channel, on any link. */
void dpled_put_bit(const struct dpled_packer *packer, const struct dpled_batch *batch,
		   u32 at, const u64 *lanes, u32 clock);

/* Whether a loop that is made for the link may be used, rather than dpled_put_bit(). */
static inline bool dpled_packer_is_fast(const struct dpled_packer *packer,
					const struct dpled_batch *batch)
{
	return packer->has_own_loop && batch->words_per_bit == 1;
}

/* Fills the batch's scratch space with its pixels' codes, in the layout's order. */
static inline void dpled_batch_spread(const struct dpled_batch *batch)
{
	dpled_colour_spread(batch->colour, batch->canvas, batch->layout, batch->indices,
			    batch->chips * DPLED_CHANNELS * batch->layout->lanes, batch->spread);
}

static __always_inline void dpled_put_word(void *words, u32 word_bytes, u32 at, u64 word)
{
	if (word_bytes == sizeof(u16))
		((__le16 *)words)[at] = cpu_to_le16(word);
	else if (word_bytes == sizeof(u32))
		((__le32 *)words)[at] = cpu_to_le32(word);
	else
		((__le64 *)words)[at] = cpu_to_le64(word);
}

static __always_inline u64 dpled_control_word(const struct dpled_packer *packer, __le16 control)
{
	return packer->control[le16_to_cpu(control) >> DPLED_PAIR_PINS];
}

/*
 * Trades bits between the pixels of two colour sets, so that each byte holds
 * the six bits of one clock. The first half gets clocks 0-3 in its even bytes
 * and 8-11 in its odd ones; the second gets clocks 4-7 and 12-15.
 */
static __always_inline void dpled_interleave(u64 first, u64 second, u64 halves[2])
{
	u64 differ = ((first >> DPLED_COLOURS) ^ second) & DPLED_LOW_CLOCKS;

	halves[0] = first ^ differ << DPLED_COLOURS;
	halves[1] = second ^ differ;
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PACK_H
#define DPLED_PACK_H

#include "core/colour/colour.h"
#include "core/wire/waveform.h"

#define DPLED_PAIR_PINS		(2 * DPLED_COLOURS)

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
 * @latch_at: where the row's latches start in both
 * @shifts: in place of @latch_at, for bit planes
 * @first_shift: the row's first entry in @shifts
 * @first_chip: of the batch
 * @chips: in the batch
 * @words_per_bit: 2 where a bit lasts for both edges of a word-per-edge link
 */
struct dpled_batch {
	void *words;
	const __le16 *control;
	const u32 *latch_at;
	const struct dpled_shift *shifts;
	u32 first_shift;
	u32 first_chip;
	u32 chips;
	u32 words_per_bit;
};

void dpled_packer_init(struct dpled_packer *packer, const struct dpled_wire *wire, u32 sets,
		       u32 active_low);

/* Translates @count control words from the word @first on. */
void dpled_pack_control(const struct dpled_packer *packer, void *words, const __le16 *control,
			u32 first, u32 count);

/* @spread holds the batch's pixels in the layout's order. */
void dpled_pack(const struct dpled_packer *packer, const struct dpled_batch *batch,
		const u64 *spread);

/* The same words by the simplest loop, which takes any link and is the reference in tests. */
void dpled_pack_generic(const struct dpled_packer *packer, const struct dpled_batch *batch,
			const u64 *spread);

/* Whether dpled_pack_plain() may be used. */
static inline bool dpled_packer_is_fast(const struct dpled_packer *packer,
					const struct dpled_batch *batch)
{
	return packer->has_own_loop && batch->words_per_bit == 1;
}

/* Spreads and packs in one pass, for plain colour and a fast packer. */
void dpled_pack_plain(const struct dpled_packer *packer, const struct dpled_batch *batch,
		      const struct dpled_colour *colour, const u32 *pixels, const u32 *indices);

/* Fills in each of the row's shifts. It uses @spread as scratch space. */
void dpled_pack_planes(const struct dpled_packer *packer, const struct dpled_batch *batch,
		       u64 *spread);

#endif

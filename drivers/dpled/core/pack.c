// SPDX-License-Identifier: GPL-2.0
/* The inner loops: spread pixels and control words into the link's words. */

#include "pack.h"

/* In each 16 bits of a spread pixel: the clocks that are in the low bits of a byte. */
#define DPLED_LOW_CLOCKS	0x0707070707070707ULL
#define DPLED_LOW_BYTES		0x00ff00ff00ff00ffULL

static u64 dpled_packer_word(const struct dpled_wire *wire, u32 signals)
{
	u64 word = 0;
	u32 signal;

	for (signal = 0; signal < DPLED_SIGNALS; signal++)
		if ((signals & BIT(signal)) && wire->pins[signal] != DPLED_NO_PIN)
			word |= BIT_ULL(wire->pins[signal]);

	return dpled_wire_has_clock_pin(wire) ? word | word << 32 : word;
}

/* DCLK moves half way through a word, which gives equal set-up and hold times. */
static u64 dpled_packer_clock(const struct dpled_wire *wire, bool falling)
{
	if (!dpled_wire_has_clock_pin(wire))
		return 0;

	return BIT_ULL(wire->clock_pin + (falling ? 0 : 32));
}

void dpled_packer_init(struct dpled_packer *packer, const struct dpled_wire *wire, u32 sets)
{
	u32 pair, bits, signal;

	memset(packer, 0, sizeof(*packer));
	packer->pairs = DIV_ROUND_UP(sets, 2);
	packer->word_bytes = dpled_wire_word_bytes(wire);

	for (pair = 0; pair < packer->pairs; pair++) {
		u32 first = dpled_colour_signal(2 * pair, 0);

		for (bits = 0; bits < ARRAY_SIZE(packer->data[pair]); bits++)
			packer->data[pair][bits] = dpled_packer_word(wire, bits << first);
		for (bits = 0; bits < ARRAY_SIZE(packer->broadcast); bits++)
			packer->broadcast[bits] |= packer->data[pair][bits | bits << DPLED_COLOURS];
	}

	for (bits = 0; bits < ARRAY_SIZE(packer->control); bits++) {
		u32 control = bits << DPLED_PAIR_PINS;

		packer->control[bits] = dpled_packer_word(wire, control & ~DPLED_CONTROL_FALLING) |
					dpled_packer_clock(wire, control & DPLED_CONTROL_FALLING);
	}

	packer->is_trace = packer->word_bytes == sizeof(u16) && packer->pairs == 1;
	for (signal = 0; signal <= DPLED_SIGNAL_E; signal++)
		if (wire->pins[signal] != signal)
			packer->is_trace = false;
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

void dpled_pack_control(const struct dpled_packer *packer, void *words, const __le16 *control,
			u32 first, u32 count)
{
	u32 at;

	for (at = first; at < first + count; at++) {
		u32 bits = le16_to_cpu(control[at]) % ARRAY_SIZE(packer->broadcast);

		dpled_put_word(words, packer->word_bytes, at,
			       dpled_control_word(packer, control[at]) | packer->broadcast[bits]);
	}
}

/*
 * Trades bits between the pixels of two colour sets, so that each byte holds
 * the six bits of one clock. @early gets clocks 0-3 in its even bytes and 8-11
 * in its odd ones; @late gets clocks 4-7 and 12-15.
 */
static __always_inline void dpled_interleave(u64 first, u64 second, u64 *early, u64 *late)
{
	u64 differ = ((first >> DPLED_COLOURS) ^ second) & DPLED_LOW_CLOCKS;

	*early = first ^ differ << DPLED_COLOURS;
	*late = second ^ differ;
}

/* Four trace words at a time, as no bit has to move to another pin. */
static __always_inline void dpled_pack_trace(__le64 *words, const __le64 *control, u64 first,
					     u64 second)
{
	u64 early, late;

	dpled_interleave(first, second, &early, &late);
	words[0] = control[0] | cpu_to_le64(early & DPLED_LOW_BYTES);
	words[1] = control[1] | cpu_to_le64(late & DPLED_LOW_BYTES);
	words[2] = control[2] | cpu_to_le64(early >> 8 & DPLED_LOW_BYTES);
	words[3] = control[3] | cpu_to_le64(late >> 8 & DPLED_LOW_BYTES);
}

static __always_inline void dpled_pack_traces(const struct dpled_batch *batch, const u64 *spread,
					      const struct dpled_colour *colour,
					      const u32 *pixels, const u32 *indices, bool plain)
{
	const u32 lanes = 2, tile = lanes * DPLED_CHANNELS;
	u32 latch, end = batch->chips * tile;

	for (latch = 0; latch < DPLED_CHANNELS; latch++) {
		u32 at = batch->latch_at[latch] + batch->first_chip * DPLED_CODE_BITS;
		const __le64 *control = (const __le64 *)(batch->control + at);
		__le64 *words = (__le64 *)((__le16 *)batch->words + at);
		size_t i;

		for (i = latch * lanes; i < end; i += tile, words += 4, control += 4) {
			if (plain)
				dpled_pack_trace(words, control,
						 dpled_spread_plain(colour, pixels[indices[i]]),
						 dpled_spread_plain(colour, pixels[indices[i + 1]]));
			else
				dpled_pack_trace(words, control, spread[i], spread[i + 1]);
		}
	}
}

void dpled_pack_plain(const struct dpled_batch *batch, const struct dpled_colour *colour,
		      const u32 *pixels, const u32 *indices)
{
	dpled_pack_traces(batch, NULL, colour, pixels, indices, true);
}

/* The link's word for one clock of a code, with the bits of every pair of sets. */
static __always_inline u64 dpled_data_word(const struct dpled_packer *packer, const u64 *halves,
					   u32 pairs, u32 clock)
{
	u32 shift = (clock % 4) * 16 + (clock / 8) * 8, pair;
	u64 word = 0;

	for (pair = 0; pair < pairs; pair++)
		word |= packer->data[pair][(u8)(halves[2 * pair + clock / 4 % 2] >> shift)];

	return word;
}

static __always_inline void dpled_pack_mapped(const struct dpled_packer *packer,
					      const struct dpled_batch *batch, const u64 *spread,
					      u32 word_bytes, u32 pairs, u32 words_per_bit)
{
	u64 halves[DPLED_MAX_SETS];
	u32 latch, chip, pair, clock, i;

	for (latch = 0; latch < DPLED_CHANNELS; latch++) {
		u32 at = batch->latch_at[latch] +
			 batch->first_chip * DPLED_CODE_BITS * words_per_bit;
		const __le16 *control = batch->control + at;
		u8 *words = (u8 *)batch->words + (size_t)at * word_bytes;

		for (chip = 0; chip < batch->chips; chip++) {
			const u64 *lanes = spread + (chip * DPLED_CHANNELS + latch) * 2 * pairs;

			for (pair = 0; pair < pairs; pair++)
				dpled_interleave(lanes[2 * pair], lanes[2 * pair + 1],
						 &halves[2 * pair], &halves[2 * pair + 1]);

			/* Unrolled, every shift is a constant. */
#pragma GCC unroll 16
			for (clock = 0; clock < DPLED_CODE_BITS; clock++) {
				u64 data = dpled_data_word(packer, halves, pairs, clock);

				for (i = 0; i < words_per_bit; i++, words += word_bytes)
					dpled_put_word(words, word_bytes, 0,
						       data | dpled_control_word(packer, *control++));
			}
		}
	}
}

void dpled_pack(const struct dpled_packer *packer, const struct dpled_batch *batch,
		const u64 *spread)
{
	u32 bytes = packer->word_bytes, pairs = packer->pairs;

	/* The common shapes get loops of their own, in which the shape is constant. */
	if (batch->words_per_bit != 1)
		dpled_pack_mapped(packer, batch, spread, bytes, pairs, batch->words_per_bit);
	else if (packer->is_trace)
		dpled_pack_traces(batch, spread, NULL, NULL, NULL, false);
	else if (pairs == 1 && bytes == sizeof(u16))
		dpled_pack_mapped(packer, batch, spread, sizeof(u16), 1, 1);
	else if (pairs == 1 && bytes == sizeof(u64))
		dpled_pack_mapped(packer, batch, spread, sizeof(u64), 1, 1);
	else if (bytes == sizeof(u32))
		dpled_pack_mapped(packer, batch, spread, sizeof(u32), pairs, 1);
	else
		dpled_pack_mapped(packer, batch, spread, bytes, pairs, 1);
}

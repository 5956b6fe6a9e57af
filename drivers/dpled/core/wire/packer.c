// SPDX-License-Identifier: GPL-2.0
/* Puts signals on a link's pins. The loops for a picture's bits are the modulators'. */

#include "packer.h"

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

void dpled_packer_init(struct dpled_packer *packer, const struct dpled_wire *wire, u32 sets,
		       u32 active_low)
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
		u32 control = (bits << DPLED_PAIR_PINS) ^ active_low;

		packer->control[bits] = dpled_packer_word(wire, control & ~DPLED_CONTROL_FALLING) |
					dpled_packer_clock(wire, control & DPLED_CONTROL_FALLING);
	}

	for (bits = 0; bits < ARRAY_SIZE(packer->first_pair); bits++)
		packer->first_pair[bits] = packer->control[bits >> DPLED_PAIR_PINS] |
					   packer->data[0][bits % BIT(DPLED_PAIR_PINS)];

	packer->is_trace = !active_low &&
			   packer->word_bytes == (sets > 2 ? sizeof(u32) : sizeof(u16));
	for (signal = 0; signal < dpled_colour_signal(2 * packer->pairs, 0); signal++)
		if (wire->pins[signal] != signal)
			packer->is_trace = false;

	packer->has_own_loop = packer->is_trace || packer->pairs == 1 ||
			       (packer->pairs == 2 && packer->word_bytes > sizeof(u16));
	if (wire->word_per_edge && dpled_wire_has_clock_pin(wire))
		packer->has_own_loop = false;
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

void dpled_put_bit(const struct dpled_packer *packer, const struct dpled_batch *batch,
		   u32 at, const u64 *lanes, u32 clock)
{
	u64 data = 0;
	u32 pair, i;

	for (pair = 0; pair < packer->pairs; pair++) {
		u32 first = lanes[2 * pair] >> dpled_spread_shift(clock) & 7;
		u32 second = lanes[2 * pair + 1] >> dpled_spread_shift(clock) & 7;

		data |= packer->data[pair][first | second << DPLED_COLOURS];
	}

	for (i = at; i < at + batch->words_per_bit; i++)
		dpled_put_word(batch->words, packer->word_bytes, i,
			       data | dpled_control_word(packer, batch->control[i]));
}

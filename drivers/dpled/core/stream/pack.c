// SPDX-License-Identifier: GPL-2.0
/*
 * The inner loops: spread pixels and control words into the link's words. The
 * short ones are unrolled, which makes every shift in them a constant.
 */

#include "pack.h"

/* In each 16 bits of a spread pixel: the clocks that are in the low bits of a byte. */
#define DPLED_LOW_CLOCKS	0x0707070707070707ULL
#define DPLED_LOW_BYTES		0x00ff00ff00ff00ffULL
#define DPLED_LOW_HALVES	0x0000ffff0000ffffULL
#define DPLED_LOW_SETS		0x0007000700070007ULL

/* Pixels that are spread already, or what it takes to spread plain ones on the way. */
struct dpled_source {
	const u64 *spread;
	const u64 *red, *green, *blue;
	const u32 *pixels;
	const u32 *indices;
};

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
 * the six bits of one clock. The first half gets clocks 0-3 in its even bytes
 * and 8-11 in its odd ones; the second gets clocks 4-7 and 12-15.
 */
static __always_inline void dpled_interleave(u64 first, u64 second, u64 halves[2])
{
	u64 differ = ((first >> DPLED_COLOURS) ^ second) & DPLED_LOW_CLOCKS;

	halves[0] = first ^ differ << DPLED_COLOURS;
	halves[1] = second ^ differ;
}

/* Brings a pair's bits for @clock into the lowest byte. */
static __always_inline u64 dpled_clock_bits(const u64 *halves, u32 pair, u32 clock)
{
	return halves[2 * pair + clock / 4 % 2] >> (clock % 4 * 16 + clock / 8 * 8);
}

/* Four 16-bit trace words at a time, as no bit has to move to another pin. */
static __always_inline void dpled_put_traces(__le64 *words, const __le64 *control,
					     const u64 halves[2])
{
	words[0] = control[0] | cpu_to_le64(halves[0] & DPLED_LOW_BYTES);
	words[1] = control[1] | cpu_to_le64(halves[1] & DPLED_LOW_BYTES);
	words[2] = control[2] | cpu_to_le64(halves[0] >> 8 & DPLED_LOW_BYTES);
	words[3] = control[3] | cpu_to_le64(halves[1] >> 8 & DPLED_LOW_BYTES);
}

/* The low and the high halves of four 32-bit trace words, which are then zipped together. */
static __always_inline void dpled_put_wide_traces(__le32 *words, const __le64 *control,
						  const u64 *halves, u32 pairs)
{
	u32 clock, pair;

#pragma GCC unroll 16
	for (clock = 0; clock < DPLED_CODE_BITS; clock += 4) {
		u64 straddling = dpled_clock_bits(halves, 1, clock);
		u64 low = le64_to_cpu(control[clock / 4]) |
			  (dpled_clock_bits(halves, 0, clock) & DPLED_LOW_BYTES) |
			  (straddling & DPLED_LOW_SETS) << DPLED_SIGNAL_R3;
		u64 high = straddling >> DPLED_COLOURS & DPLED_LOW_SETS, differ;

#pragma GCC unroll 16
		for (pair = 2; pair < pairs; pair++)
			high |= (dpled_clock_bits(halves, pair, clock) & DPLED_LOW_BYTES) <<
				(dpled_colour_signal(2 * pair, 0) - 16);

		differ = ((low >> 16) ^ high) & DPLED_LOW_HALVES;
		low ^= differ << 16;
		high ^= differ;
		words[clock] = cpu_to_le32(low);
		words[clock + 1] = cpu_to_le32(high);
		words[clock + 2] = cpu_to_le32(low >> 32);
		words[clock + 3] = cpu_to_le32(high >> 32);
	}
}

/* The bits of every pair but the first, for one clock of a code. */
static __always_inline u64 dpled_other_pairs(const struct dpled_packer *packer, const u64 *halves,
					     u32 pairs, u32 clock)
{
	u64 word = 0;
	u32 pair;

	for (pair = 1; pair < pairs; pair++)
		word |= packer->data[pair][(u8)dpled_clock_bits(halves, pair, clock)];

	return word;
}

/* Makes trace words four at a time, and then looks each up to move its bits to their pins. */
static __always_inline void dpled_put_mapped(const struct dpled_packer *packer, void *words,
					     u32 word_bytes, const __le64 *control,
					     const u64 *halves, u32 pairs)
{
	u64 traces[DPLED_CODE_BITS / 4];
	u32 clock;

#pragma GCC unroll 16
	for (clock = 0; clock < DPLED_CODE_BITS; clock += 4)
		traces[clock / 4] = le64_to_cpu(control[clock / 4]) |
				    (dpled_clock_bits(halves, 0, clock) & DPLED_LOW_BYTES);

	/* Two words are read before either is written, so that arm64 can store them as one. */
#pragma GCC unroll 16
	for (clock = 0; clock < DPLED_CODE_BITS; clock += 2) {
		u32 two = traces[clock / 4] >> clock % 4 * 16;
		u64 first = packer->first_pair[(u16)two] |
			    dpled_other_pairs(packer, halves, pairs, clock);
		u64 second = packer->first_pair[two >> 16] |
			     dpled_other_pairs(packer, halves, pairs, clock + 1);

		dpled_put_word(words, word_bytes, clock, first);
		dpled_put_word(words, word_bytes, clock + 1, second);
	}
}

static __always_inline u64 dpled_source_pixel(const struct dpled_source *source, size_t i,
					      bool plain)
{
	u32 pixel;

	if (!plain)
		return source->spread[i];
	pixel = source->pixels[source->indices[i]];

	return source->red[(u8)(pixel >> 16)] | source->green[(u8)(pixel >> 8)] |
	       source->blue[(u8)pixel];
}

/* The words of a latch are written in order, which write-combined memory needs. */
static __always_inline void dpled_pack_latches(const struct dpled_packer *packer,
					       const struct dpled_batch *batch,
					       struct dpled_source source, bool plain, u32 pairs,
					       u32 word_bytes, bool mapped)
{
	const u32 tile = 2 * pairs * DPLED_CHANNELS, end = batch->chips * tile;
	u64 halves[DPLED_MAX_SETS];
	u32 latch, set;

	for (latch = 0; latch < DPLED_CHANNELS; latch++) {
		u32 at = batch->latch_at[latch] + batch->first_chip * DPLED_CODE_BITS;
		const __le64 *control = (const __le64 *)(batch->control + at);
		u8 *words = (u8 *)batch->words + (size_t)at * word_bytes;
		size_t i;

		for (i = latch * 2 * pairs; i < end; i += tile) {
#pragma GCC unroll 16
			for (set = 0; set < 2 * pairs; set += 2)
				dpled_interleave(dpled_source_pixel(&source, i + set, plain),
						 dpled_source_pixel(&source, i + set + 1, plain),
						 &halves[set]);

			if (mapped)
				dpled_put_mapped(packer, words, word_bytes, control, halves, pairs);
			else if (pairs > 1)
				dpled_put_wide_traces((__le32 *)words, control, halves, pairs);
			else
				dpled_put_traces((__le64 *)words, control, halves);

			words += DPLED_CODE_BITS * word_bytes;
			control += DPLED_CODE_BITS / 4;
		}
	}
}

/* Each kind of link gets a loop of its own, in which the pairs and the word are constant. */
static __always_inline void dpled_pack_fast(const struct dpled_packer *packer,
					    const struct dpled_batch *batch,
					    struct dpled_source source, bool plain)
{
	u32 pairs = packer->pairs, bytes = packer->word_bytes;

	if (packer->is_trace && pairs == 1)
		dpled_pack_latches(packer, batch, source, plain, 1, sizeof(u16), false);
	else if (packer->is_trace && pairs == 2)
		dpled_pack_latches(packer, batch, source, plain, 2, sizeof(u32), false);
	else if (pairs == 3)
		dpled_pack_latches(packer, batch, source, plain, 3, sizeof(u32), false);
	else if (pairs == 4)
		dpled_pack_latches(packer, batch, source, plain, 4, sizeof(u32), false);
	else if (pairs == 2 && bytes == sizeof(u32))
		dpled_pack_latches(packer, batch, source, plain, 2, sizeof(u32), true);
	else if (pairs == 2)
		dpled_pack_latches(packer, batch, source, plain, 2, sizeof(u64), true);
	else if (bytes == sizeof(u16))
		dpled_pack_latches(packer, batch, source, plain, 1, sizeof(u16), true);
	else if (bytes == sizeof(u32))
		dpled_pack_latches(packer, batch, source, plain, 1, sizeof(u32), true);
	else
		dpled_pack_latches(packer, batch, source, plain, 1, sizeof(u64), true);
}

void dpled_pack_plain(const struct dpled_packer *packer, const struct dpled_batch *batch,
		      const struct dpled_colour *colour, const u32 *pixels, const u32 *indices)
{
	struct dpled_source source = {
		.red = colour->spread8[DPLED_RED],
		.green = colour->spread8[DPLED_GREEN],
		.blue = colour->spread8[DPLED_BLUE],
		.pixels = pixels,
		.indices = indices,
	};

	/* Or the compiler keeps one pointer, and on arm64 adds an offset for each look-up. */
	OPTIMIZER_HIDE_VAR(source.green);
	OPTIMIZER_HIDE_VAR(source.blue);
	dpled_pack_fast(packer, batch, source, true);
}

/* Writes the word, or the two, for one clock of the codes of one channel. */
static void dpled_put_bit(const struct dpled_packer *packer, const struct dpled_batch *batch,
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

void dpled_pack_generic(const struct dpled_packer *packer, const struct dpled_batch *batch,
			const u64 *spread)
{
	u32 first = batch->first_chip * DPLED_CODE_BITS, latch, bit;

	for (latch = 0; latch < DPLED_CHANNELS; latch++) {
		for (bit = 0; bit < batch->chips * DPLED_CODE_BITS; bit++) {
			u32 channel = bit / DPLED_CODE_BITS * DPLED_CHANNELS + latch;

			dpled_put_bit(packer, batch,
				      batch->latch_at[latch] + (first + bit) * batch->words_per_bit,
				      &spread[channel * 2 * packer->pairs], bit % DPLED_CODE_BITS);
		}
	}
}

void dpled_pack(const struct dpled_packer *packer, const struct dpled_batch *batch,
		const u64 *spread)
{
	if (dpled_packer_is_fast(packer, batch))
		dpled_pack_fast(packer, batch, (struct dpled_source){ .spread = spread }, false);
	else
		dpled_pack_generic(packer, batch, spread);
}

/* @bits points at a plane's byte in the first channel's interleaved, little-endian halves. */
static __always_inline void dpled_put_plane(const struct dpled_packer *packer,
					    const struct dpled_batch *batch, u32 at, const u8 *bits,
					    u32 pairs, u32 word_bytes)
{
	const u32 pair_bytes = 2 * sizeof(u64), chips = batch->chips;
	u8 *words = (u8 *)batch->words + (size_t)at * word_bytes;
	const __le16 *control = batch->control + at;
	u32 chip, channel, pair;

	for (chip = 0; chip < chips; chip++) {
#pragma GCC unroll 16
		for (channel = 0; channel < DPLED_CHANNELS; channel++) {
			const u8 *own = &bits[channel * pairs * pair_bytes];
			u64 word = packer->first_pair[le16_to_cpu(control[channel]) | *own];

			for (pair = 1; pair < pairs; pair++)
				word |= packer->data[pair][own[pair * pair_bytes]];
			dpled_put_word(words, word_bytes, channel, word);
		}

		words += DPLED_CHANNELS * word_bytes;
		control += DPLED_CHANNELS;
		bits += DPLED_CHANNELS * pairs * pair_bytes;
	}
}

void dpled_pack_planes(const struct dpled_packer *packer, const struct dpled_batch *batch,
		       u64 *spread)
{
	u32 channels = batch->chips * DPLED_CHANNELS, pairs = packer->pairs, next, i;
	u32 bytes = packer->word_bytes, per_bit = batch->words_per_bit;
	bool fast = dpled_packer_is_fast(packer, batch);
	__le64 *interleaved = (__force __le64 *)spread;
	u64 halves[2];

	for (i = 0; fast && i < 2 * pairs * channels; i += 2) {
		dpled_interleave(spread[i], spread[i + 1], halves);
		interleaved[i] = cpu_to_le64(halves[0]);
		interleaved[i + 1] = cpu_to_le64(halves[1]);
	}

	for (next = batch->first_shift; next != DPLED_NO_SHIFT; next = batch->shifts[next].next) {
		u32 at = batch->shifts[next].at + batch->first_chip * DPLED_CHANNELS * per_bit;
		u32 clock = DPLED_CODE_BITS - 1 - batch->shifts[next].plane;
		const u8 *bits =
			(const u8 *)&interleaved[clock / 4 % 2] + clock % 4 * 2 + clock / 8;

		if (!fast) {
			for (i = 0; i < channels; i++)
				dpled_put_bit(packer, batch, at + i * per_bit,
					      &spread[i * 2 * pairs], clock);
		} else if (pairs == 1 && bytes == sizeof(u64)) {
			dpled_put_plane(packer, batch, at, bits, 1, sizeof(u64));
		} else if (pairs == 2 && bytes == sizeof(u64)) {
			dpled_put_plane(packer, batch, at, bits, 2, sizeof(u64));
		} else if (pairs == 1 && bytes == sizeof(u16)) {
			dpled_put_plane(packer, batch, at, bits, 1, sizeof(u16));
		} else {
			dpled_put_plane(packer, batch, at, bits, pairs, bytes);
		}
	}
}

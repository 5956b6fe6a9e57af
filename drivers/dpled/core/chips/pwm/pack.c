// SPDX-License-Identifier: GPL-2.0
/*
 * The inner loops for chips that take whole grey codes. The short loops are unrolled,
 * which makes every shift in them a constant.
 */

#include "pwm.h"

#define DPLED_LOW_BYTES		0x00ff00ff00ff00ffULL
#define DPLED_LOW_HALVES	0x0000ffff0000ffffULL
#define DPLED_LOW_SETS		0x0007000700070007ULL

/* Pixels that are spread already, or what it takes to look them up on the way. */
struct dpled_source {
	const u64 *spread;
	const u64 *red, *green, *blue;
	const u32 *pixels;
	const u32 *indices;
};

static __always_inline u32 dpled_latch_at(const struct dpled_batch *batch, u32 latch)
{
	return ((const u32 *)batch->data_at)[batch->row * DPLED_CHANNELS + latch];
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
					      bool direct)
{
	u32 pixel;

	if (!direct)
		return source->spread[i];
	pixel = source->pixels[source->indices[i]];

	return source->red[(u8)(pixel >> 16)] | source->green[(u8)(pixel >> 8)] |
	       source->blue[(u8)pixel];
}

/* The words of a latch are written in order, which write-combined memory needs. */
static __always_inline void dpled_pack_latches(const struct dpled_packer *packer,
					       const struct dpled_batch *batch,
					       struct dpled_source source, bool direct, u32 pairs,
					       u32 word_bytes, bool mapped)
{
	const u32 tile = 2 * pairs * DPLED_CHANNELS, end = batch->chips * tile;
	u64 halves[DPLED_MAX_SETS];
	u32 latch, set;

	for (latch = 0; latch < DPLED_CHANNELS; latch++) {
		u32 at = dpled_latch_at(batch, latch) + batch->first_chip * DPLED_CODE_BITS;
		const __le64 *control = (const __le64 *)(batch->control + at);
		u8 *words = (u8 *)batch->words + (size_t)at * word_bytes;
		size_t i;

		for (i = latch * 2 * pairs; i < end; i += tile) {
#pragma GCC unroll 16
			for (set = 0; set < 2 * pairs; set += 2)
				dpled_interleave(dpled_source_pixel(&source, i + set, direct),
						 dpled_source_pixel(&source, i + set + 1, direct),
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
					    struct dpled_source source, bool direct)
{
	u32 pairs = packer->pairs, bytes = packer->word_bytes;

	if (packer->is_trace && pairs == 1)
		dpled_pack_latches(packer, batch, source, direct, 1, sizeof(u16), false);
	else if (packer->is_trace && pairs == 2)
		dpled_pack_latches(packer, batch, source, direct, 2, sizeof(u32), false);
	else if (pairs == 3)
		dpled_pack_latches(packer, batch, source, direct, 3, sizeof(u32), false);
	else if (pairs == 4)
		dpled_pack_latches(packer, batch, source, direct, 4, sizeof(u32), false);
	else if (pairs == 2 && bytes == sizeof(u32))
		dpled_pack_latches(packer, batch, source, direct, 2, sizeof(u32), true);
	else if (pairs == 2)
		dpled_pack_latches(packer, batch, source, direct, 2, sizeof(u64), true);
	else if (bytes == sizeof(u16))
		dpled_pack_latches(packer, batch, source, direct, 1, sizeof(u16), true);
	else if (bytes == sizeof(u32))
		dpled_pack_latches(packer, batch, source, direct, 1, sizeof(u32), true);
	else
		dpled_pack_latches(packer, batch, source, direct, 1, sizeof(u64), true);
}

/* Looks the codes up and packs them in one pass. */
static void dpled_pack_direct(const struct dpled_packer *packer, const struct dpled_batch *batch)
{
	struct dpled_source source = {
		.red = batch->colour->spread8[DPLED_RED],
		.green = batch->colour->spread8[DPLED_GREEN],
		.blue = batch->colour->spread8[DPLED_BLUE],
		.pixels = batch->canvas->shallow,
		.indices = batch->indices,
	};

	/* Or the compiler keeps one pointer, and on arm64 adds an offset for each look-up. */
	OPTIMIZER_HIDE_VAR(source.green);
	OPTIMIZER_HIDE_VAR(source.blue);
	dpled_pack_fast(packer, batch, source, true);
}

static void dpled_pack_bit_by_bit(const struct dpled_packer *packer,
				  const struct dpled_batch *batch)
{
	u32 first = batch->first_chip * DPLED_CODE_BITS, latch, bit;

	for (latch = 0; latch < DPLED_CHANNELS; latch++) {
		for (bit = 0; bit < batch->chips * DPLED_CODE_BITS; bit++) {
			u32 at = dpled_latch_at(batch,
						latch) + (first + bit) * batch->words_per_bit;
			u32 channel = bit / DPLED_CODE_BITS * DPLED_CHANNELS + latch;

			dpled_put_bit(packer, batch, at,
				      &batch->spread[channel * 2 * packer->pairs],
				      bit % DPLED_CODE_BITS);
		}
	}
}

void dpled_pwm_pack(const struct dpled_packer *packer, const struct dpled_batch *batch)
{
	bool fast = dpled_packer_is_fast(packer, batch);

	if (fast && dpled_colour_is_direct(batch->colour, batch->canvas, batch->layout)) {
		dpled_pack_direct(packer, batch);
		return;
	}

	dpled_batch_spread(batch);
	if (fast)
		dpled_pack_fast(packer, batch, (struct dpled_source){ .spread = batch->spread },
				false);
	else
		dpled_pack_bit_by_bit(packer, batch);
}

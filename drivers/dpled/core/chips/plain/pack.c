// SPDX-License-Identifier: GPL-2.0
/* The inner loops for bit planes: one bit of each grey code goes into each of a row's shifts. */

#include "planes.h"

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

void dpled_planes_pack(const struct dpled_packer *packer, const struct dpled_batch *batch)
{
	const struct dpled_shifts *shifts = batch->data_at;
	u32 channels = batch->chips * DPLED_CHANNELS, pairs = packer->pairs, next, i;
	u32 bytes = packer->word_bytes, per_bit = batch->words_per_bit;
	bool fast = dpled_packer_is_fast(packer, batch);
	u64 *spread = batch->spread, halves[2];
	__le64 *interleaved = (__force __le64 *)spread;

	dpled_batch_spread(batch);
	for (i = 0; fast && i < 2 * pairs * channels; i += 2) {
		dpled_interleave(spread[i], spread[i + 1], halves);
		interleaved[i] = cpu_to_le64(halves[0]);
		interleaved[i + 1] = cpu_to_le64(halves[1]);
	}

	for (next = shifts->first[batch->row]; next != DPLED_NO_SHIFT;
	     next = shifts->all[next].next) {
		u32 at = shifts->all[next].at + batch->first_chip * DPLED_CHANNELS * per_bit;
		u32 clock = DPLED_CODE_BITS - 1 - shifts->all[next].plane;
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

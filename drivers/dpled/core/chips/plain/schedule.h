/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SCHEDULE_H
#define DPLED_SCHEDULE_H

#include "core/chips/command.h"

/* What differs between plain chips: the last clocks of a shift for which LE is high. */
struct dpled_plain_traits {
	u32 latch_bits;
};

/**
 * struct dpled_plain_settings - the family's own settings
 * @min_pulse_ns: the shortest time for which OE may light a bit plane
 */
struct dpled_plain_settings {
	u32 min_pulse_ns;
};

static_assert(sizeof(struct dpled_plain_settings) <= DPLED_PRIVATE_WORDS * sizeof(u32), "no room");

#define to_plain(settings)	DPLED_PRIVATE(struct dpled_plain_settings, settings)

#define DPLED_NO_SHIFT	U32_MAX

/**
 * struct dpled_shift - where one bit plane of one row is shifted out
 * @at: its first word
 * @plane: the bit of the grey codes
 * @next: another shift of that row, or DPLED_NO_SHIFT
 */
struct dpled_shift {
	u32 at;
	u32 plane;
	u32 next;
};

/**
 * struct dpled_shifts - the &dpled_waveform.data_at of bit planes
 * @first: by row, an index into @all, or DPLED_NO_SHIFT
 * @count: entries in @all
 * @all: the frame's shifts
 */
struct dpled_shifts {
	u32 first[DPLED_MAX_SCAN];
	u32 count;
	struct dpled_shift all[];
};

extern const struct dpled_modulator dpled_planes_modulator;

void dpled_planes_pack(const struct dpled_packer *packer, const struct dpled_batch *batch);

/* Shifts zeros through the chain and latches them, as at the end of a frame. */
void dpled_planes_blank(struct dpled_writer *writer);

#endif

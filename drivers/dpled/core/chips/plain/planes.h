/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PLANES_H
#define DPLED_PLANES_H

#include "core/chips/command.h"

/**
 * struct dpled_plain_traits - what differs between plain chips
 * @le_bits: the last clocks of a shift for which LE is high
 * @resets_oe: it takes the RUL6024's set-up, which ends by resetting the OE logic
 */
struct dpled_plain_traits {
	u32 le_bits;
	bool resets_oe;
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
 * @light: the share of full light that was last asked for
 * @unit_clocks: the plan's, as shortened for that
 * @first: by row, an index into @all, or DPLED_NO_SHIFT
 * @count: entries in @all
 * @all: the frame's shifts
 */
struct dpled_shifts {
	u32 light;
	u32 unit_clocks;
	u32 first[DPLED_MAX_SCAN];
	u32 count;
	struct dpled_shift all[];
};

extern const struct dpled_modulator dpled_planes_modulator;

/* Those of its operations that are in search.c and pack.c. */
int dpled_planes_prepare(struct dpled_planner *p, struct dpled_error *err);
u64 dpled_planes_shortest(const struct dpled_planner *p, u32 span_clocks, enum dpled_limit *limit);
enum dpled_limit dpled_planes_fit(const struct dpled_planner *p, struct dpled_plan *plan);
int dpled_planes_choose_rate(struct dpled_planner *p, struct dpled_plan *plan,
			     dpled_plan_fn plan_at_rate, struct dpled_error *err);
void dpled_planes_pack(const struct dpled_packer *packer, const struct dpled_batch *batch);

/* Opens a sequence or an unlit frame: latches zeros, and sends the registers. */
void dpled_planes_blank(struct dpled_writer *writer);

#endif

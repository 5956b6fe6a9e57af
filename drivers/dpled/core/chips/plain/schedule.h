/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SCHEDULE_H
#define DPLED_SCHEDULE_H

#include "core/chips/command.h"

/* What differs between plain chips: the last clocks of a shift for which LE is high. */
struct dpled_plain_traits {
	u32 latch_bits;
};

/* The operations of &struct dpled_family that deal with bit planes. */
int dpled_planes_prepare(struct dpled_planner *p, struct dpled_error *err);
u64 dpled_planes_least_scan(const struct dpled_planner *p, u32 span_clocks);
void dpled_planes_search(const struct dpled_planner *p, struct dpled_plan *plan, u32 spans,
			 u32 span_clocks);
void dpled_planes_lit(struct dpled_waveform *waveform, const struct dpled_plan *plan,
		      const struct dpled_registers *registers);

/* Shifts zeros through the chain and latches them, as at the end of a frame. */
void dpled_planes_blank(struct dpled_writer *writer);

#endif

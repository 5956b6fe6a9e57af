/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PLAIN_PLAN_H
#define DPLED_PLAIN_PLAN_H

#include "core/base/base.h"

/**
 * struct dpled_planes_plan - a frame of bit planes
 * @passes: over the rows
 * @cycles: showings of the light planes; it divides @passes
 * @unit_clocks: for which the lightest plane is lit in a frame, at full brightness
 * @select_clocks: the length of a row change
 *
 * Plane n is lit for 2^n units. The top plane is cut short, to what the plan's levels
 * leave for it, so that a whole number of clocks for a unit wastes no light.
 */
struct dpled_planes_plan {
	u32 passes;
	u32 cycles;
	u32 unit_clocks;
	u32 select_clocks;
};

static inline u32 dpled_plane_count(u32 levels)
{
	return fls(levels - 1);
}

#endif

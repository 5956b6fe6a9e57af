/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PLAIN_PLAN_H
#define DPLED_PLAIN_PLAN_H

#include "core/base/base.h"

/**
 * struct dpled_planes_plan - a frame of bit planes
 * @bits: planes of each row
 * @passes: over the rows
 * @unit_clocks: for which the lightest plane is lit in a frame
 * @select_clocks: the length of a row change
 */
struct dpled_planes_plan {
	u32 bits;
	u32 passes;
	u32 unit_clocks;
	u32 select_clocks;
};

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_TIMING_H
#define DPLED_TIMING_H

#include "core/base/base.h"

/* What keeps a rate from the one wanted, or the LEDs from being lit for longer. */
enum dpled_limit {
	DPLED_LIMIT_NONE,
	DPLED_LIMIT_UPLOAD,
	DPLED_LIMIT_LINE_TIME,
	DPLED_LIMIT_GROUPS,
	DPLED_LIMIT_RASTER,
	DPLED_LIMIT_CYCLE,
	DPLED_LIMIT_LINE_CHANGE,
	DPLED_LIMIT_CHIP,
	DPLED_LIMIT_SHIFTING,
};

/**
 * struct dpled_timing - the frame, which stays as it is while the display exists
 * @period_ns: from one frame to the next
 * @nominal_hz: the rate that was asked for if that is met, or else the true one rounded down
 * @clocks: most DCLKs in a frame, blanking aside
 * @width: of the raster, in pixels; 0 on SPI
 * @height: of the raster, in lines; 0 on SPI
 * @limit: why the rate is not the one wanted
 * @raised: the rate is above the default, for more light
 */
struct dpled_timing {
	u32 period_ns;
	u32 nominal_hz;
	u32 clocks;
	u32 width;
	u32 height;
	enum dpled_limit limit;
	u32 raised;
};

#endif

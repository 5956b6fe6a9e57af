/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_LIMITER_H
#define DPLED_LIMITER_H

#include "core/base/base.h"

/**
 * struct dpled_limiter - dims at once, and recovers too slowly to be noticed
 * @scale: share of the light that is let through
 * @fits: the most that the present picture would allow
 * @pressed_ms: when a picture last needed @scale
 * @stepped_ms: when it was last stepped
 */
struct dpled_limiter {
	u32 scale;
	u32 fits;
	u32 pressed_ms;
	u32 stepped_ms;
};

void dpled_limiter_reset(struct dpled_limiter *limiter);
void dpled_limiter_step(struct dpled_limiter *limiter, u32 fits, u32 now_ms);

/* Whether further steps would brighten the same picture. */
static inline bool dpled_limiter_recovering(const struct dpled_limiter *limiter)
{
	return limiter->scale < limiter->fits;
}

#endif

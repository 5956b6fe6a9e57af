// SPDX-License-Identifier: GPL-2.0
/* Paces the dimming that keeps a picture within the supply limit. */

#include "limiter.h"

#define DPLED_LIMITER_HOLD_MS		2000
/* The light comes back by a fifth of itself each second. */
#define DPLED_LIMITER_RISE_MS		5000
#define DPLED_LIMITER_MAX_STEP_MS	200U
/* Headroom of less than this part is left unused, so that noise does not move the scale. */
#define DPLED_LIMITER_DEAD_PART		32

void dpled_limiter_reset(struct dpled_limiter *limiter)
{
	*limiter = (struct dpled_limiter){ .scale = DPLED_ONE, .fits = DPLED_ONE };
}

void dpled_limiter_step(struct dpled_limiter *limiter, u32 fits, u32 now_ms)
{
	u32 elapsed = min(now_ms - limiter->stepped_ms, DPLED_LIMITER_MAX_STEP_MS);
	u32 scale = min(limiter->scale, fits);

	/* A still picture is not stepped, but it pressed for all the time that it showed. */
	if (!dpled_limiter_recovering(limiter))
		limiter->pressed_ms = now_ms;
	limiter->stepped_ms = now_ms;

	if (fits < DPLED_ONE && fits <= scale + scale / DPLED_LIMITER_DEAD_PART)
		fits = scale;
	else if (now_ms - limiter->pressed_ms >= DPLED_LIMITER_HOLD_MS)
		scale = min(fits, scale + DIV_ROUND_UP((scale + 1) * elapsed,
						       DPLED_LIMITER_RISE_MS));

	limiter->scale = scale;
	limiter->fits = fits;
}

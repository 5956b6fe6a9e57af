/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_POWER_H
#define DPLED_POWER_H

#include "chip.h"

/* With fewer levels, half a code on every LED is too much current to keep in reserve. */
#define DPLED_FINE_LEVELS	256

/* Whether grey codes must be rounded down, and not to the nearest, to keep the supply limit. */
static inline bool dpled_power_rounds_down(const struct dpled_settings *settings,
					   const struct dpled_plan *plan)
{
	return settings->supply_limit_ma && plan->levels < DPLED_FINE_LEVELS;
}

/* What the chips draw for themselves. */
u64 dpled_power_idle_microamp(const struct dpled_panel *panel);

/*
 * What the LEDs draw, averaged over a frame. @load is the picture's light for
 * each colour, with DPLED_ONE for each LED that is fully on.
 */
u64 dpled_power_led_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
			     const struct dpled_setpoint *setpoint, const u64 load[DPLED_COLOURS]);

/* The most that is added to any picture by rounding its codes to the nearest. */
u64 dpled_power_rounding_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
				  const struct dpled_setpoint *setpoint);

#endif

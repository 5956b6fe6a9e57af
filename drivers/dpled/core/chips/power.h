/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_POWER_H
#define DPLED_POWER_H

#include "chip.h"

/* What the chips draw for themselves. */
u64 dpled_power_idle_microamp(const struct dpled_panel *panel);

/*
 * What the LEDs draw, averaged over a frame. @load is the picture's light for
 * each colour, with DPLED_ONE for each LED that is fully on.
 */
u64 dpled_power_led_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
			     const struct dpled_setpoint *setpoint, const u64 load[DPLED_COLOURS]);

#endif

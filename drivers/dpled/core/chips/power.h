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
			     const struct dpled_drive *drive, const u64 load[DPLED_COLOURS]);

/* Both of those for a white picture. */
u64 dpled_power_white_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
			       const struct dpled_drive *drive);

/* The heat in a chip that drives @colour at white, from @supply_mv into LEDs of @led_mv. */
u32 dpled_power_chip_microwatt(const struct dpled_panel *panel, const struct dpled_plan *plan,
			       const struct dpled_drive *drive, u32 colour, u32 supply_mv,
			       u32 led_mv);

#endif

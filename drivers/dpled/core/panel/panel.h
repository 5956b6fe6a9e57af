/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PANEL_H
#define DPLED_PANEL_H

#include "geometry.h"
#include "settings_types.h"

struct dpled_chip;
struct dpled_row_driver;

/* DRM gives up on a vblank after 100 ms. */
#define DPLED_MIN_FRAME_RATE	11U
#define DPLED_MAX_FRAME_RATE	480U

/**
 * struct dpled_panel - the fixed facts of a display, from its node
 * @chip: the column drivers
 * @chip_assumed: depuw,chip is "unknown", so the compatible string is only a guess
 * @rows: the row drivers
 * @geometry: the wiring
 * @frame_rate: wanted, in Hz
 * @frame_rate_given: the node asks for that rate; otherwise a multiple may serve
 * @resistor_ohms: the current-setting resistors; 0 if not known
 * @led_microamp: the current of a lit LED, where no formula gives it; 0 if not known
 * @max_microamp: the board's limit for an LED; 0 if not known
 * @max_gain_percent: the limit on gain; 0 if none was given
 * @detect_at_start: look for open LEDs three seconds after power-on
 * @defaults: the settings that the node asks for
 *
 * It is too large for the kernel's stack.
 */
struct dpled_panel {
	const struct dpled_chip *chip;
	bool chip_assumed;
	const struct dpled_row_driver *rows;
	struct dpled_geometry geometry;
	u32 frame_rate;
	bool frame_rate_given;
	u32 resistor_ohms[DPLED_COLOURS];
	u32 led_microamp[DPLED_COLOURS];
	u32 max_microamp[DPLED_COLOURS];
	u32 max_gain_percent[DPLED_COLOURS];
	bool detect_at_start;
	struct dpled_settings defaults;
};

#endif

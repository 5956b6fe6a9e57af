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
#define DPLED_DEFAULT_FRAME_RATE 60U

/**
 * struct dpled_panel - the fixed facts of a display, from its node
 * @chip: the column drivers
 * @chip_assumed: depuw,chip is "unknown", so the compatible string is only a guess
 * @chip_caution: what to say of the marking in depuw,chip, or NULL
 * @rows: the row drivers
 * @geometry: the wiring
 * @frame_rate: wanted, in Hz
 * @frame_rate_given: the node asks for that rate; otherwise a multiple may serve
 * @refresh_given: the node asks for a least refresh rate
 * @family: the properties that only the chip's family knows; see DPLED_PRIVATE()
 * @detect_at_start: look for open LEDs three seconds after power-on
 * @defaults: the settings that the node asks for
 *
 * It is too large for the kernel's stack.
 */
struct dpled_panel {
	const struct dpled_chip *chip;
	bool chip_assumed;
	const char *chip_caution;
	const struct dpled_row_driver *rows;
	struct dpled_geometry geometry;
	u32 frame_rate;
	bool frame_rate_given;
	bool refresh_given;
	u32 family[DPLED_PRIVATE_WORDS];
	bool detect_at_start;
	struct dpled_settings defaults;
};

#endif

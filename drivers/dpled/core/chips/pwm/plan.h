/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PWM_PLAN_H
#define DPLED_PWM_PLAN_H

#include "core/base/base.h"

/**
 * struct dpled_pwm_plan - the frame of chips that make their own PWM
 * @groups: showings of each line in a PWM cycle
 * @cycles: PWM cycles in a frame
 * @line_levels: grey levels in one showing; 0 if the chip has no such setting
 * @multiplier: PWM clocks per DCLK; likewise
 * @line_clocks: from one ROW pulse to the next
 * @lead_clocks: from the row change to its ROW pulse
 * @display_clocks: from a ROW pulse until the outputs are off again
 * @opening_clocks: room for register writes ahead of the upload, on chips that take
 *	registers and codes only while they scan; otherwise 0
 * @spans: lines of a raster that share the scan evenly; 0 if its lines just follow one another
 * @body_clocks: room for scan and upload, ahead of the register write
 */
struct dpled_pwm_plan {
	u32 groups;
	u32 cycles;
	u32 line_levels;
	u32 multiplier;
	u32 line_clocks;
	u32 lead_clocks;
	u32 display_clocks;
	u32 opening_clocks;
	u32 spans;
	u32 body_clocks;
};

#endif

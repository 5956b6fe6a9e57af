/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SETTINGS_TYPES_H
#define DPLED_SETTINGS_TYPES_H

#include "core/base/base.h"

#define DPLED_MAX_BRIGHTNESS	1000U

enum dpled_curve {
	DPLED_CURVE_GAMMA,
	DPLED_CURVE_SRGB,
	DPLED_CURVE_CIE1931,
	DPLED_CURVE_LINEAR,
};

#define DPLED_REGISTER_SLOTS	64

/**
 * struct dpled_registers - a register set
 * @value: by slot and colour. Below address 0x30, the slot is the address.
 * @wide: in place of @value, for chips whose registers have 16 bits
 * @written: one bit for each slot that is sent to the chips
 */
struct dpled_registers {
	union {
		u8 value[DPLED_REGISTER_SLOTS][DPLED_COLOURS];
		u16 wide[DPLED_REGISTER_SLOTS / 2][DPLED_COLOURS];
	};
	u64 written;
};

/**
 * struct dpled_settings - all that can change while the display runs
 * @registers: tuning and full-brightness gain; the planner's fields are zero,
 *	unless they were given a second spelling of the value that they pin
 * @mode: an &enum dpled_mode
 * @limits: an &enum dpled_limits
 * @min_refresh: least refresh rate wanted, in Hz
 * @line_change: least dark clocks between lines
 * @groups: PWM groups; 0 leaves it to the planner
 * @line_levels: grey levels a line; likewise
 * @multiplier: PWM clocks per DCLK; likewise
 * @repeats: PWM cycles a frame; likewise
 * @double_edge: data goes on both edges of DCLK
 * @sdr_command: an &enum dpled_sdr_command
 * @grey_bits: bits in a grey code; 0 leaves it to the chip or the planner
 * @min_pulse_ns: the shortest time for which OE may light a bit plane
 * @row_blanking_mv: the DP32129's blanking voltage; 0 leaves its register alone
 * @row_order: the row that each of the chips' lines lights
 * @curve: an &enum dpled_curve
 * @gamma: exponent of DPLED_CURVE_GAMMA, in thousandths
 * @white_balance: thousandths of a percent of full light
 * @brightness: 0 to DPLED_MAX_BRIGHTNESS, linear in light
 * @supply_limit_ma: what the supply can give; 0 for no limit
 *
 * A family of chips leaves at 0 those that it has no use for.
 */
struct dpled_settings {
	struct dpled_registers registers;
	u32 mode;
	u32 limits;
	u32 min_refresh;
	u32 line_change;
	u32 groups;
	u32 line_levels;
	u32 multiplier;
	u32 repeats;
	u32 double_edge;
	u32 sdr_command;
	u32 grey_bits;
	u32 min_pulse_ns;
	u32 row_blanking_mv;
	u8 row_order[DPLED_MAX_SCAN];
	u32 curve;
	u32 gamma;
	u32 white_balance[DPLED_COLOURS];
	u32 brightness;
	u32 supply_limit_ma;
};

#endif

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

/* Room for what a family of chips keeps in the settings, and in the panel. */
#define DPLED_PRIVATE_WORDS	10

/* That room as the family's own @type. */
#define DPLED_PRIVATE(type, owner)	((type *)(owner)->family)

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
 * @registers: as at full brightness. The planner fills in its own fields later.
 * @family: the settings that only the chip's family knows; see DPLED_PRIVATE()
 * @min_refresh: least refresh rate wanted, in Hz
 * @grey_bits: bits in a grey code; 0 leaves it to the chip or the planner
 * @dead_time_ns: the least dark time round a row change; 0 leaves it to the family
 * @row_blanking_mv: the DP32129's blanking voltage; 0 leaves its register alone
 * @row_order: the row that each of the chips' lines lights
 * @curve: an &enum dpled_curve
 * @gamma: exponent of DPLED_CURVE_GAMMA, in thousandths
 * @white_balance: thousandths of a percent of full light
 * @brightness: 0 to DPLED_MAX_BRIGHTNESS, linear in light
 * @supply_limit_ma: what the supply can give; 0 for no limit
 */
struct dpled_settings {
	struct dpled_registers registers;
	u32 family[DPLED_PRIVATE_WORDS];
	u32 min_refresh;
	u32 grey_bits;
	u32 dead_time_ns;
	u32 row_blanking_mv;
	u8 row_order[DPLED_MAX_SCAN];
	u32 curve;
	u32 gamma;
	u32 white_balance[DPLED_COLOURS];
	u32 brightness;
	u32 supply_limit_ma;
};

#endif

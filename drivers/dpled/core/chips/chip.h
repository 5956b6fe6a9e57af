/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CHIP_H
#define DPLED_CHIP_H

#include "core/base/base.h"

#define DPLED_MAX_DCLK_HZ		25000000U
#define DPLED_MAX_MULTIPLIER		4U
#define DPLED_MAX_REPEATS		8U
/* The chips set no limit; this is past any use. */
#define DPLED_MAX_ASYNC_CYCLES		64U
/* Levels a line come in steps of this many. */
#define DPLED_LEVEL_STEP		4U

#define DPLED_REG_FIRST			0x02
#define DPLED_REG_LAST			0x17
#define DPLED_REG_COUNT			(DPLED_REG_LAST + 1)

#define DPLED_REG_SCAN			0x02
#define  DPLED_SCAN_DETECT_ARM		BIT(7)
#define  DPLED_SCAN_LINES		GENMASK(5, 0)
#define DPLED_REG_GROUPS		0x03
#define  DPLED_GROUPS_DETECT_BLOCK	BIT(7)
#define  DPLED_GROUPS_COUNT		GENMASK(6, 0)
#define DPLED_REG_WIDTH			0x04
#define  DPLED_WIDTH_STEPS		GENMASK(6, 0)
#define DPLED_REG_BLANKING		0x05
#define  DPLED_BLANKING_START		GENMASK(7, 4)
#define  DPLED_BLANKING_TIME		GENMASK(3, 0)
#define DPLED_REG_PLL			0x06
#define  DPLED_PLL_COUPLING_RATIO	GENMASK(7, 3)
#define  DPLED_PLL_MULTIPLIER		GENMASK(2, 0)
#define DPLED_REG_GAMMA			0x07
#define  DPLED_GAMMA_COARSE_ENABLE	BIT(7)
#define  DPLED_GAMMA_COARSE		GENMASK(6, 4)
#define  DPLED_GAMMA_FINE_ENABLE	BIT(3)
#define  DPLED_GAMMA_FINE		GENMASK(2, 0)
#define DPLED_REG_GAIN			0x08
#define  DPLED_GAIN_RANGE		GENMASK(7, 6)
#define  DPLED_GAIN_STEP		GENMASK(5, 0)
#define DPLED_REG_SOURCE		0x09
#define  DPLED_SOURCE_INTERNAL		BIT(7)
#define  DPLED_SOURCE_COUPLING1		GENMASK(4, 0)
#define DPLED_REG_TUNING		0x0a
#define  DPLED_TUNING_COUPLING_ENHANCE	GENMASK(7, 6)
#define  DPLED_TUNING_BLANKING_ENABLE	BIT(4)
#define  DPLED_TUNING_COUPLING_ENABLE	BIT(3)
#define  DPLED_TUNING_LOW_GREY_SPOT	GENMASK(2, 1)
#define  DPLED_TUNING_LOW_GREY_ENHANCE	BIT(0)
#define DPLED_REG_KNEE			0x0b
#define  DPLED_KNEE_LEVEL		GENMASK(7, 5)
#define  DPLED_KNEE_BLANKING_LEVEL	GENMASK(4, 0)
#define DPLED_REG_MODE			0x0c
#define  DPLED_MODE_PWM			GENMASK(7, 6)
#define  DPLED_MODE_POWER_SAVING	GENMASK(5, 4)
#define  DPLED_MODE_REMOVE_BAD_PIXELS	BIT(1)
#define  DPLED_MODE_DETECT		BIT(0)
#define DPLED_REG_COUPLING		0x0d
#define  DPLED_COUPLING_LEVEL		GENMASK(4, 0)
#define DPLED_REG_COUPLING2		0x0e
#define  DPLED_COUPLING2_ENABLE		BIT(5)
#define  DPLED_COUPLING2_LEVEL		GENMASK(4, 0)
#define DPLED_REG_TRIM			0x0f
#define  DPLED_TRIM_CURRENT		GENMASK(6, 0)
#define DPLED_REG_COUPLING1		0x11
#define  DPLED_COUPLING1_ENABLE		BIT(7)

/* In the order of DPLED_MODE_PWM. */
enum dpled_mode {
	DPLED_MODE_FRAME_SYNC,
	DPLED_MODE_LOW_GREY,
	DPLED_MODE_HIGH_GREY_SYNC,
	DPLED_MODE_HIGH_GREY_ASYNC,
};

/* Whole PWM cycles in a frame. */
static inline u32 dpled_mode_max_cycles(u32 mode)
{
	if (mode == DPLED_MODE_LOW_GREY)
		return DPLED_MAX_REPEATS;

	return mode == DPLED_MODE_HIGH_GREY_ASYNC ? DPLED_MAX_ASYNC_CYCLES : 1;
}

/* What some chips lack. */
#define DPLED_HAS_LOW_GREY		BIT(0)
#define DPLED_HAS_DOUBLE_EDGE		BIT(1)
#define DPLED_HAS_INTERNAL_SOURCE	BIT(2)
#define DPLED_HAS_COUPLING2		BIT(3)

/* Working drivers send this width to the DP3364S, which takes it as its greatest. */
#define DPLED_WIDE_WIDTH		0x3f

#define DPLED_MAX_KNEES			5

/**
 * struct dpled_registers - a register set
 * @value: by address and colour
 * @written: one bit for each address that is sent to the chips
 */
struct dpled_registers {
	u8 value[DPLED_REG_COUNT][DPLED_COLOURS];
	u32 written;
};

/**
 * struct dpled_chip - one type of PWM driver
 * @name: as in the compatible string, without the vendor
 * @relatives: part numbers that others drive as this chip; see &struct dpled_part
 * @max_scan: most lines
 * @max_groups: most PWM groups
 * @max_line_levels: most grey levels in one showing of a line
 * @features: DPLED_HAS_* flags
 * @min_gain: least current gain, in 128ths
 * @knees: number of knee levels
 * @knee_max_ma: most current of an output at each knee level
 * @supply_microamp: what the chip itself draws while lit
 * @has_lit: some driver is known to have lit a real panel with it
 * @tuning: registers to start from; the planner's fields are zero
 */
struct dpled_chip {
	const char *name;
	const char *relatives;
	u32 max_scan;
	u32 max_groups;
	u32 max_line_levels;
	u32 features;
	u32 min_gain;
	u32 knees;
	u8 knee_max_ma[DPLED_MAX_KNEES];
	u32 supply_microamp;
	bool has_lit;
	const struct dpled_registers *tuning;
};

enum dpled_chip_id {
	DPLED_DP3252,
	DPLED_DP3254,
	DPLED_DP3264S,
	DPLED_DP3265S,
	DPLED_DP3364S,
	DPLED_DP3369S,
	DPLED_CHIPS,
};

extern const struct dpled_chip dpled_chips[DPLED_CHIPS];

/* Takes a name as dpled_part_find() does. Returns NULL if it is not known. */
const struct dpled_chip *dpled_chip_find(const char *name, struct dpled_error *err);

#endif

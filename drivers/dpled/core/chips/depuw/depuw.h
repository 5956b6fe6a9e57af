/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DEPUW_H
#define DPLED_DEPUW_H

#include "core/chips/pwm/pwm.h"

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
#define DPLED_HAS_LOW_GREY		DPLED_FAMILY_FEATURE(0)
#define DPLED_HAS_DOUBLE_EDGE		DPLED_FAMILY_FEATURE(1)
#define DPLED_HAS_INTERNAL_SOURCE	DPLED_FAMILY_FEATURE(2)
#define DPLED_HAS_COUPLING2		DPLED_FAMILY_FEATURE(3)

/* Working drivers send this width to the DP3364S, which takes it as its greatest. */
#define DPLED_WIDE_WIDTH		0x3f

/* Dark clocks between lines. One module needed 23 to 27, and another only 17. */
#define DPLED_LINE_CHANGE		25U

#define DPLED_MAX_KNEES			5

/* What the planner keeps to, where the user has left the choice to it. */
enum dpled_limits {
	DPLED_LIMITS_PROVEN,
	DPLED_LIMITS_DATASHEET,
};

/* How the command for single-edge mode is sent at start-up. */
enum dpled_sdr_command {
	DPLED_SDR_CLOCKS,
	DPLED_SDR_EDGES,
	DPLED_SDR_NONE,
};

/* What has lit real panels. Documentation/internals/protocol.rst gives the sources. */
#define DPLED_PROVEN_MULTIPLIER		3U
#define DPLED_PROVEN_PWM_CLOCK_HZ	60000000U
#define DPLED_PROVEN_MIN_LINE_CLOCKS	84U
#define DPLED_PROVEN_MAX_LINE_CLOCKS	140U
#define DPLED_PROVEN_PAUSE_NS		250000U

static inline bool dpled_plan_has_proven_groups(const struct dpled_plan *plan)
{
	return plan->pwm.groups == 64 || plan->pwm.groups == 128;
}

static inline bool dpled_line_is_proven(u32 clocks)
{
	return clocks >= DPLED_PROVEN_MIN_LINE_CLOCKS && clocks <= DPLED_PROVEN_MAX_LINE_CLOCKS;
}

/**
 * struct dpled_depuw_traits - the limits of one chip
 * @max_groups: most PWM groups
 * @max_line_levels: most grey levels in one showing of a line
 * @min_gain: least current gain, in 128ths
 * @known_line_levels: if not 0, the planner prefers these, as no others have lit the chip
 * @known_multiplier: with this one; no less has lit it
 * @line_change: the default, in clocks; 0 for DPLED_LINE_CHANGE
 * @knees: number of knee levels
 * @knee_max_ma: most current of an output at each knee level
 */
struct dpled_depuw_traits {
	u32 max_groups;
	u32 max_line_levels;
	u32 min_gain;
	u32 known_line_levels;
	u32 known_multiplier;
	u32 line_change;
	u32 knees;
	u8 knee_max_ma[DPLED_MAX_KNEES];
};

static inline const struct dpled_depuw_traits *dpled_depuw_traits(const struct dpled_chip *chip)
{
	return chip->traits;
}

/**
 * struct dpled_depuw_settings - the settings that no register holds as they are
 * @mode: an &enum dpled_mode
 * @limits: an &enum dpled_limits
 * @line_change: least dark clocks between lines
 * @groups: PWM groups; 0 leaves it to the planner
 * @line_levels: grey levels a line; likewise
 * @multiplier: PWM clocks per DCLK; likewise
 * @repeats: PWM cycles a frame; likewise
 * @double_edge: data goes on both edges of DCLK
 * @sdr_command: an &enum dpled_sdr_command
 *
 * In the settings' registers, the fields for these are zero. The exception is a raw value
 * that the chip takes as another, which is kept; see dpled_depuw_meaning().
 */
struct dpled_depuw_settings {
	u32 mode;
	u32 limits;
	u32 line_change;
	u32 groups;
	u32 line_levels;
	u32 multiplier;
	u32 repeats;
	u32 double_edge;
	u32 sdr_command;
};

/**
 * struct dpled_depuw_board - what sets and limits the LEDs' current; 0 if not given
 * @resistor_ohms: the current-setting resistors
 * @max_microamp: the limit for an LED
 * @max_gain_percent: the limit on gain
 */
struct dpled_depuw_board {
	u32 resistor_ohms[DPLED_COLOURS];
	u32 max_microamp[DPLED_COLOURS];
	u32 max_gain_percent[DPLED_COLOURS];
};

static_assert(sizeof(struct dpled_depuw_settings) <= DPLED_PRIVATE_WORDS * sizeof(u32), "no room");
static_assert(sizeof(struct dpled_depuw_board) <= DPLED_PRIVATE_WORDS * sizeof(u32), "no room");

#define to_depuw(settings)	DPLED_PRIVATE(struct dpled_depuw_settings, settings)
#define to_depuw_board(panel)	DPLED_PRIVATE(struct dpled_depuw_board, panel)

extern const struct dpled_setting dpled_depuw_settings[];
extern const struct dpled_register_map dpled_depuw_map;
extern const char *const dpled_depuw_modes[];

u32 dpled_depuw_meaning(const struct dpled_chip *chip, u32 address, u32 value);

/* The operations of &struct dpled_family and &struct dpled_pwm_ops. */
int dpled_depuw_prepare(struct dpled_planner *p, struct dpled_error *err);
void dpled_depuw_search(const struct dpled_planner *p, struct dpled_plan *plan, u32 spans,
			u32 span_clocks);
void dpled_depuw_sequence(struct dpled_writer *writer, const struct dpled_plan *plan,
			  const struct dpled_registers *registers, enum dpled_sequence sequence);
int dpled_depuw_check_detect(const struct dpled_wire *wire, const struct dpled_plan *plan,
			     struct dpled_error *err);

#endif

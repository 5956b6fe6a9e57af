// SPDX-License-Identifier: GPL-2.0
/* Depuw's PWM chips, and the register values that each starts from. */

#include "command.h"
#include "current.h"

/*
 * Every set has 100% gain, and the reserved bit 3 of the mode register, which
 * is set wherever a panel is reported to work.
 */

/* The datasheet's defaults, with the shorter blanking of the working sets. */
static const struct dpled_registers dpled_tuning_dp3254 = {
	.value = {
		[DPLED_REG_BLANKING] = DPLED_ALL(0x04),
		[DPLED_REG_PLL] = DPLED_ALL(0x40),
		[DPLED_REG_GAIN] = DPLED_ALL(0x7f),
		[DPLED_REG_SOURCE] = DPLED_ALL(0x60),
		[DPLED_REG_TUNING] = DPLED_ALL(0xbe),
		[DPLED_REG_KNEE] = { 0x28, 0x30, 0x31 },
		[DPLED_REG_MODE] = DPLED_ALL(0x08),
		[DPLED_REG_COUPLING] = { 0x08, 0x12, 0x18 },
	},
	.written = GENMASK(DPLED_REG_TRIM, DPLED_REG_FIRST) | BIT(DPLED_REG_COUPLING1),
};

/* A module's factory set, less bit 2 of the mode register, which no set has in mode 0. */
static const struct dpled_registers dpled_tuning_dp3264s = {
	.value = {
		[DPLED_REG_BLANKING] = { 0x05, 0x04, 0x04 },
		[DPLED_REG_PLL] = DPLED_ALL(0x40),
		[DPLED_REG_GAIN] = DPLED_ALL(0x7f),
		[DPLED_REG_SOURCE] = DPLED_ALL(0x60),
		[DPLED_REG_TUNING] = DPLED_ALL(0xbe),
		[DPLED_REG_KNEE] = { 0x28, 0x2b, 0x31 },
		[DPLED_REG_MODE] = DPLED_ALL(0x08),
		[DPLED_REG_COUPLING] = { 0x08, 0x12, 0x18 },
	},
	.written = GENMASK(DPLED_REG_COUPLING, DPLED_REG_FIRST) | BIT(DPLED_REG_COUPLING1),
};

/*
 * A receiver card's set, less its on-chip gamma, which would bend our curve. The mode
 * register is that of the drivers that use this chip in mode 0.
 */
static const struct dpled_registers dpled_tuning_dp3364s = {
	.value = {
		[DPLED_REG_BLANKING] = { 0x04, 0x04, 0x00 },
		[DPLED_REG_PLL] = DPLED_ALL(0x38),
		[DPLED_REG_GAIN] = DPLED_ALL(0x7f),
		[DPLED_REG_SOURCE] = { 0x68, 0x6b, 0x61 },
		[DPLED_REG_TUNING] = { 0xbe, 0xbf, 0xbe },
		[DPLED_REG_KNEE] = { 0x28, 0x2b, 0x31 },
		[DPLED_REG_MODE] = DPLED_ALL(0x08),
		[DPLED_REG_COUPLING] = { 0x08, 0x12, 0x18 },
		[DPLED_REG_COUPLING2] = { 0x08, 0x0b, 0x01 },
		[DPLED_REG_TRIM] = DPLED_ALL(0x20),
		[0x15] = { 0x00, 0x04, 0x04 },
	},
	.written = GENMASK(DPLED_REG_TRIM, DPLED_REG_FIRST) | BIT(DPLED_REG_COUPLING1) | BIT(0x15),
};

#define DPLED_HAS_ALL	(DPLED_HAS_LOW_GREY | DPLED_HAS_DOUBLE_EDGE | \
			 DPLED_HAS_INTERNAL_SOURCE | DPLED_HAS_COUPLING2)

static const struct dpled_depuw_traits dpled_traits_dp3252 = {
	.max_groups = 128,
	.max_line_levels = 512,
	.min_gain = 26,
	.knees = 2,
	.knee_max_ma = { 18, 40 },
};

static const struct dpled_depuw_traits dpled_traits_dp3254 = {
	.max_groups = 128,
	.max_line_levels = 512,
	.min_gain = 26,
	.knees = 2,
	.knee_max_ma = { 18, 25 },
};

/* Its knee table runs on to 36 mA, but the chip is rated for 20. So is the DP3364S. */
static const struct dpled_depuw_traits dpled_traits_dp3264s = {
	.max_groups = 64,
	.max_line_levels = 256,
	.min_gain = 16,
	.knees = 5,
	.knee_max_ma = { 18, 20, 20, 20, 20 },
};

static const struct dpled_depuw_traits dpled_traits_dp3364s = {
	.max_groups = 128,
	.max_line_levels = 128,
	.known_line_levels = 108,
	.known_multiplier = 2,
	.line_change = 32,
	.min_gain = 16,
	.knees = 5,
	.knee_max_ma = { 18, 20, 20, 20, 20 },
};

static const struct dpled_depuw_traits dpled_traits_dp3369s = {
	.max_groups = 128,
	.max_line_levels = 512,
	.min_gain = 16,
	.knees = 5,
	.knee_max_ma = { 18, 21, 25, 25, 25 },
};

#define DPLED_CHIP(part, maker, ...) {						\
	.name = #part, .vendor = #maker, .family = &dpled_depuw_family,		\
	.slots = GENMASK(DPLED_REG_LAST, DPLED_REG_FIRST), __VA_ARGS__		\
}

static const struct dpled_chip dpled_depuw_chips[] = {
#include "chips.h"
	{ }
};

static void dpled_depuw_init_settings(struct dpled_settings *settings,
				      const struct dpled_chip *chip)
{
	to_depuw(settings)->mode = DPLED_MODE_FRAME_SYNC;
	to_depuw(settings)->line_change = dpled_depuw_traits(chip)->line_change ?:
					  DPLED_LINE_CHANGE;
}

/* The long ROW pulse marks the first line of a PWM cycle. */
static u32 dpled_depuw_line(struct dpled_writer *writer, const struct dpled_plan *plan, u32 index)
{
	u32 cycle = plan->pwm.groups * writer->panel->geometry.scan;
	u32 clocks = index % cycle ? DPLED_ROW_CLOCKS : DPLED_FIRST_ROW_CLOCKS;

	dpled_writer_clocks(writer, BIT(DPLED_SIGNAL_ROW), clocks);

	return clocks;
}

static void dpled_depuw_write(struct dpled_writer *writer, const struct dpled_registers *registers,
			      u32 index)
{
	dpled_depuw_wr_cfg(writer, registers, dpled_write_slot(registers, index));
}

static const struct dpled_pwm_ops dpled_depuw_pwm = {
	.prepare = dpled_depuw_prepare,
	.search = dpled_depuw_search,
	.line = dpled_depuw_line,
	.write_bits = dpled_depuw_write_bits,
	.write = dpled_depuw_write,
};

const struct dpled_family dpled_depuw_family = {
	.name = "depuw",
	.chips = dpled_depuw_chips,
	.settings = dpled_depuw_settings,
	.modulator = &dpled_pwm_modulator,
	.pwm = &dpled_depuw_pwm,
	.map = &dpled_depuw_map,
	.init_settings = dpled_depuw_init_settings,
	.sequence = dpled_depuw_sequence,
	.check_detect = dpled_depuw_check_detect,
};

// SPDX-License-Identifier: GPL-2.0
/* The settings of Depuw's chips. Documentation/ABI describes what each one does. */

#include "current.h"

const char *const dpled_depuw_modes[] = {
	"frame-sync", "low-grey", "high-grey-sync", "high-grey-async", NULL
};

static const char *const dpled_limits_names[] = { "proven", "datasheet", NULL };
static const char *const dpled_edge_names[] = { "single", "double", NULL };
static const char *const dpled_sdr_names[] = { "clocks", "edges", "none", NULL };
static const char *const dpled_source_names[] = { "resistor", "internal", NULL };
static const char *const dpled_saving_names[] = {
	"dynamic", "performance", "low-power", "lowest-power", NULL
};

#define DPLED_DEPUW(member)		DPLED_OWN(struct dpled_depuw_settings, member)
/* These act only through the plan, or through a register. */
#define DPLED_PLANS(member)		.change = DPLED_CHANGE_SEAMLESS, DPLED_DEPUW(member)
#define DPLED_BITS(reg, bits)		.address = DPLED_REG_##reg, .mask = (bits), DPLED_SEAMLESS
#define DPLED_LEVEL(reg, bits, most) \
	DPLED_BITS(reg, bits), .per_colour = true, .max = (most)
#define DPLED_SWITCH(reg, bit) \
	DPLED_LEVEL(reg, bit, 1), .type = DPLED_SETTING_SWITCH

static u32 dpled_gain_percent_get(const struct dpled_registers *registers, u32 colour)
{
	return dpled_gain_to_percent(dpled_depuw_gain(registers, colour));
}

/* Several bytes give the same gain, and a raw one is to stay as it was given. */
static void dpled_gain_percent_put(struct dpled_registers *registers, u32 colour, u32 percent)
{
	if (percent != dpled_gain_percent_get(registers, colour))
		dpled_depuw_set_gain(registers, colour, dpled_gain_from_percent(percent));
}

/* The gain register means something else with each source, and the gain is to stay. */
static void dpled_source_put(struct dpled_registers *registers, u32 colour, u32 internal)
{
	u32 gains[DPLED_COLOURS], c;

	if (internal == dpled_depuw_no_resistor(registers))
		return;

	for (c = 0; c < DPLED_COLOURS; c++)
		gains[c] = dpled_depuw_gain(registers, c);
	for (c = 0; c < DPLED_COLOURS; c++) {
		registers->value[DPLED_REG_SOURCE][c] ^= DPLED_SOURCE_INTERNAL;
		dpled_depuw_set_gain(registers, c, gains[c]);
	}
}

/* They are read in this order, so the source comes before the gain that depends on it. */
const struct dpled_setting dpled_depuw_settings[] = {
	{
		DPLED_NAMED("mode", "pwm-mode"), DPLED_DEPUW(mode), DPLED_ONE_OF(dpled_depuw_modes),
		.change = DPLED_CHANGE_UNLIT_FRAME,
	},
	{ DPLED_NAMED("limits", "limits"), DPLED_PLANS(limits), DPLED_ONE_OF(dpled_limits_names) },
	{
		DPLED_NAMED("line_change", "line-change-clocks"), DPLED_PLANS(line_change),
		.min = 17, .max = 1000,
	},
	{ DPLED_NAMED("groups", "groups"), DPLED_PLANS(groups), DPLED_PINNED(128) },
	{ DPLED_NAMED("line_levels", "line-levels"), DPLED_PLANS(line_levels), DPLED_PINNED(512) },
	{
		DPLED_NAMED("multiplier", "multiplier"), DPLED_PLANS(multiplier),
		DPLED_PINNED(DPLED_MAX_MULTIPLIER),
	},
	{ DPLED_NAMED("repeats", "repeats"), DPLED_PLANS(repeats), DPLED_PINNED(64) },
	{
		DPLED_NAMED("clock_edge", "clock-edge"), DPLED_DEPUW(double_edge),
		DPLED_ONE_OF(dpled_edge_names), .change = DPLED_CHANGE_RESTART,
	}, {
		DPLED_NAMED("sdr_command", "sdr-command"), DPLED_DEPUW(sdr_command), DPLED_SEAMLESS,
		DPLED_ONE_OF(dpled_sdr_names), .needs = DPLED_HAS_DOUBLE_EDGE,
	},

	{
		DPLED_NAMED("current_source", "current-source"),
		DPLED_BITS(SOURCE, DPLED_SOURCE_INTERNAL), DPLED_ONE_OF(dpled_source_names),
		.put = dpled_source_put,
	}, {
		DPLED_NAMED("current_trim", "current-trim"),
		DPLED_LEVEL(TRIM, DPLED_TRIM_CURRENT, 127), .needs = DPLED_HAS_INTERNAL_SOURCE,
	},
	{ DPLED_NAMED("knee", "knee"), DPLED_LEVEL(KNEE, DPLED_KNEE_LEVEL, DPLED_MAX_KNEES - 1) },
	{
		DPLED_NAMED("gain", "gain-percent"), DPLED_LEVEL(GAIN, U8_MAX, 200 * DPLED_MILLI),
		DPLED_DECIMAL(1), .min = 12500, .get = dpled_gain_percent_get,
		.put = dpled_gain_percent_put,
	},

	{
		DPLED_NAMED("blanking_enable", "blanking-enable"),
		DPLED_SWITCH(TUNING, DPLED_TUNING_BLANKING_ENABLE),
	}, {
		DPLED_NAMED("blanking_level", "blanking-level"),
		DPLED_LEVEL(KNEE, DPLED_KNEE_BLANKING_LEVEL, 31),
	}, {
		DPLED_NAMED("blanking_start", "blanking-start"),
		DPLED_LEVEL(BLANKING, DPLED_BLANKING_START, 15),
	}, {
		DPLED_NAMED("blanking_time", "blanking-time"),
		DPLED_LEVEL(BLANKING, DPLED_BLANKING_TIME, 15),
	}, {
		DPLED_NAMED("coupling_enable", "coupling-enable"),
		DPLED_SWITCH(TUNING, DPLED_TUNING_COUPLING_ENABLE),
	}, {
		DPLED_NAMED("coupling_level", "coupling-level"),
		DPLED_LEVEL(COUPLING, DPLED_COUPLING_LEVEL, 31),
	}, {
		DPLED_NAMED("coupling_ratio", "coupling-ratio"),
		DPLED_LEVEL(PLL, DPLED_PLL_COUPLING_RATIO, 31),
	}, {
		DPLED_NAMED("coupling_enhance", "coupling-enhance"),
		DPLED_LEVEL(TUNING, DPLED_TUNING_COUPLING_ENHANCE, 3),
	}, {
		DPLED_NAMED("coupling1_enable", "coupling1-enable"),
		DPLED_SWITCH(COUPLING1, DPLED_COUPLING1_ENABLE),
	}, {
		DPLED_NAMED("coupling1_level", "coupling1-level"),
		DPLED_LEVEL(SOURCE, DPLED_SOURCE_COUPLING1, 31),
	}, {
		DPLED_NAMED("coupling2_enable", "coupling2-enable"),
		DPLED_SWITCH(COUPLING2, DPLED_COUPLING2_ENABLE), .needs = DPLED_HAS_COUPLING2,
	}, {
		DPLED_NAMED("coupling2_level", "coupling2-level"),
		DPLED_LEVEL(COUPLING2, DPLED_COUPLING2_LEVEL, 31), .needs = DPLED_HAS_COUPLING2,
	}, {
		DPLED_NAMED("low_grey_enhance", "low-grey-enhance"),
		DPLED_SWITCH(TUNING, DPLED_TUNING_LOW_GREY_ENHANCE),
	}, {
		DPLED_NAMED("low_grey_spot", "low-grey-spot"),
		DPLED_LEVEL(TUNING, DPLED_TUNING_LOW_GREY_SPOT, 3),
	}, {
		DPLED_NAMED("chip_gamma_coarse_enable", "chip-gamma-coarse-enable"),
		DPLED_SWITCH(GAMMA, DPLED_GAMMA_COARSE_ENABLE),
	}, {
		DPLED_NAMED("chip_gamma_coarse", "chip-gamma-coarse"),
		DPLED_LEVEL(GAMMA, DPLED_GAMMA_COARSE, 7),
	}, {
		DPLED_NAMED("chip_gamma_fine_enable", "chip-gamma-fine-enable"),
		DPLED_SWITCH(GAMMA, DPLED_GAMMA_FINE_ENABLE),
	}, {
		DPLED_NAMED("chip_gamma_fine", "chip-gamma-fine"),
		DPLED_LEVEL(GAMMA, DPLED_GAMMA_FINE, 7),
	}, {
		DPLED_NAMED("power_saving", "power-saving"),
		DPLED_BITS(MODE, DPLED_MODE_POWER_SAVING), DPLED_ONE_OF(dpled_saving_names),
	}, {
		DPLED_NAMED("remove_bad_pixels", "remove-bad-pixels"), .type = DPLED_SETTING_SWITCH,
		DPLED_BITS(MODE, DPLED_MODE_REMOVE_BAD_PIXELS), .max = 1,
	},
	{ }
};

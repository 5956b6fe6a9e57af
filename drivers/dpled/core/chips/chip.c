// SPDX-License-Identifier: GPL-2.0
/* The chips, and the register values that each starts from. */

#include "chip.h"
#include "core/base/part.h"

#define DPLED_ALL(value)	{ [DPLED_RED ... DPLED_BLUE] = (value) }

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

/* A receiver card's set, less its on-chip gamma, which would bend our curve. */
static const struct dpled_registers dpled_tuning_dp3364s = {
	.value = {
		[DPLED_REG_BLANKING] = { 0x04, 0x04, 0x00 },
		[DPLED_REG_PLL] = DPLED_ALL(0x38),
		[DPLED_REG_GAIN] = DPLED_ALL(0x7f),
		[DPLED_REG_SOURCE] = { 0x68, 0x6b, 0x61 },
		[DPLED_REG_TUNING] = { 0xbe, 0xbf, 0xbe },
		[DPLED_REG_KNEE] = { 0x28, 0x2b, 0x31 },
		[DPLED_REG_MODE] = DPLED_ALL(0x18),
		[DPLED_REG_COUPLING] = { 0x08, 0x12, 0x18 },
		[DPLED_REG_COUPLING2] = { 0x08, 0x0b, 0x01 },
		[DPLED_REG_TRIM] = DPLED_ALL(0x20),
		[0x15] = { 0x00, 0x04, 0x04 },
	},
	.written = GENMASK(DPLED_REG_TRIM, DPLED_REG_FIRST) | BIT(DPLED_REG_COUPLING1) | BIT(0x15),
};

#define DPLED_HAS_ALL	(DPLED_HAS_LOW_GREY | DPLED_HAS_DOUBLE_EDGE | \
			 DPLED_HAS_INTERNAL_SOURCE | DPLED_HAS_COUPLING2)

/* Its knee table runs on to 36 mA, but the chip is rated for 20. */
#define DPLED_DP3264S_CURRENT			\
	.min_gain = 16,				\
	.knees = 5,				\
	.knee_max_ma = { 18, 20, 20, 20, 20 },	\
	.supply_microamp = 5200

#define DPLED_LIKE_DP3264S			\
	.max_scan = 64,				\
	.max_groups = 64,			\
	.max_line_levels = 256,			\
	DPLED_DP3264S_CURRENT,			\
	.has_lit = true,			\
	.tuning = &dpled_tuning_dp3264s

const struct dpled_chip dpled_chips[DPLED_CHIPS] = {
	[DPLED_DP3252] = {
		.name = "dp3252",
		.max_scan = 16,
		.max_groups = 128,
		.max_line_levels = 512,
		.features = DPLED_HAS_ALL,
		.min_gain = 26,
		.knees = 2,
		.knee_max_ma = { 18, 40 },
		.supply_microamp = 4690,
		.tuning = &dpled_tuning_dp3254,
	},
	[DPLED_DP3254] = {
		.name = "dp3254",
		.max_scan = 32,
		.max_groups = 128,
		.max_line_levels = 512,
		.features = DPLED_HAS_ALL,
		.min_gain = 26,
		.knees = 2,
		.knee_max_ma = { 18, 25 },
		.supply_microamp = 4690,
		.tuning = &dpled_tuning_dp3254,
	},
	[DPLED_DP3264S] = {
		.name = "dp3264s",
		.relatives = "dp3256 dp3269 dp3356",
		DPLED_LIKE_DP3264S,
	},
	[DPLED_DP3265S] = { .name = "dp3265s", DPLED_LIKE_DP3264S },
	[DPLED_DP3364S] = {
		.name = "dp3364s",
		.max_scan = 64,
		.max_groups = 128,
		.max_line_levels = 128,
		.features = DPLED_HAS_LOW_GREY | DPLED_HAS_DOUBLE_EDGE | DPLED_HAS_COUPLING2,
		DPLED_DP3264S_CURRENT,
		.has_lit = true,
		.tuning = &dpled_tuning_dp3364s,
	},
	[DPLED_DP3369S] = {
		.name = "dp3369s",
		.max_scan = 64,
		.max_groups = 128,
		.max_line_levels = 512,
		.features = DPLED_HAS_ALL,
		.min_gain = 16,
		.knees = 5,
		.knee_max_ma = { 18, 21, 25, 25, 25 },
		.supply_microamp = 4630,
		.tuning = &dpled_tuning_dp3364s,
	},
};

static struct dpled_part dpled_chip_part(u32 index)
{
	if (index >= DPLED_CHIPS)
		return (struct dpled_part){};

	return (struct dpled_part){ dpled_chips[index].name, NULL, dpled_chips[index].relatives };
}

const struct dpled_chip *dpled_chip_find(const char *name, struct dpled_error *err)
{
	int index = dpled_part_find(dpled_text_of(name), "chip", dpled_chip_part, err);

	return index < 0 ? NULL : &dpled_chips[index];
}

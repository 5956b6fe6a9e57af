// SPDX-License-Identifier: GPL-2.0
/* The settings that do not depend on the family. Documentation/ABI describes each. */

#include "core/wire/rows.h"
#include "setting.h"

static const char *const dpled_order_names[] = { "progressive", "interlaced", NULL };
static const char *const dpled_curve_names[] = { "gamma", "srgb", "cie1931", "linear", NULL };

static const struct dpled_setting dpled_common_settings[] = {
	{
		DPLED_NAMED("min_refresh_rate", "min-refresh-rate-hz"), DPLED_MEMBER(min_refresh),
		.min = 1, .max = 500000, DPLED_SEAMLESS,
	}, {
		DPLED_NAMED("grey_bits", "grey-bits"), DPLED_MEMBER(grey_bits),
		DPLED_PINNED(DPLED_CODE_BITS), .needs = DPLED_HAS_GREY_BITS, DPLED_SEAMLESS,
	}, {
		DPLED_NAMED("dead_time_ns", "dead-time-ns"), DPLED_MEMBER(dead_time_ns),
		DPLED_PINNED(20000), DPLED_SEAMLESS,
	}, {
		DPLED_NAMED("row_order", "row-order"), .type = DPLED_SETTING_ROW_ORDER,
		.choices = dpled_order_names,
	}, {
		DPLED_NAMED("row_blanking_volts", "row-blanking-microvolt"),
		DPLED_MEMBER(row_blanking_mv), DPLED_DECIMAL(1000000), .zero = "unset",
		.min = DPLED_ROW_BLANKING_MIN_MV, .max = DPLED_ROW_BLANKING_MAX_MV,
	}, {
		DPLED_NAMED("curve", "curve"), DPLED_MEMBER(curve), DPLED_ONE_OF(dpled_curve_names),
		DPLED_SEAMLESS,
	}, {
		DPLED_NAMED("gamma", "gamma-milli"), DPLED_MEMBER(gamma), DPLED_DECIMAL(1000),
		.min = 1 * DPLED_MILLI, .max = 5 * DPLED_MILLI, DPLED_SEAMLESS,
	}, {
		DPLED_NAMED("white_balance", "white-balance-percent"), DPLED_MEMBER(white_balance),
		DPLED_DECIMAL(1), .per_colour = true, .max = 100 * DPLED_MILLI, DPLED_SEAMLESS,
	}, {
		.name = "brightness", .property = "default-brightness", DPLED_MEMBER(brightness),
		.max = DPLED_MAX_BRIGHTNESS, DPLED_SEAMLESS,
	}, {
		DPLED_NAMED("supply_limit_amps", "supply-limit-microamp"),
		DPLED_MEMBER(supply_limit_ma), DPLED_DECIMAL(1000000), .zero = "none",
		.min = 1, .max = 4000 * DPLED_MILLI, DPLED_SEAMLESS,
	},
	{ }
};

const struct dpled_setting *dpled_setting_at(u32 index)
{
	const struct dpled_family *const *family;
	const struct dpled_setting *row;

	for (family = dpled_families; *family; family++)
		for (row = (*family)->settings; row && row->name; row++)
			if (!index--)
				return row;

	return index < ARRAY_SIZE(dpled_common_settings) - 1 ? &dpled_common_settings[index] : NULL;
}

u32 dpled_setting_count(void)
{
	u32 count = 0;

	while (dpled_setting_at(count))
		count++;

	return count;
}

static bool dpled_setting_is_in(const struct dpled_setting *setting,
				const struct dpled_setting *table)
{
	for (; table && table->name; table++)
		if (table == setting)
			return true;

	return false;
}

bool dpled_chip_has_setting(const struct dpled_chip *chip, const struct dpled_setting *setting)
{
	return (chip->features & setting->needs) == setting->needs &&
	       (dpled_setting_is_in(setting, dpled_common_settings) ||
		dpled_setting_is_in(setting, chip->family->settings));
}

bool dpled_chip_has_property(const struct dpled_chip *chip, const char *name)
{
	const struct dpled_family *const *family;
	const struct dpled_setting *setting;
	const char *const *property;
	u32 i;

	for (i = 0; (setting = dpled_setting_at(i)); i++)
		if (!strcmp(name, setting->property))
			return dpled_chip_has_setting(chip, setting);

	for (family = dpled_families; *family; family++)
		for (property = (*family)->map->properties; *property; property++)
			if (!strcmp(name, *property))
				return (*family)->map == chip->family->map;

	return true;
}

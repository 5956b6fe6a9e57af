// SPDX-License-Identifier: GPL-2.0
/* The properties of the binding, and what becomes of each when a display is described anew. */

#include "property_table.h"

#define FIRMWARE	.flags = DPLED_PROPERTY_FIRMWARE
#define DPI		.flags = DPLED_PROPERTY_LINK
#define ADAPTER		.flags = DPLED_PROPERTY_LINK | DPLED_PROPERTY_ADAPTER
#define AFRESH		.flags = 0
#define SAME_CHIP	.flags = DPLED_PROPERTY_SAME_CHIP
#define ANY_CHIP	.flags = DPLED_PROPERTY_ANY_CHIP
#define CURRENT		.flags = DPLED_PROPERTY_ANY_CHIP | DPLED_PROPERTY_CURRENT
#define LIMIT		.flags = DPLED_PROPERTY_ANY_CHIP | DPLED_PROPERTY_LIMIT
#define STRING		.type = DPLED_PROPERTY_STRING
#define BOOLEAN		.type = DPLED_PROPERTY_BOOLEAN

static const struct dpled_property_info dpled_properties[] = {
	{ "compatible", AFRESH, STRING },
	{ "depuw,chip", AFRESH, STRING },
	{ "depuw,spi-adapter", FIRMWARE },
	{ "enable-gpios", FIRMWARE },
	{ "pinctrl-names", FIRMWARE, STRING },
	{ "power-supply", FIRMWARE },
	{ "reg", FIRMWARE },

	{ "depuw,board", DPI, STRING },
	{ "depuw,clock-pin", DPI },
	{ "depuw,dclk-hz", DPI },
	{ "depuw,hblank", DPI },
	{ "depuw,max-raster-size", DPI },
	{ "depuw,vblank", DPI },
	{ "depuw,frame-gap-us", ADAPTER },
	{ "depuw,pin-map", ADAPTER },
	{ "depuw,word-length", ADAPTER },
	{ "depuw,word-per-edge", ADAPTER, BOOLEAN },
	{ "spi-max-frequency", ADAPTER },
	{ "spi-tx-bus-width", ADAPTER },

	/* One module */
	{ "depuw,colour-order", AFRESH, STRING },
	{ "depuw,colour-set-order", AFRESH },
	{ "depuw,colour-sets", AFRESH, STRING },
	{ "depuw,module-size", AFRESH },
	{ "depuw,multiplex", AFRESH },
	{ "depuw,pixel-runs", .flags = DPLED_PROPERTY_SIGNED, .entry_cells = 3 },
	{ "depuw,reverse-channels", AFRESH, BOOLEAN },
	{ "depuw,row-driver", AFRESH, STRING },
	{ "depuw,scan", AFRESH },
	{ "depuw,unconnected-channels", AFRESH, .entry_cells = 2 },

	/* The wall */
	{ "depuw,chain-length", AFRESH },
	{ "depuw,frame-rate-hz", AFRESH },
	{ "depuw,mirror", AFRESH, BOOLEAN },
	{ "depuw,module-gains", AFRESH, .entry_cells = 4 },
	{ "depuw,module-positions", AFRESH, .entry_cells = 4 },
	{ "depuw,parallel-chains", AFRESH },
	{ "depuw,trial-light", AFRESH, BOOLEAN },
	{ "depuw,wall-gap", AFRESH },
	{ "depuw,wall-order", AFRESH, STRING },
	{ "depuw,wall-size", AFRESH },
	{ "firmware-name", AFRESH, STRING },
	{ "rotation", AFRESH },

	/* Current and tuning */
	{ "depuw,detect-open-at-start", AFRESH, BOOLEAN },
	{ "depuw,led-current-microamp", CURRENT },
	{ "depuw,max-current-microamp", LIMIT },
	{ "depuw,max-gain-percent", LIMIT },
	{ "depuw,resistor-ohms", CURRENT },
	{ "depuw,row-sequence", SAME_CHIP },
	{
		DPLED_REGISTERS_PROPERTY, .flags = DPLED_PROPERTY_SAME_CHIP | DPLED_PROPERTY_HEX,
		.entry_cells = DPLED_REGISTER_CELLS,
	},
};

/*
 * Each setting has a property too. It is kept for any chip if every chip has the
 * setting, and else for the same chip. These are the exceptions.
 */
static const struct dpled_property_info dpled_setting_exceptions[] = {
	{ "depuw,current-source", CURRENT },
	{ "depuw,current-trim", CURRENT },
	{ "depuw,gain-percent", CURRENT },
	{ "depuw,knee", ANY_CHIP },
	{ "depuw,line-change-clocks", ANY_CHIP },
	{ "depuw,min-refresh-rate-hz", AFRESH },
	{ "depuw,sdr-command", ANY_CHIP },
	{ "depuw,supply-limit-microamp", LIMIT },
};

static u32 dpled_setting_flags(const struct dpled_setting *setting)
{
	const struct dpled_chip *chip;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(dpled_setting_exceptions); i++)
		if (!strcmp(setting->property, dpled_setting_exceptions[i].name))
			return dpled_setting_exceptions[i].flags;

	for (i = 0; (chip = dpled_chip_at(i)); i++)
		if (!dpled_chip_has_setting(chip, setting))
			return DPLED_PROPERTY_SAME_CHIP;

	return DPLED_PROPERTY_ANY_CHIP;
}

static struct dpled_property_info dpled_setting_property(const struct dpled_setting *setting)
{
	if (!setting)
		return (struct dpled_property_info){};

	return (struct dpled_property_info){
		.name = setting->property,
		.flags = dpled_setting_flags(setting),
		.type = setting->choices ? DPLED_PROPERTY_STRING : DPLED_PROPERTY_CELLS,
		.setting = setting,
	};
}

struct dpled_property_info dpled_property_at(u32 index)
{
	if (index < ARRAY_SIZE(dpled_properties))
		return dpled_properties[index];

	return dpled_setting_property(dpled_setting_at(index - ARRAY_SIZE(dpled_properties)));
}

struct dpled_property_info dpled_property_find(struct dpled_text name)
{
	const struct dpled_setting *setting;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(dpled_properties); i++)
		if (dpled_text_is(name, dpled_properties[i].name))
			return dpled_properties[i];

	for (i = 0; (setting = dpled_setting_at(i)); i++)
		if (dpled_text_is(name, setting->property))
			break;

	return dpled_setting_property(setting);
}

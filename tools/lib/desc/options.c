// SPDX-License-Identifier: GPL-2.0
/* The PANEL options. Each only makes properties; the driver's core judges them. */

#include "core/settings/setting.h"
#include "desc.h"
#include "preset.h"

/* So that a list can be typed with commas, or pasted from a devicetree. */
#define DPLED_LIST_SEPARATORS	" \t\r\n,;:/<>()"

static int dpled_desc_put_cells(struct dpled_desc *desc, const char *property, const u32 *cells,
				size_t count, struct dpled_error *err)
{
	return dpled_node_set_cells(&desc->display, property, cells, count, desc->origin, err);
}

static int dpled_option_string(struct dpled_desc *desc, const struct dpled_desc_option *option,
			       const char *value, struct dpled_error *err)
{
	return dpled_node_set_string(&desc->display, option->property, value, desc->origin, err);
}

/* The core forgives "Frame_Sync", but the binding has one spelling. */
static int dpled_option_word(struct dpled_desc *desc, const struct dpled_desc_option *option,
			     const char *value, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value));
	char word[64] = "";
	size_t i;

	for (i = 0; i < min(text.length, sizeof(word) - 1); i++)
		word[i] = strchr("_ ", text.start[i]) ? '-' : tolower((u8)text.start[i]);

	return dpled_option_string(desc, option, word, err);
}

static int dpled_option_switch(struct dpled_desc *desc, const struct dpled_desc_option *option,
			       const char *value, struct dpled_error *err)
{
	return dpled_node_set(&desc->display, option->property, NULL, 0, desc->origin, err);
}

static int dpled_option_cell(struct dpled_text word, const char *property, u32 *cell)
{
	if (!strcmp(property, "depuw,pin-map") &&
	    (dpled_text_is(word, "-") || dpled_text_is(word, "none"))) {
		*cell = DPLED_NO_PIN;
		return 0;
	}
	if (!strcmp(property, "depuw,pixel-runs") && word.start[0] == '-') {
		struct dpled_text digits = { word.start + 1, word.length - 1 };
		int ret = dpled_text_to_number(digits, false, cell);

		*cell = -*cell;
		return ret;
	}

	return dpled_text_to_number(word, false, cell);
}

static int dpled_option_cells(struct dpled_desc *desc, const struct dpled_desc_option *option,
			      const char *value, struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(value), word;
	u32 cells[DPLED_NODE_MAX_CELLS + 1] = {}, count;

	for (count = 0; count < ARRAY_SIZE(cells); count++) {
		word = dpled_text_word(&rest, DPLED_LIST_SEPARATORS);
		if (!word.length && count)
			break;
		if (!word.length || dpled_option_cell(word, option->property, &cells[count]))
			return dpled_fail(err, -EINVAL,
					  "%s is not understood; allowed: %s, as whole numbers from 0 up",
					  dpled_text_quote(word).text, option->argument);
	}

	return dpled_desc_put_cells(desc, option->property, cells, count, err);
}

static int dpled_option_pair(struct dpled_desc *desc, const struct dpled_desc_option *option,
			     const char *value, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value)), rest = text;
	u32 cells[2];

	if (dpled_text_to_number(dpled_text_cut(&rest, "xX*,"), false, &cells[0]) ||
	    dpled_text_to_number(dpled_text_trim(rest), false, &cells[1]))
		return dpled_fail(err, -EINVAL,
				  "%s is not understood; allowed: two numbers, as %s",
				  dpled_text_quote(text).text, option->argument);

	return dpled_desc_put_cells(desc, option->property, cells, ARRAY_SIZE(cells), err);
}

static int dpled_option_chip(struct dpled_desc *desc, const struct dpled_desc_option *option,
			     const char *value, struct dpled_error *err)
{
	const char *names[DPLED_CHIPS + 1] = {};
	char compatible[32];
	u32 i;

	for (i = 0; i < DPLED_CHIPS; i++)
		names[i] = dpled_chips[i].name;
	if (dpled_text_choose(dpled_text_trim(dpled_text_of(value)), "chip", names, &i, err))
		return -EINVAL;
	snprintf(compatible, sizeof(compatible), "depuw,%s", names[i]);

	return dpled_option_string(desc, option, compatible, err);
}

static int dpled_option_dclk(struct dpled_desc *desc, const struct dpled_desc_option *option,
			     const char *value, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value)), digits = text;
	u32 number = 0, unit = 1;
	u64 hz;
	int ret;

	/* The units are for thousandths. */
	dpled_text_strip_suffix(&digits, "hz");
	if (dpled_text_strip_suffix(&digits, "m"))
		unit = 1000;
	ret = dpled_text_to_number(dpled_text_trim(digits), unit > 1, &number);
	if (ret && unit == 1 && dpled_text_strip_suffix(&digits, "k"))
		ret = dpled_text_to_number(dpled_text_trim(digits), true, &number);

	hz = mul_u32_u32(number, unit);
	if (ret || hz < DPLED_MIN_DCLK_HZ || hz > DPLED_MAX_DCLK_HZ)
		return dpled_fail(err, ret ?: -ERANGE,
				  "%s is %s; allowed: %u to %u Hz, also written as 12.5M",
				  dpled_text_quote(text).text,
				  ret == -EINVAL ? "not understood" : "out of range",
				  DPLED_MIN_DCLK_HZ, DPLED_MAX_DCLK_HZ);
	number = hz;

	return dpled_desc_put_cells(desc, option->property, &number, 1, err);
}

static int dpled_option_link(struct dpled_desc *desc, const struct dpled_desc_option *option,
			     const char *value, struct dpled_error *err)
{
	static const char *const names[] = { "spi", "dpi", NULL };
	u32 i;

	if (dpled_text_choose(dpled_text_of(value), "link", names, &i, err))
		return -EINVAL;
	if (!desc->link || desc->origin.rank == DPLED_RANK_TYPED)
		desc->link = names[i];

	return 0;
}

static int dpled_option_host(struct dpled_desc *desc, const struct dpled_desc_option *option,
			     const char *value, struct dpled_error *err)
{
	desc->known_host = dpled_dpi_host_find(value);
	if (!desc->known_host)
		return dpled_fail(err, -EINVAL,
				  "\"%.40s\" is not known; allowed: the compatible string of a host in dpledctl(1)",
				  value);

	return 0;
}

static int dpled_option_machine(struct dpled_desc *desc, const struct dpled_desc_option *option,
				const char *value, struct dpled_error *err)
{
	const char *names[DPLED_MACHINES + 1] = {};
	u32 i;

	for (i = 0; i < DPLED_MACHINES; i++)
		names[i] = dpled_machines[i].name;
	if (dpled_text_choose(dpled_text_trim(dpled_text_of(value)), option->name, names, &i, err))
		return -EINVAL;
	desc->machine = &dpled_machines[i];

	return 0;
}

static int dpled_option_dtb(struct dpled_desc *desc, const struct dpled_desc_option *option,
			    const char *value, struct dpled_error *err)
{
	desc->dtb = value;

	return 0;
}

static int dpled_option_node(struct dpled_desc *desc, const struct dpled_desc_option *option,
			     const char *value, struct dpled_error *err)
{
	desc->dtb_node = value;

	return 0;
}

static int dpled_option_property(struct dpled_desc *desc, const struct dpled_desc_option *option,
				 const char *value, struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(value), name = dpled_text_cut(&rest, "=");
	char property[sizeof(desc->display.properties->name) + 8], string[256];
	struct dpled_desc_option named = { .argument = "NAME=<N N...>", .property = property };
	int length = min(name.length, sizeof(property));

	snprintf(property, sizeof(property), "%.*s", length, name.start);
	if (!strchr(property, ',') && !dpled_desc_is_generic(property))
		snprintf(property, sizeof(property), "depuw,%.*s", length, name.start);
	if (!name.length || property[strspn(property, "abcdefghijklmnopqrstuvwxyz0123456789,-")])
		return dpled_fail(err, -EINVAL,
				  "%s is no property's name; allowed: %s, in lower case",
				  dpled_text_quote(name).text, option->argument);

	rest = dpled_text_trim(rest);
	dpled_text_strip_suffix(&rest, ";");
	if (!rest.length)
		return dpled_option_switch(desc, &named, NULL, err);
	if (strchr("<(-0123456789", rest.start[0]))
		return dpled_option_cells(desc, &named, rest.start, err);

	if (rest.length > 1 && rest.start[0] == '"' && dpled_text_strip_suffix(&rest, "\""))
		rest = (struct dpled_text){ rest.start + 1, rest.length - 1 };
	if (rest.length >= sizeof(string))
		return dpled_fail(err, -ERANGE, "the string is too long; allowed: %zu letters",
				  sizeof(string) - 1);
	snprintf(string, sizeof(string), "%.*s", (int)rest.length, rest.start);

	return dpled_option_string(desc, &named, string, err);
}

static const struct dpled_setting *dpled_option_setting_of(const struct dpled_desc_option *option)
{
	const struct dpled_setting *setting = dpled_setting_table;

	while (strcmp(setting->property, option->property))
		setting++;

	return setting;
}

/* Checked here, since the property's unit is not the one that was typed. */
static int dpled_option_decimal(const struct dpled_setting *setting, struct dpled_text word,
				u32 *cell, struct dpled_error *err)
{
	u32 step = max(DPLED_MILLI / setting->property_unit, 1U), milli = 0;
	struct dpled_text digits = word;
	char least[16], most[16];
	int ret;

	if (setting->property_unit == 1)
		dpled_text_strip_suffix(&digits, "%");
	ret = dpled_text_to_number(digits, true, &milli);
	*cell = mul_u32_u32(milli, setting->property_unit) / DPLED_MILLI;
	if (!ret && milli >= setting->min && milli <= setting->max && !(milli % step))
		return 0;

	dpled_text_print_milli(least, sizeof(least), roundup(setting->min, step));
	dpled_text_print_milli(most, sizeof(most), setting->max);

	return dpled_fail(err, ret ?: -ERANGE, "%s is %s; allowed: %s%s to %s",
			  dpled_text_quote(word).text,
			  ret == -EINVAL ? "not understood" : "out of range",
			  step > 1 ? "whole numbers from " : "", least, most);
}

/* The binding says "auto" or "none" by leaving the property out. */
static int dpled_option_unset(struct dpled_desc *desc, const char *name)
{
	const struct dpled_property *property = dpled_node_find(&desc->display, name);

	if (property && property->origin.rank <= desc->origin.rank)
		dpled_node_remove(&desc->display, name);

	return 0;
}

static int dpled_option_setting(struct dpled_desc *desc, const struct dpled_desc_option *option,
				const char *value, struct dpled_error *err)
{
	const struct dpled_setting *setting = dpled_option_setting_of(option);
	struct dpled_text rest = dpled_text_trim(dpled_text_of(value));
	u32 cells[DPLED_COLOURS + 1], count = 0;
	int ret = 0;

	if (setting->choices)
		return dpled_option_word(desc, option, value, err);
	if (setting->zero && (dpled_text_is(rest, setting->zero) || dpled_text_is(rest, "0")))
		return dpled_option_unset(desc, option->property);
	if (setting->type == DPLED_SETTING_NUMBER)
		return dpled_option_cells(desc, option, value, err);

	do {
		struct dpled_text word = dpled_text_word(&rest, setting->per_colour ? " ,/" : " ");

		if (setting->type == DPLED_SETTING_DECIMAL)
			ret = dpled_option_decimal(setting, word, &cells[count], err);
		else if (dpled_text_to_bool(word, &cells[count]))
			ret = dpled_fail(err, -EINVAL,
					 "%s is not understood; allowed: off or on",
					 dpled_text_quote(word).text);
	} while (++count < ARRAY_SIZE(cells) && rest.length && !ret);

	return ret ?: dpled_desc_put_cells(desc, option->property, cells, count, err);
}

static const struct dpled_desc_option dpled_desc_options[] = {
	{ "dtb", "FILE", "the panel, in a compiled tree or overlay", dpled_option_dtb, NULL },
	{ "node", "NAME", "the display's node, if it has several", dpled_option_node, NULL },
	{ "preset", "NAME", "a module that dpledctl presets lists", dpled_option_preset, NULL },

	{ "chip", "NAME", "the PWM chip (dp3264s)", dpled_option_chip, "compatible" },
	{ "size", "WxH", "one module, in pixels (128x64)", dpled_option_pair, "depuw,module-size" },
	{ "scan", "N", "lines lit in turn (half the height)", dpled_option_cells, "depuw,scan" },
	{
		"rows",
		"DRIVER",
		"binary, token, sm5266 or dp32129 (binary)",
		dpled_option_word,
		"depuw,row-driver",
	},
	{
		"multiplex",
		"N",
		"numbered scan pattern, 0 to 22 (0)",
		dpled_option_cells,
		"depuw,multiplex",
	},
	{
		"rgb-order",
		"ORDER",
		"LED colours on the R, G and B inputs; x for none (rgb)",
		dpled_option_word,
		"depuw,colour-order",
	},
	{
		"colour-sets",
		"LAYOUT",
		"single, stacked, side-by-side or quadrants",
		dpled_option_word,
		"depuw,colour-sets",
	},
	{
		"colour-set-order",
		"N,...",
		"the region that each colour set drives",
		dpled_option_cells,
		"depuw,colour-set-order",
	},
	{
		"pixel-runs",
		"BAND,X,LENGTH,...",
		"any other scan pattern",
		dpled_option_cells,
		"depuw,pixel-runs",
	},
	{
		"unconnected",
		"FIRST,COUNT,...",
		"chain positions without an LED",
		dpled_option_cells,
		"depuw,unconnected-channels",
	},
	{
		"reverse-channels",
		NULL,
		"OUT0 is each chip's leftmost output",
		dpled_option_switch,
		"depuw,reverse-channels",
	},

	{ "chain", "N", "modules on each chain (1)", dpled_option_cells, "depuw,chain-length" },
	{ "parallel", "N", "chains (1)", dpled_option_cells, "depuw,parallel-chains" },
	{
		"wall",
		"COLUMNSxROWS",
		"modules across and down (a row for each chain)",
		dpled_option_pair,
		"depuw,wall-size",
	},
	{
		"wall-order",
		"ORDER",
		"rows, columns, serpentine-rows or serpentine-columns",
		dpled_option_word,
		"depuw,wall-order",
	},
	{
		"wall-gap",
		"X,Y",
		"pixels lost between columns and between rows",
		dpled_option_pair,
		"depuw,wall-gap",
	},
	{
		"positions",
		"X,Y,TURN,MIRROR,...",
		"the place of each module",
		dpled_option_cells,
		"depuw,module-positions",
	},
	{
		"module-gains",
		"N,R,G,B,...",
		"dim module N to these percentages",
		dpled_option_cells,
		"depuw,module-gains",
	},
	{
		"calibration",
		"NAME",
		"the calibration file's name under /lib/firmware",
		dpled_option_string,
		"firmware-name",
	},

	{
		"host",
		"HOST",
		"pi3, pi4 or pi5: DPI at its default clock; generic: SPI",
		dpled_option_machine,
		NULL,
	},
	{ "link", "LINK", "spi or dpi (spi, but for a DPI option)", dpled_option_link, NULL },
	{ "dclk", "HZ", "the data clock (12500000, or the host's)", dpled_option_dclk, "depuw,dclk-hz" },
	{
		"lanes",
		"N",
		"SPI lanes: 1, 2, 4 or 8 (the fewest for an SCLK up to 50 MHz)",
		dpled_option_cells,
		"spi-tx-bus-width",
	},
	{
		"word-length",
		"BITS",
		"of the SPI adapter: 16 or 32 (the least that serves)",
		dpled_option_cells,
		"depuw,word-length",
	},
	{
		"frame-gap",
		"US",
		"time in a frame for the SPI controller's pauses (250)",
		dpled_option_cells,
		"depuw,frame-gap-us",
	},
	{
		"word-per-edge",
		NULL,
		"the link can change data for both edges of DCLK",
		dpled_option_switch,
		"depuw,word-per-edge",
	},
	{
		"pin-map",
		"BIT,...",
		"of R1 G1 B1 R2 G2 B2 LE ROW A B C D E R3...; - if not wired",
		dpled_option_cells,
		"depuw,pin-map",
	},
	{
		"board",
		"NAME",
		"on DPI: regular, adafruit-hat or adafruit-hat-pwm",
		dpled_option_word,
		"depuw,board",
	},
	{
		"clock-pin",
		"BIT",
		"the DPI bit of DCLK, with --pin-map (the pixel clock)",
		dpled_option_cells,
		"depuw,clock-pin",
	},
	{ "dpi-host", "COMPATIBLE", "plan for this DPI host's limits", dpled_option_host, NULL },

	{
		"resistor",
		"OHMS[,G,B]",
		"the chips' current-setting resistors",
		dpled_option_cells,
		"depuw,resistor-ohms",
	},
	{
		"max-current",
		"UA[,G,B]",
		"the most current for an LED, in microamps",
		dpled_option_cells,
		"depuw,max-current-microamp",
	},
	{
		"max-gain",
		"PERCENT[,G,B]",
		"the most gain that may be set",
		dpled_option_cells,
		"depuw,max-gain-percent",
	},
	{
		"detect-open",
		NULL,
		"look for open LEDs three seconds after power-on",
		dpled_option_switch,
		"depuw,detect-open-at-start",
	},

	{ "fps", "HZ", "the frame rate wanted (60)", dpled_option_cells, "depuw,frame-rate-hz" },
	{
		"refresh",
		"HZ",
		"the least refresh rate wanted (1920)",
		dpled_option_setting,
		"depuw,min-refresh-rate-hz",
	},
	{
		"mode",
		"MODE",
		"frame-sync, low-grey, high-grey-sync or high-grey-async",
		dpled_option_setting,
		"depuw,pwm-mode",
	},
	{ "gamma", "G", "from pixel value to light (2.2)", dpled_option_setting,
	  "depuw,gamma-milli" },
	{
		"row-sequence",
		"ROW,...",
		"the order in which a DP32129 scans",
		dpled_option_cells,
		"depuw,row-sequence",
	},
	{
		"registers",
		"ADDRESS,R,G,B,...",
		"raw register values, as decode prints them",
		dpled_option_cells,
		"depuw,registers",
	},
	{ "property", "NAME[=VALUE]", "any property of a binding", dpled_option_property, NULL },

	{ "led-rows", "N", "as in rpi-rgb-led-matrix: the height (32)", dpled_option_led, NULL },
	{ "led-cols", "N", "a module's width (32)", dpled_option_led, NULL },
	{ "led-chain", "N", "modules on each chain (1)", dpled_option_led, NULL },
	{ "led-parallel", "N", "chains (1)", dpled_option_led, NULL },
	{ "led-multiplexing", "N", "the scan pattern; implies the scan", dpled_option_led, NULL },
	{ "led-row-addr-type", "N", "0 binary, 3 or 5 token, 4 sm5266", dpled_option_led, NULL },
	{ "led-rgb-sequence", "ORDER", "as --rgb-order", dpled_option_led, NULL },
	{ "led-pixel-mapper", "LIST", "such as \"U-mapper;Rotate:90\"", dpled_option_led, NULL },
	{ "led-gpio-mapping", "NAME", "as --board", dpled_option_led, NULL },
};

/* Every setting that has no line above is an option under its own name. */
static const struct dpled_desc_option *dpled_setting_option_at(u32 index)
{
	static struct dpled_desc_option options[DPLED_SETTING_COUNT];
	static char names[DPLED_SETTING_COUNT][32];
	static u32 count;
	const struct dpled_setting *setting;
	char *dash;
	u32 i;

	for (setting = count ? NULL : dpled_setting_table;
	     setting && setting < dpled_setting_table + DPLED_SETTING_COUNT; setting++) {
		for (i = 0; i < ARRAY_SIZE(dpled_desc_options); i++)
			if (!strcmp(dpled_desc_options[i].name, setting->name))
				break;
		if (i < ARRAY_SIZE(dpled_desc_options))
			continue;

		snprintf(names[count], sizeof(names[count]), "%s", setting->name);
		while ((dash = strchr(names[count], '_')))
			*dash = '-';
		options[count] = (struct dpled_desc_option){
			.name = names[count],
			.argument = setting->per_colour ? "N[,G,B]" : "N",
			.apply = dpled_option_setting,
			.property = setting->property,
		};
		count++;
	}

	return index < count ? &options[index] : NULL;
}

const struct dpled_desc_option *dpled_desc_option_at(u32 index)
{
	if (index < ARRAY_SIZE(dpled_desc_options))
		return &dpled_desc_options[index];

	return dpled_setting_option_at(index - ARRAY_SIZE(dpled_desc_options));
}

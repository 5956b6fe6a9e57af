// SPDX-License-Identifier: GPL-2.0
/* The PANEL options. Each only makes properties; the driver's core judges them. */

#include "core/settings/setting.h"
#include "options.h"
#include "preset.h"
#include "register_set.h"
#include "values.h"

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
	u32 i;

	desc->machine = dpled_machine_find(value);
	if (desc->machine)
		return 0;

	dpled_fail(err, -EINVAL, "%s is not known; allowed:",
		   dpled_text_quote(dpled_text_of(value)).text);
	for (i = 0; i < DPLED_MACHINES; i++)
		dpled_error_append(err, "%s %s", i ? "," : "", dpled_machines[i].name);

	return -EINVAL;
}

/* The core refuses a name that is not known. */
static int dpled_option_board(struct dpled_desc *desc, const struct dpled_desc_option *option,
			      const char *value, struct dpled_error *err)
{
	return dpled_option_word(desc, option, dpled_board_find(value) ?: value, err);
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

static int dpled_option_preset(struct dpled_desc *desc, const struct dpled_desc_option *option,
			       const char *value, struct dpled_error *err)
{
	const struct dpled_preset *preset = dpled_preset_find(value, err);
	int ret = 0;
	u32 i;

	if (!preset)
		return -EINVAL;
	if (desc->preset && desc->preset != preset)
		return dpled_fail(err, -EINVAL, "%s follows %s; allowed: one preset", preset->name,
				  desc->preset->name);
	desc->preset = preset;

	for (i = 0; preset->options[i][0] && !ret; i++)
		ret = dpled_desc_suggest(desc, preset->options[i][0], preset->options[i][1], err);

	return ret;
}

static const struct dpled_desc_option dpled_desc_options[] = {
	{ "dtb", "FILE", "the panel, in a compiled tree or overlay", dpled_option_dtb, NULL },
	{ "node", "NAME", "the display's node, if it has several", dpled_option_node, NULL },
	{ "preset", "NAME", "a module that dpledctl presets lists", dpled_option_preset, NULL },

	{ "chip", "PART", "the column chips' marking (dp3264s)", dpled_option_chip, "compatible" },
	{ "size", "WxH", "one module, in pixels (128x64)", dpled_option_pair, "depuw,module-size" },
	{ "scan", "N", "as 16, 1/16 or 16S (half the height)", dpled_option_scan, "depuw,scan" },
	{
		"rows",
		"PART",
		"the row chips' marking, or their kind (binary)",
		dpled_option_rows,
		"depuw,row-driver",
	},
	{
		"multiplex",
		"N",
		"numbered scan pattern, 0 to 24 (0)",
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
		"single, stacked, side-by-side, quadrants or thirds",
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
		"the place of each module; - as X and Y for none",
		dpled_option_cells,
		"depuw,module-positions",
	},
	{
		"rotate",
		"DEGREES",
		"turn the whole picture clockwise: 0, 90, 180 or 270",
		dpled_option_cells,
		"rotation",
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
	{ "dclk", "HZ", "the data clock (12500000, or the host's)", dpled_option_dclk,
	  "depuw,dclk-hz" },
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
		dpled_option_board,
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
		"max-raster-size",
		"WIDTHxHEIGHT",
		"the largest to ask of the DPI host",
		dpled_option_pair,
		"depuw,max-raster-size",
	},

	{
		"resistor",
		"OHMS[,G,B]",
		"the chips' current-setting resistors",
		dpled_option_cells,
		"depuw,resistor-ohms",
	},
	{
		"led-current",
		"UA[,G,B]",
		"a lit LED's current in microamps, for chips without --resistor",
		dpled_option_cells,
		"depuw,led-current-microamp",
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
		"trial",
		NULL,
		"1% of the light, which is safe if the wiring is wrong",
		dpled_option_switch,
		"depuw,trial-light",
	},
	{
		"detect-open",
		NULL,
		"look for open LEDs three seconds after power-on",
		dpled_option_switch,
		"depuw,detect-open-at-start",
	},

	{ "fps", "HZ", "the frame rate (automatic)", dpled_option_cells, "depuw,frame-rate-hz" },
	{
		"refresh",
		"HZ",
		"the least refresh rate wanted (1920; 240 for plain chips)",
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
	{
		"limits",
		"LIMITS",
		"plan within what has lit panels, or the datasheet (proven)",
		dpled_option_setting,
		"depuw,limits",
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
		"FILE|ADDRESS,R,G,B,...",
		"another driver's register set, or raw values",
		dpled_option_registers,
		"depuw,registers",
	},
	{ "register-set", "N|NAME", "which of that file's sets", dpled_option_register_set, NULL },
	{
		"gain-from-set",
		NULL,
		"take that set's gain too, which may raise the current",
		dpled_option_gain_from_set,
		NULL,
	},
	{ "property", "NAME[=VALUE]", "any property of a binding", dpled_option_property, NULL },
};

/* Every setting that has no line above is an option under its own name. */
static const struct dpled_desc_option *dpled_setting_option_at(u32 index)
{
	static struct dpled_desc_option *options;
	static char (*names)[32];
	static u32 count, next;
	const struct dpled_setting *setting;
	char *dash;
	u32 i;

	options = options ?: calloc(dpled_setting_count(), sizeof(*options));
	names = names ?: calloc(dpled_setting_count(), sizeof(*names));

	while (options && names && (setting = dpled_setting_at(next))) {
		next++;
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
			.take = dpled_option_setting,
			.property = setting->property,
		};
		count++;
	}

	return index < count ? &options[index] : NULL;
}

const struct dpled_desc_option *dpled_option_at(u32 index)
{
	if (index < ARRAY_SIZE(dpled_desc_options))
		return &dpled_desc_options[index];

	return dpled_setting_option_at(index - ARRAY_SIZE(dpled_desc_options));
}

const struct dpled_desc_option *dpled_option_find(const char *name)
{
	const struct dpled_desc_option *option;
	u32 i;

	for (i = 0; (option = dpled_option_at(i)) && strcmp(option->name, name); i++)
		;

	return option;
}

/* Starts a refusal with the flag, in place of the setting or property that the core has named. */
static void dpled_desc_blame_flag(struct dpled_error *err, const struct dpled_desc_option *option)
{
	const char *colon = strchr(err->text, ':');
	struct dpled_text first = { err->text, colon ? colon - err->text : 0 };

	if (colon && colon[1] &&
	    (dpled_text_is(first, option->name) ||
	     (option->property && dpled_text_is(first, option->property))))
		memmove(err->text, colon + 2, strlen(colon + 2) + 1);
	dpled_error_prefix(err, "--%s: ", option->name);
}

int dpled_option_take(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, enum dpled_rank rank, struct dpled_error *err)
{
	struct dpled_origin outer = desc->origin;
	int ret;

	desc->origin.flag = outer.flag ?: option->name;
	desc->origin.rank = outer.flag ? min(rank, outer.rank) : rank;
	ret = option->take(desc, option, value ?: "", err);
	desc->origin = outer;
	if (ret && !outer.flag)
		dpled_desc_blame_flag(err, option);

	return ret;
}

static int dpled_desc_give(struct dpled_desc *desc, const char *name, const char *value,
			   enum dpled_rank rank, struct dpled_error *err)
{
	const struct dpled_desc_option *option = dpled_option_find(name);

	if (!option)
		return dpled_fail(err, -EINVAL, "--%s: no such option", name);

	return dpled_option_take(desc, option, value, rank, err);
}

int dpled_desc_set(struct dpled_desc *desc, const char *name, const char *value,
		   struct dpled_error *err)
{
	return dpled_desc_give(desc, name, value, DPLED_RANK_TYPED, err);
}

int dpled_desc_suggest(struct dpled_desc *desc, const char *name, const char *value,
		       struct dpled_error *err)
{
	return dpled_desc_give(desc, name, value, DPLED_RANK_SUGGESTED, err);
}

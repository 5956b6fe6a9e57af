// SPDX-License-Identifier: GPL-2.0
/* Modules by name. */

#include "preset.h"

const struct dpled_preset dpled_presets[] = {
	{
		.name = "64x32-s16",
		.options = {
			{ "chip", "dp3364s" }, { "size", "64x32" }, { "scan", "16" },
		},
	}, {
		.name = "64x32-s8",
		.options = {
			{ "chip", "dp3265s" }, { "size", "64x32" }, { "scan", "8" },
			{ "multiplex", "1" },
		},
	}, {
		.name = "64x64-s16",
		.options = {
			{ "chip", "dp3264s" }, { "size", "64x64" }, { "scan", "16" },
			{ "multiplex", "1" },
		},
		.assumed = "the row driver and the scan pattern; some need pattern 20",
	}, {
		.name = "80x40-s20",
		.options = {
			{ "chip", "dp3264s" }, { "size", "80x40" }, { "scan", "20" },
		},
		.assumed = "the chip, the row driver and the plain wiring",
	}, {
		.name = "104x52-s13",
		.options = {
			{ "chip", "dp3265s" }, { "size", "104x52" }, { "scan", "13" },
			{ "rows", "token" }, { "multiplex", "1" },
			{ "unconnected", "48,4,60,4,160,4,172,4" },
		},
		.assumed = "the scan pattern and the holes, known from a module with other chips",
	}, {
		.name = "128x64-s32",
		.options = {
			{ "chip", "dp3364s" }, { "size", "128x64" }, { "scan", "32" },
		},
	}, {
		.name = "128x64-s32-token",
		.options = {
			{ "chip", "dp3364s" }, { "size", "128x64" }, { "scan", "32" },
			{ "rows", "token" },
		},
	}, {
		.name = "128x64-s64",
		.options = {
			{ "chip", "dp3364s" }, { "size", "128x64" }, { "scan", "64" },
			{ "rows", "token" }, { "colour-sets", "side-by-side" },
		},
	}, {
		.name = "160x80-s40",
		.options = {
			{ "chip", "dp3364s" }, { "size", "160x80" }, { "scan", "40" },
			{ "rows", "token" }, { "rgb-order", "bgr" },
		},
	}, {
		.name = "256x128-s64",
		.options = {
			{ "chip", "dp3364s" }, { "size", "256x128" }, { "scan", "64" },
			{ "rows", "token" },
		},
		.assumed = "the scan and the plain wiring of this HUB75E module",
	}, {
		.name = "256x128-s64-hub320",
		.options = {
			{ "chip", "dp3264s" }, { "size", "256x128" }, { "scan", "64" },
			{ "rows", "token" }, { "colour-sets", "quadrants" },
		},
	},
	{}
};

int dpled_option_preset(struct dpled_desc *desc, const struct dpled_desc_option *option,
			const char *value, struct dpled_error *err)
{
	const char *names[ARRAY_SIZE(dpled_presets)];
	const struct dpled_preset *preset;
	u32 i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(dpled_presets); i++)
		names[i] = dpled_presets[i].name;
	ret = dpled_text_choose(dpled_text_trim(dpled_text_of(value)), option->name, names, &i,
				err);
	if (ret)
		return ret;

	/* Two would mix. */
	preset = &dpled_presets[i];
	if (desc->preset && desc->preset != preset)
		return dpled_fail(err, -EINVAL, "%s follows %s; allowed: one preset", preset->name,
				  desc->preset->name);
	desc->preset = preset;

	for (i = 0; preset->options[i][0] && !ret; i++)
		ret = dpled_desc_suggest(desc, preset->options[i][0], preset->options[i][1], err);

	return ret;
}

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

const struct dpled_preset *dpled_preset_find(const char *name, struct dpled_error *err)
{
	const char *names[ARRAY_SIZE(dpled_presets)];
	u32 i;

	for (i = 0; i < ARRAY_SIZE(dpled_presets); i++)
		names[i] = dpled_presets[i].name;
	if (dpled_text_choose(dpled_text_trim(dpled_text_of(name)), "preset", names, &i, err))
		return NULL;

	return &dpled_presets[i];
}

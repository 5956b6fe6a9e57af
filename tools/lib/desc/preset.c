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
	}, {
		.name = "32x16-s8-plain",
		.options = {
			{ "chip", "plain" }, { "size", "32x16" }, { "scan", "8" },
		},
	}, {
		.name = "32x32-s16-plain",
		.options = {
			{ "chip", "plain" }, { "size", "32x32" }, { "scan", "16" },
		},
	}, {
		.name = "64x32-s16-plain",
		.options = {
			{ "chip", "plain" }, { "size", "64x32" }, { "scan", "16" },
		},
	}, {
		.name = "64x64-s32-plain",
		.options = {
			{ "chip", "plain" }, { "size", "64x64" }, { "scan", "32" },
		},
	}, {
		.name = "128x64-s32-plain",
		.options = {
			{ "chip", "plain" }, { "size", "128x64" }, { "scan", "32" },
		},
	}, {
		.name = "128x64-s32-plain-abc",
		.options = {
			{ "chip", "plain" }, { "size", "128x64" }, { "scan", "32" },
			{ "rows", "token" },
		},
		.assumed = "the row driver; some need token-no-blank or sm5266",
	}, {
		.name = "32x16-s2-plain",
		.options = {
			{ "chip", "plain" }, { "size", "32x16" }, { "scan", "2" },
			{ "multiplex", "18" },
		},
		.assumed = "the scan pattern; others have 7, 9 or 15",
	}, {
		.name = "32x16-s4-plain",
		.options = {
			{ "chip", "plain" }, { "size", "32x16" }, { "scan", "4" },
			{ "multiplex", "4" },
		},
		.assumed = "the scan pattern; others have 5, 8, 11 or 19",
	}, {
		.name = "32x32-s8-plain",
		.options = {
			{ "chip", "plain" }, { "size", "32x32" }, { "scan", "8" },
			{ "multiplex", "1" },
		},
		.assumed = "the scan pattern; others have 2, 3 or 6",
	}, {
		.name = "40x20-s5-plain",
		.options = {
			{ "chip", "plain" }, { "size", "40x20" }, { "scan", "5" },
			{ "multiplex", "10" },
		},
		.assumed = "the scan pattern; others have 5, 13 or 16",
	}, {
		.name = "64x32-s8-plain",
		.options = {
			{ "chip", "plain" }, { "size", "64x32" }, { "scan", "8" },
			{ "multiplex", "1" },
		},
		.assumed = "the scan pattern; others have 2, 3, 17 or 21",
	}, {
		.name = "64x64-s16-plain",
		.options = {
			{ "chip", "plain" }, { "size", "64x64" }, { "scan", "16" },
			{ "multiplex", "1" },
		},
		.assumed = "the scan pattern; others have 20",
	}, {
		.name = "80x40-s10-plain",
		.options = {
			{ "chip", "plain" }, { "size", "80x40" }, { "scan", "10" },
			{ "multiplex", "22" },
		},
		.assumed = "the scan pattern; others have 1",
	},
	{}
};

const struct dpled_preset *dpled_preset_find(const char *name, struct dpled_error *err)
{
	struct dpled_text typed = dpled_text_trim(dpled_text_of(name)), rest = typed;
	struct dpled_text size = dpled_text_cut(&rest, "-_ ");
	const struct dpled_preset *preset;
	bool any = false;

	for (preset = dpled_presets; preset->name; preset++)
		if (dpled_text_is(typed, preset->name))
			return preset;

	/* There are too many for one line. */
	dpled_fail(err, -EINVAL, "%s is not known; allowed: ", dpled_text_quote(typed).text);
	for (preset = dpled_presets; preset->name; preset++) {
		if (strncasecmp(preset->name, size.start, size.length) ||
		    preset->name[size.length] != '-')
			continue;
		dpled_error_append(err, "%s, ", preset->name);
		any = true;
	}
	dpled_error_append(err, "%s that dpledctl presets lists", any ? "or another" : "one");

	return NULL;
}

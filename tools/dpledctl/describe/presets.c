// SPDX-License-Identifier: GPL-2.0
/* dpledctl presets: the modules that --preset knows. */

#include "desc/preset.h"
#include "dpledctl/ctl.h"

static int ctl_presets(const struct ctl_args *args, struct dpled_error *err)
{
	const struct dpled_preset *preset;
	u32 i;

	for (preset = dpled_presets; preset->name; preset++) {
		printf("%-20s", preset->name);
		for (i = 0; preset->options[i][0]; i++)
			printf(" --%s %s", preset->options[i][0], preset->options[i][1]);
		putchar('\n');
		if (preset->assumed)
			printf("%-20s assumed: %s\n", "", preset->assumed);
	}

	return 0;
}

const struct ctl_command ctl_presets_command = {
	.name = "presets",
	.usage = "",
	.summary = "list the modules that --preset knows",
	.details = "Options that you give beside --preset win over the preset's own.\n",
	.run = ctl_presets,
};

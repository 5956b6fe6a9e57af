// SPDX-License-Identifier: GPL-2.0
/* dpledctl overlay: a devicetree overlay for a board. */

#include "dpledctl/ctl.h"
#include "overlay_source.h"

static int ctl_overlay(const struct ctl_args *args, struct dpled_error *err)
{
	if (dpled_overlay_resolve(args->desc, err)) {
		ctl_say("%s", err->text);
		return CTL_MISUSED;
	}

	dpled_desc_warn(args->desc, ctl_warn, NULL);

	return dpled_overlay_write(args->desc, ctl_value(args, "output") ?: "-", err);
}

const struct ctl_command ctl_overlay_command = {
	.name = "overlay",
	.usage = "PANEL [--host HOST] [-o FILE]",
	.summary = "write a devicetree overlay for a board",
	.details = "The link is DPI on the regular board, unless an option says otherwise.\n"
		   "The overlay's first lines say how to install it.\n",
	.panel = CTL_UNRESOLVED_PANEL,
	.options = {
		{ "output", 'o', "FILE", "where to write it; a .dtbo is compiled" },
	},
	.run = ctl_overlay,
};

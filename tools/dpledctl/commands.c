// SPDX-License-Identifier: GPL-2.0
/* The commands, in the order that --help lists them. */

#include "ctl.h"

const struct ctl_command *const ctl_commands[] = {
	&ctl_show_command,

	&ctl_plan_command,
	&ctl_dts_command,

	&ctl_encode_command,
	&ctl_decode_command,

	&ctl_options_command,
	&ctl_help_command,
	NULL
};

const struct ctl_command *ctl_find_command(const char *name)
{
	const struct ctl_command *const *command = ctl_commands;

	while (*command && strcmp((*command)->name, name))
		command++;

	return *command;
}

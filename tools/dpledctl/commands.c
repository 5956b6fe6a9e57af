// SPDX-License-Identifier: GPL-2.0
/* The commands, in the order that --help lists them. */

#include "ctl.h"

const struct ctl_command *const ctl_commands[] = {
	&ctl_identify_command,
	&ctl_apply_command,
	&ctl_doctor_command,
	&ctl_list_command,
	&ctl_show_command,
	&ctl_text_command,
	&ctl_receive_command,
	&ctl_pattern_command,
	&ctl_watch_command,

	&ctl_get_command,
	&ctl_set_command,
	&ctl_save_command,
	&ctl_load_command,

	&ctl_plan_command,
	&ctl_presets_command,
	&ctl_overlay_command,
	&ctl_dts_command,
	&ctl_calibrate_command,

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

/* SPDX-License-Identifier: GPL-2.0 */
/* What dpledctl's commands share. Each command is a file, and a line in commands.c. */
#ifndef CTL_H
#define CTL_H

#include "desc/desc.h"

#define CTL_MAX_OPTIONS	16

/* Exit status, beside 0. */
#define CTL_FAILED	1
#define CTL_MISUSED	2

/**
 * struct ctl_option - an option of one command
 * @name: without its dashes; no PANEL option may have the same
 * @letter: its short form, or 0
 * @argument: what --help calls its value; NULL if it takes none
 * @help: one short line
 */
struct ctl_option {
	const char *name;
	char letter;
	const char *argument;
	const char *help;
};

#define CTL_DEVICE_OPTION \
	{ "device", 'd', "DISPLAY", "its name, card number or /dev/dri path, if there are several" }

#define CTL_SCALE_OPTION \
	{ "scale", 0, "HOW", "fit, fill (which crops) or exact (a pixel to an LED)" }

/**
 * struct ctl_args - a command line, taken apart
 * @command: that is being run
 * @desc: the PANEL, resolved unless the command says otherwise; NULL if it takes none
 * @has_panel: some PANEL option was given
 * @operands: the words that are not options
 * @operand_count: how many
 * @values: for ctl_value()
 */
struct ctl_args {
	const struct ctl_command *command;
	struct dpled_desc *desc;
	bool has_panel;
	char **operands;
	int operand_count;
	const char *values[CTL_MAX_OPTIONS + 1];
};

enum ctl_panel_use {
	CTL_NO_PANEL,
	CTL_PANEL,
	/* The command adds to the desc, and calls dpled_desc_resolve() itself. */
	CTL_UNRESOLVED_PANEL,
};

/**
 * struct ctl_command - one command
 * @name: as typed
 * @usage: what follows the name in the usage line
 * @summary: one short line for the list of commands
 * @details: more for --help, in lines that each end with a newline; may be NULL
 * @panel: whether it takes PANEL options
 * @min_operands: fewest words that are not options
 * @max_operands: most
 * @options: its own
 * @run: returns 0, or a negative errno with the reason in @err, or an exit
 *	status above 0 if it has given the reason itself
 */
struct ctl_command {
	const char *name;
	const char *usage;
	const char *summary;
	const char *details;
	enum ctl_panel_use panel;
	int min_operands;
	int max_operands;
	struct ctl_option options[CTL_MAX_OPTIONS + 1];
	int (*run)(const struct ctl_args *args, struct dpled_error *err);
};

/* Ends with NULL. */
extern const struct ctl_command *const ctl_commands[];

/* The value of one of the command's options: "" if it takes none, NULL if it was not given. */
const char *ctl_value(const struct ctl_args *args, const char *name);

/* These leave the result alone if the option was not given. The second gives thousandths. */
int ctl_number(const struct ctl_args *args, const char *name, u32 min, u32 max, u32 *value,
	       struct dpled_error *err);
int ctl_decimal(const struct ctl_args *args, const char *name, u32 min, u32 max, u32 *milli,
		struct dpled_error *err);

/* One line on standard error, after the program's name. */
__printf(1, 2) void ctl_say(const char *format, ...);

/* A &dpled_remark_fn that says a warning. */
void ctl_warn(void *unused, const char *text);

/* From now on SIGINT, SIGTERM and SIGHUP interrupt system calls and make ctl_stopped() true. */
void ctl_catch_signals(void);
bool ctl_stopped(void);

/* Dies of the signal that was caught, if any, so that the calling shell stops its loop too. */
void ctl_raise_caught(void);

u64 ctl_now_ms(void);
#define CTL_NEVER	(~0ULL)

/* The time at which --seconds runs out, or CTL_NEVER. */
int ctl_deadline(const struct ctl_args *args, u64 *deadline_ms, struct dpled_error *err);

/* Returns false at once if the user has stopped the program. */
bool ctl_sleep_until(u64 deadline_ms);

const struct ctl_command *ctl_find_command(const char *name);
void ctl_print_help(const struct ctl_command *command);
void ctl_print_overview(FILE *out);

extern const struct ctl_command ctl_apply_command;
extern const struct ctl_command ctl_calibrate_command;
extern const struct ctl_command ctl_decode_command;
extern const struct ctl_command ctl_doctor_command;
extern const struct ctl_command ctl_dts_command;
extern const struct ctl_command ctl_encode_command;
extern const struct ctl_command ctl_get_command;
extern const struct ctl_command ctl_help_command;
extern const struct ctl_command ctl_identify_command;
extern const struct ctl_command ctl_list_command;
extern const struct ctl_command ctl_load_command;
extern const struct ctl_command ctl_options_command;
extern const struct ctl_command ctl_overlay_command;
extern const struct ctl_command ctl_pattern_command;
extern const struct ctl_command ctl_plan_command;
extern const struct ctl_command ctl_presets_command;
extern const struct ctl_command ctl_receive_command;
extern const struct ctl_command ctl_save_command;
extern const struct ctl_command ctl_set_command;
extern const struct ctl_command ctl_show_command;
extern const struct ctl_command ctl_text_command;
extern const struct ctl_command ctl_watch_command;

#endif

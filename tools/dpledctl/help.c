// SPDX-License-Identifier: GPL-2.0
/* --help, and the lists that scripts and shell completion use. All come from the tables. */

#include "ctl.h"

#define CTL_HELP_COLUMN	26
#define CTL_HELP_WIDTH	80

static void ctl_print_option(char letter, const char *name, const char *argument, const char *help)
{
	int used = letter ? printf("  -%c, ", letter) : printf("  ");

	used += printf("--%s%s%s", name, argument ? " " : "", argument ?: "");
	if (used > CTL_HELP_COLUMN - 2) {
		putchar('\n');
		used = 0;
	}
	printf("%*s%s\n", CTL_HELP_COLUMN - used, "", help);
}

/* The options without a line of help are settings, which have a property, or --led-* flags. */
static void ctl_print_option_names(bool settings)
{
	const struct dpled_desc_option *option;
	int used = 0;
	u32 i;

	for (i = 0; (option = dpled_desc_option_at(i)); i++) {
		if (option->help || !option->property == settings)
			continue;
		if (used + strlen(option->name) + 3 > CTL_HELP_WIDTH)
			used = printf("\n") - 1;
		used += printf("%s--%s", used ? " " : "  ", option->name);
	}
	putchar('\n');
}

static void ctl_print_panel_help(void)
{
	const struct dpled_desc_option *option;
	u32 i;

	puts("\nPANEL is any of these options, with defaults in brackets:");
	for (i = 0; (option = dpled_desc_option_at(i)); i++)
		if (option->help)
			ctl_print_option(0, option->name, option->argument, option->help);

	puts("\nand the start-up value of any setting, as --NAME VALUE or --NAME RED,GREEN,BLUE:");
	ctl_print_option_names(true);
	puts("\nOf the other flags in a pasted line, a note names those that mean nothing here:");
	ctl_print_option_names(false);
}

void ctl_print_help(const struct ctl_command *command)
{
	const struct ctl_option *option;

	printf("usage: dpledctl %s%s%s\n\n%c%s.\n", command->name, *command->usage ? " " : "",
	       command->usage, toupper(command->summary[0]), command->summary + 1);
	if (command->details)
		printf("\n%s", command->details);

	if (command->options[0].name)
		putchar('\n');
	for (option = command->options; option->name; option++)
		ctl_print_option(option->letter, option->name, option->argument, option->help);

	if (command->panel != CTL_NO_PANEL)
		ctl_print_panel_help();
}

void ctl_print_overview(FILE *out)
{
	const struct ctl_command *const *command;

	fputs("usage: dpledctl COMMAND [OPTION...]\n\n"
	      "Works with LED panels that the dpled driver runs, and with their signals.\n\n", out);
	for (command = ctl_commands; *command; command++)
		fprintf(out, "  %-10s %s\n", (*command)->name, (*command)->summary);
	fputs("\nSee dpledctl COMMAND --help, or man dpledctl.\n", out);
}

static int ctl_named_command(const struct ctl_args *args, const struct ctl_command **command,
			     struct dpled_error *err)
{
	*command = args->operand_count ? ctl_find_command(args->operands[0]) : NULL;
	if (args->operand_count && !*command)
		return dpled_fail(err, -EINVAL,
				  "\"%.60s\" is no command; allowed: those in dpledctl --help",
				  args->operands[0]);

	return 0;
}

static int ctl_help(const struct ctl_args *args, struct dpled_error *err)
{
	const struct ctl_command *command;
	int ret = ctl_named_command(args, &command, err);

	if (command)
		ctl_print_help(command);
	else if (!ret)
		ctl_print_overview(stdout);

	return ret;
}

const struct ctl_command ctl_help_command = {
	.name = "help",
	.usage = "[COMMAND]",
	.summary = "list the commands, or describe one",
	.max_operands = 1,
	.run = ctl_help,
};

static int ctl_options(const struct ctl_args *args, struct dpled_error *err)
{
	const struct dpled_desc_option *panel;
	const struct ctl_command *command;
	int ret = ctl_named_command(args, &command, err);
	u32 i;

	for (i = 0; command && command->options[i].name; i++)
		printf("--%s%s\n", command->options[i].name,
		       command->options[i].argument ? "=" : "");
	if (ret || (command && command->panel == CTL_NO_PANEL))
		return ret;

	for (i = 0; (panel = dpled_desc_option_at(i)); i++)
		printf("--%s%s\n", panel->name, panel->argument ? "=" : "");

	return 0;
}

const struct ctl_command ctl_options_command = {
	.name = "options",
	.usage = "[COMMAND]",
	.summary = "list the PANEL options, or a command's, for scripts",
	.details = "Prints one a line, with = after those that take a value.\n",
	.max_operands = 1,
	.run = ctl_options,
};

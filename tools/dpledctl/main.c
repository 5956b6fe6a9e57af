// SPDX-License-Identifier: GPL-2.0
/* Takes the command line apart and runs one command. */

#include "ctl.h"

static const struct ctl_option *ctl_find_option(const struct ctl_command *command, const char *word,
						const char **value)
{
	const char *equals = strchrnul(word, '=');
	size_t length = equals - word - 2;
	const struct ctl_option *option;

	for (option = command->options; option->name; option++) {
		if (word[1] == option->letter) {
			*value = word[2] ? word + 2 : NULL;
			return option;
		}
		if (word[1] == '-' && strlen(option->name) == length &&
		    !strncmp(word + 2, option->name, length)) {
			*value = *equals ? equals + 1 : NULL;
			return option;
		}
	}

	return NULL;
}

/* As dpled_desc_take(), so that scripts and this program split a line alike. */
static int ctl_take_option(struct ctl_args *args, int count, char **words, struct dpled_error *err)
{
	const struct ctl_option *option;
	const char *value;
	int taken = 1;

	option = ctl_find_option(args->command, words[0], &value);
	if (!option) {
		taken = args->desc ? dpled_desc_take(args->desc, count, words, err) : 0;
		args->has_panel |= taken > 0;

		return taken ?: dpled_fail(err, -EINVAL,
					   "%.60s: no such option; allowed: those in dpledctl %s --help",
					   words[0], args->command->name);
	}

	if (!option->argument && value)
		return dpled_fail(err, -EINVAL, "--%s: takes no value", option->name);
	if (option->argument && !value) {
		if (count < 2)
			return dpled_fail(err, -EINVAL, "--%s: needs a value, %s", option->name,
					  option->argument);
		value = words[taken++];
	}
	args->values[option - args->command->options] = value ?: "";

	return taken;
}

static bool ctl_is_help(const char *word)
{
	return !strcmp(word, "--help") || !strcmp(word, "-h");
}

/* The operands are gathered at the front of @words. */
static int ctl_parse(struct ctl_args *args, int count, char **words, struct dpled_error *err)
{
	const struct ctl_command *command = args->command;
	bool options = true;
	int i, taken;

	args->operands = words;
	for (i = 0; i < count; i += taken) {
		taken = 1;
		if (!options || words[i][0] != '-' || !words[i][1] || isdigit((u8)words[i][1]))
			words[args->operand_count++] = words[i];
		else if (!strcmp(words[i], "--"))
			options = false;
		else
			taken = ctl_take_option(args, count - i, words + i, err);
		if (taken < 0)
			return taken;
	}

	/* Web pages and word processors turn "--" into an en or em dash. */
	for (i = command->max_operands; i < args->operand_count; i++)
		if (!strncmp(words[i], "\xe2\x80\x93", 3) || !strncmp(words[i], "\xe2\x80\x94", 3))
			return dpled_fail(err, -EINVAL,
					  "\"%.60s\" starts with a typographic dash; allowed: --",
					  words[i]);
	if (args->operand_count > command->max_operands)
		return dpled_fail(err, -EINVAL,
				  "\"%.60s\" is a word too many; usage: dpledctl %s %s",
				  words[command->max_operands], command->name, command->usage);
	if (args->operand_count < command->min_operands)
		return dpled_fail(err, -EINVAL, "something is missing; usage: dpledctl %s %s",
				  command->name, command->usage);

	return command->panel == CTL_PANEL ? dpled_desc_resolve(args->desc, err) : 0;
}

static void ctl_note(const char *text)
{
	ctl_say("note: %s", text);
}

static int ctl_run(const struct ctl_command *command, int count, char **words)
{
	struct ctl_args args = { .command = command };
	struct dpled_error err = {};
	int status, ret, i;

	for (i = 0; i < count && strcmp(words[i], "--"); i++) {
		if (ctl_is_help(words[i])) {
			ctl_print_help(command);
			return 0;
		}
	}

	if (command->panel != CTL_NO_PANEL) {
		args.desc = dpled_desc_new();
		if (!args.desc) {
			ctl_say("out of memory");
			return CTL_FAILED;
		}
		args.desc->note = ctl_note;
	}

	ret = ctl_parse(&args, count, words, &err);
	status = CTL_MISUSED;
	if (!ret) {
		ret = command->run(&args, &err);
		status = ret < 0 ? CTL_FAILED : ret;
	}
	if (ret < 0)
		ctl_say("%s", err.text);
	dpled_desc_free(args.desc);

	return status;
}

int main(int argc, char **argv)
{
	const struct ctl_command *command;
	int status;

	if (argc < 2) {
		ctl_print_overview(stderr);
		return CTL_MISUSED;
	}

	command = ctl_find_command(ctl_is_help(argv[1]) ? "help" : argv[1]);
	if (!command) {
		ctl_say("\"%.60s\" is no command; allowed: those in dpledctl --help", argv[1]);
		return CTL_MISUSED;
	}

	status = ctl_run(command, argc - 2, argv + 2);
	ctl_raise_caught();
	if ((fflush(stdout) || ferror(stdout)) && !status) {
		ctl_say("standard output: %s", strerror(errno));
		return CTL_FAILED;
	}

	return status;
}

// SPDX-License-Identifier: GPL-2.0
/* dpledctl identify: the search for a module's wiring, on the live display and the terminal. */

#include <unistd.h>

#include "core/wire/rows.h"
#include "desc/options.h"
#include "desc/values.h"
#include "dpledctl/ctl.h"
#include "dpledctl/describe/overlay_source.h"
#include "dpledctl/display/screen.h"
#include "dpledctl/system/apply.h"
#include "dpledctl/system/save.h"
#include "search.h"

/* Exit status: the overlay is a trial, on which the search goes on. */
#define CTL_LOAD_TRIAL	3

#define CTL_TEXT_WIDTH	78

/**
 * struct ctl_terminal - talks on standard error, which leaves standard output to the overlay
 * @viewer: for the search
 * @screen: open from the first picture after a change of description
 * @device: the display
 * @brightness: as the owner had it; empty if the display was not running
 * @chip: that it ran as; likewise
 * @settings: those that the owner had changed; likewise
 * @has_applied: the display no longer has the description that it had at first
 * @line: the last answer
 * @room: in @line
 */
struct ctl_terminal {
	struct dpled_viewer viewer;
	struct dpled_screen screen;
	struct dpled_device device;
	struct dpled_bytes brightness;
	struct dpled_bytes chip;
	struct dpled_bytes settings;
	bool has_applied;
	char *line;
	size_t room;
};

static void ctl_terminal_tell(struct dpled_viewer *viewer, const char *text)
{
	fputc('\n', stderr);
	while (*text) {
		int length = strlen(text);

		if (length > CTL_TEXT_WIDTH)
			for (length = CTL_TEXT_WIDTH; length > 1 && text[length] != ' ';)
				length--;
		fprintf(stderr, "%.*s\n", length, text);
		text += length + (text[length] == ' ');
	}
}

static const char *ctl_terminal_ask(struct dpled_viewer *viewer, const char *question)
{
	struct ctl_terminal *terminal = container_of(viewer, struct ctl_terminal, viewer);

	if (ctl_stopped())
		return NULL;

	ctl_terminal_tell(viewer, question);
	fputs("> ", stderr);

	return getline(&terminal->line, &terminal->room, stdin) < 0 ? NULL : terminal->line;
}

static int ctl_terminal_show(struct dpled_viewer *viewer, const struct dpled_picture *picture,
			     struct dpled_error *err)
{
	struct ctl_terminal *terminal = container_of(viewer, struct ctl_terminal, viewer);
	struct dpled_screen *screen = &terminal->screen;
	int ret = screen->fd < 0 ? dpled_screen_open(screen, terminal->device.name, err) : 0;

	if (ret)
		return ret;
	if (picture->width != screen->width || picture->height != screen->height)
		return dpled_fail(err, -EINVAL,
				  "PANEL is %ux%u; allowed: the running display's %ux%u",
				  picture->width, picture->height, screen->width, screen->height);

	return dpled_screen_show(screen, picture, err);
}

static struct dpled_device ctl_backlight_of(const struct dpled_device *device)
{
	struct dpled_device backlight = *device;

	snprintf(backlight.sysfs, sizeof(backlight.sysfs), "%s/class/backlight/dpled-%s",
		 dpled_sysfs_root(), device->name);

	return backlight;
}

/* A dimmed trial would round to black. Does nothing unless the owner's level can be put back. */
static int ctl_terminal_set_brightness(struct ctl_terminal *terminal, bool is_trial,
				       struct dpled_error *err)
{
	struct dpled_device backlight = ctl_backlight_of(&terminal->device);
	char full[16];

	if (!terminal->brightness.length)
		return 0;

	snprintf(full, sizeof(full), "%u", DPLED_MAX_BRIGHTNESS);

	return dpled_device_write(&backlight, "brightness",
				  is_trial ? full : terminal->brightness.data, err);
}

/* The next description takes the brightness over, and it may have no trial light. */
static void ctl_terminal_end_trial(struct ctl_terminal *terminal)
{
	struct dpled_error ignored;

	dpled_screen_close(&terminal->screen);
	ctl_terminal_set_brightness(terminal, false, &ignored);
}

/* A trial of another chip drops the tuning of this one, such as a lowered gain. */
static void ctl_terminal_restore_settings(struct ctl_terminal *terminal)
{
	struct dpled_bytes chip;
	struct dpled_error why;

	if (!terminal->settings.length || !terminal->chip.length ||
	    dpled_device_read(&terminal->device, "chip", &chip, &why))
		return;

	if (!strcmp(chip.data, terminal->chip.data) &&
	    dpled_device_write(&terminal->device, "settings", terminal->settings.data, &why))
		ctl_say("warning: the settings that you had changed are not kept: %s", why.text);
	free(chip.data);
}

static int ctl_terminal_load(struct dpled_viewer *viewer, const struct dpled_finding *finding,
			     struct dpled_error *err)
{
	struct ctl_terminal *terminal = container_of(viewer, struct ctl_terminal, viewer);
	int ret;

	ctl_terminal_end_trial(terminal);
	ret = ctl_apply_desc(&terminal->device, finding->desc, err);
	if (ret)
		return ret;

	terminal->has_applied = true;
	if (finding->is_trial)
		return ctl_terminal_set_brightness(terminal, true, err);
	ctl_terminal_restore_settings(terminal);

	return 0;
}

static bool ctl_says_unreadable(const char *answer)
{
	static const char *const words[] = { "no", "none", "unknown", "unreadable", "dunno" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(words); i++)
		if (!strcasecmp(answer, words[i]))
			return true;

	return strchr(answer, '?') || strcasestr(answer, "read it") || strcasestr(answer, "know") ||
	       strcasestr(answer, "cannot") || strcasestr(answer, "can't");
}

/*
 * Asks until the option takes the answer. An empty answer stands for @fallback, and "I cannot
 * read it" for @unreadable, if there is one. Does not ask if the command line has the option.
 */
static int ctl_ask_option(struct ctl_terminal *terminal, struct dpled_desc *desc,
			  const char *option, const char *question, const char *fallback,
			  const char *unreadable, struct dpled_error *err)
{
	const struct dpled_property *typed;
	char prompt[512];

	typed = dpled_node_find(&desc->display,
				dpled_desc_option_find(option)->property ?: "compatible");
	if (typed && typed->origin.rank == DPLED_RANK_TYPED)
		return 0;

	if (!unreadable)
		snprintf(prompt, sizeof(prompt), "%s (Enter for %s)", question, fallback);
	else if (strcmp(fallback, unreadable))
		snprintf(prompt, sizeof(prompt), "%s (Enter for %s, or ? if you cannot read it)",
			 question, fallback);
	else
		snprintf(prompt, sizeof(prompt), "%s (Enter if you cannot read it)", question);

	while (ctl_terminal_ask(&terminal->viewer, prompt)) {
		struct dpled_text answer = dpled_text_trim(dpled_text_of(terminal->line));
		const char *value = answer.length ? answer.start : fallback;

		if (dpled_is_quit(answer))
			break;
		terminal->line[answer.start + answer.length - terminal->line] = '\0';
		if (unreadable && ctl_says_unreadable(value))
			value = unreadable;
		if (!dpled_desc_suggest(desc, option, value, err))
			return 0;
		ctl_terminal_tell(&terminal->viewer, err->text);
	}

	return dpled_fail(err, -ECANCELED, "stopped");
}

static int ctl_ask_board(struct ctl_terminal *terminal, struct dpled_desc *desc,
			 const char *running, struct dpled_error *err)
{
	struct dpled_text board;
	u32 index;
	int ret;

	for (;;) {
		ret = ctl_ask_option(terminal, desc, "board",
				     "Which adapter board is on the Pi: regular, adafruit-hat or adafruit-hat-pwm?",
				     running, NULL, err);
		if (ret)
			return ret;
		board = dpled_text_of(dpled_node_string(&desc->display, "depuw,board"));
		if (!dpled_text_choose(board, "the board", dpled_dpi_board_names, &index, err))
			return 0;
		ctl_terminal_tell(&terminal->viewer, err->text);
		dpled_node_remove(&desc->display, "depuw,board");
	}
}

/* Puts into @desc the chip, row driver and board that the owner reads off the hardware. */
static int ctl_ask_parts(struct ctl_terminal *terminal, struct dpled_desc *desc,
			 const struct dpled_desc *running, struct dpled_error *err)
{
	const char *board = dpled_node_string(&running->display, "depuw,board");

	return ctl_ask_option(terminal, desc, "chip",
			      "What is printed on the module's many 24-pin chips, such as ICN2037 or DP3364S?",
			      dpled_desc_named_chip(running) ?: "plain", "plain", err) ?:
	       ctl_ask_option(terminal, desc, "rows",
			      "What is printed on the row chips, of which there are fewer, such as RUC7258 or SM5368?",
			      "binary", "binary", err) ?:
	       (board ? ctl_ask_board(terminal, desc, board, err) : 0);
}

/* Resolves the parts and the link in @desc. The modules that it describes do not count. */
static int ctl_resolve_parts(struct dpled_desc *desc, struct dpled_clues *clues,
			     struct dpled_error *err)
{
	/* Unlike the usual default, this suits every chip. */
	if (!dpled_node_find(&desc->display, "depuw,module-size") &&
	    dpled_desc_suggest(desc, "size", "64x32", err))
		return -ENOMEM;
	if (dpled_desc_resolve(desc, err)) {
		ctl_say("%s", err->text);
		return CTL_MISUSED;
	}

	clues->chain = desc->panel.geometry.chain;

	return 0;
}

static void ctl_print_module(const char *heading, const struct dpled_desc *desc)
{
	fprintf(stderr, "\n%s\n", heading);
	dpled_node_print(&desc->display, stderr, 1);
}

static int ctl_search(struct ctl_terminal *terminal, const struct dpled_clues *clues,
		      struct dpled_finding *finding, struct dpled_error *err)
{
	int ret;

	if (clues->is_running || terminal->viewer.load)
		ctl_terminal_tell(&terminal->viewer,
				  "Connect one module alone, the right way up, and watch its front in a dim room. Answer quit to stop.");

	ret = dpled_identify(finding, clues, &terminal->viewer, err);
	if (ret && finding->desc && !finding->is_trial)
		ctl_print_module("The display does not run the module, whose properties are:",
				 finding->desc);

	return ret;
}

static int ctl_write_overlay(const struct ctl_args *args, struct dpled_desc *desc,
			     struct dpled_error *err)
{
	desc->machine = desc->machine ?: dpled_overlay_machine(desc);

	return dpled_overlay_write(desc, ctl_value(args, "output") ?: "-", err);
}

/* For an owner who installs each overlay by hand. */
static int ctl_search_and_write(const struct ctl_args *args, struct ctl_terminal *terminal,
				const struct dpled_clues *clues, struct dpled_error *err)
{
	struct dpled_finding finding;
	int ret;

	ret = ctl_search(terminal, clues, &finding, err) ?:
	      ctl_write_overlay(args, finding.desc, err);
	if (!ret && finding.is_trial) {
		fprintf(stderr,
			"\nThis overlay is a trial of chip %s with %s rows. Install it as its first\n"
			"lines say, and then run dpledctl identify.\n",
			finding.desc->panel.chip->name, finding.desc->panel.rows->name);
		ret = ctl_value(args, "probe") ? 0 : CTL_LOAD_TRIAL;
	} else if (!ret) {
		fputs("\nThis overlay describes the module. Install it as its first lines say.\n",
		      stderr);
	}
	dpled_desc_free(finding.desc);

	return ret;
}

static void ctl_tell_light(struct ctl_terminal *terminal)
{
	struct dpled_device backlight = ctl_backlight_of(&terminal->device);
	u32 level = DPLED_MAX_BRIGHTNESS;
	struct dpled_error ignored;
	struct dpled_bytes text;

	if (!dpled_device_read(&backlight, "brightness", &text, &ignored))
		dpled_text_to_number(dpled_text_of(text.data), false, &level);
	free(text.data);

	if (level == DPLED_MAX_BRIGHTNESS)
		fputs("\nIt shows four bars at full light, until another program draws.\n", stderr);
	else
		fprintf(stderr,
			"\nIt shows four bars at your brightness of %u in %u, until another program\n"
			"draws. dpledctl set brightness=100%% gives full light.\n",
			level, DPLED_MAX_BRIGHTNESS);
}

static int ctl_offer_to_save(const struct ctl_args *args, struct ctl_terminal *terminal,
			     struct dpled_desc *desc, struct dpled_error *err)
{
	bool can_save = ctl_can_save();
	struct ctl_save *save = NULL;
	const char *answer;
	u32 yes = 0;
	int ret = 0;

	ctl_print_module("The display now runs as:", desc);
	if (desc->panel.geometry.modules[0].rotation)
		fputs("The module is upside down. If you turn it, drop depuw,module-positions.\n",
		      stderr);
	ctl_tell_light(terminal);

	if (!can_save || ctl_value(args, "output") || !isatty(STDOUT_FILENO))
		ret = ctl_write_overlay(args, desc, err);
	while (!ret && can_save) {
		answer = ctl_terminal_ask(&terminal->viewer,
					  "Save this, so that it lasts past a reboot? (yes or no)");
		if (!answer || !dpled_text_to_bool(dpled_text_trim(dpled_text_of(answer)), &yes))
			break;
	}
	if (yes)
		ret = ctl_save_prepare(&save, &terminal->device, desc, err) ?:
		      ctl_save_commit(save, err);
	else if (can_save)
		fputs("\nsudo dpledctl apply --save saves it later.\n", stderr);
	ctl_save_free(save);

	return ret;
}

/* Applies one trial after another, and then the module. A failure puts the old display back. */
static int ctl_search_and_apply(const struct ctl_args *args, struct ctl_terminal *terminal,
				const struct dpled_clues *clues, struct dpled_error *err)
{
	struct dpled_device backlight = ctl_backlight_of(&terminal->device);
	struct dpled_bytes before = {};
	struct dpled_finding finding;
	struct dpled_error ignored;
	int ret;

	dpled_device_read(&terminal->device, "description", &before, &ignored);
	dpled_device_read(&backlight, "brightness", &terminal->brightness, &ignored);
	dpled_device_read(&terminal->device, "chip", &terminal->chip, &ignored);
	dpled_device_read(&terminal->device, "changed_settings", &terminal->settings, &ignored);
	terminal->viewer.load = ctl_terminal_load;

	/* Or Ctrl-C would leave the display at 1%. */
	ctl_catch_signals();

	ret = ctl_search(terminal, clues, &finding, err);
	if (!ret) {
		ret = dpled_screen_leave(&terminal->screen, true, err) ?:
		      ctl_offer_to_save(args, terminal, finding.desc, err);
	} else if (terminal->has_applied) {
		ctl_terminal_end_trial(terminal);
		ctl_apply_text(&terminal->device, before.data ?: "", &ignored);
		ctl_terminal_restore_settings(terminal);
	}
	dpled_desc_free(finding.desc);
	free(before.data);

	return ret;
}

/* The owner has installed a trial, and so has named the parts already. */
static bool ctl_runs_trial(const struct ctl_args *args, const struct dpled_device *device)
{
	struct dpled_desc *running = dpled_desc_new();
	struct dpled_error ignored;
	bool is_trial;

	is_trial = running && !ctl_learn(running, device, &ignored) &&
		   !dpled_desc_resolve(running, &ignored) && dpled_desc_named_chip(running) &&
		   dpled_is_trial(&running->panel);
	dpled_desc_free(running);

	/* Options that set no property, such as --host, describe no other module. */
	return is_trial && !args->desc->display.count;
}

/* Takes the parts from the running display, and the search starts on it if it is a trial. */
static int ctl_clues_from_display(const struct ctl_args *args, const struct dpled_device *device,
				  struct dpled_clues *clues, struct dpled_error *err)
{
	const struct dpled_panel *panel = &args->desc->panel;
	int ret = ctl_resolve_live(args, device, err);

	clues->is_running = !ret && dpled_is_trial(panel);
	clues->chain = 1;
	if (clues->is_running)
		clues->chain = DIV_ROUND_UP(panel->geometry.chips * DPLED_CHANNELS,
					    DPLED_TRIAL_WIDTH);

	return ret;
}

static int ctl_identify_as_root(const struct ctl_args *args, struct ctl_terminal *terminal,
				struct dpled_error *err)
{
	struct dpled_clues clues = { .named = args->desc };
	struct dpled_desc *running;
	int ret;

	if (ctl_runs_trial(args, &terminal->device))
		return ctl_clues_from_display(args, &terminal->device, &clues, err) ?:
		       ctl_search_and_apply(args, terminal, &clues, err);

	running = dpled_desc_new();
	if (!running)
		return dpled_fail(err, -ENOMEM, "out of memory");

	clues.before = running;
	ret = min(ctl_learn(running, &terminal->device, err), 0) ?:
	      ctl_ask_parts(terminal, args->desc, running, err) ?:
	      dpled_desc_inherit(args->desc, running, err) ?:
	      ctl_resolve_parts(args->desc, &clues, err) ?:
	      ctl_search_and_apply(args, terminal, &clues, err);
	dpled_desc_free(running);

	return ret;
}

static int ctl_identify_live(const struct ctl_args *args, struct ctl_terminal *terminal,
			     struct dpled_error *err)
{
	struct dpled_clues clues = { .named = args->desc };
	struct dpled_error why;
	int ret;

	ret = dpled_device_find_any(&terminal->device, ctl_value(args, "device"), err);
	if (ret) {
		dpled_error_append(err, " (dpledctl doctor looks for the cause)");
		return ret;
	}

	if (!ctl_may_apply(&why))
		return ctl_identify_as_root(args, terminal, err);

	ctl_say("note: %s; without that, each step needs an overlay and a reboot", why.text);

	return ctl_clues_from_display(args, &terminal->device, &clues, err) ?:
	       ctl_search_and_write(args, terminal, &clues, err);
}

static int ctl_write_first_trial(const struct ctl_args *args, struct ctl_terminal *terminal,
				 struct dpled_error *err)
{
	struct dpled_clues clues = { .named = args->desc };
	struct dpled_desc *desc = args->desc;

	desc->machine = desc->machine ?: dpled_overlay_machine(desc);
	if (!desc->dtb && !dpled_desc_named_chip(desc) &&
	    dpled_desc_suggest(desc, "chip", "plain", err))
		return -ENOMEM;

	return ctl_resolve_parts(desc, &clues, err) ?:
	       ctl_search_and_write(args, terminal, &clues, err);
}

static int ctl_identify(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_terminal terminal = {
		.viewer = {
			.show = ctl_terminal_show,
			.ask = ctl_terminal_ask,
			.tell = ctl_terminal_tell,
		},
		.screen.fd = -1,
	};
	int ret;

	if (ctl_value(args, "probe"))
		return ctl_write_first_trial(args, &terminal, err);

	args->desc->machine = args->desc->machine ?: dpled_machine_detect();
	ret = ctl_identify_live(args, &terminal, err);
	dpled_screen_close(&terminal.screen);
	free(terminal.brightness.data);
	free(terminal.chip.data);
	free(terminal.settings.data);
	free(terminal.line);

	return ret;
}

const struct ctl_command ctl_identify_command = {
	.name = "identify",
	.usage = "[--probe] [PANEL] [-o FILE]",
	.summary = "find an unknown module's chips and wiring by answering questions",
	.details = "Run it with sudo. It asks for the markings on the chips, and can do without\n"
		   "them if need be. It tries chips and wirings, safest first, at 1% of\n"
		   "full light, and offers to save what fits. A HUB320 module needs --parallel 2.\n",
	.panel = CTL_UNRESOLVED_PANEL,
	.options = {
		{ "probe", 0, NULL, "only write an overlay that the search can start from" },
		{ "output", 'o', "FILE", "where to write the overlay, if not to standard output" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_identify,
};

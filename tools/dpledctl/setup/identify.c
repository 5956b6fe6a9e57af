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

/* Exit status: the overlay is a probe, on which the search goes on. */
#define CTL_LOAD_PROBE	3

#define CTL_TEXT_WIDTH	78

/* Talks on standard error, which leaves standard output to the overlay. */
struct ctl_terminal {
	struct dpled_viewer viewer;
	struct dpled_screen screen;
	struct dpled_device device;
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

	ctl_terminal_tell(viewer, question);
	fputs("> ", stderr);

	return getline(&terminal->line, &terminal->room, stdin) < 0 ? NULL : terminal->line;
}

static int ctl_terminal_show(struct dpled_viewer *viewer, const struct dpled_picture *picture,
			     struct dpled_error *err)
{
	struct dpled_screen *screen = &container_of(viewer, struct ctl_terminal, viewer)->screen;

	if (picture->width != screen->width || picture->height != screen->height)
		return dpled_fail(err, -EINVAL,
				  "PANEL is %ux%u; allowed: the running display's %ux%u",
				  picture->width, picture->height, screen->width, screen->height);

	return dpled_screen_show(screen, picture, err);
}

/*
 * Asks until the option takes the answer. An empty answer stands for @fallback, if there is one.
 * Does not ask if the command line has the option.
 */
static int ctl_ask_option(struct ctl_terminal *terminal, struct dpled_desc *desc,
			  const char *option, const char *question, const char *fallback,
			  struct dpled_error *err)
{
	const struct dpled_property *typed;
	char prompt[512];

	typed = dpled_node_find(&desc->display,
				dpled_desc_option_find(option)->property ?: "compatible");
	if (typed && typed->origin.rank == DPLED_RANK_TYPED)
		return 0;

	snprintf(prompt, sizeof(prompt), fallback ? "%s (Enter for %s)" : "%s", question, fallback);
	while (ctl_terminal_ask(&terminal->viewer, prompt)) {
		struct dpled_text answer = dpled_text_trim(dpled_text_of(terminal->line));

		if (dpled_text_is(answer, "quit"))
			break;
		terminal->line[answer.start + answer.length - terminal->line] = '\0';
		if (!answer.length && !fallback)
			continue;
		if (!dpled_desc_suggest(desc, option, answer.length ? answer.start : fallback, err))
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
				     running, err);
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
			      "What is printed on the module's many 24-pin chips, such as DP3364S or ICN2037?",
			      dpled_desc_named_chip(running), err) ?:
	       ctl_ask_option(terminal, desc, "rows",
			      "What is printed on the row chips, of which there are fewer, such as SM5368 or 74HC138?",
			      "binary", err) ?:
	       (board ? ctl_ask_board(terminal, desc, board, err) : 0);
}

/* A resolved desc for a finding on the board that @old describes. A probe gets a trial light. */
static struct dpled_desc *ctl_finding_desc(const struct dpled_finding *finding,
					   const struct dpled_desc *old, struct dpled_error *err)
{
	struct dpled_desc *desc = dpled_finding_desc(finding, old, err);

	if (!desc)
		return NULL;
	if (!(finding->is_probe && dpled_desc_suggest(desc, "trial", NULL, err)) &&
	    !dpled_desc_resolve(desc, err))
		return desc;

	if (!finding->is_probe) {
		fputs("\nThis board cannot run the module, whose properties are:\n", stderr);
		dpled_node_print(&desc->display, stderr, 1);
	}
	dpled_desc_free(desc);

	return NULL;
}

static int ctl_search(struct ctl_terminal *terminal, const struct dpled_desc *probe,
		      struct dpled_finding *finding, struct dpled_error *err)
{
	int ret = dpled_screen_open(&terminal->screen, terminal->device.name, err);

	if (!ret) {
		ctl_terminal_tell(&terminal->viewer,
				  "Connect one module alone, the right way up, and watch its front in a dim room. Answer quit to stop.");
		ret = dpled_identify(finding, &probe->panel, &terminal->viewer, err);
	}
	dpled_screen_close(&terminal->screen);

	return ret;
}

static int ctl_identify_misused(const struct dpled_error *err)
{
	ctl_say("%s", err->text);

	return CTL_MISUSED;
}

/* The first probe for the parts and the link in @desc, which this resolves. */
static int ctl_first_probe(struct dpled_desc *desc, struct dpled_finding *finding,
			   struct dpled_error *err)
{
	/* Unlike the usual default, this suits every chip. */
	if (!dpled_node_find(&desc->display, "depuw,module-size") &&
	    dpled_desc_suggest(desc, "size", "64x32", err))
		return -ENOMEM;
	if (dpled_desc_resolve(desc, err))
		return ctl_identify_misused(err);

	dpled_identify_probe(finding, &desc->panel, desc->panel.geometry.chain);

	return 0;
}

static int ctl_write_overlay(const struct ctl_args *args, struct dpled_desc *desc,
			     struct dpled_error *err)
{
	desc->machine = desc->machine ?: dpled_overlay_machine(desc);

	return dpled_overlay_write(desc, ctl_value(args, "output") ?: "-", err);
}

/* For an owner who installs each overlay by hand. */
static int ctl_write_finding(const struct ctl_args *args, const struct dpled_finding *finding,
			     struct dpled_error *err)
{
	struct dpled_desc *desc = ctl_finding_desc(finding, args->desc, err);
	int ret = desc ? ctl_write_overlay(args, desc, err) : -EINVAL;

	dpled_desc_free(desc);
	if (!ret && finding->is_probe)
		fprintf(stderr,
			"\nThis overlay is a probe with %s rows. Install it as its first lines say,\n"
			"and then run dpledctl identify.\n", finding->rows->name);
	else if (!ret)
		fputs("\nThis overlay describes the module. Install it as its first lines say.\n",
		      stderr);

	return ret;
}

static int ctl_offer_to_save(const struct ctl_args *args, struct ctl_terminal *terminal,
			     struct dpled_desc *desc, struct dpled_error *err)
{
	bool can_save = ctl_can_save();
	struct ctl_save *save = NULL;
	const char *answer;
	u32 yes = 0;
	int ret = 0;

	fputs("\nThe display now runs as:\n", stderr);
	dpled_node_print(&desc->display, stderr, 1);
	if (desc->panel.geometry.modules[0].rotation)
		fputs("The module is upside down. If you turn it, drop depuw,module-positions.\n",
		      stderr);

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

/* Applies one probe after another, and then the module. A failure puts the old display back. */
static int ctl_apply_findings(const struct ctl_args *args, struct ctl_terminal *terminal,
			      struct dpled_finding *finding, struct dpled_error *err)
{
	struct dpled_bytes before = {};
	struct dpled_error ignored;
	struct dpled_desc *desc;
	int ret;

	dpled_device_read(&terminal->device, "description", &before, &ignored);

	for (;;) {
		desc = ctl_finding_desc(finding, args->desc, err);
		ret = desc ? ctl_apply_desc(&terminal->device, desc, err) : -EINVAL;
		if (ret || !finding->is_probe)
			break;
		ret = ctl_search(terminal, desc, finding, err);
		if (ret)
			break;
		dpled_desc_free(desc);
	}

	if (ret)
		ctl_apply_text(&terminal->device, before.data ?: "", &ignored);
	else
		ret = ctl_offer_to_save(args, terminal, desc, err);
	dpled_desc_free(desc);
	free(before.data);

	return ret;
}

/* The owner has installed a probe, and so has named the parts already. */
static bool ctl_runs_probe(const struct ctl_args *args, const struct dpled_device *device)
{
	struct dpled_desc *running = dpled_desc_new();
	struct dpled_error ignored;
	bool is_probe;

	is_probe = running && !ctl_learn(running, device, &ignored) &&
		   !dpled_desc_resolve(running, &ignored) && dpled_desc_named_chip(running) &&
		   dpled_is_probe(&running->panel);
	dpled_desc_free(running);

	/* Options that set no property, such as --host, describe no other module. */
	return is_probe && !args->desc->display.count;
}

static int ctl_start(const struct ctl_args *args, struct ctl_terminal *terminal,
		     struct dpled_finding *finding, struct dpled_error *err)
{
	struct dpled_desc *running;
	int ret;

	if (ctl_runs_probe(args, &terminal->device)) {
		ret = ctl_resolve_live(args, &terminal->device, err);
		*finding = (struct dpled_finding){
			.geometry = args->desc->panel.geometry,
			.rows = args->desc->panel.rows,
			.is_probe = true,
		};
		return ret;
	}

	running = dpled_desc_new();
	if (!running)
		return dpled_fail(err, -ENOMEM, "out of memory");

	ret = min(ctl_learn(running, &terminal->device, err), 0) ?:
	      ctl_ask_parts(terminal, args->desc, running, err) ?:
	      dpled_desc_inherit(args->desc, running, err) ?:
	      ctl_first_probe(args->desc, finding, err);
	dpled_desc_free(running);

	return ret;
}

static int ctl_identify_live(const struct ctl_args *args, struct ctl_terminal *terminal,
			     struct dpled_error *err)
{
	struct dpled_finding finding;
	struct dpled_error why;
	int ret;

	ret = dpled_device_find_any(&terminal->device, ctl_value(args, "device"), err);
	if (ret) {
		dpled_error_append(err, " (dpledctl doctor looks for the cause)");
		return ret;
	}

	if (!ctl_may_apply(&why))
		return ctl_start(args, terminal, &finding, err) ?:
		       ctl_apply_findings(args, terminal, &finding, err);

	ctl_say("note: %s; without that, each step needs an overlay and a reboot", why.text);

	return ctl_resolve_live(args, &terminal->device, err) ?:
	       ctl_search(terminal, args->desc, &finding, err) ?:
	       ctl_write_finding(args, &finding, err) ?: finding.is_probe ? CTL_LOAD_PROBE : 0;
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
	struct dpled_desc *desc = args->desc;
	struct dpled_finding finding;
	int ret;

	if (ctl_value(args, "probe")) {
		desc->machine = desc->machine ?: dpled_overlay_machine(desc);
		return ctl_first_probe(desc, &finding, err) ?:
		       ctl_write_finding(args, &finding, err);
	}

	desc->machine = desc->machine ?: dpled_machine_detect();
	ret = ctl_identify_live(args, &terminal, err);
	free(terminal.line);

	return ret;
}

const struct ctl_command ctl_identify_command = {
	.name = "identify",
	.usage = "[--probe] [PANEL] [-o FILE]",
	.summary = "find an unknown module's wiring by answering questions",
	.details = "Run it with sudo. It asks for the markings on the chips, tries wirings at a\n"
		   "light that is safe on any module, and offers to save the one that fits.\n"
		   "Add --parallel 2 for a HUB320 module.\n",
	.panel = CTL_UNRESOLVED_PANEL,
	.options = {
		{ "probe", 0, NULL, "only write an overlay that the search can start from" },
		{ "output", 'o', "FILE", "where to write the overlay, if not to standard output" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_identify,
};

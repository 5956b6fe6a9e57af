// SPDX-License-Identifier: GPL-2.0
/* dpledctl identify: the search for a module's wiring, on the live display and the terminal. */

#include "core/wire/rows.h"
#include "dpledctl/ctl.h"
#include "dpledctl/describe/overlay_source.h"
#include "dpledctl/display/screen.h"
#include "live.h"
#include "search.h"

/* Exit status: the overlay is a probe, on which the search goes on. */
#define CTL_LOAD_PROBE	3

#define CTL_TEXT_WIDTH	78

/* Talks on standard error, which leaves standard output to the overlay. */
struct ctl_terminal {
	struct dpled_viewer viewer;
	struct dpled_screen screen;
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

static int ctl_identify_search(const struct ctl_args *args, struct dpled_finding *finding,
			       struct dpled_error *err)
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

	ret = dpled_screen_open(&terminal.screen, ctl_value(args, "device"), err);
	if (ret == -ENODEV || ret == -ENOENT)
		dpled_error_append(err, " (identify --probe writes an overlay to start from)");
	ret = ret ?: ctl_resolve_live(args, &terminal.screen.device, err);
	if (!ret) {
		ctl_terminal_tell(&terminal.viewer,
				  "Connect one module alone, the right way up, and watch its front. Answer quit to stop.");
		ret = dpled_identify(finding, &args->desc->panel, &terminal.viewer, err);
	}

	dpled_screen_close(&terminal.screen);
	free(terminal.line);

	return ret;
}

static int ctl_identify_misused(const struct dpled_error *err)
{
	ctl_say("%s", err->text);

	return CTL_MISUSED;
}

static int ctl_identify_probe(const struct ctl_args *args, struct dpled_finding *finding,
			      struct dpled_error *err)
{
	/* Unlike the usual default, this suits every chip. */
	if (!dpled_node_find(&args->desc->display, "depuw,module-size") &&
	    dpled_desc_suggest(args->desc, "size", "64x32", err))
		return -ENOMEM;
	if (dpled_overlay_resolve(args->desc, err))
		return ctl_identify_misused(err);

	dpled_identify_probe(finding, &args->desc->panel, args->desc->panel.geometry.chain);

	return 0;
}

static void ctl_identify_advise(const struct dpled_finding *finding)
{
	if (finding->is_probe)
		fprintf(stderr,
			"\nThis overlay is a probe with %s rows. Install it as its first lines say,\n"
			"and then run dpledctl identify.\n", finding->rows->name);
	else
		fputs("\nThis overlay describes the module. Install it as its first lines say.\n",
		      stderr);

	if (finding->geometry.modules[0].rotation)
		fputs("The module is upside down. If you turn it, drop depuw,module-positions.\n",
		      stderr);
}

static int ctl_identify(const struct ctl_args *args, struct dpled_error *err)
{
	bool probe = ctl_value(args, "probe");
	struct dpled_finding finding;
	struct dpled_desc *desc;
	int ret;

	ret = (probe ? ctl_identify_probe : ctl_identify_search)(args, &finding, err);
	if (ret)
		return ret;

	desc = dpled_finding_desc(&finding, args->desc, err);
	if (desc)
		desc->machine = args->desc->machine;
	ret = !desc ? -EINVAL : dpled_overlay_resolve(desc, err) ?:
	      dpled_overlay_write(desc, ctl_value(args, "output") ?: "-", err);
	if (ret && desc && !finding.is_probe) {
		fputs("\nThere is no overlay, but the module's properties are:\n", stderr);
		dpled_node_print(&desc->display, stderr, 1);
	}
	dpled_desc_free(desc);
	if (ret)
		return ret;

	ctl_identify_advise(&finding);

	return finding.is_probe && !probe ? CTL_LOAD_PROBE : 0;
}

const struct ctl_command ctl_identify_command = {
	.name = "identify",
	.usage = "[--probe] [PANEL] [-o FILE]",
	.summary = "find an unknown module's wiring by answering questions",
	.details = "Start with --probe, with --chip, --board, and --parallel 2 for HUB320. Load\n"
		   "that overlay, then run this without options. It writes the module's overlay, or\n"
		   "the next probe to load, with an exit status of 3.\n",
	.panel = CTL_UNRESOLVED_PANEL,
	.options = {
		{ "probe", 0, NULL, "only write the overlay that the search starts from" },
		{ "output", 'o', "FILE", "where to write the overlay, if not to standard output" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_identify,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * Runs dpledctl identify on a virtual display, and answers from the light of
 * another module than the one that the devicetree describes.
 *
 * usage: identify-viewer "PANEL" [OVERLAY]
 * The status is dpledctl's, or 1 if the OVERLAY that it writes does not give the exact picture.
 */

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/person.h"
#include "virt_reader.h"

/* One may be cut, one uploads the picture, and one shows it. */
#define VIEWER_FRAMES	3
/* A module that does not understand its stream makes no frames, or none with its registers. */
#define VIEWER_NO_FRAME_MS	500
#define VIEWER_UNCONFIGURED_MS	5000

static pid_t viewer_start(const char *overlay, FILE **terminal, int *keyboard)
{
	int questions[2], answers[2];
	pid_t child;

	if (pipe2(questions, O_CLOEXEC) || pipe2(answers, O_CLOEXEC))
		return -1;

	child = fork();
	if (!child) {
		dup2(answers[0], STDIN_FILENO);
		dup2(questions[1], STDERR_FILENO);
		execlp("dpledctl", "dpledctl", "identify", overlay ? "--host" : NULL, "generic",
		       "-o", overlay, NULL);
		_exit(127);
	}
	close(questions[1]);
	*terminal = fdopen(questions[0], "r");
	*keyboard = answers[1];

	return child;
}

/* Gives the paragraph before the next prompt as one line. False at the end. */
static bool viewer_read_question(FILE *terminal, char *question, size_t size)
{
	int c, last = '\n';
	size_t length = 0;

	while ((c = getc(terminal)) != EOF && putchar(c) && !(c == '>' && last == '\n')) {
		if (c == '\n' && last == '\n')
			length = 0;
		else if (length < size - 1)
			question[length++] = c == '\n' ? ' ' : c;
		last = c;
	}
	question[length] = '\0';

	return c != EOF;
}

/* Time is counted in the stream's clocks, which a busy machine does not stretch. */
static bool viewer_look(struct dpled_virt_reader *reader, struct dpled_virt_panel *panel)
{
	const struct emu_counters *counters = emu_counters(panel->emu);
	u64 frames = counters->frames, start = counters->clocks, last_frame = start;
	u64 clocks_per_ms = panel->wiring.config.dclk_hz / MSEC_PER_SEC;
	u32 whole = 0;

	dpled_virt_reader_skip(reader);
	emu_clear_faults(panel->emu);
	while (whole < VIEWER_FRAMES &&
	       counters->clocks - last_frame < VIEWER_NO_FRAME_MS * clocks_per_ms &&
	       counters->clocks - start < VIEWER_UNCONFIGURED_MS * clocks_per_ms) {
		const struct dpled_virt_record *record = dpled_virt_reader_next(reader, -1);

		if (!record)
			return false;
		dpled_virt_panel_play(panel, record);

		counters = emu_counters(panel->emu);
		if (counters->frames == frames)
			continue;
		frames = counters->frames;
		last_frame = counters->clocks;
		whole = emu_last_frame(panel->emu)->configured ? whole + 1 : 0;
		if (!whole)
			emu_clear_faults(panel->emu);
	}

	return true;
}

int main(int argc, char **argv)
{
	struct dpled_error err = { "usage: identify-viewer \"PANEL\" [OVERLAY]" };
	static struct dpled_virt_panel panel;
	struct dpled_virt_reader reader;
	struct dpled_desc *module;
	FILE *terminal = NULL;
	char question[512];
	int keyboard = -1, status;
	pid_t child;

	module = argc == 2 || argc == 3 ? dpled_desc_from_string(argv[1], &err) : NULL;
	if (!module || dpled_virt_panel_init(&panel, module, true, &err) ||
	    dpled_virt_reader_open(&reader, "/dev/dpled-virt0", &err)) {
		fprintf(stderr, "%s\n", err.text);
		return 1;
	}

	child = viewer_start(argv[2], &terminal, &keyboard);
	if (child < 0) {
		perror("dpledctl");
		return 1;
	}

	while (viewer_read_question(terminal, question, sizeof(question))) {
		const char *answer = NULL;

		/* The chips' markings are read before the display suits the module. */
		if (strstr(question, "(Enter ") || viewer_look(&reader, &panel))
			answer = person_answer(panel.emu, question);
		printf(" %s\n", answer ?: "quit");
		dprintf(keyboard, "%s\n", answer ?: "quit");
	}

	if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
		return 1;

	return WEXITSTATUS(status) ?:
	       argv[2] && !person_checks_overlay(argv[2], "generic", panel.wiring.config);
}

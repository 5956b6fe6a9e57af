// SPDX-License-Identifier: GPL-2.0
/*
 * Runs dpledctl identify on a virtual display, and answers from the light of
 * another module than the one that the devicetree describes.
 *
 * usage: identify-viewer "PANEL" OVERLAY
 * The status is dpledctl's, or 1 if its overlay does not give the exact picture.
 */

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tests/person.h"
#include "virt_reader.h"

/* One may be cut, one uploads the picture, and one shows it. */
#define VIEWER_FRAMES	3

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
		execlp("dpledctl", "dpledctl", "identify", "--host", "generic", "-o", overlay,
		       NULL);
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

static bool viewer_look(struct dpled_virt_reader *reader, struct dpled_virt_panel *panel)
{
	u64 number = emu_counters(panel->emu)->frames;
	u32 whole = 0;

	dpled_virt_reader_skip(reader);
	while (whole < VIEWER_FRAMES) {
		const struct dpled_virt_record *record = dpled_virt_reader_next(reader, -1);
		const struct emu_frame *frame;

		if (!record)
			return false;
		dpled_virt_panel_play(panel, record);

		frame = emu_last_frame(panel->emu);
		if (frame && frame->number != number) {
			whole = frame->configured ? whole + 1 : 0;
			number = frame->number;
		}
	}

	return true;
}

int main(int argc, char **argv)
{
	struct dpled_error err = { "usage: identify-viewer \"PANEL\" OVERLAY" };
	static struct dpled_virt_panel panel;
	struct dpled_virt_reader reader;
	struct dpled_desc *module;
	FILE *terminal = NULL;
	char question[512];
	int keyboard = -1, status;
	pid_t child;

	module = argc == 3 ? dpled_desc_from_string(argv[1], &err) : NULL;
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
		if (strstr(question, "(Enter for") || viewer_look(&reader, &panel))
			answer = person_answer(panel.emu, panel.wiring.config.rows, question);
		printf(" %s\n", answer ?: "quit");
		dprintf(keyboard, "%s\n", answer ?: "quit");
	}

	if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
		return 1;

	return WEXITSTATUS(status) ?: !person_checks_overlay(argv[2], panel.wiring.config);
}

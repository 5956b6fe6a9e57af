// SPDX-License-Identifier: GPL-2.0
/* Boots each board in QEMU and runs its tests. usage: dpi-rig DIRECTORY [BOARD [TEXT]] */

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "machine.h"
#include "panel.h"

/* The slowest come first, so that the others can run beside them. */
static const struct rig_board *const rig_boards[] = {
	&rig_tiny_memory, &rig_tiny, &rig_regular, &rig_tiny_pl111, &rig_shared, &rig_adafruit_hat,
	&rig_pixel_clock, &rig_like_pi4, &rig_misdescribed, &rig_two_cpus,
	&rig_row_pulse, &rig_gclk, &rig_plain,
};

#define RIG_BOARDS	(sizeof(rig_boards) / sizeof(*rig_boards))

static const struct rig_test rig_leak_test = { "kmemleak finds nothing", rig_has_no_leak };

/* A board that is running in a process of its own. */
static struct rig_job {
	pid_t pid;
	FILE *output;
} rig_jobs[RIG_BOARDS];

static unsigned int rig_tests;

static bool rig_report(const struct rig_board *board, const struct rig_test *test, bool booted)
{
	bool passed = booted && rig_run(test->run);

	passed &= rig_kernel_is_well();
	rig_tests++;
	/* Boards end in any order, so the tests have no numbers. */
	printf("%s - %s: %s\n", passed ? "ok" : "not ok", board->name, test->name);

	return passed;
}

/* After its first test, which loads the modules, only those with @text in their names. */
static bool rig_run_board(const char *directory, const struct rig_board *board, const char *text)
{
	unsigned int cpus = rig_option("CPUS", board->cpus ?: 1);
	bool booted = rig_panel_plug(board) && rig_boot(directory, board->name, cpus);
	bool passed = true;

	for (const struct rig_test *test = board->tests; test->name; test++)
		if (test == board->tests || strstr(test->name, text))
			passed &= rig_report(board, test, booted);
	if (!board->no_leak_search && strstr(rig_leak_test.name, text))
		passed &= rig_report(board, &rig_leak_test, booted);
	if (board->last.name)
		passed &= rig_report(board, &board->last, booted);
	rig_halt();
	rig_panel_unplug();

	return passed;
}

static unsigned int rig_count_tests(const struct rig_board *board)
{
	unsigned int count = !board->no_leak_search + !!board->last.name;

	for (const struct rig_test *test = board->tests; test->name; test++)
		count++;

	return count;
}

static bool rig_start_job(const char *directory, unsigned int index)
{
	struct rig_job *job = &rig_jobs[index];

	job->output = tmpfile();
	job->pid = job->output ? fork() : -1;
	if (!job->pid)
		exit(prctl(PR_SET_PDEATHSIG, SIGKILL) ||
		     dup2(fileno(job->output), STDOUT_FILENO) < 0 ||
		     !rig_run_board(directory, rig_boards[index], ""));
	rig_tests += rig_count_tests(rig_boards[index]);

	return job->pid > 0 || rig_fail("cannot start %s: %m", rig_boards[index]->name);
}

/* Waits for any job, and prints its output. */
static bool rig_end_job(void)
{
	int status = -1, c;
	pid_t pid = wait(&status);

	for (struct rig_job *job = rig_jobs; job < rig_jobs + RIG_BOARDS; job++) {
		if (job->pid != pid)
			continue;

		rewind(job->output);
		while ((c = getc(job->output)) != EOF)
			putchar(c);
	}

	return !status;
}

static bool rig_run_all(const char *directory)
{
	long room = sysconf(_SC_NPROCESSORS_ONLN), running = 0;
	bool passed = true;

	for (unsigned int next = 0; next < RIG_BOARDS || running;) {
		if (next == RIG_BOARDS || running == room) {
			passed &= rig_end_job();
			running--;
		} else if (rig_start_job(directory, next++)) {
			running++;
		} else {
			passed = false;
		}
	}

	return passed;
}

int main(int argc, char **argv)
{
	bool passed = false;

	if (argc < 2 || argc > 4) {
		fprintf(stderr, "usage: %s DIRECTORY [BOARD [TEXT]]\n", argv[0]);
		return 2;
	}

	setlinebuf(stdout);
	printf("TAP version 13\n");
	if (argc == 2)
		passed = rig_run_all(argv[1]);
	for (unsigned int i = 0; argc > 2 && i < RIG_BOARDS; i++)
		if (!strcmp(argv[2], rig_boards[i]->name))
			passed = rig_run_board(argv[1], rig_boards[i], argc == 4 ? argv[3] : "");
	printf("1..%u\n", rig_tests);

	return !passed;
}

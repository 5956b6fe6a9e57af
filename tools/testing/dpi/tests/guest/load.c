// SPDX-License-Identifier: GPL-2.0
/* Processes that get in the display's way, while the commands that follow run. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "guest.h"

#define GUEST_WORKERS	3
#define GUEST_TRIES	4

static pid_t guest_workers[GUEST_WORKERS];

/* What @work returns is added up by "gather". */
static int guest_start_workers(int (*work)(int worker, const char *args), const char *args)
{
	for (int i = 0; i < GUEST_WORKERS; i++) {
		guest_workers[i] = fork();
		if (guest_workers[i] < 0)
			return -errno;
		if (!guest_workers[i])
			_exit(work(i, args));
	}

	return 0;
}

static int guest_gather(const char *args, char *reply)
{
	int sum = 0, status;

	for (int i = 0; i < GUEST_WORKERS; i++) {
		if (waitpid(guest_workers[i], &status, 0) < 0 || !WIFEXITED(status))
			return -ECHILD;
		sum += WEXITSTATUS(status);
	}
	sprintf(reply, "%d", sum);

	return 0;
}

static long long guest_now_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

static int guest_spin(int worker, const char *args)
{
	long long end = guest_now_ms() + atoi(args);

	while (guest_now_ms() < end)
		;

	return 0;
}

/* hog MILLISECONDS */
static int guest_hog(const char *args, char *reply)
{
	return guest_start_workers(guest_spin, args);
}

/* Tries until the file takes a value, or a few times. Returns whether it did. */
static int guest_write_at_random(const char *path, unsigned int *seed)
{
	static const char *const words[] = {
		"frame-sync", "low-grey", "high-grey-sync", "high-grey-async", "double", "none",
		"srgb", "grid", "auto", "0", "1", "2", "4", "16", "50", "0x42", "1000", "-1", "%n",
	};
	int fd = open(path, O_WRONLY), taken = 0;

	for (int try = 0; fd >= 0 && !taken && try < GUEST_TRIES; try++) {
		const char *word = words[rand_r(seed) % (sizeof(words) / sizeof(*words))];

		taken = pwrite(fd, word, strlen(word), 0) > 0;
	}
	close(fd);

	return taken;
}

static int guest_write_share(int worker, const char *args)
{
	static const char *const places[] = {
		GUEST_DISPLAY "*", "/sys/class/backlight/*/b*", GUEST_DEBUG "*",
		GUEST_DEBUG "registers/*",
	};
	unsigned int round, shares, seed;
	int taken = 0;
	glob_t files;

	if (sscanf(args, "%u %u", &round, &shares) != 2)
		abort();
	for (size_t i = 0; i < sizeof(places) / sizeof(*places); i++)
		if (glob(places[i], i ? GLOB_APPEND : 0, NULL, &files))
			abort();

	seed = round * GUEST_WORKERS + worker;
	shares *= GUEST_WORKERS;
	/* This file is the driver core's, and would keep the display from binding again. */
	for (size_t i = seed % shares; i < files.gl_pathc; i += shares)
		if (!strstr(files.gl_pathv[i], "driver_override"))
			taken += guest_write_at_random(files.gl_pathv[i], &seed);

	return taken;
}

/* meddle ROUND SHARES: so many rounds write to every file; "gather" counts the values taken */
static int guest_meddle(const char *args, char *reply)
{
	return guest_start_workers(guest_write_share, args);
}

const struct guest_command guest_load_commands[] = {
	{ "hog", guest_hog },
	{ "meddle", guest_meddle },
	{ "gather", guest_gather },
	{ }
};

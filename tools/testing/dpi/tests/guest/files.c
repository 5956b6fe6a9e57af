// SPDX-License-Identifier: GPL-2.0
/* A program that keeps the display's other files open, and its framebuffer mapped. */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "guest.h"

#define GUEST_FILES	(sizeof(guest_paths) / sizeof(*guest_paths))

static const char *const guest_paths[] = {
	GUEST_DISPLAY "gain_red", GUEST_DISPLAY "settings", "/sys/class/backlight/*/brightness",
	GUEST_DEBUG "counters", GUEST_DEBUG "registers/08", GUEST_DEBUG "stream",
};

static int guest_files[GUEST_FILES], guest_fb;
static void *guest_fb_map;

static int guest_map_fb(void)
{
	char path[32];
	glob_t found;

	if (glob(GUEST_DISPLAY "graphics/fb*", 0, NULL, &found))
		return -ENOENT;
	snprintf(path, sizeof(path), "/dev%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);

	guest_fb = guest_open(path, O_RDWR);
	if (guest_fb < 0)
		return guest_fb;

	guest_fb_map = mmap(NULL, getpagesize(), PROT_READ | PROT_WRITE, MAP_SHARED, guest_fb, 0);
	if (guest_fb_map == MAP_FAILED)
		return -errno;
	memset(guest_fb_map, 0x55, getpagesize());

	return 0;
}

static int guest_hold(const char *args, char *reply)
{
	for (size_t i = 0; i < GUEST_FILES; i++) {
		guest_files[i] = guest_open(guest_paths[i], O_RDWR);
		if (guest_files[i] < 0) {
			sprintf(reply, "%s", guest_paths[i]);
			return guest_files[i];
		}
	}

	return guest_map_fb();
}

/* release [gone]: uses each file once more, which must fail if its device has gone */
static int guest_release(const char *args, char *reply)
{
	char text[64];
	int ret = 0;

	for (size_t i = 0; i < GUEST_FILES; i++) {
		if (!strcmp(args, "gone") && (read(guest_files[i], text, sizeof(text)) >= 0 ||
					      write(guest_files[i], "50", 2) >= 0)) {
			sprintf(reply, "%s outlives its device", guest_paths[i]);
			ret = -EEXIST;
		}
		close(guest_files[i]);
	}

	memset(guest_fb_map, 0xaa, getpagesize());
	munmap(guest_fb_map, getpagesize());
	close(guest_fb);

	return ret;
}

static long guest_flips(void)
{
	char text[512] = "", *line;
	int fd = guest_open(GUEST_DEBUG "counters", O_RDONLY);

	line = read(fd, text, sizeof(text) - 1) > 0 ? strstr(text, "flips:") : NULL;
	close(fd);

	return line ? atol(line + strlen("flips:")) : -1;
}

/* scribble MILLISECONDS: keeps writing to the held framebuffer; the flips and page faults */
static int guest_scribble(const char *args, char *reply)
{
	long flips = guest_flips();
	struct rusage before, after;
	struct timespec next;

	getrusage(RUSAGE_THREAD, &before);
	clock_gettime(CLOCK_MONOTONIC, &next);
	for (int ms = 0; ms < atoi(args); ms++) {
		memset(guest_fb_map, ms, sizeof(int));
		next.tv_nsec += 1000000;
		next.tv_sec += next.tv_nsec / 1000000000;
		next.tv_nsec %= 1000000000;
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, NULL);
	}
	getrusage(RUSAGE_THREAD, &after);
	sprintf(reply, "%ld %ld", guest_flips() - flips, after.ru_minflt - before.ru_minflt);

	return 0;
}

const struct guest_command guest_file_commands[] = {
	{ "hold", guest_hold },
	{ "scribble", guest_scribble },
	{ "release", guest_release },
	{ }
};

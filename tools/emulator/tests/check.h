/* SPDX-License-Identifier: GPL-2.0 */
/* What every test program includes. The harness runs each test in a process of its own. */
#ifndef EMU_TESTS_CHECK_H
#define EMU_TESTS_CHECK_H

#include "kselftest_harness.h"

#include <errno.h>
#include <math.h>

#include "host.h"

#define PANEL(...)	((struct emu_config){ __VA_ARGS__ })

static inline bool close_to(double expected, double seen)
{
	if (fabs(seen - expected) <= 0.0001 * fabs(expected))
		return true;
	printf("# expected %g, seen %g\n", expected, seen);
	return false;
}

static inline bool says(const char *text, const char *part)
{
	if (!strstr(text, part))
		printf("# \"%s\" lacks \"%s\"\n", text, part);
	return strstr(text, part);
}

/* Each test drives one panel, which stays reachable until its process ends. */
static struct host the_host;

static inline struct host *new_host(struct emu_config config)
{
	host_free(&the_host);
	host_init(&the_host, config);
	return &the_host;
}

/* A start and two whole frames. Returns the first rule broken, or "none". */
static inline const char *run(struct host *host)
{
	host_start(host);
	host_frame(host, 1);
	host_frame(host, 1);
	return host_finish(host);
}

/* A host that has shown one good frame. */
static inline struct host *running_host(struct emu_config config)
{
	struct host *host = new_host(config);

	host_start(host);
	host_frame(host, 1);
	host_frame(host, 1);
	host_send(host);
	return host;
}

static inline uint64_t total_light(struct host *host)
{
	const uint32_t *light = emu_light(host->emu);
	uint64_t total = 0;

	for (unsigned int i = 0; i < host->leds; i++)
		total += light[i];
	return total;
}

#endif

// SPDX-License-Identifier: GPL-2.0
/*
 * Each of the link's allocations fails in turn. Most are made by kernel threads,
 * which a task's fail-nth would miss. So an allocator is told to look only at
 * those with the link's code on the stack, and to fail when its count of them,
 * which never starts again, reaches the interval.
 */

#include <stdlib.h>

#include "faults.h"

#define SLABS			"/sys/kernel/debug/failslab/"
#define PAGES			"/sys/kernel/debug/fail_page_alloc/"
#define CACHES			"/sys/kernel/slab/"
/* Both allocators have the same filters. In a sweep, only one has failures left. */
#define SET			"write-all /sys/kernel/debug/fail*/"
#define ARM			SET "probability 100"
#define DISARM			SET "probability 0"
#define SETTLE			"write " RIG_HOST_PARAMETERS "settle 1"
#define MOST_ALLOCATIONS	2000
/* Two to measure the clock, and two for the frames. */
#define BUFFERS			4
#define NO_BUFFER		"is CMA too small?"

/* @counted is its own count, as of its last failure. */
struct allocator {
	const char *times;
	const char *interval;
	unsigned int counted;
};

static struct allocator slabs = { .times = SLABS "times", .interval = SLABS "interval" };
static struct allocator pages = { .times = PAGES "times", .interval = PAGES "interval" };
/* The file that reads 0 once the present round has had its failure. */
static const char *countdown;
static unsigned int refusals;

/* @filter is "require" or "reject". The guest's file @range has offsets from @base. */
static bool set_filter(const char *filter, const char *range, unsigned long base)
{
	unsigned long start, end;

	RIG_CHECK(rig_do("read /%s.range", range));
	RIG_CHECK(sscanf(rig_reply, "%lu %lu", &start, &end) == 2);

	return rig_do(SET "%s-start %lu && " SET "%s-end %lu", filter, base + start, filter,
		      base + end);
}

static unsigned long module_text(void)
{
	RIG_CHECK(rig_do("read /sys/module/dpled/sections/.text"));

	return strtoul(rig_reply, NULL, 0);
}

static bool watch(const char *range, unsigned long base)
{
	rig_excuse_lost_damage();

	return rig_do(DISARM " && " SET "times 0") &&
	       rig_do(SET "reject-start 0 && " SET "reject-end 0") &&
	       set_filter("require", range, base);
}

/* Every page, and every cache but those of the checkers, whose failures the driver never sees. */
bool rig_choose_allocations(void)
{
	return rig_do("write-all " CACHES "*/failslab 1") &&
	       rig_do("write-all " CACHES "kmemleak_*/failslab 0") &&
	       rig_do("write " CACHES "debug_objects_cache/failslab 0") &&
	       rig_do("write " SLABS "cache-filter Y") &&
	       rig_do("write " PAGES "min-order 0 && write " PAGES "ignore-gfp-highmem N") &&
	       rig_do(SET "ignore-gfp-wait N && " SET "verbose 0");
}

/*
 * Runs @step, which arms and disarms, for every so many of its allocations, and
 * returns about how many there are.
 */
static unsigned int fail_each(struct allocator *allocator, bool (*step)(unsigned int nth),
			      unsigned int usual_stride)
{
	unsigned int stride = rig_option("STRIDE", usual_stride), failures = 0, nth;
	bool past_last = false;

	countdown = allocator->times;
	refusals = 0;
	for (nth = 1; !past_last; nth += stride, failures++) {
		unsigned int interval = allocator->counted + nth;

		RIG_CHECK(nth < MOST_ALLOCATIONS);
		RIG_CHECK(rig_do("write /dev/kmsg <6>failing allocation %u", nth));
		RIG_CHECK(rig_do("write %s %u", allocator->interval, interval));
		RIG_CHECK(rig_do("write %s 1", countdown));
		RIG_CHECK(step(nth));

		/* Past the last one, go on until it does fail, so that the count is known. */
		for (int again = 0; rig_number(countdown, ""); again++) {
			past_last = true;
			RIG_CHECK(again < 3 && step(nth));
		}
		/* An interval of 1 is not counted. */
		allocator->counted = interval > 1 ? interval : 0;
	}
	printf("# %u failures, %u apart; %u refusals\n", failures, stride, refusals);

	return nth - stride;
}

static bool start_flip_and_stop(unsigned int nth)
{
	RIG_CHECK(rig_do(ARM " && draw %u && flip %u", nth, nth + 1) && rig_comes_to_show(nth + 1));
	RIG_CHECK(rig_do("off && " DISARM));

	return rig_is_stopped();
}

bool rig_commits_lack_memory(void)
{
	RIG_CHECK(rig_do("draw 1 && off") && rig_is_stopped());
	RIG_CHECK(watch("link", module_text()) && fail_each(&slabs, start_flip_and_stop, 3) > 50);

	return !rig_number(RIG_COUNTERS, "restarts:") && rig_do("close");
}

bool rig_memory_runs_out(void)
{
	struct rig_played played;

	RIG_CHECK(watch("link", module_text()) && rig_do(SET "interval 1 && " SET "times -1"));
	RIG_CHECK(rig_do("play 1 && " ARM " && sleep 500 && stop && flip 3 && " DISARM));
	RIG_CHECK(rig_do("sleep 900") && rig_comes_to_show(3));
	RIG_CHECK(rig_number(RIG_COUNTERS, "link_errors:") > 0);

	/* If the panel cannot even be stopped, its next start and stop are sound. */
	RIG_CHECK(rig_do(ARM " && off && " DISARM) && rig_tape_play(&played));
	RIG_CHECK(rig_do("draw 4") && rig_comes_to_show(4));

	return rig_do("off") && rig_is_stopped() && rig_do("close");
}

static bool load(unsigned int nth)
{
	int ret = rig_try(ARM " && insmod dpled");

	refusals += !!ret;

	return rig_do(DISARM) && (ret || rig_do("rmmod dpled"));
}

bool rig_port_lacks_memory(void)
{
	RIG_CHECK(rig_do(RIG_DROP_CONSOLE " && rmmod dpled"));
	RIG_CHECK(rig_do("%s", RIG_HOST->rmmod) && watch("port", 0));
	RIG_CHECK(fail_each(&slabs, load, 5) > 10 && refusals);

	return rig_do("insmod dpled && %s", RIG_HOST->insmod) && rig_await(RIG_IS_BOUND);
}

/* The host makes our connector as it binds, and the display then follows by itself. */
static bool probe(unsigned int nth)
{
	bool host_bound = !rig_try(ARM " && %s", RIG_HOST->bind);
	struct rig_played played;

	/* Unless its last probe failed. */
	RIG_CHECK(rig_do(SETTLE));
	if (rig_try(RIG_IS_BOUND) && rig_number(countdown, ""))
		rig_try(RIG_BIND_DISPLAY);
	RIG_CHECK(rig_do(DISARM));
	refusals += !!rig_try(RIG_IS_BOUND);

	RIG_CHECK((!host_bound || rig_do("%s", RIG_HOST->unbind)) && rig_tape_play(&played));

	return !played.rough_stops && !played.lit_stops;
}

static bool probes_in_the_end(void)
{
	RIG_CHECK(rig_do("%s", RIG_HOST->bind) && rig_await(RIG_IS_BOUND));
	RIG_CHECK(rig_do("read " RIG_DISPLAY "/drm/card1/dev"));

	return rig_do("draw 1") && rig_comes_to_show(1) && rig_do("close");
}

bool rig_probe_lacks_memory(void)
{
	RIG_CHECK(rig_do("%s", RIG_HOST->unbind) && watch("link", module_text()));
	rig_excuse("*ERROR* failed to attach bridge");
	RIG_CHECK(set_filter("reject", "commit", module_text()));
	RIG_CHECK(fail_each(&slabs, probe, 1) > 30 && refusals);

	return probes_in_the_end();
}

bool rig_probe_commits_lack_memory(void)
{
	RIG_CHECK(rig_do("%s", RIG_HOST->unbind) && watch("commit", module_text()));
	RIG_CHECK(fail_each(&slabs, probe, 29) > 100 && !refusals);

	return probes_in_the_end();
}

/* A sweep may end on a probe that failed, and the driver core does not try those again. */
static bool waits_for_host_again(void)
{
	RIG_CHECK(rig_do("%s && " SETTLE, RIG_HOST->bind));
	RIG_CHECK(!rig_try(RIG_IS_BOUND) || rig_do(RIG_BIND_DISPLAY));

	return rig_do("%s", RIG_HOST->unbind);
}

/* SPI has these too, but there they have no host to give back. */
bool rig_rest_of_probe_lacks_memory(void)
{
	RIG_CHECK(rig_do("%s", RIG_HOST->unbind) && watch("driver", module_text()));
	rig_excuse("*ERROR*");
	RIG_CHECK(set_filter("reject", "link", module_text()));
	RIG_CHECK(fail_each(&slabs, probe, 61) > 300 && refusals);

	return waits_for_host_again() && probes_in_the_end();
}

/* A cache that gets no page fails the object, and that has a round of its own. */
bool rig_probe_lacks_pages(void)
{
	RIG_CHECK(rig_do("%s", RIG_HOST->unbind) && watch("driver", module_text()));
	rig_excuse("*ERROR* fbdev-shmem: Failed to setup emulation");
	RIG_CHECK(set_filter("reject", "refill", 0));
	RIG_CHECK(fail_each(&pages, probe, 1) > 1 && refusals);

	return waits_for_host_again() && probes_in_the_end();
}

/* They come from CMA, which has no fault injection, so the host refuses them itself. */
bool rig_probe_lacks_buffers(void)
{
	unsigned int told = rig_logged(NO_BUFFER);

	RIG_CHECK(rig_do("%s", RIG_HOST->unbind) && watch("link", module_text()));
	countdown = RIG_HOST_PARAMETERS "fail_buffer";
	refusals = 0;
	for (unsigned int nth = 1; nth <= BUFFERS + 1; nth++)
		RIG_CHECK(rig_do("write %s %u", countdown, nth) && probe(nth));
	RIG_CHECK(refusals == BUFFERS && rig_logged(NO_BUFFER) == told + BUFFERS);

	return rig_do("write %s 0", countdown) && probes_in_the_end();
}

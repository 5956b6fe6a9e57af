/* SPDX-License-Identifier: GPL-2.0 */
/* Runs something again and again, with each of its kernel allocations failing in turn. */
#ifndef RIG_SHORTAGE_H
#define RIG_SHORTAGE_H

#include <sys/types.h>

#include "rig.h"

/**
 * struct rig_sweep - one such series
 * @name: for the logs
 * @thread: whose allocations fail; 0 for the caller
 * @round: does the thing once, between rig_shortage_begin() and rig_shortage_end(),
 *	and puts everything back. It returns false if the outcome was wrong.
 * @data: for @round
 * @objects: slab allocations that have been failed
 * @caches: from which those were
 * @pages: page allocations that have been failed
 * @refusals: rounds in which a failure ended the thing with an error
 * @fail_nth: private, as is the rest
 */
struct rig_sweep {
	const char *name;
	pid_t thread;
	bool (*round)(struct rig_sweep *sweep);
	void *data;
	u32 objects;
	u32 caches;
	u32 pages;
	u32 refusals;

	int fail_nth;
	int may_fail;
	u32 nth;
	u32 made;
	int result;
	bool lasting;
};

/* These end the test at the first wrong outcome. */
void rig_sweep_slabs(struct rig_sweep *sweep);
void rig_sweep_pages(struct rig_sweep *sweep);
/* Prints the counts. */
void rig_sweep_report(const struct rig_sweep *sweep);

void rig_shortage_begin(struct rig_sweep *sweep);
/* Takes the thing's result, 0 or a negative errno, and returns it. */
int rig_shortage_end(struct rig_sweep *sweep, int result);
/* One write() between those two. */
int rig_shortage_write(struct rig_sweep *sweep, const char *path, const char *text);

/* Until rig_allow_allocations(), all that any thread makes under a kernel @function fail. */
void rig_deny_allocations(const char *function);
/* Returns how many did. */
u32 rig_allow_allocations(void);

/* The kernel thread of that name. */
pid_t rig_kernel_thread(const char *name);

#endif

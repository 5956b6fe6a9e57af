/* SPDX-License-Identifier: GPL-2.0 */
/* A guest in QEMU, and the tests' way of asking things of it. */
#ifndef DPLED_RIG_MACHINE_H
#define DPLED_RIG_MACHINE_H

#include "kernel_shim.h"

/* Fails the test that rig_run() is running, at once, if @condition is false. */
#define RIG_CHECK(condition)	rig_check(condition, __FILE__, __LINE__, #condition)

#define RIG_DISPLAY		"/sys/devices/platform/led-display"
#define RIG_COUNTERS		"/sys/kernel/debug/dri/led-display/counters"

/* The text of the guest's last answer. */
extern char rig_reply[];

bool rig_run(bool (*test)(void));
void rig_check(bool holds, const char *file, int line, const char *condition);

/* Prints a TAP comment, and returns false. */
__printf(1, 2) bool rig_fail(const char *format, ...);

/* @directory is what build-guest made. There is one guest at a time. */
bool rig_boot(const char *directory, const char *board);
void rig_halt(void);

/* Runs a command of tests/guest, and returns its 0 or negative errno. */
__printf(1, 2) int rig_try(const char *format, ...);
/* The same for one that must succeed. */
__printf(1, 2) bool rig_do(const char *format, ...);
/* Asks again, for up to five seconds of the guest's time. */
bool rig_await(const char *command);

/* The number after @key in a file of the guest, or -1. */
long rig_number(const char *path, const char *key);

/* How often @text has been in the kernel's log. */
unsigned int rig_logged(const char *text);
/* Whether the kernel has neither warned nor logged an error of DRM's since the last call. */
bool rig_kernel_is_well(void);

/* These return memory for the caller to free, or NULL. */
void *rig_screen_dump(size_t *length);
void *rig_physical_memory(unsigned long address, size_t length);

#endif

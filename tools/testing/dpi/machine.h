/* SPDX-License-Identifier: GPL-2.0 */
/* A guest in QEMU, and the tests' way of asking things of it. */
#ifndef DPLED_RIG_MACHINE_H
#define DPLED_RIG_MACHINE_H

#include "kernel_shim.h"

/* Fails the test that rig_run() is running, at once, if @condition is false. */
#define RIG_CHECK(condition)	rig_check(condition, __FILE__, __LINE__, #condition)

#define RIG_DISPLAY		"/sys/devices/platform/led-display"
/* A command. The display's own files appear one by one, before it is bound. */
#define RIG_IS_BOUND		"expect " RIG_DISPLAY "/supplier:*/status active"
#define RIG_DEBUG		"/sys/kernel/debug/dri/led-display"
#define RIG_COUNTERS		RIG_DEBUG "/counters"
#define RIG_TAKEN_AWAY		"the DPI host's CRTC was taken away"

/* The text of the guest's last answer. */
extern char rig_reply[];

/* The number in the environment variable @name, if that is above 0, or else @usual. */
unsigned int rig_option(const char *name, unsigned int usual);

bool rig_run(bool (*test)(void));
void rig_check(bool holds, const char *file, int line, const char *condition);

/* Prints a TAP comment, and returns false. */
__printf(1, 2) bool rig_fail(const char *format, ...);

/* @directory is what build-guest made. There is one guest at a time. */
bool rig_boot(const char *directory, const char *board, unsigned int cpus);
void rig_halt(void);

/*
 * Runs a command of tests/guest, and returns its 0 or negative errno. Commands
 * that are joined by " && " follow each other with no wait for this machine.
 */
__printf(1, 2) int rig_try(const char *format, ...);
/* The same for one that must succeed. */
__printf(1, 2) bool rig_do(const char *format, ...);
/* Sends one that has no answer. */
void rig_tell(const char *command);
/* Asks again, for up to five seconds of the guest's time. */
bool rig_await(const char *command);

/* The number after @key in a file of the guest, or -1. */
long rig_number(const char *path, const char *key);

/* How often @text has been in the kernel's log. */
unsigned int rig_logged(const char *text);
/* Whether the kernel has neither warned nor logged an error of DRM's since the last call. */
bool rig_kernel_is_well(void);
/* Lets the next such call pass over @text. */
void rig_excuse(const char *text);
/* Likewise the warning that any shmem driver gives when fbdev's damage worker gets no memory. */
void rig_excuse_lost_damage(void);
/* Waits for @text to be in the log, for when the guest can no longer answer. */
bool rig_await_logged(const char *text);
/* Has kmemleak search the guest's memory. */
bool rig_has_no_leak(void);

/* These return memory for the caller to free, or NULL. The guest rests until its next command. */
void *rig_screen_dump(size_t *length);
void *rig_physical_memory(unsigned long address, size_t length);

#endif

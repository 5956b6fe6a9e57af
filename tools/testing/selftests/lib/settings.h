/* SPDX-License-Identifier: GPL-2.0 */
/* Checks for tests that change settings. */
#ifndef RIG_SETTINGS_H
#define RIG_SETTINGS_H

#include "rig.h"

/* The write fails with @error, changes nothing, and logs one line that holds @reason. */
bool rig_refuses(struct rig *rig, const char *file, const char *value, int error,
		 const char *reason);

/* Waits until every chip for @colour has @bits under @mask in a register. */
bool rig_wait_register(struct rig *rig, u32 colour, u32 address, u32 mask, u32 bits);

struct emu_counters rig_counters(struct rig *rig);

#endif

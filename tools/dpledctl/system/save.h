/* SPDX-License-Identifier: GPL-2.0 */
/* Makes a description last: an overlay on the boot partition, and its line in config.txt. */
#ifndef CTL_SAVE_H
#define CTL_SAVE_H

#include "desc/desc.h"
#include "device.h"

struct ctl_save;

/* Whether this machine has a config.txt to save to. */
bool ctl_can_save(void);

/*
 * Works out every change for a resolved @desc, and writes the new files under
 * other names, so that a full partition is found too. The next boot is as before
 * until the commit. A refusal leaves *@save NULL.
 */
int ctl_save_prepare(struct ctl_save **save, const struct dpled_device *device,
		     struct dpled_desc *desc, struct dpled_error *err);

/* Puts all of the files in place and prints the changes, or changes nothing. */
int ctl_save_commit(struct ctl_save *save, struct dpled_error *err);

/* Removes what was not committed. Takes NULL too. */
void ctl_save_free(struct ctl_save *save);

/* Tells the owner if the next boot loads a saved description, which a revert does not undo. */
void ctl_save_note_revert(void);

#endif

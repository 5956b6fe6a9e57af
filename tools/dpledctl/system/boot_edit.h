/* SPDX-License-Identifier: GPL-2.0 */
/* Works out how config.txt must change to load the saved overlay. It writes no file. */
#ifndef CTL_BOOT_EDIT_H
#define CTL_BOOT_EDIT_H

#include "boot_config.h"

#define CTL_SAVED_OVERLAY	"dpled-panel"

/**
 * struct ctl_boot_edit - the changes
 * @overlay: the name to save the overlay under
 * @replaced: the overlay that it takes the place of; empty if none can be read
 * @texts: the new text of each of the config's files; empty for one that stays as it is
 * @summary: the lines that go and come, for the owner
 */
struct ctl_boot_edit {
	char overlay[32];
	struct dpled_bytes replaced;
	struct dpled_bytes texts[CTL_BOOT_MAX_FILES];
	struct dpled_bytes summary;
};

/* Refuses if it is not certain which line this Pi boots with. Free @edit either way. */
int ctl_boot_edit_plan(struct ctl_boot_edit *edit, const struct ctl_boot_config *config,
		       struct dpled_error *err);
void ctl_boot_edit_free(struct ctl_boot_edit *edit);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A Raspberry Pi's config.txt, and the overlays beside it. */
#ifndef CTL_BOOT_CONFIG_H
#define CTL_BOOT_CONFIG_H

#include <limits.h>

#include "desc/desc.h"
#include "file.h"

struct ctl_boot_config {
	char folder[PATH_MAX];
	char path[PATH_MAX + 32];
	struct dpled_bytes text;
};

int ctl_boot_config_read(struct ctl_boot_config *config, struct dpled_error *err);
void ctl_boot_config_free(struct ctl_boot_config *config);

/* The next line at or after @from that loads an overlay with a display in it. Empty if none. */
struct dpled_text ctl_boot_config_find(const struct ctl_boot_config *config, const char *from);

/* Installs an overlay for @desc, and makes config.txt load it in place of the old one. */
int ctl_boot_config_save(const struct ctl_boot_config *config, struct dpled_desc *desc,
			 struct dpled_error *err);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A display's power-supply and enable-gpios, which point to other nodes and are in no PANEL. */
#ifndef CTL_SAVE_SUPPLY_H
#define CTL_SAVE_SUPPLY_H

#include "device.h"

/*
 * Overlay source that gives the node labelled "dpled" those of the running display.
 * @replaced is the overlay that will no longer be loaded, or NULL. Refuses what
 * it cannot carry over. Free @source either way; it may be left empty.
 */
int ctl_supply_source(struct dpled_bytes *source, const struct dpled_device *device,
		      const void *replaced, struct dpled_error *err);

#endif

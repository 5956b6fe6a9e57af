/* SPDX-License-Identifier: GPL-2.0 */
/* What the running kernel can tell about a display's panel. */
#ifndef CTL_LIVE_H
#define CTL_LIVE_H

#include "device.h"
#include "dpledctl/ctl.h"

/* N of the /dev/dpled-virtN that the display is plugged into, or -1. */
int ctl_virtual_number(const struct dpled_device *device);

/* Adds the display's properties to @desc, below typed ones. Returns 1 if its link is not known. */
int ctl_learn(struct dpled_desc *desc, const struct dpled_device *device, struct dpled_error *err);

/* Resolves the PANEL. What was not typed comes from the display's own description. */
int ctl_resolve_live(const struct ctl_args *args, const struct dpled_device *device,
		     struct dpled_error *err);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Describes a running display anew, through the driver's new_description and apply files. */
#ifndef CTL_APPLY_H
#define CTL_APPLY_H

#include "live.h"

/* Whether the loaded driver lets this process do so. */
int ctl_may_apply(struct dpled_error *err);

/* Takes a resolved desc. A refusal leaves the old description running. */
int ctl_apply_desc(const struct dpled_device *device, const struct dpled_desc *desc,
		   struct dpled_error *err);

/* Takes the driver's own format, in which "" stands for the devicetree. */
int ctl_apply_text(const struct dpled_device *device, const char *text, struct dpled_error *err);

#endif

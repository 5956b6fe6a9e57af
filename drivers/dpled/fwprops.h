/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_FWPROPS_H
#define DPLED_FWPROPS_H

#include "core/base/props.h"

struct device;

/* A device's properties, for the core. */
struct dpled_fwprops {
	struct dpled_props props;
	struct device *dev;
};

/* Gives the description that was applied to @dev, or else its devicetree or software node. */
const struct dpled_props *dpled_fwprops_init(struct dpled_fwprops *fwprops, struct device *dev);

#endif

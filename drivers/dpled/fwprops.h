/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_FWPROPS_H
#define DPLED_FWPROPS_H

#include "core/base/props.h"

struct device;

/* A device's properties, from the devicetree or a software node, for the core. */
struct dpled_fwprops {
	struct dpled_props props;
	struct device *dev;
};

const struct dpled_props *dpled_fwprops_init(struct dpled_fwprops *fwprops, struct device *dev);

#endif

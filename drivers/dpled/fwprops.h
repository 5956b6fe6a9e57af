/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_FWPROPS_H
#define DPLED_FWPROPS_H

#include "core/settings/description.h"

struct device;

/* A device's properties, for the core. */
struct dpled_fwprops {
	struct dpled_props props;
	struct device *dev;
};

/* Reads @dev's devicetree or software node. */
const struct dpled_props *dpled_fwprops_init(struct dpled_fwprops *fwprops, struct device *dev);

/* The chip by which @dev has matched its driver, or NULL. */
const struct dpled_chip *dpled_fwprops_chip(struct device *dev, struct dpled_error *err);

/* The node as a description, less its link. Returns NULL if out of memory. */
struct dpled_description *dpled_fwprops_describe(struct device *dev);

#endif

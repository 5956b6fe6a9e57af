/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_FDT_PROPS_H
#define DPLED_FDT_PROPS_H

#include "core/base/props.h"

/* A node of a flattened devicetree, for the core's parsers. */
struct dpled_fdt_props {
	struct dpled_props props;
	const void *fdt;
	int node;
};

const struct dpled_props *dpled_fdt_props_init(struct dpled_fdt_props *fdt_props, const void *fdt,
					       int node);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_GEOMETRY_H
#define DPLED_GEOMETRY_H

#include "geometry_types.h"

/* The values of depuw,colour-sets. Ends with NULL. */
extern const char *const dpled_set_layout_names[];

/* Whether a position in a module's chain lies in one of the holes. */
bool dpled_geometry_is_hole(const struct dpled_geometry *geometry, u32 position);

/*
 * Refuses all that is wrong with a geometry, so that dpled_layout_init() need not.
 * @max_scan is the limit of the chip that is named @chip.
 */
int dpled_geometry_parse(struct dpled_geometry *geometry, const char *chip, u32 max_scan,
			 const struct dpled_props *props, struct dpled_error *err);

#endif

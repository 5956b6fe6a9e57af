/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_WALL_H
#define DPLED_WALL_H

#include "geometry_types.h"

#define DPLED_FULL_GAIN		100

/* Places the modules, reads their gains and sizes the canvas. */
int dpled_wall_parse(struct dpled_geometry *geometry, const struct dpled_props *props,
		     struct dpled_error *err);

/* The part of the canvas that a module shows; empty if it is absent. */
struct dpled_rect dpled_wall_rect(const struct dpled_geometry *geometry, u32 module);

/* The canvas index of the pixel that is at @x, @y when the module is held upright. */
u32 dpled_wall_index(const struct dpled_geometry *geometry, u32 module, u32 x, u32 y);

#endif

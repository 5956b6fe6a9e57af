/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_GEOMETRY_TYPES_H
#define DPLED_GEOMETRY_TYPES_H

#include "core/base/props.h"

#define DPLED_MAX_MODULE_SIDE	1024
#define DPLED_MAX_CANVAS_SIDE	8192
#define DPLED_MAX_CANVAS_PIXELS	(2048 * 2048)
#define DPLED_MAX_MODULES	256
#define DPLED_MAX_MODULE_SETS	4
#define DPLED_MAX_CHIPS		4096
#define DPLED_MAX_RUNS		256
#define DPLED_MAX_HOLES		32
#define DPLED_MAX_MULTIPLEX	22
/* The numbers from there to here are second names for earlier patterns. */
#define DPLED_MAX_MULTIPLEX_ALIAS 24

/* As x and y in depuw,module-positions: the module is left out. */
#define DPLED_NO_POSITION	U32_MAX

/* In pin_colour[], for a pin that has no LEDs. */
#define DPLED_NO_COLOUR		DPLED_COLOURS

enum dpled_set_layout {
	DPLED_SETS_SINGLE,
	DPLED_SETS_STACKED,
	DPLED_SETS_SIDE_BY_SIDE,
	DPLED_SETS_QUADRANTS,
	DPLED_SETS_THIRDS,
};

/* Pixels that follow each other in the chain; leftwards from @x if @length is negative. */
struct dpled_run {
	u16 band;
	u16 x;
	s16 length;
};

/* Chain positions of a module that have no LED. */
struct dpled_hole {
	u16 first;
	u16 count;
};

/**
 * struct dpled_module - where a module hangs
 * @x: of its top left corner on the canvas, once turned
 * @y: likewise
 * @rotation: clockwise, in degrees
 * @mirror: left and right are swapped, before it is turned
 * @absent: it is missing from its chain, or stays dark
 * @gain: percentage of full light for each colour
 * @pin_colour: the LED colour on its R, G and B pins
 */
struct dpled_module {
	u16 x;
	u16 y;
	u16 rotation;
	bool mirror;
	bool absent;
	u8 gain[DPLED_COLOURS];
	u8 pin_colour[DPLED_COLOURS];
};

/**
 * struct dpled_geometry - how the LEDs are wired, checked but not yet tabulated
 * @module_width: in pixels
 * @module_height: in pixels
 * @scan: lines that the row driver selects
 * @scan_assumed: the node has no scan, so it is the usual one for the height and pattern
 * @set_layout: how the colour sets divide a module into regions
 * @module_sets: colour sets on a module
 * @set_order: for each set, its region, counted in reading order
 * @multiplex: numbered scan pattern; 0 if plain or given as runs
 * @run_count: entries in @runs; 0 unless the pattern was given as runs
 * @runs: the pattern
 * @hole_count: entries in @holes
 * @holes: unconnected chain positions
 * @reverse_channels: OUT0 is a chip's leftmost output, not OUT15
 * @pin_colour: the LED colour on the R, G and B pin of each set of module 0
 * @mixed_orders: some module has those colours on other pins
 * @chain: modules on each chain
 * @parallel: chains
 * @modules: chain by chain; within a chain, first the one whose words are sent first
 * @width: of the canvas
 * @height: of the canvas
 * @sets: colour sets on the link
 * @chips: chips on one data line, over the whole chain
 */
struct dpled_geometry {
	u32 module_width;
	u32 module_height;
	u32 scan;
	bool scan_assumed;
	enum dpled_set_layout set_layout;
	u32 module_sets;
	u8 set_order[DPLED_MAX_MODULE_SETS];
	u32 multiplex;
	u32 run_count;
	struct dpled_run runs[DPLED_MAX_RUNS];
	u32 hole_count;
	struct dpled_hole holes[DPLED_MAX_HOLES];
	bool reverse_channels;
	u8 pin_colour[DPLED_COLOURS];
	bool mixed_orders;
	u32 chain;
	u32 parallel;
	struct dpled_module modules[DPLED_MAX_MODULES];

	u32 width;
	u32 height;
	u32 sets;
	u32 chips;
};

/* A module is divided into this many regions across and down, one for each colour set. */
static inline u32 dpled_region_columns(const struct dpled_geometry *geometry)
{
	return geometry->set_layout == DPLED_SETS_SIDE_BY_SIDE ||
	       geometry->set_layout == DPLED_SETS_QUADRANTS ? 2 : 1;
}

static inline u32 dpled_region_rows(const struct dpled_geometry *geometry)
{
	if (geometry->set_layout == DPLED_SETS_THIRDS)
		return 3;

	return geometry->set_layout == DPLED_SETS_STACKED ||
	       geometry->set_layout == DPLED_SETS_QUADRANTS ? 2 : 1;
}

static inline u32 dpled_region_width(const struct dpled_geometry *geometry)
{
	return geometry->module_width / dpled_region_columns(geometry);
}

/* Rows of a region that one line lights. */
static inline u32 dpled_region_bands(const struct dpled_geometry *geometry)
{
	return geometry->module_height / dpled_region_rows(geometry) / geometry->scan;
}

/* Pixels that one colour set of one module lights on one line. */
static inline u32 dpled_line_pixels(const struct dpled_geometry *geometry)
{
	return dpled_region_width(geometry) * dpled_region_bands(geometry);
}

static inline u32 dpled_module_count(const struct dpled_geometry *geometry)
{
	return geometry->chain * geometry->parallel;
}

#endif

// SPDX-License-Identifier: GPL-2.0
/* From a guess at the wiring to properties, and through the driver's parser to a table. */

#include "core/panel/pattern.h"
#include "search_state.h"

static const struct dpled_origin dpled_found = { .rank = DPLED_RANK_SUGGESTED };

static int dpled_describe_cells(struct dpled_node *node, const char *name, const u32 *cells,
				u32 count, struct dpled_error *err)
{
	return count ? dpled_node_set_cells(node, name, cells, count, dpled_found, err) : 0;
}

static int dpled_describe_sets(struct dpled_node *node, const struct dpled_geometry *geometry,
			       struct dpled_error *err)
{
	u32 order[DPLED_MAX_MODULE_SETS], sets = geometry->module_sets, set;

	if (geometry->set_layout == DPLED_SETS_STACKED && !geometry->set_order[0] &&
	    !dpled_pattern_has_one_set(geometry->multiplex))
		return 0;

	for (set = 0; set < sets; set++)
		order[set] = geometry->set_order[set];

	return dpled_node_set_string(node, "depuw,colour-sets",
				     dpled_set_layout_names[geometry->set_layout], dpled_found,
				     err) ?:
	       dpled_describe_cells(node, "depuw,colour-set-order", order, sets > 1 ? sets : 0,
				    err);
}

static int dpled_describe_chain(struct dpled_node *node, const struct dpled_geometry *geometry,
				struct dpled_error *err)
{
	u32 runs[DPLED_MAX_RUNS][3], holes[DPLED_MAX_HOLES][2], i;

	for (i = 0; i < geometry->run_count; i++) {
		runs[i][0] = geometry->runs[i].band;
		runs[i][1] = geometry->runs[i].x;
		runs[i][2] = geometry->runs[i].length;
	}
	for (i = 0; i < geometry->hole_count; i++) {
		holes[i][0] = geometry->holes[i].first;
		holes[i][1] = geometry->holes[i].count;
	}

	return dpled_describe_cells(node, "depuw,multiplex", &geometry->multiplex,
				    !!geometry->multiplex, err) ?:
	       dpled_describe_cells(node, "depuw,pixel-runs", (u32 *)runs, 3 * geometry->run_count,
				    err) ?:
	       dpled_describe_cells(node, "depuw,unconnected-channels", (u32 *)holes,
				    2 * geometry->hole_count, err) ?:
	       (geometry->reverse_channels ?
		dpled_node_set(node, "depuw,reverse-channels", NULL, 0, dpled_found, err) : 0);
}

int dpled_describe_geometry(struct dpled_node *node, const struct dpled_geometry *geometry,
			    struct dpled_error *err)
{
	const u32 size[] = { geometry->module_width, geometry->module_height };
	const u32 place[] = { 0, 0, geometry->modules[0].rotation, 0 };
	char order[DPLED_COLOURS + 1] = {};
	u32 pin;

	for (pin = 0; pin < DPLED_COLOURS; pin++)
		order[pin] = "rgbx"[geometry->pin_colour[pin]];

	return dpled_describe_cells(node, "depuw,module-size", size, ARRAY_SIZE(size), err) ?:
	       dpled_describe_cells(node, "depuw,scan", &geometry->scan, 1, err) ?:
	       dpled_node_set_string(node, "depuw,colour-order", order, dpled_found, err) ?:
	       dpled_describe_sets(node, geometry, err) ?:
	       dpled_describe_chain(node, geometry, err) ?:
	       dpled_describe_cells(node, "depuw,chain-length", &geometry->chain,
				    geometry->chain > 1, err) ?:
	       dpled_describe_cells(node, "depuw,parallel-chains", &geometry->parallel,
				    geometry->parallel > 1, err) ?:
	       dpled_describe_cells(node, "depuw,module-positions", place,
				    geometry->modules[0].rotation ? ARRAY_SIZE(place) : 0, err);
}

static int dpled_map_parse(struct dpled_map *map, const struct dpled_node *node,
			   const struct dpled_chip *chip, struct dpled_error *err)
{
	struct dpled_node_props props;
	int ret;

	ret = dpled_geometry_parse(&map->geometry, chip->name, chip->max_scan,
				   dpled_node_props_init(&props, node), err);
	if (!ret && dpled_layout_init(&map->layout, &map->geometry))
		return dpled_fail(err, -ENOMEM, "out of memory");

	return ret;
}

struct dpled_map *dpled_map_new(const struct dpled_geometry *draft, const struct dpled_chip *chip,
				struct dpled_error *err)
{
	struct dpled_map *map = calloc(1, sizeof(*map));
	struct dpled_node node = {};

	if (!map) {
		dpled_fail(err, -ENOMEM, "out of memory");
	} else if (dpled_describe_geometry(&node, draft, err) ||
		   dpled_map_parse(map, &node, chip, err)) {
		free(map);
		map = NULL;
	}
	dpled_node_fini(&node);

	return map;
}

void dpled_map_free(struct dpled_map *map)
{
	if (map)
		dpled_layout_fini(&map->layout);
	free(map);
}

u32 dpled_map_led(const struct dpled_map *map, struct dpled_slot slot)
{
	u32 positions = map->geometry.chips * DPLED_CHANNELS, pixel;

	if (slot.set >= map->geometry.sets || slot.line >= map->geometry.scan ||
	    slot.back >= positions)
		return DPLED_NO_LED;

	pixel = map->layout.pixel_of[((slot.line + 1) * positions - 1 - slot.back) *
				     map->layout.lanes + slot.set];

	return pixel == map->layout.pixels ? DPLED_NO_LED : pixel;
}

bool dpled_map_same(const struct dpled_map *a, const struct dpled_map *b)
{
	return a->layout.tiles == b->layout.tiles && a->layout.lanes == b->layout.lanes &&
	       !memcmp(a->layout.pixel_of, b->layout.pixel_of,
		       a->layout.tiles * DPLED_CHANNELS * a->layout.lanes * sizeof(u32));
}

bool dpled_map_explains(const struct dpled_map *map, const struct dpled_search *search)
{
	u32 i;

	for (i = 0; i < search->sighting_count; i++)
		if (dpled_map_led(map, search->sightings[i].slot) != search->sightings[i].led)
			return false;

	return map->geometry.chips <= search->trial.geometry.chips;
}

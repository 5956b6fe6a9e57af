// SPDX-License-Identifier: GPL-2.0
/* Where each module hangs on the canvas, and how far it is dimmed. */

#include "wall.h"

#define DPLED_MAX_WALL_GAP	1024

/*
 * The wrong row waveform can leave one row selected for every line of the scan.
 * At this percentage of full light, that row still gets less than its usual share.
 */
#define DPLED_TRIAL_GAIN	(DPLED_FULL_GAIN / DPLED_MAX_SCAN)

enum dpled_wall_order {
	DPLED_WALL_ROWS,
	DPLED_WALL_SERPENTINE_ROWS,
	DPLED_WALL_COLUMNS,
	DPLED_WALL_SERPENTINE_COLUMNS,
};

static const char *const dpled_wall_orders[] = {
	"rows", "serpentine-rows", "columns", "serpentine-columns", NULL
};

struct dpled_rect dpled_wall_rect(const struct dpled_geometry *geometry, u32 module)
{
	const struct dpled_module *place = &geometry->modules[module];
	u32 width = geometry->module_width, height = geometry->module_height;

	if (place->absent)
		return (struct dpled_rect){};
	if (place->rotation % 180)
		swap(width, height);

	return (struct dpled_rect){ place->x, place->y, place->x + width, place->y + height };
}

u32 dpled_wall_index(const struct dpled_geometry *geometry, u32 module, u32 x, u32 y)
{
	const struct dpled_module *place = &geometry->modules[module];
	u32 right = geometry->module_width - 1, bottom = geometry->module_height - 1;

	if (place->mirror)
		x = right - x;
	if (place->rotation >= 180) {
		x = right - x;
		y = bottom - y;
	}
	if (place->rotation % 180) {
		y = bottom - y;
		swap(x, y);
	}

	return (place->y + y) * geometry->width + place->x + x;
}

/* Modules are placed in the order of their numbers. */
static int dpled_wall_place(struct dpled_geometry *geometry, u32 module, u32 x, u32 y,
			    u32 rotation, u32 mirror, struct dpled_error *err)
{
	struct dpled_rect rect;
	u32 other;

	if (rotation % 90 || rotation >= 360)
		return dpled_fail(err, -EINVAL, "rotation %u; allowed: 0, 90, 180 or 270",
				  rotation);
	if (mirror > 1)
		return dpled_fail(err, -EINVAL, "mirror %u; allowed: 0 or 1", mirror);

	geometry->modules[module] = (struct dpled_module){
		.x = x, .y = y, .rotation = rotation, .mirror = mirror,
		.gain = { DPLED_FULL_GAIN, DPLED_FULL_GAIN, DPLED_FULL_GAIN },
	};
	rect = dpled_wall_rect(geometry, module);
	if (max(x, y) >= DPLED_MAX_CANVAS_SIDE || max(rect.x2, rect.y2) > DPLED_MAX_CANVAS_SIDE)
		return dpled_fail(err, -ERANGE,
				  "at %u, %u it is off the largest canvas; allowed: %u pixels a side",
				  x, y, DPLED_MAX_CANVAS_SIDE);

	geometry->width = max(geometry->width, rect.x2);
	geometry->height = max(geometry->height, rect.y2);
	if (geometry->width * geometry->height > DPLED_MAX_CANVAS_PIXELS)
		return dpled_fail(err, -ERANGE, "makes the canvas %ux%u; allowed: up to %u pixels",
				  geometry->width, geometry->height, DPLED_MAX_CANVAS_PIXELS);

	for (other = 0; other < module; other++) {
		struct dpled_rect taken = dpled_wall_rect(geometry, other);

		if (rect.x1 < taken.x2 && taken.x1 < rect.x2 && rect.y1 < taken.y2 &&
		    taken.y1 < rect.y2)
			return dpled_fail(err, -EINVAL,
					  "overlaps module %u; allowed: outside x %u to %u, y %u to %u",
					  other, taken.x1, taken.x2 - 1, taken.y1, taken.y2 - 1);
	}

	return 0;
}

/* The property that a grid which has grown too large is most likely due to. */
static const char *dpled_wall_blame(const struct dpled_props *props, u32 row)
{
	if (props->present(props, "depuw,wall-gap"))
		return "depuw,wall-gap";
	if (props->present(props, "depuw,wall-size"))
		return "depuw,wall-size";

	return row ? "depuw,parallel-chains" : "depuw,chain-length";
}

static int dpled_wall_parse_grid(struct dpled_geometry *geometry, const struct dpled_props *props,
				 struct dpled_error *err)
{
	u32 size[2] = { geometry->chain, geometry->parallel }, gap[2] = {};
	u32 count = dpled_module_count(geometry), order = DPLED_WALL_ROWS, place = 0;
	u32 short_chains, module;
	int ret;

	ret = dpled_prop_pair(props, "depuw,wall-size", "columns and rows", 1, DPLED_MAX_MODULES,
			      size, err) ?:
	      dpled_prop_pair(props, "depuw,wall-gap", "between columns and between rows", 0,
			      DPLED_MAX_WALL_GAP, gap, err) ?:
	      dpled_prop_choice(props, "depuw,wall-order", dpled_wall_orders, &order, err);
	if (ret)
		return ret;

	/* The last chains may be one module shorter than the others. */
	short_chains = count - size[0] * size[1];
	if (short_chains >= geometry->parallel || (short_chains && geometry->chain == 1))
		return dpled_fail(err, -EINVAL,
				  "depuw,wall-size: %u by %u is %u modules; allowed: %u, which is depuw,chain-length times depuw,parallel-chains",
				  size[0], size[1], size[0] * size[1], count);

	for (module = 0; module < count; module++) {
		bool by_columns = order >= DPLED_WALL_COLUMNS;
		u32 column = by_columns ? place / size[1] : place % size[0];
		u32 row = by_columns ? place % size[1] : place / size[0];
		u32 rotation = 0;

		/* A chain's first module is the one at its far end. */
		if (!(module % geometry->chain) &&
		    module / geometry->chain >= geometry->parallel - short_chains) {
			geometry->modules[module].absent = true;
			continue;
		}
		place++;

		if (order == DPLED_WALL_SERPENTINE_ROWS && row % 2) {
			column = size[0] - 1 - column;
			rotation = 180;
		}
		if (order == DPLED_WALL_SERPENTINE_COLUMNS && column % 2)
			row = size[1] - 1 - row;

		ret = dpled_wall_place(geometry, module, column * (geometry->module_width + gap[0]),
				       row * (geometry->module_height + gap[1]), rotation, 0, err);
		if (ret) {
			dpled_error_prefix(err, "%s: module %u: ", dpled_wall_blame(props, row),
					   module);
			return ret;
		}
	}

	return 0;
}

static int dpled_wall_parse_positions(struct dpled_geometry *geometry,
				      const struct dpled_props *props, struct dpled_error *err)
{
	static const char *const grid[] = {
		"depuw,wall-size", "depuw,wall-order", "depuw,wall-gap"
	};
	static const char name[] = "depuw,module-positions";
	u32 count = dpled_module_count(geometry), *cells, i;
	int ret;

	for (i = 0; i < ARRAY_SIZE(grid); i++)
		if (props->present(props, grid[i]))
			return dpled_fail(err, -EINVAL,
					  "%s: clashes with %s; allowed: one of the two", name,
					  grid[i]);

	ret = dpled_prop_long_list(props, name, &cells, 4, DPLED_MAX_MODULES, err);
	if (ret == (int)count)
		ret = 0;
	else if (ret >= 0)
		ret = dpled_fail(err, -EINVAL,
				 "%s: places %d modules; allowed: %u, which is depuw,chain-length times depuw,parallel-chains",
				 name, ret, count);

	for (i = 0; i < count && !ret; i++) {
		const u32 *entry = &cells[4 * i];

		if (entry[0] == DPLED_NO_POSITION && entry[1] == DPLED_NO_POSITION)
			geometry->modules[i].absent = true;
		else
			ret = dpled_wall_place(geometry, i, entry[0], entry[1], entry[2], entry[3],
					       err);
		if (ret)
			dpled_error_prefix(err, "%s: module %u: ", name, i);
	}
	kvfree(cells);
	if (!ret && !geometry->width)
		return dpled_fail(err, -EINVAL,
				  "%s: leaves every module out; allowed: a place for one at least",
				  name);

	return ret;
}

static void dpled_wall_turn_clockwise(struct dpled_geometry *geometry)
{
	u32 i;

	for (i = 0; i < dpled_module_count(geometry); i++) {
		struct dpled_rect rect = dpled_wall_rect(geometry, i);
		struct dpled_module *module = &geometry->modules[i];

		module->x = geometry->height - rect.y2;
		module->y = rect.x1;
		module->rotation = (module->rotation + 90) % 360;
	}
	swap(geometry->width, geometry->height);
}

static void dpled_wall_mirror(struct dpled_geometry *geometry)
{
	u32 i;

	for (i = 0; i < dpled_module_count(geometry); i++) {
		struct dpled_module *module = &geometry->modules[i];

		module->x = geometry->width - dpled_wall_rect(geometry, i).x2;
		module->rotation = (360 - module->rotation) % 360;
		module->mirror = !module->mirror;
	}
}

/* As in the kernel's panel bindings, "rotation" is how far the wall hangs anticlockwise. */
static int dpled_wall_parse_turn(struct dpled_geometry *geometry, const struct dpled_props *props,
				 struct dpled_error *err)
{
	u32 degrees = 0;

	if (dpled_prop_u32(props, "rotation", 0, 270, &degrees, err) || degrees % 90)
		return dpled_fail(err, -EINVAL,
				  "rotation: not a quarter turn; allowed: 0, 90, 180 or 270");

	for (; degrees % 360; degrees += 90)
		dpled_wall_turn_clockwise(geometry);
	if (props->present(props, "depuw,mirror"))
		dpled_wall_mirror(geometry);

	return 0;
}

/* @entry is the module and its gains; the earlier entries lie between @first and it. */
static int dpled_wall_set_gain(struct dpled_geometry *geometry, const u32 *first, const u32 *entry,
			       struct dpled_error *err)
{
	u32 module = entry[0], colour;

	if (module >= dpled_module_count(geometry))
		return dpled_fail(err, -ERANGE, "there is none; allowed: 0 to %u",
				  dpled_module_count(geometry) - 1);

	for (; first < entry; first += 1 + DPLED_COLOURS)
		if (*first == module)
			return dpled_fail(err, -EINVAL, "listed twice; allowed: each module once");

	for (colour = 0; colour < DPLED_COLOURS; colour++) {
		if (entry[1 + colour] > DPLED_FULL_GAIN)
			return dpled_fail(err, -ERANGE, "%u is out of range; allowed: 0 to %u",
					  entry[1 + colour], DPLED_FULL_GAIN);
		geometry->modules[module].gain[colour] = entry[1 + colour];
	}

	return 0;
}

static int dpled_wall_parse_gains(struct dpled_geometry *geometry, const struct dpled_props *props,
				  struct dpled_error *err)
{
	int count, i, ret;
	u32 *cells;

	count = dpled_prop_long_list(props, "depuw,module-gains", &cells, 1 + DPLED_COLOURS,
				     DPLED_MAX_MODULES, err);
	ret = min(count, 0);
	for (i = 0; i < count && !ret; i++) {
		const u32 *entry = &cells[(1 + DPLED_COLOURS) * i];

		ret = dpled_wall_set_gain(geometry, cells, entry, err);
		if (ret)
			dpled_error_prefix(err, "depuw,module-gains: module %u: ", entry[0]);
	}
	kvfree(cells);

	return ret;
}

static void dpled_wall_dim_for_trial(struct dpled_geometry *geometry)
{
	u32 module, colour;

	for (module = 0; module < dpled_module_count(geometry); module++) {
		u8 *gain = geometry->modules[module].gain;

		for (colour = 0; colour < DPLED_COLOURS; colour++)
			gain[colour] = min_t(u8, gain[colour], DPLED_TRIAL_GAIN);
	}
}

int dpled_wall_parse(struct dpled_geometry *geometry, const struct dpled_props *props,
		     struct dpled_error *err)
{
	int ret;

	if (props->present(props, "depuw,module-positions"))
		ret = dpled_wall_parse_positions(geometry, props, err);
	else
		ret = dpled_wall_parse_grid(geometry, props, err);

	ret = ret ?: dpled_wall_parse_turn(geometry, props, err) ?:
	      dpled_wall_parse_gains(geometry, props, err);
	if (!ret && props->present(props, "depuw,trial-light"))
		dpled_wall_dim_for_trial(geometry);

	return ret;
}

// SPDX-License-Identifier: GPL-2.0
/* Reads how one module is wired, and how many there are. */

#include "core/base/text.h"
#include "geometry.h"
#include "pattern.h"
#include "wall.h"

#define DPLED_MAX_POSITIONS	(DPLED_MAX_CHIPS * DPLED_CHANNELS)

const char *const dpled_set_layout_names[] = {
	"single", "stacked", "side-by-side", "quadrants", "thirds", NULL
};

/* As found on real modules: where the sets lie side by side, the first is on the right. */
static const u8 dpled_usual_set_order[][DPLED_MAX_MODULE_SETS] = {
	[DPLED_SETS_SINGLE] = { 0 },
	[DPLED_SETS_STACKED] = { 0, 1 },
	[DPLED_SETS_SIDE_BY_SIDE] = { 1, 0 },
	[DPLED_SETS_QUADRANTS] = { 1, 3, 0, 2 },
	[DPLED_SETS_THIRDS] = { 0, 1, 2 },
};

static int dpled_geometry_parse_size(struct dpled_geometry *geometry, const char *chip,
				     u32 max_scan, const struct dpled_props *props,
				     struct dpled_error *err)
{
	u32 size[2] = {};
	int ret;

	ret = dpled_prop_pair(props, "depuw,module-size", "width and height", 1,
			      DPLED_MAX_MODULE_SIDE, size, err);
	if (ret)
		return ret;
	if (!size[0])
		return dpled_fail(err, -EINVAL,
				  "depuw,module-size: missing; allowed: 1 to %u for width and height",
				  DPLED_MAX_MODULE_SIDE);

	geometry->module_width = size[0];
	geometry->module_height = size[1];

	if (props->present(props, "depuw,multiplex") &&
	    props->count_cells(props, "depuw,multiplex") > 1)
		return dpled_fail(err, -EINVAL,
				  "depuw,multiplex: the modules of a display must be alike in size, scan and pattern; allowed: one number");

	ret = dpled_prop_u32(props, "depuw,multiplex", 0, DPLED_MAX_MULTIPLEX_ALIAS,
			     &geometry->multiplex, err);
	if (ret)
		return ret;
	geometry->multiplex = dpled_pattern_unalias(geometry->multiplex);

	geometry->scan_assumed = !props->present(props, "depuw,scan");
	geometry->scan = max(size[1] / dpled_pattern_rows_a_line(geometry->multiplex), 1U);
	if (geometry->scan_assumed && geometry->scan <= max_scan)
		return 0;

	ret = dpled_prop_required_u32(props, "depuw,scan", 1, max_scan, &geometry->scan, err);
	if (ret)
		dpled_error_append(err, " on a %s", chip);

	return ret;
}

static int dpled_geometry_parse_regions(struct dpled_geometry *geometry,
					const struct dpled_props *props, struct dpled_error *err)
{
	u32 layout = DPLED_SETS_STACKED, rows;
	int ret;

	if (geometry->module_height == geometry->scan ||
	    dpled_pattern_has_one_set(geometry->multiplex))
		layout = DPLED_SETS_SINGLE;
	else if (geometry->module_height == 3 * geometry->scan)
		layout = DPLED_SETS_THIRDS;

	ret = dpled_prop_choice(props, "depuw,colour-sets", dpled_set_layout_names, &layout, err);
	if (ret)
		return ret;

	geometry->set_layout = layout;
	geometry->module_sets = dpled_region_columns(geometry) * dpled_region_rows(geometry);
	if (geometry->module_width % dpled_region_columns(geometry) ||
	    geometry->module_height % dpled_region_rows(geometry))
		return dpled_fail(err, -EINVAL,
				  "depuw,module-size: %ux%u cannot be divided for depuw,colour-sets \"%s\"; allowed: %s, or \"single\"",
				  geometry->module_width, geometry->module_height,
				  dpled_set_layout_names[layout],
				  layout == DPLED_SETS_THIRDS ? "a height that is a multiple of 3" :
								"an even size");

	rows = geometry->module_height / dpled_region_rows(geometry);
	if (rows % geometry->scan)
		return dpled_fail(err, -EINVAL,
				  "depuw,scan: %u does not fit depuw,module-size %ux%u with depuw,colour-sets \"%s\"; allowed: a divisor of %u",
				  geometry->scan, geometry->module_width, geometry->module_height,
				  dpled_set_layout_names[layout], rows);

	return 0;
}

static int dpled_geometry_parse_set_order(struct dpled_geometry *geometry,
					  const struct dpled_props *props, struct dpled_error *err)
{
	u32 cells[DPLED_MAX_MODULE_SETS], sets = geometry->module_sets, seen = 0, set;
	int count;

	memcpy(geometry->set_order, dpled_usual_set_order[geometry->set_layout],
	       sizeof(geometry->set_order));

	count = dpled_prop_list(props, "depuw,colour-set-order", cells, 1, ARRAY_SIZE(cells), err);
	if (!count)
		return 0;

	for (set = 0; count == (int)sets && set < sets && cells[set] < sets; set++) {
		geometry->set_order[set] = cells[set];
		seen |= BIT(cells[set]);
	}
	if (hweight32(seen) != sets)
		return dpled_fail(err, -EINVAL,
				  "depuw,colour-set-order: must give each set of \"%s\" its own region; allowed: 0 to %u, each once",
				  dpled_set_layout_names[geometry->set_layout], sets - 1);

	return 0;
}

static bool dpled_read_colour_order(struct dpled_text order, u8 pin_colour[DPLED_COLOURS])
{
	static const char letters[] = "rgbx";
	u32 seen = 0, pin;

	for (pin = 0; pin < DPLED_COLOURS; pin++) {
		u8 typed = pin < order.length ? order.start[pin] : 'x';
		const char *letter = strchr(letters, tolower(typed));

		if (!letter)
			return false;

		pin_colour[pin] = letter - letters;
		if (pin_colour[pin] == DPLED_NO_COLOUR)
			continue;
		if (seen & BIT(pin_colour[pin]))
			return false;
		seen |= BIT(pin_colour[pin]);
	}

	return seen && order.length <= DPLED_COLOURS;
}

/* Whether two orders have the same colours, and the same pins without any. */
static bool dpled_colour_orders_agree(const u8 a[DPLED_COLOURS], const u8 b[DPLED_COLOURS])
{
	u32 pin;

	for (pin = 0; pin < DPLED_COLOURS; pin++)
		if (!memchr(b, a[pin], DPLED_COLOURS) ||
		    (a[pin] != b[pin] && max(a[pin], b[pin]) == DPLED_NO_COLOUR))
			return false;

	return true;
}

/* The property holds one order for all modules, or one for each. */
static int dpled_geometry_parse_colours(struct dpled_geometry *geometry,
					const struct dpled_props *props, struct dpled_error *err)
{
	u32 modules = dpled_module_count(geometry), count = 0;
	u8 *first = geometry->modules[0].pin_colour;
	const char *orders = "rgb";
	struct dpled_text rest;

	if (dpled_prop_string(props, "depuw,colour-order", &orders, err))
		orders = "";

	rest = dpled_text_of(orders);
	do {
		u8 *pins = geometry->modules[count].pin_colour;

		if (!dpled_read_colour_order(dpled_text_cut(&rest, ","), pins))
			return dpled_fail(err, -EINVAL,
					  "depuw,colour-order: not a colour order; allowed: up to three letters, with r, g and b at most once and x for an input without LEDs, such as \"bgr\" or \"rg\"");
		if (!dpled_colour_orders_agree(first, pins))
			return dpled_fail(err, -EINVAL,
					  "depuw,colour-order: module %u has other colours or inputs than module 0; allowed: the same in another order",
					  count);
		geometry->mixed_orders |= !!memcmp(first, pins, DPLED_COLOURS);
	} while (++count < modules && rest.length);

	if (rest.length || (count > 1 && count < modules))
		return dpled_fail(err, -EINVAL,
				  "depuw,colour-order: too %s orders; allowed: one, or one for each of the %u modules",
				  rest.length ? "many" : "few", modules);

	memcpy(geometry->pin_colour, first, DPLED_COLOURS);
	for (; count < modules; count++)
		memcpy(geometry->modules[count].pin_colour, first, DPLED_COLOURS);

	return 0;
}

/* The first of the holes so far that holds any of @count positions from @first, or -1. */
static int dpled_hole_find(const struct dpled_geometry *geometry, u32 first, u32 count)
{
	u32 i;

	for (i = 0; i < geometry->hole_count; i++) {
		u32 start = geometry->holes[i].first;

		if (start < first + count && first < start + geometry->holes[i].count)
			return i;
	}

	return -1;
}

bool dpled_geometry_is_hole(const struct dpled_geometry *geometry, u32 position)
{
	return dpled_hole_find(geometry, position, 1) >= 0;
}

static int dpled_hole_add(struct dpled_geometry *geometry, u32 first, u32 count, u32 positions,
			  struct dpled_error *err)
{
	int other;

	if (!count || count > U16_MAX)
		return dpled_fail(err, -ERANGE, "a count of %u is out of range; allowed: 1 to %u",
				  count, U16_MAX);
	if (first >= positions || count > positions - first)
		return dpled_fail(err, -ERANGE,
				  "%u positions from %u end past the module's last chip; allowed: 0 to %u",
				  count, first, positions - 1);

	other = dpled_hole_find(geometry, first, count);
	if (other >= 0)
		return dpled_fail(err, -EINVAL, "overlaps entry %d; allowed: each position once",
				  other);

	geometry->holes[geometry->hole_count++] = (struct dpled_hole){ first, count };

	return 0;
}

/* Returns the chips on one data line of one module. */
static int dpled_geometry_parse_channels(struct dpled_geometry *geometry,
					 const struct dpled_props *props, struct dpled_error *err)
{
	static const char name[] = "depuw,unconnected-channels";
	u32 cells[DPLED_MAX_HOLES][2], positions = dpled_line_pixels(geometry);
	int count, i, ret;

	geometry->reverse_channels = props->present(props, "depuw,reverse-channels");
	if (positions > DPLED_MAX_POSITIONS)
		return dpled_fail(err, -ERANGE,
				  "depuw,module-size: puts %u pixels on a line; allowed: up to %u",
				  positions, DPLED_MAX_POSITIONS);

	count = dpled_prop_list(props, name, (u32 *)cells, 2, DPLED_MAX_HOLES, err);
	if (count < 0)
		return count;

	for (i = 0; i < count; i++)
		positions += min_t(u32, cells[i][1], U16_MAX);
	positions = roundup(positions, DPLED_CHANNELS);

	for (i = 0; i < count; i++) {
		ret = dpled_hole_add(geometry, cells[i][0], cells[i][1], positions, err);
		if (ret) {
			dpled_error_prefix(err, "%s: entry %d: ", name, i);
			return ret;
		}
	}
	if (positions > DPLED_MAX_POSITIONS)
		return dpled_fail(err, -ERANGE,
				  "%s: make a line %u positions long; allowed: up to %u", name,
				  positions, DPLED_MAX_POSITIONS);

	return positions / DPLED_CHANNELS;
}

static int dpled_geometry_parse_chains(struct dpled_geometry *geometry, u32 module_chips,
				       const struct dpled_props *props, struct dpled_error *err)
{
	u32 longest;
	int ret;

	geometry->parallel = 1;
	ret = dpled_prop_u32(props, "depuw,parallel-chains", 1,
			     DPLED_MAX_SETS / geometry->module_sets, &geometry->parallel, err);
	if (ret) {
		dpled_error_append(err, ", as a link has %u colour sets and a module takes %u",
				   DPLED_MAX_SETS, geometry->module_sets);
		return ret;
	}

	geometry->chain = 1;
	longest = min(DPLED_MAX_MODULES / geometry->parallel, DPLED_MAX_CHIPS / module_chips);
	ret = dpled_prop_u32(props, "depuw,chain-length", 1, longest, &geometry->chain, err);
	if (ret) {
		dpled_error_append(err, ", for at most %u modules, and %u chips on a data line",
				   DPLED_MAX_MODULES, DPLED_MAX_CHIPS);
		return ret;
	}

	geometry->sets = geometry->module_sets * geometry->parallel;
	geometry->chips = module_chips * geometry->chain;

	return 0;
}

int dpled_geometry_parse(struct dpled_geometry *geometry, const char *chip, u32 max_scan,
			 const struct dpled_props *props, struct dpled_error *err)
{
	int module_chips, ret;

	memset(geometry, 0, sizeof(*geometry));
	ret = dpled_geometry_parse_size(geometry, chip, max_scan, props, err) ?:
	      dpled_geometry_parse_regions(geometry, props, err) ?:
	      dpled_geometry_parse_set_order(geometry, props, err) ?:
	      dpled_pattern_parse(geometry, props, err);
	if (ret)
		return ret;

	module_chips = dpled_geometry_parse_channels(geometry, props, err);
	if (module_chips < 0)
		return module_chips;

	return dpled_geometry_parse_chains(geometry, module_chips, props, err) ?:
	       dpled_wall_parse(geometry, props, err) ?:
	       dpled_geometry_parse_colours(geometry, props, err);
}

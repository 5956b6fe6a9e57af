// SPDX-License-Identifier: GPL-2.0
/* The order of the search: size, row driver and scan, colour sets, colours, pixel map. */

#include "core/wire/rows.h"
#include "search_state.h"

/* Positions on one module of a probe: as many as the longest modules on sale have. */
#define DPLED_PROBE_WIDTH	256U

static u32 dpled_probe_scan(const struct dpled_chip *chip, const struct dpled_row_driver *rows)
{
	return min_t(u32, chip->max_scan, rows->max_scan);
}

static void dpled_probe_fill(struct dpled_finding *finding, const struct dpled_panel *panel,
			     const struct dpled_row_driver *rows, u32 positions)
{
	u32 scan = dpled_probe_scan(panel->chip, rows);

	*finding = (struct dpled_finding){
		.geometry = {
			.module_width = DPLED_PROBE_WIDTH,
			.module_height = 2 * scan,
			.scan = scan,
			.set_layout = DPLED_SETS_STACKED,
			.module_sets = 2,
			.set_order = { 0, 1 },
			.pin_colour = { DPLED_RED, DPLED_GREEN, DPLED_BLUE },
			.chain = DIV_ROUND_UP(positions, DPLED_PROBE_WIDTH),
			.parallel = panel->geometry.sets > 2 ? 2 : 1,
		},
		.rows = rows,
		.is_probe = true,
	};
}

void dpled_identify_probe(struct dpled_finding *finding, const struct dpled_panel *panel, u32 chain)
{
	dpled_probe_fill(finding, panel, panel->rows, chain * DPLED_PROBE_WIDTH);
}

/* With fewer lines than the module, a serial row driver would light two rows at once. */
bool dpled_is_probe(const struct dpled_panel *panel)
{
	const struct dpled_geometry *geometry = &panel->geometry;
	u32 positions = geometry->chips * DPLED_CHANNELS;

	return geometry->scan == dpled_probe_scan(panel->chip, panel->rows) &&
	       geometry->sets >= 2 && positions >= DPLED_PROBE_WIDTH &&
	       positions == geometry->chain * dpled_line_pixels(geometry) &&
	       !memchr(geometry->pin_colour, DPLED_NO_COLOUR, DPLED_COLOURS);
}

static int dpled_search_scan(struct dpled_search *search)
{
	struct dpled_geometry *known = &search->known;
	int rows = dpled_ask_rows(search, 1);

	if (rows < 0)
		return rows;
	if (!rows)
		return dpled_fail(search->err, DPLED_WRONG_ROWS,
				  "No row is lit (check the supply and the cable too)");

	known->scan = known->module_height / rows;
	if (known->module_height % rows || known->scan > search->probe.geometry.scan)
		return dpled_fail(search->err, DPLED_WRONG_ROWS,
				  "%d of %u rows lit makes no scan from 1 to %u", rows,
				  known->module_height, search->probe.geometry.scan);

	return 0;
}

/* Fails if the module has more LEDs on a line than the probe has positions. */
static int dpled_search_check_length(struct dpled_search *search, u32 sets, u32 *positions)
{
	const struct dpled_geometry *known = &search->known;
	int rows = known->module_height / known->scan, both;
	u32 needed = known->module_width * rows / sets;

	if (needed <= dpled_search_positions(search))
		return 0;

	/* More often, it is the wrong row driver that lights so many. */
	both = known->scan > 1 ? dpled_ask_rows(search, 2) : 0;
	if (both < 0)
		return both;
	if (both != 2 * rows)
		return dpled_fail(search->err, DPLED_WRONG_ROWS, "Too many rows are lit at once");

	/* Leave room for unconnected outputs. */
	*positions = needed + needed / 8;

	return dpled_fail(search->err, -EMSGSIZE,
			  "The module's %u LEDs on a line need a longer probe", needed);
}

/* Finds an output that has an LED. It is likeliest at one end of the last chip. */
static int dpled_search_anchor(struct dpled_search *search, struct dpled_slot *slot, u32 *led)
{
	static const u32 backs[] = { 0, DPLED_CHANNELS - 1, DPLED_CHANNELS / 2, DPLED_CHANNELS };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(backs); i++) {
		int ret;

		*slot = (struct dpled_slot){ .back = backs[i] };
		ret = dpled_ask_place(search, *slot, led);
		if (ret || *led != DPLED_NO_LED)
			return ret;
	}

	return dpled_fail(search->err, DPLED_WRONG_ROWS, "No single LED lights");
}

static int dpled_search_next_line(struct dpled_search *search, struct dpled_slot slot, u32 first)
{
	u32 width = search->known.module_width, led;
	int ret;

	if (search->known.scan == 1)
		return 0;

	slot.line = 1;
	ret = dpled_ask_place(search, slot, &led);
	if (!ret && (led == DPLED_NO_LED || (led != first + width && led + width != first)))
		return dpled_fail(search->err, DPLED_WRONG_ROWS,
				  "The second line is not next to the first");

	return ret;
}

/* The sets are wired alike, so one output of each lights the same spot of its region. */
static int dpled_search_sets(struct dpled_search *search, struct dpled_slot slot)
{
	u32 most = min_t(u32, search->probe.geometry.sets, DPLED_MAX_MODULE_SETS);
	struct dpled_geometry *known = &search->known;
	u32 x[DPLED_MAX_MODULE_SETS], y[DPLED_MAX_MODULE_SETS];
	u32 left = U32_MAX, top = U32_MAX, regions = 0, set, led;
	bool across = false, down = false;

	for (slot.set = 0; slot.set < most; slot.set++) {
		int ret = dpled_ask_place(search, slot, &led);

		if (ret)
			return ret;
		if (led == DPLED_NO_LED)
			break;

		x[slot.set] = led % known->module_width;
		y[slot.set] = led / known->module_width;
		left = min(left, x[slot.set]);
		top = min(top, y[slot.set]);
		across |= x[slot.set] != x[0];
		down |= y[slot.set] != y[0];
	}

	known->module_sets = slot.set;
	if (across)
		known->set_layout = down ? DPLED_SETS_QUADRANTS : DPLED_SETS_SIDE_BY_SIDE;
	else
		known->set_layout = down ? DPLED_SETS_STACKED : DPLED_SETS_SINGLE;

	for (set = 0; set < known->module_sets; set++) {
		known->set_order[set] = (y[set] > top) * dpled_region_columns(known) +
					(x[set] > left);
		regions |= BIT(known->set_order[set]);
	}
	if (regions != BIT(known->module_sets) - 1 ||
	    known->module_sets != dpled_region_columns(known) * dpled_region_rows(known) ||
	    known->module_width % dpled_region_columns(known) ||
	    known->module_height % (dpled_region_rows(known) * known->scan))
		return dpled_fail(search->err, -EINVAL,
				  "the last answers put the %u colour sets in no halves or quadrants of a %ux%u module at 1/%u scan; count again",
				  known->module_sets, known->module_width, known->module_height,
				  known->scan);

	return 0;
}

static int dpled_search_map(struct dpled_search *search)
{
	int ret = dpled_search_known(search);

	if (!ret) {
		dpled_search_tell(search,
				  "No numbered scan pattern fits, so this follows the chain.");
		ret = dpled_search_walk(search, DPLED_MAX_MODULE_SIDE);
	}
	if (!ret) {
		ret = dpled_ask_yes(search,
				    "The answers make no right picture: one was miscounted, or the wiring is irregular. Go through a line LED by LED? (yes or no)");
		if (ret > 0) {
			search->sighting_count = 0;
			dpled_map_free(search->rejected);
			search->rejected = NULL;
			ret = dpled_search_walk(search, 1);
		}
	}
	if (!ret)
		return dpled_fail(search->err, -EINVAL,
				  "no wiring fits the answers; check the module's size and the count of lit rows, or try another row driver with --probe --rows");

	return min(ret, 0);
}

/* The two take nearly the same waveform, so their light does not tell them apart. */
static int dpled_search_marking(struct dpled_search *search, const struct dpled_row_driver **rows)
{
	int ret;

	if (*rows != &dpled_row_drivers[DPLED_ROWS_TOKEN] &&
	    *rows != &dpled_row_drivers[DPLED_ROWS_DP32129])
		return 0;

	ret = dpled_ask_yes(search,
			    "Is any chip on the back of the module marked DP32129? (yes or no)");
	*rows = &dpled_row_drivers[ret > 0 ? DPLED_ROWS_DP32129 : DPLED_ROWS_TOKEN];

	return min(ret, 0);
}

/* Sets @positions if the probe is too short. */
static int dpled_search_run(struct dpled_search *search, struct dpled_finding *finding,
			    u32 *positions)
{
	struct dpled_slot anchor;
	u32 led;
	int ret;

	ret = dpled_ask_size(search) ?: dpled_search_scan(search) ?:
	      dpled_search_check_length(search, search->probe.geometry.sets, positions);
	if (ret)
		return ret;

	dpled_search_tell(search,
			  "Count columns and rows from 1 at the top left, or from -1 at the bottom right: \"-1 1\" is the top right corner.");

	return dpled_search_anchor(search, &anchor, &led) ?:
	       dpled_search_next_line(search, anchor, led) ?:
	       dpled_search_sets(search, anchor) ?:
	       dpled_search_check_length(search, search->known.module_sets, positions) ?:
	       dpled_ask_colours(search) ?:
	       dpled_search_map(search) ?:
	       dpled_search_marking(search, &finding->rows);
}

/* The table has the commonest first. Those after the DP32129 are too rare to try unasked. */
static int dpled_search_next_rows(struct dpled_search *search, struct dpled_finding *finding)
{
	const struct dpled_row_driver *rows = search->running->rows;

	dpled_search_tell(search,
			  "%s, so the row driver is not %s. If you miscounted, start again.",
			  search->err->text, rows->name);
	if (rows >= &dpled_row_drivers[DPLED_ROWS_DP32129])
		return dpled_fail(search->err, -ENODEV,
				  "no row driver is left to try; check the supply, that the cable is in the module's input, and the probe's --chip and --board; a rare kind needs --rows; HUB320 needs --parallel 2, and over 256 LEDs on a line --chain 2");

	dpled_probe_fill(finding, search->running, rows + 1, dpled_search_positions(search));

	return 0;
}

int dpled_identify(struct dpled_finding *finding, const struct dpled_panel *running,
		   struct dpled_viewer *viewer, struct dpled_error *err)
{
	struct dpled_search search = {
		.viewer = viewer,
		.err = err,
		.running = running,
		.probe.geometry = running->geometry,
		.found = &finding->geometry,
	};
	u32 positions = 0;
	int ret;

	if (!dpled_is_probe(running)) {
		dpled_search_tell(&search,
				  "The running display cannot reach every LED of an unknown module.");
		dpled_identify_probe(finding, running, 1);
		return 0;
	}

	*finding = (struct dpled_finding){ .rows = running->rows };
	if (dpled_layout_init(&search.probe.layout, &running->geometry))
		return dpled_fail(err, -ENOMEM, "out of memory");

	ret = dpled_picture_init(&search.picture, running->geometry.width, running->geometry.height,
				 false, err) ?:
	      dpled_search_run(&search, finding, &positions);
	if (ret == DPLED_WRONG_ROWS) {
		ret = dpled_search_next_rows(&search, finding);
	} else if (positions) {
		dpled_search_tell(&search, "%s.", err->text);
		dpled_probe_fill(finding, running, running->rows, positions);
		ret = 0;
	}

	free(search.sightings);
	dpled_map_free(search.rejected);
	dpled_picture_fini(&search.picture);
	dpled_layout_fini(&search.probe.layout);

	return ret;
}

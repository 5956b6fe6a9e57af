// SPDX-License-Identifier: GPL-2.0
/* The order of one trial: size, chip, row driver and scan, colour sets, colours, pixel map. */

#include "core/wire/rows.h"
#include "search_state.h"

static int dpled_search_size(struct dpled_search *search)
{
	struct dpled_evidence *evidence = search->evidence;
	struct dpled_geometry *known = &search->known;
	int ret;

	if (evidence->width) {
		known->module_width = evidence->width;
		known->module_height = evidence->height;
		return 0;
	}

	ret = dpled_ask_size(search);
	evidence->width = known->module_width;
	evidence->height = known->module_height;

	return ret;
}

static bool dpled_search_has_binary_rows(const struct dpled_search *search)
{
	return search->running->rows == &dpled_row_drivers[DPLED_ROWS_BINARY];
}

/*
 * A binary count on A to E leaves some row on in every kind of row driver, so with binary
 * rows a dark module has other chips. So has one that stays lit under a black picture.
 */
static int dpled_search_chip(struct dpled_search *search, u32 lit_rows)
{
	int dark;

	if (search->evidence->chip_works)
		return 0;
	if (!lit_rows)
		return dpled_search_has_binary_rows(search) ?
		       dpled_fail(search->err, DPLED_WRONG_CHIP, "Nothing is lit") : 0;

	dark = dpled_ask_yes(search, "Has the whole module gone dark? (yes or no)");
	if (!dark)
		return dpled_fail(search->err, DPLED_WRONG_CHIP, "A black picture is lit");
	search->evidence->chip_works = dark > 0;

	return min(dark, 0);
}

static int dpled_search_scan(struct dpled_search *search)
{
	struct dpled_geometry *known = &search->known;
	int rows = dpled_ask_rows(search, 1);
	int ret = rows < 0 ? rows : dpled_search_chip(search, rows);

	if (ret)
		return ret;
	if (!rows)
		return dpled_fail(search->err, DPLED_WRONG_ROWS, "No row is lit");

	known->scan = known->module_height / rows;
	if (known->module_height % rows || known->scan > search->trial.geometry.scan)
		return dpled_fail(search->err, DPLED_WRONG_ROWS,
				  "%d of %u rows lit makes no scan from 1 to %u", rows,
				  known->module_height, search->trial.geometry.scan);

	return 0;
}

/* Fails if the module has more LEDs on a line than the trial has positions. */
static int dpled_search_check_length(struct dpled_search *search, u32 sets)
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

	/* Leave room for unconnected outputs, and ask again in case the size was a slip. */
	search->evidence->positions = needed + needed / 8;
	search->evidence->width = 0;

	return dpled_fail(search->err, DPLED_SHORT_TRIAL,
			  "The module's %u LEDs on a line need a longer trial", needed);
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
	u32 most = min_t(u32, search->trial.geometry.sets, DPLED_MAX_MODULE_SETS);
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
		dpled_tell(search->viewer,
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
				  "no wiring fits the answers; check the module's size and the count of lit rows, or name another row driver with --rows");

	return min(ret, 0);
}

/*
 * Several serial row drivers give the right picture on each other's waveform, though they
 * are then out of their specification. They differ in which of A, B and C blanks the rows,
 * and with binary rows, lines 1, 2 and 4 each hold one of those pins high.
 */
static int dpled_search_blanking_pin(struct dpled_search *search)
{
	static const enum dpled_row_driver_id blanked_by[] = {
		DPLED_ROWS_DP32129, DPLED_ROWS_TOKEN, DPLED_ROWS_SM5266,
	};
	int lit = 1;
	u32 pin;

	for (pin = 0; pin < ARRAY_SIZE(blanked_by) && lit > 0; pin++) {
		lit = dpled_ask_lit(search, BIT(pin));
		if (!lit)
			search->evidence->likely_rows = &dpled_row_drivers[blanked_by[pin]];
	}

	return lit < 0 ? lit : DPLED_WRONG_ROWS;
}

static int dpled_search_wiring(struct dpled_search *search)
{
	struct dpled_slot anchor;
	u32 led;
	int ret;

	ret = dpled_search_size(search) ?: dpled_search_scan(search) ?:
	      dpled_search_check_length(search, search->trial.geometry.sets);
	if (ret)
		return ret;

	dpled_tell(search->viewer,
		   "Count columns and rows from 1 at the top left, or from -1 at the bottom right: \"-1 1\" is the top right corner.");

	return dpled_search_anchor(search, &anchor, &led) ?:
	       dpled_search_next_line(search, anchor, led) ?:
	       dpled_search_sets(search, anchor) ?:
	       dpled_search_check_length(search, search->known.module_sets) ?:
	       dpled_ask_colours(search) ?:
	       dpled_search_map(search);
}

int dpled_search(struct dpled_evidence *evidence, const struct dpled_panel *running,
		 struct dpled_viewer *viewer, struct dpled_error *err)
{
	struct dpled_search search = {
		.viewer = viewer,
		.err = err,
		.running = running,
		.trial.geometry = running->geometry,
		.evidence = evidence,
	};
	int ret;

	if (dpled_layout_init(&search.trial.layout, &running->geometry))
		return dpled_fail(err, -ENOMEM, "out of memory");

	ret = dpled_picture_init(&search.picture, running->geometry.width, running->geometry.height,
				 false, err) ?:
	      dpled_search_wiring(&search);
	if (ret == DPLED_WRONG_CHIP)
		dpled_tell(viewer, "%s, so the chip is not %s.", err->text, running->chip->name);
	else if (ret == DPLED_SHORT_TRIAL)
		dpled_tell(viewer, "%s.", err->text);
	else if (ret == DPLED_WRONG_ROWS)
		dpled_tell(viewer,
			   "%s, so the row driver is not %s. If you miscounted, start again.",
			   err->text, running->rows->name);
	if (ret == DPLED_WRONG_ROWS && dpled_search_has_binary_rows(&search) &&
	    !evidence->likely_rows)
		ret = dpled_search_blanking_pin(&search);

	free(search.sightings);
	dpled_map_free(search.rejected);
	dpled_picture_fini(&search.picture);
	dpled_layout_fini(&search.trial.layout);

	return ret;
}

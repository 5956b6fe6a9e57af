// SPDX-License-Identifier: GPL-2.0
/*
 * Maps a wiring that has no number, run by run from the end of the chain. Where a
 * run ends is found by bisection, and once the runs seem to repeat, that is tried.
 */

#include "search_state.h"

/* After more unconnected outputs than a chip has, the chain is taken to have ended. */
#define DPLED_WALK_MAX_DARK	DPLED_CHANNELS

/* The walk's own error: the answers make no map. */
#define DPLED_WALK_LOST		(-EDOM)

/**
 * struct dpled_walk - the first line of the first colour set, so far
 * @search: that it is part of
 * @width: of a region
 * @turned: the module is upside down, and all here is as if it were not
 * @spots: band * @width + x for each position from the end, or DPLED_NO_LED
 * @taken: by spot
 * @done: positions in @spots
 * @leds: those of them that have an LED
 */
struct dpled_walk {
	struct dpled_search *search;
	u32 width;
	bool turned;
	u32 *spots;
	bool *taken;
	u32 done;
	u32 leds;
};

static int dpled_walk_look(struct dpled_walk *walk, u32 back, u32 *spot)
{
	const struct dpled_geometry *known = &walk->search->known;
	u32 height = known->module_height / dpled_region_rows(known), led, x, y;
	int ret;

	*spot = DPLED_NO_LED;
	ret = dpled_ask_place(walk->search, (struct dpled_slot){ .back = back }, &led);
	if (ret || led == DPLED_NO_LED)
		return ret;

	x = led % known->module_width;
	y = led / known->module_width;
	if (y / height * dpled_region_columns(known) + x / walk->width != known->set_order[0])
		return DPLED_WALK_LOST;

	/* The first line is the top row of each band, so the first LED tells which way is up. */
	if (!walk->leds && back == walk->done)
		walk->turned = y % known->scan;
	if (walk->turned) {
		x = known->module_width - 1 - x;
		y = known->module_height - 1 - y;
	}
	*spot = y % height / known->scan * walk->width + x % walk->width;

	return y % known->scan ? DPLED_WALK_LOST : 0;
}

/* Turns the first @count of the spots into runs and holes, in the order that they are sent. */
static bool dpled_walk_draft(const struct dpled_walk *walk, u32 count, struct dpled_geometry *draft)
{
	u32 positions = roundup(count, DPLED_CHANNELS), last = DPLED_NO_LED, dark = 0, position;
	struct dpled_run *run = NULL;

	for (position = 0; position <= positions; position++) {
		u32 back = positions - 1 - position;
		u32 spot = back < count ? walk->spots[back] : DPLED_NO_LED;
		int step = spot - last;

		if (spot == DPLED_NO_LED && position < positions) {
			dark++;
			continue;
		}

		/* What is left over on the last chip need not be listed. */
		if (dark >= (position < positions ? 1 : DPLED_CHANNELS)) {
			if (draft->hole_count == DPLED_MAX_HOLES)
				return false;
			draft->holes[draft->hole_count++] =
				(struct dpled_hole){ position - dark, dark };
		}
		if (position == positions)
			break;

		if (run && run->band == spot / walk->width && abs(step) == 1) {
			run->length = step * (abs(run->length) + 1);
		} else if (draft->run_count < DPLED_MAX_RUNS) {
			run = &draft->runs[draft->run_count++];
			*run = (struct dpled_run){ spot / walk->width, spot % walk->width, 1 };
		} else {
			return false;
		}
		last = spot;
		dark = 0;
	}

	return true;
}

static int dpled_walk_try(const struct dpled_walk *walk, u32 count)
{
	struct dpled_search *search = walk->search;
	struct dpled_geometry draft = search->known;
	struct dpled_error ignored;
	struct dpled_map *map;
	u32 set;

	draft.modules[0].rotation = walk->turned ? 180 : 0;
	for (set = 0; set < draft.module_sets && walk->turned; set++)
		draft.set_order[set] ^= draft.module_sets - 1;

	if (!dpled_walk_draft(walk, count, &draft)) {
		if (count > walk->done)
			return 0;
		return dpled_fail(search->err, -E2BIG,
				  "the wiring is too intricate; allowed: %u runs and %u groups of unconnected outputs",
				  DPLED_MAX_RUNS, DPLED_MAX_HOLES);
	}

	map = dpled_map_new(&draft, search->running->chip, &ignored);
	if (map && dpled_map_explains(map, search))
		return dpled_ask_pictures(search, map);
	dpled_map_free(map);

	return 0;
}

/* Supposes that from @next on, all that has been walked comes again and again, moved sideways. */
static int dpled_walk_try_repeat(struct dpled_walk *walk, u32 next)
{
	u32 first = 0, leds = walk->leds, count = walk->done, period;
	int shift;

	while (walk->spots[first] == DPLED_NO_LED)
		first++;
	period = count - first;
	shift = next - walk->spots[first];

	for (; leds < dpled_line_pixels(&walk->search->known); count++) {
		u32 spot = walk->spots[count - period];

		if (count == dpled_search_positions(walk->search))
			return 0;
		if (spot != DPLED_NO_LED) {
			if (spot % walk->width + shift >= walk->width)
				return 0;
			spot += shift;
			leds++;
		}
		walk->spots[count] = spot;
	}

	return dpled_walk_try(walk, count);
}

/* How many spots in a row are free, from @spot on in the direction @step. */
static u32 dpled_walk_room(const struct dpled_walk *walk, u32 spot, int step)
{
	u32 room = 0, x;

	for (x = spot % walk->width; x < walk->width && !walk->taken[spot]; x += step, spot += step)
		room++;

	return room;
}

/* The position to look at next, between @on and @off. Runs tend to end at round numbers. */
static u32 dpled_walk_bisect(const struct dpled_walk *walk, u32 on, u32 off)
{
	struct dpled_slot slot = {};
	u32 edge = off;

	for (slot.back = on + 1; slot.back < off; slot.back++)
		if (dpled_search_recall(walk->search, slot))
			return slot.back;

	while (off > on) {
		edge = off;
		off &= off - 1;
	}

	return edge - 1 > on ? edge - 1 : edge;
}

/* Takes the run that starts at @spot. If both its ends are in line, so is all between. */
static int dpled_walk_run(struct dpled_walk *walk, u32 spot, u32 stride)
{
	u32 room[] = { dpled_walk_room(walk, spot, -1), dpled_walk_room(walk, spot, 1) };
	u32 on = walk->done, off = on + min(max(room[0], room[1]), stride);
	int step = 0;

	if (walk->taken[spot])
		return DPLED_WALK_LOST;

	off = min(off, dpled_search_positions(walk->search));
	while (off - on > 1) {
		u32 back = dpled_walk_bisect(walk, on, off), distance = back - walk->done, seen;
		int ret = dpled_walk_look(walk, back, &seen);
		int way = step ?: seen > spot ? 1 : -1;

		if (ret)
			return ret;
		if (distance < room[way > 0] && seen == spot + way * distance) {
			on = back;
			step = way;
		} else {
			off = back;
		}
	}

	for (; walk->done <= on; walk->done++, walk->leds++, spot += step) {
		walk->spots[walk->done] = spot;
		walk->taken[spot] = true;
	}

	return 0;
}

static int dpled_walk(struct dpled_walk *walk, u32 stride)
{
	u32 dark = 0, spot;
	int ret;

	while (walk->leds < dpled_line_pixels(&walk->search->known)) {
		if (dark > DPLED_WALK_MAX_DARK ||
		    walk->done == dpled_search_positions(walk->search))
			return dpled_fail(walk->search->err, -EINVAL,
					  "the chain ends after %u of the %u LEDs of a line; check the size, and give --parallel 2 for a HUB320 module",
					  walk->leds, dpled_line_pixels(&walk->search->known));

		ret = dpled_walk_look(walk, walk->done, &spot);
		if (ret)
			return ret;
		if (spot == DPLED_NO_LED) {
			walk->spots[walk->done++] = spot;
			dark++;
			continue;
		}

		dark = 0;
		ret = (walk->leds ? dpled_walk_try_repeat(walk, spot) : 0) ?:
		      dpled_walk_run(walk, spot, stride);
		if (ret)
			return ret;
	}

	return dpled_walk_try(walk, walk->done);
}

int dpled_search_walk(struct dpled_search *search, u32 stride)
{
	struct dpled_walk walk = {
		.search = search,
		.width = dpled_region_width(&search->known),
		.spots = calloc(dpled_search_positions(search), sizeof(*walk.spots)),
		.taken = calloc(dpled_line_pixels(&search->known), sizeof(*walk.taken)),
	};
	int ret;

	if (walk.spots && walk.taken)
		ret = dpled_walk(&walk, stride);
	else
		ret = dpled_fail(search->err, -ENOMEM, "out of memory");
	free(walk.spots);
	free(walk.taken);

	return ret == DPLED_WALK_LOST ? 0 : ret;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* What the parts of the search share. */
#ifndef DPLED_IDENTIFY_SEARCH_H
#define DPLED_IDENTIFY_SEARCH_H

#include "core/panel/layout.h"
#include "search.h"

#define DPLED_NO_LED		U32_MAX
#define DPLED_ALL_PINS		GENMASK(DPLED_COLOURS - 1, 0)

/* The search's own errors, each of which calls for another trial. */
#define DPLED_WRONG_CHIP	(-EPROTOTYPE)
#define DPLED_WRONG_ROWS	(-ENOLINK)
#define DPLED_SHORT_TRIAL	(-EMSGSIZE)

/* One chip output on one line. @back counts positions from the last that is sent. */
struct dpled_slot {
	u32 set;
	u32 line;
	u32 back;
};

/* Where a slot was seen to light: y * width + x on the module, or DPLED_NO_LED. */
struct dpled_sighting {
	struct dpled_slot slot;
	u32 led;
};

/* A wiring, with the driver's own table for it. */
struct dpled_map {
	struct dpled_geometry geometry;
	struct dpled_layout layout;
};

/**
 * struct dpled_evidence - what one trial leaves for the next
 * @width: of the module, or 0 until it has been asked for
 * @height: likewise
 * @chip_works: the module lights and goes dark when it is driven as this chip
 * @likely_rows: the row driver to try next, or NULL
 * @positions: that a trial needs on each line
 * @geometry: the wiring whose pictures looked right
 */
struct dpled_evidence {
	u32 width;
	u32 height;
	bool chip_works;
	const struct dpled_row_driver *likely_rows;
	u32 positions;
	struct dpled_geometry geometry;
};

/**
 * struct dpled_search - what is known so far in one trial
 * @viewer: gives the answers
 * @err: why the search failed
 * @running: the display
 * @trial: its wiring
 * @picture: what to show on it next
 * @known: the module's size, scan, colours and set layout, with each set's region
 * @sightings: the answers to "where is it?"
 * @sighting_count: how many
 * @rejected: the last wiring whose picture looked wrong, or NULL
 * @evidence: what outlasts the trial
 */
struct dpled_search {
	struct dpled_viewer *viewer;
	struct dpled_error *err;
	const struct dpled_panel *running;
	struct dpled_map trial;
	struct dpled_picture picture;
	struct dpled_geometry known;
	struct dpled_sighting *sightings;
	u32 sighting_count;
	struct dpled_map *rejected;
	struct dpled_evidence *evidence;
};

static inline u32 dpled_search_positions(const struct dpled_search *search)
{
	return search->trial.geometry.chips * DPLED_CHANNELS;
}

/* Whether the description holds the light to 1%. */
static inline bool dpled_has_trial_light(const struct dpled_geometry *geometry)
{
	return geometry->modules[0].gain[DPLED_GREEN] <= 1;
}

/* search.c: runs one trial, and returns 0 if it has found @evidence->geometry. */
int dpled_search(struct dpled_evidence *evidence, const struct dpled_panel *running,
		 struct dpled_viewer *viewer, struct dpled_error *err);

/* search_map.c */

/* Puts into @node the properties that state @geometry. */
int dpled_describe_geometry(struct dpled_node *node, const struct dpled_geometry *geometry,
			    struct dpled_error *err);
/* Passes @draft through the driver's parser. Returns NULL if it is no possible wiring. */
struct dpled_map *dpled_map_new(const struct dpled_geometry *draft, const struct dpled_chip *chip,
				struct dpled_error *err);
void dpled_map_free(struct dpled_map *map);
u32 dpled_map_led(const struct dpled_map *map, struct dpled_slot slot);
bool dpled_map_same(const struct dpled_map *a, const struct dpled_map *b);
bool dpled_map_explains(const struct dpled_map *map, const struct dpled_search *search);

/* search_ask.c. Each question returns a negative error if it gets no answer. */

__printf(2, 3) void dpled_tell(struct dpled_viewer *viewer, const char *format, ...);
int dpled_ask_size(struct dpled_search *search);
/* Returns 1 for yes and 0 for no. */
int dpled_ask_yes(struct dpled_search *search, const char *question);
/* Returns how many rows the first @lines light. */
int dpled_ask_rows(struct dpled_search *search, u32 lines);
/* Lights @line alone. Returns 1 if that shows, and 0 if not. */
int dpled_ask_lit(struct dpled_search *search, u32 line);
/* Shows @picture with no trial running, and is otherwise as dpled_ask_yes(). */
int dpled_ask_about(struct dpled_viewer *viewer, struct dpled_picture *picture,
		    const char *question, struct dpled_error *err);
int dpled_ask_colours(struct dpled_search *search);
/* Asks only about a slot that has not been sighted. */
int dpled_ask_place(struct dpled_search *search, struct dpled_slot slot, u32 *led);
const struct dpled_sighting *dpled_search_recall(const struct dpled_search *search,
						 struct dpled_slot slot);
/* Takes @map over, and draws through it. Returns 1 if that looked right, and 0 if not. */
int dpled_ask_pictures(struct dpled_search *search, struct dpled_map *map);

/* These return 1 if they have found the wiring, and 0 if not. */

/* search_known.c: tries the numbered scan patterns and the presets. */
int dpled_search_known(struct dpled_search *search);
/* search_walk.c: follows the chain, taking up to @stride positions on trust at a time. */
int dpled_search_walk(struct dpled_search *search, u32 stride);

#endif

// SPDX-License-Identifier: GPL-2.0
/* Tells the known wirings apart, with the LEDs on which they differ most. */

#include "desc/preset.h"
#include "search_state.h"

#define DPLED_MAX_CANDIDATES	256

/* In order of preference, as some are the same wiring under two names. */
struct dpled_candidates {
	struct dpled_map *maps[DPLED_MAX_CANDIDATES];
	u32 count;
};

enum dpled_variation {
	DPLED_VARY_HALVES = BIT(0),
	DPLED_VARY_CHANNELS = BIT(1),
	DPLED_VARY_TURNED = BIT(2),
	DPLED_VARIATIONS = BIT(3),
};

static void dpled_candidates_add(struct dpled_candidates *candidates,
				 const struct dpled_search *search, struct dpled_geometry *draft,
				 u32 variation)
{
	struct dpled_error ignored;
	struct dpled_map *map;
	u32 flips = 0, set;

	draft->reverse_channels = variation & DPLED_VARY_CHANNELS;
	draft->modules[0].rotation = variation & DPLED_VARY_TURNED ? 180 : 0;

	/* Turning the module moves the regions, and some patterns swap the halves themselves. */
	if (variation & DPLED_VARY_TURNED)
		flips = draft->module_sets - 1;
	if (variation & DPLED_VARY_HALVES && dpled_region_rows(draft) > 1)
		flips ^= dpled_region_columns(draft);
	for (set = 0; set < draft->module_sets; set++)
		draft->set_order[set] = search->known.set_order[set] ^ flips;

	map = dpled_map_new(draft, search->running->chip, &ignored);
	if (map && dpled_map_explains(map, search) && candidates->count < DPLED_MAX_CANDIDATES)
		candidates->maps[candidates->count++] = map;
	else
		dpled_map_free(map);
}

/* The numbered patterns do not cover a preset with unconnected channels. */
static void dpled_candidates_add_preset(struct dpled_candidates *candidates,
					const struct dpled_search *search, const char *name)
{
	struct dpled_geometry draft = search->known;
	const struct dpled_geometry *preset;
	struct dpled_error ignored;
	struct dpled_desc *desc;
	char options[64];
	u32 variation;

	snprintf(options, sizeof(options), "--preset %s", name);
	desc = dpled_desc_from_string(options, &ignored);
	preset = desc ? &desc->panel.geometry : NULL;
	if (preset && preset->hole_count && preset->module_width == draft.module_width) {
		draft.multiplex = preset->multiplex;
		draft.hole_count = preset->hole_count;
		memcpy(draft.holes, preset->holes, sizeof(draft.holes));
		for (variation = 0; variation < DPLED_VARIATIONS; variation++)
			dpled_candidates_add(candidates, search, &draft, variation);
	}
	dpled_desc_free(desc);
}

static void dpled_candidates_gather(struct dpled_candidates *candidates,
				    const struct dpled_search *search)
{
	struct dpled_geometry draft = search->known;
	const struct dpled_preset *preset;
	u32 variation;

	for (variation = 0; variation < DPLED_VARIATIONS; variation++)
		for (draft.multiplex = 0; draft.multiplex <= DPLED_MAX_MULTIPLEX; draft.multiplex++)
			dpled_candidates_add(candidates, search, &draft, variation);

	for (preset = dpled_presets; preset->name; preset++)
		dpled_candidates_add_preset(candidates, search, preset->name);
}

/* How many LEDs a person counts to reach @led from the nearest corner. */
static u32 dpled_counting_effort(const struct dpled_geometry *geometry, u32 led)
{
	u32 x = led % geometry->width, y = led / geometry->width;

	if (led == DPLED_NO_LED)
		return 0;

	return min(x, geometry->width - 1 - x) + min(y, geometry->height - 1 - y);
}

/* Returns the most candidates that an answer about @slot can leave. */
static u32 dpled_candidates_left(const struct dpled_candidates *candidates, struct dpled_slot slot,
				 u32 *effort)
{
	u32 leds[DPLED_MAX_CANDIDATES], most = 0, i, j;

	*effort = 0;
	for (i = 0; i < candidates->count; i++) {
		u32 alike = 0;

		leds[i] = dpled_map_led(candidates->maps[i], slot);
		for (j = 0; j <= i; j++)
			alike += leds[j] == leds[i];
		most = max(most, alike);
		*effort += dpled_counting_effort(&candidates->maps[i]->geometry, leds[i]);
	}

	return most;
}

/* Returns false if no slot tells any of them apart. */
static bool dpled_candidates_split(const struct dpled_candidates *candidates,
				   const struct dpled_search *search, struct dpled_slot *best)
{
	u32 fewest = candidates->count, least_effort = 0, effort;
	struct dpled_slot slot = {};

	for (slot.line = 0; slot.line < search->known.scan; slot.line++) {
		for (slot.back = 0; slot.back < dpled_search_positions(search); slot.back++) {
			u32 left = dpled_candidates_left(candidates, slot, &effort);

			if (left < fewest || (left == fewest && effort < least_effort)) {
				fewest = left;
				least_effort = effort;
				*best = slot;
			}
		}
	}

	return fewest < candidates->count;
}

static void dpled_candidates_sift(struct dpled_candidates *candidates,
				  const struct dpled_search *search)
{
	u32 kept = 0, i;

	for (i = 0; i < candidates->count; i++) {
		if (dpled_map_explains(candidates->maps[i], search))
			candidates->maps[kept++] = candidates->maps[i];
		else
			dpled_map_free(candidates->maps[i]);
	}
	candidates->count = kept;
}

int dpled_search_known(struct dpled_search *search)
{
	struct dpled_candidates candidates = {};
	struct dpled_slot slot;
	u32 led, i = 0;
	int ret = 0;

	dpled_candidates_gather(&candidates, search);
	while (!ret && dpled_candidates_split(&candidates, search, &slot)) {
		ret = dpled_ask_place(search, slot, &led);
		dpled_candidates_sift(&candidates, search);
	}

	if (!ret && candidates.count)
		ret = dpled_ask_pictures(search, candidates.maps[i++]);
	for (; i < candidates.count; i++)
		dpled_map_free(candidates.maps[i]);

	return ret;
}

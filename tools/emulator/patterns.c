// SPDX-License-Identifier: GPL-2.0
/* The numbered scan patterns, turned into runs. */
#include <errno.h>

#include "model.h"

#define STAGGERED	1	/* band 0 starts and ends with half a tile */
#define UPSIDE_DOWN	2	/* tiles from the right; addresses and halves reversed */

static const struct pattern {
	unsigned int bands;
	unsigned int height;	/* of a band, if it does not grow with the scan */
	int tile;		/* its width; -n is the region's width divided by n */
	/* Bands in turn. '<' fills the tile leftwards, and '|' starts again from the side. */
	const char *order;
	unsigned int flags;
} patterns[] = {
	[1] = { 2, 0, -1, "10", 0 },
	[2] = { 2, 0, -2, "10", 0 },
	[3] = { 2, 0, -4, "0<1", 0 },
	[4] = { 2, 4, 8, "01", 0 },
	[5] = { 2, 4, 8, "01", STAGGERED },
	[6] = { 2, 0, -2, "01", 0 },
	[7] = { 4, 2, 8, "2<3|0<1", 0 },
	[8] = { 2, 4, 8, "10", 0 },
	[9] = { 4, 0, 8, "32<10<", UPSIDE_DOWN },
	[10] = { 2, 0, 4, "10", 0 },
	[11] = { 2, 4, 8, "10<", 0 },
	[12] = { 2, 4, 8, "1<0<", 0 },
	[13] = { 2, 4, 8, "0<1", 0 },
	[14] = { 2, 4, 8, "01<", 0 },
	[15] = { 4, 2, 8, "32|10", 0 },
	[16] = { 2, 0, 8, "10<", UPSIDE_DOWN },
	[17] = { 2, 0, -1, "01", 0 },
	[18] = { 4, 0, 8, "32<10<", 0 },
	[19] = { 4, 0, 8, "3210", 0 },
	[20] = { 2, 0, 1, "10", 0 },
	[21] = { 2, 0, -4, "10", 0 },
	[22] = { 2, 10, 8, "0<1", 0 },
};

static int staggered_runs(unsigned int width, int tile, struct emu_run *runs)
{
	int count = 0;

	for (unsigned int x = 0; x < width; x += tile) {
		runs[count++] = (struct emu_run){ 0, x, tile / 2 };
		runs[count++] = (struct emu_run){ 1, x, tile };
		runs[count++] = (struct emu_run){ 0, x + tile / 2, tile / 2 };
	}
	return count;
}

static int tiled_runs(const struct pattern *pattern, unsigned int width, int tile,
		      struct emu_run *runs)
{
	const char *pass = pattern->order, *at = pass;
	int count = 0;

	for (;;) {
		for (unsigned int done = 0; done < width; done += tile) {
			unsigned int x = pattern->flags & UPSIDE_DOWN ? width - tile - done : done;

			for (at = pass; *at && *at != '|'; at++) {
				struct emu_run *run = &runs[count++];

				*run = (struct emu_run){ *at - '0', x, tile };
				if (at[1] == '<') {
					run->x += tile - 1;
					run->length = -tile;
					at++;
				}
			}
		}
		if (!*at)
			return count;
		pass = at + 1;
	}
}

/* @runs has room for @width * @bands entries. Returns how many are used. */
int emu_pattern_runs(unsigned int number, unsigned int width, unsigned int bands,
		     struct emu_run *runs, struct emu_banding *banding, struct emu_error *error)
{
	const struct pattern *pattern;
	unsigned int unit;

	if (number >= EMU_COUNT(patterns))
		return emu_fail(error, -EINVAL, "multiplex %u: allowed 0 to %zu", number,
				EMU_COUNT(patterns) - 1);
	if (!number) {
		for (unsigned int band = 0; band < bands; band++)
			runs[band] = (struct emu_run){ band, 0, width };
		return bands;
	}

	pattern = &patterns[number];
	unit = pattern->tile < 0 ? -pattern->tile : pattern->tile;
	if (bands != pattern->bands)
		return emu_fail(error, -EINVAL,
				"multiplex %u lights %u rows of a colour set at once, not %u",
				number, pattern->bands, bands);
	if (width % unit)
		return emu_fail(error, -EINVAL,
				"multiplex %u needs a width that is a multiple of %u, not %u",
				number, unit, width);

	banding->height = pattern->height;
	banding->upside_down = pattern->flags & UPSIDE_DOWN;
	if (pattern->flags & STAGGERED)
		return staggered_runs(width, unit, runs);
	return tiled_runs(pattern, width, pattern->tile < 0 ? width / unit : unit, runs);
}

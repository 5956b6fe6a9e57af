// SPDX-License-Identifier: GPL-2.0
/* Scan patterns: the order in which one line visits the rows of a region. */

#include "pattern.h"

#define DPLED_PATTERN_BANDS	4

/* In order[]: the band's tiles are filled from right to left. */
#define DPLED_BACK		BIT(7)

/* The tiles are taken from the right. */
#define DPLED_FROM_RIGHT	BIT(0)
/* Lines count from the bottom of a band, and the first colour set is the lower one. */
#define DPLED_BOTTOM_UP		BIT(1)
/* The first band starts and ends with half a tile. */
#define DPLED_STAGGERED		BIT(2)
/* Two bands are sent across the whole width, then the other two. */
#define DPLED_TWO_SWEEPS	BIT(3)
#define DPLED_ONE_SET		BIT(4)

/**
 * struct dpled_pattern - a numbered scan pattern
 * @name: as users know it
 * @bands: rows of a region that one line lights
 * @order: the chain takes a tile from each of these bands, then moves on by a tile
 * @width: of a tile; 0 if given by @across
 * @across: tiles across the region
 * @height: of a tile, if it does not grow with the scan. A module with more
 *	lines than this repeats the bands downwards.
 * @flags: DPLED_FROM_RIGHT and so on
 */
struct dpled_pattern {
	const char *name;
	u8 bands;
	u8 order[DPLED_PATTERN_BANDS];
	u8 width;
	u8 across;
	u8 height;
	u8 flags;
};

/* Numbers, names and meanings are those of rpi-rgb-led-matrix's --led-multiplexing. */
static const struct dpled_pattern dpled_patterns[DPLED_MAX_MULTIPLEX + 1] = {
	[0] = { "plain", 1, { 0 }, .across = 1 },
	[1] = { "Stripe", 2, { 1, 0 }, .across = 1 },
	[2] = { "Checkered", 2, { 1, 0 }, .across = 2 },
	[3] = { "Spiral", 2, { 0 | DPLED_BACK, 1 }, .across = 4 },
	[4] = { "ZStripe", 2, { 0, 1 }, .width = 8, .height = 4 },
	[5] = { "ZnMirrorZStripe", 2, { 0, 1 }, .width = 8, .height = 4, .flags = DPLED_STAGGERED },
	[6] = { "coreman", 2, { 0, 1 }, .across = 2 },
	[7] = { "Kaler2Scan", 4, { 2 | DPLED_BACK, 3, 0 | DPLED_BACK, 1 }, .width = 8, .height = 2,
		.flags = DPLED_TWO_SWEEPS },
	[8] = { "ZStripeUneven", 2, { 1, 0 }, .width = 8, .height = 4 },
	[9] = { "P10-128x4-Z", 4, { 3, 2 | DPLED_BACK, 1, 0 | DPLED_BACK }, .width = 8,
		.flags = DPLED_FROM_RIGHT | DPLED_BOTTOM_UP },
	[10] = { "QiangLiQ8", 2, { 1, 0 }, .width = 4 },
	[11] = { "InversedZStripe", 2, { 1, 0 | DPLED_BACK }, .width = 8, .height = 4 },
	[12] = { "P10Outdoor1R1G1-1", 2, { 1 | DPLED_BACK, 0 | DPLED_BACK }, .width = 8,
		 .height = 4 },
	[13] = { "P10Outdoor1R1G1-2", 2, { 0 | DPLED_BACK, 1 }, .width = 8, .height = 4 },
	[14] = { "P10Outdoor1R1G1-3", 2, { 0, 1 | DPLED_BACK }, .width = 8, .height = 4 },
	[15] = { "P10CoremanMapper", 4, { 3, 2, 1, 0 }, .width = 8, .height = 2,
		 .flags = DPLED_TWO_SWEEPS },
	[16] = { "P8Outdoor1R1G1", 2, { 1, 0 | DPLED_BACK }, .width = 8,
		 .flags = DPLED_FROM_RIGHT | DPLED_BOTTOM_UP },
	[17] = { "FlippedStripe", 2, { 0, 1 }, .across = 1 },
	[18] = { "P10Outdoor32x16HalfScan", 4, { 3, 2 | DPLED_BACK, 1, 0 | DPLED_BACK },
		 .width = 8 },
	[19] = { "P10Outdoor32x16QuarterScan", 4, { 3, 2, 1, 0 }, .width = 8,
		 .flags = DPLED_ONE_SET },
	[20] = { "P3Outdoor64x64", 2, { 1, 0 }, .width = 1 },
	[21] = { "DoubleZ", 2, { 1, 0 }, .across = 4 },
	[22] = { "P4Outdoor80x40", 2, { 0 | DPLED_BACK, 1 }, .width = 8, .height = 10 },
};

/* That library's pull request 1901 gives these numbers to two 40x20 modules. */
u32 dpled_pattern_unalias(u32 multiplex)
{
	static const u8 aliases[DPLED_MAX_MULTIPLEX_ALIAS - DPLED_MAX_MULTIPLEX] = { 5, 13 };

	return multiplex > DPLED_MAX_MULTIPLEX ? aliases[multiplex - DPLED_MAX_MULTIPLEX - 1] :
						 multiplex;
}

const char *dpled_pattern_name(u32 multiplex)
{
	return dpled_patterns[multiplex].name;
}

u32 dpled_pattern_bands(u32 multiplex)
{
	return dpled_patterns[multiplex].bands;
}

bool dpled_pattern_has_one_set(u32 multiplex)
{
	return dpled_patterns[multiplex].flags & DPLED_ONE_SET;
}

u32 dpled_pattern_rows_a_line(u32 multiplex)
{
	return dpled_pattern_bands(multiplex) * (dpled_pattern_has_one_set(multiplex) ? 1 : 2);
}

static int dpled_pattern_check_number(const struct dpled_geometry *geometry,
				      struct dpled_error *err)
{
	const struct dpled_pattern *pattern = &dpled_patterns[geometry->multiplex];
	u32 step = (pattern->width ?: pattern->across) * dpled_region_columns(geometry);
	u32 rows = geometry->module_height / dpled_region_rows(geometry);
	u32 bands = dpled_region_bands(geometry);

	if (bands != pattern->bands && !geometry->multiplex)
		return dpled_fail(err, -EINVAL,
				  "depuw,scan: %u lines for %u rows of a colour set need a scan pattern; allowed: %u, or add depuw,multiplex (1 to %u) or depuw,pixel-runs; dpledctl identify finds them",
				  geometry->scan, rows, rows, DPLED_MAX_MULTIPLEX);
	if (bands != pattern->bands)
		return dpled_fail(err, -EINVAL,
				  "depuw,multiplex: %u (%s) lights %u rows of a colour set on each line, but depuw,module-size and depuw,scan give %u; allowed: a height of %u at this scan",
				  geometry->multiplex, pattern->name, pattern->bands, bands,
				  pattern->bands * geometry->scan * dpled_region_rows(geometry));
	if (geometry->module_width % step)
		return dpled_fail(err, -EINVAL,
				  "depuw,multiplex: %u (%s) does not fit a width of %u; allowed: a multiple of %u",
				  geometry->multiplex, pattern->name, geometry->module_width, step);

	return 0;
}

static u32 dpled_run_pixels(const struct dpled_run *run)
{
	return abs(run->length);
}

static u32 dpled_run_left(const struct dpled_run *run)
{
	return run->length < 0 ? run->x + run->length + 1 : run->x;
}

/* The first of the runs so far that holds any of @count pixels from @left, or -1. */
static int dpled_run_find(const struct dpled_geometry *geometry, u32 band, u32 left, u32 count)
{
	u32 i;

	for (i = 0; i < geometry->run_count; i++) {
		const struct dpled_run *run = &geometry->runs[i];

		if (run->band == band && dpled_run_left(run) < left + count &&
		    left < dpled_run_left(run) + dpled_run_pixels(run))
			return i;
	}

	return -1;
}

static int dpled_run_add(struct dpled_geometry *geometry, u32 band, u32 x, s32 length,
			 struct dpled_error *err)
{
	u32 width = dpled_region_width(geometry), bands = dpled_region_bands(geometry);
	struct dpled_run run = { .band = band, .x = x, .length = length };
	int other;

	if (band >= bands)
		return dpled_fail(err, -ERANGE, "band %u is out of range; allowed: 0 to %u", band,
				  bands - 1);
	if (x >= width)
		return dpled_fail(err, -ERANGE, "x %u is out of range; allowed: 0 to %u", x,
				  width - 1);
	if (!length || length > (s32)(width - x) || length < -(s32)(x + 1))
		return dpled_fail(err, -ERANGE,
				  "length %d from x %u is out of range; allowed: -%u to %u, but not 0",
				  length, x, x + 1, width - x);

	other = dpled_run_find(geometry, band, dpled_run_left(&run), dpled_run_pixels(&run));
	if (other >= 0)
		return dpled_fail(err, -EINVAL, "overlaps run %d; allowed: each pixel in one run",
				  other);

	geometry->runs[geometry->run_count++] = run;

	return 0;
}

static int dpled_runs_check_cover(const struct dpled_geometry *geometry, struct dpled_error *err)
{
	u32 band, x;

	for (band = 0; band < dpled_region_bands(geometry); band++) {
		for (x = 0; x < dpled_region_width(geometry);) {
			int run = dpled_run_find(geometry, band, x, 1);

			if (run < 0)
				return dpled_fail(err, -EINVAL,
						  "depuw,pixel-runs: x %u of band %u is in no run; allowed: each pixel in one run",
						  x, band);
			x += dpled_run_pixels(&geometry->runs[run]);
		}
	}

	return 0;
}

int dpled_pattern_parse(struct dpled_geometry *geometry, const struct dpled_props *props,
			struct dpled_error *err)
{
	int count, i, ret = 0;
	u32 *cells;

	if (!props->present(props, "depuw,pixel-runs"))
		return dpled_pattern_check_number(geometry, err);
	if (geometry->multiplex)
		return dpled_fail(err, -EINVAL,
				  "depuw,pixel-runs: clashes with depuw,multiplex; allowed: one of the two");

	count = dpled_prop_long_list(props, "depuw,pixel-runs", &cells, 3, DPLED_MAX_RUNS, err);
	for (i = 0; i < count && !ret; i++) {
		ret = dpled_run_add(geometry, cells[3 * i], cells[3 * i + 1], cells[3 * i + 2],
				    err);
		if (ret)
			dpled_error_prefix(err, "depuw,pixel-runs: run %d: ", i);
	}
	kvfree(cells);
	if (count < 0)
		return count;

	return ret ?: dpled_runs_check_cover(geometry, err);
}

static struct dpled_spot dpled_runs_spot(const struct dpled_run *run, u32 nth)
{
	for (; nth >= dpled_run_pixels(run); run++)
		nth -= dpled_run_pixels(run);

	return (struct dpled_spot){ run->band, run->length < 0 ? run->x - nth : run->x + nth };
}

struct dpled_spot dpled_pattern_spot(const struct dpled_geometry *geometry, u32 nth)
{
	const struct dpled_pattern *pattern = &dpled_patterns[geometry->multiplex];
	u32 width = dpled_region_width(geometry);
	u32 tile_width, together, lead, sweep, column, turn, band, x;

	if (geometry->run_count)
		return dpled_runs_spot(geometry->runs, nth);

	tile_width = pattern->width ?: width / pattern->across;
	together = pattern->flags & DPLED_TWO_SWEEPS ? pattern->bands / 2 : pattern->bands;
	sweep = nth / (together * width);
	nth %= together * width;

	/* A staggered band is an ordinary one that starts half a tile left of the region. */
	lead = pattern->flags & DPLED_STAGGERED ? tile_width / 2 : 0;
	nth += lead;

	column = nth / tile_width / together;
	turn = nth / tile_width % together;
	band = pattern->order[sweep * together + turn];
	if (pattern->flags & DPLED_FROM_RIGHT)
		column = width / tile_width - 1 - column;

	x = band & DPLED_BACK ? tile_width - 1 - nth % tile_width : nth % tile_width;
	x += column * tile_width - (turn ? 0 : lead);

	return (struct dpled_spot){ band & ~DPLED_BACK, x };
}

u32 dpled_pattern_row(const struct dpled_geometry *geometry, u32 tier, u32 band, u32 line)
{
	const struct dpled_pattern *pattern = &dpled_patterns[geometry->multiplex];
	u32 lines = dpled_region_rows(geometry) * geometry->scan;
	u32 height = pattern->height;

	if (!height || lines % height)
		height = geometry->scan;

	line += tier * geometry->scan;
	if (pattern->flags & DPLED_BOTTOM_UP)
		line = lines - 1 - line;

	return (line / height * dpled_region_bands(geometry) + band) * height + line % height;
}

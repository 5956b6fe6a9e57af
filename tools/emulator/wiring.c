// SPDX-License-Identifier: GPL-2.0
/* Which LED hangs on which chip output and row. */
#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

#define FREE	UINT32_MAX
#define HOLE	(UINT32_MAX - 1)

static const struct layout {
	unsigned int across, down;
	uint8_t usual_order[4];
} layouts[] = {
	[EMU_LAYOUT_STACKED] = { 1, 2, { 0, 1 } },
	[EMU_LAYOUT_SINGLE] = { 1, 1, { 0 } },
	[EMU_LAYOUT_SIDE_BY_SIDE] = { 2, 1, { 1, 0 } },
	[EMU_LAYOUT_QUADRANTS] = { 2, 2, { 1, 3, 0, 2 } },
	[EMU_LAYOUT_THIRDS] = { 1, 3, { 0, 1, 2 } },
};

struct module {
	const struct layout *layout;
	const uint8_t *order;
	unsigned int sets, width, height, bands;	/* the size is one region's */
	struct emu_banding banding;
	unsigned int chips;
	uint32_t *spot;		/* band * width + x for each chain position, FREE or HOLE */
};

static int cut_regions(struct module *module, const struct emu_config *config,
		       struct emu_error *error)
{
	static const uint8_t unset[4];
	unsigned int width = config->module_width, height = config->module_height, seen = 0;
	const struct layout *layout;

	if (config->layout >= EMU_COUNT(layouts))
		return emu_fail(error, -EINVAL, "layout %u is not known", config->layout);
	if (!width || !height || width > EMU_MAX_CANVAS || height > EMU_MAX_CANVAS ||
	    width * height > EMU_MAX_PIXELS)
		return emu_fail(error, -EINVAL,
				"module size %ux%u: allowed 1 to %u a side and %u pixels",
				width, height, EMU_MAX_CANVAS, EMU_MAX_PIXELS);

	layout = &layouts[config->layout];
	if (width % layout->across || height % (layout->down * config->scan))
		return emu_fail(error, -EINVAL,
				"a %ux%u module does not cut into %ux%u colour sets at scan %u",
				width, height, layout->across, layout->down, config->scan);
	module->layout = layout;
	module->sets = layout->across * layout->down;
	module->width = width / layout->across;
	module->height = height / layout->down;
	module->bands = module->height / config->scan;

	module->order = config->set_order;
	if (!memcmp(config->set_order, unset, sizeof(unset)))
		module->order = layout->usual_order;
	for (unsigned int set = 0; set < module->sets; set++)
		if (module->order[set] < module->sets)
			seen |= 1U << module->order[set];
	if (seen != (1U << module->sets) - 1)
		return emu_fail(error, -EINVAL, "the set order must name regions 0 to %u once each",
				module->sets - 1);
	return 0;
}

/* Returns the number of pixels in the runs. */
static int check_runs(const struct module *module, const struct emu_run *runs, unsigned int count,
		      struct emu_error *error)
{
	bool *taken = calloc(module->bands, module->width);
	int pixels = 0;

	if (!taken)
		return emu_fail(error, -ENOMEM, "out of memory");
	for (unsigned int i = 0; i < count && pixels >= 0; i++) {
		long long x = runs[i].x, end = x + runs[i].length;

		if (runs[i].band >= module->bands || x >= module->width || x == end || end < -1 ||
		    end > module->width)
			pixels = emu_fail(error, -EINVAL,
					  "run %u must have pixels in bands 0 to %u, x 0 to %u",
					  i, module->bands - 1, module->width - 1);
		for (; x != end && pixels >= 0; x += end > x ? 1 : -1) {
			bool *spot = &taken[runs[i].band * module->width + x];

			if (*spot)
				pixels = emu_fail(error, -EINVAL, "run %u overlaps another", i);
			else
				pixels++;
			*spot = true;
		}
	}
	free(taken);
	return pixels;
}

static int lay_runs(struct module *module, const struct emu_config *config,
		    const struct emu_run *runs, unsigned int count, struct emu_error *error)
{
	int pixels = check_runs(module, runs, count, error);
	uint64_t positions = pixels;
	unsigned int at = 0;

	if (pixels < 0)
		return pixels;
	for (unsigned int i = 0; i < config->num_unconnected; i++)
		positions += config->unconnected[i].count;
	if (positions > EMU_MAX_LINE_CHIPS * EMU_CHANNELS)
		return emu_fail(error, -E2BIG, "a data line may have at most %u chips",
				EMU_MAX_LINE_CHIPS);
	module->chips = (positions + EMU_CHANNELS - 1) / EMU_CHANNELS;
	positions = module->chips * EMU_CHANNELS;
	module->spot = malloc(positions * sizeof(*module->spot));
	if (!module->spot)
		return emu_fail(error, -ENOMEM, "out of memory");
	memset(module->spot, 0xff, positions * sizeof(*module->spot));

	for (unsigned int i = 0; i < config->num_unconnected; i++) {
		const struct emu_range *range = &config->unconnected[i];

		for (uint64_t p = range->first; p < (uint64_t)range->first + range->count; p++) {
			if (p >= positions || module->spot[p] == HOLE)
				return emu_fail(error, -EINVAL,
						"unconnected range %u overlaps or goes past %u",
						i, (unsigned int)positions - 1);
			module->spot[p] = HOLE;
		}
	}

	for (unsigned int i = 0; i < count; i++) {
		int step = runs[i].length < 0 ? -1 : 1;

		for (int offset = 0; offset != runs[i].length; offset += step) {
			while (module->spot[at] == HOLE)
				at++;
			module->spot[at++] = runs[i].band * module->width + runs[i].x + offset;
		}
	}
	return 0;
}

static int lay_chain(struct module *module, const struct emu_config *config,
		     struct emu_error *error)
{
	struct emu_run *runs;
	int ret;

	if (config->num_runs)
		return lay_runs(module, config, config->runs, config->num_runs, error);

	runs = calloc(module->width * module->bands, sizeof(*runs));
	if (!runs)
		return emu_fail(error, -ENOMEM, "out of memory");
	ret = emu_pattern_runs(config->multiplex, module->width, module->bands, runs,
			       &module->banding, error);
	if (ret >= 0)
		ret = lay_runs(module, config, runs, ret, error);
	free(runs);
	return ret;
}

static int set_colours(uint8_t *colours, unsigned int lines, const char *order,
		       struct emu_error *error)
{
	static const char letters[] = "rgbx";
	unsigned int seen = 0;
	bool valid = strlen(order) == 3;

	for (unsigned int pin = 0; valid && pin < 3; pin++) {
		const char *letter = strchr(letters, tolower((unsigned char)order[pin]));

		valid = letter && !(seen & 1U << (letter - letters));
		for (unsigned int line = pin; valid && line < lines; line += 3)
			colours[line] = letter - letters;
		if (valid && *letter != 'x')
			seen |= 1U << (letter - letters);
	}
	if (!valid || !seen)
		return emu_fail(error, -EINVAL,
				"colour order \"%.16s\": give r, g, b (once each) or x for three pins",
				order);
	return 0;
}

static struct emu_placement placement(const struct emu_config *config, unsigned int number)
{
	if (config->modules)
		return config->modules[number];
	return (struct emu_placement){
		.x = number % config->chain * config->module_width,
		.y = number / config->chain * config->module_height,
	};
}

static void footprint(const struct emu_config *config, const struct emu_placement *place,
		      unsigned int *width, unsigned int *height)
{
	*width = place->rotation % 180 ? config->module_height : config->module_width;
	*height = place->rotation % 180 ? config->module_width : config->module_height;
}

static int size_canvas(struct emu_wiring *wiring, const struct emu_config *config,
		       struct emu_error *error)
{
	uint64_t right = config->width ?: EMU_MAX_CANVAS, bottom = config->height ?: EMU_MAX_CANVAS;

	wiring->width = config->width;
	wiring->height = config->height;
	for (unsigned int i = 0; i < config->chain * config->parallel; i++) {
		struct emu_placement place = placement(config, i);
		unsigned int width, height;

		if (place.absent)
			continue;
		if (place.rotation % 90 || place.rotation > 270)
			return emu_fail(error, -EINVAL,
					"module %u: rotation %u: allowed 0, 90, 180, 270", i,
					place.rotation);
		footprint(config, &place, &width, &height);
		if ((uint64_t)place.x + width > right || (uint64_t)place.y + height > bottom)
			return emu_fail(error, -EINVAL, "module %u lies outside a %ux%u canvas", i,
					(unsigned int)right, (unsigned int)bottom);
		if (place.x + width > wiring->width)
			wiring->width = place.x + width;
		if (place.y + height > wiring->height)
			wiring->height = place.y + height;
	}
	if (wiring->width > EMU_MAX_CANVAS || wiring->height > EMU_MAX_CANVAS ||
	    wiring->width * wiring->height > EMU_MAX_PIXELS)
		return emu_fail(error, -E2BIG, "canvas %ux%u: allowed %u a side and %u pixels",
				wiring->width, wiring->height, EMU_MAX_CANVAS, EMU_MAX_PIXELS);
	return 0;
}

static int check_overlaps(const struct emu_wiring *wiring, const struct emu_config *config,
			  struct emu_error *error)
{
	bool *taken = calloc(wiring->width, wiring->height);
	int ret = 0;

	if (!taken)
		return emu_fail(error, -ENOMEM, "out of memory");
	for (unsigned int i = 0; !ret && i < config->chain * config->parallel; i++) {
		struct emu_placement place = placement(config, i);
		unsigned int width, height;

		footprint(config, &place, &width, &height);
		for (unsigned int y = place.y; !place.absent && y < place.y + height; y++) {
			bool *row = taken + y * wiring->width + place.x;

			if (memchr(row, true, width))
				ret = emu_fail(error, -EINVAL, "module %u overlaps another", i);
			memset(row, true, width);
		}
	}
	free(taken);
	return ret;
}

static uint32_t place_pixel(const struct emu_wiring *wiring, const struct emu_config *config,
			    unsigned int number, unsigned int x, unsigned int y)
{
	struct emu_placement place = placement(config, number);
	unsigned int width = config->module_width, height = config->module_height;

	if (place.mirror)
		x = width - 1 - x;
	for (unsigned int turned = 0; turned < place.rotation; turned += 90) {
		unsigned int old_x = x, old_width = width;

		x = height - 1 - y;
		y = old_x;
		width = height;
		height = old_width;
	}
	return (place.y + y) * wiring->width + place.x + x;
}

/* Lines are counted on through the lower regions, and bands repeat down the module. */
static unsigned int module_y(const struct module *module, unsigned int scan, unsigned int region,
			     unsigned int band, unsigned int row)
{
	unsigned int lines = module->layout->down * scan, height = module->banding.height;
	unsigned int line = region / module->layout->across * scan + row;

	if (!height || lines % height)
		height = scan;
	if (module->banding.upside_down)
		line = lines - 1 - line;
	return (line / height * module->bands + band) * height + line % height;
}

static uint32_t find_pixel(const struct emu_wiring *wiring, const struct emu_config *config,
			   const struct module *module, unsigned int row, unsigned int latch,
			   unsigned int chip, unsigned int set)
{
	unsigned int channel = config->reverse_channels ? EMU_CHANNELS - 1 - latch : latch;
	unsigned int number = set / module->sets * config->chain + chip / module->chips;
	uint32_t spot = module->spot[chip % module->chips * EMU_CHANNELS + channel];
	unsigned int region = module->order[set % module->sets];
	unsigned int across = region % module->layout->across;

	if (spot == FREE || spot == HOLE || placement(config, number).absent)
		return EMU_NO_PIXEL;
	return place_pixel(wiring, config, number, across * module->width + spot % module->width,
			   module_y(module, config->scan, region, spot / module->width, row));
}

static int wire_modules(struct emu_wiring *wiring, const struct emu_config *config,
			const struct module *module, struct emu_error *error)
{
	size_t count;
	int ret;

	if (config->parallel > EMU_MAX_SETS / module->sets)
		return emu_fail(error, -E2BIG, "parallel %u: allowed 1 to %u with this module",
				config->parallel, EMU_MAX_SETS / module->sets);
	if (config->chain > EMU_MAX_LINE_CHIPS / module->chips)
		return emu_fail(error, -E2BIG, "chain %u: allowed 1 to %u with this module",
				config->chain, EMU_MAX_LINE_CHIPS / module->chips);
	wiring->scan = config->scan;
	wiring->sets = module->sets * config->parallel;
	wiring->lines = 3 * wiring->sets;
	wiring->chips = module->chips * config->chain;

	ret = set_colours(wiring->colour, wiring->lines, config->colour_order ?: "rgb", error) ?:
	      size_canvas(wiring, config, error) ?: check_overlaps(wiring, config, error);
	if (ret)
		return ret;

	count = (size_t)wiring->scan * EMU_CHANNELS * wiring->chips * wiring->sets;
	wiring->pixel = malloc(count * sizeof(*wiring->pixel) + wiring->chips * wiring->lines);
	if (!wiring->pixel)
		return emu_fail(error, -ENOMEM, "out of memory");

	wiring->led_colour = (uint8_t *)(wiring->pixel + count);
	for (unsigned int i = 0; !ret && i < wiring->chips * wiring->sets; i++) {
		unsigned int chip = i / wiring->sets, chain = i % wiring->sets / module->sets;
		struct emu_placement place =
			placement(config, chain * config->chain + chip / module->chips);

		memcpy(wiring->led_colour + 3 * i, wiring->colour, 3);
		if (place.colour_order[0])
			ret = set_colours(wiring->led_colour + 3 * i, 3, place.colour_order, error);
	}
	for (size_t i = 0; i < count; i++) {
		unsigned int word = i / wiring->sets, latch = word / wiring->chips;

		wiring->pixel[i] = find_pixel(wiring, config, module, latch / EMU_CHANNELS,
					      latch % EMU_CHANNELS, word % wiring->chips,
					      i % wiring->sets);
	}
	return ret;
}

int emu_wire(struct emu_wiring *wiring, const struct emu_config *config, struct emu_error *error)
{
	struct module module = { 0 };
	int ret;

	ret = cut_regions(&module, config, error) ?: lay_chain(&module, config, error) ?:
	      wire_modules(wiring, config, &module, error);
	free(module.spot);
	return ret;
}

/* The index in a picture of the LED between a row and a channel, or SIZE_MAX. */
size_t emu_led_at(const struct emu *emu, unsigned int row, size_t channel)
{
	uint32_t pixel = emu->wiring.pixel[(row * emu_line_codes(emu) + channel) / 3];
	unsigned int colour =
		emu->wiring.led_colour[channel % (emu->wiring.chips * emu->wiring.lines)];

	if (pixel == EMU_NO_PIXEL || colour == EMU_NO_COLOUR)
		return SIZE_MAX;
	return (size_t)pixel * 3 + colour;
}

bool emu_locate(const struct emu *emu, unsigned int set, unsigned int line, unsigned int position,
		unsigned int *x, unsigned int *y)
{
	const struct emu_wiring *wiring = &emu->wiring;
	size_t latch = line * EMU_CHANNELS + position % EMU_CHANNELS;
	uint32_t pixel;

	if (set >= wiring->sets || line >= wiring->scan || position / EMU_CHANNELS >= wiring->chips)
		return false;
	pixel = wiring->pixel[(latch * wiring->chips + position / EMU_CHANNELS) * wiring->sets +
			      set];
	if (pixel == EMU_NO_PIXEL)
		return false;
	*x = pixel % wiring->width;
	*y = pixel / wiring->width;
	return true;
}

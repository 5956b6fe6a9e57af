// SPDX-License-Identifier: GPL-2.0
/* Resolves a geometry into tables, so that every layout costs the same per frame. */

#include "layout.h"
#include "pattern.h"
#include "wall.h"

/* Enters what one position of a module's chain lights, for every line and module. */
static void dpled_layout_connect(struct dpled_layout *layout, const struct dpled_geometry *geometry,
				 u32 position, struct dpled_spot spot, u32 set)
{
	u32 region = geometry->set_order[set], columns = dpled_region_columns(geometry);
	u32 x = region % columns * dpled_region_width(geometry) + spot.x;
	u32 module_chips = geometry->chips / geometry->chain;
	u32 latch = position % DPLED_CHANNELS, line, module;

	if (geometry->reverse_channels)
		latch = DPLED_CHANNELS - 1 - latch;

	for (line = 0; line < geometry->scan; line++) {
		u32 y = dpled_pattern_row(geometry, region / columns, spot.band, line);

		for (module = 0; module < dpled_module_count(geometry); module++) {
			u32 first_chip = module % geometry->chain * module_chips;
			u32 lane = module / geometry->chain * geometry->module_sets + set;
			u32 tile = line * geometry->chips + first_chip + position / DPLED_CHANNELS;
			u32 slot = tile * DPLED_CHANNELS + latch, pixel;

			if (geometry->modules[module].absent)
				continue;

			pixel = dpled_wall_index(geometry, module, x, y);
			layout->pixel_of[slot * layout->lanes + lane] = pixel;
			layout->tile_of[pixel] = tile;
		}
	}
}

int dpled_layout_need_trim(struct dpled_layout *layout)
{
	u32 pixel, colour;

	if (layout->trim)
		return 0;

	layout->trim = kvcalloc(layout->pixels + 1, sizeof(*layout->trim), GFP_KERNEL);
	if (!layout->trim)
		return -ENOMEM;

	for (pixel = 0; pixel <= layout->pixels; pixel++)
		for (colour = 0; colour < DPLED_COLOURS; colour++)
			layout->trim[pixel][colour] = DPLED_TRIM_ONE;

	return 0;
}

static int dpled_layout_dim(struct dpled_layout *layout, const struct dpled_geometry *geometry,
			    u32 module, u32 colour)
{
	struct dpled_rect rect = dpled_wall_rect(geometry, module);
	u32 gain = geometry->modules[module].gain[colour], x, y;
	u16 trim = DIV_ROUND_CLOSEST(gain * DPLED_TRIM_ONE, DPLED_FULL_GAIN);

	if (gain == DPLED_FULL_GAIN || geometry->modules[module].absent)
		return 0;
	if (dpled_layout_need_trim(layout))
		return -ENOMEM;

	for (y = rect.y1; y < rect.y2; y++)
		for (x = rect.x1; x < rect.x2; x++)
			layout->trim[y * geometry->width + x][colour] = trim;

	return 0;
}

static int dpled_layout_order_colours(struct dpled_layout *layout,
				      const struct dpled_geometry *geometry)
{
	u32 module, pin, x, y;

	layout->pin_of = kvcalloc(layout->pixels + 1, sizeof(*layout->pin_of), GFP_KERNEL);
	if (!layout->pin_of)
		return -ENOMEM;

	for (module = 0; module < dpled_module_count(geometry); module++) {
		const u8 *colours = geometry->modules[module].pin_colour;
		struct dpled_rect rect = dpled_wall_rect(geometry, module);
		u8 pins[DPLED_COLOURS] = {};

		for (pin = 0; pin < DPLED_COLOURS; pin++)
			while (colours[pins[pin]] != geometry->pin_colour[pin])
				pins[pin]++;

		for (y = rect.y1; y < rect.y2; y++)
			for (x = rect.x1; x < rect.x2; x++)
				memcpy(layout->pin_of[y * geometry->width + x], pins, sizeof(pins));
	}

	return 0;
}

int dpled_layout_init(struct dpled_layout *layout, const struct dpled_geometry *geometry)
{
	u32 slots, position = 0, i, set;

	*layout = (struct dpled_layout){
		.pixels = geometry->width * geometry->height,
		.lanes = roundup(geometry->sets, 2),
		.tiles = geometry->scan * geometry->chips,
	};
	slots = layout->tiles * DPLED_CHANNELS * layout->lanes;

	layout->pixel_of = kvcalloc(slots, sizeof(*layout->pixel_of), GFP_KERNEL);
	layout->tile_of = kvcalloc(layout->pixels, sizeof(*layout->tile_of), GFP_KERNEL);
	if (!layout->pixel_of || !layout->tile_of)
		goto no_memory;

	for (i = 0; i < slots; i++)
		layout->pixel_of[i] = layout->pixels;
	for (i = 0; i < layout->pixels; i++)
		layout->tile_of[i] = DPLED_NO_TILE;

	for (i = 0; i < dpled_line_pixels(geometry); i++, position++) {
		struct dpled_spot spot = dpled_pattern_spot(geometry, i);

		while (dpled_geometry_is_hole(geometry, position))
			position++;
		for (set = 0; set < geometry->module_sets; set++)
			dpled_layout_connect(layout, geometry, position, spot, set);
	}

	for (i = 0; i < dpled_module_count(geometry) * DPLED_COLOURS; i++)
		if (dpled_layout_dim(layout, geometry, i / DPLED_COLOURS, i % DPLED_COLOURS))
			goto no_memory;
	if (geometry->mixed_orders && dpled_layout_order_colours(layout, geometry))
		goto no_memory;

	return 0;

no_memory:
	dpled_layout_fini(layout);
	return -ENOMEM;
}

void dpled_layout_fini(struct dpled_layout *layout)
{
	kvfree(layout->pixel_of);
	kvfree(layout->tile_of);
	kvfree(layout->trim);
	kvfree(layout->pin_of);
	memset(layout, 0, sizeof(*layout));
}

// SPDX-License-Identifier: GPL-2.0
/* Describes the driver's panel to the emulator. */

#include "core/chips/chip.h"
#include "core/chips/depuw/depuw.h"
#include "core/wire/rows.h"
#include "wiring.h"

static const enum emu_layout dpled_wiring_layouts[] = {
	[DPLED_SETS_SINGLE] = EMU_LAYOUT_SINGLE,
	[DPLED_SETS_STACKED] = EMU_LAYOUT_STACKED,
	[DPLED_SETS_SIDE_BY_SIDE] = EMU_LAYOUT_SIDE_BY_SIDE,
	[DPLED_SETS_QUADRANTS] = EMU_LAYOUT_QUADRANTS,
	[DPLED_SETS_THIRDS] = EMU_LAYOUT_THIRDS,
};

static void dpled_wiring_copy_lists(struct dpled_wiring *wiring,
				    const struct dpled_geometry *geometry)
{
	u32 i, pin;

	for (i = 0; i < geometry->run_count; i++) {
		const struct dpled_run *run = &geometry->runs[i];

		wiring->runs[i] = (struct emu_run){ run->band, run->x, run->length };
	}
	for (i = 0; i < geometry->hole_count; i++) {
		const struct dpled_hole *hole = &geometry->holes[i];

		wiring->holes[i] = (struct emu_range){ hole->first, hole->count };
	}
	for (i = 0; i < dpled_module_count(geometry); i++) {
		const struct dpled_module *module = &geometry->modules[i];

		wiring->modules[i] = (struct emu_placement){
			.x = module->x,
			.y = module->y,
			.rotation = module->rotation,
			.mirror = module->mirror,
			.absent = module->absent,
		};
		for (pin = 0; pin < DPLED_COLOURS; pin++)
			wiring->modules[i].colour_order[pin] = "rgbx"[module->pin_colour[pin]];
	}
	for (i = 0; i < DPLED_COLOURS; i++)
		wiring->colour_order[i] = "rgbx"[geometry->pin_colour[i]];
	wiring->colour_order[DPLED_COLOURS] = '\0';

	memcpy(wiring->config.set_order, geometry->set_order, sizeof(geometry->set_order));
}

/* The emulator has one resistor for all colours. The largest raises no false alarm. */
static u32 dpled_wiring_resistor(const struct dpled_panel *panel)
{
	u32 ohms = 0, colour;

	if (panel->chip->family != &dpled_depuw_family)
		return 0;

	for (colour = 0; colour < DPLED_COLOURS; colour++)
		ohms = max(ohms, to_depuw_board(panel)->resistor_ohms[colour]);

	return ohms;
}

void dpled_wiring_init(struct dpled_wiring *wiring, const struct dpled_panel *panel,
		       const struct dpled_wire *wire)
{
	const struct dpled_geometry *geometry = &panel->geometry;

	wiring->config = (struct emu_config){
		.chip = panel->chip->name,
		.rows = panel->rows->name,
		.dclk_hz = dpled_wire_dclk(wire),
		.resistor_ohms = dpled_wiring_resistor(panel),
		.module_width = geometry->module_width,
		.module_height = geometry->module_height,
		.scan = geometry->scan,
		.layout = dpled_wiring_layouts[geometry->set_layout],
		.reverse_channels = geometry->reverse_channels,
		.unconnected = wiring->holes,
		.num_unconnected = geometry->hole_count,
		.multiplex = geometry->multiplex,
		.runs = geometry->run_count ? wiring->runs : NULL,
		.num_runs = geometry->run_count,
		.colour_order = wiring->colour_order,
		.chain = geometry->chain,
		.parallel = geometry->parallel,
		.modules = wiring->modules,
		.width = geometry->width,
		.height = geometry->height,
		.word_per_edge = wire->word_per_edge,
	};
	dpled_wiring_copy_lists(wiring, geometry);

	memcpy(wiring->pins, wire->pins, sizeof(wiring->pins));
	wiring->spi = (struct emu_spi_config){
		.lanes = 1,
		.word_bits = wire->pin_count,
		.pin_map = wiring->pins,
		.num_pins = DPLED_SIGNALS,
	};
	wiring->dpi = (struct emu_dpi_config){
		.pin_map = wiring->pins,
		.num_pins = DPLED_SIGNALS,
		.dclk_bit = dpled_wire_has_clock_pin(wire) ? wire->clock_pin : EMU_DPI_PIXEL_CLOCK,
	};
}

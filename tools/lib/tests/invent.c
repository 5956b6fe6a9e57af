// SPDX-License-Identifier: GPL-2.0
/* Random modules, walls, links and settings. They are small, so that many can be tried. */

#include "core/chips/depuw/depuw.h"
#include "core/wire/rows.h"
#include "rig.h"

#define one_in(odds)	(!rig_random(rig, 0, (odds) - 1))
#define one_of(...)	({ const char *const words[] = { __VA_ARGS__ }; \
			   words[rig_random(rig, 0, ARRAY_SIZE(words) - 1)]; })

struct module {
	u32 width;
	u32 height;
	u32 scan;
	u32 sets;
	u32 line_pixels;
};

static __printf(2, 3) void add(char text[RIG_TEXT], const char *format, ...)
{
	size_t used = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + used, RIG_TEXT - used, format, args);
	va_end(args);
}

/* Fills @order with 0 to @count - 1 in any order. */
static void shuffle(struct rig *rig, u32 *order, u32 count)
{
	u32 i;

	for (i = 0; i < count; i++) {
		u32 other = rig_random(rig, 0, i);

		order[i] = i;
		swap(order[i], order[other]);
	}
}

static void add_shuffled(struct rig *rig, char *text, u32 count)
{
	u32 order[DPLED_MAX_SCAN], i;

	shuffle(rig, order, count);
	for (i = 0; i < count; i++)
		add(text, " %u", order[i]);
}

static void invent_runs(struct rig *rig, char *node, u32 width, u32 bands)
{
	struct dpled_run runs[DPLED_MAX_RUNS];
	u32 order[DPLED_MAX_RUNS], count = 0, band, x, length, i;

	for (band = 0; band < bands; band++) {
		for (x = 0; x < width; x += length) {
			length = rig_random(rig, 1, width - x);
			runs[count++] = one_in(2) ? (struct dpled_run){ band, x, length } :
				(struct dpled_run){ band, x + length - 1, -length };
		}
	}

	shuffle(rig, order, count);
	add(node, "pixel-runs");
	for (i = 0; i < count; i++)
		add(node, " %u %u %d", runs[order[i]].band, runs[order[i]].x,
		    runs[order[i]].length);
	add(node, "; ");
}

static void invent_module(struct rig *rig, char *node, struct module *module, u32 max_scan)
{
	const u32 four_bands = BIT(7) | BIT(9) | BIT(15) | BIT(18) | BIT(19);
	u32 layout = rig_random(rig, DPLED_SETS_SINGLE, DPLED_SETS_QUADRANTS);
	u32 columns = layout >= DPLED_SETS_SIDE_BY_SIDE ? 2 : 1, rows = layout % 2 ? 2 : 1;
	u32 width = rig_random(rig, 1, 40), bands = 1;

	module->scan = rig_random(rig, 1, one_in(4) ? max_scan : min(max_scan, 8U));
	if (one_in(3)) {
		u32 multiplex = rig_random(rig, 1, DPLED_MAX_MULTIPLEX);

		bands = four_bands & BIT(multiplex) ? 4 : 2;
		width = 8 * rig_random(rig, 1, 3);
		add(node, "multiplex %u; ", multiplex);
	} else if (one_in(2)) {
		bands = rig_random(rig, 1, 3);
		invent_runs(rig, node, width, bands);
	}

	module->width = width * columns;
	module->height = module->scan * bands * rows;
	module->sets = columns * rows;
	module->line_pixels = width * bands;
	add(node, "module-size %u %u; scan %u; colour-sets %s; ", module->width, module->height,
	    module->scan, dpled_set_layout_names[layout]);
}

static void invent_channels(struct rig *rig, char *node, const struct module *module)
{
	u32 position = 0, pixels = module->line_pixels, holes;

	if (one_in(3)) {
		add(node, "unconnected-channels");
		for (holes = rig_random(rig, 1, 3); holes; holes--) {
			u32 before = rig_random(rig, 0, pixels), count = rig_random(rig, 1, 17);

			add(node, " %u %u", position + before, count);
			position += before + count;
			pixels -= before;
		}
		add(node, "; ");
	}
	if (one_in(3)) {
		add(node, "colour-set-order");
		add_shuffled(rig, node, module->sets);
		add(node, "; ");
	}
	if (one_in(4))
		add(node, "reverse-channels; ");
	if (one_in(2))
		add(node, "colour-order %s; ",
		    one_of("rbg", "grb", "gbr", "brg", "BGR", "r", "rg", "xg", "gxr", "xxb"));
}

/* Each module gets a square of its own, and lies anywhere in it. */
static void invent_positions(struct rig *rig, char *node, const struct module *module, u32 count)
{
	u32 side = max(module->width, module->height) + 2, order[DPLED_MAX_MODULES], i;

	shuffle(rig, order, count);
	add(node, "module-positions");
	for (i = 0; i < count; i++) {
		add(node, " %u", order[i] % 3 * side + rig_random(rig, 0, 2));
		add(node, " %u", order[i] / 3 * side + rig_random(rig, 0, 2));
		add(node, " %u", 90 * rig_random(rig, 0, 3));
		add(node, " %u", rig_random(rig, 0, 1));
	}
	add(node, "; ");
}

static void invent_wall(struct rig *rig, char *node, const struct module *module)
{
	u32 chain = module->scan > 16 ? 1 : rig_random(rig, 1, 3);
	u32 parallel = one_in(3) ? rig_random(rig, 1, DPLED_MAX_SETS / module->sets) : 1;
	u32 count = chain * parallel, columns, i;

	add(node, "chain-length %u; parallel-chains %u; ", chain, parallel);
	if (one_in(3) && module->height <= 64) {
		invent_positions(rig, node, module, count);
	} else if (one_in(2)) {
		do {
			columns = rig_random(rig, 1, count);
		} while (count % columns);
		add(node, "wall-size %u %u; wall-order %s; ", columns, count / columns,
		    one_of("rows", "serpentine-rows", "columns", "serpentine-columns"));
		add(node, "wall-gap %u", rig_random(rig, 0, 3));
		add(node, " %u; ", rig_random(rig, 0, 3));
	}

	if (one_in(5)) {
		add(node, "module-gains %u", rig_random(rig, 0, count - 1));
		for (i = 0; i < DPLED_COLOURS; i++)
			add(node, " %u", rig_random(rig, 0, 100));
		add(node, "; ");
	}
}

void rig_invent_node(struct rig *rig, const struct dpled_chip *chip, char node[RIG_TEXT])
{
	const struct dpled_row_driver *rows =
		&dpled_row_drivers[rig_random(rig, 0, DPLED_ROW_DRIVERS - 1)];
	struct module module;

	*node = '\0';
	invent_module(rig, node, &module, min(chip->max_scan, rows->max_scan));
	invent_channels(rig, node, &module);
	invent_wall(rig, node, &module);
	if (chip->family == &dpled_depuw_family)
		add(node, "resistor-ohms 2200; max-current-microamp 18000; ");
	add(node, "row-driver %s; frame-rate-hz %u", rows->name,
	    one_in(8) ? rig_random(rig, 11, 30) : rig_random(rig, 30, 480));
}

static void invent_pins(struct rig *rig, u32 signals)
{
	struct dpled_wire *wire = &rig->wire;
	u32 pins[32], signal;

	shuffle(rig, pins, wire->pin_count);
	for (signal = 0; signal < DPLED_SIGNALS; signal++)
		wire->pins[signal] = signal < signals ? pins[signal] : DPLED_NO_PIN;
	if (dpled_wire_is_raster(wire) && (one_in(2) || !rig->panel.chip->family->pwm))
		wire->clock_pin = pins[signals];
}

void rig_invent_wire(struct rig *rig)
{
	const struct dpled_family *family = rig->panel.chip->family;
	u32 signals = dpled_colour_signal(max(rig->panel.geometry.sets, 2U), 0);
	u32 dclk = rig->panel.frame_rate * rig_random(rig, 2000, 40000);
	struct dpled_wire *wire = &rig->wire;

	/* Keeps most uploads within the longest frame. */
	if (family != &dpled_depuw_family)
		dclk = max(dclk, rig->panel.geometry.scan * 200000);
	dclk = clamp(dclk, 8000 * rig->panel.geometry.scan * rig->panel.geometry.chips + 100000,
		     DPLED_MAX_DCLK_HZ);

	if (signals < 24 && !rig->panel.rows->low_lights_all && one_in(2)) {
		dpled_wire_init(wire, 24, dclk);
		wire->raster.max_width = rig_random(rig, 600, 4096);
		wire->raster.max_height = rig_random(rig, 400, 2048);
		wire->raster.width_step = BIT(rig_random(rig, 0, 4));
		wire->raster.hblank = one_in(4) ? 0 : rig_random(rig, 1, 40);
		wire->raster.vblank = rig_random(rig, 0, 4);
		invent_pins(rig, signals);
	} else {
		dpled_wire_init(wire, signals > 16 || one_in(4) ? 32 : 16, dclk);
		if (one_in(2))
			invent_pins(rig, signals);
		if (one_in(2))
			wire->max_transfer = rig_random(rig, 512, 16384);
	}

	if (!dpled_wire_clock_free_runs(wire))
		wire->word_per_edge = one_in(3);
	wire->rate *= dpled_wire_ticks_per_clock(wire);
}

static void invent_number(struct rig *rig, u32 odds, char *text, const char *name, u32 least,
			  u32 most)
{
	if (one_in(odds))
		add(text, "%s = %u\n", name, rig_random(rig, least, most));
}

/* The planner keeps half of the choices. */
static void invent_pin(struct rig *rig, u32 odds, char *text, const char *name, u32 step, u32 most)
{
	if (one_in(odds))
		add(text, "%s = %u\n", name,
		    one_in(2) ? 0 : step * rig_random(rig, 1, most / step));
}

static void invent_timing(struct rig *rig, u32 odds, char *text)
{
	const struct dpled_chip *chip = rig->panel.chip;

	if (one_in(odds)) {
		add(text, "repeats = auto\nmode = %s\n",
		    chip->features & DPLED_HAS_LOW_GREY && one_in(3) ? "low-grey" :
		    one_of("frame-sync", "high-grey-sync", "high-grey-async"));
	} else if (to_depuw(&rig->settings)->mode % 2) {
		invent_pin(rig, odds, text, "repeats", 1, 4);
	}
	if (one_in(odds))
		add(text, "limits = %s\n", one_of("proven", "datasheet"));
	invent_number(rig, odds, text, "min_refresh_rate", 1, 20000);
	invent_number(rig, odds, text, "line_change", 17, 60);
	invent_pin(rig, odds, text, "groups", 1, 8);
	invent_pin(rig, odds, text, "line_levels", DPLED_LEVEL_STEP, 128);
	invent_pin(rig, odds, text, "multiplier", 1, DPLED_MAX_MULTIPLIER);
	invent_number(rig, odds, text, "blanking_start_green", 0, 15);
	invent_number(rig, odds, text, "blanking_time", 0, 15);

	if ((chip->features & DPLED_HAS_DOUBLE_EDGE) && rig->wire.word_per_edge && !one_in(odds))
		add(text, "clock_edge = %s\n", one_of("single", "double"));
	if ((chip->features & DPLED_HAS_DOUBLE_EDGE) && one_in(odds))
		add(text, "sdr_command = %s\n",
		    rig->wire.word_per_edge ? "edges" :
		    strcmp(chip->name, "dp3364s") ? "clocks" : one_of("clocks", "none"));
}

static void invent_rows(struct rig *rig, u32 odds, char *text)
{
	if (one_in(odds)) {
		add(text, "row_order = %s\n", one_of("progressive", "interlaced"));
	} else if (one_in(odds)) {
		add(text, "row_order =");
		add_shuffled(rig, text, rig->panel.geometry.scan);
		add(text, "\n");
	}
	if (one_in(odds))
		add(text, "row_blanking_volts = %s\n", one_of("1.75", "2.5", "2.75", "3.5"));
}

static void invent_tuning(struct rig *rig, u32 odds, char *text)
{
	if ((rig->panel.chip->features & DPLED_HAS_INTERNAL_SOURCE) && one_in(2 * odds))
		add(text, "current_source = %s\ngain = 100\n", one_of("resistor", "internal"));
	invent_number(rig, odds, text, "gain", 25, 150);
	invent_number(rig, odds, text, "gain_red", 25, 150);
	invent_number(rig, odds, text, "coupling_level_blue", 0, 31);
	invent_number(rig, 4 * odds, text, "register_16", 0, 255);
}

static void invent_others(struct rig *rig, u32 odds, char *text)
{
	const struct dpled_chip *chip = rig->panel.chip;

	invent_number(rig, odds, text, "min_refresh_rate", 1, 2000);

	if (chip->family == &dpled_plain_family) {
		invent_number(rig, odds, text, "min_pulse_ns", 20, 400);
		invent_number(rig, odds, text, "dead_time_ns", 1, 3000);
		invent_number(rig, odds, text, "grey_bits", 7, 9);
		if (chip->slots)
			invent_number(rig, odds, text, "register_0c", 0x40, 0x7f);
	} else {
		invent_number(rig, odds, text, "register_04", 0, 255);
		invent_number(rig, odds, text, "register_05", 0, 255);
	}

	if (chip->family == &dpled_row_pulse_family)
		invent_number(rig, odds, text, "register_03", 7, 63);
}

void rig_invent_settings(struct rig *rig, u32 odds, char text[RIG_TEXT])
{
	*text = '\0';
	if (rig->panel.chip->family == &dpled_depuw_family) {
		invent_timing(rig, odds, text);
		invent_tuning(rig, odds, text);
	} else {
		invent_others(rig, odds, text);
	}
	if (rig->panel.rows->programmable)
		invent_rows(rig, odds, text);

	if (one_in(odds))
		add(text, "curve = %s\n", one_of("gamma", "srgb", "cie1931", "linear"));
	if (one_in(odds))
		add(text, "gamma = %.3f\n", rig_random(rig, 1000, 5000) / 1000.0);
	invent_number(rig, 2 * odds, text, "white_balance_green", 0, 100);
	invent_number(rig, 2 * odds, text, "brightness", 0, DPLED_MAX_BRIGHTNESS);
}

// SPDX-License-Identifier: GPL-2.0
/* The model's life: creation, power and cuts. */
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "model.h"

/* The shortest line change that has been reported to work. */
#define LEAST_LINE_CHANGE	17
/* Time for a host that writes one register a frame to go round them all twice. */
#define GRACE_FRAMES		64

static const struct emu_family *const families[] = {
	&emu_depuw, &emu_row_pulse, &emu_gclk, &emu_plain,
};

static bool find_chip(struct emu *emu, const char *name)
{
	for (size_t i = 0; name && i < EMU_COUNT(families); i++) {
		emu->family = families[i];
		for (emu->type = emu->family->types; emu->type->name; emu->type++)
			if (!strcasecmp(name, emu->type->name))
				return true;
	}
	return false;
}

static int check_config(struct emu *emu, struct emu_error *error)
{
	struct emu_config *config = &emu->config;
	unsigned int max_scan;

	config->chain = config->chain ?: 1;
	config->parallel = config->parallel ?: 1;

	if (!find_chip(emu, config->chip))
		return emu_fail(error, -EINVAL, "chip \"%.32s\": allowed %s", config->chip ?: "",
				"a part number in lower case, such as dp3264s or icn2037");
	if (!config->least_line_change)
		config->least_line_change = emu->type->line_change ?: LEAST_LINE_CHANGE;

	emu->rows.driver = emu_find_row_driver(config->rows ?: "binary");
	if (!emu->rows.driver)
		return emu_fail(error, -EINVAL,
				"rows \"%.32s\": allowed binary, token, sm5266, dp32129, direct, ab-shift, ac-reload, token-no-blank, latched-595",
				config->rows);
	if (!config->dclk_hz)
		return emu_fail(error, -EINVAL, "the DCLK rate must be given");

	max_scan = emu->type->max_scan;
	if (max_scan > emu->rows.driver->max_scan)
		max_scan = emu->rows.driver->max_scan;
	if (!config->scan || config->scan > max_scan)
		return emu_fail(error, -EINVAL, "scan %u: allowed 1 to %u on a %s with %s rows",
				config->scan, max_scan, emu->type->name, emu->rows.driver->name);
	return 0;
}

static int allocate(struct emu *emu, struct emu_error *error)
{
	const struct emu_wiring *wiring = &emu->wiring;
	size_t leds = emu_led_count(emu), chips = emu_chip_count(emu);

	emu->history_used = EMU_CHANNELS * wiring->chips;
	emu->history_size = 4 * emu->history_used + 4096;
	emu->history = emu_alloc(emu, emu->history_size, sizeof(*emu->history));
	emu->chips = emu_alloc(emu, chips, sizeof(*emu->chips));
	emu->words = emu_alloc(emu, chips, sizeof(*emu->words));
	emu->drive = emu_alloc(emu, chips, sizeof(*emu->drive));
	emu->last_drive = emu_alloc(emu, chips, sizeof(*emu->last_drive));
	emu->uploaded_codes = emu_alloc(emu, leds, sizeof(*emu->uploaded_codes));
	emu->shown_codes = emu_alloc(emu, leds, sizeof(*emu->shown_codes));
	emu->light = emu_alloc(emu, leds, sizeof(*emu->light));
	emu->brightness = emu_alloc(emu, leds, sizeof(*emu->brightness));
	for (size_t i = 0; i < EMU_COUNT(emu->store.pool); i++)
		emu->store.pool[i].codes = emu_alloc(emu, wiring->scan * emu_line_codes(emu),
						     sizeof(uint16_t));
	if (emu->config.timed)
		emu->led_timings = emu_alloc(emu, leds, sizeof(*emu->led_timings));
	if (emu->family->allocate)
		emu->family->allocate(emu);

	return emu->out_of_memory ? emu_fail(error, -ENOMEM, "out of memory") : 0;
}

static void power_on(struct emu *emu)
{
	struct emu_store *store = &emu->store;

	memset(emu->chips, 0, emu_chip_count(emu) * sizeof(*emu->chips));
	emu->configured = false;
	emu->live = false;
	emu->drive_stale = true;
	emu->double_edge = false;
	emu->edge_known = !emu->type->needs_sdr;
	emu->rows.reg = -1;
	emu->progress = (struct emu_progress){};

	store->swap_front = NULL;
	store->swap_back = NULL;
	store->copy_front = NULL;
	store->copy_back = NULL;

	for (unsigned int i = 0; i < emu->detection.num_open; i++)
		emu->detection.open[i].found = false;
	if (emu->family->power_on)
		emu->family->power_on(emu);
}

struct emu *emu_create(const struct emu_config *config, struct emu_error *error)
{
	struct emu *emu = calloc(1, sizeof(*emu));

	if (!emu) {
		emu_fail(error, -ENOMEM, "out of memory");
		return NULL;
	}
	emu->config = *config;
	if (check_config(emu, error) || emu_wire(&emu->wiring, &emu->config, error) ||
	    allocate(emu, error)) {
		emu_destroy(emu);
		return NULL;
	}

	while (emu->wiring.colour[emu->reference] == EMU_NO_COLOUR)
		emu->reference++;
	emu->period_ns = 1e9 / config->dclk_hz;
	emu->resumed_ns = -INFINITY;
	emu->command_shift = emu->history_used;
	emu->synced = true;
	emu->rows.all = UINT64_MAX >> (64 - config->scan);
	emu->scan.now = &emu->scan.exposure[0];
	emu->scan.last = &emu->scan.exposure[1];
	emu->scan.position_known = true;
	memset(emu->scan.line_row, -1, sizeof(emu->scan.line_row));
	emu->pins = emu->family->idle_oe;
	power_on(emu);
	emu_rows_forget(emu, false);
	return emu;
}

void emu_destroy(struct emu *emu)
{
	if (!emu)
		return;
	emu_free_all(emu);
	for (size_t i = 0; i < EMU_COUNT(emu->scan.exposure); i++)
		free(emu->scan.exposure[i].flashes);
	free(emu->detection.open);
	free(emu->wiring.pixel);
	free(emu);
}

void emu_resync(struct emu *emu)
{
	emu->synced = false;
	emu->cut_edge = 2 * emu->clock;
	emu->falling = false;
	emu->pins = (emu->pins & EMU_ROW_PINS) | emu->family->idle_oe;
	emu->paused_pulses = 0;
	emu->was_cut = true;
	/* SDR may have been among the words that were lost. */
	emu->edge_known = true;
	emu->last_command = EMU_NO_COMMAND;
	emu->write_enabled = false;
	emu->sdr_sent = false;
	/* The chips may have had their registers, and a still picture need not repeat them. */
	if (!emu->configured)
		emu->grace = emu->power_lost ? GRACE_FRAMES : UINT_MAX;

	emu->store.latches = 0;
	emu->store.incoming = NULL;
	emu->store.forgiven = true;
	emu_drop_frame(emu);
	if (emu->family->cut)
		emu->family->cut(emu);
	emu_rows_forget(emu, true);
}

void emu_power_loss(struct emu *emu)
{
	bool falling = emu->falling;

	power_on(emu);
	emu->power_lost = true;
	emu_resync(emu);
	emu->falling = falling;
	emu->edge_known = !emu->type->needs_sdr;
}

void emu_set_dclk(struct emu *emu, uint32_t hz)
{
	if (!hz || hz == emu->config.dclk_hz)
		return;
	if (emu->scan.position)
		emu_broke(emu, EMU_RULE_CLOCK_RATE,
			  "DCLK went from %u to %u Hz within a PWM cycle, which flickers",
			  emu->config.dclk_hz, hz);
	emu->base_ns += (emu->clock - emu->base_clock) * emu->period_ns;
	emu->base_clock = emu->clock;
	emu->config.dclk_hz = hz;
	emu->period_ns = 1e9 / hz;
	emu->drive_judged = false;
}

unsigned int emu_width(const struct emu *emu)
{
	return emu->wiring.width;
}

unsigned int emu_height(const struct emu *emu)
{
	return emu->wiring.height;
}

unsigned int emu_colour_lines(const struct emu *emu)
{
	return emu->wiring.lines;
}

unsigned int emu_line_chips(const struct emu *emu)
{
	return emu->wiring.chips;
}

bool emu_double_edge(const struct emu *emu)
{
	return emu->double_edge;
}

const struct emu_counters *emu_counters(struct emu *emu)
{
	emu->counters.clocks = emu->clock + emu->falling;
	return &emu->counters;
}

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_WIRING_H
#define DPLED_WIRING_H

#include "core/wire/wire.h"
#include "emulator/emulator.h"

/**
 * struct dpled_wiring - a panel and its link, in the emulator's terms
 * @config: for emu_create(); strict, with both kinds of frame memory
 * @spi: for emu_spi_create(); one lane until the caller says otherwise
 * @dpi: for emu_dpi_create()
 * @runs: behind @config
 * @holes: behind @config
 * @modules: behind @config
 * @colour_order: behind @config
 * @pins: behind @spi and @dpi
 *
 * It points into itself, so it must not be copied.
 */
struct dpled_wiring {
	struct emu_config config;
	struct emu_spi_config spi;
	struct emu_dpi_config dpi;

	struct emu_run runs[DPLED_MAX_RUNS];
	struct emu_range holes[DPLED_MAX_HOLES];
	struct emu_placement modules[DPLED_MAX_MODULES];
	char colour_order[DPLED_COLOURS + 1];
	u8 pins[DPLED_SIGNALS];
};

/* Copies the description only; the emulator works out the mapping by itself. */
void dpled_wiring_init(struct dpled_wiring *wiring, const struct dpled_panel *panel,
		       const struct dpled_wire *wire);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Drives an emulated module as a description says, whether or not that describes it. */
#ifndef TESTS_CABLE_H
#define TESTS_CABLE_H

#include "desc/desc.h"
#include "picture.h"
#include "recorder.h"
#include "wiring.h"

/**
 * struct cable - the driver's core, and its link to the module; it must not be copied
 * @emu: the module; NULL while nothing is plugged in
 * @recorder: the core
 * @wiring: has the pin map
 * @dpi: the port, or NULL on SPI
 */
struct cable {
	struct emu *emu;
	struct dpled_recorder recorder;
	struct dpled_wiring wiring;
	struct emu_dpi *dpi;
};

/* Sends the start sequence. @desc must last until cable_unplug(). */
int cable_plug(struct cable *cable, struct emu *emu, const struct dpled_desc *desc,
	       struct dpled_error *err);
/* Sends @picture until the module has shown it for a whole frame. */
void cable_show(struct cable *cable, const struct dpled_picture *picture);
/* Stops as the driver does. The module keeps its power. */
void cable_unplug(struct cable *cable);

/* The highest mean current of any LED over more frames, as a share of what white can reach. */
double cable_brightest_led(struct cable *cable, u32 scan);

#endif

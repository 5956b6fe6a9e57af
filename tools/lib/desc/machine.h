/* SPDX-License-Identifier: GPL-2.0 */
/* The computers that --host names, and the adapter boards that --board names. */
#ifndef DPLED_MACHINE_H
#define DPLED_MACHINE_H

#include "core/base/base.h"

/**
 * struct dpled_machine - a kind of computer
 * @name: for --host
 * @models: the products that it covers, without "Raspberry Pi", spaces or signs
 * @socs: one of these is in its root node's compatible list
 * @dpi: its DPI port's compatible string; NULL if it is no Raspberry Pi
 * @dclk_hz: the default DCLK on DPI, which is a whole division of its crystal
 * @crystal_hz: the source of its slow pixel clocks; 0 if its PLL makes any rate
 * @plld_hz: the source of its fast ones
 * @max_sclk_hz: of its SPI controller
 */
struct dpled_machine {
	const char *name;
	const char *models;
	const char *socs[3];
	const char *dpi;
	u32 dclk_hz;
	u32 crystal_hz;
	u32 plld_hz;
	u32 max_sclk_hz;
};

enum { DPLED_PI3, DPLED_PI4, DPLED_PI5, DPLED_GENERIC_MACHINE, DPLED_MACHINES };

extern const struct dpled_machine dpled_machines[DPLED_MACHINES];

/* Takes a name or a model, such as "pi4", "CM4" or "Pi Zero 2 W". NULL if it is not known. */
const struct dpled_machine *dpled_machine_find(const char *typed);

/* The value of depuw,board for a board's or a product's name. NULL if it is not known. */
const char *dpled_board_find(const char *typed);

/* The fastest DCLK up to @dclk_hz that has equal periods on DPI. @machine may be NULL. */
u32 dpled_machine_dclk_up_to(const struct dpled_machine *machine, u32 dclk_hz);

/* The Raspberry Pi that this program runs on, or NULL. */
const struct dpled_machine *dpled_machine_detect(void);

/* Whether it makes that pixel clock with equal periods. */
bool dpled_machine_divides(const struct dpled_machine *machine, u32 pixel_hz);

/*
 * A DCLK of so many @pixels that is the next step up from @dclk_hz and has equal periods, or 0.
 * @machine may be NULL.
 */
u32 dpled_machine_next_dclk(const struct dpled_machine *machine, u32 dclk_hz, u32 pixels);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_LED_MAPPERS_H
#define DPLED_LED_MAPPERS_H

#include "core/panel/geometry.h"

/*
 * Places the modules as a value of --led-pixel-mapper does. Of @geometry it reads
 * the module's size, the chain and the parallel chains, and writes the modules.
 */
int dpled_led_mappers_place(struct dpled_geometry *geometry, const char *mappers,
			    struct dpled_error *err);

/* Whether the list has Rotate or Mirror and nothing else, so that it suits any wall. */
bool dpled_led_mappers_only_turn(const char *mappers);

#endif

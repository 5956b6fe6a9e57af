/* SPDX-License-Identifier: GPL-2.0 */
/* For the engine alone, under its lock. After an error the link has been stopped. */
#ifndef DPLED_STAGE_H
#define DPLED_STAGE_H

#include "engine.h"

/* From power-on to the search for open LEDs. */
#define DPLED_DETECT_DELAY	(3 * HZ)

/* Puts the present picture and settings on the wire, from whatever stage. */
int dpled_stage_light(struct dpled_engine *engine);
/* Looks for open LEDs, which leaves the chips unlit. */
int dpled_stage_detect(struct dpled_engine *engine);

/* Stops the chips, for settings that need a new start. */
void dpled_stage_interrupt(struct dpled_engine *engine);
/* Stops the chips and the link. */
void dpled_stage_halt(struct dpled_engine *engine);
void dpled_stage_power_off(struct dpled_engine *engine);

#endif

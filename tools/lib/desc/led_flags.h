/* SPDX-License-Identifier: GPL-2.0 */
/* The --led-* flags of rpi-rgb-led-matrix, as PANEL options. */
#ifndef DPLED_LED_FLAGS_H
#define DPLED_LED_FLAGS_H

#include "core/panel/geometry.h"

struct dpled_desc;
struct dpled_desc_option;

enum dpled_led_flag {
	DPLED_LED_COLS,
	DPLED_LED_ROWS,
	DPLED_LED_CHAIN,
	DPLED_LED_PARALLEL,
	DPLED_LED_MULTIPLEXING,
	DPLED_LED_ROW_ADDR_TYPE,
	DPLED_LED_RGB_SEQUENCE,
	DPLED_LED_GPIO_MAPPING,
	DPLED_LED_PIXEL_MAPPER,
	DPLED_LED_FLAGS,
};

/* The flags depend on each other, so this only notes the value. */
int dpled_option_led(struct dpled_desc *desc, const struct dpled_desc_option *option,
		     const char *value, struct dpled_error *err);

/* Turns the flags, if any was given, into properties. */
int dpled_led_flags_apply(struct dpled_desc *desc, struct dpled_error *err);

/*
 * Places the modules as a value of --led-pixel-mapper does. Of @geometry it reads
 * the module's size, the chain and the parallel chains, and writes the modules.
 */
int dpled_led_mappers_apply(struct dpled_geometry *geometry, const char *mappers,
			    struct dpled_error *err);

#endif

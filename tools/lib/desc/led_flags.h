/* SPDX-License-Identifier: GPL-2.0 */
/* The --led-* flags of rpi-rgb-led-matrix, as PANEL options. */
#ifndef DPLED_LED_FLAGS_H
#define DPLED_LED_FLAGS_H

#include "desc_types.h"

/* From index 0 until NULL. The flags depend on each other, so take() only keeps the value. */
const struct dpled_desc_option *dpled_led_flag_at(u32 index);
const struct dpled_desc_option *dpled_led_flag_find(const char *name);

/* Whether they give the modules' size, number or pattern. */
bool dpled_led_flags_describe_modules(const struct dpled_desc *desc);
bool dpled_led_flags_name_chip(const struct dpled_desc *desc);
/* Whether they have pixel mappers that only turn or mirror the picture. */
bool dpled_led_flags_turn(const struct dpled_desc *desc);

/* Turns the flags that were given into properties, and tells the user which have no effect. */
int dpled_led_flags_translate(struct dpled_desc *desc, struct dpled_error *err);

#endif

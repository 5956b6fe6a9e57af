/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_KNOWN_SET_H
#define DPLED_KNOWN_SET_H

#include "chip.h"

/* The operations of &struct dpled_family that deal with registers. */
int dpled_known_set_register(struct dpled_settings *settings, const struct dpled_panel *panel,
			     u32 address, u32 colour, u32 value, struct dpled_error *err);
bool dpled_known_set_save(const struct dpled_settings *settings, const struct dpled_panel *panel,
			  u32 address, u32 values[DPLED_COLOURS]);
int dpled_known_set_check(const struct dpled_settings *settings, const struct dpled_panel *panel,
			  struct dpled_error *err);
void dpled_known_set_drive(struct dpled_drive *drive, const struct dpled_panel *panel,
			   const struct dpled_settings *settings, const struct dpled_plan *plan);

#endif

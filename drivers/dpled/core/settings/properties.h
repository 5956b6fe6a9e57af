/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PROPERTIES_H
#define DPLED_PROPERTIES_H

#include "core/chips/chip.h"

int dpled_panel_parse(struct dpled_panel *panel, const struct dpled_chip *chip,
		      const struct dpled_props *props, struct dpled_error *err);

/* Puts the property's name before a refusal of the node's settings. */
void dpled_panel_blame(const struct dpled_props *props, struct dpled_error *err);

#endif

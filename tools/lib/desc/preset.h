/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PRESET_H
#define DPLED_PRESET_H

#include "core/base/text.h"

#define DPLED_PRESET_OPTIONS	7

/**
 * struct dpled_preset - a kind of module
 * @name: for --preset
 * @options: the PANEL options that it stands for, as name and value, up to a NULL name
 * @assumed: what no report confirms; NULL if people have lit it with just this wiring
 */
struct dpled_preset {
	const char *name;
	const char *options[DPLED_PRESET_OPTIONS][2];
	const char *assumed;
};

/* Ends with a NULL name. */
extern const struct dpled_preset dpled_presets[];

/* Returns NULL if it is not known. */
const struct dpled_preset *dpled_preset_find(const char *name, struct dpled_error *err);

#endif

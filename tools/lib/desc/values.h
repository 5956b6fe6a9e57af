/* SPDX-License-Identifier: GPL-2.0 */
/* The readers of options' values. Each is the apply() of a struct dpled_desc_option. */
#ifndef DPLED_VALUES_H
#define DPLED_VALUES_H

#include "desc_types.h"

/* Tells the user something about an option that is accepted. */
__printf(2, 3)
void dpled_desc_note(const struct dpled_desc *desc, const char *format, ...);

typedef int dpled_option_reader(struct dpled_desc *desc, const struct dpled_desc_option *option,
				const char *value, struct dpled_error *err);

dpled_option_reader dpled_option_cells;
dpled_option_reader dpled_option_chip;
dpled_option_reader dpled_option_dclk;
dpled_option_reader dpled_option_pair;
dpled_option_reader dpled_option_property;
dpled_option_reader dpled_option_rows;
dpled_option_reader dpled_option_scan;
dpled_option_reader dpled_option_setting;
dpled_option_reader dpled_option_string;
dpled_option_reader dpled_option_switch;
dpled_option_reader dpled_option_word;

/* The chip that @desc names, or NULL if it would be assumed. */
const char *dpled_desc_named_chip(const struct dpled_desc *desc);

/* That chip, or else the default one. */
const struct dpled_chip *dpled_desc_chip(const struct dpled_desc *desc);

#endif

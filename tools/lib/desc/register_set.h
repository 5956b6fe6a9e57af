/* SPDX-License-Identifier: GPL-2.0 */
/* --registers FILE: another driver's register set, fitted to the panel. */
#ifndef DPLED_REGISTER_SET_H
#define DPLED_REGISTER_SET_H

#include "values.h"

dpled_option_reader dpled_option_registers;
dpled_option_reader dpled_option_register_set;
dpled_option_reader dpled_option_gain_from_set;

/*
 * For dpled_desc_resolve(): puts the set that @desc asks for into its depuw,registers.
 * @panel is what @desc gives without the set.
 */
int dpled_desc_take_set(struct dpled_desc *desc, const struct dpled_panel *panel,
			struct dpled_error *err);

/* For a resolved desc that took a set: says if its frame rate falls short. */
void dpled_desc_note_slow_set(const struct dpled_desc *desc);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef CTL_UNPROVEN_H
#define CTL_UNPROVEN_H

#include "core/chips/chip.h"

/* Prints a line for each part of a plan that is not known to have lit a real panel. */
void ctl_print_unproven(const struct dpled_panel *panel, const struct dpled_wire *wire,
			const struct dpled_plan *plan);

#endif

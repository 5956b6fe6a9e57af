/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SETUP_H
#define DPLED_SETUP_H

#include "plan.h"

/**
 * struct dpled_setup - what a display's properties come to on its link
 * @panel: where to put the panel
 * @plan: where to put the plan for its default settings
 * @wire: set by @make_wire
 * @make_wire: reads the link's properties for @panel, and refuses what the link
 *	cannot do. If it is NULL there is no link to ask, and so no plan.
 */
struct dpled_setup {
	struct dpled_panel *panel;
	struct dpled_plan *plan;
	const struct dpled_wire *wire;
	int (*make_wire)(struct dpled_setup *setup, const struct dpled_props *props,
			 struct dpled_error *err);
};

/* Makes every check of a description. Probe, apply and the tools all go through this. */
int dpled_setup_make(struct dpled_setup *setup, const struct dpled_chip *compatible,
		     const struct dpled_props *props, struct dpled_error *err);

#endif

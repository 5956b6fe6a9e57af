// SPDX-License-Identifier: GPL-2.0
/* From properties and a link to a checked panel, wire and plan. */

#include "setup.h"

int dpled_setup_make(struct dpled_setup *setup, const struct dpled_chip *compatible,
		     const struct dpled_props *props, struct dpled_error *err)
{
	struct dpled_panel *panel = setup->panel;
	const char *calibration;
	int ret;

	ret = dpled_panel_parse(panel, compatible, props, err) ?:
	      dpled_prop_string(props, "firmware-name", &calibration, err);
	if (ret || !setup->make_wire)
		return ret;

	ret = setup->make_wire(setup, props, err);
	if (ret)
		return ret;

	ret = dpled_plan_make(setup->plan, panel, setup->wire, &panel->defaults, NULL, err);
	if (ret)
		dpled_panel_blame(props, err);

	return ret;
}

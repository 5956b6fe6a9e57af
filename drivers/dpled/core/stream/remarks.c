// SPDX-License-Identifier: GPL-2.0
/* What an owner should know about a plan that is not reason enough to refuse it. */

#include "plan.h"

void dpled_plan_warn(const struct dpled_plan *plan, const struct dpled_panel *panel,
		     const struct dpled_wire *wire, dpled_remark_fn warn, void *context)
{
	if (panel->chip_caution)
		dpled_remark(warn, context, "depuw,chip: this marking %s", panel->chip_caution);
	if (plan->timing.raised)
		dpled_remark(warn, context,
			     "depuw,frame-rate-hz: raised to %u, which gives more light and draws more current; set it to %u to avoid that",
			     DIV_ROUND_CLOSEST(plan->frame_millihz, DPLED_MILLI),
			     panel->frame_rate);
	if (plan->frame_millihz < wire->raster.min_frame_rate * DPLED_MILLI)
		dpled_remark(warn, context,
			     "below %u frames/s the DPI host times out as it stops, and may not start again; raise depuw,frame-rate-hz or depuw,dclk-hz, or shorten the chain",
			     wire->raster.min_frame_rate);

	if (panel->chip->warning)
		warn(context, panel->chip->warning);
	if (panel->chip->family->map->warn)
		panel->chip->family->map->warn(panel, warn, context);
}

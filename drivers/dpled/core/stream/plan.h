/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PLAN_H
#define DPLED_PLAN_H

#include "core/settings/properties.h"
#include "core/settings/settings.h"

/**
 * dpled_plan_make() - check settings as a whole, and plan a frame for them
 * @plan: the result
 * @panel: the display
 * @wire: its link
 * @settings: what is wanted
 * @timing: the frame to fit into, or NULL to choose that too
 * @err: why not
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int dpled_plan_make(struct dpled_plan *plan, const struct dpled_panel *panel,
		    const struct dpled_wire *wire, const struct dpled_settings *settings,
		    const struct dpled_timing *timing, struct dpled_error *err);

/* Reports what the node asks for but cannot have, or cannot rely on. */
void dpled_plan_warn(const struct dpled_plan *plan, const struct dpled_panel *panel,
		     const struct dpled_wire *wire, dpled_remark_fn warn, void *context);

/* One word, such as "upload", and a phrase that explains it. */
const char *dpled_limit_name(enum dpled_limit limit);
const char *dpled_limit_reason(enum dpled_limit limit);

/* The frame rate's limit if it has one, or else the refresh rate's. */
static inline enum dpled_limit dpled_plan_limit(const struct dpled_plan *plan)
{
	return plan->timing.limit ?: plan->refresh_limit;
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_OVERRIDE_H
#define DPLED_OVERRIDE_H

#include <linux/list.h>

#include "core/settings/description.h"

struct device;
struct dpled_engine;

/**
 * struct dpled_handover - what a display passes on to the one that replaces it
 * @panel: its fixed facts
 * @settings: as they were at the end
 * @blanked: its backlight was switched off
 */
struct dpled_handover {
	struct dpled_panel panel;
	struct dpled_settings settings;
	bool blanked;
};

/**
 * struct dpled_override - what the driver remembers of a device from one binding to the next
 * @node: in the list of them
 * @dev: the device, whose lock guards the rest
 * @description: for its next probes; NULL for its firmware node
 * @description_is_new: its own lines win over @handover
 * @replacing: the display is being unbound for an apply, and so fills in @handover
 * @has_handover: it has done so, and no probe has succeeded since
 * @handover: see above
 */
struct dpled_override {
	struct list_head node;
	struct device *dev;
	struct dpled_description *description;
	bool description_is_new;
	bool replacing;
	bool has_handover;
	struct dpled_handover handover;
};

/* NULL if @dev was never described anew. It stays valid while @dev is registered. */
struct dpled_override *dpled_override_find(struct device *dev);

/* Finds or makes it, and frees those of devices that have gone. Calls must not overlap. */
struct dpled_override *dpled_override_get(struct device *dev);
void dpled_override_exit(void);

void dpled_handover_fill(struct dpled_handover *handover, struct dpled_engine *engine);

#endif

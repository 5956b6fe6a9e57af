// SPDX-License-Identifier: GPL-2.0
/* Descriptions that were applied at run time, which outlast a binding. */

#include <linux/device.h>
#include <linux/mutex.h>

#include "engine.h"
#include "override.h"

static LIST_HEAD(dpled_overrides);
static DEFINE_MUTEX(dpled_overrides_lock);

static void dpled_override_free(struct dpled_override *override)
{
	list_del(&override->node);
	put_device(override->dev);
	kvfree(override->description);
	kvfree(override);
}

struct dpled_override *dpled_override_find(struct device *dev)
{
	struct dpled_override *override, *found = NULL;

	mutex_lock(&dpled_overrides_lock);
	list_for_each_entry(override, &dpled_overrides, node)
		if (override->dev == dev)
			found = override;
	mutex_unlock(&dpled_overrides_lock);

	return found;
}

struct dpled_override *dpled_override_get(struct device *dev)
{
	struct dpled_override *override = dpled_override_find(dev), *other, *next;

	if (override)
		return override;

	override = kvzalloc(sizeof(*override), GFP_KERNEL);
	if (!override)
		return NULL;
	override->dev = get_device(dev);

	mutex_lock(&dpled_overrides_lock);
	list_for_each_entry_safe(other, next, &dpled_overrides, node)
		if (!device_is_registered(other->dev))
			dpled_override_free(other);
	list_add(&override->node, &dpled_overrides);
	mutex_unlock(&dpled_overrides_lock);

	return override;
}

void dpled_override_exit(void)
{
	struct dpled_override *override, *next;

	list_for_each_entry_safe(override, next, &dpled_overrides, node)
		dpled_override_free(override);
}

void dpled_handover_fill(struct dpled_handover *handover, struct dpled_engine *engine)
{
	mutex_lock(&engine->lock);
	handover->panel = *engine->panel;
	handover->settings = engine->encoder.settings;
	handover->blanked = engine->encoder.blanked;
	mutex_unlock(&engine->lock);
}

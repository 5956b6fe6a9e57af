/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_BRIDGE_H
#define DPLED_DPI_BRIDGE_H

#include <linux/mutex.h>
#include <linux/spinlock.h>

#include <drm/drm_bridge.h>

#include "port.h"

/**
 * struct dpled_dpi_bridge - the panel's pins, as the host sees them
 * @base: the bridge
 * @known: what the core knows of the host, or NULL
 * @lock: guards @user and @attached, and is held while @user is called
 * @user: the display, while it is bound
 * @attached: the device and encoder in @base are valid
 * @holds_lock: guards the rest. Unlike a mutex, it may be freed as soon as it is let go.
 * @holds: objects in the host whose functions are in this module
 * @pins_module: those objects hold a reference to the module
 */
struct dpled_dpi_bridge {
	struct drm_bridge base;
	const struct dpled_dpi_host *known;
	struct mutex lock; /* see above */
	struct dpled_dpi_user *user;
	bool attached;
	spinlock_t holds_lock; /* see above */
	unsigned int holds;
	bool pins_module;
};

/* Makes a bridge for @node, ready for drm_bridge_add(). It lasts until @dev is unbound. */
struct dpled_dpi_bridge *dpled_dpi_bridge_alloc(struct device *dev, struct device_node *node,
						const struct dpled_dpi_host *known);

/*
 * Finds the connector, which may be the host's own, and gives it the bus format.
 * Returns -EPROBE_DEFER unless the host has registered it.
 */
struct drm_connector *dpled_dpi_bridge_connector(struct dpled_dpi_bridge *bridge);

/* Whether a host can still call the bridge or its connector. */
bool dpled_dpi_bridge_in_use(struct dpled_dpi_bridge *bridge);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_PORT_H
#define DPLED_DPI_PORT_H

#include <linux/types.h>

#include "commit.h"

struct device;
struct device_node;
struct dpled_dpi_host;
struct dpled_dpi_user;
struct drm_crtc_state;
struct drm_plane_state;

/**
 * struct dpled_dpi_user_ops - how a port tells its user what the host does
 * @may_show: whether a commit, by anyone, may put this state on the pins
 * @enabled: the CRTC that feeds the pins has started
 * @disabling: it is about to stop
 *
 * All may sleep, but must not take modeset locks or wait for a commit.
 */
struct dpled_dpi_user_ops {
	bool (*may_show)(struct dpled_dpi_user *user, const struct drm_crtc_state *crtc_state,
			 const struct drm_plane_state *plane_state);
	void (*enabled)(struct dpled_dpi_user *user);
	void (*disabling)(struct dpled_dpi_user *user);
};

/**
 * struct dpled_dpi_user - a display's hold on a bound host
 * @ops: set by the user
 * @display: set by the user
 * @port: private
 * @known: what the core knows of this kind of host, or NULL
 * @node: the host's devicetree node
 * @output: its way to the pins
 */
struct dpled_dpi_user {
	const struct dpled_dpi_user_ops *ops;
	struct device *display;
	struct dpled_dpi_port *port;
	const struct dpled_dpi_host *known;
	struct device_node *node;
	struct dpled_dpi_output output;
};

/* The node with the port of @display, which is itself or its "connector"; or NULL. */
struct device_node *dpled_dpi_port_node(struct device_node *display);

/*
 * Fills in @user, for as long as its display is bound. The display is unbound
 * before the host is. Reports failure, and -EPROBE_DEFER, with dev_err_probe().
 */
int devm_dpled_dpi_port_claim(struct dpled_dpi_user *user);

#endif

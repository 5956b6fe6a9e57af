// SPDX-License-Identifier: GPL-2.0
/*
 * The bridge and connector that a DPI host finds at the end of its graph. The
 * pins carry commands for the chips, so these keep consoles and desktops from
 * putting an ordinary picture on them.
 */

#include <linux/media-bus-format.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/slab.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "bridge.h"
#include "core/wire/dpi_wire.h"

/* Bit n of a pixel goes to data pin n. */
#define DPLED_DPI_BUS_FORMAT	MEDIA_BUS_FMT_RGB888_1X24
#define DPLED_DPI_BUS_FLAGS	DRM_BUS_FLAG_PIXDATA_SAMPLE_POSEDGE

struct dpled_dpi_connector {
	struct drm_connector base;
	struct dpled_dpi_bridge *bridge;
};

/* These matter where DCLK is the pixel clock. PL111 picks its edge by the set-up time. */
static const struct drm_bridge_timings dpled_dpi_bridge_timings = {
	.input_bus_flags = DPLED_DPI_BUS_FLAGS,
	.setup_time_ps = 10000,
};

static struct dpled_dpi_bridge *to_dpled_dpi_bridge(struct drm_bridge *base)
{
	return container_of(base, struct dpled_dpi_bridge, base);
}

/* Unloading the module unbinds the host, which must not cost anyone their monitor. */
static bool dpled_dpi_bridge_host_must_stay(struct dpled_dpi_bridge *bridge)
{
	struct device_node *node = of_graph_get_remote_node(bridge->base.of_node, 0, -1);
	struct drm_device *drm = bridge->base.dev;
	bool shared = drm->dev->of_node != node || drm->mode_config.num_encoder > 1;

	of_node_put(node);

	return shared || (bridge->known && bridge->known->must_stay_bound);
}

static void dpled_dpi_bridge_hold(struct dpled_dpi_bridge *bridge)
{
	bool pin = dpled_dpi_bridge_host_must_stay(bridge);

	spin_lock(&bridge->holds_lock);
	bridge->holds++;
	if (pin && !bridge->pins_module)
		bridge->pins_module = try_module_get(THIS_MODULE);
	spin_unlock(&bridge->holds_lock);
}

static void dpled_dpi_bridge_drop(struct dpled_dpi_bridge *bridge)
{
	bool unpin;

	spin_lock(&bridge->holds_lock);
	unpin = !--bridge->holds && bridge->pins_module;
	if (unpin)
		bridge->pins_module = false;
	spin_unlock(&bridge->holds_lock);

	if (unpin)
		module_put(THIS_MODULE);
}

bool dpled_dpi_bridge_in_use(struct dpled_dpi_bridge *bridge)
{
	bool in_use;

	/* The DRM core clears the device last of all, after the detach hook. */
	spin_lock(&bridge->holds_lock);
	in_use = bridge->holds || READ_ONCE(bridge->base.dev);
	spin_unlock(&bridge->holds_lock);

	return in_use;
}

/*
 * Commits need no connected connector, and many programs that take the first
 * connected one have never heard of non-desktop.
 */
static enum drm_connector_status dpled_dpi_connector_detect(struct drm_connector *connector,
							    bool force)
{
	return connector_status_disconnected;
}

/* Reached only if someone forces the connector on. */
static int dpled_dpi_connector_get_modes(struct drm_connector *connector)
{
	connector->display_info.non_desktop = true;

	return 0;
}

/* Anyone may switch the pins off, but only the display may drive them. */
static int dpled_dpi_bridge_check_crtc(struct dpled_dpi_bridge *bridge,
				       struct drm_crtc_state *crtc_state)
{
	struct drm_plane_state *plane_state;
	bool allowed;

	if (!crtc_state || !crtc_state->active)
		return 0;

	plane_state = drm_atomic_get_plane_state(crtc_state->state, crtc_state->crtc->primary);
	if (IS_ERR(plane_state))
		return PTR_ERR(plane_state);

	mutex_lock(&bridge->lock);
	allowed = bridge->user &&
		  bridge->user->ops->may_show(bridge->user, crtc_state, plane_state);
	mutex_unlock(&bridge->lock);

	return allowed ? 0 : -EINVAL;
}

/* Raspberry Pi's kernels skip the bridge's check when a commit only activates a CRTC. */
static int dpled_dpi_connector_atomic_check(struct drm_connector *base,
					    struct drm_atomic_state *state)
{
	struct dpled_dpi_connector *connector = container_of(base, typeof(*connector), base);
	struct drm_crtc *crtc = drm_atomic_get_new_connector_state(state, base)->crtc;

	if (!crtc)
		return 0;

	return dpled_dpi_bridge_check_crtc(connector->bridge,
					   drm_atomic_get_new_crtc_state(state, crtc));
}

/* Reserves a CRTC. This is the last hook before the host's console lights a monitor. */
static int dpled_dpi_connector_late_register(struct drm_connector *base)
{
	struct dpled_dpi_connector *connector = container_of(base, typeof(*connector), base);
	const struct dpled_dpi_bridge *bridge = connector->bridge;
	const struct dpled_dpi_output output = { base->dev, bridge->base.encoder, base };

	if (bridge->known && bridge->known->must_keep_crtc && dpled_dpi_park(&output))
		dev_warn(base->dev->dev, "no CRTC can be set aside for the LED panel\n");

	return 0;
}

static void dpled_dpi_connector_destroy(struct drm_connector *base)
{
	struct dpled_dpi_connector *connector = container_of(base, typeof(*connector), base);
	struct dpled_dpi_bridge *bridge = connector->bridge;

	drm_connector_cleanup(base);
	kfree(connector);
	dpled_dpi_bridge_drop(bridge);
}

static const struct drm_connector_funcs dpled_dpi_connector_funcs = {
	.detect = dpled_dpi_connector_detect,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.late_register = dpled_dpi_connector_late_register,
	.destroy = dpled_dpi_connector_destroy,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_connector_helper_funcs dpled_dpi_connector_helper_funcs = {
	.get_modes = dpled_dpi_connector_get_modes,
	.atomic_check = dpled_dpi_connector_atomic_check,
};

/* Not DRM-managed, as many hosts destroy their connectors by hand. */
static int dpled_dpi_connector_create(struct dpled_dpi_bridge *bridge)
{
	struct dpled_dpi_connector *connector;
	int ret;

	connector = kzalloc(sizeof(*connector), GFP_KERNEL);
	if (!connector)
		return -ENOMEM;

	connector->bridge = bridge;
	ret = drm_connector_init(bridge->base.dev, &connector->base, &dpled_dpi_connector_funcs,
				 DRM_MODE_CONNECTOR_DPI);
	if (ret) {
		kfree(connector);
		return ret;
	}

	/* A status change would start the host's polling, which PL111 leaves on at removal. */
	connector->base.status = connector_status_disconnected;
	dpled_dpi_bridge_hold(bridge);
	drm_connector_helper_add(&connector->base, &dpled_dpi_connector_helper_funcs);

	return drm_connector_attach_encoder(&connector->base, bridge->base.encoder);
}

/* An unbound host stays attached until its last file is closed, but is not registered. */
static struct drm_connector *dpled_dpi_bridge_find_connector(struct dpled_dpi_bridge *bridge)
{
	struct drm_connector *connector = NULL;
	struct drm_connector_list_iter iter;

	mutex_lock(&bridge->lock);
	if (bridge->attached) {
		drm_connector_list_iter_begin(bridge->base.dev, &iter);
		drm_for_each_connector_iter(connector, &iter)
			if (connector->registration_state == DRM_CONNECTOR_REGISTERED &&
			    drm_connector_has_possible_encoder(connector, bridge->base.encoder))
				break;
		drm_connector_list_iter_end(&iter);
	}
	mutex_unlock(&bridge->lock);

	return connector;
}

struct drm_connector *dpled_dpi_bridge_connector(struct dpled_dpi_bridge *bridge)
{
	static const u32 format = DPLED_DPI_BUS_FORMAT;
	struct drm_connector *connector = dpled_dpi_bridge_find_connector(bridge);
	struct drm_device *drm = bridge->base.dev;
	int ret;

	if (!connector)
		return ERR_PTR(-EPROBE_DEFER);

	/* vc4 and RP1 look here, and send 18 bits if they find nothing. */
	mutex_lock(&drm->mode_config.mutex);
	connector->display_info.bus_flags = DPLED_DPI_BUS_FLAGS;
	ret = drm_display_info_set_bus_formats(&connector->display_info, &format, 1);
	mutex_unlock(&drm->mode_config.mutex);

	return ret ? ERR_PTR(ret) : connector;
}

static void dpled_dpi_bridge_set_attached(struct dpled_dpi_bridge *bridge, bool attached)
{
	mutex_lock(&bridge->lock);
	bridge->attached = attached;
	mutex_unlock(&bridge->lock);
}

static int dpled_dpi_bridge_attach(DPLED_BRIDGE_ATTACH_ARGS(base),
				   enum drm_bridge_attach_flags flags)
{
	struct dpled_dpi_bridge *bridge = to_dpled_dpi_bridge(base);
	int ret;

	if (!(flags & DRM_BRIDGE_ATTACH_NO_CONNECTOR)) {
		ret = dpled_dpi_connector_create(bridge);
		if (ret)
			return ret;
	}
	dpled_dpi_bridge_hold(bridge);
	dpled_dpi_bridge_set_attached(bridge, true);

	return 0;
}

static void dpled_dpi_bridge_detach(struct drm_bridge *base)
{
	struct dpled_dpi_bridge *bridge = to_dpled_dpi_bridge(base);

	dpled_dpi_bridge_set_attached(bridge, false);
	dpled_dpi_bridge_drop(bridge);
}

static enum drm_connector_status dpled_dpi_bridge_detect(DPLED_BRIDGE_DETECT_ARGS(base))
{
	return connector_status_disconnected;
}

static int dpled_dpi_bridge_get_modes(struct drm_bridge *base, struct drm_connector *connector)
{
	return dpled_dpi_connector_get_modes(connector);
}

static u32 *dpled_dpi_bridge_get_input_bus_fmts(struct drm_bridge *base,
						struct drm_bridge_state *bridge_state,
						struct drm_crtc_state *crtc_state,
						struct drm_connector_state *conn_state,
						u32 output_format, unsigned int *count)
{
	u32 *format = kmalloc(sizeof(*format), GFP_KERNEL);

	/* For NULL with a count of 0, the core reports -ENOTSUPP and not -ENOMEM. */
	*count = 1;
	if (format)
		*format = DPLED_DPI_BUS_FORMAT;

	return format;
}

static int dpled_dpi_bridge_atomic_check(struct drm_bridge *base,
					 struct drm_bridge_state *bridge_state,
					 struct drm_crtc_state *crtc_state,
					 struct drm_connector_state *conn_state)
{
	return dpled_dpi_bridge_check_crtc(to_dpled_dpi_bridge(base), crtc_state);
}

static void dpled_dpi_bridge_enable(DPLED_BRIDGE_ENABLE_ARGS(base))
{
	struct dpled_dpi_bridge *bridge = to_dpled_dpi_bridge(base);

	mutex_lock(&bridge->lock);
	if (bridge->user)
		bridge->user->ops->enabled(bridge->user);
	mutex_unlock(&bridge->lock);
}

static void dpled_dpi_bridge_disable(DPLED_BRIDGE_ENABLE_ARGS(base))
{
	struct dpled_dpi_bridge *bridge = to_dpled_dpi_bridge(base);

	mutex_lock(&bridge->lock);
	if (bridge->user)
		bridge->user->ops->disabling(bridge->user);
	mutex_unlock(&bridge->lock);
}

static const struct drm_bridge_funcs dpled_dpi_bridge_funcs = {
	.attach = dpled_dpi_bridge_attach,
	.detach = dpled_dpi_bridge_detach,
	.detect = dpled_dpi_bridge_detect,
	.get_modes = dpled_dpi_bridge_get_modes,
	.atomic_enable = dpled_dpi_bridge_enable,
	.atomic_disable = dpled_dpi_bridge_disable,
	.atomic_check = dpled_dpi_bridge_atomic_check,
	.atomic_get_input_bus_fmts = dpled_dpi_bridge_get_input_bus_fmts,
	DPLED_BRIDGE_FIRST_STATE,
	.atomic_duplicate_state = drm_atomic_helper_bridge_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_bridge_destroy_state,
};

struct dpled_dpi_bridge *dpled_dpi_bridge_alloc(struct device *dev, struct device_node *node,
						const struct dpled_dpi_host *known)
{
	struct dpled_dpi_bridge *bridge;

	bridge = dpled_devm_drm_bridge_alloc(dev, struct dpled_dpi_bridge, base,
					     &dpled_dpi_bridge_funcs);
	if (IS_ERR(bridge))
		return bridge;

	mutex_init(&bridge->lock);
	spin_lock_init(&bridge->holds_lock);
	bridge->known = known;
	bridge->base.of_node = node;
	bridge->base.type = DRM_MODE_CONNECTOR_DPI;
	bridge->base.ops = DRM_BRIDGE_OP_DETECT | DRM_BRIDGE_OP_MODES;
	bridge->base.timings = &dpled_dpi_bridge_timings;

	return bridge;
}

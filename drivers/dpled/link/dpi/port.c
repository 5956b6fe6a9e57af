// SPDX-License-Identifier: GPL-2.0
/*
 * Probe order. A host binds only once it finds a bridge, and a display only once
 * it has a bound host. So the bridge belongs to a device of its own, the port,
 * which lasts as long as the module: port, then host, then display. A display
 * that is misdescribed or unbound thus never takes a host down.
 */

#include <linux/delay.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/workqueue.h>

#include <drm/drm_client.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_vblank.h>

#include "bridge.h"
#include "console.h"
#include "core/wire/dpi_wire.h"
#include "link/link.h"

#define DPLED_DPI_PORT_NAME	"dpled-dpi-port"
#define DPLED_DPI_POLL_MS	20

/**
 * struct dpled_dpi_port - one display node's end of the graph
 * @dev: the port's device
 * @bridge: what the host attaches to
 * @host_node: the other end
 * @known: what the core knows of that host, or NULL
 * @watch: a client that hears when the host's DRM device goes
 * @host: that device, while @watch is registered; guarded by the bridge's lock
 * @display: the one that last used @host; guarded likewise
 * @reprobe: makes @display wait for the host to come back
 */
struct dpled_dpi_port {
	struct device *dev;
	struct dpled_dpi_bridge *bridge;
	struct device_node *host_node;
	const struct dpled_dpi_host *known;
	struct drm_client_dev watch;
	struct drm_device *host;
	struct device *display;
	struct work_struct reprobe;
};

static const struct dpled_dpi_host *dpled_dpi_port_identify(struct device_node *host_node)
{
	struct device_node *root = of_find_node_by_path("/");
	const struct dpled_dpi_host *known = NULL;
	struct property *property;
	const char *compatible;

	of_property_for_each_string(host_node, "compatible", property, compatible)
		known = known ?: dpled_dpi_host_find(compatible);
	of_property_for_each_string(root, "compatible", property, compatible)
		known = dpled_dpi_host_on_soc(known, compatible);
	of_node_put(root);

	return known;
}

/*
 * Puts the display back on the deferred list after its host has gone. Device links
 * have unbound it, unless the host is an aggregate that lost another component.
 * DL_FLAG_AUTOPROBE_CONSUMER would do the rest, but the kernel ignores that flag
 * on a link that it has already inferred from the graph.
 */
static void dpled_dpi_port_reprobe(struct work_struct *work)
{
	struct dpled_dpi_port *port = container_of(work, struct dpled_dpi_port, reprobe);
	struct device *display;
	bool orphaned;

	mutex_lock(&port->bridge->lock);
	display = get_device(port->display);
	orphaned = port->bridge->user && !port->host;
	mutex_unlock(&port->bridge->lock);

	if (orphaned)
		device_release_driver(display);
	if (device_attach(display) <= 0)
		dev_dbg(display, "waiting for the DPI host to come back\n");
	put_device(display);
}

static void dpled_dpi_port_host_unregister(struct drm_client_dev *watch)
{
	struct dpled_dpi_port *port = container_of(watch, struct dpled_dpi_port, watch);

	drm_client_release(watch);

	mutex_lock(&port->bridge->lock);
	port->host = NULL;
	if (port->bridge->user)
		WRITE_ONCE(port->bridge->user->output.gone, true);
	queue_work(system_long_wq, &port->reprobe);
	mutex_unlock(&port->bridge->lock);
}

/*
 * At the last close of the host's card, DRM asks its clients, newest first, to
 * restore their picture, and stops at the first that returns 0. The console would
 * switch our CRTC off, so skip it when it has nothing to restore.
 */
static int dpled_dpi_port_host_restore(DPLED_CLIENT_RESTORE_ARGS(watch))
{
	return dpled_dpi_console_is_shown(watch->dev) ? 0 : -EAGAIN;
}

static const struct drm_client_funcs dpled_dpi_port_watch_funcs = {
	.restore = dpled_dpi_port_host_restore,
	.unregister = dpled_dpi_port_host_unregister,
};

static int dpled_dpi_port_watch(struct dpled_dpi_port *port, struct drm_device *drm,
				struct device *display)
{
	int ret;

	if (port->host)
		return 0;

	memset(&port->watch, 0, sizeof(port->watch));
	ret = drm_client_init(drm, &port->watch, DPLED_DPI_PORT_NAME, &dpled_dpi_port_watch_funcs);
	if (ret)
		return ret;

	mutex_lock(&port->bridge->lock);
	port->host = drm;
	put_device(port->display);
	port->display = get_device(display);
	mutex_unlock(&port->bridge->lock);
	drm_client_register(&port->watch);

	return 0;
}

/* The device of the attached host, with a reference, or NULL. */
static struct device *dpled_dpi_port_get_host(struct dpled_dpi_port *port)
{
	struct dpled_dpi_bridge *bridge = port->bridge;
	struct device *host = NULL;

	mutex_lock(&bridge->lock);
	if (bridge->attached)
		host = get_device(bridge->base.dev->dev);
	mutex_unlock(&bridge->lock);

	return host;
}

static int dpled_dpi_port_probe(struct platform_device *pdev)
{
	struct device_node *const *node = dev_get_platdata(&pdev->dev);
	struct dpled_dpi_port *port;

	port = devm_kzalloc(&pdev->dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	port->dev = &pdev->dev;
	INIT_WORK(&port->reprobe, dpled_dpi_port_reprobe);
	port->host_node = of_graph_get_remote_node(*node, 0, -1);
	if (!port->host_node)
		return -ENODEV;

	port->known = dpled_dpi_port_identify(port->host_node);
	port->bridge = dpled_dpi_bridge_alloc(&pdev->dev, *node, port->known);
	if (IS_ERR(port->bridge)) {
		of_node_put(port->host_node);
		return PTR_ERR(port->bridge);
	}

	of_node_get(*node);
	platform_set_drvdata(pdev, port);
	drm_bridge_add(&port->bridge->base);

	return 0;
}

/* A host cannot let go of a bridge, so it is unbound, and waits for the next one. */
static DPLED_REMOVE_TYPE dpled_dpi_port_remove(struct platform_device *pdev)
{
	struct dpled_dpi_port *port = platform_get_drvdata(pdev);
	struct device *host = dpled_dpi_port_get_host(port);
	bool told = false;

	drm_bridge_remove(&port->bridge->base);
	if (host && device_reprobe(host))
		dev_dbg(host, "waiting for a new bridge\n");

	for (; dpled_dpi_bridge_in_use(port->bridge); told = true) {
		if (!told)
			dev_info(port->dev, "waiting for programs to close the DPI host, %pOF\n",
				 port->host_node);
		msleep(DPLED_DPI_POLL_MS);
	}

	cancel_work_sync(&port->reprobe);
	put_device(port->display);
	put_device(host);
	of_node_put(port->bridge->base.of_node);
	of_node_put(port->host_node);

	return DPLED_REMOVED;
}

static struct platform_driver dpled_dpi_port_driver = {
	.driver = {
		.name = DPLED_DPI_PORT_NAME,
		.probe_type = PROBE_FORCE_SYNCHRONOUS,
		.suppress_bind_attrs = true,
	},
	.probe = dpled_dpi_port_probe,
	.remove = dpled_dpi_port_remove,
};

static int dpled_dpi_port_match(struct device *dev, const void *node)
{
	struct device_node *const *own = dev_get_platdata(dev);

	return !node || *own == node;
}

/* The port of @node, or any if that is NULL. Ports stay until the module goes. */
static struct device *dpled_dpi_port_find(const struct device_node *node)
{
	struct device *dev;

	dev = driver_find_device(&dpled_dpi_port_driver.driver, NULL, node, dpled_dpi_port_match);
	put_device(dev);

	return dev;
}

static bool dpled_dpi_port_is_bound(struct device *dev)
{
	return READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;
}

/*
 * A host waits for ever for the bridge of an enabled node, and vc4 has no HDMI
 * meanwhile. So the port may be in a node that is "reserved", which hosts ignore.
 * Now that the bridge exists, enable that node, and let an unbound host look again.
 *
 * A bound host is left alone. Unbinding vc4 takes the monitor from whoever uses it,
 * and oopses before Linux 6.12.111.
 */
static void dpled_dpi_port_unreserve(struct dpled_dpi_port *port)
{
	struct device_node *node = port->bridge->base.of_node;
	struct platform_device *host;

	if (of_device_is_available(node) ||
	    of_remove_property(node, of_find_property(node, "status", NULL)))
		return;

	host = of_find_device_by_node(port->host_node);
	if (!host)
		return;

	if (dpled_dpi_port_is_bound(&host->dev))
		dev_warn(&host->dev,
			 "dpled was loaded after this driver, too late to add the LED panel; run \"update-initramfs -u -k all\" and reboot\n");
	else if (device_attach(&host->dev) <= 0)
		dev_dbg(&host->dev, "not ready for the LED panel\n");
	platform_device_put(host);
}

/* Binding a device, unlike adding a bridge, makes a deferred host try again. */
static struct dpled_dpi_port *dpled_dpi_port_get(struct device_node *node)
{
	struct device *dev = dpled_dpi_port_find(node);
	struct platform_device *pdev;

	if (dev)
		return dev_get_drvdata(dev);

	pdev = platform_device_register_data(NULL, DPLED_DPI_PORT_NAME, PLATFORM_DEVID_AUTO, &node,
					     sizeof(node));
	if (IS_ERR(pdev))
		return ERR_CAST(pdev);

	if (!platform_get_drvdata(pdev)) {
		platform_device_unregister(pdev);
		return ERR_PTR(-ENOMEM);
	}
	dpled_dpi_port_unreserve(platform_get_drvdata(pdev));

	return platform_get_drvdata(pdev);
}

struct device_node *dpled_dpi_port_node(struct device_node *display)
{
	struct device_node *connector = of_get_child_by_name(display, "connector");
	struct device_node *node = connector ?: display;

	of_node_put(connector);

	return node && of_graph_is_present(node) ? node : NULL;
}

static bool dpled_dpi_port_is_wired(struct device_node *node)
{
	struct device_node *host_node = node ? of_graph_get_remote_node(node, 0, -1) : NULL;

	of_node_put(host_node);

	return host_node;
}

/* From here on @supplier cannot be unbound before the display is. */
static int dpled_dpi_port_depend(struct device *display, struct device *supplier)
{
	/* The driver core warns if a probe ends while linked to a supplier that still probes. */
	if (!dpled_dpi_port_is_bound(supplier))
		return -EPROBE_DEFER;

	if (!device_link_add(display, supplier, 0))
		return -EINVAL;

	return dpled_dpi_port_is_bound(supplier) ? 0 : -EPROBE_DEFER;
}

static int dpled_dpi_port_depend_on_host(struct dpled_dpi_port *port, struct device *display)
{
	struct device *host = dpled_dpi_port_get_host(port);
	struct platform_device *component;
	int ret;

	if (!host)
		return -EPROBE_DEFER;

	ret = dpled_dpi_port_depend(display, host);

	/* The DPI block may be one component of the DRM device, as in vc4. */
	component = of_find_device_by_node(port->host_node);
	if (!ret && component && &component->dev != host && component->dev.driver)
		ret = dpled_dpi_port_depend(display, &component->dev);
	platform_device_put(component);
	put_device(host);

	return ret;
}

static void dpled_dpi_port_set_user(struct dpled_dpi_port *port, struct dpled_dpi_user *user)
{
	mutex_lock(&port->bridge->lock);
	port->bridge->user = user;
	mutex_unlock(&port->bridge->lock);
}

static void dpled_dpi_port_release(void *data)
{
	struct dpled_dpi_user *user = data;

	dpled_dpi_port_set_user(user->port, NULL);
	drm_dev_put(user->output.drm);
}

int devm_dpled_dpi_port_claim(struct dpled_dpi_user *user)
{
	struct device_node *node = dpled_dpi_port_node(user->display->of_node);
	struct device *display = user->display;
	struct drm_connector *connector;
	struct dpled_dpi_port *port;
	struct drm_device *drm;
	int ret;

	if (!dpled_dpi_port_is_wired(node))
		return dev_err_probe(display, -EINVAL,
				     "port: leads to no enabled node; allowed: an endpoint whose remote-endpoint is a DPI host's\n");

	/* An overlay may have brought the node since the module was loaded. */
	port = dpled_dpi_port_get(node);
	if (IS_ERR(port))
		return dev_err_probe(display, PTR_ERR(port), "cannot add the DPI port\n");

	ret = dpled_dpi_port_depend_on_host(port, display);
	connector = ret ? ERR_PTR(ret) : dpled_dpi_bridge_connector(port->bridge);
	if (IS_ERR(connector))
		return dev_err_probe(display, PTR_ERR(connector),
				     "the DPI host, %pOF, is not ready\n", port->host_node);

	drm = connector->dev;
	if (!drm_drv_uses_atomic_modeset(drm) || !drm_dev_has_vblank(drm))
		return dev_err_probe(display, -EOPNOTSUPP,
				     "port: %pOF cannot flip at frame ends; allowed: a host with atomic modesetting and vblank\n",
				     port->host_node);

	ret = dpled_dpi_port_watch(port, drm, display);
	if (ret)
		return dev_err_probe(display, ret, "cannot use the DPI host, %pOF\n",
				     port->host_node);

	user->port = port;
	user->known = port->known;
	user->node = port->host_node;
	user->output = (struct dpled_dpi_output){ drm, port->bridge->base.encoder, connector };
	drm_dev_get(drm);
	dpled_dpi_port_set_user(port, user);

	return devm_add_action_or_reset(display, dpled_dpi_port_release, user);
}

/* Adds the ports now, because device links keep a display from probing before its host. */
int dpled_dpi_register(const struct of_device_id *displays)
{
	struct device_node *node;
	int ret;

	ret = platform_driver_register(&dpled_dpi_port_driver);
	if (ret)
		return ret;

	for_each_matching_node(node, displays) {
		if (!of_device_is_available(node) ||
		    !dpled_dpi_port_is_wired(dpled_dpi_port_node(node)))
			continue;

		ret = PTR_ERR_OR_ZERO(dpled_dpi_port_get(dpled_dpi_port_node(node)));
		if (ret) {
			of_node_put(node);
			dpled_dpi_unregister();
			break;
		}
	}

	return ret;
}

void dpled_dpi_unregister(void)
{
	struct device *dev;

	while ((dev = dpled_dpi_port_find(NULL)))
		platform_device_unregister(to_platform_device(dev));
	platform_driver_unregister(&dpled_dpi_port_driver);
}

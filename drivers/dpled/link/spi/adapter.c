// SPDX-License-Identifier: GPL-2.0
/* The SPI adapter's own driver, and how a display gets hold of an adapter. */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/property.h>

#include "core/chips/chip.h"
#include "fwprops.h"
#include "spi.h"

#define DPLED_ADAPTER_PROPERTY	"depuw,spi-adapter"

/* Older kernels cut a Raspberry Pi's transfers at this size without saying so. */
#define DPLED_SPI_MOST_BYTES	65532

/**
 * struct dpled_adapter - an adapter that is bound
 * @dev: the SPI device
 * @user: the display on it, if any
 * @orphan: a display that was unbound because the adapter is going
 */
struct dpled_adapter {
	struct device *dev;
	struct device *user;
	struct device *orphan;
};

static struct spi_driver dpled_adapter_driver;

static void dpled_adapter_release(void *data)
{
	struct dpled_adapter *adapter = data;

	if (adapter->dev->links.status == DL_DEV_UNBINDING)
		adapter->orphan = get_device(adapter->user);
	WRITE_ONCE(adapter->user, NULL);
}

/* The device link keeps the adapter bound for as long as the display is. */
static int dpled_adapter_claim(struct device *display, struct device *dev)
{
	struct device_link *link = device_link_add(display, dev, DL_FLAG_AUTOPROBE_CONSUMER);
	struct dpled_adapter *adapter;

	if (!link)
		return dev_err_probe(display, -EINVAL, "depuw,spi-adapter: cannot link to %s\n",
				     dev_name(dev));
	if (READ_ONCE(link->status) != DL_STATE_CONSUMER_PROBE)
		return dev_err_probe(display, -EPROBE_DEFER, "waiting for the SPI adapter\n");
	if (dev->driver != &dpled_adapter_driver.driver)
		return dev_err_probe(display, -EINVAL,
				     "depuw,spi-adapter: %s is something else; allowed: a hub75-spi-adapter\n",
				     dev_name(dev));

	adapter = dev_get_drvdata(dev);
	if (!adapter)
		return dev_err_probe(display, -EPROBE_DEFER, "waiting for the SPI adapter\n");
	if (cmpxchg(&adapter->user, NULL, display))
		return dev_err_probe(display, -EBUSY,
				     "depuw,spi-adapter: %s is in use; allowed: one display on each\n",
				     dev_name(dev));

	return devm_add_action_or_reset(display, dpled_adapter_release, adapter);
}

static struct spi_device *dpled_adapter_find(struct device *display)
{
	struct fwnode_handle *node;
	struct device *dev;
	int ret;

	node = fwnode_find_reference(dev_fwnode(display), DPLED_ADAPTER_PROPERTY, 0);
	if (IS_ERR(node)) {
		ret = dev_err_probe(display, -EINVAL,
				    "depuw,spi-adapter: refers to nothing; allowed: a hub75-spi-adapter\n");
		return ERR_PTR(ret);
	}

	dev = bus_find_device_by_fwnode(&spi_bus_type, node);
	fwnode_handle_put(node);
	if (!dev)
		return ERR_PTR(dev_err_probe(display, -EPROBE_DEFER,
					     "waiting for the SPI controller\n"));

	ret = dpled_adapter_claim(display, dev);
	put_device(dev);

	return ret ? ERR_PTR(ret) : to_spi_device(dev);
}

static u32 dpled_spi_most_lanes(const struct spi_device *device)
{
	if (device->mode & SPI_TX_OCTAL)
		return 8;
	if (device->mode & SPI_TX_QUAD)
		return 4;

	return device->mode & SPI_TX_DUAL ? 2 : 1;
}

/* The controller divides a clock of its own, and tells the result only after a transfer. */
static int dpled_spi_measure(struct dpled_spi *spi, const struct dpled_panel *panel)
{
	struct dpled_wire *wire = &spi->link.wire;
	u32 bytes = dpled_wire_clock_bytes(wire), oe = wire->pins[DPLED_SIGNAL_ROW], at;
	struct spi_transfer transfer;
	u8 *idle;
	int ret;

	idle = kzalloc(bytes, GFP_KERNEL);
	if (!idle)
		return -ENOMEM;

	/* A word of zeros would switch an active-low OE on. */
	if (panel->chip->family->active_low & BIT(DPLED_SIGNAL_ROW))
		for (at = 0; at < bytes; at += dpled_wire_word_bytes(wire))
			idle[at + oe / BITS_PER_BYTE] = BIT(oe % BITS_PER_BYTE);

	dpled_spi_transfer_init(spi, &transfer, idle, bytes);
	ret = spi_sync_transfer(spi->device, &transfer, 1);
	kfree(idle);
	if (ret)
		return dev_err_probe(spi->display, ret,
				     "depuw,spi-adapter: a transfer of %u Hz on %u lanes failed\n",
				     spi->bus.speed_hz, spi->bus.lanes);

	spi->sclk_hz = transfer.effective_speed_hz ?: transfer.speed_hz;
	wire->rate = spi->sclk_hz / (wire->pin_count / spi->bus.lanes);

	return 0;
}

static int dpled_spi_read_wire(const struct dpled_spi *spi, const struct dpled_panel *panel,
			       const struct dpled_props *applied, struct dpled_wire *wire,
			       struct dpled_spi_bus *bus, struct dpled_error *err)
{
	struct device *adapter = &spi->device->dev;
	struct dpled_fwprops fwprops;
	u32 rated_hz = U32_MAX;
	size_t most;
	int ret;

	ret = dpled_wire_parse_spi(wire, bus, panel,
				   applied ?: dpled_fwprops_init(&fwprops, adapter), err);
	if (ret)
		return ret;
	if (bus->lanes > dpled_spi_most_lanes(spi->device))
		return dpled_fail(err, -EINVAL,
				  "spi-tx-bus-width: the controller cannot do %u lanes; allowed: 1, or another width that it has",
				  bus->lanes);

	device_property_read_u32(adapter, "spi-max-frequency", &rated_hz);
	if (bus->speed_hz > rated_hz)
		return dpled_fail(err, -ERANGE,
				  "spi-max-frequency: an SCLK of %u Hz is more than the board is rated for; allowed: up to the %u of its devicetree",
				  bus->speed_hz, rated_hz);

	most = min_t(size_t, spi_max_transfer_size(spi->device), DPLED_SPI_MOST_BYTES);
	wire->max_transfer = round_down(most,
					max(dpled_wire_clock_bytes(wire), DPLED_TRANSFER_ALIGN));
	if (!wire->max_transfer)
		return dpled_fail(err, -EINVAL,
				  "depuw,spi-adapter: transfers of %zu bytes hold no word", most);

	return 0;
}

int dpled_spi_check(struct dpled_link *link, const struct dpled_panel *panel,
		    const struct dpled_props *applied, struct dpled_wire *wire,
		    struct dpled_error *err)
{
	const struct dpled_spi *spi = container_of(link, struct dpled_spi, link);
	const struct spi_controller *controller = spi->device->controller;
	struct dpled_spi_bus bus;
	u32 sclk_hz;
	int ret;

	ret = dpled_spi_read_wire(spi, panel, applied, wire, &bus, err);
	if (ret)
		return ret;
	if (bus.speed_hz < controller->min_speed_hz)
		return dpled_fail(err, -ERANGE,
				  "spi-max-frequency: %u is too slow for the controller; allowed: %u or more",
				  bus.speed_hz, controller->min_speed_hz);

	sclk_hz = bus.speed_hz == spi->bus.speed_hz ? spi->sclk_hz :
		  min_not_zero(bus.speed_hz, controller->max_speed_hz);
	wire->rate = sclk_hz / (wire->pin_count / bus.lanes);

	return 0;
}

static int dpled_spi_init(struct dpled_spi *spi, const struct dpled_panel *panel,
			  const struct dpled_props *applied)
{
	struct dpled_wire *wire = &spi->link.wire;
	struct dpled_error err;
	int ret;

	ret = dpled_spi_read_wire(spi, panel, applied, wire, &spi->bus, &err);
	if (ret)
		return dev_err_probe(spi->display, ret, "%s\n", err.text);
	spi->most_write_bytes = dpled_most_write_clocks(panel) * dpled_wire_clock_bytes(wire);

	return dpled_spi_measure(spi, panel);
}

struct dpled_link *dpled_spi_link_get(struct device *display, const struct dpled_panel *panel,
				      const struct dpled_props *applied)
{
	struct dpled_spi *spi;
	int ret;

	if (!device_property_present(display, DPLED_ADAPTER_PROPERTY))
		return NULL;

	spi = devm_kzalloc(display, sizeof(*spi), GFP_KERNEL);
	if (!spi)
		return ERR_PTR(-ENOMEM);

	spi->link.ops = &dpled_spi_ops;
	spi->link.name = "spi";
	spi->display = display;
	spi->device = dpled_adapter_find(display);
	ret = PTR_ERR_OR_ZERO(spi->device) ?: dpled_spi_init(spi, panel, applied);

	return ret ? ERR_PTR(ret) : &spi->link;
}

static int dpled_adapter_probe(struct spi_device *device)
{
	struct dpled_adapter *adapter;
	int ret;

	adapter = devm_kzalloc(&device->dev, sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return -ENOMEM;

	/* A real-time message pump keeps the frames even under load. */
	device->rt = true;
	device->bits_per_word = BITS_PER_BYTE;
	ret = spi_setup(device);
	if (ret)
		return dev_err_probe(&device->dev, ret, "the controller refuses this mode\n");
	adapter->dev = &device->dev;
	spi_set_drvdata(device, adapter);

	return 0;
}

/*
 * If the controller goes, the device link goes with it, and nothing would probe
 * the display again. A probe now is deferred, and so waits for the next adapter.
 */
static void dpled_adapter_remove(struct spi_device *device)
{
	struct dpled_adapter *adapter = spi_get_drvdata(device);

	if (adapter->orphan && device_attach(adapter->orphan) <= 0)
		dev_dbg(adapter->orphan, "waiting for the SPI adapter to come back\n");
	put_device(adapter->orphan);
}

static const struct of_device_id dpled_adapter_of_match[] = {
	{ .compatible = "hub75-spi-adapter" },
	{ }
};
MODULE_DEVICE_TABLE(of, dpled_adapter_of_match);

static const struct spi_device_id dpled_adapter_ids[] = {
	{ "hub75-spi-adapter" },
	{ }
};
MODULE_DEVICE_TABLE(spi, dpled_adapter_ids);

static struct spi_driver dpled_adapter_driver = {
	.probe = dpled_adapter_probe,
	.remove = dpled_adapter_remove,
	.id_table = dpled_adapter_ids,
	.driver = {
		.name = "hub75-spi-adapter",
		.of_match_table = dpled_adapter_of_match,
	},
};

int dpled_spi_register(void)
{
	return spi_register_driver(&dpled_adapter_driver);
}

void dpled_spi_unregister(void)
{
	spi_unregister_driver(&dpled_adapter_driver);
}

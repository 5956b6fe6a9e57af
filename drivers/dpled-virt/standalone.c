// SPDX-License-Identifier: GPL-2.0
/* Makes controller, adapter and display from module parameters, with software nodes. */

#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/ctype.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/spi/spi.h>
#include <linux/string.h>

#include "virt.h"

#define DPLED_VIRT_MAX_DISPLAYS	8
#define DPLED_VIRT_MIN_DCLK	100000
#define DPLED_VIRT_MAX_DCLK	25000000
/* The most that every supported kernel can send on. */
#define DPLED_VIRT_LANES	4
#define DPLED_VIRT_WORD_BITS	16

static char chip[16] = "dp3264s";
module_param_string(chip, chip, sizeof(chip), 0444);
MODULE_PARM_DESC(chip, "The column chips, such as dp3264s (default), icn2037 or fm6373");

static char size[16] = "128x64";
module_param_string(size, size, sizeof(size), 0444);
MODULE_PARM_DESC(size, "Width and height of one module (default 128x64)");

static unsigned int scan;
module_param(scan, uint, 0444);
MODULE_PARM_DESC(scan, "Lines that are lit in turn (default: half the height)");

static unsigned int chain = 1;
module_param(chain, uint, 0444);
MODULE_PARM_DESC(chain, "Modules side by side (default 1)");

static char rows[16] = "binary";
module_param_string(rows, rows, sizeof(rows), 0444);
MODULE_PARM_DESC(rows, "Row driver: binary (default), token or another kind");

static unsigned int dclk = 12500000;
module_param(dclk, uint, 0444);
MODULE_PARM_DESC(dclk, "Data clock in Hz (default 12500000)");

static unsigned int fps = 60;
module_param(fps, uint, 0444);
MODULE_PARM_DESC(fps, "Frames a second (default 60)");

static int displays = -1;
module_param(displays, int, 0444);
MODULE_PARM_DESC(displays, "Displays to make (default 1, or 0 if the devicetree has a controller)");

static const char *const dpled_virt_chips[] = {
#define DPLED_CHIP(chip, ...)	#chip
#include "../dpled/core/chips/compatibles.h"
};

static u32 dpled_virt_size[2];
static struct platform_device *dpled_virt_controllers[DPLED_VIRT_MAX_DISPLAYS];
static atomic_t dpled_virt_accepted;

/* A software node is registered once, so each adapter needs its own. */
struct dpled_virt_adapter {
	struct software_node node;
	struct property_entry properties[3];
};

static bool dpled_virt_is_standalone(struct dpled_virt *virt)
{
	return !dev_fwnode(virt->dev);
}

int dpled_virt_standalone_describe(struct dpled_virt *virt, char *page)
{
	if (!dpled_virt_is_standalone(virt))
		return 0;

	return sysfs_emit(page,
			  "--chip %s --size %ux%u --scan %u --chain %u --rows %s --dclk %u --fps %u\n",
			  chip, dpled_virt_size[0], dpled_virt_size[1], scan, chain, rows, dclk,
			  fps);
}

static void dpled_virt_remove_adapter(void *spi)
{
	spi_unregister_device(spi);
}

static const struct software_node *dpled_virt_add_adapter(struct dpled_virt *virt)
{
	struct spi_board_info info = {
		.modalias = "hub75-spi-adapter",
		.max_speed_hz = dclk * (DPLED_VIRT_WORD_BITS / DPLED_VIRT_LANES),
		.mode = SPI_TX_QUAD,
	};
	struct dpled_virt_adapter *adapter;
	struct spi_device *spi;

	adapter = devm_kzalloc(virt->dev, sizeof(*adapter), GFP_KERNEL);
	if (!adapter)
		return NULL;

	adapter->properties[0] = PROPERTY_ENTRY_U32("spi-max-frequency", info.max_speed_hz);
	adapter->properties[1] = PROPERTY_ENTRY_U32("spi-tx-bus-width", DPLED_VIRT_LANES);
	adapter->node.properties = adapter->properties;
	info.swnode = &adapter->node;

	spi = spi_new_device(virt->spi, &info);
	if (!spi || devm_add_action_or_reset(virt->dev, dpled_virt_remove_adapter, spi))
		return NULL;

	return &adapter->node;
}

static struct platform_device *dpled_virt_add_display(int id, const struct software_node *adapter)
{
	const struct property_entry properties[] = {
		PROPERTY_ENTRY_REF("depuw,spi-adapter", adapter),
		PROPERTY_ENTRY_U32_ARRAY("depuw,module-size", dpled_virt_size),
		PROPERTY_ENTRY_U32("depuw,scan", scan),
		PROPERTY_ENTRY_U32("depuw,chain-length", chain),
		PROPERTY_ENTRY_STRING("depuw,row-driver", rows),
		PROPERTY_ENTRY_U32("depuw,frame-rate-hz", fps),
		{ }
	};
	const struct platform_device_info info = {
		.name = chip,
		.id = id,
		.properties = properties,
	};

	return platform_device_register_full(&info);
}

static void dpled_virt_remove_display(void *display)
{
	platform_device_unregister(display);
}

int dpled_virt_standalone_init(struct dpled_virt *virt)
{
	const struct software_node *adapter;
	struct platform_device *display;

	if (!dpled_virt_is_standalone(virt))
		return 0;

	adapter = dpled_virt_add_adapter(virt);
	if (!adapter)
		return -ENOMEM;

	display = dpled_virt_add_display(virt->id, adapter);
	if (IS_ERR(display))
		return PTR_ERR(display);

	if (display->dev.driver || !driver_find("dpled", &platform_bus_type))
		atomic_inc(&dpled_virt_accepted);

	return devm_add_action_or_reset(virt->dev, dpled_virt_remove_display, display);
}

static void dpled_virt_lower_case(char *text)
{
	for (; *text; text++)
		*text = tolower(*text);
}

static int dpled_virt_parse_size(void)
{
	char text[sizeof(size)], *height = text;

	strscpy(text, size, sizeof(text));
	if (kstrtou32(strsep(&height, "x"), 10, &dpled_virt_size[0]) || !height)
		return -EINVAL;

	return kstrtou32(height, 10, &dpled_virt_size[1]);
}

static void dpled_virt_refuse_chip(void)
{
	char names[ARRAY_SIZE(dpled_virt_chips) * sizeof(chip)];
	size_t i, length = 0;

	for (i = 0; i < ARRAY_SIZE(dpled_virt_chips); i++)
		length += scnprintf(names + length, sizeof(names) - length, "%s%s", i ? ", " : "",
				    dpled_virt_chips[i]);
	pr_err("chip=%s: allowed: %s\n", chip, names);
}

/* The display's driver checks the rest, so that its rules are in one place. */
static int dpled_virt_check_parameters(void)
{
	dpled_virt_lower_case(chip);
	dpled_virt_lower_case(size);
	dpled_virt_lower_case(rows);

	if (displays < 0 || displays > DPLED_VIRT_MAX_DISPLAYS)
		pr_err("displays=%d: allowed: 0 to %d\n", displays, DPLED_VIRT_MAX_DISPLAYS);
	else if (match_string(dpled_virt_chips, ARRAY_SIZE(dpled_virt_chips), chip) < 0)
		dpled_virt_refuse_chip();
	else if (dpled_virt_parse_size())
		pr_err("size=%s: allowed: WIDTHxHEIGHT, such as 64x32\n", size);
	else if (dclk < DPLED_VIRT_MIN_DCLK || dclk > DPLED_VIRT_MAX_DCLK)
		pr_err("dclk=%u: allowed: %u to %u\n", dclk, DPLED_VIRT_MIN_DCLK,
		       DPLED_VIRT_MAX_DCLK);
	else
		return 0;

	return -EINVAL;
}

void dpled_virt_standalone_unregister(void)
{
	int i;

	for (i = DPLED_VIRT_MAX_DISPLAYS - 1; i >= 0; i--)
		platform_device_unregister(dpled_virt_controllers[i]);
}

int dpled_virt_standalone_register(void)
{
	struct device_node *node = of_find_compatible_node(NULL, NULL, DPLED_VIRT_COMPATIBLE);
	struct platform_device *controller;
	int i, ret;

	if (displays == -1)
		displays = !node;
	of_node_put(node);

	ret = dpled_virt_check_parameters();
	if (ret)
		return ret;

	if (!scan)
		scan = dpled_virt_size[1] / 2;

	for (i = 0; i < displays && !ret; i++) {
		controller = platform_device_register_simple(DPLED_VIRT_NAME, i, NULL, 0);
		ret = PTR_ERR_OR_ZERO(controller);
		dpled_virt_controllers[i] = ret ? NULL : controller;
		if (!ret && atomic_read(&dpled_virt_accepted) <= i) {
			pr_err("no display for chip=%s size=%s scan=%u chain=%u rows=%s fps=%u; see the message above\n",
			       chip, size, scan, chain, rows, fps);
			ret = -EINVAL;
		}
	}
	if (ret)
		dpled_virt_standalone_unregister();

	return ret;
}

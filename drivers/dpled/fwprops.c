// SPDX-License-Identifier: GPL-2.0
/* The core's view of a device's properties. */

#include <linux/platform_device.h>
#include <linux/property.h>

#include "fwprops.h"

static struct device *dpled_fwprops_dev(const struct dpled_props *props)
{
	return container_of(props, struct dpled_fwprops, props)->dev;
}

static bool dpled_fwprops_present(const struct dpled_props *props, const char *name)
{
	return device_property_present(dpled_fwprops_dev(props), name);
}

static int dpled_fwprops_count_cells(const struct dpled_props *props, const char *name)
{
	struct device *dev = dpled_fwprops_dev(props);

	/* The OF core would log a message of its own about a part of a cell. */
	if (device_property_count_u8(dev, name) % sizeof(u32))
		return -EINVAL;

	return device_property_count_u32(dev, name);
}

static int dpled_fwprops_read_cells(const struct dpled_props *props, const char *name, u32 *cells,
				    size_t count)
{
	return device_property_read_u32_array(dpled_fwprops_dev(props), name, cells, count);
}

static int dpled_fwprops_read_string(const struct dpled_props *props, const char *name,
				     const char **value)
{
	return device_property_read_string(dpled_fwprops_dev(props), name, value);
}

const struct dpled_props *dpled_fwprops_init(struct dpled_fwprops *fwprops, struct device *dev)
{
	*fwprops = (struct dpled_fwprops){
		.props = {
			.present = dpled_fwprops_present,
			.count_cells = dpled_fwprops_count_cells,
			.read_cells = dpled_fwprops_read_cells,
			.read_string = dpled_fwprops_read_string,
		},
		.dev = dev,
	};

	return &fwprops->props;
}

const struct dpled_chip *dpled_fwprops_chip(struct device *dev, struct dpled_error *err)
{
	const char *name = dev->driver ? device_get_match_data(dev) : NULL;

	/* A device that a software node describes is named after its chip. */
	return dpled_chip_find(name ?: to_platform_device(dev)->name, err);
}

struct dpled_description *dpled_fwprops_describe(struct device *dev)
{
	struct dpled_description *description = dpled_description_create("", 0);
	const struct dpled_chip *chip;
	struct dpled_fwprops fwprops;
	struct dpled_error err;

	if (!description)
		return NULL;

	/* This line counts, whichever of the node's compatible strings comes first. */
	chip = dpled_fwprops_chip(dev, &err);
	if (chip)
		dpled_description_add(description, "compatible = %s,%s", chip->vendor, chip->name);
	if (!dpled_description_add_props(description, dpled_fwprops_init(&fwprops, dev)))
		return description;

	kvfree(description);

	return NULL;
}

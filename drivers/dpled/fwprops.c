// SPDX-License-Identifier: GPL-2.0
/* The core's view of a device's properties. */

#include <linux/property.h>

#include "description.h"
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
	const struct dpled_description *applied = dpled_description_of(dev);

	if (applied)
		return &applied->props;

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

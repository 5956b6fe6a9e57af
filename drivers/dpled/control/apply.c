// SPDX-License-Identifier: GPL-2.0
/*
 * Describes a display anew, by binding it again with other properties. The files
 * are the driver's, as a display's own go when it is unbound, and one whose
 * probe failed has none.
 */

#include <linux/mod_devicetable.h>
#include <linux/platform_device.h>
#include <linux/property.h>
#include <linux/sizes.h>
#include <linux/sysfs.h>

#include "control.h"
#include "core/settings/properties.h"
#include "core/settings/setting.h"
#include "description.h"

#define DPLED_MAX_DESCRIPTION	SZ_32K

/* sysfs passes on a page at a time, so a description is gathered here until it is applied. */
static char dpled_pending[DPLED_MAX_DESCRIPTION];
static size_t dpled_pending_length;
static DEFINE_MUTEX(dpled_apply_lock);

/* A description may change these, but leaving one out must not lift it. */
static const char *const dpled_limit_properties[] = {
	"depuw,max-current-microamp",
	"depuw,max-gain-percent",
	"depuw,resistor-ohms",
	"depuw,supply-limit-microamp",
};

static int dpled_apply_check_limits(struct device *dev, const struct dpled_chip *chip,
				    const struct dpled_props *props, struct dpled_error *err)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(dpled_limit_properties); i++) {
		const char *name = dpled_limit_properties[i];

		/* A chip with no formula for its current refuses this property. */
		if (!dpled_chip_has_property(chip, name) && !strcmp(name, "depuw,resistor-ohms"))
			continue;
		if (device_property_present(dev, name) && !props->present(props, name))
			return dpled_fail(err, -EINVAL,
					  "%s: missing, which would lift a limit of the board; allowed: the devicetree's value, or another",
					  name);
	}

	return 0;
}

/* Refuses all that can be refused without the link, while the old display still runs. */
static int dpled_apply_check(struct device_driver *driver, struct device *dev,
			     const struct dpled_description *description)
{
	const char *name = dpled_description_match(description, driver->of_match_table);
	const struct dpled_chip *chip;
	struct dpled_panel *panel;
	struct dpled_error err;
	int ret;

	chip = name ? dpled_chip_find(name, &err) : NULL;
	if (!chip)
		return dev_err_probe(dev, -EINVAL,
				     "compatible: missing or unknown; allowed: a chip of the binding, such as %s\n",
				     driver->of_match_table->compatible);

	panel = kvmalloc(sizeof(*panel), GFP_KERNEL);
	if (!panel)
		return -ENOMEM;

	ret = dpled_panel_parse(panel, chip, &description->props, &err) ?:
	      dpled_apply_check_limits(dev, panel->chip, &description->props, &err);
	kvfree(panel);

	return ret ? dev_err_probe(dev, ret, "%s\n", err.text) : 0;
}

/* Leaves in *@description the one that is no longer needed. */
static int dpled_apply_rebind(struct device_driver *driver, struct device *dev,
			      struct dpled_description **description)
{
	bool was_bound = READ_ONCE(dev->driver);
	int ret;

	ret = dpled_description_swap(dev, description);
	if (ret)
		return ret;

	device_release_driver(dev);
	ret = device_driver_attach(driver, dev);
	if (!ret)
		return 0;

	if (dpled_description_swap(dev, description) ||
	    (was_bound && device_driver_attach(driver, dev)))
		dev_err(dev, "cannot go back to the old description\n");

	return ret;
}

static int dpled_apply(struct device_driver *driver, struct device *dev, size_t length)
{
	struct device_driver *bound = READ_ONCE(dev->driver);
	struct dpled_description *description = NULL;
	int ret = 0;

	if (bound ? bound != driver : platform_bus_type.match(dev, driver) <= 0)
		return -ENODEV;

	if (length) {
		description = dpled_description_create(dpled_pending, length);
		ret = description ? dpled_apply_check(driver, dev, description) : -ENOMEM;
	}
	if (!ret)
		ret = dpled_apply_rebind(driver, dev, &description);
	kfree(description);

	return ret;
}

/* Takes a display's name, and uses up the pending description whatever the outcome. */
static ssize_t apply_store(struct device_driver *driver, const char *buf, size_t count)
{
	struct device *dev = bus_find_device_by_name(&platform_bus_type, NULL, buf);
	int ret;

	mutex_lock(&dpled_apply_lock);
	ret = dev ? dpled_apply(driver, dev, dpled_pending_length) : -ENODEV;
	dpled_pending_length = 0;
	mutex_unlock(&dpled_apply_lock);
	put_device(dev);

	return ret ?: count;
}
static DRIVER_ATTR_WO(apply);

/* sysfs keeps the write within the attribute's size. */
static ssize_t new_description_write(struct file *file, struct kobject *kobj,
				     DPLED_BIN_ATTRIBUTE *attr, char *buf, loff_t at, size_t count)
{
	ssize_t ret = -EINVAL;

	mutex_lock(&dpled_apply_lock);
	if (at <= dpled_pending_length) {
		memcpy(dpled_pending + at, buf, count);
		dpled_pending_length = at + count;
		ret = count;
	}
	mutex_unlock(&dpled_apply_lock);

	return ret;
}
static BIN_ATTR_WO(new_description, DPLED_MAX_DESCRIPTION);

static struct attribute *dpled_driver_attrs[] = { &driver_attr_apply.attr, NULL };
static DPLED_BIN_ATTRIBUTE *dpled_driver_bin_attrs[] = { &bin_attr_new_description, NULL };

static const struct attribute_group dpled_driver_group = {
	.attrs = dpled_driver_attrs,
	.bin_attrs = dpled_driver_bin_attrs,
};

const struct attribute_group *dpled_driver_groups[] = { &dpled_driver_group, NULL };

static ssize_t description_read(struct file *file, struct kobject *kobj, DPLED_BIN_ATTRIBUTE *attr,
				char *buf, loff_t at, size_t count)
{
	const struct dpled_description *description = dpled_description_of(kobj_to_dev(kobj));
	size_t i;

	for (i = 0; description && i < count && at + i < description->length; i++)
		buf[i] = description->text[at + i] ?: '\n';

	return i;
}
static BIN_ATTR_RO(description, 0);

static ssize_t described_by_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%s\n", dpled_description_of(dev) ? "apply" : "firmware");
}
static DEVICE_ATTR_RO(described_by);

static struct attribute *dpled_description_attrs[] = { &dev_attr_described_by.attr, NULL };
static DPLED_BIN_ATTRIBUTE *dpled_description_bin_attrs[] = { &bin_attr_description, NULL };

const struct attribute_group dpled_description_group = {
	.attrs = dpled_description_attrs,
	.bin_attrs = dpled_description_bin_attrs,
};

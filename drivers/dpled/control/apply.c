// SPDX-License-Identifier: GPL-2.0
/*
 * Describes a display anew: checks the description while the old display runs,
 * and then binds the device again. See Documentation/internals/apply.rst.
 *
 * The files are the driver's, as a display's own go when it is unbound, and one
 * whose probe failed has none.
 */

#include <linux/platform_device.h>
#include <linux/sysfs.h>

#include "control.h"
#include "core/stream/carry.h"
#include "display.h"
#include "fwprops.h"
#include "override.h"
#include "staging.h"

/* Serialises whole applies, and guards the staged texts. */
static DEFINE_MUTEX(dpled_apply_lock);

/**
 * struct dpled_dry_run - all that a probe would work out, but kept off the hardware
 * @setup: points at the next three
 * @panel: the new one
 * @wire: likewise
 * @plan: likewise
 * @settings: likewise
 * @dev: the display's device
 * @link: of the running display, or NULL
 * @description: the new one, or NULL for the firmware's node
 * @handover: from the running display
 */
struct dpled_dry_run {
	struct dpled_setup setup;
	struct dpled_panel panel;
	struct dpled_wire wire;
	struct dpled_plan plan;
	struct dpled_settings settings;
	struct device *dev;
	struct dpled_link *link;
	struct dpled_description *description;
	struct dpled_handover handover;
};

static int dpled_dry_run_make_wire(struct dpled_setup *setup, const struct dpled_props *props,
				   struct dpled_error *err)
{
	struct dpled_dry_run *run = container_of(setup, struct dpled_dry_run, setup);

	return run->link->ops->check(run->link, &run->panel, run->description ? props : NULL,
				     &run->wire, err);
}

static int dpled_dry_run_firmware(struct dpled_dry_run *run, struct dpled_error *err)
{
	const struct dpled_chip *chip = dpled_fwprops_chip(run->dev, err);
	struct dpled_fwprops fwprops;

	if (!chip)
		return -ENODEV;

	return dpled_setup_make(&run->setup, chip, dpled_fwprops_init(&fwprops, run->dev), err);
}

/* Also completes the new description from the one @in_force, and from the firmware's. */
static int dpled_dry_run_description(struct dpled_dry_run *run, const struct dpled_carry *carry,
				     const struct dpled_description *in_force,
				     struct dpled_error *err)
{
	struct dpled_description *firmware = dpled_fwprops_describe(run->dev);
	const struct dpled_description *earlier[] = { in_force, firmware, NULL };
	int ret;

	if (!firmware)
		return dpled_fail(err, -ENOMEM, "out of memory");

	ret = dpled_description_check_names(run->description, err) ?:
	      dpled_carry_properties(carry, run->description, earlier + !in_force, err);
	kvfree(firmware);

	return ret;
}

static void dpled_apply_note(void *dev, const char *text)
{
	dev_notice(dev, "%s\n", text);
}

/* A @display that is NULL has no link to ask, but nothing to lose either. */
static int dpled_apply_check(const struct dpled_override *override, struct dpled_display *display,
			     struct dpled_description *description, struct dpled_error *err)
{
	struct dpled_dry_run *run = kvzalloc(sizeof(*run), GFP_KERNEL);
	const struct dpled_handover *handover = NULL;
	struct dpled_carry carry;
	int ret;

	if (!run)
		return dpled_fail(err, -ENOMEM, "out of memory");

	run->setup = (struct dpled_setup){ &run->panel, &run->plan, &run->wire, NULL };
	run->dev = override->dev;
	run->description = description;
	if (display) {
		run->link = display->engine.link;
		run->setup.make_wire = dpled_dry_run_make_wire;
		dpled_handover_fill(&run->handover, &display->engine);
		handover = &run->handover;
	} else if (override->has_handover) {
		handover = &override->handover;
	}

	carry = (struct dpled_carry){ &run->setup, dpled_apply_note, run->dev };
	if (description)
		ret = dpled_dry_run_description(run, &carry, override->description, err);
	else /* A node that was refused at boot may still be gone back to, from no display. */
		ret = display ? dpled_dry_run_firmware(run, err) : 0;

	/* The probe does this again, and names the settings that do not stay. */
	carry.note = NULL;
	if (!ret && handover && (description || display))
		ret = dpled_carry_settings(&carry, &run->settings, description, &handover->panel,
					   &handover->settings, err);
	kvfree(run);

	return ret;
}

/* If the description passes, swaps it with the one in force. */
static int dpled_apply_prepare(struct device_driver *driver, struct dpled_override *override,
			       struct dpled_description **description)
{
	struct device *dev = override->dev;
	struct dpled_display *display;
	struct dpled_error err;
	int ret;

	if (dev->driver ? dev->driver != driver : platform_bus_type.match(dev, driver) <= 0)
		return -ENODEV;

	display = dev->driver ? dev_get_drvdata(dev) : NULL;
	ret = dpled_apply_check(override, display, *description, &err);
	if (!ret) {
		swap(override->description, *description);
		override->description_is_new = true;
		override->replacing = display;
	} else if (display && dpled_engine_enter(&display->engine)) {
		dpled_engine_refuse(&display->engine, ret, &err);
		dpled_engine_exit(&display->engine);
	} else {
		dev_err(dev, "%s\n", err.text);
	}

	return ret;
}

/* A probe that was deferred earlier may get there first. */
static int dpled_apply_bind(struct device_driver *driver, struct device *dev)
{
	int ret = device_driver_attach(driver, dev);

	return ret == -EBUSY && READ_ONCE(dev->driver) == driver ? 0 : ret;
}

/* Leaves in *@description the one that is no longer needed. NULL stands for the firmware's. */
static int dpled_apply(struct device_driver *driver, struct device *dev,
		       struct dpled_description **description)
{
	struct dpled_override *override = dpled_override_get(dev);
	bool was_bound;
	int ret;

	if (!override)
		return -ENOMEM;

	device_lock(dev);
	was_bound = dev->driver;
	ret = dpled_apply_prepare(driver, override, description);
	device_unlock(dev);
	if (ret)
		return ret;

	device_release_driver(dev);
	ret = dpled_apply_bind(driver, dev);

	device_lock(dev);
	override->description_is_new = false;
	if (ret)
		swap(override->description, *description);
	device_unlock(dev);

	/* Only what cannot be known beforehand fails here, such as a lack of memory. */
	if (ret && was_bound && dpled_apply_bind(driver, dev))
		dev_err(dev, "cannot go back to the old description\n");

	return ret;
}

static ssize_t dpled_apply_by_name(struct device_driver *driver, const char *name, size_t count,
				   bool revert)
{
	struct device *dev = bus_find_device_by_name(&platform_bus_type, NULL, name);
	struct dpled_description *description;
	int ret;

	mutex_lock(&dpled_apply_lock);
	description = revert ? NULL : dpled_staging_take();
	ret = dev ? PTR_ERR_OR_ZERO(description) : -ENODEV;
	if (ret == -EBUSY)
		dev_err(dev, "apply: new_description holds only another writer's text; allowed: a text of your own, or the file revert\n");
	if (!ret)
		ret = dpled_apply(driver, dev, &description);
	mutex_unlock(&dpled_apply_lock);

	if (!IS_ERR(description))
		kvfree(description);
	put_device(dev);

	return ret ?: count;
}

static ssize_t apply_store(struct device_driver *driver, const char *buf, size_t count)
{
	return dpled_apply_by_name(driver, buf, count, false);
}
static DRIVER_ATTR_WO(apply);

static ssize_t revert_store(struct device_driver *driver, const char *buf, size_t count)
{
	return dpled_apply_by_name(driver, buf, count, true);
}
static DRIVER_ATTR_WO(revert);

/* sysfs passes on a page at a time, and keeps the write within the attribute's size. */
static ssize_t new_description_write(struct file *file, struct kobject *kobj,
				     DPLED_BIN_ATTRIBUTE *attr, char *buf, loff_t at, size_t count)
{
	int ret;

	mutex_lock(&dpled_apply_lock);
	ret = dpled_staging_write(file, buf, at, count);
	mutex_unlock(&dpled_apply_lock);

	return ret ?: count;
}
static BIN_ATTR_WO(new_description, DPLED_MAX_DESCRIPTION);

static struct attribute *dpled_driver_attrs[] = {
	&driver_attr_apply.attr,
	&driver_attr_revert.attr,
	NULL
};

static DPLED_BIN_ATTRIBUTE *dpled_driver_bin_attrs[] = { &bin_attr_new_description, NULL };

static const struct attribute_group dpled_driver_group = {
	.attrs = dpled_driver_attrs,
	.bin_attrs = dpled_driver_bin_attrs,
};

const struct attribute_group *dpled_driver_groups[] = { &dpled_driver_group, NULL };

static ssize_t description_read(struct file *file, struct kobject *kobj, DPLED_BIN_ATTRIBUTE *attr,
				char *buf, loff_t at, size_t count)
{
	const struct dpled_display *display = dev_get_drvdata(kobj_to_dev(kobj));
	const struct dpled_description *description = display->description;
	size_t i;

	for (i = 0; description && i < count && at + i < description->length; i++)
		buf[i] = description->text[at + i] ?: '\n';

	return i;
}
static BIN_ATTR_RO(description, 0);

static ssize_t described_by_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct dpled_display *display = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%s\n", display->description ? "apply" : "firmware");
}
static DEVICE_ATTR_RO(described_by);

static ssize_t carried_over_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	const struct dpled_display *display = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", display->carried_over);
}
static DEVICE_ATTR_RO(carried_over);

static struct attribute *dpled_description_attrs[] = {
	&dev_attr_described_by.attr,
	&dev_attr_carried_over.attr,
	NULL
};

static DPLED_BIN_ATTRIBUTE *dpled_description_bin_attrs[] = { &bin_attr_description, NULL };

const struct attribute_group dpled_description_group = {
	.attrs = dpled_description_attrs,
	.bin_attrs = dpled_description_bin_attrs,
};

// SPDX-License-Identifier: GPL-2.0
/* The display's files in sysfs. Documentation/ABI describes each. */

#include <linux/device.h>
#include <linux/slab.h>
#include <linux/sysfs.h>

#include "control.h"
#include "core/settings/setting.h"
#include "kms/kms.h"

struct dpled_setting_attribute {
	struct device_attribute attribute;
	const struct dpled_setting *setting;
	u32 colour;
	char name[32];
};

struct dpled_fact_attribute {
	struct device_attribute attribute;
	int (*print)(const struct dpled_engine *engine, char *buf, size_t size);
};

static struct dpled_setting_attribute *dpled_setting_files;

/* The driver core removes these files before the display is unbound. */
static struct dpled_engine *dpled_sysfs_lock(struct device *dev)
{
	struct dpled_display *display = dev_get_drvdata(dev);

	mutex_lock(&display->engine.lock);

	return &display->engine;
}

static ssize_t dpled_sysfs_end_line(char *buf, int length)
{
	return length < 0 ? length : length + sysfs_emit_at(buf, length, "\n");
}

static ssize_t dpled_setting_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dpled_setting_attribute *file = container_of(attr, typeof(*file), attribute);
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	int length = dpled_setting_print(file->setting, &engine->encoder.settings, engine->panel,
					 file->colour, buf, PAGE_SIZE);

	dpled_engine_exit(engine);

	return dpled_sysfs_end_line(buf, length);
}

static ssize_t dpled_setting_store(struct device *dev, struct device_attribute *attr,
				   const char *buf, size_t count)
{
	struct dpled_setting_attribute *file = container_of(attr, typeof(*file), attribute);
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	struct dpled_error err;
	int ret;

	ret = dpled_setting_parse(file->setting, dpled_engine_draft(engine), engine->panel,
				  file->colour, (struct dpled_text){ buf, count }, &err);
	ret = dpled_engine_commit(engine, ret, &err);
	dpled_engine_exit(engine);

	return ret ?: count;
}

static ssize_t settings_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	int length = dpled_settings_print(&engine->encoder.settings, engine->panel, buf, PAGE_SIZE);

	dpled_engine_exit(engine);

	return length;
}

static ssize_t default_settings_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	int length = dpled_settings_print(&engine->panel->defaults, engine->panel, buf, PAGE_SIZE);

	dpled_engine_exit(engine);

	return length;
}
static DEVICE_ATTR_RO(default_settings);

static ssize_t changed_settings_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	int length = dpled_settings_print_changes(&engine->encoder.settings, engine->panel, buf,
						  PAGE_SIZE);

	dpled_engine_exit(engine);

	return length;
}
static DEVICE_ATTR_RO(changed_settings);

static int dpled_settings_load(struct device *dev, struct dpled_text text)
{
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	u32 before = engine->encoder.settings.brightness, after;
	struct dpled_error err;
	int ret;

	ret = dpled_settings_read(dpled_engine_draft(engine), engine->panel, text, &err);
	ret = dpled_engine_commit(engine, ret, &err);
	after = engine->encoder.settings.brightness;
	dpled_engine_exit(engine);

	if (after != before)
		dpled_backlight_changed(dev_get_drvdata(dev), after);

	return ret;
}

/* Many values in one file, as some changes are valid only together. */
static ssize_t settings_store(struct device *dev, struct device_attribute *attr, const char *buf,
			      size_t count)
{
	/* The backlight is told without the engine's lock, and must hear of loads in order. */
	static DEFINE_MUTEX(loading);
	int ret;

	mutex_lock(&loading);
	ret = dpled_settings_load(dev, (struct dpled_text){ buf, count });
	mutex_unlock(&loading);

	return ret ?: count;
}
static DEVICE_ATTR_RW(settings);

/* For a file that runs @action when 1 is written to it. */
static ssize_t dpled_action_store(struct device *dev, struct device_attribute *attr,
				  const char *buf, size_t count,
				  int (*action)(struct dpled_engine *engine))
{
	struct dpled_text text = dpled_text_trim((struct dpled_text){ buf, count });
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	struct dpled_error err;
	u32 value;
	int ret;

	if (!dpled_text_to_bool(text, &value) && value == 1) {
		ret = action(engine);
	} else {
		ret = dpled_fail(&err, -EINVAL, "%s: %s is not understood; allowed: 1",
				 attr->attr.name, dpled_text_quote(text).text);
		dpled_engine_refuse(engine, ret, &err);
	}
	dpled_engine_exit(engine);

	return ret ?: count;
}

static ssize_t detect_open_store(struct device *dev, struct device_attribute *attr, const char *buf,
				 size_t count)
{
	return dpled_action_store(dev, attr, buf, count, dpled_engine_detect);
}
static DEVICE_ATTR_WO(detect_open);

static ssize_t restart_store(struct device *dev, struct device_attribute *attr, const char *buf,
			     size_t count)
{
	return dpled_action_store(dev, attr, buf, count, dpled_engine_restart);
}
static DEVICE_ATTR_WO(restart);

static ssize_t dpled_fact_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct dpled_fact_attribute *file = container_of(attr, typeof(*file), attribute);
	struct dpled_engine *engine = dpled_sysfs_lock(dev);
	int length = file->print(engine, buf, PAGE_SIZE);

	dpled_engine_exit(engine);

	return dpled_sysfs_end_line(buf, length);
}

static int dpled_print_string(char *buf, size_t size, const char *string)
{
	return scnprintf(buf, size, "%s", string);
}

static int dpled_print_number(char *buf, size_t size, u32 number)
{
	return scnprintf(buf, size, "%u", number);
}

static int dpled_print_current(char *buf, size_t size, u32 microamp)
{
	return microamp ? dpled_print_number(buf, size, microamp) : -ENODATA;
}

static u32 dpled_sysfs_current(const struct dpled_engine *engine, u32 colour)
{
	return dpled_current_microamp(&engine->encoder.setpoint.registers, engine->panel, colour);
}

/* The first word that is sent travels furthest, so a chain's last module is the nearest. */
static const struct dpled_module *dpled_nearest_module(const struct dpled_engine *engine)
{
	const struct dpled_geometry *geometry = &engine->panel->geometry;

	return &geometry->modules[geometry->chain - 1];
}

/* A read-only file that prints @value, an expression in the engine "e". */
#define DPLED_FACT(_name, printer, value)						\
static int dpled_fact_print_##_name(const struct dpled_engine *e, char *buf, size_t size) \
{											\
	return printer(buf, size, value);						\
}											\
static struct dpled_fact_attribute dpled_fact_##_name = {				\
	.attribute = __ATTR(_name, 0444, dpled_fact_show, NULL),			\
	.print = dpled_fact_print_##_name,						\
}

DPLED_FACT(chip, dpled_print_string, e->panel->chip->name);
DPLED_FACT(link, dpled_print_string, e->link->name);
DPLED_FACT(nearest_rotation, dpled_print_number, dpled_nearest_module(e)->rotation);
DPLED_FACT(nearest_mirror, dpled_print_number, dpled_nearest_module(e)->mirror);
DPLED_FACT(frame_rate, dpled_text_print_milli, e->encoder.plan.frame_millihz);
DPLED_FACT(refresh_rate, dpled_print_number, e->encoder.plan.refresh_hz);
DPLED_FACT(low_grey_refresh_rate, dpled_print_number, e->encoder.plan.low_grey_hz);
DPLED_FACT(grey_levels, dpled_print_number, e->encoder.plan.levels);
DPLED_FACT(dclk_rate, dpled_print_number, dpled_wire_dclk(&e->link->wire));
DPLED_FACT(lit_percent, dpled_text_print_milli, e->encoder.plan.lit_ppm / 10);
DPLED_FACT(limited_by, dpled_print_string, dpled_limit_name(dpled_plan_limit(&e->encoder.plan)));
DPLED_FACT(current_red_microamp, dpled_print_current, dpled_sysfs_current(e, DPLED_RED));
DPLED_FACT(current_green_microamp, dpled_print_current, dpled_sysfs_current(e, DPLED_GREEN));
DPLED_FACT(current_blue_microamp, dpled_print_current, dpled_sysfs_current(e, DPLED_BLUE));
DPLED_FACT(last_error, dpled_print_string, e->refusal.text);

static struct attribute *dpled_display_attrs[] = {
	&dev_attr_settings.attr,
	&dev_attr_default_settings.attr,
	&dev_attr_changed_settings.attr,
	&dev_attr_detect_open.attr,
	&dev_attr_restart.attr,
	&dpled_fact_chip.attribute.attr,
	&dpled_fact_link.attribute.attr,
	&dpled_fact_nearest_rotation.attribute.attr,
	&dpled_fact_nearest_mirror.attribute.attr,
	&dpled_fact_frame_rate.attribute.attr,
	&dpled_fact_refresh_rate.attribute.attr,
	&dpled_fact_low_grey_refresh_rate.attribute.attr,
	&dpled_fact_grey_levels.attribute.attr,
	&dpled_fact_dclk_rate.attribute.attr,
	&dpled_fact_lit_percent.attribute.attr,
	&dpled_fact_limited_by.attribute.attr,
	&dpled_fact_current_red_microamp.attribute.attr,
	&dpled_fact_current_green_microamp.attribute.attr,
	&dpled_fact_current_blue_microamp.attribute.attr,
	&dpled_fact_last_error.attribute.attr,
	NULL
};

static const struct dpled_chip *dpled_sysfs_chip(struct kobject *kobj)
{
	struct dpled_display *display = dev_get_drvdata(kobj_to_dev(kobj));

	return display->engine.panel->chip;
}

static umode_t dpled_display_file_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	if (attr == &dev_attr_detect_open.attr && !dpled_sysfs_chip(kobj)->family->check_detect)
		return 0;

	return attr->mode;
}

static umode_t dpled_setting_file_mode(struct kobject *kobj, struct attribute *attr, int index)
{
	const struct dpled_setting *setting = dpled_setting_files[index].setting;

	return dpled_chip_has_setting(dpled_sysfs_chip(kobj), setting) ? attr->mode : 0;
}

static const struct attribute_group dpled_display_group = {
	.is_visible = dpled_display_file_mode,
	.attrs = dpled_display_attrs,
};

static struct attribute_group dpled_setting_group = { .is_visible = dpled_setting_file_mode };

const struct attribute_group *dpled_sysfs_groups[] = {
	&dpled_display_group,
	&dpled_setting_group,
	&dpled_description_group,
	NULL
};

static void dpled_sysfs_add_setting(u32 index, const struct dpled_setting *setting, u32 colour)
{
	struct dpled_setting_attribute *file = &dpled_setting_files[index];

	snprintf(file->name, sizeof(file->name), "%s%s%s", setting->name,
		 setting->per_colour ? "_" : "",
		 setting->per_colour ? dpled_colour_names[colour] : "");
	file->setting = setting;
	file->colour = colour;
	file->attribute.attr.name = file->name;
	file->attribute.attr.mode = 0644;
	file->attribute.show = dpled_setting_show;
	file->attribute.store = dpled_setting_store;
	sysfs_attr_init(&file->attribute.attr);
	dpled_setting_group.attrs[index] = &file->attribute.attr;
}

void dpled_sysfs_exit(void)
{
	kfree(dpled_setting_group.attrs);
	kfree(dpled_setting_files);
}

int dpled_sysfs_init(void)
{
	u32 most = dpled_setting_count() * DPLED_COLOURS, count = 0, i, colour;
	const struct dpled_setting *setting;

	dpled_setting_files = kcalloc(most, sizeof(*dpled_setting_files), GFP_KERNEL);
	dpled_setting_group.attrs = kcalloc(most + 1, sizeof(struct attribute *), GFP_KERNEL);
	if (!dpled_setting_files || !dpled_setting_group.attrs) {
		dpled_sysfs_exit();
		return -ENOMEM;
	}

	for (i = 0; (setting = dpled_setting_at(i)); i++) {
		/* That one is the backlight's. */
		if (setting->offset == offsetof(struct dpled_settings, brightness))
			continue;
		for (colour = 0; colour < (setting->per_colour ? DPLED_COLOURS : 1); colour++)
			dpled_sysfs_add_setting(count++, setting, colour);
	}

	return 0;
}

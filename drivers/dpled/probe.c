// SPDX-License-Identifier: GPL-2.0
/* DRM driver for HUB75 LED matrix panels. */

#include <linux/firmware.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/pm.h>
#include <linux/property.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_modeset_helper.h>

#include "control/control.h"
#include "control/staging.h"
#include "core/panel/calibration.h"
#include "core/stream/carry.h"
#include "fwprops.h"
#include "kms/kms.h"
#include "override.h"

struct dpled_probe_setup {
	struct dpled_setup setup;
	struct dpled_display *display;
};

/* A failure has been logged, and so leaves @err empty. */
static int dpled_find_link(struct dpled_setup *setup, const struct dpled_props *props,
			   struct dpled_error *err)
{
	struct dpled_probe_setup *probe = container_of(setup, struct dpled_probe_setup, setup);
	struct dpled_display *display = probe->display;
	const struct dpled_props *applied = display->description ? props : NULL;
	struct dpled_engine *engine = &display->engine;
	struct device *dev = engine->dev;
	struct dpled_link *link;
	int ret;

	err->text[0] = '\0';
	ret = devm_dpled_supply_init(dev, &engine->supply);
	if (ret)
		return ret;

	/* A link may send clocks to learn its real rate. */
	ret = dpled_supply_on(&engine->supply);
	if (ret)
		return dev_err_probe(dev, ret, "power-supply: cannot be switched on\n");

	link = dpled_spi_link_get(dev, engine->panel, applied) ?:
	       dpled_dpi_link_get(dev, engine->panel, applied);
	if (!link)
		return dev_err_probe(dev, -EINVAL,
				     "depuw,spi-adapter: missing; allowed: a reference to an SPI adapter, or a port for DPI instead\n");
	if (IS_ERR(link))
		return PTR_ERR(link);
	engine->link = link;
	setup->wire = &link->wire;

	return 0;
}

/* The display needs a copy of its own, as the next apply replaces the override's first. */
static int dpled_copy_description(struct dpled_display *display,
				  const struct dpled_description *description)
{
	if (!description)
		return 0;

	display->description = devm_kmemdup(display->engine.dev, description,
					    struct_size(description, text, description->length + 1),
					    GFP_KERNEL);

	return display->description ? 0 : -ENOMEM;
}

static int dpled_set_up(struct dpled_display *display, struct dpled_setup *setup,
			const struct dpled_props *props, const char **calibration)
{
	struct device *dev = display->engine.dev;
	struct dpled_panel *panel = setup->panel;
	const struct dpled_chip *chip;
	struct dpled_error err;
	int ret;

	chip = display->description ? dpled_description_compatible(display->description, &err) :
				      dpled_fwprops_chip(dev, &err);
	if (!chip)
		return dev_err_probe(dev, -ENODEV, "compatible: names no chip of ours\n");

	ret = dpled_setup_make(setup, chip, props, &err);
	if (ret)
		return err.text[0] ? dev_err_probe(dev, ret, "%s\n", err.text) : ret;

	dpled_prop_string(props, "firmware-name", calibration, &err);
	if (panel->detect_at_start && dpled_check_detect(panel, setup->wire, setup->plan, &err)) {
		dev_warn(dev, "depuw,detect-open-at-start: %s; going on without it\n", err.text);
		panel->detect_at_start = false;
	}

	return 0;
}

static void dpled_log_notice(void *dev, const char *text)
{
	dev_notice(dev, "%s\n", text);
}

/* Nothing is lit yet, so no frame goes out without the old display's limit. */
static int dpled_take_over(struct dpled_display *display, struct dpled_setup *setup,
			   const struct dpled_override *override)
{
	const struct dpled_handover *handover = &override->handover;
	struct dpled_engine *engine = &display->engine;
	const struct dpled_carry carry = { setup, dpled_log_notice, engine->dev };
	struct dpled_error err;
	int ret;

	mutex_lock(&engine->lock);
	dpled_engine_blank(engine, handover->blanked);
	ret = dpled_carry_settings(&carry, dpled_engine_draft(engine),
				   override->description_is_new ? display->description : NULL,
				   &handover->panel, &handover->settings, &err);
	ret = dpled_engine_commit(engine, ret, &err);
	mutex_unlock(&engine->lock);
	display->carried_over = true;

	return ret;
}

/* A wall with uneven pixels is of more use than a dark one, so this cannot fail. */
static void dpled_calibrate(struct dpled_engine *engine, const char *name)
{
	const struct dpled_geometry *geometry = &engine->panel->geometry;
	size_t size = dpled_calibration_size(geometry->width, geometry->height);
	const struct firmware *file;
	struct dpled_error err;
	void *buffer;
	int ret;

	/* With a buffer of our own, a huge file is refused without being read. */
	buffer = kvmalloc(size, GFP_KERNEL);
	ret = buffer ? request_firmware_into_buf(&file, name, engine->dev, buffer, size) : -ENOMEM;
	if (ret) {
		dpled_fail(&err, ret, "cannot be loaded (%pe); allowed: a file of %zu bytes",
			   ERR_PTR(ret), size);
	} else {
		ret = dpled_calibration_load(&engine->encoder.layout, geometry, file->data,
					     file->size, &err);
		release_firmware(file);
	}
	kvfree(buffer);

	if (ret)
		dev_warn(engine->dev, "firmware-name: %s: %s; running uncalibrated\n", name,
			 err.text);
}

static void dpled_log_warning(void *dev, const char *text)
{
	dev_warn(dev, "%s\n", text);
}

static void dpled_report(struct dpled_engine *engine, const struct dpled_plan *plan)
{
	const struct dpled_panel *panel = engine->panel;
	enum dpled_limit limit = dpled_plan_limit(plan);
	char rate[16];

	dpled_text_print_milli(rate, sizeof(rate), plan->frame_millihz);
	dev_info(engine->dev, "%ux%u %s on %s: %s frames/s, %u Hz refresh, %u grey levels%s%s\n",
		 panel->geometry.width, panel->geometry.height, panel->chip->name,
		 engine->link->name, rate, plan->refresh_hz, plan->levels,
		 limit ? "; not as wanted, as " : "", limit ? dpled_limit_reason(limit) : "");

	if (panel->chip_assumed)
		dev_warn(engine->dev, "no chip is named, so %s is assumed; run dpledctl identify\n",
			 panel->chip->name);
	if (panel->geometry.scan_assumed)
		dev_info(engine->dev, "depuw,scan: not given, so 1/%u is assumed\n",
			 panel->geometry.scan);
	if (plan->low_grey_hz < DPLED_STEADY_HZ)
		dev_warn(engine->dev, "dark greys flicker at %u Hz; dpledctl doctor says what helps\n",
			 plan->low_grey_hz);
	if (plan->may_draw_more)
		dev_info(engine->dev, "white is lit for %u%% of the time, and may draw more current than it did with dpled 0.1.0\n",
			 plan->lit_ppm / 10000);
	dpled_plan_warn(plan, panel, &engine->link->wire, dpled_log_warning, engine->dev);
}

static int dpled_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct dpled_override *override = dpled_override_find(dev);
	const char *calibration = NULL;
	const struct dpled_props *props;
	struct dpled_probe_setup probe;
	struct dpled_display *display;
	struct dpled_fwprops fwprops;
	struct dpled_engine *engine;
	struct dpled_plan plan;
	int ret;

	display = devm_dpled_kms_alloc(dev);
	if (IS_ERR(display))
		return PTR_ERR(display);
	platform_set_drvdata(pdev, display);

	engine = &display->engine;
	engine->dev = dev;
	engine->panel = &display->panel;
	engine->vblank = dpled_crtc_vblank;
	ret = dpled_copy_description(display, override ? override->description : NULL);
	if (ret)
		return ret;

	props = display->description ? &display->description->props :
				       dpled_fwprops_init(&fwprops, dev);
	probe = (struct dpled_probe_setup){
		.setup = { .panel = &display->panel, .plan = &plan, .make_wire = dpled_find_link },
		.display = display,
	};
	ret = dpled_set_up(display, &probe.setup, props, &calibration) ?:
	      devm_dpled_engine_init(engine, &plan);
	if (!ret && override && override->has_handover)
		ret = dpled_take_over(display, &probe.setup, override);
	if (ret)
		return ret;

	if (calibration)
		dpled_calibrate(engine, calibration);

	ret = dpled_kms_register(display);
	if (ret)
		return ret;
	dpled_report(engine, &plan);
	if (override)
		override->has_handover = false;

	/* The supply was left on for the console, but there may be none. */
	if (dpled_engine_enter(engine)) {
		if (!engine->enabled)
			dpled_engine_disable(engine);
		dpled_engine_exit(engine);
	}

	return 0;
}

static void dpled_shutdown(struct platform_device *pdev)
{
	struct dpled_display *display = platform_get_drvdata(pdev);

	drm_atomic_helper_shutdown(&display->drm);
}

static DPLED_REMOVE_TYPE dpled_remove(struct platform_device *pdev)
{
	struct dpled_override *override = dpled_override_find(&pdev->dev);
	struct dpled_display *display = platform_get_drvdata(pdev);

	drm_dev_unplug(&display->drm);
	drm_atomic_helper_shutdown(&display->drm);

	/* Every file that can change a setting has gone, so no change is missed. */
	if (override && override->replacing) {
		dpled_handover_fill(&override->handover, &display->engine);
		override->replacing = false;
		override->has_handover = true;
	}

	return DPLED_REMOVED;
}

static int dpled_suspend(struct device *dev)
{
	struct dpled_display *display = dev_get_drvdata(dev);

	return drm_mode_config_helper_suspend(&display->drm);
}

static int dpled_resume(struct device *dev)
{
	struct dpled_display *display = dev_get_drvdata(dev);

	return drm_mode_config_helper_resume(&display->drm);
}

static DEFINE_SIMPLE_DEV_PM_OPS(dpled_pm_ops, dpled_suspend, dpled_resume);

static const struct of_device_id dpled_of_match[] = {
#define DPLED_CHIP(chip, vendor, ...)	{ .compatible = #vendor "," #chip, .data = #chip }
#include "core/chips/compatibles.h"
	{ }
};
MODULE_DEVICE_TABLE(of, dpled_of_match);

/* For displays that software nodes describe. */
static const struct platform_device_id dpled_ids[] = {
#define DPLED_CHIP(chip, ...)	{ .name = #chip }
#include "core/chips/compatibles.h"
	{ }
};
MODULE_DEVICE_TABLE(platform, dpled_ids);

static struct platform_driver dpled_platform_driver = {
	.probe = dpled_probe,
	.remove = dpled_remove,
	.shutdown = dpled_shutdown,
	.id_table = dpled_ids,
	.driver = {
		.name = "dpled",
		.of_match_table = dpled_of_match,
		.pm = pm_sleep_ptr(&dpled_pm_ops),
		.groups = dpled_driver_groups,
		.dev_groups = dpled_sysfs_groups,
	},
};

static int __init dpled_init(void)
{
	int ret;

	ret = dpled_sysfs_init();
	if (ret)
		return ret;

	ret = dpled_spi_register();
	if (ret)
		goto free_files;

	ret = dpled_dpi_register(dpled_of_match);
	if (ret)
		goto unregister_spi;

	ret = platform_driver_register(&dpled_platform_driver);
	if (ret)
		goto unregister_dpi;

	return 0;

unregister_dpi:
	dpled_dpi_unregister();
unregister_spi:
	dpled_spi_unregister();
free_files:
	dpled_sysfs_exit();
	return ret;
}
module_init(dpled_init);

static void __exit dpled_exit(void)
{
	platform_driver_unregister(&dpled_platform_driver);
	dpled_staging_exit();
	dpled_override_exit();
	dpled_dpi_unregister();
	dpled_spi_unregister();
	dpled_sysfs_exit();
}
module_exit(dpled_exit);

MODULE_DESCRIPTION("DRM driver for HUB75 LED matrix panels");
MODULE_LICENSE("GPL");

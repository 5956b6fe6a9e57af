// SPDX-License-Identifier: GPL-2.0
/* Brightness, through the backlight class. */

#include <linux/backlight.h>

#include "kms.h"

/* BACKLIGHT_POWER_OFF, which older kernels call FB_BLANK_POWERDOWN. */
#define DPLED_BACKLIGHT_OFF	4

/*
 * Not backlight_get_brightness(): that follows the blanking of any fbdev, and
 * would keep the wall dark under a KMS program. Blanking stops the CRTC anyway.
 */
static int dpled_backlight_update_status(struct backlight_device *backlight)
{
	struct dpled_engine *engine = bl_get_data(backlight);
	struct dpled_error err;
	int ret;

	if (!dpled_engine_enter(engine))
		return -ENODEV;

	dpled_engine_blank(engine, backlight->props.power);
	dpled_engine_draft(engine)->brightness = backlight->props.brightness;
	ret = dpled_engine_commit(engine, 0, &err);
	dpled_engine_exit(engine);

	return ret;
}

static int dpled_backlight_get_brightness(struct backlight_device *backlight)
{
	struct dpled_engine *engine = bl_get_data(backlight);
	int brightness;

	if (!dpled_engine_enter(engine))
		return -ENODEV;

	brightness = engine->encoder.blanked ? 0 : engine->encoder.settings.brightness;
	dpled_engine_exit(engine);

	return brightness;
}

static const struct backlight_ops dpled_backlight_ops = {
	.update_status = dpled_backlight_update_status,
	.get_brightness = dpled_backlight_get_brightness,
};

int dpled_backlight_register(struct drm_connector *connector)
{
	struct dpled_display *display = to_dpled_display(connector->dev);
	const struct backlight_properties props = {
		.type = BACKLIGHT_RAW,
		.scale = BACKLIGHT_SCALE_LINEAR,
		.max_brightness = DPLED_MAX_BRIGHTNESS,
		.brightness = display->engine.encoder.settings.brightness,
		.power = display->engine.encoder.blanked ? DPLED_BACKLIGHT_OFF : 0,
	};
	struct backlight_device *backlight;
	char name[64];

	snprintf(name, sizeof(name), "dpled-%s", dev_name(display->engine.dev));
	backlight = backlight_device_register(name, connector->kdev, &display->engine,
					      &dpled_backlight_ops, &props);
	if (IS_ERR(backlight))
		return PTR_ERR(backlight);
	display->backlight = backlight;

	return 0;
}

void dpled_backlight_unregister(struct drm_connector *connector)
{
	struct dpled_display *display = to_dpled_display(connector->dev);

	backlight_device_unregister(display->backlight);
	display->backlight = NULL;
}

void dpled_backlight_changed(struct dpled_display *display, u32 brightness)
{
	if (display->backlight)
		backlight_device_set_brightness(display->backlight, brightness);
}

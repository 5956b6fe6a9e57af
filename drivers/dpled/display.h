/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DISPLAY_H
#define DPLED_DISPLAY_H

#include <linux/hrtimer.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>
#include <drm/drm_plane.h>

#include "engine.h"

struct backlight_device;
struct dpled_description;

/**
 * struct dpled_display - one wall, and its DRM device
 * @drm: open files keep it, and so all of this, beyond the unbinding
 * @plane: the only one
 * @crtc: likewise
 * @encoder: likewise
 * @connector: likewise
 * @mode: likewise
 * @backlight: exists while the connector is registered
 * @vblank_time: of the last vblank
 * @event: of the commit that is under way, guarded by @drm's event lock
 * @event_deadline: sends it if that commit is held up
 * @fbdev_flush: the work that flushes mapped fbdev, if there is one
 * @correction: room to convert the CRTC's colour properties, under the engine's lock
 * @description: that stands in for the firmware's node, or NULL
 * @carried_over: it started with the settings of the display that it replaced
 * @panel: the fixed facts
 * @engine: puts frames on the wire
 */
struct dpled_display {
	struct drm_device drm;
	struct drm_plane plane;
	struct drm_crtc crtc;
	struct drm_encoder encoder;
	struct drm_connector connector;
	struct drm_display_mode mode;
	struct backlight_device *backlight;
	atomic64_t vblank_time;
	struct drm_pending_vblank_event *event;
	struct hrtimer event_deadline;
	struct delayed_work *fbdev_flush;
	struct dpled_correction correction;
	const struct dpled_description *description;
	bool carried_over;
	struct dpled_panel panel;
	struct dpled_engine engine;
};

static inline struct dpled_display *to_dpled_display(struct drm_device *drm)
{
	return container_of(drm, struct dpled_display, drm);
}

#endif

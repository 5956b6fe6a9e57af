/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_KMS_H
#define DPLED_KMS_H

#include "display.h"

struct dpled_display *devm_dpled_kms_alloc(struct device *dev);
/* The engine must be ready. */
int dpled_kms_register(struct dpled_display *display);

int dpled_plane_init(struct dpled_display *display);
int dpled_crtc_init(struct dpled_display *display);
int dpled_connector_init(struct dpled_display *display);

void dpled_crtc_vblank(struct dpled_engine *engine, ktime_t time);

void dpled_event_init(struct dpled_display *display);
/* Takes over the event of a commit, unless it has none or that has been done. */
void dpled_event_take(struct dpled_display *display, struct drm_atomic_state *state);
/* Sends it, unless its deadline has done so. */
void dpled_event_send(struct dpled_display *display);

#ifdef CONFIG_DRM_FBDEV_EMULATION
void dpled_fbdev_start(struct dpled_display *display);
void dpled_fbdev_vblank(struct dpled_display *display);
#else
static inline void dpled_fbdev_start(struct dpled_display *display) { }
static inline void dpled_fbdev_vblank(struct dpled_display *display) { }
#endif

#ifdef DPLED_FBDEV_TAKES_PAGES
struct drm_gem_object *dpled_gem_create_object(struct drm_device *drm, size_t size);
#else
#define dpled_gem_create_object	NULL
#endif

int dpled_backlight_register(struct drm_connector *connector);
void dpled_backlight_unregister(struct drm_connector *connector);
/* Tells the backlight class of a brightness that was set some other way. */
void dpled_backlight_changed(struct dpled_display *display, u32 brightness);

#endif

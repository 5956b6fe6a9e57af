// SPDX-License-Identifier: GPL-2.0
/* The DRM device and its commits. */

#include <linux/module.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_vblank.h>

#include "control/control.h"
#include "kms.h"

DEFINE_DRM_GEM_FOPS(dpled_fops);

static const struct drm_driver dpled_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_GEM | DRIVER_ATOMIC,
	.fops = &dpled_fops,
	.gem_create_object = dpled_gem_create_object,
	.debugfs_init = dpled_debugfs_init,
	.name = "dpled",
	.desc = "Depuw PWM LED matrix",
	.major = 1,
	DRM_GEM_SHMEM_DRIVER_OPS,
	DPLED_FBDEV_DRIVER_OPS
	DPLED_DRIVER_DATE
};

/*
 * The helper's tail waits for one more vblank before it frees the old buffer.
 * Our flush has waited for one already, and nothing scans out of that buffer.
 */
static void dpled_commit_tail(struct drm_atomic_state *state)
{
	struct drm_device *drm = state->dev;

	dpled_event_take(to_dpled_display(drm), state);
	drm_atomic_helper_commit_modeset_disables(drm, state);
	drm_atomic_helper_commit_planes(drm, state, 0);
	drm_atomic_helper_commit_modeset_enables(drm, state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_cleanup_planes(drm, state);
}

static int dpled_commit(struct drm_device *drm, struct drm_atomic_state *state, bool nonblock)
{
	int ret = drm_atomic_helper_commit(drm, state, nonblock);

	/* The out-fence is about to be handed out, and the tail may not have started yet. */
	if (!ret)
		dpled_event_take(to_dpled_display(drm), state);

	return ret;
}

static const struct drm_mode_config_funcs dpled_mode_config_funcs = {
	.fb_create = drm_gem_fb_create_with_dirty,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = dpled_commit,
};

static const struct drm_mode_config_helper_funcs dpled_mode_config_helper_funcs = {
	.atomic_commit_tail = dpled_commit_tail,
};

struct dpled_display *devm_dpled_kms_alloc(struct device *dev)
{
	return devm_drm_dev_alloc(dev, &dpled_drm_driver, struct dpled_display, drm);
}

int dpled_kms_register(struct dpled_display *display)
{
	struct drm_device *drm = &display->drm;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.min_width = 1;
	drm->mode_config.min_height = 1;
	drm->mode_config.max_width = DPLED_MAX_CANVAS_SIDE;
	drm->mode_config.max_height = DPLED_MAX_CANVAS_SIDE;
	drm->mode_config.preferred_depth = 24;
	drm->mode_config.funcs = &dpled_mode_config_funcs;
	drm->mode_config.helper_private = &dpled_mode_config_helper_funcs;
	dpled_event_init(display);

	ret = dpled_plane_init(display) ?: dpled_crtc_init(display) ?:
	      dpled_connector_init(display) ?: drm_vblank_init(drm, 1);
	if (ret)
		return ret;

	/* The reset hooks cannot report that they ran out of memory. */
	drm_mode_config_reset(drm);
	if (!display->plane.state || !display->crtc.state || !display->connector.state)
		return -ENOMEM;

	ret = drm_dev_register(drm, 0);
	if (ret) {
		dpled_drm_undo_register(drm);
		return ret;
	}
	dpled_fbdev_start(display);

	return 0;
}

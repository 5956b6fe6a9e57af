// SPDX-License-Identifier: GPL-2.0
/* The host's fbdev console, whose every modeset switches our CRTC off. */

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_drv.h>
#include <drm/drm_fb_helper.h>
#include <drm/drm_modeset_lock.h>

#include "console.h"

static bool dpled_dpi_console_is_on(const struct drm_crtc *crtc, const struct drm_framebuffer *fb)
{
	return crtc && crtc->state->active &&
	       crtc->state->plane_mask == drm_plane_mask(crtc->primary) &&
	       crtc->primary->state->fb == fb;
}

bool dpled_dpi_console_is_shown(struct drm_device *drm)
{
	struct drm_connector_list_iter iter;
	struct drm_modeset_acquire_ctx ctx;
	struct drm_connector *connector;
	bool shown = true;
	int ret;

	if (!drm->fb_helper)
		return false;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	drm_connector_list_iter_begin(drm, &iter);
	drm_client_for_each_connector_iter(connector, &iter)
		if (connector->status == connector_status_connected)
			shown &= dpled_dpi_console_is_on(connector->state->crtc,
							 drm->fb_helper->fb);
	drm_connector_list_iter_end(&iter);
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	return shown && !ret;
}

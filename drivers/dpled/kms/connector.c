// SPDX-License-Identifier: GPL-2.0
/* The connector, its encoder, and the one mode that it offers. */

#include <drm/drm_atomic_state_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_probe_helper.h>

#include "kms.h"

/* A porch, a sync and a porch of one each. */
#define DPLED_MODE_LEAST_BLANKING	3
/* So many totals are tried. One is a multiple of 50, whose 60 Hz is a whole number of kHz. */
#define DPLED_MODE_SPARE_BLANKING	50

/*
 * A mode's clock is in whole kHz, which is coarse for a small picture. Its
 * blanking means nothing here, so it is chosen to make the rate come out true.
 */
static void dpled_mode_init(struct drm_display_mode *mode, u32 width, u32 height, u32 period_ns)
{
	u64 least_error = U64_MAX;
	u32 h, v;

	*mode = (struct drm_display_mode){ DRM_SIMPLE_MODE(width, height, 0, 0) };
	mode->hsync_start = width + 1;
	mode->hsync_end = width + 2;
	mode->vsync_start = height + 1;
	mode->vsync_end = height + 2;

	for (v = 0; v < DPLED_MODE_SPARE_BLANKING; v++) {
		for (h = 0; h < DPLED_MODE_SPARE_BLANKING; h++) {
			u32 htotal = width + DPLED_MODE_LEAST_BLANKING + h;
			u32 vtotal = height + DPLED_MODE_LEAST_BLANKING + v;
			u64 scaled = mul_u32_u32(htotal * vtotal, USEC_PER_SEC);
			u32 khz = DIV_ROUND_CLOSEST_ULL(scaled, period_ns) ?: 1;
			u64 error = abs((s64)div_u64(scaled, khz) - period_ns);

			if (error >= least_error)
				continue;

			least_error = error;
			mode->htotal = htotal;
			mode->vtotal = vtotal;
			mode->clock = khz;
		}
	}
	drm_mode_set_name(mode);
	drm_mode_set_crtcinfo(mode, 0);
}

static int dpled_connector_get_modes(struct drm_connector *connector)
{
	return drm_connector_helper_get_modes_fixed(connector,
						    &to_dpled_display(connector->dev)->mode);
}

static const struct drm_connector_helper_funcs dpled_connector_helper_funcs = {
	.get_modes = dpled_connector_get_modes,
};

static const struct drm_connector_funcs dpled_connector_funcs = {
	.reset = drm_atomic_helper_connector_reset,
	.fill_modes = drm_helper_probe_single_connector_modes,
	.late_register = dpled_backlight_register,
	.early_unregister = dpled_backlight_unregister,
	.destroy = drm_connector_cleanup,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static const struct drm_encoder_funcs dpled_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

int dpled_connector_init(struct dpled_display *display)
{
	const struct dpled_geometry *geometry = &display->panel.geometry;
	struct drm_connector *connector = &display->connector;
	bool dpi = dpled_wire_is_raster(&display->engine.link->wire);
	int ret;

	dpled_mode_init(&display->mode, geometry->width, geometry->height,
			display->engine.encoder.plan.timing.period_ns);

	ret = drm_encoder_init(&display->drm, &display->encoder, &dpled_encoder_funcs,
			       DRM_MODE_ENCODER_NONE, NULL);
	if (ret)
		return ret;
	display->encoder.possible_crtcs = drm_crtc_mask(&display->crtc);

	ret = drm_connector_init(&display->drm, connector, &dpled_connector_funcs,
				 dpi ? DRM_MODE_CONNECTOR_DPI : DRM_MODE_CONNECTOR_SPI);
	if (ret)
		return ret;
	drm_connector_helper_add(connector, &dpled_connector_helper_funcs);
	connector->status = connector_status_connected;

	return drm_connector_attach_encoder(connector, &display->encoder);
}

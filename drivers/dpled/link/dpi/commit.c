// SPDX-License-Identifier: GPL-2.0
/*
 * Commits on one CRTC of the host. The client helpers for modesetting would set
 * every CRTC, and give way to a master, so these are built by hand.
 */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_encoder.h>

#include "commit.h"

#define DPLED_DPI_COMMIT_TRIES	3

/* A CRTC that is enabled needs a mode, even if it never runs. */
static const struct drm_display_mode dpled_dpi_parking_mode = {
	DRM_MODE("parked", DRM_MODE_TYPE_DRIVER, 25175, 640, 656, 752, 800, 0, 480, 490, 492, 525,
		 0, 0)
};

static int dpled_dpi_commit_once(struct drm_device *drm,
				 int (*commit)(struct drm_atomic_state *state, const void *data),
				 const void *data)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_atomic_state *state;
	int ret;

	state = drm_atomic_state_alloc(drm);
	if (!state)
		return -ENOMEM;

	drm_modeset_acquire_init(&ctx, 0);
	state->acquire_ctx = &ctx;
	while ((ret = commit(state, data)) == -EDEADLK) {
		drm_atomic_state_clear(state);
		drm_modeset_backoff(&ctx);
	}
	drm_atomic_state_put(state);
	drm_modeset_drop_locks(&ctx);
	drm_modeset_acquire_fini(&ctx);

	return ret;
}

/*
 * Retries on -ENOMEM, because a failed flip restarts the panel and a failed stop
 * leaves it lit. No delay is needed, as the allocator has already tried reclaim.
 */
int dpled_dpi_commit(const struct dpled_dpi_output *output,
		     int (*commit)(struct drm_atomic_state *state, const void *data),
		     const void *data)
{
	int tries, ret = -ENOMEM;

	/* A host that is being removed switches its CRTCs off by itself. */
	if (READ_ONCE(output->gone))
		return -ENODEV;

	for (tries = 0; ret == -ENOMEM && tries < DPLED_DPI_COMMIT_TRIES; tries++)
		ret = dpled_dpi_commit_once(output->drm, commit, data);

	return ret;
}

static struct drm_crtc *dpled_dpi_pick_crtc(const struct dpled_dpi_output *output,
					    struct drm_connector_state *conn_state)
{
	struct drm_modeset_acquire_ctx *ctx = conn_state->state->acquire_ctx;
	struct drm_crtc *crtc, *free = ERR_PTR(-EBUSY);
	int ret;

	drm_for_each_crtc(crtc, output->drm) {
		if (!drm_encoder_crtc_ok(output->encoder, crtc) ||
		    (conn_state->crtc && conn_state->crtc != crtc))
			continue;

		ret = drm_modeset_lock(&crtc->mutex, ctx) ?:
		      drm_modeset_lock(&crtc->primary->mutex, ctx);
		if (ret)
			return ERR_PTR(ret);

		/* Desktops hand CRTCs out from the first, so take the last. */
		if (!(crtc->state->connector_mask & ~drm_connector_mask(output->connector)) &&
		    (crtc->primary->state->crtc ?: crtc) == crtc)
			free = crtc;
	}

	return free;
}

static int dpled_dpi_clear_planes(struct drm_crtc_state *crtc_state)
{
	struct drm_plane_state *plane_state;
	struct drm_plane *plane;
	/* Raspberry Pi's kernels have 64 bits here. */
	u64 mask = crtc_state->plane_mask;
	int ret;

	drm_for_each_plane_mask(plane, crtc_state->crtc->dev, mask) {
		plane_state = drm_atomic_get_plane_state(crtc_state->state, plane);
		ret = PTR_ERR_OR_ZERO(plane_state) ?:
		      drm_atomic_set_crtc_for_plane(plane_state, NULL);
		if (ret)
			return ret;
		drm_atomic_set_fb_for_plane(plane_state, NULL);
	}

	return 0;
}

struct drm_crtc_state *dpled_dpi_take_crtc(const struct dpled_dpi_output *output,
					   struct drm_atomic_state *state)
{
	struct drm_connector_state *conn_state;
	struct drm_crtc_state *crtc_state;
	struct drm_crtc *crtc;
	int ret;

	conn_state = drm_atomic_get_connector_state(state, output->connector);
	if (IS_ERR(conn_state))
		return ERR_CAST(conn_state);

	crtc = dpled_dpi_pick_crtc(output, conn_state);
	if (IS_ERR(crtc))
		return ERR_CAST(crtc);

	crtc_state = drm_atomic_get_crtc_state(state, crtc);
	ret = PTR_ERR_OR_ZERO(crtc_state) ?: drm_atomic_set_crtc_for_connector(conn_state, crtc) ?:
	      dpled_dpi_clear_planes(crtc_state);

	return ret ? ERR_PTR(ret) : crtc_state;
}

static int dpled_dpi_commit_park(struct drm_atomic_state *state, const void *output)
{
	struct drm_crtc_state *crtc_state = dpled_dpi_take_crtc(output, state);
	struct drm_display_mode mode;

	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	drm_mode_init(&mode, &dpled_dpi_parking_mode);
	drm_mode_set_crtcinfo(&mode, 0);
	crtc_state->active = false;

	return drm_atomic_set_mode_for_crtc(crtc_state, &mode) ?: drm_atomic_commit(state);
}

int dpled_dpi_park(const struct dpled_dpi_output *output)
{
	return dpled_dpi_commit(output, dpled_dpi_commit_park, output);
}

/* Leaves the CRTC running if it has been given to another output. */
static int dpled_dpi_commit_release(struct drm_atomic_state *state, const void *data)
{
	const struct dpled_dpi_output *output = data;
	struct drm_connector_state *conn_state;
	struct drm_crtc_state *crtc_state;
	int ret;

	conn_state = drm_atomic_get_connector_state(state, output->connector);
	if (IS_ERR(conn_state) || !conn_state->crtc)
		return PTR_ERR_OR_ZERO(conn_state);

	crtc_state = drm_atomic_get_crtc_state(state, conn_state->crtc);
	ret = PTR_ERR_OR_ZERO(crtc_state) ?: drm_atomic_set_crtc_for_connector(conn_state, NULL);
	if (!ret && !crtc_state->connector_mask) {
		crtc_state->active = false;
		ret = drm_atomic_set_mode_for_crtc(crtc_state, NULL) ?:
		      dpled_dpi_clear_planes(crtc_state);
	}

	return ret ?: drm_atomic_commit(state);
}

int dpled_dpi_release(const struct dpled_dpi_output *output)
{
	return dpled_dpi_commit(output, dpled_dpi_commit_release, output);
}

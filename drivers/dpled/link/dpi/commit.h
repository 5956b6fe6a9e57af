/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_COMMIT_H
#define DPLED_DPI_COMMIT_H

#include <linux/types.h>

#include "compat.h"

struct drm_atomic_state;
struct drm_connector;
struct drm_crtc_state;
struct drm_encoder;

/**
 * struct dpled_dpi_output - the host's objects that lead to the panel's pins
 * @drm: the host's device
 * @encoder: at the head of the chain of bridges
 * @connector: at its end
 * @gone: @drm has been unregistered, so the other two may have been freed
 */
struct dpled_dpi_output {
	struct drm_device *drm;
	struct drm_encoder *encoder;
	struct drm_connector *connector;
	bool gone;
};

/* Has @commit fill in and commit a fresh state, again if it lacks a lock or memory. */
int dpled_dpi_commit(const struct dpled_dpi_output *output,
		     int (*commit)(struct drm_atomic_state *state, const void *data),
		     const void *data);

/* Joins the output to a CRTC that serves no other, and clears its planes; or gives -EBUSY. */
struct drm_crtc_state *dpled_dpi_take_crtc(const struct dpled_dpi_output *output,
					   struct drm_atomic_state *state);

/* Stops the output, but keeps or takes a CRTC, and what the host sets aside for one. */
int dpled_dpi_park(const struct dpled_dpi_output *output);

/* Stops the output and gives its CRTC up. */
int dpled_dpi_release(const struct dpled_dpi_output *output);

#endif

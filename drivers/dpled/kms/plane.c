// SPDX-License-Identifier: GPL-2.0
/* The primary plane: copies what has changed in a framebuffer to the canvas. */

#include <linux/dma-direction.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_blend.h>
#include <drm/drm_damage_helper.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_gem_atomic_helper.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_print.h>

#include "kms.h"

/* Premultiplied alpha over black is the colour itself, so ARGB needs nothing more. */
static const u32 dpled_plane_formats[] = {
	DRM_FORMAT_XRGB8888,
	DRM_FORMAT_ARGB8888,
	DRM_FORMAT_RGB565,
	DRM_FORMAT_XRGB2101010,
	DRM_FORMAT_XRGB16161616,
	DRM_FORMAT_XBGR16161616,
};

static const u64 dpled_plane_modifiers[] = { DRM_FORMAT_MOD_LINEAR, DRM_FORMAT_MOD_INVALID };

static enum dpled_format dpled_plane_format(const struct drm_framebuffer *fb)
{
	switch (fb->format->format) {
	case DRM_FORMAT_RGB565:
		return DPLED_RGB565;
	case DRM_FORMAT_XRGB2101010:
		return DPLED_XRGB2101010;
	case DRM_FORMAT_XRGB16161616:
		return DPLED_XRGB16161616;
	case DRM_FORMAT_XBGR16161616:
		return DPLED_XBGR16161616;
	default:
		return DPLED_XRGB8888;
	}
}

static int dpled_plane_atomic_check(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct drm_crtc_state *crtc_state = NULL;

	if (new->crtc)
		crtc_state = drm_atomic_get_new_crtc_state(state, new->crtc);

	return drm_atomic_helper_check_plane_state(new, crtc_state, DRM_PLANE_NO_SCALING,
						   DRM_PLANE_NO_SCALING, true, true);
}

/* The visible part of the framebuffer, in whole pixels. */
static struct drm_rect dpled_plane_source(const struct drm_plane_state *state)
{
	struct drm_rect source;

	drm_rect_init(&source, state->src.x1 >> 16, state->src.y1 >> 16,
		      drm_rect_width(&state->src) >> 16, drm_rect_height(&state->src) >> 16);

	return source;
}

/* Where the pixel for a place on the canvas is, or would be if the plane reached there. */
static long dpled_plane_offset(const struct drm_plane_state *state, int x, int y)
{
	struct drm_rect source = dpled_plane_source(state), pixel;
	const struct drm_framebuffer *fb = state->fb;

	drm_rect_init(&pixel, x - state->dst.x1, y - state->dst.y1, 1, 1);
	drm_rect_rotate_inv(&pixel, drm_rect_width(&source), drm_rect_height(&source),
			    state->rotation);

	return (long)(source.y1 + pixel.y1) * fb->pitches[0] +
	       (long)(source.x1 + pixel.x1) * fb->format->cpp[0];
}

/* @damage is in the framebuffer's coordinates. */
static void dpled_plane_draw(struct dpled_encoder *encoder, struct drm_plane_state *state,
			     struct drm_rect damage)
{
	struct drm_rect canvas = { .x2 = encoder->picture.width, .y2 = encoder->picture.height };
	struct drm_rect source = dpled_plane_source(state);
	long origin = dpled_plane_offset(state, 0, 0);
	const struct dpled_image image = {
		.origin = to_drm_shadow_plane_state(state)->data[0].vaddr + origin,
		.x_step = dpled_plane_offset(state, 1, 0) - origin,
		.y_step = dpled_plane_offset(state, 0, 1) - origin,
		.format = dpled_plane_format(state->fb),
	};

	if (!drm_rect_intersect(&damage, &source))
		return;
	drm_rect_translate(&damage, -source.x1, -source.y1);
	drm_rect_rotate(&damage, drm_rect_width(&source), drm_rect_height(&source),
			state->rotation);
	drm_rect_translate(&damage, state->dst.x1, state->dst.y1);

	if (drm_rect_intersect(&damage, &state->dst) && drm_rect_intersect(&damage, &canvas))
		dpled_encoder_draw(encoder, &image, &(struct dpled_rect){
			damage.x1, damage.y1, damage.x2, damage.y2
		});
}

/* Whether the canvas holds the old framebuffer just where and how the new one goes. */
static bool dpled_plane_stays(struct dpled_encoder *encoder, const struct drm_plane_state *old,
			      const struct drm_plane_state *new)
{
	return old->visible && old->rotation == new->rotation &&
	       old->fb->format == new->fb->format && drm_rect_equals(&old->dst, &new->dst) &&
	       encoder->picture.is_deep == dpled_format_is_deep(dpled_plane_format(new->fb));
}

static void dpled_plane_copy(struct dpled_encoder *encoder, const struct drm_plane_state *old,
			     struct drm_plane_state *new)
{
	struct drm_atomic_helper_damage_iter iter;
	struct drm_rect damage;

	if (!dpled_plane_stays(encoder, old, new)) {
		dpled_encoder_clear(encoder, dpled_plane_format(new->fb));
		dpled_plane_draw(encoder, new, dpled_plane_source(new));
		return;
	}

	drm_atomic_helper_damage_iter_init(&iter, old, new);
	drm_atomic_for_each_plane_damage(&iter, &damage)
		dpled_plane_draw(encoder, new, damage);
}

/* The helpers call this for a plane that is switched off too. */
static void dpled_plane_atomic_update(struct drm_plane *plane, struct drm_atomic_state *state)
{
	struct drm_plane_state *old = drm_atomic_get_old_plane_state(state, plane);
	struct drm_plane_state *new = drm_atomic_get_new_plane_state(state, plane);
	struct dpled_engine *engine = &to_dpled_display(plane->dev)->engine;
	bool readable = new->visible;

	if (readable && (to_drm_shadow_plane_state(new)->data[0].is_iomem ||
			 drm_gem_fb_begin_cpu_access(new->fb, DMA_FROM_DEVICE))) {
		drm_err_ratelimited(plane->dev, "the CPU cannot read this framebuffer\n");
		readable = false;
	}

	if (dpled_engine_enter(engine)) {
		if (readable)
			dpled_plane_copy(&engine->encoder, old, new);
		else
			dpled_encoder_clear(&engine->encoder, DPLED_XRGB8888);
		dpled_engine_exit(engine);
	}

	if (readable)
		drm_gem_fb_end_cpu_access(new->fb, DMA_FROM_DEVICE);
}

static const struct drm_plane_helper_funcs dpled_plane_helper_funcs = {
	DRM_GEM_SHADOW_PLANE_HELPER_FUNCS,
	.atomic_check = dpled_plane_atomic_check,
	.atomic_update = dpled_plane_atomic_update,
};

static const struct drm_plane_funcs dpled_plane_funcs = {
	.update_plane = drm_atomic_helper_update_plane,
	.disable_plane = drm_atomic_helper_disable_plane,
	.destroy = drm_plane_cleanup,
	DRM_GEM_SHADOW_PLANE_FUNCS,
};

int dpled_plane_init(struct dpled_display *display)
{
	struct drm_plane *plane = &display->plane;
	int ret;

	ret = drm_universal_plane_init(&display->drm, plane, 0, &dpled_plane_funcs,
				       dpled_plane_formats, ARRAY_SIZE(dpled_plane_formats),
				       dpled_plane_modifiers, DRM_PLANE_TYPE_PRIMARY, NULL);
	if (ret)
		return ret;

	drm_plane_helper_add(plane, &dpled_plane_helper_funcs);
	drm_plane_enable_fb_damage_clips(plane);

	return drm_plane_create_blend_mode_property(plane, BIT(DRM_MODE_BLEND_PREMULTI)) ?:
	       drm_plane_create_rotation_property(plane, DRM_MODE_ROTATE_0,
						  DRM_MODE_ROTATE_MASK | DRM_MODE_REFLECT_MASK);
}

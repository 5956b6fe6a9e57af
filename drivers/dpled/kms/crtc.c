// SPDX-License-Identifier: GPL-2.0
/* The CRTC: on and off, flips, vblanks, colour properties and CRCs. */

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_helper.h>
#include <drm/drm_color_mgmt.h>
#include <drm/drm_debugfs_crc.h>
#include <drm/drm_drv.h>
#include <drm/drm_print.h>
#include <drm/drm_probe_helper.h>
#include <drm/drm_vblank.h>

#include "kms.h"

/*
 * Timestamps must never decrease. The DRM core counts frames by the unsigned
 * difference between two, which would wrap round to a huge number.
 */
static void dpled_crtc_stamp(struct dpled_display *display, ktime_t time)
{
	s64 last = atomic64_read(&display->vblank_time);

	while (last < time && !atomic64_try_cmpxchg(&display->vblank_time, &last, time))
		;
}

void dpled_crtc_vblank(struct dpled_engine *engine, ktime_t time)
{
	struct dpled_display *display = container_of(engine, struct dpled_display, engine);
	struct drm_crtc *crtc = &display->crtc;
	u64 crc = atomic64_read(&engine->scanout.crc);
	u32 value = crc;

	dpled_crtc_stamp(display, time);
	if (drm_crtc_handle_vblank(crtc) && (crc & DPLED_CRC_VALID) &&
	    READ_ONCE(engine->scanout.wants_crc))
		drm_crtc_add_crc_entry(crtc, true, drm_crtc_vblank_count(crtc), &value);
	dpled_fbdev_vblank(display);
}

/* Makes up for the frame boundaries that a link left out while no one listened. */
static void dpled_crtc_catch_up(struct dpled_display *display)
{
	u32 period_ns = display->engine.encoder.plan.timing.period_ns;
	ktime_t last = atomic64_read(&display->vblank_time), now = ktime_get();

	if (now > last)
		dpled_crtc_stamp(display, last + div_u64(now - last, period_ns) * period_ns);
}

static void dpled_crtc_want_vblank(struct drm_crtc *crtc, bool wanted)
{
	struct dpled_display *display = to_dpled_display(crtc->dev);
	struct dpled_link *link = display->engine.link;
	int idx;

	if (!drm_dev_enter(crtc->dev, &idx))
		return;
	if (link->ops->want_vblank) {
		if (wanted)
			dpled_crtc_catch_up(display);
		link->ops->want_vblank(link, wanted);
	}
	drm_dev_exit(idx);
}

/* Frames go out whether or not anyone counts them, so there is no timer to start here. */
static int dpled_crtc_enable_vblank(struct drm_crtc *crtc)
{
	dpled_crtc_want_vblank(crtc, true);

	return 0;
}

static void dpled_crtc_disable_vblank(struct drm_crtc *crtc)
{
	dpled_crtc_want_vblank(crtc, false);
}

static bool dpled_crtc_get_vblank_timestamp(struct drm_crtc *crtc, int *max_error, ktime_t *time,
					    bool in_vblank_irq)
{
	*time = atomic64_read(&to_dpled_display(crtc->dev)->vblank_time);

	return true;
}

static int dpled_crtc_verify_crc_source(struct drm_crtc *crtc, const char *source, size_t *count)
{
	*count = 1;

	return !source || !strcmp(source, "auto") ? 0 : -EINVAL;
}

static int dpled_crtc_set_crc_source(struct drm_crtc *crtc, const char *source)
{
	struct dpled_engine *engine = &to_dpled_display(crtc->dev)->engine;
	int ret = 0;

	if (!dpled_engine_enter(engine))
		return source ? -ENODEV : 0;

	if (source && !engine->scanout.wants_crc)
		ret = drm_crtc_vblank_get(crtc);
	else if (!source && engine->scanout.wants_crc)
		drm_crtc_vblank_put(crtc);

	if (!ret) {
		WRITE_ONCE(engine->scanout.wants_crc, source);
		dpled_engine_refresh(engine);
	}
	dpled_engine_exit(engine);

	return ret;
}

static enum drm_mode_status dpled_crtc_mode_valid(struct drm_crtc *crtc,
						  const struct drm_display_mode *mode)
{
	/* The helper compares only sizes, but frame packing would let a plane reach further. */
	if (mode->flags & DRM_MODE_FLAG_3D_MASK)
		return MODE_NO_STEREO;

	return drm_crtc_helper_mode_valid_fixed(crtc, mode, &to_dpled_display(crtc->dev)->mode);
}

static int dpled_crtc_atomic_check(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);

	/* An ioctl that waited for its locks during the unbinding must not undo the shutdown. */
	if (new->active && new->active_changed && drm_dev_is_unplugged(crtc->dev))
		return -ENODEV;

	if (new->gamma_lut && drm_color_lut_size(new->gamma_lut) != DPLED_LUT_SIZE) {
		drm_dbg_kms(crtc->dev, "GAMMA_LUT has %d entries; allowed: %d\n",
			    drm_color_lut_size(new->gamma_lut), DPLED_LUT_SIZE);
		return -EINVAL;
	}

	/* Vblanks are counted by the mode's timing, so it must be ours whatever was asked. */
	if (new->enable)
		drm_mode_copy(&new->adjusted_mode, &to_dpled_display(crtc->dev)->mode);

	return 0;
}

/* From S31.32 sign and magnitude. */
static s32 dpled_crtc_coefficient(u64 value)
{
	u32 shift = 32 - DPLED_MATRIX_SHIFT;
	u64 magnitude = ((value & ~BIT_ULL(63)) + BIT_ULL(shift - 1)) >> shift;
	s32 coefficient = min_t(u64, magnitude, S32_MAX);

	return value & BIT_ULL(63) ? -coefficient : coefficient;
}

static void dpled_crtc_read_colour(struct dpled_correction *correction,
				   const struct drm_crtc_state *state)
{
	u32 i;

	/* Desktops load identities as a matter of course, and those should cost nothing. */
	correction->has_matrix = false;
	for (i = 0; state->ctm && i < DPLED_COLOURS * DPLED_COLOURS; i++) {
		const struct drm_color_ctm *ctm = state->ctm->data;
		u32 row = i / DPLED_COLOURS, column = i % DPLED_COLOURS;
		s32 identity = row == column ? 1 << DPLED_MATRIX_SHIFT : 0;

		correction->matrix[row][column] = dpled_crtc_coefficient(ctm->matrix[i]);
		if (correction->matrix[row][column] != identity)
			correction->has_matrix = true;
	}

	correction->has_lut = state->gamma_lut;
	for (i = 0; state->gamma_lut && i < DPLED_LUT_SIZE; i++) {
		const struct drm_color_lut *lut = state->gamma_lut->data;

		correction->lut[i][DPLED_RED] = lut[i].red;
		correction->lut[i][DPLED_GREEN] = lut[i].green;
		correction->lut[i][DPLED_BLUE] = lut[i].blue;
	}
}

/* Ends a commit with @action, which waits for the vblank that the event reports. */
static void dpled_crtc_finish(struct drm_crtc *crtc, struct drm_crtc_state *state,
			      void (*action)(struct dpled_engine *engine))
{
	struct dpled_display *display = to_dpled_display(crtc->dev);
	struct dpled_engine *engine = &display->engine;
	bool counting = state->active && !drm_crtc_vblank_get(crtc);

	if (dpled_engine_enter(engine)) {
		action(engine);
		dpled_engine_exit(engine);
	}
	dpled_event_send(display);

	if (counting)
		drm_crtc_vblank_put(crtc);
}

static void dpled_crtc_atomic_flush(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct drm_crtc_state *new = drm_atomic_get_new_crtc_state(state, crtc);
	struct dpled_display *display = to_dpled_display(crtc->dev);

	if (new->color_mgmt_changed && dpled_engine_enter(&display->engine)) {
		dpled_crtc_read_colour(&display->correction, new);
		dpled_encoder_correct(&display->engine.encoder, &display->correction);
		dpled_engine_exit(&display->engine);
	}

	/* If the CRTC is about to be enabled, that shows the picture. */
	if (!new->active || !drm_atomic_crtc_needs_modeset(new))
		dpled_crtc_finish(crtc, new, dpled_engine_flip);
}

static void dpled_crtc_atomic_enable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	/* The time for which the CRTC was off held no frames. */
	dpled_crtc_stamp(to_dpled_display(crtc->dev), ktime_get());
	drm_crtc_vblank_on(crtc);
	dpled_crtc_finish(crtc, drm_atomic_get_new_crtc_state(state, crtc), dpled_engine_enable);
}

/* This runs after an unplug too, as the panel must not be left scanning. */
static void dpled_crtc_atomic_disable(struct drm_crtc *crtc, struct drm_atomic_state *state)
{
	struct dpled_engine *engine = &to_dpled_display(crtc->dev)->engine;

	if (dpled_engine_enter(engine)) {
		dpled_engine_disable(engine);
		dpled_engine_exit(engine);
	}
	drm_crtc_vblank_off(crtc);
}

static const struct drm_crtc_helper_funcs dpled_crtc_helper_funcs = {
	.mode_valid = dpled_crtc_mode_valid,
	.atomic_check = dpled_crtc_atomic_check,
	.atomic_flush = dpled_crtc_atomic_flush,
	.atomic_enable = dpled_crtc_atomic_enable,
	.atomic_disable = dpled_crtc_atomic_disable,
};

static const struct drm_crtc_funcs dpled_crtc_funcs = {
	.reset = drm_atomic_helper_crtc_reset,
	.destroy = drm_crtc_cleanup,
	.set_config = drm_atomic_helper_set_config,
	.page_flip = drm_atomic_helper_page_flip,
	.atomic_duplicate_state = drm_atomic_helper_crtc_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_crtc_destroy_state,
	.enable_vblank = dpled_crtc_enable_vblank,
	.disable_vblank = dpled_crtc_disable_vblank,
	.get_vblank_timestamp = dpled_crtc_get_vblank_timestamp,
	.verify_crc_source = dpled_crtc_verify_crc_source,
	.set_crc_source = dpled_crtc_set_crc_source,
};

int dpled_crtc_init(struct dpled_display *display)
{
	struct drm_crtc *crtc = &display->crtc;
	int ret;

	ret = drm_crtc_init_with_planes(&display->drm, crtc, &display->plane, NULL,
					&dpled_crtc_funcs, NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(crtc, &dpled_crtc_helper_funcs);
	drm_crtc_enable_color_mgmt(crtc, 0, true, DPLED_LUT_SIZE);

	return drm_mode_crtc_set_gamma_size(crtc, DPLED_LUT_SIZE);
}

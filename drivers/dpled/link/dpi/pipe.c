// SPDX-License-Identifier: GPL-2.0
/* Two buffers of the host, and the CRTC that plays them. */

#include <linux/delay.h>
#include <linux/iopoll.h>

#include <drm/drm_atomic.h>
#include <drm/drm_atomic_uapi.h>
#include <drm/drm_blend.h>
#include <drm/drm_drv.h>
#include <drm/drm_fourcc.h>
#include <drm/drm_framebuffer.h>
#include <drm/drm_vblank.h>

#include "pipe.h"

#define DPLED_DPI_FLIP_TIMEOUT	HZ
#define DPLED_DPI_GAMMA_SIZE	256

/**
 * struct dpled_dpi_request - one commit
 * @pipe: to change
 * @fb: the buffer to show
 */
struct dpled_dpi_request {
	struct dpled_dpi_pipe *pipe;
	struct drm_framebuffer *fb;
};

bool dpled_dpi_pipe_owns(const struct dpled_dpi_pipe *pipe, const struct drm_crtc_state *crtc_state,
			 const struct drm_plane_state *plane_state)
{
	const struct drm_display_mode *mode = &pipe->mode;
	struct drm_crtc *crtc = READ_ONCE(pipe->crtc);
	struct drm_rect src = drm_plane_state_src(plane_state);
	struct drm_rect dst = drm_plane_state_dest(plane_state);
	struct drm_rect whole_src = DRM_RECT_INIT(0, 0, mode->hdisplay << 16, mode->vdisplay << 16);
	struct drm_rect whole_dst = DRM_RECT_INIT(0, 0, mode->hdisplay, mode->vdisplay);

	if (crtc_state->crtc != crtc || !crtc_state->active ||
	    crtc_state->connector_mask != drm_connector_mask(pipe->user.output.connector) ||
	    crtc_state->plane_mask != drm_plane_mask(crtc->primary) ||
	    crtc_state->gamma_lut != pipe->identity || crtc_state->degamma_lut || crtc_state->ctm ||
	    !drm_mode_equal(&crtc_state->mode, mode))
		return false;

	return (plane_state->fb == pipe->buffers[0]->fb ||
		plane_state->fb == pipe->buffers[1]->fb) &&
	       drm_rect_equals(&src, &whole_src) && drm_rect_equals(&dst, &whole_dst) &&
	       plane_state->rotation == DRM_MODE_ROTATE_0 &&
	       plane_state->alpha == DRM_BLEND_ALPHA_OPAQUE;
}

bool dpled_dpi_pipe_is_intact(struct dpled_dpi_pipe *pipe)
{
	struct drm_crtc *crtc = pipe->crtc;
	bool intact;

	/* No commit changes the planes that are on a CRTC without holding its lock. */
	drm_modeset_lock(&crtc->mutex, NULL);
	intact = (crtc->state->plane_mask & drm_plane_mask(crtc->primary)) &&
		 dpled_dpi_pipe_owns(pipe, crtc->state, crtc->primary->state);
	drm_modeset_unlock(&crtc->mutex);

	return intact;
}

static int dpled_dpi_pipe_set_plane(struct drm_crtc_state *crtc_state, struct drm_framebuffer *fb)
{
	struct drm_crtc *crtc = crtc_state->crtc;
	struct drm_plane_state *plane_state;
	int ret;

	plane_state = drm_atomic_get_plane_state(crtc_state->state, crtc->primary);
	ret = PTR_ERR_OR_ZERO(plane_state) ?: drm_atomic_set_crtc_for_plane(plane_state, crtc);
	if (ret)
		return ret;

	drm_atomic_set_fb_for_plane(plane_state, fb);
	plane_state->crtc_x = 0;
	plane_state->crtc_y = 0;
	plane_state->crtc_w = fb->width;
	plane_state->crtc_h = fb->height;
	plane_state->src_x = 0;
	plane_state->src_y = 0;
	plane_state->src_w = fb->width << 16;
	plane_state->src_h = fb->height << 16;
	plane_state->rotation = DRM_MODE_ROTATE_0;
	plane_state->alpha = DRM_BLEND_ALPHA_OPAQUE;

	return 0;
}

static int dpled_dpi_pipe_build(struct drm_atomic_state *state,
				const struct dpled_dpi_request *request)
{
	struct dpled_dpi_pipe *pipe = request->pipe;
	struct drm_crtc_state *crtc_state = dpled_dpi_take_crtc(&pipe->user.output, state);

	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	WRITE_ONCE(pipe->crtc, crtc_state->crtc);
	crtc_state->active = true;
	crtc_state->color_mgmt_changed |= drm_property_replace_blob(&crtc_state->gamma_lut,
								    pipe->identity);
	crtc_state->color_mgmt_changed |= drm_property_replace_blob(&crtc_state->degamma_lut, NULL);
	crtc_state->color_mgmt_changed |= drm_property_replace_blob(&crtc_state->ctm, NULL);

	return drm_atomic_set_mode_for_crtc(crtc_state, &pipe->mode) ?:
	       dpled_dpi_pipe_set_plane(crtc_state, request->fb);
}

static int dpled_dpi_pipe_commit_test(struct drm_atomic_state *state, const void *data)
{
	const struct dpled_dpi_request *request = data;
	int ret = dpled_dpi_pipe_build(state, request) ?: drm_atomic_check_only(state);

	WRITE_ONCE(request->pipe->crtc, NULL);

	return ret;
}

static int dpled_dpi_pipe_commit_enable(struct drm_atomic_state *state, const void *data)
{
	const struct dpled_dpi_request *request = data;
	struct dpled_dpi_pipe *pipe = request->pipe;
	int ret = dpled_dpi_pipe_build(state, request) ?: drm_atomic_commit(state);

	if (ret)
		WRITE_ONCE(pipe->crtc, NULL);
	else
		pipe->adjusted_khz = pipe->crtc->state->adjusted_mode.clock;

	return ret;
}

int dpled_dpi_pipe_enable(struct dpled_dpi_pipe *pipe, u32 buffer)
{
	const struct dpled_dpi_request request = { .pipe = pipe, .fb = pipe->buffers[buffer]->fb };

	WRITE_ONCE(pipe->shown, buffer);

	return dpled_dpi_commit(&pipe->user.output, dpled_dpi_pipe_commit_enable, &request);
}

/*
 * A blocking commit would keep its locks for a whole frame, and on vc4 the
 * desktop needs some of them for each of its own flips.
 */
static int dpled_dpi_pipe_commit_flip(struct drm_atomic_state *state, const void *data)
{
	const struct dpled_dpi_request *request = data;
	struct drm_crtc *crtc = request->pipe->crtc;
	struct drm_plane_state *plane_state;
	struct drm_crtc_state *crtc_state;
	int ret;

	crtc_state = drm_atomic_get_crtc_state(state, crtc);
	if (IS_ERR(crtc_state))
		return PTR_ERR(crtc_state);

	plane_state = drm_atomic_get_plane_state(state, crtc->primary);
	if (IS_ERR(plane_state))
		return PTR_ERR(plane_state);

	if (!dpled_dpi_pipe_owns(request->pipe, crtc_state, plane_state))
		return -ENOLINK;

	state->allow_modeset = false;
	drm_atomic_set_fb_for_plane(plane_state, request->fb);
	ret = drm_atomic_nonblocking_commit(state);
	if (ret)
		return ret;
	if (!crtc->state->commit)
		return -EOPNOTSUPP;

	WRITE_ONCE(request->pipe->shown, request->fb == request->pipe->buffers[1]->fb);
	request->pipe->last_flip = drm_crtc_commit_get(crtc->state->commit);

	return 0;
}

/*
 * Waits for the last flip's cleanup. The atomic helpers let the next commit start
 * sooner, and it frees state that a delayed worker of the last may still read.
 */
static void dpled_dpi_pipe_finish_flip(struct dpled_dpi_pipe *pipe)
{
	if (!pipe->last_flip)
		return;

	wait_for_completion_timeout(&pipe->last_flip->cleanup_done, DPLED_DPI_FLIP_TIMEOUT);
	drm_crtc_commit_put(pipe->last_flip);
	pipe->last_flip = NULL;
}

int dpled_dpi_pipe_flip(struct dpled_dpi_pipe *pipe, u32 buffer)
{
	const struct dpled_dpi_request request = { .pipe = pipe, .fb = pipe->buffers[buffer]->fb };
	unsigned long deadline;
	int ret;

	dpled_dpi_pipe_finish_flip(pipe);
	deadline = jiffies + DPLED_DPI_FLIP_TIMEOUT;
	for (;;) {
		ret = dpled_dpi_commit(&pipe->user.output, dpled_dpi_pipe_commit_flip, &request);
		if (ret != -EBUSY || time_after(jiffies, deadline))
			break;
		/* Someone else's commit, which changed nothing, is still under way. */
		usleep_range(USEC_PER_MSEC, 2 * USEC_PER_MSEC);
	}
	if (ret)
		return ret;

	if (!wait_for_completion_timeout(&pipe->last_flip->flip_done, DPLED_DPI_FLIP_TIMEOUT))
		return -ETIMEDOUT;

	return 0;
}

void dpled_dpi_pipe_disable(struct dpled_dpi_pipe *pipe)
{
	const struct dpled_dpi_output *output = &pipe->user.output;
	int ret = 0;

	dpled_dpi_pipe_finish_flip(pipe);
	if (!pipe->crtc)
		return;

	if (!pipe->host.must_keep_crtc || dpled_dpi_park(output))
		ret = dpled_dpi_release(output);
	if (ret && ret != -ENODEV)
		dev_err_ratelimited(pipe->user.display, "cannot stop the DPI host (%pe)\n",
				    ERR_PTR(ret));

	/* Waits for any check of a foreign commit that still looks at the buffers. */
	drm_modeset_lock(&output->drm->mode_config.connection_mutex, NULL);
	WRITE_ONCE(pipe->crtc, NULL);
	drm_modeset_unlock(&output->drm->mode_config.connection_mutex);
}

/* Polls, because drm_crtc_wait_one_vblank() warns if the host has already stopped. */
static bool dpled_dpi_pipe_wait_vblank(struct drm_crtc *crtc, u32 period_us)
{
	u64 count = drm_crtc_vblank_count(crtc), now;

	return !read_poll_timeout(drm_crtc_vblank_count, now, now != count, period_us / 8,
				  3 * period_us, false, crtc);
}

/*
 * A host stops anywhere in a frame, which may leave a row lit at full duty. Its own
 * commit is under way, so we cannot flip. Clear the buffer on show instead: the top
 * third once the scan has passed it, and the rest while the next scan is in that third.
 */
void dpled_dpi_pipe_drain(struct dpled_dpi_pipe *pipe, struct drm_crtc *crtc, u32 period_ns)
{
	size_t size = array3_size(pipe->mode.hdisplay, pipe->mode.vdisplay, sizeof(u32));
	size_t top = pipe->mode.vdisplay / 3 * pipe->mode.hdisplay * sizeof(u32);
	void *pixels = pipe->pixels[READ_ONCE(pipe->shown)];
	u32 period_us = period_ns / NSEC_PER_USEC;

	if (drm_crtc_vblank_get(crtc))
		return;

	if (dpled_dpi_pipe_wait_vblank(crtc, period_us)) {
		usleep_range(period_us / 2, period_us / 2 + period_us / 16);
		memset(pixels, 0, top);
		dpled_dpi_pipe_wait_vblank(crtc, period_us);
		memset(pixels + top, 0, size - top);
	}
	drm_crtc_vblank_put(crtc);
}

static void dpled_dpi_pipe_make_mode(struct dpled_dpi_pipe *pipe, u32 width, u32 height)
{
	const u32 *hblank = pipe->host.hblank, *vblank = pipe->host.vblank;
	struct drm_display_mode *mode = &pipe->mode;

	*mode = (struct drm_display_mode){
		.clock = pipe->clock_khz,
		.hdisplay = width,
		.hsync_start = width + hblank[DPLED_FRONT_PORCH],
		.vdisplay = height,
		.vsync_start = height + vblank[DPLED_FRONT_PORCH],
		.flags = DRM_MODE_FLAG_PHSYNC | DRM_MODE_FLAG_PVSYNC,
		/* STM32's LTDC refuses a mode that is not preferred. */
		.type = DRM_MODE_TYPE_DRIVER | DRM_MODE_TYPE_PREFERRED,
	};
	mode->hsync_end = mode->hsync_start + hblank[DPLED_SYNC];
	mode->htotal = mode->hsync_end + hblank[DPLED_BACK_PORCH];
	mode->vsync_end = mode->vsync_start + vblank[DPLED_SYNC];
	mode->vtotal = mode->vsync_end + vblank[DPLED_BACK_PORCH];
	drm_mode_set_name(mode);

	/* The core does this for modes from user space only; without it the dot clock is 0. */
	drm_mode_set_crtcinfo(mode, 0);
}

static int dpled_dpi_pipe_alloc_buffer(struct dpled_dpi_pipe *pipe, u32 index)
{
	u32 width = pipe->mode.hdisplay, height = pipe->mode.vdisplay;
	struct device *display = pipe->user.display;
	struct drm_client_buffer *buffer;
	struct iosys_map map;
	int ret;

	buffer = dpled_client_buffer_create(&pipe->client, width, height, DRM_FORMAT_XRGB8888);
	ret = PTR_ERR_OR_ZERO(buffer);
	if (ret) {
		/* dev_err_probe() would keep quiet about -ENOMEM, which the user can cure. */
		dev_err(display, "the DPI host gives no %ux%u XRGB8888 buffer (%pe)%s\n", width,
			height, ERR_PTR(ret), ret == -ENOMEM ? "; is CMA too small?" : "");
		return ret;
	}

	pipe->buffers[index] = buffer;
	ret = drm_client_buffer_vmap(buffer, &map);
	if (ret) {
		dev_err(display, "the DPI host cannot map its buffer (%pe); it may need an IOMMU\n",
			ERR_PTR(ret));
		return ret;
	}

	pipe->pixels[index] = map.vaddr;
	if (map.is_iomem || buffer->fb->pitches[0] != width * sizeof(u32))
		return dev_err_probe(display, -EOPNOTSUPP,
				     "port: the host's buffers are padded or in I/O memory; allowed: plain memory, 4 bytes a pixel\n");

	memset(map.vaddr, 0, array3_size(width, height, sizeof(u32)));

	return 0;
}

int dpled_dpi_pipe_alloc(struct dpled_dpi_pipe *pipe, u32 width, u32 height)
{
	struct dpled_dpi_request request = { .pipe = pipe };
	const struct drm_display_mode *mode = &pipe->mode;
	int i, ret;

	dpled_dpi_pipe_make_mode(pipe, width, height);
	for (i = 0; i < DPLED_FRAMES; i++) {
		ret = dpled_dpi_pipe_alloc_buffer(pipe, i);
		if (ret)
			return ret;
	}

	/* A busy CRTC says nothing against the mode. */
	request.fb = pipe->buffers[0]->fb;
	ret = dpled_dpi_commit(&pipe->user.output, dpled_dpi_pipe_commit_test, &request);
	if (ret && ret != -EBUSY)
		return dev_err_probe(pipe->user.display, ret,
				     "the DPI host refuses %ux%u pixels in %ux%u at %u kHz; change depuw,dclk-hz, depuw,max-raster-size, depuw,hblank or depuw,vblank, or switch its other outputs off\n",
				     width, height, mode->htotal, mode->vtotal, mode->clock);

	return 0;
}

void dpled_dpi_pipe_free(struct dpled_dpi_pipe *pipe)
{
	int i;

	dpled_dpi_pipe_disable(pipe);
	for (i = 0; i < DPLED_FRAMES; i++) {
		/* Deleting a buffer unmaps it, but leaves it pinned. */
		if (pipe->pixels[i])
			drm_client_buffer_vunmap(pipe->buffers[i]);
		dpled_client_buffer_delete(pipe->buffers[i]);
		pipe->buffers[i] = NULL;
		pipe->pixels[i] = NULL;
	}
}

static void dpled_dpi_pipe_fini(void *data)
{
	struct dpled_dpi_pipe *pipe = data;

	dpled_dpi_pipe_free(pipe);
	drm_property_blob_put(pipe->identity);
	drm_client_release(&pipe->client);
}

/* Without a table of ours, vc4 would go on using one that another program had set. */
static int dpled_dpi_pipe_make_identity(struct dpled_dpi_pipe *pipe)
{
	struct drm_property_blob *blob;
	struct drm_color_lut *lut;
	u32 i;

	if (!pipe->user.known || !pipe->user.known->caches_gamma)
		return 0;

	blob = drm_property_create_blob(pipe->user.output.drm, DPLED_DPI_GAMMA_SIZE * sizeof(*lut),
					NULL);
	if (IS_ERR(blob))
		return PTR_ERR(blob);

	lut = blob->data;
	for (i = 0; i < DPLED_DPI_GAMMA_SIZE; i++)
		lut[i] = (struct drm_color_lut){ i * 0x101, i * 0x101, i * 0x101 };
	pipe->identity = blob;

	return 0;
}

int devm_dpled_dpi_pipe_init(struct dpled_dpi_pipe *pipe)
{
	struct device *display = pipe->user.display;
	int ret;

	ret = drm_client_init(pipe->user.output.drm, &pipe->client, "dpled", NULL);
	if (ret)
		return dev_err_probe(display, ret, "cannot open the DPI host\n");

	return devm_add_action_or_reset(display, dpled_dpi_pipe_fini, pipe) ?:
	       dpled_dpi_pipe_make_identity(pipe);
}

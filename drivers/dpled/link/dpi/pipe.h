/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_PIPE_H
#define DPLED_DPI_PIPE_H

#include <drm/drm_client.h>
#include <drm/drm_modes.h>

#include "core/wire/dpi_wire.h"
#include "core/wire/frame.h"
#include "port.h"

/**
 * struct dpled_dpi_pipe - one CRTC of the host, driven beside the host's master
 * @user: the hold on the host
 * @host: its limits
 * @clock_khz: the pixel clock to ask for
 * @client: owns the buffers
 * @mode: of the buffers
 * @buffers: XRGB8888, without padding
 * @pixels: their memory
 * @identity: a gamma table that changes nothing, if the host needs one
 * @shown: index of the buffer that was last committed
 * @crtc: the one in use, from dpled_dpi_pipe_enable() to dpled_dpi_pipe_disable()
 * @last_flip: with a reference, until the host has tidied up after it
 * @adjusted_khz: the pixel clock that the host last said it would make
 *
 * The owner serialises all calls but dpled_dpi_pipe_owns().
 */
struct dpled_dpi_pipe {
	struct dpled_dpi_user user;
	struct dpled_dpi_host host;
	u32 clock_khz;
	struct drm_client_dev client;
	struct drm_display_mode mode;
	struct drm_client_buffer *buffers[DPLED_FRAMES];
	void *pixels[DPLED_FRAMES];
	struct drm_property_blob *identity;
	u32 shown;
	struct drm_crtc *crtc;
	struct drm_crtc_commit *last_flip;
	u32 adjusted_khz;
};

/* @pipe->user has been claimed. */
int devm_dpled_dpi_pipe_init(struct dpled_dpi_pipe *pipe);

/* Makes the mode and zeroed buffers, and asks the host if it can show them. */
int dpled_dpi_pipe_alloc(struct dpled_dpi_pipe *pipe, u32 width, u32 height);
/* Disables the pipe first. */
void dpled_dpi_pipe_free(struct dpled_dpi_pipe *pipe);

/* Gives -EBUSY if every CRTC that reaches the pins serves another output. */
int dpled_dpi_pipe_enable(struct dpled_dpi_pipe *pipe, u32 buffer);
/* Returns as @buffer starts. Gives -ENOLINK if someone else has changed the CRTC. */
int dpled_dpi_pipe_flip(struct dpled_dpi_pipe *pipe, u32 buffer);
void dpled_dpi_pipe_disable(struct dpled_dpi_pipe *pipe);
/* Lets the present frame end, and leaves every pin low, without a commit. */
void dpled_dpi_pipe_drain(struct dpled_dpi_pipe *pipe, struct drm_crtc *crtc, u32 period_ns);

/* Whether this state is the enabled pipe's own, with nothing added that alters a pixel. */
bool dpled_dpi_pipe_owns(const struct dpled_dpi_pipe *pipe, const struct drm_crtc_state *crtc_state,
			 const struct drm_plane_state *plane_state);
/* The same for the state that is in force. */
bool dpled_dpi_pipe_is_intact(struct dpled_dpi_pipe *pipe);

/* Runs the pipe, all pins low, to learn how many pixels a second @pipe->clock_khz gives. */
int dpled_dpi_pipe_measure(struct dpled_dpi_pipe *pipe, u32 *rate);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A KMS program on libdrm, and the grey codes that its pictures should give. */
#ifndef RIG_CLIENT_H
#define RIG_CLIENT_H

#include <drm_fourcc.h>
#include <stdatomic.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "rig.h"

/* The display's master. @flips counts its events; the last had @sequence and @time_ns. */
struct rig_client {
	int fd;
	u32 connector;
	u32 crtc;
	u32 plane;
	drmModeModeInfo mode;
	u64 flips;
	u32 sequence;
	u64 time_ns;
};

/* A mapped framebuffer. @id is 0 for one that is not DRM's. */
struct rig_buffer {
	u32 id;
	u32 format;
	u32 width;
	u32 height;
	u32 pitch;
	size_t size;
	u8 *map;
};

/* Functions that return int give 0 or a negative errno. */

void rig_client_open(struct rig_client *client, const struct rig *rig);
void rig_client_close(struct rig_client *client);

/* Black, and of the mode's size. Closing the client frees it, except for its mapping. */
void rig_buffer_create(struct rig_buffer *buffer, struct rig_client *client, u32 format);
void rig_buffer_create_sized(struct rig_buffer *buffer, struct rig_client *client, u32 format,
			     u32 width, u32 height);
/* Maps the display's fbdev, and returns its file. */
int rig_buffer_map_fbdev(struct rig_buffer *buffer, const struct rig *rig);
void rig_buffer_unmap(struct rig_buffer *buffer);
void *rig_buffer_pixel(const struct rig_buffer *buffer, u32 x, u32 y);
/* Sets every bit at random, unused ones too. */
void rig_buffer_noise(struct rig_buffer *buffer, u32 seed);

/* Sets the mode, with @buffer on show. */
int rig_client_show(struct rig_client *client, const struct rig_buffer *buffer);
/* Asks for a flip. */
int rig_client_queue(struct rig_client *client, const struct rig_buffer *buffer);
/* Waits for its event. */
int rig_client_finish(struct rig_client *client);
/* Both. */
int rig_client_flip(struct rig_client *client, const struct rig_buffer *buffer);
int rig_client_dpms(struct rig_client *client, bool on);

u32 rig_client_property(struct rig_client *client, u32 object, const char *name);
/* A blocking atomic commit of one property of the client's plane, CRTC or connector. */
int rig_client_set(struct rig_client *client, u32 object, const char *name, u64 value);

/* The code nearest to (levels - 1) * share^gamma, by libm. */
u16 rig_code(double share, double gamma, u32 levels);
/*
 * The codes for @buffer at the display's present grey_levels and gamma, for
 * rig_wait_shown(). The memory is the caller's.
 */
u16 *rig_codes(const struct rig *rig, const struct rig_buffer *buffer);
/* Waits until the panel shows just those. */
bool rig_wait_buffer(struct rig *rig, const struct rig_buffer *buffer);

/* Opens the client, and shows XRGB8888 noise. True once that is lit. */
bool rig_show_noise(struct rig *rig, struct rig_client *client, struct rig_buffer *buffer,
		    u32 seed);

/**
 * struct rig_flipper - a client that flips between two pictures in a thread
 * @client: its own
 * @buffers: noise
 * @error: with which its last flip was refused
 * @missed: a flip was accepted but had no event
 * @stop: private
 * @thread: private
 */
struct rig_flipper {
	struct rig_client client;
	struct rig_buffer buffers[2];
	atomic_int error;
	atomic_bool missed;
	atomic_bool stop;
	pthread_t thread;
};

/* Returns after the first flip. */
void rig_flipper_start(struct rig_flipper *flipper, const struct rig *rig);
/* Ends the thread, and leaves the first buffer on show if it can. True unless @missed. */
bool rig_flipper_stop(struct rig_flipper *flipper);
void rig_flipper_close(struct rig_flipper *flipper);

#endif

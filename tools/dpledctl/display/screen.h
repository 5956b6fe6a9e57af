/* SPDX-License-Identifier: GPL-2.0 */
/* Puts pictures on a live display through libdrm. */
#ifndef DPLED_SCREEN_H
#define DPLED_SCREEN_H

#include <xf86drmMode.h>

#include "device.h"
#include "picture.h"

struct dpled_screen_buffer {
	u32 handle;
	u32 pitch;
	u32 framebuffer;
	bool is_deep;
	size_t size;
	u8 *map;
};

struct dpled_screen {
	struct dpled_device device;
	u32 width;
	u32 height;

	int fd;
	u32 connector;
	u32 crtc;
	drmModeModeInfo mode;
	struct dpled_screen_buffer buffers[2];
	u32 shown;
	bool has_flipped;
	u32 vblank;
};

/* @wanted is as for dpled_device_find(). A path works without sysfs, and is then the name. */
int dpled_screen_open(struct dpled_screen *screen, const char *wanted, struct dpled_error *err);

/* The picture must have the display's size. Returns when the flip is done. */
int dpled_screen_show(struct dpled_screen *screen, const struct dpled_picture *picture,
		      struct dpled_error *err);

/* Frames a second. */
double dpled_screen_rate(const struct dpled_screen *screen);

/* Waits, so that the next picture comes @frames after the last. */
int dpled_screen_wait(struct dpled_screen *screen, u32 frames, struct dpled_error *err);

/*
 * Frees the display for other programs, and leaves the picture up until one of them draws; or,
 * unless @for_good, for a second at most. Only dpled_screen_close() may follow.
 */
int dpled_screen_leave(struct dpled_screen *screen, bool for_good, struct dpled_error *err);

/* The console comes back, unless the picture was left. */
void dpled_screen_close(struct dpled_screen *screen);

#endif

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
};

/* @wanted is as for dpled_device_find(). */
int dpled_screen_open(struct dpled_screen *screen, const char *wanted, struct dpled_error *err);

/* The picture must have the display's size. Returns when the flip is done. */
int dpled_screen_show(struct dpled_screen *screen, const struct dpled_picture *picture,
		      struct dpled_error *err);

/* The console comes back. */
void dpled_screen_close(struct dpled_screen *screen);

#endif

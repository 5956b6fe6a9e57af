// SPDX-License-Identifier: GPL-2.0
/* The least of KMS that shows a picture: two dumb buffers and page flips. */

#include <drm_fourcc.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "screen.h"

#ifndef DRM_FORMAT_XBGR16161616
#define DRM_FORMAT_XBGR16161616	fourcc_code('X', 'B', '4', '8')
#endif

#define DPLED_FLIP_TIMEOUT_MS	30000

static int dpled_screen_find_mode(struct dpled_screen *screen, struct dpled_error *err)
{
	drmModeRes *resources = drmModeGetResources(screen->fd);
	drmModeConnector *connector = NULL;

	if (resources && resources->count_connectors && resources->count_crtcs)
		connector = drmModeGetConnector(screen->fd, resources->connectors[0]);
	if (connector && connector->count_modes) {
		screen->connector = connector->connector_id;
		screen->crtc = resources->crtcs[0];
		screen->mode = connector->modes[0];
		screen->width = screen->mode.hdisplay;
		screen->height = screen->mode.vdisplay;
	}
	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);

	if (!screen->width)
		return dpled_fail(err, -ENODEV, "%s has no mode", screen->device.name);

	return 0;
}

int dpled_screen_open(struct dpled_screen *screen, const char *wanted, struct dpled_error *err)
{
	char path[32];
	int ret;

	*screen = (struct dpled_screen){ .fd = -1 };
	ret = dpled_device_find(&screen->device, wanted, err);
	if (ret)
		return ret;

	snprintf(path, sizeof(path), DRM_DIR_NAME "/card%u", screen->device.card);
	screen->fd = open(path, O_RDWR | O_CLOEXEC);
	if (screen->fd < 0) {
		ret = dpled_fail_errno(err, path);
		if (ret == -EACCES)
			dpled_error_append(err, "; be root, or join the video group");
		return ret;
	}

	if (drmIsMaster(screen->fd))
		ret = dpled_screen_find_mode(screen, err);
	else
		ret = dpled_fail(err, -EBUSY, "%s: another program is using the display", path);
	if (ret)
		dpled_screen_close(screen);

	return ret;
}

static void dpled_screen_release(int fd, struct dpled_screen_buffer *buffer)
{
	struct drm_mode_destroy_dumb destroy = { .handle = buffer->handle };

	if (buffer->map)
		munmap(buffer->map, buffer->size);
	if (buffer->framebuffer)
		drmModeRmFB(fd, buffer->framebuffer);
	if (buffer->handle)
		drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &destroy);
	*buffer = (struct dpled_screen_buffer){};
}

static int dpled_screen_allocate(struct dpled_screen *screen,
				 struct dpled_screen_buffer *buffer, bool deep,
				  struct dpled_error *err)
{
	struct drm_mode_create_dumb create = {
		.width = screen->width,
		.height = screen->height,
		.bpp = deep ? 64 : 32,
	};
	u32 handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	struct drm_mode_map_dumb map = {};
	void *memory;

	dpled_screen_release(screen->fd, buffer);
	if (drmIoctl(screen->fd, DRM_IOCTL_MODE_CREATE_DUMB, &create))
		return dpled_fail_errno(err, "cannot make a buffer");

	*buffer = (struct dpled_screen_buffer){
		.handle = create.handle,
		.pitch = create.pitch,
		.is_deep = deep,
		.size = create.size,
	};
	handles[0] = create.handle;
	pitches[0] = create.pitch;
	map.handle = create.handle;
	if (drmModeAddFB2(screen->fd, screen->width, screen->height,
			  deep ? DRM_FORMAT_XBGR16161616 : DRM_FORMAT_XRGB8888, handles, pitches,
			  offsets, &buffer->framebuffer, 0) ||
	    drmIoctl(screen->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return dpled_fail_errno(err, "cannot make a framebuffer");

	memory = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, screen->fd,
		      map.offset);
	if (memory == MAP_FAILED)
		return dpled_fail_errno(err, "cannot map the framebuffer");
	buffer->map = memory;

	return 0;
}

static int dpled_screen_flip(struct dpled_screen *screen, u32 framebuffer,
			     struct dpled_error *err)
{
	struct pollfd poller = { .fd = screen->fd, .events = POLLIN };
	drmEventContext events = { .version = 2 };
	int ready;

	if (drmModePageFlip(screen->fd, screen->crtc, framebuffer,
			    DRM_MODE_PAGE_FLIP_EVENT, NULL))
		return dpled_fail_errno(err, "cannot flip");

	do {
		ready = poll(&poller, 1, DPLED_FLIP_TIMEOUT_MS);
	} while (ready < 0 && errno == EINTR);
	if (ready <= 0 || drmHandleEvent(screen->fd, &events))
		return dpled_fail(err, -EIO, "the display did not finish a flip");

	return 0;
}

int dpled_screen_show(struct dpled_screen *screen, const struct dpled_picture *picture,
		      struct dpled_error *err)
{
	const struct dpled_screen_buffer *front = &screen->buffers[screen->shown];
	struct dpled_screen_buffer *back = &screen->buffers[!screen->shown];
	size_t row = picture->width * dpled_picture_pixel_bytes(picture);
	int ret = 0;
	u32 y;

	if (picture->width != screen->width || picture->height != screen->height)
		return dpled_fail(err, -EINVAL, "the picture is %ux%u; allowed: %ux%u",
				  picture->width, picture->height, screen->width, screen->height);

	if (!back->map || back->is_deep != picture->is_deep)
		ret = dpled_screen_allocate(screen, back, picture->is_deep, err);
	if (ret)
		return ret;
	for (y = 0; y < picture->height; y++)
		memcpy(back->map + (size_t)y * back->pitch, picture->pixels + y * row, row);

	/* A flip cannot change the format. */
	if (front->map && front->is_deep == back->is_deep)
		ret = dpled_screen_flip(screen, back->framebuffer, err);
	else if (drmModeSetCrtc(screen->fd, screen->crtc, back->framebuffer, 0, 0,
				&screen->connector, 1, &screen->mode))
		ret = dpled_fail_errno(err, "cannot set the mode");
	if (!ret)
		screen->shown = !screen->shown;

	return ret;
}

void dpled_screen_close(struct dpled_screen *screen)
{
	if (screen->fd < 0)
		return;

	dpled_screen_release(screen->fd, &screen->buffers[0]);
	dpled_screen_release(screen->fd, &screen->buffers[1]);
	close(screen->fd);
	screen->fd = -1;
}

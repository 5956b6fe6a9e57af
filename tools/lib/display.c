// SPDX-License-Identifier: GPL-2.0
/* The least of KMS that shows a picture: two dumb buffers and page flips. */

#include <drm_fourcc.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "display.h"

#ifndef DRM_FORMAT_XBGR16161616
#define DRM_FORMAT_XBGR16161616	fourcc_code('X', 'B', '4', '8')
#endif

#define DPLED_FLIP_TIMEOUT_MS	30000

static int dpled_display_find_mode(struct dpled_display *display, struct dpled_error *err)
{
	drmModeRes *resources = drmModeGetResources(display->fd);
	drmModeConnector *connector = NULL;

	if (resources && resources->count_connectors && resources->count_crtcs)
		connector = drmModeGetConnector(display->fd, resources->connectors[0]);
	if (connector && connector->count_modes) {
		display->connector = connector->connector_id;
		display->crtc = resources->crtcs[0];
		display->mode = connector->modes[0];
		display->width = display->mode.hdisplay;
		display->height = display->mode.vdisplay;
	}
	drmModeFreeConnector(connector);
	drmModeFreeResources(resources);

	if (!display->width)
		return dpled_fail(err, -ENODEV, "%s has no mode", display->device.name);

	return 0;
}

int dpled_display_open(struct dpled_display *display, const char *wanted, struct dpled_error *err)
{
	char path[32];
	int ret;

	*display = (struct dpled_display){ .fd = -1 };
	ret = dpled_device_find(&display->device, wanted, err);
	if (ret)
		return ret;

	snprintf(path, sizeof(path), DRM_DIR_NAME "/card%u", display->device.card);
	display->fd = open(path, O_RDWR | O_CLOEXEC);
	if (display->fd < 0) {
		ret = dpled_fail_errno(err, path);
		if (ret == -EACCES)
			dpled_error_append(err, "; be root, or join the video group");
		return ret;
	}

	if (drmIsMaster(display->fd))
		ret = dpled_display_find_mode(display, err);
	else
		ret = dpled_fail(err, -EBUSY, "%s: another program is using the display", path);
	if (ret)
		dpled_display_close(display);

	return ret;
}

static void dpled_display_release(int fd, struct dpled_display_buffer *buffer)
{
	struct drm_mode_destroy_dumb destroy = { .handle = buffer->handle };

	if (buffer->map)
		munmap(buffer->map, buffer->size);
	if (buffer->framebuffer)
		drmModeRmFB(fd, buffer->framebuffer);
	if (buffer->handle)
		drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &destroy);
	*buffer = (struct dpled_display_buffer){};
}

static int dpled_display_allocate(struct dpled_display *display,
				  struct dpled_display_buffer *buffer, bool deep,
				  struct dpled_error *err)
{
	struct drm_mode_create_dumb create = {
		.width = display->width,
		.height = display->height,
		.bpp = deep ? 64 : 32,
	};
	u32 handles[4] = {}, pitches[4] = {}, offsets[4] = {};
	struct drm_mode_map_dumb map = {};
	void *memory;

	dpled_display_release(display->fd, buffer);
	if (drmIoctl(display->fd, DRM_IOCTL_MODE_CREATE_DUMB, &create))
		return dpled_fail_errno(err, "cannot make a buffer");

	*buffer = (struct dpled_display_buffer){
		.handle = create.handle,
		.pitch = create.pitch,
		.is_deep = deep,
		.size = create.size,
	};
	handles[0] = create.handle;
	pitches[0] = create.pitch;
	map.handle = create.handle;
	if (drmModeAddFB2(display->fd, display->width, display->height,
			  deep ? DRM_FORMAT_XBGR16161616 : DRM_FORMAT_XRGB8888, handles, pitches,
			  offsets, &buffer->framebuffer, 0) ||
	    drmIoctl(display->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
		return dpled_fail_errno(err, "cannot make a framebuffer");

	memory = mmap(NULL, buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, display->fd,
		      map.offset);
	if (memory == MAP_FAILED)
		return dpled_fail_errno(err, "cannot map the framebuffer");
	buffer->map = memory;

	return 0;
}

static int dpled_display_flip(struct dpled_display *display, u32 framebuffer,
			      struct dpled_error *err)
{
	struct pollfd poller = { .fd = display->fd, .events = POLLIN };
	drmEventContext events = { .version = 2 };
	int ready;

	if (drmModePageFlip(display->fd, display->crtc, framebuffer,
			    DRM_MODE_PAGE_FLIP_EVENT, NULL))
		return dpled_fail_errno(err, "cannot flip");

	do {
		ready = poll(&poller, 1, DPLED_FLIP_TIMEOUT_MS);
	} while (ready < 0 && errno == EINTR);
	if (ready <= 0 || drmHandleEvent(display->fd, &events))
		return dpled_fail(err, -EIO, "the display did not finish a flip");

	return 0;
}

int dpled_display_show(struct dpled_display *display, const struct dpled_picture *picture,
		       struct dpled_error *err)
{
	const struct dpled_display_buffer *front = &display->buffers[display->shown];
	struct dpled_display_buffer *back = &display->buffers[!display->shown];
	size_t row = picture->width * dpled_picture_pixel_bytes(picture);
	int ret = 0;
	u32 y;

	if (picture->width != display->width || picture->height != display->height)
		return dpled_fail(err, -EINVAL, "the picture is %ux%u; allowed: %ux%u",
				  picture->width, picture->height, display->width, display->height);

	if (!back->map || back->is_deep != picture->is_deep)
		ret = dpled_display_allocate(display, back, picture->is_deep, err);
	if (ret)
		return ret;
	for (y = 0; y < picture->height; y++)
		memcpy(back->map + (size_t)y * back->pitch, picture->pixels + y * row, row);

	/* A flip cannot change the format. */
	if (front->map && front->is_deep == back->is_deep)
		ret = dpled_display_flip(display, back->framebuffer, err);
	else if (drmModeSetCrtc(display->fd, display->crtc, back->framebuffer, 0, 0,
				&display->connector, 1, &display->mode))
		ret = dpled_fail_errno(err, "cannot set the mode");
	if (!ret)
		display->shown = !display->shown;

	return ret;
}

void dpled_display_close(struct dpled_display *display)
{
	if (display->fd < 0)
		return;

	dpled_display_release(display->fd, &display->buffers[0]);
	dpled_display_release(display->fd, &display->buffers[1]);
	close(display->fd);
	display->fd = -1;
}

// SPDX-License-Identifier: GPL-2.0
/* The least of KMS that shows a picture: two dumb buffers and page flips. */

#include <drm_fourcc.h>
#include <fcntl.h>
#include <glob.h>
#include <poll.h>
#include <signal.h>
#include <sys/file.h>
#include <sys/inotify.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xf86drm.h>

#include "screen.h"

#ifndef DRM_FORMAT_XBGR16161616
#define DRM_FORMAT_XBGR16161616	fourcc_code('X', 'B', '4', '8')
#endif

#define DPLED_FLIP_TIMEOUT_MS	30000

/* Time for the next command of a script to start, and how often a picture's keeper looks. */
#define DPLED_HANDOVER_MS	1000
#define DPLED_KEEPER_POLL_MS	100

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

/* Opens @path if it is one of the driver's cards. */
static int dpled_screen_open_card(struct dpled_screen *screen, const char *path,
				  struct dpled_error *err)
{
	drmVersion *version;
	bool is_ours;
	int ret;

	screen->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (screen->fd < 0) {
		ret = dpled_fail_errno(err, path);
		if (ret == -EACCES)
			dpled_error_append(err, "; be root, or join the video group");
		return ret;
	}

	version = drmGetVersion(screen->fd);
	is_ours = version && !strcmp(version->name, "dpled");
	drmFreeVersion(version);
	if (is_ours)
		return 0;
	dpled_screen_close(screen);

	return dpled_fail(err, -ENODEV,
			  "--device: \"%.40s\" is no dpled display; allowed: its card in /dev/dri",
			  path);
}

/* A container may have no /sys, and may have the card under another number. */
static int dpled_screen_find(struct dpled_screen *screen, const char *wanted, char path[PATH_MAX],
			     struct dpled_error *err)
{
	int ret = dpled_device_find(&screen->device, wanted, err);
	bool is_path = wanted && strchr(wanted, '/');

	if (ret && !is_path) {
		if (ret == -ENODEV && access("/sys/class", F_OK))
			dpled_error_append(err, " Without /sys, give --device /dev/dri/cardN");
		return ret;
	}

	if (is_path)
		snprintf(path, PATH_MAX, "%s", wanted);
	else
		snprintf(path, PATH_MAX, DRM_DIR_NAME "/card%u", screen->device.card);
	if (ret)
		snprintf(screen->device.name, sizeof(screen->device.name), "%s", wanted);

	return dpled_screen_open_card(screen, path, err);
}

int dpled_screen_open(struct dpled_screen *screen, const char *wanted, struct dpled_error *err)
{
	char path[PATH_MAX];
	int ret;

	*screen = (struct dpled_screen){ .fd = -1 };
	ret = dpled_screen_find(screen, wanted, path, err);
	if (ret)
		return ret;

	/* Tells the keeper of the last picture that the next is on its way. */
	flock(screen->fd, LOCK_SH);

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

static void dpled_screen_flipped(int fd, unsigned int vblank, unsigned int seconds,
				 unsigned int microseconds, void *data)
{
	struct dpled_screen *screen = data;

	screen->vblank = vblank;
	screen->has_flipped = true;
}

static int dpled_screen_flip(struct dpled_screen *screen, u32 framebuffer,
			     struct dpled_error *err)
{
	drmEventContext events = { .version = 2, .page_flip_handler = dpled_screen_flipped };
	struct pollfd poller = { .fd = screen->fd, .events = POLLIN };
	int ready;

	if (drmModePageFlip(screen->fd, screen->crtc, framebuffer, DRM_MODE_PAGE_FLIP_EVENT,
			    screen))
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

double dpled_screen_rate(const struct dpled_screen *screen)
{
	return 1000.0 * screen->mode.clock / screen->mode.htotal / screen->mode.vtotal;
}

int dpled_screen_wait(struct dpled_screen *screen, u32 frames, struct dpled_error *err)
{
	drmVBlank wait = {
		.request = { .type = DRM_VBLANK_ABSOLUTE, .sequence = screen->vblank + frames - 1 },
	};

	/* libdrm gives up with EBUSY if a signal comes after a second. */
	if (screen->has_flipped && frames > 1 && drmWaitVBlank(screen->fd, &wait) && errno != EBUSY)
		return dpled_fail_errno(err, "cannot wait for the vblank");

	return 0;
}

/* A descriptor that becomes readable when a program opens the display's fbdev, or -1. */
static int dpled_screen_watch_fbdev(const struct dpled_screen *screen)
{
	char path[PATH_MAX + NAME_MAX];
	glob_t found = {};
	int fd = -1;

	snprintf(path, sizeof(path), "%s/graphics/fb*", screen->device.sysfs);
	if (!glob(path, 0, NULL, &found)) {
		snprintf(path, sizeof(path), "/dev/%s", basename(found.gl_pathv[0]));
		fd = inotify_init1(IN_CLOEXEC);
		inotify_add_watch(fd, path, IN_OPEN | IN_MODIFY);
	}
	globfree(&found);

	return fd;
}

static bool dpled_screen_is_shown(const struct dpled_screen *screen)
{
	drmModeCrtc *crtc = drmModeGetCrtc(screen->fd, screen->crtc);
	bool shown = crtc && crtc->buffer_id == screen->buffers[screen->shown].framebuffer;

	drmModeFreeCrtc(crtc);

	return shown;
}

/* The keeper must hold nothing that anyone waits for: terminal, pipes, locks or directory. */
static void dpled_screen_detach(int card, int watch)
{
	long most = min(sysconf(_SC_OPEN_MAX), 1024L);
	int fd;

	setsid();
	signal(SIGTERM, SIG_DFL);
	for (fd = 0; fd < most; fd++)
		if (fd != card && fd != watch)
			close(fd);
	if (chdir("/"))
		_exit(1);
}

/*
 * A framebuffer lasts only while its DRM file is open, and the last close of the card brings the
 * console back. So a child, which is not master, keeps the file open until the picture is replaced.
 */
int dpled_screen_leave(struct dpled_screen *screen, bool for_good, struct dpled_error *err)
{
	struct pollfd fbdev = { .events = POLLIN };
	u32 waited_ms = 0;
	pid_t child;

	if (!screen->buffers[screen->shown].map)
		return 0;

	fbdev.fd = dpled_screen_watch_fbdev(screen);
	flock(screen->fd, LOCK_UN);
	child = drmDropMaster(screen->fd) ? -1 : fork();
	if (child) {
		int ret = child < 0 && for_good ? dpled_fail_errno(err, "cannot keep the picture") :
						  0;

		/* The buffers are the child's now. */
		memset(screen->buffers, 0, sizeof(screen->buffers));
		if (fbdev.fd >= 0)
			close(fbdev.fd);
		return ret;
	}

	dpled_screen_detach(screen->fd, fbdev.fd);
	while (poll(&fbdev, 1, DPLED_KEEPER_POLL_MS) <= 0 && dpled_screen_is_shown(screen)) {
		waited_ms += DPLED_KEEPER_POLL_MS;
		if (!for_good && waited_ms >= DPLED_HANDOVER_MS &&
		    !flock(screen->fd, LOCK_EX | LOCK_NB))
			break;
	}
	_exit(0);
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

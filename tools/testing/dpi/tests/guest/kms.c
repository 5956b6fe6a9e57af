// SPDX-License-Identifier: GPL-2.0
/* Two KMS programs: one draws on the panel, and one is a desktop on the host. */

#include <drm/drm.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../../noise.h"
#include "guest.h"

#define GUEST_CARDS	4
#define GUEST_OUTPUTS	2
#define GUEST_MODES	8
#define GUEST_EVENT_MS	10000

/* Output 0 is the panel's or the monitor's, and the last is the host's DPI port. */
struct guest_card {
	int fd;
	unsigned int last;
	uint32_t crtcs[GUEST_OUTPUTS];
	uint32_t connectors[GUEST_OUTPUTS];
	struct drm_mode_modeinfo mode;
	/* The newest buffer stays mapped until the card is closed. */
	atomic_uchar *map;
	size_t map_size;
};

static struct guest_card guest_panel = { .fd = -1 }, guest_host = { .fd = -1 };
static pid_t guest_player;
static atomic_bool guest_stopping;

static int guest_ioctl(struct guest_card *card, unsigned long request, void *arg)
{
	return ioctl(card->fd, request, arg) ? -errno : 0;
}

/* By sysfs, as opening and closing the host's card has effects of its own. */
static int guest_find_card(struct guest_card *card, bool dpled)
{
	char path[64];

	for (int i = 0; i < GUEST_CARDS; i++) {
		snprintf(path, sizeof(path), "/sys/class/drm/card%d/device/dclk_rate", i);
		if (!access(path, F_OK) != dpled)
			continue;

		snprintf(path, sizeof(path), "/dev/dri/card%d", i);
		card->fd = open(path, O_RDWR);
		if (card->fd >= 0)
			return 0;
	}

	return -ENODEV;
}

static int guest_read_mode(struct guest_card *card)
{
	struct drm_mode_get_connector probe = { .connector_id = card->connectors[0] };
	struct drm_mode_modeinfo modes[GUEST_MODES] = {};
	struct drm_mode_get_connector get = {
		.connector_id = card->connectors[0],
		.modes_ptr = (uintptr_t)modes,
		.count_modes = GUEST_MODES,
	};
	int ret = guest_ioctl(card, DRM_IOCTL_MODE_GETCONNECTOR, &probe) ?:
		  guest_ioctl(card, DRM_IOCTL_MODE_GETCONNECTOR, &get);

	card->mode = modes[0];

	return ret;
}

static int guest_open_card(struct guest_card *card)
{
	struct drm_mode_card_res resources = {
		.crtc_id_ptr = (uintptr_t)card->crtcs,
		.connector_id_ptr = (uintptr_t)card->connectors,
		.count_crtcs = GUEST_OUTPUTS,
		.count_connectors = GUEST_OUTPUTS,
	};
	int ret;

	if (card->fd >= 0)
		return 0;

	ret = guest_find_card(card, card == &guest_panel) ?:
	      guest_ioctl(card, DRM_IOCTL_SET_MASTER, NULL) ?:
	      guest_ioctl(card, DRM_IOCTL_MODE_GETRESOURCES, &resources);
	card->last = resources.count_crtcs - 1;

	return ret ?: guest_read_mode(card);
}

/* Reads the buffer once more, whether or not its device is there. */
static void guest_unmap(struct guest_card *card)
{
	if (!card->map)
		return;

	for (size_t at = 0; at < card->map_size; at += getpagesize())
		atomic_load(&card->map[at]);
	munmap(card->map, card->map_size);
	card->map = NULL;
}

static int guest_close_card(struct guest_card *card)
{
	guest_unmap(card);
	close(card->fd);
	card->fd = -1;

	return 0;
}

static int guest_make_noise(struct guest_card *card, const struct drm_mode_modeinfo *mode,
			    uint32_t seed, uint32_t *id)
{
	struct drm_mode_create_dumb dumb = {
		.width = mode->hdisplay, .height = mode->vdisplay, .bpp = 32,
	};
	struct drm_mode_fb_cmd fb = {
		.width = dumb.width, .height = dumb.height, .bpp = 32, .depth = 24,
	};
	struct drm_mode_map_dumb map = {};
	uint32_t *pixels;
	int ret;

	ret = guest_ioctl(card, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
	map.handle = dumb.handle;
	fb.handle = dumb.handle;
	fb.pitch = dumb.pitch;
	ret = ret ?: guest_ioctl(card, DRM_IOCTL_MODE_MAP_DUMB, &map) ?:
	      guest_ioctl(card, DRM_IOCTL_MODE_ADDFB, &fb);
	if (ret)
		return ret;

	pixels = mmap(NULL, dumb.size, PROT_READ | PROT_WRITE, MAP_SHARED, card->fd, map.offset);
	if (pixels == MAP_FAILED)
		return -errno;

	for (uint32_t y = 0; y < dumb.height; y++)
		for (uint32_t x = 0; x < dumb.width; x++)
			pixels[y * dumb.pitch / 4 + x] = rig_noise(seed, y * dumb.width + x);
	guest_unmap(card);
	card->map = (atomic_uchar *)pixels;
	card->map_size = dumb.size;
	*id = fb.fb_id;

	return 0;
}

static int guest_set_crtc(struct guest_card *card, unsigned int crtc, unsigned int connector,
			  const struct drm_mode_modeinfo *mode, uint32_t seed)
{
	struct drm_mode_crtc set = {
		.crtc_id = card->crtcs[crtc],
		.set_connectors_ptr = (uintptr_t)&card->connectors[connector],
		.count_connectors = 1,
		.mode = *mode,
		.mode_valid = 1,
	};

	return guest_make_noise(card, mode, seed, &set.fb_id) ?:
	       guest_ioctl(card, DRM_IOCTL_MODE_SETCRTC, &set);
}

static int guest_clear_crtc(struct guest_card *card, unsigned int crtc)
{
	struct drm_mode_crtc set = { .crtc_id = card->crtcs[crtc] };

	return guest_ioctl(card, DRM_IOCTL_MODE_SETCRTC, &set);
}

static int guest_page_flip(struct guest_card *card, unsigned int crtc, uint32_t fb)
{
	struct drm_mode_crtc_page_flip flip = {
		.crtc_id = card->crtcs[crtc],
		.fb_id = fb,
		.flags = DRM_MODE_PAGE_FLIP_EVENT,
	};
	struct pollfd ready = { .fd = card->fd, .events = POLLIN };
	struct drm_event_vblank event;
	int ret = guest_ioctl(card, DRM_IOCTL_MODE_PAGE_FLIP, &flip);

	if (ret)
		return ret;
	if (TEMP_FAILURE_RETRY(poll(&ready, 1, GUEST_EVENT_MS)) != 1)
		return -ETIME;

	return read(card->fd, &event, sizeof(event)) == sizeof(event) ? 0 : -EIO;
}

static int guest_wait_vblank(struct guest_card *card, unsigned int crtc, unsigned int frames,
			     unsigned int *count, long long *time_us)
{
	union drm_wait_vblank wait = {
		.request.type = _DRM_VBLANK_RELATIVE | crtc << _DRM_VBLANK_HIGH_CRTC_SHIFT,
		.request.sequence = frames,
	};
	int ret = guest_ioctl(card, DRM_IOCTL_WAIT_VBLANK, &wait);

	*count = wait.reply.sequence;
	*time_us = wait.reply.tval_sec * 1000000LL + wait.reply.tval_usec;

	return ret;
}

/* draw SEED */
static int guest_draw(const char *args, char *reply)
{
	return guest_open_card(&guest_panel) ?:
	       guest_set_crtc(&guest_panel, 0, 0, &guest_panel.mode, atoi(args));
}

/* flip SEED */
static int guest_flip(const char *args, char *reply)
{
	uint32_t fb;

	return guest_make_noise(&guest_panel, &guest_panel.mode, atoi(args), &fb) ?:
	       guest_page_flip(&guest_panel, 0, fb);
}

/* timed-flip SEED: the host's frame ends between the start of a frame and the flip's event */
static int guest_timed_flip(const char *args, char *reply)
{
	unsigned int before, after;
	uint32_t fb, earlier;
	long long time;
	int ret;

	/* As in a video. After a still picture, a flip may wait for a register's turn. */
	ret = guest_make_noise(&guest_panel, &guest_panel.mode, atoi(args), &fb) ?:
	      guest_make_noise(&guest_panel, &guest_panel.mode, 0, &earlier) ?:
	      guest_page_flip(&guest_panel, 0, earlier) ?:
	      guest_wait_vblank(&guest_host, guest_host.last, 1, &before, &time) ?:
	      guest_page_flip(&guest_panel, 0, fb) ?:
	      guest_wait_vblank(&guest_host, guest_host.last, 0, &after, &time);
	if (!ret)
		sprintf(reply, "%u", after - before);

	return ret;
}

static int guest_off(const char *args, char *reply)
{
	return guest_clear_crtc(&guest_panel, 0);
}

static void guest_ask_to_stop(int number)
{
	guest_stopping = true;
}

/* Tells @started of its first flip. Returns the errno that ended it, or 0 if it was asked to. */
static int guest_run_player(const uint32_t *fbs, int started)
{
	int ret = 0;

	guest_close_card(&guest_host);
	signal(SIGTERM, guest_ask_to_stop);
	for (unsigned int i = 0; !ret && !guest_stopping; i++) {
		ret = guest_page_flip(&guest_panel, 0, fbs[i % 2]);
		if (!ret && !i && write(started, "", 1) != 1)
			ret = -EPIPE;
	}

	return -ret;
}

/* play SEED: flips between that picture and the next, until the panel goes or is closed */
static int guest_play(const char *args, char *reply)
{
	int started[2], ret;
	uint32_t fbs[2];
	char byte;

	ret = guest_draw(args, reply) ?:
	      guest_make_noise(&guest_panel, &guest_panel.mode, atoi(args), &fbs[0]) ?:
	      guest_make_noise(&guest_panel, &guest_panel.mode, atoi(args) + 1, &fbs[1]);
	if (ret || pipe(started))
		return ret ?: -errno;

	guest_player = fork();
	if (!guest_player)
		_exit(guest_run_player(fbs, started[1]));

	close(started[1]);
	ret = read(started[0], &byte, 1) == 1 ? 0 : -ECHILD;
	close(started[0]);

	return ret;
}

static int guest_reap_player(void)
{
	int status = 0, ret = waitpid(guest_player, &status, 0) < 0 ? -errno : 0;

	guest_player = 0;

	return ret ?: WIFEXITED(status) ? -WEXITSTATUS(status) : -EINTR;
}

/* Waits for the player to see the panel go. Its last flip may be refused in several ways. */
static int guest_join(const char *args, char *reply)
{
	int ret = guest_reap_player();

	return ret == -ENODEV || ret == -EINVAL || ret == -EBUSY ? 0 : ret;
}

/* Ends a player that has had every flip taken and answered. */
static int guest_stop(const char *args, char *reply)
{
	return guest_player > 0 && !kill(guest_player, SIGTERM) ? guest_reap_player() : -ECHILD;
}

static int guest_close(const char *args, char *reply)
{
	if (guest_player > 0 && !kill(guest_player, SIGKILL))
		guest_reap_player();

	return guest_close_card(&guest_panel);
}

/* frames N: waits for so many of the panel's */
static int guest_frames(const char *args, char *reply)
{
	unsigned int count;
	long long time;

	return guest_wait_vblank(&guest_panel, 0, atoi(args), &count, &time);
}

/* vblanks N: the frames that panel and host count over N waits, and their last times apart */
static int guest_vblanks(const char *args, char *reply)
{
	unsigned int first = 0, last = 0, host_first, host_last;
	long long time, host_time;
	int ret;

	ret = guest_wait_vblank(&guest_host, guest_host.last, 1, &host_first, &host_time) ?:
	      guest_wait_vblank(&guest_panel, 0, 1, &first, &time) ?:
	      guest_wait_vblank(&guest_host, guest_host.last, 0, &host_first, &host_time);
	for (int i = 0; !ret && i < atoi(args); i++)
		ret = guest_wait_vblank(&guest_panel, 0, 1, &last, &time);
	ret = ret ?: guest_wait_vblank(&guest_host, guest_host.last, 0, &host_last, &host_time);
	if (!ret)
		sprintf(reply, "%u %u %lld", last - first, host_last - host_first,
			time - host_time);

	return ret;
}

/* wait N: the frames that the host counts during one wait for so many of the panel's */
static int guest_wait(const char *args, char *reply)
{
	unsigned int first, last, count;
	long long time;
	int ret;

	ret = guest_wait_vblank(&guest_host, guest_host.last, 1, &first, &time) ?:
	      guest_wait_vblank(&guest_panel, 0, atoi(args), &count, &time) ?:
	      guest_wait_vblank(&guest_host, guest_host.last, 0, &last, &time);
	if (!ret)
		sprintf(reply, "%u", last - first);

	return ret;
}

/* Becomes the host's master. */
static int guest_host_open(const char *args, char *reply)
{
	return guest_open_card(&guest_host);
}

static int guest_host_close(const char *args, char *reply)
{
	return guest_close_card(&guest_host);
}

/* host-off CRTC */
static int guest_host_off(const char *args, char *reply)
{
	return guest_clear_crtc(&guest_host, atoi(args) % GUEST_OUTPUTS);
}

/* host-monitor CRTC: shows a picture on the monitor */
static int guest_host_monitor(const char *args, char *reply)
{
	return guest_set_crtc(&guest_host, atoi(args) % GUEST_OUTPUTS, 0, &guest_host.mode, 0);
}

/* host-state CRTC: its framebuffer, and its mode's size and totals */
static int guest_host_state(const char *args, char *reply)
{
	struct drm_mode_crtc get = { .crtc_id = guest_host.crtcs[atoi(args) % GUEST_OUTPUTS] };
	int ret = guest_ioctl(&guest_host, DRM_IOCTL_MODE_GETCRTC, &get);

	sprintf(reply, "%u %u %u %u %u", get.fb_id, get.mode.hdisplay, get.mode.vdisplay,
		get.mode.htotal, get.mode.vtotal);

	return ret;
}

/* host-intrude set|flip: tries to put a picture of its own on the DPI pins */
static int guest_host_intrude(const char *args, char *reply)
{
	struct drm_mode_crtc get = { .crtc_id = guest_host.crtcs[guest_host.last] };
	unsigned int dpi = guest_host.last;
	uint32_t fb;
	int ret;

	ret = guest_ioctl(&guest_host, DRM_IOCTL_MODE_GETCRTC, &get);
	if (ret || !strcmp(args, "set"))
		return ret ?: guest_set_crtc(&guest_host, dpi, dpi, &get.mode, 0);

	return guest_make_noise(&guest_host, &get.mode, 0, &fb) ?:
	       guest_page_flip(&guest_host, dpi, fb);
}

const struct guest_command guest_kms_commands[] = {
	{ "draw", guest_draw },
	{ "flip", guest_flip },
	{ "timed-flip", guest_timed_flip },
	{ "off", guest_off },
	{ "play", guest_play },
	{ "join", guest_join },
	{ "stop", guest_stop },
	{ "close", guest_close },
	{ "frames", guest_frames },
	{ "vblanks", guest_vblanks },
	{ "wait", guest_wait },
	{ "host-open", guest_host_open },
	{ "host-close", guest_host_close },
	{ "host-off", guest_host_off },
	{ "host-monitor", guest_host_monitor },
	{ "host-state", guest_host_state },
	{ "host-intrude", guest_host_intrude },
	{ }
};

// SPDX-License-Identifier: GPL-2.0
/* Two dumb buffers and page flips, by the kernel's ioctls: programs do not link libdrm. */

#include <fcntl.h>
#include <glob.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "matrix.h"

/* The first word of a file in the display's folder. A container may have no /sys. */
static const char *dpled_kms_read(dev_t card, const char *name, char word[16], const char *usual)
{
	char path[96];
	FILE *file;

	snprintf(path, sizeof(path), "/sys/dev/char/%u:%u/device/%s",
		 major(card), minor(card), name);
	file = fopen(path, "re");
	if (!file || fscanf(file, "%15s", word) != 1)
		strcpy(word, usual);
	if (file)
		fclose(file);
	return word;
}

/* Returns 0 or -errno. dpled has one CRTC, one connector and one mode. */
static int dpled_kms_try(struct dpled_kms *kms, const char *path)
{
	char word[16], name[16] = "", *point;
	struct drm_version version = { .name = name, .name_len = sizeof(name) - 1 };
	struct drm_mode_card_res card = {
		.crtc_id_ptr = (uintptr_t)&kms->crtc, .count_crtcs = 1,
		.connector_id_ptr = (uintptr_t)&kms->connector, .count_connectors = 1,
	};
	struct stat node;

	/* Opening a monitor's card could take it from a desktop that is just starting. */
	if (stat(path, &node) ||
	    strcmp(dpled_kms_read(node.st_rdev, "uevent", word, "DRIVER=dpled"), "DRIVER=dpled"))
		return -ENODEV;
	kms->fd = open(path, O_RDWR | O_CLOEXEC | O_NOCTTY);
	if (kms->fd < 0)
		return -errno;
	if (ioctl(kms->fd, DRM_IOCTL_VERSION, &version) || strcmp(name, "dpled") ||
	    ioctl(kms->fd, DRM_IOCTL_MODE_GETRESOURCES, &card))
		return dpled_kms_close(kms), -ENODEV;

	/* Asking for no modes makes the kernel probe, which it does only for the DRM master. */
	for (int count = 0; count < 2; count++)
		ioctl(kms->fd, DRM_IOCTL_MODE_GETCONNECTOR, &(struct drm_mode_get_connector){
			.connector_id = kms->connector,
			.modes_ptr = (uintptr_t)&kms->mode, .count_modes = count });
	if (!kms->mode.clock)
		return dpled_kms_close(kms), -EBUSY;

	kms->width = kms->mode.hdisplay;
	kms->height = kms->mode.vdisplay;
	kms->is_rotated = atoi(dpled_kms_read(node.st_rdev, "nearest_rotation", word, "0"));
	kms->is_mirrored = atoi(dpled_kms_read(node.st_rdev, "nearest_mirror", word, "0"));
	dpled_kms_read(node.st_rdev, "curve", kms->curve, "gamma");
	/* strtod() would want a comma in some programs' locales. */
	kms->gamma = strtol(dpled_kms_read(node.st_rdev, "gamma", word, "2.2"), &point, 10);
	for (double unit = 0.1; *point && *++point; unit /= 10)
		kms->gamma += unit * (*point - '0');
	return 0;
}

static bool dpled_kms_fail(int error)
{
	return dpled_refuse("%s",
		error == EBUSY ? "another program is using the display" :
		error == EACCES ? "no permission; join the group video, and log in again" :
		error != ENODEV ? strerror(error) :
		getenv("DPLED_DEVICE") ? "DPLED_DEVICE: allowed: a dpled display's /dev/dri/cardN" :
		"there is no dpled display; is the module loaded, and what does dmesg say?");
}

bool dpled_kms_open(struct dpled_kms *kms, bool quiet)
{
	const char *wanted = getenv("DPLED_DEVICE");
	char pattern[PATH_MAX];
	int error = ENODEV;
	glob_t cards = {};

	*kms = (struct dpled_kms){ .fd = -1, .curve = "gamma", .gamma = 2.2 };
	wanted = wanted && *wanted ? wanted : "card*";
	snprintf(pattern, sizeof(pattern), "%s%s", strchr(wanted, '/') ? "" : "/dev/dri/", wanted);
	glob(pattern, 0, NULL, &cards);
	for (size_t i = 0; i < cards.gl_pathc && error; i++) {
		int result = -dpled_kms_try(kms, cards.gl_pathv[i]);

		error = result == ENODEV ? error : result;
	}
	globfree(&cards);
	return !error || (!quiet && dpled_kms_fail(error));
}

bool dpled_kms_light(struct dpled_kms *kms)
{
	struct drm_mode_crtc crtc = {
		.crtc_id = kms->crtc, .mode = kms->mode, .mode_valid = 1,
		.set_connectors_ptr = (uintptr_t)&kms->connector, .count_connectors = 1,
	};

	for (int i = 0; i < 2; i++) {
		struct drm_mode_create_dumb dumb = { .width = kms->width, .height = kms->height,
						     .bpp = 32 };
		bool failed = ioctl(kms->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb);
		struct drm_mode_map_dumb map = { .handle = dumb.handle };
		struct drm_mode_fb_cmd fb = { .width = dumb.width, .height = dumb.height, .bpp = 32,
					      .depth = 24, .pitch = dumb.pitch,
					      .handle = dumb.handle };
		void *memory = MAP_FAILED;

		if (!failed && !ioctl(kms->fd, DRM_IOCTL_MODE_ADDFB, &fb) &&
		    !ioctl(kms->fd, DRM_IOCTL_MODE_MAP_DUMB, &map))
			memory = mmap64(NULL, dumb.pitch * dumb.height, PROT_READ | PROT_WRITE,
					MAP_SHARED, kms->fd, map.offset);
		if (memory == MAP_FAILED)
			return dpled_kms_fail(errno);
		kms->maps[i] = memory;
		kms->pitch = dumb.pitch;
		kms->framebuffers[i] = fb.fb_id;
	}
	crtc.fb_id = kms->framebuffers[0];
	return !TEMP_FAILURE_RETRY(ioctl(kms->fd, DRM_IOCTL_MODE_SETCRTC, &crtc)) ||
	       dpled_kms_fail(errno == EACCES ? EBUSY : errno);
}

void dpled_kms_close(struct dpled_kms *kms)
{
	for (int i = 0; i < 2 && kms->maps[i]; i++)
		munmap(kms->maps[i], kms->pitch * kms->height);
	if (kms->fd >= 0)
		close(kms->fd);
	kms->fd = -1;
}

/* The interface has no way to report a lost display. Ending lets a service manager start anew. */
static uint32_t dpled_kms_await(struct dpled_kms *kms, unsigned long request, void *argument)
{
	struct drm_event_vblank event;

	if (TEMP_FAILURE_RETRY(ioctl(kms->fd, request, argument)) ||
	    TEMP_FAILURE_RETRY(read(kms->fd, &event, sizeof(event))) < 0) {
		warn("the display is lost");
		_exit(EXIT_FAILURE);
	}
	return event.sequence;
}

uint32_t dpled_kms_flip(struct dpled_kms *kms, const uint32_t *pixels)
{
	kms->front ^= 1;
	for (int y = 0; y < kms->height; y++)
		memcpy(kms->maps[kms->front] + y * kms->pitch, pixels + y * kms->width,
		       kms->width * sizeof(*pixels));
	return dpled_kms_await(kms, DRM_IOCTL_MODE_PAGE_FLIP, &(struct drm_mode_crtc_page_flip){
		.crtc_id = kms->crtc, .fb_id = kms->framebuffers[kms->front],
		.flags = DRM_MODE_PAGE_FLIP_EVENT });
}

uint32_t dpled_kms_wait(struct dpled_kms *kms, uint32_t vblank)
{
	return dpled_kms_await(kms, DRM_IOCTL_WAIT_VBLANK, &(union drm_wait_vblank){
		.request = { .type = _DRM_VBLANK_EVENT, .sequence = vblank } });
}

// SPDX-License-Identifier: GPL-2.0
/* The driver's displays, as sysfs shows them. */

#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "core/base/text.h"
#include "device.h"

#define DPLED_DEVICE_MAX_FILE	65536
#define DPLED_DRM_MAJOR		226

const char *dpled_sysfs_root(void)
{
	return getenv("DPLED_SYSFS") ?: "/sys";
}

static bool dpled_device_of_card(struct dpled_device *device, const char *card)
{
	char path[PATH_MAX], driver[PATH_MAX];

	/* Connectors are in the same directory, as card0-DPI-1 and the like. */
	if (dpled_text_to_number(dpled_text_of(strrchr(card, '/') + strlen("/card")), false,
				 &device->card))
		return false;

	snprintf(path, sizeof(path), "%s/device/driver", card);
	if (!realpath(path, driver) || strcmp(basename(driver), "dpled"))
		return false;

	snprintf(path, sizeof(path), "%s/device", card);
	if (!realpath(path, device->sysfs))
		return false;
	snprintf(device->name, sizeof(device->name), "%s", basename(device->sysfs));

	return true;
}

static int dpled_device_compare(const void *a, const void *b)
{
	return ((const struct dpled_device *)a)->card - ((const struct dpled_device *)b)->card;
}

int dpled_device_list(struct dpled_device devices[DPLED_MAX_DEVICES])
{
	char pattern[PATH_MAX];
	glob_t cards = {};
	int count = 0;
	size_t i;

	snprintf(pattern, sizeof(pattern), "%s/class/drm/card*", dpled_sysfs_root());
	glob(pattern, 0, NULL, &cards);
	for (i = 0; i < cards.gl_pathc && count < DPLED_MAX_DEVICES; i++)
		count += dpled_device_of_card(&devices[count], cards.gl_pathv[i]);
	globfree(&cards);
	qsort(devices, count, sizeof(*devices), dpled_device_compare);

	return count;
}

static bool dpled_device_is(const struct dpled_device *device, const char *wanted)
{
	struct stat node;
	char card[16];

	/* A link, or a container's node, may have any name. */
	if (strchr(wanted, '/') && !stat(wanted, &node) && S_ISCHR(node.st_mode))
		return node.st_rdev == makedev(DPLED_DRM_MAJOR, device->card);
	wanted = basename(wanted);
	snprintf(card, sizeof(card), "card%u", device->card);

	return !strcmp(wanted, device->name) || !strcmp(wanted, card) ||
	       !strcmp(wanted, card + strlen("card"));
}

int dpled_device_find(struct dpled_device *device, const char *wanted, struct dpled_error *err)
{
	static struct dpled_device devices[DPLED_MAX_DEVICES];
	int count = dpled_device_list(devices), i;

	if (!count)
		return dpled_fail(err, -ENODEV,
				  "there is no dpled display; is the module loaded, and what does dmesg say?");

	for (i = 0; i < count; i++) {
		if (wanted ? dpled_device_is(&devices[i], wanted) : count == 1) {
			*device = devices[i];
			return 0;
		}
	}

	if (wanted)
		dpled_fail(err, 0, "--device: \"%.40s\" is no dpled display; allowed:", wanted);
	else
		dpled_fail(err, 0, "there are several displays, so --device is needed; allowed:");
	for (i = 0; i < count; i++)
		dpled_error_append(err, "%s %s (card%u)", i ? "," : "", devices[i].name,
				   devices[i].card);

	return -ENODEV;
}

int dpled_device_find_any(struct dpled_device *device, const char *wanted, struct dpled_error *err)
{
	int ret = dpled_device_find(device, wanted, err), count = 0;
	char pattern[PATH_MAX];
	glob_t nodes = {};
	size_t i;

	if (!ret)
		return 0;

	/* Only a display's node has this property. */
	snprintf(pattern, sizeof(pattern), "%s/bus/platform/devices/*/of_node/depuw,module-size",
		 dpled_sysfs_root());
	glob(pattern, 0, NULL, &nodes);
	for (i = 0; i < nodes.gl_pathc; i++) {
		char *path = nodes.gl_pathv[i];

		*strstr(path, "/of_node/") = '\0';
		if ((wanted && strcmp(wanted, basename(path))) || !realpath(path, device->sysfs))
			continue;
		snprintf(device->name, sizeof(device->name), "%s", basename(path));
		device->card = U32_MAX;
		count++;
	}
	globfree(&nodes);

	return count == 1 ? 0 : ret;
}

int dpled_device_read(const struct dpled_device *device, const char *file, struct dpled_bytes *text,
		      struct dpled_error *err)
{
	char path[PATH_MAX + NAME_MAX];
	int ret;

	snprintf(path, sizeof(path), "%s/%s", device->sysfs, file);
	ret = dpled_file_read(text, path, DPLED_DEVICE_MAX_FILE, err);
	while (!ret && text->length && text->data[text->length - 1] == '\n')
		text->data[--text->length] = '\0';

	return ret;
}

static int dpled_device_refusal(const struct dpled_device *device, const char *path,
				struct dpled_error *err)
{
	int ret = dpled_fail_errno(err, path);
	struct dpled_error ignored;
	struct dpled_bytes reason;

	if (ret == -EACCES || ret == -EPERM)
		dpled_error_append(err, "; only root may change settings");
	if (ret == -EROFS)
		dpled_error_append(err, "; a container needs %s mounted writable", device->sysfs);
	if ((ret == -EINVAL || ret == -ERANGE) &&
	    !dpled_device_read(device, "last_error", &reason, &ignored)) {
		if (reason.length)
			dpled_fail(err, ret, "%s", reason.data);
		free(reason.data);
	}

	return ret;
}

int dpled_device_write(const struct dpled_device *device, const char *file, const char *text,
		       struct dpled_error *err)
{
	char path[PATH_MAX + NAME_MAX];
	ssize_t written = -1;
	int fd, ret = 0;

	snprintf(path, sizeof(path), "%s/%s", device->sysfs, file);
	fd = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
	if (fd >= 0)
		written = write(fd, text, strlen(text));

	if (written < 0)
		ret = dpled_device_refusal(device, path, err);
	else if ((size_t)written < strlen(text))
		ret = dpled_fail(err, -EIO, "%s: took only %zd bytes", path, written);
	if (fd >= 0)
		close(fd);

	return ret;
}

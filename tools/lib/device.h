/* SPDX-License-Identifier: GPL-2.0 */
/* Finds the driver's displays in sysfs, and reads and writes their files. */
#ifndef DPLED_DEVICE_H
#define DPLED_DEVICE_H

#include "file.h"

#define DPLED_MAX_DEVICES	64

/**
 * struct dpled_device - one display
 * @card: N in /dev/dri/cardN
 * @name: the platform device's, which stays the same from boot to boot
 * @sysfs: the directory that holds its settings
 */
struct dpled_device {
	u32 card;
	char name[NAME_MAX + 1];
	char sysfs[PATH_MAX];
};

/* "/sys", unless $DPLED_SYSFS says otherwise. */
const char *dpled_sysfs_root(void);

/* Returns how many there are, in order of card. */
int dpled_device_list(struct dpled_device devices[DPLED_MAX_DEVICES]);

/* @wanted is a name, "card1", "1" or "/dev/dri/card1"; or NULL for the only display. */
int dpled_device_find(struct dpled_device *device, const char *wanted, struct dpled_error *err);

/* The same, but also finds a display that the driver has not bound, which has no @card. */
int dpled_device_find_any(struct dpled_device *device, const char *wanted, struct dpled_error *err);

/* The text comes without its last newline. */
int dpled_device_read(const struct dpled_device *device, const char *file, struct dpled_bytes *text,
		      struct dpled_error *err);

/* One write(). If the driver refuses it, @err has the driver's own reason. */
int dpled_device_write(const struct dpled_device *device, const char *file, const char *text,
		       struct dpled_error *err);

#endif

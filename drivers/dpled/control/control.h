/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CONTROL_H
#define DPLED_CONTROL_H

struct attribute_group;
struct drm_minor;

extern const struct attribute_group *dpled_sysfs_groups[];
extern const struct attribute_group dpled_description_group;
/* The driver's own files, through which a display is described anew. */
extern const struct attribute_group *dpled_driver_groups[];

/* Makes the files of the named settings, before the driver is registered. */
int dpled_sysfs_init(void);
void dpled_sysfs_exit(void);

#ifdef CONFIG_DEBUG_FS
void dpled_debugfs_init(struct drm_minor *minor);
#else
#define dpled_debugfs_init	NULL
#endif

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_CONSOLE_H
#define DPLED_DPI_CONSOLE_H

#include <linux/types.h>

struct drm_device;

/* Whether every connected monitor of @drm shows its fbdev console and nothing else. */
bool dpled_dpi_console_is_shown(struct drm_device *drm);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The differences between the kernels that the driver builds on. The rest of
 * the source is written for the newest.
 */
#ifndef DPLED_COMPAT_H
#define DPLED_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/unaligned.h>

#include <drm/drm_fbdev_shmem.h>

#define DPLED_FBDEV_DRIVER_OPS		.date = "0"
#define dpled_fbdev_setup(drm)		drm_fbdev_shmem_setup(drm, 32)

static inline void dpled_hrtimer_setup(struct hrtimer *timer,
				       enum hrtimer_restart (*function)(struct hrtimer *),
				       clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#endif

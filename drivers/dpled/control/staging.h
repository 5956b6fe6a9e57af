/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_STAGING_H
#define DPLED_STAGING_H

#include "core/settings/description.h"

struct file;

/* The caller serialises these. A write ends within DPLED_MAX_DESCRIPTION bytes. */
int dpled_staging_write(const struct file *file, const char *buf, size_t at, size_t count);

/*
 * Hands over the text that the current task's script wrote. Returns NULL if nobody
 * has written any, ERR_PTR(-EBUSY) if only others have, or ERR_PTR(-ENOMEM).
 */
struct dpled_description *dpled_staging_take(void);

void dpled_staging_exit(void);

#endif

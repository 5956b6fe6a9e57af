/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's log, where a probe leaves its reasons. */
#ifndef CTL_KERNEL_LOG_H
#define CTL_KERNEL_LOG_H

#include "core/base/base.h"

#define CTL_LOG_WARNING	4

struct ctl_log_line {
	u32 level;
	const char *text;
	char record[8192];
};

/* $DPLED_ROOT, or "": what comes before /boot, /dev, /lib and /proc. */
const char *ctl_root(void);

/* Returns NULL if the log cannot be read. With @from_now, it starts at the next message. */
FILE *ctl_log_open(bool from_now);
/* Returns false at the end, and never waits. */
bool ctl_log_next(FILE *log, struct ctl_log_line *line);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The conditional filters of config.txt, such as [pi4]. */
#ifndef CTL_BOOT_FILTER_H
#define CTL_BOOT_FILTER_H

#include "core/base/text.h"

/* Whether the firmware will obey a line at the next boot. Two conditions combine with min(). */
enum ctl_applies {
	CTL_SKIPPED,
	CTL_UNCERTAIN,
	CTL_OBEYED,
};

/**
 * struct ctl_pi - what filters can ask about this Raspberry Pi
 * @types: a bit for each board type, as in a revision code, that it may be
 * @serial: the last eight digits of its serial number; empty if not known
 */
struct ctl_pi {
	u32 types;
	char serial[9];
};

/* A filter replaces the last one of its kind, and combines with the other kinds. */
enum ctl_filter_kind {
	CTL_FILTER_MODEL,
	CTL_FILTER_SERIAL,
	CTL_FILTER_OFF,
	CTL_FILTER_AT_BOOT,
	CTL_FILTER_KINDS,
};

struct ctl_filters {
	enum ctl_applies kinds[CTL_FILTER_KINDS];
};

struct ctl_pi ctl_pi_detect(void);

void ctl_filters_reset(struct ctl_filters *filters);
/* @name is what stands between the brackets. */
void ctl_filters_take(struct ctl_filters *filters, const struct ctl_pi *pi, struct dpled_text name);
enum ctl_applies ctl_filters_verdict(const struct ctl_filters *filters);

#endif

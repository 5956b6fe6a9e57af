/* SPDX-License-Identifier: GPL-2.0 */
/* Pieces of text that are not NUL-terminated. */
#ifndef CTL_SPAN_H
#define CTL_SPAN_H

#include "core/base/base.h"

/* A piece of the capture, which has no terminating NUL. */
struct ctl_span {
	const char *at;
	size_t length;
};

static inline void ctl_span_advance(struct ctl_span *text, size_t length)
{
	text->at += length;
	text->length -= length;
}

struct ctl_span ctl_span_line(struct ctl_span *rest);
struct ctl_span ctl_span_trim(struct ctl_span text);
struct ctl_span ctl_span_cut(struct ctl_span *rest, char separator);
bool ctl_span_is(struct ctl_span text, const char *word);
bool ctl_span_skip(struct ctl_span *text, const char *prefix);
bool ctl_span_number(struct ctl_span *text, double *value);
double ctl_span_unit(struct ctl_span text, const char *unit);
double ctl_span_rate(struct ctl_span text);
int ctl_span_shown(struct ctl_span text);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A logic analyser's files. */
#ifndef CTL_CAPTURE_H
#define CTL_CAPTURE_H

#include "trace.h"

struct ctl_capture_options {
	const char *channels;	/* such as "D0=CLK,D1=LAT,D2=R1"; may be NULL */
	bool word_per_edge;	/* sample on both DCLK edges */
};

/* Reads a VCD or sigrok CSV capture, told apart by content. @options may be NULL. */
int ctl_capture_parse(struct ctl_trace *trace, const char *text, size_t length,
		      const struct ctl_capture_options *options, struct dpled_error *error);

#endif

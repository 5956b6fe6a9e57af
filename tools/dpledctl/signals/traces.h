/* SPDX-License-Identifier: GPL-2.0 */
/* Trace files and captures, as encode and decode name them. */
#ifndef CTL_TRACES_H
#define CTL_TRACES_H

#include "dpledctl/captures/capture.h"
#include "dpledctl/ctl.h"

#define CTL_MAX_CAPTURE_BYTES	(512U << 20)

/* Whether the file is a logic analyser's, which is text, and not a trace. */
bool ctl_is_capture(const char *path);

/* Refuses a name whose words are too narrow for the panel's colour sets. */
int ctl_check_trace_name(const char *path, const struct dpled_desc *desc, struct dpled_error *err);

int ctl_load_trace(struct ctl_trace *trace, const char *path,
		   const struct ctl_capture_options *options, struct dpled_error *err);

/* The name decides the format: .vcd, .u32, or else 16-bit words. */
int ctl_save_trace(const struct ctl_trace *trace, const char *path, struct dpled_error *err);
int ctl_save_vcd(const struct ctl_trace *trace, const char *path, struct dpled_error *err);

#endif

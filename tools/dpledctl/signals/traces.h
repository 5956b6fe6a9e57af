/* SPDX-License-Identifier: GPL-2.0 */
/* Trace files, as encode and decode name them. */
#ifndef CTL_TRACES_H
#define CTL_TRACES_H

#include "dpledctl/captures/capture.h"
#include "dpledctl/ctl.h"

/* Refuses a name whose format cannot hold the panel's signals. */
int ctl_check_trace_name(const char *path, const struct dpled_desc *desc, struct dpled_error *err);

/* The name decides the format: .vcd, 32-bit words for .u32 and .pins, or else 16-bit words. */
int ctl_save_trace(const struct ctl_trace *trace, const char *path, struct dpled_error *err);

#endif

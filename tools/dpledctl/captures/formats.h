/* SPDX-License-Identifier: GPL-2.0 */
/* The reader of each format. */
#ifndef CTL_FORMATS_H
#define CTL_FORMATS_H

#include "sampler.h"

bool ctl_is_vcd(struct ctl_span text);
int ctl_read_vcd(struct ctl_capture *capture);
int ctl_read_csv(struct ctl_capture *capture);
int ctl_read_sigrok(struct ctl_capture *capture);

#endif

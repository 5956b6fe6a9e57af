/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of logic-analyser captures share. */
#ifndef CTL_SAMPLER_H
#define CTL_SAMPLER_H

#include "span.h"
#include "trace.h"

#define CTL_MAX_CHANNELS	256
#define CTL_RATE_PERIODS	65536

struct ctl_capture {
	struct ctl_trace *trace;
	struct dpled_error *error;
	size_t room;
	struct ctl_span renamed[CTL_BIT_CLK + 1];	/* the user's channel for each signal */
	uint32_t found;		/* the signals that have a channel */
	size_t line;

	bool started, dclk;
	double last_rise;
	double *periods;
	size_t num_periods;
};

__printf(2, 3)
int ctl_capture_fail(struct ctl_capture *capture, const char *format, ...);
uint32_t ctl_capture_signal(const struct ctl_capture *capture, struct ctl_span channel);
int ctl_capture_claim(struct ctl_capture *capture, uint32_t signal, struct ctl_span channel);
int ctl_capture_check_channels(struct ctl_capture *capture);
int ctl_capture_sample(struct ctl_capture *capture, double seconds, uint32_t pins);

int ctl_capture_map(struct ctl_capture *capture, const char *map);
uint32_t ctl_capture_dclk(struct ctl_capture *capture);

#endif

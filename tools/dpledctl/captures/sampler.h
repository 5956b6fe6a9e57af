/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of logic-analyser captures share. */
#ifndef CTL_SAMPLER_H
#define CTL_SAMPLER_H

#include "capture.h"

#define CTL_MAX_CHANNELS	256
#define CTL_RATE_PERIODS	65536

struct ctl_capture {
	struct ctl_input *input;
	struct dpled_error *error;
	size_t line;		/* 0 in a file that has no lines */

	struct ctl_trace piece;
	uint64_t words;		/* in all pieces so far */
	ctl_piece_fn *take;
	void *take_data;

	struct ctl_span renamed[CTL_BIT_CLK + 1];	/* the user's channel for each signal */
	uint32_t found;		/* the signals that have a channel */
	struct dpled_error names;	/* of all channels, for a message */

	double sample_hz;	/* as the file states it, or 0 */
	bool started;
	uint32_t pins;		/* in the last sample */
	uint64_t edges;		/* that have given a word */
	double last_edge, last_rise;
	double shortest;	/* time between two edges of DCLK */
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
/* Hands on the words that have gathered. */
int ctl_capture_flush(struct ctl_capture *capture);

static inline int ctl_capture_word(struct ctl_capture *capture, uint32_t word)
{
	struct ctl_trace *piece = &capture->piece;

	piece->words[piece->count++] = word;
	capture->words++;

	return piece->count == CTL_PIECE_WORDS ? ctl_capture_flush(capture) : 0;
}

#endif

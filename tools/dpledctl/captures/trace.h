/* SPDX-License-Identifier: GPL-2.0 */
/* Traces: one word for each DCLK, in memory and in files. */
#ifndef CTL_TRACE_H
#define CTL_TRACE_H

#include "core/base/base.h"
#include "emulator/emulator.h"

#define CTL_MAX_TRACE_WORDS	0x10000000
/* An exported VCD counts in nanoseconds, and a clock takes up to four steps. */
#define CTL_MAX_DCLK_HZ		250000000

/* In a sample, DCLK takes the one bit that a trace word leaves free. */
#define CTL_BIT_CLK		EMU_SIGNALS
#define CTL_CLK			EMU_MASK(CTL_BIT_CLK)

extern const char *const ctl_signal_names[CTL_BIT_CLK + 1];

struct ctl_trace {
	uint32_t *words;
	/* If not NULL, each word's time; one with CTL_CLK is then a change between two edges. */
	double *seconds;
	size_t count;
	uint32_t dclk_hz;	/* measured from a capture; 0 if not known */
	bool word_per_edge;
	double sample_hz;	/* of a capture; 0 if not known */
};

struct ctl_vcd_writer {
	FILE *out;
	uint32_t shown, pins;
	bool word_per_edge;
	double step;		/* in the file's unit of time */
	uint64_t words;
};

void ctl_trace_free(struct ctl_trace *trace);
int ctl_trace_grow(struct ctl_trace *trace, size_t *room, size_t more, struct dpled_error *error);
/* The signals that are ever high. */
uint32_t ctl_trace_signals(const struct ctl_trace *trace);
/* Appends words to a trace file that is written piece by piece. */
int ctl_trace_write(FILE *out, const uint32_t *words, size_t count, unsigned int word_bits);

/* Shows HUB75's lines and @signals. Write errors are left in @out for the caller to find. */
void ctl_vcd_begin(struct ctl_vcd_writer *vcd, FILE *out, uint32_t signals, uint32_t dclk_hz,
		   bool word_per_edge);
void ctl_vcd_write(struct ctl_vcd_writer *vcd, const uint32_t *words, size_t count);
void ctl_vcd_end(struct ctl_vcd_writer *vcd);
/* All three at once. Needs @trace->dclk_hz. */
void ctl_trace_write_vcd(const struct ctl_trace *trace, FILE *out);

#endif

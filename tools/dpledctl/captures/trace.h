/* SPDX-License-Identifier: GPL-2.0 */
/* Traces: one word for each DCLK, in memory and in files. */
#ifndef CTL_TRACE_H
#define CTL_TRACE_H

#include "core/base/base.h"
#include "emulator/emulator.h"

#define CTL_MAX_TRACE_WORDS	0x10000000

/* In a sample, DCLK takes the one bit that a trace word leaves free. */
#define CTL_BIT_CLK		EMU_SIGNALS
#define CTL_CLK			EMU_MASK(CTL_BIT_CLK)

extern const char *const ctl_signal_names[CTL_BIT_CLK + 1];

struct ctl_trace {
	uint32_t *words;
	size_t count;
	uint32_t dclk_hz;	/* measured from a capture; 0 if not known */
	bool word_per_edge;
};

void ctl_trace_free(struct ctl_trace *trace);
/* Words are 32 bits wide if @path ends in .u32, else 16. */
int ctl_trace_load(struct ctl_trace *trace, const char *path, struct dpled_error *error);
int ctl_trace_parse(struct ctl_trace *trace, const void *bytes, size_t length,
		    unsigned int word_bits, struct dpled_error *error);
int ctl_trace_save(const struct ctl_trace *trace, const char *path, struct dpled_error *error);
/* Appends words to a trace file that is written piece by piece. */
int ctl_trace_write(FILE *out, const uint32_t *words, size_t count, unsigned int word_bits);
/* Needs @trace->dclk_hz. Colour lines beyond the first six appear if they are used. */
int ctl_trace_write_vcd(const struct ctl_trace *trace, FILE *out, struct dpled_error *error);
int ctl_trace_grow(struct ctl_trace *trace, size_t *room, size_t more, struct dpled_error *error);

#endif

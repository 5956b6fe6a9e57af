// SPDX-License-Identifier: GPL-2.0
/* Trace files, and their export to VCD. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "trace.h"

#define CHUNK_WORDS	4096

const char *const ctl_signal_names[CTL_BIT_CLK + 1] = {
	"R1", "G1", "B1", "R2", "G2", "B2", "LE", "ROW", "A", "B", "C", "D", "E",
	"R3", "G3", "B3", "R4", "G4", "B4", "R5", "G5", "B5", "R6", "G6", "B6",
	"R7", "G7", "B7", "R8", "G8", "B8", "DCLK",
};

void ctl_trace_free(struct ctl_trace *trace)
{
	free(trace->words);
	memset(trace, 0, sizeof(*trace));
}

/* Makes room for @more words. @room is how many the trace has room for. */
int ctl_trace_grow(struct ctl_trace *trace, size_t *room, size_t more, struct dpled_error *error)
{
	size_t need = trace->count + more;
	uint32_t *words;

	if (need > CTL_MAX_TRACE_WORDS)
		return dpled_fail(error, -EFBIG, "a trace may have at most %u words",
				CTL_MAX_TRACE_WORDS);
	if (need <= *room)
		return 0;
	if (need < 2 * *room)
		need = 2 * *room;
	words = realloc(trace->words, need * sizeof(*words));
	if (!words)
		return dpled_fail(error, -ENOMEM, "out of memory");
	trace->words = words;
	*room = need;
	return 0;
}

int ctl_trace_write(FILE *out, const uint32_t *words, size_t count, unsigned int word_bits)
{
	uint8_t bytes[4 * CHUNK_WORDS];

	if (word_bits != 16 && word_bits != 32)
		return -EINVAL;
	while (count) {
		size_t part = count < CHUNK_WORDS ? count : CHUNK_WORDS, length = 0;

		for (size_t i = 0; i < part; i++)
			for (unsigned int shift = 0; shift < word_bits; shift += 8)
				bytes[length++] = words[i] >> shift;
		if (fwrite(bytes, 1, length, out) != length)
			return -errno;
		words += part;
		count -= part;
	}
	return 0;
}

uint32_t ctl_trace_signals(const struct ctl_trace *trace)
{
	uint32_t used = 0;

	for (size_t i = 0; i < trace->count; i++)
		used |= trace->words[i];
	return used;
}

static char vcd_id(unsigned int signal)
{
	return signal < 26 ? 'a' + signal : 'A' + signal - 26;
}

static void write_vcd_changes(FILE *out, uintmax_t time, uint32_t pins, uint32_t changed)
{
	if (!changed)
		return;
	fprintf(out, "#%ju\n", time);
	for (; changed; changed &= changed - 1) {
		unsigned int signal = __builtin_ctz(changed);
		char change[] = { '0' + (pins >> signal & 1), vcd_id(signal), '\n' };

		fwrite(change, 1, sizeof(change), out);
	}
}

void ctl_vcd_begin(struct ctl_vcd_writer *vcd, FILE *out, uint32_t signals, uint32_t dclk_hz,
		   bool word_per_edge)
{
	/* Each word takes two steps: one sets the pins up, and one clocks. */
	uint64_t steps_hz = (uint64_t)dclk_hz * (word_per_edge ? 4 : 2);
	/* PulseView makes a sample of every time unit, so a coarse one saves memory. */
	unsigned int unit_ns = 100000000 % steps_hz ? 1 : 10;

	*vcd = (struct ctl_vcd_writer){
		.out = out,
		.shown = signals | ((1U << EMU_BIT_MORE_COLOURS) - 1) | CTL_CLK,
		.word_per_edge = word_per_edge,
		.step = 1e9 / unit_ns / steps_hz,
	};

	fprintf(out, "$version dpled $end\n$timescale %u ns $end\n$scope module hub75 $end\n",
		unit_ns);
	for (unsigned int signal = 0; signal <= CTL_BIT_CLK; signal++)
		if (vcd->shown >> signal & 1)
			fprintf(out, "$var wire 1 %c %s $end\n", vcd_id(signal),
				ctl_signal_names[signal]);
	fputs("$upscope $end\n$enddefinitions $end\n", out);
}

void ctl_vcd_write(struct ctl_vcd_writer *vcd, const uint32_t *words, size_t count)
{
	for (size_t i = 0; i < count; i++, vcd->words++) {
		uint32_t next = (words[i] & vcd->shown & ~CTL_CLK) |
				(vcd->word_per_edge ? vcd->pins & CTL_CLK : 0);

		write_vcd_changes(vcd->out, 2.0 * vcd->words * vcd->step + 0.5, next,
				  vcd->words ? next ^ vcd->pins : vcd->shown);
		vcd->pins = next ^ CTL_CLK;
		write_vcd_changes(vcd->out, (2.0 * vcd->words + 1) * vcd->step + 0.5, vcd->pins,
				  CTL_CLK);
	}
}

void ctl_vcd_end(struct ctl_vcd_writer *vcd)
{
	fprintf(vcd->out, "#%ju\n", (uintmax_t)(2.0 * vcd->words * vcd->step + 0.5));
}

void ctl_trace_write_vcd(const struct ctl_trace *trace, FILE *out)
{
	struct ctl_vcd_writer vcd;

	ctl_vcd_begin(&vcd, out, ctl_trace_signals(trace), trace->dclk_hz, trace->word_per_edge);
	ctl_vcd_write(&vcd, trace->words, trace->count);
	ctl_vcd_end(&vcd);
}

// SPDX-License-Identifier: GPL-2.0
/* Trace files, and their export to VCD. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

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

static unsigned int word_bits_of(const char *path)
{
	const char *suffix = strrchr(path, '.');

	return suffix && !strcasecmp(suffix, ".u32") ? 32 : 16;
}

static int append(struct ctl_trace *trace, size_t *room, const uint8_t *bytes, size_t length,
		  unsigned int word_bits, struct dpled_error *error)
{
	unsigned int size = word_bits / 8;
	int ret;

	if (length % size)
		return dpled_fail(error, -EINVAL, "the trace ends inside a %u-bit word", word_bits);
	ret = ctl_trace_grow(trace, room, length / size, error);
	for (; !ret && length; length -= size, bytes += size) {
		uint32_t word = bytes[0] | bytes[1] << 8;

		if (size == 4)
			word |= bytes[2] << 16 | (uint32_t)bytes[3] << 24;
		trace->words[trace->count++] = word;
	}
	return ret;
}

int ctl_trace_parse(struct ctl_trace *trace, const void *bytes, size_t length,
		    unsigned int word_bits, struct dpled_error *error)
{
	size_t room = 0;

	memset(trace, 0, sizeof(*trace));
	if (word_bits != 16 && word_bits != 32)
		return dpled_fail(error, -EINVAL, "words of %u bits: allowed 16, 32", word_bits);
	return append(trace, &room, bytes, length, word_bits, error);
}

static int read_words(struct ctl_trace *trace, FILE *in, unsigned int word_bits,
		      struct dpled_error *error)
{
	uint8_t bytes[4 * CHUNK_WORDS];
	size_t room = 0, length;
	struct stat file;
	int ret = 0;

	/* A file that is too long is refused before any of it is read. */
	if (!fstat(fileno(in), &file) && S_ISREG(file.st_mode)) {
		uint64_t words = file.st_size / (word_bits / 8);

		ret = ctl_trace_grow(trace, &room, words > CTL_MAX_TRACE_WORDS ?
				     CTL_MAX_TRACE_WORDS + 1 : words, error);
	}
	while (!ret && (length = fread(bytes, 1, sizeof(bytes), in)))
		ret = append(trace, &room, bytes, length, word_bits, error);
	if (!ret && ferror(in))
		return dpled_fail(error, -errno, "%s", strerror(errno));
	return ret;
}

int ctl_trace_load(struct ctl_trace *trace, const char *path, struct dpled_error *error)
{
	FILE *in = fopen(path, "rb");
	struct dpled_error why;
	int ret;

	memset(trace, 0, sizeof(*trace));
	if (!in)
		return dpled_fail(error, -errno, "%s: %s", path, strerror(errno));
	ret = read_words(trace, in, word_bits_of(path), &why);
	fclose(in);
	if (!ret)
		return 0;
	ctl_trace_free(trace);
	return dpled_fail(error, ret, "%s: %s", path, why.text);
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

static uint32_t signals_used(const struct ctl_trace *trace)
{
	uint32_t used = 0;

	for (size_t i = 0; i < trace->count; i++)
		used |= trace->words[i];
	return used;
}

int ctl_trace_save(const struct ctl_trace *trace, const char *path, struct dpled_error *error)
{
	unsigned int word_bits = word_bits_of(path);
	FILE *out;
	int ret;

	if (word_bits == 16 && signals_used(trace) > UINT16_MAX)
		return dpled_fail(error, -ERANGE,
				"%s: more than three colour sets need a name that ends in .u32",
				path);
	out = fopen(path, "wb");
	if (!out)
		return dpled_fail(error, -errno, "%s: %s", path, strerror(errno));
	ret = ctl_trace_write(out, trace->words, trace->count, word_bits);
	if (fclose(out) && !ret)
		ret = -errno;
	return ret ? dpled_fail(error, ret, "%s: %s", path, strerror(-ret)) : 0;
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

int ctl_trace_write_vcd(const struct ctl_trace *trace, FILE *out, struct dpled_error *error)
{
	uint32_t shown = signals_used(trace) | ((1U << EMU_BIT_MORE_COLOURS) - 1) | CTL_CLK;
	/* Each word takes two steps: one sets the pins up, and one clocks. */
	uint64_t steps_hz = (uint64_t)trace->dclk_hz * (trace->word_per_edge ? 4 : 2);
	uint32_t pins = 0;
	unsigned int unit_ns;
	double step;

	if (!steps_hz || steps_hz > 1000000000)
		return dpled_fail(error, -EINVAL, "DCLK %u Hz: allowed 1 to 250000000",
				trace->dclk_hz);
	/* PulseView makes a sample of every time unit, so a coarse one saves memory. */
	unit_ns = 100000000 % steps_hz ? 1 : 10;
	step = 1e9 / unit_ns / steps_hz;

	fprintf(out, "$version dpled $end\n$timescale %u ns $end\n$scope module hub75 $end\n",
		unit_ns);
	for (unsigned int signal = 0; signal <= CTL_BIT_CLK; signal++)
		if (shown >> signal & 1)
			fprintf(out, "$var wire 1 %c %s $end\n", vcd_id(signal),
				ctl_signal_names[signal]);
	fputs("$upscope $end\n$enddefinitions $end\n", out);

	for (size_t i = 0; i < trace->count; i++) {
		uint32_t next = (trace->words[i] & ~CTL_CLK) |
				(trace->word_per_edge ? pins & CTL_CLK : 0);

		write_vcd_changes(out, 2.0 * i * step + 0.5, next, i ? next ^ pins : shown);
		pins = next ^ CTL_CLK;
		write_vcd_changes(out, (2.0 * i + 1) * step + 0.5, pins, CTL_CLK);
	}
	fprintf(out, "#%ju\n", (uintmax_t)(2.0 * trace->count * step + 0.5));

	if (fflush(out) || ferror(out))
		return dpled_fail(error, -EIO, "the VCD could not be written: %s", strerror(errno));
	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* From a logic analyser's channels and samples to trace words. */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "capture.h"

/* Sampling stretches some periods by half; anything longer is a pause. */
#define LONGEST_PERIOD	1.75

const char *const emu_signal_names[EMU_BIT_CLK + 1] = {
	"R1", "G1", "B1", "R2", "G2", "B2", "LE", "ROW", "A", "B", "C", "D", "E",
	"R3", "G3", "B3", "R4", "G4", "B4", "R5", "G5", "B5", "R6", "G6", "B6",
	"R7", "G7", "B7", "R8", "G8", "B8", "DCLK",
};

static const struct {
	const char *name;
	unsigned int bit;
} aliases[] = {
	{ "LAT", EMU_BIT_LE }, { "LATCH", EMU_BIT_LE }, { "STB", EMU_BIT_LE },
	{ "OE", EMU_BIT_ROW }, { "CLK", EMU_BIT_CLK }, { "CLOCK", EMU_BIT_CLK },
};

int emu_capture_fail(struct emu_capture *capture, const char *format, ...)
{
	char text[sizeof(capture->error->text)];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	return emu_fail(capture->error, -EINVAL, "line %zu: %s", capture->line, text);
}

static int signal_named(struct emu_text name)
{
	for (unsigned int bit = 0; bit <= EMU_BIT_CLK; bit++)
		if (emu_text_is(name, emu_signal_names[bit]))
			return bit;
	for (size_t i = 0; i < EMU_COUNT(aliases); i++)
		if (emu_text_is(name, aliases[i].name))
			return aliases[i].bit;
	return -1;
}

static int read_channel_map(struct emu_capture *capture, const char *map)
{
	struct emu_text rest = { map, strlen(map) };

	while (rest.length) {
		struct emu_text entry = emu_text_cut(&rest, ','), signal = entry;
		struct emu_text channel = emu_text_cut(&signal, '=');
		int bit = signal_named(emu_text_trim(signal));

		if (!entry.length)
			continue;
		if (bit < 0 || !channel.length || capture->renamed[bit].length)
			return emu_fail(capture->error, -EINVAL,
					"channel map: \"%.*s\" must be CHANNEL=SIGNAL, with %s",
					emu_text_shown(entry), entry.at,
					"each of R1 to B8, LAT, OE, CLK and A to E at most once");
		capture->renamed[bit] = channel;
	}
	return 0;
}

/* The bit of a sample that @channel sets, or 0 if it is of no interest. */
uint32_t emu_capture_signal(const struct emu_capture *capture, struct emu_text channel)
{
	int named = signal_named(channel);

	for (unsigned int bit = 0; channel.length && bit <= EMU_BIT_CLK; bit++)
		if (capture->renamed[bit].length == channel.length &&
		    !strncasecmp(capture->renamed[bit].at, channel.at, channel.length))
			return 1U << bit;
	return named < 0 || capture->renamed[named].length ? 0 : 1U << named;
}

int emu_capture_claim(struct emu_capture *capture, uint32_t signal, struct emu_text channel)
{
	if (capture->found & signal)
		return emu_capture_fail(capture, "\"%.*s\" is a second channel for %s",
					emu_text_shown(channel), channel.at,
					emu_signal_names[__builtin_ctz(signal)]);
	capture->found |= signal;
	return 0;
}

int emu_capture_check_channels(struct emu_capture *capture)
{
	for (unsigned int bit = 0; bit <= EMU_BIT_CLK; bit++) {
		struct emu_text channel = capture->renamed[bit];

		if (channel.length && !(capture->found >> bit & 1))
			return emu_capture_fail(capture, "there is no channel \"%.*s\"",
						emu_text_shown(channel), channel.at);
	}
	if (!(capture->found & EMU_CLK))
		return emu_capture_fail(capture, "no channel is named CLK or DCLK; %s",
					"map one to it, as in D0=CLK");
	if (!(capture->found & EMU_LE))
		return emu_capture_fail(capture, "no channel is named LAT or LE; %s",
					"map one to it, as in D1=LAT");
	return 0;
}

/* As in sigrok's decoders, the pins are read in the first sample that shows the edge. */
int emu_capture_sample(struct emu_capture *capture, double seconds, uint32_t pins)
{
	struct emu_trace *trace = capture->trace;
	bool dclk = pins & EMU_CLK, edge = capture->started && dclk != capture->dclk;
	int ret;

	capture->started = true;
	capture->dclk = dclk;
	if (!edge || !(dclk || (trace->word_per_edge && trace->count)))
		return 0;

	if (dclk) {
		if (trace->count && capture->num_periods < EMU_RATE_PERIODS)
			capture->periods[capture->num_periods++] = seconds - capture->last_rise;
		capture->last_rise = seconds;
	}
	ret = emu_trace_grow(trace, &capture->room, 1, capture->error);
	if (!ret)
		trace->words[trace->count++] = pins & ~EMU_CLK;
	return ret;
}

static int by_size(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static uint32_t measure_dclk(struct emu_capture *capture)
{
	double *periods = capture->periods, sum = 0, longest;
	size_t count;

	if (!capture->num_periods)
		return 0;
	qsort(periods, capture->num_periods, sizeof(*periods), by_size);
	longest = periods[capture->num_periods / 2] * LONGEST_PERIOD;
	for (count = 0; count < capture->num_periods && periods[count] <= longest; count++)
		sum += periods[count];
	return sum > 0 && count / sum < UINT32_MAX ? count / sum + 0.5 : 0;
}

int emu_capture_parse(struct emu_trace *trace, const char *text, size_t length,
		      const struct emu_capture_options *options, struct emu_error *error)
{
	struct emu_capture capture = { .trace = trace, .error = error };
	struct emu_text all = { text, length };
	int ret;

	memset(trace, 0, sizeof(*trace));
	trace->word_per_edge = options && options->word_per_edge;
	if (!length)
		return emu_fail(error, -EINVAL, "the capture is empty");
	if (memchr(text, 0, length))
		return emu_fail(error, -EINVAL,
				"the capture is not UTF-8 text; export it as VCD or CSV");
	ret = read_channel_map(&capture, options && options->channels ? options->channels : "");
	if (ret)
		return ret;
	capture.periods = malloc(EMU_RATE_PERIODS * sizeof(*capture.periods));
	if (!capture.periods)
		return emu_fail(error, -ENOMEM, "out of memory");

	emu_text_skip(&all, "\xef\xbb\xbf");
	ret = emu_is_vcd(all) ? emu_read_vcd(&capture, all) : emu_read_csv(&capture, all);
	if (!ret && !trace->count)
		ret = emu_fail(error, -EINVAL, "DCLK never rises in the capture");
	if (ret)
		emu_trace_free(trace);
	else
		trace->dclk_hz = measure_dclk(&capture);
	free(capture.periods);
	return ret;
}

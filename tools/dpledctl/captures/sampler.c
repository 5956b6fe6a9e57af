// SPDX-License-Identifier: GPL-2.0
/* From a logic analyser's channels and samples to trace words. */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sampler.h"

/* Sampling stretches some periods by half; anything longer is a pause. */
#define LONGEST_PERIOD	1.75

static const struct {
	const char *name;
	unsigned int bit;
} aliases[] = {
	{ "LAT", EMU_BIT_LE }, { "LATCH", EMU_BIT_LE }, { "STB", EMU_BIT_LE },
	{ "OE", EMU_BIT_ROW }, { "CLK", CTL_BIT_CLK }, { "CLOCK", CTL_BIT_CLK },
};

int ctl_capture_fail(struct ctl_capture *capture, const char *format, ...)
{
	char text[sizeof(capture->error->text)];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	return dpled_fail(capture->error, -EINVAL, "line %zu: %s", capture->line, text);
}

static int signal_named(struct ctl_span name)
{
	for (unsigned int bit = 0; bit <= CTL_BIT_CLK; bit++)
		if (ctl_span_is(name, ctl_signal_names[bit]))
			return bit;
	for (size_t i = 0; i < ARRAY_SIZE(aliases); i++)
		if (ctl_span_is(name, aliases[i].name))
			return aliases[i].bit;
	return -1;
}

int ctl_capture_map(struct ctl_capture *capture, const char *map)
{
	struct ctl_span rest = { map, strlen(map) };

	while (rest.length) {
		struct ctl_span entry = ctl_span_cut(&rest, ','), signal = entry;
		struct ctl_span channel = ctl_span_cut(&signal, '=');
		int bit = signal_named(ctl_span_trim(signal));

		if (!entry.length)
			continue;
		if (bit < 0 || !channel.length || capture->renamed[bit].length)
			return dpled_fail(capture->error, -EINVAL,
					"channel map: \"%.*s\" must be CHANNEL=SIGNAL, with %s",
					ctl_span_shown(entry), entry.at,
					"each of R1 to B8, LAT, OE, CLK and A to E at most once");
		capture->renamed[bit] = channel;
	}
	return 0;
}

/* The bit of a sample that @channel sets, or 0 if it is of no interest. */
uint32_t ctl_capture_signal(const struct ctl_capture *capture, struct ctl_span channel)
{
	int named = signal_named(channel);

	for (unsigned int bit = 0; channel.length && bit <= CTL_BIT_CLK; bit++)
		if (capture->renamed[bit].length == channel.length &&
		    !strncasecmp(capture->renamed[bit].at, channel.at, channel.length))
			return 1U << bit;
	return named < 0 || capture->renamed[named].length ? 0 : 1U << named;
}

int ctl_capture_claim(struct ctl_capture *capture, uint32_t signal, struct ctl_span channel)
{
	if (capture->found & signal)
		return ctl_capture_fail(capture, "\"%.*s\" is a second channel for %s",
					ctl_span_shown(channel), channel.at,
					ctl_signal_names[__builtin_ctz(signal)]);
	capture->found |= signal;
	return 0;
}

int ctl_capture_check_channels(struct ctl_capture *capture)
{
	for (unsigned int bit = 0; bit <= CTL_BIT_CLK; bit++) {
		struct ctl_span channel = capture->renamed[bit];

		if (channel.length && !(capture->found >> bit & 1))
			return ctl_capture_fail(capture, "there is no channel \"%.*s\"",
						ctl_span_shown(channel), channel.at);
	}
	if (!(capture->found & CTL_CLK))
		return ctl_capture_fail(capture, "no channel is named CLK or DCLK; %s",
					"map one to it, as in D0=CLK");
	if (!(capture->found & EMU_MASK(EMU_BIT_LE)))
		return ctl_capture_fail(capture, "no channel is named LAT or LE; %s",
					"map one to it, as in D1=LAT");
	return 0;
}

/* As in sigrok's decoders, the pins are read in the first sample that shows the edge. */
int ctl_capture_sample(struct ctl_capture *capture, double seconds, uint32_t pins)
{
	struct ctl_trace *trace = capture->trace;
	bool dclk = pins & CTL_CLK, edge = capture->started && dclk != capture->dclk;
	int ret;

	capture->started = true;
	capture->dclk = dclk;
	if (!edge || !(dclk || (trace->word_per_edge && trace->count)))
		return 0;

	if (dclk) {
		if (trace->count && capture->num_periods < CTL_RATE_PERIODS)
			capture->periods[capture->num_periods++] = seconds - capture->last_rise;
		capture->last_rise = seconds;
	}
	ret = ctl_trace_grow(trace, &capture->room, 1, capture->error);
	if (!ret)
		trace->words[trace->count++] = pins & ~CTL_CLK;
	return ret;
}

static int by_size(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

uint32_t ctl_capture_dclk(struct ctl_capture *capture)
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

// SPDX-License-Identifier: GPL-2.0
/* From a logic analyser's channels and samples to trace words. */
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "sampler.h"

/* A period that is this much above the usual one has gained a sample. */
#define UNEVEN_PERIOD	1.2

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
	if (!capture->line)
		return dpled_fail(capture->error, -EINVAL, "%s", text);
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
	dpled_error_append(&capture->names, "%s%.*s", capture->names.text[0] ? ", " : "",
			   ctl_span_shown(channel), channel.at);
	if (capture->found & signal)
		return ctl_capture_fail(capture, "\"%.*s\" is a second channel for %s",
					ctl_span_shown(channel), channel.at,
					ctl_signal_names[__builtin_ctz(signal)]);
	capture->found |= signal;
	return 0;
}

static int lacks(struct ctl_capture *capture, const char *names, const char *signal)
{
	return ctl_capture_fail(capture,
				"no channel is named %s; map one, as in --channels D0=%s; found: %s",
				names, signal,
				capture->names.text[0] ? capture->names.text : "none");
}

int ctl_capture_check_channels(struct ctl_capture *capture)
{
	for (unsigned int bit = 0; bit <= CTL_BIT_CLK; bit++) {
		struct ctl_span channel = capture->renamed[bit];

		if (channel.length && !(capture->found >> bit & 1))
			return ctl_capture_fail(capture, "there is no channel \"%.*s\"; found: %s",
						ctl_span_shown(channel), channel.at,
						capture->names.text);
	}
	if (!(capture->found & CTL_CLK))
		return lacks(capture, "CLK or DCLK", "CLK");
	if (!(capture->found & EMU_MASK(EMU_BIT_LE)))
		return lacks(capture, "LAT or LE", "LAT");
	return 0;
}

static int add_sample(struct ctl_capture *capture, double seconds, uint32_t word)
{
	if (capture->piece.seconds)
		capture->piece.seconds[capture->piece.count] = seconds;

	return ctl_capture_word(capture, word);
}

static void time_edge(struct ctl_capture *capture, double seconds, bool rises)
{
	if (capture->edges &&
	    (!capture->shortest || seconds - capture->last_edge < capture->shortest))
		capture->shortest = seconds - capture->last_edge;
	capture->last_edge = seconds;

	if (!rises)
		return;
	if (capture->edges && capture->num_periods < CTL_RATE_PERIODS)
		capture->periods[capture->num_periods++] = seconds - capture->last_rise;
	capture->last_rise = seconds;
}

/* As in sigrok's decoders, the pins are read in the first sample that shows the edge. */
int ctl_capture_sample(struct ctl_capture *capture, double seconds, uint32_t pins)
{
	uint32_t changed = capture->started ? pins ^ capture->pins : 0;

	capture->started = true;
	capture->pins = pins;
	if (changed & CTL_CLK) {
		time_edge(capture, seconds, pins & CTL_CLK);
		if (pins & CTL_CLK || (capture->piece.word_per_edge && capture->edges)) {
			capture->edges++;
			return add_sample(capture, seconds, pins & ~CTL_CLK);
		}
	}
	if (changed & EMU_CONTROL_PINS && capture->piece.seconds && capture->edges)
		return add_sample(capture, seconds, pins | CTL_CLK);

	return 0;
}

static int by_size(const void *a, const void *b)
{
	return (*(const double *)a > *(const double *)b) -
	       (*(const double *)a < *(const double *)b);
}

static void measure_rates(struct ctl_capture *capture)
{
	double *periods = capture->periods, sum = 0, median;
	struct ctl_trace *piece = &capture->piece;
	size_t count, uneven = 0;

	piece->sample_hz = capture->sample_hz;
	if (!capture->num_periods)
		return;

	qsort(periods, capture->num_periods, sizeof(*periods), by_size);
	median = periods[capture->num_periods / 2];
	for (count = 0; count < capture->num_periods; count++) {
		if (periods[count] > median * CTL_LONGEST_PERIOD)
			break;
		sum += periods[count];
		uneven += periods[count] > periods[0] * UNEVEN_PERIOD;
	}
	piece->dclk_hz = sum > 0 && count / sum < CTL_MAX_DCLK_HZ ? count / sum + 0.5 : 0;

	/* Only coarse sampling makes many periods uneven, and then a half period is one sample. */
	if (!piece->sample_hz && uneven > count / 100 && capture->shortest > 0)
		piece->sample_hz = 1 / capture->shortest;
}

int ctl_capture_flush(struct ctl_capture *capture)
{
	int ret;

	if (capture->words == capture->piece.count)
		measure_rates(capture);
	ret = capture->take(&capture->piece, capture->take_data, capture->error);
	capture->piece.count = 0;
	return ret;
}

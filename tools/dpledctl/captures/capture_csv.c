// SPDX-License-Identifier: GPL-2.0
/*
 * CSV captures. sigrok names the channels and the sample rate in comments, and
 * may add a header row; other analysers give a header row and a time column.
 */
#include <errno.h>
#include <math.h>
#include <string.h>

#include "formats.h"

/* How many lines may come before the channels' names. */
#define TITLE_LINES	64
#define NOTE_LENGTH	4096
#define IN_SAMPLES	(-1)
#define SEPARATORS	",;\t|"

struct csv {
	struct ctl_capture *capture;
	struct ctl_span rest;
	char separator;
	uint32_t signals[CTL_MAX_CHANNELS + 1];	/* by column */
	unsigned int columns;
	bool named_in_comment;
	int time_column;	/* or -1 */
	double time_unit;	/* in seconds, or IN_SAMPLES; 0 if not known */
	double sample_hz, last_time;
	size_t samples;
};

static bool is_separator(char c)
{
	return strchr(SEPARATORS, c);
}

static struct ctl_span next_line(struct csv *csv)
{
	struct ctl_span line = { csv->rest.at, 0 };

	while (line.length < csv->rest.length && line.at[line.length] != '\n' &&
	       line.at[line.length] != '\r')
		line.length++;
	csv->rest.at += line.length;
	csv->rest.length -= line.length;
	ctl_span_skip(&csv->rest, "\r");
	ctl_span_skip(&csv->rest, "\n");
	csv->capture->line++;
	return line;
}

/* A spreadsheet saves an empty row as separators alone. */
static bool is_blank(struct ctl_span line)
{
	for (size_t i = 0; i < line.length; i++)
		if (!is_separator(line.at[i]) && line.at[i] != ' ' && line.at[i] != '"')
			return false;
	return true;
}

static bool names_clock(const struct csv *csv, struct ctl_span line, char separator)
{
	for (unsigned int i = 0; line.length && i < CTL_MAX_CHANNELS; i++)
		if (ctl_capture_signal(csv->capture, ctl_span_cut(&line, separator)) & CTL_CLK)
			return true;
	return false;
}

/* The separator with which @line names DCLK and something else, or 0. */
static char header_separator(const struct csv *csv, struct ctl_span line)
{
	for (const char *separator = SEPARATORS; *separator; separator++)
		if (memchr(line.at, *separator, line.length) && names_clock(csv, line, *separator))
			return *separator;
	return 0;
}

/* Takes "Time", "Time [s]", "time (ns)", and sigrok's "samples" and "nanoseconds". */
static bool is_time_heading(struct ctl_span name, double *unit)
{
	static const struct {
		const char *name;
		double unit;
	} headings[] = {
		{ "samples", IN_SAMPLES }, { "seconds", 1 }, { "milliseconds", 0.001 },
		{ "microseconds", 1 / 1e6 }, { "nanoseconds", 1 / 1e9 },
		{ "picoseconds", 1 / 1e12 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(headings); i++) {
		if (ctl_span_is(name, headings[i].name)) {
			*unit = headings[i].unit;
			return true;
		}
	}
	if (!ctl_span_skip(&name, "time"))
		return false;
	name = ctl_span_trim(name);
	if ((ctl_span_skip(&name, "[") || ctl_span_skip(&name, "(")) && name.length)
		name.length--;
	else
		ctl_span_skip(&name, "_");
	*unit = ctl_span_unit(name, "s");
	return true;
}

static int read_names(struct csv *csv, struct ctl_span line, char separator)
{
	csv->capture->found = 0;
	for (csv->columns = 0; line.length; csv->columns++) {
		struct ctl_span name = ctl_span_cut(&line, separator);
		uint32_t signal = ctl_capture_signal(csv->capture, name);
		int ret = ctl_capture_claim(csv->capture, signal, name);

		if (ret)
			return ret;
		if (csv->columns == CTL_MAX_CHANNELS)
			return ctl_capture_fail(csv->capture, "more than %u columns",
						CTL_MAX_CHANNELS);
		csv->signals[csv->columns] = signal;
		if (!signal && csv->time_column < 0 && is_time_heading(name, &csv->time_unit))
			csv->time_column = csv->columns;
	}
	return ctl_capture_check_channels(csv->capture);
}

static int read_sample_rate(struct csv *csv, struct ctl_span text)
{
	struct ctl_span unit;
	double count;

	ctl_span_skip(&text, ":");
	text = ctl_span_trim(text);
	unit = text;
	if (ctl_span_number(&unit, &count)) {
		for (const char *separator = SEPARATORS; *separator; separator++) {
			struct ctl_span rest = unit;

			unit = ctl_span_cut(&rest, *separator);
		}
		csv->sample_hz = unit.length ? count * ctl_span_unit(unit, "Hz") : count;
	}
	if (csv->sample_hz <= 0)
		return ctl_capture_fail(csv->capture, "\"%.*s\" is not a rate such as 100 MHz",
					ctl_span_shown(text), text.at);
	return 0;
}

/* Returns 1 if @line is one of sigrok's notes about the capture. */
static int read_note(struct csv *csv, struct ctl_span line)
{
	char bare[NOTE_LENGTH];
	size_t length = 0;

	/* A spreadsheet cuts a note into cells, and may quote them. */
	for (size_t i = 0; i < line.length && length < sizeof(bare); i++)
		if (line.at[i] != '"')
			bare[length++] = line.at[i];
	line = ctl_span_trim((struct ctl_span){ bare, length });
	if (!ctl_span_skip(&line, ";") && !ctl_span_skip(&line, "#") &&
	    !ctl_span_skip(&line, "META"))
		return 0;
	line = ctl_span_trim(line);

	if (ctl_span_skip(&line, "Samplerate") || ctl_span_skip(&line, "Sample rate"))
		return read_sample_rate(csv, line) ?: 1;
	if (!ctl_span_skip(&line, "Channels"))
		return 0;
	ctl_span_cut(&line, ':');
	if (!header_separator(csv, line))
		return 1;
	csv->named_in_comment = true;
	return read_names(csv, line, header_separator(csv, line)) ?: 1;
}

static bool starts_with_number(struct ctl_span line)
{
	double value;

	line = ctl_span_trim(line);
	return ctl_span_number(&line, &value);
}

/* "#N/A" is a spreadsheet's error, and a semicolon before a number is an empty column. */
static bool is_comment(struct ctl_span line)
{
	line = ctl_span_trim(line);
	return ctl_span_is(line, "#") || ctl_span_skip(&line, "# ") ||
	       (ctl_span_skip(&line, ";") && !starts_with_number(line));
}

/* With the names in a comment, a semicolon or tab is a separator and a comma may be decimal. */
static char data_separator(struct ctl_span line)
{
	for (const char *separator = ";\t|"; *separator; separator++)
		if (memchr(line.at, *separator, line.length))
			return *separator;
	return ',';
}

/* sigrok's row of units tells whether a time column comes before the channels. */
static void read_units(struct csv *csv, struct ctl_span line)
{
	if (csv->time_column >= 0 ||
	    !is_time_heading(ctl_span_cut(&line, data_separator(line)), &csv->time_unit))
		return;
	memmove(csv->signals + 1, csv->signals, csv->columns++ * sizeof(*csv->signals));
	csv->signals[0] = 0;
	csv->time_column = 0;
}

/* Leaves the first row of samples unread. */
static int read_header(struct csv *csv)
{
	while (csv->rest.length && csv->capture->line < TITLE_LINES) {
		struct ctl_span before = csv->rest, line = next_line(csv);
		int ret = read_note(csv, line);

		if (ret < 0)
			return ret;
		if (ret || is_blank(line))
			continue;
		csv->separator = header_separator(csv, line);
		if (csv->separator)
			return read_names(csv, line, csv->separator);
		if (!csv->named_in_comment || is_comment(line))
			continue;
		if (!starts_with_number(line)) {
			read_units(csv, line);
			continue;
		}
		csv->separator = data_separator(line);
		csv->rest = before;
		csv->capture->line--;
		return 0;
	}
	return dpled_fail(csv->capture->error, -EINVAL,
			"lines 1 to %zu: no header names a channel CLK or DCLK; %s",
			csv->capture->line, "map the channels, as in D0=CLK,D1=LAT");
}

static bool read_level(struct ctl_span field, bool *high)
{
	double value;

	if (field.length == 1 && (*field.at == '0' || *field.at == '1'))
		value = *field.at - '0';
	else if (ctl_span_is(field, "true") || ctl_span_is(field, "false"))
		value = ctl_span_is(field, "true");
	else if (!ctl_span_number(&field, &value) || field.length)
		return false;
	*high = value == 1;
	return value == 0 || value == 1;
}

static double in_seconds(const struct csv *csv, double time)
{
	double units_hz = 1;

	if (csv->time_unit == IN_SAMPLES)
		return csv->sample_hz ? time / csv->sample_hz : 0;
	if (time != floor(time))
		return time * (csv->time_unit ?: 1);
	if (!csv->sample_hz)
		return time * csv->time_unit;

	/* sigrok adds a whole number of units for each sample, so its times run slow. */
	while (units_hz < csv->sample_hz)
		units_hz *= 1000;
	return time / floor(units_hz / csv->sample_hz) / csv->sample_hz;
}

static int read_time(struct csv *csv, struct ctl_span field, double *seconds)
{
	struct ctl_span rest = field;
	double time;

	if (!ctl_span_number(&rest, &time) || rest.length ||
	    (csv->samples && time < csv->last_time))
		return ctl_capture_fail(csv->capture, "\"%.*s\" is not a time after the last one",
					ctl_span_shown(field), field.at);
	csv->last_time = time;
	*seconds = in_seconds(csv, time);
	return 0;
}

static int read_row(struct csv *csv, struct ctl_span line)
{
	double seconds = csv->sample_hz ? csv->samples / csv->sample_hz : 0;
	uint32_t pins = 0;

	for (unsigned int column = 0; column < csv->columns; column++) {
		struct ctl_span field = ctl_span_cut(&line, csv->separator);
		uint32_t signal = csv->signals[column];
		bool high = false;

		if ((int)column == csv->time_column && read_time(csv, field, &seconds))
			return -EINVAL;
		if (signal && !read_level(field, &high))
			return ctl_capture_fail(csv->capture, "%s is \"%.*s\"; it must be 0 or 1",
						ctl_signal_names[__builtin_ctz(signal)],
						ctl_span_shown(field), field.at);
		pins |= high ? signal : 0;
	}
	if (!is_blank(line))
		return ctl_capture_fail(csv->capture, "more values than the %u columns%s",
					csv->columns, csv->separator != ',' ? "" :
					"; decimal commas need quotes, or semicolons between values");
	csv->samples++;
	return ctl_capture_sample(csv->capture, seconds, pins);
}

int ctl_read_csv(struct ctl_capture *capture, struct ctl_span text)
{
	struct csv csv = { .capture = capture, .rest = text, .time_column = -1 };
	int ret = read_header(&csv);

	while (!ret && csv.rest.length) {
		struct ctl_span line = next_line(&csv);

		if (!is_blank(line) && !is_comment(line))
			ret = read_row(&csv, line);
	}
	return ret;
}

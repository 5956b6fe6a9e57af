// SPDX-License-Identifier: GPL-2.0
/*
 * CSV captures. sigrok names the channels and the sample rate in comments, and
 * may add a header row; other analysers give a header row and a time column.
 */
#include <errno.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "formats.h"

/* How many lines may come before the channels' names. */
#define TITLE_LINES	64
#define NOTE_LENGTH	4096
#define IN_SAMPLES	(-1)
#define SEPARATORS	",;\t|"
#define DATE_LENGTH	(sizeof("2026-12-21T09:58:") - 1)

struct csv {
	struct ctl_capture *capture;
	char separator;
	uint32_t signals[CTL_MAX_CHANNELS + 1];	/* by column */
	unsigned int columns;
	bool named_in_comment;
	int time_column;	/* or -1 */
	double time_unit;	/* in seconds, or IN_SAMPLES; 0 if not known */
	double last_time;
	uint64_t samples;
	char date[DATE_LENGTH + 1];	/* the last one, up to its minute */
	time_t minute, first_minute;
	struct dpled_error refusal;	/* if no header is found */
};

static bool is_separator(char c)
{
	return strchr(SEPARATORS, c);
}

/* Returns 1, or 0 at the end of the file. */
static int next_line(struct csv *csv, struct ctl_span *line)
{
	struct ctl_input *input = csv->capture->input;
	int ret = ctl_input_more_text(input, csv->capture->error);

	if (ret || !input->text.length)
		return ret;
	*line = ctl_span_line(&input->text);
	csv->capture->line++;
	if (line->length >= CTL_INPUT_AHEAD)
		return ctl_capture_fail(csv->capture, "too long; allowed: under %u bytes",
					CTL_INPUT_AHEAD);
	return 1;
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
	csv->capture->names.text[0] = 0;
	for (csv->columns = 0; line.length; csv->columns++) {
		struct ctl_span name = ctl_span_cut(&line, separator);
		uint32_t signal = ctl_capture_signal(csv->capture, name);
		int ret;

		if (csv->columns == CTL_MAX_CHANNELS)
			return ctl_capture_fail(csv->capture, "more than %u columns",
						CTL_MAX_CHANNELS);
		csv->signals[csv->columns] = signal;
		if (!signal && csv->time_column < 0 && is_time_heading(name, &csv->time_unit)) {
			csv->time_column = csv->columns;
			continue;
		}
		ret = ctl_capture_claim(csv->capture, signal, name);
		if (ret)
			return ret;
	}
	return ctl_capture_check_channels(csv->capture);
}

static int read_sample_rate(struct csv *csv, struct ctl_span text)
{
	ctl_span_skip(&text, ":");
	/* A spreadsheet fills the row up with empty cells. */
	while (text.length && is_blank((struct ctl_span){ text.at + text.length - 1, 1 }))
		text.length--;
	text = ctl_span_trim(text);
	csv->capture->sample_hz = ctl_span_rate(text);
	if (!csv->capture->sample_hz)
		return ctl_capture_fail(csv->capture,
					"\"%.*s\" is not a sample rate such as 100 MHz",
					ctl_span_shown(text), text.at);
	return 0;
}

/* With the names in a comment, a semicolon or tab is a separator and a comma may be decimal. */
static char data_separator(struct ctl_span line)
{
	for (const char *separator = ";\t|"; *separator; separator++)
		if (memchr(line.at, *separator, line.length))
			return *separator;
	return ',';
}

/* Keeps the refusal of a @line that names no clock, which lists its channels. */
static void note_refusal(struct csv *csv, struct ctl_span line)
{
	struct ctl_capture capture = *csv->capture;
	struct csv trial = { .capture = &capture, .time_column = -1 };

	capture.error = &csv->refusal;
	read_names(&trial, line, data_separator(line));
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
	/* A header row may yet name the clock. */
	if (!header_separator(csv, line)) {
		note_refusal(csv, line);
		return 1;
	}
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

/* Leaves in @line the first row of samples if that had to be read, or else nothing. */
static int read_header(struct csv *csv, struct ctl_span *line)
{
	bool listed = false;
	int ret = 0;

	while (csv->capture->line < TITLE_LINES && (ret = next_line(csv, line)) > 0) {
		ret = read_note(csv, *line);
		if (ret < 0)
			return ret;
		listed |= ret && csv->refusal.text[0];
		if (ret || is_blank(*line))
			continue;
		csv->separator = header_separator(csv, *line);
		if (csv->separator) {
			ret = read_names(csv, *line, csv->separator);
			line->length = 0;
			return ret;
		}
		if (is_comment(*line))
			continue;

		if (csv->named_in_comment && starts_with_number(*line)) {
			csv->separator = data_separator(*line);
			return 0;
		}
		if (csv->named_in_comment)
			read_units(csv, *line);
		else if (!listed && (!starts_with_number(*line) || !csv->refusal.text[0]))
			note_refusal(csv, *line);
	}
	if (ret < 0)
		return ret;
	return dpled_fail(csv->capture->error, -EINVAL, "%s", csv->refusal.text[0] ?
			  csv->refusal.text : "no header names the channels, or no samples follow");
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
	double sample_hz = csv->capture->sample_hz, units_hz = 1;

	if (csv->time_unit == IN_SAMPLES)
		return sample_hz ? time / sample_hz : 0;
	if (time != floor(time))
		return time * (csv->time_unit ?: 1);
	if (!sample_hz)
		return time * csv->time_unit;

	/* sigrok adds a whole number of units for each sample, so its times run slow. */
	while (units_hz < sample_hz)
		units_hz *= 1000;
	return time / floor(units_hz / sample_hz) / sample_hz;
}

/*
 * Reads 2026-12-21T09:58:03.000000250+00:00, as seconds from the capture's first
 * minute; counted from 1970, a double would lose the nanoseconds. The zone is ignored.
 */
static bool read_date(struct csv *csv, struct ctl_span field, double *seconds)
{
	if (field.length <= DATE_LENGTH || field.at[4] != '-' || field.at[DATE_LENGTH - 1] != ':')
		return false;

	if (memcmp(csv->date, field.at, DATE_LENGTH)) {
		struct tm date = {};

		memcpy(csv->date, field.at, DATE_LENGTH);
		if (!strptime(csv->date, "%Y-%m-%dT%H:%M:", &date) &&
		    !strptime(csv->date, "%Y-%m-%d %H:%M:", &date))
			return false;
		csv->minute = timegm(&date);
		if (!csv->samples)
			csv->first_minute = csv->minute;
	}
	ctl_span_advance(&field, DATE_LENGTH);
	if (!ctl_span_number(&field, seconds) || (field.length && !strchr("Z+-", *field.at)))
		return false;
	*seconds += csv->minute - csv->first_minute;
	return true;
}

static int read_time(struct csv *csv, struct ctl_span field, double *seconds)
{
	struct ctl_span rest = field;
	double time = 0;
	bool dated = read_date(csv, field, &time);

	if ((!dated && (!ctl_span_number(&rest, &time) || rest.length)) ||
	    (csv->samples && time < csv->last_time))
		return ctl_capture_fail(csv->capture, "\"%.*s\" is not a time after the last one",
					ctl_span_shown(field), field.at);
	csv->last_time = time;
	*seconds = dated ? time : in_seconds(csv, time);
	return 0;
}

static int read_row(struct csv *csv, struct ctl_span line)
{
	double sample_hz = csv->capture->sample_hz;
	double seconds = sample_hz ? csv->samples / sample_hz : 0;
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

int ctl_read_csv(struct ctl_capture *capture)
{
	struct csv csv = { .capture = capture, .time_column = -1 };
	struct ctl_span line = {};
	int ret = read_header(&csv, &line) ?: 1;

	while (ret > 0) {
		ret = is_blank(line) || is_comment(line) ? 0 : read_row(&csv, line);
		ret = ret ?: next_line(&csv, &line);
	}
	return ret;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * CSV captures. sigrok names the channels and the sample rate in comments, and
 * may add a header row; other analysers give a header row and a time column.
 */
#include <errno.h>
#include <math.h>
#include <string.h>

#include "capture.h"

/* How many lines may come before the channels' names. */
#define TITLE_LINES	64
#define NOTE_LENGTH	4096
#define IN_SAMPLES	(-1)
#define SEPARATORS	",;\t|"

struct csv {
	struct emu_capture *capture;
	struct emu_text rest;
	char separator;
	uint32_t signals[EMU_MAX_CHANNELS + 1];	/* by column */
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

static struct emu_text next_line(struct csv *csv)
{
	struct emu_text line = { csv->rest.at, 0 };

	while (line.length < csv->rest.length && line.at[line.length] != '\n' &&
	       line.at[line.length] != '\r')
		line.length++;
	csv->rest.at += line.length;
	csv->rest.length -= line.length;
	emu_text_skip(&csv->rest, "\r");
	emu_text_skip(&csv->rest, "\n");
	csv->capture->line++;
	return line;
}

/* A spreadsheet saves an empty row as separators alone. */
static bool is_blank(struct emu_text line)
{
	for (size_t i = 0; i < line.length; i++)
		if (!is_separator(line.at[i]) && line.at[i] != ' ' && line.at[i] != '"')
			return false;
	return true;
}

static bool names_clock(const struct csv *csv, struct emu_text line, char separator)
{
	for (unsigned int i = 0; line.length && i < EMU_MAX_CHANNELS; i++)
		if (emu_capture_signal(csv->capture, emu_text_cut(&line, separator)) & EMU_CLK)
			return true;
	return false;
}

/* The separator with which @line names DCLK and something else, or 0. */
static char header_separator(const struct csv *csv, struct emu_text line)
{
	for (const char *separator = SEPARATORS; *separator; separator++)
		if (memchr(line.at, *separator, line.length) && names_clock(csv, line, *separator))
			return *separator;
	return 0;
}

/* Takes "Time", "Time [s]", "time (ns)", and sigrok's "samples" and "nanoseconds". */
static bool is_time_heading(struct emu_text name, double *unit)
{
	static const struct {
		const char *name;
		double unit;
	} headings[] = {
		{ "samples", IN_SAMPLES }, { "seconds", 1 }, { "milliseconds", 0.001 },
		{ "microseconds", 1 / 1e6 }, { "nanoseconds", 1 / 1e9 },
		{ "picoseconds", 1 / 1e12 },
	};

	for (size_t i = 0; i < EMU_COUNT(headings); i++) {
		if (emu_text_is(name, headings[i].name)) {
			*unit = headings[i].unit;
			return true;
		}
	}
	if (!emu_text_skip(&name, "time"))
		return false;
	name = emu_text_trim(name);
	if ((emu_text_skip(&name, "[") || emu_text_skip(&name, "(")) && name.length)
		name.length--;
	else
		emu_text_skip(&name, "_");
	*unit = emu_text_unit(name, "s");
	return true;
}

static int read_names(struct csv *csv, struct emu_text line, char separator)
{
	csv->capture->found = 0;
	for (csv->columns = 0; line.length; csv->columns++) {
		struct emu_text name = emu_text_cut(&line, separator);
		uint32_t signal = emu_capture_signal(csv->capture, name);
		int ret = emu_capture_claim(csv->capture, signal, name);

		if (ret)
			return ret;
		if (csv->columns == EMU_MAX_CHANNELS)
			return emu_capture_fail(csv->capture, "more than %u columns",
						EMU_MAX_CHANNELS);
		csv->signals[csv->columns] = signal;
		if (!signal && csv->time_column < 0 && is_time_heading(name, &csv->time_unit))
			csv->time_column = csv->columns;
	}
	return emu_capture_check_channels(csv->capture);
}

static int read_sample_rate(struct csv *csv, struct emu_text text)
{
	struct emu_text unit;
	double count;

	emu_text_skip(&text, ":");
	text = emu_text_trim(text);
	unit = text;
	if (emu_text_number(&unit, &count)) {
		for (const char *separator = SEPARATORS; *separator; separator++) {
			struct emu_text rest = unit;

			unit = emu_text_cut(&rest, *separator);
		}
		csv->sample_hz = unit.length ? count * emu_text_unit(unit, "Hz") : count;
	}
	if (csv->sample_hz <= 0)
		return emu_capture_fail(csv->capture, "\"%.*s\" is not a rate such as 100 MHz",
					emu_text_shown(text), text.at);
	return 0;
}

/* Returns 1 if @line is one of sigrok's notes about the capture. */
static int read_note(struct csv *csv, struct emu_text line)
{
	char bare[NOTE_LENGTH];
	size_t length = 0;

	/* A spreadsheet cuts a note into cells, and may quote them. */
	for (size_t i = 0; i < line.length && length < sizeof(bare); i++)
		if (line.at[i] != '"')
			bare[length++] = line.at[i];
	line = emu_text_trim((struct emu_text){ bare, length });
	if (!emu_text_skip(&line, ";") && !emu_text_skip(&line, "#") &&
	    !emu_text_skip(&line, "META"))
		return 0;
	line = emu_text_trim(line);

	if (emu_text_skip(&line, "Samplerate") || emu_text_skip(&line, "Sample rate"))
		return read_sample_rate(csv, line) ?: 1;
	if (!emu_text_skip(&line, "Channels"))
		return 0;
	emu_text_cut(&line, ':');
	if (!header_separator(csv, line))
		return 1;
	csv->named_in_comment = true;
	return read_names(csv, line, header_separator(csv, line)) ?: 1;
}

static bool starts_with_number(struct emu_text line)
{
	double value;

	line = emu_text_trim(line);
	return emu_text_number(&line, &value);
}

/* "#N/A" is a spreadsheet's error, and a semicolon before a number is an empty column. */
static bool is_comment(struct emu_text line)
{
	line = emu_text_trim(line);
	return emu_text_is(line, "#") || emu_text_skip(&line, "# ") ||
	       (emu_text_skip(&line, ";") && !starts_with_number(line));
}

/* With the names in a comment, a semicolon or tab is a separator and a comma may be decimal. */
static char data_separator(struct emu_text line)
{
	for (const char *separator = ";\t|"; *separator; separator++)
		if (memchr(line.at, *separator, line.length))
			return *separator;
	return ',';
}

/* sigrok's row of units tells whether a time column comes before the channels. */
static void read_units(struct csv *csv, struct emu_text line)
{
	if (csv->time_column >= 0 ||
	    !is_time_heading(emu_text_cut(&line, data_separator(line)), &csv->time_unit))
		return;
	memmove(csv->signals + 1, csv->signals, csv->columns++ * sizeof(*csv->signals));
	csv->signals[0] = 0;
	csv->time_column = 0;
}

/* Leaves the first row of samples unread. */
static int read_header(struct csv *csv)
{
	while (csv->rest.length && csv->capture->line < TITLE_LINES) {
		struct emu_text before = csv->rest, line = next_line(csv);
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
	return emu_fail(csv->capture->error, -EINVAL,
			"lines 1 to %zu: no header names a channel CLK or DCLK; %s",
			csv->capture->line, "map the channels, as in D0=CLK,D1=LAT");
}

static bool read_level(struct emu_text field, bool *high)
{
	double value;

	if (field.length == 1 && (*field.at == '0' || *field.at == '1'))
		value = *field.at - '0';
	else if (emu_text_is(field, "true") || emu_text_is(field, "false"))
		value = emu_text_is(field, "true");
	else if (!emu_text_number(&field, &value) || field.length)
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

static int read_time(struct csv *csv, struct emu_text field, double *seconds)
{
	struct emu_text rest = field;
	double time;

	if (!emu_text_number(&rest, &time) || rest.length ||
	    (csv->samples && time < csv->last_time))
		return emu_capture_fail(csv->capture, "\"%.*s\" is not a time after the last one",
					emu_text_shown(field), field.at);
	csv->last_time = time;
	*seconds = in_seconds(csv, time);
	return 0;
}

static int read_row(struct csv *csv, struct emu_text line)
{
	double seconds = csv->sample_hz ? csv->samples / csv->sample_hz : 0;
	uint32_t pins = 0;

	for (unsigned int column = 0; column < csv->columns; column++) {
		struct emu_text field = emu_text_cut(&line, csv->separator);
		uint32_t signal = csv->signals[column];
		bool high = false;

		if ((int)column == csv->time_column && read_time(csv, field, &seconds))
			return -EINVAL;
		if (signal && !read_level(field, &high))
			return emu_capture_fail(csv->capture, "%s is \"%.*s\"; it must be 0 or 1",
						emu_signal_names[__builtin_ctz(signal)],
						emu_text_shown(field), field.at);
		pins |= high ? signal : 0;
	}
	if (!is_blank(line))
		return emu_capture_fail(csv->capture, "more values than the %u columns%s",
					csv->columns, csv->separator != ',' ? "" :
					"; decimal commas need quotes, or semicolons between values");
	csv->samples++;
	return emu_capture_sample(csv->capture, seconds, pins);
}

int emu_read_csv(struct emu_capture *capture, struct emu_text text)
{
	struct csv csv = { .capture = capture, .rest = text, .time_column = -1 };
	int ret = read_header(&csv);

	while (!ret && csv.rest.length) {
		struct emu_text line = next_line(&csv);

		if (!is_blank(line) && !is_comment(line))
			ret = read_row(&csv, line);
	}
	return ret;
}

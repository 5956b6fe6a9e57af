// SPDX-License-Identifier: GPL-2.0
/* Splits CSV into fields, and reads numbers with a decimal point or a decimal comma. */

#include <math.h>

#include "csv.h"

#define DPLED_CSV_GROUP		3
#define DPLED_CSV_MAX_NUMBER	48

enum dpled_csv_end dpled_csv_cut(struct dpled_text *rest, char separator, struct dpled_text *field)
{
	const char *at = rest->start, *end = at + rest->length;
	bool has_quotes, inside = false;

	while (at < end && *at == ' ')
		at++;
	field->start = at;
	has_quotes = at < end && *at == '"';

	/* A doubled quote leaves the quotation and enters it again. */
	for (; at < end && (inside || (*at != separator && *at != '\n')); at++)
		inside ^= has_quotes && *at == '"';

	field->length = at - field->start;
	*field = dpled_text_trim(*field);
	if (has_quotes && !inside && field->start[field->length - 1] == '"') {
		field->start++;
		field->length -= 2;
		*field = dpled_text_trim(*field);
	}

	rest->start = at + (at < end);
	rest->length = end - rest->start;
	if (inside)
		return DPLED_CSV_OPEN_QUOTE;

	return at < end && *at != '\n' ? DPLED_CSV_SEPARATOR : DPLED_CSV_LINE_END;
}

static int dpled_csv_record(struct dpled_csv *csv, struct dpled_error *err)
{
	enum dpled_csv_end end = DPLED_CSV_SEPARATOR;
	const char *at = csv->rest.start;
	u32 column;

	for (column = 0; end == DPLED_CSV_SEPARATOR; column++) {
		struct dpled_text field;

		end = dpled_csv_cut(&csv->rest, csv->separator, &field);
		if (end == DPLED_CSV_OPEN_QUOTE)
			return dpled_fail(err, -EINVAL, "line %u: a quotation mark is never closed",
					  csv->line);
		if (column < DPLED_CSV_MAX_FIELDS)
			csv->fields[column] = field;
		else if (field.length)
			return dpled_fail(err, -E2BIG,
					  "line %u: too many columns; allowed: up to %u",
					  csv->line, DPLED_CSV_MAX_FIELDS);
		if (field.length)
			csv->count = column + 1;
	}

	for (; at < csv->rest.start; at++)
		csv->lines_read += *at == '\n';

	return 0;
}

int dpled_csv_next(struct dpled_csv *csv, struct dpled_error *err)
{
	int ret = 0;

	for (csv->count = 0; !ret && !csv->count && csv->rest.length;) {
		csv->line = csv->lines_read + 1;
		if (csv->rest.start[0] == '#') {
			dpled_text_cut(&csv->rest, "\n");
			csv->lines_read++;
		} else {
			ret = dpled_csv_record(csv, err);
		}
	}

	return ret ?: csv->count > 0;
}

static size_t dpled_csv_digits(const char *string)
{
	return strspn(string, "0123456789");
}

/* Takes the marks between thousands out of @digits. Returns the mark, or 0 if there was none. */
static char dpled_csv_ungroup(char *digits)
{
	size_t lead = dpled_csv_digits(digits);
	char *at = digits + lead, mark = *at;

	if (!lead || lead > DPLED_CSV_GROUP || digits[0] == '0' || !mark || !strchr(".,' ", mark))
		return 0;

	for (; *at == mark && dpled_csv_digits(at + 1) == DPLED_CSV_GROUP; at += DPLED_CSV_GROUP)
		memmove(at, at + 1, strlen(at));

	return at == digits + lead ? 0 : mark;
}

bool dpled_csv_to_number(struct dpled_text field, struct dpled_csv_number *number)
{
	bool percent = dpled_text_strip_suffix(&field, "%");
	char string[DPLED_CSV_MAX_NUMBER], *digits, *end, group;

	field = dpled_text_trim(field);
	if (!field.length || field.length >= sizeof(string))
		return false;
	memcpy(string, field.start, field.length);
	string[field.length] = '\0';
	if (strspn(string, "0123456789+-eE.,' ") != field.length)
		return false;

	digits = string + (string[0] == '+' || string[0] == '-');
	end = digits + dpled_csv_digits(digits);
	*number = (struct dpled_csv_number){};

	/* A lone mark with just three digits after it can be read in two ways. */
	if ((*end == '.' || *end == ',') && !strpbrk(end + 1, ".,")) {
		number->doubtful = end > digits && end - digits <= DPLED_CSV_GROUP &&
				   digits[0] != '0' && strlen(end + 1) == DPLED_CSV_GROUP &&
				   dpled_csv_digits(end + 1) == DPLED_CSV_GROUP;
	} else {
		group = dpled_csv_ungroup(digits);
		if (group == '.' || group == ',')
			number->mark = group == '.' ? ',' : '.';
		end = digits + dpled_csv_digits(digits);
		if (group && *end == group)
			return false;
	}
	if (*end == '.' || *end == ',') {
		number->mark = *end;
		*end = '.';
	}

	number->value = strtod(string, &end) / (percent ? 100 : 1);

	return end != string && !*end && isfinite(number->value);
}

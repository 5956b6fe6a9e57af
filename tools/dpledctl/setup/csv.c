// SPDX-License-Identifier: GPL-2.0
/* Splits CSV into fields, and reads numbers with a decimal point or a decimal comma. */

#include <math.h>

#include "csv.h"

#define DPLED_CSV_GROUP		3
#define DPLED_CSV_MAX_NUMBER	48

static char dpled_csv_peek(const struct dpled_csv *csv)
{
	return csv->rest.length ? csv->rest.start[0] : '\n';
}

static void dpled_csv_step(struct dpled_csv *csv)
{
	if (!csv->rest.length)
		return;

	csv->lines_read += csv->rest.start[0] == '\n';
	csv->rest.start++;
	csv->rest.length--;
}

static bool dpled_csv_at_field_end(const struct dpled_csv *csv)
{
	return dpled_csv_peek(csv) == '\n' || dpled_csv_peek(csv) == csv->separator;
}

static void dpled_csv_skip_spaces(struct dpled_csv *csv)
{
	while (dpled_csv_peek(csv) == ' ')
		dpled_csv_step(csv);
}

static int dpled_csv_field(struct dpled_csv *csv, struct dpled_text *field, struct dpled_error *err)
{
	bool has_quotes, inside = false;

	dpled_csv_skip_spaces(csv);
	field->start = csv->rest.start;
	has_quotes = dpled_csv_peek(csv) == '"';

	/* A doubled quote leaves the quotation and enters it again. */
	while (csv->rest.length && (inside || !dpled_csv_at_field_end(csv))) {
		inside ^= has_quotes && dpled_csv_peek(csv) == '"';
		dpled_csv_step(csv);
	}
	if (inside)
		return dpled_fail(err, -EINVAL, "line %u: a quotation mark is never closed",
				  csv->line);

	field->length = csv->rest.start - field->start;
	*field = dpled_text_trim(*field);
	if (has_quotes && field->start[field->length - 1] == '"') {
		field->start++;
		field->length -= 2;
		*field = dpled_text_trim(*field);
	}

	return 0;
}

static int dpled_csv_record(struct dpled_csv *csv, struct dpled_error *err)
{
	bool more = true;
	u32 column;

	for (column = 0; more; column++) {
		struct dpled_text field;
		int ret = dpled_csv_field(csv, &field, err);

		if (ret)
			return ret;
		if (column < DPLED_CSV_MAX_FIELDS)
			csv->fields[column] = field;
		else if (field.length)
			return dpled_fail(err, -E2BIG,
					  "line %u: too many columns; allowed: up to %u",
					  csv->line, DPLED_CSV_MAX_FIELDS);
		if (field.length)
			csv->count = column + 1;

		more = dpled_csv_peek(csv) != '\n';
		dpled_csv_step(csv);
	}

	return 0;
}

int dpled_csv_next(struct dpled_csv *csv, struct dpled_error *err)
{
	int ret = 0;

	for (csv->count = 0; !ret && !csv->count && csv->rest.length;) {
		csv->line = csv->lines_read + 1;
		if (dpled_csv_peek(csv) == '#') {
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

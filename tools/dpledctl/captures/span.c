// SPDX-License-Identifier: GPL-2.0
/* Pieces of text that are not NUL-terminated, read without regard to the locale. */
#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "csv.h"
#include "span.h"

static bool padding(char c)
{
	return isspace((unsigned char)c) || c == '"';
}

/* Drops white space and quotes from both ends. */
struct ctl_span ctl_span_trim(struct ctl_span text)
{
	while (text.length && padding(text.at[0]))
		ctl_span_advance(&text, 1);
	while (text.length && padding(text.at[text.length - 1]))
		text.length--;
	return text;
}

/* Takes a field of CSV from @rest. */
struct ctl_span ctl_span_cut(struct ctl_span *rest, char separator)
{
	struct dpled_text text = { rest->at, rest->length }, field;

	dpled_csv_cut(&text, separator, &field);
	*rest = (struct ctl_span){ text.start, text.length };
	return ctl_span_trim((struct ctl_span){ field.start, field.length });
}

/* Takes a line and its end from @rest. */
struct ctl_span ctl_span_line(struct ctl_span *rest)
{
	const char *end = memchr(rest->at, '\n', rest->length);
	struct ctl_span line = { rest->at, end ? (size_t)(end - rest->at) : rest->length };

	ctl_span_advance(rest, line.length + !!end);
	return line;
}

bool ctl_span_skip(struct ctl_span *text, const char *prefix)
{
	size_t length = strlen(prefix);

	if (text->length < length || strncasecmp(text->at, prefix, length))
		return false;
	ctl_span_advance(text, length);
	return true;
}

bool ctl_span_is(struct ctl_span text, const char *word)
{
	return ctl_span_skip(&text, word) && !text.length;
}

static unsigned int take_digits(struct ctl_span *text, double *value)
{
	unsigned int count = 0;

	for (; count < text->length && isdigit((unsigned char)text->at[count]); count++)
		*value = *value * 10 + (text->at[count] - '0');
	ctl_span_advance(text, count);
	return count;
}

static int take_sign(struct ctl_span *text)
{
	if (ctl_span_skip(text, "-"))
		return -1;
	ctl_span_skip(text, "+");
	return 1;
}

/* Takes a number with a decimal point or comma from the start of @text. */
bool ctl_span_number(struct ctl_span *text, double *value)
{
	unsigned int digits, decimals = 0;
	int sign = take_sign(text);
	double exponent = 0;

	*value = 0;
	digits = take_digits(text, value);
	if (ctl_span_skip(text, ".") || ctl_span_skip(text, ","))
		decimals = take_digits(text, value);
	if (ctl_span_skip(text, "e")) {
		int exponent_sign = take_sign(text);

		if (!take_digits(text, &exponent))
			return false;
		exponent *= exponent_sign;
	}
	if (exponent != decimals)
		*value *= pow(10, exponent - decimals);
	*value *= sign;
	return digits + decimals && isfinite(*value);
}

/* The size of a multiple of @unit, which is "s" or "Hz"; 0 if @text is none. */
double ctl_span_unit(struct ctl_span text, const char *unit)
{
	static const struct {
		const char *unit, *prefix;
		double size;
	} multiples[] = {
		{ "s", "", 1 }, { "s", "m", 0.001 },
		{ "s", "u", 1 / 1e6 }, { "s", "\xc2\xb5", 1 / 1e6 },
		{ "s", "n", 1 / 1e9 }, { "s", "p", 1 / 1e12 }, { "s", "f", 1 / 1e15 },
		{ "Hz", "", 1 }, { "Hz", "k", 1e3 }, { "Hz", "M", 1e6 }, { "Hz", "G", 1e9 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(multiples); i++) {
		struct ctl_span rest = ctl_span_trim(text);

		if (!strcmp(unit, multiples[i].unit) && ctl_span_skip(&rest, multiples[i].prefix) &&
		    ctl_span_is(rest, unit))
			return multiples[i].size;
	}
	return 0;
}

/* A rate such as "8 MHz" or "8000000", in Hz; 0 if @text is none. */
double ctl_span_rate(struct ctl_span text)
{
	double count;

	text = ctl_span_trim(text);
	if (!ctl_span_number(&text, &count) || count <= 0)
		return 0;
	return text.length ? count * ctl_span_unit(text, "Hz") : count;
}

/* How much of @text a message quotes. */
int ctl_span_shown(struct ctl_span text)
{
	size_t length = 0;

	while (length < text.length && length < 32 && !iscntrl((unsigned char)text.at[length]))
		length++;
	return length;
}

// SPDX-License-Identifier: GPL-2.0
/* Pieces of text that are not NUL-terminated, read without regard to the locale. */
#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "capture.h"

#define NO_BREAK_SPACE	"\xc2\xa0"

static void advance(struct emu_text *text, size_t length)
{
	text->at += length;
	text->length -= length;
}

static bool padding(char c)
{
	return isspace((unsigned char)c) || c == '"';
}

/* Drops white space and quotes from both ends. */
struct emu_text emu_text_trim(struct emu_text text)
{
	while (text.length) {
		if (padding(text.at[0]))
			advance(&text, 1);
		else if (padding(text.at[text.length - 1]))
			text.length--;
		else if (text.length >= 2 && !memcmp(text.at + text.length - 2, NO_BREAK_SPACE, 2))
			text.length -= 2;
		else if (text.at[0] != NO_BREAK_SPACE[0] || !emu_text_skip(&text, NO_BREAK_SPACE))
			break;
	}
	return text;
}

/* Takes what comes before the first @separator outside quotes from @rest, and trims it. */
struct emu_text emu_text_cut(struct emu_text *rest, char separator)
{
	struct emu_text piece = { rest->at, 0 };
	bool quoted = false;

	for (; piece.length < rest->length; piece.length++) {
		if (rest->at[piece.length] == separator && !quoted)
			break;
		quoted ^= rest->at[piece.length] == '"';
	}
	advance(rest, piece.length + (piece.length < rest->length));
	return emu_text_trim(piece);
}

bool emu_text_skip(struct emu_text *text, const char *prefix)
{
	size_t length = strlen(prefix);

	if (text->length < length || strncasecmp(text->at, prefix, length))
		return false;
	advance(text, length);
	return true;
}

bool emu_text_is(struct emu_text text, const char *word)
{
	return emu_text_skip(&text, word) && !text.length;
}

static unsigned int take_digits(struct emu_text *text, double *value)
{
	unsigned int count = 0;

	for (; text->length && isdigit((unsigned char)*text->at); advance(text, 1), count++)
		*value = *value * 10 + (*text->at - '0');
	return count;
}

static int take_sign(struct emu_text *text)
{
	if (emu_text_skip(text, "-") || emu_text_skip(text, "\xe2\x88\x92"))
		return -1;
	emu_text_skip(text, "+");
	return 1;
}

/* Takes a number with a decimal point or comma from the start of @text. */
bool emu_text_number(struct emu_text *text, double *value)
{
	unsigned int digits, decimals = 0;
	int sign = take_sign(text);
	double exponent = 0;

	*value = 0;
	digits = take_digits(text, value);
	if (emu_text_skip(text, ".") || emu_text_skip(text, ","))
		decimals = take_digits(text, value);
	if (emu_text_skip(text, "e")) {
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
double emu_text_unit(struct emu_text text, const char *unit)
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

	for (size_t i = 0; i < EMU_COUNT(multiples); i++) {
		struct emu_text rest = emu_text_trim(text);

		if (!strcmp(unit, multiples[i].unit) && emu_text_skip(&rest, multiples[i].prefix) &&
		    emu_text_is(rest, unit))
			return multiples[i].size;
	}
	return 0;
}

/* How much of @text a message quotes. */
int emu_text_shown(struct emu_text text)
{
	size_t length = 0;

	while (length < text.length && length < 32 && !iscntrl((unsigned char)text.at[length]))
		length++;
	return length;
}

// SPDX-License-Identifier: GPL-2.0
/* Words and numbers as people type them. */

#include "text.h"

const char *const dpled_colour_names[DPLED_COLOURS] = { "red", "green", "blue" };

struct dpled_quote dpled_text_quote(struct dpled_text text)
{
	struct dpled_quote quote = { "\"" };
	size_t i;

	/* Stopping at a control character keeps forged lines out of the log. */
	for (i = 0; i < min(text.length, sizeof(quote.text) - sizeof("\"\"")); i++) {
		if (iscntrl((u8)text.start[i]))
			break;
		quote.text[i + 1] = text.start[i];
	}
	quote.text[i + 1] = '"';

	return quote;
}

struct dpled_text dpled_text_of(const char *string)
{
	return (struct dpled_text){ string, strlen(string) };
}

static bool dpled_text_is_blank(char c)
{
	return c == ' ' || (c >= '\t' && c <= '\r');
}

struct dpled_text dpled_text_trim(struct dpled_text text)
{
	while (text.length && dpled_text_is_blank(text.start[0])) {
		text.start++;
		text.length--;
	}
	while (text.length && dpled_text_is_blank(text.start[text.length - 1]))
		text.length--;

	return text;
}

/* Takes from @rest all up to the first separator, and that separator. */
struct dpled_text dpled_text_cut(struct dpled_text *rest, const char *separators)
{
	struct dpled_text piece = { rest->start, 0 };
	size_t taken;

	while (piece.length < rest->length &&
	       !memchr(separators, piece.start[piece.length], strlen(separators)))
		piece.length++;

	taken = min(piece.length + 1, rest->length);
	rest->start += taken;
	rest->length -= taken;

	return dpled_text_trim(piece);
}

/* Like dpled_text_cut(), but a run of separators counts as one. */
struct dpled_text dpled_text_word(struct dpled_text *rest, const char *separators)
{
	struct dpled_text word;

	do {
		word = dpled_text_cut(rest, separators);
	} while (!word.length && rest->length);

	return word;
}

static char dpled_text_fold(char c)
{
	return c == '_' || c == ' ' ? '-' : tolower((u8)c);
}

/* Compares without regard to case, or to the choice of dash, underscore or space. */
bool dpled_text_is(struct dpled_text text, const char *name)
{
	size_t i;

	if (text.length != strlen(name))
		return false;

	for (i = 0; i < text.length; i++)
		if (dpled_text_fold(text.start[i]) != dpled_text_fold(name[i]))
			return false;

	return true;
}

bool dpled_text_strip_suffix(struct dpled_text *text, const char *suffix)
{
	size_t length = strlen(suffix);

	if (text->length < length ||
	    !dpled_text_is((struct dpled_text){ text->start + text->length - length, length },
			   suffix))
		return false;

	text->length -= length;

	return true;
}

int dpled_text_choose(struct dpled_text text, const char *what, const char *const *names,
		      u32 *index, struct dpled_error *err)
{
	u32 i;

	for (i = 0; names[i]; i++) {
		if (dpled_text_is(text, names[i])) {
			*index = i;
			return 0;
		}
	}

	dpled_fail(err, -EINVAL, "%s: %s is not known; allowed:", what,
		   dpled_text_quote(text).text);
	for (i = 0; names[i]; i++)
		dpled_error_append(err, "%s %s", i ? "," : "", names[i]);

	return -EINVAL;
}

static int dpled_text_digits(struct dpled_text text, u32 base, u64 *value)
{
	size_t i;

	*value = 0;
	for (i = 0; i < text.length; i++) {
		int digit = hex_to_bin(text.start[i]);

		if (digit < 0 || (u32)digit >= base)
			return -EINVAL;
		*value = min_t(u64, *value * base + digit, (u64)U32_MAX + 1);
	}

	return text.length ? 0 : -EINVAL;
}

/* Rounds the digits after the point to thousandths. */
static int dpled_text_fraction(struct dpled_text text, u64 *milli)
{
	u32 weight = DPLED_MILLI, sum = 0;
	size_t i;

	for (i = 0; i < text.length; i++, weight /= 10) {
		if (!isdigit((u8)text.start[i]))
			return -EINVAL;
		sum += (text.start[i] - '0') * weight;
	}
	*milli = (sum + 5) / 10;

	return 0;
}

/**
 * dpled_text_to_number() - read a decimal or 0x number
 * @text: the number alone
 * @milli: allow a fraction after a point or a comma, and give thousandths
 * @value: the result
 *
 * Unlike with kstrtou32(), a leading zero does not mean octal.
 *
 * Return: 0, -EINVAL if it is no number, or -ERANGE if negative or too large.
 */
int dpled_text_to_number(struct dpled_text text, bool milli, u32 *value)
{
	bool negative = text.length && text.start[0] == '-';
	u64 whole, fraction = 0;
	int ret;

	if (negative || (text.length && text.start[0] == '+')) {
		text.start++;
		text.length--;
	}

	if (text.length > 2 && text.start[0] == '0' && tolower((u8)text.start[1]) == 'x') {
		ret = dpled_text_digits((struct dpled_text){ text.start + 2, text.length - 2 }, 16,
					&whole);
	} else if (milli) {
		struct dpled_text digits = dpled_text_cut(&text, ".,");

		/* ".5" may leave out its zero, but "." is no number. */
		ret = dpled_text_digits(!digits.length && text.length ? dpled_text_of("0") : digits,
					10, &whole);
		if (!ret)
			ret = dpled_text_fraction(text, &fraction);
	} else {
		ret = dpled_text_digits(text, 10, &whole);
	}
	if (ret)
		return ret;

	if (milli)
		whole = whole * DPLED_MILLI + fraction;
	if (whole > U32_MAX || (negative && whole))
		return -ERANGE;
	*value = whole;

	return 0;
}

int dpled_text_to_bool(struct dpled_text text, u32 *value)
{
	static const char *const words[] = { "off", "on", "no", "yes", "false", "true", "n", "y" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(words); i++) {
		if (dpled_text_is(text, words[i])) {
			*value = i % 2;
			return 0;
		}
	}

	return dpled_text_to_number(text, false, value);
}

/* Prints thousandths with no more decimals than they need. */
int dpled_text_print_milli(char *buf, size_t size, u32 value)
{
	u32 fraction = value % DPLED_MILLI;
	int digits = 3;

	if (!fraction)
		return scnprintf(buf, size, "%u", value / DPLED_MILLI);

	for (; !(fraction % 10); fraction /= 10)
		digits--;

	return scnprintf(buf, size, "%u.%0*u", value / DPLED_MILLI, digits, fraction);
}

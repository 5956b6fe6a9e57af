// SPDX-License-Identifier: GPL-2.0
/*
 * Properties and settings are both carried over as lines of text, so that they
 * pass the same checks as lines that were typed. A limit or a current must fit
 * the new display. Any other line is optional, and is left out if it does not.
 */

#include "choice.h"

/* While the choice is open, the first character of an optional line holds it. */
#define DPLED_LINE_IN		' '
#define DPLED_LINE_OUT		'#'

void dpled_choice_add(const struct dpled_choice *choice, u32 flags, const char *format, ...)
{
	/* The longest line that can stay is an order of 64 rows. */
	char line[400] = { DPLED_LINE_IN };
	va_list args;

	va_start(args, format);
	if (vsnprintf(line + 1, sizeof(line) - 1, format, args) >= (int)sizeof(line) - 1)
		choice->lines->overflowed = true;
	va_end(args);

	dpled_description_add(choice->lines, "%s",
			      line + !!(flags & (DPLED_PROPERTY_CURRENT | DPLED_PROPERTY_LIMIT)));
}

static void dpled_note_unfit(const struct dpled_choice *choice, const char *line)
{
	if (choice->carry->note)
		dpled_remark(choice->carry->note, choice->carry->context,
			     DPLED_NOT_KEPT "%.100s, which does not fit the new description", line);
}

void dpled_note_other_chip(const struct dpled_choice *choice, const char *line,
			   const struct dpled_chip *old)
{
	if (choice->carry->note)
		dpled_remark(choice->carry->note, choice->carry->context,
			     DPLED_NOT_KEPT "%.100s, which was for the %s", line, old->name);
}

/* Takes in each optional line that passes. One may depend on a later one, so this repeats. */
static void dpled_choose_singly(const struct dpled_choice *choice, struct dpled_error *err)
{
	char *first = choice->lines->text + choice->first, *at;
	const char *end = dpled_description_end(choice->lines);
	bool again = true;

	for (at = first; at < end; at = dpled_line_next(at))
		if (*at == DPLED_LINE_IN)
			*at = DPLED_LINE_OUT;

	while (again) {
		again = false;
		for (at = first; at < end; at = dpled_line_next(at)) {
			if (*at != DPLED_LINE_OUT)
				continue;
			*at = DPLED_LINE_IN;
			if (choice->check(choice, err))
				*at = DPLED_LINE_OUT;
			else
				again = true;
		}
	}
}

int dpled_choose(const struct dpled_choice *choice, struct dpled_error *err)
{
	struct dpled_description *lines = choice->lines;
	char *to = lines->text + choice->first, *at, *next;
	int ret;

	if (lines->overflowed)
		return dpled_fail(err, -ERANGE, "there is too much to carry over");

	if (choice->check(choice, err)) {
		dpled_choose_singly(choice, err);
		ret = choice->check(choice, err);
		if (ret)
			return ret;
	}

	for (at = to; at < dpled_description_end(lines); at = next) {
		next = dpled_line_next(at);
		if (*at == DPLED_LINE_OUT) {
			dpled_note_unfit(choice, at + 1);
			continue;
		}
		at += *at == DPLED_LINE_IN;
		memmove(to, at, next - at);
		to += next - at;
	}
	lines->length = to - lines->text;
	*to = '\0';

	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* Part numbers, as people read them off a module. */

#include "part.h"

/* How well a text fits a part number, from the worst. */
enum dpled_fit {
	DPLED_FIT_NONE,
	DPLED_FIT_NUMBER,
	DPLED_FIT_SUFFIX,
	DPLED_FIT_WHOLE,
};

struct dpled_part_number dpled_part_number(struct dpled_text text)
{
	struct dpled_part_number part = {};
	size_t used = 0, i;

	text = dpled_text_trim(text);
	for (i = 0; i < text.length; i++) {
		u8 letter = text.start[i];

		if (letter == ' ' || letter == '-' || letter == '_')
			continue;
		if (used == sizeof(part.text) - 1 || !isalnum(letter))
			return (struct dpled_part_number){};

		if (isdigit(letter)) {
			if (part.suffix != used)
				part.number = used;
			part.suffix = used + 1;
		}
		part.text[used++] = tolower(letter);
	}

	return part;
}

static enum dpled_fit dpled_part_fit(const struct dpled_part_number *typed, struct dpled_text name)
{
	struct dpled_part_number known = dpled_part_number(name);
	const char *suffix = typed->text + typed->suffix, *known_suffix = known.text + known.suffix;
	size_t digits = known.suffix - known.number, stem = typed->number ? known.suffix : digits;

	if (!strcmp(typed->text, known.text))
		return DPLED_FIT_WHOLE;

	/* A maker's name or prefix may come first, as in SN74HC138; or there is a bare number. */
	if (!digits || (size_t)(typed->suffix - typed->number) != digits || typed->suffix < stem ||
	    memcmp(suffix - stem, known_suffix - stem, stem))
		return DPLED_FIT_NONE;

	/* Further letters name the package. */
	if (!strcmp(suffix, known_suffix) ||
	    (*known_suffix && !strncmp(suffix, known_suffix, strlen(known_suffix))))
		return DPLED_FIT_SUFFIX;

	return *suffix && *known_suffix ? DPLED_FIT_NONE : DPLED_FIT_NUMBER;
}

static enum dpled_fit dpled_markings_fit(const struct dpled_part_number *typed,
					 const struct dpled_markings *markings)
{
	struct dpled_text rest = dpled_text_of(markings->parts), part;
	enum dpled_fit best = DPLED_FIT_NONE;

	if (markings->no_suffix && typed->text[typed->suffix])
		return DPLED_FIT_NONE;

	while ((part = dpled_text_word(&rest, " ")).length) {
		enum dpled_fit fit = dpled_part_fit(typed, part);

		best = max(best, fit);
	}

	return best;
}

const struct dpled_markings *dpled_markings_find(struct dpled_text text)
{
	struct dpled_part_number typed = dpled_part_number(text);
	const struct dpled_markings *markings, *found = NULL;
	enum dpled_fit best = DPLED_FIT_NONE;

	for (markings = dpled_markings; markings->name; markings++) {
		enum dpled_fit fit = dpled_markings_fit(&typed, markings);

		if (fit >= best)
			found = fit > best ? markings : NULL;
		best = max(best, fit);
	}

	return found;
}

const char *dpled_part_caution(struct dpled_text text, const char *name)
{
	const struct dpled_markings *markings = dpled_markings_find(text);

	return markings && !strcmp(markings->name, name) ? markings->remark : NULL;
}

/* The index of the one name that fits best, or -ENOENT. */
static int dpled_part_find_name(struct dpled_text text, const char *(*name_at)(u32 index),
				enum dpled_fit *best)
{
	struct dpled_part_number typed = dpled_part_number(text);
	int found = -ENOENT, i;

	*best = DPLED_FIT_NONE;
	for (i = 0; name_at(i); i++) {
		enum dpled_fit fit = dpled_part_fit(&typed, dpled_text_of(name_at(i)));

		if (fit >= *best)
			found = fit > *best ? i : -ENOENT;
		*best = max(*best, fit);
	}

	return found;
}

int dpled_part_find(struct dpled_text text, const char *what,
		    const char *(*name_at)(u32 index), struct dpled_error *err)
{
	static const char *const misplaced[] = {
		[DPLED_PART_COLUMNS] =
			"is a column driver; the row drivers are the smaller chips between those",
		[DPLED_PART_ROWS] =
			"is a row driver; the column drivers are the chips of which the module has most",
	};
	const struct dpled_markings *markings = dpled_markings_find(text);
	struct dpled_part_number typed = dpled_part_number(text);
	struct dpled_quote quote = dpled_text_quote(dpled_text_trim(text));
	enum dpled_fit fit;
	int index = dpled_part_find_name(text, name_at, &fit), i;

	if (markings && dpled_markings_fit(&typed, markings) > fit) {
		if (markings->role == DPLED_PART_REFUSED)
			return dpled_fail(err, -EINVAL, "%s: %s %s", what, quote.text,
					  markings->remark);

		index = dpled_part_find_name(dpled_text_of(markings->name), name_at, &fit);
		if (index < 0)
			return dpled_fail(err, -EINVAL, "%s: %s %s", what, quote.text,
					  misplaced[markings->role]);
	}
	if (index >= 0)
		return index;

	dpled_fail(err, -EINVAL, "%s: %s is not known; allowed:", what, quote.text);
	for (i = 0; name_at(i); i++)
		dpled_error_append(err, "%s %s", i ? "," : "", name_at(i));

	return -EINVAL;
}

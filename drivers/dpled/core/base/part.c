// SPDX-License-Identifier: GPL-2.0
/* Part numbers, as people read them off a module. */

#include "part.h"

#define DPLED_PART_MAX_LENGTH	16U
#define DPLED_PART_MAX_NEAREST	4

/* How far a text is from a part number. Each edit of the stem adds one to the last. */
enum {
	DPLED_PART_SAME,
	DPLED_PART_ONE_SUFFIX,
	DPLED_PART_RELATIVE,
	DPLED_PART_OTHER_SUFFIX,
	DPLED_PART_FAR = DPLED_PART_OTHER_SUFFIX + 3,
};

/* All up to the last digit, or the whole of a name that has none. */
static struct dpled_text dpled_part_stem(struct dpled_text text)
{
	size_t length = text.length;

	while (length && isalpha((u8)text.start[length - 1]))
		length--;
	if (length && isdigit((u8)text.start[length - 1]))
		text.length = length;

	return text;
}

/* The Levenshtein distance, without regard to case or to the choice of dash. */
static u32 dpled_part_edits(struct dpled_text a, struct dpled_text b)
{
	u8 row[DPLED_PART_MAX_LENGTH + 1];
	size_t i, j;

	if (max(a.length, b.length) > DPLED_PART_MAX_LENGTH)
		return DPLED_PART_FAR;

	for (j = 0; j <= b.length; j++)
		row[j] = j;
	for (i = 0; i < a.length; i++) {
		int diagonal = row[0]++;

		for (j = 0; j < b.length; j++) {
			const char letter[] = { b.start[j], '\0' };
			struct dpled_text typed = { a.start + i, 1 };
			int replaced = diagonal + !dpled_text_is(typed, letter);

			diagonal = row[j + 1];
			row[j + 1] = min(replaced, min(row[j], row[j + 1]) + 1);
		}
	}

	return row[b.length];
}

/* To the nearest of the part numbers in @list. */
static u32 dpled_part_list_distance(struct dpled_text text, const char *list)
{
	struct dpled_text rest = dpled_text_of(list ?: ""), stem = dpled_part_stem(text), known;
	u32 least = DPLED_PART_FAR;

	while ((known = dpled_text_word(&rest, " ")).length) {
		struct dpled_text known_stem = dpled_part_stem(known);
		u32 edits = dpled_part_edits(stem, known_stem);

		if (!dpled_part_edits(text, known))
			return DPLED_PART_SAME;
		if (!edits && (stem.length == text.length || known_stem.length == known.length))
			least = DPLED_PART_ONE_SUFFIX;
		least = min(least, DPLED_PART_OTHER_SUFFIX + edits);
	}

	return least;
}

static u32 dpled_part_distance(struct dpled_text text, struct dpled_part part)
{
	u32 by_name = dpled_part_list_distance(text, part.name);
	u32 by_marking = dpled_part_list_distance(text, part.markings);
	u32 least = min(by_name, by_marking);

	if (dpled_part_list_distance(text, part.relatives) <= DPLED_PART_OTHER_SUFFIX)
		return min_t(u32, least, DPLED_PART_RELATIVE);

	return least;
}

int dpled_part_find(struct dpled_text text, const char *what,
		    struct dpled_part (*part_at)(u32 index), struct dpled_error *err)
{
	u32 least = DPLED_PART_FAR, ties = 0, found = 0, listed = 0, i;

	text = dpled_text_trim(text);
	for (i = 0; part_at(i).name; i++) {
		u32 distance = dpled_part_distance(text, part_at(i));

		if (distance < least) {
			least = distance;
			found = i;
			ties = 0;
		}
		ties += distance == least;
	}
	if (least <= DPLED_PART_ONE_SUFFIX && ties == 1)
		return found;

	dpled_fail(err, -EINVAL, "%s: %s is not known", what, dpled_text_quote(text).text);
	for (i = 0; least < DPLED_PART_FAR && part_at(i).name; i++)
		if (dpled_part_distance(text, part_at(i)) == least &&
		    listed < DPLED_PART_MAX_NEAREST)
			dpled_error_append(err, "%s %s", listed++ ? "," : "; nearest:",
					   part_at(i).name);
	for (i = 0; part_at(i).name; i++)
		dpled_error_append(err, "%s %s", i ? "," : "; allowed:", part_at(i).name);

	return -EINVAL;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * Hints for a mistyped part number. One digit often separates a plain chip from a PWM
 * chip, so there is no hint unless all the parts that are near belong to one family.
 */

#include "core/base/part.h"
#include "core/chips/chip.h"
#include "core/wire/rows.h"
#include "part_hint.h"

#define DPLED_MAX_HINTS		4

/**
 * struct dpled_hints - the known parts that are nearest to a text so far
 * @typed: that text
 * @names: what they are driven as
 * @count: entries in @names
 * @edits: their distance
 * @family: of every part that is near at all
 * @mixed: there is more than one such family
 */
struct dpled_hints {
	struct dpled_part_number typed;
	const char *names[DPLED_MAX_HINTS];
	u32 count;
	u32 edits;
	const char *family;
	bool mixed;
};

/* The Levenshtein distance, without the letters after the numbers. */
static u32 dpled_part_edits(struct dpled_part_number a, struct dpled_part_number b)
{
	size_t a_length = a.suffix ?: strlen(a.text), b_length = b.suffix ?: strlen(b.text), i, j;
	u32 row[sizeof(b.text)];

	for (j = 0; j <= b_length; j++)
		row[j] = j;
	for (i = 0; i < a_length; i++) {
		u32 diagonal = row[0]++;

		for (j = 0; j < b_length; j++) {
			u32 replaced = diagonal + (a.text[i] != b.text[j]);

			diagonal = row[j + 1];
			row[j + 1] = min(replaced, min(row[j], row[j + 1]) + 1);
		}
	}

	return row[b_length];
}

/* Each kind of row driver is a family of its own, and so is each reason for a refusal. */
static const char *dpled_part_family(enum dpled_part_role role, const char *name)
{
	struct dpled_error ignored;

	return role == DPLED_PART_COLUMNS ? dpled_chip_find(name, &ignored)->family->name : name;
}

static void dpled_hints_add(struct dpled_hints *hints, enum dpled_part_role role,
			    struct dpled_text part, const char *name)
{
	u32 edits = dpled_part_edits(hints->typed, dpled_part_number(part)), i;

	if (edits > 1)
		return;

	hints->family = hints->family ?: dpled_part_family(role, name);
	hints->mixed |= role == DPLED_PART_REFUSED ||
			strcmp(hints->family, dpled_part_family(role, name));

	if (!hints->count || edits < hints->edits) {
		hints->count = 0;
		hints->edits = edits;
	}
	for (i = 0; i < hints->count && strcmp(hints->names[i], name); i++)
		;
	if (edits == hints->edits && i == hints->count && i < DPLED_MAX_HINTS)
		hints->names[hints->count++] = name;
}

static const char *dpled_part_name_at(enum dpled_part_role role, u32 index)
{
	if (role == DPLED_PART_ROWS)
		return index < DPLED_ROW_DRIVERS ? dpled_row_drivers[index].name : NULL;

	return dpled_chip_at(index) ? dpled_chip_at(index)->name : NULL;
}

void dpled_part_hint(enum dpled_part_role role, const char *typed, struct dpled_error *err)
{
	struct dpled_hints hints = { .typed = dpled_part_number(dpled_text_of(typed)) };
	const struct dpled_error refusal = *err;
	const char *allowed = strstr(refusal.text, "; allowed:"), *name;
	const struct dpled_markings *markings;
	u32 i;

	for (i = 0; (name = dpled_part_name_at(role, i)); i++)
		dpled_hints_add(&hints, role, dpled_text_of(name), name);

	for (markings = dpled_markings; markings->name; markings++) {
		struct dpled_text rest = dpled_text_of(markings->parts), part;

		/* A PWM chip that is not supported is of no family that could be hinted at. */
		if (markings->role != role && strcmp(markings->name, "unsupported"))
			continue;
		while ((part = dpled_text_word(&rest, " ")).length)
			dpled_hints_add(&hints, markings->role, part, markings->name);
	}
	if (!allowed || hints.mixed)
		return;

	err->text[allowed - refusal.text] = '\0';
	for (i = 0; i < hints.count; i++)
		dpled_error_append(err, "%s %s", i ? "," : "; nearest:", hints.names[i]);
	dpled_error_append(err, "%s", allowed);
}

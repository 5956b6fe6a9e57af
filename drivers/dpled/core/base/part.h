/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PART_H
#define DPLED_PART_H

#include "markings.h"
#include "text.h"

/**
 * struct dpled_part_number - a marking in lower case, without spaces or dashes
 * @text: all of it; empty if it is too long to be one
 * @number: where its last run of digits starts; 0 in a word
 * @suffix: where that run ends; 0 in a word
 */
struct dpled_part_number {
	char text[32];
	u8 number;
	u8 suffix;
};

struct dpled_part_number dpled_part_number(struct dpled_text text);

/* The entry of dpled_markings[] that fits @text best. NULL if none does, or several do. */
const struct dpled_markings *dpled_markings_find(struct dpled_text text);

/* What to say of @text after it was taken as the chip @name; NULL for nothing. */
const char *dpled_part_caution(struct dpled_text text, const char *name);

/**
 * dpled_part_find() - look up a part number as it is printed on a chip
 * @text: in any letter case, with or without a maker's name, the letters before the
 *	number, and those after it
 * @what: starts the refusal
 * @name_at: gives the names of a table's entries, from 0 until NULL
 * @err: says what the part is, or else lists the entries
 *
 * Two different suffixes never match: the SM16380SC is no SM16380SH.
 *
 * Return: the entry's index, or -EINVAL.
 */
int dpled_part_find(struct dpled_text text, const char *what,
		    const char *(*name_at)(u32 index), struct dpled_error *err);

#endif

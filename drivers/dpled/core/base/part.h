/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PART_H
#define DPLED_PART_H

#include "text.h"

/**
 * struct dpled_part - the names of one entry in a table of chips
 * @name: our own name for it; NULL past the table's end
 * @markings: further part numbers that mean it, with spaces between; may be NULL
 * @relatives: likewise, but these are only said to work as it, so it is suggested
 */
struct dpled_part {
	const char *name;
	const char *markings;
	const char *relatives;
};

/**
 * dpled_part_find() - look up a part number as it is printed on a chip
 * @text: in any letter case, and with or without the letters after its last digit
 * @what: starts the refusal
 * @part_at: gives the table's entries, from 0
 * @err: names the nearest entries, if any is near, and then lists them all
 *
 * Two different suffixes never match: the SM16380SC is no SM16380SH.
 *
 * Return: the entry's index, or -EINVAL.
 */
int dpled_part_find(struct dpled_text text, const char *what,
		    struct dpled_part (*part_at)(u32 index), struct dpled_error *err);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_MARKINGS_H
#define DPLED_MARKINGS_H

#include "base.h"

enum dpled_part_role {
	DPLED_PART_COLUMNS,
	DPLED_PART_ROWS,
	DPLED_PART_REFUSED,
};

/**
 * struct dpled_markings - part numbers that mean one thing
 * @role: what such chips do on a module
 * @name: the chip or the kind of row driver that they are driven as. For those that
 *	are refused, only a heading.
 * @parts: in lower case, with spaces between. A bare number stands for every maker's.
 * @remark: follows the marking in a message: why it is refused, or a caution; may be NULL
 * @no_suffix: with letters after the number it is another chip
 */
struct dpled_markings {
	enum dpled_part_role role;
	const char *name;
	const char *parts;
	const char *remark;
	bool no_suffix;
};

/* Ends with a NULL name. A chip's own name needs no entry. */
extern const struct dpled_markings dpled_markings[];

#endif

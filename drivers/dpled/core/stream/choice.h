/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CHOICE_H
#define DPLED_CHOICE_H

#include "carry.h"

/**
 * struct dpled_choice - lines to choose from
 * @carry: the change
 * @lines: holds them
 * @first: offset of the first of them in @lines
 * @chip: of the new display
 * @applied: the new description, or NULL
 * @settings: for the result, if the lines are settings
 * @check: tries the lines that are in
 */
struct dpled_choice {
	const struct dpled_carry *carry;
	struct dpled_description *lines;
	size_t first;
	const struct dpled_chip *chip;
	const struct dpled_description *applied;
	struct dpled_settings *settings;
	int (*check)(const struct dpled_choice *choice, struct dpled_error *err);
};

/* Adds a line. It is optional unless @flags, its property's, make it a limit or a current. */
__printf(3, 4)
void dpled_choice_add(const struct dpled_choice *choice, u32 flags, const char *format, ...);

/* Leaves in @choice->lines those that pass @choice->check, or fails if the required do not. */
int dpled_choose(const struct dpled_choice *choice, struct dpled_error *err);

void dpled_note_other_chip(const struct dpled_choice *choice, const char *line,
			   const struct dpled_chip *old);

#endif

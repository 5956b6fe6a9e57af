/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_TEXT_H
#define DPLED_TEXT_H

#include "base.h"

/* A piece of someone else's string. It need not end with a NUL. */
struct dpled_text {
	const char *start;
	size_t length;
};

/* No more of the input than leaves a message room for its advice, in quotes. */
struct dpled_quote {
	char text[sizeof("\"\"") + 32];
};

/* Decimal fractions are held in thousandths. */
#define DPLED_MILLI		1000U

extern const char *const dpled_colour_names[DPLED_COLOURS];

struct dpled_quote dpled_text_quote(struct dpled_text text);
struct dpled_text dpled_text_of(const char *string);
struct dpled_text dpled_text_trim(struct dpled_text text);
struct dpled_text dpled_text_cut(struct dpled_text *rest, const char *separators);
struct dpled_text dpled_text_word(struct dpled_text *rest, const char *separators);
bool dpled_text_is(struct dpled_text text, const char *name);
bool dpled_text_strip_suffix(struct dpled_text *text, const char *suffix);
int dpled_text_choose(struct dpled_text text, const char *what, const char *const *names,
		      u32 *index, struct dpled_error *err);
int dpled_text_to_number(struct dpled_text text, bool milli, u32 *value);
int dpled_text_to_bool(struct dpled_text text, u32 *value);
int dpled_text_print_milli(char *buf, size_t size, u32 value);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Register sets, in the forms in which other drivers publish them. */
#ifndef DPLED_CATALOGUE_H
#define DPLED_CATALOGUE_H

#include "core/base/text.h"

#define DPLED_SET_MAX_WORDS	256
/* Both catalogues name their sets as CHIP_regtypeNUMBER. */
#define DPLED_SET_INFIX		"_regtype"

/**
 * struct dpled_published_set - one set, as it is written
 * @name: or empty
 * @module: what it was taken from, or empty
 * @number: the one in its name, or else its place in the text, from 1
 * @line: where it starts
 * @scans: bit N - 1 for each scan N that it is said to suit
 * @has_addresses: it came as depuw,registers, so @addresses go with the words
 * @lists: bit C for each colour that has a list; red's alone stands for all
 * @count: words in each list
 * @addresses: see @has_addresses
 * @words: the lists
 * @fault: why it cannot be used, or empty. One bad set does not spoil the others.
 */
struct dpled_published_set {
	char name[64];
	char module[64];
	u32 number;
	u32 line;
	u64 scans;
	bool has_addresses;
	u32 lists;
	u32 count[DPLED_COLOURS];
	u8 addresses[DPLED_SET_MAX_WORDS];
	u16 words[DPLED_COLOURS][DPLED_SET_MAX_WORDS];
	char fault[160];
};

/* Release @sets with free(). */
struct dpled_catalogue {
	struct dpled_published_set *sets;
	u32 count;
};

/* Finds at least one set in @text, or refuses it. */
int dpled_catalogue_parse(struct dpled_catalogue *catalogue, const char *text,
			  struct dpled_error *err);

#endif

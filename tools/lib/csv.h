/* SPDX-License-Identifier: GPL-2.0 */
/* Records and numbers as spreadsheets write them. */
#ifndef DPLED_CSV_H
#define DPLED_CSV_H

#include "core/base/text.h"

#define DPLED_CSV_MAX_FIELDS	64

/**
 * struct dpled_csv - a place in a table
 * @rest: what has not been read, with LF line ends
 * @separator: between fields; a space stands for any run of them
 * @lines_read: before @rest
 * @line: on which the last record began, from 1
 * @fields: of that record, without their quotes
 * @count: how many, not counting empty ones at the end
 */
struct dpled_csv {
	struct dpled_text rest;
	char separator;
	u32 lines_read;
	u32 line;
	struct dpled_text fields[DPLED_CSV_MAX_FIELDS];
	u32 count;
};

/**
 * struct dpled_csv_number - a field, read as a number
 * @value: with @mark taken as the decimal mark
 * @mark: '.' or ',', or 0 if the field does not tell which the file uses
 * @doubtful: as in 1,234, the mark may set off thousands instead
 */
struct dpled_csv_number {
	double value;
	char mark;
	bool doubtful;
};

enum dpled_csv_end { DPLED_CSV_SEPARATOR, DPLED_CSV_LINE_END, DPLED_CSV_OPEN_QUOTE };

/* Takes one field, trimmed and without its quotes, from @rest. Returns what ended it. */
enum dpled_csv_end dpled_csv_cut(struct dpled_text *rest, char separator, struct dpled_text *field);

/* Reads the next record that is no comment and not empty. Returns 1, or 0 at the end. */
int dpled_csv_next(struct dpled_csv *csv, struct dpled_error *err);

bool dpled_csv_to_number(struct dpled_text field, struct dpled_csv_number *number);

#endif

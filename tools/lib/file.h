/* SPDX-License-Identifier: GPL-2.0 */
/* Whole files in and out, and text as editors and spreadsheets save it. */
#ifndef DPLED_FILE_H
#define DPLED_FILE_H

#include <sys/types.h>

#include "core/base/base.h"

/* A NUL follows the last byte. Release @data with free(). */
struct dpled_bytes {
	char *data;
	size_t length;
};

/* Refuses a file of more than @limit bytes, unread if it can. "-" is standard input. */
int dpled_file_read(struct dpled_bytes *bytes, const char *path, size_t limit,
		    struct dpled_error *err);
/* The same, from where @fd stands. Refusals start with @name. */
int dpled_file_read_fd(struct dpled_bytes *bytes, int fd, const char *name, size_t limit,
		       struct dpled_error *err);

/*
 * Turns UTF-8 or UTF-16, with or without a byte-order mark, into plain UTF-8 with
 * LF line ends and ordinary spaces. Lines keep their numbers. Refuses what is no text.
 */
int dpled_file_decode_text(struct dpled_bytes *text, const void *data, size_t length,
			   struct dpled_error *err);

enum dpled_encoding {
	DPLED_UTF8 = 1,
	DPLED_UTF16_LE,
	DPLED_UTF16_BE,
};

/* Decodes in the same way, a piece at a time. It starts as all zeros. */
struct dpled_decoder {
	enum dpled_encoding encoding;
	size_t lines;
	u32 last;
};

#define DPLED_DECODED_SIZE(length)	(2 * (length) + 1)

/*
 * Appends to @text, which needs room for DPLED_DECODED_SIZE(@length) more. Returns
 * the bytes taken: all if @final, else all but what may be part of a character.
 */
ssize_t dpled_decode(struct dpled_decoder *decoder, struct dpled_bytes *text, const void *data,
		     size_t length, bool final, struct dpled_error *err);

/* Reads and decodes a whole file. Refusals start with the path. */
int dpled_file_read_text(struct dpled_bytes *text, const char *path, size_t limit,
			 struct dpled_error *err);

/* A file that replaces the old one only when it is whole. "-" is standard output. */
struct dpled_output {
	FILE *file;
	const char *path;
	char *target;
	char *temporary;
};

int dpled_output_open(struct dpled_output *output, const char *path, struct dpled_error *err);
/* Each of these closes it. A commit also reports earlier write errors. */
int dpled_output_commit(struct dpled_output *output, struct dpled_error *err);
void dpled_output_discard(struct dpled_output *output);

int dpled_file_write(const char *path, const void *data, size_t length, struct dpled_error *err);

/* Fails with errno, as "@what: its description". */
int dpled_fail_errno(struct dpled_error *err, const char *what);

/* Refuses an @output, which may be NULL, that is the file @input under any name. */
int dpled_check_not_input(const char *output, const char *input, struct dpled_error *err);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* A file or a pipe of any length, read through buffers of a fixed size. */
#ifndef CTL_INPUT_H
#define CTL_INPUT_H

#include "file.h"
#include "span.h"

/* The longest line or VCD declaration. */
#define CTL_INPUT_AHEAD		65536

/**
 * struct ctl_input - a file that is being read
 * @file: the file, which stays the caller's
 * @spool: a temporary file with what was read ahead from a pipe, or NULL
 * @bytes: read but not yet taken
 * @bytes_ended: nothing follows @bytes
 * @text: decoded but not yet taken; a file is read either as bytes or as text
 * @total: bytes that have come from @file
 * @decoder: from @bytes to @text
 * @byte_buffer: behind @bytes
 * @text_buffer: behind @text
 */
struct ctl_input {
	FILE *file;
	FILE *spool;
	struct ctl_span bytes;
	bool bytes_ended;
	struct ctl_span text;
	u64 total;
	struct dpled_decoder decoder;
	char *byte_buffer;
	char *text_buffer;
};

/* Fills @input->bytes with the file's start. Call ctl_input_fini() even if it fails. */
int ctl_input_init(struct ctl_input *input, FILE *file, struct dpled_error *err);
void ctl_input_fini(struct ctl_input *input);

/* Tops up @input->bytes. Spans into it become invalid. */
int ctl_input_more_bytes(struct ctl_input *input, struct dpled_error *err);
/* Likewise makes @input->text hold CTL_INPUT_AHEAD bytes, or else all that is left. */
int ctl_input_more_text(struct ctl_input *input, struct dpled_error *err);

/* Returns 1 if the whole file has @length bytes or more, else 0. Only before it is read. */
int ctl_input_is_longer(struct ctl_input *input, u64 length, struct dpled_error *err);
/* Whether a file that was not longer is the same bytes three times over. */
bool ctl_input_is_thrice(const struct ctl_input *input);
/* Instead of reading: returns a new descriptor that has the whole file and can seek. */
int ctl_input_seekable(struct ctl_input *input, struct dpled_error *err);

#endif

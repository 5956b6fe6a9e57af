// SPDX-License-Identifier: GPL-2.0
/* A file or a pipe of any length, read through buffers of a fixed size. */
#include <sys/stat.h>
#include <unistd.h>

#include "input.h"

#define BYTE_ROOM	CTL_INPUT_AHEAD
#define TEXT_ROOM	(CTL_INPUT_AHEAD + DPLED_DECODED_SIZE(BYTE_ROOM))

int ctl_input_init(struct ctl_input *input, FILE *file, struct dpled_error *err)
{
	*input = (struct ctl_input){
		.file = file,
		.byte_buffer = malloc(BYTE_ROOM),
		.text_buffer = malloc(TEXT_ROOM),
	};
	if (!input->byte_buffer || !input->text_buffer)
		return dpled_fail(err, -ENOMEM, "out of memory");
	input->bytes.at = input->byte_buffer;
	input->text.at = input->text_buffer;

	return ctl_input_more_bytes(input, err);
}

void ctl_input_fini(struct ctl_input *input)
{
	if (input->spool)
		fclose(input->spool);
	free(input->byte_buffer);
	free(input->text_buffer);
}

int ctl_input_more_bytes(struct ctl_input *input, struct dpled_error *err)
{
	size_t length = input->bytes.length, got;
	char *buffer = input->byte_buffer;

	memmove(buffer, input->bytes.at, length);
	if (input->spool)
		length += fread(buffer + length, 1, BYTE_ROOM - length, input->spool);
	got = fread(buffer + length, 1, BYTE_ROOM - length, input->file);
	input->total += got;
	input->bytes = (struct ctl_span){ buffer, length + got };
	input->bytes_ended = input->bytes.length < BYTE_ROOM;

	if (ferror(input->file) || (input->spool && ferror(input->spool)))
		return dpled_fail_errno(err, "cannot be read");

	return 0;
}

int ctl_input_more_text(struct ctl_input *input, struct dpled_error *err)
{
	while (input->text.length < CTL_INPUT_AHEAD &&
	       (input->bytes.length || !input->bytes_ended)) {
		struct dpled_bytes text = { input->text_buffer, input->text.length };
		ssize_t taken;

		memmove(text.data, input->text.at, text.length);
		taken = ctl_input_more_bytes(input, err) ?:
			dpled_decode(&input->decoder, &text, input->bytes.at, input->bytes.length,
				     input->bytes_ended, err);
		if (taken < 0)
			return taken;
		ctl_span_advance(&input->bytes, taken);
		input->text = (struct ctl_span){ text.data, text.length };
	}

	return 0;
}

/* Moves the bytes not yet taken to a temporary file, and reads ahead into it up to @length. */
static int spool(struct ctl_input *input, u64 length, struct dpled_error *err)
{
	size_t got;

	input->spool = tmpfile();
	if (!input->spool)
		return dpled_fail_errno(err, "a temporary file");

	fwrite(input->bytes.at, 1, input->bytes.length, input->spool);
	input->bytes.length = 0;
	input->bytes_ended = false;
	do {
		got = fread(input->byte_buffer, 1, BYTE_ROOM, input->file);
		input->total += got;
	} while (got && fwrite(input->byte_buffer, got, 1, input->spool) && input->total < length);

	if (ferror(input->file))
		return dpled_fail_errno(err, "cannot be read");
	if (ferror(input->spool) || fseek(input->spool, 0, SEEK_SET))
		return dpled_fail_errno(err, "a temporary file");

	return 0;
}

static bool is_regular(const struct ctl_input *input, struct stat *info)
{
	return !fstat(fileno(input->file), info) && S_ISREG(info->st_mode);
}

int ctl_input_is_longer(struct ctl_input *input, u64 length, struct dpled_error *err)
{
	struct stat info;

	if (is_regular(input, &info))
		return (u64)info.st_size >= length;

	return spool(input, length, err) ?: input->total >= length;
}

bool ctl_input_is_thrice(const struct ctl_input *input)
{
	int fd = fileno(input->spool ?: input->file);
	char here[4096], later[sizeof(here)];
	struct stat info;
	ssize_t got;

	if (fstat(fd, &info) || !info.st_size || info.st_size % 3)
		return false;
	for (off_t at = 0; (got = pread(fd, later, sizeof(later), at + info.st_size / 3)) > 0;
	     at += got)
		if (pread(fd, here, got, at) != got || memcmp(here, later, got))
			return false;

	return !got;
}

int ctl_input_seekable(struct ctl_input *input, struct dpled_error *err)
{
	struct stat info;
	int ret = is_regular(input, &info) ? 0 : spool(input, ~0ULL, err);

	if (ret)
		return ret;
	ret = dup(fileno(input->spool ?: input->file));

	return ret < 0 ? dpled_fail_errno(err, "cannot be read") : ret;
}

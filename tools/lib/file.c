// SPDX-License-Identifier: GPL-2.0
/* Whole files in and out, and the one place that decodes text. */

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"

#define DPLED_FILE_FIRST_ROOM	65536
#define DPLED_BYTE_ORDER_MARK	0xfeff
#define DPLED_LONGEST_CHARACTER	4

int dpled_fail_errno(struct dpled_error *err, const char *what)
{
	int code = errno ?: EIO;

	return dpled_fail(err, -code, "%s: %s", what, strerror(code));
}

static int dpled_file_too_large(const char *path, size_t limit, struct dpled_error *err)
{
	return dpled_fail(err, -EFBIG, "%s: the file is too large; allowed: up to %zu bytes", path,
			  limit);
}

static int dpled_file_slurp(struct dpled_bytes *bytes, int fd, const char *path, size_t limit,
			    struct dpled_error *err)
{
	size_t room = 0, next = DPLED_FILE_FIRST_ROOM;
	struct stat info;
	ssize_t got;

	if (!fstat(fd, &info) && S_ISREG(info.st_mode)) {
		if ((u64)info.st_size > limit)
			return dpled_file_too_large(path, limit, err);
		next = max_t(size_t, next, info.st_size + 1);
	}

	do {
		if (bytes->length > limit)
			return dpled_file_too_large(path, limit, err);
		if (bytes->length == room) {
			char *data;

			room = min(next, limit + 1);
			next = 2 * room;
			data = realloc(bytes->data, room + 1);
			if (!data)
				return dpled_fail_errno(err, path);
			bytes->data = data;
		}
		got = read(fd, bytes->data + bytes->length, room - bytes->length);
		if (got < 0)
			return dpled_fail_errno(err, path);
		bytes->length += got;
	} while (got);
	bytes->data[bytes->length] = '\0';

	return 0;
}

int dpled_file_read_fd(struct dpled_bytes *bytes, int fd, const char *name, size_t limit,
		       struct dpled_error *err)
{
	int ret;

	*bytes = (struct dpled_bytes){};
	ret = dpled_file_slurp(bytes, fd, name, limit, err);
	if (ret) {
		free(bytes->data);
		*bytes = (struct dpled_bytes){};
	}

	return ret;
}

int dpled_file_read(struct dpled_bytes *bytes, const char *path, size_t limit,
		    struct dpled_error *err)
{
	int fd = strcmp(path, "-") ? open(path, O_RDONLY | O_CLOEXEC) : dup(STDIN_FILENO);
	int ret;

	*bytes = (struct dpled_bytes){};
	if (fd < 0)
		return dpled_fail_errno(err, path);

	ret = dpled_file_read_fd(bytes, fd, path, limit, err);
	close(fd);

	return ret;
}

/* Our formats open with ASCII, so UTF-16 shows even without its mark. */
static enum dpled_encoding dpled_file_encoding(const u8 *data, size_t length)
{
	if (length < 2)
		return DPLED_UTF8;
	if ((data[0] == 0xff && data[1] == 0xfe) || (data[0] && !data[1]))
		return DPLED_UTF16_LE;
	if ((data[0] == 0xfe && data[1] == 0xff) || (!data[0] && data[1]))
		return DPLED_UTF16_BE;

	return DPLED_UTF8;
}

/* A byte that is not UTF-8 is taken as Latin-1, which is near enough for comments and units. */
static u32 dpled_file_next_utf8(const u8 **at, const u8 *end)
{
	u32 first = *(*at)++, more = (first >= 0xc2) + (first >= 0xe0) + (first >= 0xf0);
	u32 code = first & (0x3f >> more), i;

	for (i = 0; i < more && *at + i < end && ((*at)[i] & 0xc0) == 0x80; i++)
		code = code << 6 | ((*at)[i] & 0x3f);
	if (!more || i < more || code < 0x80)
		return first;
	*at += more;

	return code;
}

static u32 dpled_file_next_utf16(const u8 **at, const u8 *end, bool big)
{
	u32 code = (*at)[!big] << 8 | (*at)[big];

	*at += 2;
	if ((code & 0xfc00) == 0xd800 && end - *at >= 2 && ((*at)[!big] & 0xfc) == 0xdc) {
		code = 0x10000 + ((code & 0x3ff) << 10 | ((*at)[!big] & 3) << 8 | (*at)[big]);
		*at += 2;
	}

	return code;
}

/* What word processors and web pages put in place of plain characters; 0 for nothing. */
static u32 dpled_file_plain(u32 code)
{
	switch (code) {
	case 0x00a0:
	case 0x2000 ... 0x200a:
	case 0x202f:
	case 0x3000:
		return ' ';
	case 0x2010 ... 0x2013:
	case 0x2212:
		return '-';
	case 0x201c:
	case 0x201d:
		return '"';
	case 0x001a:
	case 0x200b:
	case DPLED_BYTE_ORDER_MARK:
		return 0;
	case '\r':
		return '\n';
	default:
		return code;
	}
}

static void dpled_file_put_utf8(struct dpled_bytes *text, u32 code)
{
	u32 more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);

	text->data[text->length++] = more ? 0xff80 >> more | code >> (6 * more) : code;
	while (more--)
		text->data[text->length++] = 0x80 | (code >> (6 * more) & 0x3f);
}

ssize_t dpled_decode(struct dpled_decoder *decoder, struct dpled_bytes *text, const void *data,
		     size_t length, bool final, struct dpled_error *err)
{
	const u8 *at = data, *end = at + length;

	if (!decoder->encoding)
		decoder->encoding = dpled_file_encoding(data, length);
	if (final && decoder->encoding != DPLED_UTF8 && length % 2)
		return dpled_fail(err, -EINVAL, "this is not text, or is UTF-16 that is cut short");

	while (end - at >= (final ? 1 : DPLED_LONGEST_CHARACTER)) {
		u32 code, plain;

		/* Captures run to gigabytes, nearly all of it printable ASCII. */
		if (decoder->encoding == DPLED_UTF8 && *at >= ' ' && *at <= '~') {
			decoder->last = *at;
			text->data[text->length++] = *at++;
			continue;
		}

		code = decoder->encoding == DPLED_UTF8 ? dpled_file_next_utf8(&at, end) :
		       dpled_file_next_utf16(&at, end, decoder->encoding == DPLED_UTF16_BE);
		if (!code)
			return dpled_fail(err, -EINVAL,
					  "line %zu: a NUL byte, so this is not text; allowed: UTF-8 or UTF-16",
					  decoder->lines + 1);
		plain = decoder->last == '\r' && code == '\n' ? 0 : dpled_file_plain(code);
		if (plain)
			dpled_file_put_utf8(text, plain);
		decoder->lines += plain == '\n';
		decoder->last = code;
	}
	text->data[text->length] = '\0';

	return at - (const u8 *)data;
}

int dpled_file_decode_text(struct dpled_bytes *text, const void *data, size_t length,
			   struct dpled_error *err)
{
	struct dpled_decoder decoder = {};
	ssize_t ret;

	*text = (struct dpled_bytes){ .data = malloc(DPLED_DECODED_SIZE(length)) };
	if (!text->data)
		return dpled_fail(err, -ENOMEM, "out of memory");

	ret = dpled_decode(&decoder, text, data, length, true, err);
	if (ret >= 0)
		return 0;
	free(text->data);
	*text = (struct dpled_bytes){};

	return ret;
}

int dpled_file_read_text(struct dpled_bytes *text, const char *path, size_t limit,
			 struct dpled_error *err)
{
	struct dpled_bytes raw;
	int ret;

	*text = (struct dpled_bytes){};
	ret = dpled_file_read(&raw, path, limit, err);
	if (ret)
		return ret;

	ret = dpled_file_decode_text(text, raw.data, raw.length, err);
	if (ret)
		dpled_error_prefix(err, "%s: ", path);
	free(raw.data);

	return ret;
}

static mode_t dpled_output_new_mode(void)
{
	mode_t mask = umask(0);

	umask(mask);

	return 0666 & ~mask;
}

int dpled_output_open(struct dpled_output *output, const char *path, struct dpled_error *err)
{
	struct stat info;
	bool exists = !stat(path, &info);
	int fd, ret;

	*output = (struct dpled_output){ .path = path };
	if (!strcmp(path, "-") || !strcmp(path, "/dev/stdout")) {
		output->file = stdout;
		return 0;
	}

	/* A device or a pipe must stay what it is. */
	if (exists && !S_ISREG(info.st_mode)) {
		output->file = fopen(path, "we");
		return output->file ? 0 : dpled_fail_errno(err, path);
	}

	output->target = exists ? realpath(path, NULL) : strdup(path);
	if (!output->target || asprintf(&output->temporary, "%s.XXXXXX", output->target) < 0) {
		free(output->target);
		return dpled_fail_errno(err, path);
	}

	fd = mkostemp(output->temporary, O_CLOEXEC);
	if (fd >= 0) {
		/* Some file systems have no modes, such as the FAT that holds a Pi's overlays. */
		fchmod(fd, exists ? info.st_mode & 0777 : dpled_output_new_mode());
		output->file = fdopen(fd, "w");
	}
	if (output->file)
		return 0;

	ret = dpled_fail_errno(err, path);
	if (fd >= 0)
		close(fd);
	dpled_output_discard(output);

	return ret;
}

void dpled_output_discard(struct dpled_output *output)
{
	if (output->file && output->file != stdout)
		fclose(output->file);
	if (output->temporary)
		unlink(output->temporary);
	free(output->temporary);
	free(output->target);
	*output = (struct dpled_output){};
}

int dpled_output_commit(struct dpled_output *output, struct dpled_error *err)
{
	int ret = 0;

	if (fflush(output->file) || ferror(output->file) ||
	    (output->temporary &&
	     (fsync(fileno(output->file)) || rename(output->temporary, output->target)))) {
		ret = dpled_fail_errno(err, output->path);
	} else {
		free(output->temporary);
		output->temporary = NULL;
	}
	dpled_output_discard(output);

	return ret;
}

int dpled_file_write(const char *path, const void *data, size_t length, struct dpled_error *err)
{
	struct dpled_output output;
	int ret;

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;
	fwrite(data, 1, length, output.file);

	return dpled_output_commit(&output, err);
}

int dpled_check_not_input(const char *output, const char *input, struct dpled_error *err)
{
	struct stat to, from;

	if (output && !stat(output, &to) && !stat(input, &from) && S_ISREG(to.st_mode) &&
	    to.st_dev == from.st_dev && to.st_ino == from.st_ino)
		return dpled_fail(err, -EINVAL, "%s: this is the input; allowed: another name",
				  output);

	return 0;
}

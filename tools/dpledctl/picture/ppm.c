// SPDX-License-Identifier: GPL-2.0
/* PPM, and its grey sibling PGM. */

#include "format.h"

/* Blanks and comments before a number; more than this is no picture. */
#define DPLED_PPM_MAX_GAP	1000000

/**
 * struct dpled_ppm - a PPM or PGM being read
 * @file: it
 * @line: for messages
 * @after: the character that ended the last number
 * @crlf: the header's first line ends with CR LF
 * @is_text: its samples are decimal
 * @is_grey: it has one sample a pixel
 * @full: its maxval
 */
struct dpled_ppm {
	FILE *file;
	u32 line;
	int after;
	bool crlf;
	bool is_text;
	bool is_grey;
	u32 full;
};

static int dpled_ppm_getc(struct dpled_ppm *ppm)
{
	int c = getc(ppm->file), before = ppm->after;

	if (c == '\n' && ppm->line == 1)
		ppm->crlf = before == '\r';
	ppm->line += c == '\n';
	ppm->after = c;

	return c;
}

static int dpled_ppm_skip(struct dpled_ppm *ppm, bool blanks)
{
	bool comment = false;
	int c = ppm->after;
	u32 gap;

	for (gap = 0; gap < DPLED_PPM_MAX_GAP && c != EOF; gap++, c = dpled_ppm_getc(ppm)) {
		comment = c == '#' || (comment && c != '\n' && c != '\r');
		if (!comment && !(blanks && isspace(c)))
			break;
	}

	return c;
}

static int dpled_ppm_number(struct dpled_ppm *ppm, const char *what, u32 least, u32 most,
			    u32 *value, struct dpled_error *err)
{
	int c = dpled_ppm_skip(ppm, true);
	u32 digits, line = ppm->line;
	u64 number = 0;

	for (digits = 0; digits < 18 && isdigit(c); digits++, c = dpled_ppm_getc(ppm))
		number = number * 10 + c - '0';
	*value = number;

	if (!digits && c == EOF)
		return dpled_fail(err, -EINVAL, "line %u: the PPM ends where %s should be", line,
				  what);
	if (!digits || number < least || number > most || !(isspace(c) || c == '#' || c == EOF))
		return dpled_fail(err, -EINVAL,
				  "line %u: %s is wrong; allowed: %u to %u",
				  line, what, least, most);

	return 0;
}

static int dpled_ppm_sample(struct dpled_ppm *ppm, u32 *value, struct dpled_error *err)
{
	int high, low;

	if (ppm->is_text)
		return dpled_ppm_number(ppm, "a sample", 0, ppm->full, value, err);

	high = ppm->full > U8_MAX ? getc(ppm->file) : 0;
	low = getc(ppm->file);
	if (low == EOF)
		return dpled_fail(err, -EINVAL, "the PPM is cut short");

	*value = high << 8 | low;
	if (*value > ppm->full)
		return dpled_fail(err, -ERANGE, "the PPM has a sample of %u; allowed: 0 to %u",
				  *value, ppm->full);

	return 0;
}

static int dpled_ppm_read(struct dpled_reader *reader, FILE *file, int kind,
			  struct dpled_error *err)
{
	struct dpled_picture *picture = &reader->canvas;
	struct dpled_ppm ppm = {
		.file = file,
		.line = 1,
		.after = ' ',
		.is_text = kind < '4',
		.is_grey = kind == '2' || kind == '5',
	};
	u32 width, height, value = 0, i, c;
	int ret;

	ret = dpled_ppm_number(&ppm, "the width", 1, DPLED_PICTURE_MAX_SIDE, &width, err) ?:
	      dpled_ppm_number(&ppm, "the height", 1, DPLED_PICTURE_MAX_SIDE, &height, err) ?:
	      dpled_ppm_number(&ppm, "the greatest value", 1, U16_MAX, &ppm.full, err) ?:
	      dpled_reader_set_size(reader, width, height, ppm.full > U8_MAX, err);
	if (ret)
		return ret;

	/* One blank comes before raw samples, or two from a program that ends its lines so. */
	if (dpled_ppm_skip(&ppm, false) == '\r' && ppm.crlf && !ppm.is_text) {
		int next = getc(file);

		if (next != '\n')
			ungetc(next, file);
	}

	for (i = 0; i < width * height && !ret; i++) {
		u16 rgb[DPLED_COLOURS] = {};

		for (c = 0; c < DPLED_COLOURS && !ret; c++) {
			if (!c || !ppm.is_grey)
				ret = dpled_ppm_sample(&ppm, &value, err);
			rgb[c] = DIV_ROUND_CLOSEST(value * (picture->is_deep ? U16_MAX : U8_MAX),
						   ppm.full);
		}
		dpled_picture_put(picture, i % width, i / width, rgb);
	}

	return ret;
}

/* Where the magic number is. An editor may have put a byte-order mark before a plain PPM. */
static size_t dpled_ppm_start(const struct dpled_reader *reader)
{
	return dpled_reader_has(reader, 0, "\xef\xbb\xbf") ? 3 : 0;
}

static int dpled_ppm_open(struct dpled_reader *reader, struct dpled_error *err)
{
	size_t start = dpled_ppm_start(reader) + 1;
	FILE *file = fmemopen((void *)(reader->data + start), reader->length - start, "r");
	int ret;

	if (!file)
		return dpled_fail(err, -ENOMEM, "out of memory");
	ret = dpled_ppm_read(reader, file, getc(file), err);
	fclose(file);

	return ret;
}

static bool dpled_ppm_matches(const struct dpled_reader *reader)
{
	size_t start = dpled_ppm_start(reader);
	const u8 *magic = reader->data + start;

	return reader->length >= start + 2 && toupper(magic[0]) == 'P' && magic[1] &&
	       strchr("2356", magic[1]);
}

const struct dpled_file_format dpled_ppm_format = {
	.matches = dpled_ppm_matches,
	.open = dpled_ppm_open,
};

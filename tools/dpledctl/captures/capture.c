// SPDX-License-Identifier: GPL-2.0
/* Tells a file's format, and picks its reader. */
#include "formats.h"

/* This many bytes without a control character are no trace. */
#define TEXT_PROOF	256

static bool has_suffix(const char *path, const char *suffix)
{
	const char *dot = strrchr(path, '.');

	return dot && !strcasecmp(dot, suffix);
}

enum ctl_format ctl_format_of_name(const char *path)
{
	if (has_suffix(path, ".vcd") || has_suffix(path, ".csv"))
		return CTL_FORMAT_TEXT;
	if (has_suffix(path, ".sr"))
		return CTL_FORMAT_SIGROK;
	if (has_suffix(path, ".pins"))
		return CTL_FORMAT_PINS;

	return has_suffix(path, ".u32") ? CTL_FORMAT_U32 : CTL_FORMAT_U16;
}

static bool starts_with(struct ctl_span start, const char *magic)
{
	return start.length >= strlen(magic) && !memcmp(start.at, magic, strlen(magic));
}

/* The high byte of a trace's word is below 0x20, unless it has a third colour set. */
static bool is_text(struct ctl_span start)
{
	for (size_t i = 0; i < start.length && i < TEXT_PROOF; i++)
		if ((u8)start.at[i] < ' ' && !isspace((u8)start.at[i]))
			return starts_with(start, "\xff\xfe") || starts_with(start, "\xfe\xff");

	return start.length >= 2;
}

int ctl_format_of_file(const char *path, struct ctl_span start, struct dpled_error *err)
{
	static const struct {
		const char *magic;
		const char *advice;
	} others[] = {
		{ "\3757zXZ", "is compressed; unpack it with xz -d" },
		{ "\x1f\x8b\x08", "is compressed; unpack it with gzip -d" },
		{ "\x28\xb5\x2f\xfd", "is compressed; unpack it with zstd -d" },
		{ "<SALEAE>", "is Saleae's binary export; export the capture as CSV" },
		{ "\x89PNG", "is a picture, not a trace" },
	};
	enum ctl_format named = ctl_format_of_name(path);

	for (size_t i = 0; i < ARRAY_SIZE(others); i++)
		if (starts_with(start, others[i].magic))
			return dpled_fail(err, -EINVAL, "this %s", others[i].advice);

	if (starts_with(start, "PK\x03\x04"))
		return CTL_FORMAT_SIGROK;
	if (named == CTL_FORMAT_U16 && !has_suffix(path, ".u16") && is_text(start))
		return CTL_FORMAT_TEXT;

	return named;
}

static int read_words(struct ctl_capture *capture, unsigned int size)
{
	struct ctl_input *input = capture->input;
	int ret = 0;

	while (!ret && (input->bytes.length >= size || !input->bytes_ended)) {
		const u8 *at = (const u8 *)input->bytes.at;
		u32 word;

		if (input->bytes.length < size) {
			ret = ctl_input_more_bytes(input, capture->error);
			continue;
		}
		word = at[0] | at[1] << 8 | (size == 4 ? at[2] << 16 | (u32)at[3] << 24 : 0);
		ctl_span_advance(&input->bytes, size);
		ret = ctl_capture_word(capture, word);
	}
	if (!ret && input->bytes.length)
		return dpled_fail(capture->error, -EINVAL, "the trace ends inside a %u-bit word",
				  8 * size);

	return ret;
}

static int read_samples(struct ctl_capture *capture, const struct ctl_capture_options *options)
{
	struct ctl_input *input = capture->input;
	int ret;

	if (!input->bytes.length)
		return dpled_fail(capture->error, -EINVAL, "the capture is empty");
	ret = ctl_capture_map(capture, options->channels ?: "");
	if (ret)
		return ret;

	if (options->format == CTL_FORMAT_SIGROK)
		ret = ctl_read_sigrok(capture);
	else
		ret = ctl_input_more_text(input, capture->error) ?:
		      ctl_is_vcd(input->text) ? ctl_read_vcd(capture) : ctl_read_csv(capture);
	if (!ret && !capture->edges)
		return dpled_fail(capture->error, -EINVAL, "DCLK never rises in the capture");

	return ret;
}

int ctl_capture_read(struct ctl_input *input, const struct ctl_capture_options *options,
		     ctl_piece_fn *take, void *data, struct dpled_error *err)
{
	struct ctl_capture capture = {
		.input = input,
		.error = err,
		.take = take,
		.take_data = data,
		.piece.words = malloc(CTL_PIECE_WORDS * sizeof(*capture.piece.words)),
		.piece.word_per_edge = options->word_per_edge,
		.periods = malloc(CTL_RATE_PERIODS * sizeof(*capture.periods)),
	};
	bool timed = options->timed && ctl_format_is_capture(options->format);
	int ret;

	if (timed)
		capture.piece.seconds = malloc(CTL_PIECE_WORDS * sizeof(*capture.piece.seconds));
	if (!capture.piece.words || !capture.periods || (timed && !capture.piece.seconds))
		ret = dpled_fail(err, -ENOMEM, "out of memory");
	else if (ctl_format_is_capture(options->format))
		ret = read_samples(&capture, options);
	else
		ret = read_words(&capture, options->format == CTL_FORMAT_U16 ? 2 : 4);
	ret = ret ?: ctl_capture_flush(&capture);

	free(capture.piece.words);
	free(capture.piece.seconds);
	free(capture.periods);

	return ret;
}

static int collect(const struct ctl_trace *piece, void *data, struct dpled_error *err)
{
	struct ctl_trace *trace = data;
	size_t room = trace->count;
	int ret = ctl_trace_grow(trace, &room, piece->count + 1, err);

	if (ret)
		return ret;
	memcpy(trace->words + trace->count, piece->words, piece->count * sizeof(*piece->words));
	trace->count += piece->count;
	trace->dclk_hz = piece->dclk_hz;
	trace->sample_hz = piece->sample_hz;

	return 0;
}

int ctl_capture_parse(struct ctl_trace *trace, const void *bytes, size_t length,
		      const struct ctl_capture_options *options, struct dpled_error *err)
{
	FILE *file = fmemopen((void *)bytes, length, "r");
	struct ctl_input input;
	int ret;

	*trace = (struct ctl_trace){ .word_per_edge = options->word_per_edge };
	if (!file)
		return dpled_fail_errno(err, "the capture");

	ret = ctl_input_init(&input, file, err) ?:
	      ctl_capture_read(&input, options, collect, trace, err);
	ctl_input_fini(&input);
	fclose(file);
	if (ret)
		ctl_trace_free(trace);

	return ret;
}

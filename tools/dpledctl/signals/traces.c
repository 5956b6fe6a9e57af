// SPDX-License-Identifier: GPL-2.0
/* Trace files and captures. */

#include <sys/stat.h>

#include "file.h"
#include "traces.h"

/* Bits 13 to 15 hold a third colour set. */
#define CTL_NARROW_SETS	3

static bool ctl_has_suffix(const char *path, const char *suffix)
{
	struct dpled_text name = dpled_text_of(path);

	return dpled_text_strip_suffix(&name, suffix);
}

/* A pipe cannot be looked at twice, so it gives nothing. */
static size_t ctl_peek(const char *path, char *start, size_t size)
{
	struct stat info;
	FILE *file;

	file = !stat(path, &info) && S_ISREG(info.st_mode) ? fopen(path, "re") : NULL;
	if (!file)
		return 0;
	size = fread(start, 1, size, file);
	fclose(file);

	return size;
}

bool ctl_is_capture(const char *path)
{
	char start[256];
	size_t length, i;

	if (ctl_has_suffix(path, ".vcd") || ctl_has_suffix(path, ".csv"))
		return true;
	if (ctl_has_suffix(path, ".u16") || ctl_has_suffix(path, ".u32"))
		return false;

	/* The high byte of a trace's word is below 0x20, unless it has a third colour set. */
	length = ctl_peek(path, start, sizeof(start));
	for (i = 0; i < length && ((u8)start[i] >= ' ' || isspace((u8)start[i])); i++)
		;

	return length >= 2 && (i == length || (u8)start[0] + (u8)start[1] == 0xff + 0xfe);
}

int ctl_check_trace_name(const char *path, const struct dpled_desc *desc, struct dpled_error *err)
{
	if (desc->panel.geometry.sets > CTL_NARROW_SETS && !ctl_has_suffix(path, ".u32") &&
	    !ctl_has_suffix(path, ".vcd"))
		return dpled_fail(err, -EINVAL,
				  "%s: %u colour sets do not fit 16-bit words; allowed: a name that ends in .u32",
				  path, desc->panel.geometry.sets);

	return 0;
}

static int ctl_refuse_packed(const char *path, struct dpled_error *err)
{
	static const struct {
		const char *magic;
		const char *advice;
	} kinds[] = {
		{ "\3757zXZ", "is compressed; unpack it with xz -d" },
		{ "\x1f\x8b\x08", "is compressed; unpack it with gzip -d" },
		{ "\x28\xb5\x2f\xfd", "is compressed; unpack it with zstd -d" },
		{ "PK\x03\x04", "is a sigrok session or another archive; export it as VCD or CSV" },
		{ "\x89PNG", "is a picture, not a trace" },
	};
	char start[8] = "";
	size_t i;

	ctl_peek(path, start, sizeof(start));
	for (i = 0; i < ARRAY_SIZE(kinds); i++)
		if (!memcmp(start, kinds[i].magic, strlen(kinds[i].magic)))
			return dpled_fail(err, -EINVAL, "%s: this %s", path, kinds[i].advice);

	return 0;
}

int ctl_load_trace(struct ctl_trace *trace, const char *path,
		   const struct ctl_capture_options *options, struct dpled_error *err)
{
	struct dpled_bytes text;
	struct dpled_error why;
	int ret;

	ret = ctl_refuse_packed(path, err);
	if (ret)
		return ret;

	if (!ctl_is_capture(path)) {
		ret = ctl_trace_load(trace, strcmp(path, "-") ? path : "/dev/stdin", &why);
		trace->word_per_edge = options->word_per_edge;

		return ret ? dpled_fail(err, ret, "%s", why.text) : 0;
	}

	ret = dpled_file_read_text(&text, path, CTL_MAX_CAPTURE_BYTES, err);
	if (ret)
		return ret;
	ret = ctl_capture_parse(trace, text.data, text.length, options, &why);
	free(text.data);

	return ret ? dpled_fail(err, ret, "%s: %s", path, why.text) : 0;
}

int ctl_save_vcd(const struct ctl_trace *trace, const char *path, struct dpled_error *err)
{
	struct dpled_output output;
	struct dpled_error why;
	int ret;

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;

	ret = ctl_trace_write_vcd(trace, output.file, &why);
	if (!ret)
		return dpled_output_commit(&output, err);
	dpled_output_discard(&output);

	return dpled_fail(err, ret, "%s: %s", path, why.text);
}

int ctl_save_trace(const struct ctl_trace *trace, const char *path, struct dpled_error *err)
{
	struct dpled_output output;
	int ret;

	if (ctl_has_suffix(path, ".vcd"))
		return ctl_save_vcd(trace, path, err);

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;
	ctl_trace_write(output.file, trace->words, trace->count,
			ctl_has_suffix(path, ".u32") ? 32 : 16);

	return dpled_output_commit(&output, err);
}

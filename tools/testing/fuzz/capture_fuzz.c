// SPDX-License-Identifier: GPL-2.0
/* A VCD or CSV capture. What is read must come back the same through VCD. */

#include "dpledctl/captures/capture.h"
#include "file.h"
#include "fuzz.h"

static void fuzz_export(struct ctl_trace *trace, const struct ctl_capture_options *options)
{
	struct dpled_error why = {};
	struct ctl_trace again;
	size_t length;
	char *text;
	FILE *out = open_memstream(&text, &length);

	trace->dclk_hz = 12500000;
	ctl_trace_write_vcd(trace, out);
	fclose(out);

	fuzz_expect(!ctl_capture_parse(&again, text, length, options, &why), "%s", why.text);
	fuzz_expect(again.count == trace->count &&
		    !memcmp(again.words, trace->words, trace->count * sizeof(*trace->words)),
		    "the words differ after export");
	ctl_trace_free(&again);
	free(text);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct ctl_capture_options options = { .word_per_edge = !(size % 4) };
	struct dpled_error err = {};
	struct dpled_error why = {};
	struct dpled_bytes text;
	struct ctl_trace trace;
	char *last;

	if (fuzz_refused(dpled_file_decode_text(&text, data, size, &err), err.text))
		return 0;

	/* A last line without its newline serves as the channel map too. */
	last = strrchr(text.data, '\n');
	options.channels = last ? last + 1 : NULL;
	if (!fuzz_refused(ctl_capture_parse(&trace, text.data, text.length, &options, &why),
			  why.text)) {
		options.channels = NULL;
		fuzz_export(&trace, &options);
		ctl_trace_free(&trace);
	}
	free(text.data);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* Picks the reader for a capture. */
#include "capture.h"
#include "formats.h"

int ctl_capture_parse(struct ctl_trace *trace, const char *text, size_t length,
		      const struct ctl_capture_options *options, struct dpled_error *error)
{
	struct ctl_capture capture = { .trace = trace, .error = error };
	struct ctl_span all = { text, length };
	int ret;

	memset(trace, 0, sizeof(*trace));
	trace->word_per_edge = options && options->word_per_edge;
	if (!length)
		return dpled_fail(error, -EINVAL, "the capture is empty");
	if (memchr(text, 0, length))
		return dpled_fail(error, -EINVAL,
				"the capture is not UTF-8 text; export it as VCD or CSV");
	ret = ctl_capture_map(&capture, options && options->channels ? options->channels : "");
	if (ret)
		return ret;
	capture.periods = malloc(CTL_RATE_PERIODS * sizeof(*capture.periods));
	if (!capture.periods)
		return dpled_fail(error, -ENOMEM, "out of memory");

	ctl_span_skip(&all, "\xef\xbb\xbf");
	ret = ctl_is_vcd(all) ? ctl_read_vcd(&capture, all) : ctl_read_csv(&capture, all);
	if (!ret && !trace->count)
		ret = dpled_fail(error, -EINVAL, "DCLK never rises in the capture");
	if (ret)
		ctl_trace_free(trace);
	else
		trace->dclk_hz = ctl_capture_dclk(&capture);
	free(capture.periods);
	return ret;
}

// SPDX-License-Identifier: GPL-2.0
/* Trace files, as encode and decode name them. */

#include "traces.h"

/* Bits 13 to 15 hold a third colour set. */
#define CTL_NARROW_SETS	3

int ctl_check_trace_name(const char *path, const struct dpled_desc *desc, struct dpled_error *err)
{
	enum ctl_format format = ctl_format_of_name(path);

	if (format == CTL_FORMAT_U16 && desc->panel.geometry.sets > CTL_NARROW_SETS)
		return dpled_fail(err, -EINVAL,
				  "%s: %u colour sets do not fit 16-bit words; allowed: a name that ends in .u32",
				  path, desc->panel.geometry.sets);
	if (format == CTL_FORMAT_PINS && !desc->is_dpi)
		return dpled_fail(err, -EINVAL,
				  "%s: a .pins file holds a DPI port's pins; allowed: a PANEL with --board or --link dpi",
				  path);
	if (ctl_format_is_capture(format) && strcasecmp(strrchr(path, '.'), ".vcd"))
		return dpled_fail(err, -EINVAL,
				  "%s: that format is only read; allowed: .u16, .u32, .pins or .vcd",
				  path);

	return 0;
}

int ctl_save_trace(const struct ctl_trace *trace, const char *path, struct dpled_error *err)
{
	enum ctl_format format = ctl_format_of_name(path);
	struct dpled_output output;
	int ret;

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;

	if (format == CTL_FORMAT_TEXT)
		ctl_trace_write_vcd(trace, output.file);
	else
		ctl_trace_write(output.file, trace->words, trace->count,
				format == CTL_FORMAT_U16 ? 16 : 32);

	return dpled_output_commit(&output, err);
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Reads traces and logic analysers' files, a piece at a time. */
#ifndef CTL_CAPTURE_H
#define CTL_CAPTURE_H

#include "input.h"
#include "trace.h"

enum ctl_format {
	CTL_FORMAT_TEXT,	/* VCD or CSV, told apart by content */
	CTL_FORMAT_SIGROK,
	CTL_FORMAT_U16,
	CTL_FORMAT_U32,
	CTL_FORMAT_PINS,	/* a DPI port's pins, not trace words */
};

struct ctl_capture_options {
	enum ctl_format format;
	const char *channels;	/* such as "D0=CLK,D1=LAT,D2=R1"; may be NULL */
	bool word_per_edge;	/* sample on both DCLK edges */
	bool timed;		/* also give a capture's times, and what happens between edges */
};

/* Takes the next words. All pieces but the last have CTL_PIECE_WORDS, and all the same rates. */
typedef int ctl_piece_fn(const struct ctl_trace *piece, void *data, struct dpled_error *err);

#define CTL_PIECE_WORDS	0x100000U
/* Sampling stretches some periods of DCLK by half; anything longer is a pause. */
#define CTL_LONGEST_PERIOD	1.75

static inline bool ctl_format_is_capture(enum ctl_format format)
{
	return format == CTL_FORMAT_TEXT || format == CTL_FORMAT_SIGROK;
}

/* The format that a name asks for: by its suffix, or else 16-bit words. */
enum ctl_format ctl_format_of_name(const char *path);
/* Also goes by the file's first bytes. Returns an &enum ctl_format, or refuses the file. */
int ctl_format_of_file(const char *path, struct ctl_span start, struct dpled_error *err);

/* Calls @take at least once, unless it fails. */
int ctl_capture_read(struct ctl_input *input, const struct ctl_capture_options *options,
		     ctl_piece_fn *take, void *data, struct dpled_error *err);

/* The same from memory and into memory. */
int ctl_capture_parse(struct ctl_trace *trace, const void *bytes, size_t length,
		      const struct ctl_capture_options *options, struct dpled_error *err);

#endif

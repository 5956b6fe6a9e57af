/* SPDX-License-Identifier: GPL-2.0 */
/* What the readers of logic-analyser captures share. */
#ifndef EMU_CAPTURE_H
#define EMU_CAPTURE_H

#include "model.h"

/* In a sample, DCLK takes the one bit that a trace word leaves free. */
#define EMU_BIT_CLK		EMU_SIGNALS
#define EMU_CLK			EMU_MASK(EMU_BIT_CLK)
#define EMU_MAX_CHANNELS	256
#define EMU_RATE_PERIODS	65536

/* A piece of the capture, which has no terminating NUL. */
struct emu_text {
	const char *at;
	size_t length;
};

struct emu_capture {
	struct emu_trace *trace;
	struct emu_error *error;
	size_t room;
	struct emu_text renamed[EMU_BIT_CLK + 1];	/* the user's channel for each signal */
	uint32_t found;		/* the signals that have a channel */
	size_t line;

	bool started, dclk;
	double last_rise;
	double *periods;
	size_t num_periods;
};

extern const char *const emu_signal_names[EMU_BIT_CLK + 1];

int emu_trace_grow(struct emu_trace *trace, size_t *room, size_t more, struct emu_error *error);

struct emu_text emu_text_trim(struct emu_text text);
struct emu_text emu_text_cut(struct emu_text *rest, char separator);
bool emu_text_is(struct emu_text text, const char *word);
bool emu_text_skip(struct emu_text *text, const char *prefix);
bool emu_text_number(struct emu_text *text, double *value);
double emu_text_unit(struct emu_text text, const char *unit);
int emu_text_shown(struct emu_text text);

__printf(2, 3)
int emu_capture_fail(struct emu_capture *capture, const char *format, ...);
uint32_t emu_capture_signal(const struct emu_capture *capture, struct emu_text channel);
int emu_capture_claim(struct emu_capture *capture, uint32_t signal, struct emu_text channel);
int emu_capture_check_channels(struct emu_capture *capture);
int emu_capture_sample(struct emu_capture *capture, double seconds, uint32_t pins);

bool emu_is_vcd(struct emu_text text);
int emu_read_vcd(struct emu_capture *capture, struct emu_text text);
int emu_read_csv(struct emu_capture *capture, struct emu_text text);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PLANNER_H
#define DPLED_PLANNER_H

#include "core/base/text.h"
#include "core/wire/timing.h"
#include "core/wire/wire.h"
#include "plain/plan.h"
#include "pwm/plan.h"

/* A plan that is lit for less of the time counts as dim. */
#define DPLED_BRIGHT_PPM	600000
/* Light that comes less often is seen to flicker. */
#define DPLED_STEADY_HZ		100U

/**
 * struct dpled_plan - how a frame is spent
 * @timing: the frame
 * @pwm: the part of on-chip PWM
 * @planes: in its place, the part of bit planes
 * @levels: grey levels
 * @skipped_codes: see dpled_code_bits()
 * @bits_per_clock: of data and LE; 2 if the chips count both edges of DCLK
 * @writes: register writes, one after each lit frame, that send the whole set once
 * @unlit_writes: in an unlit frame
 * @write_clocks: length of one, with its VSYNC
 * @needs_stop: the chips are in a mode in which they misread a start, until a stop ends it
 * @frame_millihz: frame rate
 * @refresh_hz: showings of each line in a second
 * @low_grey_hz: the least rate at which a grey from 24 up beats, at the present brightness
 * @lit_ppm: share of the time in which a white picture has a line lit
 * @pause_ns: for which DCLK rests between two frames
 * @may_draw_more: than the same description did with dpled 0.1.0, which the log must say
 * @refresh_limit: why the refresh rate is less than wanted
 * @light_limit: what takes most from @lit_ppm
 * @merit: of two plans, the better has the greater entry where they first differ
 *
 * The members ahead of @needs_stop decide the frame's waveform; the rest follow from them.
 */
struct dpled_plan {
	struct dpled_timing timing;
	union {
		struct dpled_pwm_plan pwm;
		struct dpled_planes_plan planes;
	};
	u32 levels;
	u32 skipped_codes;
	u32 bits_per_clock;
	u32 writes;
	u32 unlit_writes;
	u32 write_clocks;
	bool needs_stop;

	u32 frame_millihz;
	u32 refresh_hz;
	u32 low_grey_hz;
	u32 lit_ppm;
	u32 pause_ns;
	bool may_draw_more;
	enum dpled_limit refresh_limit;
	enum dpled_limit light_limit;
	u32 merit[5];
};

/**
 * struct dpled_planner - what every candidate for a plan has in common
 * @panel: the display
 * @wire: its link
 * @settings: what is wanted
 * @frame_rate: wanted
 * @exact_rate: a raster that comes nearer to it is worth some light
 * @select: the longest waveform of the row driver
 * @shortest_line: the least that must fit between two of the link's pauses
 * @least_lines: scan lines in the shortest frame
 * @framing: the part of @upload and a write that does not grow with the chain
 * @upload: a picture; 0 if the chips store none
 * @write_slack: by which a write grows when its commands make way for blanking
 * @base: what every plan starts from
 * @may_raise_rate: a multiple of @frame_rate may serve, if it gives more light
 * @max_width: of a raster; the modulator may raise it to the host's unproven width
 * @firm_merits: entries of a plan's merit that matter more than an exact frame rate
 * @widths: of a raster that are worth trying, from the widest down; 0 for all
 * @line_cause: the setting or property to name if @shortest_line is too long
 * @scan_cause: likewise, if the scan is
 * @scan_terms: what makes up the scan, for that message
 *
 * Lengths are in clocks. The modulator fills in everything after @select.
 */
struct dpled_planner {
	const struct dpled_panel *panel;
	const struct dpled_wire *wire;
	const struct dpled_settings *settings;
	u32 frame_rate;
	bool exact_rate;
	u32 select;
	u32 shortest_line;
	u32 least_lines;
	u32 framing;
	u32 upload;
	u32 write_slack;
	struct dpled_plan base;
	bool may_raise_rate;
	u32 max_width;
	u32 firm_merits;
	u32 widths;
	const char *line_cause;
	const char *scan_cause;
	const char *scan_terms;
};

static inline bool dpled_plan_has_same_frame(const struct dpled_plan *a, const struct dpled_plan *b)
{
	return !memcmp(a, b, offsetof(struct dpled_plan, needs_stop));
}

/* Plans at the planner's frame rate, or the nearest that can be had. */
typedef int (*dpled_plan_fn)(const struct dpled_planner *p, struct dpled_plan *plan,
			     struct dpled_error *err);

/* Positive if @a is the better in the first @merits entries, and negative if @b is. */
static inline int dpled_plan_compare(const struct dpled_plan *a, const struct dpled_plan *b,
				     size_t merits)
{
	size_t i;

	for (i = 0; i < merits; i++)
		if (a->merit[i] != b->merit[i])
			return a->merit[i] > b->merit[i] ? 1 : -1;

	return 0;
}

static inline bool dpled_plan_is_better(const struct dpled_plan *a, const struct dpled_plan *b)
{
	return dpled_plan_compare(a, b, ARRAY_SIZE(a->merit)) > 0;
}

/* Sets the refresh rate for a frame that shows each line so many times. */
static inline void dpled_plan_set_refresh(struct dpled_plan *plan, u32 showings)
{
	plan->refresh_hz = div_u64(mul_u32_u32(plan->frame_millihz, showings), DPLED_MILLI);
}

/* Sets the share of a frame that @ticks of a clock of @hz take. */
static inline void dpled_plan_set_lit(struct dpled_plan *plan, u64 ticks, u32 hz)
{
	plan->lit_ppm = div_u64(div_u64(ticks * NSEC_PER_SEC, hz) * 1000000,
				plan->timing.period_ns);
}

/* Gets one line of text, such as "name: what is the matter". */
typedef void (*dpled_remark_fn)(void *context, const char *text);

#define dpled_remark(fn, context, ...) do {		\
	struct dpled_error remark;			\
							\
	dpled_fail(&remark, 0, __VA_ARGS__);		\
	fn(context, remark.text);			\
} while (0)

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PLAN_H
#define DPLED_PLAN_H

#include "core/wire/wire.h"

/* What has lit real panels. Documentation/internals/protocol.rst gives the sources. */
#define DPLED_PROVEN_MULTIPLIER		3U
#define DPLED_PROVEN_PWM_CLOCK_HZ	60000000U
#define DPLED_PROVEN_MIN_LINE_CLOCKS	84U
#define DPLED_PROVEN_MAX_LINE_CLOCKS	140U
#define DPLED_PROVEN_PAUSE_NS		250000U

/* What keeps a rate from the one wanted, or the LEDs from being lit for longer. */
enum dpled_limit {
	DPLED_LIMIT_NONE,
	DPLED_LIMIT_UPLOAD,
	DPLED_LIMIT_LINE_TIME,
	DPLED_LIMIT_GROUPS,
	DPLED_LIMIT_RASTER,
	DPLED_LIMIT_CYCLE,
	DPLED_LIMIT_LINE_CHANGE,
};

/**
 * struct dpled_timing - the frame, which stays as it is while the display exists
 * @period_ns: from one frame to the next
 * @clocks: most DCLKs in a frame, blanking aside
 * @width: of the raster, in pixels; 0 on SPI
 * @height: of the raster, in lines; 0 on SPI
 * @limit: why the rate is not the one wanted
 * @raised: the rate is above the default, for more light
 */
struct dpled_timing {
	u32 period_ns;
	u32 clocks;
	u32 width;
	u32 height;
	enum dpled_limit limit;
	u32 raised;
};

/**
 * struct dpled_plan - how a frame is spent
 * @timing: the frame
 * @groups: showings of each line in a PWM cycle
 * @line_levels: grey levels in one showing
 * @multiplier: PWM clocks per DCLK
 * @cycles: PWM cycles in a frame
 * @line_clocks: from one ROW pulse to the next
 * @lead_clocks: from the row change to its ROW pulse
 * @display_clocks: from a ROW pulse until the outputs are off again
 * @writes: register writes that send the whole set once
 * @write_clocks: length of one, with its VSYNC
 * @body_clocks: room for scan and upload, ahead of the write
 * @levels: grey levels
 * @frame_millihz: frame rate
 * @refresh_hz: showings of each line in a second
 * @lit_ppm: share of the time in which a white picture has a line lit
 * @pause_ns: for which DCLK rests between two frames
 * @refresh_limit: why the refresh rate is less than wanted
 * @light_limit: what takes most from @lit_ppm
 */
struct dpled_plan {
	struct dpled_timing timing;
	u32 groups;
	u32 line_levels;
	u32 multiplier;
	u32 cycles;
	u32 line_clocks;
	u32 lead_clocks;
	u32 display_clocks;
	u32 writes;
	u32 write_clocks;
	u32 body_clocks;

	u32 levels;
	u32 frame_millihz;
	u32 refresh_hz;
	u32 lit_ppm;
	u32 pause_ns;
	enum dpled_limit refresh_limit;
	enum dpled_limit light_limit;
};

/**
 * dpled_plan_make() - check settings as a whole, and plan a frame for them
 * @plan: the result
 * @panel: the display
 * @wire: its link
 * @settings: what is wanted
 * @timing: the frame to fit into, or NULL to choose that too
 * @err: why not
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int dpled_plan_make(struct dpled_plan *plan, const struct dpled_panel *panel,
		    const struct dpled_wire *wire, const struct dpled_settings *settings,
		    const struct dpled_timing *timing, struct dpled_error *err);

static inline bool dpled_plan_has_proven_groups(const struct dpled_plan *plan)
{
	return plan->groups == 64 || plan->groups == 128;
}

static inline bool dpled_line_is_proven(u32 clocks)
{
	return clocks >= DPLED_PROVEN_MIN_LINE_CLOCKS && clocks <= DPLED_PROVEN_MAX_LINE_CLOCKS;
}

/* Gets one line of text, such as "name: what is the matter". */
typedef void (*dpled_remark_fn)(void *context, const char *text);

/* Reports what the node asks for but cannot have, or cannot rely on. */
void dpled_plan_warn(const struct dpled_plan *plan, const struct dpled_panel *panel,
		     const struct dpled_wire *wire, dpled_remark_fn warn, void *context);
/* Reports each part of a plan that is not known to have lit a real panel. */
void dpled_plan_unproven(const struct dpled_plan *plan, const struct dpled_panel *panel,
			 const struct dpled_wire *wire, const struct dpled_settings *settings,
			 dpled_remark_fn report, void *context);

/* One word, such as "upload", and a phrase that explains it. */
const char *dpled_limit_name(enum dpled_limit limit);
const char *dpled_limit_reason(enum dpled_limit limit);

/* The frame rate's limit if it has one, or else the refresh rate's. */
static inline enum dpled_limit dpled_plan_limit(const struct dpled_plan *plan)
{
	return plan->timing.limit ?: plan->refresh_limit;
}

#endif

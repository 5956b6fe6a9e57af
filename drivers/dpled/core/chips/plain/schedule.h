/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SCHEDULE_H
#define DPLED_SCHEDULE_H

#include "planes.h"

/* Longer than any frame, for measuring without a limit. */
#define DPLED_ENDLESS	(U32_MAX / 4)

/**
 * struct dpled_pulse - one time for which OE is low
 * @line: of the scan
 * @plane: the bit of the grey codes that it shows
 * @shifted: the clock at which that plane's shift starts
 * @start: its own first clock
 * @clocks: its length
 */
struct dpled_pulse {
	u32 line;
	u32 plane;
	u32 shifted;
	u32 start;
	u32 clocks;
};

/**
 * struct dpled_schedule - what is needed to place shifts, latches and pulses; all in clocks
 * @scan: rows
 * @shift: the length of one
 * @latch: the length of LE
 * @guard: dark clocks ahead of it; one more for an owner who is fighting ghosts
 * @select: the length of a row change
 * @dead: the least dark time round a row change, and after a blanking
 * @least_pulse: of OE
 * @most_pulse: of OE
 * @registers: written at the end of each frame
 * @resets_oe: as in &struct dpled_plain_traits
 * @span: from one blanking to the next
 * @has_blanking: otherwise the link pauses where it must, and the frame is one span
 * @limit: the end of the frame
 * @writer: optional; draws the frame
 * @observe: optional; is told of each pulse
 * @context: for @observe
 */
struct dpled_schedule {
	u32 scan;
	u32 shift;
	u32 latch;
	u32 guard;
	u32 select;
	u32 dead;
	u32 least_pulse;
	u32 most_pulse;
	const struct dpled_registers *registers;
	bool resets_oe;
	u32 span;
	bool has_blanking;
	u32 limit;
	struct dpled_writer *writer;
	void (*observe)(void *context, const struct dpled_pulse *pulse);
	void *context;
};

/* For which a white LED is lit in a frame, at full brightness. */
static inline u32 dpled_white_clocks(const struct dpled_plan *plan)
{
	return plan->planes.unit_clocks * (plan->levels - 1);
}

/* For a frame of @spans, each of @span clocks. */
struct dpled_schedule dpled_schedule_of(const struct dpled_planner *p, u32 spans, u32 span);

/* The least that must fit between two of the link's pauses. */
u32 dpled_schedule_shortest_line(const struct dpled_schedule *s);

/* The length of @plan's frame with a unit of @unit clocks, or 0 if that does not fit. */
u32 dpled_schedule_measure(const struct dpled_schedule *s, const struct dpled_plan *plan, u32 unit);

/* Draws or reports a frame that fits, spread evenly up to the limit. Returns its length. */
u32 dpled_schedule_play(const struct dpled_schedule *s, const struct dpled_plan *plan, u32 unit);

/* Draws only the end of a frame, which leaves zeros latched whatever the chips held. */
void dpled_schedule_blank(const struct dpled_schedule *s);

/* The shortest unit from @wanted up with which @plan can be shown. */
u32 dpled_schedule_unit(const struct dpled_schedule *s, const struct dpled_plan *plan, u32 wanted);

/* The low-grey refresh rate of @plan, as a multiple of its frame rate, dimmed to @scale. */
u32 dpled_low_grey_multiple(const struct dpled_schedule *s, const struct dpled_plan *plan,
			    const struct dpled_wire *wire, const u32 scale[DPLED_COLOURS]);

#endif

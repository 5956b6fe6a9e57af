/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PWM_H
#define DPLED_PWM_H

#include "core/chips/command.h"

/* Dark clocks after a line's display time before anything else may happen. */
#define DPLED_TAIL_CLOCKS	2U
#define DPLED_ROW_CLOCKS	4U
#define DPLED_FIRST_ROW_CLOCKS	12U

/*
 * Latches, and the lines of a raster, are multiples of 16 words. An upload that
 * starts this many words in never has a latch's LE next to blanking. On SPI it
 * never has one at the ends of two scan lines in a row.
 */
#define DPLED_LATCH_ALIGN	16U
#define DPLED_UPLOAD_OFFSET	(DPLED_LATCH_ALIGN / 2)
/* The offset, and an idle clock after the last latch. */
#define DPLED_UPLOAD_MARGIN	(DPLED_UPLOAD_OFFSET + 1)

/**
 * struct dpled_fixed_line - the scan of a chip whose PWM has no known settings
 * @groups: showings of each line that a frame must hold a multiple of
 * @least_groups: to which the planner may lower those, to keep the frame rate
 * @group_levels: the most grey levels in one group
 * @bits: in a grey code
 * @line_clocks: the shortest line that has lit a panel
 * @display_clocks: from the start of OE's pulses until the outputs are off again
 * @lit_clocks: for which white is lit in that time, at most
 */
struct dpled_fixed_line {
	u32 groups;
	u32 least_groups;
	u32 group_levels;
	u32 bits;
	u32 line_clocks;
	u32 display_clocks;
	u32 lit_clocks;
};

/**
 * struct dpled_pwm_ops - what differs between families that make their own PWM
 * @prepare: fills in the planner but for the lengths of upload and write, or refuses the link
 * @search: completes @plan for @spans of @span_clocks; leaves its levels 0 if none fits
 * @line: draws OE for the frame's scan line @index, and returns its clocks
 * @write_bits: the length of a register write
 * @write: draws a VSYNC and the write @index of a set
 * @opening: for a plan with opening_clocks; draws every register's write in those
 */
struct dpled_pwm_ops {
	int (*prepare)(struct dpled_planner *p, struct dpled_error *err);
	void (*search)(const struct dpled_planner *p, struct dpled_plan *plan, u32 spans,
		       u32 span_clocks);
	u32 (*line)(struct dpled_writer *writer, const struct dpled_plan *plan, u32 index);
	u32 (*write_bits)(const struct dpled_panel *panel);
	void (*write)(struct dpled_writer *writer, const struct dpled_registers *registers,
		      u32 index);
	void (*opening)(struct dpled_writer *writer, const struct dpled_registers *registers);
};

extern const struct dpled_modulator dpled_pwm_modulator;

/* Its operations. */
int dpled_pwm_prepare(struct dpled_planner *p, struct dpled_error *err);
u64 dpled_pwm_shortest(const struct dpled_planner *p, u32 line_clocks, enum dpled_limit *limit);
enum dpled_limit dpled_pwm_fit(const struct dpled_planner *p, struct dpled_plan *plan);
int dpled_pwm_choose_rate(struct dpled_planner *p, struct dpled_plan *plan,
			  dpled_plan_fn plan_at_rate, struct dpled_error *err);
void dpled_pwm_pack(const struct dpled_packer *packer, const struct dpled_batch *batch);

static inline u32 dpled_pwm_scan_lines(const struct dpled_panel *panel,
				       const struct dpled_plan *plan)
{
	return plan->pwm.cycles * plan->pwm.groups * panel->geometry.scan;
}

static inline u32 dpled_pwm_upload_clocks(const struct dpled_panel *panel,
					  const struct dpled_plan *plan)
{
	u32 bits = panel->geometry.scan * DPLED_CHANNELS * dpled_latch_bits(panel);

	return plan->pwm.opening_clocks + bits / plan->bits_per_clock + DPLED_UPLOAD_MARGIN;
}

bool dpled_pwm_is_steady(const struct dpled_planner *p, const struct dpled_plan *plan);

/* Lines are stretched to fill @spans of @span_clocks, which keeps the light even. */
u32 dpled_pwm_line_clocks(const struct dpled_planner *p, const struct dpled_plan *plan, u32 spans,
			  u32 span_clocks);

/* Places the row change, once the line and its display time are known. */
void dpled_pwm_set_lead(const struct dpled_planner *p, struct dpled_plan *plan);

void dpled_pwm_prepare_fixed(struct dpled_planner *p, const struct dpled_fixed_line *line);
void dpled_pwm_search_fixed(const struct dpled_planner *p, const struct dpled_fixed_line *line,
			    struct dpled_plan *plan, u32 spans, u32 span_clocks);

/* Draws the scan, and the upload beside it, from where @writer is to the end of both. */
void dpled_pwm_scan(struct dpled_writer *writer, const struct dpled_plan *plan);

/* Draws LE for a picture. */
void dpled_pwm_upload(struct dpled_writer *writer);

void dpled_pwm_write_all(struct dpled_writer *writer, const struct dpled_plan *plan,
			 const struct dpled_registers *registers);

#endif

// SPDX-License-Identifier: GPL-2.0
/*
 * ROW pulses, the PWM cycle and frames. A pulse only adds to a table of how
 * long each line lit each row; light.c turns that into light when asked.
 */
#include <math.h>
#include <string.h>

#include "../model.h"

#define NARROW_ROW	4
#define WIDE_ROW	12
#define MAX_REPEATS	8
/* The longest pause that has been reported as harmless. */
#define MAX_GAP_NS	242e3

/* In these modes the PWM cycle runs on by itself, and VSYNC only changes the picture. */
static bool free_running(const struct emu *emu)
{
	return emu->timing.mode >= EMU_MODE_HIGH_GREY_SYNC;
}

static unsigned int cycle_pulses(const struct emu *emu)
{
	return emu->timing.groups * emu->timing.lines;
}

bool emu_lit(const struct emu *emu)
{
	if (emu_is_plain(emu))
		return !(emu->pins & EMU_ROW) && emu->latches.any;

	return emu->clock < emu->scan.pulse.end;
}

/* Credits the rows that are on with the PWM steps up to @clock. */
static void count_steps(struct emu *emu, uint64_t clock)
{
	const struct emu_timing *timing = &emu->timing;
	struct emu_pulse *pulse = &emu->scan.pulse;
	uint64_t done = (clock - pulse->rise) * timing->multiplier;

	done = done > timing->dead_steps ? done - timing->dead_steps : 0;
	if (done > timing->width)
		done = timing->width;
	if (done <= pulse->counted)
		return;

	for (uint64_t rows = emu->rows.on; rows; rows &= rows - 1)
		pulse->steps[__builtin_ctzll(rows)] += done - pulse->counted;
	pulse->rows |= emu->rows.on;
	pulse->counted = done;
}

static void close_pulse(struct emu *emu)
{
	struct emu_exposure *exposure = emu->scan.now;
	struct emu_pulse *pulse = &emu->scan.pulse;

	if (!pulse->open)
		return;
	count_steps(emu, emu->clock > pulse->end ? emu->clock : pulse->end);
	for (uint64_t rows = pulse->rows; rows; rows &= rows - 1) {
		unsigned int row = __builtin_ctzll(rows);

		if (pulse->lights)
			exposure->pulses[pulse->line][row] += (float)pulse->steps[row] /
							      emu->timing.width;
		pulse->steps[row] = 0;
	}
	if (pulse->lights) {
		exposure->rows[pulse->line] |= pulse->rows;
		exposure->line_pulses[pulse->line]++;
	}
	pulse->open = false;
}

/* Called before the rows that are on change to @on. */
void emu_rows_switch(struct emu *emu, uint64_t on)
{
	if (emu_is_plain(emu))
		emu_plain_settle(emu);
	if (emu_lit(emu))
		emu_broke(emu, EMU_RULE_ROW_CHANGE,
			  "the rows %s before the outputs went dark",
			  on ? "changed" : "were blanked");
	if (emu->scan.pulse.open)
		count_steps(emu, emu->clock);
}

/* The sheets want ROW without interruption in modes 2 and 3; one driver rests between cycles. */
static void judge_gap(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;
	double ns = scan->line_ns;

	if (!scan->position)
		return;
	if (scan->position == 1)
		scan->shortest_ns = ns;
	if (free_running(emu) && fabs(ns - scan->shortest_ns) > MAX_GAP_NS)
		emu_broke(emu, EMU_RULE_ROW_GAP,
			  "ROW rested for %.0f us inside a PWM cycle; mode %u needs it steady",
			  fabs(ns - scan->shortest_ns) / 1000, emu->timing.mode);
	scan->shortest_ns = fmin(ns, scan->shortest_ns);
}

void emu_judge_start_of_line(struct emu *emu)
{
	const struct emu_pulse *last = &emu->scan.pulse;

	emu_judge_registers(emu);
	emu_judge_memory(emu);
	emu->scan.line_ns = emu_now_ns(emu) - emu->scan.rise_ns;
	emu->scan.rise_ns = emu_now_ns(emu);
	if (emu->store.lit && !emu->scan.frame.lit && emu->scan.was_lit &&
	    emu->scan.frame.vsyncs > 1)
		emu_broke(emu, EMU_RULE_VSYNC_EXTRA,
			  "%u VSYNCs came between two lit scans; a run of writes needs a dark panel",
			  emu->scan.frame.vsyncs);
	emu->scan.frame.lit |= emu->store.lit;
	if (emu->store.lit && !emu->was_cut && emu->scan.frame.row_pulses == 1 &&
	    emu_missing_registers(emu, emu->type->needed))
		emu_broke(emu, EMU_RULE_UNCONFIGURED,
			  "a picture is on show, but register 0x%02x has not been written",
			  __builtin_ctzll(emu_missing_registers(emu, emu->type->needed)));
	if (last->end && emu->clock < last->end + emu->config.least_line_change)
		emu_broke(emu, EMU_RULE_LINE_TIME,
			  "a line took %ju clocks; it needs %ju and %u to change",
			  (uintmax_t)(emu->clock - last->rise), (uintmax_t)(last->end - last->rise),
			  emu->config.least_line_change);
	if (emu->rows.selected_at == emu->clock && emu->clock)
		emu_broke(emu, EMU_RULE_ROW_CHANGE, "the rows changed as ROW rose, not before");
}

void emu_row_rises(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;
	struct emu_pulse *pulse = &scan->pulse;

	close_pulse(emu);
	emu_detect_row(emu, true);
	if (emu->detection.running || !emu->synced)
		return;

	scan->frame_used = true;
	scan->frame.row_pulses++;
	if (!emu->configured && !emu->grace) {
		emu->power_lost = false;
		emu_report_unconfigured(emu);
	}
	if (emu->live) {
		emu_derive(emu);
		emu_judge_start_of_line(emu);
		pulse->end = emu->clock + emu->timing.display_clocks;
		pulse->open = true;
	} else {
		scan->position_known = false;
	}
	pulse->high = true;
	pulse->lights = false;
	pulse->rise = emu->clock;
	pulse->counted = 0;
	pulse->rows = 0;
	pulse->first_rows = emu->rows.on;
}

void emu_judge_row(struct emu *emu, unsigned int line, uint64_t on)
{
	struct emu_scan *scan = &emu->scan;
	int row = on ? __builtin_ctzll(on) : -1;

	if (!line)
		scan->pass_rows = 0;
	if (emu->rows.unknown && !emu->rows.forgiven)
		emu_broke(emu, EMU_RULE_ROW_CHAIN,
			  "the scan began before the row chain had been cleared");

	if (!on && emu->rows.unknown && emu->rows.forgiven) {
		scan->spoiled = true;
	} else if (!emu_one_bit(on)) {
		emu_broke(emu, EMU_RULE_ROW_SELECT, "line %u was shown with %d rows on", line,
			  __builtin_popcountll(on));
	} else if (!emu->rows.driver->any_order) {
		if (row != (int)line)
			emu_broke(emu, EMU_RULE_ROW_SELECT, "line %u was shown on row %d", line,
				  row);
	} else if (scan->pass_rows & on) {
		emu_broke(emu, EMU_RULE_ROW_SELECT, "row %d was shown twice in one pass", row);
	} else if (scan->position >= emu->timing.lines && scan->placed >> line & 1 &&
		   scan->line_row[line] != row) {
		emu_broke(emu, EMU_RULE_ROW_SELECT,
			  "line %u moved from row %d to row %d within a PWM cycle", line,
			  scan->line_row[line], row);
	}

	scan->pass_rows |= on;
	if (emu_one_bit(on)) {
		scan->line_row[line] = row;
		scan->placed |= 1ULL << line;
	}
}

/* Whether the chips have stopped, to wait for a VSYNC. */
static bool cycles_used_up(struct emu *emu)
{
	unsigned int most = emu->timing.mode == EMU_MODE_LOW_GREY ? MAX_REPEATS : 1;

	if (free_running(emu) || emu->scan.since_vsync < most * cycle_pulses(emu))
		return false;
	emu_broke(emu, EMU_RULE_VSYNC_MISSING,
		  "ROW went on after %u PWM cycle%s; in mode %u the chips are dark until VSYNC",
		  most, most > 1 ? "s" : "", emu->timing.mode);
	return true;
}

/* Other makers' chips go round their cycle unaided, until a VSYNC. */
static bool needs_wide_row(const struct emu *emu)
{
	return emu->type->family == &emu_depuw ? !emu->scan.position : emu->progress.needs_wide_row;
}

/* Only its width tells which line a pulse began. */
static void place_pulse(struct emu *emu, bool wide)
{
	struct emu_scan *scan = &emu->scan;
	struct emu_pulse *pulse = &scan->pulse;

	if (!scan->position_known && !wide) {
		scan->spoiled = true;
		return;
	}
	if (cycles_used_up(emu))
		return;
	if (wide && scan->position)
		emu_broke(emu, EMU_RULE_ROW_WIDTH,
			  "a wide ROW restarted the PWM cycle after %u of its %u pulses",
			  scan->position, cycle_pulses(emu));
	else if (!wide && needs_wide_row(emu))
		emu_broke(emu, EMU_RULE_ROW_WIDTH, "a PWM cycle must begin with a ROW of %u clocks",
			  WIDE_ROW);
	emu->progress.needs_wide_row = false;
	if (wide) {
		scan->position = 0;
		scan->placed = 0;
	}
	scan->position_known = true;
	judge_gap(emu);

	pulse->line = scan->position % emu->timing.lines;
	pulse->lights = !scan->blanked;
	emu_judge_row(emu, pulse->line, pulse->first_rows);
	scan->since_vsync++;
	if (++scan->position >= cycle_pulses(emu)) {
		scan->position = 0;
		scan->frame.cycles++;
	}
}

void emu_row_falls(struct emu *emu)
{
	struct emu_pulse *pulse = &emu->scan.pulse;
	uintmax_t width = emu->clock - pulse->rise, wide = emu->type->first_clocks ?: WIDE_ROW;

	emu_detect_row(emu, false);
	if (!pulse->high)
		return;
	pulse->high = false;

	if (width != NARROW_ROW && width != WIDE_ROW && width != wide)
		emu_broke(emu, EMU_RULE_ROW_WIDTH,
			  "ROW was high for %ju clocks; it must be %u or %u", width,
			  NARROW_ROW, WIDE_ROW);
	if (pulse->open && width >= NARROW_ROW)
		place_pulse(emu, width >= wide);
}

static void begin_frame(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;
	struct emu_exposure *exposure = scan->now;

	for (unsigned int line = 0; line < EMU_MAX_SCAN; line++) {
		for (uint64_t rows = exposure->rows[line]; rows; rows &= rows - 1)
			exposure->pulses[line][__builtin_ctzll(rows)] = 0;
		exposure->rows[line] = 0;
		exposure->line_pulses[line] = 0;
	}
	memset(&scan->frame, 0, sizeof(scan->frame));
	scan->frame_used = false;
	scan->spoiled = false;
	scan->frame_clock = emu->clock;
	scan->frame_ns = emu_now_ns(emu);
}

/* Keeps all that the frame's light depends on, as the model moves on. */
static void keep_frame(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;
	struct emu_exposure *finished = scan->now;

	if (!emu->drive_kept)
		memcpy(emu->last_drive, emu->drive,
		       emu->wiring.chips * emu->wiring.lines * sizeof(*emu->drive));
	emu->drive_kept = true;
	emu->store.framed = emu_front(emu);
	finished->timing = emu->timing;
	finished->clocks = (emu_now_ns(emu) - scan->frame_ns) / emu->period_ns;
	scan->now = scan->last;
	scan->last = finished;
	emu->light_fresh = false;
}

void emu_end_frame(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;
	struct emu_frame *frame = &scan->last_frame;

	if (!scan->frame_used)
		return;
	if (!scan->pulse.high)
		close_pulse(emu);
	if (!scan->frame.row_pulses)
		emu_derive(emu);
	if (scan->blanked)
		scan->blanked--;
	keep_frame(emu);

	*frame = scan->frame;
	frame->number = ++emu->counters.frames;
	frame->clock = emu->clock;
	frame->clocks = emu->clock - scan->frame_clock;
	frame->levels = emu->configured || emu->live ? emu->timing.levels : 0;
	frame->configured = emu->live && !scan->spoiled;
	frame->uploaded = emu->store.framed && emu->store.framed->whole;
	scan->was_lit = frame->lit && frame->configured;
	emu->counters.row_pulses = frame->row_pulses;
	if (emu->grace)
		emu->grace--;

	begin_frame(emu);
	if (emu->on_frame)
		emu->on_frame(emu, frame, emu->frame_data);
}

void emu_scan_vsync(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;

	if (!free_running(emu) && scan->position)
		emu_broke(emu, EMU_RULE_VSYNC_EARLY,
			  "VSYNC came after %u of the PWM cycle's %u ROW pulses", scan->position,
			  cycle_pulses(emu));
	else if (!free_running(emu) && emu_lit(emu))
		emu_broke(emu, EMU_RULE_VSYNC_EARLY, "VSYNC came while a line was still lit");

	emu_end_frame(emu);
	if (!emu->synced)
		begin_frame(emu);
	emu->live = emu->configured;
	scan->since_vsync = 0;
	scan->frame.vsyncs++;

	if (!emu_lit(emu))
		emu_derive(emu);
	if (emu->live && !free_running(emu)) {
		scan->position = 0;
		scan->position_known = true;
	}
}

/* The frame under way is dropped, as its end will never come. */
void emu_scan_cut(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;

	memset(&scan->pulse, 0, sizeof(scan->pulse));
	scan->position = 0;
	scan->position_known = false;
	scan->blanked = 0;
	scan->was_lit = false;
	begin_frame(emu);
}

void emu_on_frame(struct emu *emu,
		  void (*fn)(struct emu *emu, const struct emu_frame *frame, void *data),
		  void *data)
{
	emu->on_frame = fn;
	emu->frame_data = data;
}

const struct emu_frame *emu_last_frame(const struct emu *emu)
{
	return emu->counters.frames ? &emu->scan.last_frame : NULL;
}

int emu_line_row(const struct emu *emu, unsigned int line)
{
	return line < EMU_MAX_SCAN ? emu->scan.line_row[line] : -1;
}

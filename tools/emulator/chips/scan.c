// SPDX-License-Identifier: GPL-2.0
/* The scan of chips with their own PWM: lines, ROW pulses, the PWM cycle and VSYNC. */
#include <math.h>

#include "chips.h"

#define MAX_DCLK_HZ	25000000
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

/* The line that began last has shown @share of its steps on @row, which took @ns. */
void emu_light_line(struct emu *emu, unsigned int line, unsigned int row, float share, double ns)
{
	struct emu_scan *scan = &emu->scan;

	scan->now->pulses[line][row] += share;
	scan->now->rows[line] |= 1ULL << row;
	emu_note_flash(emu, (struct emu_flash){
		.start_ns = scan->rise_ns, .ns = ns, .after_pause_ns = scan->after_pause_ns,
		.row = row, .line = line,
	});
}

static void close_pulse(struct emu *emu)
{
	struct emu_pulse *pulse = &emu->scan.pulse;

	if (!pulse->open)
		return;
	count_steps(emu, emu->clock > pulse->end ? emu->clock : pulse->end);
	for (uint64_t rows = pulse->rows; rows; rows &= rows - 1) {
		unsigned int row = __builtin_ctzll(rows);

		if (pulse->lights)
			emu_light_line(emu, pulse->line, row,
				       (float)pulse->steps[row] / emu->timing.width,
				       pulse->steps[row] * emu->period_ns / emu->timing.multiplier);
		pulse->steps[row] = 0;
	}
	emu->scan.now->line_pulses[pulse->line] += pulse->lights;
	pulse->open = false;
}

void emu_pwm_rows_switch(struct emu *emu, uint64_t on)
{
	if (emu_line_is_lit(emu))
		emu_broke(emu, EMU_RULE_ROW_CHANGE,
			  "the rows %s before the outputs went dark",
			  on ? "changed" : "were blanked");
	if (emu->scan.pulse.open)
		count_steps(emu, emu->clock);
}

void emu_pwm_dclk_rests(struct emu *emu, uint32_t word)
{
	if (emu_line_is_lit(emu) || emu->pins & EMU_ROW)
		emu_broke(emu, EMU_RULE_PAUSE_LIT,
			  "the clock stopped inside a line, which leaves its row lit");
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

static void judge_registers(struct emu *emu)
{
	if (emu->drive_judged)
		return;
	emu->drive_judged = true;

	if (emu->config.dclk_hz > MAX_DCLK_HZ)
		emu_broke(emu, EMU_RULE_CLOCK_RATE, "DCLK is %u Hz; the chips allow %u",
			  emu->config.dclk_hz, MAX_DCLK_HZ);
	if (emu->family->judge_registers)
		emu->family->judge_registers(emu);
	else if (emu->timing.lines != emu->wiring.scan)
		emu_broke(emu, EMU_RULE_SCAN_LINES,
			  "the chips are set for %u lines, but the module has %u",
			  emu->timing.lines, emu->wiring.scan);
}

static void judge_start_of_line(struct emu *emu)
{
	judge_registers(emu);
	emu_judge_memory(emu);
	emu->scan.line_ns = emu_now_ns(emu) - emu->scan.rise_ns;
	emu->scan.rise_ns = emu_now_ns(emu);
	emu->scan.after_pause_ns = emu_now_ns(emu) - emu->resumed_ns;
	if (emu->store.lit && !emu->scan.frame.lit && emu->scan.was_lit &&
	    emu->scan.frame.vsyncs > 1)
		emu_broke(emu, EMU_RULE_VSYNC_EXTRA,
			  "%u VSYNCs came between two lit scans; a run of writes needs a dark panel",
			  emu->scan.frame.vsyncs);
	emu->scan.frame.lit |= emu->store.lit;
	if (emu->store.lit && !emu->was_cut && emu->scan.frame.row_pulses == 1)
		emu_need_registers(emu, emu->type->needed, "a picture is on show");
	if (emu->clock && emu_sooner(emu, emu->rows.selected_ns, 1))
		emu_broke(emu, EMU_RULE_ROW_CHANGE, "the rows changed as ROW rose, not before");
}

/* Returns whether the chips can show the line. */
bool emu_begin_line(struct emu *emu)
{
	emu->scan.frame_used = true;
	emu->scan.frame.row_pulses++;
	if (!emu->configured && !emu->grace) {
		emu->power_lost = false;
		emu_report_unconfigured(emu);
	}
	if (!emu->live)
		return false;
	emu_derive(emu);
	judge_start_of_line(emu);

	return true;
}

void emu_row_rises(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;
	struct emu_pulse *pulse = &scan->pulse;

	close_pulse(emu);
	if (!emu->synced)
		return;

	if (emu_begin_line(emu)) {
		if (pulse->end && emu->clock < pulse->end + emu->config.least_line_change)
			emu_broke(emu, EMU_RULE_LINE_TIME,
				  "a line took %ju clocks; it needs %ju and %u to change",
				  (uintmax_t)(emu->clock - pulse->rise),
				  (uintmax_t)(pulse->end - pulse->rise),
				  emu->config.least_line_change);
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

/* Only its width tells which line a pulse began. */
static void place_pulse(struct emu *emu, bool wide, bool must_be_wide)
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
	else if (!wide && must_be_wide)
		emu_broke(emu, EMU_RULE_ROW_WIDTH, "a PWM cycle must begin with a ROW of %u clocks",
			  WIDE_ROW);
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

void emu_row_falls(struct emu *emu, bool must_be_wide)
{
	struct emu_pulse *pulse = &emu->scan.pulse;
	uintmax_t width = emu->clock - pulse->rise, wide = emu->type->wide_row ?: WIDE_ROW;

	if (!pulse->high)
		return;
	pulse->high = false;

	if (width != NARROW_ROW && width != WIDE_ROW && width != wide)
		emu_broke(emu, EMU_RULE_ROW_WIDTH,
			  "ROW was high for %ju clocks; it must be %u or %u", width,
			  NARROW_ROW, WIDE_ROW);
	if (pulse->open && width >= NARROW_ROW)
		place_pulse(emu, width >= wide, must_be_wide);
}

void emu_pwm_end_frame(struct emu *emu)
{
	if (!emu->scan.frame_used)
		return;
	if (!emu->scan.pulse.high)
		close_pulse(emu);
	if (!emu->scan.frame.row_pulses)
		emu_derive(emu);
	emu_end_frame(emu);
}

void emu_vsync(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;

	if (!free_running(emu) && scan->position)
		emu_broke(emu, EMU_RULE_VSYNC_EARLY,
			  "VSYNC came after %u of the PWM cycle's %u ROW pulses", scan->position,
			  cycle_pulses(emu));
	else if (!free_running(emu) && emu_line_is_lit(emu))
		emu_broke(emu, EMU_RULE_VSYNC_EARLY, "VSYNC came while a line was still lit");

	emu->counters.vsyncs++;
	emu_pwm_end_frame(emu);
	if (!emu->synced)
		emu_begin_frame(emu);
	emu->live = emu->configured;
	scan->since_vsync = 0;
	scan->frame.vsyncs++;

	if (!emu_line_is_lit(emu))
		emu_derive(emu);
	if (emu->live && !free_running(emu)) {
		scan->position = 0;
		scan->position_known = true;
	}
	emu_memory_vsync(emu);
	emu->synced = true;
}

int emu_line_row(const struct emu *emu, unsigned int line)
{
	return line < EMU_MAX_SCAN ? emu->scan.line_row[line] : -1;
}

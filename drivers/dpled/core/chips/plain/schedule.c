// SPDX-License-Identifier: GPL-2.0
/*
 * Binary-coded modulation for plain shift registers. Each bit plane of a row is shifted
 * in while the one before is lit, and is then lit for a time in proportion to its weight.
 * A frame makes several passes over the rows, and the heavy planes are split among them.
 *
 * A DPI port's pins are low in blanking, which turns OE on. So each line of the raster,
 * here called a span, ends by latching zeros. On SPI the whole frame is one span.
 *
 * The planner and the waveform use the same code: without a writer it only measures.
 */

#include "core/wire/rows.h"
#include "schedule.h"

/* Dark clocks on either side of a latch, against ghosting. */
#define DPLED_GUARD_CLOCKS	2U
/* Shifts start on a multiple of this, which is a cache line of a DPI buffer. */
#define DPLED_SHIFT_ALIGN	8U
/* Latches in a row, with OE off, mark the end of a frame for whoever reads a capture. */
#define DPLED_MARK_LATCHES	3U

/* With this many planes, every LED is within 0.2% of white from its wanted light. */
#define DPLED_LEAST_PLANES	8U
/* The planner tries no more planes than this, unless grey_bits asks for them. */
#define DPLED_MOST_PLANES	11U
/* A plan with this many and enough light beats a dimmer one with more. */
#define DPLED_GOOD_PLANES	10U
#define DPLED_MAX_PASSES	64U

/* Longer than any frame, for measuring without a limit. */
#define DPLED_ENDLESS		(U32_MAX / 4)

/**
 * struct dpled_schedule - places shifts, latches and pulses; all in clocks
 * @writer: draws them; NULL only measures
 * @scan: rows
 * @shift: the length of one
 * @latch: the length of LE
 * @select: the length of a row change
 * @least_pulse: of OE
 * @most_pulse: of OE
 * @span: from one blanking to the next
 * @pauses_anywhere: the link pauses where it must, not in blanking
 * @limit: the end of the frame
 * @span_end: the next blanking
 * @latched: the end of the last latch
 * @free: from when the rows may change, or LE rise
 * @holds_zeros: the last latch was of zeros
 * @idle_spans: to be left out at the next blanking
 */
struct dpled_schedule {
	struct dpled_writer *writer;
	u32 scan;
	u32 shift;
	u32 latch;
	u32 select;
	u32 least_pulse;
	u32 most_pulse;
	u32 span;
	bool pauses_anywhere;
	u32 limit;
	u32 span_end;
	u32 latched;
	u32 free;
	bool holds_zeros;
	u32 idle_spans;
};

static u32 dpled_le_bits(const struct dpled_panel *panel)
{
	const struct dpled_plain_traits *traits = panel->chip->traits;

	return traits->latch_bits;
}

/* Every dark clock that may go with one pulse, up to a latch of zeros after it. */
static u32 dpled_schedule_overhead(const struct dpled_schedule *s)
{
	return s->select + 2 * (s->latch + DPLED_GUARD_CLOCKS) + DPLED_SHIFT_ALIGN + 1;
}

static struct dpled_schedule dpled_schedule_of(const struct dpled_planner *p, u32 spans, u32 span)
{
	struct dpled_schedule s = {
		.scan = p->panel->geometry.scan,
		.shift = dpled_latch_bits(p->panel),
		.latch = dpled_le_bits(p->panel),
		.select = p->select,
		.least_pulse = dpled_wire_clocks(p->wire, to_plain(p->settings)->min_pulse_ns),
		.span = span,
		.pauses_anywhere = !dpled_wire_is_raster(p->wire),
		.limit = spans * span,
		.span_end = span,
		.holds_zeros = true,
	};

	s.most_pulse = dpled_wire_longest_run(p->wire) - dpled_schedule_overhead(&s);

	return s;
}

static void dpled_schedule_idle_until(struct dpled_schedule *s, u32 clock)
{
	u32 word = clock * dpled_wire_words_per_clock(s->writer->wire);

	dpled_writer_words(s->writer, 0, word - s->writer->at);
}

/* LE over the last clocks before @end. */
static void dpled_schedule_latch(struct dpled_schedule *s, u32 end)
{
	if (s->writer) {
		dpled_schedule_idle_until(s, end - s->latch);
		dpled_command_send(s->writer, s->latch, 0);
	}

	s->latched = end;
	s->free = end + DPLED_GUARD_CLOCKS;
}

/* DCLK runs on with the data lines low, so after a shift's time the chain holds zeros. */
static void dpled_schedule_zeros(struct dpled_schedule *s)
{
	if (!s->holds_zeros)
		dpled_schedule_latch(s, max(s->latched + s->shift, s->free + s->latch));
	s->holds_zeros = true;
}

/* DCLK rests in blanking, so a shift may go on across it. */
static void dpled_schedule_next_span(struct dpled_schedule *s)
{
	u32 idle = s->idle_spans * s->span;

	dpled_schedule_zeros(s);
	s->latched += idle;
	s->free = s->span_end + idle;
	s->span_end = s->free + s->span;
	s->idle_spans = 0;
}

static void dpled_schedule_select(struct dpled_schedule *s, u32 line)
{
	dpled_schedule_idle_until(s, s->free);
	dpled_writer_no_pause(s->writer, s->select);
	s->writer->panel->rows->select(s->writer, line);
}

/* Notes for the packer the shift that has just been latched, and lights it. */
static void dpled_schedule_pulse(struct dpled_schedule *s, u32 line, u32 plane, u32 clocks)
{
	struct dpled_waveform *waveform = s->writer->waveform;
	struct dpled_shifts *shifts = waveform->data_at;
	u32 *first = &shifts->first[waveform->settings->row_order[line]];

	shifts->all[shifts->count] = (struct dpled_shift){
		.at = (s->latched - s->shift) * dpled_wire_words_per_clock(waveform->wire),
		.plane = plane,
		.next = *first,
	};
	*first = shifts->count++;

	dpled_schedule_idle_until(s, s->free);
	dpled_writer_no_pause(s->writer, clocks + 1);
	dpled_writer_clocks(s->writer, BIT(DPLED_SIGNAL_ROW), clocks);
}

/* How much of @clocks can be lit after a latch that ends at @latched; 0 if none. */
static u32 dpled_schedule_room(const struct dpled_schedule *s, u32 latched, u32 clocks)
{
	u32 used = latched + 2 * DPLED_GUARD_CLOCKS + s->latch + 1, room;

	if (latched + s->shift >= s->span_end || used >= s->span_end)
		return 0;

	room = min(s->span_end - used, s->most_pulse);
	if (clocks <= room)
		return clocks;

	/* Neither part of a split pulse may be too short. */
	room = min(room, clocks - s->least_pulse);

	return room >= s->least_pulse ? room : 0;
}

/* Lights one plane of one line for @clocks, in as many pulses as the spans need. */
static void dpled_schedule_plane(struct dpled_schedule *s, u32 line, u32 plane, u32 clocks,
				 bool new_row)
{
	while (clocks && s->span_end <= s->limit) {
		u32 ready = s->free + (new_row ? s->select : 0) + s->latch;
		u32 latched = roundup(max(s->latched + s->shift, ready), DPLED_SHIFT_ALIGN);
		u32 pulse = dpled_schedule_room(s, latched, clocks);

		if (!pulse) {
			dpled_schedule_next_span(s);
			continue;
		}

		if (s->writer && new_row)
			dpled_schedule_select(s, line);
		dpled_schedule_latch(s, latched);
		if (s->writer)
			dpled_schedule_pulse(s, line, plane, pulse);

		s->free += pulse + DPLED_GUARD_CLOCKS;
		s->holds_zeros = false;
		clocks -= pulse;
		new_row = false;
	}
}

/*
 * The clocks for which @plane is lit in @pass. The heaviest plane is in every pass. A
 * lighter one is split only into parts that outlast a shift, and the planes take turns.
 */
static u32 dpled_plane_share(const struct dpled_schedule *s, const struct dpled_plan *plan,
			     u32 plane, u32 pass)
{
	u32 total = plan->planes.unit_clocks << plane, passes = plan->planes.passes, parts = passes,
	turn;

	if (plane < plan->planes.bits - 1)
		parts = clamp(total / max(s->shift, s->least_pulse), 1U, passes);
	turn = pass * parts + plane % passes;

	return total * ((turn + parts) / passes) / parts - total * (turn / passes) / parts;
}

/* Spreads @spare clocks over the passes, in steps that leave the rest of the frame as it is. */
static void dpled_schedule_pad(struct dpled_schedule *s, u32 spare, u32 pass, u32 passes)
{
	u32 step = s->pauses_anywhere ? DPLED_SHIFT_ALIGN : s->span, steps = spare / step;

	steps = steps * (pass + 1) / passes - steps * pass / passes;

	if (s->pauses_anywhere) {
		s->latched += steps * step;
		s->free += steps * step;
	} else {
		s->idle_spans += steps;
	}
}

static void dpled_schedule_mark(struct dpled_schedule *s)
{
	u32 i;

	dpled_schedule_zeros(s);

	for (i = 1; i < DPLED_MARK_LATCHES; i++) {
		if (s->free + s->latch >= s->span_end)
			dpled_schedule_next_span(s);
		dpled_schedule_latch(s, s->free + s->latch);
	}
}

/* Returns the length of the frame, or 0 if it does not fit. */
static u32 dpled_schedule_frame(struct dpled_schedule s, const struct dpled_plan *plan, u32 spare)
{
	u32 shares[DPLED_CODE_BITS], pass, line, plane;

	for (pass = 0; pass < plan->planes.passes && s.span_end <= s.limit; pass++) {
		if (pass)
			dpled_schedule_pad(&s, spare, pass - 1, plan->planes.passes);
		for (plane = 0; plane < plan->planes.bits; plane++)
			shares[plane] = dpled_plane_share(&s, plan, plane, pass);

		/* The heaviest plane comes last, and hides the next line's first shift. */
		for (line = 0; line < s.scan; line++) {
			bool new_row = true;

			for (plane = 0; plane < plan->planes.bits; plane++) {
				dpled_schedule_plane(&s, line, plane, shares[plane], new_row);
				new_row &= !shares[plane];
			}
		}
	}
	dpled_schedule_mark(&s);

	return s.span_end <= s.limit ? s.latched + 1 : 0;
}

static int dpled_planes_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	struct dpled_schedule s = dpled_schedule_of(p, 0, 0);
	u32 lit = 2 * s.least_pulse;

	if (dpled_wire_clock_free_runs(p->wire))
		return dpled_fail(err, -EINVAL,
				  "depuw,clock-pin: missing, but the %s needs DCLK to rest in blanking; allowed: depuw,board, or a pin map with a clock pin",
				  p->panel->chip->name);

	p->shortest_line = dpled_schedule_overhead(&s) + max(lit, s.pauses_anywhere ? 0 : s.shift);
	p->least_lines = s.scan * (p->settings->grey_bits ?: DPLED_LEAST_PLANES);
	p->widths = 4;
	p->line_cause = lit > s.shift || s.pauses_anywhere ? "min_pulse_ns" :
							       "depuw,chain-length";
	p->scan_cause = p->settings->grey_bits ? "grey_bits" : p->line_cause;
	p->scan_terms = "the bit planes";

	return 0;
}

static u64 dpled_planes_shortest(const struct dpled_planner *p, u32 span_clocks,
				 enum dpled_limit *limit)
{
	u32 span = span_clocks ?: DPLED_ENDLESS;
	struct dpled_schedule s = dpled_schedule_of(p, DPLED_ENDLESS / span, span);
	const struct dpled_plan plan = {
		.planes.passes = 1,
		.planes.bits = p->least_lines / s.scan,
		.planes.unit_clocks = s.least_pulse,
	};
	u32 clocks = dpled_schedule_frame(s, &plan, 0) ?: DPLED_ENDLESS;

	*limit = DPLED_LIMIT_LINE_TIME;

	return DIV_ROUND_UP(clocks, span_clocks ?: 1);
}

/* Gives @plan the longest unit that fits with its passes and planes. Returns whether any does. */
static bool dpled_planes_fit_unit(const struct dpled_schedule *s, struct dpled_plan *plan)
{
	u32 weights = BIT(plan->planes.bits) - 1, too_long = s->limit / s->scan / weights + 1;
	/* Each part of the heaviest plane must be a pulse too. */
	u32 fits = s->least_pulse * DIV_ROUND_UP(plan->planes.passes, BIT(plan->planes.bits - 1));

	plan->planes.unit_clocks = fits;
	if (fits >= too_long || !dpled_schedule_frame(*s, plan, 0))
		return false;

	while (fits + 1 < too_long) {
		plan->planes.unit_clocks = (fits + too_long) / 2;
		if (dpled_schedule_frame(*s, plan, 0))
			fits = plan->planes.unit_clocks;
		else
			too_long = plan->planes.unit_clocks;
	}
	plan->planes.unit_clocks = fits;

	return true;
}

static void dpled_planes_rate(const struct dpled_planner *p, struct dpled_plan *plan)
{
	u32 wanted = p->settings->min_refresh;

	plan->levels = BIT(plan->planes.bits);
	dpled_plan_set_refresh(plan, plan->planes.passes);
	dpled_plan_set_lit(plan, mul_u32_u32(plan->planes.unit_clocks * (plan->levels - 1),
					     p->panel->geometry.scan), dpled_wire_dclk(p->wire));
	plan->refresh_limit = plan->refresh_hz < wanted ? DPLED_LIMIT_LINE_TIME : DPLED_LIMIT_NONE;
	plan->light_limit = DPLED_LIMIT_SHIFTING;

	plan->merit[0] = min(plan->planes.bits, DPLED_LEAST_PLANES);
	plan->merit[1] = min(plan->refresh_hz, wanted);
	plan->merit[2] = plan->lit_ppm >= DPLED_BRIGHT_PPM &&
			 plan->planes.bits >= DPLED_GOOD_PLANES;
	plan->merit[3] = plan->planes.bits;
	plan->merit[4] = plan->lit_ppm;
}

/* Meets the refresh rate as far as eight planes allow, and then takes planes and light. */
static enum dpled_limit dpled_planes_fit(const struct dpled_planner *p, struct dpled_plan *plan)
{
	u32 spans = plan->timing.height ?: 1, span_clocks = plan->timing.clocks / spans;
	u32 wanted = DIV_ROUND_UP(p->settings->min_refresh * DPLED_MILLI, plan->frame_millihz);
	const struct dpled_schedule s = dpled_schedule_of(p, spans, span_clocks);
	u32 pinned = p->settings->grey_bits;
	struct dpled_plan c = *plan;

	c.planes.select_clocks = p->select;

	for (c.planes.passes = min(wanted, DPLED_MAX_PASSES); c.planes.passes; c.planes.passes--) {
		for (c.planes.bits = pinned ?: DPLED_MOST_PLANES; c.planes.bits >= (pinned ?: 1);
		     c.planes.bits--) {
			if (!dpled_planes_fit_unit(&s, &c))
				continue;

			dpled_planes_rate(p, &c);
			if (dpled_plan_is_better(&c, plan))
				*plan = c;
			if (c.planes.bits <= DPLED_GOOD_PLANES)
				break;
		}

		if (plan->planes.bits >= (pinned ?: DPLED_LEAST_PLANES))
			break;
	}

	return plan->levels ? DPLED_LIMIT_NONE : DPLED_LIMIT_LINE_TIME;
}

/* The schedule of the frame, or of the piece of a sequence, that @writer draws. */
static struct dpled_schedule dpled_schedule_for(const struct dpled_writer *writer, u32 select)
{
	const struct dpled_timing *timing = writer->waveform->timing;
	u32 span = timing->clocks / (timing->height ?: 1);
	const struct dpled_planner p = {
		.panel = writer->panel,
		.wire = writer->wire,
		.settings = writer->settings,
		.select = select,
	};

	return dpled_schedule_of(&p, timing->height ?: 1, span);
}

/* Shifts do not overlap. */
static size_t dpled_planes_data_at_size(const struct dpled_panel *panel,
					const struct dpled_timing *timing)
{
	return sizeof(struct dpled_shifts) +
	       timing->clocks / dpled_latch_bits(panel) * sizeof(struct dpled_shift);
}

static void dpled_shifts_clear(struct dpled_shifts *shifts)
{
	memset(shifts->first, 0xff, sizeof(shifts->first));
	shifts->count = 0;
}

static void dpled_planes_lit(struct dpled_waveform *waveform, const struct dpled_plan *plan,
			     const struct dpled_registers *registers)
{
	struct dpled_writer writer;
	struct dpled_schedule s;
	u32 spare, clocks;

	dpled_shifts_clear(waveform->data_at);
	dpled_writer_init_frame(&writer, waveform, 0);
	s = dpled_schedule_for(&writer, plan->planes.select_clocks);
	spare = s.limit - dpled_schedule_frame(s, plan, 0);

	s.writer = &writer;
	clocks = dpled_schedule_frame(s, plan, spare);
	if (dpled_wire_is_raster(waveform->wire))
		clocks = s.limit;
	dpled_waveform_finish(waveform, clocks * dpled_wire_words_per_clock(waveform->wire));
}

void dpled_planes_blank(struct dpled_writer *writer)
{
	u32 latch = dpled_le_bits(writer->panel), i;

	dpled_command_latch(writer, latch);
	for (i = 1; i < DPLED_MARK_LATCHES; i++) {
		dpled_command_gap(writer, DPLED_GUARD_CLOCKS);
		dpled_writer_no_stray_clock(writer, latch + 1);
		dpled_command_send(writer, latch, 0);
	}
	dpled_command_gap(writer, DPLED_GUARD_CLOCKS);
}

static void dpled_planes_unlit(struct dpled_writer *writer, const struct dpled_plan *plan,
			       const struct dpled_registers *registers)
{
	dpled_shifts_clear(writer->waveform->data_at);
	dpled_planes_blank(writer);
}

const struct dpled_modulator dpled_planes_modulator = {
	.prepare = dpled_planes_prepare,
	.shortest = dpled_planes_shortest,
	.fit = dpled_planes_fit,
	.data_at_size = dpled_planes_data_at_size,
	.lit = dpled_planes_lit,
	.unlit = dpled_planes_unlit,
	.pack = dpled_planes_pack,
};

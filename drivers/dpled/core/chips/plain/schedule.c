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

/* Dark clocks after a latch, against ghosting. */
#define DPLED_GUARD_CLOCKS	2U
/* Where dead_time_ns is "auto". The ESP32 library has as much round a row change. */
#define DPLED_DEAD_TIME_NS	500
/* Latches in a row, with OE off, mark the end of a frame for whoever reads a capture. */
#define DPLED_MARK_LATCHES	3U
/* To split off less than this part of a pass's light would not make it steadier. */
#define DPLED_LEAST_PART	8

/**
 * struct dpled_cursor - how far a frame has been placed; all in clocks
 * @s: the schedule
 * @grain: every pulse is a multiple of this
 * @span_end: the next blanking
 * @latched: the end of the last latch
 * @dark: the end of the last pulse
 * @free: from when the rows may change, or LE rise
 * @holds_zeros: the last latch was of zeros
 * @idle_spans: to be left out at the next blanking
 */
struct dpled_cursor {
	const struct dpled_schedule *s;
	u32 grain;
	u32 span_end;
	u32 latched;
	u32 dark;
	u32 free;
	bool holds_zeros;
	u32 idle_spans;
};

/* A plane is lit for so many grains in a frame, in so many of its passes. */
struct dpled_plane {
	u32 grains;
	u32 parts;
};

/* Every dark clock that may go with one pulse, up to a latch of zeros after it. */
static u32 dpled_schedule_overhead(const struct dpled_schedule *s)
{
	return s->select + 2 * (s->latch + DPLED_GUARD_CLOCKS) + 1;
}

struct dpled_schedule dpled_schedule_of(const struct dpled_planner *p, u32 spans, u32 span)
{
	const struct dpled_plain_traits *traits = p->panel->chip->traits;
	struct dpled_schedule s = {
		.scan = p->panel->geometry.scan,
		.shift = dpled_latch_bits(p->panel),
		.latch = traits->le_bits,
		.guard = p->settings->dead_time_ns ? DPLED_GUARD_CLOCKS : 1,
		.select = p->select,
		.dead = dpled_wire_clocks(p->wire, p->settings->dead_time_ns ?: DPLED_DEAD_TIME_NS),
		.least_pulse = dpled_wire_clocks(p->wire, to_plain(p->settings)->min_pulse_ns),
		.registers = &p->settings->registers,
		.resets_oe = traits->resets_oe,
		.span = span,
		.has_blanking = dpled_wire_is_raster(p->wire),
		.limit = spans * span,
	};

	s.most_pulse = dpled_wire_longest_run(p->wire) - dpled_schedule_overhead(&s);

	return s;
}

/* Moves the end of a latch forward by this, if its light must wait for @clocks. */
static u32 dpled_less_guard(u32 clocks)
{
	return max(clocks, DPLED_GUARD_CLOCKS) - DPLED_GUARD_CLOCKS;
}

/* From the start of a row change to the end of the new row's first latch. */
static u32 dpled_schedule_lead(const struct dpled_schedule *s)
{
	return s->select + max(s->latch, dpled_less_guard(s->dead - s->dead / 2));
}

/* From the end of a span's last pulse to the blanking, in which the address changes too. */
static u32 dpled_schedule_tail(const struct dpled_schedule *s)
{
	return max(s->guard + s->latch + 1, s->has_blanking ? s->dead / 2 : 0);
}

u32 dpled_schedule_shortest_line(const struct dpled_schedule *s)
{
	u32 head = max(dpled_schedule_lead(s), dpled_less_guard(s->dead));
	u32 lit = 2 * s->least_pulse;

	if (!s->has_blanking)
		return dpled_schedule_overhead(s) + lit;

	/* A write has an LE as long as its address, or one longer on the RUL6024. */
	head = max_t(u32, head, fls(s->registers->written));

	return head + max(s->shift + 1, DPLED_GUARD_CLOCKS + lit + dpled_schedule_tail(s));
}

static void dpled_idle_until(struct dpled_writer *writer, u32 clock)
{
	u32 word = clock * dpled_wire_words_per_clock(writer->wire);

	dpled_writer_words(writer, 0, word - writer->at);
}

/* LE over the last @clocks before @end. */
static void dpled_cursor_le(struct dpled_cursor *c, u32 end, u32 clocks)
{
	const struct dpled_schedule *s = c->s;

	if (s->writer) {
		dpled_idle_until(s->writer, end - clocks);
		dpled_command_send(s->writer, clocks, 0);
	}

	c->latched = end;
	c->free = end + DPLED_GUARD_CLOCKS;
}

static void dpled_cursor_latch(struct dpled_cursor *c, u32 end)
{
	dpled_cursor_le(c, end, c->s->latch);
}

/* DCLK runs on with the data lines low, so after a shift's time the chain holds zeros. */
static void dpled_cursor_zeros(struct dpled_cursor *c)
{
	if (!c->holds_zeros)
		dpled_cursor_latch(c, max(c->latched + c->s->shift, c->free + c->s->latch));
	c->holds_zeros = true;
}

static void dpled_cursor_skip(struct dpled_cursor *c, u32 clocks)
{
	c->latched += clocks;
	c->dark += clocks;
	c->free += clocks;
}

/* DCLK rests in blanking, so a shift may go on across it. */
static void dpled_cursor_next_span(struct dpled_cursor *c)
{
	dpled_cursor_zeros(c);
	c->free = c->span_end;
	dpled_cursor_skip(c, c->idle_spans * c->s->span);
	c->span_end = c->free + c->s->span;
	c->idle_spans = 0;
}

static u32 dpled_cursor_earliest_select(const struct dpled_cursor *c)
{
	return max(c->free, c->dark + c->s->dead / 2);
}

/* Where the next latch of data can end. */
static u32 dpled_cursor_next_latch(const struct dpled_cursor *c, bool new_row)
{
	const struct dpled_schedule *s = c->s;
	u32 ready = max(c->latched + s->shift, c->free + s->latch);

	if (new_row)
		ready = max(ready, dpled_cursor_earliest_select(c) + dpled_schedule_lead(s));

	return max(ready, c->span_end - s->span + dpled_less_guard(s->dead));
}

/* How much of @clocks to light after a latch that ends at @latched; 0 to wait for a new span. */
static u32 dpled_cursor_room(const struct dpled_cursor *c, u32 latched, u32 clocks)
{
	const struct dpled_schedule *s = c->s;
	u32 used = latched + DPLED_GUARD_CLOCKS + dpled_schedule_tail(s), room;
	/* A shorter pulse has to wait for the next shift, and so takes just as long. */
	u32 hidden = s->shift - s->guard - s->latch - DPLED_GUARD_CLOCKS;

	if (latched + s->shift >= c->span_end || used >= c->span_end)
		return 0;

	room = min(c->span_end - used, s->most_pulse);
	if (clocks <= room)
		return clocks;

	/* A cut costs a shift more than waiting does, which a short pulse may not win back. */
	if (s->has_blanking && !c->holds_zeros && c->span_end - latched + clocks < 3 * s->shift)
		return 0;

	/* Neither part may be too short, and both should last as long as a shift. */
	room = min(room, max(clocks, 2 * hidden) - hidden);
	room = rounddown(min(room, clocks - s->least_pulse), c->grain);

	return room >= s->least_pulse ? room : 0;
}

/* The row changes in the middle of the dark time, which a light plane makes a long one. */
static void dpled_cursor_select(const struct dpled_cursor *c, u32 line, u32 latched)
{
	const struct dpled_schedule *s = c->s;

	dpled_idle_until(s->writer,
			 (dpled_cursor_earliest_select(c) + latched - dpled_schedule_lead(s)) / 2);
	dpled_writer_no_pause(s->writer, s->select);
	s->writer->panel->rows->select(s->writer, line);
}

static void dpled_cursor_pulse(struct dpled_cursor *c, u32 line, u32 plane, u32 clocks)
{
	const struct dpled_schedule *s = c->s;

	if (s->observe)
		s->observe(s->context, &(struct dpled_pulse){
			.line = line,
			.plane = plane,
			.shifted = c->latched - s->shift,
			.start = c->free,
			.clocks = clocks,
		});

	if (s->writer) {
		dpled_idle_until(s->writer, c->free);
		dpled_writer_no_pause(s->writer, clocks + 1);
		dpled_writer_clocks(s->writer, BIT(DPLED_SIGNAL_ROW), clocks);
	}

	c->dark = c->free + clocks;
	c->free = c->dark + s->guard;
	c->holds_zeros = false;
}

/* Lights one plane of one line for @clocks, in as many pulses as the spans need. */
static void dpled_cursor_plane(struct dpled_cursor *c, u32 line, u32 plane, u32 clocks,
			       bool new_row)
{
	while (clocks && c->span_end <= c->s->limit) {
		u32 latched = dpled_cursor_next_latch(c, new_row);
		u32 pulse = dpled_cursor_room(c, latched, clocks);

		if (!pulse) {
			dpled_cursor_next_span(c);
			continue;
		}

		if (c->s->writer && new_row)
			dpled_cursor_select(c, line, latched);
		dpled_cursor_latch(c, latched);
		dpled_cursor_pulse(c, line, plane, pulse);
		clocks -= pulse;
		new_row = false;
	}
}

/* An LE of @clocks as soon as it fits, for a chain that holds zeros. */
static void dpled_cursor_bare_le(struct dpled_cursor *c, u32 clocks)
{
	if (c->free + clocks >= c->span_end)
		dpled_cursor_next_span(c);
	dpled_cursor_le(c, c->free + clocks, clocks);
}

/* A chip without registers latches a write as data, so zeros must follow it within the span. */
static void dpled_cursor_write(struct dpled_cursor *c, u32 address, u32 le_clocks)
{
	const struct dpled_schedule *s = c->s;
	u32 end;

	for (;;) {
		end = max(c->latched + DPLED_COMMAND_GAP + s->shift, c->free + le_clocks);
		if (end + s->shift < c->span_end || c->span_end > s->limit)
			break;
		dpled_cursor_next_span(c);
	}

	/* The word is shifted while the last pulse is lit, and so is drawn over it. */
	if (s->writer) {
		struct dpled_writer over = *s->writer;

		over.at = (end - s->shift) * dpled_wire_words_per_clock(over.wire);
		over.held = 0;
		dpled_command_word(&over, s->registers->wide[address], le_clocks, 0);
		dpled_idle_until(s->writer, end);
	}

	c->latched = end;
	c->free = end + DPLED_GUARD_CLOCKS;
	c->holds_zeros = false;
}

/*
 * JuPfu/hub75's set-up: register 12 with an LE of 13, for no known reason, then both
 * registers, a latch, and LEs of 1 and 2. No latch may come between the writes.
 */
static void dpled_cursor_set_up_rul6024(struct dpled_cursor *c)
{
	u32 le_clocks;

	for (le_clocks = 13; le_clocks >= 11; le_clocks--) {
		c->holds_zeros = true;
		dpled_cursor_write(c, min(le_clocks, 12U), le_clocks);
	}
	dpled_cursor_zeros(c);
	dpled_cursor_bare_le(c, 1);
	dpled_cursor_bare_le(c, 2);
}

/* Every frame sends the registers again, for chips that have been without power. */
static void dpled_cursor_end_frame(struct dpled_cursor *c)
{
	/* The order in which other drivers write them. */
	static const u8 addresses[] = { 11, 12, 10 };
	size_t i;

	/* The chips with a long latch include the DP3246, which wants zeros ahead of a write. */
	if (c->s->latch > 1)
		dpled_cursor_zeros(c);
	if (c->s->resets_oe)
		dpled_cursor_set_up_rul6024(c);
	else
		for (i = 0; i < ARRAY_SIZE(addresses); i++)
			if (c->s->registers->written & BIT_ULL(addresses[i]))
				dpled_cursor_write(c, addresses[i], addresses[i]);

	dpled_cursor_zeros(c);
	for (i = 1; i < DPLED_MARK_LATCHES; i++)
		dpled_cursor_bare_le(c, c->s->latch);
}

/* In units. */
static u32 dpled_plane_weight(u32 levels, u32 plane)
{
	return min_t(u32, BIT(plane), levels - BIT(plane));
}

/* The plane that is in every pass. It is not the top one if that has been cut to under half. */
static u32 dpled_heaviest_plane(u32 levels)
{
	u32 top = dpled_plane_count(levels) - 1;

	return top && dpled_plane_weight(levels, top) < BIT(top - 1) ? top - 1 : top;
}

/*
 * Pulses are whole units where they can be, so that a capture shows the unit. A plane is
 * in each cycle if it is long enough, and in more passes only as parts that outlast a
 * shift. That is decided at full brightness, so that dimming keeps the refresh rate.
 * Returns false if the heaviest plane is too short to be in every pass.
 */
static bool dpled_cursor_divide(struct dpled_cursor *c, const struct dpled_plan *plan, u32 unit,
				struct dpled_plane *planes)
{
	u32 passes = plan->planes.passes, cycles = plan->planes.cycles, plane;
	u32 heaviest = dpled_heaviest_plane(plan->levels), full = plan->planes.unit_clocks;
	u32 least_part = max(c->s->shift, dpled_white_clocks(plan) / passes / DPLED_LEAST_PART);
	bool whole_units = unit <= min(c->s->shift / 2, c->s->most_pulse) &&
			   dpled_plane_weight(plan->levels, heaviest) >= passes;

	c->grain = whole_units ? unit : 1;

	for (plane = 0; plane < dpled_plane_count(plan->levels); plane++) {
		u32 weight = dpled_plane_weight(plan->levels, plane);
		u32 parts = plane == heaviest ? passes : weight * full / least_part;

		parts = clamp(rounddown(parts, cycles), cycles, passes);
		if (!whole_units)
			parts = min(parts, weight * unit / c->s->least_pulse);
		planes[plane] = (struct dpled_plane){ weight * unit / c->grain, parts };
	}

	return planes[heaviest].parts == passes;
}

/* The grains for which @plane is lit in its @turn of so many @passes. */
static u32 dpled_plane_share(const struct dpled_plane *plane, u32 turn, u32 passes)
{
	u32 part = turn * plane->parts / passes;

	if (turn * plane->parts + plane->parts < (part + 1) * passes)
		return 0;

	return plane->grains * (part + 1) / plane->parts - plane->grains * part / plane->parts;
}

/* Leaves out one of @count equal shares of @spare, so that the rest of the frame only moves. */
static void dpled_cursor_pad(struct dpled_cursor *c, u32 spare, u32 index, u32 count)
{
	u32 steps = spare / (c->s->has_blanking ? c->s->span : 1);
	u32 odd = steps % count;

	steps = steps / count + odd * (index + 1) / count - odd * index / count;

	if (c->s->has_blanking)
		c->idle_spans += steps;
	else
		dpled_cursor_skip(c, steps);
}

static u32 dpled_schedule_frame(const struct dpled_schedule *s, const struct dpled_plan *plan,
				u32 unit, u32 spare)
{
	u32 passes = plan->planes.passes, stagger = passes / plan->planes.cycles + 1, pass, line;
	struct dpled_cursor c = { .s = s, .span_end = s->span, .holds_zeros = true };
	struct dpled_plane planes[DPLED_CODE_BITS];

	if (!dpled_cursor_divide(&c, plan, unit, planes))
		return 0;

	for (pass = 0; pass < passes && c.span_end <= s->limit; pass++) {
		for (line = 0; line < s->scan; line++) {
			u32 plane = dpled_plane_count(plan->levels);
			bool new_row = true;

			/* Lines take a light plane in turn, so that no area flashes as one. */
			while (plane--) {
				u32 turn = (pass + line + plane * stagger) % passes;
				u32 grains = dpled_plane_share(&planes[plane], turn, passes);

				dpled_cursor_plane(&c, line, plane, grains * c.grain, new_row);
				new_row &= !grains;
			}
			if (spare)
				dpled_cursor_pad(&c, spare, pass * s->scan + line,
						 passes * s->scan);
		}
	}
	dpled_cursor_end_frame(&c);

	return c.span_end <= s->limit && c.latched < s->limit ? c.latched + 1 : 0;
}

u32 dpled_schedule_measure(const struct dpled_schedule *s, const struct dpled_plan *plan, u32 unit)
{
	struct dpled_schedule ruler = *s;

	ruler.writer = NULL;
	ruler.observe = NULL;

	return dpled_schedule_frame(&ruler, plan, unit, 0);
}

u32 dpled_schedule_play(const struct dpled_schedule *s, const struct dpled_plan *plan, u32 unit)
{
	u32 used = dpled_schedule_measure(s, plan, unit);

	return dpled_schedule_frame(s, plan, unit, s->limit - used);
}

void dpled_schedule_blank(const struct dpled_schedule *s)
{
	struct dpled_cursor c = { .s = s, .span_end = s->span };

	dpled_cursor_end_frame(&c);
	dpled_command_gap(s->writer, DPLED_GUARD_CLOCKS);
}

/* Shorter pulses are cut in other places, which can make a frame longer, if seldom. */
u32 dpled_schedule_unit(const struct dpled_schedule *s, const struct dpled_plan *plan, u32 wanted)
{
	u32 unit = max(wanted, s->least_pulse);

	while (unit < plan->planes.unit_clocks && !dpled_schedule_measure(s, plan, unit))
		unit++;

	return unit;
}

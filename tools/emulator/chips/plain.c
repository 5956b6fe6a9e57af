// SPDX-License-Identifier: GPL-2.0
/*
 * Plain shift registers: what is latched is lit for as long as OE is low. The chips know
 * no frames or codes, so the model adds up each LED's time and reads the codes from that.
 * A frame ends at three latches in a row; if a host sends none, where the rows start over.
 */

#include <limits.h>
#include <math.h>
#include <string.h>

#include "chips.h"

#define MARK_LATCHES	3
#define FIRST_REGISTER	10
#define LAST_REGISTER	12
/* No frame is longer, so no row may take more than its share of this. */
#define LONGEST_FRAME_NS 100e6
#define ROUNDING	0.0001
#define WHOLE		0.01

#define PART(part, least, most)	\
	.name = (part), .max_scan = 64, .grey_bits = 16,	\
	.least_latch = (least), .most_latch = (most)
/* By the RUL6024's sheet, and as drivers that latch with no clock light these chips. */
#define LIKE_FM6126A(part)	PART(part, 3, 3), .needed = EMU_REGISTERS(11, 12), .any_latch = 0x40

/* An unexplained write, both registers, a latch, and the two pulses that reset its OE. */
static const uint8_t rul6024_setup[] = { 13, 12, 11, 3, 1, 2, 0 };

static const struct emu_chip_type types[] = {
	{ PART("icn2037", 0, UINT_MAX), .latches_writes = true },
	{ PART("fm6124", 0, UINT_MAX), .latches_writes = true },
	{ PART("mbi5124", 0, 1) },
	{ LIKE_FM6126A("fm6126a") },
	{ LIKE_FM6126A("icn2038s") },
	{ LIKE_FM6126A("fm6127") },
	{ PART("dp3246", 3, 3), .needed = EMU_REGISTERS(11, 12) },
	{ LIKE_FM6126A("rul6024"), .setup = rul6024_setup },
	/* No part, but the demands of the first six. Only that bit lets it latch. */
	{
		PART("plain", 3, 1), .needed = EMU_REGISTERS(11, 12), .any_latch = 0x40,
		.latches_writes = true,
	},
	{}
};

static unsigned int chain_bits(const struct emu *emu)
{
	return EMU_CHANNELS * emu->wiring.chips;
}

/* A stream that is joined in mid-run has had its registers. */
static bool outputs_work(const struct emu *emu)
{
	return !emu->type->needed || emu->configured || (emu->was_cut && !emu->power_lost);
}

static void expose_row(struct emu *emu, unsigned int row, double ns)
{
	struct emu_latches *latches = &emu->latches;
	unsigned int chips = emu->wiring.chips, lines = emu->wiring.lines;

	latches->row_ns[row] += ns;
	if (latches->any && latches->row_ns[row] > LONGEST_FRAME_NS / emu->wiring.scan)
		emu_broke(emu, EMU_RULE_ROW_DUTY, "row %u has been lit for %.1f ms of one frame",
			  row, latches->row_ns[row] / 1e6);

	if (latches->any)
		emu_note_flash(emu, (struct emu_flash){
			.start_ns = emu_now_ns(emu) - ns, .ns = ns,
			.after_pause_ns = emu_now_ns(emu) - ns - emu->resumed_ns,
			.row = row, .latched = latches->words,
		});

	for (unsigned int bit = 0; latches->any && bit < chain_bits(emu); bit++) {
		double *led_ns = latches->led_ns + row * emu_line_codes(emu) +
				 (bit % EMU_CHANNELS * chips + bit / EMU_CHANNELS) * lines;

		for (unsigned int line = 0; line < lines; line++)
			if (latches->words[bit] >> emu_line_bit(line) & 1)
				led_ns[line] += ns;
	}
}

static uint64_t gcd(uint64_t a, uint64_t b)
{
	return b ? gcd(b, a % b) : a;
}

static void expose(struct emu *emu)
{
	struct emu_latches *latches = &emu->latches;
	double ns = emu_now_ns(emu) - latches->lit_since_ns, halves = 2 * ns / emu->period_ns;

	latches->lit_since_ns = emu_now_ns(emu);
	if (halves < WHOLE)
		return;
	latches->shortest_ns = fmin(latches->shortest_ns, ns);
	latches->common_halves = gcd(llround(halves), latches->common_halves);
	latches->uneven |= fabs(halves - round(halves)) > WHOLE;

	for (uint64_t rows = emu->rows.on; rows && outputs_work(emu); rows &= rows - 1)
		expose_row(emu, __builtin_ctzll(rows), ns);
}

/* Credits the LEDs with their time so far, before the rows or the latches change. */
static void settle(struct emu *emu)
{
	if (!(emu->pins & EMU_ROW) && emu->scan.frame.row_pulses)
		expose(emu);
}

static void rows_switch(struct emu *emu, uint64_t on)
{
	settle(emu);
	if (!(emu->pins & EMU_ROW) && emu->latches.any)
		emu_broke(emu, EMU_RULE_ROW_CHANGE, "the rows changed while OE was low");
}

/* The most steps that divide @row_steps and the time of every LED. */
static uint64_t common_steps(const struct emu *emu, double step_ns, uint64_t row_steps)
{
	for (size_t i = 0; row_steps > 1 && i < emu->wiring.scan * emu_line_codes(emu); i++)
		row_steps = gcd(llround(emu->latches.led_ns[i] / step_ns), row_steps);

	return row_steps;
}

/*
 * The time of one grey step: the longest that divides every pulse. A host may also cut
 * a step into several pulses, so longer ones are tried where every LED's time bears them out.
 */
static double find_step_ns(const struct emu *emu, double row_ns)
{
	const struct emu_latches *latches = &emu->latches;
	double step_ns = latches->uneven ? latches->shortest_ns :
					   latches->common_halves * emu->period_ns / 2;
	uint64_t steps, common, top = emu->config.levels - 1ULL;

	if (!row_ns)
		return emu->period_ns;
	steps = llround(row_ns / step_ns);
	common = common_steps(emu, step_ns, steps);

	if (top && top <= UINT16_MAX && top <= steps && !(steps % top) &&
	    !(common % (steps / top)))
		return row_ns / top;
	/* Binary weights, of which a picture of black and white alone proves nothing. */
	for (top = UINT16_MAX; top && common < steps; top /= 2)
		if (!(steps % top) && !(common % (steps / top)) &&
		    row_ns / top > latches->shortest_ns * (1 - ROUNDING))
			return row_ns / top;

	return fmax(steps > UINT16_MAX ? step_ns * common : step_ns, row_ns / UINT16_MAX);
}

/* Returns the time of the row that was lit for longest. */
static double judge_duty(struct emu *emu)
{
	const double *row_ns = emu->latches.row_ns;
	unsigned int most = 0, least = 0;

	for (unsigned int row = 0; row < emu->wiring.scan; row++) {
		most = row_ns[row] > row_ns[most] ? row : most;
		least = row_ns[row] < row_ns[least] ? row : least;
	}
	if (row_ns[least] < row_ns[most] * (1 - ROUNDING) && !emu->scan.spoiled)
		emu_broke(emu, EMU_RULE_ROW_DUTY,
			  "in one frame, row %u was on for %.0f ns and row %u for %.0f",
			  most, row_ns[most], least, row_ns[least]);

	return row_ns[most];
}

/* Puts the frame into the terms of a chip with memory, which the rest of the model reads. */
static void store_frame(struct emu *emu)
{
	double row_ns = judge_duty(emu), step_ns = find_step_ns(emu, row_ns);
	struct emu_image *image = &emu->store.pool[emu->store.uploaded == emu->store.pool];
	struct emu_exposure *exposure = emu->scan.now;

	for (size_t i = 0; i < emu->wiring.scan * emu_line_codes(emu); i++) {
		double ns = emu->latches.led_ns[i];

		image->codes[i] = lround(ns / step_ns) ?: ns > 0;
		emu->scan.frame.lit |= image->codes[i];
	}
	image->whole = true;
	emu->store.uploaded = image;
	emu->store.copy_front = image;
	emu->store.swap_front = image;
	emu->counters.uploads++;

	for (unsigned int row = 0; row < emu->wiring.scan; row++) {
		exposure->pulses[row][row] = 1;
		exposure->line_pulses[row] = 1;
		exposure->rows[row] = 1ULL << row;
	}

	emu->latches.step_clocks = step_ns / emu->period_ns;
	emu->latches.levels = lround(row_ns / step_ns) + 1;
	emu->drive_stale = true;
	emu_derive(emu);
}

static void begin_frame(struct emu *emu)
{
	struct emu_latches *latches = &emu->latches;

	memset(latches->led_ns, 0, emu->wiring.scan * emu_line_codes(emu) * sizeof(double));
	memset(latches->row_ns, 0, sizeof(latches->row_ns));
	latches->shortest_ns = INFINITY;
	latches->common_halves = 0;
	latches->uneven = false;
	latches->last_row = -1;
}

static void end_frame(struct emu *emu)
{
	struct emu_latches *latches = &emu->latches;

	/* Soon after a cut, where the rows start over may be a mere pass of a host that marks. */
	if (emu->was_cut && !latches->marked && emu_sooner(emu, latches->cut_ns, LONGEST_FRAME_NS))
		emu->scan.spoiled = true;

	if (!emu->synced) {
		emu_drop_frame(emu);
		emu->synced = true;
		emu->configured |= !emu->type->needed;
		emu->power_lost &= !emu->configured;
	} else if (emu->scan.frame.row_pulses) {
		store_frame(emu);
		emu->configured |= !emu->type->needed;
		emu->live = outputs_work(emu);
		emu->scan.frame.cycles = 1;
		emu_end_frame(emu);
	} else {
		return;
	}

	begin_frame(emu);
}

static void stop(struct emu *emu)
{
	emu->scan.spoiled |= !!emu->scan.frame.row_pulses;
	if (emu->synced)
		end_frame(emu);
}

static void le_rises(struct emu *emu)
{
	settle(emu);
	if (!(emu->pins & EMU_ROW) && emu->synced)
		emu_broke(emu, EMU_RULE_LATCH_LIT, "LE rose while OE was low, which ghosts");
}

static void latch(struct emu *emu)
{
	const uint32_t *chain = emu->history + emu->history_used - chain_bits(emu);
	struct emu_latches *latches = &emu->latches;
	uint32_t any = 0;

	memcpy(latches->words, chain, chain_bits(emu) * sizeof(*chain));
	for (unsigned int bit = 0; bit < chain_bits(emu); bit++)
		any |= chain[bit];
	latches->any = any & ~(EMU_LE | EMU_ROW | EMU_ROW_PINS);
	latches->known = emu->clock >= chain_bits(emu);
}

static bool takes_latch(const struct emu *emu, uint64_t clocks)
{
	const struct emu_chip *chip = &emu->chips[emu->reference];
	const struct emu_chip_type *type = emu->type;
	/* A stream that is joined in mid-run may have set that bit. */
	bool any_width = emu_chip_written(chip, LAST_REGISTER) ?
			 chip->reg[LAST_REGISTER] & type->any_latch :
			 type->any_latch && outputs_work(emu);

	return clocks <= type->most_latch && (any_width || clocks >= type->least_latch);
}

/* Returns whether an LE of @clocks was a step of the set-up. */
static bool follow_setup(struct emu *emu, uint64_t clocks)
{
	unsigned int *done = &emu->latches.setup_done;
	const uint8_t *setup = emu->type->setup;

	if (setup && clocks == setup[*done]) {
		*done = setup[*done + 1] ? *done + 1 : 0;
		return true;
	}
	if (setup && (*done || clocks >= FIRST_REGISTER))
		emu_broke(emu, EMU_RULE_WRITE_ORDER, "step %u of the %s's set-up needs an LE of %u",
			  *done + 1, emu->type->name, setup[*done]);
	*done = 0;

	return false;
}

static void le_falls(struct emu *emu, uint64_t edges)
{
	uint64_t bits, clocks = emu_take_command(emu, &bits);
	struct emu_latches *latches = &emu->latches;
	bool sets_up = follow_setup(emu, clocks);

	latches->latched_ns = emu_now_ns(emu);
	if (clocks >= FIRST_REGISTER && clocks <= LAST_REGISTER) {
		if (emu->type->latches_writes)
			latch(emu);
		if (emu->type->needed) {
			emu_read_words(emu, "a register write", bits, emu->words);
			emu_store_words(emu, clocks);
		}
		return;
	}

	if (takes_latch(emu, clocks))
		latch(emu);
	else if (outputs_work(emu) && !sets_up)
		emu_broke(emu, EMU_RULE_COMMAND, "LE was high for %ju clocks; the %s latches on %u",
			  (uintmax_t)clocks, emu->type->name, emu->type->most_latch);

	if (!sets_up && ++latches->in_a_row == MARK_LATCHES) {
		end_frame(emu);
		latches->marked = true;
	}
}

static void oe_falls(struct emu *emu)
{
	struct emu_latches *latches = &emu->latches;
	int row = emu->rows.on ? __builtin_ctzll(emu->rows.on) : -1;

	if (!latches->marked && row >= 0 && row < latches->last_row)
		end_frame(emu);
	latches->last_row = row;
	latches->in_a_row = 0;
	latches->lit_since_ns = emu_now_ns(emu);
	emu->scan.frame.row_pulses++;
	if (!emu->synced)
		return;

	if (latches->setup_done)
		follow_setup(emu, 0);
	if (!latches->known)
		emu_broke(emu, EMU_RULE_STALE_MEMORY,
			  "OE fell with nothing latched since power-on");
	if (!outputs_work(emu) && !emu->power_lost)
		emu_report_unconfigured(emu);
	if (emu->rows.unknown && emu->rows.forgiven)
		emu->scan.spoiled = true;
	else if (!emu_one_bit(emu->rows.on) || emu->rows.unknown)
		emu_broke(emu, EMU_RULE_ROW_SELECT, "OE fell with %d rows on, and %d unknown",
			  __builtin_popcountll(emu->rows.on),
			  __builtin_popcountll(emu->rows.unknown));
	if (emu->pins & EMU_LE || emu_sooner(emu, latches->latched_ns, emu->period_ns) ||
	    emu_sooner(emu, emu->rows.selected_ns, emu->period_ns))
		emu_broke(emu, EMU_RULE_LATCH_LIT,
			  "OE fell within a clock of the latch or the row change, which ghosts");
}

static void oe_rises(struct emu *emu)
{
	if (emu->scan.frame.row_pulses)
		expose(emu);
}

static void dclk_rests(struct emu *emu, uint32_t word)
{
	const struct emu_latches *latches = &emu->latches;

	/* No host can help what the chips hold before its first clock, or just after a cut. */
	if (word & emu->pins & EMU_ROW || !emu->clock || !emu->synced)
		return;

	if ((latches->any || !latches->known) && outputs_work(emu))
		emu_broke(emu, EMU_RULE_PAUSE_LIT,
			  "OE rests low, and the latches do not hold zeros, so a row stays lit");
}

/* The latches keep what they hold. */
static void cut(struct emu *emu)
{
	emu->latches.in_a_row = 0;
	emu->latches.cut_ns = emu_now_ns(emu);
	emu->latches.setup_done = 0;
	begin_frame(emu);
}

static void power_on(struct emu *emu)
{
	emu->latches.known = false;
	emu->latches.any = false;
	cut(emu);
}

static void allocate(struct emu *emu)
{
	emu->latches.words = emu_alloc(emu, chain_bits(emu), sizeof(*emu->latches.words));
	emu->latches.led_ns = emu_alloc(emu, emu->wiring.scan * emu_line_codes(emu),
					sizeof(*emu->latches.led_ns));
}

static void derive(struct emu *emu)
{
	emu->timing = (struct emu_timing){
		.mode = EMU_MODE_HIGH_GREY_SYNC,
		.lines = emu->wiring.scan,
		.groups = 1,
		.levels = emu->latches.levels,
	};
	emu_drive_alike(emu, emu->latches.step_clocks * emu->latches.levels);
}

const struct emu_family emu_plain = {
	.types = types,
	.idle_oe = EMU_ROW,
	.oe_is_unclocked = true,
	.allocate = allocate,
	.power_on = power_on,
	.cut = cut,
	.stop = stop,
	.le_rises = le_rises,
	.le_falls = le_falls,
	.oe_begins = oe_falls,
	.oe_ends = oe_rises,
	.rows_switch = rows_switch,
	.dclk_rests = dclk_rests,
	.derive = derive,
};

// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's input pins. Colour data is only recorded here; the work is done
 * when a control pin changes, which is rare.
 */
#include <string.h>

#include "model.h"

#define BLOCK	8

static void le_changes(struct emu *emu, bool high)
{
	uint64_t edge = 2 * emu->clock + emu->falling;

	if (high) {
		emu->le_shift = emu_shifts(emu);
		emu->le_edge = edge;
		if (emu->family->le_rises)
			emu->family->le_rises(emu);
	} else {
		emu->family->le_falls(emu, edge - emu->le_edge);
	}
}

/*
 * Called before @word is shifted in, so that a command sees the chain as LE left it.
 * A pulse on OE ends before the other pins change, and begins after.
 */
static void control_changes(struct emu *emu, uint32_t word)
{
	const struct emu_family *family = emu->family;
	uint32_t changed = (word ^ emu->pins) & EMU_CONTROL_PINS;
	uint32_t begins = changed & (word ^ family->idle_oe) & EMU_ROW;

	emu->pins = (word ^ begins) & EMU_CONTROL_PINS;
	if (changed & EMU_ROW && !begins)
		family->oe_ends(emu);
	if (changed & EMU_LE)
		le_changes(emu, word & EMU_LE);
	if (changed & EMU_ROW_PINS)
		emu_rows_change(emu, (word & EMU_ROW_PINS) >> EMU_BIT_A);

	emu->pins = word & EMU_CONTROL_PINS;
	if (begins)
		family->oe_begins(emu);
}

/* Returns how many words the history can take, which is at least one. */
static size_t make_room(struct emu *emu)
{
	size_t keep = EMU_CHANNELS * emu->wiring.chips;

	if (emu->history_used == emu->history_size) {
		memcpy(emu->history, emu->history + emu->history_used - keep,
		       keep * sizeof(*emu->history));
		emu->shifts_before += emu->history_used - keep;
		emu->history_used = keep;
	}
	return emu->history_size - emu->history_used;
}

static size_t steady_words(const uint32_t *words, size_t count, uint32_t pins)
{
	size_t i;

	for (i = 0; i + BLOCK <= count; i += BLOCK) {
		uint32_t changed = 0;

		for (size_t j = 0; j < BLOCK; j++)
			changed |= words[i + j] ^ pins;
		if (changed & EMU_CONTROL_PINS)
			break;
	}
	while (i < count && !((words[i] ^ pins) & EMU_CONTROL_PINS))
		i++;
	return i;
}

/* Clocks in @count words that have been put at the end of the history. */
static void take_rising_edges(struct emu *emu, size_t count)
{
	for (;;) {
		size_t steady = steady_words(emu->history + emu->history_used, count, emu->pins);

		emu->history_used += steady;
		emu->clock += steady;
		count -= steady;
		if (!count)
			return;
		control_changes(emu, emu->history[emu->history_used]);
	}
}

static void take_edge(struct emu *emu, uint32_t word)
{
	/* The chips look at ROW on rising edges only. */
	if (emu->falling && !emu->family->oe_is_unclocked)
		word = (word & ~EMU_ROW) | (emu->pins & EMU_ROW);
	if ((word ^ emu->pins) & EMU_CONTROL_PINS)
		control_changes(emu, word);
	if (!emu->falling || emu->double_edge) {
		make_room(emu);
		emu->history[emu->history_used++] = word;
	}
	emu->clock += emu->falling;
	emu->falling = !emu->falling;
}

int emu_feed32(struct emu *emu, const uint32_t *words, size_t count)
{
	uint64_t faults = emu->faults;

	if (count && emu->paused) {
		emu->resumed_ns = emu_now_ns(emu);
		emu->paused = false;
	}
	if (count && emu->paused_pulses) {
		if (emu->paused_pulses & *words)
			emu_broke(emu, EMU_RULE_SPLIT_PULSE,
				  "blanking or a transfer boundary fell inside a pulse on %s",
				  emu->paused_pulses & *words & EMU_LE ? "LE" : "ROW");
		emu->paused_pulses = 0;
	}
	for (; emu->config.word_per_edge && count; count--)
		take_edge(emu, *words++);
	while (count) {
		size_t room = make_room(emu), part = count < room ? count : room;

		memcpy(emu->history + emu->history_used, words, part * sizeof(*words));
		take_rising_edges(emu, part);
		words += part;
		count -= part;
	}
	return emu_verdict(emu, faults);
}

int emu_feed16(struct emu *emu, const uint16_t *words, size_t count)
{
	uint64_t faults = emu->faults;
	uint32_t wide[1024];

	/* A loop of fixed length is one that the compiler vectorises. */
	for (; count >= EMU_COUNT(wide); count -= EMU_COUNT(wide), words += EMU_COUNT(wide)) {
		for (size_t i = 0; i < EMU_COUNT(wide); i++)
			wide[i] = words[i];
		emu_feed32(emu, wide, EMU_COUNT(wide));
	}
	for (size_t i = 0; i < count; i++)
		wide[i] = words[i];
	if (count)
		emu_feed32(emu, wide, count);
	return emu_verdict(emu, faults);
}

/* DCLK rests for @ns, and the pins at @word. */
int emu_rest(struct emu *emu, uint32_t word, double ns)
{
	uint64_t faults = emu->faults;

	emu->family->dclk_rests(emu, word);
	emu->paused = true;

	/* The pins may fall now, so a pulse that is high must not go on afterwards. */
	emu->paused_pulses = emu->pins & (EMU_LE | EMU_ROW) & ~emu->family->idle_oe;
	emu->base_ns += ns;

	return emu_verdict(emu, faults);
}

int emu_idle(struct emu *emu, double ns)
{
	return emu_rest(emu, emu->pins, ns);
}

int emu_hold_pins(struct emu *emu, uint32_t word, double ns)
{
	uint64_t faults = emu->faults;

	if (!emu->family->oe_is_unclocked)
		word = (word & ~EMU_ROW) | (emu->pins & EMU_ROW);
	control_changes(emu, word);
	emu->base_ns += ns;

	return emu_verdict(emu, faults);
}

int emu_pause(struct emu *emu)
{
	return emu_idle(emu, 0);
}

int emu_stop(struct emu *emu)
{
	uint64_t faults = emu->faults;

	emu_rest(emu, 0, 0);
	control_changes(emu, (emu->pins & EMU_ROW_PINS) | emu->family->idle_oe);
	if (emu->rows.driver->chained && emu->rows.selected)
		emu_broke(emu, EMU_RULE_ROW_CHAIN, "the panel was stopped with row %d selected",
			  __builtin_ctzll(emu->rows.selected));
	if (emu->family->stop)
		emu->family->stop(emu);
	emu->paused_pulses = 0;
	emu->scan.was_lit = false;
	emu->scan.position = 0;
	emu->sdr_sent = false;
	return emu_verdict(emu, faults);
}

// SPDX-License-Identifier: GPL-2.0
/* Frames. Each keeps how long each line lit each row; light.c turns that into light. */
#include <stdlib.h>
#include <string.h>

#include "model.h"

/* A stream whose frame never ends must not take all memory. */
#define MAX_FLASH_WORDS	0x1000000

static bool make_room(struct emu_exposure *exposure, size_t words)
{
	size_t old = exposure->max_flashes, room = 2 * old + 64;
	struct emu_flash *more;

	if (exposure->num_flashes < old)
		return true;
	more = old * words < MAX_FLASH_WORDS ? realloc(exposure->flashes, room * sizeof(*more)) :
					       NULL;
	if (!more)
		return false;
	memset(more + old, 0, (room - old) * sizeof(*more));
	exposure->flashes = more;
	exposure->max_flashes = room;

	return true;
}

void emu_note_flash(struct emu *emu, struct emu_flash flash)
{
	struct emu_exposure *exposure = emu->scan.now;
	size_t words = EMU_CHANNELS * emu->wiring.chips;
	struct emu_flash *slot;

	if (!emu->config.timed)
		return;
	exposure->flashes_lost |= !make_room(exposure, words);
	if (exposure->flashes_lost)
		return;

	slot = &exposure->flashes[exposure->num_flashes++];
	if (flash.latched) {
		slot->latched = slot->latched ?: emu_alloc(emu, words, sizeof(*slot->latched));
		exposure->flashes_lost = !slot->latched;
		if (slot->latched)
			memcpy(slot->latched, flash.latched, words * sizeof(*slot->latched));
		flash.latched = slot->latched;
	}
	*slot = flash;
}

void emu_begin_frame(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;
	struct emu_exposure *exposure = scan->now;

	for (unsigned int line = 0; line < EMU_MAX_SCAN; line++) {
		for (uint64_t rows = exposure->rows[line]; rows; rows &= rows - 1)
			exposure->pulses[line][__builtin_ctzll(rows)] = 0;
		exposure->rows[line] = 0;
		exposure->line_pulses[line] = 0;
	}
	exposure->num_flashes = 0;
	exposure->flashes_lost = false;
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
		memcpy(emu->last_drive, emu->drive, emu_chip_count(emu) * sizeof(*emu->drive));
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

	if (scan->blanked)
		scan->blanked--;
	keep_frame(emu);

	*frame = scan->frame;
	frame->number = ++emu->counters.frames;
	frame->clock = emu->clock;
	frame->clocks = emu->clock - scan->frame_clock;
	frame->ns = emu_now_ns(emu) - scan->frame_ns;
	frame->levels = emu->configured || emu->live ? emu->timing.levels : 0;
	frame->configured = emu->live && !scan->spoiled;
	frame->uploaded = emu->store.framed && emu->store.framed->whole;
	scan->was_lit = frame->lit && frame->configured;
	emu->counters.row_pulses = frame->row_pulses;
	if (emu->grace)
		emu->grace--;

	emu_begin_frame(emu);
	if (emu->on_frame)
		emu->on_frame(emu, frame, emu->frame_data);
}

/* The frame under way is dropped, as its end will never come. */
void emu_drop_frame(struct emu *emu)
{
	struct emu_scan *scan = &emu->scan;

	memset(&scan->pulse, 0, sizeof(scan->pulse));
	scan->position = 0;
	scan->position_known = false;
	scan->blanked = 0;
	scan->was_lit = false;
	emu_begin_frame(emu);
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

// SPDX-License-Identifier: GPL-2.0
/*
 * While DCLK runs, a change is left to the next edge, so that the analyser's jitter is not
 * taken for the host's timing. Only pauses, and pulses that no edge sees, are played by time.
 */

#include <math.h>

#include "between.h"

/* Whether the change that waits would be lost if @word joined it. */
static bool ctl_between_hides(const struct ctl_between *between, u32 word)
{
	u32 waiting = (between->pins ^ between->given) & EMU_CONTROL_PINS;
	u32 next = (between->pins ^ word) & EMU_CONTROL_PINS, oe = EMU_MASK(EMU_BIT_ROW);

	/* It matters that the rows changed before OE, or after it. */
	return waiting & next || (waiting >> EMU_BIT_A && next & oe) ||
	       (waiting & oe && next >> EMU_BIT_A);
}

bool ctl_between_play(struct ctl_between *between, u32 word, double seconds)
{
	bool is_edge = !(word & CTL_CLK), broken = false;
	bool paused = seconds - between->edge > CTL_LONGEST_PERIOD * between->word_time;

	if (between->started && (paused || ctl_between_hides(between, word))) {
		/* A word's own time begins half a period before its edge. */
		double until = fmax(between->played, seconds - is_edge * between->word_time / 2);

		broken = emu_hold_pins(between->emu, between->pins,
				       (until - between->played) * 1e9);
		between->played = until;
		between->given = between->pins;
	}

	between->pins = word & ~CTL_CLK;
	if (!is_edge)
		return broken;

	between->started = true;
	between->given = word;
	between->edge = seconds;
	between->played = seconds + between->word_time / 2;

	return emu_feed32(between->emu, &word, 1) || broken;
}

bool ctl_between_end(struct ctl_between *between)
{
	return between->started && emu_hold_pins(between->emu, between->pins, 0);
}

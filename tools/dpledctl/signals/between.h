/* SPDX-License-Identifier: GPL-2.0 */
/* Plays a capture to the emulator, with what its pins do between the edges of DCLK. */
#ifndef CTL_BETWEEN_H
#define CTL_BETWEEN_H

#include "dpledctl/captures/capture.h"

/**
 * struct ctl_between - a capture that is being played; times are the capture's, in seconds
 * @emu: the panel
 * @word_time: from one edge to the next while DCLK runs
 * @edge: the last one
 * @played: how far the panel has got
 * @given: the pins as the panel has them
 * @pins: as they are
 * @started: there has been an edge
 */
struct ctl_between {
	struct emu *emu;
	double word_time;
	double edge;
	double played;
	u32 given;
	u32 pins;
	bool started;
};

/* These return whether a rule was broken. @word is one of a timed &struct ctl_trace. */
bool ctl_between_play(struct ctl_between *between, u32 word, double seconds);
bool ctl_between_end(struct ctl_between *between);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The input of dpledctl decode. */
#ifndef CTL_PLAY_H
#define CTL_PLAY_H

#include "dpledctl/ctl.h"
#include "emulator/emulator.h"

/**
 * struct ctl_played - a panel that has been played a file
 * @emu: the panel, for the caller to destroy
 * @dclk_hz: as typed, or else as measured, or else as planned
 * @broken: a rule was broken, and --lenient was not given
 */
struct ctl_played {
	struct emu *emu;
	u32 dclk_hz;
	bool broken;
};

/* Plays decode's operand, and prints each fault as it comes. */
int ctl_play(const struct ctl_args *args, struct ctl_played *played, struct dpled_error *err);

#endif

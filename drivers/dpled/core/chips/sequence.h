/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SEQUENCE_H
#define DPLED_SEQUENCE_H

#include "core/base/base.h"

/* What goes on the wire outside the run of frames. */
enum dpled_sequence {
	/* Nothing but clocks. */
	DPLED_SEQUENCE_IDLE,
	/* Rows off, what the chips want once after power-on, and all registers. */
	DPLED_SEQUENCE_START,
	/* The same for chips that have stayed on since a start. */
	DPLED_SEQUENCE_RESTART,
	/* Rows off, and out of any mode that the settings asked for. Black is scanned first. */
	DPLED_SEQUENCE_STOP,
	/* The stop of a plan with needs_stop, whatever the plan is by now. */
	DPLED_SEQUENCE_OWED_STOP,
	/* Open-circuit detection. An unlit frame follows it. */
	DPLED_SEQUENCE_DETECT,
};

/* With LE low, this many clocks end whatever command an earlier host broke off. */
#define DPLED_SETTLE_CLOCKS	64

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SEQUENCE_H
#define DPLED_SEQUENCE_H

#include "core/base/base.h"

/* What goes on the wire outside the run of frames. */
enum dpled_sequence {
	/* Nothing but clocks. */
	DPLED_SEQUENCE_IDLE,
	/* Rows off, edge mode and all registers, for chips in any state. */
	DPLED_SEQUENCE_START,
	/* The same without the SDR command, for chips that have had it. */
	DPLED_SEQUENCE_RESTART,
	/* Rows off, and back to single edge. Black is scanned before it. */
	DPLED_SEQUENCE_STOP,
	/* The stop that double-edge settings would have, whatever the settings are by now. */
	DPLED_SEQUENCE_LEAVE_DOUBLE_EDGE,
	/* Open-circuit detection. An unlit frame follows it. */
	DPLED_SEQUENCE_DETECT,
};

/* With LE low, this many clocks end whatever command an earlier host broke off. */
#define DPLED_SETTLE_CLOCKS	64

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SEQUENCE_H
#define DPLED_SEQUENCE_H

#include "core/stream/stream.h"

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

/* Lays out one frame-sized piece. Returns whether another follows. */
bool dpled_sequence_write(struct dpled_stream *stream, const struct dpled_registers *registers,
			  enum dpled_sequence sequence, u32 piece);

/* Refuses a link that cannot carry open-circuit detection. */
int dpled_sequence_check_detect(const struct dpled_wire *wire, const struct dpled_plan *plan,
				struct dpled_error *err);

#endif

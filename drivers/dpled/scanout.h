/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SCANOUT_H
#define DPLED_SCANOUT_H

#include <linux/atomic.h>

#include "core/stream/encoder.h"
#include "link/link.h"
#include "state.h"
#include "supply.h"

/**
 * struct dpled_scanout - sends the chips what their state calls for
 * @dev: the display
 * @supply: its power
 * @link: its way out
 * @encoder: makes the frames
 * @state: of the chips; changed only by dpled_scanout_trigger()
 * @owes_stop: a fault may have left them in a mode in which they misread a start
 * @link_failed: set by the link from any context, until it becomes a trigger
 * @back: index of the frame that is not on the wire
 * @wants_crc: keep @crc up to date
 * @crc: of the upload on show, with DPLED_CRC_VALID
 * @restarts: faults so far
 *
 * The engine's lock guards all but the atomics.
 */
struct dpled_scanout {
	struct device *dev;
	struct dpled_supply *supply;
	struct dpled_link *link;
	struct dpled_encoder *encoder;
	enum dpled_state state;
	bool owes_stop;
	atomic_t link_failed;
	u32 back;
	bool wants_crc;
	atomic64_t crc;
	u64 restarts;
};

#define DPLED_CRC_VALID		BIT_ULL(32)

void dpled_scanout_trigger(struct dpled_scanout *scanout, enum dpled_trigger trigger);

/* After an error from one of these two, the link has been stopped. */
/* Puts the present picture and settings on the wire, from any state. */
int dpled_scanout_light(struct dpled_scanout *scanout);
/* Looks for open LEDs, which leaves the chips unlit. */
int dpled_scanout_detect(struct dpled_scanout *scanout);

/* Stops the chips, ahead of a new start. The link may go on running. */
void dpled_scanout_interrupt(struct dpled_scanout *scanout);
/* Stops the chips and the link. Returns whether their memories are known to hold black. */
bool dpled_scanout_halt(struct dpled_scanout *scanout);
/* Switches the buffers and the supply off. The link must have been stopped. */
void dpled_scanout_power_off(struct dpled_scanout *scanout);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The test host's record of all that it has put on its DPI pins. */
#ifndef DPLED_RIG_TAPE_H
#define DPLED_RIG_TAPE_H

#include <linux/types.h>

/* The test host can only divide this by a whole number, and does not say so. */
#define TAPE_PARENT_CLOCK_HZ	27000000U
/* Its boards ask for 2.4 MHz, so it divides by 12. A clock is two pixels. */
#define TAPE_DCLK_HZ		(TAPE_PARENT_CLOCK_HZ / 12 / 2)

/**
 * struct tape_frame - one picture, followed by its pixels
 * @width: in pixels
 * @height: in lines
 * @hblank: pixels after each line
 * @vblank: lines after the last
 * @rate: pixels a second
 * @plays: how often it was played to its end
 * @cut_lines: lines of one more playing, before the CRTC stopped
 * @stopped: the CRTC stopped after it
 * @drained: its buffer had been cleared by then
 * @torn: its buffer changed while it was played
 */
struct tape_frame {
	__u32 width;
	__u32 height;
	__u32 hblank;
	__u32 vblank;
	__u32 rate;
	__u32 plays;
	__u32 cut_lines;
	__u32 stopped;
	__u32 drained;
	__u32 torn;
	__u32 pixels[];
};

/**
 * struct tape - followed by the frames
 * @bytes: that the frames of this lap fill
 * @laps: times that the tape was full, and was begun again
 * @last_lap_bytes: that the lap before this one filled
 */
struct tape {
	__u32 bytes;
	__u32 laps;
	__u32 last_lap_bytes;
};

static inline __u32 tape_frame_bytes(const struct tape_frame *frame)
{
	return sizeof(*frame) + frame->width * frame->height * sizeof(*frame->pixels);
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_FRAME_H
#define DPLED_FRAME_H

#include "core/base/base.h"

/**
 * struct dpled_frame - one frame's stream, as the link plays it
 * @words: the link's memory, dpled_frame_capacity() bytes and 8-byte aligned
 * @body: bytes of scan and upload, or of a piece of a sequence
 * @head: bytes of the body that go ahead of the upload; 0, or one of @cuts. They
 *	are the same in all frames of one @shape, so a link may take up a new
 *	frame after it has sent the old one's head.
 * @cuts: offsets in the body at which a new transfer must start
 * @cut_count: entries in @cuts
 * @writes: register writes after the body. Each opens with a VSYNC, and the
 *	first VSYNC shows the upload. Their number is odd, so that sending
 *	all of them is right even if VSYNC swaps two memories.
 * @write_bytes: length of one
 * @all_writes: a link must send all of them after each body. Otherwise it
 *	sends one, and takes the next in turn after the next body.
 * @changed: one bit for each write that differs from the frame before. They
 *	belong with this frame's upload, so they must follow its first playing.
 * @repeats: to be played until the next frame comes, not just once
 * @shape: changes whenever @body, @cuts or the number or length of writes may have
 * @registers: private to the encoder
 * @stale: private to the encoder
 *
 * A raster link ignores all but @words, and plays the whole buffer.
 */
struct dpled_frame {
	void *words;
	u32 body;
	u32 head;
	u32 *cuts;
	u32 cut_count;
	u32 writes;
	u32 write_bytes;
	bool all_writes;
	u32 changed;
	bool repeats;
	u32 shape;

	u32 registers;
	unsigned long *stale;
};

/* One is played while the other is written. */
#define DPLED_FRAMES	2

#endif

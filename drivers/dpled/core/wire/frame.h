/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_FRAME_H
#define DPLED_FRAME_H

#include "wire.h"

/**
 * struct dpled_frame - one frame's stream, as the link plays it
 * @words: the link's memory, dpled_frame_capacity() bytes and 8-byte aligned
 * @body: bytes of scan and upload, or of a piece of a sequence
 * @head: bytes of the body that go ahead of the upload; 0, or one of @transfer_ends. They
 *	are the same in all frames of one @waveform_serial, so a link may take up a new
 *	frame after it has sent the old one's head.
 * @transfer_ends: the end of each transfer, in bytes. They cover the body and the first
 *	write, and @body is one of them. Every write is divided like the first.
 * @transfer_count: entries in @transfer_ends
 * @writes: register writes that are stored after the body, or 0. Each opens with
 *	the VSYNC that shows the upload. A link sends one after the body, and the
 *	next in turn when it repeats the frame.
 * @write_bytes: length of one; 0 if there are none
 * @changed: the write that differs from the frame before, or DPLED_NO_WRITE. It
 *	belongs with this frame's upload, so it must follow its first playing.
 * @repeats: to be played until the next frame comes, not just once
 * @waveform_serial: changes whenever @body, @transfer_ends or the writes may have
 * @registers: private to the encoder
 * @stale: private to the encoder
 *
 * A raster link ignores all but @words, and plays the whole buffer.
 */
struct dpled_frame {
	void *words;
	u32 body;
	u32 head;
	u32 *transfer_ends;
	u32 transfer_count;
	u32 writes;
	u32 write_bytes;
	u32 changed;
	bool repeats;
	u32 waveform_serial;

	u32 registers;
	unsigned long *stale;
};

#define DPLED_NO_WRITE	U32_MAX

/* No three transfers in a row would fit into one, except where head, body and write end. */
static inline u32 dpled_frame_max_transfers(const struct dpled_wire *wire, size_t capacity)
{
	return 3 * (wire->max_transfer ? capacity / wire->max_transfer + 3 : 1);
}

/* One is played while the other is written. */
#define DPLED_FRAMES	2

#endif

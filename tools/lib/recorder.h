/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_RECORDER_H
#define DPLED_RECORDER_H

#include "core/stream/encoder.h"

/**
 * struct dpled_recorder - plays the core's frames to a callback, as a link would
 * @encoder: draw on it and configure it directly
 * @transfer: gets link words that go out without a pause; on a raster, a whole buffer
 * @frame_end: optional; is told how many bytes the frame had
 * @context: for the callbacks
 * @back: the frame to write next
 * @next_write: the register write whose turn it is
 * @now_ms: time on the wire so far
 */
struct dpled_recorder {
	struct dpled_encoder encoder;
	void (*transfer)(void *context, const void *words, size_t bytes);
	void (*frame_end)(void *context, size_t bytes);
	void *context;
	u32 back;
	u32 next_write;
	u32 now_ms;
};

/* Set the callbacks afterwards. */
int dpled_recorder_init(struct dpled_recorder *recorder, const struct dpled_panel *panel,
			const struct dpled_wire *wire, const struct dpled_settings *settings,
			struct dpled_error *err);
void dpled_recorder_fini(struct dpled_recorder *recorder);

void dpled_recorder_sequence(struct dpled_recorder *recorder, enum dpled_sequence sequence);
void dpled_recorder_frames(struct dpled_recorder *recorder, enum dpled_frame_kind kind, u32 count);

/* The start sequence and the unlit frame that follows it. */
void dpled_recorder_start(struct dpled_recorder *recorder);

#endif

// SPDX-License-Identifier: GPL-2.0
/* The driver's core without a kernel around it, for tools and tests. */

#include "recorder.h"

int dpled_recorder_init(struct dpled_recorder *recorder, const struct dpled_panel *panel,
			const struct dpled_wire *wire, const struct dpled_settings *settings,
			struct dpled_error *err)
{
	struct dpled_plan plan;
	int i, ret;

	memset(recorder, 0, sizeof(*recorder));
	ret = dpled_plan_make(&plan, panel, wire, settings, NULL, err);
	if (ret)
		return ret;

	ret = dpled_encoder_init(&recorder->encoder, panel, wire, settings, &plan);
	for (i = 0; i < DPLED_FRAMES && !ret; i++) {
		void *words = calloc(1, dpled_frame_capacity(panel, wire, &plan.timing));

		recorder->encoder.frames[i].words = words;
		if (!words)
			ret = -ENOMEM;
	}
	if (ret) {
		dpled_recorder_fini(recorder);
		return dpled_fail(err, ret, "out of memory");
	}

	return 0;
}

void dpled_recorder_fini(struct dpled_recorder *recorder)
{
	int i;

	for (i = 0; i < DPLED_FRAMES; i++)
		free(recorder->encoder.frames[i].words);
	dpled_encoder_fini(&recorder->encoder);
	memset(recorder, 0, sizeof(*recorder));
}

static size_t dpled_recorder_play_spi(struct dpled_recorder *recorder,
				      const struct dpled_frame *frame, bool first)
{
	u32 write = first ? frame->changed : DPLED_NO_WRITE, at = 0, i;

	if (frame->writes && write == DPLED_NO_WRITE)
		write = recorder->next_write++ % frame->writes;

	for (i = 0; i < frame->transfer_count; at = frame->transfer_ends[i++]) {
		size_t offset = at < frame->body ? at : at + write * frame->write_bytes;

		recorder->transfer(recorder->context, (const u8 *)frame->words + offset,
				   frame->transfer_ends[i] - at);
	}

	return at;
}

static void dpled_recorder_play(struct dpled_recorder *recorder, const struct dpled_frame *frame,
				bool first)
{
	const struct dpled_encoder *encoder = &recorder->encoder;
	size_t bytes = dpled_frame_capacity(encoder->panel, encoder->wire, &encoder->plan.timing);

	if (dpled_wire_is_raster(encoder->wire))
		recorder->transfer(recorder->context, frame->words, bytes);
	else
		bytes = dpled_recorder_play_spi(recorder, frame, first);

	if (recorder->frame_end)
		recorder->frame_end(recorder->context, bytes);
	recorder->now_ms += encoder->plan.timing.period_ns / NSEC_PER_MSEC;
}

static struct dpled_frame *dpled_recorder_flip(struct dpled_recorder *recorder)
{
	return &recorder->encoder.frames[recorder->back++ % DPLED_FRAMES];
}

void dpled_recorder_sequence(struct dpled_recorder *recorder, enum dpled_sequence sequence)
{
	bool more = true;
	u32 piece;

	for (piece = 0; more; piece++) {
		struct dpled_frame *frame = dpled_recorder_flip(recorder);

		more = dpled_encoder_sequence(&recorder->encoder, frame, sequence, piece);
		dpled_recorder_play(recorder, frame, true);
	}
}

/* Plays @count frames of the picture, and renders them as often as the driver would. */
void dpled_recorder_frames(struct dpled_recorder *recorder, enum dpled_frame_kind kind, u32 count)
{
	struct dpled_encoder *encoder = &recorder->encoder;
	struct dpled_frame *frame = NULL;

	while (count--) {
		u32 rewrite_ms = dpled_encoder_rewrite_ms(encoder);
		bool render = !frame ||
			      (rewrite_ms && recorder->now_ms - encoder->rendered_ms >= rewrite_ms);

		if (render) {
			frame = dpled_recorder_flip(recorder);
			dpled_encoder_render(encoder, frame, kind, recorder->now_ms);
		}
		dpled_recorder_play(recorder, frame, render);
	}
}

void dpled_recorder_start(struct dpled_recorder *recorder)
{
	dpled_recorder_sequence(recorder, DPLED_SEQUENCE_START);
	dpled_recorder_frames(recorder, DPLED_FRAME_UNLIT, 1);
}

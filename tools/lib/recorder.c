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
				      const struct dpled_frame *frame, bool all_writes)
{
	size_t limit = recorder->encoder.wire->max_transfer ?: U32_MAX;
	size_t bytes = frame->writes * frame->write_bytes;
	const u8 *words = frame->words;
	size_t at = 0;
	u32 i;

	for (i = 0; i <= frame->cut_count; i++) {
		size_t end = i < frame->cut_count ? frame->cuts[i] : frame->body;

		recorder->transfer(recorder->context, words + at, end - at);
		at = end;
	}

	words += frame->body;
	if (frame->writes && !all_writes) {
		bytes = frame->write_bytes;
		words += recorder->next_write++ % frame->writes * bytes;
	}
	limit = rounddown(limit, dpled_wire_clock_bytes(recorder->encoder.wire));
	for (at = 0; at < bytes; at += limit)
		recorder->transfer(recorder->context, words + at, min(bytes - at, limit));

	return frame->body + bytes;
}

static void dpled_recorder_play(struct dpled_recorder *recorder, const struct dpled_frame *frame,
				bool first)
{
	const struct dpled_encoder *encoder = &recorder->encoder;
	size_t bytes = dpled_frame_capacity(encoder->panel, encoder->wire, &encoder->plan.timing);

	if (dpled_wire_is_raster(encoder->wire))
		recorder->transfer(recorder->context, frame->words, bytes);
	else
		bytes = dpled_recorder_play_spi(recorder, frame,
						frame->all_writes || (first && frame->changed));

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

/* Renders one frame and plays it @count times. */
void dpled_recorder_frames(struct dpled_recorder *recorder, enum dpled_look look, u32 count)
{
	struct dpled_frame *frame = dpled_recorder_flip(recorder);
	u32 i;

	dpled_encoder_render(&recorder->encoder, frame, look, recorder->now_ms);
	for (i = 0; i < count; i++)
		dpled_recorder_play(recorder, frame, !i);
}

void dpled_recorder_start(struct dpled_recorder *recorder)
{
	dpled_recorder_sequence(recorder, DPLED_SEQUENCE_START);
	dpled_recorder_frames(recorder, DPLED_LOOK_UNLIT, 1);
}

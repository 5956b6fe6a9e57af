/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_ENCODER_H
#define DPLED_ENCODER_H

#include "core/chips/power.h"
#include "core/colour/limiter.h"
#include "core/wire/frame.h"
#include "plan.h"

enum dpled_frame_kind {
	/* The picture is uploaded while the one before it is scanned. */
	DPLED_FRAME_LIT,
	/* The same with black for a picture. */
	DPLED_FRAME_BLACK,
	/* Upload and registers but no scan, which is safe whatever the chips hold. */
	DPLED_FRAME_UNLIT,
};

/**
 * struct dpled_encoder - turns pictures into frames
 * @panel: the display
 * @wire: its link
 * @settings: in force
 * @plan: in force
 * @setpoint: made from those
 * @layout: from pixel to chip
 * @picture: what the client has drawn
 * @shown: @picture, or a test pattern that stands in for it
 * @blanked: every lit frame is black; the caller sets this
 * @colour: from pixel to codes
 * @scale: that @colour was last given; the first is above DPLED_ONE if that is due
 * @pulse_share: of the plan's light, that the pulses of @waveform have
 * @load: the light in @shown, kept up only under a supply limit
 * @limiter: for the supply limit
 * @waveform: every signal but the picture's bits
 * @packer: from signals to the link's words
 * @spread: room for one batch of pixels
 * @sent: @setpoint as the last frame had it
 * @register_serial: counts the changes to the writes in @waveform
 * @turn: the write that a raster last had in turn
 * @changes_in_a_row: frames that have given their write to a change
 * @rendered_ms: when the last frame was rendered
 * @frames: the caller points each at its memory
 * @tiles_encoded: since it was made
 *
 * It allocates only in dpled_encoder_init(), and leaves locking to its caller.
 */
struct dpled_encoder {
	const struct dpled_panel *panel;
	const struct dpled_wire *wire;
	struct dpled_settings settings;
	struct dpled_plan plan;
	struct dpled_setpoint setpoint;
	struct dpled_layout layout;
	struct dpled_canvas picture;
	const struct dpled_canvas *shown;
	bool blanked;
	struct dpled_colour *colour;
	u32 scale[DPLED_COLOURS];
	u32 pulse_share;
	u64 load[DPLED_COLOURS];
	struct dpled_limiter limiter;
	struct dpled_waveform waveform;
	struct dpled_packer *packer;
	u64 *spread;
	struct dpled_setpoint sent;
	u32 register_serial;
	u32 turn;
	u32 changes_in_a_row;
	u32 rendered_ms;
	struct dpled_frame frames[DPLED_FRAMES];
	u64 tiles_encoded;
};

/* Bytes of link memory that each frame needs. */
size_t dpled_frame_capacity(const struct dpled_panel *panel, const struct dpled_wire *wire,
			    const struct dpled_timing *timing);

/* @plan is for @settings. @panel and @wire must outlive the encoder. Fails only with -ENOMEM. */
int dpled_encoder_init(struct dpled_encoder *encoder, const struct dpled_panel *panel,
		       const struct dpled_wire *wire, const struct dpled_settings *settings,
		       const struct dpled_plan *plan);
void dpled_encoder_fini(struct dpled_encoder *encoder);

enum dpled_change dpled_encoder_change(const struct dpled_encoder *encoder,
				       const struct dpled_settings *settings,
				       const struct dpled_plan *plan);

/* @plan must have the timing that the encoder was made with. */
void dpled_encoder_configure(struct dpled_encoder *encoder, const struct dpled_settings *settings,
			     const struct dpled_plan *plan);
void dpled_encoder_correct(struct dpled_encoder *encoder,
			   const struct dpled_correction *correction);

/* Copies @rect, or all if NULL. A change between shallow and deep formats copies all. */
void dpled_encoder_draw(struct dpled_encoder *encoder, const struct dpled_image *image,
			const struct dpled_rect *rect);
/* Blackens the picture, and readies it for images in @format. */
void dpled_encoder_clear(struct dpled_encoder *encoder, enum dpled_format format);

/* Shows @canvas in place of the picture until it is called with NULL. */
void dpled_encoder_override(struct dpled_encoder *encoder, const struct dpled_canvas *canvas);

/*
 * Brings @frame, one of the encoder's own, up to date, encoding only what has
 * changed since it was last written. The clock @now_ms paces the limiter.
 */
void dpled_encoder_render(struct dpled_encoder *encoder, struct dpled_frame *frame,
			  enum dpled_frame_kind kind, u32 now_ms);

/*
 * How soon after a lit frame the next must be rendered, even if the picture is
 * still, for every register to reach the chips in time. 0 if there is no need.
 */
u32 dpled_encoder_rewrite_ms(const struct dpled_encoder *encoder);

/* Writes one frame-sized piece of a sequence. Returns whether another follows. */
bool dpled_encoder_sequence(struct dpled_encoder *encoder, struct dpled_frame *frame,
			    enum dpled_sequence sequence, u32 piece);

#endif

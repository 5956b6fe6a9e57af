// SPDX-License-Identifier: GPL-2.0
/* Keeps each frame in step with the picture and the settings, at the least cost. */

#include "core/chips/command.h"
#include "core/settings/setting.h"
#include "encoder.h"

/* Enough tiles to write long runs, and few enough for their pixels to stay cached. */
#define DPLED_BATCH_TILES	80U
/* Under a still picture, every register is sent again within this time. */
#define DPLED_REWRITE_MS	1500U
/* A fade may change the gain in this many frames before another register gets one. */
#define DPLED_MOST_CHANGES	4

/* A large set takes longer, so that a still picture costs no more than this pace. */
#define DPLED_LEAST_REWRITE_MS	60U

static const struct dpled_modulator *dpled_encoder_modulator(const struct dpled_encoder *encoder)
{
	return encoder->panel->chip->family->modulator;
}

static u32 dpled_frame_words(const struct dpled_panel *panel, const struct dpled_wire *wire,
			     const struct dpled_timing *timing)
{
	const struct dpled_modulator *modulator = panel->chip->family->modulator;
	u32 spare = modulator->spare_clocks ? modulator->spare_clocks(panel, wire) : 0;

	return (timing->clocks + spare) * dpled_wire_words_per_clock(wire);
}

size_t dpled_frame_capacity(const struct dpled_panel *panel, const struct dpled_wire *wire,
			    const struct dpled_timing *timing)
{
	return (size_t)dpled_frame_words(panel, wire, timing) * dpled_wire_word_bytes(wire);
}

static struct dpled_rect dpled_encoder_whole(const struct dpled_encoder *encoder)
{
	return (struct dpled_rect){ .x2 = encoder->picture.width, .y2 = encoder->picture.height };
}

static void dpled_encoder_touch_all(struct dpled_encoder *encoder)
{
	u32 i;

	for (i = 0; i < DPLED_FRAMES; i++)
		bitmap_fill(encoder->frames[i].stale, encoder->layout.tiles);
}

static void dpled_encoder_touch(struct dpled_encoder *encoder, const struct dpled_rect *rect)
{
	u32 last = DPLED_NO_TILE, x, y, i;

	for (y = rect->y1; y < rect->y2; y++) {
		const u32 *tile_of = &encoder->layout.tile_of[y * encoder->picture.width];

		for (x = rect->x1; x < rect->x2; x++) {
			if (tile_of[x] == last || tile_of[x] == DPLED_NO_TILE)
				continue;
			last = tile_of[x];
			for (i = 0; i < DPLED_FRAMES; i++)
				__set_bit(last, encoder->frames[i].stale);
		}
	}
}

static void dpled_encoder_measure(const struct dpled_encoder *encoder,
				  const struct dpled_rect *rect, u64 load[DPLED_COLOURS])
{
	if (encoder->settings.supply_limit_ma)
		dpled_colour_measure(encoder->colour, encoder->shown, &encoder->layout, rect, load);
}

/* Every pixel may have changed, or the light that it gives. */
static void dpled_encoder_invalidate(struct dpled_encoder *encoder)
{
	struct dpled_rect whole = dpled_encoder_whole(encoder);

	dpled_encoder_measure(encoder, &whole, encoder->load);
	dpled_encoder_touch_all(encoder);
}

static void dpled_encoder_recolour(struct dpled_encoder *encoder)
{
	dpled_colour_update(encoder->colour);
	dpled_colour_set_levels(encoder->colour, encoder->plan.levels, encoder->plan.skipped_codes,
				dpled_power_rounds_down(&encoder->settings, &encoder->plan));
	encoder->scale[0] = U32_MAX;
	dpled_encoder_invalidate(encoder);
}

static int dpled_encoder_alloc(struct dpled_encoder *encoder)
{
	const struct dpled_geometry *geometry = &encoder->panel->geometry;
	struct dpled_waveform *waveform = &encoder->waveform;
	size_t bytes = dpled_frame_capacity(encoder->panel, encoder->wire, &encoder->plan.timing);
	u32 max_transfers = dpled_frame_max_transfers(encoder->wire, bytes), i;

	if (dpled_layout_init(&encoder->layout, geometry) ||
	    dpled_canvas_init(&encoder->picture, geometry->width, geometry->height))
		return -ENOMEM;

	for (i = 0; i < DPLED_FRAMES; i++) {
		struct dpled_frame *frame = &encoder->frames[i];

		frame->transfer_ends =
			kvcalloc(max_transfers, sizeof(*frame->transfer_ends), GFP_KERNEL);
		frame->stale = kvcalloc(BITS_TO_LONGS(encoder->layout.tiles), sizeof(*frame->stale),
					GFP_KERNEL);
		if (!frame->transfer_ends || !frame->stale)
			return -ENOMEM;
	}

	waveform->control = kvcalloc(waveform->capacity, sizeof(*waveform->control), GFP_KERNEL);
	waveform->no_pause = kvcalloc(BITS_TO_LONGS(waveform->capacity),
				      sizeof(*waveform->no_pause), GFP_KERNEL);
	bytes = dpled_encoder_modulator(encoder)->data_at_size(encoder->panel, waveform->timing);
	waveform->data_at = kvzalloc(bytes, GFP_KERNEL);
	waveform->transfer_ends =
		kvcalloc(max_transfers, sizeof(*waveform->transfer_ends), GFP_KERNEL);
	encoder->colour = kvzalloc(sizeof(*encoder->colour), GFP_KERNEL);
	encoder->packer = kvzalloc(sizeof(*encoder->packer), GFP_KERNEL);
	encoder->spread = kvcalloc(min(encoder->panel->geometry.chips, DPLED_BATCH_TILES) *
				   DPLED_CHANNELS * encoder->layout.lanes,
				   sizeof(*encoder->spread), GFP_KERNEL);
	if (!waveform->control || !waveform->no_pause || !waveform->data_at ||
	    !waveform->transfer_ends || !encoder->colour || !encoder->packer || !encoder->spread)
		return -ENOMEM;

	return 0;
}

int dpled_encoder_init(struct dpled_encoder *encoder, const struct dpled_panel *panel,
		       const struct dpled_wire *wire, const struct dpled_settings *settings,
		       const struct dpled_plan *plan)
{
	memset(encoder, 0, sizeof(*encoder));
	encoder->panel = panel;
	encoder->wire = wire;
	encoder->settings = *settings;
	encoder->plan = *plan;
	encoder->shown = &encoder->picture;
	encoder->waveform = (struct dpled_waveform){
		.panel = panel,
		.wire = wire,
		.settings = &encoder->settings,
		.timing = &encoder->plan.timing,
		.capacity = dpled_frame_words(panel, wire, &plan->timing),
		.bits_per_clock = plan->bits_per_clock,
	};

	if (dpled_encoder_alloc(encoder)) {
		dpled_encoder_fini(encoder);
		return -ENOMEM;
	}

	dpled_packer_init(encoder->packer, wire, panel->geometry.sets,
			  panel->chip->family->active_low);
	dpled_setpoint_init(&encoder->setpoint, panel, settings, plan);
	encoder->sent = encoder->setpoint;
	dpled_limiter_reset(&encoder->limiter);
	dpled_colour_init(encoder->colour, &panel->geometry);
	dpled_curve_fill(&encoder->colour->curve, settings->curve, settings->gamma);
	dpled_encoder_recolour(encoder);

	return 0;
}

void dpled_encoder_fini(struct dpled_encoder *encoder)
{
	u32 i;

	kvfree(encoder->spread);
	kvfree(encoder->packer);
	kvfree(encoder->colour);
	kvfree(encoder->waveform.transfer_ends);
	kvfree(encoder->waveform.data_at);
	kvfree(encoder->waveform.no_pause);
	kvfree(encoder->waveform.control);
	for (i = 0; i < DPLED_FRAMES; i++) {
		kvfree(encoder->frames[i].stale);
		kvfree(encoder->frames[i].transfer_ends);
	}
	dpled_canvas_fini(&encoder->picture);
	dpled_layout_fini(&encoder->layout);
	memset(encoder, 0, sizeof(*encoder));
}

/* Counts the writes that differ from those last sent, and gives the first. */
static u32 dpled_encoder_count_changes(const struct dpled_encoder *encoder,
				       const struct dpled_registers *registers, u32 *first)
{
	const struct dpled_registers *sent = &encoder->sent.registers;
	u32 changes = 0, write;

	*first = DPLED_NO_WRITE;

	/* These chips get their whole set at once. */
	if (encoder->plan.writes <= 1) {
		if (!memcmp(registers, sent, sizeof(*sent)))
			return 0;
		*first = 0;
		return 1;
	}

	for (write = hweight64(registers->written); write--;) {
		u32 slot = dpled_write_slot(registers, write);

		if (memcmp(registers->value[slot], sent->value[slot], DPLED_COLOURS)) {
			*first = write;
			changes++;
		}
	}

	return changes;
}

static bool dpled_settings_differ_in_more_than_brightness(const struct dpled_settings *a,
							  const struct dpled_settings *b)
{
	struct dpled_settings dimmed = *a;

	dimmed.brightness = b->brightness;

	return memcmp(&dimmed, b, sizeof(*b));
}

enum dpled_change dpled_encoder_change(const struct dpled_encoder *encoder,
				       const struct dpled_settings *settings,
				       const struct dpled_plan *plan)
{
	const struct dpled_settings *old = &encoder->settings;
	enum dpled_change change = dpled_settings_change(encoder->panel, old, settings);
	bool new_set = settings->registers.written != old->registers.written;
	struct dpled_setpoint setpoint;
	u32 write, changes;

	dpled_setpoint_init(&setpoint, encoder->panel, settings, plan);
	changes = dpled_encoder_count_changes(encoder, &setpoint.registers, &write);

	/* A lit frame has one write at most, and half of a change could be too much current. */
	if (new_set || changes > min(plan->writes, 1U) ||
	    (!dpled_encoder_modulator(encoder)->frames_stand_alone &&
	     !dpled_plan_has_same_frame(plan, &encoder->plan)))
		change = min_t(enum dpled_change, change, DPLED_CHANGE_UNLIT_FRAME);

	/* Only a start sends every register, unless an unlit frame does. */
	if (change == DPLED_CHANGE_UNLIT_FRAME && (changes || new_set) &&
	    plan->unlit_writes < max(plan->writes, 1U))
		return DPLED_CHANGE_RESTART;

	return change;
}

void dpled_encoder_configure(struct dpled_encoder *encoder, const struct dpled_settings *settings,
			     const struct dpled_plan *plan)
{
	const struct dpled_settings *old = &encoder->settings;
	bool new_curve = settings->curve != old->curve || settings->gamma != old->gamma;
	bool new_limit = settings->supply_limit_ma != old->supply_limit_ma;
	bool new_frame = dpled_encoder_change(encoder, settings, plan) != DPLED_CHANGE_SEAMLESS;

	/* Where a new waveform costs no dark frame, any other setting may have moved it. */
	if (dpled_encoder_modulator(encoder)->frames_stand_alone)
		new_frame |= dpled_settings_differ_in_more_than_brightness(old, settings);

	/* A user who turns these expects to see it at once. */
	if (new_limit || settings->brightness != old->brightness)
		dpled_limiter_reset(&encoder->limiter);

	encoder->settings = *settings;
	encoder->plan = *plan;
	encoder->waveform.bits_per_clock = plan->bits_per_clock;
	dpled_setpoint_init(&encoder->setpoint, encoder->panel, settings, plan);

	if (new_frame)
		encoder->waveform.lit = false;
	if (new_curve)
		dpled_curve_fill(&encoder->colour->curve, settings->curve, settings->gamma);
	if (new_frame || new_curve || new_limit)
		dpled_encoder_recolour(encoder);
}

void dpled_encoder_correct(struct dpled_encoder *encoder,
			   const struct dpled_correction *correction)
{
	encoder->colour->correction = *correction;
	dpled_encoder_recolour(encoder);
}

void dpled_encoder_draw(struct dpled_encoder *encoder, const struct dpled_image *image,
			const struct dpled_rect *rect)
{
	u64 before[DPLED_COLOURS] = {}, after[DPLED_COLOURS] = {};
	struct dpled_rect whole = dpled_encoder_whole(encoder);
	struct dpled_canvas *picture = &encoder->picture;
	u32 c;

	if (picture->is_deep != dpled_format_is_deep(image->format)) {
		dpled_canvas_clear(picture, !picture->is_deep);
		rect = NULL;
	}

	if (encoder->shown != picture) {
		dpled_canvas_copy(picture, image, rect ?: &whole);
	} else if (!rect || !memcmp(rect, &whole, sizeof(whole))) {
		dpled_canvas_copy(picture, image, &whole);
		dpled_encoder_invalidate(encoder);
	} else {
		dpled_encoder_measure(encoder, rect, before);
		dpled_canvas_copy(picture, image, rect);
		dpled_encoder_measure(encoder, rect, after);
		for (c = 0; c < DPLED_COLOURS; c++)
			encoder->load[c] += after[c] - before[c];
		dpled_encoder_touch(encoder, rect);
	}
}

void dpled_encoder_clear(struct dpled_encoder *encoder, enum dpled_format format)
{
	dpled_canvas_clear(&encoder->picture, dpled_format_is_deep(format));
	dpled_encoder_invalidate(encoder);
}

void dpled_encoder_override(struct dpled_encoder *encoder, const struct dpled_canvas *canvas)
{
	encoder->shown = canvas ?: &encoder->picture;
	dpled_encoder_invalidate(encoder);
}

/* The share of the picture's light that the supply can feed. */
static u32 dpled_encoder_affordable(const struct dpled_encoder *encoder)
{
	u64 supply = mul_u32_u32(encoder->settings.supply_limit_ma, 1000), wanted;

	if (!supply)
		return DPLED_ONE;

	supply -= dpled_power_idle_microamp(encoder->panel);
	if (!dpled_power_rounds_down(&encoder->settings, &encoder->plan))
		supply -= min(supply, dpled_power_rounding_microamp(encoder->panel, &encoder->plan,
								    &encoder->sent));
	wanted = dpled_power_led_microamp(encoder->panel, &encoder->plan, &encoder->sent,
					  encoder->load);

	return wanted > supply ? div64_u64(supply * DPLED_ONE, wanted) : DPLED_ONE;
}

/* The share of its full light that @colour is to have. */
static u32 dpled_encoder_light(const struct dpled_encoder *encoder, u32 colour)
{
	return mul_u32_u32(encoder->sent.scale[colour], encoder->limiter.scale) >> DPLED_ONE_SHIFT;
}

/* Shorter pulses dim without a loss of greys, so they do what they can for the brightest colour. */
static void dpled_encoder_dim(struct dpled_encoder *encoder, u32 now_ms)
{
	const struct dpled_modulator *modulator = dpled_encoder_modulator(encoder);
	u32 light = 0, c;

	dpled_limiter_step(&encoder->limiter, dpled_encoder_affordable(encoder), now_ms);
	for (c = 0; c < DPLED_COLOURS; c++)
		light = max(light, dpled_encoder_light(encoder, c));

	encoder->pulse_share = DPLED_ONE;
	if (modulator->dim)
		encoder->pulse_share = modulator->dim(&encoder->waveform, &encoder->plan, light);
}

/* The grey codes do the rest. */
static void dpled_encoder_rescale(struct dpled_encoder *encoder, bool black)
{
	u32 scale[DPLED_COLOURS] = {}, c;

	for (c = 0; c < DPLED_COLOURS && !black; c++)
		scale[c] = div_u64(mul_u32_u32(min(dpled_encoder_light(encoder, c),
						   encoder->pulse_share), DPLED_ONE),
				   encoder->pulse_share);
	if (!memcmp(scale, encoder->scale, sizeof(scale)))
		return;

	memcpy(encoder->scale, scale, sizeof(scale));
	dpled_colour_set_scale(encoder->colour, scale);
	dpled_encoder_touch_all(encoder);
}

/*
 * Takes up the settings for a lit frame, and returns the write that carries
 * their change, if any. A long fade is held back for a frame now and then, gain
 * and grey codes together, so that the other registers still get their turn.
 */
static u32 dpled_encoder_take_change(struct dpled_encoder *encoder, u32 now_ms)
{
	u32 write, period_ms = DIV_ROUND_UP(encoder->plan.timing.period_ns, NSEC_PER_MSEC);

	if (!dpled_encoder_count_changes(encoder, &encoder->setpoint.registers, &write) ||
	    now_ms - encoder->rendered_ms > 3 * period_ms / 2)
		encoder->changes_in_a_row = 0;
	if (write != DPLED_NO_WRITE && ++encoder->changes_in_a_row > DPLED_MOST_CHANGES) {
		encoder->changes_in_a_row = 0;
		return DPLED_NO_WRITE;
	}
	encoder->sent = encoder->setpoint;

	return write;
}

u32 dpled_encoder_rewrite_ms(const struct dpled_encoder *encoder)
{
	if (memcmp(&encoder->sent, &encoder->setpoint, sizeof(encoder->sent)))
		return 1;

	if (!dpled_wire_is_raster(encoder->wire) || encoder->plan.writes <= 1)
		return 0;

	return max(DPLED_REWRITE_MS / encoder->plan.writes, DPLED_LEAST_REWRITE_MS);
}

/* Gives @frame the waveform's control signals, which wipes its picture. */
static void dpled_encoder_copy_waveform(struct dpled_encoder *encoder, struct dpled_frame *frame)
{
	const struct dpled_waveform *waveform = &encoder->waveform;

	dpled_pack_control(encoder->packer, frame->words, waveform->control, 0, waveform->capacity);
	bitmap_fill(frame->stale, encoder->layout.tiles);
	memcpy(frame->transfer_ends, waveform->transfer_ends,
	       waveform->transfer_count * sizeof(*frame->transfer_ends));
	frame->transfer_count = waveform->transfer_count;
	frame->body = waveform->body * encoder->packer->word_bytes;
	frame->head = waveform->head * encoder->packer->word_bytes;
	frame->writes = 0;
	frame->write_bytes = 0;
	if (waveform->lit && encoder->plan.writes) {
		frame->writes = dpled_wire_is_raster(encoder->wire) ? 1 : encoder->plan.writes;
		frame->write_bytes = encoder->plan.write_clocks *
				     dpled_wire_clock_bytes(encoder->wire);
	}
	frame->repeats = waveform->lit;
	frame->waveform_serial = waveform->serial;
}

static void dpled_encoder_pack(struct dpled_encoder *encoder, struct dpled_frame *frame, u32 tile,
			       u32 count)
{
	const struct dpled_layout *layout = &encoder->layout;
	u32 chips = encoder->panel->geometry.chips;
	const struct dpled_batch batch = {
		.words = frame->words,
		.control = encoder->waveform.control,
		.data_at = encoder->waveform.data_at,
		.row = tile / chips,
		.first_chip = tile % chips,
		.chips = count,
		.words_per_bit = dpled_wire_words_per_clock(encoder->wire) /
				 encoder->plan.bits_per_clock,
		.colour = encoder->colour,
		.canvas = encoder->shown,
		.layout = layout,
		.indices = &layout->pixel_of[tile * DPLED_CHANNELS * layout->lanes],
		.spread = encoder->spread,
	};

	dpled_encoder_modulator(encoder)->pack(encoder->packer, &batch);
	encoder->tiles_encoded += count;
}

static void dpled_encoder_pack_stale(struct dpled_encoder *encoder, struct dpled_frame *frame)
{
	u32 tiles = encoder->layout.tiles, chips = encoder->panel->geometry.chips;
	u32 tile = 0, count;

	while ((tile = find_next_bit(frame->stale, tiles, tile)) < tiles) {
		u32 most = min(chips - tile % chips, DPLED_BATCH_TILES);

		for (count = 1; count < most && test_bit(tile + count, frame->stale); count++)
			;
		dpled_encoder_pack(encoder, frame, tile, count);
		tile += count;
	}
	bitmap_zero(frame->stale, tiles);
}

/* Brings the stream's lit frame up to date. Returns the write that has changed. */
static u32 dpled_encoder_lay_out_lit(struct dpled_encoder *encoder, u32 now_ms)
{
	const struct dpled_modulator *modulator = dpled_encoder_modulator(encoder);
	u32 changed = dpled_encoder_take_change(encoder, now_ms);
	struct dpled_waveform *waveform = &encoder->waveform;

	dpled_encoder_dim(encoder, now_ms);
	if (!waveform->lit) {
		dpled_waveform_erase(waveform);
		modulator->lit(waveform, &encoder->plan, &encoder->sent.registers);
		waveform->lit = true;
	}
	if (!encoder->plan.writes)
		return DPLED_NO_WRITE;

	/* A raster replays its buffer unaided, so registers take turns from render to render. */
	if (changed == DPLED_NO_WRITE && !dpled_wire_is_raster(encoder->wire))
		return changed;
	if (changed == DPLED_NO_WRITE)
		encoder->turn = (encoder->turn + 1) % encoder->plan.writes;
	modulator->rewrite(waveform, &encoder->plan, &encoder->sent.registers,
			   changed == DPLED_NO_WRITE ? encoder->turn : changed);
	encoder->register_serial++;

	return changed;
}

static void dpled_encoder_lay_out_unlit(struct dpled_encoder *encoder, u32 now_ms)
{
	struct dpled_writer writer;

	encoder->sent = encoder->setpoint;
	dpled_encoder_dim(encoder, now_ms);
	dpled_waveform_erase(&encoder->waveform);
	dpled_writer_init_frame(&writer, &encoder->waveform, 0);
	dpled_encoder_modulator(encoder)->unlit(&writer, &encoder->plan, &encoder->sent.registers);
	dpled_waveform_finish(&encoder->waveform, writer.at);
}

void dpled_encoder_render(struct dpled_encoder *encoder, struct dpled_frame *frame,
			  enum dpled_frame_kind kind, u32 now_ms)
{
	struct dpled_waveform *waveform = &encoder->waveform;

	if (kind == DPLED_FRAME_UNLIT) {
		dpled_encoder_lay_out_unlit(encoder, now_ms);
		frame->changed = DPLED_NO_WRITE;
	} else {
		frame->changed = dpled_encoder_lay_out_lit(encoder, now_ms);
	}
	encoder->rendered_ms = now_ms;

	if (frame->waveform_serial != waveform->serial)
		dpled_encoder_copy_waveform(encoder, frame);
	else if (frame->registers != encoder->register_serial)
		dpled_pack_control(encoder->packer, frame->words, waveform->control, waveform->body,
				   waveform->capacity - waveform->body);
	frame->registers = encoder->register_serial;

	dpled_encoder_rescale(encoder, kind == DPLED_FRAME_BLACK || encoder->blanked);
	dpled_encoder_pack_stale(encoder, frame);
}

/*
 * A sequence may be longer than a frame's buffer, so it is drawn whole for each
 * piece, and the writer keeps the part that falls in that piece.
 */
bool dpled_encoder_sequence(struct dpled_encoder *encoder, struct dpled_frame *frame,
			    enum dpled_sequence sequence, u32 piece)
{
	struct dpled_writer writer;
	u32 left;

	dpled_waveform_erase(&encoder->waveform);
	dpled_writer_init(&writer, &encoder->waveform, piece);
	encoder->panel->chip->family->sequence(&writer, &encoder->plan,
					       &encoder->setpoint.registers, sequence);
	left = writer.at - writer.piece_start;
	dpled_waveform_finish(&encoder->waveform, min(left, writer.piece_words));

	dpled_encoder_copy_waveform(encoder, frame);
	frame->changed = DPLED_NO_WRITE;

	return left > writer.piece_words;
}

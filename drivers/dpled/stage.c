// SPDX-License-Identifier: GPL-2.0
/*
 * Takes the chips from stopped to lit and back, in whole frames, and keeps
 * track of what they may have missed.
 */

#include <linux/crc32.h>
#include <linux/device.h>

#include "control/trace.h"
#include "stage.h"

#define DPLED_STOP_TRIES	4

static int dpled_stage_show(struct dpled_engine *engine, struct dpled_frame *frame)
{
	int ret = engine->link->ops->show(engine->link, frame);

	trace_dpled_show(engine->dev, engine->back, ret);
	if (!ret)
		engine->back = (engine->back + 1) % DPLED_FRAMES;

	return ret;
}

static int dpled_stage_play(struct dpled_engine *engine, enum dpled_sequence sequence)
{
	bool more = true;
	int ret = 0;
	u32 piece;

	for (piece = 0; more && !ret; piece++) {
		struct dpled_frame *frame = &engine->encoder.frames[engine->back];

		ret = engine->link->ops->claim(engine->link, frame);
		if (ret)
			break;
		more = dpled_encoder_sequence(&engine->encoder, frame, sequence, piece);
		ret = dpled_stage_show(engine, frame);
	}

	return ret;
}

static int dpled_stage_present(struct dpled_engine *engine, enum dpled_look look)
{
	struct dpled_encoder *encoder = &engine->encoder;
	struct dpled_frame *frame = &encoder->frames[engine->back];
	u64 tiles = encoder->tiles_encoded, crc = 0;
	ktime_t start;
	int ret;

	ret = engine->link->ops->claim(engine->link, frame);
	if (ret)
		return ret;

	start = ktime_get();
	dpled_encoder_render(encoder, frame, look, ktime_to_ms(start));
	trace_dpled_encode(engine->dev, encoder->tiles_encoded - tiles, start);
	if (engine->wants_crc && look == DPLED_LOOK_LIT)
		crc = DPLED_CRC_VALID | crc32_le(~0, frame->words, frame->body);

	ret = dpled_stage_show(engine, frame);
	atomic64_set(&engine->crc, ret ? 0 : crc);

	return ret;
}

/* A raster may replay its first buffer, and commands must not be repeated. */
static int dpled_stage_prime(struct dpled_engine *engine)
{
	if (!dpled_wire_is_raster(&engine->link->wire))
		return 0;

	return dpled_stage_play(engine, DPLED_SEQUENCE_IDLE);
}

static int dpled_stage_start(struct dpled_engine *engine)
{
	int ret = dpled_supply_on(&engine->supply) ?: dpled_stage_prime(engine);

	/* The start sequence expects chips that count single edges. */
	if (!ret && engine->cut_off && engine->maybe_double)
		ret = dpled_stage_play(engine, DPLED_SEQUENCE_LEAVE_DOUBLE_EDGE);
	engine->maybe_double |= engine->encoder.settings.double_edge;
	if (!ret)
		ret = dpled_stage_play(engine, engine->fresh ? DPLED_SEQUENCE_START :
								DPLED_SEQUENCE_RESTART);
	if (ret)
		return ret;

	if (engine->fresh && engine->panel->detect_at_start)
		mod_delayed_work(system_long_wq, &engine->detect_work, DPLED_DETECT_DELAY);
	engine->start_in_doubt |= engine->fresh;
	engine->fresh = false;
	engine->cut_off = false;
	engine->stage = DPLED_STAGE_STARTED;

	return 0;
}

static void dpled_stage_cut_off(struct dpled_engine *engine)
{
	engine->stage = DPLED_STAGE_STOPPED;
	engine->cut_off = true;
	engine->restarts++;
}

static bool dpled_stage_clear_fault(struct dpled_engine *engine)
{
	bool faulted = atomic_xchg(&engine->faulted, 0);

	engine->fresh |= faulted && engine->start_in_doubt;

	return faulted;
}

static void dpled_stage_take_fault(struct dpled_engine *engine)
{
	if (dpled_stage_clear_fault(engine))
		dpled_stage_cut_off(engine);
}

static int dpled_stage_give_up(struct dpled_engine *engine, int error)
{
	engine->link->ops->stop(engine->link);
	dpled_stage_cut_off(engine);

	return error;
}

int dpled_stage_light(struct dpled_engine *engine)
{
	int ret = 0;

	dpled_stage_take_fault(engine);
	if (engine->stage == DPLED_STAGE_STOPPED)
		ret = dpled_stage_start(engine);
	if (!ret && engine->stage == DPLED_STAGE_STARTED)
		ret = dpled_stage_present(engine, DPLED_LOOK_UNLIT);
	if (!ret)
		ret = dpled_stage_present(engine, DPLED_LOOK_LIT);
	if (ret)
		return dpled_stage_give_up(engine, ret);

	/* The start sequence's buffer has come back, so its failure would be known. */
	if (!atomic_read(&engine->faulted)) {
		engine->start_in_doubt = false;
		engine->maybe_double = engine->encoder.settings.double_edge;
	}
	engine->stage = DPLED_STAGE_LIT;

	return 0;
}

int dpled_stage_detect(struct dpled_engine *engine)
{
	int ret = dpled_stage_play(engine, DPLED_SEQUENCE_DETECT);

	if (ret)
		return dpled_stage_give_up(engine, ret);
	engine->stage = DPLED_STAGE_STARTED;

	return 0;
}

/* Leaves black in both of the chips' memories, and no row selected. */
static void dpled_stage_darken(struct dpled_engine *engine)
{
	enum dpled_sequence stop = engine->maybe_double ? DPLED_SEQUENCE_LEAVE_DOUBLE_EDGE :
							  DPLED_SEQUENCE_STOP;
	int ret = 0, i;

	dpled_stage_take_fault(engine);
	for (i = 0; i < 2 && !ret && engine->stage == DPLED_STAGE_LIT; i++)
		ret = dpled_stage_present(engine, DPLED_LOOK_BLACK);

	if (!ret && engine->supply.on && engine->cut_off)
		ret = dpled_stage_prime(engine);
	if (!ret && engine->supply.on)
		ret = dpled_stage_play(engine, stop);
	if (ret) {
		dev_err_ratelimited(engine->dev, "cannot send the stop sequence (%pe)\n",
				    ERR_PTR(ret));
		engine->link->ops->stop(engine->link);
	}

	engine->stage = DPLED_STAGE_STOPPED;
	engine->cut_off = ret;
}

/* Without the stop sequence, a row may stay selected and the chips on double edges. */
void dpled_stage_halt(struct dpled_engine *engine)
{
	int tries;

	for (tries = 0; tries < DPLED_STOP_TRIES; tries++) {
		dpled_stage_darken(engine);
		if (!engine->link->ops->stop(engine->link) && !engine->cut_off) {
			/* It has made up for whatever was lost before it. */
			dpled_stage_clear_fault(engine);
			engine->maybe_double = false;
			return;
		}
	}
}

void dpled_stage_interrupt(struct dpled_engine *engine)
{
	/* SPI can tell whether the SDR command got through only once it has stopped. */
	if (engine->maybe_double && !dpled_wire_is_raster(&engine->link->wire))
		dpled_stage_halt(engine);
	else
		dpled_stage_darken(engine);
}

void dpled_stage_power_off(struct dpled_engine *engine)
{
	dpled_supply_off(&engine->supply);
	if (!engine->supply.regulator)
		return;

	dpled_stage_clear_fault(engine);
	engine->fresh = true;
	engine->maybe_double = false;
	engine->cut_off = false;
}

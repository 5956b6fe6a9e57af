// SPDX-License-Identifier: GPL-2.0
/* Starts, feeds and stops the chips, in whole frames, and tells the state machine the outcome. */

#include <linux/crc32.h>
#include <linux/device.h>

#include "scanout.h"
#include "control/trace.h"

#define DPLED_STOP_TRIES	4

void dpled_scanout_trigger(struct dpled_scanout *scanout, enum dpled_trigger trigger)
{
	scanout->state = dpled_state_next(scanout->state, trigger);

	if (trigger == DPLED_ON_FAULT)
		scanout->owes_stop |= scanout->encoder->plan.needs_stop;
	if (trigger == DPLED_ON_STOP || trigger == DPLED_ON_LIT || trigger == DPLED_ON_POWER_OFF)
		scanout->owes_stop = false;
}

static int dpled_scanout_show(struct dpled_scanout *scanout, struct dpled_frame *frame)
{
	int ret = scanout->link->ops->show(scanout->link, frame);

	trace_dpled_show(scanout->dev, scanout->back, ret);
	if (!ret)
		scanout->back = (scanout->back + 1) % DPLED_FRAMES;

	return ret;
}

static int dpled_scanout_play(struct dpled_scanout *scanout, enum dpled_sequence sequence)
{
	bool more = true;
	int ret = 0;
	u32 piece;

	for (piece = 0; more && !ret; piece++) {
		struct dpled_frame *frame = &scanout->encoder->frames[scanout->back];

		ret = scanout->link->ops->claim(scanout->link, frame);
		if (ret)
			break;
		more = dpled_encoder_sequence(scanout->encoder, frame, sequence, piece);
		ret = dpled_scanout_show(scanout, frame);
	}

	return ret;
}

static int dpled_scanout_present(struct dpled_scanout *scanout, enum dpled_frame_kind kind)
{
	struct dpled_encoder *encoder = scanout->encoder;
	struct dpled_frame *frame = &encoder->frames[scanout->back];
	u64 tiles = encoder->tiles_encoded, crc = 0;
	ktime_t start;
	int ret;

	ret = scanout->link->ops->claim(scanout->link, frame);
	if (ret)
		return ret;

	start = ktime_get();
	dpled_encoder_render(encoder, frame, kind, ktime_to_ms(start));
	trace_dpled_encode(scanout->dev, encoder->tiles_encoded - tiles, start);
	if (scanout->wants_crc && kind == DPLED_FRAME_LIT)
		crc = DPLED_CRC_VALID | crc32_le(~0, frame->words, frame->body);

	ret = dpled_scanout_show(scanout, frame);
	atomic64_set(&scanout->crc, ret ? 0 : crc);

	return ret;
}

/*
 * Plays a frame without commands on a raster link. A host that is starting may
 * scan its first buffer more than once, and commands must not be repeated.
 */
static int dpled_scanout_idle(struct dpled_scanout *scanout)
{
	if (!dpled_wire_is_raster(&scanout->link->wire))
		return 0;

	return dpled_scanout_play(scanout, DPLED_SEQUENCE_IDLE);
}

/* Stops the link first, so that it cannot report the same fault again later. */
static void dpled_scanout_fault(struct dpled_scanout *scanout)
{
	scanout->link->ops->stop(scanout->link);
	atomic_set(&scanout->link_failed, 0);
	scanout->restarts++;
	dpled_scanout_trigger(scanout, DPLED_ON_FAULT);
}

static void dpled_scanout_poll_link(struct dpled_scanout *scanout)
{
	if (atomic_read(&scanout->link_failed))
		dpled_scanout_fault(scanout);
}

static int dpled_scanout_start(struct dpled_scanout *scanout, u32 needs)
{
	int ret = dpled_supply_on(scanout->supply) ?: dpled_scanout_idle(scanout);

	if (!ret && scanout->owes_stop)
		ret = dpled_scanout_play(scanout, DPLED_SEQUENCE_OWED_STOP);
	if (ret)
		return ret;

	return dpled_scanout_play(scanout, needs & DPLED_SEND_POWER_ON ? DPLED_SEQUENCE_START :
									 DPLED_SEQUENCE_RESTART);
}

int dpled_scanout_light(struct dpled_scanout *scanout)
{
	int ret = 0;
	u32 needs;

	dpled_scanout_poll_link(scanout);
	needs = dpled_state_needs(scanout->state);
	if (needs & DPLED_SEND_REGISTERS)
		ret = dpled_scanout_start(scanout, needs);
	if (!ret && (needs & DPLED_SEND_UNLIT))
		ret = dpled_scanout_present(scanout, DPLED_FRAME_UNLIT);
	if (!ret)
		ret = dpled_scanout_present(scanout, DPLED_FRAME_LIT);

	/*
	 * A link reports a lost frame only once it has finished with it. The lit
	 * frame has reused the start sequence's buffer, so that report is in by now.
	 */
	if (!ret && atomic_read(&scanout->link_failed))
		ret = -EIO;

	if (ret)
		dpled_scanout_fault(scanout);
	else
		dpled_scanout_trigger(scanout, DPLED_ON_LIT);

	return ret;
}

int dpled_scanout_detect(struct dpled_scanout *scanout)
{
	int ret = dpled_scanout_play(scanout, DPLED_SEQUENCE_DETECT);

	if (ret)
		dpled_scanout_fault(scanout);
	else
		dpled_scanout_trigger(scanout, DPLED_ON_REPLAN);

	return ret;
}

/* Leaves black in both of the chips' memories, and no row selected. */
static int dpled_scanout_send_stop(struct dpled_scanout *scanout)
{
	u32 needs = dpled_state_needs(scanout->state);
	int ret = 0, i;

	for (i = 0; i < 2 && !ret && dpled_state_is_scanning(scanout->state); i++)
		ret = dpled_scanout_present(scanout, DPLED_FRAME_BLACK);
	if (needs & DPLED_SEND_REGISTERS)
		ret = dpled_scanout_idle(scanout);
	if (ret)
		return ret;

	return dpled_scanout_play(scanout, scanout->owes_stop ? DPLED_SEQUENCE_OWED_STOP :
								DPLED_SEQUENCE_STOP);
}

static int dpled_scanout_end_stop(struct dpled_scanout *scanout, int error)
{
	if (error) {
		dev_err_ratelimited(scanout->dev, "cannot send the stop sequence (%pe)\n",
				    ERR_PTR(error));
		dpled_scanout_fault(scanout);
	} else {
		dpled_scanout_trigger(scanout, DPLED_ON_STOP);
	}

	return error;
}

/* Tries several times: without the stop sequence, a row may stay selected. */
bool dpled_scanout_halt(struct dpled_scanout *scanout)
{
	struct dpled_link *link = scanout->link;
	bool was_scanning;
	int tries;

	dpled_scanout_poll_link(scanout);
	was_scanning = dpled_state_is_scanning(scanout->state);
	for (tries = 0; tries < DPLED_STOP_TRIES && scanout->supply->on; tries++)
		if (!dpled_scanout_end_stop(scanout, dpled_scanout_send_stop(scanout) ?:
						     link->ops->stop(link)))
			break;

	/* A lost black frame is no reason to stop again, but it may leave a picture in memory. */
	return !atomic_xchg(&scanout->link_failed, 0) && was_scanning && !tries;
}

void dpled_scanout_interrupt(struct dpled_scanout *scanout)
{
	bool confirm;
	int ret;

	dpled_scanout_poll_link(scanout);
	if (!scanout->supply->on)
		return;

	/*
	 * Chips that need a stop and miss it misread all that follows, so it must be
	 * confirmed: on SPI by stopping the link, on a raster by one more flip.
	 */
	confirm = scanout->encoder->plan.needs_stop || scanout->owes_stop;
	if (confirm && !dpled_wire_is_raster(&scanout->link->wire)) {
		dpled_scanout_halt(scanout);
		return;
	}

	ret = dpled_scanout_send_stop(scanout);
	if (!ret && confirm)
		ret = dpled_scanout_idle(scanout);
	dpled_scanout_end_stop(scanout, ret);
}

void dpled_scanout_power_off(struct dpled_scanout *scanout)
{
	dpled_supply_off(scanout->supply);
	dpled_scanout_trigger(scanout, scanout->supply->regulator ? DPLED_ON_POWER_OFF :
								    DPLED_ON_RESET);
}

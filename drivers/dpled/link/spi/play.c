// SPDX-License-Identifier: GPL-2.0
/*
 * Plays frames over SPI. A timer releases one in each period, so the light in a
 * period is the same whatever pauses the controller adds. It sends the head at
 * once, and picks the picture only when the upload is due. That is the vblank.
 */

#include <linux/highmem.h>

#include "control/trace.h"
#include "spi.h"

/* For a frame to start or end, beyond the time that the queue takes. */
#define DPLED_SPI_PATIENCE_MS	200
/* A frame is late if it has to wait for an eighth of a period. */
#define DPLED_SPI_LATE_SHIFT	3
/* The rest is queued with an eighth of the head still to go, so that the wire does not wait. */
#define DPLED_SPI_EARLY_SHIFT	3

static struct dpled_spi *to_dpled_spi(struct dpled_link *link)
{
	return container_of(link, struct dpled_spi, link);
}

static unsigned long dpled_spi_timeout(const struct dpled_spi *spi)
{
	return msecs_to_jiffies(DPLED_SPI_PATIENCE_MS + DPLED_SPI_QUEUE * ktime_to_ms(spi->period));
}

static u32 *dpled_spi_count_of(struct dpled_spi_message *message)
{
	return message->part == DPLED_SPI_HEAD ? &message->spi->heads : &message->spi->rests;
}

static bool dpled_spi_is_full(const struct dpled_spi *spi)
{
	lockdep_assert_held(&spi->lock);

	return max(spi->heads, spi->rests) == DPLED_SPI_QUEUE;
}

static void dpled_spi_done(struct dpled_spi_message *message, int status)
{
	struct dpled_spi *spi = message->spi;
	unsigned long flags;

	trace_dpled_sent(spi->display, message->buffer, status);
	if (status) {
		atomic_long_inc(&spi->link.errors);
		dev_err_ratelimited(spi->display, "SPI transfer failed (%pe)\n", ERR_PTR(status));
	}

	/* The link may be freed as soon as the lock is dropped. */
	spin_lock_irqsave(&spi->lock, flags);
	if (status) {
		spi->playing = NULL;
		if (spi->open == message)
			spi->open = NULL;
		spi->link.client->fault(spi->link.client);
	}
	message->status = status;
	message->queued = false;
	--*dpled_spi_count_of(message);
	/* The next frame starts only now. Jitter that the frame gap soon absorbs is not counted. */
	if (message->part != DPLED_SPI_HEAD && (spi->heads || spi->rests) &&
	    ktime_after(ktime_get(), spi->late_after))
		atomic_long_inc(&spi->link.late_frames);
	wake_up(&spi->idle);
	spin_unlock_irqrestore(&spi->lock, flags);
}

static void dpled_spi_complete(void *context)
{
	struct dpled_spi_message *message = context;

	dpled_spi_done(message, message->message.status);
}

static u32 dpled_spi_choose_write(struct dpled_spi *spi, const struct dpled_frame *frame)
{
	if (spi->taking && frame->changed != DPLED_NO_WRITE)
		return frame->changed;

	spi->next_write = (spi->next_write + 1) % frame->writes;

	return spi->next_write;
}

static struct dpled_spi_message *dpled_spi_take_message(struct dpled_spi *spi,
							const struct dpled_frame *frame,
							enum dpled_spi_part part)
{
	struct dpled_spi_message *message;

	message = &spi->messages[frame - spi->frames][part * DPLED_SPI_QUEUE];
	while (message->queued)
		message++;

	message->message.complete = dpled_spi_complete;
	message->message.context = message;
	message->queued = true;
	spi->last = message;
	++*dpled_spi_count_of(message);

	return message;
}

static void dpled_spi_take_up(struct dpled_spi *spi)
{
	spi->playing = spi->next;
	spi->next = NULL;
	spi->taking = true;
}

/* All of @frame but its head. */
static struct dpled_spi_message *dpled_spi_take_rest(struct dpled_spi *spi,
						     const struct dpled_frame *frame)
{
	struct dpled_spi_message *message = dpled_spi_take_message(spi, frame, DPLED_SPI_REST);

	if (frame->writes)
		memcpy(message->write, frame->words + frame->body +
		       dpled_spi_choose_write(spi, frame) * frame->write_bytes, frame->write_bytes);
	if (!frame->repeats)
		spi->playing = NULL;
	spi->open = NULL;

	return message;
}

static void dpled_spi_send(struct dpled_spi *spi, struct dpled_spi_message *message)
{
	int ret = spi_async(spi->device, &message->message);

	if (ret)
		dpled_spi_done(message, ret);
	else if (message->part != DPLED_SPI_HEAD)
		atomic_long_inc(&spi->link.frames);
}

static ktime_t dpled_spi_upload_delay(const struct dpled_spi *spi, const struct dpled_frame *frame)
{
	const struct dpled_wire *wire = &spi->link.wire;
	u64 ns = mul_u64_u32_div(frame->head / dpled_wire_clock_bytes(wire), NSEC_PER_SEC,
				 dpled_wire_dclk(wire));

	return ns - (ns >> DPLED_SPI_EARLY_SHIFT);
}

/* Queues a frame's head, or all of a frame that has none. */
static void dpled_spi_begin_frame(struct dpled_spi *spi)
{
	s64 missed = ktime_divns(ktime_sub(ktime_get(), spi->frame_start), spi->period);
	struct dpled_spi_message *message = NULL;
	struct dpled_frame *frame;
	unsigned long flags;

	spi->frame_start += missed * spi->period;

	spin_lock_irqsave(&spi->lock, flags);
	frame = spi->next ?: spi->playing;
	if (frame && !dpled_spi_is_full(spi)) {
		if (spi->next)
			dpled_spi_take_up(spi);
		spi->upload_delay = dpled_spi_upload_delay(spi, frame);
		spi->late_after = spi->frame_start + (spi->period >> DPLED_SPI_LATE_SHIFT);
		if (frame->head)
			spi->open = dpled_spi_take_message(spi, frame, DPLED_SPI_HEAD);
		message = spi->open ?: dpled_spi_take_rest(spi, frame);
	}
	spin_unlock_irqrestore(&spi->lock, flags);

	if (!frame)
		return;

	atomic_long_add(missed + !message, &spi->link.late_frames);
	if (message)
		dpled_spi_send(spi, message);
	else
		dev_warn_ratelimited(spi->display, "SPI transfers are late; a frame is left out\n");
}

/* Follows a head up with the newest frame that it fits. The head has kept room for that. */
static void dpled_spi_end_frame(struct dpled_spi *spi)
{
	struct dpled_spi_message *message = NULL;
	struct dpled_frame *frame;
	unsigned long flags;

	spin_lock_irqsave(&spi->lock, flags);
	if (spi->open) {
		frame = &spi->frames[spi->open->buffer];
		if (spi->next && spi->next->waveform_serial == frame->waveform_serial) {
			frame = spi->next;
			dpled_spi_take_up(spi);
		}
		message = dpled_spi_take_rest(spi, frame);
	}
	spin_unlock_irqrestore(&spi->lock, flags);

	if (message)
		dpled_spi_send(spi, message);
}

static enum hrtimer_restart dpled_spi_tick(struct hrtimer *timer)
{
	struct dpled_spi *spi = container_of(timer, struct dpled_spi, timer);

	if (!spi->mid_frame)
		dpled_spi_begin_frame(spi);

	spi->mid_frame = !spi->mid_frame && spi->upload_delay;
	if (spi->mid_frame) {
		hrtimer_set_expires(timer, spi->frame_start + spi->upload_delay);
		return HRTIMER_RESTART;
	}

	dpled_spi_end_frame(spi);
	spi->link.client->vblank(spi->link.client, spi->frame_start + spi->upload_delay);
	if (spi->taking)
		complete(&spi->taken);
	spi->taking = false;

	spi->frame_start += spi->period;
	hrtimer_set_expires(timer, spi->frame_start);

	return HRTIMER_RESTART;
}

/* Whether the SPI core has no message of @frame, or of any frame if that is NULL. */
static bool dpled_spi_is_idle(struct dpled_spi *spi, const struct dpled_frame *frame)
{
	bool idle = true;
	u32 i;

	spin_lock_irq(&spi->lock);
	if (!frame)
		idle = !spi->heads && !spi->rests;
	for (i = 0; frame && i < ARRAY_SIZE(spi->messages[0]); i++)
		idle &= !spi->messages[frame - spi->frames][i].queued;
	spin_unlock_irq(&spi->lock);

	return idle;
}

static int dpled_spi_stalled(struct dpled_spi *spi)
{
	atomic_long_inc(&spi->link.errors);

	return -ETIMEDOUT;
}

static int dpled_spi_claim(struct dpled_link *link, struct dpled_frame *frame)
{
	struct dpled_spi *spi = to_dpled_spi(link);

	if (!wait_event_timeout(spi->idle, dpled_spi_is_idle(spi, frame), dpled_spi_timeout(spi)))
		return dpled_spi_stalled(spi);

	return 0;
}

static int dpled_spi_show(struct dpled_link *link, struct dpled_frame *frame)
{
	struct dpled_spi *spi = to_dpled_spi(link);
	bool withdrawn;
	int ret;

	ret = dpled_spi_messages_build(spi, frame - spi->frames);
	if (ret)
		return ret;

	/* The SPI core syncs the pages, which misses our mapping on a cache with aliases. */
	if (is_vmalloc_addr(frame->words))
		flush_kernel_vmap_range(frame->words,
					frame->body + frame->writes * frame->write_bytes);

	spin_lock_irq(&spi->lock);
	spi->next = frame;
	spin_unlock_irq(&spi->lock);

	if (!spi->running) {
		spi->running = true;
		spi->mid_frame = false;
		spi->frame_start = ktime_get();
		hrtimer_start(&spi->timer, spi->frame_start, HRTIMER_MODE_ABS);
	}

	/* A timer that is merely late is no stall, so only a full queue ends the wait. */
	while (!wait_for_completion_timeout(&spi->taken, dpled_spi_timeout(spi))) {
		spin_lock_irq(&spi->lock);
		withdrawn = spi->next && dpled_spi_is_full(spi);
		if (withdrawn)
			spi->next = NULL;
		spin_unlock_irq(&spi->lock);
		if (withdrawn)
			return dpled_spi_stalled(spi);
	}

	return 0;
}

static int dpled_spi_stop(struct dpled_link *link)
{
	struct dpled_spi *spi = to_dpled_spi(link);

	if (!spi->running)
		return 0;

	hrtimer_cancel(&spi->timer);
	spi->running = false;
	dpled_spi_end_frame(spi);

	spin_lock_irq(&spi->lock);
	spi->playing = NULL;
	spin_unlock_irq(&spi->lock);

	/* A message that is only stalled may yet get through. */
	if (!wait_event_timeout(spi->idle, dpled_spi_is_idle(spi, NULL), dpled_spi_timeout(spi)))
		return 0;

	return spi->last ? spi->last->status : 0;
}

static void dpled_spi_detach(void *data)
{
	struct dpled_spi *spi = data;

	/* A message cannot be called back, but the SPI core times out a dead controller. */
	dpled_spi_stop(&spi->link);
	wait_event(spi->idle, dpled_spi_is_idle(spi, NULL));
	dpled_spi_messages_free(spi);
}

static int dpled_spi_attach(struct dpled_link *link, const struct dpled_timing *timing,
			    struct dpled_frame *frames, size_t capacity)
{
	struct dpled_spi *spi = to_dpled_spi(link);
	size_t most = spi_max_message_size(spi->device);
	int ret;

	if (capacity > most)
		return dev_err_probe(spi->display, -ERANGE,
				     "depuw,spi-adapter: a frame takes %zu bytes; allowed: the %zu in a message of this controller\n",
				     capacity, most);

	spi->frames = frames;
	spi->period = timing->period_ns;
	spin_lock_init(&spi->lock);
	init_completion(&spi->taken);
	init_waitqueue_head(&spi->idle);
	dpled_hrtimer_setup(&spi->timer, dpled_spi_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);

	ret = devm_add_action_or_reset(spi->display, dpled_spi_detach, spi);
	if (ret)
		return ret;

	return dpled_spi_messages_alloc(spi, capacity);
}

const struct dpled_link_ops dpled_spi_ops = {
	.check = dpled_spi_check,
	.attach = dpled_spi_attach,
	.claim = dpled_spi_claim,
	.show = dpled_spi_show,
	.stop = dpled_spi_stop,
};

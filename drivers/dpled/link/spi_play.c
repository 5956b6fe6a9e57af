// SPDX-License-Identifier: GPL-2.0
/*
 * Plays frames over SPI. A timer releases one in each period, so the light in a
 * period is the same whatever pauses the controller adds. It is the vblank too.
 */

#include <linux/highmem.h>

#include "../control/trace.h"
#include "spi.h"

/* For a frame to start or end, beyond the time that the queue takes. */
#define DPLED_SPI_PATIENCE_MS	200
/* A frame is late if it has to wait for an eighth of a period. */
#define DPLED_SPI_LATE_SHIFT	3
/* A fade changes the gain in every frame, but the other registers need their turn. */
#define DPLED_SPI_MOST_MISSED	8

static struct dpled_spi *to_dpled_spi(struct dpled_link *link)
{
	return container_of(link, struct dpled_spi, link);
}

static unsigned long dpled_spi_timeout(const struct dpled_spi *spi)
{
	return msecs_to_jiffies(DPLED_SPI_PATIENCE_MS + DPLED_SPI_QUEUE * ktime_to_ms(spi->period));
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
		spi->link.client->fault(spi->link.client);
	}
	message->queued = false;
	spi->queued--;
	/* The next frame starts only now. Jitter that the frame gap soon absorbs is not counted. */
	if (spi->queued && ktime_after(ktime_get(), spi->late_after))
		atomic_long_inc(&spi->link.late_frames);
	wake_up(&spi->idle);
	spin_unlock_irqrestore(&spi->lock, flags);
}

static void dpled_spi_complete(void *context)
{
	struct dpled_spi_message *message = context;

	dpled_spi_done(message, message->message.status);
}

/* Returns the one register write to send, or -1 for all of them. */
static int dpled_spi_choose_write(struct dpled_spi *spi, const struct dpled_frame *frame,
				  u32 changed)
{
	if (frame->all_writes)
		return -1;

	if (is_power_of_2(changed) && spi->turns_missed < DPLED_SPI_MOST_MISSED) {
		spi->turns_missed++;
		return __ffs(changed);
	}

	spi->turns_missed = 0;
	if (changed)
		return -1;
	spi->next_write = (spi->next_write + 1) % frame->writes;

	return spi->next_write;
}

static struct dpled_spi_message *dpled_spi_take_message(struct dpled_spi *spi, bool first)
{
	struct dpled_frame *frame = spi->playing;
	int write = dpled_spi_choose_write(spi, frame, first ? frame->changed : 0);
	enum dpled_spi_ending ending = write < 0 ? DPLED_SPI_ALL_WRITES : DPLED_SPI_ONE_WRITE;
	struct dpled_spi_message *message;

	message = &spi->messages[frame - spi->frames][ending * DPLED_SPI_QUEUE];
	while (message->queued)
		message++;

	if (write >= 0)
		memcpy(message->write, frame->words + frame->body + write * frame->write_bytes,
		       frame->write_bytes);
	message->message.complete = dpled_spi_complete;
	message->message.context = message;
	message->queued = true;
	spi->queued++;
	if (!frame->repeats)
		spi->playing = NULL;

	return message;
}

static enum hrtimer_restart dpled_spi_tick(struct hrtimer *timer)
{
	struct dpled_spi *spi = container_of(timer, struct dpled_spi, timer);
	long late = hrtimer_forward_now(timer, spi->period) - 1;
	ktime_t now = ktime_sub(hrtimer_get_expires(timer), spi->period);
	struct dpled_spi_message *message = NULL;
	bool first = false, behind = false;
	unsigned long flags;

	spin_lock_irqsave(&spi->lock, flags);
	if (spi->next || spi->playing) {
		if (spi->queued < DPLED_SPI_QUEUE) {
			first = spi->next;
			spi->playing = spi->next ?: spi->playing;
			spi->next = NULL;
			message = dpled_spi_take_message(spi, first);
			spi->late_after = ktime_add(now, spi->period >> DPLED_SPI_LATE_SHIFT);
		}
		behind = !message;
		atomic_long_add(max(late, 0L) + behind, &spi->link.late_frames);
	}
	spin_unlock_irqrestore(&spi->lock, flags);

	if (behind)
		dev_warn_ratelimited(spi->display, "SPI transfers are late; a frame is left out\n");

	if (message) {
		int ret = spi_async(spi->device, &message->message);

		if (ret)
			dpled_spi_done(message, ret);
		else
			atomic_long_inc(&spi->link.frames);
	}

	spi->link.client->vblank(spi->link.client, now);
	if (first)
		complete(&spi->taken);

	return HRTIMER_RESTART;
}

/* Whether the SPI core has no message of @frame, or of any frame if that is NULL. */
static bool dpled_spi_is_idle(struct dpled_spi *spi, const struct dpled_frame *frame)
{
	bool idle = true;
	u32 i;

	spin_lock_irq(&spi->lock);
	if (!frame)
		idle = !spi->queued;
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

	if (!spi->running)
		hrtimer_start(&spi->timer, 0, HRTIMER_MODE_REL);
	spi->running = true;

	/* A timer that is merely late is no stall, so only a full queue ends the wait. */
	while (!wait_for_completion_timeout(&spi->taken, dpled_spi_timeout(spi))) {
		spin_lock_irq(&spi->lock);
		withdrawn = spi->next && spi->queued == DPLED_SPI_QUEUE;
		if (withdrawn)
			spi->next = NULL;
		spin_unlock_irq(&spi->lock);
		if (withdrawn)
			return dpled_spi_stalled(spi);
	}

	return 0;
}

static void dpled_spi_stop(struct dpled_link *link)
{
	struct dpled_spi *spi = to_dpled_spi(link);

	if (!spi->running)
		return;

	hrtimer_cancel(&spi->timer);
	spi->running = false;

	spin_lock_irq(&spi->lock);
	spi->playing = NULL;
	spin_unlock_irq(&spi->lock);

	wait_event_timeout(spi->idle, dpled_spi_is_idle(spi, NULL), dpled_spi_timeout(spi));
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
	dpled_hrtimer_setup(&spi->timer, dpled_spi_tick, CLOCK_MONOTONIC, HRTIMER_MODE_REL);

	ret = devm_add_action_or_reset(spi->display, dpled_spi_detach, spi);
	if (ret)
		return ret;

	return dpled_spi_messages_alloc(spi, capacity);
}

const struct dpled_link_ops dpled_spi_ops = {
	.attach = dpled_spi_attach,
	.claim = dpled_spi_claim,
	.show = dpled_spi_show,
	.stop = dpled_spi_stop,
};

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SPI_H
#define DPLED_SPI_H

#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>
#include <linux/wait.h>

#include "link/link.h"

/* One frame on the wire, and one behind it to make up for a late one. */
#define DPLED_SPI_QUEUE		2

/* A frame is its head, if it has one, and then the rest. */
enum dpled_spi_part {
	DPLED_SPI_HEAD,
	DPLED_SPI_REST,
	DPLED_SPI_PARTS,
};

/**
 * struct dpled_spi_message - part of a frame, ready to be queued from the timer
 * @message: over @transfers
 * @transfers: its share of the body, and then of the write
 * @write: the register write of a DPLED_SPI_REST message. It is a copy,
 *	as a message may not be pointed elsewhere once it is optimised.
 * @spi: the link
 * @buffer: index of the frame
 * @part: of the frame
 * @built: @message is optimised
 * @queued: the SPI core has it
 * @status: with which it last came back, or was refused
 */
struct dpled_spi_message {
	struct spi_message message;
	struct spi_transfer *transfers;
	void *write;
	struct dpled_spi *spi;
	u32 buffer;
	enum dpled_spi_part part;
	bool built;
	bool queued;
	int status;
};

/**
 * struct dpled_spi - the SPI link
 * @link: for the display
 * @display: that owns it
 * @device: the adapter
 * @bus: its speed and lanes
 * @sclk_hz: the speed that the controller makes of that
 * @most_write_bytes: length of a register write at its longest
 * @frames: the display's
 * @waveform_serials: what each frame had when its messages were built
 * @messages: by frame, part and place in the queue
 * @period: of @timer
 * @timer: releases the frames
 * @running: @timer is started
 * @frame_start: when the present period began; this and the next three are @timer's own
 * @upload_delay: from then until the upload is queued
 * @mid_frame: that is what @timer waits for
 * @taking: @next was taken up in this period
 * @taken: @timer has taken up @next
 * @idle: woken when a message comes back
 * @lock: guards the members below, and each message's @queued and @status
 * @next: frame to take up as soon as it fits
 * @playing: frame to repeat until then
 * @open: head that has been queued, while the rest of its frame has not
 * @heads: messages of that kind that the SPI core has
 * @rests: its other messages
 * @last: the message queued last
 * @late_after: when the frame begun last should have started
 * @next_write: the register write whose turn it is
 */
struct dpled_spi {
	struct dpled_link link;
	struct device *display;
	struct spi_device *device;
	struct dpled_spi_bus bus;
	u32 sclk_hz;
	u32 most_write_bytes;
	struct dpled_frame *frames;
	u32 waveform_serials[DPLED_FRAMES];
	struct dpled_spi_message messages[DPLED_FRAMES][DPLED_SPI_PARTS * DPLED_SPI_QUEUE];
	ktime_t period;
	struct hrtimer timer;
	bool running;
	ktime_t frame_start;
	ktime_t upload_delay;
	bool mid_frame;
	bool taking;
	struct completion taken;
	wait_queue_head_t idle;

	spinlock_t lock; /* see above */
	struct dpled_frame *next;
	struct dpled_frame *playing;
	struct dpled_spi_message *open;
	u32 heads;
	u32 rests;
	struct dpled_spi_message *last;
	ktime_t late_after;
	u32 next_write;
};

extern const struct dpled_link_ops dpled_spi_ops;

int dpled_spi_check(struct dpled_link *link, const struct dpled_panel *panel,
		    const struct dpled_props *applied, struct dpled_wire *wire,
		    struct dpled_error *err);

void dpled_spi_transfer_init(const struct dpled_spi *spi, struct spi_transfer *transfer,
			     const void *words, u32 bytes);

/* The frames' memory and messages. Freeing is safe after a failure, and needs them idle. */
int dpled_spi_messages_alloc(struct dpled_spi *spi, size_t capacity);
void dpled_spi_messages_free(struct dpled_spi *spi);
/* Fits the messages of an idle frame to its transfers. */
int dpled_spi_messages_build(struct dpled_spi *spi, u32 buffer);

#endif

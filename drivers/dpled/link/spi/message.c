// SPDX-License-Identifier: GPL-2.0
/* The SPI messages of each frame, built ahead so that the timer only queues them. */

#include <linux/slab.h>

#include "spi.h"

void dpled_spi_transfer_init(const struct dpled_spi *spi, struct spi_transfer *transfer,
			     const void *words, u32 bytes)
{
	*transfer = (struct spi_transfer){
		.tx_buf = words,
		.len = bytes,
		.tx_nbits = spi->bus.lanes,
		.speed_hz = spi->bus.speed_hz,
		.bits_per_word = BITS_PER_BYTE,
	};
}

int dpled_spi_messages_alloc(struct dpled_spi *spi, size_t capacity)
{
	size_t transfers = dpled_frame_max_transfers(&spi->link.wire, capacity);
	u32 buffer, i;

	for (buffer = 0; buffer < DPLED_FRAMES; buffer++) {
		/* The SPI core maps vmalloc memory for DMA, should it come to that. */
		spi->frames[buffer].words = kvzalloc(capacity, GFP_KERNEL);
		if (!spi->frames[buffer].words)
			return -ENOMEM;

		for (i = 0; i < ARRAY_SIZE(spi->messages[buffer]); i++) {
			struct dpled_spi_message *message = &spi->messages[buffer][i];

			message->spi = spi;
			message->buffer = buffer;
			message->part = i / DPLED_SPI_QUEUE;
			message->transfers = kvcalloc(transfers, sizeof(*message->transfers),
						      GFP_KERNEL);
			if (!message->transfers)
				return -ENOMEM;
			if (message->part != DPLED_SPI_REST)
				continue;
			message->write = kzalloc(spi->most_write_bytes, GFP_KERNEL);
			if (!message->write)
				return -ENOMEM;
		}
	}

	return 0;
}

static void dpled_spi_message_unbuild(struct dpled_spi_message *message)
{
	if (message->built)
		dpled_spi_unoptimize_message(&message->message);
	message->built = false;
}

void dpled_spi_messages_free(struct dpled_spi *spi)
{
	u32 buffer, i;

	for (buffer = 0; buffer < DPLED_FRAMES; buffer++) {
		for (i = 0; i < ARRAY_SIZE(spi->messages[buffer]); i++) {
			struct dpled_spi_message *message = &spi->messages[buffer][i];

			dpled_spi_message_unbuild(message);
			kvfree(message->transfers);
			kfree(message->write);
		}
		kvfree(spi->frames[buffer].words);
	}
}

static int dpled_spi_message_build(struct dpled_spi_message *message,
				   const struct dpled_frame *frame)
{
	struct spi_transfer *transfer = message->transfers;
	struct dpled_spi *spi = message->spi;
	u32 at = 0, i;
	int ret;

	for (i = 0; i < frame->transfer_count; at = frame->transfer_ends[i++]) {
		const void *words = at < frame->body ? frame->words + at :
						       message->write + (at - frame->body);

		if (at < frame->head ? message->part == DPLED_SPI_HEAD :
				       message->part != DPLED_SPI_HEAD)
			dpled_spi_transfer_init(spi, transfer++, words,
						frame->transfer_ends[i] - at);
	}

	spi_message_init_with_transfers(&message->message, message->transfers,
					transfer - message->transfers);
	/* spi_unoptimize_message() needs this, and behind spi-mux it is unset until a send. */
	message->message.spi = spi->device;
	ret = dpled_spi_optimize_message(spi->device, &message->message);
	message->built = !ret;

	return ret;
}

int dpled_spi_messages_build(struct dpled_spi *spi, u32 buffer)
{
	const struct dpled_frame *frame = &spi->frames[buffer];
	u32 i;

	if (spi->waveform_serials[buffer] == frame->waveform_serial)
		return 0;

	spi->waveform_serials[buffer] = 0;
	for (i = 0; i < ARRAY_SIZE(spi->messages[buffer]); i++) {
		struct dpled_spi_message *message = &spi->messages[buffer][i];
		int ret;

		dpled_spi_message_unbuild(message);
		if (message->part == DPLED_SPI_HEAD && !frame->head)
			continue;
		ret = dpled_spi_message_build(message, frame);
		if (ret)
			return ret;
	}
	spi->waveform_serials[buffer] = frame->waveform_serial;

	return 0;
}

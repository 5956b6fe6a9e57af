/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * /dev/dpled-virtN tells what virtual SPI controller N has put on the wire.
 *
 * Each open file has its own place in the stream. It starts where the
 * controller was probed, for as long as the buffer reaches back that far. A
 * reader that is a whole buffer behind gets DPLED_VIRT_LOST and then goes on
 * from the next message to be sent.
 *
 * read() gives whole records, and needs room for DPLED_VIRT_MAX_RECORD bytes. It
 * blocks unless the file is O_NONBLOCK, and gives 0 once the controller is gone
 * and all has been read. poll() works.
 *
 * If the display was made from module parameters, /sys/class/misc/dpled-virtN/panel
 * describes it as dpledctl's options, on one line. Otherwise that file is empty,
 * and /sys/class/misc/dpled-virtN/device/of_node is the controller's node.
 */
#ifndef DPLED_VIRT_UAPI_H
#define DPLED_VIRT_UAPI_H

#include <linux/ioctl.h>
#include <linux/types.h>

/**
 * enum dpled_virt_type - what a record tells; skip those that you do not know
 * @DPLED_VIRT_DATA: bytes were sent with chip select active. A long transfer
 *	takes several records.
 * @DPLED_VIRT_LOST: messages are missing here
 * @DPLED_VIRT_POWER_LOSS: the panel lost its power for a moment
 * @DPLED_VIRT_SUPPLY: the supply was switched; see DPLED_VIRT_ON
 * @DPLED_VIRT_ENABLE: the enable line changed; see DPLED_VIRT_ON
 */
enum dpled_virt_type {
	DPLED_VIRT_DATA = 1,
	DPLED_VIRT_LOST,
	DPLED_VIRT_POWER_LOSS,
	DPLED_VIRT_SUPPLY,
	DPLED_VIRT_ENABLE,
};

/* After this record's bytes: */
#define DPLED_VIRT_TRANSFER_END	0x01	/* the clock paused */
#define DPLED_VIRT_DESELECT	0x02	/* chip select ended */
#define DPLED_VIRT_MESSAGE_END	0x04	/* the message was over */
#define DPLED_VIRT_FAILED	0x08	/* an injected fault broke the message off */
/* With DPLED_VIRT_MESSAGE_END: the sender wrote to a buffer that was on the wire. */
#define DPLED_VIRT_TORN		0x10
/* The new state of the supply or the enable line. */
#define DPLED_VIRT_ON		0x20

/**
 * struct dpled_virt_record - followed by @length bytes, padded to a multiple of 8
 * @time_ns: CLOCK_MONOTONIC time of the first bit, or of the event
 * @length: may be 0
 * @speed_hz: the real SCLK
 * @type: an &enum dpled_virt_type
 * @flags: DPLED_VIRT_TRANSFER_END and so on
 * @lanes: 1, 2, 4 or 8
 * @reserved: zero
 */
struct dpled_virt_record {
	__u64 time_ns;
	__u32 length;
	__u32 speed_hz;
	__u16 type;
	__u16 flags;
	__u8 lanes;
	__u8 reserved[3];
};

#define DPLED_VIRT_MAX_RECORD	65536
#define DPLED_VIRT_RECORD_SIZE(length)	(sizeof(struct dpled_virt_record) + (((length) + 7) & ~7U))

/* Skips to now. If that leaves anything out, the next record is DPLED_VIRT_LOST. */
#define DPLED_VIRT_SKIP		_IO(0xdd, 0x00)

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* Packets as senders make them. They share no constant with the parsers. */
#ifndef COMPOSE_H
#define COMPOSE_H

#include "dpledctl/receive/packet.h"

#define COMPOSE_DDP_CHANNELS	1440
#define COMPOSE_FORCE_SYNC	0x20
#define COMPOSE_TERMINATED	0x40
#define COMPOSE_PREVIEW		0x80

/* What is left zero takes its usual value. A sync packet has no @data. */
struct message {
	enum dpled_protocol_id protocol;
	u8 source;
	u8 priority;
	u8 sequence;
	u8 options;
	u16 universe;
	u16 sync_universe;
	u32 offset;
	bool push;
	const u8 *data;
	u32 length;
};

struct wire {
	u8 bytes[COMPOSE_DDP_CHANNELS + 32];
	size_t size;
};

struct wire compose(const struct message *message);
struct wire compose_poll(void);
struct wire compose_ddp_query(u8 id);

#endif

// SPDX-License-Identifier: GPL-2.0

#include "compose.h"

static void add(struct wire *wire, const void *bytes, size_t size)
{
	if (size)
		memcpy(wire->bytes + wire->size, bytes, size);
	wire->size += size;
}

/* Most significant byte first. */
static void add_number(struct wire *wire, u32 value, u32 size)
{
	while (size--)
		wire->bytes[wire->size++] = value >> 8 * size;
}

static void add_ddp(struct wire *wire, const struct message *message)
{
	add_number(wire, message->push || !message->data ? 0x41 : 0x40, 1);
	add_number(wire, message->sequence & 15, 1);
	add(wire, "\x0b\x01", 2);
	add_number(wire, message->offset, 4);
	add_number(wire, message->length, 2);
}

static void add_acn_layer(struct wire *wire, size_t total, u32 vector, u32 vector_size)
{
	add_number(wire, 0x7000 | (total - wire->size), 2);
	add_number(wire, vector, vector_size);
}

static void add_e131(struct wire *wire, const struct message *message)
{
	size_t total = message->data ? 126 + message->length : 49;
	const u8 cid[16] = { [15] = message->source };
	static const char name[64] = "test";

	add_number(wire, 0x00100000, 4);
	add(wire, "ASC-E1.17\0\0", 12);
	add_acn_layer(wire, total, message->data ? 4 : 8, 4);
	add(wire, cid, sizeof(cid));
	add_acn_layer(wire, total, message->data ? 2 : 1, 4);
	if (!message->data) {
		add_number(wire, message->sequence, 1);
		add_number(wire, message->sync_universe, 2);
		add_number(wire, 0, 2);
		return;
	}

	add(wire, name, sizeof(name));
	add_number(wire, message->priority ?: 100, 1);
	add_number(wire, message->sync_universe, 2);
	add_number(wire, message->sequence, 1);
	add_number(wire, message->options, 1);
	add_number(wire, message->universe, 2);
	add_acn_layer(wire, total, 2, 1);
	add_number(wire, 0xa1, 1);
	add_number(wire, 1, 4);
	add_number(wire, message->length + 1, 2);
	add_number(wire, 0, 1);
}

static void add_artnet_header(struct wire *wire, u8 opcode)
{
	add(wire, "Art-Net", 8);
	add_number(wire, opcode, 2);
	add_number(wire, 14, 2);
}

static void add_artnet(struct wire *wire, const struct message *message)
{
	add_artnet_header(wire, message->data ? 0x50 : 0x52);
	if (!message->data) {
		add_number(wire, 0, 2);
		return;
	}

	add_number(wire, message->sequence << 8, 2);
	add_number(wire, message->universe & 0xff, 1);
	add_number(wire, message->universe >> 8, 1);
	add_number(wire, message->length, 2);
}

struct wire compose(const struct message *message)
{
	struct wire wire = {};

	if (message->protocol == DPLED_DDP)
		add_ddp(&wire, message);
	else if (message->protocol == DPLED_E131)
		add_e131(&wire, message);
	else
		add_artnet(&wire, message);
	add(&wire, message->data, message->length);

	return wire;
}

struct wire compose_poll(void)
{
	struct wire wire = {};

	add_artnet_header(&wire, 0x20);
	add_number(&wire, 0, 2);

	return wire;
}

struct wire compose_ddp_query(u8 id)
{
	return (struct wire){ .bytes = { 0x42, 0, 0, id }, .size = 10 };
}

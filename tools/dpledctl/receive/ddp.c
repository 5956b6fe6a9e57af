// SPDX-License-Identifier: GPL-2.0
/* The Distributed Display Protocol, version 1. */

#include "packet.h"

/* Where the header's fields are. */
#define DDP_FLAGS		0
#define DDP_SEQUENCE		1
#define DDP_TYPE		2
#define DDP_ID			3
#define DDP_OFFSET		4
#define DDP_LENGTH		8
#define DDP_HEADER		10
#define DDP_TIMECODE_SIZE	4

#define DDP_FLAG_PUSH		BIT(0)
#define DDP_FLAG_QUERY		BIT(1)
#define DDP_FLAG_REPLY		BIT(2)
#define DDP_FLAG_STORAGE	BIT(3)
#define DDP_FLAG_TIMECODE	BIT(4)
#define DDP_FLAG_VERSION	GENMASK(7, 6)

#define DDP_SEQUENCE_MASK	GENMASK(3, 0)

#define DDP_TYPE_COLOURS	GENMASK(5, 3)
#define DDP_COLOURS_RGB		1
#define DDP_TYPE_RGB16		0x0c

#define DDP_ID_DISPLAY		1
#define DDP_ID_CONFIG		250
#define DDP_ID_STATUS		251
#define DDP_ID_ALL		255

/* The field has changed its meaning over time: senders of 8-bit RGB put 0, 1 or 0x0b there. */
static bool ddp_is_rgb8(u8 type)
{
	return FIELD_GET(DDP_TYPE_COLOURS, type) <= DDP_COLOURS_RGB && type != DDP_TYPE_RGB16;
}

static const char *ddp_parse(struct dpled_packet *packet, const u8 *bytes, size_t size)
{
	size_t header = DDP_HEADER;
	u8 flags;

	if (size < header)
		return "it is shorter than a header";
	flags = bytes[DDP_FLAGS];
	if (FIELD_GET(DDP_FLAG_VERSION, flags) != 1)
		return "its version is not 1";
	if (flags & DDP_FLAG_REPLY)
		return NULL;

	packet->id = bytes[DDP_ID];
	packet->offset = dpled_get_be32(bytes + DDP_OFFSET);
	if (flags & DDP_FLAG_QUERY) {
		packet->kind = DPLED_PACKET_QUERY;
		return NULL;
	}

	if (flags & DDP_FLAG_TIMECODE)
		header += DDP_TIMECODE_SIZE;
	packet->length = dpled_get_be16(bytes + DDP_LENGTH);
	if (size < header + packet->length)
		return "it is shorter than its header says";
	if ((flags & DDP_FLAG_STORAGE) ||
	    (packet->id != DDP_ID_DISPLAY && packet->id != DDP_ID_ALL))
		return NULL;

	packet->data = bytes + header;
	packet->sequence = bytes[DDP_SEQUENCE] & DDP_SEQUENCE_MASK;
	packet->has_sequence = packet->sequence;
	packet->push = flags & DDP_FLAG_PUSH;
	if (packet->length)
		packet->kind = ddp_is_rgb8(bytes[DDP_TYPE]) ? DPLED_PACKET_DATA :
							      DPLED_PACKET_UNSUPPORTED;
	else if (packet->push)
		packet->kind = DPLED_PACKET_SYNC;

	return NULL;
}

/* An empty reply says that there is nothing to read. xLights takes the size from "ports". */
static size_t ddp_reply(u8 reply[DPLED_MAX_REPLY], u32 index, const struct dpled_packet *query,
			const struct dpled_patch *patch, u32 local)
{
	const size_t room = DPLED_MAX_REPLY - DDP_HEADER;
	char *json = (char *)reply + DDP_HEADER;
	size_t length = 0;

	if (index)
		return 0;

	if (query->id == DDP_ID_STATUS && !query->offset)
		length = scnprintf(json, room,
				   "{\"status\":{\"man\":\"dpled\",\"mod\":\"%ux%u\",\"push\":true}}",
				   patch->width, patch->height);
	if (query->id == DDP_ID_CONFIG && !query->offset)
		length = scnprintf(json, room,
				   "{\"config\":{\"ports\":[{\"port\":0,\"ts\":0,\"l\":%u,\"ss\":0}]}}",
				   patch->width * patch->height);

	memset(reply, 0, DDP_HEADER);
	reply[DDP_FLAGS] = FIELD_PREP(DDP_FLAG_VERSION, 1) | DDP_FLAG_REPLY | DDP_FLAG_PUSH;
	reply[DDP_ID] = query->id;
	dpled_put_be16(length, reply + DDP_LENGTH);

	return DDP_HEADER + length;
}

const struct dpled_protocol dpled_ddp = {
	.name = "DDP",
	.port = 4048,
	/* DDP sets no times, so these are E1.31's. */
	.timeout_ms = 2500,
	.sync_timeout_ms = 2500,
	.parse = ddp_parse,
	.reply = ddp_reply,
};

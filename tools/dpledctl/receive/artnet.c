// SPDX-License-Identifier: GPL-2.0
/* Art-Net 4: ArtDmx, ArtSync, ArtPoll and ArtPollReply. */

#include "packet.h"

#define ARTNET_PORT		6454
#define ARTNET_REVISION		14

#define ARTNET_OP_POLL		0x2000
#define ARTNET_OP_POLL_REPLY	0x2100
#define ARTNET_OP_DMX		0x5000
#define ARTNET_OP_SYNC		0x5200

/* Where the fields are. */
#define ARTNET_OPCODE		8
#define ARTNET_VERSION		10
#define ARTNET_HEADER		14

#define ARTNET_DMX_SEQUENCE	12
#define ARTNET_DMX_UNIVERSE	14
#define ARTNET_DMX_LENGTH	16
#define ARTNET_DMX_CHANNELS	18

#define ARTNET_POLL_FLAGS	12
#define ARTNET_POLL_TOP		14
#define ARTNET_POLL_BOTTOM	16
#define ARTNET_POLL_TARGETED_SIZE	18
#define ARTNET_POLL_IS_TARGETED	BIT(5)

#define ARTNET_NET		GENMASK(14, 8)
#define ARTNET_SUBNET		GENMASK(7, 4)
#define ARTNET_UNIVERSE		GENMASK(3, 0)

#define ARTNET_REPLY_PORTS	4
#define ARTNET_OEM_UNKNOWN	0x00ff
/* Indicators normal, and addresses that are set at the node. */
#define ARTNET_STATUS1		0xd0
#define ARTNET_STATUS2_15_BIT	BIT(3)
#define ARTNET_PORT_IS_OUTPUT	BIT(7)

static const char artnet_id[8] = "Art-Net";

struct artnet_poll_reply {
	char id[8];
	u8 opcode[2];
	u8 address[4];
	u8 port[2];
	u8 firmware[2];
	u8 net;
	u8 subnet;
	u8 oem[2];
	u8 ubea;
	u8 status1;
	u8 maker[2];
	char short_name[18];
	char long_name[64];
	char report[64];
	u8 ports[2];
	u8 port_types[ARTNET_REPLY_PORTS];
	u8 good_input[ARTNET_REPLY_PORTS];
	u8 good_output[ARTNET_REPLY_PORTS];
	u8 input_universes[ARTNET_REPLY_PORTS];
	u8 output_universes[ARTNET_REPLY_PORTS];
	u8 unused[6];
	u8 style;
	u8 mac[6];
	u8 bind_address[4];
	u8 bind_index;
	u8 status2;
	u8 filler[26];
};

static const char *artnet_parse_dmx(struct dpled_packet *packet, const u8 *bytes, size_t size)
{
	if (size < ARTNET_DMX_CHANNELS)
		return "it is shorter than a header";

	/* The length should be even, but xLights and WLED send what their pixels come to. */
	packet->length = dpled_get_be16(bytes + ARTNET_DMX_LENGTH);
	if (!packet->length || packet->length > DPLED_DMX_CHANNELS)
		return "it does not have 1 to 512 channels";
	if (size < ARTNET_DMX_CHANNELS + packet->length)
		return "it is shorter than its header says";
	packet->universe = get_unaligned_le16(bytes + ARTNET_DMX_UNIVERSE);
	if (packet->universe > DPLED_ARTNET_MAX_UNIVERSE)
		return "its universe is above 32767";

	packet->sequence = bytes[ARTNET_DMX_SEQUENCE];
	packet->has_sequence = packet->sequence;
	packet->data = bytes + ARTNET_DMX_CHANNELS;
	packet->kind = DPLED_PACKET_DATA;

	return NULL;
}

static void artnet_parse_poll(struct dpled_packet *packet, const u8 *bytes, size_t size)
{
	packet->kind = DPLED_PACKET_QUERY;
	packet->top_universe = DPLED_ARTNET_MAX_UNIVERSE;
	if (size >= ARTNET_POLL_TARGETED_SIZE &&
	    (bytes[ARTNET_POLL_FLAGS] & ARTNET_POLL_IS_TARGETED)) {
		packet->top_universe = dpled_get_be16(bytes + ARTNET_POLL_TOP);
		packet->universe = dpled_get_be16(bytes + ARTNET_POLL_BOTTOM);
	}
}

static const char *artnet_parse(struct dpled_packet *packet, const u8 *bytes, size_t size)
{
	u16 opcode;

	if (size < ARTNET_HEADER)
		return "it is shorter than a header";
	if (memcmp(bytes, artnet_id, sizeof(artnet_id)))
		return "it does not start with \"Art-Net\"";

	opcode = get_unaligned_le16(bytes + ARTNET_OPCODE);
	if (opcode != ARTNET_OP_DMX && opcode != ARTNET_OP_SYNC && opcode != ARTNET_OP_POLL)
		return NULL;
	if (dpled_get_be16(bytes + ARTNET_VERSION) < ARTNET_REVISION)
		return "its version is below 14";

	if (opcode == ARTNET_OP_DMX)
		return artnet_parse_dmx(packet, bytes, size);
	if (opcode == ARTNET_OP_POLL)
		artnet_parse_poll(packet, bytes, size);
	else
		packet->kind = DPLED_PACKET_SYNC;

	return NULL;
}

/* A reply lists up to four universes, which must differ in their last four bits alone. */
static u32 artnet_reply_ports(u32 universe, u32 end)
{
	u32 subnet_end = (universe | ARTNET_UNIVERSE) + 1;

	return min_t(u32, min(end, subnet_end) - universe, ARTNET_REPLY_PORTS);
}

static size_t artnet_reply(u8 bytes[DPLED_MAX_REPLY], u32 index, const struct dpled_packet *query,
			   const struct dpled_patch *patch, u32 local)
{
	u32 universe = patch->first[DPLED_ARTNET], ports, i;
	u32 end = min(universe + patch->universes, DPLED_ARTNET_MAX_UNIVERSE + 1U);
	struct artnet_poll_reply reply = {
		.status1 = ARTNET_STATUS1,
		.status2 = ARTNET_STATUS2_15_BIT,
		.short_name = "dpled",
		.report = "#0001 [0000] Ready",
		.bind_index = index + 1,
	};

	if (index >= U8_MAX || query->top_universe < universe || query->universe >= end)
		return 0;
	for (i = 0; i < index && universe < end; i++)
		universe += artnet_reply_ports(universe, end);
	if (universe >= end)
		return 0;

	memcpy(reply.id, artnet_id, sizeof(reply.id));
	put_unaligned_le16(ARTNET_OP_POLL_REPLY, reply.opcode);
	dpled_put_be32(local, reply.address);
	dpled_put_be32(local, reply.bind_address);
	put_unaligned_le16(ARTNET_PORT, reply.port);
	dpled_put_be16(ARTNET_OEM_UNKNOWN, reply.oem);
	snprintf(reply.long_name, sizeof(reply.long_name), "dpled LED display, %ux%u",
		 patch->width, patch->height);

	reply.net = FIELD_GET(ARTNET_NET, universe);
	reply.subnet = FIELD_GET(ARTNET_SUBNET, universe);
	ports = artnet_reply_ports(universe, end);
	dpled_put_be16(ports, reply.ports);
	for (i = 0; i < ports; i++) {
		reply.port_types[i] = ARTNET_PORT_IS_OUTPUT;
		reply.output_universes[i] = FIELD_GET(ARTNET_UNIVERSE, universe + i);
	}
	memcpy(bytes, &reply, sizeof(reply));

	return sizeof(reply);
}

const struct dpled_protocol dpled_artnet = {
	.name = "Art-Net",
	.port = ARTNET_PORT,
	/* A sender may repeat an unchanged universe as seldom as every four seconds. */
	.timeout_ms = 5000,
	.sync_timeout_ms = 4000,
	.parse = artnet_parse,
	.reply = artnet_reply,
};

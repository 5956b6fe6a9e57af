// SPDX-License-Identifier: GPL-2.0
/* ANSI E1.31, or streaming ACN: a root layer around a framing layer around the channels. */

#include "packet.h"

/* Where each layer starts: with two bytes of flags and length, then its vector. */
#define E131_ROOT		16
#define E131_FRAMING		38
#define E131_DMP		115
#define E131_VECTOR		2
#define E131_LAYER_LENGTH	GENMASK(11, 0)

#define E131_CID		22

#define E131_SYNC_SEQUENCE	44
#define E131_SYNC_UNIVERSE	45
#define E131_SYNC_SIZE		49

#define E131_PRIORITY		108
#define E131_DATA_SYNC_UNIVERSE	109
#define E131_SEQUENCE		111
#define E131_OPTIONS		112
#define E131_UNIVERSE		113
#define E131_COUNT		123
#define E131_START_CODE		125
#define E131_CHANNELS		126

#define E131_ROOT_DATA		4
#define E131_ROOT_EXTENDED	8
#define E131_FRAMING_DATA	2
#define E131_EXTENDED_SYNC	1

#define E131_OPTION_FORCE_SYNC	BIT(5)
#define E131_OPTION_TERMINATED	BIT(6)
#define E131_OPTION_PREVIEW	BIT(7)

#define E131_MAX_PRIORITY	200
#define E131_DATA_LOSS_MS	2500

static const u8 e131_preamble[E131_ROOT] = "\0\x10\0\0ASC-E1.17\0\0";

/* Set properties, a byte each, from address 0 in steps of 1. */
static const u8 e131_dmp_header[] = { 0x02, 0xa1, 0, 0, 0, 1 };

static bool e131_layer_fits(const u8 *bytes, size_t size, size_t layer)
{
	return layer + (dpled_get_be16(bytes + layer) & E131_LAYER_LENGTH) <= size;
}

static bool e131_is_universe(u16 number)
{
	return number && number <= DPLED_E131_MAX_UNIVERSE;
}

static const char *e131_parse_sync(struct dpled_packet *packet, const u8 *bytes)
{
	packet->sequence = bytes[E131_SYNC_SEQUENCE];
	packet->sync_universe = dpled_get_be16(bytes + E131_SYNC_UNIVERSE);
	packet->kind = DPLED_PACKET_SYNC;

	return e131_is_universe(packet->sync_universe) ? NULL : "its universe is not 1 to 63999";
}

static const char *e131_parse_data(struct dpled_packet *packet, const u8 *bytes, size_t size)
{
	u32 count;

	if (size < E131_CHANNELS)
		return "it is shorter than a header";
	if (memcmp(bytes + E131_DMP + E131_VECTOR, e131_dmp_header, sizeof(e131_dmp_header)))
		return "its DMP layer is not one of DMX channels";

	/* The start code counts as one. */
	count = dpled_get_be16(bytes + E131_COUNT);
	if (!count || count > DPLED_DMX_CHANNELS + 1)
		return "it does not have 0 to 512 channels";
	if (size < E131_START_CODE + count || !e131_layer_fits(bytes, size, E131_DMP))
		return "it is shorter than its header says";

	packet->universe = dpled_get_be16(bytes + E131_UNIVERSE);
	packet->sync_universe = dpled_get_be16(bytes + E131_DATA_SYNC_UNIVERSE);
	if (!e131_is_universe(packet->universe) || packet->sync_universe > DPLED_E131_MAX_UNIVERSE)
		return "its universe is not 1 to 63999";
	packet->priority = bytes[E131_PRIORITY];
	if (packet->priority > E131_MAX_PRIORITY)
		return "its priority is above 200";

	packet->sequence = bytes[E131_SEQUENCE];
	packet->outlasts_sync = bytes[E131_OPTIONS] & E131_OPTION_FORCE_SYNC;
	packet->data = bytes + E131_CHANNELS;
	packet->length = count - 1;

	if (bytes[E131_OPTIONS] & E131_OPTION_TERMINATED)
		packet->kind = DPLED_PACKET_END;
	else if (!(bytes[E131_OPTIONS] & E131_OPTION_PREVIEW) && !bytes[E131_START_CODE])
		packet->kind = DPLED_PACKET_DATA;

	return NULL;
}

static const char *e131_parse(struct dpled_packet *packet, const u8 *bytes, size_t size)
{
	u32 root, framing;

	if (size < E131_SYNC_SIZE)
		return "it is shorter than a header";
	if (memcmp(bytes, e131_preamble, sizeof(e131_preamble)))
		return "it lacks ACN's preamble";
	if (!e131_layer_fits(bytes, size, E131_ROOT) || !e131_layer_fits(bytes, size, E131_FRAMING))
		return "it is shorter than its header says";

	memcpy(&packet->source, bytes + E131_CID, sizeof(packet->source));
	packet->has_sequence = true;
	root = dpled_get_be32(bytes + E131_ROOT + E131_VECTOR);
	framing = dpled_get_be32(bytes + E131_FRAMING + E131_VECTOR);

	if (root == E131_ROOT_EXTENDED)
		return framing == E131_EXTENDED_SYNC ? e131_parse_sync(packet, bytes) : NULL;
	if (root != E131_ROOT_DATA || framing != E131_FRAMING_DATA)
		return "its vectors are not those of E1.31";

	return e131_parse_data(packet, bytes, size);
}

const struct dpled_protocol dpled_e131 = {
	.name = "E1.31",
	.port = 5568,
	.timeout_ms = E131_DATA_LOSS_MS,
	.sync_timeout_ms = E131_DATA_LOSS_MS,
	.parse = e131_parse,
};

/* SPDX-License-Identifier: GPL-2.0 */
/* DDP, E1.31 and Art-Net datagrams, read into one form; and the answers to their queries. */
#ifndef DPLED_PACKET_H
#define DPLED_PACKET_H

#include "core/base/base.h"

#define DPLED_DMX_CHANNELS		512
#define DPLED_E131_MAX_UNIVERSE		63999
#define DPLED_ARTNET_MAX_UNIVERSE	32767
/* E1.31's default. The other protocols have no priorities, and count as this. */
#define DPLED_USUAL_PRIORITY		100
#define DPLED_MAX_REPLY			256
/* For dpled_patch_init(): each protocol's lowest. */
#define DPLED_LOWEST_UNIVERSE		U32_MAX

enum dpled_protocol_id {
	DPLED_DDP,
	DPLED_E131,
	DPLED_ARTNET,
	DPLED_PROTOCOLS
};

enum dpled_packet_kind {
	/* Well formed, but of no use to a display. */
	DPLED_PACKET_OTHER,
	DPLED_PACKET_DATA,
	/* Pixels that are not 8-bit RGB. */
	DPLED_PACKET_UNSUPPORTED,
	DPLED_PACKET_SYNC,
	DPLED_PACKET_END,
	DPLED_PACKET_QUERY,
};

/* E1.31's component identifier. In the other protocols, the sender's address. */
struct dpled_source_id {
	u8 bytes[16];
};

/**
 * struct dpled_packet - what a datagram says
 * @kind: which of the rest mean anything
 * @source: who sent it
 * @priority: the higher wins
 * @has_sequence: the sender numbers its packets
 * @sequence: its number
 * @universe: of E1.31 or Art-Net data; the lowest that an Art-Net poll asks about
 * @top_universe: the highest that the poll asks about
 * @sync_universe: where E1.31's sync packets go, or 0
 * @outlasts_sync: E1.31 data that may be shown when its sync packets have stopped
 * @id: what a DDP query asks for
 * @offset: of DDP data, in channels
 * @push: DDP data that ends a frame
 * @data: the channels, inside the datagram
 * @length: how many
 */
struct dpled_packet {
	enum dpled_packet_kind kind;
	struct dpled_source_id source;
	u8 priority;
	bool has_sequence;
	u8 sequence;
	u16 universe;
	u16 top_universe;
	u16 sync_universe;
	bool outlasts_sync;
	u8 id;
	u32 offset;
	bool push;
	const u8 *data;
	u32 length;
};

/**
 * struct dpled_patch - how channels and universes fall on the display
 * @width: in pixels
 * @height: likewise
 * @channels: three for each pixel
 * @universe_channels: how many of a universe's are used: 510 or 512
 * @universes: how many it takes
 * @first: the first universe's number on the wire
 */
struct dpled_patch {
	u32 width;
	u32 height;
	u32 channels;
	u32 universe_channels;
	u32 universes;
	u32 first[DPLED_PROTOCOLS];
};

/**
 * struct dpled_protocol - one way to send pixels
 * @name: as people write it
 * @port: its UDP port
 * @timeout_ms: a source that is silent for this long has gone
 * @sync_timeout_ms: likewise for its sync packets
 * @parse: fills in a packet; returns NULL, or what is malformed
 * @reply: writes answer number @index to a query that came to the address @local, which is in
 *	host order; returns its size, or 0 if there are no more
 */
struct dpled_protocol {
	const char *name;
	u16 port;
	u32 timeout_ms;
	u32 sync_timeout_ms;
	const char *(*parse)(struct dpled_packet *packet, const u8 *bytes, size_t size);
	size_t (*reply)(u8 reply[DPLED_MAX_REPLY], u32 index, const struct dpled_packet *query,
			const struct dpled_patch *patch, u32 local);
};

extern const struct dpled_protocol dpled_ddp, dpled_e131, dpled_artnet;
extern const struct dpled_protocol *const dpled_protocols[DPLED_PROTOCOLS];

int dpled_patch_init(struct dpled_patch *patch, u32 width, u32 height, u32 universe_channels,
		     u32 first_universe, struct dpled_error *err);

struct dpled_address_text {
	char text[sizeof("255.255.255.255")];
};

struct dpled_address_text dpled_address_text(u32 address);

static inline u16 dpled_get_be16(const u8 *from)
{
	return from[0] << 8 | from[1];
}

static inline u32 dpled_get_be32(const u8 *from)
{
	return (u32)dpled_get_be16(from) << 16 | dpled_get_be16(from + 2);
}

static inline void dpled_put_be16(u16 value, u8 *to)
{
	to[0] = value >> 8;
	to[1] = value;
}

static inline void dpled_put_be32(u32 value, u8 *to)
{
	dpled_put_be16(value >> 16, to);
	dpled_put_be16(value, to + 2);
}

#endif

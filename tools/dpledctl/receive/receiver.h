/* SPDX-License-Identifier: GPL-2.0 */
/* Makes whole frames of datagrams. It has no socket and no clock of its own. */
#ifndef DPLED_RECEIVER_H
#define DPLED_RECEIVER_H

#include "packet.h"

#define DPLED_RECEIVER_NEVER	(~0ULL)

/* Addresses are IPv4, in host order. @local is this machine's, on the network it came from. */
struct dpled_datagram {
	enum dpled_protocol_id protocol;
	u32 sender;
	u16 sender_port;
	u32 local;
	const u8 *bytes;
	size_t size;
};

/**
 * struct dpled_receiver_ops - what a receiver asks of its user
 * @show: a frame: R, G and B for each pixel, row by row; it lasts for the call only
 * @reply: sends an answer to the sender of @query
 * @join: E1.31's sync packets now go to this universe's multicast group
 * @say: a line for the owner; each warning comes only once
 */
struct dpled_receiver_ops {
	void (*show)(void *context, const u8 *channels);
	void (*reply)(void *context, const struct dpled_datagram *query, const u8 *bytes,
		      size_t size);
	void (*join)(void *context, u16 universe);
	void (*say)(void *context, const char *text);
};

/**
 * struct dpled_receiver_counts - what has come
 * @packets: all
 * @malformed: packets that break their protocol
 * @late: packets that came twice, or after a later one
 * @ignored: packets for others, or from a source that does not have the display
 * @frames: passed on to be shown
 * @incomplete: those of them that lacked a packet
 */
struct dpled_receiver_counts {
	u64 packets;
	u64 malformed;
	u64 late;
	u64 ignored;
	u64 frames;
	u64 incomplete;
};

/**
 * struct dpled_universe - who feeds a universe; DDP uses the first for the whole display
 * @source: its owner
 * @owned_until_ms: unless the owner sends again
 * @priority: of the owner's last packet
 * @has_sequence: that packet had a number
 * @sequence: the number
 * @is_used: it has come in this stream
 * @frame: the number of the last frame that it was in
 */
struct dpled_universe {
	struct dpled_source_id source;
	u64 owned_until_ms;
	u8 priority;
	bool has_sequence;
	u8 sequence;
	bool is_used;
	u64 frame;
};

/**
 * struct dpled_stream - what is known of the show that is coming in; zero if there is none
 * @is_live: there is one
 * @protocol: that it uses
 * @last: its last data packet, whose own data is gone
 * @extent: how many universes it has used; with DDP, how many channels
 * @highest: the index of the highest of those universes
 * @has_repeated: it has started a second frame, so @extent is all that it sends
 * @has_sync: a push or sync packet has come
 * @sync_ms: when the last one did
 * @sync_source: who sent it
 * @sync_sequence: its number
 * @rival_until_ms: another source is waiting to take over
 * @filled: how much of @extent is in the frame that is being gathered
 * @due_ms: when to stop waiting for the rest of that frame, or 0
 */
struct dpled_stream {
	bool is_live;
	enum dpled_protocol_id protocol;
	struct dpled_packet last;
	u32 extent;
	u32 highest;
	bool has_repeated;
	bool has_sync;
	u64 sync_ms;
	struct dpled_source_id sync_source;
	u8 sync_sequence;
	u64 rival_until_ms;
	u32 filled;
	u64 due_ms;
};

/* Its user fills in the first four members, and zeroes the rest. */
struct dpled_receiver {
	struct dpled_patch patch;
	/* Of silence; 0 holds the last frame. */
	u32 blank_after_ms;
	const struct dpled_receiver_ops *ops;
	void *context;

	struct dpled_receiver_counts counts;
	struct dpled_stream stream;
	struct dpled_universe *universes;
	u8 *channels;
	u64 frame;
	u64 now_ms;
	u64 heard_ms;
	bool is_lit;
	u32 warned;
	u64 next_note_ms;
	u64 reply_second;
	u32 replies;
};

/* Takes all the memory that the receiver will ever need. */
int dpled_receiver_init(struct dpled_receiver *receiver, struct dpled_error *err);
void dpled_receiver_fini(struct dpled_receiver *receiver);

void dpled_receiver_take(struct dpled_receiver *receiver, const struct dpled_datagram *datagram,
			 u64 now_ms);

/* Does what is due by now. Returns when to call again, or DPLED_RECEIVER_NEVER. */
u64 dpled_receiver_tick(struct dpled_receiver *receiver, u64 now_ms);

#endif

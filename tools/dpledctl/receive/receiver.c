// SPDX-License-Identifier: GPL-2.0
/* Decides whose packets count, and where one frame ends and the next begins. */

#include "receiver.h"

/* E1.31: a packet less than this far behind is late, and one further is from a new start. */
#define DPLED_LATE_WINDOW	20
/* How long a frame that has its last universe waits for those that were overtaken. */
#define DPLED_REORDER_MS	100
/* The pause after which another protocol of the same priority may take the display. */
#define DPLED_SWITCH_MS		200
/* Replies are larger than queries, whose sender's address may be forged. */
#define DPLED_QUERIES_A_SECOND	10

enum dpled_warning {
	DPLED_WARN_MALFORMED,
	DPLED_WARN_UNSUPPORTED,
	DPLED_WARN_UNIVERSE,
	DPLED_WARN_OFFSET,
	DPLED_WARN_SECOND_SOURCE,
	DPLED_WARN_SYNC_LOST,
	DPLED_WARN_NO_FRAME,
};

int dpled_receiver_init(struct dpled_receiver *receiver, struct dpled_error *err)
{
	receiver->frame = 1;
	receiver->channels = calloc(receiver->patch.channels, 1);
	receiver->universes = calloc(receiver->patch.universes, sizeof(*receiver->universes));
	if (receiver->channels && receiver->universes)
		return 0;
	dpled_receiver_fini(receiver);

	return dpled_fail(err, -ENOMEM, "out of memory");
}

void dpled_receiver_fini(struct dpled_receiver *receiver)
{
	free(receiver->channels);
	free(receiver->universes);
	receiver->channels = NULL;
	receiver->universes = NULL;
}

static __printf(4, 5) void dpled_warn_once(struct dpled_receiver *receiver,
					   enum dpled_warning warning,
					   const struct dpled_datagram *about,
					   const char *format, ...)
{
	struct dpled_error line;
	va_list args;

	if (receiver->warned & BIT(warning))
		return;
	receiver->warned |= BIT(warning);

	va_start(args, format);
	vsnprintf(line.text, sizeof(line.text), format, args);
	va_end(args);
	if (about)
		dpled_error_prefix(&line, "%s from %s: ", dpled_protocols[about->protocol]->name,
				   dpled_address_text(about->sender).text);
	dpled_error_prefix(&line, "warning: ");
	receiver->ops->say(receiver->context, line.text);
}

static bool dpled_same_source(const struct dpled_source_id *a, const struct dpled_source_id *b)
{
	return !memcmp(a, b, sizeof(*a));
}

static bool dpled_is_behind(u8 sequence, u8 latest)
{
	return (u8)(latest - sequence) < DPLED_LATE_WINDOW;
}

static void dpled_frame_start(struct dpled_receiver *receiver)
{
	receiver->frame++;
	receiver->stream.filled = 0;
	receiver->stream.due_ms = 0;
}

/* What did not come stays as it was in the frame before. */
static void dpled_frame_show(struct dpled_receiver *receiver)
{
	if (!receiver->stream.filled)
		return;

	receiver->counts.frames++;
	receiver->counts.incomplete += receiver->stream.filled < receiver->stream.extent;
	receiver->is_lit = true;
	receiver->ops->show(receiver->context, receiver->channels);
	dpled_frame_start(receiver);
}

static void dpled_frame_blank(struct dpled_receiver *receiver)
{
	memset(receiver->channels, 0, receiver->patch.channels);
	receiver->is_lit = false;
	receiver->ops->show(receiver->context, receiver->channels);
	dpled_frame_start(receiver);
}

static void dpled_stream_end(struct dpled_receiver *receiver)
{
	const struct dpled_stream *stream = &receiver->stream;

	if (stream->due_ms)
		dpled_frame_show(receiver);
	if (stream->filled && !receiver->counts.frames)
		dpled_warn_once(receiver, DPLED_WARN_NO_FRAME, NULL,
				"%s stopped before its first frame was whole: no %s came",
				dpled_protocols[stream->protocol]->name,
				stream->protocol == DPLED_DDP ? "push" : "last universe");

	memset(receiver->universes, 0, receiver->patch.universes * sizeof(*receiver->universes));
	receiver->stream = (struct dpled_stream){};
}

static void dpled_stream_start(struct dpled_receiver *receiver,
			       const struct dpled_datagram *datagram)
{
	char line[64];

	dpled_stream_end(receiver);
	receiver->stream.is_live = true;
	receiver->stream.protocol = datagram->protocol;

	/* No sender may flood the log. */
	if (receiver->now_ms < receiver->next_note_ms)
		return;
	receiver->next_note_ms = receiver->now_ms + MSEC_PER_SEC;
	snprintf(line, sizeof(line), "receiving %s from %s",
		 dpled_protocols[datagram->protocol]->name,
		 dpled_address_text(datagram->sender).text);
	receiver->ops->say(receiver->context, line);
}

/* A higher priority takes over at once. Of two that are equal, the first keeps what it has. */
static bool dpled_stream_admits(struct dpled_receiver *receiver,
				const struct dpled_datagram *datagram,
				const struct dpled_packet *packet, struct dpled_universe *universe)
{
	struct dpled_stream *stream = &receiver->stream;
	bool is_other_protocol = stream->protocol != datagram->protocol;
	u8 priority = is_other_protocol ? stream->last.priority : universe->priority;
	bool is_contested;

	if (is_other_protocol)
		is_contested = stream->is_live &&
			       (packet->priority != priority ||
				receiver->now_ms < receiver->heard_ms + DPLED_SWITCH_MS);
	else
		is_contested = receiver->now_ms < universe->owned_until_ms &&
			       !dpled_same_source(&universe->source, &packet->source);

	if (is_contested && packet->priority <= priority) {
		if (packet->priority == priority)
			dpled_warn_once(receiver, DPLED_WARN_SECOND_SOURCE, datagram,
					"ignored while another sender has the display");
		stream->rival_until_ms = receiver->now_ms +
					 dpled_protocols[datagram->protocol]->timeout_ms;
		return false;
	}

	if (!stream->is_live || is_other_protocol)
		dpled_stream_start(receiver, datagram);
	if (receiver->now_ms >= universe->owned_until_ms ||
	    !dpled_same_source(&universe->source, &packet->source)) {
		universe->has_sequence = false;
		/* The last owner's half of a frame is not worth showing. */
		if (universe->frame == receiver->frame)
			dpled_frame_start(receiver);
	}

	return true;
}

/* How many of a packet's channels fall on the display, if they start at @offset. */
static u32 dpled_channels_shown(const struct dpled_receiver *receiver,
				const struct dpled_packet *packet, u32 offset)
{
	const struct dpled_patch *patch = &receiver->patch;
	u32 length = min(packet->length, patch->channels - offset);

	return receiver->stream.protocol == DPLED_DDP ? length :
							min(length, patch->universe_channels);
}

/* Some senders of DDP and Art-Net never change the number, so there the channels must match too. */
static bool dpled_is_late(const struct dpled_receiver *receiver, const struct dpled_packet *packet,
			  const struct dpled_universe *universe, u32 offset)
{
	const struct dpled_stream *stream = &receiver->stream;

	if (!packet->has_sequence || !universe->has_sequence)
		return false;
	if (stream->protocol == DPLED_E131)
		return dpled_is_behind(packet->sequence, universe->sequence);
	/* DDP's four bits go round several times in a frame, and tell only of duplicates. */
	if (packet->sequence != universe->sequence)
		return stream->protocol == DPLED_ARTNET &&
		       dpled_is_behind(packet->sequence, universe->sequence);

	return packet->universe == stream->last.universe && packet->offset == stream->last.offset &&
	       packet->length == stream->last.length && packet->push == stream->last.push &&
	       !memcmp(receiver->channels + offset, packet->data,
		       dpled_channels_shown(receiver, packet, offset));
}

static bool dpled_waits_for_sync(struct dpled_receiver *receiver,
				 const struct dpled_datagram *datagram,
				 const struct dpled_packet *packet)
{
	const struct dpled_protocol *protocol = dpled_protocols[datagram->protocol];
	struct dpled_stream *stream = &receiver->stream;

	if (packet->sync_universe != stream->last.sync_universe) {
		stream->has_sync = false;
		if (packet->sync_universe)
			receiver->ops->join(receiver->context, packet->sync_universe);
	}
	if (!stream->has_sync || receiver->now_ms < stream->sync_ms + protocol->sync_timeout_ms)
		return stream->has_sync;
	if (datagram->protocol != DPLED_E131 || packet->outlasts_sync)
		return false;

	dpled_warn_once(receiver, DPLED_WARN_SYNC_LOST, datagram,
			"its sync packets have stopped, and it asks that the picture wait for them");

	return true;
}

static void dpled_store(struct dpled_receiver *receiver, const struct dpled_packet *packet,
			struct dpled_universe *universe, u32 offset)
{
	memcpy(receiver->channels + offset, packet->data,
	       dpled_channels_shown(receiver, packet, offset));
	universe->source = packet->source;
	universe->priority = packet->priority;
	universe->has_sequence = packet->has_sequence;
	universe->sequence = packet->sequence;
	universe->frame = receiver->frame;
	receiver->stream.last = *packet;
}

static void dpled_take_push(struct dpled_receiver *receiver)
{
	receiver->stream.has_sync = true;
	receiver->stream.sync_ms = receiver->now_ms;
	dpled_frame_show(receiver);
}

/* A sender that never pushes is known by starting again at channel 0. */
static void dpled_gather_ddp(struct dpled_receiver *receiver, const struct dpled_packet *packet,
			     u32 offset, bool waits)
{
	u32 length = dpled_channels_shown(receiver, packet, offset);
	struct dpled_stream *stream = &receiver->stream;

	if (!offset && !waits && !packet->push && stream->filled &&
	    stream->filled >= stream->extent) {
		stream->has_repeated = true;
		dpled_frame_show(receiver);
	}

	dpled_store(receiver, packet, receiver->universes, offset);
	if (length)
		stream->extent = max(stream->extent, offset + length);
	stream->filled = min(stream->filled + length, stream->extent);

	if (packet->push)
		dpled_take_push(receiver);
	else if (!waits && stream->has_repeated && offset + length == stream->extent)
		dpled_frame_show(receiver);
}

static const struct dpled_universe *dpled_last_universe(const struct dpled_receiver *receiver)
{
	const struct dpled_stream *stream = &receiver->stream;

	return &receiver->universes[stream->has_repeated ? stream->highest :
							   receiver->patch.universes - 1];
}

/*
 * Without sync packets, a frame ends when all its universes have come. If one is lost, it ends
 * when the next frame begins, or soon after its last universe.
 */
static void dpled_gather_universe(struct dpled_receiver *receiver,
				  const struct dpled_packet *packet, u32 index, bool waits)
{
	struct dpled_universe *universe = &receiver->universes[index];
	struct dpled_stream *stream = &receiver->stream;
	const struct dpled_universe *last = dpled_last_universe(receiver);
	/* The first universe after the last: only an equal number shows that it was overtaken. */
	bool wraps = !index && last->frame == receiver->frame &&
		     !(packet->has_sequence && packet->sequence == last->sequence);
	bool repeats = universe->frame == receiver->frame;

	stream->has_repeated |= repeats;
	if (!waits && (repeats || wraps))
		dpled_frame_show(receiver);

	stream->filled += universe->frame != receiver->frame;
	stream->extent += !universe->is_used;
	stream->highest = max(stream->highest, index);
	universe->is_used = true;
	dpled_store(receiver, packet, universe, index * receiver->patch.universe_channels);

	stream->due_ms = 0;
	if (waits)
		return;
	if (stream->filled == (stream->has_repeated ? stream->extent : receiver->patch.universes))
		dpled_frame_show(receiver);
	else if (dpled_last_universe(receiver)->frame == receiver->frame || (wraps && !repeats))
		stream->due_ms = receiver->now_ms + DPLED_REORDER_MS;
}

static bool dpled_take_data(struct dpled_receiver *receiver, const struct dpled_datagram *datagram,
			    const struct dpled_packet *packet)
{
	const struct dpled_patch *patch = &receiver->patch;
	u32 first = patch->first[datagram->protocol], index = packet->universe - first, offset;
	struct dpled_universe *universe;
	bool waits;

	if (index >= patch->universes) {
		dpled_warn_once(receiver, DPLED_WARN_UNIVERSE, datagram,
				"universe %u is not the display's, which are %u to %u; see --universe",
				packet->universe, first, first + patch->universes - 1);
		return false;
	}
	if ((u64)packet->offset + packet->length > patch->channels &&
	    datagram->protocol == DPLED_DDP)
		dpled_warn_once(receiver, DPLED_WARN_OFFSET, datagram,
				"channel %llu is not the display's, which are 1 to %u",
				(u64)packet->offset + packet->length, patch->channels);

	universe = &receiver->universes[index];
	offset = index * patch->universe_channels + min(packet->offset, patch->channels);
	if (!dpled_stream_admits(receiver, datagram, packet, universe))
		return false;

	receiver->heard_ms = receiver->now_ms;
	universe->owned_until_ms = receiver->now_ms +
				   dpled_protocols[datagram->protocol]->timeout_ms;
	if (dpled_is_late(receiver, packet, universe, offset)) {
		receiver->counts.late++;
		return true;
	}

	waits = dpled_waits_for_sync(receiver, datagram, packet);
	if (datagram->protocol == DPLED_DDP)
		dpled_gather_ddp(receiver, packet, offset, waits);
	else
		dpled_gather_universe(receiver, packet, index, waits);

	return true;
}

static bool dpled_take_sync(struct dpled_receiver *receiver, const struct dpled_datagram *datagram,
			    const struct dpled_packet *packet)
{
	struct dpled_stream *stream = &receiver->stream;

	if (!stream->is_live || stream->protocol != datagram->protocol ||
	    !dpled_same_source(&stream->last.source, &packet->source) ||
	    stream->last.sync_universe != packet->sync_universe)
		return false;

	if (datagram->protocol == DPLED_E131 && stream->has_sync &&
	    dpled_same_source(&stream->sync_source, &packet->source) &&
	    dpled_is_behind(packet->sequence, stream->sync_sequence)) {
		receiver->counts.late++;
		return true;
	}
	stream->sync_source = packet->source;
	stream->sync_sequence = packet->sequence;
	dpled_take_push(receiver);

	return true;
}

/* An E1.31 source gives up one universe. The stream ends with the last. */
static bool dpled_take_end(struct dpled_receiver *receiver, const struct dpled_packet *packet)
{
	u32 index = packet->universe - receiver->patch.first[DPLED_E131], i;
	bool has_rival = receiver->now_ms < receiver->stream.rival_until_ms;
	struct dpled_universe *universe;

	if (receiver->stream.protocol != DPLED_E131 || index >= receiver->patch.universes)
		return false;
	universe = &receiver->universes[index];
	if (!universe->owned_until_ms || !dpled_same_source(&universe->source, &packet->source))
		return false;
	if (dpled_is_behind(packet->sequence, universe->sequence)) {
		receiver->counts.late++;
		return true;
	}

	universe->owned_until_ms = 0;
	for (i = 0; i < receiver->patch.universes; i++)
		if (receiver->now_ms < receiver->universes[i].owned_until_ms)
			return true;

	dpled_stream_end(receiver);
	if (receiver->blank_after_ms && receiver->is_lit && !has_rival)
		dpled_frame_blank(receiver);

	return true;
}

static bool dpled_take_query(struct dpled_receiver *receiver, const struct dpled_datagram *datagram,
			     const struct dpled_packet *packet)
{
	const struct dpled_protocol *protocol = dpled_protocols[datagram->protocol];
	u64 second = receiver->now_ms / MSEC_PER_SEC;
	u8 reply[DPLED_MAX_REPLY];
	size_t size;
	u32 i;

	if (second != receiver->reply_second)
		receiver->replies = 0;
	receiver->reply_second = second;
	if (receiver->replies == DPLED_QUERIES_A_SECOND)
		return false;
	receiver->replies++;

	for (i = 0; (size = protocol->reply(reply, i, packet, &receiver->patch, datagram->local));
	     i++)
		receiver->ops->reply(receiver->context, datagram, reply, size);

	return i;
}

void dpled_receiver_take(struct dpled_receiver *receiver, const struct dpled_datagram *datagram,
			 u64 now_ms)
{
	struct dpled_packet packet = { .priority = DPLED_USUAL_PRIORITY };
	const char *fault;
	bool used = false;

	dpled_receiver_tick(receiver, now_ms);
	receiver->counts.packets++;

	dpled_put_be32(datagram->sender, packet.source.bytes);
	fault = dpled_protocols[datagram->protocol]->parse(&packet, datagram->bytes,
							   datagram->size);
	if (fault) {
		receiver->counts.malformed++;
		dpled_warn_once(receiver, DPLED_WARN_MALFORMED, datagram,
				"packet dropped: %s", fault);
		return;
	}

	switch (packet.kind) {
	case DPLED_PACKET_DATA:
		used = dpled_take_data(receiver, datagram, &packet);
		break;
	case DPLED_PACKET_SYNC:
		used = dpled_take_sync(receiver, datagram, &packet);
		break;
	case DPLED_PACKET_END:
		used = dpled_take_end(receiver, &packet);
		break;
	case DPLED_PACKET_QUERY:
		used = dpled_take_query(receiver, datagram, &packet);
		break;
	case DPLED_PACKET_UNSUPPORTED:
		dpled_warn_once(receiver, DPLED_WARN_UNSUPPORTED, datagram,
				"its kind of pixel is not known; allowed: RGB, 8 bits each");
		break;
	case DPLED_PACKET_OTHER:
		break;
	}
	receiver->counts.ignored += !used;
}

u64 dpled_receiver_tick(struct dpled_receiver *receiver, u64 now_ms)
{
	const struct dpled_stream *stream = &receiver->stream;
	u64 end_ms = receiver->heard_ms + dpled_protocols[stream->protocol]->timeout_ms;
	u64 blank_ms = receiver->heard_ms + receiver->blank_after_ms;
	u64 next_ms = DPLED_RECEIVER_NEVER;

	receiver->now_ms = now_ms;
	if (stream->due_ms && now_ms >= stream->due_ms)
		dpled_frame_show(receiver);
	if (stream->is_live && now_ms >= end_ms)
		dpled_stream_end(receiver);
	if (receiver->blank_after_ms && receiver->is_lit && now_ms >= blank_ms)
		dpled_frame_blank(receiver);

	if (stream->is_live)
		next_ms = stream->due_ms ?: end_ms;
	if (receiver->blank_after_ms && receiver->is_lit)
		next_ms = min(next_ms, blank_ms);

	return next_ms;
}

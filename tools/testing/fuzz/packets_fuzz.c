// SPDX-License-Identifier: GPL-2.0
/*
 * A conversation with dpledctl receive. The first byte picks the options. Each datagram then has
 * a byte for its protocol and sender, one for the time since the last, and one for its size.
 */

#include "dpledctl/receive/receiver.h"
#include "fuzz.h"

/* Three universes. */
#define FUZZ_WIDTH	32
#define FUZZ_HEIGHT	12
#define FUZZ_HEADER	3
/* Added to the size by the top bit of the first byte, as zeroes. */
#define FUZZ_PADDING	512

static void fuzz_show(void *context, const u8 *channels)
{
	memcpy(context, channels, FUZZ_WIDTH * FUZZ_HEIGHT * DPLED_COLOURS);
}

static void fuzz_reply(void *context, const struct dpled_datagram *query, const u8 *bytes,
		       size_t size)
{
	struct dpled_packet packet = {};

	fuzz_expect(size <= DPLED_MAX_REPLY, "a reply has %zu bytes", size);
	fuzz_expect(!dpled_protocols[query->protocol]->parse(&packet, bytes, size) &&
		    packet.kind == DPLED_PACKET_OTHER, "another receiver would act on a reply");
}

static void fuzz_join(void *context, u16 universe)
{
	fuzz_expect(universe && universe <= DPLED_E131_MAX_UNIVERSE, "joins %u", universe);
}

static void fuzz_say(void *context, const char *text)
{
	for (; *text; text++)
		fuzz_expect(isprint((u8)*text), "the log gets byte %u", (u8)*text);
}

static const struct dpled_receiver_ops fuzz_ops = {
	.show = fuzz_show,
	.reply = fuzz_reply,
	.join = fuzz_join,
	.say = fuzz_say,
};

/* A malformed datagram must change nothing but the counts. */
static void fuzz_take(struct dpled_receiver *receiver, const struct dpled_datagram *datagram,
		      u64 now_ms)
{
	u8 before[FUZZ_WIDTH * FUZZ_HEIGHT * DPLED_COLOURS];
	u64 malformed = receiver->counts.malformed, frame;

	fuzz_expect(dpled_receiver_tick(receiver, now_ms) > now_ms, "asks to wake in the past");
	memcpy(before, receiver->channels, sizeof(before));
	frame = receiver->frame;

	dpled_receiver_take(receiver, datagram, now_ms);
	fuzz_expect(receiver->counts.malformed == malformed ||
		    (receiver->frame == frame &&
		     !memcmp(before, receiver->channels, sizeof(before))),
		    "a malformed packet was used");
	fuzz_expect(receiver->stream.filled <= receiver->stream.extent, "a frame is overfull");
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	u8 shown[FUZZ_WIDTH * FUZZ_HEIGHT * DPLED_COLOURS];
	struct dpled_receiver receiver = { .ops = &fuzz_ops, .context = shown };
	struct dpled_error err = {};
	size_t at, length;
	u64 now_ms = 1;

	if (!size)
		return 0;
	receiver.blank_after_ms = data[0] & BIT(0) ? MSEC_PER_SEC : 0;
	fuzz_expect(!dpled_patch_init(&receiver.patch, FUZZ_WIDTH, FUZZ_HEIGHT,
				      data[0] & BIT(1) ? 512 : 510, data[0] & BIT(2) ? 32766 : 1,
				      &err) &&
		    !dpled_receiver_init(&receiver, &err), "%s", err.text);

	for (at = 1; at + FUZZ_HEADER <= size; at += FUZZ_HEADER + length) {
		struct dpled_datagram datagram = {
			.protocol = FIELD_GET(GENMASK(1, 0), data[at]) % DPLED_PROTOCOLS,
			.sender = FIELD_GET(GENMASK(3, 2), data[at]),
		};
		u8 *bytes;

		length = min_t(size_t, data[at + 2], size - at - FUZZ_HEADER);
		datagram.size = length + (data[at] & BIT(7) ? FUZZ_PADDING : 0);
		bytes = calloc(1, datagram.size);
		datagram.bytes = memcpy(bytes, data + at + FUZZ_HEADER, length);
		now_ms += data[at + 1] * data[at + 1];
		fuzz_take(&receiver, &datagram, now_ms);
		free(bytes);
	}
	dpled_receiver_fini(&receiver);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* Packets in, frames and replies out. There are no sockets, and the clock is a variable. */

#include "kselftest_harness.h"

#include "compose.h"
#include "dpledctl/receive/network.h"

/* Four universes, the last of them short. */
#define WIDTH		40
#define HEIGHT		16
#define CHANNELS	(WIDTH * HEIGHT * 3)
#define PARTS		4
#define PART		510

#define DDP(...)	((struct message){ .protocol = DPLED_DDP, __VA_ARGS__ })
#define E131(...)	((struct message){ .protocol = DPLED_E131, __VA_ARGS__ })
#define ARTNET(...)	((struct message){ .protocol = DPLED_ARTNET, __VA_ARGS__ })

static struct dpled_receiver receiver;
static struct dpled_error err;
static u64 now = 1000000;

static u8 picture[CHANNELS];
/* Each frame that was shown: a letter for each part, or _ for black, then a space. */
static char frames[4096];
static char said[4096];
static u8 replies[64][DPLED_MAX_REPLY + 1];
static size_t reply_size;
static u32 reply_count, joined;

static void on_show(void *unused, const u8 *channels)
{
	size_t length = strlen(frames);

	memcpy(picture, channels, CHANNELS);
	for (u32 i = 0; i < PARTS && length + PARTS + 2 < sizeof(frames); i++)
		frames[length++] = channels[i * PART] ?: '_';
	strcpy(frames + length, length + 2 < sizeof(frames) ? " " : "");
}

static void on_reply(void *unused, const struct dpled_datagram *query, const u8 *bytes, size_t size)
{
	memcpy(replies[reply_count++ % ARRAY_SIZE(replies)], bytes, size);
	reply_size = size;
}

static void on_join(void *unused, u16 universe)
{
	joined = universe;
}

static void on_say(void *unused, const char *text)
{
	snprintf(said + strlen(said), sizeof(said) - strlen(said), "%s\n", text);
}

static void start_with(u32 universe_channels, u32 first)
{
	static const struct dpled_receiver_ops ops = { on_show, on_reply, on_join, on_say };

	dpled_receiver_fini(&receiver);
	receiver = (struct dpled_receiver){ .ops = &ops };
	frames[0] = '\0';
	said[0] = '\0';
	if (dpled_patch_init(&receiver.patch, WIDTH, HEIGHT, universe_channels, first, &err) ||
	    dpled_receiver_init(&receiver, &err))
		abort();
}

static void start(void)
{
	start_with(PART, 1);
}

/* A copy of the exact size, so that a sanitizer sees any read beyond it. */
static void deliver(enum dpled_protocol_id protocol, u8 source, struct wire wire)
{
	u8 *copy = malloc(wire.size);
	struct dpled_datagram datagram = {
		.protocol = protocol,
		.sender = 0x7f000001 + source,
		.local = 0x7f000009,
		.bytes = memcpy(copy, wire.bytes, wire.size),
		.size = wire.size,
	};

	dpled_receiver_take(&receiver, &datagram, now);
	free(copy);
}

static void post(struct message message)
{
	deliver(message.protocol, message.source, compose(&message));
}

/* Sends the parts that @order names, as in "0123", filled with @letter. ! is a sync or push. */
static void parts(struct message message, char letter, const char *order)
{
	u8 data[PART];

	memset(data, letter, sizeof(data));
	for (; *order; order++) {
		u32 index = *order - '0';
		struct message part = message;

		if (*order != '!') {
			part.data = data;
			part.length = min_t(u32, PART, CHANNELS - index * PART);
			part.universe = 1 + index;
			part.offset = index * PART;
		}
		post(part);
	}
}

/* Wakes only when the receiver has asked to be woken. */
static void pass(u64 ms)
{
	u64 end = now + ms, wake;

	while ((wake = dpled_receiver_tick(&receiver, now)) <= end)
		now = wake;
	now = end;
}

/* The frames since the last call. */
static const char *shown(void)
{
	static char last[sizeof(frames)];

	snprintf(last, sizeof(last), "%.*s", max((int)strlen(frames) - 1, 0), frames);
	frames[0] = '\0';

	return last;
}

#define SHOWN(text)	do { const char *seen = shown(); EXPECT_STREQ(text, seen); } while (0)

TEST(every_channel_lands_in_its_place)
{
	u8 noise[CHANNELS + 1024];

	for (u32 i = 0; i < sizeof(noise); i++)
		noise[i] = random();

	/* Every universe has 512 channels, whether or not all are used. */
	for (u32 run = 0; run < 2 * DPLED_PROTOCOLS; run++) {
		u32 step = run % 2 ? 512 : 510;

		start_with(step, 300);
		memset(picture, 0, sizeof(picture));
		for (u32 i = 0; i < PARTS; i++) {
			struct message message = {
				.protocol = run / 2, .universe = 300 + i, .offset = i * step,
				.push = i == PARTS - 1, .data = noise + i * step, .length = 512,
			};

			post(message);
		}
		EXPECT_EQ(1, receiver.counts.frames);
		EXPECT_EQ(0, memcmp(picture, noise, CHANNELS));
	}
}

TEST(a_universe_of_510_ignores_its_last_two_channels)
{
	u8 data[512];

	start();
	memset(data, 'x', sizeof(data));
	parts(E131(), 'a', "12");
	post(E131(.universe = 1, .data = data, .length = sizeof(data)));
	parts(E131(), 'a', "3");
	SHOWN("xaaa");
}

TEST(first_universes)
{
	struct dpled_patch patch;

	ASSERT_EQ(0, dpled_patch_init(&patch, 256, 128, 510, DPLED_LOWEST_UNIVERSE, &err));
	EXPECT_EQ(193, patch.universes);
	EXPECT_EQ(1, patch.first[DPLED_E131]);
	EXPECT_EQ(0, patch.first[DPLED_ARTNET]);
	EXPECT_EQ(0, dpled_patch_init(&patch, 256, 128, 510, 63807, &err));
	EXPECT_EQ(-ERANGE, dpled_patch_init(&patch, 256, 128, 510, 63808, &err));
	EXPECT_TRUE(strstr(err.text, "allowed: 0 to 63807"));

	start_with(PART, 2);
	parts(ARTNET(), 'a', "00");
	EXPECT_EQ(2, receiver.counts.ignored);
	EXPECT_TRUE(strstr(said, "universe 1 is not the display's, which are 2 to 5"));
}

TEST(a_frame_waits_for_its_last_universe)
{
	start();
	parts(E131(), 'a', "012");
	pass(2000);
	SHOWN("");
	parts(E131(), 'a', "3");
	SHOWN("aaaa");

	parts(E131(.sequence = 1), 'b', "012");
	pass(60000);
	SHOWN("");
}

TEST(universes_in_any_order)
{
	start();
	parts(E131(.sequence = 1), 'a', "3210");
	parts(E131(.sequence = 2), 'b', "1302");
	parts(E131(.sequence = 3), 'c', "0132");
	SHOWN("aaaa bbbb cccc");

	start();
	parts(ARTNET(), 'a', "3210");
	pass(200);
	SHOWN("_aaa aaaa");
}

TEST(a_lost_universe_spoils_one_frame_only)
{
	static const char *const cases[][2] = {
		{ "123", "aaaa abbb cccc dddd" },
		{ "013", "aaaa bbab cccc dddd" },
		{ "012", "aaaa bbba cccc dddd" },
	};

	for (u32 run = 0; run < 2 * ARRAY_SIZE(cases); run++) {
		const char *lossy = cases[run / 2][0];
		struct message message = ARTNET();

		/* Once without sequence numbers, and once with. */
		if (run % 2)
			message.protocol = DPLED_E131;
		start();
		for (u32 i = 0; i < 4; i++, message.sequence += run % 2)
			parts(message, 'a' + i, i == 1 ? lossy : "0123");
		SHOWN(cases[run / 2][1]);
		EXPECT_EQ(1, receiver.counts.incomplete);
	}
}

TEST(the_last_frame_is_shown_despite_a_loss)
{
	start();
	parts(E131(), 'a', "013");
	pass(200);
	SHOWN("aa_a");
}

TEST(joining_in_the_middle_of_a_frame)
{
	start();
	parts(E131(.sequence = 1), 'a', "23");
	parts(E131(.sequence = 2), 'b', "0123");
	parts(E131(.sequence = 3), 'c', "0123");
	SHOWN("__aa bbbb cccc");
}

TEST(a_sender_with_fewer_pixels)
{
	start();
	parts(ARTNET(), 'a', "01");
	parts(ARTNET(), 'b', "01");
	parts(ARTNET(), 'c', "01");
	SHOWN("aa__ bb__ cc__");

	start();
	parts(ARTNET(), 'a', "01");
	pass(6000);
	EXPECT_TRUE(strstr(said, "no last universe came"));
}

TEST(a_sender_that_grows)
{
	start();
	parts(ARTNET(), 'a', "00");
	parts(ARTNET(), 'b', "0123");
	pass(200);
	parts(ARTNET(), 'c', "0123");
	SHOWN("a___ a___ b___ bbbb cccc");
}

TEST(late_packets_and_new_starts)
{
	for (u32 protocol = DPLED_E131; protocol <= DPLED_ARTNET; protocol++) {
		static const u8 sequences[] = { 254, 255, 1, 255, 30, 11, 10 };

		start();
		for (u32 i = 0; i < ARRAY_SIZE(sequences); i++)
			parts((struct message){ .protocol = protocol, .sequence = sequences[i] },
			      'a' + i, "0123");
		SHOWN("aaaa bbbb cccc eeee gggg");
		EXPECT_EQ(8, receiver.counts.late);
	}
}

TEST(duplicates)
{
	start();
	parts(E131(.sequence = 5), 'a', "00112233");
	parts(E131(.sequence = 5), 'b', "0123");
	SHOWN("aaaa");

	start();
	parts(ARTNET(.sequence = 5), 'a', "00112233");
	parts(ARTNET(.sequence = 5), 'b', "0123");
	SHOWN("aaaa bbbb");

	start();
	parts(DDP(.sequence = 5, .push = true), 'a', "00");
	parts(DDP(.sequence = 5, .push = true), 'b', "0");
	SHOWN("a___ b___");
	EXPECT_EQ(1, receiver.counts.late);
}

TEST(ddp_waits_for_its_push)
{
	start();
	parts(DDP(), 'a', "0123");
	pass(1000);
	parts(DDP(.source = 1), 0, "!");
	SHOWN("");
	parts(DDP(), 0, "!!");
	SHOWN("aaaa");

	/* A lost push, and then an update of one part. */
	parts(DDP(), 'b', "0123");
	parts(DDP(), 'c', "3210!");
	parts(DDP(.push = true), 'd', "2");
	SHOWN("cccc ccdc");
}

TEST(ddp_that_never_pushes)
{
	start();
	parts(DDP(), 'a', "0123");
	parts(DDP(), 'b', "0123");
	parts(DDP(), 'c', "123");
	parts(DDP(), 'd', "0123");
	SHOWN("aaaa bbbb bccc dddd");
}

TEST(ddp_timecodes_types_and_offsets)
{
	struct wire wire = { { 0x51, 0, 1, 1, 0, 0, 0, 0, 0, 1, 9, 9, 9, 9, 'a' }, 15 };

	start();
	deliver(DPLED_DDP, 0, wire);
	SHOWN("a___");

	wire.bytes[2] = 0x1b;
	deliver(DPLED_DDP, 0, wire);
	EXPECT_TRUE(strstr(said, "allowed: RGB"));
	wire.bytes[2] = 0;
	wire.bytes[3] = 250;
	deliver(DPLED_DDP, 0, wire);
	EXPECT_EQ(2, receiver.counts.ignored);

	/* A sender that is too large pushes with a packet that is off the display. */
	parts(DDP(), 'b', "0123");
	post(DDP(.offset = U32_MAX, .push = true, .data = wire.bytes, .length = 9));
	SHOWN("bbbb");
	EXPECT_TRUE(strstr(said, "which are 1 to 1920"));
}

TEST(e131_sync)
{
	start();
	/* The standard has a receiver wait for sync packets only once it has had one. */
	parts(E131(.sequence = 1, .sync_universe = 999), 'a', "0123!");
	EXPECT_EQ(999, joined);
	parts(E131(.sequence = 2, .sync_universe = 999), 'b', "0123");
	pass(1000);
	parts(E131(.sequence = 2, .sync_universe = 998), 0, "!");
	parts(E131(.sequence = 1, .sync_universe = 999), 0, "!");
	SHOWN("aaaa");
	parts(E131(.sequence = 2, .sync_universe = 999), 0, "!");
	SHOWN("bbbb");

	for (u8 i = 3; i < 8; i++, pass(1000))
		parts(E131(.sequence = i, .sync_universe = 999), 'c', "0123");
	SHOWN("");
	parts(E131(.sequence = 8, .sync_universe = 999, .options = COMPOSE_FORCE_SYNC), 'd',
	      "0123");
	parts(E131(.sequence = 9), 'e', "0123");
	SHOWN("cccc dddd eeee");
}

TEST(artnet_sync)
{
	start();
	parts(ARTNET(), 'a', "0123!");
	parts(ARTNET(), 'b', "0123");
	parts(ARTNET(.source = 1), 0, "!");
	pass(3000);
	SHOWN("aaaa");
	parts(ARTNET(), 0, "!");
	SHOWN("bbbb");

	pass(4000);
	parts(ARTNET(), 'c', "0123");
	SHOWN("cccc");
}

TEST(priorities)
{
	start();
	parts(E131(.sequence = 1), 'a', "0123");
	parts(E131(.source = 1), 'x', "0123");
	EXPECT_TRUE(strstr(said, "another sender"));
	parts(E131(.sequence = 2), 'x', "01");
	parts(E131(.source = 2, .priority = 150), 'b', "0123");
	pass(2400);
	parts(E131(.sequence = 3), 'x', "0123");
	parts(DDP(), 'x', "0123!");
	SHOWN("aaaa bbbb");

	pass(100);
	parts(E131(.sequence = 4), 'c', "0123");
	SHOWN("cccc");
}

TEST(two_senders_may_share_the_display)
{
	start();
	parts(E131(), 'a', "01");
	parts(E131(.source = 1, .priority = 1), 'b', "23");
	SHOWN("aabb");
}

TEST(protocols_do_not_mix)
{
	start();
	parts(ARTNET(), 'a', "01");
	parts(DDP(), 'x', "0123!");
	parts(ARTNET(), 'a', "23");
	pass(200);
	parts(DDP(), 'b', "0123!");
	parts(E131(.priority = 101), 'c', "0123");
	SHOWN("aaaa bbbb cccc");
}

TEST(the_end_of_a_stream)
{
	start();
	receiver.blank_after_ms = 60000;
	parts(E131(.priority = 200), 'a', "0123");
	parts(E131(.source = 1, .sequence = 1, .options = COMPOSE_TERMINATED), 'x', "0123");
	parts(E131(.sequence = 1, .options = COMPOSE_TERMINATED), 'x', "012");
	SHOWN("aaaa");
	parts(E131(.sequence = 1, .options = COMPOSE_TERMINATED), 'x', "333");
	SHOWN("____");
	parts(E131(.source = 1), 'b', "0123");
	SHOWN("bbbb");
}

TEST(a_standby_takes_over_without_a_black_frame)
{
	start();
	receiver.blank_after_ms = 1000;
	parts(E131(.priority = 200), 'a', "0123");
	parts(E131(.source = 1), 'x', "0123");
	parts(E131(.sequence = 1, .options = COMPOSE_TERMINATED), 'x', "0123");
	parts(E131(.source = 1, .sequence = 1), 'b', "0123");
	SHOWN("aaaa bbbb");
}

TEST(each_source_numbers_its_own_sync_packets)
{
	start();
	parts(E131(.sequence = 9, .sync_universe = 999), 'a', "0123!");
	parts(E131(.source = 1, .priority = 101, .sync_universe = 999), 'b', "0123!");
	SHOWN("aaaa bbbb");
}

TEST(previews_and_other_start_codes_are_not_pixels)
{
	struct wire wire = compose(&E131(.universe = 4, .data = picture, .length = 3));

	start();
	parts(E131(), 'a', "012");
	parts(E131(.options = COMPOSE_PREVIEW), 'x', "3");
	wire.bytes[125] = 0xdd;
	deliver(DPLED_E131, 0, wire);
	SHOWN("");
	EXPECT_EQ(2, receiver.counts.ignored);
}

TEST(silence_holds_or_blanks)
{
	start();
	parts(DDP(), 'a', "0123!");
	pass(3600000);
	SHOWN("aaaa");

	start();
	receiver.blank_after_ms = 7000;
	parts(DDP(), 'b', "0123!");
	pass(6999);
	SHOWN("bbbb");
	pass(3600000);
	parts(DDP(), 'c', "1!");
	SHOWN("____ _c__");
}

TEST(every_cut_packet_is_malformed)
{
	for (u32 protocol = 0; protocol < DPLED_PROTOCOLS; protocol++) {
		struct wire wire = compose(&(struct message){ .protocol = protocol, .universe = 4,
					   .push = true, .data = picture, .length = 30 });
		u64 size = wire.size;

		start();
		while (wire.size--)
			deliver(protocol, 0, wire);
		pass(1000);
		EXPECT_EQ(size, receiver.counts.malformed);
		SHOWN("");
	}
}

TEST(wrong_fields_are_malformed)
{
	static const u8 cases[][3] = {
		{ DPLED_DDP, 0, 0x81 }, { DPLED_DDP, 8, 0xff },
		{ DPLED_E131, 1, 0 }, { DPLED_E131, 12, '8' }, { DPLED_E131, 16, 0x7f },
		{ DPLED_E131, 21, 3 }, { DPLED_E131, 38, 0x7f }, { DPLED_E131, 43, 1 },
		{ DPLED_E131, 108, 201 }, { DPLED_E131, 109, 0xff }, { DPLED_E131, 113, 0xff },
		{ DPLED_E131, 114, 0 }, { DPLED_E131, 115, 0x7f }, { DPLED_E131, 117, 1 },
		{ DPLED_E131, 118, 0 }, { DPLED_E131, 122, 2 }, { DPLED_E131, 124, 2 },
		{ DPLED_ARTNET, 0, 'a' }, { DPLED_ARTNET, 11, 13 }, { DPLED_ARTNET, 15, 0x80 },
		{ DPLED_ARTNET, 16, 0 }, { DPLED_ARTNET, 17, 1 },
	};

	start();
	for (u32 i = 0; i < ARRAY_SIZE(cases); i++) {
		struct wire wire = compose(&(struct message){ .protocol = cases[i][0],
					   .universe = 4, .data = picture, .length = 512 });

		wire.bytes[cases[i][1]] = cases[i][2];
		wire.size += 8;
		deliver(cases[i][0], 0, wire);
		ASSERT_EQ(i + 1, receiver.counts.malformed);
	}
	EXPECT_STREQ("warning: DDP from 127.0.0.1: packet dropped: its version is not 1\n", said);
}

TEST(ddp_queries)
{
	start();
	deliver(DPLED_DDP, 0, compose_ddp_query(251));
	EXPECT_EQ(0, memcmp(replies[0], "\x45\0\0\xfb\0\0\0\0\0", 9));
	EXPECT_EQ(reply_size, replies[0][9] + 10U);
	EXPECT_STREQ("{\"status\":{\"man\":\"dpled\",\"mod\":\"40x16\",\"push\":true}}",
		     (char *)replies[0] + 10);
	deliver(DPLED_DDP, 0, compose_ddp_query(250));
	EXPECT_TRUE(strstr((char *)replies[1] + 10, "\"ts\":0,\"l\":640,"));
	deliver(DPLED_DDP, 0, compose_ddp_query(7));
	EXPECT_EQ(10, reply_size);

	for (u32 i = 0; i < 100; i++)
		deliver(DPLED_DDP, 0, compose_ddp_query(251));
	EXPECT_EQ(10, reply_count);
	pass(1000);
	deliver(DPLED_DDP, 0, compose_ddp_query(251));
	EXPECT_EQ(11, reply_count);
}

TEST(artnet_polls)
{
	struct wire wire = compose_poll();

	start_with(PART, 0x2ff);
	deliver(DPLED_ARTNET, 0, wire);
	ASSERT_EQ(2, reply_count);
	EXPECT_EQ(239, reply_size);
	EXPECT_EQ(0, memcmp(replies[0], "Art-Net\0\0\x21\x7f\0\0\x09\x36\x19\0\0\x02\x0f", 20));
	EXPECT_EQ(0, memcmp(replies[0] + 172, "\0\x01\x80\0\0\0", 6));
	EXPECT_EQ(15, replies[0][190]);
	EXPECT_EQ(0, memcmp(replies[1] + 18, "\x03\0", 2));
	EXPECT_EQ(0, memcmp(replies[1] + 172, "\0\x03\x80\x80\x80\0", 6));
	EXPECT_EQ(0, memcmp(replies[1] + 190, "\0\x01\x02\0", 4));
	EXPECT_EQ(2, replies[1][211]);

	/* A poll for universes 0 to 0x200, and then one for 0 to 0x300. */
	wire.bytes[12] = 0x20;
	wire.bytes[14] = 2;
	wire.size = 18;
	deliver(DPLED_ARTNET, 0, wire);
	EXPECT_EQ(2, reply_count);
	wire.bytes[14] = 3;
	deliver(DPLED_ARTNET, 0, wire);
	EXPECT_EQ(4, reply_count);

	/* Two receivers must not keep each other talking. */
	memcpy(wire.bytes, replies[0], reply_size);
	wire.size = reply_size;
	deliver(DPLED_ARTNET, 0, wire);
	EXPECT_EQ(4, reply_count);
	EXPECT_EQ(0, receiver.counts.malformed);
}

TEST(from)
{
	static const char *const wrong[] = {
		"", ",", "10.0.0", "10.0.0.256", "10.0.0.0/", "10.0.0.0/33", "::1", "10.0.0.1,pc",
	};
	struct dpled_network_filter filter;

	ASSERT_EQ(0, dpled_network_parse_filter(&filter, NULL, "10.1.2.3, 192.168.1.9/24", &err));
	EXPECT_TRUE(dpled_network_allows(&filter, 0x0a010203));
	EXPECT_FALSE(dpled_network_allows(&filter, 0x0a010202));
	EXPECT_TRUE(dpled_network_allows(&filter, 0xc0a801ff));
	EXPECT_FALSE(dpled_network_allows(&filter, 0xc0a80001));

	for (u32 i = 0; i < ARRAY_SIZE(wrong); i++)
		EXPECT_EQ(-EINVAL, dpled_network_parse_filter(&filter, NULL, wrong[i], &err));
	EXPECT_EQ(-EINVAL, dpled_network_parse_filter(&filter, "", NULL, &err));
	EXPECT_EQ(-EINVAL, dpled_network_parse_filter(&filter, "10.0.0.1:4048", NULL, &err));
}

TEST_HARNESS_MAIN

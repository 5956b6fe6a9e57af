// SPDX-License-Identifier: GPL-2.0
/*
 * Sends to dpledctl receive, in a guest that has only its loopback.
 *
 * usage: receive-sender [OPTION...] DDP|E1.31|Art-Net ADDRESS <CHANNELS
 *   -u N       the first universe (1)
 *   -c N       channels in a universe (510)
 *   -s ADDRESS ends each frame with a sync packet to there
 *   -n N       sends so many frames, 60 a second, each unlike the last (1)
 *   -f N       the first frame's number (0)
 *   -q         sends a query instead, and prints the first reply
 * The address 239.255.0.0 stands for each universe's group.
 */

#include <arpa/inet.h>
#include <err.h>
#include <net/if.h>
#include <time.h>
#include <unistd.h>

#include "dpledctl/receive/tests/compose.h"

#define SENDER_RATE		60
#define SENDER_QUEUE		256
#define SENDER_GROUPS		0xefff0000
#define SENDER_SYNC_UNIVERSE	7000

static u8 channels[1 << 20];
static u32 channel_count, first = 1, first_frame, step = 510, address, sync_address;
static enum dpled_protocol_id protocol;
static struct mmsghdr messages[SENDER_QUEUE];
static u32 queued;
static int fd;

static void sender_open(void)
{
	struct if_nameindex *interfaces = if_nameindex();
	struct in_addr loopback = { htonl(INADDR_LOOPBACK) };
	struct timeval patience = { .tv_sec = 30 };
	int yes = 1;

	if (!interfaces || !interfaces[0].if_index || interfaces[1].if_index)
		errx(1, "this machine has a network; allowed: a guest with only its loopback");
	if_freenameindex(interfaces);

	fd = socket(AF_INET, SOCK_DGRAM, 0);
	if (fd < 0 || setsockopt(fd, IPPROTO_IP, IP_MULTICAST_IF, &loopback, sizeof(loopback)) ||
	    setsockopt(fd, SOL_SOCKET, SO_BROADCAST, &yes, sizeof(yes)) ||
	    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof(patience)))
		err(1, "socket");
}

/* A frame goes in one system call, since UML's are slow and the sender shares its processor. */
static void sender_flush(void)
{
	if (sendmmsg(fd, messages, queued, 0) != (int)queued)
		err(1, "sendmmsg");
	queued = 0;
}

static void sender_send(struct wire wire, u32 to, u16 universe)
{
	static const u16 ports[] = {
		[DPLED_DDP] = 4048, [DPLED_E131] = 5568, [DPLED_ARTNET] = 6454
	};
	static struct sockaddr_in names[SENDER_QUEUE];
	static struct iovec contents[SENDER_QUEUE];
	static struct wire wires[SENDER_QUEUE];

	if (queued == SENDER_QUEUE)
		sender_flush();

	wires[queued] = wire;
	contents[queued] = (struct iovec){ wires[queued].bytes, wire.size };
	names[queued] = (struct sockaddr_in){
		.sin_family = AF_INET,
		.sin_port = htons(ports[protocol]),
		.sin_addr.s_addr = htonl(to == SENDER_GROUPS ? to + universe : to),
	};
	messages[queued].msg_hdr = (struct msghdr){
		.msg_name = &names[queued],
		.msg_namelen = sizeof(*names),
		.msg_iov = &contents[queued],
		.msg_iovlen = 1,
	};
	queued++;
}

static void sender_frame(u32 number)
{
	struct message sync = {
		.protocol = protocol,
		.sequence = number % U8_MAX + 1,
		.sync_universe = sync_address ? SENDER_SYNC_UNIVERSE : 0,
	};
	struct message part = sync;

	for (part.universe = first; part.offset < channel_count; part.universe++) {
		part.data = channels + part.offset;
		part.length = min(step, channel_count - part.offset);
		part.push = !sync_address && part.offset + part.length == channel_count;
		sender_send(compose(&part), address, part.universe);
		part.offset += step;
	}
	if (sync_address)
		sender_send(compose(&sync), sync_address, SENDER_SYNC_UNIVERSE);
	sender_flush();
}

/* A sender that was held up carries on from there, and lets the receiver run first. */
static void sender_play(u32 frames)
{
	const u64 period = NSEC_PER_SEC / SENDER_RATE;
	struct timespec time;
	u64 due = 0, now;
	u32 number, i;

	channel_count = fread(channels, 1, sizeof(channels), stdin);
	for (number = 0; number < frames; number++) {
		clock_gettime(CLOCK_MONOTONIC, &time);
		now = time.tv_sec * NSEC_PER_SEC + time.tv_nsec;
		due = max(due + period, now + period / 4);
		time = (struct timespec){ due / NSEC_PER_SEC, due % NSEC_PER_SEC };
		clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &time, NULL);

		/* The last frame is the input itself. */
		for (i = 0; i < channel_count; i++)
			channels[i] += number ? 1 : 1 - frames;
		sender_frame(first_frame + number);
	}
}

static void sender_query(void)
{
	ssize_t size;

	sender_send(protocol == DPLED_DDP ? compose_ddp_query(250) : compose_poll(), address, 0);
	sender_flush();
	size = recv(fd, channels, sizeof(channels), 0);
	if (size < 0)
		err(1, "no reply");
	fwrite(channels, 1, size, stdout);
}

int main(int argc, char **argv)
{
	bool queries = false;
	u32 frames = 1;
	int option;

	while ((option = getopt(argc, argv, "u:c:s:n:f:q")) != -1) {
		if (option == 'u')
			first = atoi(optarg);
		else if (option == 'c')
			step = clamp(atoi(optarg), 1, DPLED_DMX_CHANNELS);
		else if (option == 's')
			sync_address = inet_network(optarg);
		else if (option == 'n')
			frames = atoi(optarg);
		else if (option == 'f')
			first_frame = atoi(optarg);
		else if (option == 'q')
			queries = true;
		else
			return 2;
	}
	if (argc - optind != 2)
		errx(2, "usage: receive-sender [OPTION...] PROTOCOL ADDRESS");
	while (strcmp(argv[optind], dpled_protocols[protocol]->name))
		if (++protocol == DPLED_PROTOCOLS)
			errx(2, "%s is not known; allowed: DDP, E1.31, Art-Net", argv[optind]);
	address = inet_network(argv[optind + 1]);
	if (protocol == DPLED_DDP)
		step = COMPOSE_DDP_CHANNELS;

	sender_open();
	if (queries)
		sender_query();
	else
		sender_play(frames);

	return 0;
}

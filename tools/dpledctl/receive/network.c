// SPDX-License-Identifier: GPL-2.0
/*
 * A socket can join only 20 groups, so each group has its own. A port that is bound to all
 * addresses hears those groups too, and their sockets only hold the membership.
 *
 * A port that is bound to one address hears no multicast or broadcast. Then the groups' sockets
 * are read as well, with some for broadcasts, and the kernel's time stamps restore the order.
 */

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "file.h"
#include "network.h"

/* 239.255.0.0, plus the universe. */
#define DPLED_E131_GROUPS	0xefff0000

#define DPLED_SYNC_SOCKET	DPLED_PROTOCOLS
/* The network's own broadcast address and 255.255.255.255, for DDP and for Art-Net. */
#define DPLED_BROADCAST_SOCKETS	4

#define DPLED_MAX_DATAGRAM	65536
/* More than any packet of E1.31 or Art-Net. */
#define DPLED_MAX_DMX_DATAGRAM	1536
#define DPLED_READ_DATAGRAMS	64
#define DPLED_BATCH_DATAGRAMS	2048
#define DPLED_BATCH_BYTES	(2 << 20)
#define DPLED_BATCH_EVENTS	256
/* Only root gets more than net.core.rmem_max. */
#define DPLED_SOCKET_BUFFER	(4 << 20)

struct dpled_arrival {
	struct dpled_datagram datagram;
	u64 time_ns;
};

/* How far one dpled_network_read() has come. @reads includes what was refused. */
struct dpled_batch {
	u32 count;
	u32 reads;
	size_t used;
};

/* Not a group or a broadcast address. */
static bool dpled_is_own_port(const struct dpled_network *network, const struct dpled_socket *sock)
{
	return sock - network->sockets < DPLED_PROTOCOLS;
}

static struct sockaddr_in dpled_socket_address(u32 address, u16 port)
{
	return (struct sockaddr_in){
		.sin_family = AF_INET,
		.sin_port = htons(port),
		.sin_addr.s_addr = htonl(address),
	};
}

static u32 dpled_address_of(const struct sockaddr *address)
{
	return ntohl(((const struct sockaddr_in *)address)->sin_addr.s_addr);
}

static bool dpled_is_ipv4(const struct ifaddrs *entry)
{
	return entry->ifa_addr && entry->ifa_addr->sa_family == AF_INET;
}

static void dpled_set_option(int fd, int level, int name, int value)
{
	setsockopt(fd, level, name, &value, sizeof(value));
}

static void dpled_socket_close(struct dpled_socket *sock)
{
	if (sock->fd >= 0)
		close(sock->fd);
	sock->fd = -1;
}

/* Returns 0 or a negative errno. Whether or not it @shares the port, later sockets may. */
static int dpled_socket_open(struct dpled_network *network, struct dpled_socket *sock,
			     enum dpled_protocol_id protocol, u32 address, bool shares)
{
	struct sockaddr_in name = dpled_socket_address(address, dpled_protocols[protocol]->port);
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = sock };
	int fd = socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0), ret;

	*sock = (struct dpled_socket){ .fd = fd, .protocol = protocol };
	if (fd < 0)
		return -errno;

	dpled_set_option(fd, SOL_SOCKET, SO_REUSEADDR, shares);
	dpled_set_option(fd, SOL_SOCKET, SO_RCVBUF, DPLED_SOCKET_BUFFER);
	dpled_set_option(fd, SOL_SOCKET, SO_RCVBUFFORCE, DPLED_SOCKET_BUFFER);
	dpled_set_option(fd, SOL_SOCKET, SO_TIMESTAMPNS, true);
	dpled_set_option(fd, SOL_SOCKET, SO_RXQ_OVFL, true);
	dpled_set_option(fd, IPPROTO_IP, IP_PKTINFO, true);
	dpled_set_option(fd, IPPROTO_IP, IP_MULTICAST_ALL, address == INADDR_ANY);
	if (bind(fd, (struct sockaddr *)&name, sizeof(name)) ||
	    epoll_ctl(network->poller, EPOLL_CTL_ADD, fd, &event)) {
		ret = -errno;
		dpled_socket_close(sock);
		return ret;
	}
	dpled_set_option(fd, SOL_SOCKET, SO_REUSEADDR, true);

	return 0;
}

/* It is enough that one interface can join. */
static int dpled_socket_open_group(struct dpled_network *network, struct dpled_socket *sock,
				   u16 universe)
{
	struct ip_mreqn request = { .imr_multiaddr.s_addr = htonl(DPLED_E131_GROUPS + universe) };
	bool joined = false;
	int ret;
	u32 i;

	if (network->filter.listen) {
		ret = dpled_socket_open(network, sock, DPLED_E131, DPLED_E131_GROUPS + universe,
					true);
	} else {
		sock->fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
		ret = sock->fd < 0 ? -errno : 0;
	}
	if (ret)
		return ret;

	errno = ENODEV;
	for (i = 0; i < network->interface_count; i++) {
		request.imr_ifindex = network->interfaces[i];
		joined |= !setsockopt(sock->fd, IPPROTO_IP, IP_ADD_MEMBERSHIP, &request,
				      sizeof(request));
	}

	return joined ? 0 : -errno;
}

/* Those that are down count too: Wi-Fi may connect after the program starts. */
static void dpled_network_find_all_interfaces(struct dpled_network *network)
{
	struct if_nameindex *all = if_nameindex();
	u32 i;

	for (i = 0; all && all[i].if_index && i < DPLED_MAX_INTERFACES; i++)
		network->interfaces[network->interface_count++] = all[i].if_index;
	if (all)
		if_freenameindex(all);
}

/* Finds the interface that has the listening address, and its network's broadcast address. */
static int dpled_network_find_interface(struct dpled_network *network, u32 *broadcast,
					struct dpled_error *err)
{
	u32 listen = network->filter.listen;
	struct ifaddrs *all, *entry;

	if (getifaddrs(&all))
		return dpled_fail_errno(err, "--listen: cannot list this machine's addresses");

	dpled_fail(err, -EADDRNOTAVAIL, "--listen: %s is not this machine's; allowed: 0.0.0.0",
		   dpled_address_text(listen).text);
	for (entry = all; entry && !network->interface_count; entry = entry->ifa_next) {
		u32 address, mask;

		if (!dpled_is_ipv4(entry))
			continue;
		address = dpled_address_of(entry->ifa_addr);
		mask = dpled_address_of(entry->ifa_netmask);
		dpled_error_append(err, ", %s", dpled_address_text(address).text);

		/* A loopback interface has every address of its network. */
		if ((address ^ listen) & (entry->ifa_flags & IFF_LOOPBACK ? mask : U32_MAX))
			continue;
		network->interfaces[network->interface_count++] = if_nametoindex(entry->ifa_name);
		*broadcast = address | ~mask;
	}
	freeifaddrs(all);

	return network->interface_count ? 0 : -EADDRNOTAVAIL;
}

void dpled_network_print_addresses(const struct dpled_network *network)
{
	struct ifaddrs *all, *entry;
	bool printed = false;

	if (!network->filter.listen && !getifaddrs(&all)) {
		for (entry = all; entry; entry = entry->ifa_next) {
			if (!dpled_is_ipv4(entry) || (entry->ifa_flags & IFF_LOOPBACK))
				continue;
			printf(" %s", dpled_address_text(dpled_address_of(entry->ifa_addr)).text);
			printed = true;
		}
		freeifaddrs(all);
	}
	if (!printed)
		printf(" %s", dpled_address_text(network->filter.listen ?: INADDR_LOOPBACK).text);
}

static int dpled_network_open_port(struct dpled_network *network, enum dpled_protocol_id id,
				   struct dpled_error *err)
{
	const struct dpled_protocol *protocol = dpled_protocols[id];
	struct dpled_socket *sock = &network->sockets[network->socket_count++];
	int ret = dpled_socket_open(network, sock, id, network->filter.listen, false);
	char line[128];

	if (ret == -EADDRINUSE) {
		ret = dpled_socket_open(network, sock, id, network->filter.listen, true);
		snprintf(line, sizeof(line),
			 "another program has %s's port %u too, and may miss its packets",
			 protocol->name, protocol->port);
		if (!ret)
			network->warn(NULL, line);
	}
	if (ret)
		return dpled_fail(err, ret, "cannot listen for %s on port %u: %s", protocol->name,
				  protocol->port, strerror(-ret));

	return 0;
}

/* Senders broadcast their queries, pushes and syncs. A network of one address has no broadcast. */
static void dpled_network_open_broadcast(struct dpled_network *network, u32 address)
{
	if (address == network->filter.listen)
		return;

	dpled_socket_open(network, &network->sockets[network->socket_count++], DPLED_DDP, address,
			  true);
	dpled_socket_open(network, &network->sockets[network->socket_count++], DPLED_ARTNET,
			  address, true);
}

static void dpled_network_open_groups(struct dpled_network *network)
{
	u32 universe = network->patch->first[DPLED_E131];
	u32 end = min(universe + network->patch->universes, DPLED_E131_MAX_UNIVERSE + 1U);
	struct rlimit files;
	char line[128];
	int ret;

	/* A large wall has more universes than the usual limit of 1024 descriptors. */
	if (!getrlimit(RLIMIT_NOFILE, &files)) {
		files.rlim_cur = files.rlim_max;
		setrlimit(RLIMIT_NOFILE, &files);
	}

	for (; universe < end; universe++) {
		ret = dpled_socket_open_group(network, &network->sockets[network->socket_count++],
					      universe);
		if (ret) {
			snprintf(line, sizeof(line), "no E1.31 multicast from universe %u on: %s",
				 universe, strerror(-ret));
			network->warn(NULL, line);
			return;
		}
	}
}

static int dpled_network_open_sockets(struct dpled_network *network, struct dpled_error *err)
{
	enum dpled_protocol_id protocol;
	u32 broadcast = 0;
	int ret = 0;

	if (network->filter.listen)
		ret = dpled_network_find_interface(network, &broadcast, err);
	else
		dpled_network_find_all_interfaces(network);
	for (protocol = 0; !ret && protocol < DPLED_PROTOCOLS; protocol++)
		ret = dpled_network_open_port(network, protocol, err);
	if (ret)
		return ret;

	network->sockets[network->socket_count++].fd = -1;
	if (network->filter.listen) {
		dpled_network_open_broadcast(network, broadcast);
		dpled_network_open_broadcast(network, INADDR_BROADCAST);
	}
	dpled_network_open_groups(network);

	return 0;
}

int dpled_network_open(struct dpled_network *network, const struct dpled_patch *patch,
		       struct dpled_error *err)
{
	u32 most = DPLED_SYNC_SOCKET + 1 + DPLED_BROADCAST_SOCKETS + patch->universes;
	int ret;

	network->patch = patch;
	network->poller = epoll_create1(EPOLL_CLOEXEC);
	if (network->poller < 0)
		return dpled_fail_errno(err, "cannot wait for packets");

	network->sockets = calloc(most, sizeof(*network->sockets));
	network->arrivals = calloc(DPLED_BATCH_DATAGRAMS, sizeof(*network->arrivals));
	network->bytes = malloc(DPLED_BATCH_BYTES);
	if (network->sockets && network->arrivals && network->bytes) {
		/* The pages are taken now, and not by the first burst. */
		explicit_bzero(network->bytes, DPLED_BATCH_BYTES);
		ret = dpled_network_open_sockets(network, err);
	} else {
		ret = dpled_fail(err, -ENOMEM, "out of memory");
	}
	if (ret)
		dpled_network_close(network);

	return ret;
}

void dpled_network_close(struct dpled_network *network)
{
	while (network->socket_count)
		dpled_socket_close(&network->sockets[--network->socket_count]);
	close(network->poller);
	free(network->sockets);
	free(network->arrivals);
	free(network->bytes);
}

void dpled_network_join_sync(struct dpled_network *network, u16 universe)
{
	struct dpled_socket *sock = &network->sockets[DPLED_SYNC_SOCKET];

	if (universe == network->sync_universe ||
	    universe - network->patch->first[DPLED_E131] < network->patch->universes)
		return;

	/* If this fails, frames are shown as they would be without sync packets. */
	network->sync_universe = universe;
	dpled_socket_close(sock);
	dpled_socket_open_group(network, sock, universe);
}

/* Fills in @arrival from what the kernel says. Returns whether the filter takes it. */
static bool dpled_network_admit(struct dpled_network *network, struct dpled_socket *sock,
				struct msghdr *message, struct dpled_arrival *arrival)
{
	const struct sockaddr_in *sender = message->msg_name;
	u32 overflowed = sock->overflowed;
	struct in_pktinfo info = {};
	struct timespec time = {};
	struct cmsghdr *item;

	for (item = CMSG_FIRSTHDR(message); item; item = CMSG_NXTHDR(message, item)) {
		if (item->cmsg_level == IPPROTO_IP && item->cmsg_type == IP_PKTINFO)
			memcpy(&info, CMSG_DATA(item), sizeof(info));
		else if (item->cmsg_level == SOL_SOCKET && item->cmsg_type == SCM_TIMESTAMPNS)
			memcpy(&time, CMSG_DATA(item), sizeof(time));
		else if (item->cmsg_level == SOL_SOCKET && item->cmsg_type == SO_RXQ_OVFL)
			memcpy(&overflowed, CMSG_DATA(item), sizeof(overflowed));
	}
	network->overflowed += overflowed - sock->overflowed;
	sock->overflowed = overflowed;

	arrival->time_ns = (u64)time.tv_sec * NSEC_PER_SEC + time.tv_nsec;
	arrival->datagram = (struct dpled_datagram){
		.protocol = sock->protocol,
		.sender = ntohl(sender->sin_addr.s_addr),
		.sender_port = ntohs(sender->sin_port),
		.local = network->filter.listen ?: ntohl(info.ipi_spec_dst.s_addr),
	};

	/* A socket for 255.255.255.255 hears every network. */
	if (network->filter.listen && !dpled_is_own_port(network, sock) &&
	    (u32)info.ipi_ifindex != network->interfaces[0])
		return false;

	return dpled_network_allows(&network->filter, arrival->datagram.sender);
}

/* Adds some of a socket's datagrams to the batch, if it has room. */
static void dpled_network_read_socket(struct dpled_network *network, struct dpled_socket *sock,
				      struct dpled_batch *batch)
{
	size_t slot = sock->protocol == DPLED_DDP ? DPLED_MAX_DATAGRAM : DPLED_MAX_DMX_DATAGRAM;
	u32 most = min_t(u32, (DPLED_BATCH_BYTES - batch->used) / slot,
			 DPLED_BATCH_DATAGRAMS - batch->reads);
	struct mmsghdr messages[DPLED_READ_DATAGRAMS];
	struct {
		struct iovec room;
		struct sockaddr_in sender;
		long control[128 / sizeof(long)];
	} parts[DPLED_READ_DATAGRAMS];
	int count, i;

	/* Groups take turns, so that a batch which fills up holds the same frames of each. */
	count = min_t(u32, most, dpled_is_own_port(network, sock) ? DPLED_READ_DATAGRAMS : 1);
	if (!count)
		return;

	for (i = 0; i < count; i++) {
		parts[i].room = (struct iovec){ network->bytes + batch->used + i * slot, slot };
		messages[i].msg_hdr = (struct msghdr){
			.msg_name = &parts[i].sender,
			.msg_namelen = sizeof(parts[i].sender),
			.msg_iov = &parts[i].room,
			.msg_iovlen = 1,
			.msg_control = parts[i].control,
			.msg_controllen = sizeof(parts[i].control),
		};
	}
	count = recvmmsg(sock->fd, messages, count, 0, NULL);
	batch->reads += max(count, 1);

	for (i = 0; i < count; i++) {
		struct dpled_arrival *arrival = &network->arrivals[batch->count];

		if (!dpled_network_admit(network, sock, &messages[i].msg_hdr, arrival)) {
			network->refused++;
			continue;
		}
		arrival->datagram.size = messages[i].msg_len;
		arrival->datagram.bytes = memmove(network->bytes + batch->used,
						  parts[i].room.iov_base, messages[i].msg_len);
		batch->used += messages[i].msg_len;
		batch->count++;
	}
}

/* They are nearly in order already. qsort() may allocate, and does not keep ties in order. */
static void dpled_network_sort(struct dpled_arrival *arrivals, u32 count)
{
	u32 i, j;

	for (i = 1; i < count; i++)
		for (j = i; j && arrivals[j].time_ns < arrivals[j - 1].time_ns; j--)
			swap(arrivals[j], arrivals[j - 1]);
}

/*
 * Only when all sockets are empty is it sure that no earlier datagram is still to be read. Under a
 * backlog, the next best place to stop is after a turn of every socket.
 */
u32 dpled_network_read(struct dpled_network *network, int timeout_ms)
{
	struct epoll_event events[DPLED_BATCH_EVENTS];
	struct dpled_batch batch = {};
	int ready, i;

	do {
		ready = epoll_wait(network->poller, events, ARRAY_SIZE(events),
				   batch.reads ? 0 : timeout_ms);
		for (i = 0; i < ready; i++)
			dpled_network_read_socket(network, events[i].data.ptr, &batch);
	} while (ready > 0 && batch.reads < DPLED_BATCH_DATAGRAMS / 2 &&
		 batch.used < DPLED_BATCH_BYTES / 2);
	dpled_network_sort(network->arrivals, batch.count);

	return batch.count;
}

const struct dpled_datagram *dpled_network_datagram(const struct dpled_network *network, u32 index)
{
	return &network->arrivals[index].datagram;
}

void dpled_network_reply(struct dpled_network *network, const struct dpled_datagram *query,
			 const u8 *bytes, size_t size)
{
	struct sockaddr_in to = dpled_socket_address(query->sender, query->sender_port);
	int fd = network->sockets[query->protocol].fd;

	sendto(fd, bytes, size, 0, (struct sockaddr *)&to, sizeof(to));

	/* A program that polls from another port may listen on either. */
	if (query->protocol == DPLED_ARTNET && query->sender_port != dpled_artnet.port) {
		to = dpled_socket_address(query->sender, dpled_artnet.port);
		sendto(fd, bytes, size, 0, (struct sockaddr *)&to, sizeof(to));
	}
}

/* SPDX-License-Identifier: GPL-2.0 */
/* The receiver's sockets. Addresses are IPv4, in host order. */
#ifndef DPLED_NETWORK_H
#define DPLED_NETWORK_H

#include "receiver.h"

#define DPLED_MAX_SUBNETS	16
/* Linux lets a socket join no more groups, and each interface counts as one. */
#define DPLED_MAX_INTERFACES	20

struct dpled_subnet {
	u32 address;
	u32 mask;
};

/* Whom to hear: at @listen, or anywhere if that is 0; and from @from, or anyone if it is empty. */
struct dpled_network_filter {
	u32 listen;
	struct dpled_subnet from[DPLED_MAX_SUBNETS];
	u32 from_count;
};

struct dpled_socket {
	int fd;
	enum dpled_protocol_id protocol;
	u32 overflowed;
};

struct dpled_arrival;

/**
 * struct dpled_network - all that is listened to
 * @filter: its user fills this in, and zeroes the rest
 * @warn: likewise; says what works less well than it should
 * @refused: packets that the filter kept out
 * @overflowed: packets that the kernel had no room for
 * @poller: an epoll descriptor
 * @sockets: each protocol's own, then that for E1.31's sync group, broadcasts, and groups
 * @socket_count: how many
 * @interfaces: where groups are joined; with a listening address, its own alone
 * @interface_count: how many
 * @patch: the universes
 * @sync_universe: the group of the sync socket
 * @arrivals: the datagrams of one dpled_network_read()
 * @bytes: their contents
 */
struct dpled_network {
	struct dpled_network_filter filter;
	void (*warn)(void *unused, const char *text);
	u64 refused;
	u64 overflowed;

	int poller;
	struct dpled_socket *sockets;
	u32 socket_count;
	u32 interfaces[DPLED_MAX_INTERFACES];
	u32 interface_count;
	const struct dpled_patch *patch;
	u16 sync_universe;
	struct dpled_arrival *arrivals;
	u8 *bytes;
};

/* The values of --listen and --from, which may be NULL. */
int dpled_network_parse_filter(struct dpled_network_filter *filter, const char *listen,
			       const char *from, struct dpled_error *err);
bool dpled_network_allows(const struct dpled_network_filter *filter, u32 sender);

/* Prints, after a space each, the addresses at which senders reach this machine. */
void dpled_network_print_addresses(const struct dpled_network *network);

int dpled_network_open(struct dpled_network *network, const struct dpled_patch *patch,
		       struct dpled_error *err);
void dpled_network_close(struct dpled_network *network);

/* Waits for datagrams, and returns how many there are. They last until the next call. */
u32 dpled_network_read(struct dpled_network *network, int timeout_ms);
/* In the order in which they came. */
const struct dpled_datagram *dpled_network_datagram(const struct dpled_network *network, u32 index);

void dpled_network_reply(struct dpled_network *network, const struct dpled_datagram *query,
			 const u8 *bytes, size_t size);
void dpled_network_join_sync(struct dpled_network *network, u16 universe);

#endif

// SPDX-License-Identifier: GPL-2.0
/* --listen and --from. */

#include <arpa/inet.h>

#include "core/base/text.h"
#include "network.h"

#define DPLED_ADDRESS_BITS	32

static bool dpled_parse_address(struct dpled_text text, u32 *address)
{
	char string[INET_ADDRSTRLEN];
	u8 bytes[4];

	if (dpled_text_is(text, "localhost"))
		text = dpled_text_of("127.0.0.1");
	if (text.length >= sizeof(string))
		return false;
	snprintf(string, sizeof(string), "%.*s", (int)text.length, text.start);
	if (inet_pton(AF_INET, string, bytes) != 1)
		return false;
	*address = dpled_get_be32(bytes);

	return true;
}

static bool dpled_parse_subnet(struct dpled_text text, struct dpled_subnet *subnet)
{
	bool has_bits = memchr(text.start, '/', text.length);
	u32 bits = DPLED_ADDRESS_BITS;

	if (!dpled_parse_address(dpled_text_cut(&text, "/"), &subnet->address) ||
	    (has_bits && dpled_text_to_number(text, false, &bits)) || bits > DPLED_ADDRESS_BITS)
		return false;
	subnet->mask = bits ? U32_MAX << (DPLED_ADDRESS_BITS - bits) : 0;

	return true;
}

static int dpled_parse_from(struct dpled_network_filter *filter, struct dpled_text rest,
			    struct dpled_error *err)
{
	struct dpled_text word = dpled_text_word(&rest, ", ");

	do {
		if (filter->from_count == DPLED_MAX_SUBNETS)
			return dpled_fail(err, -E2BIG,
					  "--from: has too many addresses; allowed: %u",
					  DPLED_MAX_SUBNETS);
		if (!dpled_parse_subnet(word, &filter->from[filter->from_count++]))
			return dpled_fail(err, -EINVAL,
					  "--from: %s is not understood; allowed: IPv4 addresses and networks, as in 192.168.1.20,10.0.0.0/8",
					  dpled_text_quote(word).text);
		word = dpled_text_word(&rest, ", ");
	} while (word.length);

	return 0;
}

int dpled_network_parse_filter(struct dpled_network_filter *filter, const char *listen,
			       const char *from, struct dpled_error *err)
{
	struct dpled_text address = dpled_text_trim(dpled_text_of(listen ?: "0.0.0.0"));

	*filter = (struct dpled_network_filter){};
	if (!dpled_parse_address(address, &filter->listen))
		return dpled_fail(err, -EINVAL,
				  "--listen: %s is not understood; allowed: an IPv4 address of this machine, without a port",
				  dpled_text_quote(address).text);

	return from ? dpled_parse_from(filter, dpled_text_of(from), err) : 0;
}

bool dpled_network_allows(const struct dpled_network_filter *filter, u32 sender)
{
	u32 i;

	for (i = 0; i < filter->from_count; i++)
		if (!((sender ^ filter->from[i].address) & filter->from[i].mask))
			return true;

	return !filter->from_count;
}

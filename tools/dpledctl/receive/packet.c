// SPDX-License-Identifier: GPL-2.0
/* What the three protocols have in common. */

#include "packet.h"

const struct dpled_protocol *const dpled_protocols[DPLED_PROTOCOLS] = {
	[DPLED_DDP] = &dpled_ddp,
	[DPLED_E131] = &dpled_e131,
	[DPLED_ARTNET] = &dpled_artnet,
};

struct dpled_address_text dpled_address_text(u32 address)
{
	struct dpled_address_text result;
	u8 bytes[4];

	dpled_put_be32(address, bytes);
	snprintf(result.text, sizeof(result.text), "%u.%u.%u.%u", bytes[0], bytes[1], bytes[2],
		 bytes[3]);

	return result;
}

int dpled_patch_init(struct dpled_patch *patch, u32 width, u32 height, u32 universe_channels,
		     u32 first_universe, struct dpled_error *err)
{
	u32 first = first_universe == DPLED_LOWEST_UNIVERSE ? 0 : first_universe;

	*patch = (struct dpled_patch){
		.width = width,
		.height = height,
		.channels = width * height * DPLED_COLOURS,
		.universe_channels = universe_channels,
		/* E1.31 has no universe 0. */
		.first = { [DPLED_E131] = max(first, 1U), [DPLED_ARTNET] = first },
	};
	patch->universes = DIV_ROUND_UP(patch->channels, universe_channels);

	if (first && first + patch->universes - 1 > DPLED_E131_MAX_UNIVERSE)
		return dpled_fail(err, -ERANGE,
				  "--universe: %u leaves no room for the display's %u; allowed: 0 to %d",
				  first, patch->universes,
				  max(DPLED_E131_MAX_UNIVERSE + 1 - (int)patch->universes, 0));

	return 0;
}

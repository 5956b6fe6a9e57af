// SPDX-License-Identifier: GPL-2.0
/* From the bits of a link's word to the signals of a trace word. */
#include <errno.h>
#include <string.h>

#include "../model.h"

/* @pins may be NULL, for each signal on the bit that it has in a trace. */
int emu_pin_map_init(struct emu_pin_map *map, const uint8_t *pins, unsigned int count,
		     unsigned int bits, struct emu_error *error)
{
	uint32_t used = 0;

	if (!pins)
		count = bits < EMU_SIGNALS ? bits : EMU_SIGNALS;
	memset(map, 0, sizeof(*map));

	for (unsigned int signal = 0; signal < count; signal++) {
		unsigned int bit = pins ? pins[signal] : signal;

		if (bit == EMU_NOT_WIRED)
			continue;
		if (signal >= EMU_SIGNALS)
			return emu_fail(error, -EINVAL, "a pin map has at most %u signals",
					EMU_SIGNALS);
		if (bit >= bits || used >> bit & 1)
			return emu_fail(error, -EINVAL,
					"signal %u is on bit %u; allowed 0 to %u, once each",
					signal, bit, bits - 1);
		used |= 1U << bit;
		for (unsigned int value = 0; value < 256; value++)
			map->signals[bit / 8][value] |= (value >> bit % 8 & 1) << signal;
	}
	return 0;
}

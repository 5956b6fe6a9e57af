// SPDX-License-Identifier: GPL-2.0
/* A saturated CPU, and random writes to every file. */

#include <stdlib.h>

#include "faults.h"

#define HOG_MS		200
/* The tape holds what so small a share of the files can cause. */
#define SHARES		8

bool rig_ignores_saturated_cpu(void)
{
	struct rig_played played;

	RIG_CHECK(rig_do("draw 1") && rig_comes_to_show(1));
	RIG_CHECK(rig_do("play 2 && hog %d && gather && stop", HOG_MS));
	if (rig_host->has_tape)
		RIG_CHECK(rig_tape_play(&played) && played.frames > 20 && !played.odd_frames);

	return rig_do("flip 4") && rig_comes_to_show(4) && rig_do("close");
}

bool rig_survives_random_writes(void)
{
	unsigned int rounds = rig_option("ROUNDS", SHARES), taken = 0;
	struct rig_played played;

	RIG_CHECK(rig_do("draw 1 && save"));
	for (unsigned int round = 0; round < rounds; round++) {
		RIG_CHECK(rig_do("meddle %u %d && flip 2 && off && draw 3 && flip 4 && gather",
				 round, SHARES));
		taken += atoi(rig_reply);
		if (rig_host->has_tape)
			RIG_CHECK(rig_tape_play(&played) && !played.rough_stops &&
				  !played.lit_stops);
	}
	RIG_CHECK(taken > 5 * rounds);

	RIG_CHECK(rig_do("restore && write " RIG_DEBUG "/test_pattern off"));
	RIG_CHECK(rig_do("write /sys/class/backlight/*/bl_power 0 && flip 5"));

	return rig_comes_to_show(5) && !rig_number(RIG_COUNTERS, "link_errors:") && rig_do("close");
}

// SPDX-License-Identifier: GPL-2.0
/* The work that a still picture makes, a saturated CPU, and random writes to every file. */

#include <stdlib.h>

#include "faults.h"

#define FLIPS		RIG_HOST_PARAMETERS "flips"
#define STILL_SECONDS	2
#define HOG_FRAMES	40
/* The tape holds what so small a share of the files can cause. */
#define SHARES		8

bool rig_still_picture_rests(void)
{
	long tiles;
	int flips;

	RIG_CHECK(rig_do("draw 1") && rig_comes_to_show(1) && rig_do("sleep 500"));
	tiles = rig_number(RIG_COUNTERS, "tiles_encoded:");
	/* In one command, as the guest's time runs on between two. */
	RIG_CHECK(rig_do("write " FLIPS " 0 && sleep %d && read " FLIPS, STILL_SECONDS * 1000));
	flips = atoi(rig_reply);
	printf("# %d flips in %d s\n", flips, STILL_SECONDS);
	RIG_CHECK(flips <= STILL_SECONDS * (int)rig_panel_board()->still_flips);

	return rig_number(RIG_COUNTERS, "tiles_encoded:") == tiles && rig_comes_to_show(1);
}

bool rig_ignores_saturated_cpu(void)
{
	long hog_ms = HOG_FRAMES * 1000 / rig_number(RIG_DISPLAY "/frame_rate", "");
	struct rig_played played;

	RIG_CHECK(rig_do("draw 1") && rig_comes_to_show(1));
	RIG_CHECK(rig_do("play 2 && hog %ld && gather && stop", hog_ms));
	if (RIG_HOST->has_tape)
		RIG_CHECK(rig_tape_play(&played) && played.frames > 20 && !played.odd_frames);

	return rig_do("flip 4") && rig_comes_to_show(4) && rig_do("close");
}

bool rig_survives_random_writes(void)
{
	unsigned int rounds = rig_option("ROUNDS", SHARES), taken = 0;
	struct rig_played played;

	RIG_CHECK(rig_do("draw 1"));
	for (unsigned int round = 0; round < rounds; round++) {
		RIG_CHECK(rig_do("meddle %u %d && flip 2 && off && draw 3 && flip 4 && gather",
				 round, SHARES));
		taken += atoi(rig_reply);
		if (RIG_HOST->has_tape)
			RIG_CHECK(rig_tape_play(&played) && !played.rough_stops &&
				  !played.lit_stops);
	}
	RIG_CHECK(taken > 5 * rounds);

	/* What a text of settings leaves out goes back to its default. */
	RIG_CHECK(rig_do("write " RIG_DISPLAY "/settings dpled-settings = 1"));
	RIG_CHECK(rig_do("write " RIG_DEBUG "/test_pattern off"));
	RIG_CHECK(rig_do("write /sys/class/backlight/*/bl_power 0 && flip 5"));

	return rig_comes_to_show(5) && !rig_number(RIG_COUNTERS, "link_errors:") && rig_do("close");
}

// SPDX-License-Identifier: GPL-2.0
/* Suspend and resume, a panel that loses power, a client that is killed, and shutdown. */

#include "faults.h"

#define SUSPENDS	3
#define KILLS		10

bool rig_suspend_briefly(void)
{
	return rig_do("write /sys/power/pm_test platform") &&
	       rig_do("write /sys/module/suspend/parameters/pm_test_delay 0");
}

static bool stopped_once_cleanly(void)
{
	struct rig_played played;

	return rig_tape_play(&played) && played.stops == 1 && !played.rough_stops &&
	       !played.lit_stops;
}

bool rig_suspends(void)
{
	RIG_CHECK(rig_suspend_briefly() && rig_do("draw 1") && rig_comes_to_show(1));

	for (unsigned int round = 0; round < SUSPENDS; round++) {
		RIG_CHECK(rig_do("play 2 && sleep %f && " RIG_SUSPEND " && stop",
				 rig_phase(round)));
		RIG_CHECK(!RIG_HOST->has_tape || stopped_once_cleanly());
		RIG_CHECK(rig_do("flip %u", 4 + round) && rig_comes_to_show(4 + round));
	}

	/* A still picture comes back by itself, and a display that was off stays off. */
	RIG_CHECK(rig_do("flip 1 && " RIG_SUSPEND) && rig_comes_to_show(1));
	RIG_CHECK(rig_do("off && " RIG_SUSPEND " && sleep 500") && rig_is_stopped());
	RIG_CHECK(rig_do("draw 2") && rig_comes_to_show(2));

	return !rig_number(RIG_COUNTERS, "link_errors:") && rig_do("close");
}

bool rig_recovers_in_time(void)
{
	unsigned int promised = rig_panel_board()->recovery_ms;
	struct rig_played played;
	uint32_t fingerprint;

	RIG_CHECK(rig_do("draw 1") && rig_comes_to_show(1));
	fingerprint = rig_panel_fingerprint();
	RIG_CHECK(rig_do("sleep %u", promised + 500) && rig_tape_play_after_power_loss(&played));
	printf("# right again after %.0f ms\n", played.settled_ms);
	RIG_CHECK(played.settled_ms > 0 && played.settled_ms <= promised);

	return rig_panel_fingerprint() == fingerprint;
}

bool rig_survives_killed_client(void)
{
	for (unsigned int round = 0; round < KILLS; round++) {
		RIG_CHECK(rig_do("play 1 && sleep %f && close", rig_phase(round)));
		RIG_CHECK(rig_do("draw %u", 3 + round) && rig_comes_to_show(3 + round));
	}

	return !rig_number(RIG_COUNTERS, "link_errors:") && rig_do("close");
}

bool rig_shuts_down(void)
{
	unsigned int told = rig_logged(RIG_TAKEN_AWAY);

	RIG_CHECK(rig_do("draw 1") && rig_comes_to_show(1));
	rig_tell("play 2 && halt");
	RIG_CHECK(rig_await_logged("System halted") && rig_logged(RIG_TAKEN_AWAY) == told);

	return rig_is_stopped();
}

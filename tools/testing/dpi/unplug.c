// SPDX-License-Identifier: GPL-2.0
/* Each side is taken away and brought back many times, under a client with everything open. */

#include <errno.h>

#include "faults.h"

#define USUAL_ROUNDS	4

static unsigned int rounds(void)
{
	return rig_option("ROUNDS", USUAL_ROUNDS);
}

/* The player's two pictures are @round and the next, so this one is the third. */
static bool opens_everything(unsigned int round)
{
	RIG_CHECK(rig_await(RIG_IS_BOUND) && rig_do("hold && draw %u", round + 2));

	return rig_comes_to_show(round + 2);
}

static bool goes_in_mid_flip(unsigned int round, const char *command)
{
	RIG_CHECK(rig_do("play %u && sleep %f && %s && join", round, rig_phase(round), command));
	RIG_CHECK(rig_try(RIG_IS_BOUND));

	return rig_is_stopped();
}

/* kmemleak cannot see a DRM device that was never let go, but its number stays taken. */
static bool nothing_is_left_over(void)
{
	/* The display follows its host from a workqueue, so it may not be back yet. */
	RIG_CHECK(rig_await(RIG_IS_BOUND));
	RIG_CHECK(rig_do(RIG_UNBIND_DISPLAY " && %s && %s", RIG_HOST->unbind, RIG_HOST->bind));
	RIG_CHECK(rig_await(RIG_IS_BOUND) && rig_do("read " RIG_DISPLAY "/drm/card1/dev"));

	return !rig_logged("restarting") && !rig_logged("cannot s");
}

bool rig_display_rebinds(void)
{
	for (unsigned int round = 0; round < rounds(); round++) {
		RIG_CHECK(opens_everything(round) && goes_in_mid_flip(round, RIG_UNBIND_DISPLAY));

		/* Every other time, the new display comes while the old one's files are open. */
		RIG_CHECK(rig_do(round % 2 ? RIG_BIND_DISPLAY " && release gone && close" :
					     "release gone && close && " RIG_BIND_DISPLAY));
	}

	return nothing_is_left_over();
}

bool rig_host_rebinds(void)
{
	/* PL111's own driver frees its CRTC under a file that is still open. */
	bool open_host = RIG_HOST->has_tape;

	for (unsigned int round = 0; round < rounds(); round++) {
		RIG_CHECK(opens_everything(round) && (!open_host || rig_do("host-open")));
		RIG_CHECK(goes_in_mid_flip(round, RIG_HOST->unbind));

		/* A bridge serves one DRM device at a time, and the old one is still open. */
		if (open_host && round % 2)
			RIG_CHECK(rig_try("%s", RIG_HOST->bind) == -EBUSY);
		RIG_CHECK(rig_do("host-close"));
		RIG_CHECK(rig_do(round % 2 ? "%s && release gone && close" :
					     "release gone && close && %s", RIG_HOST->bind));
	}

	return nothing_is_left_over();
}

bool rig_host_reloads(void)
{
	for (unsigned int round = 0; round < rounds(); round++) {
		RIG_CHECK(opens_everything(round) && goes_in_mid_flip(round, RIG_HOST->rmmod));
		RIG_CHECK(rig_do("release gone && close && %s", RIG_HOST->insmod));
	}

	return nothing_is_left_over();
}

bool rig_display_reloads(void)
{
	for (unsigned int round = 0; round < rounds(); round++) {
		RIG_CHECK(opens_everything(round) && rig_do(RIG_DROP_CONSOLE));
		RIG_CHECK(rig_try("play %u && rmmod dpled", round) == -EWOULDBLOCK);
		RIG_CHECK(rig_do("stop && release && close && sleep %f && rmmod dpled",
				 rig_phase(round)));
		RIG_CHECK(rig_is_stopped() && rig_do("insmod dpled"));
	}

	return nothing_is_left_over();
}

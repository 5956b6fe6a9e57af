// SPDX-License-Identifier: GPL-2.0

#include "helper.h"
#include "state.h"

static u32 needs_after(enum dpled_state state, enum dpled_trigger trigger)
{
	return dpled_state_needs(dpled_state_next(state, trigger));
}

static void only_a_lit_frame_starts_the_scan(struct kunit *test)
{
	enum dpled_trigger trigger;
	enum dpled_state state;

	for (state = 0; state < DPLED_STATES; state++) {
		KUNIT_EXPECT_EQ(test, dpled_state_next(state, DPLED_ON_LIT), DPLED_STATE_LIT);
		for (trigger = DPLED_ON_LIT + 1; trigger < DPLED_TRIGGERS; trigger++)
			if (!dpled_state_is_scanning(state))
				KUNIT_EXPECT_NE(test, needs_after(state, trigger), 0);
	}
}

static void fault_and_stop_call_for_every_register(struct kunit *test)
{
	enum dpled_state state;

	for (state = 0; state < DPLED_STATES; state++) {
		KUNIT_EXPECT_TRUE(test, needs_after(state, DPLED_ON_FAULT) & DPLED_SEND_REGISTERS);
		KUNIT_EXPECT_TRUE(test, needs_after(state, DPLED_ON_STOP) & DPLED_SEND_REGISTERS);
	}
}

/* A repeated SDR blanks a DP3364S, and a missing one leaves a DP3254 dark. */
static void sdr_follows_power_on_and_nothing_else(struct kunit *test)
{
	enum dpled_trigger trigger;
	enum dpled_state state;

	for (state = 0; state < DPLED_STATES; state++) {
		bool owed = dpled_state_needs(state) & DPLED_SEND_POWER_ON;
		enum dpled_state stopped = dpled_state_next(state, DPLED_ON_STOP);

		KUNIT_EXPECT_TRUE(test, needs_after(stopped, DPLED_ON_RESET) & DPLED_SEND_POWER_ON);
		KUNIT_EXPECT_TRUE(test, needs_after(state,
						    DPLED_ON_POWER_OFF) & DPLED_SEND_POWER_ON);
		for (trigger = DPLED_ON_CHANGE; trigger < DPLED_ON_RESET; trigger++)
			KUNIT_EXPECT_EQ(test, !!(needs_after(state, trigger) & DPLED_SEND_POWER_ON),
					owed);
	}
}

static void changes_cost_a_dark_frame_only_with_a_new_plan(struct kunit *test)
{
	KUNIT_EXPECT_EQ(test, dpled_state_next(DPLED_STATE_LIT, DPLED_ON_CHANGE),
			DPLED_STATE_STALE);
	KUNIT_EXPECT_TRUE(test, dpled_state_is_scanning(DPLED_STATE_STALE));
	KUNIT_EXPECT_EQ(test, needs_after(DPLED_STATE_STALE, DPLED_ON_REPLAN), DPLED_SEND_UNLIT);
}

DPLED_TEST_SUITE(state,
		 KUNIT_CASE(only_a_lit_frame_starts_the_scan),
		 KUNIT_CASE(fault_and_stop_call_for_every_register),
		 KUNIT_CASE(sdr_follows_power_on_and_nothing_else),
		 KUNIT_CASE(changes_cost_a_dark_frame_only_with_a_new_plan));

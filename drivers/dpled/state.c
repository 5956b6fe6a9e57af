// SPDX-License-Identifier: GPL-2.0
/*
 * The engine's states and transitions. The chips cannot be read, so a state
 * records what is certain to have reached them. It moves forward only once a
 * whole start has got through, so a start that fails is repeated in full.
 */

#include <linux/bits.h>
#include <linux/kernel.h>

#include "state.h"

#define DPLED_RESTART	(DPLED_SEND_REGISTERS | DPLED_SEND_UNLIT)
#define DPLED_START	(DPLED_SEND_POWER_ON | DPLED_RESTART)

static const struct {
	const char *name;
	u32 needs;
} dpled_states[DPLED_STATES] = {
	[DPLED_STATE_COLD]		= { "cold", DPLED_START },
	[DPLED_STATE_STOPPED]		= { "stopped", DPLED_RESTART },
	[DPLED_STATE_UNLIT]		= { "unlit", DPLED_SEND_UNLIT },
	[DPLED_STATE_STALE]		= { "stale", 0 },
	[DPLED_STATE_LIT]		= { "lit", 0 },
};

#define DPLED_IN(state)	BIT(DPLED_STATE_##state)
#define DPLED_STARTED	(DPLED_IN(UNLIT) | DPLED_IN(STALE) | DPLED_IN(LIT))
#define DPLED_ANY	GENMASK(DPLED_STATES - 1, 0)

/* A trigger leaves alone any state that is not listed for it. */
static const struct dpled_transition {
	enum dpled_trigger trigger;
	u32 from;
	enum dpled_state to;
} dpled_transitions[] = {
	{ DPLED_ON_LIT,		DPLED_ANY,		DPLED_STATE_LIT },
	{ DPLED_ON_CHANGE,	DPLED_IN(LIT),		DPLED_STATE_STALE },
	{ DPLED_ON_REPLAN,	DPLED_STARTED,		DPLED_STATE_UNLIT },
	{ DPLED_ON_STOP,	DPLED_STARTED,		DPLED_STATE_STOPPED },
	{ DPLED_ON_FAULT,	DPLED_STARTED,		DPLED_STATE_STOPPED },
	{ DPLED_ON_RESET,	DPLED_IN(STOPPED),	DPLED_STATE_COLD },
	{ DPLED_ON_POWER_OFF,	DPLED_ANY,		DPLED_STATE_COLD },
};

enum dpled_state dpled_state_next(enum dpled_state state, enum dpled_trigger trigger)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(dpled_transitions); i++) {
		const struct dpled_transition *transition = &dpled_transitions[i];

		if (transition->trigger == trigger && (transition->from & BIT(state)))
			return transition->to;
	}

	return state;
}

u32 dpled_state_needs(enum dpled_state state)
{
	return dpled_states[state].needs;
}

const char *dpled_state_name(enum dpled_state state)
{
	return dpled_states[state].name;
}

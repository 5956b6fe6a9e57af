/* SPDX-License-Identifier: GPL-2.0 */
/* The engine's state machine. Documentation/internals/engine.rst draws it. */
#ifndef DPLED_STATE_H
#define DPLED_STATE_H

#include <linux/types.h>

/**
 * enum dpled_state - what the chips are known to hold
 * @DPLED_STATE_COLD: nothing; they may have just been switched on
 * @DPLED_STATE_STOPPED: they have been started since power-on, but hold no
 *	registers that can be trusted
 * @DPLED_STATE_UNLIT: the registers or codes of another plan
 * @DPLED_STATE_STALE: they are scanning, but with an old picture or setting
 * @DPLED_STATE_LIT: they are scanning, and up to date
 * @DPLED_STATES: the number of states
 */
enum dpled_state {
	DPLED_STATE_COLD,
	DPLED_STATE_STOPPED,
	DPLED_STATE_UNLIT,
	DPLED_STATE_STALE,
	DPLED_STATE_LIT,
	DPLED_STATES,
};

/**
 * enum dpled_trigger - what moves the state
 * @DPLED_ON_LIT: all that the state called for was sent, and then a lit frame
 * @DPLED_ON_CHANGE: the encoder has a change that the next frame can carry
 * @DPLED_ON_REPLAN: the chips need an unlit frame before they scan again
 * @DPLED_ON_STOP: the stop sequence was sent
 * @DPLED_ON_FAULT: the link failed
 * @DPLED_ON_RESET: stopped chips may have been switched on without our knowing
 * @DPLED_ON_POWER_OFF: the driver has switched their supply off
 * @DPLED_TRIGGERS: the number of triggers
 */
enum dpled_trigger {
	DPLED_ON_LIT,
	DPLED_ON_CHANGE,
	DPLED_ON_REPLAN,
	DPLED_ON_STOP,
	DPLED_ON_FAULT,
	DPLED_ON_RESET,
	DPLED_ON_POWER_OFF,
	DPLED_TRIGGERS,
};

/* What a state calls for ahead of a lit frame, in the order of sending. */
#define DPLED_SEND_POWER_ON	BIT(0)
#define DPLED_SEND_REGISTERS	BIT(1)
#define DPLED_SEND_UNLIT	BIT(2)

enum dpled_state dpled_state_next(enum dpled_state state, enum dpled_trigger trigger);
/* A mask of DPLED_SEND_* flags. */
u32 dpled_state_needs(enum dpled_state state);
const char *dpled_state_name(enum dpled_state state);

static inline bool dpled_state_is_scanning(enum dpled_state state)
{
	return !dpled_state_needs(state);
}

#endif

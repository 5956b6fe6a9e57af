/* SPDX-License-Identifier: GPL-2.0 */
#ifndef RIG_POWER_ORDER_H
#define RIG_POWER_ORDER_H

#include "rig.h"

/*
 * What happened on the wire, in order: S and s for the supply on and off, E and
 * e for the enable line, and one d for each stretch of data.
 */
struct rig_power_order {
	char events[64];
};

/* For rig_hook(). */
static inline void rig_note_power(const struct dpled_virt_record *record, void *data)
{
	struct rig_power_order *order = data;
	size_t length = strlen(order->events);
	bool on = record->flags & DPLED_VIRT_ON;
	char event = 'd';

	if (record->type == DPLED_VIRT_SUPPLY)
		event = on ? 'S' : 's';
	else if (record->type == DPLED_VIRT_ENABLE)
		event = on ? 'E' : 'e';

	if (length < sizeof(order->events) - 1 && (!length || order->events[length - 1] != event))
		order->events[length] = event;
}

/* The events since the last call. */
static inline const char *rig_take_power_order(struct rig *rig, struct rig_power_order *order)
{
	static struct rig_power_order taken;

	rig_hold(rig);
	taken = *order;
	memset(order, 0, sizeof(*order));
	rig_release(rig);

	/* Whether a frame went by before the first event is a matter of chance. */
	return taken.events + (taken.events[0] == 'd');
}

#endif

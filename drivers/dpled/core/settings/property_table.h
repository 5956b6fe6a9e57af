/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PROPERTY_TABLE_H
#define DPLED_PROPERTY_TABLE_H

#include "setting.h"

enum dpled_property_type {
	DPLED_PROPERTY_CELLS,
	DPLED_PROPERTY_STRING,
	DPLED_PROPERTY_BOOLEAN,
};

/* Only the firmware's node can give it; a description that is applied cannot. */
#define DPLED_PROPERTY_FIRMWARE		BIT(0)
/* It describes the link. */
#define DPLED_PROPERTY_LINK		BIT(1)
/* On SPI it is in the adapter's node. */
#define DPLED_PROPERTY_ADAPTER		BIT(2)
/* A new description keeps it if the chip is the same... */
#define DPLED_PROPERTY_SAME_CHIP	BIT(3)
/* ...or if the new chip has such a property. */
#define DPLED_PROPERTY_ANY_CHIP		BIT(4)
/* It sets or states the LEDs' current. */
#define DPLED_PROPERTY_CURRENT		BIT(5)
/* It caps a current, so a description that cannot keep it is refused. */
#define DPLED_PROPERTY_LIMIT		BIT(6)
/* How its cells read best. */
#define DPLED_PROPERTY_HEX		BIT(7)
#define DPLED_PROPERTY_SIGNED		BIT(8)

/**
 * struct dpled_property_info - a property of the binding
 * @name: in the devicetree; NULL for no property
 * @flags: DPLED_PROPERTY_* bits
 * @type: of its value
 * @entry_cells: cells in each entry, if it is a matrix
 * @setting: the setting that it gives a default to, or NULL
 */
struct dpled_property_info {
	const char *name;
	u32 flags;
	enum dpled_property_type type;
	u32 entry_cells;
	const struct dpled_setting *setting;
};

#define DPLED_REGISTERS_PROPERTY	"depuw,registers"
/* The address, and a value for each colour. */
#define DPLED_REGISTER_CELLS		(1 + DPLED_COLOURS)

/* Every property once. These two return a zeroed structure if there is no such property. */
struct dpled_property_info dpled_property_at(u32 index);
struct dpled_property_info dpled_property_find(struct dpled_text name);

static inline u32 dpled_property_flags(const char *name)
{
	return dpled_property_find(dpled_text_of(name)).flags;
}

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SETTING_TYPES_H
#define DPLED_SETTING_TYPES_H

#include "core/panel/settings_types.h"

/* What must go on the wire between two sets of settings, the most first. */
enum dpled_change {
	/* The stop sequence with the old settings, and the start sequence with the new. */
	DPLED_CHANGE_RESTART,
	/* One unlit frame. */
	DPLED_CHANGE_UNLIT_FRAME,
	DPLED_CHANGE_SEAMLESS,
};

enum dpled_setting_type {
	DPLED_SETTING_NUMBER,
	DPLED_SETTING_DECIMAL,
	DPLED_SETTING_SWITCH,
	DPLED_SETTING_CHOICE,
	DPLED_SETTING_ROW_ORDER,
};

/**
 * struct dpled_setting - a named setting, for sysfs, the devicetree and files alike
 * @name: in sysfs and files; with _red, _green or _blue after it if @per_colour
 * @property: in the devicetree: a string for a choice, otherwise cells
 * @property_unit: for a decimal, the property's value that stands for 1
 * @type: how it is written; a decimal is held in thousandths
 * @per_colour: there is a value for each colour
 * @min: least value
 * @max: greatest value
 * @zero: if set, 0 is allowed too, and this word stands for it
 * @choices: ends with NULL
 * @needs: the flag in a chip's features without which it lacks the setting
 * @change: what a new value takes, besides what its new plan and registers do. A row that
 *	does not say gets a restart, which is safe for any setting.
 * @address: the register that holds it, or 0
 * @mask: its bits in that register
 * @offset: otherwise, its place in &struct dpled_settings
 * @get: if set, reads a value that is more than those bits
 * @put: likewise, writes one
 */
struct dpled_setting {
	const char *name;
	const char *property;
	u32 property_unit;
	enum dpled_setting_type type;
	bool per_colour;
	u32 min;
	u32 max;
	const char *zero;
	const char *const *choices;
	u32 needs;
	enum dpled_change change;
	u8 address;
	u8 mask;
	u16 offset;
	u32 (*get)(const struct dpled_registers *registers, u32 colour);
	void (*put)(struct dpled_registers *registers, u32 colour, u32 value);
};

/* For the tables, which end with an empty row. */
#define DPLED_NAMED(setting, suffix)	.name = setting, .property = "depuw," suffix
#define DPLED_MEMBER(member)		.offset = offsetof(struct dpled_settings, member)
#define DPLED_OWN(type, member) \
	.offset = offsetof(struct dpled_settings, family) + offsetof(type, member)
#define DPLED_SEAMLESS			.change = DPLED_CHANGE_SEAMLESS
#define DPLED_ONE_OF(names)		.type = DPLED_SETTING_CHOICE, .choices = (names)
#define DPLED_PINNED(most)		.min = 1, .max = (most), .zero = "auto"
#define DPLED_DECIMAL(unit)		.type = DPLED_SETTING_DECIMAL, .property_unit = (unit)

#endif

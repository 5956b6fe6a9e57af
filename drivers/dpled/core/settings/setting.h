/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SETTING_H
#define DPLED_SETTING_H

#include "settings.h"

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
 * @needs: the DPLED_HAS_* flag of the chips that have it
 * @address: the register that holds it, or 0
 * @mask: its bits in that register
 * @offset: otherwise, its place in &struct dpled_settings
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
	u8 address;
	u8 mask;
	u16 offset;
};

#define DPLED_SETTING_COUNT	41

extern const struct dpled_setting dpled_setting_table[DPLED_SETTING_COUNT];
extern const char *const dpled_colour_names[DPLED_COLOURS];
extern const char *const dpled_mode_names[];

/* @colour may be DPLED_ALL_COLOURS, and is ignored unless the setting is per colour. */
const struct dpled_setting *dpled_setting_find(struct dpled_text name, u32 *colour);
bool dpled_setting_exists(const struct dpled_setting *setting, const struct dpled_panel *panel);
int dpled_setting_parse(const struct dpled_setting *setting, struct dpled_settings *settings,
			const struct dpled_panel *panel, u32 colour, struct dpled_text text,
		     struct dpled_error *err);
int dpled_setting_read_property(const struct dpled_setting *setting,
				struct dpled_settings *settings, const struct dpled_panel *panel,
				const struct dpled_props *props, struct dpled_error *err);
int dpled_setting_print(const struct dpled_setting *setting, const struct dpled_settings *settings,
			const struct dpled_panel *panel, u32 colour, char *buf, size_t size);

#endif

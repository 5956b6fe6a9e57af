/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SETTING_H
#define DPLED_SETTING_H

#include "settings.h"

/* The settings of all families, in the order in which they are read. NULL past the last. */
const struct dpled_setting *dpled_setting_at(u32 index);
u32 dpled_setting_count(void);

/* @colour may be DPLED_ALL_COLOURS, and is ignored unless the setting is per colour. */
const struct dpled_setting *dpled_setting_find(struct dpled_text name, u32 *colour);
bool dpled_chip_has_setting(const struct dpled_chip *chip, const struct dpled_setting *setting);
/* False for the property of a setting that @chip lacks, and for another family's own. */
bool dpled_chip_has_property(const struct dpled_chip *chip, const char *name);
/* The most that any of the changed settings takes by itself. */
enum dpled_change dpled_settings_change(const struct dpled_panel *panel,
					const struct dpled_settings *from,
					const struct dpled_settings *to);
int dpled_setting_parse(const struct dpled_setting *setting, struct dpled_settings *settings,
			const struct dpled_panel *panel, u32 colour, struct dpled_text text,
		     struct dpled_error *err);
int dpled_setting_read_property(const struct dpled_setting *setting,
				struct dpled_settings *settings, const struct dpled_panel *panel,
				const struct dpled_props *props, struct dpled_error *err);
int dpled_setting_print(const struct dpled_setting *setting, const struct dpled_settings *settings,
			const struct dpled_panel *panel, u32 colour, char *buf, size_t size);

#endif

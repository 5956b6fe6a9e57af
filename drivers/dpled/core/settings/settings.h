/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_SETTINGS_H
#define DPLED_SETTINGS_H

#include "core/chips/chip.h"

/*
 * A change is made on a copy: edit it, which checks each value alone, then
 * pass it to dpled_plan_make(), which checks the whole. An edit that fails may
 * leave the copy half changed.
 */
void dpled_settings_init(struct dpled_settings *settings, const struct dpled_panel *panel);
int dpled_settings_set_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				u32 address, u32 colour, u32 value, struct dpled_error *err);
int dpled_settings_set_registers(struct dpled_settings *settings, const struct dpled_panel *panel,
				 u32 address, const u32 values[DPLED_COLOURS],
				 struct dpled_error *err);
int dpled_settings_check(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 struct dpled_error *err);

/* The text form: "name = value" lines. See Documentation/using/settings.rst. */
#define DPLED_SETTINGS_MAGIC	"dpled-settings"
#define DPLED_SETTINGS_VERSION	1
#define DPLED_SETTINGS_MAX_TEXT	4095

/* Recognises "register_0b", in which the address is hex. */
bool dpled_settings_is_register(struct dpled_text name, u32 *address);
int dpled_settings_parse_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				  u32 address, u32 colour, struct dpled_text text,
				  struct dpled_error *err);
int dpled_settings_set(struct dpled_settings *settings, const struct dpled_panel *panel,
		       struct dpled_text name, struct dpled_text value, struct dpled_error *err);
int dpled_settings_read(struct dpled_settings *settings, const struct dpled_panel *panel,
			struct dpled_text text, struct dpled_error *err);
int dpled_settings_print(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 char *buf, size_t size);
int dpled_settings_print_changes(const struct dpled_settings *settings,
				 const struct dpled_panel *panel, char *buf, size_t size);

#endif

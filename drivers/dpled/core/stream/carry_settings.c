// SPDX-License-Identifier: GPL-2.0
/* Adds the changes that were made to a running display to the defaults of the next. */

#include "choice.h"

/* These three ask about the new description's own lines, not those that it has kept. */
static bool dpled_is_named(const struct dpled_choice *choice,
			   const struct dpled_property_info *info)
{
	const struct dpled_description *applied = choice->applied;

	return applied && dpled_description_decides(applied, dpled_description_kept(applied), info);
}

static bool dpled_resets_registers(const struct dpled_choice *choice)
{
	const struct dpled_description *applied = choice->applied;

	return applied &&
	       dpled_description_drops_registers(applied, dpled_description_kept(applied));
}

static bool dpled_register_is_named(const struct dpled_choice *choice, u32 address)
{
	const struct dpled_description *applied = choice->applied;

	return dpled_resets_registers(choice) ||
	       (applied &&
		dpled_description_has_register(applied, dpled_description_kept(applied), address));
}

static int dpled_check_settings(const struct dpled_choice *choice, struct dpled_error *err)
{
	const struct dpled_setup *setup = choice->carry->setup;
	const struct dpled_panel *panel = setup->panel;
	struct dpled_property_info info;
	struct dpled_timing timing;
	const char *at;
	int ret = 0;
	u32 i;

	*choice->settings = panel->defaults;
	for (at = choice->lines->text; at < dpled_description_end(choice->lines);
	     at = dpled_line_next(at))
		ret = ret ?: dpled_settings_read(choice->settings, panel, dpled_text_of(at), err);

	/* A raw register may have overwritten a setting that the description names. */
	for (i = 0; !ret && (info = dpled_property_at(i)).name; i++)
		if (info.setting && dpled_is_named(choice, &info))
			ret = dpled_setting_read_property(info.setting, choice->settings, panel,
							  &choice->applied->props, err);
	if (ret || !setup->make_wire)
		return ret ?: dpled_settings_check(choice->settings, panel, err);

	/* The frame stays the one for the defaults, so that they can always be loaded again. */
	timing = setup->plan->timing;
	ret = dpled_plan_make(setup->plan, panel, setup->wire, choice->settings, &timing, err);
	setup->plan->timing = timing;

	return ret;
}

static void dpled_offer_setting(const struct dpled_choice *choice, const char *at,
				const struct dpled_chip *old)
{
	struct dpled_text name = dpled_line_parse(at).name;
	struct dpled_property_info info = {};
	const struct dpled_setting *setting;
	u32 colour, address;

	setting = dpled_setting_find(name, &colour);
	if (setting)
		info = dpled_property_find(dpled_text_of(setting->property));
	else if (!dpled_settings_is_register(name, &address))
		return;

	if (setting ? dpled_is_named(choice, &info) : dpled_register_is_named(choice, address))
		return;

	if (old != choice->chip && (!setting || (info.flags & DPLED_PROPERTY_SAME_CHIP) ||
				    !dpled_chip_has_setting(choice->chip, setting)))
		dpled_note_other_chip(choice, at, old);
	else
		dpled_choice_add(choice, info.flags, "%s", at);
}

/* Prints by name each setting of the current that was changed, if only by a raw register. */
static int dpled_print_changed_current(const struct dpled_chip *chip,
				       const struct dpled_panel *old,
				       const struct dpled_settings *settings, char *buf,
				       size_t size)
{
	struct dpled_property_info info;
	char value[64], usual[64];
	int length = 0;
	u32 i;

	for (i = 0; (info = dpled_property_at(i)).name; i++) {
		const struct dpled_setting *setting = info.setting;

		if (!(info.flags & DPLED_PROPERTY_CURRENT) || !setting ||
		    !dpled_chip_has_setting(old->chip, setting) ||
		    !dpled_chip_has_setting(chip, setting))
			continue;
		dpled_setting_print(setting, settings, old, DPLED_ALL_COLOURS, value,
				    sizeof(value));
		dpled_setting_print(setting, &old->defaults, old, DPLED_ALL_COLOURS, usual,
				    sizeof(usual));
		if (strcmp(value, usual))
			length += scnprintf(buf + length, size - length, "%s = %s\n", setting->name,
					    value);
	}

	return length;
}

static int dpled_offer_settings(const struct dpled_choice *choice, const struct dpled_panel *old,
				const struct dpled_settings *settings)
{
	size_t size = DPLED_SETTINGS_MAX_TEXT + 1, length;
	char *text = kvzalloc(size, GFP_KERNEL), *rest = text, *at;

	if (!text)
		return -ENOMEM;

	length = dpled_settings_print_changes(settings, old, text, size);
	if (old->chip != choice->chip)
		dpled_print_changed_current(choice->chip, old, settings, text + length,
					    size - length);
	while ((at = strsep(&rest, "\n")))
		dpled_offer_setting(choice, at, old->chip);
	kvfree(text);

	return 0;
}

/* The net under all the rules above: a rise in current must have been asked for. */
static int dpled_check_current(const struct dpled_choice *choice, const struct dpled_panel *old,
			       const struct dpled_settings *old_settings, struct dpled_error *err)
{
	const struct dpled_panel *panel = choice->carry->setup->panel;
	struct dpled_property_info info;
	u32 i, c;

	if (!choice->applied || dpled_resets_registers(choice) ||
	    panel->chip->family != old->chip->family)
		return 0;

	for (i = 0; (info = dpled_property_at(i)).name; i++)
		if ((info.flags & DPLED_PROPERTY_CURRENT) && dpled_is_named(choice, &info))
			return 0;

	for (c = 0; c < DPLED_COLOURS; c++) {
		u32 before = dpled_current_microamp(&old_settings->registers, old, c);
		u32 after = dpled_current_microamp(&choice->settings->registers, panel, c);

		if (before && after > before)
			return dpled_fail(err, -ERANGE,
					  "the %s current would rise from %u to %u uA; allowed: with depuw,gain-percent or depuw,led-current-microamp given anew",
					  dpled_colour_names[c], before, after);
	}

	return 0;
}

int dpled_carry_settings(const struct dpled_carry *carry, struct dpled_settings *settings,
			 const struct dpled_description *applied,
			 const struct dpled_panel *old_panel,
			 const struct dpled_settings *old_settings, struct dpled_error *err)
{
	const struct dpled_choice choice = {
		.carry = carry,
		.lines = dpled_description_create("", 0),
		.chip = carry->setup->panel->chip,
		.applied = applied,
		.settings = settings,
		.check = dpled_check_settings,
	};
	u32 old_limit = old_settings->supply_limit_ma;
	int ret;

	if (!choice.lines || dpled_offer_settings(&choice, old_panel, old_settings)) {
		kvfree(choice.lines);
		return dpled_fail(err, -ENOMEM, "out of memory");
	}

	ret = dpled_choose(&choice, err);
	if (ret)
		dpled_error_prefix(err, "a setting of the running display cannot be kept: ");
	kvfree(choice.lines);
	if (ret)
		return ret;

	/* Only going back to the firmware's node can do this unasked. */
	if (carry->note && !applied && old_limit &&
	    (!settings->supply_limit_ma || settings->supply_limit_ma > old_limit))
		dpled_remark(carry->note, carry->context,
			     DPLED_NOT_KEPT "the description's supply limit of %u mA", old_limit);

	return dpled_check_current(&choice, old_panel, old_settings, err);
}

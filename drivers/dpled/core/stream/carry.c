// SPDX-License-Identifier: GPL-2.0
/*
 * Properties and settings are both carried over as lines of text, so that they
 * pass the same checks as lines that were typed. A limit or a current must fit
 * the new display. Any other line is optional, and is left out if it does not.
 */

#include "carry.h"

/* While the choice is open, the first character of an optional line holds it. */
#define DPLED_LINE_IN		' '
#define DPLED_LINE_OUT		'#'

#define DPLED_MUST_STAY		(DPLED_PROPERTY_CURRENT | DPLED_PROPERTY_LIMIT)
#define DPLED_MAX_CURRENT	"depuw,max-current-microamp"

/**
 * struct dpled_choice - lines to choose from
 * @carry: the change
 * @lines: holds them
 * @first: offset of the first of them in @lines
 * @chip: of the new display
 * @applied: the new description, or NULL
 * @settings: for the result, if the lines are settings
 * @check: tries the lines that are in
 */
struct dpled_choice {
	const struct dpled_carry *carry;
	struct dpled_description *lines;
	size_t first;
	const struct dpled_chip *chip;
	const struct dpled_description *applied;
	struct dpled_settings *settings;
	int (*check)(const struct dpled_choice *choice, struct dpled_error *err);
};

#define dpled_for_each_choice(at, choice)						\
	for (at = (choice)->lines->text + (choice)->first;				\
	     dpled_description_holds((choice)->lines, at); at = dpled_line_next(at))

static void dpled_note_unfit(const struct dpled_choice *choice, const char *line)
{
	if (choice->carry->note)
		dpled_remark(choice->carry->note, choice->carry->context,
			     DPLED_NOT_KEPT "%.100s, which does not fit the new description", line);
}

static void dpled_note_other_chip(const struct dpled_choice *choice, const char *line,
				  const struct dpled_chip *old)
{
	if (choice->carry->note)
		dpled_remark(choice->carry->note, choice->carry->context,
			     DPLED_NOT_KEPT "%.100s, which was for the %s", line, old->name);
}

/* Takes in each optional line that passes. One may depend on a later one, so this repeats. */
static void dpled_choose_singly(const struct dpled_choice *choice, struct dpled_error *err)
{
	bool again = true;
	char *at;

	dpled_for_each_choice(at, choice)
		if (*at == DPLED_LINE_IN)
			*at = DPLED_LINE_OUT;

	while (again) {
		again = false;
		dpled_for_each_choice(at, choice) {
			if (*at != DPLED_LINE_OUT)
				continue;
			*at = DPLED_LINE_IN;
			if (choice->check(choice, err))
				*at = DPLED_LINE_OUT;
			else
				again = true;
		}
	}
}

/* Leaves only the lines that fit, without their marks. */
static int dpled_choose(const struct dpled_choice *choice, struct dpled_error *err)
{
	struct dpled_description *lines = choice->lines;
	char *to = lines->text + choice->first, *at, *next;
	int ret;

	if (lines->overflowed)
		return dpled_fail(err, -ERANGE, "there is too much to carry over");

	if (choice->check(choice, err)) {
		dpled_choose_singly(choice, err);
		ret = choice->check(choice, err);
		if (ret)
			return ret;
	}

	for (at = to; dpled_description_holds(lines, at); at = next) {
		next = dpled_line_next(at);
		if (*at == DPLED_LINE_OUT) {
			dpled_note_unfit(choice, at + 1);
			continue;
		}
		at += *at == DPLED_LINE_IN;
		memmove(to, at, next - at);
		to += next - at;
	}
	lines->length = to - lines->text;
	*to = '\0';

	return 0;
}

/* Whether a line before @end has an entry of depuw,registers for @address. */
static bool dpled_mentions_register(const struct dpled_description *description, const char *end,
				    u32 address)
{
	const char *at;

	for (at = description->text; at < end; at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);
		struct dpled_text rest = dpled_text_of(line.value);
		u32 i, cell;

		if (!dpled_text_is(line.name, DPLED_REGISTERS_PROPERTY))
			continue;
		for (i = 0; !dpled_text_to_number(dpled_text_word(&rest, " \t"), false, &cell); i++)
			if (!(i % DPLED_REGISTER_CELLS) && cell == address)
				return true;
	}

	return false;
}

static bool dpled_deletes_registers(const struct dpled_description *description, const char *end)
{
	const char *at;

	for (at = description->text; at < end; at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);

		if (line.deletes && dpled_text_is(line.name, DPLED_REGISTERS_PROPERTY))
			return true;
	}

	return false;
}

/* By its name, or by the register that holds it. */
static bool dpled_mentions(const struct dpled_description *description, const char *end,
			   const struct dpled_property_info *info)
{
	const struct dpled_setting *setting = info->setting;

	if (setting && setting->type == DPLED_SETTING_ROW_ORDER &&
	    dpled_description_mentions(description, end, "depuw,row-sequence"))
		return true;

	return dpled_description_mentions(description, end, info->name) ||
	       (setting && setting->address &&
		dpled_mentions_register(description, end, setting->address));
}

/* The chip that dpled_panel_parse() would settle on, or NULL. */
static const struct dpled_chip *dpled_described_chip(const struct dpled_description *description,
						     struct dpled_error *err)
{
	const char *name = "unknown";

	description->props.read_string(&description->props, "depuw,chip", &name);

	return (strcmp(name, "unknown") ? dpled_chip_find(name, err) : NULL) ?:
	       dpled_description_compatible(description, err);
}

static const char *dpled_lines_end(const struct dpled_choice *choice)
{
	return choice->lines->text + choice->lines->length;
}

/* Each entry gets a line of its own, as one that sets the old scan must not take the rest. */
static void dpled_offer_registers(const struct dpled_choice *choice, const char *end,
				  const char *value)
{
	struct dpled_text rest = dpled_text_of(value);
	u32 cells[DPLED_REGISTER_CELLS], i;

	for (;;) {
		for (i = 0; i < DPLED_REGISTER_CELLS; i++)
			if (dpled_text_to_number(dpled_text_word(&rest, " \t"), false, &cells[i]))
				return;
		if (!dpled_mentions_register(choice->lines, end, cells[0]))
			dpled_description_add(choice->lines, "%c%s = 0x%02x 0x%02x 0x%02x 0x%02x",
					      DPLED_LINE_IN, DPLED_REGISTERS_PROPERTY, cells[0],
					      cells[1], cells[2], cells[3]);
	}
}

/* A decimal is rounded down to the property's unit. */
static void dpled_print_as_property(const struct dpled_setting *setting,
				    const struct dpled_panel *panel, char *buf, size_t size)
{
	char shown[64];
	struct dpled_text rest = { .start = shown };
	int length = 0;
	u32 milli;

	rest.length = dpled_setting_print(setting, &panel->defaults, panel, DPLED_ALL_COLOURS,
					  shown, sizeof(shown));
	scnprintf(buf, size, "%s", shown);
	while (setting->property_unit &&
	       !dpled_text_to_number(dpled_text_word(&rest, " "), true, &milli))
		length += scnprintf(buf + length, size - length, "%llu ",
				    div_u64(mul_u32_u32(milli, setting->property_unit),
					    DPLED_MILLI));
}

/* Another chip cannot have the registers, so the current that they set is carried by name. */
static void dpled_offer_current(const struct dpled_choice *choice,
				const struct dpled_description *old, struct dpled_error *err)
{
	struct dpled_panel *panel = choice->carry->setup->panel;
	struct dpled_property_info info;
	char value[64];
	u32 i;

	if (!old->props.present(&old->props, DPLED_REGISTERS_PROPERTY) ||
	    dpled_panel_parse(panel, dpled_description_compatible(old, err), &old->props, err))
		return;

	for (i = 0; (info = dpled_property_at(i)).name; i++) {
		if (!(info.flags & DPLED_PROPERTY_CURRENT) || !info.setting ||
		    !dpled_chip_has_setting(panel->chip, info.setting) ||
		    !dpled_chip_has_setting(choice->chip, info.setting) ||
		    !dpled_mentions_register(old, old->text + old->length, info.setting->address) ||
		    dpled_mentions(choice->lines, dpled_lines_end(choice), &info))
			continue;
		dpled_print_as_property(info.setting, panel, value, sizeof(value));
		dpled_description_add(choice->lines, "%s = %s", info.name, value);
	}
}

/* A chip whose current the driver cannot set is within the limit if its stated current is. */
static bool dpled_is_within_max_current(const struct dpled_description *description,
					const struct dpled_description *old,
					struct dpled_error *err)
{
	u32 stated[DPLED_COLOURS] = {}, most[DPLED_COLOURS] = {}, c;

	dpled_prop_colours(&description->props, "depuw,led-current-microamp", 0, U32_MAX, stated,
			   err);
	dpled_prop_colours(&old->props, DPLED_MAX_CURRENT, 0, U32_MAX, most, err);
	for (c = 0; c < DPLED_COLOURS; c++)
		if (!stated[c] || stated[c] > most[c])
			return false;

	return true;
}

/* Refuses a limit of @old that the new chip does not have. */
static int dpled_check_limits(const struct dpled_choice *choice,
			      const struct dpled_description *old, struct dpled_error *err)
{
	struct dpled_property_info info;
	u32 i;

	for (i = 0; (info = dpled_property_at(i)).name; i++) {
		bool is_max_current = !strcmp(info.name, DPLED_MAX_CURRENT);

		if (!(info.flags & DPLED_PROPERTY_LIMIT) ||
		    dpled_chip_has_property(choice->chip, info.name) ||
		    !old->props.present(&old->props, info.name) ||
		    dpled_mentions(choice->lines, dpled_lines_end(choice), &info) ||
		    (is_max_current && dpled_is_within_max_current(choice->lines, old, err)))
			continue;

		return dpled_fail(err, -EINVAL,
				  "%s: the %s cannot keep this limit; allowed: %s" DPLED_NONE,
				  info.name, choice->chip->name,
				  is_max_current ? "depuw,led-current-microamp within it, or " : "");
	}

	return 0;
}

/* Adds the lines of @old that may stay. Only those of the description @in_force are missed. */
static void dpled_offer_properties(const struct dpled_choice *choice,
				   const struct dpled_description *old, bool in_force,
				   struct dpled_error *err)
{
	const struct dpled_chip *chip = dpled_described_chip(old, err);
	const struct dpled_props *props = &choice->lines->props;
	u32 whole_set = choice->chip->family->whole_set_size * DPLED_REGISTER_CELLS;
	const char *end = dpled_lines_end(choice), *at;
	bool replaces_registers = dpled_deletes_registers(choice->lines, end) ||
		(whole_set && props->count_cells(props, DPLED_REGISTERS_PROPERTY) >= (int)whole_set);

	dpled_for_each_line(at, old) {
		struct dpled_line line = dpled_line_parse(at);
		struct dpled_property_info info = dpled_property_find(line.name);
		bool is_registers = dpled_text_is(line.name, DPLED_REGISTERS_PROPERTY);

		if (!(info.flags & (DPLED_PROPERTY_SAME_CHIP | DPLED_PROPERTY_ANY_CHIP)) ||
		    (is_registers ? replaces_registers : dpled_mentions(choice->lines, end, &info)))
			continue;

		if (line.deletes) {
			dpled_description_add(choice->lines, "%s = " DPLED_NONE, info.name);
		} else if (!dpled_chip_has_property(choice->chip, info.name) ||
			   ((info.flags & DPLED_PROPERTY_SAME_CHIP) && chip != choice->chip)) {
			if (in_force && chip)
				dpled_note_other_chip(choice, at, chip);
		} else if (is_registers) {
			dpled_offer_registers(choice, end, line.value);
		} else {
			dpled_description_add(choice->lines, "%.*s%s = %s",
					      !(info.flags & DPLED_MUST_STAY), " ", info.name,
					      line.value);
		}
	}

	if (chip != choice->chip && dpled_description_compatible(old, err))
		dpled_offer_current(choice, old, err);
}

static int dpled_check_properties(const struct dpled_choice *choice, struct dpled_error *err)
{
	return dpled_setup_make(choice->carry->setup,
				dpled_description_compatible(choice->lines, err),
				&choice->lines->props, err);
}

/* The owner has not typed a property that was carried over, and would wonder at its name. */
static void dpled_say_if_kept(const struct dpled_description *description, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_of(err->text);
	const char *name = dpled_property_find(dpled_text_cut(&text, ":")).name;

	if (name && description->props.present(&description->props, name) &&
	    !dpled_description_mentions(description, dpled_description_kept(description), name))
		dpled_error_append(err, " (it is kept from before, unless it is given anew)");
}

int dpled_carry_properties(const struct dpled_carry *carry, struct dpled_description *description,
			   const struct dpled_description *const *earlier, struct dpled_error *err)
{
	struct dpled_choice choice = {
		.carry = carry,
		.lines = description,
		.chip = dpled_described_chip(description, err),
		.check = dpled_check_properties,
	};
	size_t given = description->length;
	int ret = 0;
	u32 i;

	if (!dpled_description_compatible(description, err))
		return -EINVAL;

	if (!dpled_description_holds(description, dpled_description_kept(description)))
		dpled_description_add(description, DPLED_KEPT_HEADING);
	else if (description->text[given - 1])
		description->length++;
	choice.first = description->length;

	for (i = 0; earlier[i]; i++)
		dpled_offer_properties(&choice, earlier[i], !i, err);
	for (i = 0; earlier[i] && !ret; i++)
		ret = dpled_check_limits(&choice, earlier[i], err);
	if (ret)
		return ret;

	ret = dpled_choose(&choice, err);
	if (ret)
		dpled_say_if_kept(description, err);
	else if (description->length == choice.first)
		description->length = given;

	return ret;
}

/* Whether the new description has a line of its own for that property. */
static bool dpled_is_named(const struct dpled_choice *choice,
			   const struct dpled_property_info *info)
{
	return choice->applied &&
	       dpled_mentions(choice->applied, dpled_description_kept(choice->applied), info);
}

static bool dpled_resets_registers(const struct dpled_choice *choice)
{
	return choice->applied &&
	       dpled_deletes_registers(choice->applied, dpled_description_kept(choice->applied));
}

static bool dpled_register_is_named(const struct dpled_choice *choice, u32 address)
{
	return dpled_resets_registers(choice) ||
	       (choice->applied &&
		dpled_mentions_register(choice->applied, dpled_description_kept(choice->applied),
					address));
}

static int dpled_check_settings(const struct dpled_choice *choice, struct dpled_error *err)
{
	const struct dpled_setup *setup = choice->carry->setup;
	const struct dpled_panel *panel = setup->panel;
	struct dpled_property_info info;
	struct dpled_timing timing;
	int ret = 0;
	char *at;
	u32 i;

	*choice->settings = panel->defaults;
	dpled_for_each_choice(at, choice)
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
		dpled_description_add(choice->lines, "%.*s%s", !(info.flags & DPLED_MUST_STAY), " ",
				      at);
}

/* Prints by name each setting of the current that was changed, if only by a raw register. */
static int dpled_print_changed_current(const struct dpled_chip *chip,
				       const struct dpled_panel *old,
				       const struct dpled_settings *settings, char *buf, size_t size)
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
		dpled_setting_print(setting, settings, old, DPLED_ALL_COLOURS, value, sizeof(value));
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
	if (carry->note && !applied && old_settings->supply_limit_ma &&
	    (!settings->supply_limit_ma || settings->supply_limit_ma > old_settings->supply_limit_ma))
		dpled_remark(carry->note, carry->context,
			     DPLED_NOT_KEPT "the supply limit of %u mA, which was the description's",
			     old_settings->supply_limit_ma);

	return dpled_check_current(&choice, old_panel, old_settings, err);
}

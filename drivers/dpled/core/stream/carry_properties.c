// SPDX-License-Identifier: GPL-2.0
/* Completes a new description from the earlier ones. */

#include "choice.h"

#define DPLED_LED_CURRENT	"depuw,led-current-microamp"
#define DPLED_MAX_CURRENT	"depuw,max-current-microamp"

/* The chip that dpled_panel_parse() would settle on, or NULL. */
static const struct dpled_chip *dpled_described_chip(const struct dpled_description *description,
						     struct dpled_error *err)
{
	const char *name = "unknown";

	description->props.read_string(&description->props, "depuw,chip", &name);

	return (strcmp(name, "unknown") ? dpled_chip_find(name, err) : NULL) ?:
	       dpled_description_compatible(description, err);
}

static bool dpled_is_decided(const struct dpled_choice *choice,
			     const struct dpled_property_info *info)
{
	return dpled_description_decides(choice->lines, dpled_description_end(choice->lines), info);
}

/* A whole set, as from a module's maker, is not mixed with another. */
static bool dpled_replaces_registers(const struct dpled_choice *choice)
{
	const struct dpled_description *lines = choice->lines;
	int cells = lines->props.count_cells(&lines->props, DPLED_REGISTERS_PROPERTY);
	int whole = choice->chip->family->whole_set_size * DPLED_REGISTER_CELLS;

	return dpled_description_drops_registers(lines, dpled_description_end(lines)) ||
	       (whole && cells >= whole);
}

/* Each entry gets a line of its own, as one that sets the old scan must not take the rest. */
static void dpled_offer_registers(const struct dpled_choice *choice, const char *end,
				  const char *value)
{
	struct dpled_text rest = dpled_text_of(value);
	u32 cells[DPLED_REGISTER_CELLS], i;

	for (;;) {
		for (i = 0; i < DPLED_REGISTER_CELLS; i++)
			if (!dpled_line_take_cell(&rest, &cells[i]))
				return;
		if (!dpled_description_has_register(choice->lines, end, cells[0]))
			dpled_choice_add(choice, 0, "%s = 0x%02x 0x%02x 0x%02x 0x%02x",
					 DPLED_REGISTERS_PROPERTY, cells[0], cells[1], cells[2],
					 cells[3]);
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
		    !dpled_description_has_register(old, dpled_description_end(old),
						    info.setting->address) ||
		    dpled_is_decided(choice, &info))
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

	dpled_prop_colours(&description->props, DPLED_LED_CURRENT, 0, U32_MAX, stated, err);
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
		    dpled_is_decided(choice, &info) ||
		    (is_max_current && dpled_is_within_max_current(choice->lines, old, err)))
			continue;

		return dpled_fail(err, -EINVAL,
				  "%s: the %s cannot keep this limit; allowed: %s" DPLED_NONE,
				  info.name, choice->chip->name,
				  is_max_current ? DPLED_LED_CURRENT " within it, or " : "");
	}

	return 0;
}

/* Adds the lines of @old that may stay. Only those of the description @in_force are missed. */
static void dpled_offer_properties(const struct dpled_choice *choice,
				   const struct dpled_description *old, bool in_force,
				   struct dpled_error *err)
{
	const struct dpled_chip *chip = dpled_described_chip(old, err);
	const char *end = dpled_description_end(choice->lines), *at;
	bool replaces_registers = dpled_replaces_registers(choice);

	for (at = old->text; at < dpled_description_end(old); at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);
		struct dpled_property_info info = dpled_property_find(line.name);
		bool is_registers = dpled_text_is(line.name, DPLED_REGISTERS_PROPERTY);

		if (!(info.flags & (DPLED_PROPERTY_SAME_CHIP | DPLED_PROPERTY_ANY_CHIP)) ||
		    (is_registers ? replaces_registers :
				    dpled_description_decides(choice->lines, end, &info)))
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
			dpled_choice_add(choice, info.flags, "%s = %s", info.name, line.value);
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

	if (dpled_description_kept(description) == dpled_description_end(description))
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

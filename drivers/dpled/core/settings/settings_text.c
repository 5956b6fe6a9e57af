// SPDX-License-Identifier: GPL-2.0
/* The text form of the settings, which is also the format of a saved file. */

#include "setting.h"

#define DPLED_REGISTER_PREFIX	"register_"

bool dpled_settings_is_register(struct dpled_text name, u32 *address)
{
	size_t length = strlen(DPLED_REGISTER_PREFIX);
	int high, low;

	if (name.length != length + 2 ||
	    !dpled_text_is((struct dpled_text){ name.start, length }, DPLED_REGISTER_PREFIX))
		return false;

	high = hex_to_bin(name.start[length]);
	low = hex_to_bin(name.start[length + 1]);
	*address = high * 16 + low;

	return high >= 0 && low >= 0;
}

int dpled_settings_parse_register(struct dpled_settings *settings, const struct dpled_panel *panel,
				  u32 address, u32 colour, struct dpled_text text,
				  struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_trim(text);
	u32 values[DPLED_COLOURS], count;
	int ret = 0;

	for (count = 0; count < DPLED_COLOURS && rest.length && !ret; count++)
		ret = dpled_text_to_number(dpled_text_word(&rest, " \t,/"), false, &values[count]);

	if (!ret && !rest.length && count == 1)
		return dpled_settings_set_register(settings, panel, address, colour, values[0],
						   err);
	if (!ret && !rest.length && count == DPLED_COLOURS && colour == DPLED_ALL_COLOURS)
		return dpled_settings_set_registers(settings, panel, address, values, err);

	return dpled_fail(err, ret ?: -EINVAL,
			  "register 0x%02x: %s is not understood; allowed: 0x00 to 0x%x%s",
			  address, dpled_text_quote(dpled_text_trim(text)).text,
			  dpled_register_max(panel->chip),
			  colour == DPLED_ALL_COLOURS ? ", once or for each colour" : "");
}

int dpled_settings_set(struct dpled_settings *settings, const struct dpled_panel *panel,
		       struct dpled_text name, struct dpled_text value, struct dpled_error *err)
{
	const struct dpled_setting *setting;
	u32 colour, address;

	setting = dpled_setting_find(name, &colour);
	if (setting)
		return dpled_setting_parse(setting, settings, panel, colour, value, err);
	if (dpled_settings_is_register(name, &address))
		return dpled_settings_parse_register(settings, panel, address, DPLED_ALL_COLOURS,
						     value, err);

	return dpled_fail(err, -EINVAL,
			  "%s is not a setting; allowed: those that dpledctl get lists",
			  dpled_text_quote(name).text);
}

static int dpled_settings_read_version(struct dpled_text value, struct dpled_error *err)
{
	u32 version;

	if (dpled_text_to_number(value, false, &version) || version != DPLED_SETTINGS_VERSION)
		return dpled_fail(err, -EINVAL,
				  "%s: version %s is not known; allowed: %u", DPLED_SETTINGS_MAGIC,
				  dpled_text_quote(value).text, DPLED_SETTINGS_VERSION);

	return 0;
}

/*
 * Text that opens with the version line describes the whole state, so what it
 * leaves out goes back to the devicetree's value. Other text is a change.
 */
int dpled_settings_read(struct dpled_settings *settings, const struct dpled_panel *panel,
			struct dpled_text text, struct dpled_error *err)
{
	bool first = true;
	u32 number;
	int ret;

	if (text.length > DPLED_SETTINGS_MAX_TEXT)
		return dpled_fail(err, -ERANGE, "the settings take %zu bytes; allowed: up to %u",
				  text.length, DPLED_SETTINGS_MAX_TEXT);

	for (number = 1; text.length; number++) {
		struct dpled_text line = dpled_text_cut(&text, "\n");
		struct dpled_text name, value = dpled_text_cut(&line, "#");

		if (!value.length)
			continue;
		name = dpled_text_cut(&value,
				      memchr(value.start, '=', value.length) ? "=" : ": \t");
		value = dpled_text_trim(value);

		if (!dpled_text_is(name, DPLED_SETTINGS_MAGIC))
			ret = dpled_settings_set(settings, panel, name, value, err);
		else if (first)
			ret = dpled_settings_read_version(value, err);
		else
			ret = dpled_fail(err, -EINVAL, DPLED_SETTINGS_MAGIC ": allowed only first");
		if (ret) {
			dpled_error_prefix(err, "line %u: ", number);
			return ret;
		}

		if (dpled_text_is(name, DPLED_SETTINGS_MAGIC))
			*settings = panel->defaults;
		first = false;
	}

	return 0;
}

/* Prints nothing if the named settings and the devicetree bring the register back. */
static int dpled_settings_print_register(const struct dpled_settings *settings,
					 const struct dpled_panel *panel, u32 slot, char *buf,
					 size_t size)
{
	u32 address = dpled_register_address(slot), raw[DPLED_COLOURS], c;

	for (c = 0; c < DPLED_COLOURS; c++)
		raw[c] = dpled_register_get(panel->chip, &settings->registers, slot, c);
	if (!panel->chip->family->map->save(settings, panel, address, raw))
		return 0;

	return scnprintf(buf, size, DPLED_REGISTER_PREFIX "%02x = 0x%02x 0x%02x 0x%02x\n", address,
			 raw[0], raw[1], raw[2]);
}

static int dpled_settings_print_line(const struct dpled_setting *setting,
				     const struct dpled_settings *settings,
				     const struct dpled_panel *panel, u32 colour, char *buf,
				     size_t size)
{
	int length = scnprintf(buf, size, "%s%s%s = ", setting->name,
			       colour == DPLED_ALL_COLOURS ? "" : "_",
			       colour == DPLED_ALL_COLOURS ? "" : dpled_colour_names[colour]);

	length += dpled_setting_print(setting, settings, panel, colour, buf + length,
				      size - length);

	return length + scnprintf(buf + length, size - length, "\n");
}

/* With @by_colour, each colour's value has a line of its own. */
static int dpled_settings_print_all(const struct dpled_settings *settings,
				    const struct dpled_panel *panel, bool by_colour, char *buf,
				    size_t size)
{
	int length = scnprintf(buf, size, DPLED_SETTINGS_MAGIC " = %u\n", DPLED_SETTINGS_VERSION);
	const struct dpled_setting *setting;
	u32 i;

	/* Raw values go first: the named ones then undo what they pin, and can be edited. */
	for (i = 0; i < DPLED_REGISTER_SLOTS; i++)
		if (panel->chip->slots & BIT_ULL(i))
			length += dpled_settings_print_register(settings, panel, i, buf + length,
								size - length);

	for (i = 0; (setting = dpled_setting_at(i)); i++) {
		u32 colour = by_colour && setting->per_colour ? DPLED_RED : DPLED_ALL_COLOURS;

		if (!dpled_chip_has_setting(panel->chip, setting))
			continue;
		do {
			length += dpled_settings_print_line(setting, settings, panel, colour,
							    buf + length, size - length);
		} while (++colour < DPLED_COLOURS);
	}

	return length;
}

int dpled_settings_print(const struct dpled_settings *settings, const struct dpled_panel *panel,
			 char *buf, size_t size)
{
	return dpled_settings_print_all(settings, panel, false, buf, size);
}

/* Whether reading @text turns @from into @to. Inlined, its copy would outgrow the stack frame. */
static noinline bool dpled_settings_lead_to(const struct dpled_settings *from,
					    const struct dpled_panel *panel, struct dpled_text text,
					    const struct dpled_settings *to)
{
	struct dpled_settings result = *from;
	struct dpled_error err;

	return !dpled_settings_read(&result, panel, text, &err) &&
	       !memcmp(&result, to, sizeof(*to));
}

/*
 * Prints only what differs from the devicetree's values. A raw register and the
 * named settings in it affect each other, so this prints everything, replays it
 * over the defaults, and keeps the lines without which the result would differ.
 */
int dpled_settings_print_changes(const struct dpled_settings *settings,
				 const struct dpled_panel *panel, char *buf, size_t size)
{
	size_t all = dpled_settings_print_all(settings, panel, true, buf, size);
	struct dpled_text rest = { buf, all };
	struct dpled_settings replayed = panel->defaults;
	size_t length = dpled_text_cut(&rest, "\n").length + 1;
	struct dpled_error err;

	while (rest.length) {
		struct dpled_text line = dpled_text_cut(&rest, "\n");

		if (dpled_settings_lead_to(&replayed, panel, line, &replayed) ||
		    dpled_settings_lead_to(&replayed, panel, rest, settings))
			continue;
		dpled_settings_read(&replayed, panel, line, &err);
		memmove(buf + length, line.start, line.length + 1);
		length += line.length + 1;
	}
	buf[min(length, size - 1)] = '\0';

	return strlen(buf);
}

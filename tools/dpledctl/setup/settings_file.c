// SPDX-License-Identifier: GPL-2.0
/* People comment their settings files at any length, but sysfs takes one page. */

#include "core/settings/property_table.h"
#include "settings_file.h"

static bool dpled_settings_file_put(struct dpled_settings_file *file, char c)
{
	if (file->length == DPLED_SETTINGS_MAX_TEXT)
		return false;
	file->text[file->length++] = c;

	return true;
}

/* Drops quotes and repeated blanks, which no value needs. Commas become @comma. */
static bool dpled_settings_file_copy(struct dpled_settings_file *file, struct dpled_text text,
				     char comma)
{
	size_t i;

	for (i = 0; i < text.length; i++) {
		char c = isspace((u8)text.start[i]) ? ' ' : text.start[i];

		if (c == '"' || (c == ' ' && i && isspace((u8)text.start[i - 1])))
			continue;
		if (!dpled_settings_file_put(file, c == ',' ? comma : c))
			return false;
	}

	return true;
}

/* Splits a line as the driver does, and leaves the value in @line. */
static struct dpled_text dpled_settings_file_name(struct dpled_text *line)
{
	struct dpled_text name;

	name = dpled_text_cut(line, memchr(line->start, '=', line->length) ? "=" : ": \t");
	*line = dpled_text_trim(*line);
	if (line->length >= 2 && line->start[0] == '"' && line->start[line->length - 1] == '"')
		*line = dpled_text_trim((struct dpled_text){ line->start + 1, line->length - 2 });

	return name;
}

/* How many single words the commas in @value separate; 0 if it is no such list. */
static u32 dpled_settings_file_list(struct dpled_text value, struct dpled_text *last)
{
	u32 count;

	for (count = 0; value.length; count++) {
		struct dpled_text rest = dpled_text_cut(&value, ",");

		*last = dpled_text_cut(&rest, " \t");
		if (!last->length || rest.length)
			return 0;
	}

	return count;
}

/* "80,90" may be 80.9, or three values with one left out. "62,5" and "80,05" are one number. */
static bool dpled_settings_file_ambiguous(const struct dpled_setting *setting,
					  struct dpled_text second)
{
	u32 value;

	return setting->type == DPLED_SETTING_DECIMAL && second.length >= 2 &&
	       second.start[0] != '0' && !dpled_text_to_number(second, true, &value) &&
	       value >= setting->min && value <= setting->max;
}

/* Also spells "R,G,B" and a brightness in percent in the driver's way. */
static bool dpled_settings_file_add(struct dpled_settings_file *file, struct dpled_text line,
				    u32 number)
{
	struct dpled_text value = line, name = dpled_settings_file_name(&value), last;
	const struct dpled_setting *setting;
	u32 colour, count = 0, milli;
	char level[32];

	setting = dpled_setting_find(name, &colour);
	if (setting && setting->per_colour && colour == DPLED_ALL_COLOURS)
		count = dpled_settings_file_list(value, &last);
	if (count == 2 && dpled_settings_file_ambiguous(setting, last)) {
		file->ambiguous_line = number;
		dpled_fail(&file->ambiguity, 0,
			   "%s: %s is ambiguous; allowed: one value with a decimal point, or three",
			   setting->name, dpled_text_quote(value).text);
	}

	if (dpled_text_is(name, "brightness") && dpled_text_strip_suffix(&value, "%") &&
	    !dpled_text_to_number(dpled_text_trim(value), true, &milli) &&
	    milli <= 100 * DPLED_MILLI) {
		snprintf(level, sizeof(level), "brightness = %u",
			 DIV_ROUND_CLOSEST(milli * DPLED_MAX_BRIGHTNESS, 100 * DPLED_MILLI));
		line = dpled_text_of(level);
	}

	return dpled_settings_file_copy(file, line, count == DPLED_COLOURS ? ' ' : ',') &&
	       dpled_settings_file_put(file, '\n');
}

int dpled_settings_file_parse(struct dpled_settings_file *file, const char *text,
			      struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(text);
	u32 number;

	memset(file, 0, sizeof(*file));
	for (number = 1; rest.length; number++) {
		struct dpled_text whole = dpled_text_cut(&rest, "\n");
		struct dpled_text line = dpled_text_cut(&whole, "#");

		if (!line.length)
			continue;
		if (file->lines == ARRAY_SIZE(file->line_of) ||
		    !dpled_settings_file_add(file, line, number))
			return dpled_fail(err, -ERANGE,
					  "line %u: too many settings; allowed: %u bytes, comments aside",
					  number, DPLED_SETTINGS_MAX_TEXT);
		file->line_of[file->lines++] = number;
	}

	return file->lines ? 0 : dpled_fail(err, -ENODATA, "there are no settings in it");
}

struct dpled_text dpled_settings_file_value(const char *settings, const char *name)
{
	struct dpled_text rest = dpled_text_of(settings);

	while (rest.length) {
		struct dpled_text line = dpled_text_cut(&rest, "\n");

		if (dpled_text_is(dpled_settings_file_name(&line), name))
			return line;
	}

	return rest;
}

static bool dpled_is_foreign_register(const struct dpled_chip *chip, u32 address)
{
	const struct dpled_chip *other;
	u32 i;

	for (i = 0; dpled_register_slot(chip, address) < 0 && (other = dpled_chip_at(i)); i++)
		if (dpled_register_slot(other, address) >= 0)
			return true;

	return false;
}

enum dpled_line_kind dpled_settings_file_judge(struct dpled_text line,
					       const struct dpled_chip *chip, bool other_family)
{
	struct dpled_text name = dpled_settings_file_name(&line);
	const struct dpled_setting *setting;
	u32 colour, address;

	setting = dpled_setting_find(name, &colour);
	if (setting ? !dpled_chip_has_setting(chip, setting) :
		      dpled_settings_is_register(name, &address) &&
		      (other_family || dpled_is_foreign_register(chip, address)))
		return DPLED_LINE_FOREIGN;

	if (dpled_text_is(name, DPLED_SETTINGS_MAGIC) || dpled_text_is(name, "brightness") ||
	    (setting && (dpled_property_flags(setting->property) & DPLED_PROPERTY_LIMIT)))
		return DPLED_LINE_VITAL;

	return DPLED_LINE_OTHER;
}

bool dpled_settings_file_has_foreign(const struct dpled_settings_file *file,
				     const struct dpled_chip *chip)
{
	struct dpled_text rest = dpled_text_of(file->text);

	while (rest.length)
		if (dpled_settings_file_judge(dpled_text_cut(&rest, "\n"), chip, false) ==
		    DPLED_LINE_FOREIGN)
			return true;

	return false;
}

bool dpled_settings_file_is_whole(const struct dpled_settings_file *file)
{
	return dpled_settings_file_value(file->text, DPLED_SETTINGS_MAGIC).length;
}

u32 dpled_settings_file_blame(const struct dpled_settings_file *file, struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(err->text);
	u32 line;

	if (!dpled_text_is(dpled_text_cut(&rest, " "), "line") ||
	    dpled_text_to_number(dpled_text_cut(&rest, ":"), false, &line) || !line ||
	    line > file->lines)
		return 0;

	rest = dpled_text_trim(rest);
	memmove(err->text, rest.start, rest.length);
	err->text[rest.length] = '\0';

	return file->line_of[line - 1];
}

// SPDX-License-Identifier: GPL-2.0
/* People comment their settings files at any length, but sysfs takes one page. */

#include "settings_file.h"

static bool dpled_settings_file_put(struct dpled_settings_file *file, char c)
{
	if (file->length == DPLED_SETTINGS_MAX_TEXT)
		return false;
	file->text[file->length++] = c;

	return true;
}

static bool dpled_settings_file_add(struct dpled_settings_file *file, struct dpled_text line)
{
	size_t i;

	for (i = 0; i < line.length; i++) {
		char c = isspace((u8)line.start[i]) ? ' ' : line.start[i];

		/* No value has blanks that matter, so quotes around one say nothing. */
		if (c == '"' || (c == ' ' && isspace((u8)line.start[i - 1])))
			continue;
		if (!dpled_settings_file_put(file, c))
			return false;
	}

	return dpled_settings_file_put(file, '\n');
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
		    !dpled_settings_file_add(file, line))
			return dpled_fail(err, -ERANGE,
					  "line %u: too many settings; allowed: %u bytes, comments aside",
					  number, DPLED_SETTINGS_MAX_TEXT);
		file->line_of[file->lines++] = number;
	}

	return file->lines ? 0 : dpled_fail(err, -ENODATA, "there are no settings in it");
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

/* SPDX-License-Identifier: GPL-2.0 */
/* A settings file, reduced to what one write to the driver can take. */
#ifndef DPLED_SETTINGS_FILE_H
#define DPLED_SETTINGS_FILE_H

#include "core/settings/settings.h"

#define DPLED_SETTINGS_MAX_FILE	(1024 * 1024)

/**
 * struct dpled_settings_file - the lines that say something
 * @text: those lines, without comments or spare blanks
 * @length: of @text
 * @lines: how many
 * @line_of: the number that each had in the file
 * @ambiguous_line: a line whose comma may be decimal or between colours, or 0
 * @ambiguity: says so; the driver takes such a comma as decimal
 */
struct dpled_settings_file {
	char text[DPLED_SETTINGS_MAX_TEXT + 1];
	size_t length;
	u32 lines;
	u32 line_of[DPLED_SETTINGS_MAX_TEXT / 2 + 1];
	u32 ambiguous_line;
	struct dpled_error ambiguity;
};

/* @text is from dpled_file_decode_text(). The driver is left to judge the settings themselves. */
int dpled_settings_file_parse(struct dpled_settings_file *file, const char *text,
			      struct dpled_error *err);

/* The value of @name in text that the driver has printed; empty if it is not there. */
struct dpled_text dpled_settings_file_value(const char *settings, const char *name);

/* What a line of a file that was saved for another chip is to this one. */
enum dpled_line_kind {
	DPLED_LINE_VITAL,	/* the version, a limit or the brightness */
	DPLED_LINE_OTHER,
	DPLED_LINE_FOREIGN,	/* only other chips have it */
};

/* The registers of an @other_family mean something else, even where @chip has the address. */
enum dpled_line_kind dpled_settings_file_judge(struct dpled_text line,
					       const struct dpled_chip *chip, bool other_family);
bool dpled_settings_file_has_foreign(const struct dpled_settings_file *file,
				     const struct dpled_chip *chip);
/* Whether it gives the whole state, as a saved one does. */
bool dpled_settings_file_is_whole(const struct dpled_settings_file *file);

/* Takes "line N: " off the driver's refusal. Returns that line's number in the file, or 0. */
u32 dpled_settings_file_blame(const struct dpled_settings_file *file, struct dpled_error *err);

#endif

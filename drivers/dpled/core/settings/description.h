/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DESCRIPTION_H
#define DPLED_DESCRIPTION_H

#include "core/base/props.h"
#include "property_table.h"

#define DPLED_MAX_DESCRIPTION	32768
/* In place of numbers: the property is absent, and is not to be carried over either. */
#define DPLED_NONE		"none"
/* The lines after this one give way to settings that were changed while the display ran. */
#define DPLED_KEPT_HEADING	"# kept from before"

/**
 * struct dpled_description - properties as text, which stand in for those of a display's node
 * @props: reads them
 * @length: of @text, without the NUL that follows it
 * @room: for @text, likewise
 * @overflowed: a line was left out for want of room
 * @text: "name = value" lines, with a NUL in place of each newline
 *
 * The first line with a name counts, except that those of depuw,registers add up.
 */
struct dpled_description {
	struct dpled_props props;
	size_t length;
	size_t room;
	bool overflowed;
	char text[];
};

/**
 * struct dpled_line - one line of a description
 * @name: empty for a comment or a blank line
 * @value: the rest of the line; empty for a boolean
 * @deletes: @value is DPLED_NONE, where the property takes numbers
 */
struct dpled_line {
	struct dpled_text name;
	const char *value;
	bool deletes;
};

static inline const char *dpled_description_end(const struct dpled_description *description)
{
	return description->text + description->length;
}

static inline char *dpled_line_next(const char *at)
{
	return strchr(at, '\0') + 1;
}

struct dpled_line dpled_line_parse(const char *at);

/* Takes the next number off a value. Returns false if there is none. */
bool dpled_line_take_cell(struct dpled_text *rest, u32 *cell);

/* It has room for all that can be carried over. Returns NULL, or what kvfree() frees. */
struct dpled_description *dpled_description_create(const char *text, size_t length);

/* Adds a line, and returns its start. */
__printf(2, 3)
char *dpled_description_add(struct dpled_description *description, const char *format, ...);

/* Adds a line for each property in @props, but for the link's. Returns 0 or -ENOMEM. */
int dpled_description_add_props(struct dpled_description *description,
				const struct dpled_props *props);

/* Refuses a line whose name is no property's. */
int dpled_description_check_names(const struct dpled_description *description,
				  struct dpled_error *err);

/* The chip of the "compatible" property, or NULL. */
const struct dpled_chip *dpled_description_compatible(const struct dpled_description *description,
						      struct dpled_error *err);

/* The line DPLED_KEPT_HEADING, or else the end of the text. */
const char *dpled_description_kept(const struct dpled_description *description);

/* Whether a line before @end gives the property a value or deletes it. */
bool dpled_description_mentions(const struct dpled_description *description, const char *end,
				const char *name);

/* Likewise, or sets it in another way, such as by the register that holds it. */
bool dpled_description_decides(const struct dpled_description *description, const char *end,
			       const struct dpled_property_info *info);

/* Whether a line before @end has an entry of depuw,registers for @address. */
bool dpled_description_has_register(const struct dpled_description *description, const char *end,
				    u32 address);
/* Whether one deletes depuw,registers. */
bool dpled_description_drops_registers(const struct dpled_description *description,
				       const char *end);

#endif

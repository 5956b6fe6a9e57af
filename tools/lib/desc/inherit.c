// SPDX-License-Identifier: GPL-2.0
/*
 * What stays when the modules on a board are described anew. The driver's own rules
 * decide, so that an overlay which is saved says the same as the running display.
 */

#include "desc.h"
#include "inherit.h"
#include "values.h"

static const struct dpled_origin dpled_inherited = { .rank = DPLED_RANK_SUGGESTED };

char *dpled_desc_text(const struct dpled_desc *desc)
{
	size_t length, given;
	char *text;
	FILE *out = open_memstream(&text, &length);
	u32 i;

	if (!out)
		return NULL;

	dpled_node_print_lines(&desc->display, false, out);
	dpled_node_print_lines(&desc->adapter, false, out);
	for (i = 0; i < desc->unset.count; i++)
		fprintf(out, "%s = " DPLED_NONE "\n", desc->unset.properties[i].name);
	given = ftell(out);
	fputs(DPLED_KEPT_HEADING "\n", out);
	dpled_node_print_lines(&desc->display, true, out);
	if (fclose(out))
		return NULL;

	if (length == given + strlen(DPLED_KEPT_HEADING "\n"))
		text[given] = '\0';

	return text;
}

static struct dpled_description *dpled_description_from(const char *text)
{
	return text ? dpled_description_create(text, strlen(text)) : NULL;
}

int dpled_desc_read_text(struct dpled_desc *desc, const char *text, struct dpled_error *err)
{
	struct dpled_description *description = dpled_description_from(text);
	struct dpled_property_info info;
	u32 i = desc->display.count;
	const char *at;
	int ret = 0;

	free(desc->firmware);
	desc->firmware = dpled_desc_text(desc);
	if (!description || !desc->firmware) {
		free(description);
		return dpled_fail(err, -ENOMEM, "out of memory");
	}

	while (i--) {
		struct dpled_property property = desc->display.properties[i];

		if (property.origin.rank != DPLED_RANK_TYPED)
			dpled_node_remove(&desc->display, property.name);
	}

	for (at = description->text; at < dpled_description_end(description);
	     at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);

		info = dpled_property_find(line.name);
		if (ret || !info.name || (info.flags & DPLED_PROPERTY_FIRMWARE))
			continue;
		if (line.deletes)
			ret = dpled_node_set(&desc->unset, info.name, NULL, 0, dpled_inherited,
					     err);
		else if (!dpled_node_find(&desc->unset, info.name) ||
			 dpled_node_find(&desc->unset, info.name)->origin.rank != DPLED_RANK_TYPED)
			ret = dpled_node_set_from(&desc->display, &description->props, &info,
						  dpled_inherited, err);
	}
	free(description);

	return ret;
}

static bool dpled_desc_mentions(const struct dpled_desc *desc, const char *name)
{
	return dpled_node_find(&desc->display, name) || dpled_node_find(&desc->unset, name);
}

/* The link's properties stay. So does all the rest if the display is only to be amended. */
static int dpled_inherit_node(struct dpled_desc *desc, const struct dpled_node *from, bool whole,
			      struct dpled_error *err)
{
	const struct dpled_property *property = from->properties;
	int ret = 0;

	for (; property < from->properties + from->count && !ret; property++) {
		struct dpled_text name = dpled_text_of(property->name);
		struct dpled_property_info info = dpled_property_find(name);
		bool is_carried = info.flags & (DPLED_PROPERTY_SAME_CHIP | DPLED_PROPERTY_ANY_CHIP);

		if (!info.name || is_carried || dpled_desc_mentions(desc, info.name) ||
		    !(whole || (info.flags & DPLED_PROPERTY_LINK)))
			continue;
		ret = dpled_node_set(&desc->display, info.name, property->value, property->length,
				     dpled_inherited, err);
		if (info.setting)
			dpled_node_mark_kept(&desc->display, info.name, 0);
	}

	return ret;
}

/* Takes @text over. Descriptions beyond the room for them are too old to matter. */
static int dpled_desc_add_earlier(struct dpled_desc *desc, char *text, struct dpled_error *err)
{
	u32 i = 0;

	if (!text)
		return dpled_fail(err, -ENOMEM, "out of memory");

	while (i < ARRAY_SIZE(desc->earlier) && desc->earlier[i])
		i++;
	if (i < ARRAY_SIZE(desc->earlier))
		desc->earlier[i] = text;
	else
		free(text);

	return 0;
}

int dpled_desc_inherit(struct dpled_desc *desc, const struct dpled_desc *old,
		       struct dpled_error *err)
{
	const char *chip = dpled_desc_named_chip(old);
	const char *link = old->link ?: old->is_dpi ? "dpi" : "spi";

	if (desc->link && strcmp(desc->link, link))
		return dpled_fail(err, -EINVAL,
				  "--link: %s needs another overlay and a reboot; allowed: %s",
				  desc->link, link);

	desc->link = link;
	desc->known_host = desc->known_host ?: old->known_host;
	desc->machine = desc->machine ?: old->machine;

	if (chip && !dpled_desc_named_chip(desc) && dpled_desc_suggest(desc, "chip", chip, err))
		return -EINVAL;

	return dpled_inherit_node(desc, &old->display, dpled_desc_only_amends(desc), err) ?:
	       dpled_inherit_node(desc, &old->adapter, false, err) ?:
	       dpled_desc_add_earlier(desc, dpled_desc_text(old), err) ?:
	       (old->firmware ? dpled_desc_add_earlier(desc, strdup(old->firmware), err) : 0);
}

/* Adds the properties of the lines that were kept. Those of registers join the given ones. */
static int dpled_desc_take_kept(struct dpled_desc *desc, const struct dpled_description *whole,
				const char *from, struct dpled_error *err)
{
	const char *at;
	int ret = 0;

	for (at = from; !ret && at < dpled_description_end(whole); at = dpled_line_next(at)) {
		struct dpled_property_info info = dpled_property_find(dpled_line_parse(at).name);
		const struct dpled_property *given;
		size_t given_bytes;

		if (!info.name)
			continue;
		given = dpled_node_find(&desc->display, info.name);
		given_bytes = given ? given->length - given->kept_bytes : 0;
		ret = dpled_node_set_from(&desc->display, &whole->props, &info,
					  given ? given->origin : dpled_inherited, err);
		dpled_node_mark_kept(&desc->display, info.name, given_bytes);
	}

	return ret;
}

int dpled_desc_carry(struct dpled_desc *desc, struct dpled_setup *setup, struct dpled_error *err)
{
	struct dpled_description *earlier[ARRAY_SIZE(desc->earlier) + 1] = {}, *whole;
	const struct dpled_carry carry = { .setup = setup };
	bool has_memory;
	char *text;
	int ret;
	u32 i;

	if (!desc->earlier[0])
		return 0;

	text = dpled_desc_text(desc);
	whole = dpled_description_from(text);
	has_memory = whole;
	for (i = 0; i < ARRAY_SIZE(desc->earlier) && desc->earlier[i]; i++) {
		earlier[i] = dpled_description_from(desc->earlier[i]);
		has_memory &= !!earlier[i];
	}

	if (has_memory)
		ret = dpled_carry_properties(&carry, whole,
					     (const struct dpled_description *const *)earlier,
					     err) ?:
		      dpled_desc_take_kept(desc, whole, whole->text + strlen(text), err);
	else
		ret = dpled_fail(err, -ENOMEM, "out of memory");

	while (i--)
		free(earlier[i]);
	free(whole);
	free(text);

	return ret;
}

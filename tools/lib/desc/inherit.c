// SPDX-License-Identifier: GPL-2.0
/* What stays when the modules on a board are described anew. */

#include "core/settings/setting.h"
#include "desc.h"
#include "values.h"

static const struct dpled_origin dpled_inherited = { .rank = DPLED_RANK_SUGGESTED };

static bool dpled_is_inherited(const char *name)
{
	static const char *const names[] = {
		"default-brightness", "depuw,board", "depuw,clock-pin", "depuw,current-source",
		"depuw,current-trim", "depuw,dclk-hz", "depuw,gain-percent", "depuw,hblank",
		"depuw,led-current-microamp",
		"depuw,line-change-clocks", "depuw,max-current-microamp", "depuw,max-gain-percent",
		"depuw,max-raster-size", "depuw,resistor-ohms", "depuw,sdr-command",
		"depuw,supply-limit-microamp", "depuw,vblank",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(name, names[i]))
			return true;

	return dpled_desc_is_adapters(name);
}

/*
 * Whether the property @name is left behind on a change to @chip. The board's current
 * limits never are: the new description is refused if its chip cannot keep them.
 */
static bool dpled_chip_lacks(const struct dpled_chip *chip, const char *name)
{
	return !dpled_chip_has_property(chip, name) && strncmp(name, "depuw,max-", 10);
}

static int dpled_inherit_node(struct dpled_desc *desc, const struct dpled_node *from,
			      struct dpled_error *err)
{
	const struct dpled_property *property = from->properties;
	const struct dpled_chip *chip = dpled_desc_chip(desc);
	struct dpled_node *to = &desc->display;
	int ret = 0;

	for (; property < from->properties + from->count && !ret; property++)
		if (dpled_is_inherited(property->name) && !dpled_node_find(to, property->name) &&
		    !dpled_chip_lacks(chip, property->name))
			ret = dpled_node_set(to, property->name, property->value, property->length,
					     dpled_inherited, err);

	return ret;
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

	return dpled_inherit_node(desc, &old->display, err) ?:
	       dpled_inherit_node(desc, &old->adapter, err);
}

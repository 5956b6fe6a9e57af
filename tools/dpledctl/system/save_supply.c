// SPDX-License-Identifier: GPL-2.0
/*
 * Phandles change from boot to boot, so an overlay can only name a node by a label
 * that the base devicetree gives it. A fixed regulator that came with the old
 * overlay goes away with it, and so is copied into the new one.
 */

#include <libfdt.h>

#include "save_supply.h"
#include "tree.h"

#define CTL_TREE		"/firmware/devicetree/base"
#define CTL_SUPPLY_LABEL	"dpled_supply"

struct ctl_supply {
	const void *live;
	const void *replaced;
	FILE *out;
};

static bool ctl_supply_goes_away(const struct ctl_supply *supply, int node)
{
	const char *name = fdt_get_name(supply->live, node, NULL);
	int old;

	for (old = 0; supply->replaced && name && old >= 0;
	     old = fdt_next_node(supply->replaced, old, NULL))
		if (!strcmp(name, fdt_get_name(supply->replaced, old, NULL)))
			return true;

	return false;
}

static const char *ctl_supply_label(const struct ctl_supply *supply, int node)
{
	const void *live = supply->live;
	const char *label, *path;
	int offset, length;

	if (node < 0 || ctl_supply_goes_away(supply, node))
		return NULL;

	fdt_for_each_property_offset(offset, live, fdt_path_offset(live, "/__symbols__")) {
		path = fdt_getprop_by_offset(live, offset, &label, &length);
		if (length > 1 && fdt_path_offset_namelen(live, path, length - 1) == node)
			return label;
	}

	return NULL;
}

/* The node that the first cell of a property points to. */
static int ctl_supply_target(const struct ctl_supply *supply, int node, const char *name)
{
	int length;
	const fdt32_t *cells = fdt_getprop(supply->live, node, name, &length);

	if (length < (int)sizeof(*cells))
		return -FDT_ERR_NOTFOUND;

	return fdt_node_offset_by_phandle(supply->live, fdt32_ld(cells));
}

/* Prints a property that is one phandle and its arguments. Returns false if there is no label. */
static bool ctl_supply_print_reference(const struct ctl_supply *supply, int node, const char *name)
{
	const char *label = ctl_supply_label(supply, ctl_supply_target(supply, node, name));
	const fdt32_t *cells;
	int length, i;

	if (!label)
		return false;

	cells = fdt_getprop(supply->live, node, name, &length);
	fprintf(supply->out, "\t%s = <&%s", name, label);
	for (i = 1; i < length / (int)sizeof(*cells); i++)
		fprintf(supply->out, " %u", fdt32_ld(&cells[i]));
	fputs(">;\n", supply->out);

	return true;
}

/* Of a fixed regulator's properties, those that are sure to hold no phandle. */
static bool ctl_supply_is_plain_data(const char *name)
{
	static const char *const names[] = {
		"compatible", "enable-active-high", "gpio-open-drain", "off-on-delay-us",
		"startup-delay-us", "status",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(name, names[i]))
			return true;

	return !strncmp(name, "regulator-", strlen("regulator-")) &&
	       strcmp(name, "regulator-coupled-with");
}

static bool ctl_supply_copy_regulator(const struct ctl_supply *supply, int node)
{
	const void *live = supply->live;
	int offset, length, i;
	const char *name;
	const u8 *value;

	if (fdt_node_check_compatible(live, node, "regulator-fixed") ||
	    fdt_first_subnode(live, node) >= 0)
		return false;

	fprintf(supply->out, "&{/} { " CTL_SUPPLY_LABEL ": %s {\n", fdt_get_name(live, node, NULL));
	fdt_for_each_property_offset(offset, live, node) {
		value = fdt_getprop_by_offset(live, offset, &name, &length);
		if (!strcmp(name, "name") || !strcmp(name, "phandle"))
			continue;
		if (!strcmp(name, "gpio") || !strcmp(name, "gpios") ||
		    !strcmp(name, "vin-supply")) {
			if (!ctl_supply_print_reference(supply, node, name))
				return false;
			continue;
		}
		if (!ctl_supply_is_plain_data(name))
			return false;

		fprintf(supply->out, "\t%s = [", name);
		for (i = 0; i < length; i++)
			fprintf(supply->out, "%02x", value[i]);
		fputs("];\n", supply->out);
	}
	fputs("}; };\n", supply->out);

	return true;
}

/* Returns the property that cannot be carried over, or NULL. */
static const char *ctl_supply_print(const struct ctl_supply *supply, int display)
{
	static const char *const names[] = { "power-supply", "enable-gpios", "enable-gpio" };
	int regulator = ctl_supply_target(supply, display, names[0]);
	bool copies = regulator >= 0 && ctl_supply_goes_away(supply, regulator);
	size_t i;

	if (copies && !ctl_supply_copy_regulator(supply, regulator))
		return names[0];

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		if (!fdt_getprop(supply->live, display, names[i], NULL))
			continue;
		fputs("&dpled {\n", supply->out);
		if (!i && copies)
			fputs("\tpower-supply = <&" CTL_SUPPLY_LABEL ">;\n", supply->out);
		else if (!ctl_supply_print_reference(supply, display, names[i]))
			return names[i];
		fputs("};\n", supply->out);
	}

	return NULL;
}

int ctl_supply_source(struct dpled_bytes *source, const struct dpled_device *device,
		      const void *replaced, struct dpled_error *err)
{
	struct ctl_supply supply = { .replaced = replaced };
	char link[2 * PATH_MAX], path[PATH_MAX], *node;
	const char *lost = NULL;
	struct dpled_bytes live;
	int ret;

	*source = (struct dpled_bytes){};
	snprintf(link, sizeof(link), "%s/of_node", device->sysfs);
	node = realpath(link, path) ? strstr(path, CTL_TREE "/") : NULL;
	if (!node)
		return 0;

	node += strlen(CTL_TREE);
	*node = '\0';
	ret = dpled_tree_load(&live, path, err);
	*node = '/';
	if (ret)
		return ret;

	supply.live = live.data;
	supply.out = open_memstream(&source->data, &source->length);
	if (supply.out)
		lost = ctl_supply_print(&supply, fdt_path_offset(live.data, node));
	if (!supply.out || fclose(supply.out))
		ret = dpled_fail(err, -ENOMEM, "out of memory");
	else if (lost)
		ret = dpled_fail(err, -EINVAL,
				 "%s: a saved overlay cannot name the node that this points to; put what dpledctl dts prints into your own overlay",
				 lost);
	free(live.data);

	return ret;
}

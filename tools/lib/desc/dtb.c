// SPDX-License-Identifier: GPL-2.0
/* Finds a display and its link in a compiled devicetree or overlay. */

#include <libfdt.h>

#include "dtb.h"

#define DPLED_VENDOR	"depuw,"
#define DPLED_ADAPTER	"hub75-spi-adapter"

static const struct dpled_origin dpled_dtb_origin = { .rank = DPLED_RANK_SUGGESTED };

/* The first compatible string of a chip that we know, or else of any of Depuw's. */
static const char *dpled_dtb_chip(const void *fdt, int node)
{
	const char *string, *unknown = NULL;
	struct dpled_error ignored;
	int i;

	for (i = 0; (string = fdt_stringlist_get(fdt, node, "compatible", i, NULL)); i++) {
		const char *comma = strchr(string, ',');
		const struct dpled_chip *chip = comma ? dpled_chip_find(comma + 1, &ignored) : NULL;

		if (chip && strlen(chip->vendor) == (size_t)(comma - string) &&
		    !strncmp(string, chip->vendor, comma - string))
			return string;
		if (!strncmp(string, DPLED_VENDOR, strlen(DPLED_VENDOR)))
			unknown = string;
	}

	return unknown;
}

static bool dpled_dtb_is_wanted(const void *fdt, int node, const char *wanted)
{
	const char *status = fdt_stringlist_get(fdt, node, "status", 0, NULL);

	if (!wanted)
		return !status || !strncmp(status, "ok", 2);
	if (wanted[0] == '/')
		return fdt_path_offset(fdt, wanted) == node;

	return !strcmp(fdt_get_name(fdt, node, NULL) ?: "", wanted);
}

static int dpled_dtb_find_display(const void *fdt, const char *wanted, struct dpled_error *err)
{
	struct dpled_error names = {};
	int node, found = 0, count = 0;

	for (node = 0; node >= 0; node = fdt_next_node(fdt, node, NULL)) {
		if (!dpled_dtb_chip(fdt, node))
			continue;
		dpled_error_append(&names, "%s%s", names.text[0] ? ", " : "",
				   fdt_get_name(fdt, node, NULL) ?: "");
		if (dpled_dtb_is_wanted(fdt, node, wanted)) {
			found = node;
			count++;
		}
	}

	if (count == 1)
		return found;
	if (!names.text[0])
		return dpled_fail(err, -ENOENT,
				  "no node is compatible with a chip such as \"depuw,dp3264s\"");

	return dpled_fail(err, -EINVAL, "%s; allowed: --node with a path, or one of %s",
			  count ? "there are several displays" :
			  wanted ? "no display has that name" : "no display is enabled",
			  names.text);
}

static int dpled_dtb_copy(struct dpled_desc *desc, const void *fdt, int node, bool adapter,
			  struct dpled_error *err)
{
	bool is_spi = adapter || fdt_getprop(fdt, node, "depuw,spi-adapter", NULL);
	bool other_link = strcmp(desc->link, is_spi ? "spi" : "dpi");
	int offset, length, ret;

	fdt_for_each_property_offset(offset, fdt, node) {
		const char *name;
		const void *value = fdt_getprop_by_offset(fdt, offset, &name, &length);
		struct dpled_property_info info;

		if (!value)
			continue;
		info = dpled_property_find(dpled_text_of(name));
		if ((!info.name && strncmp(name, DPLED_VENDOR, strlen(DPLED_VENDOR))) ||
		    (info.flags & DPLED_PROPERTY_FIRMWARE) || !strcmp(name, "compatible"))
			continue;
		/* The driver would not look for it in this node. */
		if (is_spi && !!(info.flags & DPLED_PROPERTY_ADAPTER) != adapter)
			continue;
		if (other_link && (info.flags & DPLED_PROPERTY_LINK))
			continue;

		ret = dpled_node_set(&desc->display, name, value, length, dpled_dtb_origin, err);
		if (ret) {
			dpled_error_prefix(err, "%.48s: ", name);
			return ret;
		}
	}

	return 0;
}

static int dpled_dtb_follow(const void *fdt, int node, const char *property)
{
	int length;
	const fdt32_t *phandle = fdt_getprop(fdt, node, property, &length);

	if (!phandle || length != sizeof(*phandle))
		return -FDT_ERR_NOTFOUND;

	return fdt_node_offset_by_phandle(fdt, fdt32_ld(phandle));
}

/* An overlay does not hold its host, and then the limits are those that suit most. */
static const struct dpled_dpi_host *dpled_dtb_host(const void *fdt, int port)
{
	int node = dpled_dtb_follow(fdt, fdt_subnode_offset(fdt, port, "endpoint"),
				    "remote-endpoint");
	const struct dpled_dpi_host *host = NULL;
	const char *string;
	int i;

	while (node > 0 && !fdt_getprop(fdt, node, "compatible", NULL))
		node = fdt_parent_offset(fdt, node);
	for (i = 0; !host && (string = fdt_stringlist_get(fdt, node, "compatible", i, NULL)); i++)
		host = dpled_dpi_host_find(string);
	for (i = 0; (string = fdt_stringlist_get(fdt, 0, "compatible", i, NULL)); i++)
		host = dpled_dpi_host_on_soc(host, string);

	return host;
}

static int dpled_dtb_read_link(struct dpled_desc *desc, const void *fdt, int display,
			       struct dpled_error *err)
{
	bool spi = fdt_getprop(fdt, display, "depuw,spi-adapter", NULL);
	int connector = fdt_subnode_offset(fdt, display, "connector"), adapter;
	int port = fdt_subnode_offset(fdt, connector < 0 ? display : connector, "port");

	if (spi ? port >= 0 : port < 0)
		return dpled_fail(err, -EINVAL,
				  "the display has %s; allowed: either depuw,spi-adapter or a port",
				  spi ? "two links" : "no link");

	desc->link = desc->link ?: spi ? "spi" : "dpi";
	if (!spi) {
		if (!desc->known_host && !strcmp(desc->link, "dpi"))
			desc->known_host = dpled_dtb_host(fdt, port);
		return 0;
	}

	adapter = dpled_dtb_follow(fdt, display, "depuw,spi-adapter");
	if (adapter < 0 || fdt_node_check_compatible(fdt, adapter, DPLED_ADAPTER))
		return dpled_fail(err, -EINVAL,
				  "depuw,spi-adapter: allowed: a \"%s\" node in the same file",
				  DPLED_ADAPTER);

	desc->has_adapter = true;

	return dpled_dtb_copy(desc, fdt, adapter, true, err);
}

int dpled_desc_read_dtb(struct dpled_desc *desc, const void *fdt, size_t length,
			struct dpled_error *err)
{
	int display, ret;

	if (length < sizeof(struct fdt_header) || fdt_magic(fdt) != FDT_MAGIC)
		return dpled_fail(err, -EINVAL,
				  "not a compiled devicetree; make one from source with dtc -@ -O dtb");
	/* Older layouts are long gone, and libfdt is less careful with them. */
	ret = fdt_version(fdt) < 17 ? -FDT_ERR_BADVERSION : fdt_check_full(fdt, length);
	if (ret)
		return dpled_fail(err, -EINVAL, "the devicetree is damaged: %s", fdt_strerror(ret));

	display = dpled_dtb_find_display(fdt, desc->dtb_node, err);
	if (display < 0)
		return display;
	desc->has_dtb = true;

	return dpled_node_set_string(&desc->display, "compatible", dpled_dtb_chip(fdt, display),
				     dpled_dtb_origin, err) ?:
	       dpled_dtb_read_link(desc, fdt, display, err) ?:
	       dpled_dtb_copy(desc, fdt, display, false, err);
}

// SPDX-License-Identifier: GPL-2.0
/* Learns a display's panel from the devicetree, or from the virtual controller that made it. */

#include <glob.h>

#include "desc/inherit.h"
#include "live.h"
#include "tree.h"

#define CTL_VIRTUAL_CLASS	"/class/misc/dpled-virt"
#define CTL_TREE		"/firmware/devicetree/base"

static bool ctl_is_below(const char *path, const char *directory)
{
	return !strncmp(path, directory, strlen(directory)) && path[strlen(directory)] == '/';
}

/* The driver links a display to its adapter, which sysfs has below its controller. */
int ctl_virtual_number(const struct dpled_device *device)
{
	char pattern[2 * PATH_MAX], adapter[PATH_MAX] = "", controller[PATH_MAX];
	glob_t links = {}, virtuals = {};
	int number = -1;
	size_t i;

	snprintf(pattern, sizeof(pattern), "%s/supplier:spi:*/supplier", device->sysfs);
	if (!glob(pattern, 0, NULL, &links) && realpath(links.gl_pathv[0], adapter)) {
		snprintf(pattern, sizeof(pattern), "%s" CTL_VIRTUAL_CLASS "*/device",
			 dpled_sysfs_root());
		glob(pattern, 0, NULL, &virtuals);
	}

	for (i = 0; i < virtuals.gl_pathc; i++)
		if (realpath(virtuals.gl_pathv[i], controller) && ctl_is_below(adapter, controller))
			number = atoi(strstr(virtuals.gl_pathv[i], CTL_VIRTUAL_CLASS) +
				      strlen(CTL_VIRTUAL_CLASS));
	globfree(&virtuals);
	globfree(&links);

	return number;
}

static int ctl_learn_from_tree(struct dpled_desc *desc, char *node, struct dpled_error *err)
{
	char *inside = strstr(node, CTL_TREE "/") + strlen(CTL_TREE);
	struct dpled_bytes blob;
	int ret;

	*inside = '\0';
	ret = dpled_tree_load(&blob, node, err);
	*inside = '/';
	if (ret)
		return ret;

	desc->dtb_node = inside;
	ret = dpled_desc_read_dtb(desc, blob.data, blob.length, err);
	desc->dtb_node = NULL;
	free(blob.data);

	return ret;
}

/* Returns 1 if the kernel has nothing to tell. */
static int ctl_learn_firmware(struct dpled_desc *desc, const struct dpled_device *device,
			      struct dpled_error *err)
{
	char path[2 * PATH_MAX], node[PATH_MAX];
	struct dpled_bytes options;
	int ret;

	snprintf(path, sizeof(path), "%s/of_node", device->sysfs);
	if (realpath(path, node) && strstr(node, CTL_TREE "/"))
		return ctl_learn_from_tree(desc, node, err);

	snprintf(path, sizeof(path), "%s" CTL_VIRTUAL_CLASS "%d/panel", dpled_sysfs_root(),
		 ctl_virtual_number(device));
	if (dpled_file_read(&options, path, U16_MAX, err))
		return 1;
	ret = strstr(options.data, "--") ?
	      dpled_desc_take_line(desc, options.data, DPLED_RANK_SUGGESTED, err) : 1;
	free(options.data);

	return ret;
}

/* An applied description replaces the firmware's, an SPI adapter's properties included. */
static int ctl_learn_applied(struct dpled_desc *desc, const struct dpled_device *device,
			     struct dpled_error *err)
{
	struct dpled_error ignored;
	struct dpled_bytes text;
	int ret;

	if (dpled_device_read(device, "description", &text, &ignored))
		return 0;

	ret = text.length ? dpled_desc_read_text(desc, text.data, err) : 0;
	free(text.data);

	return ret;
}

int ctl_learn(struct dpled_desc *desc, const struct dpled_device *device, struct dpled_error *err)
{
	int ret = ctl_learn_firmware(desc, device, err);

	return ret < 0 ? ret : ctl_learn_applied(desc, device, err) ?: ret;
}

int ctl_resolve_live(const struct ctl_args *args, const struct dpled_device *device,
		     struct dpled_error *err)
{
	int ret = args->desc->dtb ? 0 : ctl_learn(args->desc, device, err);

	if (ret > 0 && !args->has_panel)
		return dpled_fail(err, -ENODATA,
				  "%s has no devicetree node; describe it with --size and the other PANEL options",
				  device->name);

	return ret < 0 ? ret : dpled_desc_resolve(args->desc, err);
}

// SPDX-License-Identifier: GPL-2.0
/* dpledctl dts: a panel as devicetree source. */

#include "dpledctl/ctl.h"
#include "overlay_source.h"

#define CTL_LABEL_LETTERS	"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"
#define CTL_MAX_LABEL		24

static int ctl_dts_check_label(const struct ctl_args *args, const char *option,
			       struct dpled_error *err)
{
	const char *label = ctl_value(args, option);

	if (label && (!isalpha((u8)label[0]) || label[strspn(label, CTL_LABEL_LETTERS)] ||
		      strlen(label) > CTL_MAX_LABEL))
		return dpled_fail(err, -EINVAL,
				  "--%s: \"%.40s\" is no label; allowed: a letter, then letters, digits and _, up to %u",
				  option, label, CTL_MAX_LABEL);

	return 0;
}

static int ctl_dts(const struct ctl_args *args, struct dpled_error *err)
{
	const char *bus = ctl_value(args, "bus"), *name = ctl_value(args, "name");
	char link[2 * CTL_MAX_LABEL];
	const struct dpled_labels labels = { bus ?: "spi0", link, name ?: "display", false };
	int ret;

	ret = ctl_dts_check_label(args, "bus", err) ?: ctl_dts_check_label(args, "name", err);
	if (ret)
		return ret;
	if (!bus && args->desc->is_dpi)
		return dpled_fail(err, -EINVAL,
				  "the virtual controller is SPI; a DPI panel needs --bus with its host's label");

	if (!bus)
		printf("/dts-v1/;\n\n/ {\n\t#address-cells = <1>;\n\t#size-cells = <1>;\n\n"
		       "\tspi0: spi {\n\t\tcompatible = \"dpled,virtual-spi\";\n\t};\n};\n\n");

	snprintf(link, sizeof(link), "%s%shub75", name ?: "", name ? "_" : "");
	dpled_source_open_display(args->desc, &labels, stdout);
	if (args->desc->is_dpi) {
		printf("\n\t\tport {\n\t\t\t%s_in: endpoint {\n", labels.display);
		printf("\t\t\t\tremote-endpoint = <&%s>;\n\t\t\t};\n\t\t};\n", link);
	}
	printf("\t};\n};\n");

	return 0;
}

const struct ctl_command ctl_dts_command = {
	.name = "dts",
	.usage = "PANEL [--bus LABEL]",
	.summary = "print a panel's nodes as devicetree source",
	.details = "Without --bus this is a whole tree, with the panel on a virtual SPI\n"
		   "controller.\n",
	.panel = CTL_PANEL,
	.options = {
		{ "bus", 0, "LABEL", "print only what to add for this SPI or DPI host" },
		{ "name", 0, "LABEL", "of the display's node (display)" },
	},
	.run = ctl_dts,
};

// SPDX-License-Identifier: GPL-2.0
/* Documentation/hardware/dpi.rst says what the labels and pin settings rest on. */

#include "core/wire/dpi_wire.h"
#include "desc/preset.h"
#include "file.h"
#include "overlay_source.h"

#define DPLED_PI_PCLK_GPIO	0

int dpled_overlay_resolve(struct dpled_desc *desc, struct dpled_error *err)
{
	bool has_lanes = dpled_node_cell(&desc->display, "spi-tx-bus-width", 0, 1) > 1;

	desc->machine = desc->machine ?: dpled_machine_detect() ?:
			&dpled_machines[has_lanes ? DPLED_GENERIC_MACHINE : DPLED_PI4];

	return dpled_desc_resolve(desc, err);
}

static void dpled_overlay_print_head(const struct dpled_desc *desc, FILE *out)
{
	const struct dpled_geometry *geometry = &desc->panel.geometry;

	fprintf(out, "// A %ux%u LED display on %s, for --host %s.\n", geometry->width,
		geometry->height, desc->is_dpi ? "DPI" : "SPI", desc->machine->name);
	if (desc->preset && desc->preset->assumed)
		fprintf(out, "// The preset %s assumes %s.\n", desc->preset->name,
			desc->preset->assumed);

	if (desc->machine->dpi)
		fputs("// Save this as leds.dts, add dtoverlay=leds to config.txt, and run:\n"
		      "//   sudo dtc -@ -o /boot/firmware/overlays/leds.dtbo leds.dts && sudo reboot\n",
		      out);
	else
		fputs("// Change &spi0 to the controller's label, and compile this with dtc -@.\n",
		      out);

	fputs("\n/dts-v1/;\n/plugin/;\n\n", out);
	if (desc->machine->dpi)
		fputs("/ {\n\tcompatible = \"brcm,bcm2835\";\n};\n\n", out);
}

static void dpled_overlay_print_port(const char *label, const char *remote, int depth, FILE *out)
{
	static const char tabs[] = "\t\t";

	fprintf(out, "\n%.*sport {\n", depth, tabs);
	fprintf(out, "%.*s\t%s: endpoint {\n", depth, tabs, label);
	fprintf(out, "%.*s\t\tremote-endpoint = <&%s>;\n", depth, tabs, remote);
	fprintf(out, "%.*s\t};\n%.*s};\n", depth, tabs, depth, tabs);
}

/* Only the pins in use are claimed, so that the others stay free. */
static void dpled_overlay_print_dpi(const struct dpled_wire *wire, FILE *out)
{
	u32 gpios = dpled_wire_used_pins(wire) << DPLED_DPI_FIRST_GPIO;
	const char *space = "";

	if (!dpled_wire_has_clock_pin(wire))
		gpios |= BIT(DPLED_PI_PCLK_GPIO);

	fputs("&gpio {\n\tdpled_pins: dpled-pins {\n\t\tbrcm,pins = <", out);
	for (; gpios; gpios &= gpios - 1, space = " ")
		fprintf(out, "%s%lu", space, __ffs(gpios));
	fputs(">;\n"
	      "\t\tbrcm,function = <6>; /* DPI */\n"
	      "\t\tbrcm,pull = <1>; /* down */\n"
	      "\t};\n"
	      "};\n\n"
	      "&dpi {\n"
	      "\tstatus = \"okay\";\n"
	      "\tpinctrl-names = \"default\";\n"
	      "\tpinctrl-0 = <&dpled_pins>;\n", out);
	dpled_overlay_print_port("dpi_out", "dpled_in", 1, out);
	fputs("};\n\n", out);
}

static void dpled_overlay_print_spi(const struct dpled_desc *desc, FILE *out)
{
	if (desc->machine->dpi)
		fputs("&spidev0 {\n\tstatus = \"disabled\";\n};\n\n", out);

	fputs("&spi0 {\n"
	      "\tstatus = \"okay\";\n"
	      "\t#address-cells = <1>;\n"
	      "\t#size-cells = <0>;\n\n"
	      "\thub75: hub75@0 {\n", out);
	dpled_node_print(&desc->adapter, out, 2);
	fputs("\t\treg = <0>;\n\t};\n};\n\n", out);
}

int dpled_overlay_write(const struct dpled_desc *desc, const char *path, struct dpled_error *err)
{
	struct dpled_output output;
	int ret;

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;

	dpled_overlay_print_head(desc, output.file);
	if (desc->is_dpi)
		dpled_overlay_print_dpi(&desc->wire, output.file);
	else
		dpled_overlay_print_spi(desc, output.file);

	fputs("&{/} {\n\tled-display {\n", output.file);
	dpled_node_print(&desc->display, output.file, 2);
	if (desc->is_dpi)
		dpled_overlay_print_port("dpled_in", "dpi_out", 2, output.file);
	else
		fputs("\t\tdepuw,spi-adapter = <&hub75>;\n", output.file);
	fputs("\t};\n};\n", output.file);

	return dpled_output_commit(&output, err);
}

// SPDX-License-Identifier: GPL-2.0
/* Documentation/hardware/dpi.rst says what the labels and pin settings rest on. */

#include "core/wire/dpi_wire.h"
#include "desc/preset.h"
#include "device.h"
#include "overlay_source.h"

#define DPLED_PI_SCLK_HZ	50000000U
#define DPLED_PI_PCLK_GPIO	0

/**
 * struct dpled_overlay_host - a kind of board
 * @name: for --host
 * @soc: in its root node's compatible list; NULL if it is no Raspberry Pi
 * @dpi: its DPI port's compatible string
 * @max_sclk_hz: of its SPI controller
 */
struct dpled_overlay_host {
	const char *name;
	const char *soc;
	const char *dpi;
	u32 max_sclk_hz;
};

enum { DPLED_HOST_PI3, DPLED_HOST_PI4, DPLED_HOST_PI5, DPLED_HOST_GENERIC, DPLED_HOSTS };

static const struct dpled_overlay_host dpled_overlay_hosts[DPLED_HOSTS] = {
	[DPLED_HOST_PI3] = { "pi3", "brcm,bcm2837", "brcm,bcm2835-dpi", 125000000 },
	[DPLED_HOST_PI4] = { "pi4", "brcm,bcm2711", "brcm,bcm2835-dpi", 125000000 },
	[DPLED_HOST_PI5] = { "pi5", "brcm,bcm2712", "raspberrypi,rp1dpi", 100000000 },
	[DPLED_HOST_GENERIC] = { "generic", NULL, NULL, U32_MAX },
};

static u32 dpled_overlay_guess_host(const struct dpled_desc *desc)
{
	u32 id = DPLED_HOST_PI4, i;
	struct dpled_error ignored;
	struct dpled_bytes root;
	char path[PATH_MAX];

	if (dpled_node_cell(&desc->display, "spi-tx-bus-width", 0, 1) > 1)
		id = DPLED_HOST_GENERIC;

	snprintf(path, sizeof(path), "%s/firmware/devicetree/base/compatible", dpled_sysfs_root());
	if (dpled_file_read(&root, path, PATH_MAX, &ignored))
		return id;

	for (i = 0; i < DPLED_HOST_GENERIC; i++)
		if (memmem(root.data, root.length, dpled_overlay_hosts[i].soc,
			   strlen(dpled_overlay_hosts[i].soc) + 1))
			id = i;
	free(root.data);

	return id;
}

static int dpled_overlay_choose_link(struct dpled_desc *desc, const struct dpled_overlay_host *host,
				     struct dpled_error *err)
{
	const struct dpled_origin origin = { .rank = DPLED_RANK_DEFAULT };
	const u32 lanes = 1, sclk = DPLED_PI_SCLK_HZ;
	struct dpled_node *node = &desc->display;
	bool spi = (!host->soc && !dpled_node_find(node, "depuw,board")) ||
		   dpled_node_find(node, "spi-tx-bus-width") ||
		   dpled_node_find(node, "spi-max-frequency") ||
		   dpled_node_find(node, "depuw,word-length") ||
		   dpled_node_find(node, "depuw,frame-gap-us");

	desc->known_host = dpled_dpi_host_find(host->dpi);
	if (desc->dtb)
		return 0;

	desc->link = desc->link ?: spi ? "spi" : "dpi";
	if (!host->soc || strcmp(desc->link, "spi"))
		return 0;

	return dpled_node_set_cells(node, "spi-tx-bus-width", &lanes, 1, origin, err) ?:
	       dpled_node_set_cells(node, "spi-max-frequency", &sclk, 1, origin, err);
}

static int dpled_overlay_check_link(const struct dpled_desc *desc,
				    const struct dpled_overlay_host *host, struct dpled_error *err)
{
	if (desc->is_dpi && !host->soc)
		return dpled_fail(err, -EINVAL,
				  "--host: the DPI port of a generic board is not known; allowed: pi3, pi4, pi5, or --link spi");
	if (desc->is_dpi || !host->soc)
		return 0;

	if (desc->bus.lanes > 1)
		return dpled_fail(err, -ERANGE,
				  "--lanes: %u is too many for a %s; allowed: 1, or --host generic",
				  desc->bus.lanes, host->name);
	if (desc->bus.speed_hz > host->max_sclk_hz)
		return dpled_fail(err, -ERANGE,
				  "--dclk: needs an SCLK of %u Hz, too fast for a %s; allowed: up to %u, or --link dpi",
				  desc->bus.speed_hz, host->name,
				  host->max_sclk_hz / desc->wire.pin_count /
				  dpled_wire_words_per_clock(&desc->wire));

	return 0;
}

static int dpled_overlay_find_host(const char *name, u32 *id, struct dpled_error *err)
{
	const char *names[DPLED_HOSTS + 1] = {};
	u32 i;

	for (i = 0; i < DPLED_HOSTS; i++)
		names[i] = dpled_overlay_hosts[i].name;

	return name ? dpled_text_choose(dpled_text_of(name), "--host", names, id, err) : 0;
}

int dpled_overlay_check_host(const char *name, struct dpled_error *err)
{
	u32 id;

	return dpled_overlay_find_host(name, &id, err);
}

const struct dpled_overlay_host *dpled_overlay_resolve(struct dpled_desc *desc, const char *name,
						       struct dpled_error *err)
{
	u32 id = dpled_overlay_guess_host(desc);
	const struct dpled_overlay_host *host;

	if (dpled_overlay_find_host(name, &id, err))
		return NULL;

	host = &dpled_overlay_hosts[id];
	if (dpled_overlay_choose_link(desc, host, err) || dpled_desc_resolve(desc, err) ||
	    dpled_overlay_check_link(desc, host, err))
		return NULL;

	return host;
}

static void dpled_overlay_print_head(const struct dpled_desc *desc,
				     const struct dpled_overlay_host *host, FILE *out)
{
	const struct dpled_geometry *geometry = &desc->panel.geometry;

	fprintf(out, "// A %ux%u LED display on %s, for --host %s.\n", geometry->width,
		geometry->height, desc->is_dpi ? "DPI" : "SPI", host->name);
	if (desc->preset && desc->preset->assumed)
		fprintf(out, "// The preset %s assumes %s.\n", desc->preset->name,
			desc->preset->assumed);

	if (host->soc)
		fputs("// Save this as leds.dts, add dtoverlay=leds to config.txt, and run:\n"
		      "//   sudo dtc -@ -o /boot/firmware/overlays/leds.dtbo leds.dts && sudo reboot\n",
		      out);
	else
		fputs("// Change &spi0 to the controller's label, and compile this with dtc -@.\n",
		      out);

	fputs("\n/dts-v1/;\n/plugin/;\n\n", out);
	if (host->soc)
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

static void dpled_overlay_print_spi(const struct dpled_desc *desc,
				    const struct dpled_overlay_host *host, FILE *out)
{
	if (host->soc)
		fputs("&spidev0 {\n\tstatus = \"disabled\";\n};\n\n", out);

	fputs("&spi0 {\n"
	      "\tstatus = \"okay\";\n"
	      "\t#address-cells = <1>;\n"
	      "\t#size-cells = <0>;\n\n"
	      "\thub75: hub75@0 {\n", out);
	dpled_node_print(&desc->adapter, out, 2);
	fputs("\t\treg = <0>;\n\t};\n};\n\n", out);
}

int dpled_overlay_write(const struct dpled_desc *desc, const struct dpled_overlay_host *host,
			const char *path, struct dpled_error *err)
{
	struct dpled_output output;
	int ret;

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;

	dpled_overlay_print_head(desc, host, output.file);
	if (desc->is_dpi)
		dpled_overlay_print_dpi(&desc->wire, output.file);
	else
		dpled_overlay_print_spi(desc, host, output.file);

	fputs("&{/} {\n\tled-display {\n", output.file);
	dpled_node_print(&desc->display, output.file, 2);
	if (desc->is_dpi)
		dpled_overlay_print_port("dpled_in", "dpi_out", 2, output.file);
	else
		fputs("\t\tdepuw,spi-adapter = <&hub75>;\n", output.file);
	fputs("\t};\n};\n", output.file);

	return dpled_output_commit(&output, err);
}

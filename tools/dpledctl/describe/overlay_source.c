// SPDX-License-Identifier: GPL-2.0
/* Documentation/hardware/dpi.rst says what the labels and pin settings rest on. */

#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/wire/dpi_wire.h"
#include "desc/preset.h"
#include "overlay_source.h"
#include "tree.h"

#define DPLED_PI_PCLK_GPIO	0
#define DPLED_MAX_PIN_STATES	8

struct dpled_pin_state {
	char name[32];
	u32 gpios;
};

const struct dpled_machine *dpled_overlay_machine(const struct dpled_desc *desc)
{
	bool has_lanes = desc->bus.lanes > 1 ||
			 dpled_node_cell(&desc->display, "spi-tx-bus-width", 0, 1) > 1;

	return dpled_machine_detect() ?:
	       &dpled_machines[has_lanes ? DPLED_GENERIC_MACHINE : DPLED_PI4];
}

int dpled_overlay_resolve(struct dpled_desc *desc, struct dpled_error *err)
{
	desc->machine = desc->machine ?: dpled_overlay_machine(desc);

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

static void dpled_pin_state_init(struct dpled_pin_state *state, u32 board, u32 chains,
				 const char *suffix, u32 gpios)
{
	snprintf(state->name, sizeof(state->name), "%s%s%s", dpled_dpi_board_names[board],
		 chains > 1 ? "-2-chains" : "", suffix);
	state->gpios = gpios;
}

/*
 * Only the pins in use are claimed, so that the others stay free. Every board
 * gets a state, so that "dpledctl apply" can change it. Returns their number.
 */
static u32 dpled_overlay_pin_states(const struct dpled_desc *desc, struct dpled_pin_state *states)
{
	u32 count = 0, board, chains, gpios;

	if (!dpled_node_find(&desc->display, "depuw,board")) {
		strcpy(states->name, "default");
		states->gpios = dpled_wire_used_pins(&desc->wire) << DPLED_DPI_FIRST_GPIO;
		if (!dpled_wire_has_clock_pin(&desc->wire))
			states->gpios |= BIT(DPLED_PI_PCLK_GPIO);
		return 1;
	}

	for (board = 0; dpled_dpi_board_names[board]; board++) {
		u32 spare = dpled_dpi_board_spare_gpios(board);

		for (chains = 1; (gpios = dpled_dpi_board_gpios(board, chains)); chains++) {
			dpled_pin_state_init(&states[count++], board, chains, "", gpios);
			if (spare)
				dpled_pin_state_init(&states[count++], board, chains, "-no-e",
						     gpios & ~spare);
		}
	}

	return count;
}

static void dpled_overlay_print_pins(const struct dpled_pin_state *state, u32 index, FILE *out)
{
	const char *space = "";
	u32 gpios;

	fprintf(out, "\tdpled_pins%u: dpled-%s-pins {\n\t\tbrcm,pins = <", index, state->name);
	for (gpios = state->gpios; gpios; gpios &= gpios - 1, space = " ")
		fprintf(out, "%s%lu", space, __ffs(gpios));
	fputs(">;\n"
	      "\t\tbrcm,function = <6>; /* DPI */\n"
	      "\t\tbrcm,pull = <1>; /* down */\n"
	      "\t};\n", out);
}

void dpled_source_open_display(const struct dpled_desc *desc, const struct dpled_labels *labels,
			       FILE *out)
{
	fprintf(out, "&%s {\n%s", labels->bus, labels->is_overlay ? "\tstatus = \"okay\";\n" : "");
	if (desc->is_dpi) {
		fprintf(out, "\tport {\n\t\t%s: endpoint {\n", labels->link);
		fprintf(out, "\t\t\tremote-endpoint = <&%s_in>;\n\t\t};\n", labels->display);
	} else {
		fprintf(out, "\t#address-cells = <1>;\n\t#size-cells = <0>;\n\n\t%s: hub75@0 {\n",
			labels->link);
		dpled_node_print(&desc->adapter, out, 2);
		fputs("\t\treg = <0>;\n", out);
	}

	fprintf(out, "\t};\n};\n\n%s {\n\t%s: %s {\n", labels->is_overlay ? "&{/}" : "/",
		labels->display, labels->is_overlay ? "led-display" : labels->display);
	dpled_node_print(&desc->display, out, 2);
	if (!desc->is_dpi)
		fprintf(out, "\t\tdepuw,spi-adapter = <&%s>;\n", labels->link);
}

static void dpled_overlay_print_dpi(const struct dpled_desc *desc, FILE *out)
{
	struct dpled_pin_state states[DPLED_MAX_PIN_STATES];
	u32 count = dpled_overlay_pin_states(desc, states), i;

	fputs("&gpio {\n", out);
	for (i = 0; i < count; i++)
		dpled_overlay_print_pins(&states[i], i, out);
	fputs("};\n\n", out);

	dpled_source_open_display(desc, &(struct dpled_labels){ "dpi", "dpi_out", "dpled", true },
				  out);
	for (i = 0; i < count; i++)
		fprintf(out, "%s\"%s\"", i ? ", " : "\t\tpinctrl-names = ", states[i].name);
	fputs(";\n", out);
	for (i = 0; i < count; i++)
		fprintf(out, "\t\tpinctrl-%u = <&dpled_pins%u>;\n", i, i);

	fputs("\n\t\tconnector {\n"
	      "\t\t\tstatus = \"reserved\"; /* so that HDMI works without the module */\n\n"
	      "\t\t\tport {\n"
	      "\t\t\t\tdpled_in: endpoint {\n"
	      "\t\t\t\t\tremote-endpoint = <&dpi_out>;\n"
	      "\t\t\t\t};\n"
	      "\t\t\t};\n"
	      "\t\t};\n"
	      "\t};\n};\n", out);
}

static void dpled_overlay_print_spi(const struct dpled_desc *desc, FILE *out)
{
	if (desc->machine->dpi)
		fputs("&spidev0 {\n\tstatus = \"disabled\";\n};\n\n", out);

	dpled_source_open_display(desc, &(struct dpled_labels){ "spi0", "hub75", "dpled", true },
				  out);
	fputs("\t};\n};\n", out);
}

static void dpled_overlay_print(const struct dpled_desc *desc, FILE *out)
{
	dpled_overlay_print_head(desc, out);
	if (desc->is_dpi)
		dpled_overlay_print_dpi(desc, out);
	else
		dpled_overlay_print_spi(desc, out);

	/* The first two lower the current from config.txt, for when the wall hangs the Pi. */
	if (desc->machine->dpi)
		fputs("\n/ {\n\t__overrides__ {\n"
		      "\t\tbrightness = <&dpled>, \"default-brightness:0\";\n"
		      "\t\tsupply-microamp = <&dpled>, \"depuw,supply-limit-microamp:0\";\n"
		      "\t\trotate = <&dpled>, \"rotation:0\";\n"
		      "\t};\n};\n", out);
}

/* dtc does not notice a full disk, so it writes to memory. */
int dpled_overlay_compile(const struct dpled_desc *desc, const char *more_source,
			  struct dpled_bytes *blob, struct dpled_error *err)
{
	int source = memfd_create("dts", MFD_CLOEXEC), compiled = memfd_create("dtb", MFD_CLOEXEC);
	FILE *out = source < 0 ? NULL : fdopen(source, "w+");
	int status = -1, ret;
	pid_t dtc = -1;

	*blob = (struct dpled_bytes){};
	if (out && compiled >= 0) {
		dpled_overlay_print(desc, out);
		fputs(more_source ?: "", out);
		if (!fflush(out) && !ferror(out) && !fseek(out, 0, SEEK_SET))
			dtc = fork();
	}
	if (!dtc) {
		dup2(source, STDIN_FILENO);
		dup2(compiled, STDOUT_FILENO);
		execlp("dtc", "dtc", "-q", "-I", "dts", "-O", "dtb", NULL);
		_exit(EXIT_FAILURE);
	}

	if (dtc < 0 || waitpid(dtc, &status, 0) < 0)
		ret = dpled_fail_errno(err, "cannot compile the overlay");
	else if (status || lseek(compiled, 0, SEEK_SET))
		ret = dpled_fail(err, -EIO,
				 "cannot compile the overlay; is device-tree-compiler installed?");
	else
		ret = dpled_file_read_fd(blob, compiled, "the overlay", DPLED_TREE_MAX_BYTES, err);

	if (out)
		fclose(out);
	else
		close(source);
	close(compiled);

	return ret;
}

int dpled_overlay_write(const struct dpled_desc *desc, const char *path, struct dpled_error *err)
{
	struct dpled_output output;
	struct dpled_bytes blob;
	int ret;

	if (!strcasecmp(strrchr(path, '.') ?: "", ".dtbo")) {
		ret = dpled_overlay_compile(desc, NULL, &blob, err) ?:
		      dpled_file_write(path, blob.data, blob.length, err);
		free(blob.data);
		return ret;
	}

	ret = dpled_output_open(&output, path, err);
	if (ret)
		return ret;
	dpled_overlay_print(desc, output.file);

	return dpled_output_commit(&output, err);
}

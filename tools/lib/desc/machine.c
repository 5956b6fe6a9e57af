// SPDX-License-Identifier: GPL-2.0
/* Documentation/hardware/dpi.rst says what the clocks rest on. */

#include "device.h"
#include "machine.h"

const struct dpled_machine dpled_machines[DPLED_MACHINES] = {
	[DPLED_PI3] = {
		.name = "pi3",
		.socs = { "brcm,bcm2835", "brcm,bcm2836", "brcm,bcm2837" },
		.dpi = "brcm,bcm2835-dpi",
		.dclk_hz = 9600000,
		.crystal_hz = 19200000,
		.max_sclk_hz = 125000000,
	},
	[DPLED_PI4] = {
		.name = "pi4",
		.socs = { "brcm,bcm2711" },
		.dpi = "brcm,bcm2835-dpi",
		.dclk_hz = 13500000,
		.crystal_hz = 54000000,
		.max_sclk_hz = 125000000,
	},
	[DPLED_PI5] = {
		.name = "pi5",
		.socs = { "brcm,bcm2712" },
		.dpi = "raspberrypi,rp1dpi",
		.dclk_hz = 12500000,
		.max_sclk_hz = 100000000,
	},
	[DPLED_GENERIC_MACHINE] = { .name = "generic", .max_sclk_hz = U32_MAX },
};

const struct dpled_machine *dpled_machine_detect(void)
{
	const struct dpled_machine *machine, *found = NULL;
	struct dpled_error ignored;
	struct dpled_bytes root;
	char path[PATH_MAX];
	size_t i;

	snprintf(path, sizeof(path), "%s/firmware/devicetree/base/compatible", dpled_sysfs_root());
	if (dpled_file_read(&root, path, PATH_MAX, &ignored))
		return NULL;

	for (machine = dpled_machines; machine < dpled_machines + DPLED_MACHINES; machine++)
		for (i = 0; i < ARRAY_SIZE(machine->socs) && machine->socs[i]; i++)
			if (memmem(root.data, root.length, machine->socs[i],
				   strlen(machine->socs[i]) + 1))
				found = machine;
	free(root.data);

	return found;
}

bool dpled_machine_divides(const struct dpled_machine *machine, u32 pixel_hz)
{
	/* A display mode holds its clock in kHz. */
	u32 divider = DIV_ROUND_CLOSEST(machine->crystal_hz, pixel_hz ?: 1);

	return !machine->crystal_hz ||
	       (divider && abs((int)(machine->crystal_hz / divider - pixel_hz)) < 1000);
}

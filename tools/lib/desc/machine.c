// SPDX-License-Identifier: GPL-2.0
/* Documentation/hardware/dpi.rst says what the clocks rest on. */

#include "core/base/text.h"
#include "core/wire/dpi_wire.h"
#include "device.h"
#include "machine.h"

/* The whole part of the divider of the DPI clock has four bits. */
#define DPLED_MAX_DIVIDER	15U
/* A display mode holds its clock in kHz. */
#define DPLED_MODE_STEP_HZ	1000U

const struct dpled_machine dpled_machines[DPLED_MACHINES] = {
	[DPLED_PI3] = {
		.name = "pi3",
		.models = "0 0w 02w zero zerow zerowh zero2 zero2w 1 1a 1b 2 2b 3 3a 3b cm1 cm3",
		.socs = { "brcm,bcm2835", "brcm,bcm2836", "brcm,bcm2837" },
		.dpi = "brcm,bcm2835-dpi",
		.dclk_hz = 9600000,
		.crystal_hz = 19200000,
		.plld_hz = 500000000,
		.max_sclk_hz = 125000000,
	},
	[DPLED_PI4] = {
		.name = "pi4",
		.models = "4 4b 400 cm4 cm4s",
		.socs = { "brcm,bcm2711" },
		.dpi = "brcm,bcm2835-dpi",
		.dclk_hz = 13500000,
		.crystal_hz = 54000000,
		.plld_hz = 750000000,
		.max_sclk_hz = 125000000,
	},
	[DPLED_PI5] = {
		.name = "pi5",
		.models = "5 5b 500 cm5",
		.socs = { "brcm,bcm2712" },
		.dpi = "raspberrypi,rp1dpi",
		.dclk_hz = 12500000,
		.max_sclk_hz = 100000000,
	},
	[DPLED_GENERIC_MACHINE] = { .name = "generic", .models = "generic",
				    .max_sclk_hz = U32_MAX },
};

/* Further names for each of dpled_dpi_board_names[]. The stock overlay has them too. */
static const char *const dpled_board_aliases[] = {
	"regular-pi1 active-3 passive-3 electrodragon seengreat adafruit-triple-bonnet",
	"adafruit-bonnet",
	"adafruit-bonnet-pwm",
};

static bool dpled_list_has(const char *list, struct dpled_text text)
{
	struct dpled_text rest = dpled_text_of(list), word;

	while ((word = dpled_text_word(&rest, " ")).length)
		if (dpled_text_is(text, strndupa(word.start, word.length)))
			return true;

	return false;
}

const char *dpled_board_find(const char *typed)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(typed));
	size_t i;

	for (i = 0; i < ARRAY_SIZE(dpled_board_aliases); i++)
		if (dpled_text_is(text, dpled_dpi_board_names[i]) ||
		    dpled_list_has(dpled_board_aliases[i], text))
			return dpled_dpi_board_names[i];

	return NULL;
}

const struct dpled_machine *dpled_machine_find(const char *typed)
{
	static const char *const fillers[] = { "raspberry", "rpi", "pi", "model", "plus" };
	char model[16] = "";
	size_t used = 0, i;

	while (*typed && used < sizeof(model) - 1) {
		for (i = 0; i < ARRAY_SIZE(fillers); i++)
			if (!strncasecmp(typed, fillers[i], strlen(fillers[i])))
				break;
		if (i == ARRAY_SIZE(fillers) && isalnum((u8)*typed))
			model[used++] = *typed;
		typed += i < ARRAY_SIZE(fillers) ? strlen(fillers[i]) : 1;
	}

	for (i = 0; i < DPLED_MACHINES; i++)
		if (dpled_list_has(dpled_machines[i].models, dpled_text_of(model)))
			return &dpled_machines[i];

	return NULL;
}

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

u32 dpled_machine_dclk_up_to(const struct dpled_machine *machine, u32 dclk_hz)
{
	/* On every board DCLK is a data bit, so it takes two pixels. */
	u32 fastest = machine ? machine->crystal_hz / 2 : 0;

	return fastest ? fastest / DIV_ROUND_UP(fastest, dclk_hz) : dclk_hz;
}

static bool dpled_source_divides(u32 source_hz, u32 most, u32 pixel_hz)
{
	u32 divider = DIV_ROUND_CLOSEST(source_hz, pixel_hz ?: 1);

	return divider && divider <= most &&
	       (u32)abs((int)(source_hz / divider - pixel_hz)) <= DPLED_MODE_STEP_HZ;
}

bool dpled_machine_divides(const struct dpled_machine *machine, u32 pixel_hz)
{
	return !machine->crystal_hz ||
	       dpled_source_divides(machine->crystal_hz, U32_MAX, pixel_hz) ||
	       dpled_source_divides(machine->plld_hz, DPLED_MAX_DIVIDER, pixel_hz);
}

u32 dpled_machine_next_dclk(const struct dpled_machine *machine, u32 dclk_hz, u32 pixels)
{
	u32 above = dclk_hz * pixels + DPLED_MODE_STEP_HZ, next = U32_MAX, divider;

	if (!machine || !machine->crystal_hz) {
		next = min(roundup(dclk_hz + dclk_hz / 8, 500000), DPLED_MAX_DCLK_HZ);
		return next > dclk_hz ? next : 0;
	}

	if (above < machine->crystal_hz)
		next = machine->crystal_hz / (machine->crystal_hz / above);

	for (divider = 1; divider <= DPLED_MAX_DIVIDER; divider++) {
		/* Just under the division, as some boards have PLLD a little low. */
		u32 rate = rounddown(machine->plld_hz / divider - 1, DPLED_MODE_STEP_HZ);

		if (rate > above)
			next = min(next, rate);
	}

	return next / pixels <= DPLED_MAX_DCLK_HZ ? next / pixels : 0;
}

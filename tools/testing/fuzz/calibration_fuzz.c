// SPDX-License-Identifier: GPL-2.0
/* The calibration file that the driver loads. It may dim an LED, but never brighten one. */

#include "core/panel/calibration.h"
#include "fuzz.h"

#define FUZZ_WIDTH	4
#define FUZZ_HEIGHT	2
#define FUZZ_FACTORS	(FUZZ_WIDTH * FUZZ_HEIGHT * DPLED_COLOURS)

static void fuzz_calibration(const struct dpled_geometry *geometry, const void *file, size_t size)
{
	struct dpled_layout layout;
	struct dpled_error err = {};
	u32 i;

	fuzz_expect(!dpled_layout_init(&layout, geometry), "out of memory");
	if (fuzz_refused(dpled_calibration_load(&layout, geometry, file, size, &err), err.text))
		fuzz_expect(!layout.trim, "a refused file has changed the layout");

	for (i = 0; layout.trim && i < FUZZ_FACTORS; i++)
		fuzz_expect(layout.trim[i / DPLED_COLOURS][i % DPLED_COLOURS] <= DPLED_TRIM_ONE,
			    "factor %u is above one", i);
	dpled_layout_fini(&layout);
}

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	size_t length = dpled_calibration_size(FUZZ_WIDTH, FUZZ_HEIGHT), i;
	u16 factors[FUZZ_FACTORS] = {};
	static struct dpled_desc *desc;
	u8 *file = malloc(length);

	desc = desc ?: fuzz_fixed_desc("--size 4x2");
	fuzz_calibration(&desc->panel.geometry, data, size);

	/* The input also gives the factors of a sound file, bits to flip in it, and a cut. */
	memcpy(factors, data, min(size, sizeof(factors)));
	dpled_calibration_write(file, FUZZ_WIDTH, FUZZ_HEIGHT, factors);
	for (i = sizeof(factors); i < size; i++)
		file[(i - sizeof(factors)) % length] ^= data[i];
	fuzz_calibration(&desc->panel.geometry, file, length);
	fuzz_calibration(&desc->panel.geometry, file, size % length);
	free(file);

	return 0;
}

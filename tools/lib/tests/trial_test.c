// SPDX-License-Identifier: GPL-2.0
/* How much light a trial description gives, also on modules that it does not describe. */

#include "kselftest_harness.h"

#include "cable.h"

#define LONG_ENOUGH	600

/* One for each waveform, less those of a family that differ only in their registers. */
static const char *const pwm_chips[] = { "dp3264s", "dp3369s", "fm6373", "fm6353", "fm6363" };

/* Every row is white, or only the first line of the scan. Returns the brightest LED's share. */
static double light(const char *chip, const char *options, const char *module_chip,
		    const char *module_rows, bool one_line)
{
	struct dpled_error err;
	u32 scan = min_t(u32, 32, dpled_chip_find(chip, &err)->max_scan), i;
	const struct emu_config module = {
		.chip = module_chip, .rows = module_rows, .dclk_hz = 13500000,
		.module_width = 16, .module_height = 2 * scan, .scan = scan, .lenient = true,
	};
	const u16 white[] = { U8_MAX, U8_MAX, U8_MAX };
	struct emu *emu = emu_create(&module, NULL);
	struct dpled_picture picture;
	struct dpled_desc *desc;
	struct cable cable;
	char line[128];
	double share;

	snprintf(line, sizeof(line), "--host pi4 --size 256x%u --chip %s %s", 2 * scan, chip,
		 options);
	desc = dpled_desc_from_string(line, &err);
	if (!desc || cable_plug(&cable, emu, desc, &err) ||
	    dpled_picture_init(&picture, 256, 2 * scan, false, &err))
		ksft_exit_fail_msg("%s: %s\n", line, err.text);

	for (i = 0; i < picture.width * (one_line ? 1 : picture.height); i++)
		dpled_picture_put(&picture, i % picture.width, i / picture.width, white);
	cable_show(&cable, &picture);
	share = cable_brightest_led(&cable, module.scan);
	printf("# %s %s on %s with %s rows, %s: %.2f%%\n", chip, options, module_chip, module_rows,
	       one_line ? "one line" : "white", 100 * share);

	cable_unplug(&cable);
	dpled_picture_fini(&picture);
	dpled_desc_free(desc);
	emu_destroy(emu);

	return share;
}

FIXTURE(trial) {
};

FIXTURE_SETUP(trial)
{
}

FIXTURE_TEARDOWN(trial)
{
}

TEST_F_TIMEOUT(trial, gives_a_hundredth_of_the_light, LONG_ENOUGH)
{
	const struct dpled_chip *chip;
	u32 i;

	for (i = 0; (chip = dpled_chip_at(i)); i++) {
		double share = light(chip->name, "--trial", chip->name, "binary", false) /
			       light(chip->name, "", chip->name, "binary", false);

		/* The code is rounded, and may have as few as eight bits. */
		EXPECT_TRUE(share > 0.008 && share < 0.012);
	}
}

/* On a decoder, a serial waveform leaves row 0 on for the whole scan. */
TEST_F_TIMEOUT(trial, keeps_a_stuck_row_under_its_usual_light, LONG_ENOUGH)
{
	static const char *const chips[] = { "plain", "dp3264s", "fm6373", "fm6353" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		EXPECT_TRUE(light(chips[i], "--rows token", chips[i], "binary", false) > 4);
		EXPECT_TRUE(light(chips[i], "--rows token --trial", chips[i], "binary",
				  false) < 0.4);
	}
}

TEST_F_TIMEOUT(trial, of_plain_chips_leaves_pwm_chips_dark, LONG_ENOUGH)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(pwm_chips); i++) {
		EXPECT_TRUE(light("plain", "--trial", pwm_chips[i], "binary", false) == 0);
		EXPECT_TRUE(light("dp3246", "--trial", pwm_chips[i], "binary", false) == 0);
	}
}

/* Which is why identify rules plain chips out first, and lights one line until it knows. */
TEST_F_TIMEOUT(trial, of_pwm_chips_does_not_dim_plain_ones, LONG_ENOUGH)
{
	size_t i;

	for (i = 0; i < ARRAY_SIZE(pwm_chips); i++) {
		EXPECT_TRUE(light(pwm_chips[i], "--trial", "icn2037", "binary", false) > 0.1);
		EXPECT_TRUE(light(pwm_chips[i], "--trial", "icn2037", "binary", true) < 0.1);
	}
}

TEST_HARNESS_MAIN

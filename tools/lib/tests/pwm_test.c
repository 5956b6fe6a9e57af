// SPDX-License-Identifier: GPL-2.0
/* What chips that make their own PWM are sent, and when their light comes, at the pins. */

#include "kselftest_harness.h"

#include "desc/desc.h"
#include "rig.h"

#define LONG_ENOUGH	3600
#define FLICKER_HZ	110

static struct rig rig;
static struct emu_steadiness seen;
static char options[256], warnings[2048];

static const struct dpled_plan *plan(void)
{
	return &rig.recorder.encoder.plan;
}

static void note_warning(void *context, const char *text)
{
	strncat(warnings, text, sizeof(warnings) - strlen(warnings) - 1);
}

/* Shows noise, which the rig checks code by code, and measures its light. */
static __printf(1, 2) bool show(const char *format, ...)
{
	struct dpled_desc *desc;
	struct dpled_error err;
	va_list args;

	va_start(args, format);
	vsnprintf(options, sizeof(options), format, args);
	va_end(args);
	desc = dpled_desc_from_string(options, &err);
	if (!desc) {
		printf("# %s: %s\n", options, err.text);
		return false;
	}

	rig_free(&rig);
	rig_adopt(&rig, desc);
	rig.timed = true;
	*warnings = '\0';
	dpled_plan_warn(&desc->plan, &rig.panel, &rig.wire, note_warning, NULL);
	dpled_desc_free(desc);

	if (!rig_connect(&rig, EMU_MEMORY_COPY)) {
		rig_draw(&rig, DPLED_XRGB8888, NULL);
		if (rig_show(&rig) && !emu_steadiness(rig.emu, NULL, FLICKER_HZ, &seen))
			return true;
	}
	printf("# %s\n", options);
	rig_ok(&rig);

	return false;
}

static int sent(u32 address)
{
	return emu_register(rig.emu, 0, 0, address);
}

FIXTURE(pwm) {};

FIXTURE_SETUP(pwm)
{
	setlinebuf(stdout);
}

FIXTURE_TEARDOWN(pwm)
{
	rig_free(&rig);
}

/* Every chip gets a few walls. DPLED_SEED picks others, and DPLED_CASES says how many. */
TEST_F_TIMEOUT(pwm, no_dark_gap_flickers, LONG_ENOUGH)
{
	static const char *const walls[] = {
		"--size 32x16", "--size 64x32", "--size 64x32 --chain 4", "--size 64x64",
		"--size 128x64", "--size 80x40", "--size 64x32 --scan 8 --multiplex 1",
		"--size 128x64 --chain 2", "--size 64x128 --rows token",
	}, *const hosts[] = {
		"--host pi3 --board regular", "--host pi4 --board regular",
		"--host pi5 --board regular", "--link spi",
	};
	unsigned int seed = atoi(getenv("DPLED_SEED") ?: "1");
	u32 cases = atoi(getenv("DPLED_CASES") ?: "3"), i, n;
	const struct dpled_chip *chip;

	for (i = 0; (chip = dpled_chip_at(i)); i++) {
		for (n = 0; n < cases && chip->family->pwm; n++) {
			u32 choices = chip->max_scan < 32 ? 3 :
				      ARRAY_SIZE(walls) - (chip->max_scan < 64);

			ASSERT_TRUE(show("--chip %s %s %s %s", chip->name,
					 walls[rand_r(&seed) % choices],
					 hosts[rand_r(&seed) % ARRAY_SIZE(hosts)],
					 rand_r(&seed) % 3 ? "" : "--fps 60"));
			EXPECT_TRUE(seen.flicker < 0.05 && seen.low_grey_hz > FLICKER_HZ)
				TH_LOG("%s: flicker %.3f", options, seen.flicker);
		}
	}
}

TEST_F_TIMEOUT(pwm, a_shorter_frame_gives_more_light_and_says_so, LONG_ENOUGH)
{
	ASSERT_TRUE(show("--chip fm6373 --size 128x64 --host pi4"));
	EXPECT_TRUE(seen.frame_hz > 75 && plan()->lit_ppm > 880000);
	EXPECT_TRUE(strstr(warnings, "draws more current"));

	ASSERT_TRUE(show("--chip fm6373 --size 128x64 --host pi4 --fps 60"));
	EXPECT_TRUE(seen.frame_hz < 60.2 && plan()->lit_ppm < 710000);
	EXPECT_TRUE(seen.longest_dark_ns < 250000);
	EXPECT_STREQ("", warnings);
}

TEST_F_TIMEOUT(pwm, fewer_groups_keep_the_frame_rate_at_a_scan_of_64, LONG_ENOUGH)
{
	const char *module = "--chip fm6373 --size 64x128 --rows token --host pi4";

	ASSERT_TRUE(show("%s", module));
	EXPECT_TRUE(seen.frame_hz > 59.8);
	EXPECT_GT(0x3f, sent(0x03));
	EXPECT_TRUE(plan()->may_draw_more);

	ASSERT_TRUE(show("%s --registers 3,0x3f,0x3f,0x3f", module));
	EXPECT_TRUE(seen.frame_hz < 40);
	EXPECT_EQ(0x3f, sent(0x03));
}

TEST_F_TIMEOUT(pwm, a_dp3364s_gets_its_own_values, LONG_ENOUGH)
{
	static const char *const cases[] = {
		"--size 128x64 --host pi3", "--size 128x64 --host pi4", "--size 128x64 --host pi5",
		"--size 64x32 --host pi4", "--size 160x80 --rows token --link spi",
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_TRUE(show("--chip dp3364s %s", cases[i]));
		EXPECT_EQ(0x1a, sent(0x04));
		EXPECT_EQ(0x39, sent(0x06));
		EXPECT_EQ(0x08, sent(0x0c));
		EXPECT_LE(32U, plan()->pwm.line_clocks - plan()->pwm.display_clocks);
	}
}

TEST_F_TIMEOUT(pwm, an_icn2053_gets_all_its_bits_and_says_so, LONG_ENOUGH)
{
	ASSERT_TRUE(show("--chip icn2053 --size 64x64"));
	EXPECT_EQ(65536U, plan()->levels);
	EXPECT_TRUE(strstr(warnings, "four times the current"));
}

TEST_F_TIMEOUT(pwm, no_chip_gets_more_bits_than_it_has, LONG_ENOUGH)
{
	ASSERT_TRUE(show("--chip icnd1065l --size 64x32 --grey-bits 13"));
	EXPECT_EQ(4096U, plan()->levels);
	ASSERT_TRUE(show("--chip fm6363 --size 64x32 --grey-bits 16"));
	EXPECT_EQ(8192U, plan()->levels);
}

TEST_F_TIMEOUT(pwm, dead_time_darkens_each_row_change, LONG_ENOUGH)
{
	static const char *const chips[] = { "dp3264s", "fm6373", "fm6353" };
	u32 i;

	for (i = 0; i < ARRAY_SIZE(chips); i++) {
		ASSERT_TRUE(show("--chip %s --size 64x32 --host pi4 --dead-time-ns 8000",
				 chips[i]));
		EXPECT_TRUE(seen.row_change_ns >= 8000 && seen.after_pause_ns >= 8000)
			TH_LOG("%s: %.0f ns, %.0f ns", options, seen.row_change_ns,
			       seen.after_pause_ns);
	}
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0

#include <linux/prandom.h>

#include "../helper.h"
#include "core/settings/setting.h"

static int load(struct dpled_test_display *display, struct dpled_settings *settings,
		const char *text)
{
	return dpled_settings_read(settings, &display->panel, dpled_text_of(text), &display->err);
}

static void stir(struct dpled_test_display *display, struct rnd_state *random)
{
	const struct dpled_setting *setting =
		dpled_setting_at(prandom_u32_state(random) % dpled_setting_count());
	u32 address = prandom_u32_state(random) % DPLED_REG_COUNT;
	u32 value = prandom_u32_state(random);
	struct dpled_settings settings = display->settings;
	char text[16];
	int ret;

	if (value % 4) {
		snprintf(text, sizeof(text), "%u", (value >> 8) % (2 << (value >> 28) % 8));
		if (setting->choices)
			strscpy(text, setting->choices[address % 2], sizeof(text));
		ret = dpled_setting_parse(setting, &settings, &display->panel, address % 4,
					  dpled_text_of(text), &display->err);
	} else {
		ret = dpled_settings_set_register(&settings, &display->panel, address,
						  value >> 30, (u8)(value >> 8), &display->err);
	}
	if (!ret && !dpled_settings_check(&settings, &display->panel, &display->err))
		display->settings = settings;
}

static void any_state_survives_printing_and_reading(struct kunit *test)
{
	const char *node = "row-driver dp32129; resistor-ohms 2200; max-current-microamp 20000";
	char *text = dpled_test_alloc(test, DPLED_SETTINGS_MAX_TEXT + 1);
	struct dpled_settings loaded;
	struct rnd_state random;
	u32 chip, round, i;

	prandom_seed_state(&random, 1);
	for (chip = 0; chip < DPLED_DEPUW_CHIPS; chip++) {
		struct dpled_test_display *display = dpled_test_display(test, chip, node);

		for (round = 0; round < 100; round++) {
			loaded = display->settings;
			for (i = 0; i < 10; i++)
				stir(display, &random);

			(round % 2 ? dpled_settings_print : dpled_settings_print_changes)
				(&display->settings, &display->panel, text,
				 DPLED_SETTINGS_MAX_TEXT + 1);
			KUNIT_ASSERT_EQ_MSG(test, load(display, &loaded, text), 0, "%s",
					    display->err.text);
			KUNIT_ASSERT_MEMEQ_MSG(test, &loaded, &display->settings, sizeof(loaded),
					       "%s, round %u", display->panel.chip->name, round);
		}
	}
}

static void only_a_versioned_text_resets_the_rest(struct kunit *test)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, "");
	struct dpled_settings *settings = &display->settings;

	KUNIT_ASSERT_EQ(test, load(display, settings, "gamma: 2"), 0);
	KUNIT_ASSERT_EQ(test, load(display, settings, "\r\n# a\r\n  Line-Change=30 # why\r\n"), 0);
	KUNIT_EXPECT_EQ(test, settings->gamma, 2000);
	KUNIT_EXPECT_EQ(test, to_depuw(settings)->line_change, 30);

	KUNIT_ASSERT_EQ(test, load(display, settings, "# saved\ndpled-settings = 1\ngamma 3"), 0);
	KUNIT_EXPECT_EQ(test, settings->gamma, 3000);
	KUNIT_EXPECT_EQ(test, to_depuw(settings)->line_change, 25);
}

static void refusals_name_the_line(struct kunit *test)
{
	const struct dpled_test_refusal refusals[] = {
		{ "dpled-settings = 2", "line 1: dpled-settings", "allowed: 1" },
		{ "gamma 2\ndpled-settings = 1", "line 2: dpled-settings", "first" },
		{ "\n\ncolour = red", "line 3: \"colour\"", "not a setting" },
		{ "register_07 = 1 2", "line 1: register 0x07", "once or for each colour" },
		{ dpled_test_format(test, "%4096s", ""), "the settings take", "up to 4095" },
	};

	dpled_test_refuse_settings(test, dpled_test_display(test, DPLED_DP3264S, ""), refusals,
				   ARRAY_SIZE(refusals));
}

DPLED_TEST_SUITE(settings_text,
		 KUNIT_CASE(any_state_survives_printing_and_reading),
		 KUNIT_CASE(only_a_versioned_text_resets_the_rest),
		 KUNIT_CASE(refusals_name_the_line));

// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"
#include "core/settings/setting.h"

static void fields_sit_where_the_register_table_puts_them(struct kunit *test)
{
	static const struct {
		const char *text;
		u8 address;
		u8 value;
	} cases[] = {
		{ "blanking_start 15", 0x05, 0xf0 },
		{ "blanking_time 15", 0x05, 0x0f },
		{ "coupling_ratio 31", 0x06, 0xf8 },
		{ "chip_gamma_coarse_enable 1\nchip_gamma_coarse 1\n"
		  "chip_gamma_fine_enable 1\nchip_gamma_fine 5", 0x07, 0x9d },
		{ "coupling1_level 31", 0x09, 0x1f },
		{ "current_source internal", 0x09, 0x80 },
		{ "knee 4", 0x0b, 0x80 },
		{ "blanking_level 31", 0x0b, 0x1f },
		{ "remove_bad_pixels on", 0x0c, 0x02 },
		{ "coupling_level 31", 0x0d, 0x1f },
		{ "current_trim 127", 0x0f, 0x7f },
	};
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3369S, "");
	struct dpled_settings *settings = &display->settings;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		memset(&settings->registers, 0, sizeof(settings->registers));
		KUNIT_ASSERT_EQ(test, dpled_settings_read(settings, &display->panel,
							  dpled_text_of(cases[i].text),
							  &display->err), 0);
		KUNIT_EXPECT_EQ_MSG(test, settings->registers.value[cases[i].address][DPLED_BLUE],
				    cases[i].value, "%s", cases[i].text);
	}
}

static void no_two_settings_share_a_name_or_a_bit(struct kunit *test)
{
	u8 taken[DPLED_REG_COUNT] = {};
	u32 i, colour;

	for (i = 0; i < dpled_setting_count(); i++) {
		const struct dpled_setting *setting = dpled_setting_at(i);

		KUNIT_ASSERT_NOT_NULL(test, setting->name);
		KUNIT_EXPECT_PTR_EQ(test, dpled_setting_find(dpled_text_of(setting->name), &colour),
				    setting);
		KUNIT_EXPECT_FALSE_MSG(test, taken[setting->address] & setting->mask, "%s",
				       setting->name);
		taken[setting->address] |= setting->mask;
	}
}

/* A setting in a register that is never sent would do nothing. */
static void every_setting_of_a_chip_is_sent(struct kunit *test)
{
	u32 chip, i;

	for (chip = 0; chip < DPLED_DEPUW_CHIPS; chip++) {
		const struct dpled_panel *panel = &dpled_test_display(test, chip, "")->panel;

		for (i = 0; i < dpled_setting_count(); i++)
			if (dpled_setting_at(i)->address &&
			    dpled_chip_has_setting(panel->chip, dpled_setting_at(i)))
				KUNIT_EXPECT_TRUE_MSG(test, panel->defaults.registers.written &
							    BIT(dpled_setting_at(i)->address),
						      "%s", dpled_setting_at(i)->name);
	}
}

DPLED_TEST_SUITE(setting_table,
		 KUNIT_CASE(fields_sit_where_the_register_table_puts_them),
		 KUNIT_CASE(no_two_settings_share_a_name_or_a_bit),
		 KUNIT_CASE(every_setting_of_a_chip_is_sent));

// SPDX-License-Identifier: GPL-2.0
/* What a new description keeps of the one before, and of the settings that were changed. */

#include "desc/desc.h"
#include "desc/inherit.h"

#undef ARRAY_SIZE
#include "kselftest_harness.h"

#define SMALL	"--size 32x16 --scan 8 "
#define HALF_GAIN	"--registers 0x08,0x3f,0x3f,0x3f --resistor 1000 "

/* A display as the driver would run it. @notes gathers what the last apply did not keep. */
FIXTURE(display) {
	struct dpled_desc *desc;
	struct dpled_settings settings;
	struct dpled_error err;
	char notes[2048];
};

typedef FIXTURE_DATA(display) display_t;

FIXTURE_SETUP(display)
{
}

FIXTURE_TEARDOWN(display)
{
	dpled_desc_free(self->desc);
}

static bool boot(display_t *self, const char *options)
{
	self->desc = dpled_desc_from_string(options, &self->err);
	if (self->desc)
		self->settings = self->desc->panel.defaults;

	return self->desc;
}

static bool set(display_t *self, const char *text)
{
	return !dpled_settings_read(&self->settings, &self->desc->panel, dpled_text_of(text),
				    &self->err);
}

static const char *get(display_t *self, const char *name)
{
	static char value[256];
	u32 colour;
	const struct dpled_setting *setting = dpled_setting_find(dpled_text_of(name), &colour);

	dpled_setting_print(setting, &self->settings, &self->desc->panel, colour, value,
			    sizeof(value));

	return value;
}

static u32 microamp(display_t *self)
{
	return dpled_current_microamp(&self->settings.registers, &self->desc->panel, DPLED_RED);
}

static void note(void *notes, const char *text)
{
	strcat(strcat(notes, text), "\n");
}

static int keep_wire(struct dpled_setup *setup, const struct dpled_props *props,
		     struct dpled_error *err)
{
	return 0;
}

/* The tool's half of an apply, and then the driver's. */
static bool apply(display_t *self, const char *options)
{
	struct dpled_desc *desc = dpled_desc_new();
	struct dpled_setup setup = { &desc->panel, &desc->plan, &desc->wire, keep_wire };
	const struct dpled_carry carry = { &setup, note, self->notes };
	struct dpled_description *sent = NULL, *before = NULL;
	char *text = NULL, *old_text = dpled_desc_text(self->desc);
	struct dpled_settings settings;
	int ret;

	self->notes[0] = '\0';
	ret = dpled_desc_take_line(desc, options, DPLED_RANK_TYPED, &self->err) ?:
	      dpled_desc_inherit(desc, self->desc, &self->err) ?:
	      dpled_desc_resolve(desc, &self->err);
	if (!ret) {
		text = dpled_desc_text(desc);
		sent = dpled_description_create(text, strlen(text));
		before = dpled_description_create(old_text, strlen(old_text));
		ret = dpled_description_check_names(sent, &self->err) ?:
		      dpled_carry_properties(&carry, sent,
					     (const struct dpled_description *[]){ before, NULL },
					     &self->err) ?:
		      dpled_carry_settings(&carry, &settings, sent, &self->desc->panel,
					   &self->settings, &self->err);
	}
	if (!ret) {
		swap(self->desc, desc);
		self->settings = settings;
	}
	dpled_desc_free(desc);
	free(before);
	free(sent);
	free(old_text);
	free(text);

	return !ret;
}

#define APPLY(options)		ASSERT_TRUE(apply(self, options)) TH_LOG("%s", self->err.text)
#define EXPECT_HAS(text, part)	EXPECT_TRUE(strstr(text, part)) TH_LOG("in: %s", text)

TEST_F(display, live_values_beat_the_kept_ones_and_lose_to_the_named)
{
	ASSERT_TRUE(boot(self, SMALL "--resistor 1000 --supply-limit-amps 4 --brightness 800"));
	ASSERT_TRUE(set(self, "supply_limit_amps = 1.5\nbrightness = 300\ngamma = 1.8"));

	APPLY("--size 64x32");
	EXPECT_STREQ("1.5", get(self, "supply_limit_amps"));
	EXPECT_STREQ("300", get(self, "brightness"));
	EXPECT_STREQ("1.8", get(self, "gamma"));
	EXPECT_EQ(4000U, self->desc->panel.defaults.supply_limit_ma);
	EXPECT_STREQ("", self->notes);

	APPLY("--size 64x32 --supply-limit-amps 4 --brightness 800");
	EXPECT_STREQ("4", get(self, "supply_limit_amps"));
	EXPECT_STREQ("800", get(self, "brightness"));

	APPLY("--size 64x32 --supply-limit-amps none");
	APPLY(SMALL);
	EXPECT_STREQ("none", get(self, "supply_limit_amps"));
}

TEST_F(display, registers_keep_the_current)
{
	ASSERT_TRUE(boot(self, SMALL HALF_GAIN));
	ASSERT_EQ(9000U, microamp(self));

	APPLY(SMALL "--chain 2");
	EXPECT_EQ(9000U, microamp(self));

	/* Another register joins the set, and leaves a gain that was lowered meanwhile. */
	ASSERT_TRUE(set(self, "gain = 25"));
	APPLY(SMALL "--registers 0x05,4,4,4");
	EXPECT_EQ(4500U, microamp(self));
	EXPECT_EQ(0x3f, self->desc->panel.defaults.registers.value[8][0]);

	APPLY(SMALL "--registers 0x08,0x7f,0x7f,0x7f");
	EXPECT_EQ(18000U, microamp(self));
}

TEST_F(display, registers_can_be_given_up)
{
	ASSERT_TRUE(boot(self, SMALL HALF_GAIN));
	APPLY(SMALL "--registers none");
	EXPECT_EQ(18000U, microamp(self));
}

TEST_F(display, a_register_of_the_old_scan_goes_alone)
{
	ASSERT_TRUE(boot(self, SMALL "--resistor 1000 --registers 2,7,7,7,8,0x3f,0x3f,0x3f"));
	APPLY("--size 64x32");
	EXPECT_EQ(9000U, microamp(self));
	EXPECT_HAS(self->notes, "not kept: depuw,registers = 0x02");
}

TEST_F(display, a_chip_of_the_same_family_keeps_the_current_but_not_the_tuning)
{
	ASSERT_TRUE(boot(self, SMALL HALF_GAIN "--chip dp3264s"));
	ASSERT_TRUE(set(self, "blanking_level = 3"));
	APPLY(SMALL "--chip dp3364s");
	EXPECT_EQ(9000U, microamp(self));
	EXPECT_EQ(9000U, dpled_current_microamp(&self->desc->panel.defaults.registers,
						&self->desc->panel, DPLED_RED));
	EXPECT_HAS(self->notes, "blanking_level_red = 3, which was for the dp3264s");

	/* A gain of 25%, in another spelling than the driver's own. */
	ASSERT_TRUE(set(self, "register_08 = 0x4f"));
	APPLY(SMALL "--chip dp3264s");
	EXPECT_EQ(4500U, microamp(self));
}

TEST_F(display, a_limit_that_cannot_be_kept_says_what_to_give)
{
	ASSERT_TRUE(boot(self, SMALL "--resistor 1000"));
	ASSERT_TRUE(set(self, "supply_limit_amps = 1.5\ngain = 50\nbrightness = 300"));
	ASSERT_FALSE(apply(self, SMALL "--chip icn2037"));
	EXPECT_HAS(self->err.text, "depuw,led-current-microamp");

	APPLY(SMALL "--chip icn2037 --led-current 10000");
	EXPECT_STREQ("1.5", get(self, "supply_limit_amps"));
	EXPECT_STREQ("300", get(self, "brightness"));
	EXPECT_HAS(self->notes, "not kept: gain_red = 50");
}

TEST_F(display, the_leds_limit_holds_in_another_family)
{
	ASSERT_TRUE(boot(self, SMALL "--resistor 2000 --max-current 10000 --max-gain 100"));
	ASSERT_FALSE(apply(self, SMALL "--chip icn2037 --max-gain none"));
	EXPECT_HAS(self->err.text, "--led-current within it");
	ASSERT_FALSE(apply(self, SMALL "--chip icn2037 --max-gain none --led-current 10001"));
	ASSERT_FALSE(apply(self, SMALL "--chip icn2037 --led-current 10000"));
	EXPECT_HAS(self->err.text, "--max-gain");
	APPLY(SMALL "--chip icn2037 --max-gain none --led-current 10000");
}

TEST_F(display, tuning_that_does_not_fit_is_listed)
{
	ASSERT_TRUE(boot(self, SMALL "--rows dp32129 --row-order interlaced --mode high-grey-sync"));
	ASSERT_TRUE(set(self, "row_blanking_volts = 2\nblanking_level = 3"));
	APPLY(SMALL);
	EXPECT_STREQ("high-grey-sync", get(self, "mode"));
	EXPECT_STREQ("3 3 3", get(self, "blanking_level"));
	EXPECT_HAS(self->notes, "depuw,row-order = interlaced, which does not fit");
	EXPECT_HAS(self->notes, "row_blanking_volts = 2, which does not fit");
}

TEST_F(display, the_trial_light_goes)
{
	ASSERT_TRUE(boot(self, SMALL "--trial"));
	APPLY(SMALL);
	EXPECT_FALSE(dpled_node_find(&self->desc->display, "depuw,trial-light"));
}

TEST(a_misspelt_property_is_named)
{
	const char text[] = "# comment\n\ncompatible = depuw,dp3264s\ndepuw,supply-limit = 1000";
	struct dpled_description *description = dpled_description_create(text, strlen(text));
	struct dpled_error err;

	EXPECT_EQ(-EINVAL, dpled_description_check_names(description, &err));
	EXPECT_HAS(err.text, "line 4: \"depuw,supply-limit\" is no property");
	free(description);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* What a new description keeps of the one before, and of the settings that were changed. */

#include "desc/desc.h"
#include "desc/inherit.h"

#undef ARRAY_SIZE
#include "kselftest_harness.h"

#define SMALL	"--size 32x16 --scan 8 "
#define HALF_GAIN	"--registers 0x08,0x3f,0x3f,0x3f --resistor 1000 "

/* A display as the driver would run it. @notes gathers what the last apply did not keep. */
struct display {
	struct dpled_desc *desc;
	struct dpled_settings settings;
	struct dpled_error err;
	char notes[2048];
};

static struct display wall;

FIXTURE(display) {};

FIXTURE_SETUP(display)
{
}

FIXTURE_TEARDOWN(display)
{
	dpled_desc_free(wall.desc);
}

static bool boot(const char *options)
{
	wall.desc = dpled_desc_from_string(options, &wall.err);
	if (wall.desc)
		wall.settings = wall.desc->panel.defaults;

	return wall.desc;
}

static bool set(const char *text)
{
	return !dpled_settings_read(&wall.settings, &wall.desc->panel, dpled_text_of(text),
				    &wall.err);
}

static const char *get(const char *name)
{
	static char value[256];
	u32 colour;
	const struct dpled_setting *setting = dpled_setting_find(dpled_text_of(name), &colour);

	dpled_setting_print(setting, &wall.settings, &wall.desc->panel, colour, value,
			    sizeof(value));

	return value;
}

static u32 microamp(void)
{
	return dpled_current_microamp(&wall.settings.registers, &wall.desc->panel, DPLED_RED);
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
static bool apply(const char *options)
{
	struct dpled_desc *desc = dpled_desc_new();
	struct dpled_setup setup = { &desc->panel, &desc->plan, &desc->wire, keep_wire };
	const struct dpled_carry carry = { &setup, note, wall.notes };
	struct dpled_description *sent = NULL, *before = NULL;
	char *text = NULL, *old_text = dpled_desc_text(wall.desc);
	struct dpled_settings settings;
	int ret;

	wall.notes[0] = '\0';
	ret = dpled_desc_take_line(desc, options, DPLED_RANK_TYPED, &wall.err) ?:
	      dpled_desc_inherit(desc, wall.desc, &wall.err) ?:
	      dpled_desc_resolve(desc, &wall.err);
	if (!ret) {
		text = dpled_desc_text(desc);
		sent = dpled_description_create(text, strlen(text));
		before = dpled_description_create(old_text, strlen(old_text));
		ret = dpled_description_check_names(sent, &wall.err) ?:
		      dpled_carry_properties(&carry, sent,
					     (const struct dpled_description *[]){ before, NULL },
					     &wall.err) ?:
		      dpled_carry_settings(&carry, &settings, sent, &wall.desc->panel,
					   &wall.settings, &wall.err);
	}
	if (!ret) {
		swap(wall.desc, desc);
		wall.settings = settings;
	}
	dpled_desc_free(desc);
	free(before);
	free(sent);
	free(old_text);
	free(text);

	return !ret;
}

static bool applies(const char *options)
{
	if (apply(options))
		return true;
	printf("# %s\n", wall.err.text);

	return false;
}

static bool has(const char *text, const char *part)
{
	if (!strstr(text, part))
		printf("# \"%s\" is not in: %s\n", part, text);

	return strstr(text, part);
}

TEST_F(display, live_values_beat_the_kept_ones_and_lose_to_the_named)
{
	ASSERT_TRUE(boot(SMALL "--resistor 1000 --supply-limit-amps 4 --brightness 800"));
	ASSERT_TRUE(set("supply_limit_amps = 1.5\nbrightness = 300\ngamma = 1.8"));

	ASSERT_TRUE(applies("--size 64x32"));
	EXPECT_STREQ("1.5", get("supply_limit_amps"));
	EXPECT_STREQ("300", get("brightness"));
	EXPECT_STREQ("1.8", get("gamma"));
	EXPECT_EQ(4000U, wall.desc->panel.defaults.supply_limit_ma);
	EXPECT_STREQ("", wall.notes);

	ASSERT_TRUE(applies("--size 64x32 --supply-limit-amps 4 --brightness 800"));
	EXPECT_STREQ("4", get("supply_limit_amps"));
	EXPECT_STREQ("800", get("brightness"));

	ASSERT_TRUE(applies("--size 64x32 --supply-limit-amps none"));
	ASSERT_TRUE(applies(SMALL));
	EXPECT_STREQ("none", get("supply_limit_amps"));
}

TEST_F(display, registers_keep_the_current)
{
	ASSERT_TRUE(boot(SMALL HALF_GAIN));
	ASSERT_EQ(9000U, microamp());

	ASSERT_TRUE(applies(SMALL "--chain 2"));
	EXPECT_EQ(9000U, microamp());

	/* Another register joins the set, and leaves a gain that was lowered meanwhile. */
	ASSERT_TRUE(set("gain = 25"));
	ASSERT_TRUE(applies(SMALL "--registers 0x05,4,4,4"));
	EXPECT_EQ(4500U, microamp());
	EXPECT_EQ(0x3f, wall.desc->panel.defaults.registers.value[8][0]);

	ASSERT_TRUE(applies(SMALL "--registers 0x08,0x7f,0x7f,0x7f"));
	EXPECT_EQ(18000U, microamp());
}

TEST_F(display, registers_can_be_given_up)
{
	ASSERT_TRUE(boot(SMALL HALF_GAIN));
	ASSERT_TRUE(applies(SMALL "--registers none"));
	EXPECT_EQ(18000U, microamp());
}

TEST_F(display, a_register_of_the_old_scan_goes_alone)
{
	ASSERT_TRUE(boot(SMALL "--resistor 1000 --registers 2,7,7,7,8,0x3f,0x3f,0x3f"));
	ASSERT_TRUE(applies("--size 64x32"));
	EXPECT_EQ(9000U, microamp());
	EXPECT_TRUE(has(wall.notes, "not kept: depuw,registers = 0x02"));
}

TEST_F(display, a_chip_of_the_same_family_keeps_the_current_but_not_the_tuning)
{
	ASSERT_TRUE(boot(SMALL HALF_GAIN "--chip dp3264s"));
	ASSERT_TRUE(set("blanking_level = 3"));
	ASSERT_TRUE(applies(SMALL "--chip dp3364s"));
	EXPECT_EQ(9000U, microamp());
	EXPECT_EQ(9000U, dpled_current_microamp(&wall.desc->panel.defaults.registers,
						&wall.desc->panel, DPLED_RED));
	EXPECT_TRUE(has(wall.notes, "blanking_level_red = 3, which was for the dp3264s"));

	/* A gain of 25%, in another spelling than the driver's own. */
	ASSERT_TRUE(set("register_08 = 0x4f"));
	ASSERT_TRUE(applies(SMALL "--chip dp3264s"));
	EXPECT_EQ(4500U, microamp());
}

TEST_F(display, a_limit_that_cannot_be_kept_says_what_to_give)
{
	ASSERT_TRUE(boot(SMALL "--resistor 1000"));
	ASSERT_TRUE(set("supply_limit_amps = 1.5\ngain = 50\nbrightness = 300"));
	ASSERT_FALSE(apply(SMALL "--chip icn2037"));
	EXPECT_TRUE(has(wall.err.text, "depuw,led-current-microamp"));

	ASSERT_TRUE(applies(SMALL "--chip icn2037 --led-current 10000"));
	EXPECT_STREQ("1.5", get("supply_limit_amps"));
	EXPECT_STREQ("300", get("brightness"));
	EXPECT_TRUE(has(wall.notes, "not kept: gain_red = 50"));
}

TEST_F(display, the_leds_limit_holds_in_another_family)
{
	ASSERT_TRUE(boot(SMALL "--resistor 2000 --max-current 10000 --max-gain 100"));
	ASSERT_FALSE(apply(SMALL "--chip icn2037 --max-gain none"));
	EXPECT_TRUE(has(wall.err.text, "--led-current within it"));
	ASSERT_FALSE(apply(SMALL "--chip icn2037 --max-gain none --led-current 10001"));
	ASSERT_FALSE(apply(SMALL "--chip icn2037 --led-current 10000"));
	EXPECT_TRUE(has(wall.err.text, "--max-gain"));
	ASSERT_TRUE(applies(SMALL "--chip icn2037 --max-gain none --led-current 10000"));
}

TEST_F(display, tuning_that_does_not_fit_is_listed)
{
	ASSERT_TRUE(boot(SMALL "--rows dp32129 --row-order interlaced --mode high-grey-sync"));
	ASSERT_TRUE(set("row_blanking_volts = 2\nblanking_level = 3"));
	ASSERT_TRUE(applies(SMALL));
	EXPECT_STREQ("high-grey-sync", get("mode"));
	EXPECT_STREQ("3 3 3", get("blanking_level"));
	EXPECT_TRUE(has(wall.notes, "depuw,row-order = interlaced, which does not fit"));
	EXPECT_TRUE(has(wall.notes, "row_blanking_volts = 2, which does not fit"));
}

TEST_F(display, the_trial_light_goes)
{
	ASSERT_TRUE(boot(SMALL "--trial"));
	ASSERT_TRUE(applies(SMALL));
	EXPECT_FALSE(dpled_node_find(&wall.desc->display, "depuw,trial-light"));
}

static int check_muxed(const char *pins)
{
	struct dpled_desc *desc = dpled_desc_from_string(pins, &wall.err);
	struct dpled_node_props node;
	int ret;

	ret = dpled_wire_check_muxed(&desc->wire, dpled_node_props_init(&node, &wall.desc->display),
				     &wall.err);
	dpled_desc_free(desc);

	return ret;
}

TEST_F(display, a_pin_map_stays_on_the_muxed_pins)
{
	ASSERT_TRUE(boot(SMALL "--link dpi --pin-map 0,1,2,3,4,5,6,7,8,9,10 --clock-pin 11"));
	EXPECT_EQ(0, check_muxed(SMALL "--pin-map 11,1,2,3,4,5,6,7,8,10,9 --clock-pin 0"));
	EXPECT_EQ(-EINVAL, check_muxed(SMALL "--pin-map 0,1,2,3,4,5,6,7,8,9,12 --clock-pin 11"));
	EXPECT_TRUE(has(wall.err.text, "depuw,pin-map: the overlay has no pin for data bit 12"));
	EXPECT_EQ(-EINVAL, check_muxed(SMALL "--link dpi --pin-map 0,1,2,3,4,5,6,7,8,9,10"));
	EXPECT_TRUE(has(wall.err.text, "depuw,clock-pin"));
}

TEST(lines_may_end_as_on_windows)
{
	static const char text[] = "depuw,curve = srgb\r\ndepuw,scan = 8\r\n";
	struct dpled_description *description = dpled_description_create(text, strlen(text));
	const char *curve = NULL;

	description->props.read_string(&description->props, "depuw,curve", &curve);
	EXPECT_STREQ("srgb", curve);
	EXPECT_EQ(1, description->props.count_cells(&description->props, "depuw,scan"));
	free(description);
}

TEST(a_misspelt_property_is_named)
{
	static const char text[] = "# comment\n\ncompatible = a\ndepuw,supply-limit = 1000";
	struct dpled_description *description = dpled_description_create(text, strlen(text));
	struct dpled_error err;

	EXPECT_EQ(-EINVAL, dpled_description_check_names(description, &err));
	EXPECT_TRUE(has(err.text, "line 4: \"depuw,supply-limit\" is no property"));
	free(description);
}

TEST_HARNESS_MAIN

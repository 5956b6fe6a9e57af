// SPDX-License-Identifier: GPL-2.0
/* One chip of each of the other families, through the loaded module. */

#include <sys/wait.h>
#include <unistd.h>

#include "core/settings/setting.h"
#include "lib/selftest.h"

FIXTURE(family) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_VARIANT(family) {
	const struct rig_panel *panel;
	const char *chip;
	u32 address;
	u32 value;
};

#define MODULE	"--size 32x16 --scan 8 --dclk 4000000 --fps 50 --refresh 100 --led-current 10000 "
#define DCLK_HZ		4e6
#define LED_AMPS	0.01
/* What the driver allows for the module's twelve chips. */
#define IDLE_AMPS	(12 * DPLED_ASSUMED_SUPPLY_MICROAMP / 1e6)

RIG_PANEL(plain_chip, MODULE "--chip fm6126a");
RIG_PANEL(row_pulse_chip, MODULE "--chip fm6373");
RIG_PANEL(gclk_chip, MODULE "--chip fm6353");

FIXTURE_VARIANT_ADD(family, plain) { &plain_chip, "fm6126a", 12, 0x0040 };
FIXTURE_VARIANT_ADD(family, row_pulse) { &row_pulse_chip, "fm6373", 0x02, 0x07 };
FIXTURE_VARIANT_ADD(family, gclk) { &gclk_chip, "fm6353", 1, 0x0770 };

FIXTURE_SETUP(family)
{
	rig_start(&self->rig, variant->panel);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
}

FIXTURE_TEARDOWN(family)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

TEST_F(family, flips)
{
	struct rig_buffer next;

	EXPECT_STREQ(variant->chip, rig_read(&self->rig, "chip"));
	EXPECT_TRUE(rig_wait_register(&self->rig, DPLED_RED, variant->address, U16_MAX,
				      variant->value));
	for (u32 seed = 2; seed < 5; seed++) {
		rig_buffer_create(&next, &self->client, DRM_FORMAT_XRGB8888);
		rig_buffer_noise(&next, seed);
		ASSERT_EQ(0, rig_client_flip(&self->client, &next));
		ASSERT_TRUE(rig_wait_buffer(&self->rig, &next));
	}
}

TEST_F(family, off_and_on)
{
	ASSERT_EQ(0, rig_client_dpms(&self->client, false));
	EXPECT_TRUE(rig_is_stopped(&self->rig));
	ASSERT_EQ(0, rig_client_dpms(&self->client, true));
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
}

TEST_F(family, failed_transfers)
{
	static const u32 bytes[] = { 1, 2345, 20002 };

	for (size_t i = 0; i < ARRAY_SIZE(bytes); i++) {
		rig_set(&self->rig, "virt/fail_after", "%u", bytes[i]);
		rig_set(&self->rig, "virt/fail", "1");
		rig_wait_zero(&self->rig, "virt/fail");
		ASSERT_TRUE(rig_wait_frames(&self->rig, 3));
		ASSERT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
	}
}

struct wanted_amps {
	double frame_rate;
	double least;
	double most;
	double seen;
};

/* The emulator's mean is at its own current and over the clocks that it saw, without the pause. */
static bool leds_draw(struct emu *emu, void *data)
{
	const float *microamps = emu_brightness(emu);
	struct wanted_amps *wanted = data;
	double leds_on = 0;

	for (u32 i = 0; i < emu_width(emu) * emu_height(emu) * DPLED_COLOURS; i++)
		leds_on += microamps[i] / emu_current_ua(emu, 0, 0);
	wanted->seen = leds_on * LED_AMPS * emu_last_frame(emu)->clocks * wanted->frame_rate /
		       DCLK_HZ;

	return wanted->seen >= wanted->least && wanted->seen <= wanted->most;
}

/* Returns the LEDs' mean current once that is within the bounds, or 0. */
static double wait_amps(struct rig *rig, double least, double most)
{
	struct wanted_amps wanted = { rig_read_number(rig, "frame_rate"), least, most, 0 };

	/* A frame that is only passing through is not enough. */
	if (rig_wait(rig, leds_draw, &wanted) && rig_wait_frames(rig, 5) &&
	    rig_wait(rig, leds_draw, &wanted))
		return wanted.seen;

	return rig_complain("the LEDs draw %.4f A, not %.4f to %.4f", wanted.seen, least, most);
}

TEST_F(family, backlight_gives_its_share_of_the_light)
{
	static const u32 levels[] = { 500, 100 };
	struct rig *rig = &self->rig;
	double full = wait_amps(rig, 0.01, 2);

	for (size_t i = 0; i < ARRAY_SIZE(levels); i++) {
		double amps = full * levels[i] / 1000;

		rig_set(rig, "backlight/brightness", "%u", levels[i]);
		EXPECT_TRUE(wait_amps(rig, 0.99 * amps, 1.01 * amps) > 0);
	}
	rig_set(rig, "backlight/brightness", "1000");
	EXPECT_TRUE(rig_wait_buffer(rig, &self->buffer));
}

TEST_F(family, supply_limit_is_kept_and_used)
{
	struct rig *rig = &self->rig;
	double allowed;

	rig_set(rig, "supply_limit_amps", "%.3f", IDLE_AMPS + 0.4 * wait_amps(rig, 0.01, 2));
	allowed = rig_read_number(rig, "supply_limit_amps") - IDLE_AMPS;
	EXPECT_TRUE(wait_amps(rig, 0.95 * allowed, allowed) > 0);
}

TEST_F(family, settings)
{
	struct rig *rig = &self->rig;

	EXPECT_STREQ("10000", rig_read(rig, "current_red_microamp"));
	rig_set(rig, "grey_bits", "9");
	EXPECT_STREQ("512", rig_read(rig, "grey_levels"));
	EXPECT_TRUE(rig_wait_buffer(rig, &self->buffer));
}

static bool has_file(struct rig *rig, const char *name)
{
	return !access(rig_path(rig, name), F_OK);
}

TEST_F(family, sysfs_has_only_the_files_of_the_chip)
{
	const struct dpled_setting *setting;
	struct rig *rig = &self->rig;
	char name[64];

	EXPECT_FALSE(has_file(rig, "gain_red") || has_file(rig, "mode"));
	EXPECT_FALSE(has_file(rig, "detect_open"));
	EXPECT_EQ(variant->panel == &plain_chip, has_file(rig, "min_pulse_ns"));
	EXPECT_TRUE(has_file(rig, "gamma") && has_file(rig, "white_balance_red"));

	/* None is dead: each takes back the value that it shows. */
	for (u32 i = 0; (setting = dpled_setting_at(i)); i++) {
		snprintf(name, sizeof(name), "%s%s", setting->name,
			 setting->per_colour ? "_blue" : "");
		if (has_file(rig, name))
			EXPECT_EQ(0, rig_write(rig, name, "%s", rig_read(rig, name)))
				TH_LOG("%s", name);
	}
}

TEST_F(family, dpledctl_refuses_a_setting_of_another_family_by_name)
{
	char text[256], wanted[128];
	FILE *output;

	snprintf(text, sizeof(text), "dpledctl set -d %s gamma=3 gain=50 2>&1", self->rig.name);
	output = popen(text, "r");
	ASSERT_NE(NULL, fgets(text, sizeof(text), output));
	EXPECT_EQ(W_EXITCODE(1, 0), pclose(output));

	snprintf(wanted, sizeof(wanted), "dpledctl: gain: the %s has no such setting\n",
		 variant->chip);
	EXPECT_STREQ(wanted, text);
	EXPECT_STREQ("2.2", rig_read(&self->rig, "gamma"));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* One chip of each of the other families, through the loaded module. */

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

static double total_light(struct emu *emu)
{
	const float *light = emu_brightness(emu);
	double sum = 0;

	for (u32 i = 0; i < emu_width(emu) * emu_height(emu) * DPLED_COLOURS; i++)
		sum += light[i];

	return sum;
}

static bool is_dimmed(struct emu *emu, void *full)
{
	double share = total_light(emu) / *(double *)full;

	return share > 0.05 && share < 0.8;
}

TEST_F(family, backlight_and_supply_limit_dim)
{
	struct rig *rig = &self->rig;
	double full = total_light(rig_hold(rig));

	rig_release(rig);
	rig_set(rig, "backlight/brightness", "500");
	EXPECT_TRUE(rig_wait(rig, is_dimmed, &full));
	rig_set(rig, "backlight/brightness", "1000");
	ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	rig_set(rig, "supply_limit_amps", "0.2");
	EXPECT_TRUE(rig_wait(rig, is_dimmed, &full));
}

TEST_F(family, settings)
{
	struct rig *rig = &self->rig;

	EXPECT_STREQ("10000", rig_read(rig, "current_red_microamp"));
	EXPECT_TRUE(rig_refuses(rig, "gain_red", "50", EINVAL, variant->chip));
	EXPECT_TRUE(rig_refuses(rig, "mode", "low-grey", EINVAL, variant->chip));
	rig_set(rig, "grey_bits", "9");
	EXPECT_STREQ("512", rig_read(rig, "grey_levels"));
	EXPECT_TRUE(rig_wait_buffer(rig, &self->buffer));
}

TEST_HARNESS_MAIN

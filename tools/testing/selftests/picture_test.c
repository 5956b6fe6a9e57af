// SPDX-License-Identifier: GPL-2.0
/* Noise comes out of the emulator exact, on every chip and over every kind of SPI link. */

#include "lib/selftest.h"

FIXTURE(exact) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

/* @lanes, @speed_hz and @longest are what the wire must carry, if they are given. */
FIXTURE_VARIANT(exact) {
	const struct rig_panel *panel;
	u32 lanes;
	u32 speed_hz;
	u32 longest;
};

RIG_PANEL(defaults, "--chip dp3264s");
RIG_PANEL(dp3252, RIG_SMALL "--chip dp3252");
RIG_PANEL(dp3254, RIG_SMALL "--chip dp3254");
RIG_PANEL(dp3264s, RIG_SMALL "--chip dp3264s");
RIG_PANEL(dp3265s, RIG_SMALL "--chip dp3265s");
RIG_PANEL(dp3364s, RIG_SMALL "--chip dp3364s");
RIG_PANEL(dp3369s, RIG_SMALL "--chip dp3369s");
RIG_PANEL(one_lane, RIG_SMALL "--lanes 1");
RIG_PANEL(two_lanes, RIG_SMALL "--lanes 2");
RIG_PANEL(four_lanes, RIG_SMALL "--lanes 4");
RIG_PANEL(eight_lanes, RIG_SMALL "--lanes 8");
RIG_PANEL(pin_map, RIG_SMALL "--pin-map 15,3,9,0,12,6,1,14,7,2,11");
RIG_PANEL(short_transfers, RIG_SMALL,
	  .controller = "dpled,max-transfer-size = <1000>;");
RIG_PANEL(divided_clock, RIG_SMALL "--lanes 1",
	  .controller = "clock-frequency = <100000000>;");
/* So slow a frame carries every write, here after an odd number of words. */
RIG_PANEL(odd_body, RIG_SMALL "--size 32x14 --scan 7 --fps 15 --refresh 100 --groups 9");
RIG_PANEL(long_words, RIG_SMALL "--lanes 8 --parallel 3 --chain 2");
RIG_PANEL(token_rows, RIG_SMALL "--rows token");
RIG_PANEL(sm5266_rows, RIG_SMALL "--rows sm5266");
RIG_PANEL(dp32129_rows, RIG_SMALL "--rows dp32129");
RIG_PANEL(outdoor_wall,
	  RIG_SMALL "--scan 4 --multiplex 1 --chain 4 --wall 2x2 --wall-order serpentine-rows");

FIXTURE_VARIANT_ADD(exact, defaults) { .panel = &defaults, .speed_hz = 50000000, .longest = 65532 };
FIXTURE_VARIANT_ADD(exact, dp3252) { .panel = &dp3252 };
FIXTURE_VARIANT_ADD(exact, dp3254) { .panel = &dp3254 };
FIXTURE_VARIANT_ADD(exact, dp3264s) { .panel = &dp3264s };
FIXTURE_VARIANT_ADD(exact, dp3265s) { .panel = &dp3265s };
FIXTURE_VARIANT_ADD(exact, dp3364s) { .panel = &dp3364s };
FIXTURE_VARIANT_ADD(exact, dp3369s) { .panel = &dp3369s };
FIXTURE_VARIANT_ADD(exact, one_lane) { .panel = &one_lane, .lanes = 1, .speed_hz = 32000000 };
FIXTURE_VARIANT_ADD(exact, two_lanes) { .panel = &two_lanes, .lanes = 2, .speed_hz = 16000000 };
FIXTURE_VARIANT_ADD(exact, four_lanes) { .panel = &four_lanes, .lanes = 4, .speed_hz = 8000000 };
FIXTURE_VARIANT_ADD(exact, eight_lanes) { .panel = &eight_lanes, .lanes = 8, .speed_hz = 4000000 };
FIXTURE_VARIANT_ADD(exact, pin_map) { .panel = &pin_map };
FIXTURE_VARIANT_ADD(exact, short_transfers) { .panel = &short_transfers, .longest = 1000 };
FIXTURE_VARIANT_ADD(exact, divided_clock) {
	.panel = &divided_clock, .lanes = 1, .speed_hz = 25000000,
};

FIXTURE_VARIANT_ADD(exact, odd_body) { .panel = &odd_body };
FIXTURE_VARIANT_ADD(exact, long_words) { .panel = &long_words, .lanes = 8, .speed_hz = 8000000 };
FIXTURE_VARIANT_ADD(exact, token_rows) { .panel = &token_rows };
FIXTURE_VARIANT_ADD(exact, sm5266_rows) { .panel = &sm5266_rows };
FIXTURE_VARIANT_ADD(exact, dp32129_rows) { .panel = &dp32129_rows };
FIXTURE_VARIANT_ADD(exact, outdoor_wall) { .panel = &outdoor_wall };

FIXTURE_SETUP(exact)
{
	rig_start(&self->rig, variant->panel);
}

FIXTURE_TEARDOWN(exact)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

struct wire {
	u32 lanes;
	u32 speed_hz;
	u32 longest;
	u32 transfer;
};

static void note_wire(const struct dpled_virt_record *record, void *data)
{
	struct wire *wire = data;

	wire->lanes = record->lanes;
	wire->speed_hz = record->speed_hz;
	wire->transfer += record->length;
	wire->longest = max(wire->longest, wire->transfer);
	if (record->flags & DPLED_VIRT_TRANSFER_END)
		wire->transfer = 0;
}

TEST_F(exact, noise)
{
	struct rig *rig = &self->rig;
	static struct wire wire;

	rig_hook(rig, NULL, note_wire, &wire);
	ASSERT_TRUE(rig_show_noise(rig, &self->client, &self->buffer, 1));
	EXPECT_EQ(rig->width, self->client.mode.hdisplay);
	EXPECT_EQ(rig->height, self->client.mode.vdisplay);

	rig_buffer_create(&self->buffer, &self->client, DRM_FORMAT_RGB565);
	rig_buffer_noise(&self->buffer, 2);
	ASSERT_EQ(0, rig_client_show(&self->client, &self->buffer));
	ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));

	EXPECT_EQ(variant->lanes ?: wire.lanes, wire.lanes);
	EXPECT_EQ(variant->speed_hz ?: wire.speed_hz, wire.speed_hz);
	EXPECT_LE(wire.longest, variant->longest ?: wire.longest);
	EXPECT_GT(wire.longest, variant->longest / 2);
	EXPECT_EQ(wire.speed_hz / rig->desc->wire.pin_count * wire.lanes,
		  (u32)rig_read_number(rig, "dclk_rate"));
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Noise comes out of the emulator exact, on every chip and over every kind of SPI link. */

#include <unistd.h>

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

#define EXACT(id, on_wire, ...)					\
	RIG_PANEL(id, __VA_ARGS__);				\
	FIXTURE_VARIANT_ADD(exact, id) { &(id), .lanes = on_wire }
#define WIRE(...)	__VA_ARGS__

EXACT(defaults, WIRE(4, 50000000, 65532), "--chip dp3264s");
EXACT(dp3252, 0, RIG_SMALL "--chip dp3252");
EXACT(dp3254, 0, RIG_SMALL "--chip dp3254");
EXACT(dp3264s, 0, RIG_SMALL "--chip dp3264s");
EXACT(dp3265s, 0, RIG_SMALL "--chip dp3265s");
EXACT(dp3364s, 0, RIG_SMALL "--chip dp3364s");
EXACT(dp3369s, 0, RIG_SMALL "--chip dp3369s");
EXACT(one_lane, WIRE(1, 32000000), RIG_SMALL "--lanes 1");
EXACT(two_lanes, WIRE(2, 16000000), RIG_SMALL "--lanes 2");
EXACT(four_lanes, WIRE(4, 8000000), RIG_SMALL "--lanes 4");
EXACT(eight_lanes, WIRE(8, 4000000), RIG_SMALL "--lanes 8");
EXACT(pin_map, 0, RIG_SMALL "--pin-map 15,3,9,0,12,6,1,14,7,2,11");
EXACT(short_transfers, WIRE(0, 0, 1000), RIG_SMALL,
      .controller = "dpled,max-transfer-size = <1000>;");
/* So slow a frame carries every write, here after an odd number of words. */
EXACT(odd_body, 0, RIG_SMALL "--size 32x14 --scan 7 --fps 15 --refresh 100 --groups 9");
EXACT(divided_clock, WIRE(1, 25000000), RIG_SMALL "--lanes 1",
      .controller = "clock-frequency = <100000000>;");
EXACT(long_words, WIRE(8, 8000000), RIG_SMALL "--lanes 8 --parallel 3 --chain 2");
EXACT(token_rows, 0, RIG_SMALL "--rows token");
EXACT(sm5266_rows, 0, RIG_SMALL "--rows sm5266");
EXACT(dp32129_rows, 0, RIG_SMALL "--rows dp32129");
EXACT(outdoor_wall, 0,
      RIG_SMALL "--scan 4 --multiplex 1 --chain 4 --wall 2x2 --wall-order serpentine-rows");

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

	rig_hold(rig);
	rig->watch.on_record = note_wire;
	rig->watch.data = &wire;
	rig_release(rig);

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
	EXPECT_EQ(wire.speed_hz / rig->spec->wire.pin_count * wire.lanes,
		  (u32)rig_read_number(rig, "dclk_rate"));
}

TEST_HARNESS_MAIN

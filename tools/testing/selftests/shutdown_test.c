// SPDX-License-Identifier: GPL-2.0
/*
 * The guest is powered off under a flipping client. The controller holds that up
 * for some seconds while its device is open, which leaves time for the verdict.
 */

#include <poll.h>
#include <sys/reboot.h>
#include <unistd.h>

#include "lib/power_order.h"
#include "lib/selftest.h"

RIG_PANEL(switched, RIG_SMALL "--chip dp3254 --rows token --mode high-grey-sync", .supply = true);

static u64 rows_at_power_off = ~0ULL;
static bool lit_at_power_off = true;
static struct rig rig;

static void note_record(const struct dpled_virt_record *record, void *order)
{
	static const u16 black[32 * 16 * DPLED_COLOURS];
	struct emu *emu = rig.watch.panel.emu;

	rig_note_power(record, order);
	if (record->type == DPLED_VIRT_ENABLE) {
		rows_at_power_off = emu_rows_on(emu);
		lit_at_power_off = memcmp(black, emu_shown_codes(emu), sizeof(black));
	}
}

TEST(shutdown_leaves_the_panel_dark_and_unpowered)
{
	static struct rig_power_order order;
	struct rig_flipper flipper;
	struct pollfd stream = {};

	rig_start(&rig, &switched);
	rig_flipper_start(&flipper, &rig);
	ASSERT_TRUE(rig_wait_buffer(&rig, &flipper.buffers[1]));
	rig_hook(&rig, NULL, note_record, &order);

	stream.fd = rig.watch.reader.fd;
	if (!fork()) {
		reboot(RB_POWER_OFF);
		_exit(1);
	}

	ASSERT_EQ(1, poll(&stream, 1, RIG_PATIENCE_MS));
	EXPECT_STREQ("es", rig_take_power_order(&rig, &order));
	EXPECT_FALSE(lit_at_power_off);
	EXPECT_EQ(0, rows_at_power_off);
	EXPECT_TRUE(rig_is_clean(&rig));
	EXPECT_TRUE(rig_flipper_stop(&flipper));
}

TEST_HARNESS_MAIN

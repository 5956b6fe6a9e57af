// SPDX-License-Identifier: GPL-2.0
/* The virtual controller itself, and the displays that it makes without a devicetree. */

#include <unistd.h>

#include "lib/selftest.h"

RIG_PANEL(plain, RIG_SMALL "--lanes 2", .controller = "dpled,max-transfer-size = <9000>;");

FIXTURE(stream) {
	struct rig rig;
	struct dpled_virt_reader reader;
};

FIXTURE_SETUP(stream)
{
	struct dpled_error err;

	rig_start(&self->rig, &plain);
	ASSERT_EQ(0, dpled_virt_reader_open(&self->reader, rig_path(&self->rig, "virt"), &err));
}

FIXTURE_TEARDOWN(stream)
{
	EXPECT_TRUE(rig_stop(&self->rig));
	while (dpled_virt_reader_next(&self->reader, 0))
		;
	EXPECT_TRUE(self->reader.ended);
}

static const struct dpled_virt_record *next(struct dpled_virt_reader *reader)
{
	const struct dpled_virt_record *record = dpled_virt_reader_next(reader, RIG_PATIENCE_MS);

	if (!record)
		rig_die("the stream has stopped");

	return record;
}

TEST_F(stream, starts_at_probe_and_takes_the_wire_s_time)
{
	const struct dpled_virt_record *record = next(&self->reader);
	u64 free_ns = 0;
	char small[100];

	/* The word with which the driver measures the clock. */
	EXPECT_EQ(sizeof(u16), record->length);
	EXPECT_EQ(DPLED_VIRT_TRANSFER_END | DPLED_VIRT_DESELECT | DPLED_VIRT_MESSAGE_END,
		  record->flags);

	for (int i = 0; i < 200; i++) {
		record = next(&self->reader);
		ASSERT_EQ(DPLED_VIRT_DATA, record->type);
		ASSERT_GE(record->time_ns, free_ns);
		/* 16 MHz on two lanes. */
		free_ns = record->time_ns + record->length * 250;
		ASSERT_LE(free_ns, rig_now_ns());
		ASSERT_EQ(!(record->flags & DPLED_VIRT_MESSAGE_END),
			  !(record->flags & DPLED_VIRT_DESELECT));
	}

	EXPECT_EQ(-1, read(self->reader.fd, small, sizeof(small)));
	EXPECT_EQ(EINVAL, errno);
}

/* After a gap, a new emulator must find its feet without a broken rule. */
static bool goes_on_after_a_gap(FIXTURE_DATA(stream) * self, u64 since_ns)
{
	const struct dpled_virt_record *record = next(&self->reader);
	struct dpled_virt_panel panel;
	struct dpled_error err;

	if (record->type != DPLED_VIRT_LOST || dpled_virt_panel_init(&panel, self->rig.desc, false,
								     &err))
		return rig_complain("the gap is not marked");

	do {
		dpled_virt_panel_play(&panel, record);
		record = next(&self->reader);
		if (record->time_ns + 500 * NSEC_PER_MSEC < since_ns)
			return rig_complain("the stream goes on from long ago");
	} while (!emu_last_frame(panel.emu) || !emu_last_frame(panel.emu)->configured);

	return !emu_first_fault(panel.emu);
}

TEST_F(stream, slow_reader_is_told_of_its_loss)
{
	/* Frames of over 30 kB, in a buffer of 2 MiB. */
	ASSERT_TRUE(rig_wait_frames(&self->rig, 90));
	EXPECT_TRUE(goes_on_after_a_gap(self, rig_now_ns()));
}

TEST_F(stream, reader_can_skip_to_now)
{
	dpled_virt_reader_skip(&self->reader);
	EXPECT_TRUE(goes_on_after_a_gap(self, 0));
}

FIXTURE(parameters) {
	int log;
};

static int load_virt(const char *arguments)
{
	char command[200];

	snprintf(command, sizeof(command), "modprobe dpled-virt %s 2>/dev/null", arguments);

	return system(command);
}

FIXTURE_SETUP(parameters)
{
	ASSERT_EQ(0, system("modprobe -r dpled-virt dpled"));
	self->log = rig_log_open();
}

FIXTURE_TEARDOWN(parameters)
{
	EXPECT_EQ(0, system("modprobe -r dpled-virt"));
}

TEST_F(parameters, make_displays)
{
	static const char typed[] =
		"chip=DP3254 size=32X16 chain=2 rows=token dclk=900000 fps=50 displays=2";
	static const char options[] =
		"--chip dp3254 --size 32x16 --scan 8 --chain 2 --rows token --dclk 900000 --fps 50";
	static const struct rig_panel panel = { .name = "parameters" };
	struct rig_client client;
	struct rig_buffer buffer;
	struct dpled_error err;

	ASSERT_EQ(0, load_virt(typed));
	ASSERT_STREQ(options, rig_read(NULL, "/sys/class/misc/dpled-virt1/panel"));

	for (int i = 0; i < 2; i++) {
		struct rig rig = { .panel = &panel, .width = 64, .height = 16 };

		rig.desc = dpled_desc_from_string(options, &err);
		ASSERT_NE(NULL, rig.desc);
		snprintf(rig.name, sizeof(rig.name), "dp3254.%d", i);
		snprintf(rig.controller, sizeof(rig.controller), "dpled-virt.%d", i);
		rig_watch_start(&rig);

		EXPECT_TRUE(rig_show_noise(&rig, &client, &buffer, i));
		EXPECT_EQ(50, client.mode.vrefresh);
		EXPECT_EQ(900000, (int)rig_read_number(&rig, "dclk_rate"));
		EXPECT_EQ(NULL, emu_first_fault(rig_hold(&rig)));
		rig_release(&rig);
		rig_watch_drop(&rig);
		rig_buffer_unmap(&buffer);
		rig_client_close(&client);
	}
}

TEST_F(parameters, bad_ones_are_named)
{
	static const char *const bad[][2] = {
		{ "chip=dp9999", "chip=dp9999: allowed: dp3252" },
		{ "size=64", "size=64: allowed: WIDTHxHEIGHT" },
		{ "size=64x32x2", "size=64x32x2: allowed" },
		{ "size=0x0", "depuw,module-size: " },
		{ "scan=99", "depuw,scan: 99" },
		{ "chain=0", "depuw,chain-length: 0" },
		{ "rows=ternary", "depuw,row-driver: " },
		{ "dclk=4000000000", "dclk=4000000000: allowed: 100000 to 25000000" },
		{ "fps=1", "depuw,frame-rate-hz: 1" },
		{ "displays=9", "displays=9: allowed: 0 to 8" },
		{ "buffer_kib=1", "buffer_kib=1: allowed: 256" },
	};
	char arguments[100];

	for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
		snprintf(arguments, sizeof(arguments), "displays=1 %s", bad[i][0]);
		EXPECT_NE(0, load_virt(arguments));
		EXPECT_EQ(1, rig_log_count(self->log, bad[i][1]))
			TH_LOG("%s", bad[i][0]);
		EXPECT_NE(0, access("/dev/dpled-virt0", F_OK));
	}
}

TEST_HARNESS_MAIN

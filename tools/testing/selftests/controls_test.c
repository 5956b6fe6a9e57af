// SPDX-License-Identifier: GPL-2.0
/* The files in sysfs and debugfs, and the tracepoints, as a person uses them. */

#include <dirent.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "core/wire/frame.h"
#include "lib/selftest.h"

RIG_PANEL(controls, RIG_SMALL "--chip dp3254");
RIG_PANEL(gain_limit, RIG_SMALL "--max-gain 130,100,100");
RIG_PANEL(board_limit, RIG_SMALL "--chip dp3254 --resistor 3000 --max-current 9000");

FIXTURE(files) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

FIXTURE_SETUP(files)
{
	rig_start(&self->rig, &controls);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
}

FIXTURE_TEARDOWN(files)
{
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

TEST_F(files, as_people_type)
{
	static const char *const cases[][3] = {
		{ "gain_red", "50", "50" },
		{ "gain_red", "75\n", "75" },
		{ "gain_red", "  25 % \r\n", "25" },
		{ "gain_red", "0X32", "50" },
		{ "gain_red", "37,5", "37.5" },
		{ "coupling_level_blue", "\t0x1F\n", "31" },
		{ "coupling_level_blue", "010", "10" },
		{ "mode", " High_Grey_Sync\n", "high-grey-sync" },
		{ "mode", "FRAME SYNC", "frame-sync" },
		{ "remove_bad_pixels", "On\n", "1" },
		{ "remove_bad_pixels", "NO", "0" },
		{ "groups", "8", "8" },
		{ "groups", "Auto\n", "auto" },
		{ "gamma", "2.80", "2.8" },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		rig_set(&self->rig, cases[i][0], "%s", cases[i][1]);
		EXPECT_STREQ(cases[i][2], rig_read(&self->rig, cases[i][0]));
	}
}

TEST_F(files, refusals)
{
	static const struct {
		const char *file;
		const char *value;
		int error;
		const char *allowed;
	} cases[] = {
		{ "mode", "fast", EINVAL, "frame-sync, low-grey" },
		{ "gamma", "0.5", ERANGE, "1 to 5" },
		{ "gamma", "two", EINVAL, "1 to 5" },
		{ "gain_red", "-1", ERANGE, "12.5 to 200" },
		{ "gain_red", "99999999999999999999", ERANGE, "12.5 to 200" },
		{ "gain_red", "\n", EINVAL, "12.5 to 200" },
		{ "gain_red", "110", ERANGE, "to 100, unless depuw,max-gain-percent" },
		{ "line_levels", "6", ERANGE, "multiples of 4" },
		{ "groups", "128", ERANGE, "what fits a frame" },
		{ "current_source", "internal", EINVAL, "depuw,max-current-microamp" },
		{ "supply_limit_amps", "2", EINVAL, "depuw,resistor-ohms" },
		{ "detect_open", "0", EINVAL, "allowed: 1" },
		{ "settings", "gain = 50\nmode = low-grey\ngamma = 9", ERANGE, "line 3: gamma" },
		{ "settings", "dpled-settings = 2", EINVAL, "allowed: 1" },
		{ "debug/registers/08_red", "0xff", ERANGE, "to 100" },
		{ "debug/registers/09", "0xe0", EINVAL, "depuw,max-current-microamp" },
		{ "debug/registers/02", "0x0f", EINVAL, "allowed: 0x07" },
		{ "debug/registers/0c", "0x09", EINVAL, "open-circuit" },
		{ "debug/registers/05", "0x100", ERANGE, "0x00 to 0xff" },
		{ "debug/registers/04", "1 2 3", EINVAL, "the colours differ" },
		{ "debug/test_pattern", "plaid", EINVAL, "ramps" },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT_TRUE(rig_refuses(&self->rig, cases[i].file, cases[i].value, cases[i].error,
					cases[i].allowed));
}

TEST_F(files, the_plan_is_readable)
{
	struct rig *rig = &self->rig;
	struct emu *emu = rig_hold(rig);
	struct emu_frame frame = *emu_last_frame(emu);
	double multiplier = emu_field(emu, 0, 0, "multiplier") + 1;

	rig_release(rig);
	EXPECT_STREQ("dp3254", rig_read(rig, "chip"));
	EXPECT_STREQ("spi", rig_read(rig, "link"));
	EXPECT_STREQ("100", rig_read(rig, "frame_rate"));
	EXPECT_STREQ("2000000", rig_read(rig, "dclk_rate"));
	EXPECT_EQ(frame.levels, rig_read_number(rig, "grey_levels"));
	EXPECT_EQ(frame.row_pulses / 8 * 100, rig_read_number(rig, "refresh_rate"));
	EXPECT_EQ((int)(frame.levels * 8 / multiplier / 20000 * 100),
		  (int)rig_read_number(rig, "lit_percent"));

	rig_set(rig, "min_refresh_rate", "100000");
	EXPECT_STREQ("line-time", rig_read(rig, "limited_by"));
}

static int undocumented(const char *directory, const char *manual)
{
	static const char *const cores[] = { "driver_override", "modalias", "uevent" };
	static char text[32768];
	DIR *dir = opendir(directory);
	FILE *in = fopen(manual, "r");
	struct dirent *entry;
	int missing = 0;

	if (!dir || !in)
		rig_die("cannot read %s and %s", directory, manual);
	text[fread(text, 1, sizeof(text) - 1, in)] = '\0';
	fclose(in);

	while ((entry = readdir(dir))) {
		char *name = entry->d_name, wanted[300], *colour;
		size_t i;

		for (i = 0; i < ARRAY_SIZE(cores) && strcmp(name, cores[i]); i++)
			;
		if (entry->d_type != DT_REG || i < ARRAY_SIZE(cores))
			continue;

		colour = strstr(name, "_red") ?: strstr(name, "_green") ?: strstr(name, "_blue");
		if (colour)
			snprintf(wanted, sizeof(wanted), "/%.*s_{red,green,blue}%s\n",
				 (int)(colour - name), name, strchrnul(colour + 1, '_'));
		else
			snprintf(wanted, sizeof(wanted), "/%s\n", name);
		if (!strstr(text, wanted))
			missing += !rig_complain("%s is not in %s", name, manual);
	}
	closedir(dir);

	return missing;
}

TEST_F(files, each_is_documented)
{
	EXPECT_EQ(0, undocumented(rig_path(&self->rig, "."),
				  "Documentation/ABI/testing/sysfs-driver-dpled"));
}

TEST_F(files, saved_settings_come_back)
{
	struct rig *rig = &self->rig;
	char saved[4096];

	rig_set(rig, "settings", "gain = 50 75 25\nmode = low-grey\nrepeats = 2\nbrightness = 500");
	rig_set(rig, "debug/registers/16_blue", "0x5a");
	EXPECT_STREQ("500", rig_read(rig, "backlight/brightness"));
	snprintf(saved, sizeof(saved), "%s", rig_read(rig, "settings"));

	rig_set(rig, "settings", "dpled-settings = 1");
	EXPECT_STREQ("100", rig_read(rig, "gain_blue"));
	EXPECT_STREQ("1000", rig_read(rig, "backlight/brightness"));
	rig_set(rig, "settings", "%s", saved);
	EXPECT_STREQ(saved, rig_read(rig, "settings"));
	EXPECT_STREQ("0x00 0x00 0x5a", rig_read(rig, "debug/registers/16"));
	rig_set(rig, "backlight/brightness", "1000");
}

TEST_F(files, raw_registers)
{
	struct rig *rig = &self->rig;

	rig_set(rig, "debug/registers/0d_green", "0x1b\n");
	rig_set(rig, "debug/registers/13", "1 0x22 51");
	ASSERT_TRUE(rig_wait_register(rig, DPLED_GREEN, 0x0d, 0xff, 0x1b));
	ASSERT_TRUE(rig_wait_register(rig, DPLED_BLUE, 0x13, 0xff, 0x33));
	EXPECT_STREQ("0x08 0x1b 0x18", rig_read(rig, "debug/registers/0d"));
	EXPECT_STREQ("27", rig_read(rig, "coupling_level_green"));
	EXPECT_NE(NULL, strstr(rig_read(rig, "debug/registers_decoded"),
			       "0d: 0x08 0x1b 0x18\n\tcoupling_level: 8 27 24\n"));

	rig_set(rig, "debug/registers/03", "0x09");
	EXPECT_STREQ("10", rig_read(rig, "groups"));
	EXPECT_EQ(1000, rig_read_number(rig, "refresh_rate"));
}

TEST_F(files, test_pattern)
{
	struct rig *rig = &self->rig;
	struct rig_buffer green;
	u32 i;

	rig_buffer_create(&green, &self->client, DRM_FORMAT_XRGB8888);
	for (i = 0; i < rig->width * rig->height; i++)
		*(u32 *)rig_buffer_pixel(&green, i % rig->width, i / rig->width) = 0x00ff00;

	rig_set(rig, "debug/test_pattern", "Green");
	EXPECT_STREQ("green", rig_read(rig, "debug/test_pattern"));
	rig_buffer_noise(&self->buffer, 2);
	/* Enough for each of the driver's frames to hold the pattern. */
	for (i = 0; i <= DPLED_FRAMES; i++)
		ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffer));
	ASSERT_TRUE(rig_wait_frames(rig, 3));
	ASSERT_TRUE(rig_wait_buffer(rig, &green));

	/* What the client drew meanwhile is what comes back. */
	rig_set(rig, "debug/test_pattern", "off");
}

TEST_F(files, stream_dump)
{
	struct rig *rig = &self->rig;
	u16 *codes = rig_codes(rig, &self->buffer);
	struct emu *emu = emu_create(&rig->watch.panel.wiring.config, NULL);
	FILE *in = fopen(rig_path(rig, "debug/stream"), "r");
	static u16 words[32 * 32768];
	size_t count, i;

	ASSERT_NE(NULL, in);
	count = fread(words, sizeof(*words), ARRAY_SIZE(words), in);
	fclose(in);
	ASSERT_LT(count, ARRAY_SIZE(words));

	emu_resync(emu);
	for (i = 0; i < 3; i++)
		ASSERT_EQ(0, emu_feed16(emu, words, count));
	EXPECT_TRUE(rig_shows(emu, codes));
	emu_destroy(emu);
	free(codes);
}

#define TRACING	"/sys/kernel/tracing"

TEST_F(files, tracepoints)
{
	static const char *const events[] = {
		"dpled_flip: ", "dpled_encode: ", "dpled_vblank: ", "dpled_show: ", "dpled_sent: ",
		"dpled_settings: ", " tiles=16 ", " change=unlit-frame ",
	};
	struct rig *rig = &self->rig;
	static char trace[1 << 20];
	FILE *in;
	u32 i;

	if (access(TRACING "/trace", F_OK))
		ASSERT_EQ(0, mount("tracefs", TRACING, "tracefs", 0, NULL));

	rig_set(rig, TRACING "/events/dpled/enable", "1");
	ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffer));
	rig_set(rig, "mode", "low-grey");
	rig_set(rig, TRACING "/events/dpled/enable", "0");

	in = fopen(TRACING "/trace", "r");
	ASSERT_NE(NULL, in);
	ASSERT_LT(0, fread(trace, 1, sizeof(trace) - 1, in));
	fclose(in);
	for (i = 0; i < ARRAY_SIZE(events); i++)
		EXPECT_TRUE(strstr(trace, events[i]) ||
			    rig_complain("the trace has no \"%s\"", events[i]));
}

TEST(gain_limit_from_the_devicetree)
{
	struct rig rig;

	rig_start(&rig, &gain_limit);
	rig_set(&rig, "gain_red", "130");
	EXPECT_TRUE(rig_refuses(&rig, "gain_red", "135", ERANGE, "depuw,max-gain-percent"));
	EXPECT_TRUE(rig_refuses(&rig, "gain_green", "105", ERANGE, "to 100"));
	EXPECT_TRUE(rig_stop(&rig));
}

TEST(current_limit_of_the_board)
{
	struct rig rig;

	rig_start(&rig, &board_limit);
	rig_set(&rig, "gain_red", "150");
	EXPECT_STREQ("9000", rig_read(&rig, "current_red_microamp"));
	/* The very next step of the gain. */
	EXPECT_TRUE(rig_refuses(&rig, "gain_red", "152", ERANGE, "depuw,max-current-microamp"));
	EXPECT_TRUE(rig_refuses(&rig, "debug/registers/08", "0xff", ERANGE, "9000"));
	EXPECT_TRUE(rig_refuses(&rig, "current_source", "internal", ERANGE, "9000"));
	EXPECT_TRUE(rig_stop(&rig));
}

TEST_HARNESS_MAIN

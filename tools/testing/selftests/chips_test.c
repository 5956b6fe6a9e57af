// SPDX-License-Identifier: GPL-2.0
/* All that a chip can do is set through the loaded module, and all that it lacks is refused. */

#include <math.h>

#include "lib/selftest.h"

#define CHIP_FPS	100
#define CHIP_SCAN	8

FIXTURE(chip) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
};

/* From the datasheets, and not from the driver's table. */
FIXTURE_VARIANT(chip) {
	const struct rig_panel *panel;
	const char *name;
	bool basic;
	bool internal_source;
	u32 top_knee;
	u32 most_ma;
	double least_gain;
};

#define BOARD	"--dclk 3000000 --word-per-edge --resistor 800 --gain 50 --max-current 45000 "

RIG_PANEL(each_dp3252, RIG_SMALL BOARD "--chip dp3252");
RIG_PANEL(each_dp3254, RIG_SMALL BOARD "--chip dp3254");
RIG_PANEL(each_dp3264s, RIG_SMALL BOARD "--chip dp3264s");
RIG_PANEL(each_dp3265s, RIG_SMALL BOARD "--chip dp3265s");
RIG_PANEL(each_dp3364s, RIG_SMALL BOARD "--chip dp3364s");
RIG_PANEL(each_dp3369s, RIG_SMALL BOARD "--chip dp3369s");

FIXTURE_VARIANT_ADD(chip, dp3252) { &each_dp3252, "dp3252", false, true, 1, 40, 20 };
FIXTURE_VARIANT_ADD(chip, dp3254) { &each_dp3254, "dp3254", false, true, 1, 25, 20 };
FIXTURE_VARIANT_ADD(chip, dp3264s) { &each_dp3264s, "dp3264s", true, false, 4, 20, 12.5 };
FIXTURE_VARIANT_ADD(chip, dp3265s) { &each_dp3265s, "dp3265s", true, false, 4, 20, 12.5 };
FIXTURE_VARIANT_ADD(chip, dp3364s) { &each_dp3364s, "dp3364s", false, false, 4, 20, 12.5 };
FIXTURE_VARIANT_ADD(chip, dp3369s) { &each_dp3369s, "dp3369s", false, true, 4, 25, 12.5 };

FIXTURE_SETUP(chip)
{
	rig_start(&self->rig, variant->panel);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
}

FIXTURE_TEARDOWN(chip)
{
	EXPECT_TRUE(rig_wait_buffer(&self->rig, &self->buffer));
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

static const char *const colours[] = { "red", "green", "blue" };

static const struct field {
	const char *name;
	u32 address;
	u32 shift;
	u32 most;
} fields[] = {
	{ "blanking_start", 0x05, 4, 15 },
	{ "blanking_time", 0x05, 0, 15 },
	{ "coupling_ratio", 0x06, 3, 31 },
	{ "chip_gamma_coarse_enable", 0x07, 7, 1 },
	{ "chip_gamma_coarse", 0x07, 4, 7 },
	{ "chip_gamma_fine_enable", 0x07, 3, 1 },
	{ "chip_gamma_fine", 0x07, 0, 7 },
	{ "coupling1_level", 0x09, 0, 31 },
	{ "coupling_enhance", 0x0a, 6, 3 },
	{ "blanking_enable", 0x0a, 4, 1 },
	{ "coupling_enable", 0x0a, 3, 1 },
	{ "low_grey_spot", 0x0a, 1, 3 },
	{ "low_grey_enhance", 0x0a, 0, 1 },
	{ "blanking_level", 0x0b, 0, 31 },
	{ "coupling_level", 0x0d, 0, 31 },
	{ "coupling2_enable", 0x0e, 5, 1 },
	{ "coupling2_level", 0x0e, 0, 31 },
	{ "coupling1_enable", 0x11, 7, 1 },
};

static const char *per_colour(const char *name, u32 colour)
{
	static char file[64];

	snprintf(file, sizeof(file), "%s_%s", name, colours[colour]);

	return file;
}

/* The setting has no file, and a text of settings that has it is refused with the chip's name. */
static bool lacks(struct rig *rig, const char *name, const char *value)
{
	char line[64];

	snprintf(line, sizeof(line), "%s = %s", name, value);

	return rig_write(rig, name, "%s", value) == -ENOENT &&
	       rig_refuses(rig, "settings", line, EINVAL, rig->desc->panel.chip->name);
}

TEST_F(chip, tuning)
{
	static const char *const savings[] = {
		"dynamic", "performance", "low-power", "lowest-power"
	};
	struct rig *rig = &self->rig;
	u32 i, c;

	for (i = 0; i < ARRAY_SIZE(fields); i++) {
		const struct field *field = &fields[i];
		u32 values[] = { field->most, 0, (field->most + 1) / 2 };

		if (variant->basic && field->address == 0x0e) {
			EXPECT_TRUE(lacks(rig, per_colour(field->name, 0), "1"));
			continue;
		}

		for (c = 0; c < DPLED_COLOURS; c++)
			rig_set(rig, per_colour(field->name, c), "%u", values[c]);
		for (c = 0; c < DPLED_COLOURS; c++) {
			EXPECT_EQ(values[c], rig_read_number(rig, per_colour(field->name, c)));
			ASSERT_TRUE(rig_wait_register(rig, c, field->address,
						      field->most << field->shift,
						      values[c] << field->shift));
		}
		EXPECT_EQ(-ERANGE, rig_write(rig, per_colour(field->name, 0), "%u",
					     field->most + 1));
	}

	for (i = 0; i < ARRAY_SIZE(savings); i++) {
		rig_set(rig, "power_saving", "%s", savings[i]);
		ASSERT_TRUE(rig_wait_register(rig, DPLED_BLUE, 0x0c, 0x30, i << 4));
	}
}

struct scan {
	u32 mode;
	u32 cycles;
	u32 pulses;
};

static bool scans(struct emu *emu, void *data)
{
	const struct emu_frame *frame = emu_last_frame(emu);
	const struct scan *scan = data;

	return emu_field(emu, 0, 0, "mode") == (int)scan->mode &&
	       frame->row_pulses == scan->pulses &&
	       frame->cycles == (scan->cycles ?: frame->cycles);
}

/* The refresh rate in sysfs is the one on the wire, and the picture is exact at it. */
static bool runs_in(struct rig *rig, const struct rig_buffer *buffer, u32 mode, u32 cycles)
{
	struct scan scan = {
		.mode = mode,
		.cycles = cycles,
		.pulses = rig_read_number(rig, "refresh_rate") / CHIP_FPS * CHIP_SCAN,
	};

	return rig_wait(rig, scans, &scan) && rig_wait_buffer(rig, buffer);
}

TEST_F(chip, modes)
{
	struct rig *rig = &self->rig;
	u32 repeats;

	ASSERT_TRUE(runs_in(rig, &self->buffer, 0, 1));
	EXPECT_TRUE(rig_refuses(rig, "repeats", "2", ERANGE, "1 to 1"));
	rig_set(rig, "mode", "high-grey-sync");
	ASSERT_TRUE(runs_in(rig, &self->buffer, 2, 1));

	rig_set(rig, "mode", "high-grey-async");
	rig_set(rig, "min_refresh_rate", "8000");
	EXPECT_LE(8000, rig_read_number(rig, "refresh_rate"));
	EXPECT_STREQ("none", rig_read(rig, "limited_by"));
	ASSERT_TRUE(runs_in(rig, &self->buffer, 3, 0));
	rig_set(rig, "min_refresh_rate", "400");

	if (variant->basic) {
		EXPECT_TRUE(rig_refuses(rig, "mode", "low-grey", EINVAL, variant->name));
		return;
	}

	rig_set(rig, "mode", "low-grey");
	for (repeats = 1; repeats <= 8; repeats++) {
		rig_set(rig, "repeats", "%u", repeats);
		ASSERT_TRUE(runs_in(rig, &self->buffer, 1, repeats));
	}
	EXPECT_TRUE(rig_refuses(rig, "repeats", "9", ERANGE, "1 to 8"));
}

TEST_F(chip, edges)
{
	struct rig *rig = &self->rig;

	EXPECT_EQ(!variant->basic, rig_counters(rig).sdr_commands);
	if (variant->basic) {
		EXPECT_TRUE(rig_refuses(rig, "clock_edge", "double", EINVAL, variant->name));
		EXPECT_TRUE(lacks(rig, "sdr_command", "edges"));
		return;
	}

	rig_set(rig, "clock_edge", "double");
	rig_buffer_noise(&self->buffer, 2);
	ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffer));
	ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	EXPECT_TRUE(emu_double_edge(rig_hold(rig)));
	rig_release(rig);
	EXPECT_EQ(1, rig_counters(rig).ddr_commands);

	rig_set(rig, "clock_edge", "single");
	ASSERT_TRUE(rig_wait_buffer(rig, &self->buffer));
	EXPECT_FALSE(emu_double_edge(rig_hold(rig)));
	rig_release(rig);
	EXPECT_EQ(2, rig_counters(rig).sdr_commands);
}

struct current {
	u32 colour;
	double microamp;
};

static bool draws(struct emu *emu, void *data)
{
	const struct current *current = data;

	return fabs(emu_current_ua(emu, current->colour, 0) - current->microamp) <= 1;
}

/* Both sysfs and the chips give this current. */
static bool has_current(struct rig *rig, u32 colour, double microamp)
{
	struct current current = { colour, microamp };
	char file[32];

	snprintf(file, sizeof(file), "current_%s_microamp", colours[colour]);
	if (fabs(rig_read_number(rig, file) - microamp) > 1)
		return rig_complain("%s is %s, not %f", file, rig_read(rig, file), microamp);

	return rig_wait(rig, draws, &current);
}

TEST_F(chip, current)
{
	/* 18 mA x gain / 0.8 kilohms. */
	const double full = 22500;
	u32 top_gain = 100 * 1000 * variant->most_ma / full - 2;
	struct rig *rig = &self->rig;

	rig_set(rig, "gain_red", "25");
	rig_set(rig, "gain_blue", "75");
	ASSERT_TRUE(has_current(rig, DPLED_RED, full / 4));
	ASSERT_TRUE(has_current(rig, DPLED_GREEN, full / 2));
	ASSERT_TRUE(has_current(rig, DPLED_BLUE, full * 3 / 4));

	rig_set(rig, "gain_red", "%g", variant->least_gain);
	EXPECT_EQ(-ERANGE, rig_write(rig, "gain_red", "%g", variant->least_gain - 1));

	/* The lowest knee is good for 18 mA on every chip. */
	rig_set(rig, "knee_red", "0");
	ASSERT_TRUE(rig_wait_register(rig, DPLED_RED, 0x0b, 0xe0, 0));
	EXPECT_TRUE(rig_refuses(rig, "gain_red", "85", ERANGE, "18000"));

	rig_set(rig, "knee_red", "%u", variant->top_knee);
	ASSERT_TRUE(rig_wait_register(rig, DPLED_RED, 0x0b, 0xe0, variant->top_knee << 5));
	EXPECT_EQ(-ERANGE, rig_write(rig, "knee_red", "%u", variant->top_knee + 1));
	rig_set(rig, "gain_red", "%u", top_gain);
	ASSERT_TRUE(has_current(rig, DPLED_RED, full * rig_read_number(rig, "gain_red") / 100));
	EXPECT_EQ(-ERANGE, rig_write(rig, "gain_red", "%u", top_gain + 5));
	EXPECT_TRUE(rig_refuses(rig, "knee_red", "0", ERANGE, "18000"));

	if (!variant->internal_source) {
		EXPECT_TRUE(rig_refuses(rig, "current_source", "internal", EINVAL, variant->name));
		EXPECT_TRUE(lacks(rig, "current_trim_red", "16"));
		return;
	}

	/* (70 + 0.4 (trim - 16)) uA for each count of the gain, and half more at an odd knee. */
	rig_set(rig, "settings", "gain = 50\nknee = 0 1 0\ncurrent_trim = 16 16 26");
	rig_set(rig, "current_source", "internal");
	ASSERT_TRUE(has_current(rig, DPLED_RED, 70 * 64));
	ASSERT_TRUE(has_current(rig, DPLED_GREEN, 70 * 64 * 1.5));
	ASSERT_TRUE(has_current(rig, DPLED_BLUE, 74 * 64));
	rig_set(rig, "current_source", "resistor");
	ASSERT_TRUE(has_current(rig, DPLED_BLUE, full / 2));
}

/* The codes, but with the open LED dark and its neighbours no longer glowing. */
static bool wait_removed(struct rig *rig, const struct rig_buffer *buffer, u32 x, u32 y)
{
	u16 *codes = rig_codes(rig, buffer);
	bool removed;

	codes[(y * rig->width + x) * DPLED_COLOURS + DPLED_GREEN] = 0;
	removed = rig_wait_shown(rig, codes);
	free(codes);

	return removed;
}

TEST_F(chip, open_circuit)
{
	struct rig *rig = &self->rig;
	const u32 x = 21, y = 11;
	char before[4096];

	rig_set(rig, "gain_green", "75");
	snprintf(before, sizeof(before), "%s", rig_read(rig, "settings"));
	*(u32 *)rig_buffer_pixel(&self->buffer, x, y) = 0xffffff;
	ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffer));
	ASSERT_EQ(0, emu_set_open_led(rig_hold(rig), x, y, DPLED_GREEN));
	rig_release(rig);

	rig_set(rig, "detect_open", "1");
	ASSERT_TRUE(rig_wait_frames(rig, 3));
	EXPECT_EQ(1, rig_counters(rig).detections);
	EXPECT_TRUE(emu_open_led_found(rig_hold(rig), x, y, DPLED_GREEN));
	rig_release(rig);
	EXPECT_STREQ(before, rig_read(rig, "settings"));
	ASSERT_TRUE(has_current(rig, DPLED_GREEN, 22500 * 0.75));
	ASSERT_TRUE(rig_wait_register(rig, DPLED_GREEN, 0x0b, 0xe0, 0x20));

	rig_set(rig, "remove_bad_pixels", "on");
	ASSERT_TRUE(wait_removed(rig, &self->buffer, x, y));

	*(u32 *)rig_buffer_pixel(&self->buffer, x, y) = 0;
	ASSERT_EQ(0, rig_client_flip(&self->client, &self->buffer));
}

TEST_HARNESS_MAIN

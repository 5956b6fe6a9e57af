// SPDX-License-Identifier: GPL-2.0
/* Each allocation in a change of settings fails in turn. The change is made whole or not at all. */

#include "lib/selftest.h"
#include "lib/shortage.h"

/* A test pattern for it is over a page, so kvmalloc() can fall back on vmalloc(). */
#define SIZE	"--size 64x16 --dclk 4000000 --fps 200 "
#define BOARD	"--chip dp3254 --rows dp32129 --word-per-edge --resistor 2200 --max-current 20000"

RIG_PANEL(changed, RIG_SMALL SIZE BOARD);

/* One for each way that a change takes through the driver, and the value that undoes it. */
static const struct file_change {
	const char *file;
	const char *value;
	const char *undo;
} file_changes[] = {
	{ "gamma", "1.5", "2.2" },
	{ "curve", "srgb", "gamma" },
	{ "white_balance_blue", "50", "100" },
	{ "gain_red", "50", "100" },
	{ "current_source", "internal", "resistor" },
	{ "coupling_level_red", "3", "8" },
	{ "supply_limit_amps", "0.5", "none" },
	{ "min_refresh_rate", "3000", "400" },
	{ "mode", "high-grey-sync", "frame-sync" },
	{ "sdr_command", "none", "clocks" },
	{ "clock_edge", "double", "single" },
	{ "row_order", "interlaced", "progressive" },
	{ "row_blanking_volts", "2.5", "2" },
	{ "settings", "brightness = 500\nmode = low-grey", "brightness = 1000\nmode = frame-sync" },
	{ "backlight/brightness", "100", "1000" },
	{ "backlight/bl_power", "4", "0" },
	{ "debug/registers/0d", "0x01 0x02 0x03", "0x08 0x12 0x18" },
	{ "debug/test_pattern", "grid", "off" },
};

struct property_change {
	const char *name;
	u32 object;
	u64 value;
	u64 undo;
};

FIXTURE(change) {
	struct rig rig;
	struct rig_client client;
	struct rig_buffer buffer;
	struct rig_sweep sweep;
	const struct file_change *file;
	const struct property_change *property;
	char wanted[2 * DPLED_SETTINGS_MAX_TEXT];
};

FIXTURE_SETUP(change)
{
	rig_start(&self->rig, &changed);
	ASSERT_TRUE(rig_show_noise(&self->rig, &self->client, &self->buffer, 1));
	self->sweep.data = self;
}

FIXTURE_TEARDOWN(change)
{
	rig_client_close(&self->client);
	EXPECT_TRUE(rig_stop(&self->rig));
}

static void sweep(FIXTURE_DATA(change) * self, const char *name,
		  bool (*round)(struct rig_sweep *sweep))
{
	self->sweep = (struct rig_sweep){ .name = name, .round = round, .data = self };
	rig_sweep_slabs(&self->sweep);
	rig_sweep_pages(&self->sweep);
	rig_sweep_report(&self->sweep);
}

static void read_state(FIXTURE_DATA(change) * self, char state[static sizeof(self->wanted)])
{
	snprintf(state, sizeof(self->wanted), "%s\n%s", rig_read(&self->rig, "settings"),
		 rig_read(&self->rig, self->file->file));
}

static bool change_file(struct rig_sweep *sweep)
{
	FIXTURE_DATA(change) * self = sweep->data;
	char before[sizeof(self->wanted)], after[sizeof(self->wanted)];
	const struct file_change *change = self->file;
	struct rig *rig = &self->rig;
	int ret;

	read_state(self, before);
	ret = rig_shortage_write(sweep, rig_path(rig, change->file), change->value);
	read_state(self, after);
	if (ret && ret != -ENOMEM)
		return rig_complain("the error was: %s", strerror(-ret));
	if (strcmp(after, ret ? before : self->wanted))
		return rig_complain("the write gave %d, but left:\n%s", ret, after);

	if (!ret)
		rig_set(rig, change->file, "%s", change->undo);

	return rig_wait_buffer(rig, &self->buffer) && rig_is_clean(rig);
}

TEST_F(change, files)
{
	for (size_t i = 0; i < ARRAY_SIZE(file_changes); i++) {
		const struct file_change *change = &file_changes[i];

		self->file = change;
		rig_set(&self->rig, change->file, "%s", change->value);
		read_state(self, self->wanted);
		rig_set(&self->rig, change->file, "%s", change->undo);

		sweep(self, change->file, change_file);
		/* Any write to sysfs needs a buffer, and so does a test pattern. */
		if (!strstr(change->file, "registers"))
			EXPECT_GT(self->sweep.refusals, 0);
	}
}

static bool detect(struct rig_sweep *sweep)
{
	FIXTURE_DATA(change) * self = sweep->data;
	struct rig *rig = &self->rig;
	u64 before = rig_counters(rig).detections;
	int ret = rig_shortage_write(sweep, rig_path(rig, "detect_open"), "1");

	return rig_wait_frames(rig, 3) && rig_wait_buffer(rig, &self->buffer) &&
	       rig_counters(rig).detections == before + !ret;
}

TEST_F(change, detection)
{
	sweep(self, "detect_open", detect);
	EXPECT_GT(self->sweep.refusals, 0);
}

static u64 read_property(struct rig_client *client, u32 object, u32 id)
{
	drmModeObjectProperties *all;
	u64 value = UINT64_MAX;

	all = drmModeObjectGetProperties(client->fd, object, DRM_MODE_OBJECT_ANY);
	for (u32 i = 0; all && i < all->count_props; i++)
		if (all->props[i] == id)
			value = all->prop_values[i];
	drmModeFreeObjectProperties(all);

	return value;
}

static bool change_property(struct rig_sweep *sweep)
{
	FIXTURE_DATA(change) * self = sweep->data;
	const struct property_change *change = self->property;
	struct rig_client *client = &self->client;
	u32 id = rig_client_property(client, change->object, change->name);
	int ret;

	rig_shortage_begin(sweep);
	ret = rig_shortage_end(sweep, drmModeObjectSetProperty(client->fd, change->object,
							       DRM_MODE_OBJECT_ANY, id,
							       change->value));
	if (ret && ret != -ENOMEM)
		return rig_complain("the error was: %s", strerror(-ret));
	if (read_property(client, change->object, id) != (ret ? change->undo : change->value))
		return rig_complain("the change gave %d, but the value says otherwise", ret);

	if (!ret && drmModeObjectSetProperty(client->fd, change->object, DRM_MODE_OBJECT_ANY, id,
					     change->undo))
		return rig_complain("cannot undo the change: %m");

	return rig_wait_buffer(&self->rig, &self->buffer) && rig_is_clean(&self->rig);
}

static u32 make_blob(struct rig_client *client, const void *data, size_t size)
{
	u32 blob;

	if (drmModeCreatePropertyBlob(client->fd, data, size, &blob))
		rig_die("cannot make a blob: %m");

	return blob;
}

TEST_F(change, properties)
{
	static const struct drm_color_lut black[256];
	static const struct drm_color_ctm red_only = { .matrix = { BIT_ULL(32) } };
	struct rig_client *client = &self->client;
	const struct property_change changes[] = {
		{ "GAMMA_LUT", client->crtc, make_blob(client, black, sizeof(black)), 0 },
		{ "CTM", client->crtc, make_blob(client, &red_only, sizeof(red_only)), 0 },
		{ "rotation", client->plane, DRM_MODE_ROTATE_180, DRM_MODE_ROTATE_0 },
		{ "DPMS", client->connector, DRM_MODE_DPMS_OFF, DRM_MODE_DPMS_ON },
	};

	for (size_t i = 0; i < ARRAY_SIZE(changes); i++) {
		self->property = &changes[i];
		sweep(self, changes[i].name, change_property);
		EXPECT_GT(self->sweep.refusals, 3);
	}
}

/* A change that needs no pause is sent by a worker, where there is no one to tell of an error. */
TEST_F(change, worker_allocates_nothing)
{
	struct rig *rig = &self->rig;

	rig_deny_allocations("dpled_engine_refresh_work");
	for (size_t i = 0; i < ARRAY_SIZE(file_changes); i++) {
		rig_set(rig, file_changes[i].file, "%s", file_changes[i].value);
		EXPECT_TRUE(rig_wait_frames(rig, 4));
		rig_set(rig, file_changes[i].file, "%s", file_changes[i].undo);
		EXPECT_TRUE(rig_wait_buffer(rig, &self->buffer));
	}
	EXPECT_EQ(0, rig_allow_allocations());
}

TEST_HARNESS_MAIN

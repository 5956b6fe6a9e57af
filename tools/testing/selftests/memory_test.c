// SPDX-License-Identifier: GPL-2.0
/* Each allocation in a probe fails in turn. */

#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "core/panel/calibration.h"
#include "file.h"
#include "lib/selftest.h"
#include "lib/shortage.h"

#define DISPLAY_DRIVER	"/sys/bus/platform/drivers/dpled/"
#define ADAPTER_DRIVER	"/sys/bus/spi/drivers/hub75-spi-adapter/"
#define SWEEP_SECONDS	3000
#define WIDTH		16
#define HEIGHT		8
#define TINY		"--chip dp3254 --size 16x8 --scan 4 --dclk 2000000 --fps 400 "

RIG_PANEL(everything, TINY "--calibration even.cal --module-gains 0,100,100,100", .supply = true);
/* Its tables are too large for the slab caches, and its fbdev has several pages. */
RIG_PANEL(large, "--size 128x32 --scan 16 --dclk 4000000 --fps 50 --refresh 400");

FIXTURE(probe) {
	struct rig rig;
	struct rig_sweep sweep;
	char card[32];
};

FIXTURE_SETUP(probe)
{
	u16 factors[WIDTH * HEIGHT * DPLED_COLOURS];
	u8 file[dpled_calibration_size(WIDTH, HEIGHT)];
	struct dpled_error err;

	for (size_t i = 0; i < ARRAY_SIZE(factors); i++)
		factors[i] = DPLED_TRIM_ONE;
	dpled_calibration_write(file, WIDTH, HEIGHT, factors);
	ASSERT_EQ(0, dpled_file_write("/run/firmware/even.cal", file, sizeof(file), &err));
	self->sweep.data = self;
}

FIXTURE_TEARDOWN(probe)
{
	rig_sweep_report(&self->sweep);
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* The driver core goes on without a node if it cannot make one. Returns whether it did that. */
static bool make_missing_node(struct rig *rig)
{
	const char *node = rig_path(rig, "card");
	unsigned int major, minor;
	char file[64];

	if (!access(node, F_OK))
		return false;

	snprintf(file, sizeof(file), "drm/%s/dev", rig_child(rig->name, "drm/card*"));
	mkdir("/dev/dri", 0755);
	if (sscanf(rig_read(rig, file), "%u:%u", &major, &minor) != 2 ||
	    mknod(node, S_IFCHR | 0600, makedev(major, minor)))
		rig_die("cannot make %s: %m", node);

	return true;
}

/* A display that was not refused must work, whatever it lacks. */
static bool shows_a_picture(struct rig *rig)
{
	bool own_node = make_missing_node(rig), shown;
	struct rig_client client;
	struct rig_buffer buffer;

	shown = rig_show_noise(rig, &client, &buffer, 1);
	rig_buffer_unmap(&buffer);
	rig_client_close(&client);
	if (own_node)
		unlink(rig_path(rig, "card"));

	return shown;
}

/* kmemleak cannot tell that a DRM device was never freed, but it would keep its number. */
static bool has_the_same_card(FIXTURE_DATA(probe) * self)
{
	const char *card = rig_path(&self->rig, "card");

	if (!self->card[0])
		snprintf(self->card, sizeof(self->card), "%s", card);

	return !strcmp(card, self->card) || rig_complain("%s was never freed", self->card);
}

static bool is_switched_off(struct rig *rig)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/class/regulator/%s/state",
		 rig_child(rig->controller, "regulator/*"));

	return !rig->panel->supply || !strcmp("disabled", rig_read(rig, path)) ||
	       rig_complain("the supply was left on");
}

static bool bind_display(struct rig_sweep *sweep)
{
	FIXTURE_DATA(probe) * self = sweep->data;
	struct rig *rig = &self->rig;
	const struct rig_panel *panel = rig->panel;
	int ret;

	/* A new supply makes the driver core probe too, and now and then that gets there first. */
	do {
		ret = rig_shortage_write(sweep, DISPLAY_DRIVER "bind", rig->name);
		if (!ret && !(has_the_same_card(self) && shows_a_picture(rig)))
			return false;

		rig_unbind(rig);
		if (!is_switched_off(rig) || !rig_stop(rig))
			return false;

		/* Only the first probe on a controller makes the device links. */
		rig_start_controller(rig, panel);
	} while (ret == -EBUSY);

	return true;
}

static void start_display_sweep(FIXTURE_DATA(probe) * self, const struct rig_panel *panel)
{
	rig_start_controller(&self->rig, panel);
	self->sweep.name = panel->name;
	self->sweep.round = bind_display;
}

TEST_F_TIMEOUT(probe, display_objects, SWEEP_SECONDS)
{
	start_display_sweep(self, &everything);
	rig_sweep_slabs(&self->sweep);
	if (getenv("FAIL_ONLY"))
		return;
	EXPECT_GT(self->sweep.objects, 500);
	EXPECT_GT(self->sweep.refusals, 100);
}

TEST_F(probe, display_pages)
{
	start_display_sweep(self, &everything);
	rig_sweep_pages(&self->sweep);
	EXPECT_GT(self->sweep.refusals, 0);
}

TEST_F(probe, large_display_pages)
{
	start_display_sweep(self, &large);
	rig_sweep_pages(&self->sweep);
	EXPECT_GT(self->sweep.refusals, 0);
}

/* These make the vblank thread and the device nodes, while the probe waits. */
TEST_F(probe, threads_that_work_for_it)
{
	static const char *const threads[] = { "kthreadd", "kdevtmpfs" };

	start_display_sweep(self, &everything);
	for (size_t i = 0; i < ARRAY_SIZE(threads); i++) {
		u32 before = self->sweep.objects;

		self->sweep.thread = rig_kernel_thread(threads[i]);
		rig_sweep_slabs(&self->sweep);
		rig_sweep_pages(&self->sweep);
		EXPECT_GT(self->sweep.objects, before);
	}
}

/* The display waits for its adapter all the while, and comes back with it. */
static bool rebind_adapter(struct rig_sweep *sweep)
{
	FIXTURE_DATA(probe) * self = sweep->data;
	struct rig *rig = &self->rig;
	char adapter[32];

	snprintf(adapter, sizeof(adapter), "%s", rig_child(rig->controller, "spi_master/*/spi*.0"));
	rig_set(rig, ADAPTER_DRIVER "unbind", "%s", adapter);
	if (!rig_is_stopped(rig) || !is_switched_off(rig))
		return false;

	if (rig_shortage_write(sweep, ADAPTER_DRIVER "bind", adapter))
		rig_set(rig, ADAPTER_DRIVER "bind", "%s", adapter);

	return rig_wait_bound(rig) && has_the_same_card(self) && shows_a_picture(rig);
}

TEST_F(probe, adapter)
{
	rig_start(&self->rig, &everything);
	self->sweep.name = "adapter";
	self->sweep.round = rebind_adapter;
	rig_sweep_slabs(&self->sweep);
	rig_sweep_pages(&self->sweep);
	EXPECT_GT(self->sweep.refusals, 1);
}

TEST_HARNESS_MAIN

// SPDX-License-Identifier: GPL-2.0
/* Each side is taken away and brought back many times, under a client with everything open. */

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "lib/selftest.h"

#define ROUNDS		200
#define PLATFORM	"/sys/bus/platform/drivers/"
#define ADAPTER		"/sys/bus/spi/drivers/hub75-spi-adapter/"

RIG_PANEL(quick, "--chip dp3254 --size 16x8 --scan 4 --rows token --dclk 2000000 --fps 400");

static const char *const open_files[] = {
	"gain_red", "settings", "backlight/brightness", "debug/counters", "debug/registers/08",
	"debug/stream",
};

FIXTURE(unplug) {
	struct rig rig;
	struct rig_flipper flipper;
	struct rig_buffer console;
	int fb;
	int files[ARRAY_SIZE(open_files)];
};

FIXTURE_SETUP(unplug)
{
	rig_start(&self->rig, &quick);
}

FIXTURE_TEARDOWN(unplug)
{
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* True once the client's picture is lit. */
static bool open_everything(FIXTURE_DATA(unplug) * self)
{
	struct rig *rig = &self->rig;

	for (size_t i = 0; i < ARRAY_SIZE(open_files); i++) {
		self->files[i] = open(rig_path(rig, open_files[i]), O_RDWR | O_CLOEXEC);
		if (self->files[i] < 0)
			return rig_complain("%s: %m", open_files[i]);
	}
	self->fb = rig_buffer_map_fbdev(&self->console, rig);
	rig_buffer_noise(&self->console, 1);
	rig_flipper_start(&self->flipper, rig);

	return rig_wait_buffer(rig, &self->flipper.buffers[0]);
}

/* Uses each file once more, whether or not its device is there. True if no flip was forgotten. */
static bool close_everything(FIXTURE_DATA(unplug) * self, bool gone)
{
	bool good = rig_flipper_stop(&self->flipper);
	char text[64];

	for (size_t i = 0; i < ARRAY_SIZE(open_files); i++) {
		if (gone && (read(self->files[i], text, sizeof(text)) >= 0 ||
			     write(self->files[i], "50", 2) >= 0))
			good = rig_complain("%s outlives its device", open_files[i]);
		close(self->files[i]);
	}
	if (gone && rig_client_queue(&self->flipper.client, &self->flipper.buffers[0]) != -ENODEV)
		good = rig_complain("the card outlives its device");

	rig_buffer_noise(&self->console, 2);
	rig_buffer_noise(&self->flipper.buffers[0], 3);
	rig_buffer_unmap(&self->console);
	close(self->fb);
	rig_flipper_close(&self->flipper);

	return good;
}

static int rounds(void)
{
	return getenv("ROUNDS") ? atoi(getenv("ROUNDS")) : ROUNDS;
}

static int unload(const char *module)
{
	return syscall(SYS_delete_module, module, O_NONBLOCK) ? -errno : 0;
}

/* Much quicker than starting modprobe. */
static int load(const char *module, const char *parameters)
{
	char path[PATH_MAX];
	int fd, ret;

	snprintf(path, sizeof(path), "%s/%s.ko", getenv("DPLED_MODULES"), module);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	ret = syscall(SYS_finit_module, fd, parameters, 0) ? -errno : 0;
	close(fd);

	return ret;
}

TEST_F(unplug, display)
{
	for (int round = 0; round < rounds(); round++) {
		ASSERT_TRUE(open_everything(self));
		ASSERT_EQ(0, rig_unbind(&self->rig));
		ASSERT_TRUE(rig_is_stopped(&self->rig));

		/* Every other time, the new display comes while the old one's files are open. */
		if (round % 2)
			ASSERT_EQ(0, rig_bind(&self->rig));
		ASSERT_TRUE(close_everything(self, true));
		if (!(round % 2))
			ASSERT_EQ(0, rig_bind(&self->rig));
	}
}

TEST_F(unplug, adapter)
{
	struct rig *rig = &self->rig;
	char adapter[32];

	snprintf(adapter, sizeof(adapter), "%s.0", rig_child(rig->controller, "spi_master/*"));
	for (int round = 0; round < rounds(); round++) {
		ASSERT_TRUE(open_everything(self));
		ASSERT_EQ(0, rig_write(rig, ADAPTER "unbind", "%s", adapter));
		ASSERT_TRUE(rig_is_stopped(rig));
		ASSERT_TRUE(close_everything(self, true));
		ASSERT_EQ(0, rig_write(rig, ADAPTER "bind", "%s", adapter));
		ASSERT_TRUE(rig_wait_bound(rig));
	}
}

TEST_F(unplug, controller)
{
	struct rig *rig = &self->rig;

	for (int round = 0; round < rounds(); round++) {
		ASSERT_TRUE(open_everything(self));
		ASSERT_EQ(0, rig_write(rig, PLATFORM "dpled-virt/unbind", "%s", rig->controller));
		ASSERT_TRUE(rig_watch_end(rig));
		ASSERT_TRUE(close_everything(self, true));
		ASSERT_EQ(0, rig_write(rig, PLATFORM "dpled-virt/bind", "%s", rig->controller));
		rig_watch_start(rig);
		ASSERT_TRUE(rig_wait_bound(rig));
	}
}

TEST_F(unplug, driver_module)
{
	struct rig *rig = &self->rig;

	for (int round = 0; round < rounds(); round++) {
		ASSERT_TRUE(open_everything(self));
		ASSERT_EQ(-EWOULDBLOCK, unload("dpled"));
		ASSERT_TRUE(close_everything(self, false));
		ASSERT_EQ(0, unload("dpled"));
		ASSERT_TRUE(rig_is_stopped(rig));
		ASSERT_EQ(0, load("dpled", ""));
		ASSERT_TRUE(rig_wait_bound(rig));
	}
}

TEST_F(unplug, controller_module)
{
	struct rig *rig = &self->rig;

	for (int round = 0; round < rounds(); round++) {
		ASSERT_TRUE(open_everything(self));
		/* An open stream pins the module, so the emulator cannot see this stop. */
		ASSERT_EQ(-EWOULDBLOCK, unload("dpled_virt"));
		ASSERT_TRUE(rig_is_clean(rig));
		rig_watch_drop(rig);
		ASSERT_EQ(0, unload("dpled_virt"));
		ASSERT_TRUE(close_everything(self, true));
		ASSERT_EQ(0, load("dpled-virt", "buffer_kib=2048"));
		rig_watch_start(rig);
		ASSERT_TRUE(rig_wait_bound(rig));
	}
}

TEST_HARNESS_MAIN

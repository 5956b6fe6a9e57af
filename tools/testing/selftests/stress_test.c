// SPDX-License-Identifier: GPL-2.0
/* Every file is written at random from several processes, and only root may do that. */

#include <fcntl.h>
#include <glob.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/selftest.h"

#define WRITERS	4
#define PASSES	2
#define NOBODY	65534

RIG_PANEL(dp3254,
	  RIG_SMALL "--chip dp3254 --rows dp32129 --word-per-edge --fps 200 --resistor 2000");
RIG_PANEL(dp3264s, RIG_SMALL "--rows token --fps 200", .supply = true);

/* @saved is the text of the settings at the start. */
FIXTURE(stress) {
	struct rig rig;
	glob_t files;
	char saved[4096];
};

FIXTURE_VARIANT(stress) {
	const struct rig_panel *panel;
};

FIXTURE_VARIANT_ADD(stress, dp3254) { &dp3254 };
FIXTURE_VARIANT_ADD(stress, dp3264s) { &dp3264s };

FIXTURE_SETUP(stress)
{
	static const char *const places[] = { "*", "backlight/*", "debug/*", "debug/registers/*" };

	rig_start(&self->rig, variant->panel);
	snprintf(self->saved, sizeof(self->saved), "%s\n", rig_read(&self->rig, "settings"));
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		ASSERT_EQ(0, glob(rig_path(&self->rig, places[i]), i ? GLOB_APPEND : 0, NULL,
				  &self->files));
}

FIXTURE_TEARDOWN(stress)
{
	EXPECT_TRUE(rig_stop(&self->rig));
}

/* Those of the driver core would take the device away, or tell udev about it. */
static bool is_ours(const char *path)
{
	const char *name = strrchr(path, '/') + 1;
	struct stat info;

	return !lstat(path, &info) && S_ISREG(info.st_mode) && strcmp(name, "uevent") &&
	       strcmp(name, "driver_override");
}

static size_t random_value(char *text, size_t size, const char *saved, u32 *seed)
{
	static const char *const words[] = {
		"frame-sync", "low-grey", "high-grey-sync", "high-grey-async", "single", "double",
		"clocks", "edges", "none", "progressive", "interlaced", "resistor", "internal",
		"gamma", "srgb", "cie1931", "linear", "dynamic", "low-power", "auto", "off", "grid",
		"", "\n", "-1", "4294967296", "1e9", "0x", "2.5", "7 6 5 4 3 2 1 0", "%s%n",
	};
	u32 number = rand_r(seed);
	size_t length;

	switch (rand_r(seed) % 8) {
	case 0:
		length = number % size;
		for (size_t i = 0; i < length; i++)
			text[i] = rand_r(seed) >> 8;
		return length;
	case 1:
		length = snprintf(text, size, "%s", saved);
		text[number % length] = '0' + rand_r(seed) % 10;
		return length;
	case 2:
	case 3:
		return snprintf(text, size, "%s", words[number % ARRAY_SIZE(words)]);
	case 4:
		return snprintf(text, size, "%#x\n", number % 256);
	case 5:
		return snprintf(text, size, "%u", number % 3000);
	default:
		return snprintf(text, size, "%u\n", number % 5);
	}
}

/* Tries each file until it takes a value, or a few times. Returns how many did. */
static int write_at_random(FIXTURE_DATA(stress) * self, u32 seed)
{
	size_t count = self->files.gl_pathc, first = rand_r(&seed);
	static char text[5000];
	int taken = 0;

	for (size_t i = 0; i < PASSES * count; i++) {
		const char *path = self->files.gl_pathv[(first + i) % count];
		int fd = is_ours(path) ? open(path, O_RDONLY) : -1;

		if (fd >= 0 && read(fd, text, sizeof(text)) < 0 && errno != ENODATA &&
		    !strstr(path, "/debug/"))
			rig_die("%s: %m", path);
		close(fd);

		fd = is_ours(path) ? open(path, O_WRONLY) : -1;
		for (int try = 0; fd >= 0 && try < 4; try++) {
			if (pwrite(fd, text, random_value(text, sizeof(text), self->saved, &seed),
				   0) > 0) {
				taken++;
				break;
			}
		}
		close(fd);
	}

	return taken;
}

TEST_F(stress, random_writes_during_flips_and_dpms)
{
	u32 seed = getenv("SEED") ? atoi(getenv("SEED")) : 1;
	struct rig *rig = &self->rig;
	struct rig_flipper flipper;
	int status, left = WRITERS;
	u64 flips;

	rig_flipper_start(&flipper, rig);
	for (int i = 0; i < WRITERS; i++)
		if (!fork())
			_exit(write_at_random(self, seed * WRITERS + i) < 50);

	while (left) {
		ASSERT_EQ(0, rig_client_dpms(&flipper.client, false));
		usleep(rand_r(&seed) % 10000);
		ASSERT_EQ(0, rig_client_dpms(&flipper.client, true));
		rig_wait_frames(rig, 1 + rand_r(&seed) % 40);
		for (; waitpid(-1, &status, WNOHANG) > 0; left--)
			EXPECT_EQ(0, status);
	}
	EXPECT_TRUE(rig_flipper_stop(&flipper));
	flips = flipper.client.flips;
	EXPECT_GT(flips, 10);

	rig_set(rig, "debug/test_pattern", "off");
	rig_set(rig, "backlight/bl_power", "0");
	ASSERT_EQ(0, rig_write(rig, "settings", "%s", self->saved));
	EXPECT_TRUE(rig_wait_buffer(rig, &flipper.buffers[0]));
	EXPECT_EQ(0, rig_counter(rig, "link_errors"));
}

TEST_F(stress, only_root_may_write)
{
	int status, files = 0;
	struct stat info;

	/* debugfs may be mounted open to all, so the modes of its files count too. */
	for (size_t i = 0; i < self->files.gl_pathc; i++) {
		if (!is_ours(self->files.gl_pathv[i]))
			continue;
		ASSERT_EQ(0, stat(self->files.gl_pathv[i], &info));
		EXPECT_TRUE(!info.st_uid && !(info.st_mode & 0022))
			TH_LOG("%s", self->files.gl_pathv[i]);
		files++;
	}
	EXPECT_GT(files, 150);

	if (!fork()) {
		if (setgid(NOBODY) || setuid(NOBODY))
			_exit(1);
		for (size_t i = 0; i < self->files.gl_pathc; i++)
			if (open(self->files.gl_pathv[i], O_WRONLY) >= 0)
				rig_die("anyone may write %s", self->files.gl_pathv[i]);
		_exit(rig_read_number(&self->rig, "gain_red") != 100);
	}
	ASSERT_GT(wait(&status), 0);
	EXPECT_EQ(0, status);
}

TEST_HARNESS_MAIN

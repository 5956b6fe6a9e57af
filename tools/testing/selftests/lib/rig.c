// SPDX-License-Identifier: GPL-2.0
/*
 * One boot holds the panels of every test program, so each is kept from its
 * driver by driver_override until a test starts it.
 */

#include <glob.h>
#include <libgen.h>
#include <time.h>
#include <unistd.h>

#include "rig.h"

#define RIG_PLATFORM	"/sys/bus/platform"

static void rig_say(const char *format, va_list args)
{
	fputs("# ", stdout);
	vprintf(format, args);
	putchar('\n');
	fflush(stdout);
}

void rig_die(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	rig_say(format, args);
	va_end(args);
	_exit(1);
}

bool rig_complain(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	rig_say(format, args);
	va_end(args);

	return false;
}

u64 rig_now_ns(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);

	return (u64)now.tv_sec * NSEC_PER_SEC + now.tv_nsec;
}

static u32 rig_hash(u32 hash, const char *text)
{
	while (*text)
		hash = hash * 31 + *text++;

	return hash;
}

/* Programs that declare the same panel share its node, and others never clash. */
static void rig_name(const struct rig_panel *panel, char *name, size_t size)
{
	u32 hash = rig_hash(panel->supply, panel->name);

	hash = rig_hash(rig_hash(hash, panel->options), panel->controller ?: "");
	snprintf(name, size, "%.11s_%08x", panel->name, hash);
}

/* The runner asks each program for its panels before it boots. */
void rig_declare(const struct rig_panel *panel)
{
	char name[32];

	if (!getenv("RIG_LIST_PANELS"))
		return;

	rig_name(panel, name, sizeof(name));
	printf("%s|%s|%s|%s\n", name, panel->options, panel->controller ?: "",
	       panel->supply ? "supply" : "");
}

static void RIG_BEFORE_MAIN(102) rig_declared(void)
{
	if (getenv("RIG_LIST_PANELS"))
		exit(0);
}

static void rig_allow(const char *device, bool allowed)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), RIG_PLATFORM "/devices/%s/driver_override", device);
	rig_set(NULL, path, allowed ? "\n" : "none");
}

/* A test that crashed has left its panel running, and perhaps a module unloaded. */
static void rig_clear_up(void)
{
	glob_t found;
	size_t i;

	if (!glob(RIG_PLATFORM "/drivers/dpled*/*/driver_override", 0, NULL, &found)) {
		for (i = 0; i < found.gl_pathc; i++) {
			const char *device = basename(dirname(found.gl_pathv[i]));

			rig_allow(device, false);
			rig_write(NULL, RIG_PLATFORM "/drivers/dpled/unbind", "%s", device);
			rig_write(NULL, RIG_PLATFORM "/drivers/dpled-virt/unbind", "%s", device);
		}
		globfree(&found);
	}

	if ((access(RIG_PLATFORM "/drivers/dpled", F_OK) ||
	     access(RIG_PLATFORM "/drivers/dpled-virt", F_OK)) &&
	    system("modprobe -a dpled dpled-virt"))
		rig_die("cannot load the modules; tools/testing/selftests/run starts this program");
}

void rig_start_controller(struct rig *rig, const struct rig_panel *panel)
{
	static bool started;
	struct dpled_error err;

	if (!started)
		rig_clear_up();
	started = true;

	*rig = (struct rig){ .panel = panel, .desc = dpled_desc_from_string(panel->options, &err) };
	if (!rig->desc)
		rig_die("%s: %s", panel->name, err.text);
	rig->width = rig->desc->panel.geometry.width;
	rig->height = rig->desc->panel.geometry.height;
	rig_name(panel, rig->name, sizeof(rig->name));
	snprintf(rig->controller, sizeof(rig->controller), "%s_spi", rig->name);

	rig_allow(rig->controller, true);
	rig_set(rig, RIG_PLATFORM "/drivers/dpled-virt/bind", "%s", rig->controller);
	rig_allow(rig->name, true);
	rig_watch_start(rig);
}

int rig_bind(struct rig *rig)
{
	return rig_write(rig, RIG_PLATFORM "/drivers/dpled/bind", "%s", rig->name);
}

int rig_unbind(struct rig *rig)
{
	return rig_write(rig, RIG_PLATFORM "/drivers/dpled/unbind", "%s", rig->name);
}

bool rig_wait_bound(struct rig *rig)
{
	u64 deadline = rig_now_ns() + RIG_PATIENCE_MS * NSEC_PER_MSEC;

	/* The driver's own files appear once its probe has returned. */
	while (access(rig_path(rig, "chip"), F_OK)) {
		if (rig_now_ns() > deadline)
			return rig_complain("%s was not probed", rig->name);
		usleep(2000);
	}

	return true;
}

void rig_start(struct rig *rig, const struct rig_panel *panel)
{
	int ret;

	rig_start_controller(rig, panel);

	/* A probe that was put off earlier may get there first. */
	ret = rig_bind(rig);
	if (ret && access(rig_path(rig, "driver"), F_OK))
		rig_die("%s: cannot bind: %s", panel->name, strerror(-ret));
	if (!rig_wait_bound(rig) || !rig_wait_frames(rig, 1))
		rig_die("%s did not start", panel->name);
}

bool rig_stop(struct rig *rig)
{
	rig_allow(rig->name, false);
	rig_allow(rig->controller, false);
	rig_unbind(rig);
	rig_write(rig, RIG_PLATFORM "/drivers/dpled-virt/unbind", "%s", rig->controller);
	dpled_desc_free(rig->desc);

	return rig_watch_end(rig);
}

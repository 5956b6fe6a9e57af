// SPDX-License-Identifier: GPL-2.0
/* dpledctl doctor: looks for the usual reasons for a dark panel, and says the cure. */

#include <glob.h>
#include <stdarg.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "boot_config.h"
#include "kernel_log.h"
#include "live.h"

/* The raster has four bytes for each pixel clock, and the link keeps up to this many frames. */
#define CTL_CMA_FRAMES	4

struct ctl_doctor {
	FILE *out;
	u32 problems;
	struct utsname system;
	struct ctl_boot_config config;
	struct dpled_device device;
	struct dpled_desc *desc;
	bool is_bound;
};

__printf(2, 3) static void ctl_fine(struct ctl_doctor *doctor, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("ok: ", doctor->out);
	vfprintf(doctor->out, format, args);
	fputc('\n', doctor->out);
	va_end(args);
}

__printf(3, 4)
static void ctl_problem(struct ctl_doctor *doctor, const char *cure, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("PROBLEM: ", doctor->out);
	vfprintf(doctor->out, format, args);
	fprintf(doctor->out, "\n    cure: %s\n", cure);
	va_end(args);
	doctor->problems++;
}

/* The paths that a pattern matches. The caller frees them with globfree(). */
__printf(1, 2) static glob_t ctl_glob(const char *format, ...)
{
	char pattern[2 * PATH_MAX];
	glob_t found = {};
	va_list args;

	va_start(args, format);
	vsnprintf(pattern, sizeof(pattern), format, args);
	va_end(args);
	glob(pattern, GLOB_BRACE, NULL, &found);

	return found;
}

static bool ctl_any(glob_t found)
{
	bool any = found.gl_pathc;

	globfree(&found);

	return any;
}

/* A small file's text, or "", until the next call. */
static const char *ctl_peek(const char *folder, const char *name)
{
	static struct dpled_bytes text;
	struct dpled_error ignored;
	char path[2 * PATH_MAX];

	free(text.data);
	snprintf(path, sizeof(path), "%s/%s", folder, name);
	if (dpled_file_read(&text, path, U16_MAX, &ignored))
		text = (struct dpled_bytes){};

	return text.data ?: "";
}

static void ctl_check_module(struct ctl_doctor *doctor)
{
	const char *release = doctor->system.release;

	if (ctl_any(ctl_glob("%s/bus/platform/drivers/dpled", dpled_sysfs_root())))
		ctl_fine(doctor, "the module is loaded");
	else if (ctl_any(ctl_glob("%s/lib/modules/%s/{updates,extra}/{.,*,*/*/*}/dpled.ko*",
				  ctl_root(), release)))
		ctl_problem(doctor, "sudo modprobe dpled", "the module is not loaded");
	else
		ctl_problem(doctor, "install this kernel's headers, then: sudo dkms autoinstall",
			    "there is no module for kernel %s", release);
}

/* Whether the firmware will be asked for the display's overlay, or with @name for that one. */
static bool ctl_config_loads(const struct ctl_boot_config *config, const char *name)
{
	const struct ctl_boot_line *line = NULL;

	while ((line = ctl_boot_next(config, line))) {
		struct dpled_text overlay = ctl_boot_overlay_name(line);

		/* vc4-kms-v3d has variants, such as vc4-kms-v3d-pi4. */
		overlay.length = min(overlay.length, strlen(name ?: ""));
		if (line->applies != CTL_SKIPPED &&
		    (name ? dpled_text_is(overlay, name) : ctl_boot_loads_display(config, line)))
			return true;
	}

	return false;
}

static bool ctl_check_overlay(struct ctl_doctor *doctor, const char *wanted)
{
	struct dpled_error ignored;

	doctor->is_bound = !dpled_device_find(&doctor->device, wanted, &ignored);
	if (!dpled_device_find_any(&doctor->device, wanted, &ignored)) {
		ctl_fine(doctor, "the display %s is described", doctor->device.name);
		return true;
	}

	if (wanted || strstr(ignored.text, "several"))
		ctl_problem(doctor, "name one with --device", "%s", ignored.text);
	else if (ctl_config_loads(&doctor->config, NULL))
		ctl_problem(doctor,
			    "reboot; if you have, check that the line is under [all], and read sudo vclog --msg",
			    "config.txt names an overlay, but it is not applied");
	else
		ctl_problem(doctor, "add dtoverlay=dpled-dpi to config.txt, and reboot",
			    "no overlay describes a display");

	return false;
}

static void ctl_check_probe(struct ctl_doctor *doctor)
{
	static struct ctl_log_line line;
	char reason[256] = "", pin[256] = "";
	FILE *log;

	if (doctor->is_bound) {
		ctl_fine(doctor, "the driver runs it as card%u", doctor->device.card);
		return;
	}

	log = ctl_log_open(false);
	while (ctl_log_next(log, &line)) {
		if (line.level >= CTL_LOG_WARNING || !strstr(line.text, doctor->device.name))
			continue;
		if (strstr(line.text, "already requested"))
			snprintf(pin, sizeof(pin), "%s", line.text);
		else if (!strstr(line.text, "failed with error"))
			snprintf(reason, sizeof(reason), "%s", line.text);
	}
	if (log)
		fclose(log);

	if (pin[0])
		ctl_problem(doctor,
			    "turn its user off in config.txt: dtparam=spi=off, dtparam=i2s=off, enable_uart=0, or no w1-gpio overlay",
			    "a pin is taken: %s", pin);
	else if (reason[0])
		ctl_problem(doctor, "correct that with sudo dpledctl apply, or in config.txt",
			    "the driver refused the display: %s", reason);
	else if (doctor->config.file_count && !ctl_config_loads(&doctor->config, "vc4-kms-v3d"))
		ctl_problem(doctor, "add dtoverlay=vc4-kms-v3d to config.txt, and reboot",
			    "the Pi's display driver is off, so there is no DPI port");
	else
		ctl_problem(doctor, "run this with sudo, and read sudo dmesg | grep dpled",
			    "the driver has not taken the display");
}

static void ctl_check_desktop(struct ctl_doctor *doctor)
{
	static const char desktops[] =
		"\nXorg\nlabwc\nwayfire\ngnome-shell\nkwin_wayland\nsway\nweston\nHyprland\n";
	glob_t files = ctl_glob("%s/proc/[0-9]*/fd/*", ctl_root());
	char card[32], name[32] = "";
	size_t i;

	snprintf(card, sizeof(card), "/dev/dri/card%u", doctor->device.card);
	for (i = 0; i < files.gl_pathc && !name[0]; i++) {
		char target[sizeof(card)] = "", *path = files.gl_pathv[i];

		if (readlink(path, target, sizeof(target) - 1) < 0 || strcmp(target, card))
			continue;
		*strstr(path + strlen(ctl_root()), "/fd/") = '\0';
		snprintf(name, sizeof(name), "\n%s", ctl_peek(path, "comm"));
		if (!name[1] || !strstr(desktops, name))
			name[0] = '\0';
	}
	globfree(&files);

	if (name[0])
		ctl_problem(doctor,
			    "install 90-dpled.rules, remove /etc/dpled/desktop if it is there, and reboot",
			    "the desktop, %.*s, holds the wall", (int)strlen(name) - 2, name + 1);
	else
		ctl_fine(doctor, "no desktop holds it%s",
			 geteuid() ? ", as far as a user can see" : "");
}

static void ctl_check_cma(struct ctl_doctor *doctor)
{
	const struct dpled_timing *timing = &doctor->desc->plan.timing;
	u64 needed_kib = CTL_CMA_FRAMES * sizeof(u32) * timing->width * timing->height / 1024;
	const char *field = strstr(ctl_peek(ctl_root(), "proc/meminfo"), "CmaFree:");
	u64 free_kib;

	if (!field || !doctor->desc->is_dpi)
		return;

	free_kib = strtoull(field + strlen("CmaFree:"), NULL, 10);
	if (free_kib < needed_kib)
		ctl_problem(doctor, "use dtoverlay=vc4-kms-v3d,cma-128 or more in config.txt",
			    "%llu KiB of CMA are free, and a change of mode needs %llu",
			    (unsigned long long)free_kib, (unsigned long long)needed_kib);
	else
		ctl_fine(doctor, "there is enough CMA");
}

static void ctl_doctor_remark(void *doctor, const char *text)
{
	fprintf(((struct ctl_doctor *)doctor)->out, "warning: %s\n", text);
}

static void ctl_check_description(struct ctl_doctor *doctor)
{
	struct dpled_desc *desc = doctor->desc;
	struct dpled_error why;
	int ret;

	desc->machine = dpled_machine_detect();
	ret = ctl_learn(desc, &doctor->device, &why) ?: dpled_desc_resolve(desc, &why);
	if (ret < 0)
		ctl_problem(doctor, "correct that with sudo dpledctl apply, or in config.txt",
			    "the description is faulty: %s", why.text);
	if (ret)
		return;

	if (dpled_node_find(&desc->display, "depuw,trial-light"))
		ctl_doctor_remark(doctor,
				  "a trial light holds the panel at 1%; apply it without --trial");
	dpled_desc_warn(desc, ctl_doctor_remark, doctor);
	ctl_check_cma(doctor);
}

/* Leaves out names, addresses and serial numbers: only lines about the display are copied. */
static void ctl_report(struct ctl_doctor *doctor)
{
	static struct ctl_log_line line;
	FILE *out = doctor->out, *log = ctl_log_open(false);
	const char *at = doctor->config.files[0].text.data ?: "";
	size_t length;

	fprintf(out, "\nkernel: %s %s\n", doctor->system.release, doctor->system.machine);
	fprintf(out, "model: %s\n", ctl_peek(dpled_sysfs_root(), "firmware/devicetree/base/model"));

	fputs("\nconfig.txt:\n", out);
	for (; *at; at += length + !!at[length]) {
		length = strcspn(at, "\r\n");
		if (*at == '[' || !strncmp(at, "dtoverlay=dpled", 15) ||
		    !strncmp(at, "dtoverlay=vc4", 13))
			fprintf(out, "%.*s\n", (int)length, at);
		else if (!strncmp(at, "dtoverlay=", 10) || !strncmp(at, "dtparam=", 8))
			fprintf(out, "%.*s\n", (int)strcspn(at, ",:#\r\n"), at);
	}

	fputs("\ndescription:\n", out);
	dpled_node_print(&doctor->desc->display, out, 0);
	if (doctor->is_bound)
		fprintf(out, "\nsettings:\n%s", ctl_peek(doctor->device.sysfs, "settings"));

	fputs("\nlog:\n", out);
	while (ctl_log_next(log, &line))
		if (!strncmp(line.text, "dpled", 5) || !strncmp(line.text, "vc4", 3) ||
		    !strncmp(line.text, "drm-rp1-dpi", 11) ||
		    strstr(line.text, "already requested"))
			fprintf(out, "%s\n", line.text);
	if (log)
		fclose(log);

	fputs("\nPlease add the chips' markings, the board, and what the panel shows.\n", out);
}

static int ctl_doctor(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_doctor doctor = { .out = stdout, .desc = dpled_desc_new() };
	struct dpled_error ignored;

	if (!doctor.desc)
		return dpled_fail(err, -ENOMEM, "out of memory");

	uname(&doctor.system);
	ctl_boot_config_read(&doctor.config, &ignored);

	ctl_check_module(&doctor);
	if (ctl_check_overlay(&doctor, ctl_value(args, "device"))) {
		if (!doctor.problems)
			ctl_check_probe(&doctor);
		if (doctor.is_bound)
			ctl_check_desktop(&doctor);
		ctl_check_description(&doctor);
	}
	if (ctl_value(args, "report"))
		ctl_report(&doctor);

	ctl_boot_config_free(&doctor.config);
	dpled_desc_free(doctor.desc);

	return doctor.problems ? CTL_FAILED : 0;
}

const struct ctl_command ctl_doctor_command = {
	.name = "doctor",
	.usage = "[--report]",
	.summary = "look for the usual reasons for a dark panel",
	.details = "It changes nothing. With sudo it can read the kernel's log.\n",
	.options = {
		{ "report", 0, NULL, "also print what a bug report needs, with no personal data" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_doctor,
};

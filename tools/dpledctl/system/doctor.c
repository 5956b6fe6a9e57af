// SPDX-License-Identifier: GPL-2.0
/* dpledctl doctor: looks for the usual reasons for a dark panel, and says the cure. */

#include <unistd.h>

#include "doctor.h"
#include "kernel_log.h"

/* Not modprobe: the module must be there before the Pi's own display driver starts. */
#define CTL_CURE_INITRAMFS	"sudo update-initramfs -u -k all, and reboot"

/* On a Pi 4 or 5, the 32-bit Raspberry Pi OS boots a 64-bit kernel. */
static bool ctl_image_is_narrower_than_kernel(const struct ctl_doctor *doctor)
{
	const char *arch = ctl_peek(ctl_root(), "proc/sys/kernel/arch");

	return strstr(arch[0] ? arch : doctor->system.machine, "aarch64") &&
	       ctl_any(ctl_glob("%s/lib/ld-linux-armhf.so.3", ctl_root())) &&
	       !ctl_any(ctl_glob("%s/lib/ld-linux-aarch64.so.1", ctl_root()));
}

static void ctl_check_module(struct ctl_doctor *doctor)
{
	const char *release = doctor->system.release;

	if (ctl_any(ctl_glob("%s/bus/platform/drivers/dpled", dpled_sysfs_root())))
		ctl_fine(doctor, "the module is loaded");
	else if (ctl_any(ctl_glob("%s/lib/modules/%s/{updates,extra}/{.,*,*/*/*}/dpled.ko*",
				  ctl_root(), release)))
		ctl_problem(doctor, CTL_CURE_INITRAMFS, "the module is not loaded");
	else if (ctl_image_is_narrower_than_kernel(doctor))
		ctl_problem(doctor, "install the 64-bit Raspberry Pi OS",
			    "there is no module for kernel %s, as a 32-bit image has no headers for its 64-bit kernel",
			    release);
	else
		ctl_problem(doctor, "install this kernel's headers, then: sudo dkms autoinstall",
			    "there is no module for kernel %s", release);
}

/* A line that loads a display, among those that this Pi skips or among the others. */
static const struct ctl_boot_line *ctl_display_line(const struct ctl_boot_config *config,
						    bool skipped)
{
	const struct ctl_boot_line *line = NULL;

	while ((line = ctl_boot_next(config, line))) {
		bool is_skipped = line->applies == CTL_SKIPPED;

		if (is_skipped == skipped && ctl_boot_loads_display(config, line))
			break;
	}

	return line;
}

static bool ctl_config_lacks_vc4(const struct ctl_boot_config *config)
{
	const struct ctl_boot_line *line = NULL;

	/* The name may go on, as in vc4-kms-v3d-pi4. */
	while ((line = ctl_boot_next(config, line)))
		if (line->key == CTL_KEY_DTOVERLAY && line->applies != CTL_SKIPPED &&
		    !strncmp(line->value.start, "vc4-kms-v3d", strlen("vc4-kms-v3d")))
			return false;

	return config->file_count;
}

static bool ctl_check_overlay(struct ctl_doctor *doctor, const char *wanted)
{
	const struct ctl_boot_line *skipped = ctl_display_line(&doctor->config, true);
	struct dpled_error ignored;

	doctor->is_bound = !dpled_device_find(&doctor->device, wanted, &ignored);
	if (!dpled_device_find_any(&doctor->device, wanted, &ignored)) {
		ctl_fine(doctor, "the display %s is described", doctor->device.name);
		return true;
	}

	if (wanted || strstr(ignored.text, "several"))
		ctl_problem(doctor, "name one with --device", "%s", ignored.text);
	else if (ctl_display_line(&doctor->config, false))
		ctl_problem(doctor, "reboot; if you have, read sudo vclog --msg",
			    "config.txt names an overlay, but it is not applied");
	else if (skipped)
		ctl_problem(doctor, "put [all] above that line, and reboot",
			    "%s:%u: a filter hides the display's overlay from this Pi",
			    skipped->file->path, skipped->number);
	else
		ctl_problem(doctor,
			    "add dtoverlay=dpled-dpi to config.txt with board=, size=, chip=plain and trial, and reboot",
			    "no overlay describes a display");

	return false;
}

static void ctl_check_probe(struct ctl_doctor *doctor)
{
	static struct ctl_log_line line;
	char reason[256] = "", pin[256] = "";
	bool too_late = false;
	FILE *log;

	if (doctor->is_bound) {
		ctl_fine(doctor, "the driver runs it as card%u", doctor->device.card);
		return;
	}

	log = ctl_log_open(false);
	while (ctl_log_next(log, &line)) {
		too_late |= !!strstr(line.text, "too late to add the LED panel");
		if (line.level >= CTL_LOG_WARNING || !strstr(line.text, doctor->device.name))
			continue;
		if (strstr(line.text, "already requested"))
			snprintf(pin, sizeof(pin), "%s", line.text);
		else if (!strstr(line.text, "failed with error"))
			snprintf(reason, sizeof(reason), "%s", line.text);
	}
	if (log)
		fclose(log);

	if (too_late)
		ctl_problem(doctor, CTL_CURE_INITRAMFS,
			    "dpled was loaded after the Pi's display driver, too late to add the panel");
	else if (pin[0])
		ctl_problem(doctor,
			    "turn its user off in config.txt: dtparam=spi=off, dtparam=i2s=off, enable_uart=0, or no w1-gpio overlay",
			    "a pin is taken: %s", pin);
	else if (strstr(reason, "firmware-name") && strstr(reason, "cannot be loaded"))
		ctl_problem(doctor, "put the file into /lib/firmware, then " CTL_CURE_INITRAMFS,
			    "the calibration file is missing: %s", reason);
	else if (reason[0])
		ctl_problem(doctor, "correct that with sudo dpledctl apply, or in config.txt",
			    "the driver refused the display: %s", reason);
	else if (ctl_config_lacks_vc4(&doctor->config))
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

static bool ctl_x11_is_running(void)
{
	glob_t names = ctl_glob("%s/proc/[0-9]*/comm", ctl_root());
	bool found = false;
	size_t i;

	for (i = 0; i < names.gl_pathc && !found; i++)
		found = !strcmp(ctl_peek("", names.gl_pathv[i]), "Xorg\n");
	globfree(&names);

	return found;
}

/* On a Pi 5, Raspberry Pi OS writes such a file at boot whenever the DPI port is on. */
static void ctl_check_x11(struct ctl_doctor *doctor)
{
	glob_t files = ctl_glob("%s/etc/X11/xorg.conf.d/*.conf", ctl_root());
	size_t i;

	for (i = 0; i < files.gl_pathc; i++) {
		const char *text = ctl_peek("", files.gl_pathv[i]);

		if (strstr(text, "rp1-dpi") && strstr(text, "PrimaryGPU") && ctl_x11_is_running())
			ctl_caution(doctor,
				    "%s makes the wall's DPI port the main screen of X11; choose Wayland in raspi-config",
				    files.gl_pathv[i]);
	}
	globfree(&files);
}

static void ctl_check_brightness(struct ctl_doctor *doctor)
{
	char folder[2 * PATH_MAX];

	snprintf(folder, sizeof(folder), "%s/class/backlight/dpled-%s", dpled_sysfs_root(),
		 doctor->device.name);
	if (ctl_peek(folder, "brightness")[0] == '0')
		ctl_problem(doctor,
			    "dpledctl set brightness=20%; if it comes back, look for a 0 in config.txt and /etc/dpled",
			    "the brightness is 0");
	if (atoi(ctl_peek(folder, "bl_power")))
		ctl_problem(doctor, "write 0 to it", "%s/bl_power keeps the panel black", folder);
}

static void ctl_doctor_remark(void *doctor, const char *text)
{
	ctl_caution(doctor, "%s", text);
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
	if (desc->is_dpi) {
		ctl_check_board(doctor);
		ctl_check_cma(doctor);
	}
}

static void ctl_report_boot_line(const struct ctl_boot_config *config,
				 const struct ctl_boot_line *line, FILE *out)
{
	const char *note = line->applies == CTL_SKIPPED ? " (not on this Pi)" : "";
	struct dpled_text rest = line->value, shown = rest;

	if (line->key != CTL_KEY_DTOVERLAY && line->key != CTL_KEY_DTPARAM)
		return;

	/* Other overlays' parameters can hold addresses, and filters serial numbers. */
	if (strncmp(shown.start, "vc4", 3) && !ctl_boot_loads_display(config, line))
		shown = dpled_text_cut(&rest, ",:");
	fprintf(out, "%s=%.*s%s\n", line->key == CTL_KEY_DTPARAM ? "dtparam" : "dtoverlay",
		(int)shown.length, shown.start, note);
}

/* Leaves out names, addresses and serial numbers: only lines about the display are copied. */
static void ctl_report(struct ctl_doctor *doctor)
{
	static struct ctl_log_line line;
	FILE *out = doctor->out, *log = ctl_log_open(false);
	const struct ctl_boot_line *entry = NULL;

	fprintf(out, "\nkernel: %s %s\n", doctor->system.release, doctor->system.machine);
	fprintf(out, "model: %s\n", ctl_peek(dpled_sysfs_root(), "firmware/devicetree/base/model"));

	fputs("\nconfig.txt:\n", out);
	while ((entry = ctl_boot_next(&doctor->config, entry)))
		ctl_report_boot_line(&doctor->config, entry, out);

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

	fputs("\nPlease add the chips' markings, the adapter board, and what the panel shows,\n"
	      "and send this to wherever you got dpled's source.\n", out);
}

static int ctl_doctor(const struct ctl_args *args, struct dpled_error *err)
{
	struct ctl_doctor doctor = { .out = stdout, .desc = dpled_desc_new() };
	struct dpled_error why;
	int ret;

	if (!doctor.desc)
		return dpled_fail(err, -ENOMEM, "out of memory");

	uname(&doctor.system);
	ret = ctl_boot_config_read(&doctor.config, &why);
	if (ret && ret != -ENOENT)
		ctl_caution(&doctor, "%s", why.text);

	ctl_check_module(&doctor);
	if (ctl_check_overlay(&doctor, ctl_value(args, "device"))) {
		if (!doctor.problems)
			ctl_check_probe(&doctor);
		if (doctor.is_bound) {
			ctl_check_desktop(&doctor);
			ctl_check_x11(&doctor);
			ctl_check_brightness(&doctor);
		}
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
	.details = "It changes nothing. With sudo it can read the kernel's log and the pins.\n",
	.options = {
		{ "report", 0, NULL, "also print what a bug report needs, with no personal data" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_doctor,
};

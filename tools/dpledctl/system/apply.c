// SPDX-License-Identifier: GPL-2.0
/* dpledctl apply: another PANEL on the running display, with no reboot. */

#include <unistd.h>

#include "apply.h"
#include "ask_chip.h"
#include "desc/inherit.h"
#include "desc/options.h"
#include "desc/values.h"
#include "kernel_log.h"
#include "save.h"

static void ctl_driver_file(char path[PATH_MAX], const char *name)
{
	snprintf(path, PATH_MAX, "%s/bus/platform/drivers/dpled/%s", dpled_sysfs_root(), name);
}

int ctl_may_apply(struct dpled_error *err)
{
	char path[PATH_MAX];

	ctl_driver_file(path, "apply");
	if (!access(path, W_OK))
		return 0;

	if (errno == ENOENT)
		return dpled_fail(err, -ENOENT,
				  "the module is not loaded, or is older than this program; run dpledctl doctor");

	return dpled_fail(err, -errno, "only root may describe a display anew; use sudo");
}

static int ctl_driver_write(const char *name, const char *text)
{
	char path[PATH_MAX];
	FILE *file;
	int ret;

	ctl_driver_file(path, name);
	file = fopen(path, "we");
	if (!file)
		return -errno;

	ret = fputs(text, file) < 0 ? -errno : 0;

	return fclose(file) ? -errno : ret;
}

/* An older driver has no file for it, and takes an apply without a description instead. */
static int ctl_driver_revert(const struct dpled_device *device)
{
	char path[PATH_MAX];

	ctl_driver_file(path, "revert");

	return ctl_driver_write(access(path, F_OK) ? "apply" : "revert", device->name);
}

/* The driver gives its reason, and names what it could not keep, in the kernel's log. */
static int ctl_send(const struct dpled_device *device, const char *text, dpled_remark_fn note,
		    struct dpled_error *err)
{
	static struct ctl_log_line line;
	FILE *log = ctl_log_open(true);
	int ret;

	if (*text)
		ret = ctl_driver_write("new_description", text) ?:
		      ctl_driver_write("apply", device->name);
	else
		ret = ctl_driver_revert(device);
	if (ret)
		dpled_fail(err, ret, "the driver refused it (%s); dmesg says why", strerror(-ret));

	while (ctl_log_next(log, &line)) {
		if (!strstr(line.text, device->name))
			continue;
		if (!ret && note && strstr(line.text, DPLED_NOT_KEPT))
			note(NULL, strstr(line.text, DPLED_NOT_KEPT));
		if (ret && line.level < CTL_LOG_WARNING) {
			dpled_fail(err, ret, "%s", line.text);
			break;
		}
	}
	if (log)
		fclose(log);

	return ret;
}

static int ctl_send_desc(const struct dpled_device *device, const struct dpled_desc *desc,
			 dpled_remark_fn note, struct dpled_error *err)
{
	char *text = dpled_desc_text(desc);
	int ret;

	if (!text)
		return dpled_fail(err, -ENOMEM, "out of memory");

	ret = ctl_send(device, text, note, err);
	if (ret)
		dpled_desc_name_flags(desc, err);
	free(text);

	return ret;
}

int ctl_apply_text(const struct dpled_device *device, const char *text, struct dpled_error *err)
{
	return ctl_send(device, text, NULL, err);
}

int ctl_apply_desc(const struct dpled_device *device, const struct dpled_desc *desc,
		   struct dpled_error *err)
{
	return ctl_send_desc(device, desc, NULL, err);
}

static int ctl_apply_resolve(struct dpled_desc *desc, const struct dpled_device *device,
			     struct dpled_error *err)
{
	struct dpled_desc *running = dpled_desc_new();
	struct dpled_bytes settings = {};
	struct dpled_error ignored;
	int ret;

	if (!running)
		return dpled_fail(err, -ENOMEM, "out of memory");

	running->machine = dpled_machine_detect();
	ret = min(ctl_learn(running, device, err), 0) ?: ctl_ask_chip(desc, running, err);

	/* A register set must not undo a gain that was lowered while the display ran. */
	if (desc->set.source &&
	    (!dpled_desc_named_chip(desc) || dpled_desc_chip(desc) == dpled_desc_chip(running)) &&
	    !dpled_device_read(device, "settings", &settings, &ignored))
		desc->set.settings = settings.data;

	if (!ret && (dpled_desc_inherit(desc, running, err) || dpled_desc_resolve(desc, err))) {
		ctl_say("%s", err->text);
		ret = CTL_MISUSED;
	}
	free(settings.data);
	dpled_desc_free(running);

	/* So that the guess is not inherited as if the owner had named it. */
	if (!ret && !dpled_desc_named_chip(desc))
		ret = dpled_desc_suggest(desc, "property", "chip=unknown", err);

	return ret;
}

static int ctl_apply(const struct ctl_args *args, struct dpled_error *err)
{
	bool save = ctl_value(args, "save"), revert = ctl_value(args, "revert");
	struct ctl_save *prepared = NULL;
	struct dpled_device device;
	int ret;

	if (revert ? args->has_panel || save : !args->has_panel && !save) {
		ctl_say("usage: dpledctl apply %s", args->command->usage);
		return CTL_MISUSED;
	}

	ret = ctl_may_apply(err) ?: dpled_device_find_any(&device, ctl_value(args, "device"), err);
	if (ret)
		return ret;

	if (revert) {
		ret = ctl_send(&device, "", ctl_warn, err);
		if (!ret)
			ctl_save_note_revert();
		return ret;
	}

	if (args->has_panel) {
		ret = ctl_apply_resolve(args->desc, &device, err);
	} else {
		args->desc->machine = dpled_machine_detect();
		ret = ctl_resolve_live(args, &device, err);
	}
	if (!ret && save)
		ret = ctl_save_prepare(&prepared, &device, args->desc, err);
	if (!ret && args->has_panel)
		ret = ctl_send_desc(&device, args->desc, ctl_warn, err);
	if (!ret)
		dpled_desc_warn(args->desc, ctl_warn, NULL);
	if (!ret && save)
		ret = ctl_save_commit(prepared, err);
	ctl_save_free(prepared);

	return ret;
}

const struct ctl_command ctl_apply_command = {
	.name = "apply",
	.usage = "PANEL [--save] | --save | --revert",
	.summary = "describe the running display anew, with no reboot",
	.details = "PANEL replaces the modules, the wall and the rates. The link, the chip, its\n"
		   "tuning, brightness, colour and the limits stay, unless PANEL names them; what\n"
		   "cannot stay is listed. A refusal changes nothing. Add --trial while the\n"
		   "wiring is a guess. It needs root.\n",
	.panel = CTL_UNRESOLVED_PANEL,
	.options = {
		{ "save", 0, NULL, "make it last: install an overlay, and edit config.txt" },
		{ "revert", 0, NULL, "go back to the description that the machine booted with" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_apply,
};

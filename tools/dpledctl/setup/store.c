// SPDX-License-Identifier: GPL-2.0
/* dpledctl save and load: settings that outlast a reboot. */

#include <sys/stat.h>
#include <syslog.h>
#include <unistd.h>

#include "device.h"
#include "dpledctl/ctl.h"
#include "settings_file.h"

#define CTL_STORE_DIRECTORY	"/etc/dpled"

/* A comment, so that the first release still reads the file. */
#define CTL_CHIP_LINE		"# Saved for the chip "

#define CTL_DIRECTORY_OPTION \
	{ "directory", 0, "DIR", "where the displays' own files are (" CTL_STORE_DIRECTORY ")" }

typedef int ctl_store_fn(const struct dpled_device *device, const char *path,
			 struct dpled_error *err);

/* NULL if the driver has one that this program does not know. */
static const struct dpled_chip *ctl_running_chip(const struct dpled_device *device)
{
	const struct dpled_chip *chip;
	struct dpled_error ignored;
	struct dpled_bytes name;

	if (dpled_device_read(device, "chip", &name, &ignored))
		return NULL;
	chip = dpled_chip_find(name.data, &ignored);
	free(name.data);

	return chip;
}

static int ctl_save_one(const struct dpled_device *device, const char *path,
			struct dpled_error *err)
{
	const struct dpled_chip *chip = ctl_running_chip(device);
	struct dpled_output output;
	struct dpled_bytes settings;
	int ret;

	ret = dpled_device_read(device, "changed_settings", &settings, err);
	if (ret == -ENOENT) {
		ctl_say("warning: the running driver is older, so every setting is saved");
		ret = dpled_device_read(device, "settings", &settings, err);
	}
	ret = ret ?: dpled_output_open(&output, path, err);
	if (!ret) {
		fputs("# For dpledctl load. What is left out takes the devicetree's value.\n",
		      output.file);
		if (chip)
			fprintf(output.file, CTL_CHIP_LINE "%s\n", chip->name);
		fprintf(output.file, "%s\n", settings.data);
		ret = dpled_output_commit(&output, err);
	}
	free(settings.data);

	return ret;
}

/* Nobody sees the standard error of a load that udev runs at boot, so this is logged too. */
static void ctl_load_warn(const char *path, const char *text)
{
	ctl_say("warning: %s %s", path, text);
	if (!isatty(STDERR_FILENO))
		syslog(LOG_WARNING, "%s %s", path, text);
}

static void ctl_warn_lifted(const char *path, const char *name, struct dpled_text described,
			    struct dpled_text now)
{
	struct dpled_error note;

	dpled_fail(&note, 0,
		   "lifts a limit: %s is now %.*s, not the devicetree's %.*s; to keep the limit, delete that line and load again",
		   name, (int)now.length, now.start, (int)described.length, described.start);
	ctl_load_warn(path, note.text);
}

static void ctl_check_limits(const char *path, const char *defaults, const char *settings)
{
	struct dpled_text described = dpled_settings_file_value(defaults, "supply_limit_amps");
	struct dpled_text now = dpled_settings_file_value(settings, "supply_limit_amps");
	u32 limit, amps;

	/* "none" is no number. */
	if (!dpled_text_to_number(described, true, &limit) &&
	    (dpled_text_to_number(now, true, &amps) || amps > limit))
		ctl_warn_lifted(path, "supply_limit_amps", described, now);

	described = dpled_settings_file_value(defaults, "limits");
	now = dpled_settings_file_value(settings, "limits");
	if (dpled_text_is(described, "proven") && !dpled_text_is(now, "proven"))
		ctl_warn_lifted(path, "limits", described, now);
}

static void ctl_warn_skipped(const char *path, struct dpled_text line, const char *reason)
{
	struct dpled_error note;

	dpled_fail(&note, 0, "is for another chip; skipped %.*s%s%s", (int)line.length, line.start,
		   *reason ? ": " : "", reason);
	ctl_load_warn(path, note.text);
}

/* Writes the lines of @file of which @which has a bit. */
static int ctl_write_lines(const struct dpled_device *device,
			   const struct dpled_settings_file *file, const struct dpled_chip *chip,
			   bool other_family, u32 which, struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(file->text);
	char text[sizeof(file->text)] = "", *end = text;

	while (rest.length) {
		struct dpled_text line = dpled_text_cut(&rest, "\n");

		if (which & BIT(dpled_settings_file_judge(line, chip, other_family)))
			end += sprintf(end, "%.*s\n", (int)line.length, line.start);
	}

	return dpled_device_write(device, "settings", text, err);
}

/* Loads all that suits @chip. If that is refused, the limits go first, and the rest singly. */
static int ctl_load_for_other_chip(const struct dpled_device *device, const char *path,
				   const struct dpled_settings_file *file,
				   const struct dpled_chip *chip, bool other_family,
				   struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(file->text);
	u32 singly = 0;
	int ret = 0;

	if (ctl_write_lines(device, file, chip, other_family,
			    BIT(DPLED_LINE_VITAL) | BIT(DPLED_LINE_OTHER), err)) {
		ret = ctl_write_lines(device, file, chip, other_family, BIT(DPLED_LINE_VITAL), err);
		singly = BIT(DPLED_LINE_OTHER) | (ret ? BIT(DPLED_LINE_VITAL) : 0);
	}

	while (rest.length) {
		struct dpled_text line = dpled_text_cut(&rest, "\n");
		enum dpled_line_kind kind = dpled_settings_file_judge(line, chip, other_family);
		char text[sizeof(file->text)];
		struct dpled_error why;

		snprintf(text, sizeof(text), "%.*s\n", (int)line.length, line.start);
		if (kind == DPLED_LINE_FOREIGN)
			ctl_warn_skipped(path, line, "");
		else if ((singly & BIT(kind)) && dpled_device_write(device, "settings", text, &why))
			ctl_warn_skipped(path, line, why.text);
	}

	return ret;
}

/* @saved_for is NULL if the file does not say, as those of the first release do not. */
static int ctl_write_settings(const struct dpled_device *device, const char *path,
			      const struct dpled_settings_file *file,
			      const struct dpled_chip *saved_for, struct dpled_error *err)
{
	const struct dpled_chip *chip = ctl_running_chip(device);
	u32 line;
	int ret;

	if (chip && dpled_settings_file_is_whole(file) &&
	    (saved_for ? saved_for != chip : dpled_settings_file_has_foreign(file, chip)))
		return ctl_load_for_other_chip(device, path, file, chip,
					       !saved_for || saved_for->family != chip->family,
					       err);

	ret = dpled_device_write(device, "settings", file->text, err);
	line = ret ? dpled_settings_file_blame(file, err) : 0;
	if (line)
		dpled_error_prefix(err, "line %u: ", line);

	return ret;
}

static const struct dpled_chip *ctl_saved_chip(const char *text)
{
	const char *line = strstr(text, CTL_CHIP_LINE);
	struct dpled_error ignored;
	char name[32];

	return line && sscanf(line, CTL_CHIP_LINE "%31s", name) == 1 ?
	       dpled_chip_find(name, &ignored) : NULL;
}

static int ctl_load_file(const struct dpled_device *device, const char *path,
			 const struct dpled_settings_file *file, const struct dpled_chip *saved_for,
			 struct dpled_error *err)
{
	struct dpled_bytes defaults, settings = {};
	struct dpled_error ignored;
	int ret;

	/* An older driver does not show its defaults, but holds them until the first load. */
	if (dpled_device_read(device, "default_settings", &defaults, &ignored))
		dpled_device_read(device, "settings", &defaults, &ignored);

	ret = ctl_write_settings(device, path, file, saved_for, err);
	if (!ret && file->ambiguous_line)
		ctl_say("warning: %s: line %u, read as one number: %s", path, file->ambiguous_line,
			file->ambiguity.text);
	if (!ret && defaults.data && !dpled_device_read(device, "settings", &settings, &ignored))
		ctl_check_limits(path, defaults.data, settings.data);
	free(settings.data);
	free(defaults.data);

	return ret;
}

/* Takes the file's value of the setting @name if that is the lower. "none" is no number. */
static void ctl_load_if_lower(const struct dpled_device *device, const char *path,
			      const struct dpled_settings_file *file, const char *name)
{
	struct dpled_text saved = dpled_settings_file_value(file->text, name);
	struct dpled_error note, ignored;
	struct dpled_bytes settings;
	u32 wanted, now;

	if (dpled_text_to_number(saved, true, &wanted) ||
	    dpled_device_read(device, "settings", &settings, &ignored))
		return;
	if (dpled_text_to_number(dpled_settings_file_value(settings.data, name), true, &now) ||
	    (wanted && wanted < now)) {
		dpled_fail(&note, 0, "%s = %.*s", name, (int)saved.length, saved.start);
		if (!dpled_device_write(device, "settings", note.text, &ignored)) {
			dpled_error_prefix(&note, "is refused, all but ");
			ctl_load_warn(path, note.text);
		}
	}
	free(settings.data);
}

/* Nobody is there to mend a @stored file that is refused at boot, so its limit must hold. */
static int ctl_load_path(const struct dpled_device *device, const char *path, bool stored,
			 struct dpled_error *err)
{
	struct dpled_settings_file file;
	struct dpled_bytes text;
	int ret;

	ret = dpled_file_read_text(&text, path, DPLED_SETTINGS_MAX_FILE, err);
	if (ret)
		return ret;

	ret = dpled_settings_file_parse(&file, text.data, err);
	if (!ret) {
		ret = ctl_load_file(device, path, &file, ctl_saved_chip(text.data), err);
		if (ret && stored) {
			ctl_load_if_lower(device, path, &file, "supply_limit_amps");
			ctl_load_if_lower(device, path, &file, "brightness");
		}
	}
	free(text.data);
	if (ret)
		dpled_error_prefix(err, "%s: ", path);

	return ret;
}

static int ctl_load_one(const struct dpled_device *device, const char *path,
			struct dpled_error *err)
{
	return ctl_load_path(device, path, true, err);
}

static const char *ctl_store_directory(const struct ctl_args *args)
{
	return ctl_value(args, "directory") ?: CTL_STORE_DIRECTORY;
}

/* Without a file or a display named, each display has its turn, whatever became of the others. */
static int ctl_store(const struct ctl_args *args, ctl_store_fn *act, struct dpled_error *err)
{
	static struct dpled_device devices[DPLED_MAX_DEVICES];
	const char *wanted = ctl_value(args, "device");
	int count = dpled_device_list(devices), done = 0, status = 0, ret, i;
	char path[PATH_MAX];

	if (wanted || args->operand_count || !count) {
		ret = dpled_device_find(devices, wanted, err);
		if (ret)
			return ret;
		count = 1;
	}
	if (args->operand_count && act == ctl_load_one)
		return ctl_load_path(devices, args->operands[0], false, err);
	if (args->operand_count)
		return act(devices, args->operands[0], err);

	if (act == ctl_save_one && mkdir(ctl_store_directory(args), 0755) && errno != EEXIST)
		return dpled_fail_errno(err, ctl_store_directory(args));

	for (i = 0; i < count; i++) {
		snprintf(path, sizeof(path), "%s/%.*s.conf", ctl_store_directory(args), NAME_MAX,
			 devices[i].name);
		if (act == ctl_load_one && count > 1 && access(path, F_OK) && errno == ENOENT)
			continue;
		if (act(&devices[i], path, err)) {
			ctl_say("%s", err->text);
			status = CTL_FAILED;
		}
		done++;
	}

	return done ? status : dpled_fail(err, -ENOENT, "%s: there is no file for any display",
					  ctl_store_directory(args));
}

static int ctl_save(const struct ctl_args *args, struct dpled_error *err)
{
	return ctl_store(args, ctl_save_one, err);
}

const struct ctl_command ctl_save_command = {
	.name = "save",
	.usage = "[FILE]",
	.summary = "save the changed settings, to be restored at boot",
	.details = "Without FILE, each display's go to DIR/NAME.conf, which udev loads when the\n"
		   "display appears. Only what differs from the devicetree is saved, so later\n"
		   "changes to the overlay take effect.\n",
	.max_operands = 1,
	.options = { CTL_DEVICE_OPTION, CTL_DIRECTORY_OPTION },
	.run = ctl_save,
};

static int ctl_load(const struct ctl_args *args, struct dpled_error *err)
{
	return ctl_store(args, ctl_load_one, err);
}

const struct ctl_command ctl_load_command = {
	.name = "load",
	.usage = "[FILE]",
	.summary = "restore saved settings",
	.details = "Without FILE, each display gets its DIR/NAME.conf. A file that opens with\n"
		   "\"dpled-settings = 1\" gives the whole state; any other changes what it\n"
		   "names. It warns if the file lifts a limit that the devicetree sets.\n"
		   "A file is taken whole or not at all, unless it was saved for another chip:\n"
		   "then its limits and common settings are, and what is skipped is named.\n"
		   "Of a display's own file that is refused, a lower supply limit and brightness\n"
		   "still hold.\n",
	.max_operands = 1,
	.options = { CTL_DEVICE_OPTION, CTL_DIRECTORY_OPTION },
	.run = ctl_load,
};

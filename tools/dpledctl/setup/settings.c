// SPDX-License-Identifier: GPL-2.0
/* dpledctl list, get and set. The driver judges every value. */

#include "core/settings/setting.h"
#include "device.h"
#include "dpledctl/ctl.h"
#include "settings_file.h"

#define CTL_MAX_NAME	48

/* The files that can only be read. */
static const char *const ctl_facts[] = {
	"chip", "link", "frame_rate", "refresh_rate", "low_grey_refresh_rate", "grey_levels",
	"dclk_rate", "lit_percent", "limited_by", "current_red_microamp", "current_green_microamp",
	"current_blue_microamp", "last_error", NULL
};

static const char *ctl_find_fact(struct dpled_text name)
{
	const char *const *fact = ctl_facts;

	while (*fact && !dpled_text_is(name, *fact))
		fact++;

	return *fact;
}

/* Prints nothing for a file that has no value, such as a current whose resistor is not known. */
static void ctl_print_file(const struct dpled_device *device, const char *file, const char *before,
			   const char *after)
{
	struct dpled_error ignored;
	struct dpled_bytes value;

	if (!dpled_device_read(device, file, &value, &ignored) && value.length)
		printf("%s%s%s", before, value.data, after);
	free(value.data);
}

static int ctl_list(const struct ctl_args *args, struct dpled_error *err)
{
	static struct dpled_device devices[DPLED_MAX_DEVICES];
	int count = dpled_device_list(devices), i;

	for (i = 0; i < count; i++) {
		printf("%s: card%u", devices[i].name, devices[i].card);
		ctl_print_file(&devices[i], "chip", ", ", "");
		ctl_print_file(&devices[i], "link", " on ", "");
		ctl_print_file(&devices[i], "frame_rate", ", ", " frames a second");
		ctl_print_file(&devices[i], "grey_levels", ", ", " grey levels");
		putchar('\n');
	}

	return count ? 0 : dpled_device_find(devices, NULL, err);
}

const struct ctl_command ctl_list_command = {
	.name = "list",
	.usage = "",
	.summary = "list the displays",
	.run = ctl_list,
};

static void ctl_get_all(const struct dpled_device *device, const char *settings)
{
	const char *const *fact;
	char before[CTL_MAX_NAME];

	puts(settings);
	/* As comments, so that all of this can be loaded again. */
	for (fact = ctl_facts; *fact; fact++) {
		snprintf(before, sizeof(before), "# %s = ", *fact);
		ctl_print_file(device, *fact, before, "\n");
	}
}

/* Finds a setting's line, and in it one colour's value if the name asks for that. */
static bool ctl_get_setting(const char *settings, const char *name, struct dpled_text *value)
{
	const struct dpled_setting *setting;
	struct dpled_text rest;
	u32 colour, c;

	setting = dpled_setting_find(dpled_text_of(name), &colour);
	rest = dpled_settings_file_value(settings, setting ? setting->name : name);
	*value = rest;
	for (c = 0; setting && colour != DPLED_ALL_COLOURS && c <= colour; c++)
		*value = dpled_text_word(&rest, " ");

	return value->length;
}

static int ctl_get_one(const struct dpled_device *device, const char *settings, const char *name,
		       bool bare, struct dpled_error *err)
{
	const char *fact = ctl_find_fact(dpled_text_of(name));
	struct dpled_bytes file = {};
	struct dpled_text value;
	u32 colour;
	int ret;

	if (fact) {
		ret = dpled_device_read(device, fact, &file, err);
		if (ret == -ENODATA)
			dpled_fail(err, ret,
				   "%s: not known without depuw,resistor-ohms or depuw,led-current-microamp",
				   fact);
		if (ret)
			return ret;
		value = dpled_text_of(file.data);
	} else if (!ctl_get_setting(settings, name, &value)) {
		return dpled_fail(err, -EINVAL,
				  "\"%.40s\" is %s; allowed: those that dpledctl get lists",
				  name, dpled_setting_find(dpled_text_of(name), &colour) ?
				  "a setting that this chip lacks" : "not a setting");
	}

	printf("%s%s%.*s\n", bare ? "" : name, bare ? "" : " = ", (int)value.length, value.start);
	free(file.data);

	return 0;
}

static int ctl_get(const struct ctl_args *args, struct dpled_error *err)
{
	struct dpled_bytes settings = {};
	struct dpled_device device;
	int ret, i;

	ret = dpled_device_find(&device, ctl_value(args, "device"), err) ?:
	      dpled_device_read(&device, "settings", &settings, err);
	if (!ret && !args->operand_count)
		ctl_get_all(&device, settings.data);
	for (i = 0; i < args->operand_count && !ret; i++)
		ret = ctl_get_one(&device, settings.data, args->operands[i],
				  args->operand_count == 1, err);
	free(settings.data);

	return ret;
}

const struct ctl_command ctl_get_command = {
	.name = "get",
	.usage = "[NAME...]",
	.summary = "print the display's settings, and the rates that they give",
	.details = "With one NAME, prints its value alone.\n",
	.max_operands = INT_MAX,
	.options = { CTL_DEVICE_OPTION },
	.run = ctl_get,
};

/* A word with = after its start opens a new line, as does one before a lone =. */
static int ctl_set_join(const struct ctl_args *args, FILE *out, struct dpled_error *err)
{
	int i;

	for (i = 0; i < args->operand_count; i++) {
		const char *word = args->operands[i], *equals = strchrnul(word, '=');
		struct dpled_text rest = dpled_text_of(word), name = dpled_text_cut(&rest, "=");

		if (strpbrk(word, "#\n"))
			return dpled_fail(err, -EINVAL,
					  "%s: allowed: NAME=VALUE, without # or a line end",
					  dpled_text_quote(name).text);

		if (!i || (*equals && name.length) ||
		    (i + 1 < args->operand_count && args->operands[i + 1][0] == '=')) {
			if (ctl_find_fact(name) || dpled_text_is(name, DPLED_SETTINGS_MAGIC))
				return dpled_fail(err, -EINVAL, "%s can only be read",
						  dpled_text_quote(name).text);
			fprintf(out, "\n%.*s = ", (int)name.length, name.start);
			word = equals;
		}
		fprintf(out, "%s ", word + (*word == '='));
	}

	return 0;
}

/* Takes a level or a percentage. @typed is what a refusal quotes. */
static int ctl_parse_brightness(struct dpled_text value, struct dpled_text typed, u32 *level,
				struct dpled_error *err)
{
	bool percent = dpled_text_strip_suffix(&value, "%");

	if (dpled_text_to_number(dpled_text_trim(value), percent, level) ||
	    *level > DPLED_MAX_BRIGHTNESS * (percent ? 100 : 1))
		return dpled_fail(err, -EINVAL,
				  "brightness: %s is not understood; allowed: 0 to %u, or a percentage, with + or - for a step",
				  dpled_text_quote(typed).text, DPLED_MAX_BRIGHTNESS);
	if (percent)
		*level = DIV_ROUND_CLOSEST(*level, 100);

	return 0;
}

/* Gives the level that a step such as +10% leads to. It stops at the ends, as a button does. */
static int ctl_step_brightness(const struct ctl_args *args, struct dpled_text typed, u32 *level,
			       struct dpled_error *err)
{
	struct dpled_text size = { typed.start + 1, typed.length - 1 }, now;
	struct dpled_bytes settings = {};
	struct dpled_device device;
	u32 step;
	int ret;

	ret = ctl_parse_brightness(size, typed, &step, err) ?:
	      dpled_device_find(&device, ctl_value(args, "device"), err) ?:
	      dpled_device_read(&device, "settings", &settings, err);
	if (!ret) {
		now = dpled_settings_file_value(settings.data, "brightness");
		ret = ctl_parse_brightness(now, now, level, err);
	}
	if (!ret)
		*level = typed.start[0] == '-' ? *level - min(step, *level) :
						 min_t(u32, *level + step, DPLED_MAX_BRIGHTNESS);
	free(settings.data);

	return ret;
}

/* Puts that level in the place of a step in @text, which is allocated. */
static int ctl_set_resolve_step(const struct ctl_args *args, char **text, struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(*text), value;
	char *resolved;
	u32 level;
	int ret;

	while ((value = dpled_text_word(&rest, "\n")).length) {
		bool is_brightness = dpled_text_is(dpled_text_cut(&value, "="), "brightness");

		value = dpled_text_trim(value);
		if (!is_brightness || !value.length || !strchr("+-", value.start[0]))
			continue;

		ret = ctl_step_brightness(args, value, &level, err);
		if (ret)
			return ret;
		if (asprintf(&resolved, "%.*s%u%s", (int)(value.start - *text), *text, level,
			     value.start + value.length) < 0)
			return dpled_fail(err, -ENOMEM, "out of memory");
		free(*text);
		*text = resolved;

		return ctl_set_resolve_step(args, text, err);
	}

	return 0;
}

/* The video group may write the backlight's own file, though not the settings. */
static int ctl_set_backlight(const struct dpled_device *device, struct dpled_text value,
			     struct dpled_error *err)
{
	struct dpled_device backlight = *device;
	char text[16];
	u32 level;

	if (ctl_parse_brightness(value, value, &level, err))
		return -EINVAL;

	snprintf(text, sizeof(text), "%u", level);
	snprintf(backlight.sysfs, sizeof(backlight.sysfs), "%s/class/backlight/dpled-%s",
		 dpled_sysfs_root(), device->name);

	return dpled_device_write(&backlight, "brightness", text, err);
}

static int ctl_set_write(const struct dpled_device *device, const struct dpled_settings_file *file,
			 struct dpled_error *err)
{
	struct dpled_text value = dpled_text_of(file->text);
	int ret;

	if (file->ambiguous_line)
		return dpled_fail(err, -EINVAL, "%s", file->ambiguity.text);

	/* That one is an action, so the settings file does not have it. */
	if (file->lines == 1 && dpled_text_is(dpled_text_cut(&value, "="), "detect_open"))
		return dpled_device_write(device, "detect_open", value.start, err);

	ret = dpled_device_write(device, "settings", file->text, err);
	value = dpled_text_of(file->text);
	if (ret == -EACCES && file->lines == 1 &&
	    dpled_text_is(dpled_text_trim(dpled_text_cut(&value, "=")), "brightness"))
		return ctl_set_backlight(device, dpled_text_trim(value), err);
	if (ret)
		dpled_settings_file_blame(file, err);

	return ret;
}

static int ctl_set(const struct ctl_args *args, struct dpled_error *err)
{
	struct dpled_settings_file file;
	struct dpled_device device;
	size_t length;
	char *text;
	FILE *out;
	int ret;

	out = open_memstream(&text, &length);
	if (!out)
		return dpled_fail(err, -ENOMEM, "out of memory");
	ret = ctl_set_join(args, out, err);
	if (fclose(out) && !ret)
		ret = dpled_fail(err, -ENOMEM, "out of memory");

	ret = ret ?: ctl_set_resolve_step(args, &text, err) ?:
	      dpled_settings_file_parse(&file, text, err) ?:
	      dpled_device_find(&device, ctl_value(args, "device"), err) ?:
	      ctl_set_write(&device, &file, err);
	free(text);

	return ret;
}

const struct ctl_command ctl_set_command = {
	.name = "set",
	.usage = "NAME=VALUE... | NAME VALUE",
	.summary = "change settings while the display runs",
	.details = "They change together or not at all, and last until the driver is unloaded;\n"
		   "see save. A setting of each colour takes one value or three, and NAME_red,\n"
		   "NAME_green and NAME_blue take one. Example: dpledctl set gain=80,90,100\n"
		   "brightness=50%. A brightness of +10% or -10% is a step from the present one.\n",
	.min_operands = 1,
	.max_operands = INT_MAX,
	.options = { CTL_DEVICE_OPTION },
	.run = ctl_set,
};

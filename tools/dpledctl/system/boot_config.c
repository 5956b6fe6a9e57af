// SPDX-License-Identifier: GPL-2.0
/* Follows the pages on config.txt in Raspberry Pi's documentation. */

#include <glob.h>
#include <libfdt.h>
#include <sys/stat.h>
#include <unistd.h>

#include "boot_config.h"
#include "kernel_log.h"
#include "tree.h"

#define CTL_MAX_CONFIG_BYTES	0x100000U
#define CTL_MAX_CONFIG_LINES	4096
#define CTL_MAX_INCLUDE_DEPTH	8

static const struct {
	const char *name;
	enum ctl_boot_key key;
} ctl_boot_keys[] = {
	{ "include", CTL_KEY_INCLUDE },
	{ "dtoverlay", CTL_KEY_DTOVERLAY },
	{ "device_tree_overlay", CTL_KEY_DTOVERLAY },
	{ "dtparam", CTL_KEY_DTPARAM },
	{ "device_tree_param", CTL_KEY_DTPARAM },
	{ "os_prefix", CTL_KEY_OS_PREFIX },
	{ "overlay_prefix", CTL_KEY_OVERLAY_PREFIX },
	{ "upstream_kernel", CTL_KEY_UPSTREAM_KERNEL },
	{ "kernel", CTL_KEY_KERNEL },
};

static void ctl_boot_split(struct ctl_boot_line *line)
{
	struct dpled_text rest = { line->text.start,
				   min_t(size_t, line->text.length, CTL_BOOT_LINE_LENGTH) };
	struct dpled_text name;
	size_t i;

	rest = dpled_text_cut(&rest, "#");
	if (rest.length && rest.start[0] == '[') {
		dpled_text_cut(&rest, "[");
		line->key = CTL_KEY_FILTER;
		line->value = dpled_text_cut(&rest, "]");
		return;
	}

	name = dpled_text_cut(&rest, "= \t");
	rest = dpled_text_trim(rest);
	if (rest.length && rest.start[0] == '=')
		dpled_text_cut(&rest, "=");
	line->value = dpled_text_trim(rest);
	line->key = CTL_KEY_OTHER;
	for (i = 0; i < ARRAY_SIZE(ctl_boot_keys); i++)
		if (dpled_text_is(name, ctl_boot_keys[i].name))
			line->key = ctl_boot_keys[i].key;
}

static bool ctl_is_file(const char *path)
{
	struct stat info;

	return !stat(path, &info) && S_ISREG(info.st_mode);
}

/* Leaves *@found NULL if there is no such file, which the firmware passes over. */
static int ctl_boot_open(struct ctl_boot_config *config, struct dpled_text name,
			 struct ctl_boot_file **found, struct dpled_error *err)
{
	struct ctl_boot_file *file;
	char path[CTL_BOOT_PATH_SIZE];
	int ret;

	*found = NULL;
	snprintf(path, sizeof(path), "%s/%.*s", config->folder, (int)name.length, name.start);
	/* The boot partition is FAT, which does not tell capitals from small letters. */
	for (file = config->files; file < config->files + config->file_count; file++) {
		if (!strcasecmp(file->path, path)) {
			*found = file;
			return 0;
		}
	}

	/* Nothing outside that partition exists for the firmware. */
	if (strstr(path + strlen(config->folder), "/../") || !ctl_is_file(path))
		return 0;
	if (config->file_count == CTL_BOOT_MAX_FILES)
		return dpled_fail(err, -E2BIG, "%s: too many files are included; allowed: %u", path,
				  CTL_BOOT_MAX_FILES - 1);

	ret = dpled_file_read(&file->text, path, CTL_MAX_CONFIG_BYTES, err);
	if (ret)
		return ret;
	strcpy(file->path, path);
	config->file_count++;
	*found = file;

	return 0;
}

static int ctl_boot_walk(struct ctl_boot_config *config, struct ctl_boot_file *file,
			 struct ctl_filters *filters, enum ctl_applies reached, u32 depth,
			 struct dpled_error *err);

/* Filters in an included file go on after it, but only if the firmware has read it. */
static int ctl_boot_include(struct ctl_boot_config *config, const struct ctl_boot_line *line,
			    struct ctl_filters *filters, u32 depth, struct dpled_error *err)
{
	struct ctl_filters inside = *filters;
	struct ctl_boot_file *file;
	int ret, i;

	if (depth == CTL_MAX_INCLUDE_DEPTH)
		return dpled_fail(err, -ELOOP, "%s:%u: includes are nested too deep; allowed: %u",
				  line->file->path, line->number, CTL_MAX_INCLUDE_DEPTH);

	ret = ctl_boot_open(config, line->value, &file, err);
	if (ret || !file)
		return ret;

	ret = ctl_boot_walk(config, file, &inside, line->applies, depth + 1, err);
	for (i = 0; i < CTL_FILTER_KINDS && line->applies != CTL_SKIPPED; i++)
		if (filters->kinds[i] != inside.kinds[i])
			filters->kinds[i] = line->applies == CTL_OBEYED ? inside.kinds[i] :
									  CTL_UNCERTAIN;

	return ret;
}

static int ctl_boot_walk(struct ctl_boot_config *config, struct ctl_boot_file *file,
			 struct ctl_filters *filters, enum ctl_applies reached, u32 depth,
			 struct dpled_error *err)
{
	struct ctl_boot_line line = { .file = file };
	const char *at = file->text.data;
	int ret = 0;

	if (strlen(at) != file->text.length)
		return dpled_fail(err, -EINVAL,
				  "%s: has NUL bytes, as UTF-16 does; allowed: plain text",
				  file->path);
	if (!strncmp(at, CTL_BYTE_ORDER_MARK, strlen(CTL_BYTE_ORDER_MARK)))
		at += strlen(CTL_BYTE_ORDER_MARK);

	while (*at && !ret) {
		line.number++;
		line.text = (struct dpled_text){ at, strcspn(at, "\r\n") };
		at += line.text.length;
		at += *at == '\r';
		at += *at == '\n';

		ctl_boot_split(&line);
		if (line.key == CTL_KEY_OTHER)
			continue;
		if (config->line_count == CTL_MAX_CONFIG_LINES)
			return dpled_fail(err, -E2BIG, "%s: too many lines; allowed: %u",
					  file->path, CTL_MAX_CONFIG_LINES);

		if (line.key == CTL_KEY_FILTER)
			ctl_filters_take(filters, &config->pi, line.value);
		line.applies = min(reached, ctl_filters_verdict(filters));
		config->lines[config->line_count++] = line;
		if (line.key == CTL_KEY_INCLUDE)
			ret = ctl_boot_include(config, &line, filters, depth, err);
	}

	return ret;
}

const struct ctl_boot_line *ctl_boot_next(const struct ctl_boot_config *config,
					  const struct ctl_boot_line *line)
{
	size_t next = line ? line - config->lines + 1 : 0;

	return next < config->line_count ? &config->lines[next] : NULL;
}

/* The last value that this Pi is sure to take. Sets *@doubtful if a later line may change it. */
static struct dpled_text ctl_boot_value(const struct ctl_boot_config *config, enum ctl_boot_key key,
					const char *fallback, const struct ctl_boot_line **doubtful)
{
	const struct ctl_boot_line *line = NULL, *doubt = NULL;
	struct dpled_text value = dpled_text_of(fallback);

	while ((line = ctl_boot_next(config, line))) {
		if (line->key != key || line->applies == CTL_SKIPPED)
			continue;
		doubt = line->applies == CTL_UNCERTAIN ? line : NULL;
		if (!doubt)
			value = line->value;
	}
	if (doubt && doubtful)
		*doubtful = doubt;

	return value;
}

static bool ctl_boot_has(const struct ctl_boot_config *config, struct dpled_text prefix,
			 struct dpled_text name, const char *suffix)
{
	char pattern[CTL_BOOT_PATH_SIZE];
	glob_t found = {};
	bool any;

	if (name.length && name.start[0] == '/')
		prefix.length = 0;
	snprintf(pattern, sizeof(pattern), "%s/%.*s%.*s%s", config->folder, (int)prefix.length,
		 prefix.start, (int)name.length, name.start, suffix);
	any = !glob(pattern, GLOB_NOSORT, NULL, &found);
	globfree(&found);

	return any;
}

/* os_prefix counts only if a kernel, a devicetree and the overlays' README are found with it. */
static void ctl_boot_find_overlays(struct ctl_boot_config *config)
{
	const struct ctl_boot_line **doubt = &config->doubtful_prefix;
	struct dpled_text upstream = ctl_boot_value(config, CTL_KEY_UPSTREAM_KERNEL, "0", doubt);
	struct dpled_text os = ctl_boot_value(config, CTL_KEY_OS_PREFIX,
					      dpled_text_is(upstream, "1") ? "upstream/" : "",
					      doubt);
	struct dpled_text overlays = ctl_boot_value(config, CTL_KEY_OVERLAY_PREFIX, "overlays/",
						    doubt);
	struct dpled_text kernel = ctl_boot_value(config, CTL_KEY_KERNEL, "kernel*.img", NULL);

	if ((overlays.length && overlays.start[0] == '/') ||
	    !ctl_boot_has(config, os, overlays, "README") ||
	    !ctl_boot_has(config, os, kernel, "") ||
	    !ctl_boot_has(config, os, dpled_text_of("*.dtb"), ""))
		os.length = 0;

	snprintf(config->overlay_prefix, sizeof(config->overlay_prefix), "%s/%.*s%.*s",
		 config->folder, (int)os.length, os.start, (int)overlays.length, overlays.start);
}

int ctl_boot_config_parse(struct ctl_boot_config *config, struct dpled_error *err)
{
	struct ctl_filters filters;
	int ret;

	config->line_count = 0;
	config->doubtful_prefix = NULL;
	config->lines = config->lines ?: malloc(CTL_MAX_CONFIG_LINES * sizeof(*config->lines));
	if (!config->lines)
		return dpled_fail(err, -ENOMEM, "out of memory");

	ctl_filters_reset(&filters);
	ret = ctl_boot_walk(config, config->files, &filters, CTL_OBEYED, 0, err);
	if (!ret)
		ctl_boot_find_overlays(config);

	return ret;
}

int ctl_boot_config_read(struct ctl_boot_config *config, struct dpled_error *err)
{
	/* Where both exist, /boot/config.txt is only a note that says that it has moved. */
	static const char *const folders[] = { "/boot/firmware", "/boot" };
	struct ctl_boot_file *file;
	size_t i;
	int ret;

	*config = (struct ctl_boot_config){ .pi = ctl_pi_detect() };
	for (i = 0; i < ARRAY_SIZE(folders); i++) {
		snprintf(config->folder, sizeof(config->folder), "%s%s", ctl_root(), folders[i]);
		ret = ctl_boot_open(config, dpled_text_of("config.txt"), &file, err);
		if (ret || file)
			return ret ?: ctl_boot_config_parse(config, err);
	}

	return dpled_fail(err, -ENOENT,
			  "there is no config.txt in /boot/firmware or /boot; on other boards, install what dpledctl overlay writes");
}

void ctl_boot_config_free(struct ctl_boot_config *config)
{
	while (config->file_count)
		free(config->files[--config->file_count].text.data);
	free(config->lines);
	config->lines = NULL;
}

struct dpled_text ctl_boot_overlay_name(const struct ctl_boot_line *line)
{
	struct dpled_text rest = line->value;

	if (line->key != CTL_KEY_DTOVERLAY)
		rest.length = 0;

	return dpled_text_cut(&rest, ",: \t");
}

void ctl_boot_overlay_read(const struct ctl_boot_config *config, const struct ctl_boot_line *line,
			   struct dpled_bytes *blob)
{
	struct dpled_text name = ctl_boot_overlay_name(line);
	char path[2 * CTL_BOOT_PATH_SIZE];
	struct dpled_error ignored;

	*blob = (struct dpled_bytes){};
	snprintf(path, sizeof(path), "%s%.*s.dtbo", config->overlay_prefix, (int)name.length,
		 name.start);
	if (!name.length || !ctl_is_file(path) ||
	    dpled_file_read(blob, path, DPLED_TREE_MAX_BYTES, &ignored))
		return;

	if (blob->length < sizeof(struct fdt_header) || fdt_check_full(blob->data, blob->length)) {
		free(blob->data);
		*blob = (struct dpled_bytes){};
	}
}

/* Goes by what the overlay holds, as owners name their own as they like. */
bool ctl_boot_loads_display(const struct ctl_boot_config *config, const struct ctl_boot_line *line)
{
	static const char mark[] = "depuw,module-size", ours[] = "dpled-";
	struct dpled_text name = ctl_boot_overlay_name(line);
	struct dpled_bytes blob;
	bool found;

	ctl_boot_overlay_read(config, line, &blob);
	if (!blob.data)
		return name.length > strlen(ours) && !strncasecmp(name.start, ours, strlen(ours));

	found = memmem(blob.data, blob.length, mark, sizeof(mark));
	free(blob.data);

	return found;
}

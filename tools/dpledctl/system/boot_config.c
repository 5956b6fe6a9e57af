// SPDX-License-Identifier: GPL-2.0
/* Makes a description last: an overlay on the boot partition, and its line in config.txt. */

#include <unistd.h>

#include "boot_config.h"
#include "desc/tree.h"
#include "device.h"
#include "dpledctl/describe/overlay_source.h"
#include "kernel_log.h"

#define CTL_OVERLAY		"dpled-panel"
#define CTL_OVERLAY_LINE	"dtoverlay=" CTL_OVERLAY
#define CTL_MAX_CONFIG_BYTES	0x100000U

int ctl_boot_config_read(struct ctl_boot_config *config, struct dpled_error *err)
{
	/* Where both exist, /boot/config.txt is only a note that says that it has moved. */
	static const char *const folders[] = { "/boot/firmware", "/boot" };
	size_t i;

	config->text = (struct dpled_bytes){};
	for (i = 0; i < ARRAY_SIZE(folders); i++) {
		snprintf(config->folder, sizeof(config->folder), "%s%s", ctl_root(), folders[i]);
		snprintf(config->path, sizeof(config->path), "%s/config.txt", config->folder);
		if (!access(config->path, F_OK))
			return dpled_file_read(&config->text, config->path, CTL_MAX_CONFIG_BYTES,
					       err);
	}

	return dpled_fail(err, -ENOENT,
			  "there is no config.txt in /boot/firmware or /boot; on other boards, install what dpledctl overlay writes");
}

void ctl_boot_config_free(struct ctl_boot_config *config)
{
	free(config->text.data);
}

/* Goes by what the overlay holds, as owners name their own as they like. */
static bool ctl_line_loads_display(const struct ctl_boot_config *config, struct dpled_text line)
{
	static const char mark[] = "depuw,module-size";
	char path[2 * PATH_MAX];
	struct dpled_error ignored;
	struct dpled_bytes blob;
	struct dpled_text name;
	bool found;

	if (!dpled_text_is(dpled_text_trim(dpled_text_cut(&line, "=")), "dtoverlay"))
		return false;

	name = dpled_text_word(&line, ",: \t#");
	snprintf(path, sizeof(path), "%s/overlays/%.*s.dtbo", config->folder,
		 (int)min_t(size_t, name.length, NAME_MAX), name.start);
	if (dpled_file_read(&blob, path, DPLED_TREE_MAX_BYTES, &ignored))
		return name.length > strlen("dpled-") && !strncmp(name.start, "dpled-", 6);

	found = memmem(blob.data, blob.length, mark, sizeof(mark));
	free(blob.data);

	return found;
}

struct dpled_text ctl_boot_config_find(const struct ctl_boot_config *config, const char *from)
{
	while (*from) {
		struct dpled_text line = { from, strcspn(from, "\r\n") };

		if (ctl_line_loads_display(config, line))
			return line;
		from += line.length + !!from[line.length];
	}

	return (struct dpled_text){ from, 0 };
}

/* Writes the new config.txt to @out, and says what differs. */
static int ctl_boot_config_edit(const struct ctl_boot_config *config, FILE *out,
				struct dpled_error *err)
{
	const char *text = config->text.data, *at = text;
	const char *end = strchr(text, '\r') ? "\r\n" : "\n";
	struct dpled_text line;

	if (strlen(text) != config->text.length)
		return dpled_fail(err, -EINVAL, "%s: has NUL bytes; allowed: plain text",
				  config->path);

	for (; (line = ctl_boot_config_find(config, at)).length; at = line.start + line.length) {
		fprintf(out, "%.*s" CTL_OVERLAY_LINE, (int)(line.start - at), at);
		if (!dpled_text_is(line, CTL_OVERLAY_LINE))
			fprintf(stderr, "%s:\n  - %.*s\n  + " CTL_OVERLAY_LINE "\n", config->path,
				(int)line.length, line.start);
	}
	fputs(at, out);
	if (at != text)
		return 0;

	if (!strncmp(text, "include ", strlen("include ")) || strstr(text, "\ninclude "))
		return dpled_fail(err, -EINVAL,
				  "%s: the display's overlay may be in a file that this includes; move its line here",
				  config->path);

	fprintf(out, "%s[all]%s" CTL_OVERLAY_LINE "%s", end, end, end);
	fprintf(stderr, "%s:\n  + [all]\n  + " CTL_OVERLAY_LINE "\n", config->path);

	return 0;
}

/* Keeps the old content, if there is any, under the same name with .bak added. */
static int ctl_back_up(const char *path, struct dpled_error *err)
{
	char backup[2 * PATH_MAX];
	struct dpled_bytes old;
	int ret;

	if (access(path, F_OK))
		return 0;

	ret = dpled_file_read(&old, path, DPLED_TREE_MAX_BYTES, err);
	if (ret)
		return ret;

	snprintf(backup, sizeof(backup), "%s.bak", path);
	ret = dpled_file_write(backup, old.data, old.length, err);
	if (!ret)
		fprintf(stderr, "%s: keeps the old one\n", backup);
	free(old.data);

	return ret;
}

int ctl_boot_config_save(const struct ctl_boot_config *config, struct dpled_desc *desc,
			 struct dpled_error *err)
{
	static struct dpled_device devices[DPLED_MAX_DEVICES];
	char overlay[PATH_MAX + 32], *text;
	size_t length;
	FILE *out;
	int ret;

	if (dpled_device_list(devices) > 1)
		return dpled_fail(err, -EINVAL,
				  "one overlay cannot hold several displays; install what dpledctl overlay writes");

	out = open_memstream(&text, &length);
	if (!out)
		return dpled_fail(err, -ENOMEM, "out of memory");
	ret = ctl_boot_config_edit(config, out, err);
	fclose(out);

	/* The overlay goes first, so that config.txt never names one that is missing. */
	snprintf(overlay, sizeof(overlay), "%s/overlays/" CTL_OVERLAY ".dtbo", config->folder);
	desc->machine = desc->machine ?: dpled_overlay_machine(desc);
	ret = ret ?: ctl_back_up(overlay, err) ?: dpled_overlay_write(desc, overlay, err);
	if (!ret)
		fprintf(stderr, "%s: written\n", overlay);
	if (!ret && strcmp(text, config->text.data))
		ret = ctl_back_up(config->path, err) ?:
		      dpled_file_write(config->path, text, length, err);
	free(text);
	sync();

	return ret;
}

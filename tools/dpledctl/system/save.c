// SPDX-License-Identifier: GPL-2.0

#include "boot_edit.h"
#include "dpledctl/describe/overlay_source.h"
#include "file_set.h"
#include "save.h"
#include "save_supply.h"

struct ctl_save {
	struct ctl_boot_config config;
	struct ctl_boot_edit edit;
	char overlay_path[2 * CTL_BOOT_PATH_SIZE];
	struct dpled_file_set files;
};

bool ctl_can_save(void)
{
	struct ctl_boot_config config;
	struct dpled_error ignored;
	int ret = ctl_boot_config_read(&config, &ignored);

	ctl_boot_config_free(&config);

	return ret != -ENOENT;
}

/* Reads the compiled overlay back, as the driver will at the next boot. */
static int ctl_save_check_overlay(const struct dpled_desc *desc, const struct dpled_bytes *blob,
				  struct dpled_error *err)
{
	struct dpled_desc *saved = dpled_desc_new();
	int ret;

	if (!saved)
		return dpled_fail(err, -ENOMEM, "out of memory");

	saved->machine = desc->machine;
	saved->known_host = desc->known_host;
	ret = dpled_desc_read_dtb(saved, blob->data, blob->length, err) ?:
	      dpled_desc_resolve(saved, err);
	if (ret)
		dpled_error_prefix(err, "the overlay would not work: ");
	dpled_desc_free(saved);

	return ret;
}

static int ctl_save_stage_overlay(struct ctl_save *save, const struct dpled_device *device,
				  const struct dpled_desc *desc, struct dpled_error *err)
{
	struct dpled_bytes supply, blob = {};
	int ret;

	snprintf(save->overlay_path, sizeof(save->overlay_path), "%s%s.dtbo",
		 save->config.overlay_prefix, save->edit.overlay);
	ret = ctl_supply_source(&supply, device, save->edit.replaced.data, err) ?:
	      dpled_overlay_compile(desc, supply.data, &blob, err) ?:
	      ctl_save_check_overlay(desc, &blob, err) ?:
	      dpled_file_set_add(&save->files, save->overlay_path, &blob, err);
	free(supply.data);
	free(blob.data);

	return ret;
}

int ctl_save_prepare(struct ctl_save **result, const struct dpled_device *device,
		     struct dpled_desc *desc, struct dpled_error *err)
{
	static struct dpled_device devices[DPLED_MAX_DEVICES];
	struct ctl_save *save;
	int ret;
	u32 i;

	*result = NULL;
	if (dpled_device_list(devices) > 1)
		return dpled_fail(err, -EINVAL,
				  "one overlay cannot hold several displays; install what dpledctl overlay writes");

	save = calloc(1, sizeof(*save));
	if (!save)
		return dpled_fail(err, -ENOMEM, "out of memory");

	/* The overlay goes first, so that config.txt never names one that is missing. */
	desc->machine = desc->machine ?: dpled_overlay_machine(desc);
	ret = ctl_boot_config_read(&save->config, err) ?:
	      ctl_boot_edit_plan(&save->edit, &save->config, err) ?:
	      ctl_save_stage_overlay(save, device, desc, err);
	for (i = 0; i < save->config.file_count && !ret; i++)
		if (save->edit.texts[i].data)
			ret = dpled_file_set_add(&save->files, save->config.files[i].path,
						 &save->edit.texts[i], err);

	if (ret)
		ctl_save_free(save);
	else
		*result = save;

	return ret;
}

int ctl_save_commit(struct ctl_save *save, struct dpled_error *err)
{
	const struct dpled_staged_file *file;
	int ret;

	ret = dpled_file_set_commit(&save->files, err);
	if (ret) {
		dpled_error_prefix(err, "the display runs so, but that is not saved: ");
		return ret;
	}

	fprintf(stderr, "%s: written\n%s", save->overlay_path, save->edit.summary.data);
	for (file = save->files.first; file; file = file->next)
		if (file->backup_path)
			fprintf(stderr, "%s: keeps the old one\n", file->backup_path);

	return 0;
}

void ctl_save_free(struct ctl_save *save)
{
	if (!save)
		return;

	dpled_file_set_free(&save->files);
	ctl_boot_edit_free(&save->edit);
	ctl_boot_config_free(&save->config);
	free(save);
}

void ctl_save_note_revert(void)
{
	const struct ctl_boot_line *line = NULL;
	struct ctl_boot_config config;
	struct dpled_error ignored;

	ctl_boot_config_read(&config, &ignored);
	while ((line = ctl_boot_next(&config, line))) {
		struct dpled_text name = ctl_boot_overlay_name(line);

		name.length = min(name.length, strlen(CTL_SAVED_OVERLAY));
		if (line->applies != CTL_SKIPPED && dpled_text_is(name, CTL_SAVED_OVERLAY))
			fprintf(stderr,
				"%s:%u: the saved description returns at the next boot; dpledctl apply --save replaces it with this one\n",
				line->file->path, line->number);
	}
	ctl_boot_config_free(&config);
}

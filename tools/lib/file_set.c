// SPDX-License-Identifier: GPL-2.0
/* Made for a Raspberry Pi's boot partition, which is FAT: no hard links, and no journal. */

#include <fcntl.h>
#include <libgen.h>
#include <unistd.h>

#include "file_set.h"

#define DPLED_MAX_BACKUP_BYTES	(4U << 20)

static int dpled_stage(struct dpled_output *output, const char *path,
		       const struct dpled_bytes *content, struct dpled_error *err)
{
	struct dpled_bytes stored;
	int ret;

	ret = dpled_output_open(output, path, err);
	if (ret)
		return ret;
	if (!output->temporary)
		return dpled_fail(err, -EINVAL, "%s: this is not a regular file", path);

	fwrite(content->data, 1, content->length, output->file);
	if (fflush(output->file) || ferror(output->file) || fsync(fileno(output->file)))
		return dpled_fail_errno(err, path);

	/* A worn SD card can drop writes with no error, so the check must not read the cache. */
	posix_fadvise(fileno(output->file), 0, 0, POSIX_FADV_DONTNEED);
	ret = dpled_file_read(&stored, output->temporary, content->length, err);
	if (!ret && (stored.length != content->length ||
		     memcmp(stored.data, content->data, content->length)))
		ret = dpled_fail(err, -EIO, "%s: what was written does not read back", path);
	free(stored.data);

	return ret;
}

static int dpled_stage_backup(struct dpled_staged_file *file, struct dpled_error *err)
{
	struct dpled_bytes old;
	int ret;

	ret = dpled_file_read(&old, file->path, DPLED_MAX_BACKUP_BYTES, err);
	if (ret)
		return ret == -ENOENT ? 0 : ret;

	if (asprintf(&file->backup_path, "%s.bak", file->path) < 0) {
		file->backup_path = NULL;
		ret = dpled_fail(err, -ENOMEM, "out of memory");
	}
	ret = ret ?: dpled_stage(&file->backup, file->backup_path, &old, err);
	free(old.data);

	return ret;
}

int dpled_file_set_add(struct dpled_file_set *set, const char *path,
		       const struct dpled_bytes *content, struct dpled_error *err)
{
	struct dpled_staged_file **last = &set->first;

	while (*last)
		last = &(*last)->next;
	*last = calloc(1, sizeof(**last));
	if (!*last)
		return dpled_fail(err, -ENOMEM, "out of memory");
	(*last)->path = path;

	return dpled_stage(&(*last)->content, path, content, err) ?: dpled_stage_backup(*last, err);
}

/* A new name is on the card once both the file and its folder are. Sets errno. */
static int dpled_sync_name(const struct dpled_output *output, const char *path)
{
	int folder = open(dirname(strdupa(path)), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	int ret;

	if (folder < 0)
		return -1;
	ret = fsync(fileno(output->file)) ?: fsync(folder);
	close(folder);

	return ret;
}

static int dpled_put_in_place(struct dpled_output *output, struct dpled_error *err)
{
	if (rename(output->temporary, output->target))
		return dpled_fail_errno(err, output->path);
	free(output->temporary);
	output->temporary = NULL;

	return dpled_sync_name(output, output->target) ? dpled_fail_errno(err, output->path) : 0;
}

/* Goes from the last file to the first, and needs no room on the disk. */
static void dpled_roll_back(const struct dpled_staged_file *file, struct dpled_error *err)
{
	const char *target = file->content.target;

	if (file->next)
		dpled_roll_back(file->next, err);
	if (file->content.temporary)
		return;

	if (file->backup_path ? rename(file->backup.target, target) : unlink(target))
		dpled_error_append(err, "; %s could not be put back", basename(strdupa(target)));
	else
		dpled_sync_name(file->backup_path ? &file->backup : &file->content, target);
}

int dpled_file_set_commit(struct dpled_file_set *set, struct dpled_error *err)
{
	struct dpled_staged_file *file;
	int ret = 0;

	for (file = set->first; file && !ret; file = file->next)
		if (file->backup_path)
			ret = dpled_put_in_place(&file->backup, err);
	for (file = set->first; file && !ret; file = file->next)
		ret = dpled_put_in_place(&file->content, err);
	if (ret)
		dpled_roll_back(set->first, err);

	return ret;
}

void dpled_file_set_free(struct dpled_file_set *set)
{
	struct dpled_staged_file *file;

	while ((file = set->first)) {
		set->first = file->next;
		dpled_output_discard(&file->content);
		dpled_output_discard(&file->backup);
		free(file->backup_path);
		free(file);
	}
}

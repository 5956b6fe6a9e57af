// SPDX-License-Identifier: GPL-2.0
/* The running kernel's tree is read from sysfs: /sys/firmware/fdt lacks later overlays. */

#include <dirent.h>
#include <libfdt.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tree.h"

#define DPLED_TREE_MAX_DEPTH	32

static int dpled_tree_add_node(void *fdt, const char *path, const char *name, int depth);

/* What cannot be read, such as a secret of the firmware's, is none of a display's. */
static int dpled_tree_add_entry(void *fdt, const char *parent, const char *name, mode_t kind,
				int depth)
{
	struct dpled_error ignored;
	struct dpled_bytes value;
	char path[PATH_MAX];
	struct stat info;
	int ret;

	snprintf(path, sizeof(path), "%s/%s", parent, name);
	if (name[0] == '.' || lstat(path, &info) || (info.st_mode & S_IFMT) != kind)
		return 0;
	if (kind == S_IFDIR)
		return dpled_tree_add_node(fdt, path, name, depth + 1);

	ret = dpled_file_read(&value, path, DPLED_TREE_MAX_BYTES, &ignored);
	if (ret)
		return ret == -EFBIG ? -FDT_ERR_NOSPACE : 0;
	ret = fdt_property(fdt, name, value.data, value.length);
	free(value.data);

	return ret;
}

static int dpled_tree_add_node(void *fdt, const char *path, const char *name, int depth)
{
	const mode_t kinds[] = { S_IFREG, S_IFDIR };
	struct dirent *entry;
	DIR *directory;
	size_t i;
	int ret;

	ret = depth > DPLED_TREE_MAX_DEPTH ? -FDT_ERR_NOSPACE : fdt_begin_node(fdt, name);
	for (i = 0; i < ARRAY_SIZE(kinds) && !ret && (directory = opendir(path)); i++) {
		while (!ret && (entry = readdir(directory)))
			ret = dpled_tree_add_entry(fdt, path, entry->d_name, kinds[i], depth);
		closedir(directory);
	}

	return ret ?: fdt_end_node(fdt);
}

int dpled_tree_load(struct dpled_bytes *blob, const char *path, struct dpled_error *err)
{
	char name[PATH_MAX];
	struct stat info;
	void *fdt;

	if (stat(path, &info) || !S_ISDIR(info.st_mode))
		return dpled_file_read(blob, path, DPLED_TREE_MAX_BYTES, err);

	/* The kernel gives every node a name, so this keeps us out of other directories. */
	snprintf(name, sizeof(name), "%s/name", path);
	if (access(name, F_OK))
		return dpled_fail(err, -EISDIR,
				  "%s: this directory is no devicetree, as /proc/device-tree is",
				  path);

	fdt = malloc(DPLED_TREE_MAX_BYTES);
	if (!fdt)
		return dpled_fail(err, -ENOMEM, "out of memory");
	if (fdt_create(fdt, DPLED_TREE_MAX_BYTES) || fdt_finish_reservemap(fdt) ||
	    dpled_tree_add_node(fdt, path, "", 0) || fdt_finish(fdt)) {
		free(fdt);
		return dpled_fail(err, -EFBIG,
				  "%s: the tree is too large; allowed: %u bytes and %u levels",
				  path, DPLED_TREE_MAX_BYTES, DPLED_TREE_MAX_DEPTH);
	}
	*blob = (struct dpled_bytes){ fdt, fdt_totalsize(fdt) };

	return 0;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Replaces several files, all or none, and keeps each old one with .bak added to its name. */
#ifndef DPLED_FILE_SET_H
#define DPLED_FILE_SET_H

#include "file.h"

/**
 * struct dpled_staged_file - a file's new and old content, each waiting under a temporary name
 * @path: the file
 * @backup_path: where the old content goes; NULL if there is no such file yet
 * @content: the new content
 * @backup: the old content
 * @next: the file that is replaced after this one
 */
struct dpled_staged_file {
	const char *path;
	char *backup_path;
	struct dpled_output content;
	struct dpled_output backup;
	struct dpled_staged_file *next;
};

/* It starts as all zeros. */
struct dpled_file_set {
	struct dpled_staged_file *first;
};

/* Takes all the room that is needed, and reads back what it wrote. @path must outlive @set. */
int dpled_file_set_add(struct dpled_file_set *set, const char *path,
		       const struct dpled_bytes *content, struct dpled_error *err);

/* Replaces the files in the order in which they were added. A failure puts the old ones back. */
int dpled_file_set_commit(struct dpled_file_set *set, struct dpled_error *err);

/* Removes what was not committed. */
void dpled_file_set_free(struct dpled_file_set *set);

#endif

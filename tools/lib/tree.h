/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_TREE_H
#define DPLED_TREE_H

#include "file.h"

#define DPLED_TREE_MAX_BYTES	(4U << 20)

/* Reads a devicetree blob, unchecked, or makes one from a directory such as /proc/device-tree. */
int dpled_tree_load(struct dpled_bytes *blob, const char *path, struct dpled_error *err);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DTB_H
#define DPLED_DTB_H

#include "desc_types.h"

/* Suggests the properties of the display in a blob, and of its link. */
int dpled_desc_read_dtb(struct dpled_desc *desc, const void *fdt, size_t length,
			struct dpled_error *err);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* What every part of the core needs. The core also builds into the tools. */
#ifndef DPLED_BASE_H
#define DPLED_BASE_H

#ifdef __KERNEL__
#include <linux/bitfield.h>
#include <linux/bitmap.h>
#include <linux/crc32.h>
#include <linux/ctype.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/math64.h>
#include <linux/slab.h>
#include <linux/string.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "compat.h"
#else
#include "kernel_shim.h"
#endif

enum dpled_primary {
	DPLED_RED,
	DPLED_GREEN,
	DPLED_BLUE,
	DPLED_COLOURS,
};

/* In place of a colour: all three. */
#define DPLED_ALL_COLOURS	DPLED_COLOURS

/* Constant-current outputs on a chip, and bits in a word sent to it. */
#define DPLED_CHANNELS		16
#define DPLED_CODE_BITS		16

#define DPLED_MAX_SCAN		64
#define DPLED_MAX_SETS		8

/* The unit of fractions such as scales and shares. */
#define DPLED_ONE_SHIFT		16
#define DPLED_ONE		((u32)BIT(DPLED_ONE_SHIFT))

/* The right and bottom edges are not part of it. */
struct dpled_rect {
	u32 x1;
	u32 y1;
	u32 x2;
	u32 y2;
};

/* Why input was refused: one line that names the value and what is allowed. */
struct dpled_error {
	char text[320];
};

__printf(3, 4)
int dpled_fail(struct dpled_error *err, int code, const char *format, ...);
__printf(2, 3)
void dpled_error_append(struct dpled_error *err, const char *format, ...);
__printf(2, 3)
void dpled_error_prefix(struct dpled_error *err, const char *format, ...);

#endif

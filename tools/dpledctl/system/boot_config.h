/* SPDX-License-Identifier: GPL-2.0 */
/* A Raspberry Pi's config.txt as its firmware reads it, and the overlays beside it. */
#ifndef CTL_BOOT_CONFIG_H
#define CTL_BOOT_CONFIG_H

#include <limits.h>

#include "boot_filter.h"
#include "file.h"

#define CTL_BOOT_MAX_FILES	16
/* The firmware ignores the rest of a line. */
#define CTL_BOOT_LINE_LENGTH	98
#define CTL_BOOT_PATH_SIZE	(PATH_MAX + 4 * CTL_BOOT_LINE_LENGTH)
#define CTL_BYTE_ORDER_MARK	"\xef\xbb\xbf"

struct ctl_boot_file {
	char path[CTL_BOOT_PATH_SIZE];
	struct dpled_bytes text;
};

enum ctl_boot_key {
	CTL_KEY_FILTER,
	CTL_KEY_INCLUDE,
	CTL_KEY_DTOVERLAY,
	CTL_KEY_DTPARAM,
	CTL_KEY_OS_PREFIX,
	CTL_KEY_OVERLAY_PREFIX,
	CTL_KEY_UPSTREAM_KERNEL,
	CTL_KEY_KERNEL,
	CTL_KEY_OTHER,
};

/**
 * struct ctl_boot_line - a line that bears on the overlays
 * @file: the file that holds it
 * @number: its place there, from 1
 * @text: all of it but the line end
 * @key: what it sets
 * @value: what the firmware reads of its value, less any comment
 * @applies: by the filters above it
 */
struct ctl_boot_line {
	struct ctl_boot_file *file;
	u32 number;
	struct dpled_text text;
	enum ctl_boot_key key;
	struct dpled_text value;
	enum ctl_applies applies;
};

/**
 * struct ctl_boot_config - config.txt and the files that it includes
 * @pi: the machine that the filters are tried on
 * @folder: the boot partition
 * @files: config.txt comes first
 * @file_count: how many there are
 * @lines: in the order in which the firmware meets them
 * @line_count: how many there are
 * @overlay_prefix: what comes before an overlay's name in its path
 * @doubtful_prefix: a line that may or may not change @overlay_prefix, or NULL
 */
struct ctl_boot_config {
	struct ctl_pi pi;
	char folder[PATH_MAX];
	struct ctl_boot_file files[CTL_BOOT_MAX_FILES];
	u32 file_count;
	struct ctl_boot_line *lines;
	u32 line_count;
	char overlay_prefix[CTL_BOOT_PATH_SIZE];
	const struct ctl_boot_line *doubtful_prefix;
};

/* Free @config whether this fails or not. */
int ctl_boot_config_read(struct ctl_boot_config *config, struct dpled_error *err);
void ctl_boot_config_free(struct ctl_boot_config *config);

/* Finds the lines anew. It reads from the disk only those files that @config does not hold. */
int ctl_boot_config_parse(struct ctl_boot_config *config, struct dpled_error *err);

/* The line after @line, or the first if that is NULL. Returns NULL after the last. */
const struct ctl_boot_line *ctl_boot_next(const struct ctl_boot_config *config,
					  const struct ctl_boot_line *line);

/* The overlay that a dtoverlay line names. Empty for any other line. */
struct dpled_text ctl_boot_overlay_name(const struct ctl_boot_line *line);

/* Reads that overlay. @blob is left empty if it is missing or damaged. */
void ctl_boot_overlay_read(const struct ctl_boot_config *config, const struct ctl_boot_line *line,
			   struct dpled_bytes *blob);

bool ctl_boot_loads_display(const struct ctl_boot_config *config, const struct ctl_boot_line *line);

#endif

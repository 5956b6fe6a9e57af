/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CALIBRATION_H
#define DPLED_CALIBRATION_H

#include "layout.h"

#define DPLED_CALIBRATION_MAGIC		"DPLEDCAL"
#define DPLED_CALIBRATION_VERSION	1

struct dpled_calibration_file {
	char magic[sizeof(DPLED_CALIBRATION_MAGIC) - 1];
	__le32 version;
	__le32 width;
	__le32 height;
	__le32 checksum;
	__le16 factors[];
} __packed;

static inline size_t dpled_calibration_size(u32 width, u32 height)
{
	return sizeof(struct dpled_calibration_file) +
	       (size_t)width * height * DPLED_COLOURS * sizeof(__le16);
}

/* The CRC-32 of zlib and PNG, so that a script can write the file too. */
static inline u32 dpled_calibration_checksum(const struct dpled_calibration_file *file, size_t size)
{
	return ~crc32_le(U32_MAX, (const u8 *)(file + 1), size - sizeof(*file));
}

/*
 * For the tools: fills dpled_calibration_size() bytes. @factors holds red,
 * green and blue for each pixel, row by row, from 0 to DPLED_TRIM_ONE.
 */
static inline void dpled_calibration_write(void *to, u32 width, u32 height, const u16 *factors)
{
	size_t size = dpled_calibration_size(width, height);
	struct dpled_calibration_file *file = to;
	u32 i;

	memcpy(file->magic, DPLED_CALIBRATION_MAGIC, sizeof(file->magic));
	file->version = cpu_to_le32(DPLED_CALIBRATION_VERSION);
	file->width = cpu_to_le32(width);
	file->height = cpu_to_le32(height);
	for (i = 0; i < width * height * DPLED_COLOURS; i++)
		file->factors[i] = cpu_to_le16(factors[i]);
	file->checksum = cpu_to_le32(dpled_calibration_checksum(file, size));
}

/* Multiplies the layout's trim by a file's factors. A bad file changes nothing. */
int dpled_calibration_load(struct dpled_layout *layout, const struct dpled_geometry *geometry,
			   const void *file, size_t size, struct dpled_error *err);

#endif

// SPDX-License-Identifier: GPL-2.0
/* The calibration file. Documentation/using/panels.rst describes the format. */

#include "calibration.h"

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

size_t dpled_calibration_size(u32 width, u32 height)
{
	return sizeof(struct dpled_calibration_file) +
	       (size_t)width * height * DPLED_COLOURS * sizeof(__le16);
}

/* The CRC-32 of zlib and PNG, so that a script can write the file too. */
static u32 dpled_calibration_checksum(const struct dpled_calibration_file *file, size_t size)
{
	return ~crc32_le(U32_MAX, (const u8 *)(file + 1), size - sizeof(*file));
}

void dpled_calibration_write(void *to, u32 width, u32 height, const u16 *factors)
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

static int dpled_calibration_check(const struct dpled_calibration_file *file, size_t size,
				   u32 width, u32 height, struct dpled_error *err)
{
	size_t wanted = dpled_calibration_size(width, height);
	u32 i;

	if (size < sizeof(*file) ||
	    memcmp(file->magic, DPLED_CALIBRATION_MAGIC, sizeof(file->magic)))
		return dpled_fail(err, -EINVAL,
				  "not a calibration file; allowed: one made by dpledctl calibrate");
	if (le32_to_cpu(file->version) != DPLED_CALIBRATION_VERSION)
		return dpled_fail(err, -EINVAL, "version %u is not known; allowed: %u",
				  le32_to_cpu(file->version), DPLED_CALIBRATION_VERSION);
	if (le32_to_cpu(file->width) != width || le32_to_cpu(file->height) != height)
		return dpled_fail(err, -EINVAL,
				  "made for %ux%u pixels; allowed: the display's %ux%u",
				  le32_to_cpu(file->width), le32_to_cpu(file->height), width,
				  height);
	if (size != wanted)
		return dpled_fail(err, -EINVAL, "%zu bytes long; allowed: %zu for %ux%u pixels",
				  size, wanted, width, height);
	if (le32_to_cpu(file->checksum) != dpled_calibration_checksum(file, size))
		return dpled_fail(err, -EINVAL, "the checksum is wrong, so the file is damaged");

	for (i = 0; i < width * height * DPLED_COLOURS; i++)
		if (le16_to_cpu(file->factors[i]) > DPLED_TRIM_ONE)
			return dpled_fail(err, -ERANGE,
					  "pixel %u, %u: factor %u is out of range; allowed: 0 to %u",
					  i / DPLED_COLOURS % width, i / DPLED_COLOURS / width,
					  le16_to_cpu(file->factors[i]), DPLED_TRIM_ONE);

	return 0;
}

int dpled_calibration_apply(struct dpled_layout *layout, const struct dpled_geometry *geometry,
			    const void *data, size_t size, struct dpled_error *err)
{
	const struct dpled_calibration_file *file = data;
	u32 i;
	int ret;

	ret = dpled_calibration_check(file, size, geometry->width, geometry->height, err);
	if (ret)
		return ret;
	if (dpled_layout_need_trim(layout))
		return dpled_fail(err, -ENOMEM, "out of memory");

	for (i = 0; i < layout->pixels * DPLED_COLOURS; i++) {
		u16 *trim = &layout->trim[i / DPLED_COLOURS][i % DPLED_COLOURS];
		u32 factor = le16_to_cpu(file->factors[i]);

		*trim = DIV_ROUND_CLOSEST(*trim * factor, DPLED_TRIM_ONE);
	}

	return 0;
}

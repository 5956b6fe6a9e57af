// SPDX-License-Identifier: GPL-2.0
/* The calibration file. Documentation/using/panels.rst describes the format. */

#include "calibration.h"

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

int dpled_calibration_load(struct dpled_layout *layout, const struct dpled_geometry *geometry,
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

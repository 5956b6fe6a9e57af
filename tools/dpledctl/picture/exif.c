// SPDX-License-Identifier: GPL-2.0
/* The one EXIF tag that matters here. EXIF is a TIFF header and a directory of 12-byte entries. */

#include "format.h"

#define DPLED_EXIF_PREFIX	"Exif\0"
#define DPLED_EXIF_HEADER	8
#define DPLED_EXIF_ENTRY	12
#define DPLED_EXIF_ORIENTATION	0x0112
#define DPLED_EXIF_TYPE_LONG	4

static u32 dpled_exif_get(const u8 *tiff, size_t offset, u32 bytes)
{
	if (tiff[0] == 'M')
		return dpled_get_be(tiff + offset, bytes);

	return bytes == 2 ? get_unaligned_le16(tiff + offset) : get_unaligned_le32(tiff + offset);
}

u32 dpled_exif_orientation(const u8 *data, size_t length)
{
	u32 count, value;
	size_t at;

	/* JPEG requires the prefix, and some programs write it in PNG and WebP too. */
	if (length >= sizeof(DPLED_EXIF_PREFIX) &&
	    !memcmp(data, DPLED_EXIF_PREFIX, sizeof(DPLED_EXIF_PREFIX))) {
		data += sizeof(DPLED_EXIF_PREFIX);
		length -= sizeof(DPLED_EXIF_PREFIX);
	}
	if (length < DPLED_EXIF_HEADER || (memcmp(data, "II*\0", 4) && memcmp(data, "MM\0*", 4)))
		return 1;

	at = dpled_exif_get(data, 4, 4);
	if (at > length - 2)
		return 1;

	count = dpled_exif_get(data, at, 2);
	for (at += 2; count-- && length - at >= DPLED_EXIF_ENTRY; at += DPLED_EXIF_ENTRY) {
		if (dpled_exif_get(data, at, 2) != DPLED_EXIF_ORIENTATION)
			continue;

		value = dpled_exif_get(data, at + 8,
				       dpled_exif_get(data, at + 2, 2) == DPLED_EXIF_TYPE_LONG ? 4 :
												 2);

		return value >= 1 && value <= 8 ? value : 1;
	}

	return 1;
}

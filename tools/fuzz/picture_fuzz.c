// SPDX-License-Identifier: GPL-2.0
/* A PPM or PNG, read and fitted. */

#include "fuzz.h"
#include "picture.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	FILE *file = fmemopen((void *)data, size, "r");
	struct dpled_picture picture;
	struct dpled_error err = {};

	if (!file)
		return 0;

	if (!fuzz_refused(dpled_picture_read(&picture, file, &err), err.text)) {
		fuzz_expect(!dpled_picture_fit(&picture, 7, 5, &err), "%s", err.text);
		dpled_picture_fini(&picture);
	}
	fclose(file);

	return 0;
}

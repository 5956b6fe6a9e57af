// SPDX-License-Identifier: GPL-2.0
/* A compiled devicetree. */

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct dpled_desc *desc = dpled_desc_new();
	struct dpled_error err = {};

	if (!fuzz_refused(dpled_desc_read_dtb(desc, data, size, &err), err.text))
		fuzz_desc(desc);
	dpled_desc_free(desc);

	return 0;
}

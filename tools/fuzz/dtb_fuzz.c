// SPDX-License-Identifier: GPL-2.0
/* A compiled devicetree. */

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct dpled_spec *spec = dpled_spec_new();
	struct dpled_error err = {};

	if (!fuzz_refused(dpled_spec_read_dtb(spec, data, size, &err), err.text))
		fuzz_spec(spec);
	dpled_spec_free(spec);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* A line of PANEL options. */

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct dpled_spec *spec = dpled_spec_new();
	char *line = fuzz_string(data, size);
	struct dpled_error err = {};

	/* Files of the fuzzer's naming are not to be opened. */
	if (!fuzz_refused(dpled_spec_take_line(spec, line, DPLED_RANK_TYPED, &err), err.text) &&
	    !spec->dtb)
		fuzz_spec(spec);
	dpled_spec_free(spec);
	free(line);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* A line of PANEL options. */

#include "fuzz.h"

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct dpled_desc *desc = dpled_desc_new();
	char *line = fuzz_string(data, size);
	struct dpled_error err = {};

	/* Files of the fuzzer's naming are not to be opened. */
	if (!fuzz_refused(dpled_desc_take_line(desc, line, DPLED_RANK_TYPED, &err), err.text) &&
	    !desc->dtb && (!desc->set.source || desc->set.is_pasted))
		fuzz_desc(desc);
	dpled_desc_free(desc);
	free(line);

	return 0;
}

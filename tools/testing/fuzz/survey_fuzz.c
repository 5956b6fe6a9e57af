// SPDX-License-Identifier: GPL-2.0
/* The CSV that dpledctl calibrate reads. It may dim an LED, but never brighten one. */

#include "core/panel/layout.h"
#include "dpledctl/setup/survey.h"
#include "fuzz.h"

#define FUZZ_MAX_PIXELS	65536

int LLVMFuzzerTestOneInput(const u8 *data, size_t size)
{
	struct dpled_survey_match match[DPLED_COLOURS] = {};
	u32 side = size % 2 ? 16 : 0, i;
	struct dpled_error err = {};
	struct dpled_survey survey;
	u16 *factors;

	if (fuzz_refused(dpled_survey_parse(&survey, data, size, side, side, &err), err.text))
		return 0;

	if (survey.width * survey.height <= FUZZ_MAX_PIXELS) {
		factors = dpled_survey_match(&survey, DPLED_SURVEY_FLOOR_PERCENT, match, &err);
		fuzz_expect(factors, "%s", err.text);
		for (i = 0; i < survey.width * survey.height * DPLED_COLOURS; i++)
			fuzz_expect(factors[i] <= DPLED_TRIM_ONE, "factor %u is above one", i);
		free(factors);
	}
	dpled_survey_fini(&survey);

	return 0;
}

// SPDX-License-Identifier: GPL-2.0
/* Evens out measured LEDs. They can only be dimmed, so the weakest sound one sets the level. */

#include <math.h>

#include "core/panel/layout.h"
#include "survey.h"

static int dpled_compare_light(const void *a, const void *b)
{
	const double *left = a, *right = b;

	return (*left > *right) - (*left < *right);
}

/* @sorted is room for one value from each reading. */
static void dpled_survey_aim(const struct dpled_survey *survey, u32 colour, u32 floor_percent,
			     double *sorted, struct dpled_survey_match *match)
{
	u32 lit = 0, i;

	for (i = 0; i < survey->count; i++)
		if (survey->readings[i].light[colour] > 0)
			sorted[lit++] = survey->readings[i].light[colour];
	qsort(sorted, lit, sizeof(*sorted), dpled_compare_light);

	match->median = lit ? sorted[lit / 2] : 0;
	for (i = 0; i < lit && !match->target; i++)
		if (sorted[i] / match->median >= floor_percent / 100.0)
			match->target = sorted[i];
}

static void dpled_survey_dim(const struct dpled_survey *survey, u32 colour,
			     struct dpled_survey_match *match, u16 *factors)
{
	u32 i;

	match->too_dim = 0;
	match->blank = 0;
	for (i = 0; i < survey->count; i++) {
		const struct dpled_reading *reading = &survey->readings[i];
		u32 pixel = reading->y * survey->width + reading->x;
		double light = reading->light[colour];

		match->blank += !!isnan(light);
		match->too_dim += light < match->target;
		if (light > match->target)
			factors[pixel * DPLED_COLOURS + colour] =
				lround(match->target / light * DPLED_TRIM_ONE);
	}
}

u16 *dpled_survey_match(const struct dpled_survey *survey, u32 floor_percent,
			struct dpled_survey_match match[DPLED_COLOURS], struct dpled_error *err)
{
	u32 leds = survey->width * survey->height * DPLED_COLOURS, i;
	double *sorted = calloc(survey->count, sizeof(*sorted));
	u16 *factors = calloc(leds, sizeof(*factors));

	if (!sorted || !factors) {
		dpled_fail(err, -ENOMEM, "out of memory");
		free(sorted);
		free(factors);
		return NULL;
	}

	for (i = 0; i < leds; i++)
		factors[i] = DPLED_TRIM_ONE;
	for (i = 0; i < DPLED_COLOURS; i++) {
		dpled_survey_aim(survey, i, floor_percent, sorted, &match[i]);
		dpled_survey_dim(survey, i, &match[i], factors);
	}
	free(sorted);

	return factors;
}

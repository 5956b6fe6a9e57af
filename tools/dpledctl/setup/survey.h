/* SPDX-License-Identifier: GPL-2.0 */
/* The measured brightness of each LED, and the factors that even it out. */
#ifndef DPLED_SURVEY_H
#define DPLED_SURVEY_H

#include "core/base/base.h"

#define DPLED_SURVEY_MAX_BYTES		(256U << 20)
#define DPLED_SURVEY_FLOOR_PERCENT	70

/*
 * One record of the table. @light is NaN where a cell has no measurement. @doubts
 * holds the mark of each value that may be 1000 times more.
 */
struct dpled_reading {
	double light[DPLED_COLOURS];
	u32 line;
	u16 x;
	u16 y;
	char doubts[DPLED_COLOURS];
};

/**
 * struct dpled_survey - a table of measurements
 * @width: of the display
 * @height: of the display
 * @count: entries in @readings, each for another pixel
 * @readings: in the order of the file
 */
struct dpled_survey {
	u32 width;
	u32 height;
	u32 count;
	struct dpled_reading *readings;
};

/**
 * struct dpled_survey_match - how the LEDs of one colour are evened out
 * @target: the brightness to dim to. If 0, it becomes that of the dimmest LED
 *	that reaches the floor.
 * @median: of the LEDs that give any light; 0 if none does
 * @too_dim: LEDs that stay below the target
 * @blank: LEDs whose cell has no measurement, which keep their full light
 */
struct dpled_survey_match {
	double target;
	double median;
	u32 too_dim;
	u32 blank;
};

/* Reads a CSV file's bytes. With a @width of 0, the display just holds the pixels listed. */
int dpled_survey_parse(struct dpled_survey *survey, const void *data, size_t length, u32 width,
		       u32 height, struct dpled_error *err);
void dpled_survey_fini(struct dpled_survey *survey);

/*
 * Gives the factors for dpled_calibration_write(), to be released with free(), or
 * NULL. The floor is @floor_percent of the median.
 */
u16 *dpled_survey_match(const struct dpled_survey *survey, u32 floor_percent,
			struct dpled_survey_match match[DPLED_COLOURS], struct dpled_error *err);

#endif

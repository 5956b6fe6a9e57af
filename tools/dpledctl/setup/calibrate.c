// SPDX-License-Identifier: GPL-2.0
/* dpledctl calibrate: from measured brightness to a calibration file. */

#include "core/panel/calibration.h"
#include "csv.h"
#include "dpledctl/ctl.h"
#include "file.h"
#include "survey.h"

static const char *const ctl_colour_names[DPLED_COLOURS] = { "red", "green", "blue" };

static int ctl_read_targets(const char *value, struct dpled_survey_match match[DPLED_COLOURS],
			    struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(value ?: "");
	struct dpled_csv_number number;
	u32 count = 0;

	if (!value)
		return 0;

	while (count < DPLED_COLOURS && rest.length) {
		if (!dpled_csv_to_number(dpled_text_cut(&rest, ","), &number) || number.value <= 0)
			goto refuse;
		match[count++].target = number.value;
	}
	if (rest.length || (count != 1 && count != DPLED_COLOURS))
		goto refuse;

	for (; count < DPLED_COLOURS; count++)
		match[count].target = match[0].target;

	return 0;

refuse:
	return dpled_fail(err, -EINVAL,
			  "--target: \"%.32s\" is no brightness; allowed: one number above 0 or three, such as 80.5 or 60,200,25",
			  value);
}

static int ctl_load_survey(const struct ctl_args *args, struct dpled_survey *survey,
			   struct dpled_error *err)
{
	const struct dpled_geometry *geometry = &args->desc->panel.geometry;
	const char *path = args->operands[0];
	struct dpled_bytes bytes;
	int ret;

	ret = dpled_file_read(&bytes, path, DPLED_SURVEY_MAX_BYTES, err);
	if (ret)
		return ret;

	ret = dpled_survey_parse(survey, bytes.data, bytes.length,
				 args->has_panel ? geometry->width : 0,
				 args->has_panel ? geometry->height : 0, err);
	if (ret)
		dpled_error_prefix(err, "%s: ", path);
	free(bytes.data);

	return ret;
}

static int ctl_save_factors(const char *path, const struct dpled_survey *survey, const u16 *factors,
			    struct dpled_error *err)
{
	size_t size = dpled_calibration_size(survey->width, survey->height);
	void *file = malloc(size);
	int ret;

	if (!file)
		return dpled_fail(err, -ENOMEM, "out of memory");

	dpled_calibration_write(file, survey->width, survey->height, factors);
	ret = dpled_file_write(path, file, size, err);
	free(file);

	return ret;
}

static void ctl_report_match(FILE *out, const struct dpled_survey *survey,
			     const struct dpled_survey_match match[DPLED_COLOURS])
{
	u32 colour;

	fprintf(out, "size: %ux%u\nunmeasured-pixels: %u\n", survey->width, survey->height,
		survey->width * survey->height - survey->count);
	for (colour = 0; colour < DPLED_COLOURS; colour++) {
		const char *name = ctl_colour_names[colour];

		if (!match[colour].median) {
			fprintf(out, "%s-target: none, as no LED gave light\n", name);
			continue;
		}
		fprintf(out, "%s-target: %g (%.0f%% of the median)\n", name, match[colour].target,
			100 * match[colour].target / match[colour].median);
		fprintf(out, "%s-too-dim: %u\n", name, match[colour].too_dim);
		if (match[colour].blank)
			fprintf(out, "%s-unmeasured: %u\n", name, match[colour].blank);
	}
}

static int ctl_calibrate(const struct ctl_args *args, struct dpled_error *err)
{
	struct dpled_survey_match match[DPLED_COLOURS] = {};
	u32 floor_percent = DPLED_SURVEY_FLOOR_PERCENT;
	const char *path = ctl_value(args, "output");
	struct dpled_survey survey;
	u16 *factors;
	int ret;

	if (!path) {
		ctl_say("calibrate needs -o FILE");
		return CTL_MISUSED;
	}

	ret = ctl_number(args, "floor", 1, 100, &floor_percent, err) ?:
	      ctl_read_targets(ctl_value(args, "target"), match, err) ?:
	      ctl_load_survey(args, &survey, err);
	if (ret)
		return ret;

	factors = dpled_survey_match(&survey, floor_percent, match, err);
	if (!factors)
		ret = -ENOMEM;
	else if (!match[DPLED_RED].median && !match[DPLED_GREEN].median &&
		 !match[DPLED_BLUE].median)
		ret = dpled_fail(err, -EINVAL, "%s: every brightness is 0", args->operands[0]);
	else
		ret = ctl_save_factors(path, &survey, factors, err);
	if (!ret)
		ctl_report_match(strcmp(path, "-") ? stdout : stderr, &survey, match);

	free(factors);
	dpled_survey_fini(&survey);

	return ret;
}

const struct ctl_command ctl_calibrate_command = {
	.name = "calibrate",
	.usage = "[PANEL] CSV -o FILE",
	.summary = "make a calibration file from measured brightness",
	.details = "CSV has the columns x, y, and either red, green and blue or brightness.\n"
		   "Pixels count from 0. Without PANEL, the display just holds those listed.\n",
	.panel = CTL_PANEL,
	.min_operands = 1,
	.max_operands = 1,
	.options = {
		{ "output", 'o', "FILE", "the calibration file" },
		{ "target", 0, "LIGHT", "dim to this, or to R,G,B (the dimmest sound LED)" },
		{ "floor", 0, "PERCENT", "an LED below this share of the median is faulty (70)" },
	},
	.run = ctl_calibrate,
};

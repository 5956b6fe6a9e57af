// SPDX-License-Identifier: GPL-2.0
/* Reads a table of measured brightness. */

#include <math.h>

#include "core/panel/geometry.h"
#include "csv.h"
#include "file.h"
#include "survey.h"

#define DPLED_SURVEY_MAX_TITLE	50
#define DPLED_NO_COLUMN		U32_MAX
#define DPLED_SURVEY_COLUMNS	"x, y, and either red, green and blue or brightness"

/* The first three are the colours. */
enum dpled_column {
	DPLED_COLUMN_X = DPLED_COLOURS,
	DPLED_COLUMN_Y,
	DPLED_COLUMN_ALL,
	DPLED_COLUMNS,
};

static const char *const dpled_column_names[DPLED_COLUMNS] = {
	[DPLED_RED] = "red r",
	[DPLED_GREEN] = "green g",
	[DPLED_BLUE] = "blue b",
	[DPLED_COLUMN_X] = "x column col",
	[DPLED_COLUMN_Y] = "y row",
	[DPLED_COLUMN_ALL] = "brightness luminance value white",
};

/**
 * struct dpled_table - a table that is being read
 * @csv: the place in it
 * @columns: the field of each &enum dpled_column
 * @fields: in the header
 * @has_point: some value surely has a decimal point
 * @has_comma: some value surely has a decimal comma
 * @has_whole: some value other than 0 has no mark
 */
struct dpled_table {
	struct dpled_csv csv;
	u32 columns[DPLED_COLUMNS];
	u32 fields;
	bool has_point;
	bool has_comma;
	bool has_whole;
};

/* A unit may follow the name. */
static enum dpled_column dpled_column_of(struct dpled_text heading)
{
	struct dpled_text word = dpled_text_word(&heading, " _([/\n");
	u32 column;

	for (column = 0; column < DPLED_COLUMNS; column++) {
		struct dpled_text names = dpled_text_of(dpled_column_names[column]);

		while (names.length) {
			struct dpled_text name = dpled_text_word(&names, " ");

			if (name.length == word.length &&
			    !strncasecmp(name.start, word.start, name.length))
				return column;
		}
	}

	return DPLED_COLUMNS;
}

static int dpled_table_find_light(struct dpled_table *table, u32 other, struct dpled_error *err)
{
	u32 *columns = table->columns, colour, named = 0;

	for (colour = 0; colour < DPLED_COLOURS; colour++)
		named += columns[colour] != DPLED_NO_COLUMN;
	if (named == DPLED_COLOURS)
		return 0;

	if (columns[DPLED_COLUMN_ALL] == DPLED_NO_COLUMN && table->fields == 3)
		columns[DPLED_COLUMN_ALL] = other;
	if (named || columns[DPLED_COLUMN_ALL] == DPLED_NO_COLUMN)
		return dpled_fail(err, -EINVAL, "line %u: the header lacks a column; allowed: %s",
				  table->csv.line, DPLED_SURVEY_COLUMNS);

	for (colour = 0; colour < DPLED_COLOURS; colour++)
		columns[colour] = columns[DPLED_COLUMN_ALL];

	return 0;
}

/* Returns 1 if the record is the header, 0 if not. */
static int dpled_table_take_header(struct dpled_table *table, struct dpled_error *err)
{
	u32 twice = DPLED_NO_COLUMN, other = DPLED_NO_COLUMN, field;
	const struct dpled_csv *csv = &table->csv;

	memset(table->columns, 0xff, sizeof(table->columns));
	for (field = 0; field < csv->count; field++) {
		enum dpled_column column = dpled_column_of(csv->fields[field]);

		if (column == DPLED_COLUMNS)
			other = field;
		else if (table->columns[column] != DPLED_NO_COLUMN)
			twice = field;
		else
			table->columns[column] = field;
	}
	if (table->columns[DPLED_COLUMN_X] == DPLED_NO_COLUMN ||
	    table->columns[DPLED_COLUMN_Y] == DPLED_NO_COLUMN)
		return 0;

	/* With spaces between its fields, a title could pass for a header. */
	if (csv->separator == ' ' && other != DPLED_NO_COLUMN)
		return 0;
	if (twice != DPLED_NO_COLUMN)
		return dpled_fail(err, -EINVAL, "line %u: %s repeats another column",
				  csv->line, dpled_text_quote(csv->fields[twice]).text);

	table->fields = csv->count;

	return dpled_table_find_light(table, other, err) ?: 1;
}

/* Returns whether the record is the first of a table without a header. */
static bool dpled_table_take_numbers(struct dpled_table *table)
{
	const struct dpled_csv *csv = &table->csv;
	struct dpled_csv_number number;
	u32 i;

	if (csv->count != 3 && csv->count != 2 + DPLED_COLOURS)
		return false;
	for (i = 0; i < csv->count; i++)
		if (!dpled_csv_to_number(csv->fields[i], &number))
			return false;

	table->fields = csv->count;
	table->columns[DPLED_COLUMN_X] = 0;
	table->columns[DPLED_COLUMN_Y] = 1;
	for (i = 0; i < DPLED_COLOURS; i++)
		table->columns[i] = min(2 + i, csv->count - 1);

	return true;
}

static bool dpled_table_header_follows(const struct dpled_table *table)
{
	struct dpled_table next = *table;
	struct dpled_error ignored;

	return dpled_csv_next(&next.csv, &ignored) > 0 && dpled_table_take_header(&next, &ignored);
}

/* Leaves the table before its first reading. The header tells the separator too. */
static int dpled_table_open(struct dpled_table *table, struct dpled_text text,
			    struct dpled_error *err)
{
	struct dpled_csv start = { .rest = text };
	bool first = true;
	const char *separator;
	int ret;

	for (; start.rest.length && start.lines_read < DPLED_SURVEY_MAX_TITLE; start.lines_read++) {
		/* NumPy puts its header behind a #, where other programs put any comment. */
		bool is_comment = start.rest.start[0] == '#';
		struct dpled_text line;

		for (separator = ";\t,| "; *separator; separator++) {
			start.separator = *separator;
			table->csv = start;
			if (is_comment) {
				dpled_text_cut(&table->csv.rest, "#");
				if (dpled_csv_next(&table->csv, err) > 0 &&
				    dpled_table_take_header(table, err) > 0 &&
				    !dpled_table_header_follows(table))
					return 0;
				continue;
			}
			if (dpled_csv_next(&table->csv, err) <= 0)
				continue;

			ret = dpled_table_take_header(table, err);
			if (ret)
				return min(ret, 0);

			/* Under what may be a header, the order of columns would be a guess. */
			if (first && dpled_table_take_numbers(table)) {
				table->csv = start;
				return 0;
			}
		}

		line = dpled_text_cut(&start.rest, "\n");
		first &= !line.length || line.start[0] == '#';
	}

	if (!dpled_text_trim(text).length)
		return dpled_fail(err, -EINVAL, "the file is empty");

	return dpled_fail(err, -EINVAL, "no header up to line %u; allowed: one that names %s",
			  start.lines_read, DPLED_SURVEY_COLUMNS);
}

static int dpled_table_number(const struct dpled_table *table, enum dpled_column column,
			      struct dpled_csv_number *number, struct dpled_error *err)
{
	const struct dpled_csv *csv = &table->csv;
	u32 field = table->columns[column];

	if (field >= csv->count || !csv->fields[field].length)
		return dpled_fail(err, -EINVAL, "line %u: column %u is empty; allowed: a number",
				  csv->line, field + 1);
	if (!dpled_csv_to_number(csv->fields[field], number) || number->value < 0)
		return dpled_fail(err, -EINVAL,
				  "line %u: column %u has %s; allowed: a number, 0 or more",
				  csv->line, field + 1, dpled_text_quote(csv->fields[field]).text);

	return 0;
}

static int dpled_table_coordinate(const struct dpled_table *table, enum dpled_column column,
				  u32 side, u16 *coordinate, struct dpled_error *err)
{
	struct dpled_csv_number number;
	int ret;

	ret = dpled_table_number(table, column, &number, err);
	if (ret)
		return ret;
	if (number.value >= side || number.value != floor(number.value))
		return dpled_fail(err, -ERANGE,
				  "line %u: %c is %s; allowed: a whole number from 0 to %u",
				  table->csv.line, dpled_column_names[column][0],
				  dpled_text_quote(table->csv.fields[table->columns[column]]).text,
				  side - 1);

	*coordinate = number.value;

	return 0;
}

static bool dpled_table_is_blank(const struct dpled_table *table, enum dpled_column column)
{
	const struct dpled_csv *csv = &table->csv;
	u32 field = table->columns[column];

	return field >= csv->count || !csv->fields[field].length ||
	       dpled_text_is(csv->fields[field], "nan") ||
	       dpled_text_is(csv->fields[field], "#n/a");
}

static int dpled_table_reading(struct dpled_table *table, const struct dpled_survey *survey,
			       struct dpled_reading *reading, struct dpled_error *err)
{
	const struct dpled_csv *csv = &table->csv;
	u32 colour;
	int ret;

	if (csv->count > table->fields)
		return dpled_fail(err, -EINVAL, "line %u: %u columns, but the table has %u%s",
				  csv->line, csv->count, table->fields,
				  csv->separator == ',' ? "; a decimal comma needs quotes" : "");

	reading->line = csv->line;
	ret = dpled_table_coordinate(table, DPLED_COLUMN_X, survey->width ?: DPLED_MAX_CANVAS_SIDE,
				     &reading->x, err) ?:
	      dpled_table_coordinate(table, DPLED_COLUMN_Y, survey->height ?: DPLED_MAX_CANVAS_SIDE,
				     &reading->y, err);

	for (colour = 0; colour < DPLED_COLOURS && !ret; colour++) {
		struct dpled_csv_number number = {};

		if (dpled_table_is_blank(table, colour))
			number.value = NAN;
		else
			ret = dpled_table_number(table, colour, &number, err);
		reading->light[colour] = number.value;
		reading->doubts[colour] = number.doubtful ? number.mark : 0;
		table->has_point |= !number.doubtful && number.mark == '.';
		table->has_comma |= !number.doubtful && number.mark == ',';
		table->has_whole |= !number.mark && number.value > 0;
	}

	return ret;
}

static int dpled_table_read(struct dpled_table *table, struct dpled_survey *survey,
			    struct dpled_error *err)
{
	u32 room = 0;
	int ret;

	while ((ret = dpled_csv_next(&table->csv, err)) > 0) {
		if (survey->count == DPLED_MAX_CANVAS_PIXELS)
			return dpled_fail(err, -E2BIG,
					  "line %u: too many pixels; allowed: up to %u",
					  table->csv.line, DPLED_MAX_CANVAS_PIXELS);
		if (survey->count == room) {
			void *more;

			room = 2 * room ?: 64;
			more = reallocarray(survey->readings, room, sizeof(*survey->readings));
			if (!more)
				return dpled_fail(err, -ENOMEM, "out of memory");
			survey->readings = more;
		}

		ret = dpled_table_reading(table, survey, &survey->readings[survey->count++], err);
		if (ret)
			return ret;
	}
	if (!ret && !survey->count)
		return dpled_fail(err, -EINVAL, "no measurements follow the header");

	return ret;
}

/* Lets the rest of the table decide what 1,234 and 1.234 mean. */
static int dpled_table_settle_doubts(const struct dpled_table *table, struct dpled_survey *survey,
				     struct dpled_error *err)
{
	char decimal = 0;
	u32 i;

	if (table->has_point != table->has_comma)
		decimal = table->has_point ? '.' : ',';

	for (i = 0; i < survey->count * DPLED_COLOURS; i++) {
		struct dpled_reading *reading = &survey->readings[i / DPLED_COLOURS];
		double *light = &reading->light[i % DPLED_COLOURS];
		char mark = reading->doubts[i % DPLED_COLOURS];

		if (!mark)
			continue;

		/* Values that are all alike keep their proportions either way. */
		if (!decimal && !table->has_point &&
		    (!table->has_whole || (mark == '.' && table->csv.separator == ',')))
			decimal = mark;
		if (!decimal)
			return dpled_fail(err, -EINVAL,
					  "line %u: a value could be %.3f or %.0f; allowed: no marks between thousands, and other than 3 decimals",
					  reading->line, *light, *light * 1000);
		if (mark != decimal)
			*light = round(*light * 1000);
	}

	return 0;
}

static int dpled_survey_find_size(struct dpled_survey *survey, struct dpled_error *err)
{
	bool from_zero = false;
	u32 i;

	for (i = 0; i < survey->count; i++) {
		const struct dpled_reading *reading = &survey->readings[i];

		survey->width = max(survey->width, reading->x + 1U);
		survey->height = max(survey->height, reading->y + 1U);
		from_zero |= !reading->x || !reading->y;
		if (survey->width * survey->height > DPLED_MAX_CANVAS_PIXELS)
			return dpled_fail(err, -ERANGE,
					  "line %u: makes the display %ux%u; allowed: up to %u pixels",
					  reading->line, survey->width, survey->height,
					  DPLED_MAX_CANVAS_PIXELS);
	}
	if (!from_zero)
		return dpled_fail(err, -EINVAL,
				  "no x or y is 0; allowed: pixels counted from 0, or a PANEL that gives the size");

	return 0;
}

static int dpled_survey_check_repeats(const struct dpled_survey *survey, struct dpled_error *err)
{
	u32 *lines = calloc(survey->width * survey->height, sizeof(*lines)), i;
	int ret = 0;

	if (!lines)
		return dpled_fail(err, -ENOMEM, "out of memory");

	for (i = 0; i < survey->count && !ret; i++) {
		const struct dpled_reading *reading = &survey->readings[i];
		u32 *line = &lines[reading->y * survey->width + reading->x];

		if (*line)
			ret = dpled_fail(err, -EINVAL,
					 "line %u: pixel %u, %u is on line %u too; allowed: each once",
					 reading->line, reading->x, reading->y, *line);
		*line = reading->line;
	}
	free(lines);

	return ret;
}

int dpled_survey_parse(struct dpled_survey *survey, const void *data, size_t length, u32 width,
		       u32 height, struct dpled_error *err)
{
	struct dpled_table table = {};
	struct dpled_bytes text;
	int ret;

	*survey = (struct dpled_survey){ .width = width, .height = height };
	ret = dpled_file_decode_text(&text, data, length, err);
	if (ret)
		return ret;

	ret = dpled_table_open(&table, (struct dpled_text){ text.data, text.length }, err) ?:
	      dpled_table_read(&table, survey, err) ?:
	      dpled_table_settle_doubts(&table, survey, err) ?:
	      (width ? 0 : dpled_survey_find_size(survey, err)) ?:
	      dpled_survey_check_repeats(survey, err);
	free(text.data);
	if (ret)
		dpled_survey_fini(survey);

	return ret;
}

void dpled_survey_fini(struct dpled_survey *survey)
{
	free(survey->readings);
	*survey = (struct dpled_survey){};
}

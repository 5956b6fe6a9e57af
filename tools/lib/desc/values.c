// SPDX-License-Identifier: GPL-2.0
/* Turns what is typed after an option into a property. The driver's core judges the result. */

#include "core/base/part.h"
#include "core/settings/setting.h"
#include "core/wire/rows.h"
#include "part_hint.h"
#include "values.h"

/* So that a list can be typed with commas, or pasted from a devicetree. */
#define DPLED_LIST_SEPARATORS	" \t\r\n,;:/<>()"

void dpled_desc_note(const struct dpled_desc *desc, const char *format, ...)
{
	struct dpled_error note;
	va_list args;

	va_start(args, format);
	vsnprintf(note.text, sizeof(note.text), format, args);
	va_end(args);
	if (desc->note)
		desc->note(note.text);
}

static int dpled_desc_put_cells(struct dpled_desc *desc, const char *property, const u32 *cells,
				size_t count, struct dpled_error *err)
{
	return dpled_node_set_cells(&desc->display, property, cells, count, desc->origin, err);
}

int dpled_option_string(struct dpled_desc *desc, const struct dpled_desc_option *option,
			const char *value, struct dpled_error *err)
{
	return dpled_node_set_string(&desc->display, option->property, value, desc->origin, err);
}

/* The core forgives "Frame_Sync", but the binding has one spelling. */
int dpled_option_word(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value));
	char word[sizeof("rgb,") * DPLED_MAX_MODULES] = "";
	size_t i, used = 0;

	for (i = 0; i < text.length && used < sizeof(word) - 1; i++)
		if (text.start[i] != ' ' || word[used - 1] != ',')
			word[used++] = strchr("_ ", text.start[i]) ? '-' :
								     tolower((u8)text.start[i]);

	return dpled_option_string(desc, option, word, err);
}

int dpled_option_switch(struct dpled_desc *desc, const struct dpled_desc_option *option,
			const char *value, struct dpled_error *err)
{
	return dpled_node_set(&desc->display, option->property, NULL, 0, desc->origin, err);
}

/* Takes 1800, 1.8k and 1k8, with or without the unit. */
static int dpled_option_ohms(struct dpled_text word, u32 *ohms)
{
	struct dpled_text rest;
	char decimal[24];

	if (!dpled_text_strip_suffix(&word, "ohms") && !dpled_text_strip_suffix(&word, "ohm"))
		dpled_text_strip_suffix(&word, "Ω");
	if (!memchr(word.start, 'k', word.length) && !memchr(word.start, 'K', word.length))
		return dpled_text_to_number(word, false, ohms);

	rest = word;
	word = dpled_text_cut(&rest, "kK");
	if (word.length + rest.length > sizeof(decimal) - 2)
		return -ERANGE;
	snprintf(decimal, sizeof(decimal), "%.*s%s%.*s", (int)word.length, word.start,
		 rest.length ? "." : "", (int)rest.length, rest.start);

	return dpled_text_to_number(dpled_text_of(decimal), true, ohms);
}

static int dpled_option_cell(struct dpled_text word, const char *property, u32 *cell)
{
	bool none = dpled_text_is(word, "-") || dpled_text_is(word, "none");

	if (none && !strcmp(property, "depuw,pin-map")) {
		*cell = DPLED_NO_PIN;
		return 0;
	}
	if (none && !strcmp(property, "depuw,module-positions")) {
		*cell = DPLED_NO_POSITION;
		return 0;
	}
	if (!strcmp(property, "depuw,resistor-ohms"))
		return dpled_option_ohms(word, cell);
	/* The backlight counts in thousandths. */
	if (!strcmp(property, "default-brightness") && dpled_text_strip_suffix(&word, "%")) {
		int ret = dpled_text_to_number(word, true, cell);

		*cell = DIV_ROUND_UP_ULL((u64)*cell, 100);
		return ret;
	}
	if (!strcmp(property, "depuw,pixel-runs") && word.start[0] == '-') {
		struct dpled_text digits = { word.start + 1, word.length - 1 };
		int ret = dpled_text_to_number(digits, false, cell);

		*cell = -*cell;
		return ret;
	}

	return dpled_text_to_number(word, false, cell);
}

/* The binding says "auto" or "none" by leaving the property out. */
static int dpled_option_unset(struct dpled_desc *desc, const char *name, struct dpled_error *err)
{
	const struct dpled_property *property = dpled_node_find(&desc->display, name);

	if (property && property->origin.rank <= desc->origin.rank)
		dpled_node_remove(&desc->display, name);

	return dpled_node_set(&desc->unset, name, NULL, 0, desc->origin, err);
}

int dpled_option_cells(struct dpled_desc *desc, const struct dpled_desc_option *option,
		       const char *value, struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(value), word;
	u32 cells[DPLED_NODE_MAX_CELLS + 1] = {}, count;
	struct dpled_text pasted = rest;

	if (dpled_text_is(rest, "none") &&
	    (dpled_property_flags(option->property) &
	     (DPLED_PROPERTY_SAME_CHIP | DPLED_PROPERTY_ANY_CHIP)))
		return dpled_option_unset(desc, option->property, err);

	/* A whole line of a devicetree, as decode prints it. */
	if (dpled_text_is(dpled_text_cut(&pasted, "="), option->property))
		rest = pasted;

	for (count = 0; count < ARRAY_SIZE(cells); count++) {
		word = dpled_text_word(&rest, DPLED_LIST_SEPARATORS);
		if (!word.length && count)
			break;
		if (!word.length || dpled_option_cell(word, option->property, &cells[count]))
			return dpled_fail(err, -EINVAL,
					  "%s is not understood; allowed: %s, as whole numbers from 0 up",
					  dpled_text_quote(word).text, option->argument);
	}

	return dpled_desc_put_cells(desc, option->property, cells, count, err);
}

int dpled_option_pair(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value)), rest = text;
	u32 cells[2];

	if (dpled_text_to_number(dpled_text_cut(&rest, "xX*,"), false, &cells[0]) ||
	    dpled_text_to_number(dpled_text_trim(rest), false, &cells[1]))
		return dpled_fail(err, -EINVAL,
				  "%s is not understood; allowed: two numbers, as %s",
				  dpled_text_quote(text).text, option->argument);

	return dpled_desc_put_cells(desc, option->property, cells, ARRAY_SIZE(cells), err);
}

/* Modules are marked 1/16, 16S or S16. */
int dpled_option_scan(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value)), rest = text;
	u32 scan;

	dpled_text_strip_suffix(&rest, "scan");
	rest = dpled_text_trim(rest);
	dpled_text_strip_suffix(&rest, "s");
	if (!strncmp(rest.start, "1/", 2) || !strncmp(rest.start, "1:", 2))
		dpled_text_cut(&rest, "/:");
	else if (tolower((u8)rest.start[0]) == 's')
		dpled_text_cut(&rest, "sS");

	if (dpled_text_to_number(dpled_text_trim(rest), false, &scan))
		return dpled_fail(err, -EINVAL,
				  "%s is not understood; allowed: one scan for all modules, as 16, 1/16 or 16S",
				  dpled_text_quote(text).text);

	return dpled_desc_put_cells(desc, option->property, &scan, 1, err);
}

int dpled_option_chip(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, struct dpled_error *err)
{
	const struct dpled_chip *chip = dpled_chip_find(value, err);
	const char *caution;
	char compatible[32];

	if (!chip) {
		dpled_part_hint(DPLED_PART_COLUMNS, value, err);
		return -EINVAL;
	}

	caution = dpled_part_caution(dpled_text_of(value), chip->name);
	if (caution)
		dpled_desc_note(desc, "%s %s", dpled_text_quote(dpled_text_of(value)).text,
				caution);
	snprintf(compatible, sizeof(compatible), "%s,%s", chip->vendor, chip->name);

	return dpled_option_string(desc, option, compatible, err);
}

int dpled_option_rows(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, struct dpled_error *err)
{
	const struct dpled_row_driver *rows = dpled_rows_find(value, err);

	if (!rows) {
		dpled_part_hint(DPLED_PART_ROWS, value, err);
		return -EINVAL;
	}

	return dpled_option_string(desc, option, rows->name, err);
}

int dpled_option_dclk(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value)), digits = text;
	u32 number = 0, unit = 1;
	u64 hz;
	int ret;

	/* The units are for thousandths. */
	dpled_text_strip_suffix(&digits, "hz");
	if (dpled_text_strip_suffix(&digits, "m"))
		unit = 1000;
	ret = dpled_text_to_number(dpled_text_trim(digits), unit > 1, &number);
	if (ret && unit == 1 && dpled_text_strip_suffix(&digits, "k"))
		ret = dpled_text_to_number(dpled_text_trim(digits), true, &number);

	hz = mul_u32_u32(number, unit);
	if (ret || hz < DPLED_MIN_DCLK_HZ || hz > DPLED_MAX_DCLK_HZ)
		return dpled_fail(err, ret ?: -ERANGE,
				  "%s is %s; allowed: %u to %u Hz, also written as 12.5M",
				  dpled_text_quote(text).text,
				  ret == -EINVAL ? "not understood" : "out of range",
				  DPLED_MIN_DCLK_HZ, DPLED_MAX_DCLK_HZ);
	number = hz;

	return dpled_desc_put_cells(desc, option->property, &number, 1, err);
}

int dpled_option_property(struct dpled_desc *desc, const struct dpled_desc_option *option,
			  const char *value, struct dpled_error *err)
{
	struct dpled_text rest = dpled_text_of(value), name = dpled_text_cut(&rest, "=");
	char property[sizeof(desc->display.properties->name) + 8], string[256];
	struct dpled_desc_option named = { .argument = "NAME=<N N...>", .property = property };
	int length = min(name.length, sizeof(property));

	snprintf(property, sizeof(property), "%.*s", length, name.start);
	if (!strchr(property, ',') && !dpled_property_find(name).name)
		snprintf(property, sizeof(property), "depuw,%.*s", length, name.start);
	if (!name.length || property[strspn(property, "abcdefghijklmnopqrstuvwxyz0123456789,-")])
		return dpled_fail(err, -EINVAL,
				  "%s is no property's name; allowed: %s, in lower case",
				  dpled_text_quote(name).text, option->argument);

	rest = dpled_text_trim(rest);
	dpled_text_strip_suffix(&rest, ";");
	if (!rest.length)
		return dpled_option_switch(desc, &named, NULL, err);
	if (strchr("<(-0123456789", rest.start[0]))
		return dpled_option_cells(desc, &named, rest.start, err);

	if (rest.length > 1 && rest.start[0] == '"' && dpled_text_strip_suffix(&rest, "\""))
		rest = (struct dpled_text){ rest.start + 1, rest.length - 1 };
	if (rest.length >= sizeof(string))
		return dpled_fail(err, -ERANGE, "the string is too long; allowed: %zu letters",
				  sizeof(string) - 1);
	snprintf(string, sizeof(string), "%.*s", (int)rest.length, rest.start);

	return dpled_option_string(desc, &named, string, err);
}

static const struct dpled_setting *dpled_option_setting_of(const struct dpled_desc_option *option)
{
	u32 i = 0;

	while (strcmp(dpled_setting_at(i)->property, option->property))
		i++;

	return dpled_setting_at(i);
}

/* Checked here, since the property's unit is not the one that was typed. */
static int dpled_option_decimal(const struct dpled_setting *setting, struct dpled_text word,
				u32 *cell, struct dpled_error *err)
{
	u32 step = max(DPLED_MILLI / setting->property_unit, 1U), milli = 0;
	struct dpled_text digits = word;
	char least[16], most[16];
	int ret;

	if (setting->property_unit == 1)
		dpled_text_strip_suffix(&digits, "%");
	ret = dpled_text_to_number(digits, true, &milli);
	*cell = mul_u32_u32(milli, setting->property_unit) / DPLED_MILLI;
	if (!ret && milli >= setting->min && milli <= setting->max && !(milli % step))
		return 0;

	dpled_text_print_milli(least, sizeof(least), roundup(setting->min, step));
	dpled_text_print_milli(most, sizeof(most), setting->max);

	return dpled_fail(err, ret ?: -ERANGE, "%s is %s; allowed: %s%s to %s",
			  dpled_text_quote(word).text,
			  ret == -EINVAL ? "not understood" : "out of range",
			  step > 1 ? "whole numbers from " : "", least, most);
}

int dpled_option_setting(struct dpled_desc *desc, const struct dpled_desc_option *option,
			 const char *value, struct dpled_error *err)
{
	const struct dpled_setting *setting = dpled_option_setting_of(option);
	struct dpled_text rest = dpled_text_trim(dpled_text_of(value));
	u32 cells[DPLED_COLOURS + 1], count = 0;
	int ret = 0;

	if (setting->choices)
		return dpled_option_word(desc, option, value, err);
	if (setting->zero && (dpled_text_is(rest, setting->zero) || dpled_text_is(rest, "0")))
		return dpled_option_unset(desc, option->property, err);
	if (setting->type == DPLED_SETTING_NUMBER)
		return dpled_option_cells(desc, option, value, err);

	do {
		struct dpled_text word = dpled_text_word(&rest, setting->per_colour ? " ,/" : " ");

		if (setting->type == DPLED_SETTING_DECIMAL)
			ret = dpled_option_decimal(setting, word, &cells[count], err);
		else if (dpled_text_to_bool(word, &cells[count]))
			ret = dpled_fail(err, -EINVAL,
					 "%s is not understood; allowed: off or on",
					 dpled_text_quote(word).text);
	} while (++count < ARRAY_SIZE(cells) && rest.length && !ret);

	return ret ?: dpled_desc_put_cells(desc, option->property, cells, count, err);
}

const char *dpled_desc_named_chip(const struct dpled_desc *desc)
{
	const struct dpled_property *compatible = dpled_node_find(&desc->display, "compatible");
	const char *name = dpled_node_string(&desc->display, "depuw,chip");

	if (name)
		return strcmp(name, "unknown") ? name : NULL;
	if (!compatible || compatible->origin.rank == DPLED_RANK_DEFAULT)
		return NULL;

	name = strchr(compatible->value, ',');

	return name ? name + 1 : NULL;
}

const struct dpled_chip *dpled_desc_chip(const struct dpled_desc *desc)
{
	struct dpled_error ignored;

	return dpled_chip_find(dpled_desc_named_chip(desc) ?: DPLED_DEFAULT_CHIP, &ignored) ?:
	       dpled_chip_find(DPLED_DEFAULT_CHIP, &ignored);
}

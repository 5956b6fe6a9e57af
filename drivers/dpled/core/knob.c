// SPDX-License-Identifier: GPL-2.0
/* Reading and writing one named setting, as text or as a property. */

#include "current.h"
#include "knob.h"
#include "rows.h"

#define DPLED_ROW_LIST_PROPERTY	"depuw,row-sequence"

const struct dpled_knob *dpled_knob_find(struct dpled_text name, u32 *colour)
{
	struct dpled_text stem = name;
	u32 i;

	for (*colour = 0; *colour < DPLED_COLOURS; (*colour)++) {
		stem = name;
		if (dpled_text_strip_suffix(&stem, dpled_colour_names[*colour]) &&
		    dpled_text_strip_suffix(&stem, "_"))
			break;
	}

	for (i = 0; i < DPLED_KNOBS; i++) {
		const struct dpled_knob *knob = &dpled_knobs[i];

		if (*colour == DPLED_ALL_COLOURS ? dpled_text_is(name, knob->name) :
		    knob->per_colour && dpled_text_is(stem, knob->name))
			return knob;
	}

	return NULL;
}

bool dpled_knob_exists(const struct dpled_knob *knob, const struct dpled_panel *panel)
{
	return (panel->chip->features & knob->needs) == knob->needs;
}

static int dpled_knob_check_exists(const struct dpled_knob *knob, const struct dpled_panel *panel,
				   const char *what, struct dpled_error *err)
{
	if (!dpled_knob_exists(knob, panel))
		return dpled_fail(err, -EINVAL, "%s: the %s has no such setting", what,
				  panel->chip->name);

	return 0;
}

static u32 dpled_knob_get(const struct dpled_knob *knob, const struct dpled_settings *settings,
			  u32 colour)
{
	if (!knob->per_colour)
		colour = 0;

	if (knob->address == DPLED_REG_GAIN)
		return dpled_gain_to_percent(dpled_gain_get(&settings->registers, colour));
	if (knob->address)
		return (settings->registers.value[knob->address][colour] & knob->mask) >>
		       __ffs(knob->mask);

	return ((const u32 *)((const u8 *)settings + knob->offset))[colour];
}

static void dpled_knob_put_bits(const struct dpled_knob *knob, struct dpled_registers *registers,
				u32 colour, u32 value)
{
	u8 *raw = &registers->value[knob->address][colour];

	*raw = (*raw & ~knob->mask) | value << __ffs(knob->mask);
}

/* The gain register means something else with each source, and the gain is to stay. */
static void dpled_knob_put_source(const struct dpled_knob *knob, struct dpled_registers *registers,
				  u32 value)
{
	struct dpled_registers old = *registers;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		dpled_knob_put_bits(knob, registers, c, value);
	for (c = 0; c < DPLED_COLOURS; c++)
		if (old.value[knob->address][c] != registers->value[knob->address][c])
			dpled_gain_set(registers, c, dpled_gain_get(&old, c));
}

static void dpled_knob_put(const struct dpled_knob *knob, struct dpled_settings *settings,
			   u32 colour, u32 value)
{
	struct dpled_registers *registers = &settings->registers;
	u32 c;

	if (knob->address == DPLED_REG_SOURCE && knob->mask == DPLED_SOURCE_INTERNAL) {
		dpled_knob_put_source(knob, registers, value);
		return;
	}

	for (c = 0; c < DPLED_COLOURS; c++) {
		if (knob->per_colour && colour != DPLED_ALL_COLOURS && colour != c)
			continue;

		/* Several bytes give the same gain, and a raw one is to stay as it was given. */
		if (knob->address == DPLED_REG_GAIN && value == dpled_knob_get(knob, settings, c))
			continue;

		if (knob->address == DPLED_REG_GAIN)
			dpled_gain_set(registers, c, dpled_gain_from_percent(value));
		else if (knob->address)
			dpled_knob_put_bits(knob, registers, c, value);
		else
			((u32 *)((u8 *)settings + knob->offset))[knob->per_colour ? c : 0] = value;
	}
}

static int dpled_knob_print_number(const struct dpled_knob *knob, u32 value, char *buf, size_t size)
{
	if (knob->type == DPLED_KNOB_DECIMAL)
		return dpled_text_print_milli(buf, size, value);

	return scnprintf(buf, size, "%u", value);
}

static int dpled_knob_parse_number(const struct dpled_knob *knob, struct dpled_text text,
				   u32 *value, struct dpled_error *err)
{
	struct dpled_text digits = text;
	char least[16], most[16];
	int ret;

	*value = 0;
	if (knob->zero && dpled_text_is(text, knob->zero))
		return 0;

	if (knob->property_unit == 1 && dpled_text_strip_suffix(&digits, "%"))
		digits = dpled_text_trim(digits);
	if (knob->type == DPLED_KNOB_SWITCH)
		ret = dpled_text_to_bool(digits, value);
	else
		ret = dpled_text_to_number(digits, knob->type == DPLED_KNOB_DECIMAL, value);
	if (!ret && *value <= knob->max && (*value >= knob->min || (!*value && knob->zero)))
		return 0;

	dpled_knob_print_number(knob, knob->min, least, sizeof(least));
	dpled_knob_print_number(knob, knob->max, most, sizeof(most));
	ret = dpled_fail(err, ret ?: -ERANGE, "%s: %s is %s; allowed: %s to %s",
			 knob->name, dpled_text_quote(text).text,
			 ret == -EINVAL ? "not understood" : "out of range", least, most);
	if (knob->zero)
		dpled_error_append(err, ", or %s", knob->zero);
	if (knob->type == DPLED_KNOB_SWITCH)
		dpled_error_append(err, ", off or on");

	return ret;
}

static int dpled_knob_put_rows(struct dpled_settings *settings, const char *what, u32 scan,
			       const u32 *rows, u32 count, struct dpled_error *err)
{
	u64 seen = 0;
	u32 i;

	for (i = 0; i < count && rows[i] < scan && !(seen & BIT_ULL(rows[i])); i++) {
		seen |= BIT_ULL(rows[i]);
		settings->row_order[i] = rows[i];
	}
	if (i != scan || count != scan)
		return dpled_fail(err, -EINVAL, "%s: allowed: each of the rows 0 to %u once", what,
				  scan - 1);

	return 0;
}

static int dpled_knob_parse_rows(const struct dpled_knob *knob, struct dpled_settings *settings,
				 u32 scan, struct dpled_text text, struct dpled_error *err)
{
	u32 rows[DPLED_MAX_SCAN + 1], count, kind;
	int ret;

	if (!dpled_text_choose(text, knob->name, knob->choices, &kind, err)) {
		dpled_row_order_fill(settings->row_order, scan, kind);
		return 0;
	}

	for (count = 0; text.length && count < ARRAY_SIZE(rows); count++)
		if (dpled_text_to_number(dpled_text_word(&text, " \t,;"), false, &rows[count]))
			rows[count] = U32_MAX;

	ret = dpled_knob_put_rows(settings, knob->name, scan, rows, count, err);
	if (ret)
		dpled_error_append(err, ", progressive or interlaced");

	return ret;
}

/* One value for all colours, or three in a row. */
static int dpled_knob_parse_colours(const struct dpled_knob *knob, struct dpled_settings *settings,
				    struct dpled_text text, struct dpled_error *err)
{
	struct dpled_text words[DPLED_COLOURS], rest = text;
	u32 value, c;
	int ret;

	for (c = 0; c < DPLED_COLOURS; c++)
		words[c] = dpled_text_word(&rest, " \t");

	for (c = 0; c < DPLED_COLOURS; c++) {
		bool three = words[DPLED_BLUE].length && !rest.length;

		ret = dpled_knob_parse_number(knob, three ? words[c] : text, &value, err);
		if (ret)
			return ret;
		dpled_knob_put(knob, settings, c, value);
	}

	return 0;
}

int dpled_knob_parse(const struct dpled_knob *knob, struct dpled_settings *settings,
		     const struct dpled_panel *panel, u32 colour, struct dpled_text text,
		     struct dpled_error *err)
{
	u32 value;
	int ret;

	ret = dpled_knob_check_exists(knob, panel, knob->name, err);
	if (ret)
		return ret;

	text = dpled_text_trim(text);
	if (knob->type == DPLED_KNOB_ROW_ORDER)
		return dpled_knob_parse_rows(knob, settings, panel->geometry.scan, text, err);
	if (knob->per_colour && colour == DPLED_ALL_COLOURS)
		return dpled_knob_parse_colours(knob, settings, text, err);

	if (knob->type == DPLED_KNOB_CHOICE)
		ret = dpled_text_choose(text, knob->name, knob->choices, &value, err);
	else
		ret = dpled_knob_parse_number(knob, text, &value, err);
	if (!ret)
		dpled_knob_put(knob, settings, colour, value);

	return ret;
}

static int dpled_knob_read_rows(const struct dpled_knob *knob, struct dpled_settings *settings,
				u32 scan, const struct dpled_props *props, struct dpled_error *err)
{
	u32 rows[DPLED_MAX_SCAN], kind = DPLED_ORDER_PROGRESSIVE;
	int ret;

	ret = dpled_prop_choice(props, knob->property, knob->choices, &kind, err);
	if (ret)
		return ret;
	dpled_row_order_fill(settings->row_order, scan, kind);

	ret = dpled_prop_list(props, DPLED_ROW_LIST_PROPERTY, rows, 1, DPLED_MAX_SCAN, err);
	if (ret <= 0)
		return ret;
	if (props->present(props, knob->property))
		return dpled_fail(err, -EINVAL, "%s: allowed: this or %s, not both",
				  DPLED_ROW_LIST_PROPERTY, knob->property);

	return dpled_knob_put_rows(settings, DPLED_ROW_LIST_PROPERTY, scan, rows, ret, err);
}

int dpled_knob_read_property(const struct dpled_knob *knob, struct dpled_settings *settings,
			     const struct dpled_panel *panel, const struct dpled_props *props,
			     struct dpled_error *err)
{
	u32 unit = knob->property_unit ?: DPLED_MILLI, values[DPLED_COLOURS], c;
	u32 least = DIV_ROUND_UP_ULL(mul_u32_u32(knob->min, unit), DPLED_MILLI);
	u32 most = div_u64(mul_u32_u32(knob->max, unit), DPLED_MILLI);
	int ret;

	if (knob->type == DPLED_KNOB_ROW_ORDER)
		return dpled_knob_read_rows(knob, settings, panel->geometry.scan, props, err);
	if (!props->present(props, knob->property))
		return 0;

	ret = dpled_knob_check_exists(knob, panel, knob->property, err);
	if (ret)
		return ret;

	if (knob->type == DPLED_KNOB_CHOICE)
		ret = dpled_prop_choice(props, knob->property, knob->choices, values, err);
	else if (knob->per_colour)
		ret = dpled_prop_colours(props, knob->property, least, most, values, err);
	else
		ret = dpled_prop_u32(props, knob->property, least, most, values, err);
	if (ret)
		return ret;

	for (c = 0; c < (knob->per_colour ? DPLED_COLOURS : 1); c++)
		dpled_knob_put(knob, settings, c,
			       div_u64(mul_u32_u32(values[c], DPLED_MILLI), unit));

	return 0;
}

static int dpled_knob_print_rows(const struct dpled_knob *knob, const u8 *order, u32 scan,
				 char *buf, size_t size)
{
	enum dpled_row_order kind = dpled_row_order_kind(order, scan);
	int length = 0;
	u32 line;

	if (kind != DPLED_ORDER_OTHER)
		return scnprintf(buf, size, "%s", knob->choices[kind]);

	for (line = 0; line < scan; line++)
		length += scnprintf(buf + length, size - length, "%s%u", line ? "," : "",
				    order[line]);

	return length;
}

int dpled_knob_print(const struct dpled_knob *knob, const struct dpled_settings *settings,
		     const struct dpled_panel *panel, u32 colour, char *buf, size_t size)
{
	int length = 0;
	u32 value;

	if (knob->type == DPLED_KNOB_ROW_ORDER)
		return dpled_knob_print_rows(knob, settings->row_order, panel->geometry.scan, buf,
					     size);

	if (knob->per_colour && colour == DPLED_ALL_COLOURS) {
		for (colour = 0; colour < DPLED_COLOURS; colour++) {
			length += scnprintf(buf + length, size - length, "%s", colour ? " " : "");
			length += dpled_knob_print_number(knob,
							  dpled_knob_get(knob, settings, colour),
							  buf + length, size - length);
		}
		return length;
	}

	value = dpled_knob_get(knob, settings, colour);
	if (knob->type == DPLED_KNOB_CHOICE)
		return scnprintf(buf, size, "%s", knob->choices[value]);
	if (!value && knob->zero)
		return scnprintf(buf, size, "%s", knob->zero);

	return dpled_knob_print_number(knob, value, buf, size);
}

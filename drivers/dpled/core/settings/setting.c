// SPDX-License-Identifier: GPL-2.0
/* Reading and writing one named setting, as text or as a property. */

#include "core/wire/rows.h"
#include "setting.h"

#define DPLED_ROW_LIST_PROPERTY	"depuw,row-sequence"

const struct dpled_setting *dpled_setting_find(struct dpled_text name, u32 *colour)
{
	const struct dpled_setting *setting;
	struct dpled_text stem = name;
	u32 i;

	for (*colour = 0; *colour < DPLED_COLOURS; (*colour)++) {
		stem = name;
		if (dpled_text_strip_suffix(&stem, dpled_colour_names[*colour]) &&
		    dpled_text_strip_suffix(&stem, "_"))
			break;
	}

	for (i = 0; (setting = dpled_setting_at(i)); i++) {
		if (*colour == DPLED_ALL_COLOURS ? dpled_text_is(name, setting->name) :
		    setting->per_colour && dpled_text_is(stem, setting->name))
			return setting;
	}

	return NULL;
}

static int dpled_setting_check_exists(const struct dpled_setting *setting,
				      const struct dpled_panel *panel, const char *what,
				      struct dpled_error *err)
{
	if (!dpled_chip_has_setting(panel->chip, setting))
		return dpled_fail(err, -EINVAL, "%s: the %s has no such setting", what,
				  panel->chip->name);

	return 0;
}

static u32 dpled_setting_get(const struct dpled_setting *setting,
			     const struct dpled_settings *settings, u32 colour)
{
	if (!setting->per_colour)
		colour = 0;

	if (setting->get)
		return setting->get(&settings->registers, colour);
	if (setting->address)
		return (settings->registers.value[setting->address][colour] & setting->mask) >>
		       __ffs(setting->mask);

	return ((const u32 *)((const u8 *)settings + setting->offset))[colour];
}

static bool dpled_setting_differs(const struct dpled_setting *setting,
				  const struct dpled_settings *a, const struct dpled_settings *b)
{
	u32 c;

	if (setting->type == DPLED_SETTING_ROW_ORDER)
		return memcmp(a->row_order, b->row_order, sizeof(a->row_order));

	for (c = 0; c < DPLED_COLOURS; c++)
		if (dpled_setting_get(setting, a, c) != dpled_setting_get(setting, b, c))
			return true;

	return false;
}

enum dpled_change dpled_settings_change(const struct dpled_panel *panel,
					const struct dpled_settings *from,
					const struct dpled_settings *to)
{
	enum dpled_change change = DPLED_CHANGE_SEAMLESS;
	const struct dpled_setting *setting;
	u32 i;

	for (i = 0; (setting = dpled_setting_at(i)); i++)
		if (setting->change < change && dpled_chip_has_setting(panel->chip, setting) &&
		    dpled_setting_differs(setting, from, to))
			change = setting->change;

	return change;
}

static void dpled_setting_put_bits(const struct dpled_setting *setting,
				   struct dpled_registers *registers, u32 colour, u32 value)
{
	u8 *raw = &registers->value[setting->address][colour];

	*raw = (*raw & ~setting->mask) | value << __ffs(setting->mask);
}

static void dpled_setting_put(const struct dpled_setting *setting, struct dpled_settings *settings,
			      u32 colour, u32 value)
{
	struct dpled_registers *registers = &settings->registers;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++) {
		if (setting->per_colour && colour != DPLED_ALL_COLOURS && colour != c)
			continue;

		if (setting->put)
			setting->put(registers, c, value);
		else if (setting->address)
			dpled_setting_put_bits(setting, registers, c, value);
		else
			((u32 *)((u8 *)settings + setting->offset))[setting->per_colour ? c : 0] =
				value;
	}
}

static int dpled_setting_print_number(const struct dpled_setting *setting, u32 value, char *buf,
				      size_t size)
{
	if (setting->type == DPLED_SETTING_DECIMAL)
		return dpled_text_print_milli(buf, size, value);

	return scnprintf(buf, size, "%u", value);
}

static int dpled_setting_parse_number(const struct dpled_setting *setting, struct dpled_text text,
				      u32 *value, struct dpled_error *err)
{
	struct dpled_text digits = text;
	char least[16], most[16];
	int ret;

	*value = 0;
	if (setting->zero && dpled_text_is(text, setting->zero))
		return 0;

	if (setting->property_unit == 1 && dpled_text_strip_suffix(&digits, "%"))
		digits = dpled_text_trim(digits);
	if (setting->type == DPLED_SETTING_SWITCH)
		ret = dpled_text_to_bool(digits, value);
	else
		ret = dpled_text_to_number(digits, setting->type == DPLED_SETTING_DECIMAL, value);
	if (!ret && *value <= setting->max &&
	    (*value >= setting->min || (!*value && setting->zero)))
		return 0;

	dpled_setting_print_number(setting, setting->min, least, sizeof(least));
	dpled_setting_print_number(setting, setting->max, most, sizeof(most));
	ret = dpled_fail(err, ret ?: -ERANGE, "%s: %s is %s; allowed: %s to %s",
			 setting->name, dpled_text_quote(text).text,
			 ret == -EINVAL ? "not understood" : "out of range", least, most);
	if (setting->zero)
		dpled_error_append(err, ", or %s", setting->zero);
	if (setting->type == DPLED_SETTING_SWITCH)
		dpled_error_append(err, ", off or on");

	return ret;
}

static int dpled_setting_put_rows(struct dpled_settings *settings, const char *what, u32 scan,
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

static int dpled_setting_parse_rows(const struct dpled_setting *setting,
				    struct dpled_settings *settings, u32 scan,
				    struct dpled_text text, struct dpled_error *err)
{
	u32 rows[DPLED_MAX_SCAN + 1], count, kind;
	int ret;

	if (!dpled_text_choose(text, setting->name, setting->choices, &kind, err)) {
		dpled_row_order_fill(settings->row_order, scan, kind);
		return 0;
	}

	for (count = 0; text.length && count < ARRAY_SIZE(rows); count++)
		if (dpled_text_to_number(dpled_text_word(&text, " \t,;"), false, &rows[count]))
			rows[count] = U32_MAX;

	ret = dpled_setting_put_rows(settings, setting->name, scan, rows, count, err);
	if (ret)
		dpled_error_append(err, ", progressive or interlaced");

	return ret;
}

/* One value for all colours, or three in a row. */
static int dpled_setting_parse_colours(const struct dpled_setting *setting,
				       struct dpled_settings *settings, struct dpled_text text,
				       struct dpled_error *err)
{
	struct dpled_text words[DPLED_COLOURS], rest = text;
	u32 value, c;
	int ret;

	for (c = 0; c < DPLED_COLOURS; c++)
		words[c] = dpled_text_word(&rest, " \t");

	for (c = 0; c < DPLED_COLOURS; c++) {
		bool three = words[DPLED_BLUE].length && !rest.length;

		ret = dpled_setting_parse_number(setting, three ? words[c] : text, &value, err);
		if (ret)
			return ret;
		dpled_setting_put(setting, settings, c, value);
	}

	return 0;
}

int dpled_setting_parse(const struct dpled_setting *setting, struct dpled_settings *settings,
			const struct dpled_panel *panel, u32 colour, struct dpled_text text,
		     struct dpled_error *err)
{
	u32 value;
	int ret;

	ret = dpled_setting_check_exists(setting, panel, setting->name, err);
	if (ret)
		return ret;

	text = dpled_text_trim(text);
	if (setting->type == DPLED_SETTING_ROW_ORDER)
		return dpled_setting_parse_rows(setting, settings, panel->geometry.scan, text, err);
	if (setting->per_colour && colour == DPLED_ALL_COLOURS)
		return dpled_setting_parse_colours(setting, settings, text, err);

	if (setting->type == DPLED_SETTING_CHOICE)
		ret = dpled_text_choose(text, setting->name, setting->choices, &value, err);
	else
		ret = dpled_setting_parse_number(setting, text, &value, err);
	if (!ret)
		dpled_setting_put(setting, settings, colour, value);

	return ret;
}

static int dpled_setting_read_rows(const struct dpled_setting *setting,
				   struct dpled_settings *settings, u32 scan,
				   const struct dpled_props *props, struct dpled_error *err)
{
	u32 rows[DPLED_MAX_SCAN], kind = DPLED_ORDER_PROGRESSIVE;
	int ret;

	ret = dpled_prop_choice(props, setting->property, setting->choices, &kind, err);
	if (ret)
		return ret;
	dpled_row_order_fill(settings->row_order, scan, kind);

	ret = dpled_prop_list(props, DPLED_ROW_LIST_PROPERTY, rows, 1, DPLED_MAX_SCAN, err);
	if (ret <= 0)
		return ret;
	if (props->present(props, setting->property))
		return dpled_fail(err, -EINVAL, "%s: allowed: this or %s, not both",
				  DPLED_ROW_LIST_PROPERTY, setting->property);

	return dpled_setting_put_rows(settings, DPLED_ROW_LIST_PROPERTY, scan, rows, ret, err);
}

int dpled_setting_read_property(const struct dpled_setting *setting,
				struct dpled_settings *settings, const struct dpled_panel *panel,
				const struct dpled_props *props, struct dpled_error *err)
{
	u32 unit = setting->property_unit ?: DPLED_MILLI, values[DPLED_COLOURS], c;
	u32 least = DIV_ROUND_UP_ULL(mul_u32_u32(setting->min, unit), DPLED_MILLI);
	u32 most = div_u64(mul_u32_u32(setting->max, unit), DPLED_MILLI);
	int ret;

	if (setting->type == DPLED_SETTING_ROW_ORDER)
		return dpled_setting_read_rows(setting, settings, panel->geometry.scan, props, err);
	if (!props->present(props, setting->property))
		return 0;

	ret = dpled_setting_check_exists(setting, panel, setting->property, err);
	if (ret)
		return ret;

	if (setting->type == DPLED_SETTING_CHOICE)
		ret = dpled_prop_choice(props, setting->property, setting->choices, values, err);
	else if (setting->per_colour)
		ret = dpled_prop_colours(props, setting->property, least, most, values, err);
	else
		ret = dpled_prop_u32(props, setting->property, least, most, values, err);
	if (ret)
		return ret;

	for (c = 0; c < (setting->per_colour ? DPLED_COLOURS : 1); c++)
		dpled_setting_put(setting, settings, c,
				  div_u64(mul_u32_u32(values[c], DPLED_MILLI), unit));

	return 0;
}

static int dpled_setting_print_rows(const struct dpled_setting *setting, const u8 *order, u32 scan,
				    char *buf, size_t size)
{
	enum dpled_row_order kind = dpled_row_order_kind(order, scan);
	int length = 0;
	u32 line;

	if (kind != DPLED_ORDER_OTHER)
		return scnprintf(buf, size, "%s", setting->choices[kind]);

	for (line = 0; line < scan; line++)
		length += scnprintf(buf + length, size - length, "%s%u", line ? "," : "",
				    order[line]);

	return length;
}

int dpled_setting_print(const struct dpled_setting *setting, const struct dpled_settings *settings,
			const struct dpled_panel *panel, u32 colour, char *buf, size_t size)
{
	int length = 0;
	u32 value;

	if (setting->type == DPLED_SETTING_ROW_ORDER)
		return dpled_setting_print_rows(setting, settings->row_order, panel->geometry.scan,
						buf, size);

	if (setting->per_colour && colour == DPLED_ALL_COLOURS) {
		for (colour = 0; colour < DPLED_COLOURS; colour++) {
			length += scnprintf(buf + length, size - length, "%s", colour ? " " : "");
			length += dpled_setting_print_number(setting,
						     dpled_setting_get(setting, settings, colour),
						     buf + length, size - length);
		}
		return length;
	}

	value = dpled_setting_get(setting, settings, colour);
	if (setting->type == DPLED_SETTING_CHOICE)
		return scnprintf(buf, size, "%s", setting->choices[value]);
	if (!value && setting->zero)
		return scnprintf(buf, size, "%s", setting->zero);

	return dpled_setting_print_number(setting, value, buf, size);
}

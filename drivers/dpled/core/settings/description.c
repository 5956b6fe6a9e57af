// SPDX-License-Identifier: GPL-2.0
/*
 * A display's properties as text. Stock kernels cannot change their devicetree
 * from user space, so this is how a display is described at run time.
 *
 * A software node would not do: it does not check types, so a number that is
 * written where a string belongs would be followed as a pointer.
 */

#include "description.h"

#define DPLED_BLANKS		" \t\r"
/* Every setting and a whole set of registers take less than this. */
#define DPLED_MOST_KEPT_BYTES	8192

struct dpled_line dpled_line_parse(const char *at)
{
	const char *equals = strchrnul(at, '=');
	struct dpled_line line = {
		.name = dpled_text_trim((struct dpled_text){ at, equals - at }),
		.value = *equals ? equals + 1 : equals,
	};

	line.value += strspn(line.value, DPLED_BLANKS);
	if (line.name.start[0] == '#')
		line.name.length = 0;
	line.deletes = dpled_text_is(dpled_text_trim(dpled_text_of(line.value)), DPLED_NONE) &&
		       dpled_property_find(line.name).type == DPLED_PROPERTY_CELLS;

	return line;
}

bool dpled_line_take_cell(struct dpled_text *rest, u32 *cell)
{
	return !dpled_text_to_number(dpled_text_word(rest, DPLED_BLANKS), false, cell);
}

/* The value in the first line from @at on that has @name; NULL if there is none. */
static const char *dpled_description_find(const struct dpled_props *props, const char *at,
					  const char *name)
{
	const struct dpled_description *description = container_of(props, struct dpled_description,
								   props);

	for (at = at ?: description->text; at < dpled_description_end(description);
	     at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);

		if (!line.deletes && dpled_text_is(line.name, name))
			return line.value;
	}

	return NULL;
}

/* Stores the first @room numbers of a property, and returns how many it has. */
static int dpled_description_cells(const struct dpled_props *props, const char *name, u32 *cells,
				   size_t room)
{
	const char *value = dpled_description_find(props, NULL, name);
	size_t count = 0;

	if (!value)
		return -EINVAL;

	do {
		struct dpled_text rest = dpled_text_of(value), word;
		u32 cell;

		for (; (word = dpled_text_word(&rest, DPLED_BLANKS)).length; count++) {
			if (dpled_text_to_number(word, false, &cell))
				return -EINVAL;
			if (count < room)
				cells[count] = cell;
		}
		value = dpled_description_find(props, dpled_line_next(value), name);
	} while (value && !strcmp(name, DPLED_REGISTERS_PROPERTY));

	return count;
}

static bool dpled_description_present(const struct dpled_props *props, const char *name)
{
	return dpled_description_find(props, NULL, name);
}

static int dpled_description_count_cells(const struct dpled_props *props, const char *name)
{
	return dpled_description_cells(props, name, NULL, 0);
}

static int dpled_description_read_cells(const struct dpled_props *props, const char *name,
					u32 *cells, size_t count)
{
	int found = dpled_description_cells(props, name, cells, count);

	return found < 0 || (size_t)found < count ? -EINVAL : 0;
}

static int dpled_description_read_string(const struct dpled_props *props, const char *name,
					 const char **value)
{
	const char *found = dpled_description_find(props, NULL, name);

	if (!found || !*found)
		return -EINVAL;
	*value = found;

	return 0;
}

struct dpled_description *dpled_description_create(const char *text, size_t length)
{
	size_t room = max_t(size_t, length, DPLED_MAX_DESCRIPTION) + DPLED_MOST_KEPT_BYTES, i;
	struct dpled_description *description;

	description = kvzalloc(sizeof(*description) + room + 1, GFP_KERNEL);
	if (!description)
		return NULL;

	description->props = (struct dpled_props){
		.present = dpled_description_present,
		.count_cells = dpled_description_count_cells,
		.read_cells = dpled_description_read_cells,
		.read_string = dpled_description_read_string,
	};
	description->room = room;
	for (i = 0; i < length; i++)
		if (text[i] != '\r' || i + 1 == length || text[i + 1] != '\n')
			description->text[description->length++] = text[i] == '\n' ? '\0' : text[i];

	return description;
}

char *dpled_description_add(struct dpled_description *description, const char *format, ...)
{
	size_t start = description->length, length;
	va_list args;

	/* The last line may lack its newline. */
	if (start && description->text[start - 1])
		start++;

	va_start(args, format);
	length = vsnprintf(description->text + start, description->room - start, format, args);
	va_end(args);

	if (start + length < description->room) {
		description->length = start + length + 1;
	} else {
		description->text[start] = '\0';
		description->overflowed = true;
	}

	return description->text + start;
}

static int dpled_description_add_cells(struct dpled_description *description,
				       const struct dpled_props *props, const char *name)
{
	int count = max(props->count_cells(props, name), 0), length = 0, i;
	size_t size = count * sizeof(" 4294967295") + 1;
	u32 *cells = kvcalloc(count + 1, sizeof(*cells), GFP_KERNEL);
	char *text = kvzalloc(size, GFP_KERNEL);
	int ret = cells && text ? 0 : -ENOMEM;

	if (!ret && count && !props->read_cells(props, name, cells, count))
		for (i = 0; i < count; i++)
			length += scnprintf(text + length, size - length, " %u", cells[i]);
	if (!ret)
		dpled_description_add(description, "%s =%s", name, text);
	kvfree(text);
	kvfree(cells);

	return ret;
}

int dpled_description_add_props(struct dpled_description *description,
				const struct dpled_props *props)
{
	struct dpled_property_info info;
	int ret = 0;
	u32 i;

	for (i = 0; !ret && (info = dpled_property_at(i)).name; i++) {
		const char *string = "";

		if ((info.flags & (DPLED_PROPERTY_FIRMWARE | DPLED_PROPERTY_LINK)) ||
		    !props->present(props, info.name))
			continue;

		if (info.type == DPLED_PROPERTY_STRING)
			props->read_string(props, info.name, &string);
		if (info.type == DPLED_PROPERTY_CELLS)
			ret = dpled_description_add_cells(description, props, info.name);
		else
			dpled_description_add(description, "%s = %s", info.name, string);
	}

	return ret;
}

int dpled_description_check_names(const struct dpled_description *description,
				  struct dpled_error *err)
{
	const char *at;
	u32 number = 0;

	for (at = description->text; at < dpled_description_end(description);
	     at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);

		number++;
		if (line.name.length && !dpled_property_find(line.name).name)
			return dpled_fail(err, -EINVAL,
					  "line %u: %s is no property; allowed: those of the binding",
					  number, dpled_text_quote(line.name).text);
	}

	return 0;
}

const struct dpled_chip *dpled_description_compatible(const struct dpled_description *description,
						      struct dpled_error *err)
{
	const char *value = dpled_description_find(&description->props, NULL, "compatible");
	struct dpled_text name = dpled_text_trim(dpled_text_of(value ?: ""));
	struct dpled_text vendor = dpled_text_cut(&name, ",");
	const struct dpled_chip *chip;
	u32 i;

	for (i = 0; (chip = dpled_chip_at(i)); i++)
		if (dpled_text_is(vendor, chip->vendor) && dpled_text_is(name, chip->name))
			return chip;

	chip = dpled_chip_at(0);
	dpled_fail(err, -EINVAL,
		   "compatible: missing or unknown; allowed: a chip of the binding, such as %s,%s",
		   chip->vendor, chip->name);

	return NULL;
}

const char *dpled_description_kept(const struct dpled_description *description)
{
	const char *at;

	for (at = description->text; at < dpled_description_end(description);
	     at = dpled_line_next(at))
		if (!strcmp(at, DPLED_KEPT_HEADING))
			return at;

	return dpled_description_end(description);
}

bool dpled_description_mentions(const struct dpled_description *description, const char *end,
				const char *name)
{
	const char *at;

	for (at = description->text; at < end; at = dpled_line_next(at))
		if (dpled_text_is(dpled_line_parse(at).name, name))
			return true;

	return false;
}

bool dpled_description_has_register(const struct dpled_description *description, const char *end,
				    u32 address)
{
	const char *at;

	for (at = description->text; at < end; at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);
		struct dpled_text rest = dpled_text_of(line.value);
		u32 i, cell;

		if (!dpled_text_is(line.name, DPLED_REGISTERS_PROPERTY))
			continue;
		for (i = 0; dpled_line_take_cell(&rest, &cell); i++)
			if (!(i % DPLED_REGISTER_CELLS) && cell == address)
				return true;
	}

	return false;
}

bool dpled_description_drops_registers(const struct dpled_description *description,
				       const char *end)
{
	const char *at;

	for (at = description->text; at < end; at = dpled_line_next(at)) {
		struct dpled_line line = dpled_line_parse(at);

		if (line.deletes && dpled_text_is(line.name, DPLED_REGISTERS_PROPERTY))
			return true;
	}

	return false;
}

bool dpled_description_decides(const struct dpled_description *description, const char *end,
			       const struct dpled_property_info *info)
{
	const struct dpled_setting *setting = info->setting;

	if (setting && setting->type == DPLED_SETTING_ROW_ORDER &&
	    dpled_description_mentions(description, end, "depuw,row-sequence"))
		return true;

	return dpled_description_mentions(description, end, info->name) ||
	       (setting && setting->address &&
		dpled_description_has_register(description, end, setting->address));
}

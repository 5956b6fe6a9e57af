// SPDX-License-Identifier: GPL-2.0
/* Typed, range-checked reading of properties. */

#include "props.h"
#include "text.h"

static int dpled_prop_in_range(const char *name, u32 value, u32 min, u32 max,
			       struct dpled_error *err)
{
	if (value < min || value > max)
		return dpled_fail(err, -ERANGE, "%s: %u is out of range; allowed: %u to %u",
				  name, value, min, max);

	return 0;
}

int dpled_prop_u32(const struct dpled_props *props, const char *name, u32 min, u32 max,
		   u32 *value, struct dpled_error *err)
{
	u32 cell;
	int ret;

	if (!props->present(props, name))
		return 0;

	if (props->count_cells(props, name) != 1 || props->read_cells(props, name, &cell, 1))
		return dpled_fail(err, -EINVAL, "%s: must be one number; allowed: %u to %u",
				  name, min, max);

	ret = dpled_prop_in_range(name, cell, min, max, err);
	if (!ret)
		*value = cell;

	return ret;
}

int dpled_prop_required_u32(const struct dpled_props *props, const char *name, u32 min, u32 max,
			    u32 *value, struct dpled_error *err)
{
	if (!props->present(props, name))
		return dpled_fail(err, -EINVAL, "%s: missing; allowed: %u to %u", name, min, max);

	return dpled_prop_u32(props, name, min, max, value, err);
}

int dpled_prop_string(const struct dpled_props *props, const char *name, const char **value,
		      struct dpled_error *err)
{
	if (props->present(props, name) && props->read_string(props, name, value))
		return dpled_fail(err, -EINVAL, "%s: must be a string", name);

	return 0;
}

int dpled_prop_choice(const struct dpled_props *props, const char *name,
		      const char *const *names, u32 *index, struct dpled_error *err)
{
	const char *value;

	if (!props->present(props, name))
		return 0;

	if (props->read_string(props, name, &value))
		value = "";

	return dpled_text_choose(dpled_text_of(value), name, names, index, err);
}

int dpled_prop_colours(const struct dpled_props *props, const char *name, u32 min, u32 max,
		       u32 values[DPLED_COLOURS], struct dpled_error *err)
{
	u32 cells[DPLED_COLOURS];
	int count, i, ret;

	if (!props->present(props, name))
		return 0;

	count = props->count_cells(props, name);
	if ((count != 1 && count != DPLED_COLOURS) || props->read_cells(props, name, cells, count))
		return dpled_fail(err, -EINVAL,
				  "%s: must be one number, or three for red, green and blue; allowed: %u to %u",
				  name, min, max);

	for (i = 0; i < count; i++) {
		ret = dpled_prop_in_range(name, cells[i], min, max, err);
		if (ret)
			return ret;
	}

	for (i = 0; i < DPLED_COLOURS; i++)
		values[i] = cells[i % count];

	return 0;
}

int dpled_prop_list(const struct dpled_props *props, const char *name, u32 *cells,
		    u32 entry_cells, u32 max_entries, struct dpled_error *err)
{
	int count;

	if (!props->present(props, name))
		return 0;

	count = props->count_cells(props, name);
	if (count > 0 && !(count % entry_cells) && count / entry_cells <= max_entries &&
	    !props->read_cells(props, name, cells, count))
		return count / entry_cells;

	if (max_entries == 1)
		return dpled_fail(err, -EINVAL, "%s: wrong length; allowed: %u numbers", name,
				  entry_cells);
	if (entry_cells == 1)
		return dpled_fail(err, -EINVAL, "%s: wrong length; allowed: 1 to %u numbers", name,
				  max_entries);

	return dpled_fail(err, -EINVAL,
			  "%s: wrong length; allowed: 1 to %u entries of %u numbers each", name,
			  max_entries, entry_cells);
}

int dpled_prop_long_list(const struct dpled_props *props, const char *name, u32 **cells,
			 u32 entry_cells, u32 max_entries, struct dpled_error *err)
{
	*cells = NULL;
	if (!props->present(props, name))
		return 0;

	*cells = kvcalloc(max_entries * entry_cells, sizeof(**cells), GFP_KERNEL);
	if (!*cells)
		return dpled_fail(err, -ENOMEM, "%s: out of memory", name);

	return dpled_prop_list(props, name, *cells, entry_cells, max_entries, err);
}

int dpled_prop_pair(const struct dpled_props *props, const char *name, const char *meaning,
		    u32 min, u32 max, u32 values[2], struct dpled_error *err)
{
	u32 cells[2];
	int ret;

	if (!props->present(props, name))
		return 0;

	if (props->count_cells(props, name) != 2 || props->read_cells(props, name, cells, 2))
		return dpled_fail(err, -EINVAL, "%s: must be two numbers, %s; allowed: %u to %u",
				  name, meaning, min, max);

	ret = dpled_prop_in_range(name, cells[0], min, max, err) ?:
	      dpled_prop_in_range(name, cells[1], min, max, err);
	if (!ret)
		memcpy(values, cells, sizeof(cells));

	return ret;
}

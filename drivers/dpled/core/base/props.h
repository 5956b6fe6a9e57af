/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PROPS_H
#define DPLED_PROPS_H

#include "base.h"

/**
 * struct dpled_props - the properties of one node, wherever they are kept
 * @present: whether the property exists
 * @count_cells: its number of 32-bit cells, or a negative error
 * @read_cells: reads its first @count cells; 0 or a negative error
 * @read_string: points @value at its first string; 0 or a negative error
 *
 * The driver backs this with a fwnode and the tools with libfdt, so that both
 * accept and refuse the same things in the same words.
 */
struct dpled_props {
	bool (*present)(const struct dpled_props *props, const char *name);
	int (*count_cells)(const struct dpled_props *props, const char *name);
	int (*read_cells)(const struct dpled_props *props, const char *name, u32 *cells,
			  size_t count);
	int (*read_string)(const struct dpled_props *props, const char *name, const char **value);
};

/* An absent property leaves the value alone and is no error, unless it is required. */
int dpled_prop_u32(const struct dpled_props *props, const char *name, u32 min, u32 max,
		   u32 *value, struct dpled_error *err);
int dpled_prop_required_u32(const struct dpled_props *props, const char *name, u32 min, u32 max,
			    u32 *value, struct dpled_error *err);
int dpled_prop_string(const struct dpled_props *props, const char *name, const char **value,
		      struct dpled_error *err);

/* @names ends with NULL. */
int dpled_prop_choice(const struct dpled_props *props, const char *name,
		      const char *const *names, u32 *index, struct dpled_error *err);

/* One cell for all colours, or one each for red, green and blue. */
int dpled_prop_colours(const struct dpled_props *props, const char *name, u32 min, u32 max,
		       u32 values[DPLED_COLOURS], struct dpled_error *err);

/* Reads up to @max_entries of @entry_cells each. Returns how many, 0 if absent. */
int dpled_prop_list(const struct dpled_props *props, const char *name, u32 *cells,
		    u32 entry_cells, u32 max_entries, struct dpled_error *err);

/* Likewise, for lists too long for the stack. The caller always frees *@cells with kvfree(). */
int dpled_prop_long_list(const struct dpled_props *props, const char *name, u32 **cells,
			 u32 entry_cells, u32 max_entries, struct dpled_error *err);

/* Two cells, such as a width and a height; @meaning says which, for the refusal. */
int dpled_prop_pair(const struct dpled_props *props, const char *name, const char *meaning,
		    u32 min, u32 max, u32 values[2], struct dpled_error *err);

#endif

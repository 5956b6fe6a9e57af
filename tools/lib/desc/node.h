/* SPDX-License-Identifier: GPL-2.0 */
/* A devicetree node's properties, while they are gathered from options or files. */
#ifndef DPLED_NODE_H
#define DPLED_NODE_H

#include "core/base/props.h"
#include "core/settings/property_table.h"

#define DPLED_NODE_MAX_PROPERTIES	128
#define DPLED_NODE_MAX_CELLS		2048

/* Who asked for a property. It is replaced only by one of the same rank or higher. */
enum dpled_rank {
	DPLED_RANK_DEFAULT,
	DPLED_RANK_SUGGESTED,
	DPLED_RANK_TYPED,
};

/**
 * struct dpled_origin - where a property came from
 * @flag: the option to blame for it, without its dashes; NULL to name the property itself
 * @rank: how firmly it was asked for
 */
struct dpled_origin {
	const char *flag;
	enum dpled_rank rank;
};

/*
 * @value is in the flattened form: big-endian cells, or strings with their NULs.
 * Its last @kept_bytes were not asked for, but stay from an earlier description.
 */
struct dpled_property {
	char name[48];
	void *value;
	size_t length;
	size_t kept_bytes;
	struct dpled_origin origin;
};

/* A zeroed node is empty. */
struct dpled_node {
	struct dpled_property properties[DPLED_NODE_MAX_PROPERTIES];
	u32 count;
};

void dpled_node_fini(struct dpled_node *node);
const struct dpled_property *dpled_node_find(const struct dpled_node *node, const char *name);
void dpled_node_remove(struct dpled_node *node, const char *name);

/* A length of 0 makes a boolean. */
int dpled_node_set(struct dpled_node *node, const char *name, const void *value, size_t length,
		   struct dpled_origin origin, struct dpled_error *err);
int dpled_node_set_cells(struct dpled_node *node, const char *name, const u32 *cells, size_t count,
			 struct dpled_origin origin, struct dpled_error *err);
int dpled_node_set_string(struct dpled_node *node, const char *name, const char *string,
			  struct dpled_origin origin, struct dpled_error *err);

/* Copies a property from @props, if it is there. */
int dpled_node_set_from(struct dpled_node *node, const struct dpled_props *props,
			const struct dpled_property_info *info, struct dpled_origin origin,
			struct dpled_error *err);
void dpled_node_mark_kept(struct dpled_node *node, const char *name, size_t given_bytes);

/* Cell @index of a property, or @fallback if there is no such cell. */
u32 dpled_node_cell(const struct dpled_node *node, const char *name, size_t index, u32 fallback);
/* NULL if the property is absent or no string. */
const char *dpled_node_string(const struct dpled_node *node, const char *name);

/* A node as the core sees it, which notes the properties that the core has @asked for. */
struct dpled_node_props {
	struct dpled_props props;
	const struct dpled_node *node;
	bool asked[DPLED_NODE_MAX_PROPERTIES];
};

const struct dpled_props *dpled_node_props_init(struct dpled_node_props *props,
						const struct dpled_node *node);

/* Prints the properties as source, one a line, each after @depth tabs. */
void dpled_node_print(const struct dpled_node *node, FILE *out, int depth);

/* Prints what was @kept, or else the rest, as the lines of a description. */
void dpled_node_print_lines(const struct dpled_node *node, bool kept, FILE *out);

#endif

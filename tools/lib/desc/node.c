// SPDX-License-Identifier: GPL-2.0
/* A list of properties that the core can read, or that is printed. */

#include <libfdt.h>

#include "node.h"

#define DPLED_NODE_CELLS_A_LINE	16

void dpled_node_fini(struct dpled_node *node)
{
	while (node->count)
		free(node->properties[--node->count].value);
}

static u32 dpled_node_index(const struct dpled_node *node, const char *name)
{
	u32 i = 0;

	while (i < node->count && strcmp(node->properties[i].name, name))
		i++;

	return i;
}

const struct dpled_property *dpled_node_find(const struct dpled_node *node, const char *name)
{
	u32 i = dpled_node_index(node, name);

	return i < node->count ? &node->properties[i] : NULL;
}

void dpled_node_remove(struct dpled_node *node, const char *name)
{
	u32 i = dpled_node_index(node, name);
	struct dpled_property *property = &node->properties[i];

	if (i == node->count)
		return;

	free(property->value);
	memmove(property, property + 1, (--node->count - i) * sizeof(*property));
}

int dpled_node_set(struct dpled_node *node, const char *name, const void *value, size_t length,
		   struct dpled_origin origin, struct dpled_error *err)
{
	u32 i = dpled_node_index(node, name);
	struct dpled_property *property = &node->properties[i];
	void *copy;

	if (strlen(name) >= sizeof(property->name))
		return dpled_fail(err, -EINVAL, "the name is too long; allowed: %zu letters",
				  sizeof(property->name) - 1);
	if (i == DPLED_NODE_MAX_PROPERTIES)
		return dpled_fail(err, -ERANGE, "too many properties; allowed: up to %u", i);
	if (length > DPLED_NODE_MAX_CELLS * sizeof(u32))
		return dpled_fail(err, -ERANGE, "the value is too long; allowed: up to %u numbers",
				  DPLED_NODE_MAX_CELLS);
	if (i < node->count && property->origin.rank > origin.rank)
		return 0;

	copy = calloc(1, length + 1);
	if (!copy)
		return dpled_fail(err, -ENOMEM, "out of memory");
	if (length)
		memcpy(copy, value, length);

	if (i < node->count)
		free(property->value);
	else
		strcpy(node->properties[node->count++].name, name);
	property->value = copy;
	property->length = length;
	property->kept_bytes = 0;
	property->origin = origin;

	return 0;
}

int dpled_node_set_cells(struct dpled_node *node, const char *name, const u32 *cells, size_t count,
			 struct dpled_origin origin, struct dpled_error *err)
{
	fdt32_t flat[DPLED_NODE_MAX_CELLS];
	size_t i;

	for (i = 0; i < count && i < ARRAY_SIZE(flat); i++)
		flat[i] = cpu_to_fdt32(cells[i]);

	return dpled_node_set(node, name, flat, count * sizeof(*flat), origin, err);
}

int dpled_node_set_string(struct dpled_node *node, const char *name, const char *string,
			  struct dpled_origin origin, struct dpled_error *err)
{
	return dpled_node_set(node, name, string, strlen(string) + 1, origin, err);
}

u32 dpled_node_cell(const struct dpled_node *node, const char *name, size_t index, u32 fallback)
{
	const struct dpled_property *property = dpled_node_find(node, name);

	if (!property || index >= property->length / sizeof(fdt32_t))
		return fallback;

	return fdt32_ld((const fdt32_t *)property->value + index);
}

static bool dpled_property_is_string(const struct dpled_property *property)
{
	const char *string = property->value;
	size_t length = 0;

	while (string[length] >= ' ' && string[length] <= '~')
		length++;

	return length && length + 1 == property->length && !string[length];
}

const char *dpled_node_string(const struct dpled_node *node, const char *name)
{
	const struct dpled_property *property = dpled_node_find(node, name);

	return property && dpled_property_is_string(property) ? property->value : NULL;
}

void dpled_node_mark_kept(struct dpled_node *node, const char *name, size_t given_bytes)
{
	u32 i = dpled_node_index(node, name);

	if (i < node->count)
		node->properties[i].kept_bytes = node->properties[i].length - given_bytes;
}

int dpled_node_set_from(struct dpled_node *node, const struct dpled_props *props,
			const struct dpled_property_info *info, struct dpled_origin origin,
			struct dpled_error *err)
{
	u32 cells[DPLED_NODE_MAX_CELLS];
	const char *string = "";
	int count;

	if (!props->present(props, info->name))
		return 0;
	if (info->type == DPLED_PROPERTY_BOOLEAN)
		return dpled_node_set(node, info->name, NULL, 0, origin, err);
	if (info->type == DPLED_PROPERTY_STRING)
		return dpled_prop_string(props, info->name, &string, err) ?:
		       dpled_node_set_string(node, info->name, string, origin, err);

	count = dpled_prop_list(props, info->name, cells, 1, ARRAY_SIZE(cells), err);
	if (count < 0)
		return count;

	return dpled_node_set_cells(node, info->name, cells, count, origin, err);
}

static const struct dpled_property *dpled_node_props_find(const struct dpled_props *props,
							  const char *name)
{
	struct dpled_node_props *self = container_of(props, struct dpled_node_props, props);
	const struct dpled_property *property = dpled_node_find(self->node, name);

	if (property)
		self->asked[property - self->node->properties] = true;

	return property;
}

static bool dpled_node_props_present(const struct dpled_props *props, const char *name)
{
	return dpled_node_props_find(props, name);
}

static int dpled_node_props_count_cells(const struct dpled_props *props, const char *name)
{
	const struct dpled_property *property = dpled_node_props_find(props, name);

	if (!property || property->length % sizeof(fdt32_t))
		return -EINVAL;

	return property->length / sizeof(fdt32_t);
}

static int dpled_node_props_read_cells(const struct dpled_props *props, const char *name,
				       u32 *cells, size_t count)
{
	const struct dpled_property *property = dpled_node_props_find(props, name);

	if (!property || property->length / sizeof(fdt32_t) < count)
		return -EINVAL;

	while (count--)
		cells[count] = fdt32_ld((const fdt32_t *)property->value + count);

	return 0;
}

static int dpled_node_props_read_string(const struct dpled_props *props, const char *name,
					const char **string)
{
	const struct dpled_property *property = dpled_node_props_find(props, name);

	if (!property || !memchr(property->value, '\0', property->length))
		return -EINVAL;
	*string = property->value;

	return 0;
}

const struct dpled_props *dpled_node_props_init(struct dpled_node_props *props,
						const struct dpled_node *node)
{
	*props = (struct dpled_node_props){
		.props = {
			.present = dpled_node_props_present,
			.count_cells = dpled_node_props_count_cells,
			.read_cells = dpled_node_props_read_cells,
			.read_string = dpled_node_props_read_string,
		},
		.node = node,
	};

	return &props->props;
}

static void dpled_node_indent(FILE *out, int depth)
{
	while (depth-- > 0)
		fputc('\t', out);
}

static void dpled_property_print_string(const char *string, FILE *out)
{
	fputs(" = \"", out);
	for (; *string; string++)
		fprintf(out, "%s%c", strchr("\"\\", *string) ? "\\" : "", *string);
	fputc('"', out);
}

static void dpled_property_print_cells(const struct dpled_property *property, FILE *out, int depth)
{
	struct dpled_property_info info = dpled_property_find(dpled_text_of(property->name));
	const fdt32_t *cells = property->value;
	size_t i;

	fputs(" = <", out);
	for (i = 0; i < property->length / sizeof(*cells); i++) {
		u32 cell = fdt32_ld(&cells[i]);

		if (i && !(i % (info.entry_cells ?: DPLED_NODE_CELLS_A_LINE))) {
			fputs(info.entry_cells ? ">,\n" : "\n", out);
			dpled_node_indent(out, depth + 1);
			fputs(info.entry_cells ? "<" : "", out);
		} else if (i) {
			fputc(' ', out);
		}

		if ((info.flags & DPLED_PROPERTY_SIGNED) && (s32)cell < 0)
			fprintf(out, "(%d)", (s32)cell);
		else
			fprintf(out, info.flags & DPLED_PROPERTY_HEX ? "0x%02x" : "%u", cell);
	}
	fputc('>', out);
}

static void dpled_property_print_bytes(const struct dpled_property *property, FILE *out)
{
	size_t i;

	for (i = 0; i < property->length; i++)
		fprintf(out, "%s%02x", i ? " " : " = [", ((const u8 *)property->value)[i]);
	fputc(']', out);
}

void dpled_node_print(const struct dpled_node *node, FILE *out, int depth)
{
	const struct dpled_property *property;

	for (property = node->properties; property < node->properties + node->count; property++) {
		dpled_node_indent(out, depth);
		fputs(property->name, out);
		if (dpled_property_is_string(property))
			dpled_property_print_string(property->value, out);
		else if (property->length % sizeof(fdt32_t))
			dpled_property_print_bytes(property, out);
		else if (property->length)
			dpled_property_print_cells(property, out, depth);
		fputs(";\n", out);
	}
}

void dpled_node_print_lines(const struct dpled_node *node, bool kept, FILE *out)
{
	const struct dpled_property *property;

	for (property = node->properties; property < node->properties + node->count; property++) {
		size_t given = property->length - property->kept_bytes;
		size_t at = kept ? given : 0, end = kept ? property->length : given;

		if (at == end && (kept || property->length))
			continue;

		fprintf(out, "%s =", property->name);
		if (dpled_property_is_string(property))
			fprintf(out, " %s", (const char *)property->value);
		else
			for (; at + sizeof(fdt32_t) <= end; at += sizeof(fdt32_t))
				fprintf(out, " %u", fdt32_ld(property->value + at));
		fputc('\n', out);
	}
}

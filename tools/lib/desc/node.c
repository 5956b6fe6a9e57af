// SPDX-License-Identifier: GPL-2.0
/* A list of properties that can be flattened or printed as source. */

#include <libfdt.h>

#include "node.h"

#define DPLED_NODE_CELLS_A_LINE	16

/* How cells read best: in entries of so many, and in which base. */
static const struct dpled_cell_style {
	const char *name;
	u32 entry_cells;
	bool hex;
	bool is_signed;
} dpled_cell_styles[] = {
	{ "depuw,module-gains", .entry_cells = 4 },
	{ "depuw,module-positions", .entry_cells = 4 },
	{ "depuw,pixel-runs", .entry_cells = 3, .is_signed = true },
	{ "depuw,registers", .entry_cells = 4, .hex = true },
	{ "depuw,unconnected-channels", .entry_cells = 2 },
	{}
};

bool dpled_desc_is_generic(const char *property)
{
	static const char *const names[] = {
		"default-brightness", "firmware-name", "rotation", "spi-max-frequency",
		"spi-tx-bus-width",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(property, names[i]))
			return true;

	return false;
}

bool dpled_desc_is_adapters(const char *property)
{
	static const char *const names[] = {
		"depuw,frame-gap-us", "depuw,pin-map", "depuw,word-length", "depuw,word-per-edge",
		"spi-max-frequency", "spi-tx-bus-width",
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcmp(property, names[i]))
			return true;

	return false;
}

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

int dpled_node_flatten(const struct dpled_node *node, void *fdt)
{
	int ret = 0;
	u32 i;

	for (i = 0; i < node->count && !ret; i++)
		ret = fdt_property(fdt, node->properties[i].name, node->properties[i].value,
				   node->properties[i].length);

	return ret;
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
	const struct dpled_cell_style *style = dpled_cell_styles;
	const fdt32_t *cells = property->value;
	size_t i;

	while (style->name && strcmp(style->name, property->name))
		style++;

	fputs(" = <", out);
	for (i = 0; i < property->length / sizeof(*cells); i++) {
		u32 cell = fdt32_ld(&cells[i]);

		if (i && !(i % (style->entry_cells ?: DPLED_NODE_CELLS_A_LINE))) {
			fputs(style->entry_cells ? ">,\n" : "\n", out);
			dpled_node_indent(out, depth + 1);
			fputs(style->entry_cells ? "<" : "", out);
		} else if (i) {
			fputc(' ', out);
		}

		if (style->is_signed && (s32)cell < 0)
			fprintf(out, "(%d)", (s32)cell);
		else
			fprintf(out, style->hex ? "0x%02x" : "%u", cell);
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

void dpled_node_print_lines(const struct dpled_node *node, FILE *out)
{
	const struct dpled_property *property;
	size_t i;

	for (property = node->properties; property < node->properties + node->count; property++) {
		fprintf(out, "%s =", property->name);
		if (dpled_property_is_string(property))
			fprintf(out, " %s", (const char *)property->value);
		else
			for (i = 0; i < property->length / sizeof(fdt32_t); i++)
				fprintf(out, " %u", fdt32_ld((const fdt32_t *)property->value + i));
		fputc('\n', out);
	}
}

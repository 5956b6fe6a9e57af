// SPDX-License-Identifier: GPL-2.0
/* Properties from libfdt, read as leniently and no more so than the kernel reads them. */

#include <libfdt.h>

#include "fdt_props.h"

static const void *dpled_fdt_get(const struct dpled_props *props, const char *name, int *length)
{
	const struct dpled_fdt_props *self = container_of(props, struct dpled_fdt_props, props);

	return fdt_getprop(self->fdt, self->node, name, length);
}

static bool dpled_fdt_present(const struct dpled_props *props, const char *name)
{
	return dpled_fdt_get(props, name, NULL);
}

static int dpled_fdt_count_cells(const struct dpled_props *props, const char *name)
{
	int length;

	if (!dpled_fdt_get(props, name, &length) || length % sizeof(fdt32_t))
		return -EINVAL;

	return length / sizeof(fdt32_t);
}

static int dpled_fdt_read_cells(const struct dpled_props *props, const char *name, u32 *cells,
				size_t count)
{
	int length;
	const fdt32_t *value = dpled_fdt_get(props, name, &length);
	size_t i;

	if (!value || length / sizeof(*value) < count)
		return -EINVAL;

	for (i = 0; i < count; i++)
		cells[i] = fdt32_ld(&value[i]);

	return 0;
}

static int dpled_fdt_read_string(const struct dpled_props *props, const char *name,
				 const char **string)
{
	int length;
	const char *value = dpled_fdt_get(props, name, &length);

	if (!value || !memchr(value, '\0', length))
		return -EINVAL;
	*string = value;

	return 0;
}

const struct dpled_props *dpled_fdt_props_init(struct dpled_fdt_props *fdt_props, const void *fdt,
					       int node)
{
	*fdt_props = (struct dpled_fdt_props){
		.props = {
			.present = dpled_fdt_present,
			.count_cells = dpled_fdt_count_cells,
			.read_cells = dpled_fdt_read_cells,
			.read_string = dpled_fdt_read_string,
		},
		.fdt = fdt,
		.node = node,
	};

	return &fdt_props->props;
}

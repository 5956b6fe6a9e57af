// SPDX-License-Identifier: GPL-2.0
/* From gathered properties to two nodes, and through the driver's parsers to a plan. */

#include <libfdt.h>

#include "core/knob.h"
#include "fdt_props.h"
#include "spec.h"
#include "tree.h"

#define DPLED_SPEC_DCLK_HZ	12500000U
#define DPLED_SPEC_SCLK_HZ	50000000U
#define DPLED_SPEC_MAX_LANES	8U

static const struct dpled_origin dpled_spec_default = { .rank = DPLED_RANK_DEFAULT };

/* A node as the core sees it, which notes the properties that the core asks for. */
struct dpled_spec_view {
	struct dpled_fdt_props fdt;
	bool (*present)(const struct dpled_props *props, const char *name);
	const struct dpled_node *node;
	void *blob;
	bool asked[DPLED_NODE_MAX_PROPERTIES];
};

bool dpled_spec_is_adapters(const char *property)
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

static bool dpled_spec_view_present(const struct dpled_props *props, const char *name)
{
	struct dpled_spec_view *view = container_of(props, struct dpled_spec_view, fdt.props);
	const struct dpled_property *property = dpled_node_find(view->node, name);

	if (property)
		view->asked[property - view->node->properties] = true;

	return view->present(props, name);
}

static int dpled_spec_view_init(struct dpled_spec_view *view, const struct dpled_node *node,
				struct dpled_error *err)
{
	size_t size = 1024;
	int ret;
	u32 i;

	for (i = 0; i < node->count; i++)
		size += node->properties[i].length + 2 * sizeof(node->properties[i].name);

	*view = (struct dpled_spec_view){ .node = node, .blob = malloc(size) };
	if (!view->blob)
		return dpled_fail(err, -ENOMEM, "out of memory");

	ret = fdt_create(view->blob, size) ?: fdt_finish_reservemap(view->blob) ?:
	      fdt_begin_node(view->blob, "") ?: dpled_node_flatten(node, view->blob) ?:
	      fdt_end_node(view->blob) ?: fdt_finish(view->blob);
	if (ret)
		return dpled_fail(err, -EINVAL, "libfdt: %s", fdt_strerror(ret));

	view->present = dpled_fdt_props_init(&view->fdt, view->blob, 0)->present;
	view->fdt.props.present = dpled_spec_view_present;

	return 0;
}

/* The kernel passes over a property that it does not know, but a typed one is a slip. */
static int dpled_spec_check_used(const struct dpled_spec *spec, const struct dpled_spec_view *view,
				 struct dpled_error *err)
{
	u32 i;

	for (i = 0; i < view->node->count; i++) {
		const struct dpled_property *property = &view->node->properties[i];

		if (view->asked[i] || property->origin.rank != DPLED_RANK_TYPED ||
		    !strcmp(property->name, "compatible") ||
		    !strcmp(property->name, "firmware-name"))
			continue;

		return dpled_fail(err, -EINVAL,
				  "%s: means nothing to this panel on %s; allowed: what its binding lists",
				  property->name, spec->is_dpi ? "DPI" : "SPI");
	}

	return 0;
}

static int dpled_spec_load_dtb(struct dpled_spec *spec, struct dpled_error *err)
{
	struct dpled_bytes blob;
	int ret;

	if (!spec->dtb)
		return spec->dtb_node && !spec->has_dtb ?
		       dpled_fail(err, -EINVAL, "--node: allowed only with --dtb") : 0;
	if (spec->preset)
		return dpled_fail(err, -EINVAL,
				  "--preset: clashes with --dtb; allowed: one of the two");

	ret = dpled_tree_load(&blob, spec->dtb, err);
	if (!ret) {
		ret = dpled_spec_read_dtb(spec, blob.data, blob.length, err);
		if (ret)
			dpled_error_prefix(err, "%s: ", spec->dtb);
		free(blob.data);
	}
	if (ret)
		dpled_error_prefix(err, "--dtb: ");

	return ret;
}

/* Moves the named property to @index, which is at or before its place. */
static void dpled_spec_raise(struct dpled_node *node, const char *name, u32 index)
{
	const struct dpled_property *property = dpled_node_find(node, name);
	u32 i;

	for (i = property ? property - node->properties : 0; i > index; i--)
		swap(node->properties[i], node->properties[i - 1]);
}

static int dpled_spec_add_defaults(struct dpled_spec *spec, struct dpled_error *err)
{
	struct dpled_node *display = &spec->display;
	u32 scan = max(dpled_node_cell(display, "depuw,module-size", 1, 64) / 2, 1U);
	const u32 size[] = { 128, 64 };
	int ret;

	spec->is_dpi = spec->link ? !strcmp(spec->link, "dpi") :
		       spec->known_host || dpled_node_find(display, "depuw,board") ||
		       dpled_node_find(display, "depuw,clock-pin");
	if (spec->has_dtb)
		return 0;

	ret = dpled_node_set_string(display, "compatible", "depuw,dp3264s", dpled_spec_default,
				    err) ?:
	      dpled_node_set_cells(display, "depuw,module-size", size, 2, dpled_spec_default,
				   err) ?:
	      dpled_node_set_cells(display, "depuw,scan", &scan, 1, dpled_spec_default, err);
	if (!ret && spec->is_dpi && !dpled_node_find(display, "depuw,pin-map"))
		ret = dpled_node_set_string(display, "depuw,board", "regular", dpled_spec_default,
					    err);

	dpled_spec_raise(display, "compatible", 0);
	dpled_spec_raise(display, "depuw,module-size", 1);
	dpled_spec_raise(display, "depuw,scan", 2);

	return ret;
}

/* Moves the adapter's properties to its node. DCLK goes along until it is turned into SCLK. */
static int dpled_spec_split(struct dpled_spec *spec, struct dpled_error *err)
{
	u32 i = 0;
	int ret;

	ret = dpled_node_set_string(&spec->adapter, "compatible", "hub75-spi-adapter",
				    dpled_spec_default, err);
	while (i < spec->display.count && !ret) {
		struct dpled_property moved = spec->display.properties[i];

		if (!dpled_spec_is_adapters(moved.name) &&
		    (strcmp(moved.name, "depuw,dclk-hz") || !moved.origin.flag)) {
			i++;
			continue;
		}
		ret = dpled_node_set(&spec->adapter, moved.name, moved.value, moved.length,
				     moved.origin, err);
		dpled_node_remove(&spec->display, moved.name);
	}

	return ret;
}

static int dpled_spec_choose_sclk(struct dpled_spec *spec, struct dpled_error *err)
{
	struct dpled_node *adapter = &spec->adapter;
	const struct dpled_property *asked = dpled_node_find(adapter, "depuw,dclk-hz");
	struct dpled_origin origin = asked ? asked->origin : dpled_spec_default;
	u32 dclk = dpled_node_cell(adapter, "depuw,dclk-hz", 0, DPLED_SPEC_DCLK_HZ);
	u32 word = dpled_node_cell(adapter, "depuw,word-length", 0,
				   spec->panel.geometry.sets > 2 ? 32 : 16);
	u64 bits = mul_u32_u32(dclk, min(word, 32U));
	u32 lanes = 1, sclk;

	if (!asked && (spec->has_dtb || dpled_node_find(adapter, "spi-max-frequency")))
		return 0;
	dpled_node_remove(adapter, "depuw,dclk-hz");

	if (dpled_node_find(adapter, "depuw,word-per-edge"))
		bits *= 2;
	while (!spec->has_dtb && lanes < DPLED_SPEC_MAX_LANES && bits / lanes > DPLED_SPEC_SCLK_HZ)
		lanes *= 2;
	lanes = dpled_node_cell(adapter, "spi-tx-bus-width", 0, lanes);
	sclk = min_t(u64, bits / (lanes ?: 1), U32_MAX);

	return dpled_node_set_cells(adapter, "spi-max-frequency", &sclk, 1, origin, err) ?:
	       dpled_node_set_cells(adapter, "spi-tx-bus-width", &lanes, 1, dpled_spec_default,
				    err);
}

static int dpled_spec_parse_spi(struct dpled_spec *spec, struct dpled_error *err)
{
	struct dpled_spec_view view = {};
	int ret;

	ret = dpled_spec_choose_sclk(spec, err) ?:
	      dpled_spec_view_init(&view, &spec->adapter, err) ?:
	      dpled_wire_parse_spi(&spec->wire, &spec->bus, &spec->panel, &view.fdt.props, err);
	free(view.blob);

	return ret;
}

static int dpled_spec_parse(struct dpled_spec *spec, struct dpled_spec_view *view,
			    struct dpled_error *err)
{
	const char *name = strchr(dpled_node_string(&spec->display, "compatible") ?: "", ',');
	const struct dpled_chip *chip = dpled_chip_find(name ? name + 1 : "", err);
	const struct dpled_props *props = &view->fdt.props;
	int ret;

	if (!chip)
		return -EINVAL;

	ret = dpled_panel_parse(&spec->panel, chip, props, err);
	if (!ret && spec->is_dpi)
		ret = dpled_wire_parse_dpi(&spec->wire, &spec->host, spec->known_host, &spec->panel,
					   props, err);
	else if (!ret)
		ret = dpled_spec_parse_spi(spec, err);
	if (!ret)
		ret = dpled_spec_check_used(spec, view, err);
	if (ret)
		return ret;

	ret = dpled_plan_make(&spec->plan, &spec->panel, &spec->wire, &spec->panel.defaults, NULL,
			      err);
	if (ret)
		dpled_panel_blame(props, err);

	return ret;
}

/* The flag that set a property, or that would; NULL where the property's own name serves best. */
static const char *dpled_spec_flag_of(const struct dpled_spec *spec, const char *name)
{
	const struct dpled_property *property = dpled_node_find(&spec->display, name) ?:
						dpled_node_find(&spec->adapter, name);
	const struct dpled_spec_option *option;
	u32 i;

	if (property && property->origin.flag)
		return property->origin.flag;
	if (spec->has_dtb)
		return NULL;

	for (i = 0; (option = dpled_spec_option_at(i)); i++)
		if (option->property && !strcmp(option->property, name))
			return option->name;

	return NULL;
}

static bool dpled_spec_opens_with(const char *text, const char *name)
{
	size_t length = strcspn(text, ":");

	return text[length] && dpled_text_is((struct dpled_text){ text, length }, name);
}

/* The core speaks of properties, and the user has typed flags. */
static void dpled_spec_name_flags(const struct dpled_spec *spec, struct dpled_error *err)
{
	const struct dpled_error reason = *err;
	const char *at = reason.text;

	err->text[0] = '\0';
	while (*at) {
		int length = strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789,-") ?: 1;
		const struct dpled_spec_option *option;
		char word[sizeof(reason.text)];
		const char *flag;

		length -= length > 1 && at[length - 1] == ',';
		snprintf(word, sizeof(word), "%.*s", length, at);
		at += length;

		flag = dpled_spec_flag_of(spec, word);
		option = flag ? dpled_spec_option_find(flag) : NULL;
		if (!flag) {
			dpled_error_append(err, "%s", word);
		} else if (!option || !option->property) {
			dpled_error_append(err, "--%s (%s)", flag, word);
		} else {
			dpled_error_append(err, "--%s", flag);
			/* Once is enough for "depuw,pwm-mode: mode: ...". */
			if (!strncmp(at, ": ", 2) && dpled_spec_opens_with(at + 2, flag))
				at += 2 + strlen(flag);
		}
	}
}

int dpled_spec_resolve(struct dpled_spec *spec, struct dpled_error *err)
{
	const struct dpled_property *scan;
	struct dpled_spec_view view = {};
	int ret;

	ret = dpled_spec_load_dtb(spec, err) ?: dpled_led_flags_apply(spec, err) ?:
	      dpled_spec_add_defaults(spec, err);
	if (!ret && !spec->is_dpi)
		ret = dpled_spec_split(spec, err);
	if (ret)
		return ret;

	ret = dpled_spec_view_init(&view, &spec->display, err) ?:
	      dpled_spec_parse(spec, &view, err);
	free(view.blob);
	if (!ret)
		return 0;

	dpled_spec_name_flags(spec, err);
	scan = dpled_node_find(&spec->display, "depuw,scan");
	if (scan && scan->origin.rank == DPLED_RANK_DEFAULT && strstr(err->text, "--scan"))
		dpled_error_append(err, " (--scan is half the height of --size unless given)");

	return ret;
}

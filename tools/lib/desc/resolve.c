// SPDX-License-Identifier: GPL-2.0
/* From gathered properties to two nodes, and through the driver's parsers to a plan. */

#include "core/chips/chip.h"
#include "core/panel/pattern.h"
#include "core/settings/setting.h"
#include "desc.h"
#include "inherit.h"
#include "led_flags.h"
#include "offer.h"
#include "register_set.h"
#include "tree.h"

#define DPLED_DESC_SCLK_HZ	50000000U
#define DPLED_DESC_MAX_LANES	8U

static const struct dpled_origin dpled_desc_default = { .rank = DPLED_RANK_DEFAULT };

struct dpled_desc_setup {
	struct dpled_setup setup;
	struct dpled_desc *desc;
};

/* The kernel ignores a property that it does not know, but a typed one is a mistake. */
static int dpled_desc_check_used(const struct dpled_desc *desc, const struct dpled_node_props *view,
				 struct dpled_error *err)
{
	u32 i;

	for (i = 0; i < view->node->count; i++) {
		const struct dpled_property *property = &view->node->properties[i];

		if (view->asked[i] || property->origin.rank != DPLED_RANK_TYPED ||
		    !strcmp(property->name, "compatible"))
			continue;

		return dpled_fail(err, -EINVAL,
				  "%s: means nothing to this panel on %s; allowed: what its binding lists",
				  property->name, desc->is_dpi ? "DPI" : "SPI");
	}

	return 0;
}

static int dpled_desc_load_dtb(struct dpled_desc *desc, struct dpled_error *err)
{
	struct dpled_bytes blob;
	int ret;

	if (!desc->dtb)
		return desc->dtb_node && !desc->has_dtb ?
		       dpled_fail(err, -EINVAL, "--node: allowed only with --dtb") : 0;
	if (desc->preset)
		return dpled_fail(err, -EINVAL,
				  "--preset: clashes with --dtb; allowed: one of the two");

	ret = dpled_tree_load(&blob, desc->dtb, err);
	if (!ret) {
		ret = dpled_desc_read_dtb(desc, blob.data, blob.length, err);
		if (ret)
			dpled_error_prefix(err, "%s: ", desc->dtb);
		free(blob.data);
	}
	if (ret)
		dpled_error_prefix(err, "--dtb: ");

	return ret;
}

/* Moves the named property to @index, which is at or before its place. */
static void dpled_desc_raise(struct dpled_node *node, const char *name, u32 index)
{
	const struct dpled_property *property = dpled_node_find(node, name);
	u32 i;

	for (i = property ? property - node->properties : 0; i > index; i--)
		swap(node->properties[i], node->properties[i - 1]);
}

static bool dpled_desc_wants_dpi(const struct dpled_desc *desc)
{
	const struct dpled_node *node = &desc->display;

	if (desc->link)
		return !strcmp(desc->link, "dpi");
	if (dpled_node_find(node, "depuw,board") || dpled_node_find(node, "depuw,clock-pin") ||
	    desc->known_host)
		return true;

	return desc->machine && desc->machine->dpi && !dpled_node_find(node, "spi-tx-bus-width") &&
	       !dpled_node_find(node, "spi-max-frequency") &&
	       !dpled_node_find(node, "depuw,word-length") &&
	       !dpled_node_find(node, "depuw,frame-gap-us");
}

/* A Raspberry Pi has its own DPI limits and clock, and SPI with one lane. */
static int dpled_desc_add_machine(struct dpled_desc *desc, struct dpled_error *err)
{
	const u32 lanes = 1, sclk = DPLED_DESC_SCLK_HZ;
	struct dpled_node *node = &desc->display;

	if (!desc->machine || !desc->machine->dpi)
		return 0;

	if (desc->is_dpi) {
		desc->known_host = dpled_dpi_host_on_soc(dpled_dpi_host_find(desc->machine->dpi),
							 desc->machine->socs[0]);
		return dpled_node_set_cells(node, "depuw,dclk-hz", &desc->machine->dclk_hz, 1,
					    dpled_desc_default, err);
	}

	return dpled_node_set_cells(node, "spi-tx-bus-width", &lanes, 1, dpled_desc_default, err) ?:
	       dpled_node_set_cells(node, "spi-max-frequency", &sclk, 1, dpled_desc_default, err);
}

static int dpled_desc_check_machine(const struct dpled_desc *desc, struct dpled_error *err)
{
	const struct dpled_machine *machine = desc->machine;

	if (machine && desc->is_dpi && !machine->dpi)
		return dpled_fail(err, -EINVAL,
				  "--host: the DPI port of a generic board is not known; allowed: pi3, pi4, pi5, or --link spi");
	if (!machine || desc->is_dpi || !machine->dpi)
		return 0;

	if (desc->bus.lanes > 1)
		return dpled_fail(err, -ERANGE,
				  "--lanes: %u is too many for a %s; allowed: 1, or --host generic",
				  desc->bus.lanes, machine->name);
	if (desc->bus.speed_hz > machine->max_sclk_hz)
		return dpled_fail(err, -ERANGE,
				  "--dclk: needs an SCLK of %u Hz, too fast for a %s; allowed: up to %u, or --link dpi",
				  desc->bus.speed_hz, machine->name,
				  machine->max_sclk_hz / desc->wire.pin_count /
				  dpled_wire_words_per_clock(&desc->wire));

	return 0;
}

/* Of two properties that say the same thing, keeps the one whose origin ranks higher. */
static void dpled_desc_drop_replaced(struct dpled_node *node)
{
	static const char *const rivals[][2] = {
		{ "compatible", "depuw,chip" },
		{ "depuw,board", "depuw,clock-pin" },
		{ "depuw,board", "depuw,pin-map" },
		{ "depuw,module-positions", "depuw,wall-gap" },
		{ "depuw,module-positions", "depuw,wall-order" },
		{ "depuw,module-positions", "depuw,wall-size" },
		{ "depuw,multiplex", "depuw,pixel-runs" },
		{ "depuw,row-order", "depuw,row-sequence" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(rivals); i++) {
		const struct dpled_property *a = dpled_node_find(node, rivals[i][0]);
		const struct dpled_property *b = dpled_node_find(node, rivals[i][1]);

		if (a && b && a->origin.rank != b->origin.rank)
			dpled_node_remove(node, rivals[i][a->origin.rank > b->origin.rank]);
	}
}

/* The one that the driver would assume, written out so that an overlay shows it. */
static u32 dpled_desc_usual_scan(const struct dpled_node *display)
{
	u32 multiplex = dpled_node_cell(display, "depuw,multiplex", 0, 0);
	u32 together = 2;

	if (multiplex <= DPLED_MAX_MULTIPLEX_ALIAS)
		together = dpled_pattern_rows_a_line(dpled_pattern_unalias(multiplex));

	return max(dpled_node_cell(display, "depuw,module-size", 1, 0) / together, 1U);
}

static int dpled_desc_add_defaults(struct dpled_desc *desc, struct dpled_error *err)
{
	struct dpled_node *display = &desc->display;
	const u32 size[] = { 128, 64 };
	u32 scan;
	int ret;

	dpled_desc_drop_replaced(display);
	desc->is_dpi = dpled_desc_wants_dpi(desc);
	ret = dpled_desc_add_machine(desc, err);
	if (!ret && !desc->has_dtb)
		ret = dpled_node_set_string(display, "compatible", "depuw," DPLED_DEFAULT_CHIP,
					    dpled_desc_default, err);
	if (!ret && !desc->has_dtb && !dpled_node_find(display, "depuw,module-size"))
		ret = dpled_node_set_cells(display, "depuw,module-size", size, 2,
					   dpled_desc_default, err);

	scan = dpled_desc_usual_scan(display);
	ret = ret ?: dpled_node_set_cells(display, "depuw,scan", &scan, 1, dpled_desc_default, err);
	if (!ret && desc->is_dpi && !dpled_node_find(display, "depuw,pin-map"))
		ret = dpled_node_set_string(display, "depuw,board", "regular", dpled_desc_default,
					    err);

	dpled_desc_raise(display, "compatible", 0);
	dpled_desc_raise(display, "depuw,module-size", 1);
	dpled_desc_raise(display, "depuw,scan", 2);

	return ret;
}

/* Moves the adapter's properties to its node. DCLK goes along until it is turned into SCLK. */
static int dpled_desc_split(struct dpled_desc *desc, struct dpled_error *err)
{
	u32 i = 0;
	int ret;

	ret = dpled_node_set_string(&desc->adapter, "compatible", "hub75-spi-adapter",
				    dpled_desc_default, err);
	while (i < desc->display.count && !ret) {
		struct dpled_property moved = desc->display.properties[i];

		if (!(dpled_property_flags(moved.name) & DPLED_PROPERTY_ADAPTER) &&
		    (strcmp(moved.name, "depuw,dclk-hz") || !moved.origin.flag)) {
			i++;
			continue;
		}
		ret = dpled_node_set(&desc->adapter, moved.name, moved.value, moved.length,
				     moved.origin, err);
		dpled_node_remove(&desc->display, moved.name);
	}

	return ret;
}

static int dpled_desc_choose_sclk(struct dpled_desc *desc, struct dpled_error *err)
{
	struct dpled_node *adapter = &desc->adapter;
	const struct dpled_property *asked = dpled_node_find(adapter, "depuw,dclk-hz");
	struct dpled_origin origin = asked ? asked->origin : dpled_desc_default;
	u32 dclk = dpled_node_cell(adapter, "depuw,dclk-hz", 0, DPLED_DESC_DCLK_HZ);
	u32 word = dpled_node_cell(adapter, "depuw,word-length", 0,
				   desc->panel.geometry.sets > 2 ? 32 : 16);
	u64 bits = mul_u32_u32(dclk, min(word, 32U));
	u32 lanes = 1, sclk;

	if (!asked && (desc->has_adapter || dpled_node_find(adapter, "spi-max-frequency")))
		return 0;
	dpled_node_remove(adapter, "depuw,dclk-hz");

	if (dpled_node_find(adapter, "depuw,word-per-edge"))
		bits *= 2;
	while (!desc->has_adapter && lanes < DPLED_DESC_MAX_LANES &&
	       bits / lanes > DPLED_DESC_SCLK_HZ)
		lanes *= 2;
	lanes = dpled_node_cell(adapter, "spi-tx-bus-width", 0, lanes);
	sclk = min_t(u64, bits / (lanes ?: 1), U32_MAX);

	return dpled_node_set_cells(adapter, "spi-max-frequency", &sclk, 1, origin, err) ?:
	       dpled_node_set_cells(adapter, "spi-tx-bus-width", &lanes, 1, dpled_desc_default,
				    err);
}

static int dpled_desc_make_wire(struct dpled_setup *setup, const struct dpled_props *props,
				struct dpled_error *err)
{
	struct dpled_desc *desc = container_of(setup, struct dpled_desc_setup, setup)->desc;
	struct dpled_node_props adapter;

	if (desc->is_dpi)
		return dpled_desc_check_sockets(desc, err) ?:
		       dpled_wire_parse_dpi(&desc->wire, &desc->host, desc->known_host,
					    &desc->panel, props, err);

	return dpled_desc_choose_sclk(desc, err) ?:
	       dpled_wire_parse_spi(&desc->wire, &desc->bus, &desc->panel,
				    dpled_node_props_init(&adapter, &desc->adapter), err);
}

static int dpled_desc_parse(struct dpled_desc *desc, struct dpled_error *err)
{
	const char *name = strchr(dpled_node_string(&desc->display, "compatible") ?: "", ',');
	const struct dpled_chip *chip = dpled_chip_find(name ? name + 1 : "", err);
	struct dpled_desc_setup self = {
		.setup = { &desc->panel, &desc->plan, &desc->wire, dpled_desc_make_wire },
		.desc = desc,
	};
	const struct dpled_property *detect;
	struct dpled_node_props view;
	int ret;

	if (!chip)
		return -EINVAL;

	ret = dpled_desc_carry(desc, &self.setup, err) ?:
	      dpled_setup_make(&self.setup, chip, dpled_node_props_init(&view, &desc->display),
			       err) ?:
	      dpled_desc_check_used(desc, &view, err);
	if (ret)
		return ret;

	/* The driver only warns of this in a stored description, and lights the panel. */
	detect = dpled_node_find(&desc->display, "depuw,detect-open-at-start");
	if (detect && detect->origin.rank == DPLED_RANK_TYPED)
		ret = dpled_check_detect(&desc->panel, &desc->wire, &desc->plan, err);
	if (ret) {
		dpled_error_prefix(err, "%s: ", detect->name);
		dpled_error_append(err, "; allowed: on a link without such pauses, as SPI is");
	}

	return ret;
}

/* The flag that set a property, or that would; NULL where the property's own name serves best. */
static const char *dpled_desc_flag_of(const struct dpled_desc *desc, const char *name)
{
	const struct dpled_property *property = dpled_node_find(&desc->display, name) ?:
						dpled_node_find(&desc->adapter, name);
	const struct dpled_desc_option *option;
	u32 i;

	if (property && property->origin.flag)
		return property->origin.flag;
	if (desc->has_dtb)
		return NULL;

	for (i = 0; (option = dpled_desc_option_at(i)); i++)
		if (option->property && !strcmp(option->property, name))
			return option->name;

	return NULL;
}

static bool dpled_desc_opens_with(const char *text, const char *name)
{
	size_t length = strcspn(text, ":");

	return text[length] && dpled_text_is((struct dpled_text){ text, length }, name);
}

void dpled_desc_name_flags(const struct dpled_desc *desc, struct dpled_error *err)
{
	const struct dpled_error reason = *err;
	const char *at = reason.text;

	err->text[0] = '\0';
	while (*at) {
		int length = strspn(at, "abcdefghijklmnopqrstuvwxyz0123456789,-") ?: 1;
		const struct dpled_desc_option *option;
		char word[sizeof(reason.text)];
		const char *flag;

		length -= length > 1 && at[length - 1] == ',';
		snprintf(word, sizeof(word), "%.*s", length, at);
		at += length;

		flag = dpled_desc_flag_of(desc, word);
		option = flag ? dpled_desc_option_find(flag) : NULL;
		if (!flag) {
			dpled_error_append(err, "%s", word);
		} else if (!option || !option->property) {
			dpled_error_append(err, "--%s (%s)", flag, word);
		} else {
			dpled_error_append(err, "--%s", flag);
			/* "depuw,pwm-mode: mode: ..." would otherwise name the flag twice. */
			if (!strncmp(at, ": ", 2) && dpled_desc_opens_with(at + 2, flag))
				at += 2 + strlen(flag);
		}
	}
}

/* A set is fitted to the chip, the scan and the gain that the panel has without it. */
static int dpled_desc_add_set(struct dpled_desc *desc, struct dpled_error *err)
{
	struct dpled_desc *without;
	int ret;

	if (!desc->set.source && (desc->set.choice || desc->set.takes_gain))
		return dpled_fail(err, -EINVAL, "--%s: allowed only with --registers FILE",
				  desc->set.choice ? "register-set" : "gain-from-set");
	if (!desc->set.source)
		return 0;

	without = dpled_desc_copy(desc);
	if (!without)
		return dpled_fail(err, -ENOMEM, "out of memory");

	/* These are only lent. */
	without->unset = desc->unset;
	memcpy(without->earlier, desc->earlier, sizeof(desc->earlier));
	ret = dpled_desc_resolve(without, err) ?: dpled_desc_take_set(desc, &without->panel, err);
	without->unset.count = 0;
	memset(without->earlier, 0, sizeof(without->earlier));
	dpled_desc_free(without);
	desc->set = (struct dpled_set_request){};

	return ret;
}

int dpled_desc_resolve(struct dpled_desc *desc, struct dpled_error *err)
{
	const struct dpled_property *scan;
	bool has_set = desc->set.source;
	int ret;

	ret = dpled_desc_load_dtb(desc, err) ?: dpled_led_flags_translate(desc, err) ?:
	      dpled_desc_add_set(desc, err) ?: dpled_desc_add_defaults(desc, err);
	if (!ret && !desc->is_dpi)
		ret = dpled_desc_split(desc, err);
	if (ret)
		return ret;

	ret = dpled_desc_parse(desc, err);
	if (!ret && has_set)
		dpled_desc_note_slow_set(desc);
	if (!ret)
		return dpled_desc_check_machine(desc, err);

	dpled_desc_name_flags(desc, err);
	scan = dpled_node_find(&desc->display, "depuw,scan");
	if (scan && scan->origin.rank == DPLED_RANK_DEFAULT && strstr(err->text, "--scan"))
		dpled_error_append(err, " (--scan is half the height of --size unless given)");

	return ret;
}

struct dpled_desc *dpled_desc_from_string(const char *options, struct dpled_error *err)
{
	struct dpled_desc *desc = dpled_desc_new();

	if (!desc) {
		dpled_fail(err, -ENOMEM, "out of memory");
		return NULL;
	}
	if (dpled_desc_take_line(desc, options, DPLED_RANK_TYPED, err) ||
	    dpled_desc_resolve(desc, err)) {
		dpled_desc_free(desc);
		return NULL;
	}

	return desc;
}

// SPDX-License-Identifier: GPL-2.0
/*
 * The library and the driver agree that the first word sent lights the leftmost
 * module, and that a colour order names the LED on each input in turn.
 */

#include "core/panel/pattern.h"
#include "core/wire/dpi_wire.h"
#include "desc.h"
#include "led_flags.h"

#define DPLED_LED_DEFAULT_SIDE	32

/* Refuses a flag whose property another typed option has set too. */
static int dpled_led_check_clash(const struct dpled_desc *desc, const char *name,
				 struct dpled_error *err)
{
	const struct dpled_property *property = dpled_node_find(&desc->display, name);

	if (!property || property->origin.rank != DPLED_RANK_TYPED ||
	    !strncmp(property->origin.flag, "led-", strlen("led-")))
		return 0;

	return dpled_fail(err, -EINVAL, "clashes with --%s; allowed: one of the two",
			  property->origin.flag);
}

static int dpled_led_set(struct dpled_desc *desc, const char *option, const char *value,
			 struct dpled_error *err)
{
	return dpled_led_check_clash(desc, dpled_desc_option_find(option)->property, err) ?:
	       dpled_desc_set(desc, option, value, err);
}

static int dpled_led_number(const char *value, u32 min, u32 max, u32 *number,
			    struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value));

	if (dpled_text_to_number(text, false, number) || *number < min || *number > max)
		return dpled_fail(err, -EINVAL, "%s cannot be honoured; allowed: %u to %u",
				  dpled_text_quote(text).text, min, max);

	return 0;
}

static u32 dpled_led_side(const struct dpled_desc *desc, u32 axis)
{
	return dpled_node_cell(&desc->display, "depuw,module-size", axis, DPLED_LED_DEFAULT_SIDE);
}

static int dpled_led_set_side(struct dpled_desc *desc, u32 axis, const char *value,
			      struct dpled_error *err)
{
	u32 size[] = { dpled_led_side(desc, 0), dpled_led_side(desc, 1) };

	return dpled_led_number(value, 1, DPLED_MAX_MODULE_SIDE, &size[axis], err) ?:
	       dpled_led_check_clash(desc, "depuw,module-size", err) ?:
	       dpled_node_set_cells(&desc->display, "depuw,module-size", size, 2, desc->origin,
				    err);
}

/* The library has no flag for the scan. A typed --scan wins over the one that it implies. */
static int dpled_led_imply_scan(struct dpled_desc *desc, struct dpled_error *err)
{
	struct dpled_origin origin = { desc->origin.flag, DPLED_RANK_SUGGESTED };
	const struct dpled_property *typed = dpled_node_find(&desc->display, "depuw,scan");
	u32 multiplex = dpled_node_cell(&desc->display, "depuw,multiplex", 0, 0);
	u32 rows = dpled_led_side(desc, 1), together, scan;

	if (multiplex > DPLED_MAX_MULTIPLEX || (typed && typed->origin.rank == DPLED_RANK_TYPED))
		return 0;

	together = dpled_pattern_bands(multiplex) * (dpled_pattern_has_one_set(multiplex) ? 1 : 2);
	if (rows % together)
		return dpled_fail(err, -EINVAL,
				  "%u rows cannot be honoured with multiplexing %u; allowed: a multiple of %u",
				  rows, multiplex, together);
	scan = rows / together;

	return dpled_node_set_cells(&desc->display, "depuw,scan", &scan, 1, origin, err);
}

static int dpled_led_cols(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	return dpled_led_set_side(desc, 0, value, err);
}

static int dpled_led_rows(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	return dpled_led_set_side(desc, 1, value, err) ?: dpled_led_imply_scan(desc, err);
}

static int dpled_led_chain(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	u32 chain;

	return dpled_led_number(value, 1, DPLED_MAX_MODULES, &chain, err) ?:
	       dpled_led_set(desc, "chain", value, err);
}

static int dpled_led_parallel(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	u32 parallel;

	return dpled_led_number(value, 1, DPLED_MAX_SETS / 2, &parallel, err) ?:
	       dpled_led_set(desc, "parallel", value, err);
}

static int dpled_led_multiplexing(struct dpled_desc *desc, const char *value,
				  struct dpled_error *err)
{
	u32 multiplex;
	int ret;

	ret = dpled_led_number(value, 0, DPLED_MAX_MULTIPLEX, &multiplex, err);
	if (ret)
		return ret;

	/* There, every chain has a socket to itself. Here, one set would follow the other. */
	if (dpled_pattern_has_one_set(multiplex) &&
	    dpled_node_cell(&desc->display, "depuw,parallel-chains", 0, 1) > 1)
		return dpled_fail(err, -EINVAL,
				  "%u cannot be honoured on parallel chains; allowed: one chain",
				  multiplex);

	return dpled_led_set(desc, "multiplex", value, err) ?: dpled_led_imply_scan(desc, err);
}

static int dpled_led_row_addr_type(struct dpled_desc *desc, const char *value,
				   struct dpled_error *err)
{
	/* Types 3 and 5 both clock on A with data on C, and suit the same chips. */
	static const char *const drivers[] = { "binary", NULL, NULL, "token", "sm5266", "token" };
	struct dpled_text text = dpled_text_trim(dpled_text_of(value));
	u32 type;

	if (dpled_text_to_number(text, false, &type) || type >= ARRAY_SIZE(drivers) ||
	    !drivers[type])
		return dpled_fail(err, -EINVAL,
				  "%s cannot be honoured; allowed: 0 (binary), 3 or 5 (token), 4 (sm5266)",
				  dpled_text_quote(text).text);

	return dpled_led_set(desc, "rows", drivers[type], err);
}

static int dpled_led_rgb_sequence(struct dpled_desc *desc, const char *value,
				  struct dpled_error *err)
{
	struct dpled_text text = dpled_text_of(value);

	if (text.length != DPLED_COLOURS || !strpbrk(value, "rR") || !strpbrk(value, "gG") ||
	    !strpbrk(value, "bB"))
		return dpled_fail(err, -EINVAL,
				  "%s cannot be honoured; allowed: R, G and B in any order",
				  dpled_text_quote(text).text);

	return dpled_led_set(desc, "rgb-order", value, err);
}

static int dpled_led_gpio_mapping(struct dpled_desc *desc, const char *value,
				  struct dpled_error *err)
{
	struct dpled_text text = dpled_text_trim(dpled_text_of(value));
	u32 board = 0;

	if (text.length && dpled_text_choose(text, "", dpled_dpi_board_names, &board, err))
		return dpled_fail(err, -EINVAL,
				  "%s cannot be honoured; allowed: regular, adafruit-hat, adafruit-hat-pwm, or --pin-map for other pins that DPI reaches",
				  dpled_text_quote(text).text);

	return dpled_led_set(desc, "board", dpled_dpi_board_names[board], err);
}

static int dpled_led_pixel_mapper(struct dpled_desc *desc, const char *value,
				  struct dpled_error *err)
{
	struct dpled_geometry geometry = {
		.module_width = dpled_led_side(desc, 0),
		.module_height = dpled_led_side(desc, 1),
		.chain = dpled_node_cell(&desc->display, "depuw,chain-length", 0, 1),
		.parallel = dpled_node_cell(&desc->display, "depuw,parallel-chains", 0, 1),
	};
	u64 count = mul_u32_u32(geometry.chain, geometry.parallel);
	u32 cells[DPLED_MAX_MODULES][4], i;
	int ret;

	/* The core refuses these, in better words. */
	if (!count || count > DPLED_MAX_MODULES ||
	    geometry.module_width - 1 >= DPLED_MAX_MODULE_SIDE ||
	    geometry.module_height - 1 >= DPLED_MAX_MODULE_SIDE || !value[strspn(value, "; ")])
		return 0;

	ret = dpled_led_check_clash(desc, "depuw,module-positions", err) ?:
	      dpled_led_mappers_apply(&geometry, value, err);
	if (ret)
		return ret;

	for (i = 0; i < count; i++) {
		cells[i][0] = geometry.modules[i].x;
		cells[i][1] = geometry.modules[i].y;
		cells[i][2] = geometry.modules[i].rotation;
		cells[i][3] = geometry.modules[i].mirror;
	}

	return dpled_node_set_cells(&desc->display, "depuw,module-positions", (u32 *)cells,
				    count * ARRAY_SIZE(cells[0]), desc->origin, err);
}

/* Each may use the properties of those before it. */
static const struct {
	const char *name;
	int (*apply)(struct dpled_desc *desc, const char *value, struct dpled_error *err);
} dpled_led_flags[DPLED_LED_FLAGS] = {
	[DPLED_LED_COLS] = { "led-cols", dpled_led_cols },
	[DPLED_LED_ROWS] = { "led-rows", dpled_led_rows },
	[DPLED_LED_CHAIN] = { "led-chain", dpled_led_chain },
	[DPLED_LED_PARALLEL] = { "led-parallel", dpled_led_parallel },
	[DPLED_LED_MULTIPLEXING] = { "led-multiplexing", dpled_led_multiplexing },
	[DPLED_LED_ROW_ADDR_TYPE] = { "led-row-addr-type", dpled_led_row_addr_type },
	[DPLED_LED_RGB_SEQUENCE] = { "led-rgb-sequence", dpled_led_rgb_sequence },
	[DPLED_LED_GPIO_MAPPING] = { "led-gpio-mapping", dpled_led_gpio_mapping },
	[DPLED_LED_PIXEL_MAPPER] = { "led-pixel-mapper", dpled_led_pixel_mapper },
};

int dpled_option_led(struct dpled_desc *desc, const struct dpled_desc_option *option,
		     const char *value, struct dpled_error *err)
{
	u32 flag;

	for (flag = 0; flag < DPLED_LED_FLAGS; flag++)
		if (!strcmp(dpled_led_flags[flag].name, option->name))
			desc->led_flags[flag] = value;

	return 0;
}

int dpled_led_flags_apply(struct dpled_desc *desc, struct dpled_error *err)
{
	const u32 size[] = { DPLED_LED_DEFAULT_SIDE, DPLED_LED_DEFAULT_SIDE };
	struct dpled_origin fallback = { "led-rows", DPLED_RANK_SUGGESTED };
	u32 flag;
	int ret = 0;

	for (flag = 0; flag < DPLED_LED_FLAGS && !ret; flag++) {
		if (!desc->led_flags[flag])
			continue;

		desc->origin.flag = dpled_led_flags[flag].name;
		desc->origin.rank = DPLED_RANK_TYPED;
		if (!dpled_node_find(&desc->display, "depuw,module-size"))
			ret = dpled_node_set_cells(&desc->display, "depuw,module-size", size, 2,
						   fallback, err);
		ret = ret ?: dpled_led_flags[flag].apply(desc, desc->led_flags[flag], err);
		if (ret)
			dpled_error_prefix(err, "--%s: ", dpled_led_flags[flag].name);
	}
	desc->origin = (struct dpled_origin){};

	return ret;
}

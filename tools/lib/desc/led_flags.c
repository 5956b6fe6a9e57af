// SPDX-License-Identifier: GPL-2.0
/*
 * The library and the driver agree that the first word sent lights the leftmost
 * module, and that a colour order names the LED on each input in turn.
 */

#include <math.h>

#include "core/panel/pattern.h"
#include "desc.h"
#include "led_flags.h"
#include "led_mappers.h"
#include "options.h"
#include "values.h"

#define DPLED_LED_DEFAULT_SIDE	32
#define DPLED_LED_MAX_WORDS	256

/* From the reader of a flag: with this value or this chip, the flag has no effect. */
#define DPLED_LED_IGNORED	1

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
	return dpled_led_check_clash(desc, dpled_option_find(option)->property, err) ?:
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

	if (multiplex > DPLED_MAX_MULTIPLEX_ALIAS ||
	    (typed && typed->origin.rank == DPLED_RANK_TYPED))
		return 0;

	together = dpled_pattern_rows_a_line(dpled_pattern_unalias(multiplex));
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

	ret = dpled_led_number(value, 0, DPLED_MAX_MULTIPLEX_ALIAS, &multiplex, err);
	if (ret)
		return ret;
	multiplex = dpled_pattern_unalias(multiplex);

	/* The library gives each chain a socket. We would put the second on R2, G2 and B2. */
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
	/* Type 3 reloads the rows with pulses too short for some chips. One long pulse serves. */
	static const char *const drivers[] = {
		"binary", "ab-shift", "direct", "token-no-blank", "sm5266", "token",
	};
	u32 type;

	if (dpled_led_number(value, 0, ARRAY_SIZE(drivers) - 1, &type, err))
		return -EINVAL;
	/* Both suit the same row chips, and token is what has lit panels with Depuw's. */
	if (type == 3 && dpled_desc_chip(desc)->family == &dpled_depuw_family)
		return dpled_led_set(desc, "rows", "token", err);

	return dpled_led_set(desc, "rows", drivers[type], err);
}

static int dpled_led_lsb_ns(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	static const char property[] = "depuw,min-pulse-ns";
	u32 ns;

	if (dpled_desc_chip(desc)->family->pwm)
		return DPLED_LED_IGNORED;

	return dpled_led_number(value, 50, 3000, &ns, err) ?:
	       dpled_led_check_clash(desc, property, err) ?:
	       dpled_node_set_cells(&desc->display, property, &ns, 1, desc->origin, err);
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
	const char *board = text.length ? dpled_board_find(value) : "regular";

	if (!board)
		return dpled_fail(err, -EINVAL,
				  "%s cannot be honoured; allowed: regular, adafruit-hat, adafruit-hat-pwm, or --pin-map for other pins that DPI reaches",
				  dpled_text_quote(text).text);

	return dpled_led_set(desc, "board", board, err);
}

/* A list of mappers says it all, so a turn from a blob or a running display must not add to it. */
static void dpled_led_forget_turn(struct dpled_desc *desc)
{
	static const char *const names[] = { "rotation", "depuw,mirror" };
	size_t i;

	for (i = 0; i < ARRAY_SIZE(names); i++) {
		const struct dpled_property *property = dpled_node_find(&desc->display, names[i]);

		if (property && property->origin.rank != DPLED_RANK_TYPED)
			dpled_node_remove(&desc->display, names[i]);
	}
}

/* Finds what the list does to a wall from what it does to one module. */
static int dpled_led_turn(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	struct dpled_geometry one = {
		.module_width = 2, .module_height = 2, .chain = 1, .parallel = 1,
	};
	const struct dpled_module *module = one.modules;
	u32 degrees;
	int ret;

	ret = dpled_led_check_clash(desc, "rotation", err) ?:
	      dpled_led_mappers_place(&one, value, err);
	if (ret)
		return ret;

	/* The module turns against the picture, and a mirror reverses that. */
	degrees = module->mirror ? module->rotation : (360 - module->rotation) % 360;
	if (module->mirror)
		ret = dpled_node_set(&desc->display, "depuw,mirror", NULL, 0, desc->origin, err);

	return ret ?: dpled_node_set_cells(&desc->display, "rotation", &degrees, 1, desc->origin,
					   err);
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

	if (!value[strspn(value, "; ")])
		return 0;

	dpled_led_forget_turn(desc);
	if (dpled_led_mappers_only_turn(value))
		return dpled_led_turn(desc, value, err);

	/* The core refuses these, in better words. */
	if (!count || count > DPLED_MAX_MODULES ||
	    geometry.module_width - 1 >= DPLED_MAX_MODULE_SIDE ||
	    geometry.module_height - 1 >= DPLED_MAX_MODULE_SIDE)
		return 0;

	ret = dpled_led_check_clash(desc, "depuw,module-positions", err) ?:
	      dpled_led_mappers_place(&geometry, value, err);
	if (ret)
		return ret;

	for (i = 0; i < count; i++) {
		cells[i][0] = geometry.modules[i].absent ? DPLED_NO_POSITION :
							   geometry.modules[i].x;
		cells[i][1] = geometry.modules[i].absent ? DPLED_NO_POSITION :
							   geometry.modules[i].y;
		cells[i][2] = geometry.modules[i].rotation;
		cells[i][3] = geometry.modules[i].mirror;
	}

	return dpled_node_set_cells(&desc->display, "depuw,module-positions", (u32 *)cells,
				    count * ARRAY_SIZE(cells[0]), desc->origin, err);
}

static int dpled_led_panel_type(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	if (!dpled_text_trim(dpled_text_of(value)).length)
		return DPLED_LED_IGNORED;

	return dpled_led_set(desc, "chip", value, err);
}

/* The library's percentage is a lightness by CIE 1931. Ours is a share of the light. */
static int dpled_led_brightness(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	char thousandths[16];
	u32 lightness;
	double light;

	if (dpled_led_number(value, 0, 100, &lightness, err))
		return -EINVAL;
	light = lightness <= 8 ? lightness / 903.3 : pow((lightness + 16) / 116.0, 3);
	snprintf(thousandths, sizeof(thousandths), "%ld", lround(light * DPLED_MILLI));

	return dpled_led_set(desc, "brightness", thousandths, err);
}

/* What the flags so far would give, or NULL if they are refused. */
static struct dpled_desc *dpled_led_try(const struct dpled_desc *desc)
{
	struct dpled_desc *trial = dpled_desc_copy(desc);
	struct dpled_error ignored;

	if (trial && dpled_desc_resolve(trial, &ignored)) {
		dpled_desc_free(trial);
		return NULL;
	}

	return trial;
}

static bool dpled_led_is_typed(const struct dpled_desc *desc, const char *name)
{
	const struct dpled_property *property = dpled_node_find(&desc->display, name);

	return property && property->origin.rank == DPLED_RANK_TYPED;
}

/*
 * A Pi 4 needs 2 with good wiring, and our default clock stands for that. An owner who has
 * needed more gets a clock that is slower in proportion.
 */
static int dpled_led_slowdown(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	const u32 usual = 2, most = 60;
	u32 slowdown, dclk, present;
	struct dpled_desc *trial;
	char text[16];

	if (dpled_desc_chip(desc)->family->pwm ||
	    dpled_led_is_typed(desc, "depuw,dclk-hz") ||
	    dpled_led_number(value, usual + 1, most, &slowdown, err))
		return DPLED_LED_IGNORED;

	dclk = (desc->machine ? desc->machine->dclk_hz : 0) ?: DPLED_DESC_DCLK_HZ;
	dclk = dpled_machine_dclk_up_to(desc->machine, dclk * usual / slowdown);

	trial = dpled_led_try(desc);
	present = trial ? dpled_wire_dclk(&trial->wire) : U32_MAX;
	dpled_desc_free(trial);
	if (present <= dclk)
		return DPLED_LED_IGNORED;

	dpled_desc_note(desc,
			"--led-slowdown-gpio=%u slows the clock to %u Hz; --dclk sets another",
			slowdown, dclk);
	snprintf(text, sizeof(text), "%u", dclk);

	return dpled_led_set(desc, "dclk", text, err);
}

/* An upper limit: a wall that would flicker with so many bits still gets fewer. */
static int dpled_led_pwm_bits(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	struct dpled_desc *trial;
	u32 bits, planned;

	if (dpled_desc_chip(desc)->family->pwm ||
	    dpled_led_is_typed(desc, "depuw,grey-bits"))
		return DPLED_LED_IGNORED;
	if (dpled_led_number(value, 1, DPLED_CODE_BITS, &bits, err))
		return -EINVAL;

	trial = dpled_led_try(desc);
	planned = trial ? trial->plan.levels : U32_MAX;
	dpled_desc_free(trial);

	dpled_desc_note(desc, "--led-pwm-bits=%u allows at most %u grey levels%s", bits, 1U << bits,
			planned <= BIT(bits) ? ", and the plan has no more anyway" : "");

	return planned <= BIT(bits) ? 0 : dpled_led_set(desc, "grey-bits", value, err);
}

static int dpled_led_swap_green_blue(struct dpled_desc *desc, const char *value,
				     struct dpled_error *err)
{
	const char *order = dpled_node_string(&desc->display, "depuw,colour-order") ?: "rgb";
	char swapped[DPLED_COLOURS + 1] = "";

	if (strlen(order) != DPLED_COLOURS)
		return dpled_fail(err, -EINVAL, "allowed: only with one order of three colours");

	strcpy(swapped, order);
	swap(swapped[1], swapped[2]);

	return dpled_led_set(desc, "rgb-order", swapped, err);
}

static int dpled_led_inverse(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	return dpled_fail(err, -EINVAL,
			  "cannot be honoured, and without it the picture would be a negative; allowed: modules that light for a high level");
}

static int dpled_led_spwm_rows(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	u32 type;

	return dpled_led_number(value, 0, 2, &type, err) ?:
	       dpled_led_set(desc, "rows", type ? "token" : "binary", err);
}

static int dpled_led_spwm_scan(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	if (dpled_text_is(dpled_text_of(value), "0"))
		return DPLED_LED_IGNORED;

	return dpled_led_set(desc, "scan", value, err);
}

static int dpled_led_spwm_layout(struct dpled_desc *desc, const char *value,
				 struct dpled_error *err)
{
	u32 layout;

	if (dpled_led_number(value, 0, 5, &layout, err))
		return -EINVAL;

	switch (layout) {
	case 0:
		return DPLED_LED_IGNORED;
	case 1:
	case 2:
		return dpled_led_set(desc, "colour-sets", "side-by-side", err) ?:
		       (layout == 2 ? dpled_led_set(desc, "colour-set-order", "0,1", err) : 0);
	case 4:
		return dpled_led_set(desc, "colour-sets", "single", err);
	default:
		return dpled_fail(err, -EINVAL,
				  "%u sends a whole row on R2, G2 and B2, which cannot be honoured; allowed: 0, 1, 2 or 4",
				  layout);
	}
}

/* Reads words of address << 8 | value into one colour of each entry. Returns how many. */
static int dpled_led_read_words(struct dpled_text list, u32 colour, u32 cells[][1 + DPLED_COLOURS])
{
	struct dpled_text text;
	u32 count = 0, word;

	for (; (text = dpled_text_word(&list, ", \t\r\n")).length; count++) {
		if (count == DPLED_LED_MAX_WORDS || dpled_text_to_number(text, false, &word) ||
		    word > U16_MAX || (colour && cells[count][0] != word >> 8))
			return -EINVAL;
		cells[count][0] = word >> 8;
		cells[count][1 + colour] = word & 0xff;
	}

	return count;
}

/* One list for all colours, or "R:list;G:list;B:list". */
static int dpled_led_spwm_registers(struct dpled_desc *desc, const char *value,
				    struct dpled_error *err)
{
	static const char *const labels[DPLED_COLOURS] = { "r", "g", "b" };
	u32 cells[DPLED_LED_MAX_WORDS][1 + DPLED_COLOURS] = {}, colour;
	struct dpled_text rest = dpled_text_of(value);
	int count = 0;

	for (colour = 0; colour < DPLED_COLOURS; colour++) {
		struct dpled_text list = strchr(value, ':') ? dpled_text_cut(&rest, ";") : rest;
		bool in_order = !strchr(value, ':') ||
				dpled_text_is(dpled_text_cut(&list, ":"), labels[colour]);
		int words = dpled_led_read_words(list, colour, cells);

		/* A single word is the value of a register whose address the flag does not give. */
		if (!in_order || words < 2 || (colour && words != count))
			return dpled_fail(err, -EINVAL,
					  "cannot be honoured; allowed: words of address and value such as 0x021f,0x033f, or R:LIST;G:LIST;B:LIST with the same addresses, or --registers");
		count = words;
	}

	return dpled_led_check_clash(desc, "depuw,registers", err) ?:
	       dpled_node_set_cells(&desc->display, "depuw,registers", (u32 *)cells,
				    count * ARRAY_SIZE(cells[0]), desc->origin, err);
}

static int dpled_led_spwm_slot(struct dpled_desc *desc, const char *value, struct dpled_error *err)
{
	return dpled_fail(err, -EINVAL,
			  "that fork's numbered slots cannot be honoured; allowed: --registers with the chip's own addresses");
}

static int dpled_led_keep(struct dpled_desc *desc, const struct dpled_desc_option *option,
			  const char *value, struct dpled_error *err);

#define DPLED_LED_FLAG(name, argument, help, read) \
	{ { "led-" name, argument, help, dpled_led_keep, NULL }, read }
#define DPLED_LED_NO_EFFECT(name, argument)	DPLED_LED_FLAG(name, argument, NULL, NULL)

/* They are read in this order, and each may use the properties of those before it. */
static const struct dpled_led_flag {
	struct dpled_desc_option option;
	int (*read)(struct dpled_desc *desc, const char *value, struct dpled_error *err);
} dpled_led_flags[] = {
	DPLED_LED_FLAG("cols", "N", "as in rpi-rgb-led-matrix: the width (32)", dpled_led_cols),
	DPLED_LED_FLAG("rows", "N", "a module's height (32)", dpled_led_rows),
	DPLED_LED_FLAG("chain", "N", "modules on each chain (1)", dpled_led_chain),
	DPLED_LED_FLAG("parallel", "N", "chains (1)", dpled_led_parallel),
	DPLED_LED_FLAG("panel-type", "PART", "as --chip", dpled_led_panel_type),
	DPLED_LED_FLAG("multiplexing", "N", "the scan pattern; implies the scan",
		       dpled_led_multiplexing),
	DPLED_LED_FLAG("row-addr-type", "N", "the kind of row driver", dpled_led_row_addr_type),
	DPLED_LED_FLAG("rgb-sequence", "ORDER", "as --rgb-order", dpled_led_rgb_sequence),
	DPLED_LED_FLAG("gpio-mapping", "NAME", "as --board", dpled_led_gpio_mapping),
	DPLED_LED_FLAG("pixel-mapper", "LIST", "such as \"U-mapper;Rotate:90\"",
		       dpled_led_pixel_mapper),
	DPLED_LED_FLAG("brightness", "PERCENT", "lightness at start-up (100)",
		       dpled_led_brightness),
	DPLED_LED_FLAG("pwm-lsb-nanoseconds", "N", "the shortest pulse of plain chips (40)",
		       dpled_led_lsb_ns),
	DPLED_LED_FLAG("spwm-row-addr-type", "N", "as in kingdo9's fork: 0 binary, 1 or 2 token",
		       dpled_led_spwm_rows),
	DPLED_LED_FLAG("spwm-scan", "N", "as --scan", dpled_led_spwm_scan),
	DPLED_LED_FLAG("spwm-data-layout", "N", "1 side by side, 2 with the halves swapped",
		       dpled_led_spwm_layout),
	DPLED_LED_FLAG("spwm-force-register", "WORDS", "as --registers", dpled_led_spwm_registers),
	DPLED_LED_FLAG("spwm-force-register1", "WORDS", NULL, dpled_led_spwm_slot),
	DPLED_LED_FLAG("spwm-force-register2", "WORDS", NULL, dpled_led_spwm_slot),
	DPLED_LED_FLAG("spwm-force-register3", "WORDS", NULL, dpled_led_spwm_registers),
	DPLED_LED_FLAG("spwm-force-register4", "WORDS", NULL, dpled_led_spwm_slot),
	DPLED_LED_FLAG("spwm-force-register5", "WORDS", NULL, dpled_led_spwm_slot),
	DPLED_LED_FLAG("spwm-force-register6", "WORDS", NULL, dpled_led_spwm_slot),
	DPLED_LED_FLAG("swap-green-blue", NULL, NULL, dpled_led_swap_green_blue),
	DPLED_LED_FLAG("inverse", NULL, NULL, dpled_led_inverse),
	DPLED_LED_FLAG("slowdown-gpio", "N", "from 3 up, a slower clock for plain chips",
		       dpled_led_slowdown),
	DPLED_LED_FLAG("pwm-bits", "N", "the most grey bits for plain chips", dpled_led_pwm_bits),

	DPLED_LED_NO_EFFECT("busy-waiting", NULL),
	DPLED_LED_NO_EFFECT("daemon", NULL),
	DPLED_LED_NO_EFFECT("drop-priv-group", "NAME"),
	DPLED_LED_NO_EFFECT("drop-priv-user", "NAME"),
	DPLED_LED_NO_EFFECT("drop-privs", NULL),
	DPLED_LED_NO_EFFECT("hardware-pulse", NULL),
	DPLED_LED_NO_EFFECT("help", NULL),
	DPLED_LED_NO_EFFECT("limit-refresh", "HZ"),
	DPLED_LED_NO_EFFECT("no-busy-waiting", NULL),
	DPLED_LED_NO_EFFECT("no-daemon", NULL),
	DPLED_LED_NO_EFFECT("no-drop-privs", NULL),
	DPLED_LED_NO_EFFECT("no-hardware-pulse", NULL),
	DPLED_LED_NO_EFFECT("no-inverse", NULL),
	DPLED_LED_NO_EFFECT("no-show-refresh", NULL),
	DPLED_LED_NO_EFFECT("no-swap-green-blue", NULL),
	DPLED_LED_NO_EFFECT("pwm-dither-bits", "N"),
	DPLED_LED_NO_EFFECT("rp1-pio", "N"),
	DPLED_LED_NO_EFFECT("rp1-rio", "N"),
	DPLED_LED_NO_EFFECT("scan-mode", "N"),
	DPLED_LED_NO_EFFECT("show-refresh", NULL),
	DPLED_LED_NO_EFFECT("spwm-register-config", "N"),
};

_Static_assert(ARRAY_SIZE(dpled_led_flags) <= DPLED_DESC_MAX_LED_FLAGS, "too many flags");

static int dpled_led_keep(struct dpled_desc *desc, const struct dpled_desc_option *option,
			  const char *value, struct dpled_error *err)
{
	desc->led_flags[container_of(option, struct dpled_led_flag, option) - dpled_led_flags] =
		value;

	return 0;
}

const struct dpled_desc_option *dpled_led_flag_at(u32 index)
{
	return index < ARRAY_SIZE(dpled_led_flags) ? &dpled_led_flags[index].option : NULL;
}

const struct dpled_desc_option *dpled_led_flag_find(const char *name)
{
	const struct dpled_desc_option *option;
	u32 i;

	for (i = 0; (option = dpled_led_flag_at(i)) && strcmp(option->name, name); i++)
		;

	return option;
}

static const char *dpled_led_value(const struct dpled_desc *desc, const char *name)
{
	const struct dpled_desc_option *option = dpled_led_flag_find(name);

	return desc->led_flags[container_of(option, struct dpled_led_flag, option) -
			       dpled_led_flags];
}

bool dpled_led_flags_describe_modules(const struct dpled_desc *desc)
{
	return dpled_led_value(desc, "led-cols") || dpled_led_value(desc, "led-rows") ||
	       dpled_led_value(desc, "led-chain") || dpled_led_value(desc, "led-parallel") ||
	       dpled_led_value(desc, "led-multiplexing");
}

bool dpled_led_flags_name_chip(const struct dpled_desc *desc)
{
	return *(dpled_led_value(desc, "led-panel-type") ?: "");
}

bool dpled_led_flags_turn(const struct dpled_desc *desc)
{
	return dpled_led_mappers_only_turn(dpled_led_value(desc, "led-pixel-mapper") ?: "");
}

int dpled_led_flags_translate(struct dpled_desc *desc, struct dpled_error *err)
{
	const u32 size[] = { DPLED_LED_DEFAULT_SIDE, DPLED_LED_DEFAULT_SIDE };
	struct dpled_origin fallback = { "led-rows", DPLED_RANK_DEFAULT };
	char note[32 * ARRAY_SIZE(dpled_led_flags)] = "these mean nothing here:";
	bool any_ignored = false;
	int ret = 0;
	u32 i;

	for (i = 0; i < ARRAY_SIZE(dpled_led_flags) && ret >= 0; i++) {
		const struct dpled_led_flag *flag = &dpled_led_flags[i];

		if (!desc->led_flags[i])
			continue;

		desc->origin = (struct dpled_origin){ flag->option.name, DPLED_RANK_TYPED };
		ret = 0;
		if (!dpled_node_find(&desc->display, "depuw,module-size"))
			ret = dpled_node_set_cells(&desc->display, "depuw,module-size", size, 2,
						   fallback, err);
		if (!ret)
			ret = flag->read ? flag->read(desc, desc->led_flags[i], err) :
					   DPLED_LED_IGNORED;

		if (ret < 0)
			dpled_error_prefix(err, "--%s: ", flag->option.name);
		if (ret == DPLED_LED_IGNORED)
			strcat(strcat(note, " --"), flag->option.name);
		any_ignored |= ret == DPLED_LED_IGNORED;
	}
	desc->origin = (struct dpled_origin){};

	if (ret >= 0 && any_ignored && desc->note)
		desc->note(note);

	return min(ret, 0);
}

// SPDX-License-Identifier: GPL-2.0
/* Adapter boards, DPI hosts, and the properties that choose between them. */

#include "dpi_wire.h"
#include "rows.h"

#define DPLED_DEFAULT_DCLK_HZ	12500000
#define DPLED_MAX_BLANK_PART	255
#define DPLED_MIN_RASTER_SIDE	64
#define DPLED_MAX_RASTER_SIDE	4096

enum dpled_board_id {
	DPLED_BOARD_REGULAR,
	DPLED_BOARD_ADAFRUIT_HAT,
	DPLED_BOARD_ADAFRUIT_HAT_PWM,
};

const char *const dpled_dpi_board_names[] = {
	[DPLED_BOARD_REGULAR] = "regular",
	[DPLED_BOARD_ADAFRUIT_HAT] = "adafruit-hat",
	[DPLED_BOARD_ADAFRUIT_HAT_PWM] = "adafruit-hat-pwm",
	NULL
};

/*
 * Raspberry Pi GPIO numbers, in the order of enum dpled_signal. The regular
 * board's third socket is left out, as it needs GPIO 2 and 3.
 */
static const struct dpled_board {
	u8 sets;
	u8 clock_gpio;
	u8 gpios[DPLED_SIGNALS];
	bool frees_line_e;
} dpled_boards[] = {
	[DPLED_BOARD_REGULAR] = {
		.sets = 4,
		.clock_gpio = 17,
		.gpios = { 11, 27, 7, 8, 9, 10, 4, 18, 22, 23, 24, 25, 15, 12, 5, 6, 19, 13, 20 },
		.frees_line_e = true, /* GPIO 15 is the serial port's input */
	},
	[DPLED_BOARD_ADAFRUIT_HAT] = {
		.sets = 2,
		.clock_gpio = 17,
		.gpios = { 5, 13, 6, 12, 16, 23, 21, 4, 22, 26, 27, 20, 24 },
	},
	[DPLED_BOARD_ADAFRUIT_HAT_PWM] = {
		.sets = 2,
		.clock_gpio = 17,
		.gpios = { 5, 13, 6, 12, 16, 23, 21, 18, 22, 26, 27, 20, 24 },
	},
};

/* Documentation/hardware/dpi.rst says what each figure rests on. */
static const struct dpled_dpi_host dpled_dpi_hosts[] = {
	{
		.compatible = "raspberrypi,rp1dpi",
		.clock_name = "dpiclk",
		.dclk_hz = DPLED_DEFAULT_DCLK_HZ,
		.max_width = 4096,
		.max_height = 4096,
		.width_step = 16,
		.hblank = { 1, 1, 1 },
		.vblank = { 1, 1, 1 },
		.min_frame_rate = 20,	/* it waits 100 ms for two frames */
		.must_stay_bound = true,
	}, {
		.compatible = "brcm,bcm2835-dpi",
		.clock_name = "pixel",
		.dclk_hz = 9600000,
		.crystal_hz = 19200000,
		.max_width = 2048,
		.max_height = 2048,
		.width_step = 16,
		.hblank = { 1, 1, 1 },
		.vblank = { 1, 1, 1 },
		.must_keep_crtc = true,
		.caches_gamma = true,
	}, {
		.compatible = "brcm,bcm2835-dpi",
		.soc = "brcm,bcm2711",
		.clock_name = "pixel",
		.dclk_hz = 13500000,
		.crystal_hz = 54000000,
		.max_width = 2048,
		.unproven_width = 4096,
		.max_height = 2048,
		.width_step = 16,
		.hblank = { 1, 1, 1 },
		.vblank = { 1, 1, 1 },
		.must_keep_crtc = true,
	}, {
		.compatible = "arm,pl111",
		.clock_name = "clcdclk",
		.dclk_hz = DPLED_DEFAULT_DCLK_HZ,
		.max_width = 1024,
		.max_height = 768,
		.width_step = 16,
		.hblank = { 1, 1, 1 },
		.vblank = { 0, 1, 0 },
	},
};

static const struct dpled_dpi_host dpled_dpi_other_host = {
	.dclk_hz = DPLED_DEFAULT_DCLK_HZ,
	.max_width = 2047, /* Allwinner's limit */
	.max_height = 2048,
	.width_step = 64,
	.hblank = { 8, 8, 8 },
	.vblank = { 2, 2, 2 },
};

const struct dpled_dpi_host *dpled_dpi_host_find(const char *compatible)
{
	size_t i;

	for (i = 0; compatible && i < ARRAY_SIZE(dpled_dpi_hosts); i++)
		if (!strcmp(compatible, dpled_dpi_hosts[i].compatible))
			return &dpled_dpi_hosts[i];

	return NULL;
}

const struct dpled_dpi_host *dpled_dpi_host_on_soc(const struct dpled_dpi_host *known,
						   const char *soc)
{
	size_t i;

	for (i = 0; known && i < ARRAY_SIZE(dpled_dpi_hosts); i++) {
		const struct dpled_dpi_host *host = &dpled_dpi_hosts[i];

		if (host->soc && !strcmp(host->soc, soc) &&
		    !strcmp(host->compatible, known->compatible))
			return host;
	}

	return known;
}

static int dpled_dpi_read_board(struct dpled_wire *wire, const struct dpled_panel *panel,
				const struct dpled_props *props, struct dpled_error *err)
{
	u32 sets = panel->geometry.sets, id, signal, end;
	const struct dpled_board *board;
	int ret;

	if (props->present(props, "depuw,pin-map") || props->present(props, "depuw,clock-pin"))
		return dpled_fail(err, -EINVAL,
				  "depuw,board: a board has its own pins; allowed: it, or depuw,pin-map and depuw,clock-pin");

	ret = dpled_prop_choice(props, "depuw,board", dpled_dpi_board_names, &id, err);
	if (ret)
		return ret;

	board = &dpled_boards[id];
	if (sets > board->sets)
		return dpled_fail(err, -ERANGE,
				  "depuw,parallel-chains: the chains take %u colour sets; allowed: the %u that DPI reaches on the %s board",
				  sets, board->sets, dpled_dpi_board_names[id]);

	/* A socket that is not used leaves its GPIOs free. */
	end = sets > 2 ? dpled_colour_signal(board->sets, 0) : DPLED_SIGNAL_R3;
	for (signal = 0; signal < DPLED_SIGNALS; signal++)
		wire->pins[signal] = signal < end ? board->gpios[signal] - DPLED_DPI_FIRST_GPIO :
						    DPLED_NO_PIN;
	wire->clock_pin = board->clock_gpio - DPLED_DPI_FIRST_GPIO;
	if (board->frees_line_e &&
	    DPLED_SIGNAL_A + panel->rows->address_lines(panel->geometry.scan) <= DPLED_SIGNAL_E)
		wire->pins[DPLED_SIGNAL_E] = DPLED_NO_PIN;

	return 0;
}

static int dpled_dpi_read_pins(struct dpled_wire *wire, const struct dpled_panel *panel,
			       const struct dpled_props *props, struct dpled_error *err)
{
	u32 clock_pin = DPLED_NO_PIN;
	int ret;

	if (props->present(props, "depuw,board"))
		return dpled_dpi_read_board(wire, panel, props, err);

	if (!props->present(props, "depuw,pin-map"))
		return dpled_fail(err, -EINVAL,
				  "depuw,board: missing; allowed: regular, adafruit-hat, adafruit-hat-pwm, or a depuw,pin-map instead");

	ret = dpled_prop_u32(props, "depuw,clock-pin", 0, DPLED_DPI_PINS - 1, &clock_pin, err);
	if (ret)
		return ret;
	wire->clock_pin = clock_pin;

	return dpled_wire_read_pins(wire, props, err) ?:
	       dpled_wire_check_pins(wire, panel, "depuw,pin-map", err);
}

/* Leaves @cells alone if the property is absent. */
static int dpled_dpi_read_cells(const struct dpled_props *props, const char *name, u32 *cells,
				u32 count, u32 min, u32 max, struct dpled_error *err)
{
	int ret = dpled_prop_list(props, name, cells, count, 1, err);
	u32 i;

	if (ret < 0)
		dpled_error_append(err, ", %u to %u each", min, max);
	if (ret <= 0)
		return ret;

	for (i = 0; i < count; i++)
		if (cells[i] < min || cells[i] > max)
			return dpled_fail(err, -ERANGE, "%s: %u is out of range; allowed: %u to %u",
					  name, cells[i], min, max);

	return 0;
}

static u32 dpled_blank_length(const u32 parts[DPLED_BLANK_PARTS])
{
	return parts[DPLED_FRONT_PORCH] + parts[DPLED_SYNC] + parts[DPLED_BACK_PORCH];
}

static int dpled_dpi_read_raster(struct dpled_raster_limits *raster, struct dpled_dpi_host *host,
				 const struct dpled_props *props, struct dpled_error *err)
{
	u32 size[] = { host->max_width, host->max_height };
	int ret;

	ret = dpled_dpi_read_cells(props, "depuw,max-raster-size", size, ARRAY_SIZE(size),
				   DPLED_MIN_RASTER_SIDE, DPLED_MAX_RASTER_SIDE, err) ?:
	      dpled_dpi_read_cells(props, "depuw,hblank", host->hblank, DPLED_BLANK_PARTS, 0,
				   DPLED_MAX_BLANK_PART, err) ?:
	      dpled_dpi_read_cells(props, "depuw,vblank", host->vblank, DPLED_BLANK_PARTS, 0,
				   DPLED_MAX_BLANK_PART, err);
	if (ret)
		return ret;

	if (props->present(props, "depuw,max-raster-size"))
		host->unproven_width = 0;
	host->max_width = size[0];
	host->max_height = size[1];
	*raster = (struct dpled_raster_limits){
		.max_width = host->max_width,
		.unproven_width = host->unproven_width,
		.max_height = host->max_height,
		.width_step = host->width_step,
		.hblank = dpled_blank_length(host->hblank),
		.vblank = dpled_blank_length(host->vblank),
		.min_frame_rate = host->min_frame_rate,
	};

	return 0;
}

int dpled_wire_parse_dpi(struct dpled_wire *wire, struct dpled_dpi_host *host,
			 const struct dpled_dpi_host *known, const struct dpled_panel *panel,
			 const struct dpled_props *props, struct dpled_error *err)
{
	u32 dclk = 0;
	int ret;

	*host = known ? *known : dpled_dpi_other_host;
	dpled_wire_init(wire, DPLED_DPI_PINS, 0);
	wire->gap_ns = 0;
	wire->word_per_edge = props->present(props, "depuw,word-per-edge");

	ret = dpled_dpi_read_pins(wire, panel, props, err) ?:
	      dpled_prop_u32(props, "depuw,dclk-hz", DPLED_MIN_DCLK_HZ, DPLED_MAX_DCLK_HZ, &dclk,
			     err) ?:
	      dpled_dpi_read_raster(&wire->raster, host, props, err);
	if (ret)
		return ret;

	if (wire->word_per_edge && !dpled_wire_has_clock_pin(wire))
		return dpled_fail(err, -EINVAL,
				  "depuw,word-per-edge: the pixel clock has one word for both edges; allowed: with depuw,board or depuw,clock-pin");

	wire->rate = (dclk ?: host->dclk_hz) * dpled_wire_ticks_per_clock(wire);
	if (!dclk && host->crystal_hz)
		wire->rate = min(wire->rate, host->crystal_hz);

	return 0;
}

u32 dpled_dpi_board_gpios(u32 id, u32 chains)
{
	const struct dpled_board *board = &dpled_boards[id];
	u32 gpios = BIT(board->clock_gpio), signal;

	if (2 * chains > board->sets)
		return 0;

	for (signal = 0; signal < dpled_colour_signal(2 * chains, 0); signal++)
		gpios |= BIT(board->gpios[signal]);

	return gpios;
}

u32 dpled_dpi_board_spare_gpios(u32 id)
{
	return dpled_boards[id].frees_line_e ? BIT(dpled_boards[id].gpios[DPLED_SIGNAL_E]) : 0;
}

u32 dpled_wire_used_pins(const struct dpled_wire *wire)
{
	u32 used = dpled_wire_has_clock_pin(wire) ? BIT(wire->clock_pin) : 0;
	u32 signal;

	for (signal = 0; signal < DPLED_SIGNALS; signal++)
		if (wire->pins[signal] != DPLED_NO_PIN)
			used |= BIT(wire->pins[signal]);

	return used;
}

int dpled_wire_check_muxed(const struct dpled_wire *wire, const struct dpled_props *node,
			   struct dpled_error *err)
{
	struct dpled_wire fixed = { .pin_count = DPLED_DPI_PINS };
	u32 clock_pin = DPLED_NO_PIN, missing;

	/* If the node's map is faulty, nothing is known of its pins. */
	if (!node->present(node, "depuw,pin-map") || dpled_wire_read_pins(&fixed, node, err) ||
	    dpled_prop_u32(node, "depuw,clock-pin", 0, DPLED_DPI_PINS - 1, &clock_pin, err))
		return 0;
	fixed.clock_pin = clock_pin;

	if (dpled_wire_has_clock_pin(&fixed) && !dpled_wire_has_clock_pin(wire))
		return dpled_fail(err, -EINVAL,
				  "depuw,clock-pin: missing, but the overlay has no pin for the pixel clock; allowed: one of its own pins, or a new overlay and a reboot");

	missing = dpled_wire_used_pins(wire) & ~dpled_wire_used_pins(&fixed);
	if (missing)
		return dpled_fail(err, -EINVAL,
				  "depuw,pin-map: the overlay has no pin for data bit %u; allowed: its own pins, or a new overlay and a reboot",
				  (u32)__ffs(missing));

	return 0;
}

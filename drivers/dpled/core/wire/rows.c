// SPDX-License-Identifier: GPL-2.0
/* The waveforms that the row drivers want on A to E. */

#include "core/base/part.h"
#include "rows.h"
#include "writer.h"

#define DPLED_ROW_SETUP_NS	60
/* Serial rows have worked with clock pulses of 130 ns, and failed with 40. */
#define DPLED_ROW_CLOCK_NS	150
/* The DP32020, the DP32129 and the ICND2018 ask for this. */
#define DPLED_ROW_PULSE_NS	500

/* Rows on one chip of a serial row driver. */
#define DPLED_ROW_CHIP_ROWS	8

#define DPLED_TOKEN_CLOCK	BIT(DPLED_SIGNAL_A)
#define DPLED_TOKEN_BLANK	BIT(DPLED_SIGNAL_B)
#define DPLED_TOKEN_DATA	BIT(DPLED_SIGNAL_C)

#define DPLED_DIRECT_LINES	GENMASK(DPLED_SIGNAL_D, DPLED_SIGNAL_A)

#define DPLED_AB_CLOCK		BIT(DPLED_SIGNAL_A)
#define DPLED_AB_ROW_OFF	BIT(DPLED_SIGNAL_B)

#define DPLED_595_LATCH		BIT(DPLED_SIGNAL_B)

#define DPLED_SM5266_CLOCK	BIT(DPLED_SIGNAL_A)
#define DPLED_SM5266_DATA	BIT(DPLED_SIGNAL_B)
#define DPLED_SM5266_ENABLE	BIT(DPLED_SIGNAL_C)

#define DPLED_DP32129_LATCH	BIT(DPLED_SIGNAL_A)
#define DPLED_DP32129_SCK	BIT(DPLED_SIGNAL_B)
#define DPLED_DP32129_SDI	BIT(DPLED_SIGNAL_C)
#define DPLED_DP32129_DUMMIES	4
#define DPLED_DP32129_BITS	8

void dpled_row_order_fill(u8 *order, u32 scan, enum dpled_row_order kind)
{
	u32 evens = DIV_ROUND_UP(scan, 2), line;

	for (line = 0; line < scan; line++) {
		if (kind != DPLED_ORDER_INTERLACED)
			order[line] = line;
		else
			order[line] = line < evens ? 2 * line : 2 * (line - evens) + 1;
	}
}

enum dpled_row_order dpled_row_order_kind(const u8 *order, u32 scan)
{
	enum dpled_row_order kind;
	u8 regular[DPLED_MAX_SCAN];

	for (kind = DPLED_ORDER_PROGRESSIVE; kind < DPLED_ORDER_OTHER; kind++) {
		dpled_row_order_fill(regular, scan, kind);
		if (!memcmp(order, regular, scan))
			break;
	}

	return kind;
}

/* One pulse on @strobe, with @around steady before, during and after it. */
static void dpled_rows_pulse(struct dpled_writer *writer, u32 around, u32 strobe)
{
	dpled_writer_ns(writer, around, DPLED_ROW_SETUP_NS);
	dpled_writer_ns(writer, around | strobe, DPLED_ROW_PULSE_NS);
	dpled_writer_ns(writer, around, DPLED_ROW_SETUP_NS);
}

/* Together with the hold after the last pulse, this is also the clock's time low. */
static void dpled_rows_set_up(struct dpled_writer *writer, u32 data)
{
	dpled_writer_clocks(writer, data,
			    max(dpled_wire_clocks(writer->wire, DPLED_ROW_SETUP_NS),
				dpled_wire_clocks(writer->wire, DPLED_ROW_CLOCK_NS) - 1));
}

static void dpled_rows_shift(struct dpled_writer *writer, u32 data, u32 clock)
{
	dpled_rows_set_up(writer, data);
	dpled_writer_ns(writer, data | clock, DPLED_ROW_CLOCK_NS);
	dpled_writer_clocks(writer, data, 1);
}

static u32 dpled_rows_chain_length(const struct dpled_writer *writer)
{
	return roundup(writer->panel->geometry.scan, DPLED_ROW_CHIP_ROWS);
}

/* Keeps a waveform that is not part of a line away from the link's pauses. */
static void dpled_rows_alone(struct dpled_writer *writer,
			     void (*draw)(struct dpled_writer *writer, u32 value), u32 value)
{
	struct dpled_writer ruler = *writer;

	ruler.waveform = NULL;
	draw(&ruler, value);
	dpled_writer_no_pause(writer, (ruler.at - writer->at) /
				      dpled_wire_words_per_clock(writer->wire) + 1);
	draw(writer, value);
	dpled_writer_ns(writer, 0, DPLED_ROW_SETUP_NS);
}

static u32 dpled_binary_lines(u32 scan)
{
	return fls(scan - 1);
}

static void dpled_binary_select(struct dpled_writer *writer, u32 line)
{
	writer->held = line << DPLED_SIGNAL_A;
}

/* A decoder always selects some row. It is dark because the chips are. */
static void dpled_binary_clear(struct dpled_writer *writer)
{
	writer->held = 0;
}

static u32 dpled_serial_lines(u32 scan)
{
	return 3;
}

static void dpled_token_select(struct dpled_writer *writer, u32 line)
{
	dpled_rows_pulse(writer, DPLED_TOKEN_BLANK | (line ? 0 : DPLED_TOKEN_DATA),
			 DPLED_TOKEN_CLOCK);
}

static void dpled_token_clear(struct dpled_writer *writer)
{
	u32 i;

	for (i = 0; i < dpled_rows_chain_length(writer); i++)
		dpled_rows_alone(writer, dpled_token_select, 1);
}

static void dpled_no_blank_select(struct dpled_writer *writer, u32 line)
{
	dpled_rows_pulse(writer, line ? 0 : DPLED_TOKEN_DATA, DPLED_TOKEN_CLOCK);
}

static void dpled_no_blank_clear(struct dpled_writer *writer)
{
	u32 i;

	for (i = 0; i < dpled_rows_chain_length(writer); i++)
		dpled_rows_alone(writer, dpled_no_blank_select, 1);
}

static u32 dpled_direct_lines(u32 scan)
{
	return scan;
}

static void dpled_direct_select(struct dpled_writer *writer, u32 line)
{
	writer->held = DPLED_DIRECT_LINES & ~BIT(DPLED_SIGNAL_A + line);
}

static void dpled_direct_clear(struct dpled_writer *writer)
{
	writer->held = DPLED_DIRECT_LINES;
}

/* Shifts a bit for every row, the last row first: @on for @line and @off for the rest. */
static void dpled_rows_reload(struct dpled_writer *writer, u32 line, u32 on, u32 off)
{
	u32 row = writer->panel->geometry.scan;

	while (row--)
		dpled_rows_shift(writer, row == line ? on : off, BIT(DPLED_SIGNAL_A));
}

static u32 dpled_ab_lines(u32 scan)
{
	return 2;
}

/*
 * The outputs are one clock behind the register. Other drivers rest with A high; here
 * it rests low, so that a DPI port's blanking makes no further rising edge.
 */
static void dpled_ab_select(struct dpled_writer *writer, u32 line)
{
	dpled_rows_reload(writer, line, 0, DPLED_AB_ROW_OFF);
	dpled_rows_shift(writer, line ? DPLED_AB_ROW_OFF : 0, DPLED_AB_CLOCK);
}

static void dpled_ac_select(struct dpled_writer *writer, u32 line)
{
	dpled_rows_reload(writer, line, DPLED_TOKEN_DATA, 0);
}

static void dpled_595_select(struct dpled_writer *writer, u32 line)
{
	dpled_ac_select(writer, line);
	dpled_rows_shift(writer, 0, DPLED_595_LATCH);
}

/* For the kinds that load every row each time: selects a line that is not there. */
static void dpled_reload_clear(struct dpled_writer *writer)
{
	dpled_rows_alone(writer, writer->panel->rows->select, DPLED_MAX_SCAN);
}

static u32 dpled_sm5266_lines(u32 scan)
{
	return 3 + fls((scan - 1) / DPLED_ROW_CHIP_ROWS);
}

static void dpled_sm5266_load(struct dpled_writer *writer, u32 rows)
{
	int row;

	for (row = DPLED_ROW_CHIP_ROWS - 1; row >= 0; row--)
		dpled_rows_shift(writer,
				 DPLED_SM5266_ENABLE | (rows & BIT(row) ? DPLED_SM5266_DATA : 0),
				 DPLED_SM5266_CLOCK);
	dpled_writer_ns(writer, DPLED_SM5266_ENABLE, DPLED_ROW_SETUP_NS);
}

static void dpled_sm5266_select(struct dpled_writer *writer, u32 line)
{
	writer->held = line / DPLED_ROW_CHIP_ROWS << DPLED_SIGNAL_D;
	dpled_sm5266_load(writer, BIT(line % DPLED_ROW_CHIP_ROWS));
}

static void dpled_sm5266_clear(struct dpled_writer *writer)
{
	writer->held = 0;
	dpled_rows_alone(writer, dpled_sm5266_load, 0);
}

static void dpled_dp32129_shift(struct dpled_writer *writer, u32 sdi)
{
	dpled_rows_shift(writer, sdi, DPLED_DP32129_SCK);
}

/* LATCH lies inside the last SCK pulse: on its own it would open the register. */
static void dpled_dp32129_shift_and_latch(struct dpled_writer *writer, u32 sdi)
{
	dpled_rows_set_up(writer, sdi);
	dpled_rows_pulse(writer, sdi | DPLED_DP32129_SCK, DPLED_DP32129_LATCH);
	dpled_writer_clocks(writer, sdi, 1);
}

static void dpled_dp32129_select(struct dpled_writer *writer, u32 line)
{
	const u8 *order = writer->settings->row_order;
	u32 scan = writer->panel->geometry.scan;
	u32 from = order[(line ?: scan) - 1], to = order[line];
	bool reload = dpled_row_order_kind(order, scan) == DPLED_ORDER_OTHER;
	bool new_bit = reload || to <= from;
	u32 left;

	/* Move the lit bit on, or push it off the end while a new one comes in. */
	if (reload)
		left = scan;
	else
		left = new_bit ? max(to + 1, scan - from) : to - from;

	while (--left)
		dpled_dp32129_shift(writer, new_bit && left == to ? DPLED_DP32129_SDI : 0);
	dpled_dp32129_shift_and_latch(writer, new_bit && !to ? DPLED_DP32129_SDI : 0);
}

static void dpled_dp32129_clear(struct dpled_writer *writer)
{
	u32 i;

	for (i = 1; i < dpled_rows_chain_length(writer); i++)
		dpled_rows_alone(writer, dpled_dp32129_shift, 0);
	dpled_rows_alone(writer, dpled_dp32129_shift_and_latch, 0);
}

static void dpled_dp32129_register_bit(struct dpled_writer *writer, u32 bit)
{
	dpled_rows_set_up(writer, 0);
	dpled_rows_pulse(writer, bit ? DPLED_DP32129_SCK : 0, DPLED_DP32129_LATCH);
}

static void dpled_dp32129_write_blanking(struct dpled_writer *writer)
{
	u32 mv = writer->settings->row_blanking_mv, step, pulses, i;

	if (!mv)
		return;

	/* Bit 2 is reserved, so the top bit of the step moves up by one. */
	step = (mv - DPLED_ROW_BLANKING_MIN_MV) / DPLED_ROW_BLANKING_STEP_MV;
	pulses = ((step & 4) << 1 | (step & 3)) << DPLED_DP32129_DUMMIES;

	/* The pulse after the last bit leaves the register. */
	for (i = 0; i <= DPLED_DP32129_DUMMIES + DPLED_DP32129_BITS; i++)
		dpled_rows_alone(writer, dpled_dp32129_register_bit, pulses & BIT(i));
}

const struct dpled_row_driver dpled_row_drivers[DPLED_ROW_DRIVERS] = {
	[DPLED_ROWS_BINARY] = {
		.name = "binary",
		.max_scan = 32,
		.address_lines = dpled_binary_lines,
		.select = dpled_binary_select,
		.clear = dpled_binary_clear,
	},
	[DPLED_ROWS_TOKEN] = {
		.name = "token",
		.max_scan = DPLED_MAX_SCAN,
		.address_lines = dpled_serial_lines,
		.select = dpled_token_select,
		.clear = dpled_token_clear,
	},
	[DPLED_ROWS_SM5266] = {
		.name = "sm5266",
		.max_scan = 32,
		.address_lines = dpled_sm5266_lines,
		.select = dpled_sm5266_select,
		.clear = dpled_sm5266_clear,
	},
	[DPLED_ROWS_DP32129] = {
		.name = "dp32129",
		.max_scan = DPLED_MAX_SCAN,
		.programmable = true,
		.address_lines = dpled_serial_lines,
		.select = dpled_dp32129_select,
		.clear = dpled_dp32129_clear,
	},
	[DPLED_ROWS_DIRECT] = {
		.name = "direct",
		.low_lights_all = true,
		.max_scan = 4,
		.address_lines = dpled_direct_lines,
		.select = dpled_direct_select,
		.clear = dpled_direct_clear,
	},
	[DPLED_ROWS_AB_SHIFT] = {
		.name = "ab-shift",
		.max_scan = DPLED_MAX_SCAN,
		.address_lines = dpled_ab_lines,
		.select = dpled_ab_select,
		.clear = dpled_reload_clear,
	},
	[DPLED_ROWS_AC_RELOAD] = {
		.name = "ac-reload",
		.max_scan = DPLED_MAX_SCAN,
		.address_lines = dpled_serial_lines,
		.select = dpled_ac_select,
		.clear = dpled_reload_clear,
	},
	[DPLED_ROWS_TOKEN_NO_BLANK] = {
		.name = "token-no-blank",
		.max_scan = DPLED_MAX_SCAN,
		.address_lines = dpled_serial_lines,
		.select = dpled_no_blank_select,
		.clear = dpled_no_blank_clear,
	},
	[DPLED_ROWS_LATCHED_595] = {
		.name = "latched-595",
		.max_scan = DPLED_MAX_SCAN,
		.address_lines = dpled_serial_lines,
		.select = dpled_595_select,
		.clear = dpled_reload_clear,
	},
};

static const char *dpled_rows_name_at(u32 index)
{
	return index < DPLED_ROW_DRIVERS ? dpled_row_drivers[index].name : NULL;
}

const struct dpled_row_driver *dpled_rows_find(const char *name, struct dpled_error *err)
{
	int index = dpled_part_find(dpled_text_of(name), "depuw,row-driver", dpled_rows_name_at,
				    err);

	return index < 0 ? NULL : &dpled_row_drivers[index];
}

void dpled_rows_lead_in(struct dpled_writer *writer, u32 line, u32 lead_clocks)
{
	u32 lead = lead_clocks * dpled_wire_words_per_clock(writer->wire);
	u32 start = writer->at;

	writer->panel->rows->select(writer, line);
	dpled_writer_words(writer, 0, lead - (writer->at - start));
}

u32 dpled_rows_select_clocks(const struct dpled_panel *panel, const struct dpled_wire *wire,
			     const struct dpled_settings *settings)
{
	u32 longest = 0, line;

	for (line = 0; line < panel->geometry.scan; line++) {
		struct dpled_writer ruler = { .panel = panel, .wire = wire, .settings = settings };

		panel->rows->select(&ruler, line);
		longest = max(longest, ruler.at);
	}

	/* One more, so that the lines are at rest before ROW rises. */
	return longest / dpled_wire_words_per_clock(wire) + 1;
}

void dpled_rows_reset(struct dpled_writer *writer)
{
	dpled_dp32129_write_blanking(writer);
	writer->panel->rows->clear(writer);
}

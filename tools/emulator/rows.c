// SPDX-License-Identifier: GPL-2.0
/* The row drivers, which see only pins A to E. */
#include <math.h>
#include <strings.h>

#include "model.h"

enum { A, B, C };

#define PIN(pin)		(1U << (pin))
/* One owner's serial rows worked at 130 ns and failed at 40. */
#define PULSE_NS		150
/* The DP32020's clock, and the DP32129's LATCH. */
#define LONG_PULSE_NS		500
#define SETUP_NS		60
#define SM5266_OUTPUTS		8
#define DP32129_DUMMIES		4
#define DP32129_CONFIG_BITS	8
#define DP32129_VOLTAGE_BITS	0x0b

static void set_outputs(struct emu *emu, uint64_t selected, uint64_t unknown, bool blanked)
{
	struct emu_rows *rows = &emu->rows;
	uint64_t on;

	selected &= rows->all;
	if (selected != rows->selected) {
		if (emu->family->rows_select)
			emu->family->rows_select(emu, selected);
		rows->selected = selected;
		rows->selected_ns = emu_now_ns(emu);
	}
	rows->unknown = unknown & rows->all;

	on = blanked ? 0 : selected;
	if (on != rows->on) {
		emu->family->rows_switch(emu, on);
		rows->on = on;
	}
}

static void shift(struct emu_rows *rows, bool bit)
{
	rows->chain = rows->chain << 1 | bit;
	rows->chain_unknown <<= 1;
}

static void need_time(struct emu *emu, double since_ns, unsigned int ns, const char *what)
{
	if (emu_sooner(emu, since_ns, ns))
		emu_broke(emu, EMU_RULE_ROW_TIMING, "%s was %.0f ns; %s rows need %u", what,
			  emu_now_ns(emu) - since_ns, emu->rows.driver->name, ns);
}

/* A module connects only the address pins that its scan needs. */
static unsigned int address(const struct emu *emu, unsigned int pins)
{
	unsigned int span = 1;

	while (span < emu->wiring.scan)
		span *= 2;
	return pins & (span - 1);
}

static void binary_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	(void)changed;
	set_outputs(emu, 1ULL << address(emu, pins), 0, false);
}

/* A is the clock, B blanks and C is the data. */
static void token_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	struct emu_rows *rows = &emu->rows;

	if (pins & PIN(A) && !(pins & PIN(B)))
		emu_broke(emu, EMU_RULE_ROW_WAVEFORM, "the row clock A is high outside a B pulse");
	if (changed & pins & PIN(A))
		shift(rows, pins & PIN(C));
	set_outputs(emu, rows->chain, rows->chain_unknown, pins & PIN(B));
}

/* A low pin of A to D switches its row on. */
static void direct_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	set_outputs(emu, ~pins & 0xf, 0, false);
}

/* Returns whether A has risen, and then shifts the pin @data in. */
static bool shift_on_a(struct emu *emu, unsigned int pins, unsigned int changed, unsigned int data,
		       bool active_low)
{
	if (!(changed & pins & PIN(A)))
		return false;
	shift(&emu->rows, !(pins & PIN(data)) == active_low);

	return true;
}

/* A is the clock and B the data, active low. The outputs are one clock behind. */
static void ab_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	uint64_t chain = emu->rows.chain, unknown = emu->rows.chain_unknown;

	if (shift_on_a(emu, pins, changed, B, true))
		set_outputs(emu, chain, unknown, false);
}

/* A is the clock and C the data, and nothing blanks. */
static void ac_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	if (pins & PIN(B))
		emu_broke(emu, EMU_RULE_ROW_WAVEFORM, "B is high; %s rows want it low",
			  emu->rows.driver->name);
	if (shift_on_a(emu, pins, changed, C, false))
		set_outputs(emu, emu->rows.chain, emu->rows.chain_unknown, false);
}

/* A is the clock, C the data and B the latch. */
static void latched_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	if (shift_on_a(emu, pins, changed, C, false) && changed & pins & PIN(B))
		emu_broke(emu, EMU_RULE_ROW_TIMING, "the row latch B rose with the clock A");
	if (changed & pins & PIN(B))
		set_outputs(emu, emu->rows.chain, emu->rows.chain_unknown, false);
}

/* A is the clock and B the data; C allows shifting and blanks; D and E pick a chip. */
static void sm5266_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	struct emu_rows *rows = &emu->rows;
	unsigned int first = address(emu, pins) / SM5266_OUTPUTS * SM5266_OUTPUTS;

	if (changed & pins & PIN(A)) {
		if (pins & PIN(C))
			shift(rows, pins & PIN(B));
		else
			emu_broke(emu, EMU_RULE_ROW_WAVEFORM, "the row clock A rose with C low");
	}
	/* Bits on their way through select nothing, but an emptied register counts at once. */
	if (pins & PIN(C))
		set_outputs(emu, (uint8_t)rows->chain ? rows->selected : 0, rows->unknown, true);
	else
		set_outputs(emu, (rows->chain & 0xff) << first,
			    (rows->chain_unknown & 0xff) << first, false);
}

static bool dp32129_configuring(const struct emu_rows *rows)
{
	return rows->bare_latches >= DP32129_DUMMIES;
}

static void dp32129_config_latch(struct emu *emu, bool sck)
{
	struct emu_rows *rows = &emu->rows;
	unsigned int bit = rows->bare_latches++ - DP32129_DUMMIES;

	if (bit < DP32129_CONFIG_BITS) {
		need_time(emu, rows->changed_ns[B], SETUP_NS, "the set-up of SCK before LATCH");
		rows->config = (bit ? rows->config : 0) | sck << bit;
		return;
	}
	if (rows->config & ~DP32129_VOLTAGE_BITS)
		emu_broke(emu, EMU_RULE_ROW_WAVEFORM,
			  "0x%02x sets reserved bits of the DP32129's register", rows->config);
	rows->reg = rows->config;
	rows->bare_latches = 0;
	emu->counters.row_register_writes++;
}

static void dp32129_latch(struct emu *emu, bool sck)
{
	struct emu_rows *rows = &emu->rows;

	rows->line_latch = rows->shifted && !dp32129_configuring(rows);
	if (rows->line_latch)
		need_time(emu, rows->rose_ns[B], SETUP_NS, "the set-up of SCK before LATCH");
	else if (dp32129_configuring(rows))
		dp32129_config_latch(emu, sck);
	else
		rows->bare_latches++;
	rows->shifted = false;
}

static void dp32129_shift(struct emu *emu, bool sdi)
{
	struct emu_rows *rows = &emu->rows;

	if (rows->bare_latches && !dp32129_configuring(rows)) {
		emu_broke(emu, EMU_RULE_ROW_WAVEFORM,
			  "LATCH pulsed %u times without SCK; only a register write does so, 4 times",
			  rows->bare_latches);
		rows->bare_latches = 0;
	}
	shift(rows, sdi);
	rows->shifted = true;
}

/* A is LATCH, which also blanks; B is SCK and C is SDI. */
static void dp32129_change(struct emu *emu, unsigned int pins, unsigned int changed)
{
	struct emu_rows *rows = &emu->rows;

	if (changed & pins & PIN(B))
		dp32129_shift(emu, pins & PIN(C));
	if (changed & PIN(B) && rows->bare_latches > DP32129_DUMMIES)
		need_time(emu, rows->rose_ns[A], SETUP_NS, "the hold of SCK after LATCH");

	if (changed & pins & PIN(A)) {
		dp32129_latch(emu, pins & PIN(B));
		set_outputs(emu, rows->chain, rows->chain_unknown, true);
	} else if (changed & PIN(A)) {
		if (rows->line_latch)
			need_time(emu, rows->rose_ns[A], LONG_PULSE_NS, "the LATCH pulse");
		set_outputs(emu, rows->selected, rows->unknown, false);
	}
}

#define CHAIN(kind, scan, clock_pin, data_pin, ns, function)			\
	.name = (kind), .max_scan = (scan), .chained = true, .clock = (clock_pin),	\
	.data = (data_pin), .pulse_ns = (ns), .change = (function)

static const struct emu_row_driver drivers[] = {
	{ .name = "binary", .max_scan = 32, .change = binary_change },
	{ .name = "direct", .max_scan = 4, .change = direct_change },
	{ CHAIN("token", 64, A, C, LONG_PULSE_NS, token_change) },
	{ CHAIN("token-no-blank", 64, A, C, LONG_PULSE_NS, ac_change) },
	{ CHAIN("ac-reload", 64, A, C, PULSE_NS, ac_change) },
	{ CHAIN("ab-shift", 64, A, B, PULSE_NS, ab_change), .rests_high = true },
	{ CHAIN("sm5266", 32, A, B, PULSE_NS, sm5266_change) },
	{ CHAIN("latched-595", 64, A, C, PULSE_NS, latched_change), .latch = PIN(B) },
	{
		CHAIN("dp32129", 64, B, C, PULSE_NS, dp32129_change),
		.latch = PIN(A), .any_order = true,
	},
};

const struct emu_row_driver *emu_find_row_driver(const char *name)
{
	for (size_t i = 0; i < EMU_COUNT(drivers); i++)
		if (!strcasecmp(name, drivers[i].name))
			return &drivers[i];
	return NULL;
}

/* Outputs in an unknown state are taken as off. */
void emu_rows_forget(struct emu *emu, bool forgiven)
{
	struct emu_rows *rows = &emu->rows;

	rows->forgiven = forgiven;
	rows->chain = 0;
	rows->chain_unknown = UINT64_MAX;
	rows->bare_latches = 0;
	rows->shifted = forgiven;
	rows->line_latch = false;
	for (unsigned int pin = A; pin <= C; pin++) {
		rows->rose_ns[pin] = -INFINITY;
		rows->changed_ns[pin] = -INFINITY;
	}
	if (rows->driver->chained)
		set_outputs(emu, 0, UINT64_MAX, false);
	else
		rows->driver->change(emu, rows->pins, 0);
}

/* Called before the times of the pins that have @changed are noted. */
static void judge_chain_timing(struct emu *emu, unsigned int pins, unsigned int changed)
{
	const struct emu_rows *rows = &emu->rows;
	const struct emu_row_driver *driver = rows->driver;
	unsigned int clock = PIN(driver->clock), falls = changed & ~pins;
	double clock_ns = rows->changed_ns[driver->clock], now = emu_now_ns(emu);

	if (falls & clock)
		need_time(emu, clock_ns, driver->pulse_ns, "the row clock's time high");
	if (falls & driver->latch)
		need_time(emu, rows->rose_ns[__builtin_ctz(driver->latch)], PULSE_NS,
			  "the pulse on the row latch");
	if (changed & pins & clock) {
		need_time(emu, clock_ns, PULSE_NS, "the row clock's time low");
		need_time(emu, changed & PIN(driver->data) ? now : rows->changed_ns[driver->data],
			  SETUP_NS, "the set-up of the row data");
	}
	if (!(changed & PIN(driver->data)))
		return;

	need_time(emu, rows->rose_ns[driver->clock], driver->pulse_ns + emu->period_ns,
		  "the hold of the row data");
	if (!driver->rests_high &&
	    (rows->pins & clock || emu_sooner(emu, clock_ns, emu->period_ns)))
		emu_broke(emu, EMU_RULE_ROW_TIMING,
			  "the row data must be held for a clock after the row clock falls");
}

void emu_rows_change(struct emu *emu, unsigned int pins)
{
	struct emu_rows *rows = &emu->rows;
	unsigned int changed = pins ^ rows->pins;
	double now = emu_now_ns(emu);

	if (rows->driver->chained)
		judge_chain_timing(emu, pins, changed);
	for (unsigned int pin = A; pin <= C; pin++) {
		if (changed & PIN(pin))
			rows->changed_ns[pin] = now;
		if (changed & pins & PIN(pin))
			rows->rose_ns[pin] = now;
	}
	rows->pins = pins;
	rows->driver->change(emu, pins, changed);
}

int emu_row_register(const struct emu *emu)
{
	return emu->rows.reg;
}

uint64_t emu_rows_on(const struct emu *emu)
{
	return emu->rows.on;
}

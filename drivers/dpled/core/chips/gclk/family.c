// SPDX-License-Identifier: GPL-2.0
/*
 * PWM chips that take their PWM clock, GCLK, on OE, and count it to find the end of a
 * line. GCLK is half of DCLK here. Documentation/internals/families.rst gives the sources.
 */

#include "core/chips/opaque_registers.h"
#include "core/chips/pwm/pwm.h"
#include "core/wire/rows.h"

#define DPLED_CMD_OUTPUTS_ON	12U
#define DPLED_CMD_OUTPUTS_OFF	13U

#define DPLED_GCLK_CLOCKS	2U

/* A word has no address: the length of LE says which of registers 1 to 5 it is for. */
static const u8 dpled_gclk_commands[] = { 4, 6, 8, 10, 2 };

/**
 * struct dpled_gclk_traits - how one chip differs
 * @grey_bits: in a code, right-aligned
 * @line_gclks: after which the chip goes on to its next line
 * @lit_gclks: of those, for which white is lit
 * @first_gclks: more on the first line after VSYNC
 * @idle_clocks: between two lines
 */
struct dpled_gclk_traits {
	u32 grey_bits;
	u32 line_gclks;
	u32 lit_gclks;
	u32 first_gclks;
	u32 idle_clocks;
};

#define DPLED_GCLK_SLOTS	DPLED_SLOTS(1, 5)

/* As DMD_STM32 sends them. */
static const struct dpled_registers dpled_tuning_fm6353 = {
	.wide = {
		[1] = DPLED_ALL(0x1f70), [2] = DPLED_ALL(0x6707), [3] = DPLED_ALL(0x40f7),
		[4] = DPLED_ALL(0x0040), [5] = DPLED_ALL(0x0008),
	},
	.written = DPLED_GCLK_SLOTS,
};

/* Of the two sets that have lit a panel, the one with the lower gain. */
static const struct dpled_registers dpled_tuning_fm6363 = {
	.wide = {
		[1] = DPLED_ALL(0x1fb0), [2] = DPLED_ALL(0xe6fc), [3] = DPLED_ALL(0x60b6),
		[4] = DPLED_ALL(0x5a70), [5] = DPLED_ALL(0x7e08),
	},
	.written = DPLED_GCLK_SLOTS,
};

#define DPLED_CHIP(part, maker, ...) {						\
	.name = #part, .vendor = #maker, .family = &dpled_gclk_family,		\
	.features = DPLED_HAS_GREY_BITS, .proven = true,			\
	.supply_microamp = DPLED_ASSUMED_SUPPLY_MICROAMP,			\
	.tuning = &dpled_tuning_##part,						\
	.slots = DPLED_GCLK_SLOTS, .gain_field = { 2, 0x03fe }, __VA_ARGS__	\
}

static const struct dpled_chip dpled_gclk_chips[] = {
#include "chips.h"
	{ }
};

/* How many scans make a PWM cycle is not known, so a frame has as many as fit. */
static struct dpled_fixed_line dpled_gclk_line_of(const struct dpled_planner *p)
{
	const struct dpled_gclk_traits *traits = p->panel->chip->traits;
	u32 longest = (traits->line_gclks + traits->first_gclks) * DPLED_GCLK_CLOCKS;

	return (struct dpled_fixed_line){
		.groups = 1,
		.levels = BIT(p->settings->grey_bits ?: traits->grey_bits),
		.line_clocks = longest + traits->idle_clocks,
		.display_clocks = longest,
		.lit_clocks = traits->lit_gclks * DPLED_GCLK_CLOCKS,
	};
}

/* The clocks of a write that have LE high: in its bare commands, or in its words too. */
static u32 dpled_gclk_command_clocks(bool with_words)
{
	u32 clocks = DPLED_CMD_PRE_ACT + DPLED_CMD_OUTPUTS_ON + DPLED_CMD_VSYNC;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(dpled_gclk_commands); i++)
		clocks += DPLED_CMD_PRE_ACT + (with_words ? dpled_gclk_commands[i] : 0);

	return clocks;
}

static u32 dpled_gclk_write_bits(const struct dpled_panel *panel)
{
	u32 word = dpled_latch_bits(panel) + 2 * DPLED_COMMAND_GAP;

	return dpled_gclk_command_clocks(false) + 4 * DPLED_COMMAND_GAP +
	       ARRAY_SIZE(dpled_gclk_commands) * word;
}

static u32 dpled_gclk_write_slack(const struct dpled_wire *wire)
{
	return dpled_wire_has_clock_pin(wire) ? dpled_gclk_command_clocks(true) : 0;
}

static int dpled_gclk_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	struct dpled_fixed_line line = dpled_gclk_line_of(p);

	dpled_pwm_prepare_fixed(p, &line);
	p->write_slack = dpled_gclk_write_slack(p->wire);
	p->base.writes = 1;

	return 0;
}

static void dpled_gclk_search(const struct dpled_planner *p, struct dpled_plan *plan, u32 spans,
			      u32 span_clocks)
{
	struct dpled_fixed_line line = dpled_gclk_line_of(p);

	dpled_pwm_search_fixed(p, &line, plan, spans, span_clocks);
}

static u32 dpled_gclk_line(struct dpled_writer *writer, const struct dpled_plan *plan, u32 index)
{
	const struct dpled_gclk_traits *traits = writer->panel->chip->traits;
	u32 gclks = traits->line_gclks + (index ? 0 : traits->first_gclks), i;

	for (i = 0; i < gclks; i++) {
		dpled_writer_clocks(writer, BIT(DPLED_SIGNAL_ROW), 1);
		dpled_writer_clocks(writer, 0, 1);
	}

	return gclks * DPLED_GCLK_CLOCKS;
}

/* Every frame has all five registers, so there is only one write. */
static void dpled_gclk_write(struct dpled_writer *writer, const struct dpled_registers *registers,
			     u32 index)
{
	size_t i;

	dpled_writer_no_stray_clock(writer, dpled_gclk_write_bits(writer->panel) +
					    dpled_gclk_write_slack(writer->wire));

	dpled_command_gap(writer, DPLED_COMMAND_GAP);
	dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_COMMAND_GAP);
	dpled_command_send(writer, DPLED_CMD_OUTPUTS_ON, DPLED_COMMAND_GAP);
	dpled_command_send(writer, DPLED_CMD_VSYNC, DPLED_COMMAND_GAP);

	for (i = 0; i < ARRAY_SIZE(dpled_gclk_commands); i++) {
		dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_COMMAND_GAP);
		dpled_command_word(writer, registers->wide[i + 1], dpled_gclk_commands[i],
				   DPLED_COMMAND_GAP);
	}
}

static void dpled_gclk_sequence(struct dpled_writer *writer, const struct dpled_plan *plan,
				const struct dpled_registers *registers,
				enum dpled_sequence sequence)
{
	dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);

	if (sequence == DPLED_SEQUENCE_START || sequence == DPLED_SEQUENCE_RESTART) {
		dpled_rows_reset(writer);
		dpled_gclk_write(writer, registers, 0);
	} else if (sequence == DPLED_SEQUENCE_STOP) {
		writer->panel->rows->clear(writer);
		dpled_writer_no_stray_clock(writer, 2 * DPLED_SETTLE_CLOCKS);
		dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_COMMAND_GAP);
		dpled_command_send(writer, DPLED_CMD_OUTPUTS_OFF, DPLED_SETTLE_CLOCKS);
	}
}

static const struct dpled_pwm_ops dpled_gclk_pwm = {
	.prepare = dpled_gclk_prepare,
	.search = dpled_gclk_search,
	.line = dpled_gclk_line,
	.write_bits = dpled_gclk_write_bits,
	.write = dpled_gclk_write,
};

const struct dpled_family dpled_gclk_family = {
	.name = "gclk",
	.chips = dpled_gclk_chips,
	.modulator = &dpled_pwm_modulator,
	.pwm = &dpled_gclk_pwm,
	.map = &dpled_opaque_map,
	.wide_registers = true,
	.sequence = dpled_gclk_sequence,
};

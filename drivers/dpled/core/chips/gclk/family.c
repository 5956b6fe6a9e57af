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

/* A word has no address: the length of LE says which register it is for, from 1 up. */
static const u8 dpled_five_commands[] = { 4, 6, 8, 10, 2, 0 };
static const u8 dpled_seven_commands[] = { 4, 8, 16, 12, 6, 15, 11, 0 };

/**
 * struct dpled_gclk_traits - how one chip differs
 * @grey_bits: in a code, right-aligned
 * @line_gclks: after which the chip goes on to its next line
 * @lit_gclks: of those, for which white is lit
 * @first_gclks: more on the first line after VSYNC
 * @idle_clocks: between two lines
 * @commands: the length of LE for each register; ends with 0
 * @needs_gclk: it takes registers and codes only while GCLK runs, and has no command that
 *	switches its outputs
 */
struct dpled_gclk_traits {
	u32 grey_bits;
	u32 line_gclks;
	u32 lit_gclks;
	u32 first_gclks;
	u32 idle_clocks;
	const u8 *commands;
	bool needs_gclk;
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

/* As SebiTimeWaster's driver sends them; a capture shows them on a real panel's inputs. */
static const struct dpled_registers dpled_tuning_icn2053 = {
	.wide = { [1] = DPLED_ALL(0x1f70), [2] = DPLED_ALL(0xffff), [3] = DPLED_ALL(0x40f3) },
	.written = DPLED_GCLK_SLOTS,
};

/* From a capture of a 64x32 module, as Falcon Player has them. */
static const struct dpled_registers dpled_tuning_icnd2153 = {
	.wide = {
		[1] = DPLED_ALL(0x1f70), [2] = { 0x7dfe, 0x71fe, 0x5dfe }, [3] = DPLED_ALL(0x4207),
		[4] = DPLED_ALL(0x0040), [5] = DPLED_ALL(0x0008),
	},
	.written = DPLED_GCLK_SLOTS,
};

/* As libsm16380sc sends them. Bits 14 and 13 of register 1 ask for lines of 131 GCLKs. */
static const struct dpled_registers dpled_tuning_sm16380sc = {
	.wide = {
		[1] = DPLED_ALL(0xe03f), [2] = DPLED_ALL(0x0001), [3] = { 0x10a3, 0x1463, 0x1063 },
		[6] = { 0x0005, 0x0019, 0x002e },
	},
	.written = DPLED_SLOTS(1, 7),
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
	.tuning = &dpled_tuning_##part, __VA_ARGS__				\
}

#define DPLED_FIVE_REGISTERS(lines, scan_mask)					\
	.max_scan = (lines), .slots = DPLED_GCLK_SLOTS,				\
	.scan_field = { 1, (scan_mask) }, .gain_field = { 2, 0x03fe }

/* Released descriptions that name these chips were driven as an FM6353. */
#define DPLED_MORE_THAN_FM6353 \
	"this chip gets 16 bits and its own registers, and so may draw four times the current that it would as an fm6353, or more"

#define DPLED_LINE_OF_138(bits)							\
	.traits = &(const struct dpled_gclk_traits){				\
		.grey_bits = (bits), .line_gclks = 138, .lit_gclks = 128,	\
		.idle_clocks = 30, .commands = dpled_five_commands,		\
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
		.least_groups = 1,
		.group_levels = BIT(traits->grey_bits),
		.bits = traits->grey_bits,
		.line_clocks = longest + traits->idle_clocks,
		.display_clocks = longest,
		.lit_clocks = traits->lit_gclks * DPLED_GCLK_CLOCKS,
	};
}

/* The most by which the writes grow when their commands make way for blanking. */
static u32 dpled_gclk_slack(const struct dpled_panel *panel, const struct dpled_wire *wire)
{
	const struct dpled_gclk_traits *traits = panel->chip->traits;
	u32 clocks = DPLED_CMD_PRE_ACT + DPLED_CMD_OUTPUTS_ON + DPLED_CMD_VSYNC;
	const u8 *command;

	for (command = traits->commands; *command; command++)
		clocks += DPLED_CMD_PRE_ACT + *command;

	return dpled_wire_has_clock_pin(wire) ? clocks : 0;
}

static u32 dpled_gclk_register_bits(const struct dpled_panel *panel)
{
	return hweight64(panel->chip->slots) *
	       (DPLED_CMD_PRE_ACT + dpled_latch_bits(panel) + 2 * DPLED_COMMAND_GAP);
}

static u32 dpled_gclk_write_bits(const struct dpled_panel *panel)
{
	const struct dpled_gclk_traits *traits = panel->chip->traits;
	u32 vsync = DPLED_CMD_VSYNC + 2 * DPLED_COMMAND_GAP;

	if (traits->needs_gclk)
		return vsync;

	return DPLED_CMD_PRE_ACT + DPLED_CMD_OUTPUTS_ON + 2 * DPLED_COMMAND_GAP + vsync +
	       dpled_gclk_register_bits(panel);
}

static int dpled_gclk_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	const struct dpled_gclk_traits *traits = p->panel->chip->traits;
	struct dpled_fixed_line line = dpled_gclk_line_of(p);

	dpled_pwm_prepare_fixed(p, &line);
	p->write_slack = dpled_gclk_slack(p->panel, p->wire);
	if (!traits->needs_gclk) {
		p->base.writes = 1;
		return 0;
	}

	if (dpled_wire_clock_free_runs(p->wire))
		return dpled_fail(err, -ERANGE,
				  "depuw,clock-pin: missing, but the %s needs DCLK to rest in blanking; allowed: depuw,board, or a pin map with a clock pin",
				  p->panel->chip->name);

	p->base.unlit_writes = 0;
	p->base.pwm.opening_clocks = roundup(p->shortest_line + p->write_slack +
					     dpled_gclk_register_bits(p->panel), DPLED_LATCH_ALIGN);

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

static void dpled_gclk_registers(struct dpled_writer *writer,
				 const struct dpled_registers *registers)
{
	const struct dpled_gclk_traits *traits = writer->panel->chip->traits;
	u32 i;

	for (i = 0; traits->commands[i]; i++) {
		dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_COMMAND_GAP);
		dpled_command_word(writer, registers->wide[i + 1], traits->commands[i],
				   DPLED_COMMAND_GAP);
	}
}

/* Every frame has all the registers, so there is only one write. */
static void dpled_gclk_write(struct dpled_writer *writer, const struct dpled_registers *registers,
			     u32 index)
{
	const struct dpled_gclk_traits *traits = writer->panel->chip->traits;

	dpled_writer_no_stray_clock(writer, dpled_gclk_write_bits(writer->panel) +
					    dpled_gclk_slack(writer->panel, writer->wire));

	dpled_command_gap(writer, DPLED_COMMAND_GAP);
	if (traits->needs_gclk) {
		dpled_command_send(writer, DPLED_CMD_VSYNC, DPLED_COMMAND_GAP);
		return;
	}

	dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_COMMAND_GAP);
	dpled_command_send(writer, DPLED_CMD_OUTPUTS_ON, DPLED_COMMAND_GAP);
	dpled_command_send(writer, DPLED_CMD_VSYNC, DPLED_COMMAND_GAP);
	dpled_gclk_registers(writer, registers);
}

static void dpled_gclk_sequence(struct dpled_writer *writer, const struct dpled_plan *plan,
				const struct dpled_registers *registers,
				enum dpled_sequence sequence)
{
	const struct dpled_gclk_traits *traits = writer->panel->chip->traits;

	dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);

	if (sequence == DPLED_SEQUENCE_START || sequence == DPLED_SEQUENCE_RESTART) {
		dpled_rows_reset(writer);
		dpled_gclk_write(writer, registers, 0);
	} else if (sequence == DPLED_SEQUENCE_STOP) {
		writer->panel->rows->clear(writer);
		if (traits->needs_gclk) {
			dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);
			return;
		}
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
	.opening = dpled_gclk_registers,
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

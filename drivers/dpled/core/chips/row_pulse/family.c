// SPDX-License-Identifier: GPL-2.0
/*
 * PWM chips of other makers that scan as Depuw's do, with a ROW pulse on OE. The frame
 * follows a receiver card's; Documentation/internals/families.rst gives the sources.
 */

#include "core/chips/opaque_registers.h"
#include "core/chips/pwm/pwm.h"
#include "core/wire/rows.h"

#define DPLED_CMD_WR_CFG	5U
/* Its purpose is not known, but the receiver card sends it. */
#define DPLED_CMD_AFTER_VSYNC	11U

/* Idle clocks, as the card has them. */
#define DPLED_GAP_VSYNC		13U
#define DPLED_GAP_COMMAND_11	4U
#define DPLED_GAP_PRE_ACT	10U
#define DPLED_GAP_WORD		9U

#define DPLED_REG_SCAN		0x02
#define DPLED_REG_GROUPS	0x03
#define  DPLED_GROUPS_COUNT	GENMASK(6, 0)

/* The sets are those of modules with up to this scan. Makers give higher scans fewer groups. */
#define DPLED_SET_SCAN		32U
#define DPLED_LEAST_GROUPS	16U
#define DPLED_GROUP_LEVELS	128U

/**
 * struct dpled_row_pulse_traits - how one chip differs
 * @grey_bits: in a code, right-aligned
 * @line_clocks: from one ROW pulse to the next
 * @display_clocks: from a ROW pulse to the next row change
 * @first_row_clocks: ROW on the first line of a frame
 * @groups: those of the set that has lit a panel
 * @after_register: a further word between the register and the two that close a write; or 0.
 *	The drivers that send it send no command after VSYNC, and so neither do we.
 */
struct dpled_row_pulse_traits {
	u32 grey_bits;
	u32 line_clocks;
	u32 display_clocks;
	u32 first_row_clocks;
	u32 groups;
	u16 after_register;
};

/* In these sets, the planner fills in the groups of register 03. */

/* A 128x64 module's settings file, with the lower gain that other modules have. */
static const struct dpled_registers dpled_tuning_fm6373 = {
	.value = {
		[0x02] = DPLED_ALL(0x1f), [0x04] = DPLED_ALL(0x02),
		[0x05] = DPLED_ALL(0x08), [0x06] = DPLED_ALL(0x02), [0x07] = DPLED_ALL(0x20),
		[0x08] = DPLED_ALL(0x20), [0x0c] = { 0x01, 0x08, 0x08 }, [0x0d] = DPLED_ALL(0x01),
		[0x0e] = DPLED_ALL(0x04), [0x0f] = DPLED_ALL(0x01), [0x10] = DPLED_ALL(0xc2),
		[0x11] = DPLED_ALL(0x21), [0x12] = DPLED_ALL(0x01), [0x17] = DPLED_ALL(0xf0),
		[0x18] = { 0x1f, 0x1f, 0x2f }, [0x19] = { 0x00, 0x50, 0x00 },
		[0x1a] = DPLED_ALL(0x1f), [0x1b] = DPLED_ALL(0x10), [0x1c] = DPLED_ALL(0x2a),
		[0x1d] = DPLED_ALL(0x0a), [0x1e] = { 0x42, 0x46, 0x48 },
		[0x1f] = { 0x04, 0x20, 0x20 }, [0x20] = { 0x08, 0x08, 0x10 },
		[0x21] = DPLED_ALL(0x01), [0x22] = DPLED_ALL(0x1c),
	},
	.written = DPLED_SLOTS(0x00, 0x23) | DPLED_SLOTS(DPLED_SLOT_7(0), DPLED_SLOT_7(4)) |
		   DPLED_SLOTS(DPLED_SLOT_F(0), DPLED_SLOT_F(5)),
};

/* As DMD_STM32 sends them. */
static const struct dpled_registers dpled_tuning_icnd2055 = {
	.value = {
		[0x02] = DPLED_ALL(0x1f), [0x05] = DPLED_ALL(0x07),
		[0x06] = DPLED_ALL(0x03), [0x07] = DPLED_ALL(0x20), [0x08] = DPLED_ALL(0x20),
		[0x09] = DPLED_ALL(0x08), [0x0a] = DPLED_ALL(0x08), [0x0c] = DPLED_ALL(0x08),
		[0x0d] = DPLED_ALL(0x01), [0x0e] = DPLED_ALL(0x04), [0x0f] = DPLED_ALL(0x01),
		[0x10] = DPLED_ALL(0x82), [0x11] = DPLED_ALL(0x21), [0x12] = DPLED_ALL(0x01),
		[0x17] = DPLED_ALL(0xf0), [0x18] = DPLED_ALL(0x1f), [0x19] = DPLED_ALL(0x50),
		[0x1a] = DPLED_ALL(0x1f), [0x1b] = DPLED_ALL(0x10), [0x1c] = DPLED_ALL(0xcf),
		[0x1d] = DPLED_ALL(0x0a), [0x1e] = DPLED_ALL(0x4c), [0x1f] = DPLED_ALL(0x20),
		[0x20] = DPLED_ALL(0x08), [0x21] = DPLED_ALL(0x01), [0x22] = DPLED_ALL(0x1c),
	},
	.written = DPLED_SLOTS(0x02, 0x12) | DPLED_SLOTS(0x17, 0x22),
};

/* These have lit modules of 1/8 and of 1/43 scan. */
static const struct dpled_registers dpled_tuning_icnd1065l = {
	.value = {
		[0x04] = DPLED_ALL(0x12), [0x06] = DPLED_ALL(0x01),
		[0x07] = DPLED_ALL(0x20), [0x0c] = DPLED_ALL(0x18), [0x0d] = DPLED_ALL(0x01),
		[0x0e] = DPLED_ALL(0x86), [0x0f] = DPLED_ALL(0x01), [0x10] = DPLED_ALL(0x40),
		[0x11] = DPLED_ALL(0x27), [0x19] = DPLED_ALL(0x06), [0x1c] = DPLED_ALL(0x60),
		[0x1d] = DPLED_ALL(0xca), [0x1e] = DPLED_ALL(0x73),
		[DPLED_SLOT_7(4)] = DPLED_ALL(0xa0),
	},
	.written = DPLED_SLOTS(0x00, 0x00) | DPLED_SLOTS(0x02, 0x07) | DPLED_SLOTS(0x0c, 0x11) |
		   DPLED_SLOTS(0x18, 0x19) | DPLED_SLOTS(0x1c, 0x1e) | DPLED_SLOTS(0x20, 0x21) |
		   DPLED_SLOTS(0x23, 0x23) | DPLED_SLOTS(DPLED_SLOT_7(4), DPLED_SLOT_7(4)),
};

/* From the settings file of a module of 1/32 scan. */
static const struct dpled_registers dpled_tuning_sm16380sh = {
	.value = {
		[0x02] = DPLED_ALL(0x1f), [0x07] = DPLED_ALL(0x8c), [0x0a] = DPLED_ALL(0x02),
		[0x0b] = DPLED_ALL(0x0c), [0x0c] = { 0x08, 0x18, 0x30 }, [0x0e] = DPLED_ALL(0x05),
		[0x13] = DPLED_ALL(0x08), [0x14] = { 0x14, 0x22, 0x32 }, [0x16] = DPLED_ALL(0x30),
		[0x18] = DPLED_ALL(0x01), [0x19] = { 0x04, 0x03, 0x03 },
		[0x1a] = { 0x03, 0x01, 0x01 }, [0x1b] = DPLED_ALL(0x14),
		[0x1c] = { 0x12, 0x8f, 0x8f }, [0x1f] = DPLED_ALL(0x0c),
	},
	.written = DPLED_SLOTS(0x02, 0x20) | DPLED_SLOTS(0x22, 0x22),
};

#define DPLED_HAS_GROUPS	.groups_field = { DPLED_REG_GROUPS, DPLED_GROUPS_COUNT }

#define DPLED_CHIP(part, maker, gain, ...) {					\
	.name = #part, .vendor = #maker, .family = &dpled_row_pulse_family,	\
	.max_scan = 64, .features = DPLED_HAS_GREY_BITS, .proven = true,	\
	.supply_microamp = DPLED_ASSUMED_SUPPLY_MICROAMP,			\
	.tuning = &dpled_tuning_##part,						\
	.slots = GENMASK_ULL(DPLED_REGISTER_SLOTS - 1, 0),			\
	.scan_field = { DPLED_REG_SCAN, 0x3f }, .gain_field = { (gain), 0xff },	\
	__VA_ARGS__								\
}

static const struct dpled_chip dpled_row_pulse_chips[] = {
#include "chips.h"
	{ }
};

static const struct dpled_row_pulse_traits *dpled_traits(const struct dpled_panel *panel)
{
	return panel->chip->traits;
}

static struct dpled_fixed_line dpled_row_pulse_line_of(const struct dpled_planner *p)
{
	const struct dpled_row_pulse_traits *traits = dpled_traits(p->panel);
	u8 mask = p->panel->chip->groups_field.mask;
	u32 given = p->settings->registers.value[DPLED_REG_GROUPS][DPLED_RED] & mask;
	u32 groups = given ? given + 1 : traits->groups;
	bool may_lower = mask && !given && p->panel->geometry.scan > DPLED_SET_SCAN;

	return (struct dpled_fixed_line){
		.groups = groups,
		.least_groups = may_lower ? DPLED_LEAST_GROUPS : groups,
		.group_levels = DPLED_GROUP_LEVELS,
		.bits = traits->grey_bits,
		.line_clocks = traits->line_clocks,
		.display_clocks = traits->display_clocks,
		.lit_clocks = traits->display_clocks,
	};
}

static u32 dpled_row_pulse_words(const struct dpled_panel *panel)
{
	return dpled_traits(panel)->after_register ? 6 : 5;
}

static u32 dpled_row_pulse_write_bits(const struct dpled_panel *panel)
{
	u32 after_vsync = DPLED_CMD_AFTER_VSYNC + DPLED_GAP_COMMAND_11;

	return DPLED_GAP_WORD + DPLED_CMD_VSYNC + DPLED_GAP_VSYNC +
	       (dpled_traits(panel)->after_register ? 0 : after_vsync) +
	       DPLED_CMD_PRE_ACT + DPLED_GAP_PRE_ACT +
	       dpled_row_pulse_words(panel) * (dpled_latch_bits(panel) + DPLED_GAP_WORD);
}

static u32 dpled_row_pulse_write_slack(const struct dpled_panel *panel,
				       const struct dpled_wire *wire)
{
	if (!dpled_wire_has_clock_pin(wire))
		return 0;

	return DPLED_CMD_VSYNC + DPLED_CMD_AFTER_VSYNC + DPLED_CMD_PRE_ACT +
	       dpled_row_pulse_words(panel) * DPLED_CMD_WR_CFG;
}

static int dpled_row_pulse_prepare(struct dpled_planner *p, struct dpled_error *err)
{
	struct dpled_fixed_line line = dpled_row_pulse_line_of(p);
	const u8 *groups = p->settings->registers.value[DPLED_REG_GROUPS];

	if (((groups[0] ^ groups[1]) | (groups[0] ^ groups[2])) & DPLED_GROUPS_COUNT)
		return dpled_fail(err, -EINVAL,
				  "register 0x%02x: the colours differ in their groups; allowed: the same 0x%02lx for all",
				  DPLED_REG_GROUPS, DPLED_GROUPS_COUNT);

	/* No driver is known to send several VSYNCs in a row, so an unlit frame has one write. */
	dpled_pwm_prepare_fixed(p, &line);
	p->write_slack = dpled_row_pulse_write_slack(p->panel, p->wire);
	p->base.writes = dpled_write_count(&p->settings->registers);

	return 0;
}

static void dpled_row_pulse_search(const struct dpled_planner *p, struct dpled_plan *plan,
				   u32 spans, u32 span_clocks)
{
	struct dpled_fixed_line line = dpled_row_pulse_line_of(p);

	dpled_pwm_search_fixed(p, &line, plan, spans, span_clocks);
}

/* The chips go round their PWM cycle unaided, so only a frame's first line is marked. */
static u32 dpled_row_pulse_line(struct dpled_writer *writer, const struct dpled_plan *plan,
				u32 index)
{
	u32 clocks = index ? DPLED_ROW_CLOCKS : dpled_traits(writer->panel)->first_row_clocks;

	dpled_writer_clocks(writer, BIT(DPLED_SIGNAL_ROW), clocks);

	return clocks;
}

static void dpled_row_pulse_word(struct dpled_writer *writer, u16 word)
{
	const u16 words[DPLED_COLOURS] = DPLED_ALL(word);

	dpled_command_word(writer, words, DPLED_CMD_WR_CFG, DPLED_GAP_WORD);
}

/* Two words open the registers, and two close them again. */
static void dpled_row_pulse_write(struct dpled_writer *writer,
				  const struct dpled_registers *registers, u32 index)
{
	const struct dpled_panel *panel = writer->panel;

	dpled_writer_no_stray_clock(writer, dpled_row_pulse_write_bits(panel) +
					    dpled_row_pulse_write_slack(panel, writer->wire));

	dpled_command_gap(writer, DPLED_GAP_WORD);
	dpled_command_send(writer, DPLED_CMD_VSYNC, DPLED_GAP_VSYNC);
	if (!dpled_traits(panel)->after_register)
		dpled_command_send(writer, DPLED_CMD_AFTER_VSYNC, DPLED_GAP_COMMAND_11);
	dpled_command_send(writer, DPLED_CMD_PRE_ACT, DPLED_GAP_PRE_ACT);

	dpled_row_pulse_word(writer, 0x00aa);
	dpled_row_pulse_word(writer, 0x01aa);
	dpled_command_register(writer, registers, dpled_write_slot(registers, index),
			       DPLED_CMD_WR_CFG, DPLED_GAP_WORD);
	if (dpled_traits(panel)->after_register)
		dpled_row_pulse_word(writer, dpled_traits(panel)->after_register);
	dpled_row_pulse_word(writer, 0x0055);
	dpled_row_pulse_word(writer, 0x0155);
}

/*
 * A black frame for each register, and each in a piece of its own. The scan waits until
 * the chips know its length and hold a black picture to go with it.
 */
static void dpled_row_pulse_start(struct dpled_writer *writer, const struct dpled_plan *plan,
				  const struct dpled_registers *registers)
{
	u32 body = plan->pwm.body_clocks * dpled_wire_words_per_clock(writer->wire);
	bool may_scan = false, has_scan = false;
	u32 first, write;

	dpled_rows_reset(writer);
	first = roundup(writer->at, writer->piece_words);

	for (write = 0; write < plan->writes; write++) {
		if (first + write * writer->piece_words == writer->piece_start) {
			writer->at = writer->piece_start;
			if (may_scan)
				dpled_pwm_scan(writer, plan);
			else
				dpled_pwm_upload(writer);

			writer->at = writer->piece_start + body;
			dpled_row_pulse_write(writer, registers, write);
		}

		may_scan = has_scan;
		has_scan |= dpled_write_slot(registers, write) == DPLED_REG_SCAN;
	}

	writer->at = first + plan->writes * writer->piece_words;
}

static void dpled_row_pulse_sequence(struct dpled_writer *writer, const struct dpled_plan *plan,
				     const struct dpled_registers *registers,
				     enum dpled_sequence sequence)
{
	dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);

	if (sequence == DPLED_SEQUENCE_START || sequence == DPLED_SEQUENCE_RESTART) {
		dpled_row_pulse_start(writer, plan, registers);
	} else if (sequence == DPLED_SEQUENCE_STOP) {
		writer->panel->rows->clear(writer);
		dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);
	}
}

static const struct dpled_pwm_ops dpled_row_pulse_pwm = {
	.prepare = dpled_row_pulse_prepare,
	.search = dpled_row_pulse_search,
	.line = dpled_row_pulse_line,
	.write_bits = dpled_row_pulse_write_bits,
	.write = dpled_row_pulse_write,
};

const struct dpled_family dpled_row_pulse_family = {
	.name = "row-pulse",
	.chips = dpled_row_pulse_chips,
	.modulator = &dpled_pwm_modulator,
	.pwm = &dpled_row_pulse_pwm,
	.map = &dpled_opaque_map,
	.whole_set_size = 16,
	.planned_slots = DPLED_SLOTS(DPLED_REG_SCAN, DPLED_REG_GROUPS),
	.sequence = dpled_row_pulse_sequence,
};

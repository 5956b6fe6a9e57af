// SPDX-License-Identifier: GPL-2.0
/*
 * Plain shift registers with a latch and an active-low OE. A few have registers, whose
 * address is the length of LE. Documentation/internals/families.rst gives the sources.
 */

#include "core/chips/opaque_registers.h"
#include "core/wire/rows.h"
#include "planes.h"

/* As rpi-rgb-led-matrix sends them. Register 12 switches the outputs on. */
static const struct dpled_registers dpled_tuning_fm6126a = {
	.wide = { [11] = DPLED_ALL(0x7fff), [12] = DPLED_ALL(0x0040) },
	.written = DPLED_SLOTS(11, 12),
};

static const struct dpled_registers dpled_tuning_fm6127 = {
	.wide = { [10] = DPLED_ALL(0x5f00), [11] = DPLED_ALL(0xffce), [12] = DPLED_ALL(0xe062) },
	.written = DPLED_SLOTS(10, 12),
};

static const struct dpled_registers dpled_tuning_dp3246 = {
	.wide = { [11] = DPLED_ALL(0x00ff), [12] = DPLED_ALL(0xff00) },
	.written = DPLED_SLOTS(11, 12),
};

/* As JuPfu/hub75 sends them. The gain is 75%. */
static const struct dpled_registers dpled_tuning_rul6024 = {
	.wide = { [11] = DPLED_ALL(0xfdff), [12] = DPLED_ALL(0xd1ff) },
	.written = DPLED_SLOTS(11, 12),
};

static const struct dpled_registers dpled_no_registers;

/* On an MBI5124, a second rising edge of DCLK under LE spoils the latch. */
static const struct dpled_plain_traits dpled_short_latch = { .le_bits = 1 };
static const struct dpled_plain_traits dpled_long_latch = { .le_bits = 3 };
static const struct dpled_plain_traits dpled_traits_rul6024 = { .le_bits = 3, .resets_oe = true };

#define DPLED_CHIP(part, maker, ...) {						\
	.name = #part, .vendor = #maker, .family = &dpled_plain_family,		\
	.max_scan = DPLED_MAX_SCAN, .features = DPLED_HAS_GREY_BITS,		\
	.proven = true, .supply_microamp = DPLED_ASSUMED_SUPPLY_MICROAMP,	\
	__VA_ARGS__								\
}

#define DPLED_NO_REGISTERS	.tuning = &dpled_no_registers, .traits = &dpled_short_latch

#define DPLED_REGISTERS(set, first, gain_bits)					\
	.tuning = &dpled_tuning_##set, .slots = DPLED_SLOTS(first, 12),		\
	.gain_field = { 11, (gain_bits) }, .traits = &dpled_long_latch

static const struct dpled_chip dpled_plain_chips[] = {
#include "chips.h"
	{ }
};

static const struct dpled_setting dpled_plain_settings[] = {
	{
		DPLED_NAMED("min_pulse_ns", "min-pulse-ns"), .min = 20, .max = 3000,
		DPLED_OWN(struct dpled_plain_settings, min_pulse_ns),
		DPLED_SEAMLESS,
	},
	{ }
};

static void dpled_plain_init_settings(struct dpled_settings *settings,
				      const struct dpled_chip *chip)
{
	settings->min_refresh = 240;
	/* One clock, at any DCLK. */
	to_plain(settings)->min_pulse_ns = NSEC_PER_SEC / DPLED_MAX_DCLK_HZ;
}

/* Whatever the latches hold would light in the first blanking, so zeros come first. */
static void dpled_plain_sequence(struct dpled_writer *writer, const struct dpled_plan *plan,
				 const struct dpled_registers *registers,
				 enum dpled_sequence sequence)
{
	dpled_planes_blank(writer);

	if (sequence == DPLED_SEQUENCE_START || sequence == DPLED_SEQUENCE_RESTART)
		dpled_rows_reset(writer);
	else if (sequence == DPLED_SEQUENCE_STOP)
		writer->panel->rows->clear(writer);

	dpled_writer_clocks(writer, 0, DPLED_SETTLE_CLOCKS);
}

const struct dpled_family dpled_plain_family = {
	.name = "plain",
	.chips = dpled_plain_chips,
	.settings = dpled_plain_settings,
	.modulator = &dpled_planes_modulator,
	.map = &dpled_opaque_map,
	.wide_registers = true,
	.active_low = BIT(DPLED_SIGNAL_ROW),
	.init_settings = dpled_plain_init_settings,
	.sequence = dpled_plain_sequence,
};

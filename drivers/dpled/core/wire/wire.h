/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_WIRE_H
#define DPLED_WIRE_H

#include "core/panel/panel.h"

/* The signals, numbered as the bits of a trace word and the cells of a pin map. */
enum dpled_signal {
	DPLED_SIGNAL_R1,
	DPLED_SIGNAL_LE = 2 * DPLED_COLOURS,
	DPLED_SIGNAL_ROW,
	DPLED_SIGNAL_A,
	DPLED_SIGNAL_B,
	DPLED_SIGNAL_C,
	DPLED_SIGNAL_D,
	DPLED_SIGNAL_E,
	DPLED_SIGNAL_R3,
	DPLED_SIGNALS = DPLED_SIGNAL_R3 + (DPLED_MAX_SETS - 2) * DPLED_COLOURS,
};

#define DPLED_NO_PIN		0xff
#define DPLED_MIN_DCLK_HZ	100000U
#define DPLED_MAX_DCLK_HZ	25000000U
/* Many SPI controllers feed their FIFO by DMA, this many bytes at a time. */
#define DPLED_TRANSFER_ALIGN	4U

/**
 * struct dpled_raster_limits - what a link that plays a video raster can do
 * @max_width: most active pixels a line; 0 if the link is no raster
 * @unproven_width: more than that, which its driver takes but no one is known to have run; or 0
 * @max_height: most active lines
 * @width_step: the width must be a multiple of this
 * @hblank: pixels of blanking after each line
 * @vblank: lines of blanking after each frame
 * @min_frame_rate: with slower frames the host times out as it stops; 0 if it never does
 */
struct dpled_raster_limits {
	u32 max_width;
	u32 unproven_width;
	u32 max_height;
	u32 width_step;
	u32 hblank;
	u32 vblank;
	u32 min_frame_rate;
};

/**
 * struct dpled_wire - what the core must know of a link
 * @rate: words a second on SPI, pixels a second on a raster; the real rate
 * @pin_count: bits in an SPI word (16 or 32), or 24 for a raster
 * @pins: the bit that carries each signal, or DPLED_NO_PIN
 * @clock_pin: the bit that carries DCLK, or DPLED_NO_PIN if the link makes it.
 *	A word is then two pixels, and DCLK moves between them.
 * @word_per_edge: a word goes with each edge of DCLK, not only the rising one
 * @max_transfer: most bytes that go out without a pause; 0 for no limit
 * @gap_ns: time in each frame that is left for those pauses
 * @raster: limits of a raster. Without @clock_pin, DCLK runs on in its blanking.
 *
 * Words are little-endian in memory, and a raster's pixels are XRGB8888.
 */
struct dpled_wire {
	u32 rate;
	u32 pin_count;
	u8 pins[DPLED_SIGNALS];
	u8 clock_pin;
	bool word_per_edge;
	u32 max_transfer;
	u32 gap_ns;
	struct dpled_raster_limits raster;
};

/* The settings of an SPI adapter that are of no concern to the encoder. */
struct dpled_spi_bus {
	u32 speed_hz;
	u32 lanes;
};

static inline bool dpled_wire_is_raster(const struct dpled_wire *wire)
{
	return wire->raster.max_width;
}

static inline bool dpled_wire_has_clock_pin(const struct dpled_wire *wire)
{
	return wire->clock_pin != DPLED_NO_PIN;
}

static inline bool dpled_wire_clock_free_runs(const struct dpled_wire *wire)
{
	return dpled_wire_is_raster(wire) && !dpled_wire_has_clock_pin(wire);
}

static inline u32 dpled_wire_words_per_clock(const struct dpled_wire *wire)
{
	return wire->word_per_edge ? 2 : 1;
}

/* In the unit of @rate. */
static inline u32 dpled_wire_ticks_per_clock(const struct dpled_wire *wire)
{
	return dpled_wire_words_per_clock(wire) * (dpled_wire_has_clock_pin(wire) ? 2 : 1);
}

static inline u32 dpled_wire_dclk(const struct dpled_wire *wire)
{
	return wire->rate / dpled_wire_ticks_per_clock(wire);
}

static inline u32 dpled_wire_word_bytes(const struct dpled_wire *wire)
{
	if (dpled_wire_has_clock_pin(wire))
		return sizeof(u64);

	return wire->pin_count > 16 ? sizeof(u32) : sizeof(u16);
}

static inline u32 dpled_wire_clock_bytes(const struct dpled_wire *wire)
{
	return dpled_wire_word_bytes(wire) * dpled_wire_words_per_clock(wire);
}

/* The signal for the R, G or B @pin of a colour set. */
static inline u32 dpled_colour_signal(u32 set, u32 pin)
{
	return set * DPLED_COLOURS + pin + (set < 2 ? 0 : DPLED_SIGNAL_R3 - DPLED_SIGNAL_LE);
}

/*
 * The most clocks that may be kept clear of a pause. A transfer must hold two such
 * stretches, as a latch may forbid the pause after one of them.
 */
static inline u32 dpled_wire_longest_run(const struct dpled_wire *wire)
{
	return wire->max_transfer ? wire->max_transfer / dpled_wire_clock_bytes(wire) / 2 : U32_MAX;
}

/* Least whole clocks that last @ns. */
u32 dpled_wire_clocks(const struct dpled_wire *wire, u32 ns);

/* An SPI wire without limits whose words are those of a trace. */
void dpled_wire_init(struct dpled_wire *wire, u32 pin_count, u32 rate);

/* Replaces the pins with those of "depuw,pin-map", if there is one. */
int dpled_wire_read_pins(struct dpled_wire *wire, const struct dpled_props *props,
			 struct dpled_error *err);

/* Refuses, blaming @property, pins that clash or leave out a signal that the panel needs. */
int dpled_wire_check_pins(const struct dpled_wire *wire, const struct dpled_panel *panel,
			  const char *property, struct dpled_error *err);

/* Reads an SPI adapter's node. The rate is the one asked for. */
int dpled_wire_parse_spi(struct dpled_wire *wire, struct dpled_spi_bus *bus,
			 const struct dpled_panel *panel, const struct dpled_props *adapter,
			 struct dpled_error *err);

/* Gathers the signals from a word in memory, as a trace word. */
u32 dpled_wire_to_trace(const struct dpled_wire *wire, const void *word);

#endif

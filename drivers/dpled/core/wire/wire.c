// SPDX-License-Identifier: GPL-2.0
/* Pin maps, and the properties of the SPI adapter. */

#include "rows.h"

#define DPLED_DEFAULT_GAP_US	250
#define DPLED_MAX_GAP_US	20000

u32 dpled_wire_clocks(const struct dpled_wire *wire, u32 ns)
{
	u32 dclk = DIV_ROUND_UP(wire->rate, dpled_wire_ticks_per_clock(wire));

	return DIV_ROUND_UP_ULL(mul_u32_u32(ns, dclk), NSEC_PER_SEC);
}

void dpled_wire_init(struct dpled_wire *wire, u32 pin_count, u32 rate)
{
	u32 signal;

	*wire = (struct dpled_wire){
		.rate = rate,
		.pin_count = pin_count,
		.clock_pin = DPLED_NO_PIN,
		.gap_ns = DPLED_DEFAULT_GAP_US * NSEC_PER_USEC,
	};
	for (signal = 0; signal < DPLED_SIGNALS; signal++)
		wire->pins[signal] = signal < pin_count ? signal : DPLED_NO_PIN;
}

static void dpled_error_append_signal(struct dpled_error *err, u32 signal)
{
	static const char *const controls[] = { "LE", "ROW", "A", "B", "C", "D", "E" };
	u32 line = signal < DPLED_SIGNAL_LE ? signal : signal - ARRAY_SIZE(controls);

	if (signal >= DPLED_SIGNAL_LE && signal <= DPLED_SIGNAL_E)
		dpled_error_append(err, "%s", controls[signal - DPLED_SIGNAL_LE]);
	else
		dpled_error_append(err, "%c%u", "RGB"[line % DPLED_COLOURS],
				   line / DPLED_COLOURS + 1);
}

static int dpled_fail_pin(struct dpled_error *err, const struct dpled_wire *wire,
			  const char *property, u32 signal, const char *fault)
{
	dpled_fail(err, -EINVAL, "%s: ", property);
	dpled_error_append_signal(err, signal);
	dpled_error_append(err, " %s; allowed: a bit of its own from 0 to %u, or 0xff if unused",
			   fault, wire->pin_count - 1);

	return -EINVAL;
}

int dpled_wire_read_pins(struct dpled_wire *wire, const struct dpled_props *props,
			 struct dpled_error *err)
{
	u32 cells[DPLED_SIGNALS];
	int count, signal;

	count = dpled_prop_list(props, "depuw,pin-map", cells, 1, DPLED_SIGNALS, err);
	if (count <= 0)
		return count;

	for (signal = 0; signal < DPLED_SIGNALS; signal++) {
		u32 pin = signal < count ? cells[signal] : DPLED_NO_PIN;

		if (pin != DPLED_NO_PIN && pin >= wire->pin_count)
			return dpled_fail_pin(err, wire, "depuw,pin-map", signal,
					      "is out of range");
		wire->pins[signal] = pin;
	}

	return 0;
}

static u32 dpled_wire_needed(const struct dpled_panel *panel)
{
	const struct dpled_geometry *geometry = &panel->geometry;
	u32 address = BIT(panel->rows->address_lines(geometry->scan)) - 1;
	u32 needed = BIT(DPLED_SIGNAL_LE) | BIT(DPLED_SIGNAL_ROW) | address << DPLED_SIGNAL_A;
	u32 set, pin;

	for (set = 0; set < geometry->sets; set++)
		for (pin = 0; pin < DPLED_COLOURS; pin++)
			if (geometry->pin_colour[pin] != DPLED_NO_COLOUR)
				needed |= BIT(dpled_colour_signal(set, pin));

	return needed;
}

int dpled_wire_check_pins(const struct dpled_wire *wire, const struct dpled_panel *panel,
			  const char *property, struct dpled_error *err)
{
	u32 taken = dpled_wire_has_clock_pin(wire) ? BIT(wire->clock_pin) : 0;
	u32 needed = dpled_wire_needed(panel), signal;

	for (signal = 0; signal < DPLED_SIGNALS; signal++) {
		u32 pin = wire->pins[signal];

		if (pin == DPLED_NO_PIN) {
			if (needed & BIT(signal))
				return dpled_fail_pin(err, wire, property, signal,
						      "has no bit, but the panel needs it");
			continue;
		}
		if (taken & BIT(pin))
			return dpled_fail_pin(err, wire, property, signal, "shares its bit");
		taken |= BIT(pin);
	}

	return 0;
}

static int dpled_wire_parse_word(const struct dpled_panel *panel, const struct dpled_props *adapter,
				 u32 *lanes, u32 *word_bits, struct dpled_error *err)
{
	*lanes = 1;
	if (dpled_prop_u32(adapter, "spi-tx-bus-width", 1, 8, lanes, err) || hweight32(*lanes) != 1)
		return dpled_fail(err, -EINVAL, "spi-tx-bus-width: allowed: 1, 2, 4 or 8");

	*word_bits = panel->geometry.sets > 2 ? 32 : 16;
	if (dpled_prop_u32(adapter, "depuw,word-length", 16, 32, word_bits, err) || *word_bits % 16)
		return dpled_fail(err, -EINVAL, "depuw,word-length: allowed: 16 or 32");

	return 0;
}

int dpled_wire_parse_spi(struct dpled_wire *wire, struct dpled_spi_bus *bus,
			 const struct dpled_panel *panel, const struct dpled_props *adapter,
			 struct dpled_error *err)
{
	bool word_per_edge = adapter->present(adapter, "depuw,word-per-edge");
	u32 gap_us = DPLED_DEFAULT_GAP_US, word_bits, sclks_per_clock;
	int ret;

	ret = dpled_wire_parse_word(panel, adapter, &bus->lanes, &word_bits, err);
	if (ret)
		return ret;

	sclks_per_clock = word_bits / bus->lanes * (word_per_edge ? 2 : 1);
	ret = dpled_prop_required_u32(adapter, "spi-max-frequency",
				      DPLED_MIN_DCLK_HZ * sclks_per_clock,
				      DPLED_MAX_DCLK_HZ * sclks_per_clock, &bus->speed_hz, err);
	if (ret) {
		dpled_error_append(err, ", which is a DCLK of %u to %u Hz", DPLED_MIN_DCLK_HZ,
				   DPLED_MAX_DCLK_HZ);
		return ret;
	}

	ret = dpled_prop_u32(adapter, "depuw,frame-gap-us", 0, DPLED_MAX_GAP_US, &gap_us, err);
	if (ret)
		return ret;

	dpled_wire_init(wire, word_bits, bus->speed_hz / (word_bits / bus->lanes));
	wire->word_per_edge = word_per_edge;
	wire->gap_ns = gap_us * NSEC_PER_USEC;

	return dpled_wire_read_pins(wire, adapter, err) ?:
	       dpled_wire_check_pins(wire, panel, "depuw,pin-map", err);
}

u32 dpled_wire_to_trace(const struct dpled_wire *wire, const void *word)
{
	u32 pins = wire->pin_count > 16 ? get_unaligned_le32(word) : get_unaligned_le16(word);
	u32 trace = 0, signal;

	for (signal = 0; signal < DPLED_SIGNALS; signal++)
		if (wire->pins[signal] != DPLED_NO_PIN && (pins & BIT(wire->pins[signal])))
			trace |= BIT(signal);

	return trace;
}

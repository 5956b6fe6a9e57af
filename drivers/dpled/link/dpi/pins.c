// SPDX-License-Identifier: GPL-2.0
/*
 * Pin multiplexing. The display claims the pins, and not the host: vc4 would lose
 * HDMI over a pin that is taken, and the board could not change without a reboot.
 */

#include <linux/device.h>
#include <linux/of.h>
#include <linux/pinctrl/consumer.h>

#include "core/base/text.h"
#include "core/wire/dpi_wire.h"
#include "fwprops.h"
#include "pins.h"
#include "port.h"

#define DPLED_STATE_NAME_SIZE	32

/* Gives the pin state for the board in @props. Returns false if the node has none. */
static bool dpled_dpi_pins_find(const struct dpled_dpi_user *user, const struct dpled_props *props,
				const struct dpled_wire *wire, char name[DPLED_STATE_NAME_SIZE])
{
	const char *chains = wire->pins[DPLED_SIGNAL_R3] != DPLED_NO_PIN ? "-2-chains" : "";
	const char *line_e = wire->pins[DPLED_SIGNAL_E] == DPLED_NO_PIN ? "-no-e" : "";
	struct device *display = user->display;
	const char *board = "";
	int i;

	/* The core takes a board's name in any letter case, but the states have one. */
	if (props->present(props, "depuw,board"))
		props->read_string(props, "depuw,board", &board);
	for (i = 0; dpled_dpi_board_names[i]; i++)
		if (dpled_text_is(dpled_text_of(board), dpled_dpi_board_names[i]))
			break;

	/* An overlay need not have the states that leave line E free. */
	snprintf(name, DPLED_STATE_NAME_SIZE, "%s%s%s", dpled_dpi_board_names[i] ?: "", chains,
		 line_e);
	if (of_property_match_string(display->of_node, "pinctrl-names", name) < 0)
		name[strlen(name) - strlen(line_e)] = '\0';

	return of_property_match_string(display->of_node, "pinctrl-names", name) >= 0;
}

/* A map may shuffle the pins that the devicetree has handed to the host, but not add one. */
static int dpled_dpi_pins_check_map(const struct dpled_dpi_user *user,
				    const struct dpled_wire *wire, struct dpled_error *err)
{
	struct dpled_wire fixed = { .pin_count = DPLED_DPI_PINS, .clock_pin = DPLED_NO_PIN };
	u32 clock_pin = DPLED_NO_PIN, missing;
	const struct dpled_props *props;
	struct dpled_fwprops fwprops;

	/* If the devicetree's map is faulty, nothing is known of its pins. */
	props = dpled_fwprops_init(&fwprops, user->display);
	if (!props->present(props, "depuw,pin-map") || dpled_wire_read_pins(&fixed, props, err) ||
	    dpled_prop_u32(props, "depuw,clock-pin", 0, DPLED_DPI_PINS - 1, &clock_pin, err))
		return 0;
	fixed.clock_pin = clock_pin;

	if (dpled_wire_has_clock_pin(&fixed) && !dpled_wire_has_clock_pin(wire))
		return dpled_fail(err, -EINVAL,
				  "depuw,clock-pin: missing, but the overlay has no pin for the pixel clock; allowed: one of its own pins, or a new overlay and a reboot");

	missing = dpled_wire_used_pins(wire) & ~dpled_wire_used_pins(&fixed);
	if (missing)
		return dpled_fail(err, -EINVAL,
				  "depuw,pin-map: the overlay has no pin for data bit %lu; allowed: its own pins, or a new overlay and a reboot",
				  __ffs(missing));

	return 0;
}

int dpled_dpi_pins_check(const struct dpled_dpi_user *user, const struct dpled_props *props,
			 const struct dpled_wire *wire, struct dpled_error *err)
{
	const struct device_node *node = user->display->of_node;
	const char *board = "", *fixed = "";
	char name[DPLED_STATE_NAME_SIZE];

	if (dpled_dpi_pins_find(user, props, wire, name) ||
	    (!of_find_property(user->node, "pinctrl-0", NULL) &&
	     !of_find_property(node, "pinctrl-0", NULL)))
		return 0;

	/* Without a state for the board, the devicetree's pins suit only the devicetree's own. */
	dpled_prop_string(props, "depuw,board", &board, err);
	of_property_read_string(node, "depuw,board", &fixed);
	if (dpled_text_is(dpled_text_of(board), fixed))
		return *board ? 0 : dpled_dpi_pins_check_map(user, wire, err);

	return dpled_fail(err, -EINVAL,
			  "%s: the overlay has no pins for %s; allowed: its own, or a new overlay and a reboot",
			  *board ? "depuw,board" : "depuw,pin-map", *board ? board : "it");
}

int devm_dpled_dpi_pins_select(const struct dpled_dpi_user *user, const struct dpled_props *props,
			       const struct dpled_wire *wire)
{
	struct device *display = user->display;
	char name[DPLED_STATE_NAME_SIZE];
	int ret;

	if (!dpled_dpi_pins_find(user, props, wire, name))
		return 0;

	ret = PTR_ERR_OR_ZERO(devm_pinctrl_get_select(display, name));
	if (ret)
		return dev_err_probe(display, ret,
				     "depuw,board: cannot have the pins of %s; SPI, the serial port, 1-Wire or I2S may use one\n",
				     name);

	return 0;
}

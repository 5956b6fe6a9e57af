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

int dpled_dpi_pins_check(const struct dpled_dpi_user *user, const struct dpled_props *props,
			 const struct dpled_wire *wire, struct dpled_error *err)
{
	const struct device_node *node = user->display->of_node;
	const char *board = "", *fixed = "";
	char name[DPLED_STATE_NAME_SIZE];
	struct dpled_fwprops fwprops;

	if (dpled_dpi_pins_find(user, props, wire, name) ||
	    (!of_find_property(user->node, "pinctrl-0", NULL) &&
	     !of_find_property(node, "pinctrl-0", NULL)))
		return 0;

	/* Without a state for the board, the devicetree's pins suit only the devicetree's own. */
	dpled_prop_string(props, "depuw,board", &board, err);
	of_property_read_string(node, "depuw,board", &fixed);
	if (!*board && !*fixed)
		return dpled_wire_check_muxed(wire, dpled_fwprops_init(&fwprops, user->display),
					      err);
	if (dpled_text_is(dpled_text_of(board), fixed))
		return 0;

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

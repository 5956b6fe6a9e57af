/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_PINS_H
#define DPLED_DPI_PINS_H

struct dpled_dpi_user;
struct dpled_error;
struct dpled_props;
struct dpled_wire;

/* Refuses a board or a pin map with pins that the devicetree does not hand to the host. */
int dpled_dpi_pins_check(const struct dpled_dpi_user *user, const struct dpled_props *props,
			 const struct dpled_wire *wire, struct dpled_error *err);

/* Selects the pin state of the board in @props, if the display's node has pin states. */
int devm_dpled_dpi_pins_select(const struct dpled_dpi_user *user, const struct dpled_props *props,
			       const struct dpled_wire *wire);

#endif

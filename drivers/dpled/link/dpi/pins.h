/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_PINS_H
#define DPLED_DPI_PINS_H

struct dpled_dpi_user;
struct dpled_props;
struct dpled_wire;

/* Selects the pin state of the board in @props, if the display's node has pin states. */
int devm_dpled_dpi_pins_select(const struct dpled_dpi_user *user, const struct dpled_props *props,
			       const struct dpled_wire *wire);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_OPAQUE_REGISTERS_H
#define DPLED_OPAQUE_REGISTERS_H

#include "chip.h"

/* For chips with no formula for their current, which the devicetree may state instead. */
extern const struct dpled_register_map dpled_opaque_map;

#endif

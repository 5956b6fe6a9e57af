/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Every family's rows, for the ID tables that modpost has to read. Define
 * DPLED_CHIP(name, vendor, ...) and include this in an initialiser.
 */
#include "depuw/chips.h"
#include "plain/chips.h"
#include "row_pulse/chips.h"
#include "gclk/chips.h"
#undef DPLED_CHIP

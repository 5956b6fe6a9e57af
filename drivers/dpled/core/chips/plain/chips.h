/* SPDX-License-Identifier: GPL-2.0 */
/* The rows of the family's table, which core/chips/compatibles.h reads too. */
DPLED_CHIP(icn2037, chipone, DPLED_NO_REGISTERS),
DPLED_CHIP(fm6124, finemade, DPLED_NO_REGISTERS),
DPLED_CHIP(fm6126a, finemade, DPLED_REGISTERS(fm6126a, 11, 0x07c0)),
DPLED_CHIP(icn2038s, chipone, DPLED_REGISTERS(fm6126a, 11, 0x07c0)),
DPLED_CHIP(fm6127, finemade, DPLED_REGISTERS(fm6127, 10, 0x07c0)),
DPLED_CHIP(dp3246, depuw, DPLED_REGISTERS(dp3246, 11, 0x00ff)),
DPLED_CHIP(rul6024, ruichips,
	   .tuning = &dpled_tuning_rul6024, .slots = DPLED_SLOTS(11, 12),
	   .gain_field = { 11, 0x0780 }, .traits = &dpled_traits_rul6024),
DPLED_CHIP(mbi5124, macroblock, DPLED_NO_REGISTERS),
/*
 * For a chip whose type is not known. One without registers takes the writes as
 * latches while it is dark, and register 12 lets an FM6126A take the short latch.
 */
DPLED_CHIP(plain, depuw,
	   .tuning = &dpled_tuning_fm6126a, .slots = DPLED_SLOTS(11, 12),
	   .gain_field = { 11, 0x07c0 }, .fixed_field = { 12, 0x0040 },
	   .traits = &dpled_short_latch),

/* SPDX-License-Identifier: GPL-2.0 */
/* The rows of the family's table, which core/chips/compatibles.h reads too. */
DPLED_CHIP(fm6353, finemade, DPLED_FIVE_REGISTERS(32, 0x1f00), DPLED_LINE_OF_138(14)),
DPLED_CHIP(icn2053, chipone, DPLED_FIVE_REGISTERS(32, 0x1f00), DPLED_LINE_OF_138(16),
	   .warning = DPLED_MORE_THAN_FM6353),
DPLED_CHIP(icnd2153, chipone, DPLED_FIVE_REGISTERS(32, 0x1f00), DPLED_LINE_OF_138(16),
	   .warning = DPLED_MORE_THAN_FM6353),
DPLED_CHIP(fm6363, finemade, DPLED_FIVE_REGISTERS(64, 0x3f00),
	   .traits = &(const struct dpled_gclk_traits){
		.grey_bits = 13, .line_gclks = 74, .lit_gclks = 64, .first_gclks = 4,
		.idle_clocks = 20, .commands = dpled_five_commands,
	   }),
DPLED_CHIP(sm16380sc, sunmoon,
	   .max_scan = 64, .slots = DPLED_SLOTS(1, 7),
	   .scan_field = { 1, 0x1f80 }, .gain_field = { 1, 0x003f }, .fixed_field = { 1, 0x6000 },
	   .traits = &(const struct dpled_gclk_traits){
		.grey_bits = 16, .line_gclks = 131, .lit_gclks = 128, .idle_clocks = 30,
		.commands = dpled_seven_commands, .needs_gclk = true,
	   }),

/* SPDX-License-Identifier: GPL-2.0 */
/* The rows of the family's table, which core/chips/compatibles.h reads too. */
DPLED_CHIP(fm6373, finemade, 0x1c, DPLED_HAS_GROUPS,
	   .traits = &(const struct dpled_row_pulse_traits){
		.grey_bits = 13, .line_clocks = 84, .display_clocks = 77,
		.first_row_clocks = 12, .groups = 64,
	   }),
DPLED_CHIP(icnd2055, chipone, 0x1c, DPLED_HAS_GROUPS,
	   .traits = &(const struct dpled_row_pulse_traits){
		.grey_bits = 13, .line_clocks = 128, .display_clocks = 100,
		.first_row_clocks = 12, .groups = 64,
	   }),
DPLED_CHIP(icnd1065l, chipone, 0x1c, DPLED_HAS_GROUPS,
	   .traits = &(const struct dpled_row_pulse_traits){
		.grey_bits = 12, .line_clocks = 128, .display_clocks = 100,
		.first_row_clocks = 12, .groups = 54,
	   }),
DPLED_CHIP(sm16380sh, sunmoon, 0x07,
	   .traits = &(const struct dpled_row_pulse_traits){
		.grey_bits = 13, .line_clocks = 112, .display_clocks = 84,
		.first_row_clocks = 10, .groups = 64, .after_register = 0xf003,
	   }),

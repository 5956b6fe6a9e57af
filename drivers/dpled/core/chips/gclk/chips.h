/* SPDX-License-Identifier: GPL-2.0 */
/* The rows of the family's table, which core/chips/compatibles.h reads too. */
DPLED_CHIP(fm6353, finemade,
	   .max_scan = 32,
	   .scan_field = { 1, 0x1f00 },
	   .traits = &(const struct dpled_gclk_traits){
		.grey_bits = 14, .line_gclks = 138, .lit_gclks = 128, .idle_clocks = 30,
	   }),
DPLED_CHIP(fm6363, finemade,
	   .max_scan = 64,
	   .scan_field = { 1, 0x3f00 },
	   .traits = &(const struct dpled_gclk_traits){
		.grey_bits = 13, .line_gclks = 74, .lit_gclks = 64, .first_gclks = 4,
		.idle_clocks = 20,
	   }),

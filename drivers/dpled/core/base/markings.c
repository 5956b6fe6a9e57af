// SPDX-License-Identifier: GPL-2.0
/* What is printed on modules' chips. Documentation/hardware/chips.rst has the same list. */

#include "markings.h"

const struct dpled_markings dpled_markings[] = {
	{
		DPLED_PART_COLUMNS, "plain",
		.parts =
			"generic unknown 74hc595 dp5020 dp5135 icn2028 icn2045 icnd2045 icn2046 icnd2046 jxi5020 mbi5020 mbi5024 mbi5026 sm16106 sm16206 tc5020",
	},
	{ DPLED_PART_COLUMNS, "icn2037", .parts = "dp5125 icnd2037 sm16208" },
	{ DPLED_PART_COLUMNS, "icn2038s", .parts = "icnd2038s" },
	{ DPLED_PART_COLUMNS, "fm6126a", .parts = "fm6126b" },
	{ DPLED_PART_COLUMNS, "icnd2055", .parts = "icn2055" },
	{ DPLED_PART_COLUMNS, "icnd1065l", .parts = "icn1065l" },
	{ DPLED_PART_COLUMNS, "sm16380sh", .parts = "sm16380sa" },
	{
		DPLED_PART_COLUMNS, "sm16380sh", .parts = "sm16380",
		.remark =
			"is taken as the SM16380SH; the SH and the SC are driven differently, so read the letters after the number",
		.no_suffix = true,
	},
	{ DPLED_PART_COLUMNS, "icn2053", .parts = "icnd2053" },

	{
		DPLED_PART_ROWS, "binary",
		.parts = "138 74138 7258 dp32019 icn2012 sm5166 tc7262",
	},
	{
		DPLED_PART_ROWS, "token",
		.parts = "dp32020 hx6158 rt5957 rt5958 rt5960 rul5158 sm5368 tc7558 tc7559 vb5658",
	},
	/* Their B input clocks a configuration register, so it has to stay low. */
	{ DPLED_PART_ROWS, "token-no-blank", .parts = "icn2018 icnd2018" },
	{ DPLED_PART_ROWS, "sm5266", .parts = "sm5266" },
	{ DPLED_PART_ROWS, "dp32129", .parts = "dp32129" },

	{
		DPLED_PART_REFUSED, "unsupported",
		.parts =
			"ls9929 mbi5051 mbi5153 mbi5252 mbi5264 sm16169 sm16269 sm16380sf sm16389 sm16395",
		.remark = "is a PWM chip that is not supported: too little is known to drive it",
	},
	{
		DPLED_PART_REFUSED, "untried", .parts = "dp3256 dp3269 dp3356",
		.remark =
			"has no datasheet that we know; another driver lights some as a dp3264s, so try that",
	},
	{
		DPLED_PART_REFUSED, "buffer", .parts = "245 74245",
		.remark =
			"is the buffer beside the input socket; read the chips of which the module has most (the column drivers), and the smaller ones between them (the row drivers)",
	},
	{}
};

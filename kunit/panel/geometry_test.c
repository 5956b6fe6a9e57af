// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static const struct dpled_geometry *parse(struct kunit *test, const char *node)
{
	return &dpled_test_display(test, DPLED_DP3264S, node)->panel.geometry;
}

static void sets_and_chips_are_counted(struct kunit *test)
{
	static const struct {
		const char *node;
		u32 sets;
		u32 chips;
	} cases[] = {
		{ "", 2, 4 },
		{ "module-size 64 16", 1, 4 },
		{ "module-size 1 1; scan 1", 1, 1 },
		{ "module-size 32 16; scan 4; multiplex 19", 1, 8 },
		{ "module-size 128 16; colour-sets side-by-side", 2, 4 },
		{ "module-size 256 32; colour-sets quadrants; parallel-chains 2", 8, 8 },
		{ "module-size 78 78; scan 26", 3, 5 },
		{ "module-size 40 20; scan 5; multiplex 24", 2, 5 },
		{ "module-size 104 32; chain-length 3", 2, 21 },
		{ "module-size 104 32; unconnected-channels 48 4 60 4", 2, 7 },
		{ "module-size 104 32; unconnected-channels 48 4 60 5", 2, 8 },
		{ "module-size 64 16; parallel-chains 8; chain-length 32", 8, 128 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		const struct dpled_geometry *geometry = parse(test, cases[i].node);

		KUNIT_EXPECT_EQ_MSG(test, geometry->sets, cases[i].sets, "%s", cases[i].node);
		KUNIT_EXPECT_EQ_MSG(test, geometry->chips, cases[i].chips, "%s", cases[i].node);
	}
}

static void colour_order_names_each_pin(struct kunit *test)
{
	static const u8 swapped[] = { DPLED_GREEN, DPLED_BLUE, DPLED_RED };
	static const u8 sparse[] = { DPLED_NO_COLOUR, DPLED_RED, DPLED_NO_COLOUR };

	KUNIT_EXPECT_MEMEQ(test, parse(test, "colour-order GBr")->pin_colour, swapped, 3);
	KUNIT_EXPECT_MEMEQ(test, parse(test, "colour-order xr")->pin_colour, sparse, 3);
}

static void impossible_modules_are_refused(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "module-size 0 32", "depuw,module-size: 0", "1 to 1024" },
		{ "module-size 64 1025", "depuw,module-size: 1025", "1 to 1024" },
		{ "module-size 64 33", "depuw,module-size: 64x33", "even" },
		{ "module-size 63 32; colour-sets quadrants", "depuw,module-size", "even" },
		{ "scan 65", "depuw,scan: 65", "1 to 64 on a dp3264s" },
		{ "scan 12", "depuw,scan: 12", "a divisor of 16" },
		{ "scan 64", "depuw,scan: 64", "a divisor of 16" },
		{ "colour-set-order 0", "depuw,colour-set-order", "0 to 1, each once" },
		{ "colour-set-order 1 1", "depuw,colour-set-order", "0 to 1, each once" },
		{ "colour-set-order 0 2", "depuw,colour-set-order", "0 to 1, each once" },
		{ "colour-order rgbx", "depuw,colour-order", "up to three letters" },
		{ "colour-order rrb", "depuw,colour-order", "at most once" },
		{ "colour-order xxx", "depuw,colour-order", "allowed" },
		{ "colour-order rgw", "depuw,colour-order", "allowed" },
		{ "colour-order rgb,rbg", "depuw,colour-order: too many", "each of the 1" },
		{ "chain-length 3; colour-order rgb,rbg", "depuw,colour-order: too few", "the 3" },
		{ "chain-length 2; colour-order rg,rb", "depuw,colour-order: module 1", "same" },
		{ "chain-length 2; multiplex 1 2", "depuw,multiplex", "must be alike" },
		{ "colour-sets thirds", "depuw,module-size: 64x32", "multiple of 3" },
		{ "module-positions 0xffffffff 0xffffffff 0 0", "depuw,module-positions", "every" },
		{ "unconnected-channels 3 0", "depuw,unconnected-channels: entry 0", "1 to 65535" },
		{ "unconnected-channels 79 2", "depuw,unconnected-channels: entry 0", "0 to 79" },
		{ "unconnected-channels 0 4 3 1", "depuw,unconnected-channels: entry 1",
		  "entry 0" },
		{ "unconnected-channels 0 65535", "depuw,unconnected-channels", "up to 65536" },
		{ "parallel-chains 5", "depuw,parallel-chains: 5", "1 to 4" },
		{ "parallel-chains 2; chain-length 129", "depuw,chain-length: 129", "1 to 128" },
		{ "module-size 1024 32; chain-length 65", "depuw,chain-length: 65", "1 to 64" },
	};

	dpled_test_refuse_nodes(test, DPLED_DP3264S, refusals, ARRAY_SIZE(refusals));
}

DPLED_TEST_SUITE(geometry,
		 KUNIT_CASE(sets_and_chips_are_counted),
		 KUNIT_CASE(colour_order_names_each_pin),
		 KUNIT_CASE(impossible_modules_are_refused));

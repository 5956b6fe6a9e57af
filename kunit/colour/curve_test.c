// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static const u8 inputs[] = { 1, 10, 11, 20, 21, 128, 254 };

/* From the curves' definitions in double precision, with 2^31 for full light. */
static const struct {
	enum dpled_curve curve;
	u32 gamma;
	u32 light[ARRAY_SIZE(inputs)];
} curves[] = {
	{ DPLED_CURVE_GAMMA, 2200,
	  { 10903, 1727991, 2131108, 7939762, 8839423, 471415005, 2128999920 } },
	{ DPLED_CURVE_GAMMA, 1000,
	  { 8421505, 84215045, 92636550, 168430090, 176851595, 1077952576, 2139062143 } },
	{ DPLED_CURVE_GAMMA, 5000,
	  { 0, 199, 321, 6374, 8134, 68435085, 2105705088 } },
	{ DPLED_CURVE_SRGB, 0,
	  { 651819, 6518192, 7186631, 15022529, 16104049, 463556894, 2128375547 } },
	{ DPLED_CURVE_CIE1931, 0,
	  { 932308, 9323081, 10255389, 18646162, 19583972, 399073310, 2125777442 } },
	{ DPLED_CURVE_LINEAR, 0,
	  { 8421505, 84215045, 92636550, 168430090, 176851595, 1077952576, 2139062143 } },
};

static void curves_match_their_definitions(struct kunit *test)
{
	struct dpled_curve_table *table = dpled_test_alloc(test, sizeof(*table));
	size_t i, j;

	for (i = 0; i < ARRAY_SIZE(curves); i++) {
		dpled_curve_fill(table, curves[i].curve, curves[i].gamma);
		for (j = 0; j < ARRAY_SIZE(inputs); j++) {
			u32 light = dpled_curve_light(table, inputs[j] * DPLED_DEEPEN);

			KUNIT_EXPECT_LE_MSG(test, abs((int)(light - curves[i].light[j])), 1,
					    "curve %zu, input %u", i, inputs[j]);
		}
	}
}

static void curves_rise_from_dark_to_full(struct kunit *test)
{
	struct dpled_curve_table *table = dpled_test_alloc(test, sizeof(*table));
	u32 i, input;

	for (i = 0; i < ARRAY_SIZE(curves); i++) {
		dpled_curve_fill(table, curves[i].curve, curves[i].gamma);
		for (input = 0; input < U16_MAX; input++)
			if (dpled_curve_light(table, input + 1) < dpled_curve_light(table, input))
				break;
		KUNIT_EXPECT_EQ(test, input, U16_MAX);
		KUNIT_EXPECT_EQ(test, dpled_curve_light(table, 0), 0);
		KUNIT_EXPECT_EQ(test, dpled_curve_light(table, U16_MAX), DPLED_LIGHT_ONE);
	}
}

static void interpolation_is_that_of_a_division(struct kunit *test)
{
	struct dpled_curve_table *table = dpled_test_alloc(test, sizeof(*table));
	u32 input, wrong = 0;

	dpled_curve_fill(table, DPLED_CURVE_GAMMA, 5000);
	for (input = 0; input <= U16_MAX; input++) {
		u32 position = input * DPLED_KNOTS_PER_STEP, past = position % DPLED_DEEPEN;
		const u32 *knot = &table->knots[position / DPLED_DEEPEN];

		wrong += dpled_curve_light(table, input) !=
			 knot[0] + (knot[1] - knot[0]) * past / DPLED_DEEPEN;
	}
	KUNIT_EXPECT_EQ(test, wrong, 0);
}

DPLED_TEST_SUITE(curve,
		 KUNIT_CASE(curves_match_their_definitions),
		 KUNIT_CASE(interpolation_is_that_of_a_division),
		 KUNIT_CASE(curves_rise_from_dark_to_full));

// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static struct dpled_test_display *start(struct kunit *test, const char *node)
{
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, node);

	dpled_test_start(test, display);
	dpled_test_render(display);

	return display;
}

static u64 tiles_to_render(struct dpled_test_display *display)
{
	u64 before = display->encoder.tiles_encoded;

	dpled_test_render(display);

	return display->encoder.tiles_encoded - before;
}

static void only_damage_is_encoded(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "");

	KUNIT_EXPECT_EQ(test, tiles_to_render(display), 0);
	dpled_test_fill(display, DPLED_XRGB8888, 0xff0000, &(struct dpled_rect){ 15, 3, 17, 4 });
	KUNIT_EXPECT_EQ(test, tiles_to_render(display), 2);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 3, 14), 0);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 3, 16), display->plan.levels - 1);
}

static void tuning_changes_one_write_and_no_pixel(struct kunit *test)
{
	struct dpled_test_display *display = start(test, "");

	KUNIT_ASSERT_EQ(test, dpled_test_set(display, "coupling_level 1"), 0);
	KUNIT_EXPECT_EQ(test, tiles_to_render(display), 0);
	KUNIT_EXPECT_LT(test, display->encoder.frames->changed, display->encoder.frames->writes);
	KUNIT_EXPECT_EQ(test, dpled_test_render(display)->changed, DPLED_NO_WRITE);
}

static void changes_are_as_gentle_as_is_safe(struct kunit *test)
{
	static const struct {
		const char *text;
		enum dpled_change change;
	} cases[] = {
		{ "gain 50\ngamma 1.8\nbrightness 3", DPLED_CHANGE_SEAMLESS },
		{ "groups 8", DPLED_CHANGE_UNLIT_FRAME },
		{ "mode high-grey-sync", DPLED_CHANGE_UNLIT_FRAME },
		{ "row_order interlaced", DPLED_CHANGE_RESTART },
		{ "row_blanking_volts 2", DPLED_CHANGE_RESTART },
	};
	struct dpled_test_display *running = start(test, "row-driver dp32129");
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct dpled_test_display *next =
			dpled_test_display(test, DPLED_DP3264S, "row-driver dp32129");

		KUNIT_ASSERT_EQ(test, dpled_test_set(next, cases[i].text), 0);
		KUNIT_EXPECT_EQ_MSG(test, cases[i].change,
				    dpled_encoder_change(&running->encoder, &next->settings,
							 &next->plan),
				    "%s", cases[i].text);
	}
}

static void test_card_leaves_the_picture_alone(struct kunit *test)
{
	struct dpled_test_display *display = start(test, ""), *black = start(test, "");

	dpled_encoder_override(&display->encoder, &black->encoder.picture);
	dpled_test_fill(display, DPLED_XRGB8888, 0xff0000, NULL);
	dpled_test_render(display);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 0, 0), 0);

	dpled_encoder_override(&display->encoder, NULL);
	dpled_test_render(display);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 0, 0), display->plan.levels - 1);
}

DPLED_TEST_SUITE(encoder,
		 KUNIT_CASE(only_damage_is_encoded),
		 KUNIT_CASE(tuning_changes_one_write_and_no_pixel),
		 KUNIT_CASE(changes_are_as_gentle_as_is_safe),
		 KUNIT_CASE(test_card_leaves_the_picture_alone));

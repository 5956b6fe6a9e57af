// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

/* 128 outputs a colour are lit at a time, and there are 24 chips of 5.2 mA. */
static void white_current_adds_up(struct kunit *test)
{
	struct dpled_test_display *display =
		dpled_test_display(test, DPLED_DP3264S, "resistor-ohms 1000 2000 2000");
	const struct dpled_panel *panel = &display->panel;
	const u64 load[DPLED_COLOURS] = DPLED_ALL(64ULL * 32 * DPLED_ONE);
	struct dpled_setpoint setpoint;

	KUNIT_ASSERT_EQ(test, dpled_test_set(display, ""), 0);
	display->plan.lit_ppm = 500000;
	dpled_setpoint_init(&setpoint, panel, &display->settings, &display->plan);

	KUNIT_EXPECT_EQ(test, dpled_power_idle_microamp(panel), 24 * 5200);
	KUNIT_EXPECT_EQ(test, dpled_power_led_microamp(panel, &display->plan, &setpoint, load),
			128 * (18000 + 9000 + 9000) / 2);
}

static void bright_frame_is_scaled_to_the_supply(struct kunit *test)
{
	const char *node = "resistor-ohms 1000; supply-limit-microamp 1000000";
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3264S, node);
	const struct dpled_plan *plan = &display->plan;
	u64 microamp;

	dpled_test_start(test, display);
	dpled_test_fill(display, DPLED_XRGB8888, 0xffffff, &(struct dpled_rect){ 0, 0, 2, 2 });
	dpled_test_render(display);
	KUNIT_EXPECT_EQ(test, dpled_test_code(display, DPLED_RED, 0, 0), plan->levels - 1);

	dpled_test_fill(display, DPLED_XRGB8888, 0xffffff, &(struct dpled_rect){ 0, 0, 64, 31 });
	dpled_test_render(display);
	microamp = div_u64(mul_u32_u32(64 * 31 * 3 * 18000 / 16, plan->lit_ppm), 1000000);
	microamp = div_u64(microamp * dpled_test_code(display, DPLED_RED, 0, 0), plan->levels);
	KUNIT_EXPECT_LE(test, microamp + 24 * 5200, 1000000);
	KUNIT_EXPECT_GE(test, microamp + 24 * 5200, 990000);
}

static void limiter_does_not_pump(struct kunit *test)
{
	struct dpled_limiter limiter;
	u32 ms;

	/* A picture that flashes twice a second, with noise on its bright frames. */
	dpled_limiter_reset(&limiter);
	for (ms = 0; ms < 20000; ms += 20) {
		dpled_limiter_step(&limiter, ms % 500 < 100 ? DPLED_ONE / 2 + ms % 500 : DPLED_ONE,
				   ms);
		KUNIT_ASSERT_EQ(test, limiter.scale, DPLED_ONE / 2);
	}
}

static void limiter_recovers_slowly(struct kunit *test)
{
	struct dpled_limiter limiter;
	u32 ms = U32_MAX - 1000, frames;

	dpled_limiter_reset(&limiter);
	dpled_limiter_step(&limiter, DPLED_ONE / 2, ms);
	for (frames = 0; limiter.scale < DPLED_ONE && frames < 1000; frames++) {
		u32 before = limiter.scale;

		ms += 20;
		dpled_limiter_step(&limiter, DPLED_ONE, ms);
		KUNIT_ASSERT_LE(test, limiter.scale - before, before / 100);
	}
	KUNIT_EXPECT_LT(test, frames, 500);
	KUNIT_EXPECT_FALSE(test, dpled_limiter_recovering(&limiter));
}

DPLED_TEST_SUITE(power,
		 KUNIT_CASE(white_current_adds_up),
		 KUNIT_CASE(bright_frame_is_scaled_to_the_supply),
		 KUNIT_CASE(limiter_does_not_pump),
		 KUNIT_CASE(limiter_recovers_slowly));

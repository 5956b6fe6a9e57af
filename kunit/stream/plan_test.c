// SPDX-License-Identifier: GPL-2.0

#include "../helper.h"

static struct dpled_test_display *plan(struct kunit *test, enum dpled_chip_id chip,
				       const char *node, u32 dclk)
{
	struct dpled_test_display *display = dpled_test_display(test, chip, node);

	display->wire.rate = dclk;
	KUNIT_ASSERT_EQ_MSG(test, dpled_test_set(display, ""), 0, "%s", display->err.text);

	return display;
}

static void reaches_the_promised_figures(struct kunit *test)
{
	static const struct {
		enum dpled_chip_id chip;
		u32 width, scan, dclk, refresh, levels;
	} promises[] = {
		{ DPLED_DP3254, 64, 16, 25000000, 7680, 65536 },
		{ DPLED_DP3264S, 128, 32, 12500000, 3840, 16384 },
		{ DPLED_DP3369S, 128, 32, 25000000, 7680, 36000 },
		{ DPLED_DP3264S, 64, 16, 3125000, 1920, 8000 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(promises); i++) {
		const char *node = dpled_test_format(test,
			"module-size %u %u; scan %u; min-refresh-rate-hz %u; limits datasheet",
			promises[i].width, 2 * promises[i].scan, promises[i].scan,
			promises[i].refresh);
		const struct dpled_plan *made =
			&plan(test, promises[i].chip, node, promises[i].dclk)->plan;

		KUNIT_EXPECT_EQ(test, made->frame_millihz, 60000);
		KUNIT_EXPECT_GE(test, made->refresh_hz, promises[i].refresh);
		KUNIT_EXPECT_GE(test, made->levels, promises[i].levels);
		KUNIT_EXPECT_GE(test, made->pwm.line_clocks - made->pwm.display_clocks, 25);
		KUNIT_EXPECT_EQ(test, dpled_plan_limit(made), DPLED_LIMIT_NONE);
	}
}

/* The datasheet's defaults: (2 x 4 + 2 x 5 + 4 x 33) / 3 is 50, and one step more is 51.3. */
static void line_time_follows_the_datasheet(struct kunit *test)
{
	const char *node = "registers 4 0x20 0x20 0x20 5 0x34 0x34 0x34 6 0x42 0x42 0x42";
	struct dpled_test_display *display = plan(test, DPLED_DP3264S, node, 12500000);

	KUNIT_EXPECT_EQ(test, display->plan.pwm.display_clocks, 50);
	KUNIT_ASSERT_EQ(test, dpled_test_set(display, "line_levels 136"), 0);
	KUNIT_EXPECT_EQ(test, display->plan.pwm.display_clocks, 52);
}

static void lowest_multiplier_that_fits_gives_most_light(struct kunit *test)
{
	const struct dpled_plan *made = &plan(test, DPLED_DP3264S, "", 25000000)->plan;

	KUNIT_EXPECT_EQ(test, made->levels, 16384);
	KUNIT_EXPECT_EQ(test, made->pwm.multiplier, 1);
	/* 16384 clocks x 16 lines x 60 frames, of 25 million. */
	KUNIT_EXPECT_EQ(test, made->lit_ppm / 100, 6291);
}

static void async_mode_passes_7680_hz(struct kunit *test)
{
	const char *node = "pwm-mode high-grey-async; min-refresh-rate-hz 15000";
	const struct dpled_plan *made = &plan(test, DPLED_DP3254, node, 25000000)->plan;

	KUNIT_EXPECT_GE(test, made->refresh_hz, 15000);
	KUNIT_EXPECT_EQ(test, made->refresh_hz, 60 * made->pwm.groups * made->pwm.cycles);
}

static void unmet_wishes_name_their_limit(struct kunit *test)
{
	const struct dpled_plan *made;

	made = &plan(test, DPLED_DP3264S, "min-refresh-rate-hz 7680", 25000000)->plan;
	KUNIT_EXPECT_EQ(test, made->refresh_hz, 3840);
	KUNIT_EXPECT_STREQ(test, dpled_limit_name(dpled_plan_limit(made)), "groups");

	made = &plan(test, DPLED_DP3264S, "min-refresh-rate-hz 3840", 1500000)->plan;
	KUNIT_EXPECT_EQ(test, made->frame_millihz, 60000);
	KUNIT_EXPECT_STREQ(test, dpled_limit_name(dpled_plan_limit(made)), "line-time");

	/* The upload alone is 327680 clocks, which would be 38.1 frames a second. */
	made = &plan(test, DPLED_DP3264S, "chain-length 20", 12500000)->plan;
	KUNIT_EXPECT_EQ(test, made->frame_millihz / 1000, 37);
	KUNIT_EXPECT_STREQ(test, dpled_limit_name(dpled_plan_limit(made)), "upload");
}

/* The chain that the refusal advises must itself be accepted. */
static void wall_too_long_for_the_link_is_refused(struct kunit *test)
{
	static const struct dpled_test_refusal refusal = {
		"", "depuw,chain-length: up to module 99", "up to 90 ms"
	};
	u32 dclk;

	for (dclk = 500000; dclk < 17000000; dclk += 317000) {
		struct dpled_test_display *display =
			dpled_test_display(test, DPLED_DP3264S, "chain-length 100");
		const char *advice;

		display->wire.rate = dclk;
		dpled_test_refuse_settings(test, display, &refusal, 1);
		advice = strstr(display->err.text, "which is ");
		KUNIT_ASSERT_NOT_NULL(test, advice);
		advice += strlen("which is ");
		plan(test, DPLED_DP3264S,
		     dpled_test_format(test, "chain-length %.*s", (int)strcspn(advice, " "),
				       advice),
		     dclk);
	}
}

static void running_display_keeps_its_frame(struct kunit *test)
{
	static const struct dpled_test_refusal refusals[] = {
		{ "groups 128\nline_levels 512\nmultiplier 1", "groups", "what fits a frame" },
		{ "clock_edge double", "clock_edge", "depuw,word-per-edge" },
		{ "sdr_command edges", "sdr_command", "depuw,word-per-edge" },
	};
	struct dpled_test_display *display = dpled_test_display(test, DPLED_DP3254, "");

	dpled_test_start(test, display);
	dpled_test_refuse_settings(test, display, refusals, ARRAY_SIZE(refusals));
}

DPLED_TEST_SUITE(plan,
		 KUNIT_CASE(reaches_the_promised_figures),
		 KUNIT_CASE(line_time_follows_the_datasheet),
		 KUNIT_CASE(lowest_multiplier_that_fits_gives_most_light),
		 KUNIT_CASE(async_mode_passes_7680_hz),
		 KUNIT_CASE(unmet_wishes_name_their_limit),
		 KUNIT_CASE(wall_too_long_for_the_link_is_refused),
		 KUNIT_CASE(running_display_keeps_its_frame));

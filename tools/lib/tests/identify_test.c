// SPDX-License-Identifier: GPL-2.0
/* The search, answered from the light of an emulated module that it is told nothing about. */

#include "kselftest_harness.h"

#include "core/wire/rows.h"
#include "desc/preset.h"
#include "dpledctl/describe/overlay_source.h"
#include "dpledctl/setup/search.h"
#include "person.h"
#include "recorder.h"
#include "wiring.h"

#define MODULE(width, height, lines, ...)						\
	((struct emu_config){ .module_width = width, .module_height = height, .scan = lines, \
			      .chip = "dp3264s", __VA_ARGS__ })

#define COMMON_QUESTIONS	20
#define LONG_ENOUGH		600

/**
 * struct bench - a module, a probe that drives it, and a person
 * @viewer: for the search
 * @module: what the search must find
 * @probe: more options for the display that runs at first
 * @slip_at: the question, counted from 1, that gets @slip for an answer
 * @slip: NULL for the end of input
 * @slips: how many questions in a row get it
 * @recorder: the running probe
 * @emu: the module
 * @questions: so far, over all probes
 * @finding: the last
 * @remarks: all that the search has said
 * @err: why it failed
 */
struct bench {
	struct dpled_viewer viewer;
	struct emu_config module;
	const char *probe;
	u32 slip_at;
	const char *slip;
	u32 slips;

	struct dpled_recorder recorder;
	struct emu *emu;
	u32 questions;
	struct dpled_finding finding;
	char remarks[4096];
	struct dpled_error err;
};

static void bench_feed(void *context, const void *words, size_t bytes)
{
	struct bench *bench = context;

	if (bench->recorder.encoder.wire->pin_count == 16)
		emu_feed16(bench->emu, words, bytes / sizeof(u16));
	else
		emu_feed32(bench->emu, words, bytes / sizeof(u32));
}

static int bench_show(struct dpled_viewer *viewer, const struct dpled_picture *picture,
		      struct dpled_error *err)
{
	struct bench *bench = container_of(viewer, struct bench, viewer);
	struct dpled_image image = dpled_picture_image(picture);

	dpled_encoder_draw(&bench->recorder.encoder, &image, NULL);
	dpled_recorder_frames(&bench->recorder, DPLED_FRAME_LIT, 2);

	return 0;
}

static const char *bench_ask(struct dpled_viewer *viewer, const char *question)
{
	struct bench *bench = container_of(viewer, struct bench, viewer);

	if (++bench->questions >= bench->slip_at &&
	    bench->questions < bench->slip_at + bench->slips)
		return bench->slip;

	return person_answer(bench->emu, bench->module.rows, question);
}

static void bench_tell(struct dpled_viewer *viewer, const char *remark)
{
	struct bench *bench = container_of(viewer, struct bench, viewer);
	size_t used = strlen(bench->remarks);

	snprintf(bench->remarks + used, sizeof(bench->remarks) - used, "%s ", remark);
}

/* Powers the module up on @desc, and runs the search once. */
static int bench_session(struct bench *bench, const struct dpled_desc *desc)
{
	struct emu_config module = bench->module;
	struct emu_error why;
	int ret;

	/* A probe breaks the rules on purpose: it has more lines than the module. */
	module.lenient = true;
	module.dclk_hz = dpled_wire_dclk(&desc->wire);
	bench->emu = emu_create(&module, &why);
	if (!bench->emu)
		return dpled_fail(&bench->err, -EINVAL, "%s", why.text);

	ret = dpled_recorder_init(&bench->recorder, &desc->panel, &desc->wire,
				  &desc->panel.defaults, &bench->err);
	if (!ret) {
		bench->recorder.transfer = bench_feed;
		bench->recorder.context = bench;
		dpled_recorder_start(&bench->recorder);
		ret = dpled_identify(&bench->finding, &desc->panel, &bench->viewer, &bench->err);
		dpled_recorder_fini(&bench->recorder);
	}
	emu_destroy(bench->emu);

	return ret;
}

enum outcome { REFUSED, EXACT, WRONG };

static enum outcome bench_check(struct bench *bench, const struct dpled_desc *desc)
{
	char path[] = "/tmp/dpled-identify-XXXXXX";
	bool exact;

	close(mkstemp(path));
	exact = !dpled_overlay_write(desc, path, &bench->err) &&
		person_checks_overlay(path, bench->module);
	remove(path);

	return exact ? EXACT : WRONG;
}

/* Starts from a display that is no probe, and loads whatever the search asks for. */
static enum outcome bench_run(struct bench *bench)
{
	enum outcome outcome = REFUSED;
	struct dpled_desc *desc;
	char options[128];

	bench->viewer = (struct dpled_viewer){ bench_show, bench_ask, bench_tell };
	snprintf(options, sizeof(options), "--chip %s --size 32x16 %s", bench->module.chip,
		 bench->probe ?: "");
	desc = dpled_desc_from_string(options, &bench->err);

	while (desc && outcome == REFUSED && !bench_session(bench, desc)) {
		struct dpled_desc *next = dpled_finding_desc(&bench->finding, desc, &bench->err);

		dpled_desc_free(desc);
		desc = next;
		desc->machine = &dpled_machines[DPLED_GENERIC_MACHINE];
		if (dpled_overlay_resolve(desc, &bench->err))
			break;
		if (!bench->finding.is_probe)
			outcome = bench_check(bench, desc);
	}
	dpled_desc_free(desc);

	return outcome;
}

static bool finds(struct bench *bench, const char *name, u32 most_questions)
{
	enum outcome outcome = bench_run(bench);
	const struct emu_config *module = &bench->module;

	printf("# %s, %ux%u 1/%u %s %s: %u questions%s%s\n", name, module->module_width,
	       module->module_height, module->scan, module->rows ?: "binary",
	       module->colour_order ?: "rgb", bench->questions, outcome == REFUSED ? "; " : "",
	       outcome == REFUSED ? bench->err.text : "");

	return outcome == EXACT && bench->questions <= most_questions &&
	       !strcmp(bench->finding.rows->name, module->rows ?: "binary");
}

/* Each of the six once, shuffled, before any comes again. */
static const char *random_order(void)
{
	static const char *const orders[] = { "rgb", "rbg", "grb", "gbr", "brg", "bgr" };
	static u8 deck[] = { 0, 1, 2, 3, 4, 5 };
	static u32 left;
	u32 pick;

	left = (left ?: ARRAY_SIZE(orders)) - 1;
	pick = random() % (left + 1);
	swap(deck[pick], deck[left]);

	return orders[deck[left]];
}

FIXTURE(identify) {
};

FIXTURE_SETUP(identify)
{
	srandom(1);
}

FIXTURE_TEARDOWN(identify)
{
}

TEST_F_TIMEOUT(identify, finds_every_preset, LONG_ENOUGH)
{
	const struct dpled_preset *preset;

	for (preset = dpled_presets; preset->name; preset++) {
		struct dpled_wiring wiring;
		struct bench bench = {};
		struct dpled_desc *desc;
		char options[64];

		snprintf(options, sizeof(options), "--preset %s", preset->name);
		desc = dpled_desc_from_string(options, &bench.err);
		ASSERT_NE(NULL, desc);
		dpled_wiring_init(&wiring, &desc->panel, &desc->wire);
		bench.module = wiring.config;
		bench.probe = strstr(preset->name, "hub320") ? "--parallel 2" : NULL;
		EXPECT_TRUE(finds(&bench, preset->name, COMMON_QUESTIONS));
		dpled_desc_free(desc);
	}
}

TEST_F_TIMEOUT(identify, finds_every_numbered_pattern, LONG_ENOUGH)
{
	static const u8 sizes[DPLED_MAX_MULTIPLEX][3] = {
		{ 64, 32, 8 }, { 64, 32, 8 }, { 64, 32, 8 }, { 32, 16, 4 }, { 32, 16, 4 },
		{ 32, 32, 8 }, { 32, 16, 2 }, { 32, 16, 4 }, { 32, 16, 2 }, { 40, 20, 5 },
		{ 32, 16, 4 }, { 16, 16, 4 }, { 16, 16, 4 }, { 16, 16, 4 }, { 32, 16, 2 },
		{ 40, 20, 5 }, { 64, 32, 8 }, { 32, 16, 2 }, { 32, 16, 4 }, { 64, 64, 16 },
		{ 64, 32, 8 }, { 80, 40, 10 },
	};
	u32 i;

	for (i = 0; i < DPLED_MAX_MULTIPLEX; i++) {
		struct bench bench = {
			.module = MODULE(sizes[i][0], sizes[i][1], sizes[i][2], .multiplex = i + 1,
					 .colour_order = random_order()),
		};
		char name[16];

		/* Its probe has the fewest lines to emulate. */
		bench.module.chip = "dp3252";
		if (bench.module.multiplex == 19)
			bench.module.layout = EMU_LAYOUT_SINGLE;
		sprintf(name, "pattern %u", i + 1);
		EXPECT_TRUE(finds(&bench, name, COMMON_QUESTIONS));
		EXPECT_NE(0U, bench.finding.geometry.multiplex);
	}
}

TEST_F_TIMEOUT(identify, finds_every_row_driver, LONG_ENOUGH)
{
	static const u32 scans[] = { 2, 4, 8, 13, 16, 32 };
	u32 rows, i;

	for (rows = 0; rows <= DPLED_ROWS_DP32129; rows++) {
		for (i = 0; i < ARRAY_SIZE(scans); i++) {
			struct bench bench = {
				.module = MODULE(32, 2 * scans[i], scans[i],
						 .rows = dpled_row_drivers[rows].name,
						 .colour_order = random_order()),
			};

			bench.module.chip = scans[i] > 16 ? "dp3254" : "dp3252";
			EXPECT_TRUE(finds(&bench, "plain", COMMON_QUESTIONS));
		}
	}
}

TEST_F_TIMEOUT(identify, finds_modules_of_the_other_families, LONG_ENOUGH)
{
	static const struct {
		const char *chip, *rows, *probe;
		u32 scan;
	} cases[] = {
		{ "icn2037", "binary", NULL, 16 },
		{ "fm6126a", "token", NULL, 8 },
		{ "fm6373", "binary", NULL, 32 },
		{ "fm6353", "binary", NULL, 16 },
		{ "icn2037", "direct", "--scan 4 --multiplex 1 --rows direct", 4 },
		{ "icn2037", "ab-shift", "--rows ab-shift", 16 },
		{ "fm6124", "ac-reload", "--rows ac-reload", 16 },
		{ "icnd2055", "token-no-blank", "--rows token-no-blank", 16 },
		{ "fm6363", "latched-595", "--rows latched-595", 16 },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bench bench = {
			.module = MODULE(32, 2 * cases[i].scan, cases[i].scan,
					 .rows = cases[i].rows, .colour_order = random_order()),
			.probe = cases[i].probe,
		};

		bench.module.chip = cases[i].chip;
		EXPECT_TRUE(finds(&bench, cases[i].chip, COMMON_QUESTIONS));
	}
}

TEST_F_TIMEOUT(identify, finds_unusual_modules, LONG_ENOUGH)
{
	static const struct emu_placement upside_down = { .rotation = 180 };
	const struct emu_config modules[] = {
		MODULE(64, 32, 16, .reverse_channels = true),
		MODULE(64, 32, 16, .set_order = { 1, 0 }),
		MODULE(64, 32, 8, .multiplex = 3, .modules = &upside_down),
		MODULE(32, 32, 8, .multiplex = 8),
		MODULE(40, 20, 10, .colour_order = "xrx"),
		MODULE(32, 16, 16, .layout = EMU_LAYOUT_SINGLE, .colour_order = "grx"),
		MODULE(64, 16, 16, .layout = EMU_LAYOUT_SIDE_BY_SIDE, .set_order = { 0, 1 }),
		MODULE(16, 4, 1, .multiplex = 17),
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(modules); i++) {
		struct bench bench = { .module = modules[i] };

		bench.module.chip = "dp3252";
		EXPECT_TRUE(finds(&bench, "unusual", COMMON_QUESTIONS));
	}
}

#define RUNS(...)	.runs = __VA_ARGS__, .num_runs = ARRAY_SIZE(__VA_ARGS__)
#define HOLES(...)	.unconnected = __VA_ARGS__, .num_unconnected = ARRAY_SIZE(__VA_ARGS__)

static const struct emu_run tiles_of_four[] = {
	{ 0, 3, -4 }, { 1, 0, 4 }, { 0, 7, -4 }, { 1, 4, 4 }, { 0, 11, -4 }, { 1, 8, 4 },
	{ 0, 15, -4 }, { 1, 12, 4 }, { 0, 19, -4 }, { 1, 16, 4 }, { 0, 23, -4 }, { 1, 20, 4 },
};

TEST_F_TIMEOUT(identify, finds_runs_and_holes, LONG_ENOUGH)
{
	static const struct emu_run jumbled[] = {
		{ 1, 20, 12 }, { 0, 31, -7 }, { 1, 19, -20 }, { 0, 0, 25 },
	};
	/* Its ends are those of a plain line. */
	static const struct emu_run hidden_twist[] = { { 0, 0, 8 }, { 0, 23, -16 }, { 0, 24, 8 } };
	static const struct emu_range inner_holes[] = { { 48, 4 }, { 60, 4 } };
	static const struct emu_range outer_holes[] = { { 0, 3 }, { 20, 1 } };
	static const struct emu_placement upside_down = { .rotation = 180 };
	const struct {
		struct emu_config module;
		u32 most_questions;
	} cases[] = {
		{ MODULE(24, 16, 4, RUNS(tiles_of_four)), 25 },
		{ MODULE(24, 16, 4, RUNS(tiles_of_four), .modules = &upside_down), 25 },
		{ MODULE(32, 32, 8, RUNS(jumbled), .colour_order = "gbr"), 40 },
		{ MODULE(104, 26, 13, HOLES(inner_holes)), 40 },
		{ MODULE(40, 20, 10, HOLES(outer_holes)), 40 },
		{ MODULE(32, 16, 8, RUNS(hidden_twist)), 50 },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bench bench = { .module = cases[i].module };

		bench.module.chip = "dp3252";
		EXPECT_TRUE(finds(&bench, "runs", cases[i].most_questions));
		EXPECT_NE(0U, bench.finding.geometry.run_count);
	}
}

/* Cuts two bands of 16 at random, and shuffles and turns the pieces. */
static u32 random_runs(struct emu_run *runs)
{
	u32 count = 0, spot, length, last, other;

	for (spot = 0; spot < 2 * 16; spot += length, count++) {
		length = 1 + random() % (16 - spot % 16);
		last = spot % 16 + length - 1;
		runs[count] = (struct emu_run){ spot / 16, spot % 16, length };
		if (random() % 2)
			runs[count] = (struct emu_run){ spot / 16, last, -length };
		other = random() % (count + 1);
		swap(runs[count], runs[other]);
	}

	return count;
}

TEST_F_TIMEOUT(identify, finds_random_wirings, LONG_ENOUGH)
{
	u32 i;

	for (i = 0; i < 12; i++) {
		struct emu_range hole = { random() % 32, 1 + random() % 4 };
		struct emu_run runs[2 * 16];
		struct bench bench = {
			.module = MODULE(16, 16, 4, .runs = runs, .num_runs = random_runs(runs),
					 .unconnected = &hole, .num_unconnected = i % 2,
					 .reverse_channels = i % 3 == 2,
					 .colour_order = random_order()),
		};

		bench.module.chip = "dp3252";
		EXPECT_TRUE(finds(&bench, "random", 100));
	}
}

static struct bench slipping(u32 at, const char *slip, u32 slips)
{
	struct bench bench = {
		.module = MODULE(32, 16, 4, .multiplex = 11, .colour_order = "bgr"),
		.slip_at = at,
		.slip = slip,
		.slips = slips,
	};

	bench.module.chip = "dp3252";

	return bench;
}

static bool says(const char *text, const char *part)
{
	if (!strstr(text, part))
		printf("# \"%s\" lacks \"%s\"\n", text, part);

	return strstr(text, part);
}

/* The questions go: size, rows, three places, three colours. */
TEST_F_TIMEOUT(identify, impossible_answers_are_asked_again, LONG_ENOUGH)
{
	static const struct {
		u32 at;
		const char *slip;
		const char *remark;
	} cases[] = {
		{ 1, "32", "two numbers from 1 to 1024" },
		{ 1, "0x16", "two numbers from 1 to 1024" },
		{ 2, "17", "from 0 to 16" },
		{ 3, "33 1", "column from 1 to 32 and a row from 1 to 16" },
		{ 3, "0 0", "column from 1 to 32" },
		{ 3, "", "or none, or several" },
		{ 5, "25 1", "the answer for another LED" },
		{ 6, "purple", "allowed: red, green, blue, none, mixed" },
		{ 7, "BLUE\r\n", "Another input was blue" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bench bench = slipping(cases[i].at, cases[i].slip, 1);

		EXPECT_EQ(EXACT, bench_run(&bench));
		EXPECT_TRUE(says(bench.remarks, cases[i].remark));
	}
}

TEST_F_TIMEOUT(identify, dead_ends_are_explained, LONG_ENOUGH)
{
	static const struct {
		u32 at;
		const char *slip;
		u32 slips;
		const char *reason;
	} cases[] = {
		{ 3, NULL, 1, "stopped" },
		{ 3, "Quit", 1, "stopped" },
		{ 1, "big", 99, "no possible answer in 5 tries" },
		{ 2, "3", 1, "no row driver is left" },
		{ 6, "mixed", 1, "the R inputs light more than one colour" },
		{ 6, "none", 3, "no input has a colour" },
		{ 7, "none", 1, "the colours are not those" },
		{ 5, "1 9", 1, "in no halves or quadrants" },
	};
	size_t i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bench bench = slipping(cases[i].at, cases[i].slip, cases[i].slips);

		EXPECT_EQ(REFUSED, bench_run(&bench));
		EXPECT_TRUE(says(bench.err.text, cases[i].reason));
	}
}

TEST_F_TIMEOUT(identify, a_wrong_answer_never_gives_a_wrong_result, LONG_ENOUGH)
{
	static const char *const slips[] = { "2", "16 16", "24 5", "25 13", "none", "red", "no" };
	u32 outcomes[WRONG + 1] = {}, at, i;

	for (at = 1; at <= 12; at++) {
		for (i = 0; i < ARRAY_SIZE(slips); i++) {
			struct bench bench = slipping(at, slips[i], 1);

			outcomes[bench_run(&bench)]++;
		}
	}

	printf("# %u exact, %u refused\n", outcomes[EXACT], outcomes[REFUSED]);
	EXPECT_EQ(0U, outcomes[WRONG]);
	EXPECT_LT(0U, outcomes[REFUSED]);
	EXPECT_LT(0U, outcomes[EXACT]);
}

TEST_F_TIMEOUT(identify, a_long_module_needs_a_long_probe, LONG_ENOUGH)
{
	struct bench bench = { .module = MODULE(160, 32, 8, .multiplex = 1) };

	bench.module.chip = "dp3252";
	EXPECT_EQ(REFUSED, bench_run(&bench));
	EXPECT_TRUE(says(bench.err.text, "--chain 2"));

	bench = (struct bench){ .module = bench.module, .probe = "--size 256x32 --chain 2" };
	EXPECT_TRUE(finds(&bench, "long", COMMON_QUESTIONS));

	/* Where some of it lights all the same, its size tells. */
	bench = slipping(1, "160x16", 1);
	EXPECT_EQ(EXACT, bench_run(&bench));
	EXPECT_TRUE(says(bench.remarks, "320 LEDs on a line need a longer probe"));
}

TEST_F_TIMEOUT(identify, half_a_hub320_module_is_no_result, LONG_ENOUGH)
{
	struct bench bench = { .module = MODULE(64, 16, 8, .layout = EMU_LAYOUT_QUADRANTS) };

	bench.module.chip = "dp3252";
	EXPECT_EQ(REFUSED, bench_run(&bench));
	EXPECT_TRUE(says(bench.err.text, "--parallel 2"));
}

TEST_HARNESS_MAIN

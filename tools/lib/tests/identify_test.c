// SPDX-License-Identifier: GPL-2.0
/* The search, answered from the light of an emulated module that it is told nothing about. */

#include "kselftest_harness.h"

#include "cable.h"
#include "core/wire/rows.h"
#include "desc/preset.h"
#include "dpledctl/describe/overlay_source.h"
#include "dpledctl/setup/search.h"
#include "person.h"

#define MODULE(width, height, lines, ...)						\
	((struct emu_config){ .module_width = width, .module_height = height, .scan = lines, \
			      .chip = "dp3264s", __VA_ARGS__ })

#define COMMON_QUESTIONS	20
#define GUESSING_QUESTIONS	32
#define LONG_ENOUGH		600

/**
 * struct bench - a module, the trials that drive it, and a person
 * @viewer: for the search
 * @module: what the search must find
 * @named: the chip that the owner names; by default the module's
 * @options: that the owner adds
 * @booted: the module has first been driven as the README says
 * @most_scan: of a description that the kernel takes, or 0 for any
 * @reboots: each description is installed by hand
 * @measures: it keeps @trial_light and @last_light
 * @slip_at: the question, counted from 1, that gets @slip for an answer
 * @slip: NULL for the end of input
 * @slips: how many questions in a row get it
 * @emu: the module, which keeps its power throughout
 * @running: a copy of the description that the display runs
 * @runs_trial: that is a trial
 * @cable: from that to the module
 * @questions: so far, over all trials
 * @trial_light: the brightest LED in any trial, as a share of full light
 * @last_light: the same in the last picture
 * @found: the module as the search describes it
 * @remarks: all that the search has said
 * @err: why it failed
 */
struct bench {
	struct dpled_viewer viewer;
	struct emu_config module;
	const char *named;
	const char *options;
	bool booted;
	u32 most_scan;
	bool reboots;
	bool measures;
	u32 slip_at;
	const char *slip;
	u32 slips;

	struct emu *emu;
	struct dpled_desc running;
	bool runs_trial;
	struct cable cable;
	u32 questions;
	double trial_light;
	double last_light;
	struct dpled_panel found;
	char remarks[8192];
	struct dpled_error err;
};

static int bench_load(struct dpled_viewer *viewer, const struct dpled_finding *finding,
		      struct dpled_error *err)
{
	struct bench *bench = container_of(viewer, struct bench, viewer);

	if (bench->most_scan && finding->desc->panel.geometry.scan > bench->most_scan)
		return dpled_fail(err, -EBUSY, "the serial port has pin E");

	cable_unplug(&bench->cable);
	bench->running = *finding->desc;
	bench->runs_trial = finding->is_trial;

	return cable_plug(&bench->cable, bench->emu, &bench->running, err);
}

static int bench_show(struct dpled_viewer *viewer, const struct dpled_picture *picture,
		      struct dpled_error *err)
{
	struct bench *bench = container_of(viewer, struct bench, viewer);

	emu_clear_faults(bench->emu);
	cable_show(&bench->cable, picture);
	if (bench->measures)
		bench->last_light = cable_brightest_led(&bench->cable, bench->module.scan);
	if (bench->runs_trial)
		bench->trial_light = max(bench->trial_light, bench->last_light);

	return 0;
}

static const char *bench_ask(struct dpled_viewer *viewer, const char *question)
{
	struct bench *bench = container_of(viewer, struct bench, viewer);

	if (++bench->questions >= bench->slip_at &&
	    bench->questions < bench->slip_at + bench->slips)
		return bench->slip;

	return person_answer(bench->emu, question);
}

static void bench_tell(struct dpled_viewer *viewer, const char *remark)
{
	struct bench *bench = container_of(viewer, struct bench, viewer);
	size_t used = strlen(bench->remarks);

	snprintf(bench->remarks + used, sizeof(bench->remarks) - used, "%s ", remark);
}

enum outcome { REFUSED, EXACT, WRONG };

static enum outcome bench_check(struct bench *bench, const struct dpled_desc *desc)
{
	char path[] = "/tmp/dpled-identify-XXXXXX";
	bool exact;

	close(mkstemp(path));
	exact = !dpled_overlay_write(desc, path, &bench->err) &&
		person_checks_overlay(path, desc->machine->name, bench->module);
	remove(path);

	return exact ? EXACT : WRONG;
}

/* Runs the search anew on each trial that it asks for, with nothing remembered. */
static int bench_reboot(struct bench *bench, struct dpled_finding *finding)
{
	struct dpled_desc *installed = finding->desc;
	const struct dpled_clues clues = { .named = installed, .chain = 1, .is_running = true };
	int ret = bench_load(&bench->viewer, finding, &bench->err) ?:
		  dpled_identify(finding, &clues, &bench->viewer, &bench->err);

	dpled_desc_free(installed);

	return ret;
}

static void bench_boot(struct bench *bench)
{
	struct dpled_finding first = {
		.desc = dpled_desc_from_string("--chip plain --size 64x32 --trial", &bench->err),
	};

	bench_load(&bench->viewer, &first, &bench->err);
	dpled_desc_free(first.desc);
}

static enum outcome bench_run(struct bench *bench)
{
	struct emu_config module = bench->module;
	enum outcome outcome = REFUSED;
	struct dpled_finding finding;
	struct dpled_clues clues = {};
	struct dpled_desc *named;
	char options[128];
	int ret;

	bench->viewer = (struct dpled_viewer){
		bench->reboots ? NULL : bench_load, bench_show, bench_ask, bench_tell
	};
	snprintf(options, sizeof(options), "--chip %s --size 32x16 %s %s",
		 bench->named ?: module.chip, bench->options ?: "",
		 strstr(bench->options ?: "", "--host") ? "" : "--host generic");
	named = dpled_desc_from_string(options, &bench->err);
	if (!named)
		return REFUSED;

	/* A trial breaks the rules on purpose: it has more lines than the module. */
	module.lenient = true;
	module.dclk_hz = dpled_wire_dclk(&named->wire);
	bench->emu = emu_create(&module, NULL);

	if (bench->booted)
		bench_boot(bench);

	clues.named = named;
	clues.chain = named->panel.geometry.chain;
	ret = dpled_identify(&finding, &clues, &bench->viewer, &bench->err);
	while (!ret && finding.is_trial)
		ret = bench_reboot(bench, &finding);
	cable_unplug(&bench->cable);
	if (!ret) {
		bench->found = finding.desc->panel;
		outcome = bench_check(bench, finding.desc);
	}

	emu_destroy(bench->emu);
	dpled_desc_free(finding.desc);
	dpled_desc_free(named);

	return outcome;
}

static bool finds(struct bench *bench, const char *name, u32 most_questions)
{
	enum outcome outcome = bench_run(bench);
	const struct emu_config *module = &bench->module;

	printf("# %s, %ux%u 1/%u %s %s: %u questions; ", name, module->module_width,
	       module->module_height, module->scan, module->rows ?: "binary",
	       module->colour_order ?: "rgb", bench->questions);
	if (outcome == REFUSED)
		printf("%s\n", bench->err.text);
	else
		printf("%s with %s rows\n", bench->found.chip->name, bench->found.rows->name);

	return outcome == EXACT && bench->questions <= most_questions;
}

static bool says(const char *text, const char *part)
{
	if (!strstr(text, part))
		printf("# \"%s\" lacks \"%s\"\n", text, part);

	return strstr(text, part);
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
		bench.options = strstr(preset->name, "hub320") ? "--parallel 2" : NULL;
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

		/* Its trial has the fewest lines to emulate. */
		bench.module.chip = "dp3252";
		if (bench.module.multiplex == 19)
			bench.module.layout = EMU_LAYOUT_SINGLE;
		sprintf(name, "pattern %u", i + 1);
		EXPECT_TRUE(finds(&bench, name, COMMON_QUESTIONS));
		EXPECT_NE(0U, bench.found.geometry.multiplex);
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
			/* The model keeps no third line here, which looks like a blanking pin. */
			EXPECT_TRUE(finds(&bench, "unfolded",
					  scans[i] > 2 ? COMMON_QUESTIONS : GUESSING_QUESTIONS));
			EXPECT_EQ(&dpled_row_drivers[rows], bench.found.rows);
		}
	}
}

TEST_F_TIMEOUT(identify, finds_modules_of_the_other_families, LONG_ENOUGH)
{
	static const struct {
		const char *chip, *rows, *options;
		u32 scan;
	} cases[] = {
		{ "icn2037", "binary", NULL, 16 },
		{ "fm6126a", "token", NULL, 8 },
		{ "fm6373", "binary", NULL, 32 },
		{ "fm6353", "binary", NULL, 16 },
		{ "fm6373", "token", "--dclk 3125000", 16 },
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
			.options = cases[i].options,
		};

		bench.module.chip = cases[i].chip;
		ASSERT_TRUE(finds(&bench, cases[i].chip, COMMON_QUESTIONS));
		EXPECT_STREQ(cases[i].rows, bench.found.rows->name);
	}
}

#define ON_A_PI		"--host pi4 --board regular"

static struct bench unreadable(const char *chip, const char *rows, const char *options)
{
	struct bench bench = {
		.module = MODULE(32, 32, 16, .rows = rows, .colour_order = random_order()),
		.named = "plain",
		.options = options,
		.measures = true,
	};

	bench.module.chip = chip;

	return bench;
}

/* A trial with more lines than the module may show a line on several of them. */
static bool was_dim_and_ends_bright(const struct bench *bench)
{
	printf("# the brightest LED had %.2f%% of full light in the trials, %.0f%% at the end\n",
	       100 * bench->trial_light, 100 * bench->last_light);

	return bench->trial_light > 0 && bench->trial_light < 0.02 && bench->last_light > 0.25;
}

TEST_F_TIMEOUT(identify, finds_every_chip_without_its_marking, LONG_ENOUGH)
{
	const struct dpled_chip *chip;
	u32 i;

	for (i = 0; (chip = dpled_chip_at(i)); i++) {
		struct bench bench = unreadable(chip->name, "binary", ON_A_PI);

		ASSERT_TRUE(finds(&bench, chip->name, chip->family == &dpled_gclk_family ?
				  2 * GUESSING_QUESTIONS : GUESSING_QUESTIONS));
		EXPECT_EQ(chip->family, bench.found.chip->family);
		EXPECT_TRUE(was_dim_and_ends_bright(&bench));
	}
}

TEST_F_TIMEOUT(identify, finds_every_row_driver_without_any_marking, LONG_ENOUGH)
{
	static const char *const chips[] = { "icn2037", "dp3264s" };
	u32 rows, i;

	for (rows = 0; rows < DPLED_ROW_DRIVERS; rows++) {
		for (i = 0; i < ARRAY_SIZE(chips); i++) {
			const char *name = dpled_row_drivers[rows].name;
			struct bench bench = unreadable(chips[i], name, ON_A_PI);

			if (rows == DPLED_ROWS_DIRECT) {
				bench.module.module_height = 8;
				bench.module.scan = 4;
				bench.options = NULL;
			}
			bench.measures = false;
			ASSERT_TRUE(finds(&bench, chips[i], GUESSING_QUESTIONS));
			EXPECT_STREQ(rows == DPLED_ROWS_AC_RELOAD ? "token-no-blank" : name,
				     bench.found.rows->name);
		}
	}
}

TEST_F_TIMEOUT(identify, finds_a_module_that_was_misnamed, LONG_ENOUGH)
{
	static const struct {
		const char *chip, *rows, *named, *options;
	} cases[] = {
		{ "icn2037", "binary", "dp3364s", ON_A_PI },
		{ "icn2037", "token", "fm6353", ON_A_PI },
		{ "fm6126a", "binary", "icn2037", ON_A_PI },
		{ "fm6126a", "binary", "fm6124", NULL },
		{ "dp3364s", "token", "fm6126a", NULL },
		{ "fm6373", "binary", "dp3264s", NULL },
		{ "fm6124", "token", "fm6124", "--rows sm5266" },
	};
	u32 i;

	for (i = 0; i < ARRAY_SIZE(cases); i++) {
		struct bench bench = unreadable(cases[i].chip, cases[i].rows, cases[i].options);

		bench.named = cases[i].named;
		bench.booted = true;
		EXPECT_TRUE(finds(&bench, cases[i].chip, GUESSING_QUESTIONS));
		EXPECT_TRUE(was_dim_and_ends_bright(&bench));
	}
}

/* A DP3254 that has had its SDR command once works as a DP3264S, until it loses power. */
TEST_F_TIMEOUT(identify, a_guess_must_survive_a_loss_of_power, LONG_ENOUGH)
{
	struct bench bench = unreadable("dp3254", "binary", NULL);

	/* The owner overlooks the light of the right chip, in the third question. */
	bench.named = "dp3254";
	bench.slip_at = 3;
	bench.slip = "0";
	bench.slips = 1;
	EXPECT_TRUE(finds(&bench, "overlooked", GUESSING_QUESTIONS));
	EXPECT_TRUE(says(bench.remarks, "works as chip dp3364s"));
}

TEST_F_TIMEOUT(identify, plain_chips_that_were_overlooked_come_to_no_harm, LONG_ENOUGH)
{
	u32 overlooked;

	/* Whichever PWM chip is the first that the owner sees light from. */
	for (overlooked = 3; overlooked < 14; overlooked += 5) {
		struct bench bench = unreadable("icn2037", "binary", ON_A_PI);

		bench.slip_at = 2;
		bench.slip = "0";
		bench.slips = overlooked;
		EXPECT_NE(WRONG, bench_run(&bench));
		printf("# the brightest LED had %.0f%% of full light\n", 100 * bench.trial_light);
		EXPECT_TRUE(bench.trial_light < 1);
	}
}

TEST_F_TIMEOUT(identify, makes_do_with_a_trial_that_the_kernel_takes, LONG_ENOUGH)
{
	struct bench bench = unreadable("icn2037", "binary", ON_A_PI);

	bench.most_scan = 16;
	EXPECT_TRUE(finds(&bench, "no pin E", COMMON_QUESTIONS));
	EXPECT_TRUE(says(bench.remarks, "scans up to 1/16 only"));

	bench = unreadable("icn2037", "binary", ON_A_PI);
	bench.most_scan = 8;
	EXPECT_EQ(REFUSED, bench_run(&bench));
	EXPECT_TRUE(says(bench.err.text, "the serial port has pin E"));
}

TEST_F_TIMEOUT(identify, gets_there_with_a_reboot_for_each_trial, LONG_ENOUGH)
{
	struct bench plain = unreadable("icn2037", "latched-595", NULL);
	struct bench pwm = unreadable("dp3254", "token", NULL);

	plain.reboots = true;
	pwm.reboots = true;
	EXPECT_TRUE(finds(&plain, "rebooting", GUESSING_QUESTIONS));
	EXPECT_TRUE(finds(&pwm, "rebooting", GUESSING_QUESTIONS));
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
		EXPECT_NE(0U, bench.found.geometry.run_count);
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

/* The questions go: size, rows as plain chips, rows, dark, three places, three colours. */
TEST_F_TIMEOUT(identify, impossible_answers_are_asked_again, LONG_ENOUGH)
{
	static const struct {
		u32 at;
		const char *slip;
		const char *remark;
	} cases[] = {
		{ 1, "32", "two numbers from 1 to 1024" },
		{ 1, "0x16", "two numbers from 1 to 1024" },
		{ 3, "17", "from 0 to 16" },
		{ 5, "33 1", "column from 1 to 32 and a row from 1 to 16" },
		{ 5, "0 0", "column from 1 to 32" },
		{ 5, "", "or none, or several" },
		{ 7, "25 1", "the answer for another LED" },
		{ 8, "purple", "allowed: red, green, blue, none, mixed" },
		{ 9, "BLUE\r\n", "Another input was blue" },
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
		{ 5, NULL, 1, "stopped" },
		{ 5, "Quit", 1, "stopped" },
		{ 1, "big", 99, "no possible answer in 5 tries" },
		{ 3, "3", 1, "check the module's size" },
		{ 2, "0", 99, "no chip is left to try; check the module's 5 V supply" },
		{ 8, "mixed", 1, "the R inputs light more than one colour" },
		{ 8, "none", 3, "no input has a colour" },
		{ 9, "none", 1, "the colours are not those" },
		{ 7, "1 9", 1, "in no halves or quadrants" },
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

	for (at = 1; at <= 14; at++) {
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

TEST_F_TIMEOUT(identify, a_long_module_needs_a_long_trial, LONG_ENOUGH)
{
	struct bench bench = { .module = MODULE(160, 32, 8, .multiplex = 1) };

	bench.module.chip = "dp3252";
	EXPECT_EQ(REFUSED, bench_run(&bench));
	EXPECT_TRUE(says(bench.err.text, "--chain 2"));

	bench = (struct bench){ .module = bench.module, .options = "--size 256x32 --chain 2" };
	EXPECT_TRUE(finds(&bench, "long", COMMON_QUESTIONS));

	/* Where some of it lights all the same, its size tells. */
	bench = slipping(1, "160x16", 1);
	EXPECT_EQ(EXACT, bench_run(&bench));
	EXPECT_TRUE(says(bench.remarks, "320 LEDs on a line need a longer trial"));
}

TEST_F_TIMEOUT(identify, half_a_hub320_module_is_no_result, LONG_ENOUGH)
{
	struct bench bench = { .module = MODULE(64, 16, 8, .layout = EMU_LAYOUT_QUADRANTS) };

	bench.module.chip = "dp3252";
	EXPECT_EQ(REFUSED, bench_run(&bench));
	EXPECT_TRUE(says(bench.err.text, "--parallel 2"));
}

TEST_HARNESS_MAIN

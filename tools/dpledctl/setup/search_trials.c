// SPDX-License-Identifier: GPL-2.0
/* Which chip and row driver each trial has, and the picture at full light that ends them. */

#include "core/wire/rows.h"
#include "desc/options.h"
#include "dpledctl/display/testcard_picture.h"
#include "search_state.h"

/* A trial that is too slow for the link, or lacks pin E, has its scan halved down to this. */
#define DPLED_TRIAL_LEAST_SCAN	16U

/*
 * Safest first. A plain stream leaves PWM chips dark. A PWM stream holds OE low, which lights
 * plain chips with the bits of its codes, however small those are. The RUL6024 and the GCLK
 * chips come last, as their LE of two clocks puts Depuw's chips into double-edge mode. Within
 * a family, each chip comes before those whose stream lights it but breaks its rules.
 */
static const char *const dpled_chip_order[] = {
	"plain", "fm6126a", "dp3246",
	"dp3264s", "dp3364s", "dp3369s", "dp3254", "dp3252",
	"icnd2055", "icnd1065l", "sm16380sh", "fm6373",
	"rul6024", "fm6353", "fm6363", "sm16380sc",
};

/*
 * The last three are taken out of turn if their blanking pin is seen to work. A chain that
 * "ac-reload" drives takes "token-no-blank" too, whose pulses are longer.
 */
static const enum dpled_row_driver_id dpled_rows_order[] = {
	DPLED_ROWS_BINARY, DPLED_ROWS_TOKEN_NO_BLANK, DPLED_ROWS_AB_SHIFT, DPLED_ROWS_LATCHED_595,
	DPLED_ROWS_DIRECT, DPLED_ROWS_TOKEN, DPLED_ROWS_DP32129, DPLED_ROWS_SM5266,
};

#define DPLED_BIG_MODULES \
	"HUB320 needs --parallel 2, and over 256 LEDs on a line --chain 2"

/**
 * struct dpled_trials - the course of the search
 * @clues: what it started from
 * @viewer: gives the answers
 * @err: why it failed
 * @finding: the description that the display runs, or is to run
 * @named_chip: what the owner read on the chips, or "plain"
 * @named_rows: the same for the row chips, or binary
 * @chip: of the present trial
 * @rows: likewise
 * @tried_named_chip: it has had its turn
 * @tried_chips: by place in dpled_chip_order[]
 * @tried_rows: with @chip, by id
 * @evidence: from the trials so far
 */
struct dpled_trials {
	const struct dpled_clues *clues;
	struct dpled_viewer *viewer;
	struct dpled_error *err;
	struct dpled_finding *finding;
	const struct dpled_chip *named_chip;
	const struct dpled_row_driver *named_rows;
	const struct dpled_chip *chip;
	const struct dpled_row_driver *rows;
	bool tried_named_chip;
	u32 tried_chips;
	u32 tried_rows;
	struct dpled_evidence evidence;
};

static const struct dpled_chip *dpled_chip_in_order(u32 place)
{
	struct dpled_error ignored;

	return dpled_chip_find(dpled_chip_order[place], &ignored);
}

static u32 dpled_trial_scan(const struct dpled_chip *chip, const struct dpled_row_driver *rows)
{
	return min_t(u32, chip->max_scan, rows->max_scan);
}

/* With fewer lines than the module, a serial row driver would light two rows at once. */
bool dpled_is_trial(const struct dpled_panel *panel)
{
	const struct dpled_geometry *geometry = &panel->geometry;
	u32 positions = geometry->chips * DPLED_CHANNELS;
	bool halved = dpled_has_trial_light(geometry) &&
		      geometry->module_width == DPLED_TRIAL_WIDTH &&
		      geometry->scan >= DPLED_TRIAL_LEAST_SCAN && hweight32(geometry->scan) == 1;

	return (halved || geometry->scan == dpled_trial_scan(panel->chip, panel->rows)) &&
	       geometry->sets >= 2 && positions >= DPLED_TRIAL_WIDTH &&
	       positions == geometry->chain * dpled_line_pixels(geometry) &&
	       !memchr(geometry->pin_colour, DPLED_NO_COLOUR, DPLED_COLOURS);
}

/* Makes the finding from the present chip and row driver, and resolves it. */
static int dpled_trials_describe(struct dpled_trials *trials, const struct dpled_geometry *geometry,
				 bool is_trial)
{
	const struct dpled_clues *clues = trials->clues;
	struct dpled_desc *desc = dpled_desc_new();
	struct dpled_error *err = trials->err;

	dpled_desc_free(trials->finding->desc);
	*trials->finding = (struct dpled_finding){ desc, is_trial };
	if (!desc)
		return dpled_fail(err, -ENOMEM, "out of memory");

	return dpled_desc_suggest(desc, "chip", trials->chip->name, err) ?:
	       dpled_desc_suggest(desc, "rows", trials->rows->name, err) ?:
	       dpled_describe_geometry(&desc->display, geometry, err) ?:
	       (is_trial ? dpled_desc_suggest(desc, "trial", NULL, err) : 0) ?:
	       dpled_desc_inherit(desc, clues->named, err) ?:
	       (clues->before ? dpled_desc_inherit(desc, clues->before, err) : 0) ?:
	       dpled_desc_resolve(desc, err);
}

/* Describes a trial of the present chip and row driver, and loads it if the viewer can. */
static int dpled_trials_start(struct dpled_trials *trials)
{
	struct dpled_viewer *viewer = trials->viewer;
	struct dpled_geometry geometry = {
		.module_width = DPLED_TRIAL_WIDTH,
		.scan = dpled_trial_scan(trials->chip, trials->rows),
		.set_layout = DPLED_SETS_STACKED,
		.module_sets = 2,
		.set_order = { 0, 1 },
		.pin_colour = { DPLED_RED, DPLED_GREEN, DPLED_BLUE },
		.chain = DIV_ROUND_UP(trials->evidence.positions, DPLED_TRIAL_WIDTH),
		.parallel = trials->clues->named->panel.geometry.sets > 2 ? 2 : 1,
	};
	struct dpled_error refusal = {};
	int ret;

	for (;; geometry.scan /= 2) {
		geometry.module_height = 2 * geometry.scan;
		ret = dpled_trials_describe(trials, &geometry, true);
		if (!ret && viewer->load)
			ret = viewer->load(viewer, trials->finding, trials->err);
		if (!ret)
			break;
		if (geometry.scan <= DPLED_TRIAL_LEAST_SCAN)
			return ret;
		refusal = *trials->err;
	}

	if (viewer->load)
		dpled_tell(viewer, "Trying chip %s with %s rows, at 1%% of full light.",
			   trials->chip->name, trials->rows->name);
	if (refusal.text[0])
		dpled_tell(viewer, "This finds scans up to 1/%u only. More was refused: %s.",
			   geometry.scan, refusal.text);

	return 0;
}

static void dpled_trials_take_rows(struct dpled_trials *trials, const struct dpled_row_driver *rows)
{
	trials->rows = rows;
	trials->tried_rows |= BIT(rows - dpled_row_drivers);
	if (rows == trials->evidence.likely_rows)
		trials->evidence.likely_rows = NULL;
}

/* A guess at the chip is tried with binary rows, with which darkness has only one cause. */
static void dpled_trials_take_chip(struct dpled_trials *trials, const struct dpled_chip *chip)
{
	bool named = chip == trials->named_chip;
	u32 place;

	trials->chip = chip;
	trials->tried_named_chip |= named;
	for (place = 0; place < ARRAY_SIZE(dpled_chip_order); place++)
		trials->tried_chips |= dpled_chip_in_order(place) == chip ? BIT(place) : 0;

	trials->tried_rows = 0;
	trials->evidence.chip_works = false;
	trials->evidence.likely_rows = trials->named_rows;
	dpled_trials_take_rows(trials, named ? trials->named_rows :
					       &dpled_row_drivers[DPLED_ROWS_BINARY]);
}

/* The first chip that has not been tried, of @family if that is not NULL. */
static const struct dpled_chip *dpled_trials_untried(const struct dpled_trials *trials,
						     const struct dpled_family *family)
{
	u32 place;

	for (place = 0; place < ARRAY_SIZE(dpled_chip_order); place++) {
		const struct dpled_chip *chip = dpled_chip_in_order(place);

		if (!(trials->tried_chips & BIT(place)) && (!family || chip->family == family))
			return chip;
	}

	return NULL;
}

static int dpled_trials_next_chip(struct dpled_trials *trials)
{
	const struct dpled_chip *chip = trials->named_chip;

	if (trials->chip == chip)
		dpled_tell(trials->viewer,
			   "The light is faint, so look closely. If the module has no 5 V, or the cable is in its output, quit and mend that first.");

	if (trials->tried_named_chip)
		chip = dpled_trials_untried(trials, NULL);
	if (!chip)
		return dpled_fail(trials->err, -ENODEV,
				  "no chip is left to try; check the module's 5 V supply, that the cable is in its input, and the board; some PWM chips are not supported; "
				  DPLED_BIG_MODULES);

	dpled_trials_take_chip(trials, chip);

	return 0;
}

static int dpled_trials_next_rows(struct dpled_trials *trials)
{
	const struct dpled_row_driver *rows = trials->evidence.likely_rows;
	const struct dpled_chip *chip = NULL;
	u32 place;

	for (place = 0; !rows && place < ARRAY_SIZE(dpled_rows_order); place++)
		if (!(trials->tried_rows & BIT(dpled_rows_order[place])))
			rows = &dpled_row_drivers[dpled_rows_order[place]];
	if (rows) {
		dpled_trials_take_rows(trials, rows);
		return 0;
	}

	/* These count the clocks of a line, so the wrong one looks like the wrong row driver. */
	if (trials->chip->family == &dpled_gclk_family)
		chip = dpled_trials_untried(trials, &dpled_gclk_family);
	if (!chip)
		return dpled_fail(trials->err, -ENODEV,
				  "no row driver is left to try; check the module's size, its chips' marking, the cable and the board; "
				  DPLED_BIG_MODULES);

	dpled_trials_take_chip(trials, chip);

	return 0;
}

/* Starts the next trial that the link can run, after one that ended with @verdict. */
static int dpled_trials_advance(struct dpled_trials *trials, int verdict)
{
	int ret;

	for (;;) {
		if (verdict == DPLED_WRONG_CHIP)
			ret = dpled_trials_next_chip(trials);
		else
			ret = verdict == DPLED_WRONG_ROWS ? dpled_trials_next_rows(trials) : 0;
		if (ret)
			return ret;

		ret = dpled_trials_start(trials);
		if (!ret || verdict == DPLED_SHORT_TRIAL)
			return ret;

		dpled_tell(trials->viewer, "Chip %s with %s rows cannot be tried: %s.",
			   trials->chip->name, trials->rows->name, trials->err->text);
		verdict = trials->rows == &dpled_row_drivers[DPLED_ROWS_BINARY] ?
			  DPLED_WRONG_CHIP : DPLED_WRONG_ROWS;
	}
}

/* Nothing is remembered across a reboot, so what comes earlier in order is taken as tried. */
static void dpled_trials_skip_earlier(struct dpled_trials *trials)
{
	u32 earlier = 0, place;

	if (trials->tried_chips)
		trials->tried_chips |= trials->tried_chips - 1;

	for (place = 0; place < ARRAY_SIZE(dpled_rows_order); place++) {
		if (trials->tried_rows & BIT(dpled_rows_order[place]))
			trials->tried_rows |= earlier;
		earlier |= BIT(dpled_rows_order[place]);
	}
}

/*
 * An FM6126A is often taken for one of these, and lights as one for as long as it keeps its
 * registers from an earlier description. It would be dark after the next loss of power.
 */
static bool dpled_plain_stands_for(const struct dpled_chip *chip)
{
	return !strcmp(chip->name, "icn2037") || !strcmp(chip->name, "fm6124");
}

static int dpled_trials_begin(struct dpled_trials *trials)
{
	const struct dpled_chip *plain = dpled_chip_in_order(0);
	const struct dpled_panel *named = &trials->clues->named->panel;
	bool can_load = trials->viewer->load;

	trials->named_rows = named->rows;
	trials->named_chip = dpled_plain_stands_for(named->chip) ? plain : named->chip;
	trials->evidence.positions = trials->clues->chain * DPLED_TRIAL_WIDTH;

	/* One question makes sure that no PWM stream goes to plain chips that were misnamed. */
	if (can_load && named->chip->family != plain->family) {
		dpled_trials_take_chip(trials, plain);
		return dpled_trials_advance(trials, 0);
	}

	dpled_trials_take_chip(trials, trials->named_chip);
	if (trials->clues->is_running) {
		trials->named_rows = &dpled_row_drivers[DPLED_ROWS_BINARY];
		if (!can_load)
			dpled_trials_skip_earlier(trials);
		return 0;
	}

	return dpled_trials_start(trials);
}

/* Returns 0 once the module is found, or 1 if the viewer cannot load the next trial. */
static int dpled_trials_run(struct dpled_trials *trials)
{
	struct dpled_viewer *viewer = trials->viewer;
	int ret = dpled_trials_begin(trials);

	while (!ret) {
		const struct dpled_desc *desc = trials->finding->desc;

		if (desc && !viewer->load)
			return 1;

		ret = dpled_search(&trials->evidence, &(desc ?: trials->clues->named)->panel,
				   viewer, trials->err);
		if (ret != DPLED_WRONG_CHIP && ret != DPLED_WRONG_ROWS && ret != DPLED_SHORT_TRIAL)
			break;
		ret = dpled_trials_advance(trials, ret);
	}

	return ret;
}

/* Runs the finding at full light. Returns 1 if it looks right, or if @question is NULL. */
static int dpled_trials_show_module(struct dpled_trials *trials, const char *question)
{
	struct dpled_viewer *viewer = trials->viewer;
	struct dpled_picture ramps = {};
	int ret;

	ret = viewer->load(viewer, trials->finding, trials->err) ?:
	      dpled_testcard_picture(&ramps, &trials->finding->desc->panel.geometry,
				     DPLED_TESTCARD_RAMPS, trials->err);
	if (!ret && question)
		ret = dpled_ask_about(viewer, &ramps, question, trials->err);
	else if (!ret)
		ret = viewer->show(viewer, &ramps, trials->err) ?: 1;
	dpled_picture_fini(&ramps);

	return ret;
}

/* A guess may work only thanks to a command or register that an earlier one left behind. */
static int dpled_trials_ask_power_cycle(struct dpled_trials *trials)
{
	const char *line;

	line = trials->viewer->ask(trials->viewer,
				   "These chips remember earlier trials. If the module has a supply of its own, switch that off for five seconds, and on again. Then press Enter.");
	if (!line || dpled_is_quit(dpled_text_trim(dpled_text_of(line))))
		return dpled_fail(trials->err, -ECANCELED, "stopped before the end");

	return 0;
}

/* Runs the module as @chip. Returns 1 if the greys look right, and 0 if not. */
static int dpled_trials_judge_greys(struct dpled_trials *trials, const struct dpled_chip *chip)
{
	const struct dpled_row_driver *rows = trials->rows;

	dpled_trials_take_chip(trials, chip);
	trials->rows = rows;
	if (dpled_trials_describe(trials, &trials->evidence.geometry, false))
		return 0;

	return dpled_trials_show_module(trials,
					"Does each of four bars get brighter from left to right, and nowhere darker again? (yes or no)");
}

/* PWM chips of one family differ in how far their codes go, which 1% of the light hides. */
static int dpled_trials_choose_relative(struct dpled_trials *trials)
{
	const struct dpled_chip *first = trials->chip, *chip;
	int right = 0;

	/* Its codes have two bits more. As a trial it would give an FM6353 4% of the light. */
	if (!strcmp(first->name, "fm6353"))
		right = dpled_trials_judge_greys(trials, dpled_chip_find("icn2053", trials->err));

	for (chip = first; chip && !right; chip = dpled_trials_untried(trials, first->family))
		right = dpled_trials_judge_greys(trials, chip);
	if (right)
		return right;

	dpled_tell(trials->viewer, "No chip of this family gives even bars, so the first stays.");
	trials->chip = first;

	return dpled_trials_describe(trials, &trials->evidence.geometry, false) ?:
	       dpled_trials_show_module(trials, NULL);
}

static int dpled_trials_end(struct dpled_trials *trials)
{
	int ret = dpled_trials_describe(trials, &trials->evidence.geometry, false);

	if (ret || !trials->viewer->load)
		return ret;

	if (trials->chip == trials->named_chip || trials->chip->family == &dpled_plain_family)
		return min(dpled_trials_show_module(trials, NULL), 0);

	ret = dpled_trials_ask_power_cycle(trials) ?: dpled_trials_choose_relative(trials);
	if (ret < 0)
		return ret;

	dpled_tell(trials->viewer,
		   "The module works as chip %s, but so may others of its family. If you come to read the marking, run this again with it.",
		   trials->chip->name);

	return 0;
}

int dpled_identify(struct dpled_finding *finding, const struct dpled_clues *clues,
		   struct dpled_viewer *viewer, struct dpled_error *err)
{
	struct dpled_trials trials = {
		.clues = clues, .viewer = viewer, .err = err, .finding = finding,
	};
	int ret;

	*finding = (struct dpled_finding){ .is_trial = true };
	ret = dpled_trials_run(&trials);

	return ret ? min(ret, 0) : dpled_trials_end(&trials);
}

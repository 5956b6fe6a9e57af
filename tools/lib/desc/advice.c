// SPDX-License-Identifier: GPL-2.0
/* What to do about a wall that flickers. Each change is planned, so its rate is the true one. */

#include "advice.h"
#include "core/chips/chip.h"

/* With fewer, the steps between greys are worse than the flicker. */
#define DPLED_ADVICE_LEAST_BITS	6U
/* A gain of less than one in so many parts is worth a change only if it ends flicker. */
#define DPLED_ADVICE_GAIN_PARTS	20

/**
 * struct dpled_advice - the search for the best change
 * @desc: as the owner has it
 * @panel: a copy of its panel, with the change that is being tried
 * @wire: likewise
 * @hz: the best low-grey refresh rate so far
 * @change: what gives it
 */
struct dpled_advice {
	const struct dpled_desc *desc;
	struct dpled_panel panel;
	struct dpled_wire wire;
	u32 hz;
	char change[160];
};

/* Plans the change and then undoes it. Returns whether it ends the flicker. */
static __printf(2, 3) bool dpled_advice_try(struct dpled_advice *advice, const char *format, ...)
{
	struct dpled_error ignored;
	struct dpled_plan plan;
	va_list args;

	if (dpled_plan_make(&plan, &advice->panel, &advice->wire, &advice->panel.defaults, NULL,
			    &ignored))
		plan.low_grey_hz = 0;
	advice->panel = advice->desc->panel;
	advice->wire = advice->desc->wire;

	if (plan.low_grey_hz > advice->hz + advice->hz / DPLED_ADVICE_GAIN_PARTS ||
	    (plan.low_grey_hz >= DPLED_STEADY_HZ && advice->hz < DPLED_STEADY_HZ)) {
		advice->hz = plan.low_grey_hz;
		va_start(args, format);
		vsnprintf(advice->change, sizeof(advice->change), format, args);
		va_end(args);
	}

	return plan.low_grey_hz >= DPLED_STEADY_HZ;
}

/* On SPI a second chain doubles the word, and so halves DCLK. */
static void dpled_advise_two_chains(struct dpled_advice *advice)
{
	struct dpled_geometry *geometry = &advice->panel.geometry;
	u32 chain = DIV_ROUND_UP(geometry->chain, 2);

	if (!advice->desc->is_dpi || geometry->sets > 2 || geometry->parallel > 1 ||
	    geometry->chain < 2)
		return;

	geometry->chips = geometry->chips / geometry->chain * chain;
	geometry->sets *= 2;
	dpled_advice_try(advice, "two chains on a board with two sockets (--chain %u --parallel 2)",
			 chain);
}

static void dpled_advise_fewer_bits(struct dpled_advice *advice)
{
	u32 bits = fls(advice->desc->plan.levels) - 1;

	while (!advice->panel.chip->family->pwm && --bits >= DPLED_ADVICE_LEAST_BITS) {
		advice->panel.defaults.grey_bits = bits;
		if (dpled_advice_try(advice, "fewer bits (--grey-bits %u)", bits))
			return;
	}
}

/* A fast clock is hard on the wiring, so the slowest that is enough will do. */
static void dpled_advise_faster_clock(struct dpled_advice *advice)
{
	const struct dpled_desc *desc = advice->desc;
	u32 ticks = dpled_wire_ticks_per_clock(&desc->wire), dclk = dpled_wire_dclk(&desc->wire);

	while ((dclk = dpled_machine_next_dclk(desc->is_dpi ? desc->machine : NULL, dclk, ticks))) {
		if (desc->machine && !desc->is_dpi &&
		    mul_u32_u32(dclk * ticks, desc->wire.pin_count / desc->bus.lanes) >
		    desc->machine->max_sclk_hz)
			return;

		advice->wire.rate = dclk * ticks;
		if (dpled_advice_try(advice, "a faster clock (--dclk %u), if the wiring bears it,",
				     dclk))
			return;
	}
}

static void dpled_advise_free_rates(struct dpled_advice *advice)
{
	struct dpled_panel *panel = &advice->panel;
	struct dpled_settings usual;

	if (panel->frame_rate_given) {
		panel->frame_rate_given = false;
		panel->frame_rate = DPLED_DEFAULT_FRAME_RATE;
		dpled_advice_try(advice, "leaving the frame rate to the driver (no --fps)");
	}

	if (panel->refresh_given) {
		dpled_settings_init(&usual, panel);
		panel->refresh_given = false;
		panel->defaults.min_refresh = usual.min_refresh;
		dpled_advice_try(advice, "leaving the refresh rate to the driver (no --refresh)");
	}
}

void dpled_desc_warn_of_flicker(const struct dpled_desc *desc, dpled_remark_fn warn, void *context)
{
	u32 hz = desc->plan.low_grey_hz;
	struct dpled_advice advice;

	if (hz >= DPLED_STEADY_HZ)
		return;

	/* Of equally good changes the first is named, so those that cost least come first. */
	advice = (struct dpled_advice){ desc, desc->panel, desc->wire, hz, "" };
	dpled_advise_free_rates(&advice);
	if (advice.hz < DPLED_STEADY_HZ) {
		dpled_advise_two_chains(&advice);
		dpled_advise_faster_clock(&advice);
		dpled_advise_fewer_bits(&advice);
	}

	if (advice.hz > hz)
		dpled_remark(warn, context,
			     "dark greys flash at %u Hz, and flicker is seen below %u; %s would give %u Hz",
			     hz, DPLED_STEADY_HZ, advice.change, advice.hz);
	else
		dpled_remark(warn, context,
			     "dark greys flash at %u Hz, and flicker is seen below %u", hz,
			     DPLED_STEADY_HZ);
}

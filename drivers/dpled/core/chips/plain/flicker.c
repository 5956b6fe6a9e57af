// SPDX-License-Identifier: GPL-2.0
/*
 * The low-grey refresh rate of a schedule: the lowest multiple of the frame rate at which
 * some grey has a Fourier component of more than a quarter of its whole light.
 */

#include "schedule.h"

/* The light of grey 24 at a gamma of 2.2. Darker greys are too faint to be seen to flicker. */
#define DPLED_LOW_GREY_PPM	5521
/* Brighter codes have most of their light in planes that every cycle shows. */
#define DPLED_LOW_CODES		256U
/* Lines differ a little, but each takes a run of the schedule. This bounds that work. */
#define DPLED_MOST_PASSES_RUN	512
/* The unit of sines, and half a turn. */
#define DPLED_TRIG_ONE		1024

struct dpled_phasor {
	s64 cos;
	s64 sin;
};

/**
 * struct dpled_spectrum - one Fourier component of each plane of one line
 * @multiple: of the frame rate
 * @period: of the frame, in clocks
 * @line: of the scan
 * @planes: their components
 */
struct dpled_spectrum {
	u32 multiple;
	u32 period;
	u32 line;
	struct dpled_phasor planes[DPLED_CODE_BITS];
};

/* Bhaskara's formula, which is within 0.002. */
static int dpled_sine(u32 angle)
{
	u32 x = angle % DPLED_TRIG_ONE, arch = x * (DPLED_TRIG_ONE - x);
	int sine = 16 * arch / (5 * DPLED_TRIG_ONE - 4 * arch / DPLED_TRIG_ONE);

	return angle / DPLED_TRIG_ONE % 2 ? -sine : sine;
}

static void dpled_spectrum_add(void *context, const struct dpled_pulse *pulse)
{
	struct dpled_spectrum *spectrum = context;
	struct dpled_phasor *sum = &spectrum->planes[pulse->plane];
	u32 angle;

	if (pulse->line != spectrum->line)
		return;

	angle = div_u64(mul_u32_u32(2 * pulse->start + pulse->clocks,
				    spectrum->multiple * DPLED_TRIG_ONE), spectrum->period);
	sum->cos += (s64)pulse->clocks * dpled_sine(angle + DPLED_TRIG_ONE / 2);
	sum->sin += (s64)pulse->clocks * dpled_sine(angle);
}

static bool dpled_code_beats(const struct dpled_phasor *planes, const struct dpled_plan *plan,
			     u32 code, u32 unit)
{
	u32 bits = dpled_code_bits(code, plan->skipped_codes, plan->levels);
	u64 quarter = mul_u32_u32(code * unit, DPLED_TRIG_ONE / 4);
	struct dpled_phasor sum = {};

	for (; bits; bits &= bits - 1) {
		sum.cos += planes[__ffs(bits)].cos;
		sum.sin += planes[__ffs(bits)].sin;
	}

	return (u64)sum.cos * sum.cos + (u64)sum.sin * sum.sin > quarter * quarter;
}

/* The code of @ppm of white, where dimming to @scale has shortened the unit to @unit. */
static u32 dpled_dimmed_code(const struct dpled_plan *plan, u32 unit, u32 scale, u32 ppm)
{
	u64 clocks = mul_u32_u32(dpled_white_clocks(plan), scale);

	return DIV_ROUND_CLOSEST_ULL(div_u64(clocks, unit) * ppm >> DPLED_ONE_SHIFT, 1000000);
}

u32 dpled_low_grey_multiple(const struct dpled_schedule *s, const struct dpled_plan *plan,
			    const struct dpled_wire *wire, const u32 scale[DPLED_COLOURS])
{
	u32 most = max3(scale[0], scale[1], scale[2]), least = most, unit, first, last, code, c;
	u32 passes = plan->planes.passes;
	u32 stride = DIV_ROUND_UP(s->scan * passes * passes, DPLED_MOST_PASSES_RUN);
	struct dpled_spectrum spectrum;
	struct dpled_schedule observed = *s;

	for (c = 0; c < DPLED_COLOURS; c++)
		least = min(least, scale[c] ?: most);

	unit = DIV_ROUND_UP_ULL(mul_u32_u32(plan->planes.unit_clocks, most), DPLED_ONE);
	unit = dpled_schedule_unit(s, plan, unit);
	first = dpled_dimmed_code(plan, unit, least, DPLED_LOW_GREY_PPM) ?: 1;
	last = clamp(dpled_dimmed_code(plan, unit, most, 1000000), first, first + DPLED_LOW_CODES);

	if (s->has_blanking)
		spectrum.period = s->limit + wire->raster.vblank * s->span;
	else
		spectrum.period = dpled_wire_clocks(wire, plan->timing.period_ns);
	observed.observe = dpled_spectrum_add;
	observed.context = &spectrum;

	for (spectrum.multiple = 1; spectrum.multiple < passes; spectrum.multiple++) {
		for (spectrum.line = 0; spectrum.line < s->scan; spectrum.line += stride) {
			memset(spectrum.planes, 0, sizeof(spectrum.planes));
			dpled_schedule_play(&observed, plan, unit);

			for (code = first; code <= last; code++)
				if (dpled_code_beats(spectrum.planes, plan, code, unit))
					return spectrum.multiple;
		}
	}

	return passes;
}

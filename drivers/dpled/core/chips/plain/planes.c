// SPDX-License-Identifier: GPL-2.0
/* The modulator for bit planes: dims by their pulses, and draws their frames. */

#include "core/chips/power.h"
#include "schedule.h"

static struct dpled_schedule dpled_schedule_for(const struct dpled_waveform *waveform, u32 select)
{
	u32 spans = waveform->timing->height ?: 1;
	const struct dpled_planner p = {
		.panel = waveform->panel,
		.wire = waveform->wire,
		.settings = waveform->settings,
		.select = select,
	};

	return dpled_schedule_of(&p, spans, waveform->timing->clocks / spans);
}

/* Shifts do not overlap. */
static size_t dpled_planes_data_at_size(const struct dpled_panel *panel,
					const struct dpled_timing *timing)
{
	return sizeof(struct dpled_shifts) +
	       timing->clocks / dpled_latch_bits(panel) * sizeof(struct dpled_shift);
}

static u32 dpled_planes_dim(struct dpled_waveform *waveform, const struct dpled_plan *plan,
			    u32 light)
{
	u64 clocks = mul_u32_u32(plan->planes.unit_clocks, light);
	struct dpled_shifts *shifts = waveform->data_at;
	u32 unit = DIV_ROUND_UP_ULL(clocks, DPLED_ONE);

	if (!waveform->lit || light != shifts->light) {
		struct dpled_schedule s = dpled_schedule_for(waveform, plan->planes.select_clocks);

		/* To leave the rest to codes that round down would cost white a whole code. */
		if (unit > plan->levels && dpled_power_rounds_down(waveform->settings, plan))
			unit = clocks >> DPLED_ONE_SHIFT;
		unit = dpled_schedule_unit(&s, plan, unit);

		waveform->lit &= unit == shifts->unit_clocks;
		shifts->unit_clocks = unit;
		shifts->light = light;
	}

	return DIV_ROUND_UP_ULL(mul_u32_u32(shifts->unit_clocks, DPLED_ONE),
				plan->planes.unit_clocks);
}

static void dpled_shifts_clear(struct dpled_shifts *shifts)
{
	memset(shifts->first, 0xff, sizeof(shifts->first));
	shifts->count = 0;
}

/* Notes for the packer the shift that @pulse shows. */
static void dpled_shifts_add(void *context, const struct dpled_pulse *pulse)
{
	const struct dpled_waveform *waveform = context;
	struct dpled_shifts *shifts = waveform->data_at;
	u32 *first = &shifts->first[waveform->settings->row_order[pulse->line]];

	shifts->all[shifts->count] = (struct dpled_shift){
		.at = pulse->shifted * dpled_wire_words_per_clock(waveform->wire),
		.plane = pulse->plane,
		.next = *first,
	};
	*first = shifts->count++;
}

static void dpled_planes_lit(struct dpled_waveform *waveform, const struct dpled_plan *plan,
			     const struct dpled_registers *registers)
{
	struct dpled_schedule s = dpled_schedule_for(waveform, plan->planes.select_clocks);
	struct dpled_shifts *shifts = waveform->data_at;
	struct dpled_writer writer;
	u32 clocks;

	dpled_shifts_clear(shifts);
	dpled_writer_init_frame(&writer, waveform, 0);
	s.writer = &writer;
	s.observe = dpled_shifts_add;
	s.context = waveform;

	clocks = dpled_schedule_play(&s, plan, shifts->unit_clocks);
	if (s.has_blanking)
		clocks = s.limit;
	dpled_waveform_finish(waveform, clocks * dpled_wire_words_per_clock(waveform->wire));
}

void dpled_planes_blank(struct dpled_writer *writer)
{
	struct dpled_schedule s = dpled_schedule_for(writer->waveform, 0);

	s.writer = writer;
	dpled_schedule_blank(&s);
}

static void dpled_planes_unlit(struct dpled_writer *writer, const struct dpled_plan *plan,
			       const struct dpled_registers *registers)
{
	dpled_shifts_clear(writer->waveform->data_at);
	dpled_planes_blank(writer);
}

const struct dpled_modulator dpled_planes_modulator = {
	.frames_stand_alone = true,
	.prepare = dpled_planes_prepare,
	.choose_rate = dpled_planes_choose_rate,
	.shortest = dpled_planes_shortest,
	.fit = dpled_planes_fit,
	.data_at_size = dpled_planes_data_at_size,
	.dim = dpled_planes_dim,
	.lit = dpled_planes_lit,
	.unlit = dpled_planes_unlit,
	.pack = dpled_planes_pack,
};

// SPDX-License-Identifier: GPL-2.0
/* What a picture draws from the supply. */

#include "power.h"

static bool dpled_has_colour(const struct dpled_geometry *geometry, u32 colour)
{
	return memchr(geometry->pin_colour, colour, DPLED_COLOURS);
}

u64 dpled_power_idle_microamp(const struct dpled_panel *panel)
{
	const struct dpled_geometry *geometry = &panel->geometry;
	u32 colours = 0, c;

	for (c = 0; c < DPLED_COLOURS; c++)
		colours += dpled_has_colour(geometry, c);

	return mul_u32_u32(geometry->chips * geometry->sets * colours,
			   panel->chip->supply_microamp);
}

/* The mean current of an output whose every line is white. */
static u32 dpled_output_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
				 const struct dpled_drive *drive, u32 colour)
{
	u64 lit = mul_u32_u32(dpled_current_microamp(&drive->registers, panel, colour),
			      plan->lit_ppm);

	if (!dpled_has_colour(&panel->geometry, colour))
		return 0;

	return DIV_ROUND_UP_ULL(lit * drive->scale[colour] >> DPLED_ONE_SHIFT, 1000000);
}

u64 dpled_power_led_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
			     const struct dpled_drive *drive, const u64 load[DPLED_COLOURS])
{
	u64 sum = 0;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		sum += load[c] * dpled_output_microamp(panel, plan, drive, c);

	return DIV_ROUND_UP_ULL(sum, panel->geometry.scan * DPLED_ONE);
}

u64 dpled_power_white_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
			       const struct dpled_drive *drive)
{
	const struct dpled_geometry *geometry = &panel->geometry;
	u64 leds = mul_u32_u32(geometry->module_width * geometry->module_height,
			       geometry->chain * geometry->parallel) * DPLED_ONE;
	const u64 load[DPLED_COLOURS] = { leds, leds, leds };

	return dpled_power_idle_microamp(panel) +
	       dpled_power_led_microamp(panel, plan, drive, load);
}

u32 dpled_power_chip_microwatt(const struct dpled_panel *panel, const struct dpled_plan *plan,
			       const struct dpled_drive *drive, u32 colour, u32 supply_mv,
			       u32 led_mv)
{
	u32 outputs = DPLED_CHANNELS * dpled_output_microamp(panel, plan, drive, colour);

	return div_u64(mul_u32_u32(panel->chip->supply_microamp, supply_mv) +
		       mul_u32_u32(outputs, supply_mv - min(led_mv, supply_mv)), 1000);
}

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
static u32 dpled_channel_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
				  const struct dpled_setpoint *setpoint, u32 colour)
{
	u64 lit = mul_u32_u32(dpled_current_microamp(&setpoint->registers, panel, colour),
			      plan->lit_ppm);

	if (!dpled_has_colour(&panel->geometry, colour))
		return 0;

	return DIV_ROUND_UP_ULL(lit * setpoint->scale[colour] >> DPLED_ONE_SHIFT, 1000000);
}

u64 dpled_power_led_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
			     const struct dpled_setpoint *setpoint, const u64 load[DPLED_COLOURS])
{
	u64 sum = 0;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		sum += load[c] * dpled_channel_microamp(panel, plan, setpoint, c);

	return DIV_ROUND_UP_ULL(sum, panel->geometry.scan * DPLED_ONE);
}

u64 dpled_power_rounding_microamp(const struct dpled_panel *panel, const struct dpled_plan *plan,
				  const struct dpled_setpoint *setpoint)
{
	const struct dpled_geometry *geometry = &panel->geometry;
	u64 half_codes = div_u64(mul_u32_u32(geometry->module_width * geometry->module_height,
					     dpled_module_count(geometry)) * DPLED_ONE,
				 2 * (plan->levels - 1));
	const u64 load[DPLED_COLOURS] = { half_codes, half_codes, half_codes };
	struct dpled_setpoint undimmed = *setpoint;
	u32 c;

	for (c = 0; c < DPLED_COLOURS; c++)
		undimmed.scale[c] = DPLED_ONE;

	return dpled_power_led_microamp(panel, plan, &undimmed, load);
}

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CURRENT_H
#define DPLED_CURRENT_H

#include "depuw.h"

/* Gain is counted in 128ths, so this is 100%. */
#define DPLED_GAIN_ONE		128U

/* Percentages are in thousandths. */
static inline u32 dpled_gain_to_percent(u32 gain)
{
	return DIV_ROUND_CLOSEST(gain * 100 * DPLED_MILLI, DPLED_GAIN_ONE);
}

static inline u32 dpled_gain_from_percent(u32 percent)
{
	return DIV_ROUND_CLOSEST(percent * DPLED_GAIN_ONE, 100 * DPLED_MILLI);
}

/* The last step within the 7.5% of the DP3254's table. A greater trim is sent as this. */
#define DPLED_MAX_TRIM		29U

bool dpled_depuw_no_resistor(const struct dpled_registers *registers);
u32 dpled_depuw_trim(const struct dpled_registers *registers, u32 colour);
u32 dpled_depuw_gain(const struct dpled_registers *registers, u32 colour);
/* Takes the nearest gain that the register can hold. */
void dpled_depuw_set_gain(struct dpled_registers *registers, u32 colour, u32 gain);

/* For &struct dpled_register_map. */
extern const char *const dpled_depuw_properties[];

int dpled_depuw_parse(struct dpled_panel *panel, const struct dpled_props *props,
		      struct dpled_error *err);
void dpled_depuw_warn(const struct dpled_panel *panel, dpled_remark_fn warn, void *context);
/* The current of a lit LED; 0 if the resistor is not known. */
u32 dpled_depuw_microamp(const struct dpled_registers *registers, const struct dpled_panel *panel,
			 u32 colour);
int dpled_depuw_check_current(const struct dpled_settings *settings,
			      const struct dpled_panel *panel,
			      struct dpled_error *err);

void dpled_depuw_setpoint(struct dpled_setpoint *setpoint, const struct dpled_panel *panel,
			  const struct dpled_settings *settings, const struct dpled_plan *plan);

#endif

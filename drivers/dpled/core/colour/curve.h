/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CURVE_H
#define DPLED_CURVE_H

#include "core/panel/settings_types.h"

/* Light is counted so that this is fully on. */
#define DPLED_LIGHT_SHIFT	31
#define DPLED_LIGHT_ONE		((u32)BIT(DPLED_LIGHT_SHIFT))

/* A 16-bit input is this many times its 8-bit equal. */
#define DPLED_DEEPEN		257U

/* Every 8-bit input is a knot, and between knots a line is within 0.01 of a code. */
#define DPLED_KNOTS_PER_STEP	16U
#define DPLED_KNOTS		(255 * DPLED_KNOTS_PER_STEP + 1)

struct dpled_curve_table {
	/* The last is repeated, so that interpolation needs no special case. */
	u32 knots[DPLED_KNOTS + 1];
};

/* @gamma is in thousandths. */
void dpled_curve_fill(struct dpled_curve_table *table, enum dpled_curve curve, u32 gamma);

/* Knots for each unit of input, with 48 bits of fraction, rounded up. */
#define DPLED_KNOT_RATIO	(((u64)DPLED_KNOTS_PER_STEP << 48) / DPLED_DEEPEN + 1)

/* Interpolates without a division. Both roundings are upwards, and too small to show. */
static inline u32 dpled_curve_light(const struct dpled_curve_table *table, u32 input)
{
	u64 position = input * DPLED_KNOT_RATIO + BIT(16);
	const u32 *knot = &table->knots[position >> 48];

	return knot[0] + (mul_u32_u32(knot[1] - knot[0], position >> 16) >> 32);
}

#endif

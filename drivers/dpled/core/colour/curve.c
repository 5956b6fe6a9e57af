// SPDX-License-Identifier: GPL-2.0
/* Transfer curves in fixed point, exact enough to give the nearest 16-bit code. */

#include "core/base/text.h"
#include "curve.h"

#define DPLED_Q62		62
#define DPLED_Q62_ONE		BIT_ULL(DPLED_Q62)
#define DPLED_Q62_LN2		0x2c5c85fdf473de6bULL
#define DPLED_LOG_SHIFT		40
#define DPLED_EXP_TERMS		14

/* The last two bits are lost, which is far more than is needed. */
static u64 dpled_q62_multiply(u64 a, u64 b)
{
	u64 middle = (mul_u32_u32(a >> 32, b) >> 30) + (mul_u32_u32(a, b >> 32) >> 30);

	return (mul_u32_u32(a >> 32, b >> 32) << 2) + middle;
}

/* Each squaring of the mantissa yields one more bit of its logarithm. */
static u64 dpled_log2(u32 value)
{
	u64 log = fls(value) - 1;
	u64 mantissa = (u64)value << (DPLED_Q62 - log);
	int i;

	for (i = 0; i < DPLED_LOG_SHIFT; i++) {
		mantissa = dpled_q62_multiply(mantissa, mantissa);
		log <<= 1;
		if (mantissa >= 2 * DPLED_Q62_ONE) {
			mantissa >>= 1;
			log |= 1;
		}
	}

	return log;
}

/* (part / whole) to a power given in thousandths, as light. */
static u32 dpled_power_of_ratio(u32 part, u32 whole, u32 exponent)
{
	u64 halvings, rest, result = DPLED_Q62_ONE;
	u32 term, shift;

	if (!part)
		return 0;

	halvings = div_u64((dpled_log2(whole) - dpled_log2(part)) * exponent, DPLED_MILLI);
	shift = DPLED_Q62 - DPLED_LIGHT_SHIFT + (halvings >> DPLED_LOG_SHIFT);
	if (shift > DPLED_Q62)
		return 0;

	rest = (halvings & (BIT_ULL(DPLED_LOG_SHIFT) - 1)) << (DPLED_Q62 - DPLED_LOG_SHIFT);
	rest = dpled_q62_multiply(rest, DPLED_Q62_LN2);
	for (term = DPLED_EXP_TERMS; term; term--)
		result = DPLED_Q62_ONE - div_u64(dpled_q62_multiply(rest, result), term);

	return (result + BIT_ULL(shift - 1)) >> shift;
}

static u32 dpled_ratio(u32 part, u32 whole)
{
	return DIV_ROUND_CLOSEST_ULL((u64)part << DPLED_LIGHT_SHIFT, whole);
}

static u32 dpled_curve_at(enum dpled_curve curve, u32 gamma, u32 knot)
{
	const u32 last = DPLED_KNOTS - 1;

	switch (curve) {
	case DPLED_CURVE_SRGB:
		/* IEC 61966-2-1: a straight foot up to 0.04045. */
		if (knot * 100000 <= 4045 * last)
			return dpled_ratio(knot * 100, last * 1292);
		return dpled_power_of_ratio(knot * 1000 + last * 55, last * 1055, 2400);
	case DPLED_CURVE_CIE1931:
		/* The input is lightness, with a straight foot up to 8 of 100. */
		if (knot * 100 <= 8 * last)
			return dpled_ratio(knot * 2700, last * 24389);
		return dpled_power_of_ratio(knot * 100 + last * 16, last * 116, 3000);
	case DPLED_CURVE_LINEAR:
		return dpled_ratio(knot, last);
	case DPLED_CURVE_GAMMA:
		break;
	}

	return dpled_power_of_ratio(knot, last, gamma);
}

void dpled_curve_fill(struct dpled_curve_table *table, enum dpled_curve curve, u32 gamma)
{
	u32 knot;

	for (knot = 0; knot < DPLED_KNOTS; knot++)
		table->knots[knot] = dpled_curve_at(curve, gamma, knot);
	table->knots[DPLED_KNOTS] = table->knots[DPLED_KNOTS - 1];
}

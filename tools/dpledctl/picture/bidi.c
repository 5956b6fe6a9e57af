// SPDX-License-Identifier: GPL-2.0
/* Joined letters are Unicode's presentation forms, so that bitmap fonts can have them too. */

#include <fribidi.h>

#include "bidi.h"

bool dpled_bidi_arrange(u32 *codes, int count)
{
	/* Marks are not reordered: without a font's own tables, they must precede their letter. */
	const FriBidiFlags flags = FRIBIDI_FLAG_SHAPE_MIRRORING | FRIBIDI_FLAGS_ARABIC;
	FriBidiBracketType *brackets = calloc(count, sizeof(*brackets));
	FriBidiArabicProp *joins = calloc(count, sizeof(*joins));
	FriBidiCharType *types = calloc(count, sizeof(*types));
	FriBidiLevel *levels = calloc(count, sizeof(*levels));
	FriBidiParType direction = FRIBIDI_PAR_ON;
	bool done = count && brackets && joins && types && levels;

	if (done) {
		fribidi_get_bidi_types(codes, count, types);
		fribidi_get_bracket_types(codes, count, types, brackets);
		done = fribidi_get_par_embedding_levels_ex(types, brackets, count, &direction,
							   levels);
	}
	if (done) {
		fribidi_get_joining_types(codes, count, joins);
		fribidi_join_arabic(types, count, levels, joins);
		fribidi_shape(flags, levels, count, joins, codes);
		done = fribidi_reorder_line(flags, types, count, 0, direction, levels, codes, NULL);
	}
	free(brackets);
	free(joins);
	free(types);
	free(levels);

	return done && FRIBIDI_IS_RTL(direction);
}

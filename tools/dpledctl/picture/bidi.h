/* SPDX-License-Identifier: GPL-2.0 */
/* Hebrew and Arabic, through FriBidi. */
#ifndef DPLED_BIDI_H
#define DPLED_BIDI_H

#include "core/base/base.h"

/*
 * Puts a line's code points in the order in which they are seen from the left, and gives Arabic
 * letters their joined forms. Returns whether the line as a whole reads from right to left.
 */
bool dpled_bidi_arrange(u32 *codes, int count);

#endif

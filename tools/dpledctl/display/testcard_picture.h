/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_TESTCARD_PICTURE_H
#define DPLED_TESTCARD_PICTURE_H

#include "core/colour/testcard.h"
#include "picture.h"

/* Makes @picture, with one of the driver's test patterns. The caller frees it in any case. */
int dpled_testcard_picture(struct dpled_picture *picture, const struct dpled_geometry *geometry,
			   enum dpled_testcard card, struct dpled_error *err);

#endif

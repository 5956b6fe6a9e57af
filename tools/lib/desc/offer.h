/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_OFFER_H
#define DPLED_OFFER_H

#include "desc_types.h"

/*
 * Refuses more chains than DPI reaches on the board, and offers the same wall on fewer.
 * For a desc that is being resolved, once its panel is parsed.
 */
int dpled_desc_check_sockets(const struct dpled_desc *desc, struct dpled_error *err);

#endif

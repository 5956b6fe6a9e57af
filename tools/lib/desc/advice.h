/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_ADVICE_H
#define DPLED_ADVICE_H

#include "desc_types.h"

/* Warns if a resolved desc flickers, and names the change that would help most. */
void dpled_desc_warn_of_flicker(const struct dpled_desc *desc, dpled_remark_fn warn, void *context);

#endif

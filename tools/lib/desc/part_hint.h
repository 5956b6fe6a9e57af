/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_PART_HINT_H
#define DPLED_PART_HINT_H

#include "core/base/markings.h"

/* Adds the likeliest meanings of @typed, if any, to the core's refusal of an unknown part. */
void dpled_part_hint(enum dpled_part_role role, const char *typed, struct dpled_error *err);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The PANEL options but for the --led-* flags, which are put in terms of these. */
#ifndef DPLED_OPTIONS_H
#define DPLED_OPTIONS_H

#include "desc_types.h"

/* From index 0 until NULL. */
const struct dpled_desc_option *dpled_option_at(u32 index);
const struct dpled_desc_option *dpled_option_find(const char *name);

/* Within another option's take(), that one is named in refusals and its rank is the limit. */
int dpled_option_take(struct dpled_desc *desc, const struct dpled_desc_option *option,
		      const char *value, enum dpled_rank rank, struct dpled_error *err);

/* Takes --@name @value. */
int dpled_desc_set(struct dpled_desc *desc, const char *name, const char *value,
		   struct dpled_error *err);

/* The same, but typed options win over it, whichever comes first. For presets. */
int dpled_desc_suggest(struct dpled_desc *desc, const char *name, const char *value,
		       struct dpled_error *err);

#endif

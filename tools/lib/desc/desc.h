/* SPDX-License-Identifier: GPL-2.0 */
/*
 * PANEL, as the tools take it: options or a devicetree blob. Either becomes a
 * display node and an adapter node, which the driver's own parsers then read.
 */
#ifndef DPLED_DESC_H
#define DPLED_DESC_H

#include "dtb.h"
#include "options.h"

/* Every option, from index 0 until NULL. */
const struct dpled_desc_option *dpled_desc_option_at(u32 index);
const struct dpled_desc_option *dpled_desc_option_find(const char *name);

/* Returns NULL if out of memory. */
struct dpled_desc *dpled_desc_new(void);
void dpled_desc_free(struct dpled_desc *desc);

/* The properties and the link gathered so far, to try out a change. NULL if out of memory. */
struct dpled_desc *dpled_desc_copy(const struct dpled_desc *desc);

/* Returns how many of the words make up one PANEL option: 0 if the first is none, 1 or 2. */
int dpled_desc_take(struct dpled_desc *desc, int count, char *const *words,
		    struct dpled_error *err);

/* Takes all the options in a line, which is split at blanks. */
int dpled_desc_take_line(struct dpled_desc *desc, const char *line, enum dpled_rank rank,
			 struct dpled_error *err);

/* Call once, after the last option. A refusal names the flag at fault. */
int dpled_desc_resolve(struct dpled_desc *desc, struct dpled_error *err);

/* Rewords a refusal of the core's, which speaks of properties, to name their flags. */
void dpled_desc_name_flags(const struct dpled_desc *desc, struct dpled_error *err);

/*
 * Gives @desc, before it is resolved, what it does not say itself of @old's
 * link, chip, tuning and limits. Modules, walls and rates start afresh.
 */
int dpled_desc_inherit(struct dpled_desc *desc, const struct dpled_desc *old,
		       struct dpled_error *err);

/* Whether the options turn the picture or set registers, and do not say what the modules are. */
bool dpled_desc_only_amends(const struct dpled_desc *desc);

/* What an owner should know before using a resolved desc. */
void dpled_desc_warn(const struct dpled_desc *desc, dpled_remark_fn warn, void *context);

/* A resolved desc from options in one string, split at spaces. Returns NULL if refused. */
struct dpled_desc *dpled_desc_from_string(const char *options, struct dpled_error *err);

#endif

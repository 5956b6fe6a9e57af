/* SPDX-License-Identifier: GPL-2.0 */
/* A PANEL as the driver's description, and what it takes over from earlier ones. */
#ifndef DPLED_INHERIT_H
#define DPLED_INHERIT_H

#include "core/stream/carry.h"
#include "desc_types.h"

/* The text for the driver's new_description. Returns NULL, or what free() frees. */
char *dpled_desc_text(const struct dpled_desc *desc);

/* Puts a description from the driver in place of all that was not typed. */
int dpled_desc_read_text(struct dpled_desc *desc, const char *text, struct dpled_error *err);

/* For dpled_desc_resolve(): adds what stays of the descriptions that were inherited from. */
int dpled_desc_carry(struct dpled_desc *desc, struct dpled_setup *setup, struct dpled_error *err);

#endif

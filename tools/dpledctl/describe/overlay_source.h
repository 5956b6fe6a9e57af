/* SPDX-License-Identifier: GPL-2.0 */
/* Devicetree overlays for a PANEL on a board. */
#ifndef DPLED_OVERLAY_H
#define DPLED_OVERLAY_H

#include "desc/desc.h"

struct dpled_overlay_host;

/* Refuses a name that dpled_overlay_resolve() would not know. */
int dpled_overlay_check_host(const char *name, struct dpled_error *err);

/*
 * Resolves @desc for the host of that name: pi3, pi4, pi5, or generic for another
 * board's SPI. NULL means the machine that this runs on, or else what suits the link.
 * The link is DPI unless an option says otherwise. Returns NULL if refused.
 */
const struct dpled_overlay_host *dpled_overlay_resolve(struct dpled_desc *desc, const char *name,
						       struct dpled_error *err);

/* Writes the source, whole or not at all. "-" is standard output. */
int dpled_overlay_write(const struct dpled_desc *desc, const struct dpled_overlay_host *host,
			const char *path, struct dpled_error *err);

#endif

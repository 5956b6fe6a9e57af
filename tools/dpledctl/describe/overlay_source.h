/* SPDX-License-Identifier: GPL-2.0 */
/* Devicetree overlays for a PANEL on a board. */
#ifndef DPLED_OVERLAY_H
#define DPLED_OVERLAY_H

#include "desc/desc.h"
#include "file.h"

/* Of the SPI or DPI host, of its adapter or endpoint, and of the display. */
struct dpled_labels {
	const char *bus;
	const char *link;
	const char *display;
	bool is_overlay;
};

/* Prints the host's part, and the display's node as far as its last property. */
void dpled_source_open_display(const struct dpled_desc *desc, const struct dpled_labels *labels,
			       FILE *out);

/* What stands in for --host: the machine that this runs on, or else a Pi 4. */
const struct dpled_machine *dpled_overlay_machine(const struct dpled_desc *desc);

/* Resolves @desc for that machine, unless it names one. */
int dpled_overlay_resolve(struct dpled_desc *desc, struct dpled_error *err);

/* Runs dtc on the source and on @more_source, which may be NULL. The display's label is "dpled". */
int dpled_overlay_compile(const struct dpled_desc *desc, const char *more_source,
			  struct dpled_bytes *blob, struct dpled_error *err);

/* Writes the source, whole or not at all. "-" is standard output. */
int dpled_overlay_write(const struct dpled_desc *desc, const char *path, struct dpled_error *err);

#endif

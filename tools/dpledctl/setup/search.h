/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Finds an unknown module's wiring by lighting chain positions and asking what
 * they show. The running display is a probe: a plain panel with more chips and
 * lines than the module. The module keeps the last words of each latch and the
 * first lines of the scan, so every one of its LEDs is some pixel of the probe.
 */
#ifndef DPLED_IDENTIFY_H
#define DPLED_IDENTIFY_H

#include "desc/desc.h"
#include "picture.h"

/**
 * struct dpled_viewer - the display, and the person who looks at it
 * @show: puts a picture of the probe's size on the display
 * @ask: returns a line that lasts until the next call, or NULL if the person has left
 * @tell: passes on a remark
 */
struct dpled_viewer {
	int (*show)(struct dpled_viewer *viewer, const struct dpled_picture *picture,
		    struct dpled_error *err);
	const char *(*ask)(struct dpled_viewer *viewer, const char *question);
	void (*tell)(struct dpled_viewer *viewer, const char *remark);
};

/**
 * struct dpled_finding - the display to load next
 * @geometry: the part of one that a node states
 * @rows: its row driver
 * @is_probe: it is not the module yet, but a probe on which to search again
 */
struct dpled_finding {
	struct dpled_geometry geometry;
	const struct dpled_row_driver *rows;
	bool is_probe;
};

/* The probe with the chip, row driver and colour sets of @panel, @chain times the usual length. */
void dpled_identify_probe(struct dpled_finding *finding, const struct dpled_panel *panel,
			  u32 chain);

/* Whether @panel reaches every LED of an unknown module. */
bool dpled_is_probe(const struct dpled_panel *panel);

/* If @running is no probe, that is the finding, and nothing is shown. */
int dpled_identify(struct dpled_finding *finding, const struct dpled_panel *running,
		   struct dpled_viewer *viewer, struct dpled_error *err);

/* An unresolved desc with the finding, and the chip, link and limits of @old. NULL on failure. */
struct dpled_desc *dpled_finding_desc(const struct dpled_finding *finding,
				      const struct dpled_desc *old, struct dpled_error *err);

#endif

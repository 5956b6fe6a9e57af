/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_CALIBRATION_H
#define DPLED_CALIBRATION_H

#include "layout.h"

/* The size of a calibration file for a canvas. */
size_t dpled_calibration_size(u32 width, u32 height);

/*
 * Fills dpled_calibration_size() bytes. @factors holds red, green and blue for
 * each pixel, row by row, from 0 to DPLED_TRIM_ONE.
 */
void dpled_calibration_write(void *file, u32 width, u32 height, const u16 *factors);

/* Multiplies the layout's trim by a file's factors. A bad file changes nothing. */
int dpled_calibration_apply(struct dpled_layout *layout, const struct dpled_geometry *geometry,
			    const void *file, size_t size, struct dpled_error *err);

#endif

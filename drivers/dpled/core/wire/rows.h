/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_ROWS_H
#define DPLED_ROWS_H

#include "wire.h"

struct dpled_writer;

enum dpled_row_order {
	DPLED_ORDER_PROGRESSIVE,
	DPLED_ORDER_INTERLACED,
	DPLED_ORDER_OTHER,
};

/**
 * struct dpled_row_driver - one way to select a row
 * @name: in the devicetree
 * @max_scan: most rows
 * @programmable: it scans in any order and has a blanking register
 * @low_lights_all: every row is on while A to E are low
 * @address_lines: how many of A to E it needs for @scan rows
 * @select: writes the waveform that goes on from the line before to @line
 * @clear: writes one that leaves every row off, if there is such a thing
 */
struct dpled_row_driver {
	const char *name;
	u32 max_scan;
	bool programmable;
	bool low_lights_all;
	u32 (*address_lines)(u32 scan);
	void (*select)(struct dpled_writer *writer, u32 line);
	void (*clear)(struct dpled_writer *writer);
};

enum dpled_row_driver_id {
	DPLED_ROWS_BINARY,
	DPLED_ROWS_TOKEN,
	DPLED_ROWS_SM5266,
	DPLED_ROWS_DP32129,
	DPLED_ROWS_DIRECT,
	DPLED_ROWS_AB_SHIFT,
	DPLED_ROWS_AC_RELOAD,
	DPLED_ROWS_TOKEN_NO_BLANK,
	DPLED_ROWS_LATCHED_595,
	DPLED_ROW_DRIVERS,
};

extern const struct dpled_row_driver dpled_row_drivers[DPLED_ROW_DRIVERS];

/* Takes a name or a part number, as dpled_part_find() does. Returns NULL if it is not known. */
const struct dpled_row_driver *dpled_rows_find(const char *name, struct dpled_error *err);

#define DPLED_ROW_BLANKING_MIN_MV	1750U
#define DPLED_ROW_BLANKING_MAX_MV	3500U
#define DPLED_ROW_BLANKING_STEP_MV	250U

void dpled_row_order_fill(u8 *order, u32 scan, enum dpled_row_order kind);
enum dpled_row_order dpled_row_order_kind(const u8 *order, u32 scan);

/* Selects @line, and idles until @lead_clocks are over and ROW may rise. */
void dpled_rows_lead_in(struct dpled_writer *writer, u32 line, u32 lead_clocks);

/* The longest waveform between two lines, in clocks. */
u32 dpled_rows_select_clocks(const struct dpled_panel *panel, const struct dpled_wire *wire,
			     const struct dpled_settings *settings);

/* Readies a row driver in any state: its register, if one is asked for, and every row off. */
void dpled_rows_reset(struct dpled_writer *writer);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_DPI_WIRE_H
#define DPLED_DPI_WIRE_H

#include "wire.h"

#define DPLED_DPI_PINS		24
/* On a Raspberry Pi, data bit n is on this GPIO plus n. */
#define DPLED_DPI_FIRST_GPIO	4

/* The parts of a blanking interval, in the order of their cells and of time. */
enum dpled_blank_part {
	DPLED_FRONT_PORCH,
	DPLED_SYNC,
	DPLED_BACK_PORCH,
	DPLED_BLANK_PARTS,
};

/**
 * struct dpled_dpi_host - what DRM does not tell about a kind of DPI host
 * @compatible: of its node
 * @soc: if set, the entry holds only under a root node with this compatible string
 * @clock_name: its pixel clock in "clock-names", if that is known
 * @dclk_hz: the default DCLK
 * @crystal_hz: the source of its slow pixel clocks, which are even only if they
 *	divide it. 0 if a PLL makes any rate.
 * @max_width: most active pixels a line
 * @unproven_width: as in &struct dpled_raster_limits
 * @max_height: most active lines
 * @width_step: widths that are a multiple of this get buffers without padding
 * @hblank: least blanking after a line, in pixels
 * @vblank: least blanking after a frame, in lines
 * @min_frame_rate: as in &struct dpled_raster_limits
 * @must_keep_crtc: another output that starts first may take what DPI needs. On a
 *	Raspberry Pi 4 that is the first FIFO of the compositor.
 * @caches_gamma: it goes back to the last gamma table that it was given at each start
 * @must_stay_bound: its driver does not survive being unbound
 */
struct dpled_dpi_host {
	const char *compatible;
	const char *soc;
	const char *clock_name;
	u32 dclk_hz;
	u32 crystal_hz;
	u32 max_width;
	u32 unproven_width;
	u32 max_height;
	u32 width_step;
	u32 hblank[DPLED_BLANK_PARTS];
	u32 vblank[DPLED_BLANK_PARTS];
	u32 min_frame_rate;
	bool must_keep_crtc;
	bool caches_gamma;
	bool must_stay_bound;
};

/* The values of "depuw,board", ending with NULL. */
extern const char *const dpled_dpi_board_names[];

/* Returns NULL if @compatible is NULL or not known. */
const struct dpled_dpi_host *dpled_dpi_host_find(const char *compatible);
/* The entry for @known under a root node that is compatible with @soc, or else @known. */
const struct dpled_dpi_host *dpled_dpi_host_on_soc(const struct dpled_dpi_host *known,
						   const char *soc);

/**
 * dpled_wire_parse_dpi() - read the DPI properties of a display's node
 * @wire: the result, with the pixel rate that is asked for
 * @host: the result: @known, as amended by the properties
 * @known: from dpled_dpi_host_find(); NULL gives limits that suit most hosts
 * @panel: the display
 * @props: its node
 * @err: why not
 *
 * Return: 0, -EINVAL or -ERANGE.
 */
int dpled_wire_parse_dpi(struct dpled_wire *wire, struct dpled_dpi_host *host,
			 const struct dpled_dpi_host *known, const struct dpled_panel *panel,
			 const struct dpled_props *props, struct dpled_error *err);

/* The GPIOs that a board needs for that many chains; 0 if DPI cannot reach so many on it. */
u32 dpled_dpi_board_gpios(u32 board, u32 chains);
/* Those of them that stay free if the modules have no use for address line E. */
u32 dpled_dpi_board_spare_gpios(u32 board);

/* The data bits that carry a signal or DCLK, which are the pins to hand to the host. */
u32 dpled_wire_used_pins(const struct dpled_wire *wire);

/* Refuses a pin that the map in the firmware's @node lacks, as nothing has muxed it to DPI. */
int dpled_wire_check_muxed(const struct dpled_wire *wire, const struct dpled_props *node,
			   struct dpled_error *err);

#endif

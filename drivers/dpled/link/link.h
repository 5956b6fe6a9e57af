/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_LINK_H
#define DPLED_LINK_H

#include <linux/atomic.h>
#include <linux/ktime.h>
#include <linux/mod_devicetable.h>

#include "core/stream/plan.h"
#include "core/wire/frame.h"

struct device;
struct dpled_link;

/**
 * struct dpled_link_ops - plays frames to a panel
 *
 * All may sleep, and the display serialises them, except for @check and
 * @want_vblank. None may wait without bound for hardware, except @stop for
 * memory still in use.
 */
struct dpled_link_ops {
	/**
	 * @check: Gives the @wire that link_get() would, or the reason why it
	 * would refuse. It touches no hardware, and may be called while frames
	 * play. The rate is exact only if the clock is the one that is running.
	 */
	int (*check)(struct dpled_link *link, const struct dpled_panel *panel,
		     const struct dpled_props *applied, struct dpled_wire *wire,
		     struct dpled_error *err);

	/**
	 * @attach: Gets ready for the frame in @timing, and points the words
	 * of each of the DPLED_FRAMES @frames at @capacity zeroed bytes. What
	 * it takes is given back by devres when the display is unbound.
	 */
	int (*attach)(struct dpled_link *link, const struct dpled_timing *timing,
		      struct dpled_frame *frames, size_t capacity);

	/**
	 * @claim: Waits until the hardware has finished with @frame, which is
	 * not the one last shown unless the link was stopped since.
	 */
	int (*claim)(struct dpled_link *link, struct dpled_frame *frame);

	/**
	 * @show: Plays @frame from the next vblank on, starting the link if
	 * need be, and returns once that has come. After an error the display
	 * calls @stop, and starts afresh a little later.
	 */
	int (*show)(struct dpled_link *link, struct dpled_frame *frame);

	/**
	 * @stop: Lets the frame last shown end, then stops the clock. It is
	 * also called on a link that is not running. Returns an error if that
	 * frame failed after @show had returned.
	 */
	int (*stop)(struct dpled_link *link);

	/**
	 * @want_vblank: Optional. Tells whether anyone listens to the vblank
	 * callback, for a link that can save work otherwise. Atomic context.
	 */
	void (*want_vblank)(struct dpled_link *link, bool wanted);
};

/**
 * struct dpled_link_client - how a link reaches its display, from any context
 * @vblank: the picture for one more upload was fixed at @time. The vblank that
 *	takes a frame up is reported before &dpled_link_ops.show returns.
 * @fault: the stream was broken off, so the chips must be started afresh
 */
struct dpled_link_client {
	void (*vblank)(struct dpled_link_client *client, ktime_t time);
	void (*fault)(struct dpled_link_client *client);
};

/**
 * struct dpled_link - the way from a display to its panel
 * @ops: what it can do
 * @name: "spi" or "dpi"
 * @wire: what the encoder must know, with the real clock rate
 * @client: set by the display before it calls &dpled_link_ops.attach
 * @frames: played so far
 * @late_frames: that did not start on time
 * @errors: that the hardware reported
 */
struct dpled_link {
	const struct dpled_link_ops *ops;
	const char *name;
	struct dpled_wire wire;
	struct dpled_link_client *client;
	atomic_long_t frames;
	atomic_long_t late_frames;
	atomic_long_t errors;
};

/*
 * Each link_get() finds the link that the display's node names and keeps it
 * until the display is unbound. If the other side goes away, the display is
 * unbound first, and probed again when it is back. They return NULL if the
 * node names no link of their kind, or an error pointer after one
 * dev_err_probe() message. The panel is powered while they run. A link's
 * drivers are registered when the module is loaded.
 *
 * Unless @applied is NULL, it stands in for the nodes of display and link alike.
 */
#if IS_ENABLED(CONFIG_SPI_MASTER)
struct dpled_link *dpled_spi_link_get(struct device *display, const struct dpled_panel *panel,
				      const struct dpled_props *applied);
int dpled_spi_register(void);
void dpled_spi_unregister(void);
#else
static inline struct dpled_link *dpled_spi_link_get(struct device *display,
						    const struct dpled_panel *panel,
						    const struct dpled_props *applied)
{
	return NULL;
}

static inline int dpled_spi_register(void) { return 0; }
static inline void dpled_spi_unregister(void) { }
#endif

#if IS_ENABLED(CONFIG_DRM_DPLED_DPI)
struct dpled_link *dpled_dpi_link_get(struct device *display, const struct dpled_panel *panel,
				      const struct dpled_props *applied);
int dpled_dpi_register(const struct of_device_id *displays);
void dpled_dpi_unregister(void);
#else
static inline struct dpled_link *dpled_dpi_link_get(struct device *display,
						    const struct dpled_panel *panel,
						    const struct dpled_props *applied)
{
	return NULL;
}

static inline int dpled_dpi_register(const struct of_device_id *displays) { return 0; }
static inline void dpled_dpi_unregister(void) { }
#endif

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* The emulated panel on the guest's DPI pins. It shares no table with the driver. */
#ifndef DPLED_RIG_PANEL_H
#define DPLED_RIG_PANEL_H

#include "emulator/emulator.h"

#define RIG_MAX_SIGNALS		19
/* The data bit on a Raspberry Pi's GPIO. */
#define RIG_GPIO(n)		((n) - 4)

struct rig_test {
	const char *name;
	bool (*run)(void);
};

/**
 * struct rig_board - one boot of the guest
 * @name: of its devicetree in boards/
 * @config: the panel
 * @pins: the data bit of each signal, in trace order
 * @signals: how many there are
 * @dclk_bit: or EMU_DPI_PIXEL_CLOCK
 * @tests: run in this order, each from where the last left off; ends with an empty entry
 */
struct rig_board {
	const char *name;
	struct emu_config config;
	uint8_t pins[RIG_MAX_SIGNALS];
	unsigned int signals;
	unsigned int dclk_bit;
	const struct rig_test *tests;
};

extern const struct rig_board rig_regular, rig_adafruit_hat, rig_pixel_clock;
extern const struct rig_board rig_shared, rig_like_pi4, rig_misdescribed;

/* Plugs in a strict panel that has just been given power. */
bool rig_panel_plug(const struct rig_board *board);
void rig_panel_unplug(void);
struct emu *rig_panel(void);

/* Fills @pixels, which are XRGB8888 and as many as the panel has. */
void rig_panel_noise(uint32_t *pixels, uint32_t seed);

/* Whether a panel fresh from a power cut gives exactly this light from PL111's screen alone. */
bool rig_screen_shows(const uint32_t *pixels);
bool rig_screen_shows_noise(uint32_t seed);

/**
 * struct rig_played - what the test host's tape held since it was last played
 * @stops: times that the CRTC stopped
 * @rough_stops: those that were not in a frame with every pin low
 */
struct rig_played {
	unsigned int stops;
	unsigned int rough_stops;
};

/* Feeds the panel all that is new on the tape. Fails on a broken rule or a torn frame. */
bool rig_tape_play(struct rig_played *played);
/* Whether the panel's last frame gave exactly this light. */
bool rig_panel_shows_noise(uint32_t seed);
bool rig_panel_is_dark(void);

#endif

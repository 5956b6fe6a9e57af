/* SPDX-License-Identifier: GPL-2.0 */
/* The emulated panel on the guest's DPI pins. It shares no table with the driver. */
#ifndef DPLED_RIG_PANEL_H
#define DPLED_RIG_PANEL_H

#include "emulator/emulator.h"

#define RIG_MAX_SIGNALS		19
/* The data bit on a Raspberry Pi's GPIO. */
#define RIG_GPIO(n)		((n) - 4)

#define RIG_ADAFRUIT_HAT_PWM								\
	.pins = {									\
		RIG_GPIO(5), RIG_GPIO(13), RIG_GPIO(6), RIG_GPIO(12), RIG_GPIO(16),	\
		RIG_GPIO(23), RIG_GPIO(21), RIG_GPIO(18), RIG_GPIO(22), RIG_GPIO(26),	\
		RIG_GPIO(27), RIG_GPIO(20), RIG_GPIO(24),				\
	},										\
	.signals = 13,									\
	.dclk_bit = RIG_GPIO(17)

struct rig_host;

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
 * @cpus: by default one
 * @host: for the tests that suit either
 * @recovery_ms: the manual's longest time from a loss of power until the panel is right again
 * @still_flips: the most in a second that a still picture may take
 * @no_leak_search: it is slow, and other tests search after all that this board allocates
 * @tests: run in this order, each from where the last left off; ends with an empty entry
 * @last: optional; runs after the search for leaks, as it ends the guest
 */
struct rig_board {
	const char *name;
	struct emu_config config;
	uint8_t pins[RIG_MAX_SIGNALS];
	unsigned int signals;
	unsigned int dclk_bit;
	unsigned int cpus;
	const struct rig_host *host;
	unsigned int recovery_ms;
	unsigned int still_flips;
	bool no_leak_search;
	const struct rig_test *tests;
	struct rig_test last;
};

extern const struct rig_board rig_regular, rig_adafruit_hat, rig_pixel_clock;
extern const struct rig_board rig_shared, rig_like_pi4, rig_misdescribed;
extern const struct rig_board rig_tiny, rig_tiny_memory, rig_tiny_pl111, rig_two_cpus;
extern const struct rig_board rig_plain, rig_row_pulse, rig_gclk;

/* Plugs in a strict panel that has just been given power. */
bool rig_panel_plug(const struct rig_board *board);
void rig_panel_unplug(void);
struct emu *rig_panel(void);
const struct rig_board *rig_panel_board(void);

/* Changes with the last frame's light, and with any register of the first chips. */
uint32_t rig_panel_fingerprint(void);

/* Fills @pixels, which are XRGB8888 and as many as the panel has. */
void rig_panel_noise(uint32_t *pixels, uint32_t seed);

/* Whether a panel fresh from a power cut gives exactly this light from PL111's screen alone. */
bool rig_screen_shows(const uint32_t *pixels);
bool rig_screen_shows_noise(uint32_t seed);
bool rig_screen_is_off(void);

/**
 * struct rig_played - what the test host's tape held since it was last played
 * @stops: times that the CRTC stopped
 * @rough_stops: those that were not in a frame with every pin low
 * @lit_stops: those that left a row on, or a picture in the chips
 * @shown_in: the play of its buffer, from 1, by whose end the picture last changed
 * @frames: that the chips showed
 * @odd_frames: those with other ROW pulses than the frame before
 * @ms: how long it all took
 * @settled_ms: the time by which rig_panel_fingerprint() last changed
 */
struct rig_played {
	unsigned int stops;
	unsigned int rough_stops;
	unsigned int lit_stops;
	unsigned int shown_in;
	unsigned int frames;
	unsigned int odd_frames;
	double ms;
	double settled_ms;
};

/* Feeds the panel all that is new on the tape. Fails on a broken rule or a torn frame. */
bool rig_tape_play(struct rig_played *played);
/* The same for a panel that has just lost power. The caller must judge @played->settled_ms. */
bool rig_tape_play_after_power_loss(struct rig_played *played);
/* As rig_tape_play(), and the stream must have stopped cleanly, black and with no row on. */
bool rig_tape_ends_dark(void);
/* Whether the panel's last frame gave exactly this light. */
bool rig_panel_shows_noise(uint32_t seed);

#endif

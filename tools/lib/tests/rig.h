/* SPDX-License-Identifier: GPL-2.0 */
#ifndef DPLED_TESTS_RIG_H
#define DPLED_TESTS_RIG_H

#include "desc/desc.h"
#include "recorder.h"
#include "wiring.h"

/**
 * struct ideal - the light that a picture should give, worked out with libm
 * @light: for each LED, its share of full light times its colour's gain
 * @rounding: how far a code may be from that
 * @slack: how far the driver's fixed-point scales may be off, as a share of full light
 */
struct ideal {
	double *light;
	double rounding;
	double slack;
};

/**
 * struct rig - the driver's core, wired to the strict emulator
 * @panel: from rig_describe()
 * @wire: one SPI lane at 12.5 MHz unless it is changed before rig_connect()
 * @settings: likewise, the node's
 * @timed: set before rig_connect(), for the emulator to note when the light comes
 * @wiring: the emulator's copy of the description
 * @recorder: the core
 * @emu: the panel
 * @spi: its adapter, or NULL
 * @dpi: its port, or NULL
 * @leds: three for each pixel of the canvas
 * @input: for each LED, the value that was drawn, from 0 to 1
 * @factors: for each LED, its calibration factor
 * @now: what the last change should bring
 * @before: what may be shown until then
 * @frames_right: lit frames in a row that have shown @now
 * @seed: of rig_random()
 * @err: the first thing that went wrong
 *
 * Every lit frame is checked. Functions return whether all has been well so far.
 */
struct rig {
	struct dpled_panel panel;
	struct dpled_wire wire;
	struct dpled_settings settings;
	bool timed;
	struct dpled_wiring wiring;
	struct dpled_recorder recorder;
	struct emu *emu;
	struct emu_spi *spi;
	struct emu_dpi *dpi;
	u32 leds;
	double *input;
	double *factors;
	struct ideal now;
	struct ideal before;
	u32 frames_right;
	unsigned int seed;
	struct dpled_error err;
};

/* From @least to @most, both included. */
u32 rig_random(struct rig *rig, u32 least, u32 most);

/* @node is such as "module-size 64 32; scan 16; row-driver token", without "depuw,". */
bool rig_describe(struct rig *rig, const char *chip, const char *node);
/* In its place: takes the panel, wire and settings that the tools made of some options. */
void rig_adopt(struct rig *rig, const struct dpled_desc *desc);
/* Plans, and starts the panel. Returns the planner's error, or -EPROTO. */
int rig_connect(struct rig *rig, enum emu_memory memory);
void rig_free(struct rig *rig);

/* Draws noise; the driver is told of @rect only, or of all if that is NULL. */
void rig_draw(struct rig *rig, enum dpled_format format, const struct dpled_rect *rect);
/* Draws XRGB8888 greys from @least to @most, in turn. */
void rig_draw_ramp(struct rig *rig, u32 least, u32 most);
/* Gives every LED a random factor, by way of a calibration file. */
bool rig_calibrate(struct rig *rig);
/* Plays two frames. The second must show the picture, in both codes and light. */
bool rig_show(struct rig *rig);
/* Changes settings in mid-stream, as the driver does. Returns the refusal, if any. */
int rig_change(struct rig *rig, const char *text);
/* Afterwards every LED must be dark. */
bool rig_stop(struct rig *rig);

/* Prints what went wrong, if anything. */
bool rig_ok(const struct rig *rig);

/* Random descriptions that are valid, though the planner may find them too much for the link. */
#define RIG_TEXT	8192

void rig_invent_node(struct rig *rig, const struct dpled_chip *chip, char node[RIG_TEXT]);
void rig_invent_wire(struct rig *rig);
/* One setting in @odds gets a new value. */
void rig_invent_settings(struct rig *rig, u32 odds, char text[RIG_TEXT]);

#endif

/* SPDX-License-Identifier: GPL-2.0 */
/* What the emulated panel shows, for decode and watch. */
#ifndef CTL_LOOK_H
#define CTL_LOOK_H

#include "dpledctl/ctl.h"
#include "emulator/emulator.h"

#define CTL_OUTPUT_OPTION \
	{ "output", 'o', "PICTURE", "save the last frame's light: PPM if named so, else PNG" }
#define CTL_LEDS_OPTION \
	{ "leds", 0, NULL, "draw that picture as a panel of LEDs, not a pixel each" }
#define CTL_CODES_OPTION \
	{ "codes", 0, "FILE", "save the last whole upload as 16-bit R, G, B" }

/* The last frame's light as 8-bit R, G, B, with the curve of @settings undone. */
void ctl_look(struct emu *emu, const struct dpled_settings *settings, u8 *rgb);

/* These write the file that those options ask for, if any. */
int ctl_save_look(const struct ctl_args *args, const u8 *rgb, u32 width, u32 height,
		  struct dpled_error *err);
/* @codes is NULL if there was no whole upload. */
int ctl_save_codes(const struct ctl_args *args, const u16 *codes, u32 width, u32 height,
		   struct dpled_error *err);
/* Refuses an output whose name promises another format, or that is the input. */
int ctl_check_look_names(const struct ctl_args *args, struct dpled_error *err);

#endif

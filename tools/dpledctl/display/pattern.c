// SPDX-License-Identifier: GPL-2.0
/* dpledctl pattern: the driver's test patterns, and a pixel that walks. */

#include "dpledctl/system/live.h"
#include "emulator/emulator.h"
#include "screen.h"
#include "testcard_picture.h"

/* The walk takes the place of the pattern that is no pattern. */
#define CTL_PATTERN_WALK	DPLED_TESTCARD_OFF
#define CTL_WALK_RATE		(10 * DPLED_MILLI)

static int ctl_pattern_choose(const char *typed, u32 *card, struct dpled_error *err)
{
	const char *names[DPLED_TESTCARDS + 1];

	memcpy(names, dpled_testcard_names, sizeof(names));
	names[CTL_PATTERN_WALK] = "walk";

	return dpled_text_choose(dpled_text_of(typed), "pattern", names, card, err);
}

static int ctl_pattern_save(const struct ctl_args *args, u32 card, struct dpled_error *err)
{
	struct dpled_picture picture = {};
	struct emu_error why;
	u32 i;
	int ret;

	if (card == CTL_PATTERN_WALK)
		return dpled_fail(err, -EINVAL, "--output: allowed only for a still pattern");

	ret = dpled_desc_resolve(args->desc, err) ?:
	      dpled_testcard_picture(&picture, &args->desc->panel.geometry, card, err);

	/* Three bytes a pixel never overtake four, so the picture is packed in place. */
	for (i = 0; i < picture.width * picture.height && !ret; i++) {
		const u8 *pixel = picture.pixels + i * sizeof(u32);
		const u8 rgb[] = { pixel[2], pixel[1], pixel[0] };

		memcpy(picture.pixels + i * sizeof(rgb), rgb, sizeof(rgb));
	}
	if (!ret && emu_save_picture(ctl_value(args, "output"), picture.pixels, picture.width,
				     picture.height, &why))
		ret = dpled_fail(err, -EIO, "%s", why.text);
	dpled_picture_fini(&picture);

	return ret;
}

static int ctl_pattern_walk(const struct ctl_args *args, struct dpled_screen *screen,
			    struct dpled_error *err)
{
	const u16 white[] = { U8_MAX, U8_MAX, U8_MAX }, black[DPLED_COLOURS] = {};
	u32 rate = CTL_WALK_RATE, x = 0, y = 0;
	struct dpled_picture picture = {};
	u64 deadline, next;
	int ret;

	ret = ctl_decimal(args, "rate", 10, 500 * DPLED_MILLI, &rate, err) ?:
	      ctl_number(args, "column", 0, screen->width - 1, &x, err) ?:
	      ctl_number(args, "row", 0, screen->height - 1, &y, err) ?:
	      dpled_picture_init(&picture, screen->width, screen->height, false, err) ?:
	      ctl_deadline(args, &deadline, err);

	while (!ret && y < screen->height) {
		next = min(ctl_now_ms() + MSEC_PER_SEC * DPLED_MILLI / rate, deadline);
		dpled_picture_put(&picture, x, y, white);
		ret = dpled_screen_show(screen, &picture, err);
		if (ret)
			break;

		printf("%u,%u\n", x, y);
		fflush(stdout);
		if (!ctl_sleep_until(next) || next == deadline)
			break;

		dpled_picture_put(&picture, x, y, black);
		x = (x + 1) % screen->width;
		y += !x;
	}
	dpled_picture_fini(&picture);

	return ret;
}

static int ctl_pattern_still(const struct ctl_args *args, struct dpled_screen *screen, u32 card,
			     struct dpled_error *err)
{
	struct dpled_geometry *geometry = &args->desc->panel.geometry;
	struct dpled_picture picture = {};
	u64 deadline;
	int ret = 0;

	geometry->width = screen->width;
	geometry->height = screen->height;
	if (dpled_testcard_is_per_module(card) || args->has_panel)
		ret = ctl_resolve_live(args, &screen->device, err);
	if (!ret && (geometry->width != screen->width || geometry->height != screen->height))
		ret = dpled_fail(err, -EINVAL, "the PANEL is %ux%u; allowed: the display's %ux%u",
				 geometry->width, geometry->height, screen->width,
				 screen->height);

	ret = ret ?: dpled_testcard_picture(&picture, geometry, card, err) ?:
	      dpled_screen_show(screen, &picture, err) ?:
	      ctl_deadline(args, &deadline, err);
	if (!ret)
		ctl_sleep_until(deadline);
	dpled_picture_fini(&picture);

	return ret;
}

static int ctl_pattern(const struct ctl_args *args, struct dpled_error *err)
{
	struct dpled_screen screen;
	u64 deadline;
	u32 card;
	int ret;

	ret = ctl_pattern_choose(args->operands[0], &card, err) ?:
	      ctl_deadline(args, &deadline, err);
	if (ret)
		return ret;
	if (ctl_value(args, "output"))
		return ctl_pattern_save(args, card, err);

	ret = dpled_screen_open(&screen, ctl_value(args, "device"), err);
	if (ret)
		return ret;

	ctl_catch_signals();
	if (card == CTL_PATTERN_WALK)
		ret = ctl_pattern_walk(args, &screen, err);
	else
		ret = ctl_pattern_still(args, &screen, card, err);
	dpled_screen_close(&screen);

	return ret;
}

const struct ctl_command ctl_pattern_command = {
	.name = "pattern",
	.usage = "NAME [--seconds N] [PANEL]",
	.summary = "put a test pattern on the display",
	.details = "NAME is white, red, green, blue, ramps, grid, modules (their numbers),\n"
		   "ghosting, blanking, greys, checkers, or walk: one pixel in reading order, whose\n"
		   "place is printed. PANEL is needed only with -o.\n",
	.panel = CTL_UNRESOLVED_PANEL,
	.min_operands = 1,
	.max_operands = 1,
	.options = {
		{ "seconds", 's', "N", "end after this long" },
		{ "rate", 0, "N", "of the walk, in pixels a second (10)" },
		{ "column", 0, "X", "where the walk starts (0)" },
		{ "row", 0, "Y", "likewise (0)" },
		{ "output", 'o', "PICTURE", "save the pattern for PANEL as a PNG or PPM instead" },
		CTL_DEVICE_OPTION,
	},
	.run = ctl_pattern,
};

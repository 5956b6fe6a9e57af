// SPDX-License-Identifier: GPL-2.0
/* Pictures that show whether a display is described and tuned rightly. */

#include "core/panel/wall.h"
#include "testcard.h"

#define DPLED_XRGB_WHITE	0xffffff
#define DPLED_XRGB_RED		0xff0000
#define DPLED_XRGB_GREEN	0x00ff00
#define DPLED_XRGB_BLUE		0x0000ff
#define DPLED_XRGB_GREY(value)	(0x010101 * (value))

#define DPLED_GRID_PITCH	8
#define DPLED_GHOST_PITCH	16
#define DPLED_DASH_LENGTH	8
#define DPLED_GREY_BARS		8
#define DPLED_GREY_STEP		8

#define DPLED_DIGIT_WIDTH	3
#define DPLED_DIGIT_HEIGHT	5
#define DPLED_DIGIT_PITCH	(DPLED_DIGIT_WIDTH + 1)

const char *const dpled_testcard_names[DPLED_TESTCARDS + 1] = {
	[DPLED_TESTCARD_OFF] = "off",
	[DPLED_TESTCARD_WHITE] = "white",
	[DPLED_TESTCARD_RED] = "red",
	[DPLED_TESTCARD_GREEN] = "green",
	[DPLED_TESTCARD_BLUE] = "blue",
	[DPLED_TESTCARD_RAMPS] = "ramps",
	[DPLED_TESTCARD_GRID] = "grid",
	[DPLED_TESTCARD_MODULES] = "modules",
	[DPLED_TESTCARD_GHOSTING] = "ghosting",
	[DPLED_TESTCARD_BLANKING] = "blanking",
	[DPLED_TESTCARD_GREYS] = "greys",
	[DPLED_TESTCARD_CHECKERS] = "checkers",
};

/* Each octal digit is a row of three dots, from the top. */
static const u16 dpled_digits[] = {
	075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757, 075717,
};

/* Red, green, blue and white strips, each from black on the left to full on the right. */
static u32 dpled_ramps_pixel(const struct dpled_canvas *canvas, u32 x, u32 y)
{
	static const u32 strips[] = {
		DPLED_XRGB_RED, DPLED_XRGB_GREEN, DPLED_XRGB_BLUE, DPLED_XRGB_WHITE
	};
	u32 last = canvas->width - 1;
	u32 level = last ? DIV_ROUND_CLOSEST(x * U8_MAX, last) : U8_MAX;

	return strips[y * ARRAY_SIZE(strips) / canvas->height] / U8_MAX * level;
}

/* The border shows the edges, and the diagonal any row or column that is out of order. */
static u32 dpled_grid_pixel(const struct dpled_canvas *canvas, u32 x, u32 y)
{
	if (!x || !y || x == canvas->width - 1 || y == canvas->height - 1)
		return DPLED_XRGB_WHITE;
	if (x % canvas->height == y)
		return DPLED_XRGB_RED;

	return (x % DPLED_GRID_PITCH ? 0 : DPLED_XRGB_GREEN) |
	       (y % DPLED_GRID_PITCH ? 0 : DPLED_XRGB_BLUE);
}

static u32 dpled_testcard_pixel(const struct dpled_canvas *canvas, enum dpled_testcard card,
				u32 x, u32 y)
{
	switch (card) {
	case DPLED_TESTCARD_WHITE:
		return DPLED_XRGB_WHITE;
	case DPLED_TESTCARD_RED:
		return DPLED_XRGB_RED;
	case DPLED_TESTCARD_GREEN:
		return DPLED_XRGB_GREEN;
	case DPLED_TESTCARD_BLUE:
		return DPLED_XRGB_BLUE;
	case DPLED_TESTCARD_RAMPS:
		return dpled_ramps_pixel(canvas, x, y);
	case DPLED_TESTCARD_GRID:
		return dpled_grid_pixel(canvas, x, y);
	case DPLED_TESTCARD_GHOSTING:
		/* Every lit LED has dark ones above and below, where a ghost would be. */
		return x % DPLED_GHOST_PITCH == y % DPLED_GHOST_PITCH ? DPLED_XRGB_WHITE : 0;
	case DPLED_TESTCARD_GREYS:
		return DPLED_XRGB_GREY((x * DPLED_GREY_BARS / canvas->width + 1) * DPLED_GREY_STEP);
	case DPLED_TESTCARD_CHECKERS:
		/* Plain chips get a new bit at every clock, and PWM chips a code of mixed bits. */
		return (x + y) % 2 ? 0 : DPLED_XRGB_GREY(0x80);
	default:
		return 0;
	}
}

/* Whether the dot at @x, @y of a number of @digits digits is lit. */
static bool dpled_number_dot(u32 number, u32 digits, u32 x, u32 y)
{
	u32 place = x / DPLED_DIGIT_PITCH, column = x % DPLED_DIGIT_PITCH;

	if (place >= digits || column >= DPLED_DIGIT_WIDTH || y >= DPLED_DIGIT_HEIGHT)
		return false;

	while (++place < digits)
		number /= 10;

	return dpled_digits[number % 10] &
	       BIT((DPLED_DIGIT_HEIGHT - y) * DPLED_DIGIT_WIDTH - 1 - column);
}

/* The number stands upright once the module's rotation and mirror are given rightly. */
static void dpled_testcard_number(struct dpled_canvas *canvas,
				  const struct dpled_geometry *geometry, u32 module)
{
	struct dpled_rect rect = dpled_wall_rect(geometry, module);
	u32 width = rect.x2 - rect.x1, height = rect.y2 - rect.y1;
	u32 digits = 1 + (module >= 10) + (module >= 100);
	u32 dots = digits * DPLED_DIGIT_PITCH - 1;
	u32 scale = max(min(width / (dots + 2), height / (DPLED_DIGIT_HEIGHT + 2)), 1U);
	u32 left = (width - min(width, dots * scale)) / 2;
	u32 top = (height - min(height, DPLED_DIGIT_HEIGHT * scale)) / 2;
	u32 x, y;

	for (y = 0; y < height; y++) {
		u32 *row = &canvas->shallow[(rect.y1 + y) * canvas->width + rect.x1];

		for (x = 0; x < width; x++) {
			if (x >= left && y >= top &&
			    dpled_number_dot(module, digits, (x - left) / scale, (y - top) / scale))
				row[x] = DPLED_XRGB_WHITE;
			else if (!x || !y || x == width - 1 || y == height - 1)
				row[x] = DPLED_XRGB_BLUE;
		}
	}

	canvas->shallow[dpled_wall_index(geometry, module, 0, 0)] = DPLED_XRGB_RED;
}

/*
 * A DPI port selects line 0 in blanking. That line and its neighbours in the scan are dark
 * here, so a ghost on it has no other cause, and the dashes tell it from stray light.
 */
static void dpled_testcard_dashes(struct dpled_canvas *canvas,
				  const struct dpled_geometry *geometry, u32 module)
{
	u32 first = geometry->scan / 2, end = max(first + 1, geometry->scan * 3 / 4), x, y;

	for (y = 0; y < geometry->module_height; y++) {
		if (y % geometry->scan < first || y % geometry->scan >= end)
			continue;
		for (x = 0; x < geometry->module_width; x++)
			if (x / DPLED_DASH_LENGTH % 2 == 0)
				canvas->shallow[dpled_wall_index(geometry, module, x, y)] =
					DPLED_XRGB_WHITE;
	}
}

void dpled_testcard_draw(struct dpled_canvas *canvas, const struct dpled_geometry *geometry,
			 enum dpled_testcard card)
{
	u32 module, x, y;

	dpled_canvas_clear(canvas, false);
	if (dpled_testcard_is_per_module(card)) {
		for (module = 0; module < dpled_module_count(geometry); module++) {
			if (geometry->modules[module].absent)
				continue;
			if (card == DPLED_TESTCARD_MODULES)
				dpled_testcard_number(canvas, geometry, module);
			else
				dpled_testcard_dashes(canvas, geometry, module);
		}
		return;
	}

	for (y = 0; y < canvas->height; y++)
		for (x = 0; x < canvas->width; x++)
			canvas->shallow[y * canvas->width + x] =
				dpled_testcard_pixel(canvas, card, x, y);
}

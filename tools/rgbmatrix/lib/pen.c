// SPDX-License-Identifier: GPL-2.0
/* Text, lines, circles and pictures, with the same pixels as rpi-rgb-led-matrix draws. */

#include "matrix.h"

/* A line's slope is in fixed point and rounded towards zero, which decides the pixel at a tie. */
#define DPLED_SLOPE_BITS	16

int dpled_pen_text(const struct dpled_pen *pen, const struct LedFont *font, int x, int y,
		   const char *utf8, int spacing, bool downwards)
{
	int length = 0;

	while (*utf8) {
		uint32_t code = (uint8_t)*utf8++;
		int more = (code >= 0xc0) + (code >= 0xe0) + (code >= 0xf0), advance;

		for (code &= more ? 0x3f >> more : 0xff; more && (*utf8 & 0xc0) == 0x80; more--)
			code = code << 6 | (*utf8++ & 0x3f);
		advance = dpled_pen_glyph(pen, font, downwards ? x : x + length,
					  downwards ? y + length : y,
					  more ? DPLED_REPLACEMENT_CODE : code);
		length += (downwards ? font->height : advance) + spacing;
	}
	return length;
}

void dpled_pen_line(const struct dpled_pen *pen, int x0, int y0, int x1, int y1)
{
	bool steep = llabs((int64_t)y1 - y0) >= llabs((int64_t)x1 - x0);
	bool backwards = steep ? y1 < y0 : x1 < x0;
	const int64_t ends[2][2] = { { x0, y0 }, { x1, y1 } };
	const int64_t *from = ends[backwards], *to = ends[!backwards];
	int64_t slope = (to[!steep] - from[!steep]) * (1 << DPLED_SLOPE_BITS) /
			MAX(to[steep] - from[steep], 1);

	for (int along = MAX(from[steep], 0);
	     along <= to[steep] && along < (steep ? pen->height : pen->width); along++) {
		int across = from[!steep] + (((along - from[steep]) * slope +
					      (1 << (DPLED_SLOPE_BITS - 1))) >> DPLED_SLOPE_BITS);

		pen->plot(pen->target, steep ? across : along, steep ? along : across, pen->colour);
	}
}

/* The midpoint algorithm: walk one octant, and mirror it. */
void dpled_pen_circle(const struct dpled_pen *pen, int x, int y, int radius)
{
	int64_t far = radius, error = 1 - far;

	for (int64_t near = 0; near <= far; error += 2 * ++near + 1) {
		for (int octant = 0; octant < 8; octant++) {
			int dx = octant & 4 ? near : far, dy = octant & 4 ? far : near;

			pen->plot(pen->target, octant & 1 ? x - dx : x + dx,
				  octant & 2 ? y - dy : y + dy, pen->colour);
		}
		if (error >= 0)
			error += 1 - 2 * --far;
	}
}

bool dpled_pen_image(const struct dpled_pen *pen, int x, int y, const uint8_t *image, size_t bytes,
		     int width, int height, bool is_bgr)
{
	int64_t right = MIN((int64_t)x + width, pen->width);
	int64_t bottom = MIN((int64_t)y + height, pen->height);

	if (MIN(width, height) < 0 || 3ULL * width * height != bytes)
		return false;
	for (int64_t row = MAX(y, 0); row < bottom; row++) {
		for (int64_t column = MAX(x, 0); column < right; column++) {
			const uint8_t *p = image + 3 * ((row - y) * width + column - x);

			pen->plot(pen->target, column, row,
				  is_bgr ? (uint8_t[]){ p[2], p[1], p[0] } : p);
		}
	}
	return right > MAX(x, 0) && bottom > MAX(y, 0);
}

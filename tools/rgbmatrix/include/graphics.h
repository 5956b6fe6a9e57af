/* SPDX-License-Identifier: GPL-2.0 */
/* Text, lines, circles and pictures, on any Canvas. */
#pragma once
#include <string.h>
#include <map>
#include "canvas.h"
#include "dpled-matrix.h"

namespace rgb_matrix {
struct Color {
	Color() : r(0), g(0), b(0) {}
	Color(uint8_t red, uint8_t green, uint8_t blue) : r(red), g(green), b(blue) {}
	void setColor(uint8_t red, uint8_t green, uint8_t blue) { *this = Color(red, green, blue); }
	uint8_t r, g, b;
};

namespace internal {
inline void Plot(void *c, int x, int y, const uint8_t *rgb)
{ static_cast<Canvas *>(c)->SetPixel(x, y, rgb[0], rgb[1], rgb[2]); }

struct Pen : dpled_pen {
	Pen(Canvas *c, const Color *ink, const Color *paper = NULL) {
		plot = Plot, target = c, width = c ? c->width() : 0, height = c ? c->height() : 0;
		colour = (const uint8_t *)ink, background = (const uint8_t *)paper;
	}
	operator const dpled_pen *() const { return this; }
};
}

class Font {
public:
	Font() : bdf() { bdf.height = -1; }
	~Font() { dpled_bdf_free(&bdf); }
	bool LoadFont(const char *path) { return path && dpled_bdf_read(&bdf, fopen(path, "re")); }
	bool ReadFont(const char *text)
	{ return dpled_bdf_read(&bdf, fmemopen(const_cast<char *>(text), strlen(text), "r")); }
	int height() const { return bdf.height; }
	int baseline() const { return bdf.baseline; }
	int CharacterWidth(uint32_t code) const { return dpled_bdf_width(&bdf, code); }
	int DrawGlyph(Canvas *c, int x, int y, const Color &ink, const Color *paper,
		      uint32_t code) const
	{ return dpled_pen_glyph(internal::Pen(c, &ink, paper), &bdf, x, y, code); }
	int DrawGlyph(Canvas *c, int x, int y, const Color &ink, uint32_t code) const
	{ return DrawGlyph(c, x, y, ink, NULL, code); }
	Font *CreateOutlineFont() const
	{ Font *f = new Font; dpled_bdf_outline(&f->bdf, &bdf); return f; }

	LedFont bdf;
private:
	Font(const Font &);
};

inline int DrawText(Canvas *c, const Font &font, int x, int y, const Color &ink, const Color *paper,
		    const char *utf8, int spacing = 0)
{ return dpled_pen_text(internal::Pen(c, &ink, paper), &font.bdf, x, y, utf8, spacing, false); }
inline int DrawText(Canvas *c, const Font &font, int x, int y, const Color &ink, const char *utf8)
{ return DrawText(c, font, x, y, ink, NULL, utf8); }
inline int VerticalDrawText(Canvas *c, const Font &font, int x, int y, const Color &ink,
			    const Color *paper, const char *utf8, int spacing = 0)
{ return dpled_pen_text(internal::Pen(c, &ink, paper), &font.bdf, x, y, utf8, spacing, true); }
inline int MeasureText(const Font &font, const char *utf8, int spacing = 0)
{ return DrawText(NULL, font, 0, 0, Color(), NULL, utf8, spacing); }
inline void DrawCircle(Canvas *c, int x, int y, int radius, const Color &ink)
{ dpled_pen_circle(internal::Pen(c, &ink), x, y, radius); }
inline void DrawLine(Canvas *c, int x0, int y0, int x1, int y1, const Color &ink)
{ dpled_pen_line(internal::Pen(c, &ink), x0, y0, x1, y1); }
inline bool SetImage(Canvas *c, int x, int y, const uint8_t *image, size_t bytes, int width,
		     int height, bool is_bgr)
{ return dpled_pen_image(internal::Pen(c, NULL), x, y, image, bytes, width, height, is_bgr); }
}

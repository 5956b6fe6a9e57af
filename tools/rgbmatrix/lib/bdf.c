// SPDX-License-Identifier: GPL-2.0
/* BDF fonts, read so that each glyph has the pixels that rpi-rgb-led-matrix gives it. */

#include <ctype.h>

#include "matrix.h"

/* The original draws no more columns of a glyph than this, and advances no further. */
#define DPLED_BDF_MAX_ADVANCE	196
#define DPLED_BDF_MAX_HEIGHT	1024

struct dpled_bdf_glyph {
	struct dpled_bdf_glyph *next;
	int code, advance, height, y_offset;
	bool lit[];	/* in rows as wide as the advance */
};

static struct dpled_bdf_glyph *dpled_bdf_new(const struct dpled_bdf_glyph *shape)
{
	struct dpled_bdf_glyph *glyph = calloc(1, sizeof(*shape) + shape->advance * shape->height);

	return glyph ? memcpy(glyph, shape, sizeof(*shape)) : NULL;
}

/* A glyph is cut off at its advance, and one that starts left of its origin is blank. */
static void dpled_bdf_row(struct dpled_bdf_glyph *glyph, int y, int x, const char *hex)
{
	for (; x >= 0 && isxdigit((uint8_t)*hex); hex++)
		for (int bit = 8; bit && x < glyph->advance; bit >>= 1)
			glyph->lit[y * glyph->advance + x++] =
				(*hex <= '9' ? *hex - '0' : (*hex | ' ') - 'a' + 10) & bit;
}

/* Leaves out any glyph that is damaged or has no code point. */
bool dpled_bdf_read(struct LedFont *font, FILE *file)
{
	struct dpled_bdf_glyph shape = { .code = -1, .height = -1 }, *glyph = NULL;
	int x_offset = 0, row = 0, count = 0, height, offset, advance;
	char line[1024];

	while (file && fgets(line, sizeof(line), file)) {
		if (strstr(line, "ENDCHAR")) {
			if (glyph && row == glyph->height) {
				glyph->next = font->glyphs[glyph->code % DPLED_GLYPH_LISTS];
				font->glyphs[glyph->code % DPLED_GLYPH_LISTS] = glyph;
				count++;
			} else {
				free(glyph);
			}
			glyph = NULL;
			shape.code = -1;
			shape.height = -1;
		} else if (glyph) {
			if (row < glyph->height)
				dpled_bdf_row(glyph, row++, x_offset, line);
		} else if (sscanf(line, " FONTBOUNDINGBOX%*d %6d%*d %6d", &height, &offset) == 2) {
			font->height = height;
			font->baseline = height + offset;
		} else if (sscanf(line, " DWIDTH %9d", &advance) == 1) {
			shape.advance = MIN(MAX(advance, 0), DPLED_BDF_MAX_ADVANCE);
		} else if (sscanf(line, " BBX %*d %6d %6d %6d", &height, &x_offset, &offset) == 3) {
			shape.height = height <= DPLED_BDF_MAX_HEIGHT ? height : -1;
			shape.y_offset = offset;
		} else if (sscanf(line, " ENCODING %9d", &shape.code) == 1) {
			continue;
		} else if (strstr(line, "BITMAP") && shape.code >= 0 && shape.height >= 0) {
			glyph = dpled_bdf_new(&shape);
			row = 0;
		}
	}
	free(glyph);
	if (file)
		fclose(file);
	return count;
}

void dpled_bdf_free(struct LedFont *font)
{
	for (size_t i = 0; i < DPLED_GLYPH_LISTS; i++)
		for (struct dpled_bdf_glyph *glyph; (glyph = font->glyphs[i]); free(glyph))
			font->glyphs[i] = glyph->next;
}

static bool dpled_bdf_is_lit(const struct dpled_bdf_glyph *glyph, int x, int y)
{
	return x >= 0 && x < glyph->advance && y >= 0 && y < glyph->height &&
	       glyph->lit[y * glyph->advance + x];
}

/* The glyph grows by a pixel all round, and lights the dark pixels that touch a lit one. */
static struct dpled_bdf_glyph *dpled_bdf_outline_glyph(const struct dpled_bdf_glyph *in)
{
	struct dpled_bdf_glyph *out = dpled_bdf_new(&(struct dpled_bdf_glyph){
		NULL, in->code, in->advance + 2, in->height + 2, in->y_offset - 1 });

	for (int i = 0; out && i < out->advance * out->height; i++) {
		int x = i % out->advance - 1, y = i / out->advance - 1;

		for (int near = 0; near < 9 && !dpled_bdf_is_lit(in, x, y); near++)
			out->lit[i] |= dpled_bdf_is_lit(in, x + near % 3 - 1, y + near / 3 - 1);
	}
	return out;
}

void dpled_bdf_outline(struct LedFont *outline, const struct LedFont *font)
{
	*outline = (struct LedFont){ .height = font->height + 2, .baseline = font->baseline + 1 };
	for (size_t i = 0; i < DPLED_GLYPH_LISTS; i++)
		for (struct dpled_bdf_glyph *in = font->glyphs[i], **end = &outline->glyphs[i];
		     in && (*end = dpled_bdf_outline_glyph(in)); in = in->next)
			end = &(*end)->next;
}

static const struct dpled_bdf_glyph *dpled_bdf_find(const struct LedFont *font, uint32_t code)
{
	const struct dpled_bdf_glyph *glyph = font->glyphs[code % DPLED_GLYPH_LISTS];

	while (glyph && (uint32_t)glyph->code != code)
		glyph = glyph->next;
	return glyph;
}

int dpled_bdf_width(const struct LedFont *font, uint32_t code)
{
	const struct dpled_bdf_glyph *glyph = dpled_bdf_find(font, code);

	return glyph ? glyph->advance : -1;
}

int dpled_pen_glyph(const struct dpled_pen *pen, const struct LedFont *font, int x, int y,
		    uint32_t code)
{
	const struct dpled_bdf_glyph *glyph = dpled_bdf_find(font, code) ?:
					      dpled_bdf_find(font, DPLED_REPLACEMENT_CODE);

	/* Most of a scrolling line is out of sight. */
	if (glyph && pen->width && x > -glyph->advance && x < pen->width)
		for (int i = 0; i < glyph->advance * glyph->height; i++)
			if (glyph->lit[i] || pen->background)
				pen->plot(pen->target, x + i % glyph->advance,
					  y - glyph->height - glyph->y_offset + i / glyph->advance,
					  glyph->lit[i] ? pen->colour : pen->background);
	return glyph ? glyph->advance : 0;
}

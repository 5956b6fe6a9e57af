// SPDX-License-Identifier: GPL-2.0
/* A glyph for each code point. Only Arabic is shaped, and nothing is kerned. */

#include "core/base/text.h"
#include "bidi.h"
#include "label.h"

#define DPLED_NOT_UTF8		U32_MAX
/* Text that scrolls takes half the height, but at least this many rows. */
#define DPLED_SCROLL_ROWS	16

/* Takes one character, or one byte that starts none. */
static u32 dpled_utf8_next(const char **text)
{
	static const u32 least[] = { 0, 0x80, 0x800, 0x10000 };
	const u8 *at = (const u8 *)(*text)++;
	u32 more = (*at >= 0xc0) + (*at >= 0xe0) + (*at >= 0xf0), code = *at & 0x3f >> more, i;

	if (!more || *at >= 0xf8)
		return *at < 0x80 ? *at : DPLED_NOT_UTF8;

	for (i = 1; i <= more; i++) {
		if ((at[i] & 0xc0) != 0x80)
			return DPLED_NOT_UTF8;
		code = code << 6 | (at[i] & 0x3f);
	}
	if (code < least[more] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return DPLED_NOT_UTF8;
	*text += more;

	return code;
}

const char *dpled_find_bad_utf8(const char *text)
{
	while (*text)
		if (dpled_utf8_next(&text) == DPLED_NOT_UTF8)
			return text - 1;

	return NULL;
}

/* Controls, joiners and marks of direction, variation selectors, and the byte-order mark. */
static bool dpled_is_invisible(u32 code)
{
	return code < ' ' || (code >= 0x7f && code < 0xa0) || (code >= 0x200b && code <= 0x200f) ||
	       (code >= 0x202a && code <= 0x202e) || (code >= 0x2066 && code <= 0x2069) ||
	       code == 0x61c || (code >= 0xfe00 && code <= 0xfe0f) || code == 0xfeff;
}

static u32 dpled_label_next_code(const char **text)
{
	u32 code = dpled_utf8_next(text);

	/* Small fonts lack the no-break spaces, which times and numbers have in them. */
	if (code == '\t' || code == 0xa0 || code == 0x202f)
		return ' ';

	return code == DPLED_NOT_UTF8 ? DPLED_REPLACEMENT_CHARACTER : code;
}

/* What is invisible goes last, as it steers the order and the joining. */
static void dpled_label_decode(struct dpled_label *label, const char *text)
{
	u32 *end = label->codes;

	do {
		u32 *line = end;
		int count = 0, i;
		bool is_right_to_left;

		while (*text && *text != '\n')
			line[count++] = dpled_label_next_code(&text);
		is_right_to_left = dpled_bidi_arrange(line, count);
		if (line == label->codes)
			label->is_right_to_left = is_right_to_left;
		for (i = 0; i < count; i++)
			if (!dpled_is_invisible(line[i]))
				*end++ = line[i];
		*end++ = *text;
	} while (*text++);
}

/* Returns NULL at the end of the line, and leaves @text there. */
static const struct dpled_glyph *dpled_label_next(const struct dpled_label *label, const u32 **text)
{
	return **text && **text != '\n' ? dpled_font_glyph(label->font, *(*text)++) : NULL;
}

static int dpled_label_line_width(const struct dpled_label *label, const u32 **text)
{
	const struct dpled_glyph *glyph;
	int width = 0;

	while ((glyph = dpled_label_next(label, text)))
		width += glyph->advance;

	return width;
}

static void dpled_label_measure(struct dpled_label *label, u32 size)
{
	const u32 *text = label->codes;

	label->metrics = dpled_font_set_size(label->font, size);
	label->lines = 0;
	label->width = 0;
	do {
		int width = dpled_label_line_width(label, &text);

		label->width = max(label->width, width);
		label->lines++;
	} while (*text++ && *text);
}

/* Bisects for the largest size that fits, and takes the smallest if none does. */
static void dpled_label_fit(struct dpled_label *label, int width, int height)
{
	u32 least = DPLED_FONT_SMALL_SIZE, most = min_t(u32, height, DPLED_FONT_MAX_SIZE);

	while (least < most) {
		u32 size = (least + most + 1) / 2;

		dpled_label_measure(label, size);
		if (label->width <= width && label->lines * label->metrics.height <= height)
			least = size;
		else
			most = size - 1;
	}
	dpled_label_measure(label, least);
}

void dpled_label_set(struct dpled_label *label, const char *text,
		     const struct dpled_picture *picture)
{
	u32 size = label->size ?: dpled_font_native_size(label->font);
	int width = picture->width, height = picture->height;

	dpled_label_decode(label, text);
	if (size) {
		dpled_label_measure(label, size);
		return;
	}

	dpled_label_fit(label, width, height);
	if (label->scrolls || label->width > width)
		dpled_label_fit(label, INT_MAX,
				min(height, label->lines * max(height / 2, DPLED_SCROLL_ROWS)));
}

static int dpled_align(u32 align, int room, int used)
{
	return (room - used) * (int)align / DPLED_ALIGN_END;
}

int dpled_label_home(const struct dpled_label *label, const struct dpled_picture *picture)
{
	int spare = (int)picture->width - label->width;

	if (spare < 0)
		return label->is_right_to_left ? spare : 0;

	return dpled_align(label->align, picture->width, label->width);
}

static void dpled_label_draw_glyph(const struct dpled_label *label, struct dpled_picture *picture,
				   const struct dpled_glyph *glyph, int pen, int baseline)
{
	int left = pen + glyph->left, top = baseline - glyph->top, scale = glyph->scale, x, y;
	int right = min_t(int, left + (int)glyph->width * scale, picture->width);
	int bottom = min_t(int, top + (int)glyph->height * scale, picture->height);

	for (x = max(left, 0); x < right; x++)
		for (y = max(top, 0); y < bottom; y++)
			if (glyph->pixels[(y - top) / scale * glyph->width + (x - left) / scale])
				dpled_picture_put(picture, x, y, label->colour);
}

void dpled_label_draw(const struct dpled_label *label, struct dpled_picture *picture, int x)
{
	int baseline = label->metrics.ascent +
		       dpled_align(label->valign, picture->height,
				   label->lines * label->metrics.height);
	const u32 *text = label->codes;
	u32 row, column;

	for (column = 0; column < picture->width; column++)
		dpled_picture_put(picture, column, 0, label->background);
	for (row = 1; row < picture->height; row++)
		memcpy(dpled_picture_at(picture, 0, row), picture->pixels,
		       picture->width * dpled_picture_pixel_bytes(picture));

	do {
		const u32 *line = text;
		int pen = x + dpled_align(label->align, label->width,
					  dpled_label_line_width(label, &text));
		const struct dpled_glyph *glyph;

		for (; (glyph = dpled_label_next(label, &line)); pen += glyph->advance)
			dpled_label_draw_glyph(label, picture, glyph, pen, baseline);
		baseline += label->metrics.height;
	} while (*text++ && *text);
}

/* Returns 0xRRGGBB, or -1. */
static long dpled_colour_value(const char *typed)
{
	static const struct {
		const char *name;
		u32 value;
	} names[] = {
		{ "white", 0xffffff }, { "red", 0xff0000 }, { "green", 0x00ff00 },
		{ "blue", 0x0000ff }, { "yellow", 0xffff00 }, { "cyan", 0x00ffff },
		{ "magenta", 0xff00ff }, { "orange", 0xffa500 }, { "amber", 0xffbf00 },
		{ "purple", 0x800080 }, { "pink", 0xffc0cb }, { "grey", 0x808080 },
		{ "gray", 0x808080 }, { "black", 0 },
	};
	const char *hex = typed + (*typed == '#' ? 1 : strncasecmp(typed, "0x", 2) ? 0 : 2);
	size_t digits = strspn(hex, "0123456789abcdefABCDEF"), i;
	u32 value = strtoul(hex, NULL, 16), red, green, blue;
	char more;

	for (i = 0; i < ARRAY_SIZE(names); i++)
		if (!strcasecmp(typed, names[i].name))
			return names[i].value;

	if (!hex[digits] && digits == 6)
		return value;
	/* Without its #, 255 would be taken for a colour. */
	if (!hex[digits] && digits == 3 && *typed == '#')
		return ((value & 0xf00) << 8 | (value & 0xf0) << 4 | (value & 0xf)) * 0x11;
	if (sscanf(typed, "%3u ,%3u ,%3u %c", &red, &green, &blue, &more) == DPLED_COLOURS &&
	    (red | green | blue) <= U8_MAX)
		return red << 16 | green << 8 | blue;

	return -1;
}

int dpled_parse_colour(const char *typed, const char *name, u16 rgb[DPLED_COLOURS],
		       struct dpled_error *err)
{
	long value = dpled_colour_value(typed);
	u32 c;

	if (value < 0)
		return dpled_fail(err, -EINVAL,
				  "%s: %s is no colour; allowed: a name such as red, #rrggbb, or R,G,B from 0 to 255",
				  name, dpled_text_quote(dpled_text_of(typed)).text);

	for (c = 0; c < DPLED_COLOURS; c++)
		rgb[c] = value >> 8 * (2 - c) & U8_MAX;

	return 0;
}

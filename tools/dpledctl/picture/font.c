// SPDX-License-Identifier: GPL-2.0
/* Fonts through FreeType, with the built-in font and then all installed ones behind them. */

#include <fontconfig/fontconfig.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include <unistd.h>

#include "font.h"

/* A scrolling line asks for the same glyphs in every frame. */
#define DPLED_FONT_CACHE		128
/* Below this size the built-in font is easier to read than DejaVu. */
#define DPLED_FONT_LEAST_OUTLINE	11
/* Measures from a font file are held to this many ems, which bounds memory and sums. */
#define DPLED_FONT_MAX_EMS		3
/* FreeType measures in 64ths of a pixel. */
#define DPLED_FT_PIXEL			64

/* Where Debian, Fedora, Arch and Alpine keep it. */
static const char *const dpled_default_fonts[] = {
	"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
	"/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
	"/usr/share/fonts/TTF/DejaVuSans.ttf",
	"/usr/share/fonts/dejavu/DejaVuSans.ttf",
};

/**
 * struct dpled_font - a font at one size
 * @library: FreeType
 * @face: the font file; NULL if there is none
 * @owned: its bytes, if they are to be freed
 * @is_default: the user named no font
 * @size: as last set
 * @scale: LEDs to a pixel of @face, which is above 1 only for a bitmap font
 * @installed: the system's fonts, best first; listed when one is first needed
 * @fallbacks: for each of those, its face once it is open
 * @missing: the last character that no font had
 * @codes: the character in each place of @cache
 * @cache: a place is empty if its scale is 0
 */
struct dpled_font {
	FT_Library library;
	FT_Face face;
	void *owned;
	bool is_default;
	u32 size;
	u32 scale;
	FcFontSet *installed;
	FT_Face *fallbacks;
	u32 missing;
	u32 codes[DPLED_FONT_CACHE];
	struct dpled_glyph cache[DPLED_FONT_CACHE];
};

static void dpled_glyph_clear(struct dpled_glyph *glyph)
{
	free(glyph->pixels);
	*glyph = (struct dpled_glyph){};
}

static void dpled_font_empty_cache(struct dpled_font *font)
{
	u32 i;

	for (i = 0; i < DPLED_FONT_CACHE; i++)
		dpled_glyph_clear(&font->cache[i]);
}

void dpled_font_close(struct dpled_font *font)
{
	if (!font)
		return;

	dpled_font_empty_cache(font);
	FT_Done_FreeType(font->library);
	if (font->installed)
		FcFontSetDestroy(font->installed);
	free(font->fallbacks);
	free(font->owned);
	free(font);
}

u32 dpled_font_native_size(const struct dpled_font *font)
{
	if (!font->face || FT_IS_SCALABLE(font->face))
		return 0;

	return font->face->available_sizes[0].height;
}

static bool dpled_font_is_usable(struct dpled_font *font)
{
	FT_Face face = font->face;

	/* FreeType selects only a Unicode map, and many BDF files do not say what theirs is. */
	if (!face->charmap && face->num_charmaps)
		FT_Set_Charmap(face, face->charmaps[0]);
	if (FT_IS_SCALABLE(face))
		return true;

	return face->num_fixed_sizes && !FT_Select_Size(face, 0) &&
	       dpled_font_native_size(font) - 1 < DPLED_FONT_MAX_SIZE;
}

struct dpled_font *dpled_font_from_memory(const void *data, size_t length, struct dpled_error *err)
{
	struct dpled_font *font = calloc(1, sizeof(*font));

	if (!font || FT_Init_FreeType(&font->library)) {
		dpled_fail(err, -ENOMEM, "out of memory");
	} else if (data && (FT_New_Memory_Face(font->library, data, length, 0, &font->face) ||
			    !dpled_font_is_usable(font))) {
		dpled_fail(err, -EINVAL,
			   "this is no font, or a damaged one; allowed: BDF, PCF, TrueType or OpenType");
	} else {
		dpled_font_set_size(font, DPLED_FONT_SMALL_SIZE);
		return font;
	}
	dpled_font_close(font);

	return NULL;
}

struct dpled_font *dpled_font_open(const char *path, struct dpled_error *err)
{
	struct dpled_bytes bytes = {};
	bool is_default = !path;
	struct dpled_font *font;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(dpled_default_fonts) && !path; i++)
		if (!access(dpled_default_fonts[i], R_OK))
			path = dpled_default_fonts[i];
	if (path && dpled_file_read(&bytes, path, DPLED_FONT_MAX_BYTES, err))
		return NULL;

	font = dpled_font_from_memory(bytes.data, bytes.length, err);
	if (!font) {
		dpled_error_prefix(err, "%s: ", path ?: "the built-in font");
		free(bytes.data);
		return NULL;
	}
	font->owned = bytes.data;
	font->is_default = is_default;

	return font;
}

static bool dpled_font_prefers_builtin(const struct dpled_font *font)
{
	return !font->face || (font->is_default && font->size < DPLED_FONT_LEAST_OUTLINE);
}

static u32 dpled_font_builtin_scale(const struct dpled_font *font)
{
	return max(font->size / DPLED_FONT_SMALL_SIZE, 1U);
}

/* The largest measure that is believed, in the pixels of the face. */
static long dpled_font_reach(const struct dpled_font *font)
{
	return DPLED_FONT_MAX_EMS * max(font->size / font->scale, DPLED_FONT_SMALL_SIZE);
}

static int dpled_font_leds(const struct dpled_font *font, long pixels)
{
	long reach = dpled_font_reach(font);

	return clamp(pixels, -reach, reach) * (int)font->scale;
}

struct dpled_font_metrics dpled_font_set_size(struct dpled_font *font, u32 size)
{
	u32 native = dpled_font_native_size(font);
	int ascent, descent;

	dpled_font_empty_cache(font);
	font->scale = native ? max(size / native, 1U) : 1;
	font->size = native ? native * font->scale : size;
	if (font->face && !native)
		FT_Set_Pixel_Sizes(font->face, 0, size);

	if (dpled_font_prefers_builtin(font))
		return (struct dpled_font_metrics){
			.ascent = DPLED_BUILTIN_ASCENT * dpled_font_builtin_scale(font),
			.height = DPLED_FONT_SMALL_SIZE * dpled_font_builtin_scale(font),
		};

	ascent = dpled_font_leds(font, font->face->size->metrics.ascender / DPLED_FT_PIXEL);
	descent = dpled_font_leds(font, font->face->size->metrics.descender / DPLED_FT_PIXEL);

	return (struct dpled_font_metrics){ ascent, max(ascent - descent, 1) };
}

static bool dpled_glyph_allocate(struct dpled_glyph *glyph, u32 width, u32 height)
{
	glyph->pixels = calloc(width * height + 1, 1);
	glyph->width = glyph->pixels ? width : 0;
	glyph->height = height;

	return glyph->pixels;
}

static bool dpled_font_load_builtin(const struct dpled_font *font, u32 code,
				    struct dpled_glyph *glyph)
{
	u32 scale = dpled_font_builtin_scale(font), width = DPLED_BUILTIN_COLUMNS, i;
	const u8 *columns = dpled_builtin_glyph(code);

	if (!columns)
		return false;

	/* Narrow characters take less room. Digits are all as wide, so that a clock stays put. */
	for (; width && !columns[0]; width--)
		columns++;
	while (width && !columns[width - 1])
		width--;

	glyph->scale = scale;
	glyph->top = DPLED_BUILTIN_ASCENT * scale;
	glyph->advance = ((width ?: 2) + 1) * scale;
	if (dpled_glyph_allocate(glyph, width, DPLED_FONT_SMALL_SIZE))
		for (i = 0; i < width * DPLED_FONT_SMALL_SIZE; i++)
			glyph->pixels[i] = columns[i % width] & BIT(i / width);

	return true;
}

static bool dpled_font_load_face(const struct dpled_font *font, FT_Face face, u32 code,
				 struct dpled_glyph *glyph)
{
	u32 index = face ? FT_Get_Char_Index(face, code) : 0, x, y;
	long most = dpled_font_reach(font);
	const FT_Bitmap *bitmap;
	FT_GlyphSlot slot;

	if (!index || FT_Load_Glyph(face, index, FT_LOAD_TARGET_MONO))
		return false;

	/* Loading sets the bitmap's size, and rendering allocates it. */
	slot = face->glyph;
	bitmap = &slot->bitmap;
	if (bitmap->width > most || bitmap->rows > most ||
	    FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) ||
	    (bitmap->pixel_mode != FT_PIXEL_MODE_MONO && bitmap->pixel_mode != FT_PIXEL_MODE_GRAY))
		return false;

	glyph->scale = font->scale;
	glyph->left = dpled_font_leds(font, slot->bitmap_left);
	glyph->top = dpled_font_leds(font, slot->bitmap_top);
	glyph->advance = max(dpled_font_leds(font, slot->advance.x / DPLED_FT_PIXEL), 0);
	if (!bitmap->buffer || !dpled_glyph_allocate(glyph, bitmap->width, bitmap->rows))
		return true;

	for (y = 0; y < glyph->height; y++) {
		const u8 *row = bitmap->buffer + (long)y * bitmap->pitch;

		for (x = 0; x < glyph->width; x++)
			glyph->pixels[y * glyph->width + x] = bitmap->pixel_mode ==
									      FT_PIXEL_MODE_MONO ?
								      row[x / 8] & 0x80 >> x % 8 :
								      row[x] & 0x80;
	}

	return true;
}

static void dpled_font_list_installed(struct dpled_font *font)
{
	FcPattern *wanted = FcNameParse((const FcChar8 *)"sans-serif:scalable=true:color=false");
	FcResult result;

	if (!wanted)
		return;
	FcConfigSubstitute(NULL, wanted, FcMatchPattern);
	FcDefaultSubstitute(wanted);
	font->installed = FcFontSort(NULL, wanted, FcTrue, NULL, &result);
	if (font->installed)
		font->fallbacks = calloc(font->installed->nfont, sizeof(*font->fallbacks));
	FcPatternDestroy(wanted);
}

static bool dpled_font_load_fallback(struct dpled_font *font, u32 code, struct dpled_glyph *glyph)
{
	int i, index;

	if (!font->installed)
		dpled_font_list_installed(font);

	for (i = 0; font->fallbacks && i < font->installed->nfont; i++) {
		const FcPattern *other = font->installed->fonts[i];
		FT_Face *face = &font->fallbacks[i];
		FcCharSet *characters;
		FcChar8 *path;

		if (FcPatternGetCharSet(other, FC_CHARSET, 0, &characters) ||
		    !FcCharSetHasChar(characters, code) ||
		    FcPatternGetString(other, FC_FILE, 0, &path) ||
		    FcPatternGetInteger(other, FC_INDEX, 0, &index) ||
		    (!*face && FT_New_Face(font->library, (char *)path, index, face)))
			continue;
		if (!FT_Set_Pixel_Sizes(*face, 0, font->size / font->scale) &&
		    dpled_font_load_face(font, *face, code, glyph))
			return true;
	}

	return false;
}

u32 dpled_font_missing(const struct dpled_font *font)
{
	return font->missing;
}

const struct dpled_glyph *dpled_font_glyph(struct dpled_font *font, u32 code)
{
	u32 place = code % DPLED_FONT_CACHE;
	struct dpled_glyph *glyph = &font->cache[place];

	if (glyph->scale && font->codes[place] == code)
		return glyph;

	dpled_glyph_clear(glyph);
	font->codes[place] = code;
	if (dpled_font_prefers_builtin(font) && dpled_font_load_builtin(font, code, glyph))
		return glyph;
	if (!dpled_font_load_face(font, font->face, code, glyph) &&
	    !dpled_font_load_builtin(font, code, glyph) &&
	    !dpled_font_load_fallback(font, code, glyph)) {
		font->missing = code;
		dpled_font_load_builtin(font, DPLED_REPLACEMENT_CHARACTER, glyph);
	}

	return glyph;
}

/* SPDX-License-Identifier: GPL-2.0 */
/* Lays out lines of UTF-8, and draws them on a picture. */
#ifndef DPLED_LABEL_H
#define DPLED_LABEL_H

#include "font.h"
#include "picture.h"

#define DPLED_LABEL_MAX_BYTES	16384

enum dpled_align {
	DPLED_ALIGN_START,
	DPLED_ALIGN_CENTRE,
	DPLED_ALIGN_END,
};

/**
 * struct dpled_label - text and its style
 * @font: whose size the label sets
 * @size: of the font, or 0 to choose one for each text
 * @scrolls: the text need not fit the width
 * @align: across, also of the lines among each other
 * @valign: down
 * @colour: of the text
 * @background: of the rest
 * @codes: of the text as last set, each line as it is seen from the left; 0 ends them
 * @is_right_to_left: its first line starts at the right
 * @metrics: of a line
 * @lines: how many
 * @width: of the widest
 */
struct dpled_label {
	struct dpled_font *font;
	u32 size;
	bool scrolls;
	u32 align;
	u32 valign;
	u16 colour[DPLED_COLOURS];
	u16 background[DPLED_COLOURS];

	u32 codes[DPLED_LABEL_MAX_BYTES + 1];
	bool is_right_to_left;
	struct dpled_font_metrics metrics;
	int lines;
	int width;
};

/* Lays @text out for @picture. It must be within DPLED_LABEL_MAX_BYTES. */
void dpled_label_set(struct dpled_label *label, const char *text,
		     const struct dpled_picture *picture);

/* The column of the text's left edge when it stands still. */
int dpled_label_home(const struct dpled_label *label, const struct dpled_picture *picture);

/* Fills the picture, with the text's left edge at column @x. */
void dpled_label_draw(const struct dpled_label *label, struct dpled_picture *picture, int x);

/* The first byte that is not UTF-8, or NULL. A label draws each such byte as a box. */
const char *dpled_find_bad_utf8(const char *text);

/* Takes a name, #rrggbb, #rgb or R,G,B. A refusal starts with @name. */
int dpled_parse_colour(const char *typed, const char *name, u16 rgb[DPLED_COLOURS],
		       struct dpled_error *err);

#endif
